//! Exposure, estimates and graduation.

use crate::support::{assert_close, seeded};
use lifesheet::prelude::*;
use proptest::prelude::*;

fn open(text: &str, options: &StudyOptions) -> Result<Study> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("records.csv"), text).unwrap();
    Study::open_with(folder.path().join("records.csv"), options)
}

#[test]
fn exposure_by_age_sums_to_the_time_observed() {
    let ages = || prop_oneof![0.0..50.0, (0..50u32).prop_map(f64::from)];
    seeded(200, prop::collection::vec((ages(), ages(), any::<bool>(), 1..4u32), 1..30), |lives| {
        let observe = |(entry, years, dies, count): &(f64, f64, bool, u32)| {
            let life = Observation::new(*entry, entry + years).count(*count);
            if *dies { life.ending_in("death") } else { life }
        };
        let rates = Study::new(lives.iter().map(observe))?.experience("death")?.crude_rates(0.9)?;
        let total = |of: fn(&(f64, f64, bool, u32)) -> f64| {
            lives.iter().map(|life| of(life) * f64::from(life.3)).sum()
        };
        assert_close(&rates.total("exposure")?, total(|life| life.1), 1e-10);
        assert_close(&rates.total("deaths")?, total(|life| life.2.into()), 0.0);
        Ok(())
    });
}

#[test]
fn the_limits_cover_the_true_rate_about_as_often_as_they_should() -> Result<()> {
    let truth = Law::constant_force(0.1)?;
    let (true_rate, mut covered) = (truth.lifetime(0)?.q(1)?.value(), 0);
    for seed in 0..20 {
        let experience = Study::simulated(&truth, 2500, 60..80, 5.0, seed)?.experience("death")?;
        for age in 61..81 {
            let [lower, upper] = experience.at(age)?.q_limits(0.95)?;
            covered += u32::from((lower.value()..=upper.value()).contains(&true_rate));
        }
    }
    // Exact limits are a little cautious; 400 trials leave a standard error of about 1%.
    assert!((372..=395).contains(&covered), "{covered} of 400");
    Ok(())
}

#[test]
fn an_age_without_exposure_has_no_estimate() -> Result<()> {
    let study = Study::new([
        Observation::new(40, 41).ending_in("death"),
        Observation::new(42.5, 42.75).ending_in("death"),
    ])?;
    let experience = study.experience("death")?;
    assert!(experience.at(41).is_err() && experience.crude_rates(0.95)?.get("q", 41).is_err());
    assert_close(&experience.at(40)?.classical_q(), 1.0, 0.0);
    assert_close(&experience.at(42)?.classical_q(), 2.0, 0.0);
    assert!(study.experience("deaht").is_err());
    Ok(())
}

#[test]
fn faulty_rows_are_named_counted_and_left_out() -> Result<()> {
    let mut options = StudyOptions::default();
    options.group_by = Some("Sex".into());
    options.until = Some(lifesheet::import::parse_date("2022-01-01", None)?);
    let study = open(
        "Our portfolio\nDate of birth,Entry date,Exit date,Cause,Sex\n1960-01-01,2020-01-01,2020-07-02,Died,M\n\
         1960-01-01,2020-01-01,,,F\n1960-01-01,2020-01-01,2023-05-01,death,F\n1960-01-01,2021-01-01,2020-01-01,lapse,M\n\
         1960-01-01,soon,2021-01-01,lapse,M\n1960-01-01,2020-01-01,2021-01-01,abducted,M\n1960-01-01,2020-01-01,,death,M\n",
        &options,
    )?;
    assert_eq!(
        study.left_out().iter().map(|error| error.cell().unwrap()).collect::<Vec<_>>(),
        ["C6", "B7", "D8", "C9"]
    );
    let rates = study.experience("death")?.crude_rates(0.95)?;
    assert!(rates.notes().iter().any(|note| note.starts_with("Records left out: 4.")));
    assert_close(&rates.total("exposure")?, 4.5, 1e-15);
    assert_close(&rates.total("deaths")?, 1.0, 0.0);
    let groups: Vec<_> = study
        .groups()
        .into_iter()
        .map(|(name, study)| (name, study.observations().len()))
        .collect();
    assert_eq!(groups, [("F".to_owned(), 2), ("M".to_owned(), 1)]);
    Ok(())
}

#[test]
fn records_with_ages_survive_a_workbook_and_a_flag_for_death() -> Result<()> {
    let study =
        open("age at entry;exit age;died\n40,5;41,125;1\n40;43;0\n", &StudyOptions::default())?;
    assert_eq!(
        study.observations(),
        [Observation::new(40.5, 41.125).ending_in("death"), Observation::new(40, 43)]
    );
    let folder = tempfile::tempdir().unwrap();
    Book::new().with(&study).save(folder.path().join("records.xlsx"))?;
    let again = Study::open(folder.path().join("records.xlsx"))?;
    assert!(again.observations() == study.observations() && again.left_out().is_empty());
    Ok(())
}

#[test]
fn product_limits_allow_for_late_entry_and_censoring() -> Result<()> {
    let dying = [(0, 1), (0, 3), (1, 3)]
        .map(|(entry, exit)| Observation::new(entry, exit).ending_in("death"));
    let study = Study::new(
        dying
            .into_iter()
            .chain([Observation::new(0, 2).ending_in("withdrawal"), Observation::new(0, 3)]),
    )?;
    let (product, sum) = (study.kaplan_meier("death")?, study.nelson_aalen("death")?);
    assert_close(&product.get("survival", 3)?, 0.25, 1e-15);
    assert_close(
        &product.get("standard error", 3)?,
        0.25 * (1.0f64 / 12.0 + 2.0 / 3.0).sqrt(),
        1e-15,
    );
    assert_close(&sum.get("hazard", 3)?, 0.25 + 2.0 / 3.0, 1e-15);
    assert_close(&sum.get("standard error", 3)?, (1.0f64 / 16.0 + 2.0 / 9.0).sqrt(), 1e-15);
    Ok(())
}

#[test]
fn graduation_recovers_a_law_and_rejects_a_wrong_one() -> Result<()> {
    let truth = Law::gompertz(3e-5, 1.1)?;
    let expected = (50..90)
        .map(|age| Ok(-5000 * truth.lifetime(age)?.p(1)?.ln()))
        .collect::<Result<Vec<_>>>()?;
    let experience = ExperienceTable::new(50, [5000; 40], expected.iter().map(Quantity::value))?;
    let fitted = experience.fit_law([("B", 1e-4), ("c", 1.07)], |[b, c]| Law::gompertz(b, c))?;
    assert_close(&fitted.parameters[1], 1.1, 1e-8);
    assert_close(&fitted.degrees_of_freedom, 38.0, 0.0);
    assert!(
        experience.fit_law([("mu", 0.01)], |[mu]| Law::constant_force(mu))?.p_value()?.value()
            < 1e-9
    );
    let value = |table: &LifeTable| {
        Basis::new(table, Interest::effective(0.05)?).life(55)?.value(insurance().term(30))
    };
    for graduation in [fitted, experience.whittaker_henderson_log(2, 1e4)?] {
        assert_close(&value(&graduation.table)?, value(&truth.table(50..=89)?)?.value(), 1e-7);
    }
    Ok(())
}

#[test]
fn whittaker_henderson_keeps_the_deaths_and_tends_to_a_line() -> Result<()> {
    let rates = [0.011, 0.010, 0.016, 0.013, 0.020];
    let experience =
        ExperienceTable::new(60, [1000; 5], rates.map(|q: f64| -1000.0 * (-q).ln_1p()))?;
    let graduated =
        |smoothing| Ok::<_, Error>(experience.whittaker_henderson(2, smoothing)?.residuals);
    assert_close(&graduated(3.0)?.total("graduated")?, 0.07, 1e-14);
    assert_close(&graduated(1e-9)?.get("graduated", 62)?, 0.016, 1e-9);
    assert_close(&graduated(1e7)?.get("graduated", 64)?, 0.014 + 2.0 * 0.0021, 1e-8);
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_estimates_afresh_from_changed_deaths() -> Result<()> {
    use crate::libreoffice::{Cells, Package, recalculate};
    let folder = tempfile::tempdir().unwrap();
    let save = |deaths: i32| {
        let experience = ExperienceTable::new(40, [1150, 0, 900, 1200], [deaths, 0, 0, 12])?;
        let path = folder.path().join(format!("{deaths}.xlsx"));
        Book::new()
            .with(&experience.crude_rates(0.95)?)
            .with(&experience.mortality_ratio(&LifeTable::gerber())?)
            .save(&path)?;
        Ok::<_, Error>(path)
    };
    let (before, after) = (save(777)?, Cells::read(&save(9)?));
    let cells = Cells::read(&before);
    let is_input = |key: &&(String, String)| {
        cells.number(&key.0, &key.1) == 777.0 && !cells.formulas.contains_key(*key)
    };
    let ((sheet, cell), mut package) =
        (cells.values.keys().find(is_input).unwrap(), Package::open(&before));
    package.set(sheet, cell, 9.0);
    assert_eq!(
        after.differences(&Cells::read(&recalculate(&[package], folder.path())[0])),
        [""; 0]
    );
    Ok(())
}

#[test]
fn a_fit_leaves_a_limit_of_zero_or_ends_on_it() -> Result<()> {
    let seen = |a: f64| {
        let force = move |age| a + 3e-5 * 1.1f64.powi(age) * 0.1 / 1.1f64.ln();
        ExperienceTable::new(30, [1e4; 60], (30..90).map(|age| 1e4 * force(age)))
    };
    for (a, b, c) in [
        (1e-3, 1e-4, 1.08),
        (0.0, 1e-4, 1.08),
        (1e-5, 1e-3, 1.05),
        (1e-4, 1e-5, 1.12),
        (1e-2, 1e-6, 1.1),
    ] {
        let fit = |seen: ExperienceTable| {
            seen.fit_law([("A", a), ("B", b), ("c", c)], |[a, b, c]| Law::makeham(a, b, c))
        };
        let inside = fit(seen(2e-4)?)?.parameters;
        assert_close(&inside[0], 2e-4, 1e-9);
        assert_close(&inside[2], 1.1, 1e-7);
        // These deaths would be fitted best by a negative A, so Gompertz's law is the best that is
        // allowed.
        let on_limit = fit(seen(-2e-4)?)?.parameters;
        let gompertz = seen(-2e-4)?
            .fit_law([("B", 1e-4), ("c", 1.08)], |[b, c]| Law::gompertz(b, c))?
            .parameters;
        assert_close(&on_limit[0], 0.0, 0.0);
        assert_close(&on_limit[2], gompertz[1].value(), 1e-7);
    }
    Ok(())
}
