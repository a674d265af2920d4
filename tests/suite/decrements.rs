//! Several causes of exit, and pensions.

use crate::support::{assert_close, seeded};
use lifesheet::prelude::*;

const ASSUMPTIONS: [ExitsWithinYear; 3] = [
    ExitsWithinYear::Uniform,
    ExitsWithinYear::ConstantForce,
    ExitsWithinYear::UniformInSingleTables,
];

#[test]
fn single_and_dependent_rates_convert_both_ways() {
    seeded(
        30,
        ([0.0..0.9, 0.0..0.5, 0.0..0.1], 0..3usize),
        |(single, assumption): ([f64; 3], _)| {
            let (names, assumption) = (["a", "b", "c"], ASSUMPTIONS[assumption]);
            let model = Decrements::from_single_rates(
                50,
                names.into_iter().zip(single.map(|q| [q])),
                assumption,
            )?;
            assert_close(
                &model.lifetime(50)?.p(1)?,
                single.iter().map(|q| 1.0 - q).product(),
                1e-14,
            );
            let rates = model.rates([50])?;
            let dependent = names
                .iter()
                .map(|name| Ok((name, rates.cells(name)?)))
                .collect::<Result<Vec<_>>>()?;
            let back =
                Decrements::from_rates(50, dependent)?.assuming(assumption)?.single_rates([50])?;
            for (name, q) in names.into_iter().zip(single) {
                assert_close(&back.get(name, 50)?, q, 1e-12);
            }
            Ok(())
        },
    );
}

#[test]
fn exits_at_an_exact_age_come_before_or_after_the_years_others() -> Result<()> {
    let model = Decrements::from_rates(59, [("death", [0.1, 0.2])])?.exits_at_year_end(
        59,
        "lapse",
        [0.5],
    )?;
    let life = model.exit_at(60, "retirement", 0.25)?.exit_at(61, "retirement", 1)?.lifetime(59)?;
    assert_close(&life.q_by("lapse", 1)?, 0.45, 1e-15);
    assert_close(&life.p(1)?, 0.45, 1e-15);
    assert_close(&life.deferred_q_by("death", 1, 1)?, 0.45 * 0.75 * 0.2, 1e-15);
    assert_close(&life.probability_of("retirement")?, 0.45 * (0.25 + 0.75 * 0.8), 1e-15);
    assert_eq!(life.probability_of("retirement")?.notes(), [""; 0]);
    Ok(())
}

#[test]
fn a_benefit_by_cause_has_the_distribution_of_its_outcomes() -> Result<()> {
    let life = Decrements::from_rates(0, [("a", [0.1]), ("b", [0.3])])?
        .lifetime(0)?
        .at_interest(Interest::effective(0)?);
    for cover in [insurance().term(1), insurance().term(1).at_death()] {
        let z = life.present_value(cover.clone().by_cause("a") * 10 + cover.by_cause("b") * 2)?;
        assert_close(&z.variance()?, 10.0 + 1.2 - 1.6 * 1.6, 1e-12);
        assert_close(&z.cdf(5)?, 0.9, 1e-14);
        assert_close(&z.percentile(0.7)?, 2.0, 1e-12);
        assert_close(&(z.simulate(4000, 1)?.total("present value")? / 4000), 1.6, 0.2);
    }
    Ok(())
}

#[test]
fn every_method_gives_the_same_reserve_and_variance() -> Result<()> {
    let forces = [("death", Law::gompertz(1e-4, 1.1)?), ("disability", Law::constant_force(0.02)?)];
    let exact = |model: Decrements| {
        model.exits_at_year_end(55, "lapse", [0.1; 4])?.exit_at(60, "disability", 0.3)
    };
    let mut models = vec![exact(Decrements::from_forces(forces)?)?, exact(Decrements::gerber()?)?];
    for assumption in ASSUMPTIONS {
        models.push(Decrements::gerber()?.assuming(assumption)?);
    }
    for model in models {
        let benefits = endowment(8).by_cause("death") * 3
            + insurance().term(8).at_death().by_cause("disability");
        let lapse = model.causes().pop().unwrap();
        let net = model
            .lifetime(55)?
            .at_interest(Interest::effective(0.04)?)
            .price(benefits + insurance().term(8).by_cause(&lapse) * 0.5)?
            .net();
        let reserve = net.reserve(2)?.value();
        assert_close(&net.thiele(2)?, reserve, 1e-7);
        assert_close(&net.retrospective(2)?, reserve, 1e-10);
        assert_close(&net.reserves()?.get("reserve", 2)?, reserve, 1e-10);
        assert_close(
            &net.variance_by_year()?.total("term")?,
            net.loss_at(0)?.variance()?.value(),
            1e-9,
        );
    }
    Ok(())
}

#[test]
fn a_service_table_is_read_from_a_file_and_stored() -> Result<()> {
    let model = Decrements::open("data/gerber_illustrative_service_table.csv")?;
    let model: Decrements = serde_json::from_str(&serde_json::to_string(&model).unwrap()).unwrap();
    assert_close(&model.lifetime(30)?.probability_of(&model.causes()[3])?, 0.21814, 1e-13);

    let folder = tempfile::tempdir().unwrap();
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row(0, 0, ["Age", "Lives", "Deaths", "Withdrawals", "Disability", "Retirements"])
        .unwrap();
    for (row, line) in
        include_str!("../../data/gerber_illustrative_service_table.csv").lines().enumerate().skip(1)
    {
        sheet
            .write_row(row as u32, 0, line.split(',').map(|cell| cell.parse::<f64>().unwrap()))
            .unwrap();
    }
    workbook.save(folder.path().join("service.xlsx")).unwrap();
    let model = Decrements::open(folder.path().join("service.xlsx"))?;
    assert_close(&model.lifetime(30)?.probability_of("Withdrawals")?, 0.69505, 1e-13);
    Ok(())
}

#[test]
fn a_pension_with_one_retirement_age_has_its_closed_forms() -> Result<()> {
    let service = Decrements::from_forces([("death", Law::constant_force(0.01)?)])?.exit_at(
        65,
        "retirement",
        1,
    )?;
    let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);
    let member = Member::new(50, 1000, Salaries::growing(0.04)?).service(20);
    let unit = 20.0 * (-0.15f64).exp() / 1.05f64.powi(15)
        * basis.life(65)?.value(annuity_due().monthly())?.value();
    let pension = basis.pension(Pension::final_salary(0.02), &member, &service)?;
    let (traditional, projected) = (Funding::TraditionalUnitCredit, Funding::ProjectedUnitCredit);
    assert_close(&pension.accrued_liability(projected)?, unit * 20.0 * 1.04f64.powi(14), 1e-8);
    assert_close(&pension.normal_cost(projected)?, unit * 1.04f64.powi(14), 1e-8);
    assert_close(&pension.accrued_liability(traditional)?, unit * 20.0 / 1.04, 1e-8);
    assert_close(&pension.normal_cost(traditional)?, unit * (21.0 - 20.0 / 1.04), 1e-8);
    assert_close(&pension.replacement_ratio(65)?, 0.7, 1e-13);
    let force = 0.01 + 1.05f64.ln();
    let salaries: f64 = (0..15)
        .map(|year| 1000.0 * (1.04 * (-force).exp()).powi(year) * (1.0 - (-force).exp()) / force)
        .sum();
    assert_close(&pension.contribution_rate(0)?, unit * 35.0 * 1.04f64.powi(14) / salaries, 1e-11);
    // Revalued as fast as pay grows, a career average is the final salary.
    let average = basis.pension(Pension::career_average(0.02, 0.04), &member, &service)?;
    assert_close(&average.benefits()?, pension.benefits()?.value(), 1e-8);
    Book::new()
        .with(&pension)
        .with(&Decrements::gerber()?)
        .save(tempfile::tempdir().unwrap().path().join("pension.xlsx"))
}

#[test]
fn bad_input_is_named() -> Result<()> {
    let life = Decrements::gerber()?.lifetime(40)?.at_interest(Interest::effective(0.05)?);
    let refusals = [
        (life.value(insurance().by_cause("retirment")).map(drop), "choose from `retirement`"),
        (life.value(annuity_due().by_cause("death")).map(drop), "paid on survival"),
        (LifeTable::sult().lifetime(40)?.q_by("death", 1).map(drop), "has no causes"),
        (
            Decrements::from_rates(60, [("a", [0.1, 0.7]), ("b", [0.1, 0.5])]).map(drop),
            "at age 61 add up to 1.2",
        ),
        (Decrements::from_rates(60, [("a", [-0.1])]).map(drop), "`a` at age 60 is -0.1"),
        (
            Decrements::from_exits(60, 10, [("a", [6, 5])]).map(drop),
            "5 lives leave at age 61, but only 4",
        ),
        (Decrements::gerber()?.exit_at(60, "a", 1.5).map(drop), "at age 60 is 1.5"),
    ];
    for (refusal, words) in refusals {
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    Ok(())
}
