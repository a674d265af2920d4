//! Markov chains and models, against single lives, closed forms and each other.

use crate::support::seeded;
use lifesheet::prelude::*;
use proptest::prelude::*;

#[track_caller]
fn agree(found: Quantity, expected: impl Into<Quantity>) {
    let (found, expected) = (found.value(), expected.into().value());
    assert!(
        (found - expected).abs() <= 1e-9 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

fn two_states(force: impl Into<Intensity>) -> Result<MarkovModel> {
    MarkovModel::new(["alive", "dead"])?.transition("alive", "dead", force)
}

fn contracts(term: u32, defer: u32, m: u32) -> Vec<Contract> {
    let shapes = [
        insurance().per_year(m),
        insurance().at_death().increasing(),
        endowment(term).at_death(),
        annuity_due().per_year(m),
        annuity_immediate().per_year(m).growing(0.03),
        annuity_immediate().per_year(m),
        annuity_due().continuous(),
    ];
    shapes.into_iter().map(|shape| shape.term(term).defer(defer)).collect()
}

#[test]
fn two_states_are_a_single_life() {
    seeded(
        12,
        (0..3usize, 20.0..70.0, -0.01..0.1, 1..12u32, 0..3u32, 1..5u32),
        |(kind, age, rate, term, defer, m)| {
            let (makeham, interest) =
                (Law::makeham(0.0007, 5e-5, 1.096)?, Interest::effective(rate)?);
            let (model, lifetime) = match kind {
                0 => (two_states(0.04)?, Law::constant_force(0.04)?.lifetime(age)?),
                1 => (two_states(&makeham)?, makeham.lifetime(age)?),
                _ => (two_states(LifeTable::sult())?, LifeTable::sult().lifetime(age)?),
            };
            let (process, single) =
                (model.start("alive", age)?, lifetime.at_interest(interest.clone()));
            agree(process.p("alive", 7.3)?, lifetime.p(7.3)?);
            let life = process.at_interest(interest);
            for contract in contracts(term, defer, m) {
                agree(life.value(contract.while_in("alive"))?, single.value(&contract)?);
                agree(
                    life.variance(contract.while_in("alive"))?,
                    single.present_value(&contract)?.variance()?,
                );
            }
            Ok(())
        },
    );
}

#[test]
fn cover_for_life_runs_through_the_closing_year_and_on_a_curve() -> Result<()> {
    let curve = Interest::yearly([0.02, 0.04, 0.03])?;
    for (table, age) in [(LifeTable::gerber(), 92), (LifeTable::sult(), 80)] {
        let life = two_states(&table)?.start("alive", age)?.at_interest(&curve);
        let single = table.lifetime(age)?.at_interest(curve.clone());
        for contract in [insurance().term(60), insurance().at_death(), annuity_due()] {
            agree(life.value(contract.while_in("alive"))?, single.value(&contract)?);
        }
    }
    Ok(())
}

#[test]
fn four_states_are_two_independent_lives() {
    seeded(15, (30.0..80.0, 30.0..80.0, 0.0..0.1, 1..15u32), |(x, y, rate, term)| {
        let (his, hers) =
            (LifeTable::gerber().lifetime(x)?, Law::gompertz(3e-5, 1.1)?.lifetime(y)?);
        let model = MarkovModel::new(["both", "he", "she", "neither"])?
            .transition("both", "she", &his)?
            .transition("both", "he", &hers)?
            .transition("he", "neither", &his)?
            .transition("she", "neither", &hers)?;
        let (process, interest) = (model.start("both", 0)?, Interest::effective(rate)?);
        agree(process.p("both", term)?, his.p(term)? * hers.p(term)?);
        agree(process.p("she", term)?, his.q(term)? * hers.p(term)?);
        agree(process.p("neither", term)?, his.q(term)? * hers.q(term)?);
        let cover = endowment(term).at_death();
        let alone = his.at_interest(interest.clone()).value(&cover)?;
        agree(process.at_interest(interest).value(cover.while_in(["both", "he"]))?, alone);
        Ok(())
    });
}

#[test]
fn forward_and_backward_valuations_agree() {
    let rates = proptest::array::uniform4(0.01..1.5f64);
    seeded(
        16,
        (rates, any::<bool>(), any::<bool>(), 0.0..0.1, 1..8u32, 1..5u32),
        |([a, b, c, d], ages, recovers, rate, term, m)| {
            let sickness = if ages { Intensity::from_fn(move |x| a * x / 50) } else { a.into() };
            let mut model = MarkovModel::new(["well", "sick", "dead"])?
                .transition("well", "sick", sickness)?
                .transition("well", "dead", b)?
                .transition("sick", "dead", c)?;
            if recovers {
                model = model.transition("sick", "well", d)?;
            }
            let life = model.start("well", 40.5)?.at_interest(Interest::effective(rate)?);
            let for_life = [insurance().per_year(m), annuity_due().continuous()];
            for contract in contracts(term, 1, m).into_iter().chain(for_life) {
                for contract in [contract.while_in("sick"), contract.while_in(["well", "sick"])] {
                    agree(life.value(&contract)?, life.value_forwards(&contract)?);
                }
            }
            Ok(())
        },
    );
}

#[test]
fn equal_and_nearly_equal_intensities_give_the_gamma_distribution() -> Result<()> {
    for gap in [0.0, 1e-14, 1e-9, 1e-6, 2e-4, 1e-3, 1e-2] {
        let model = MarkovModel::staged(
            [1.0, 1.0 + gap, 1.0 + 2.0 * gap],
            [0.0, 0.0, 0.0, 1.0 + 3.0 * gap],
        )?;
        // With evenly spaced rates the divided difference has this form, which loses no digits.
        let spread = if gap == 0.0 { 2.0 } else { -(-2.0 * gap).exp_m1() / gap };
        let expected = (1.0 + gap) * (1.0 + 2.0 * gap) * (-2f64).exp() * spread.powi(3) / 6.0;
        let process = model.start("0", 0)?;
        agree(process.p("3", 2)?, expected);
        let (life, cover) =
            (process.at_interest(Interest::effective(0.05)?), insurance().on_entering("dead"));
        agree(life.value(&cover)?, life.value_forwards(&cover)?);
    }
    Ok(())
}

#[test]
fn a_stiff_model_is_solved_or_refused() -> Result<()> {
    for fast in [1e3, 1e6, 1e9, 1e15, 1e300] {
        let model = MarkovModel::new(["a", "b", "dead"])?
            .transition("a", "b", fast)?
            .transition("b", "a", 3.0 * fast)?
            .transition("a", "dead", 0.02)?
            .transition("b", "dead", 0.02)?;
        let process = model.start("a", 0)?;
        let life = process.at_interest(Interest::force(0.03)?);
        let (term, ever) = (annuity_due().term(10).continuous(), annuity_due().continuous());
        let cases = [
            (process.p("b", 10), 0.25 * (-0.2f64).exp()),
            (life.value(term.while_in(["a", "b"])), (1.0 - (-0.5f64).exp()) / 0.05),
            (life.value(ever.while_in(["a", "b"])), 20.0),
        ];
        for (found, expected) in cases {
            match found {
                Ok(found) => agree(found, expected),
                Err(error) => {
                    assert!(fast > 1e6 && error.message().contains("stiff"), "{fast}: {error}")
                }
            }
        }
    }
    Ok(())
}

#[test]
fn a_chain_of_death_rates_is_a_single_life() -> Result<()> {
    let (interest, lifetime) = (Interest::effective(0.04)?, LifeTable::gerber().lifetime(80)?);
    let matrix = |age: u32| -> Result<_> {
        let q = LifeTable::gerber().lifetime(age)?.q(1)?.value();
        Ok([[1.0 - q, q], [0.0, 1.0]])
    };
    let chain = (81..=99)
        .try_fold(MarkovChain::new(["alive", "dead"], matrix(80)?)?, |chain, age| {
            chain.then(matrix(age)?)
        })?;
    let level = MarkovChain::new(["alive", "dead"], [[0.9, 0.1], [0.0, 1.0]])?;
    for (chain, lifetime) in
        [(chain, lifetime), (level, Law::constant_force(-(0.9f64.ln()))?.lifetime(0)?)]
    {
        let (life, single) =
            (chain.start("alive")?.at_interest(&interest), lifetime.at_interest(interest.clone()));
        for contract in [
            insurance(),
            endowment(6).defer(2),
            annuity_immediate(),
            annuity_due().term(5).increasing(),
        ] {
            agree(life.value(contract.while_in("alive"))?, single.value(&contract)?);
            agree(
                life.variance(contract.while_in("alive"))?,
                single.present_value(&contract)?.variance()?,
            );
        }
    }
    Ok(())
}

#[test]
fn paying_the_whole_reserve_on_lapse_changes_neither_premium_nor_reserve() -> Result<()> {
    let model =
        MarkovModel::new(["in", "dead", "lapsed"])?.transition("in", "dead", LifeTable::sult())?;
    let (cover, premiums) = (
        insurance().term(20).on_entering("dead") + pure_endowment(20).while_in("in"),
        annuity_due().term(20).while_in("in"),
    );
    let life = |model: &MarkovModel| -> Result<_> {
        Ok(model.start("in", 45)?.at_interest(Interest::effective(0.05)?))
    };
    let plain = life(&model)?.price(&cover, &premiums)?;
    let lapsing = life(&model.transition("in", "lapsed", 0.08)?)?
        .price(cover.paying_reserve("in", "lapsed", 1), premiums)?;
    agree(lapsing.premium(), plain.premium());
    agree(lapsing.reserve("in", 7.5)?, plain.reserve("in", 7.5)?);
    agree(plain.reserves()?.get("in", 20)?, 1);
    Ok(())
}

#[test]
fn the_distribution_of_the_loss_follows_the_time_of_death() -> Result<()> {
    let (model, alive) = (MarkovModel::staged([0.4], [0.05, 0.3])?, ["0", "1"]);
    let life = model.start("0", 0)?.at_interest(Interest::force(0.05)?);
    let policy = life.price(
        insurance().term(10).at_death().while_in(alive),
        annuity_due().term(10).continuous().while_in(alive),
    )?;
    let premium = policy.premium().value();
    for amount in [-0.1, 0.3, 0.9] {
        let time = -((premium + 0.05 * amount) / (premium + 0.05)).ln() / 0.05;
        agree(policy.loss_cdf("0", 3, amount)?, 1 - model.start("0", 0)?.p("dead", time.min(7.0))?);
    }
    agree(policy.loss_cdf("1", 3, -5)?, 0);
    agree(policy.loss_cdf("1", 3, 1.1)?, 1);
    Ok(())
}

#[test]
fn bad_input_names_its_place() -> Result<()> {
    #[track_caller]
    fn refused<T>(outcome: Result<T>, words: &str) {
        let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(words), "`{message}` lacks `{words}`");
    }
    refused(two_states(0.1)?.start("alvie", 40), "no state `alvie`; choose from `alive`");
    refused(two_states(-0.1), "from `alive` to `dead` is -0.1");
    refused(two_states(f64::NAN), "is NaN");
    refused(two_states(0.1)?.transition("alive", "dead", 0.2), "given twice");
    refused(
        two_states(Intensity::from_fn(|x| (50 - x) / 100))?.start("alive", 40)?.p("dead", 20),
        "`dead` at age 50",
    );
    let column = two_states(Intensity::by_age(40, [0.1, 0.2]))?.start("alive", 40)?;
    agree(column.stay(2)?, (-0.3f64).exp());
    refused(column.p("dead", 3), "at age 42");
    refused(
        MarkovChain::new(["a", "b"], [[0.5, 0.5], [0.5, 0.4]]),
        "the row of `b` in matrix 1 sums to 0.9",
    );
    refused(
        MarkovChain::new(["a", "b"], [[1.5, -0.5], [0.0, 1.0]]),
        "from `a` to `a` in matrix 1 is 1.5",
    );
    refused(MarkovModel::new(["a", "a"]), "named twice");
    let process = two_states(20)?.start("alive", 0)?;
    refused(process.euler(1, 12), "more than everyone would leave `alive`");
    refused(process.time_in("dead"), "do not die away");
    let life = process.at_interest(Interest::effective(0.05)?);
    refused(life.value(annuity_due().on_entering("dead")), "only an insurance");
    refused(life.value(insurance().on_entering("alive")), "the model has none");
    refused(life.variance(annuity_due().term(1e9).monthly().while_in("alive")), "at most 5000");
    Ok(())
}

#[test]
fn a_diagram_keeps_names_as_text() -> Result<()> {
    let bundle = MarkovModel::new(["<b>", "a&b"])?.transition("<b>", "a&b", 0.25)?.to_bundle()?;
    let forms: Vec<_> = bundle.forms().collect();
    assert!(forms[0].1.starts_with("<b> → a&b"));
    assert!(
        forms[1].1.contains("&lt;b&gt;")
            && forms[1].1.contains("a&amp;b")
            && forms[1].1.contains("0.25")
    );
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_follows_intensities_that_are_edited_to_be_equal() -> Result<()> {
    use crate::libreoffice::{Cells, Package, recalculate};
    let names = ["first", "second", "third", "fourth"];
    let results = |rates: [f64; 4]| -> Result<[Quantity; 2]> {
        let [a, b, c, d] = [0, 1, 2, 3].map(|stage| given(names[stage], rates[stage]));
        let start =
            MarkovModel::staged([a, b, c], [0.into(), 0.into(), 0.into(), d])?.start("0", 0)?;
        let annuity = start
            .at_interest(Interest::effective(0.05)?)
            .value(annuity_due().term(8).while_in("2"))?;
        Ok([start.p("3", 5)?.named("chance"), annuity.named("annuity")])
    };
    let folder = tempfile::tempdir().unwrap();
    let (path, written) = (folder.path().join("stages.xlsx"), results([0.45, 0.86, 0.53, 0.3])?);
    Book::new().with(&written).save(&path)?;
    let stored = Cells::read(&path);
    let edits = [
        [0.5, 0.5, 0.7, 0.3],
        [0.5, 0.8, 0.7, 0.5],
        [0.5, 0.8, 0.5, 0.5],
        [0.4, 0.6, 0.4, 0.6],
        [0.5; 4],
    ];
    let edited = edits.map(|rates| {
        let mut package = Package::open(&path);
        names.iter().zip(rates).for_each(|(name, rate)| package.set_named(name, rate));
        package
    });
    for (rates, file) in edits.into_iter().zip(recalculate(&edited, folder.path())) {
        let recalculated = Cells::read(&file);
        for (before, expected) in written.iter().zip(results(rates)?) {
            let holds_it =
                |(sheet, cell): &&(String, String)| stored.number(sheet, cell) == before.value();
            let (sheet, cell) = stored.formulas.keys().find(holds_it).unwrap();
            crate::support::assert_close(&expected, recalculated.number(sheet, cell), 1e-9);
        }
    }
    Ok(())
}
