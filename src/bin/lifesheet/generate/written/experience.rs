//! `notebooks/experience.ipynb`.

use super::Outputs;
use lifesheet::prelude::*;

pub(super) fn cells(notebook: &mut Outputs) -> Result<()> {
    // # From records to a table, and on to the risk
    //
    // An insurer's own records become death rates, the rates a smooth table, and the table
    // premiums.
    //
    // **The records here are simulated.** We draw them from the Standard Ultimate Life Table with
    // its force raised by 30%, so that we can see how near the estimates come to the truth. Lives
    // enter between 50 and 90, and are followed for eight years or until they die.
    let truth = LifeTable::sult().adjusted(Adjustment::scale_force(1.3))?.named("sult at 130%");
    let simulated = Study::simulated(&truth, 8000, 50..90, 8.0, 2026)?;
    Book::new().with(&simulated).save("simulated_records_results.xlsx")?;
    notebook.show(&simulated);

    // ## Records in
    //
    // From here on, all we have is that workbook. Your own may give dates of birth, entry and exit
    // in place of ages. A faulty row would be named, counted and left out.
    let study = Study::open("simulated_records_results.xlsx")?;
    let experience = study.experience("death")?;
    notebook.show(&experience);

    // ## Crude rates
    //
    // Each age's deaths are Poisson, which gives exact confidence limits. The band is wide where
    // deaths are few: at the youngest ages because the rates are low, and at the oldest because few
    // are observed.
    let crude = experience.crude_rates(0.95)?;
    let band = crude.chart_of(&["lower", "upper"])?.points("q")?.log_scale();
    let band =
        band.titled("Crude death rates with 95% limits (simulated)").axes("age", "death rate");
    notebook.show(&band);

    // Pooled over all ages, the deaths pin down one factor on the standard table far better. The
    // true one is 1.3.
    let comparison = experience.mortality_ratio(&LifeTable::sult())?;
    notebook.show(&comparison);

    // Kaplan and Meier's estimate needs neither a table nor whole ages.
    let survival = study.kaplan_meier("death")?.chart_of(&["survival"])?;
    let survival = survival.titled("Survival from age 50 (simulated)").axes("age", "probability");
    notebook.show(&survival);

    // ## Graduation
    //
    // Fit Gompertz's law by maximum likelihood. A p-value that is not small means that the deaths
    // give no reason to doubt it.
    let graduation = experience.fit_law([("B", 1e-5), ("c", 1.1)], |[b, c]| Law::gompertz(b, c))?;
    notebook.show(&graduation);

    // The residuals should look like standard normal noise, with no trend in age.
    let residuals = graduation.residuals.chart_of(&["residual"])?.bars();
    let residuals = residuals.titled("Residuals").axes("age", "residual");
    notebook.show(&residuals);

    // Whittaker and Henderson's method assumes no law. It trades closeness to the data against
    // smoothness.
    let smoothed = experience.whittaker_henderson_log(2, 1000.0)?;
    let curves = smoothed.residuals.chart_of(&["graduated"])?.points("crude")?.log_scale();
    let curves =
        curves.titled("Whittaker-Henderson graduation (simulated)").axes("age", "death rate");
    notebook.show(&curves);

    // ## Premiums
    //
    // A graduated table is a life table like any other. Compare what it charges for ten years'
    // cover of 100,000 with the true premium.
    let interest = Interest::effective(0.04)?;
    let (fitted, true_basis) =
        (Basis::new(&graduation.table, &interest), Basis::new(&truth, &interest));
    let cover = insurance().term(10) * 100_000;
    let premiums = Schedule::new("Yearly net premium for ten years' cover")
        .column("age", (50..=80).step_by(5))
        .computed_as("graduated", Format::Money, ["age"], |[age]| {
            Ok(fitted.life(age)?.price(cover.clone())?.net_premium())
        })?
        .computed_as("true", Format::Money, ["age"], |[age]| {
            Ok(true_basis.life(age)?.price(cover.clone())?.net_premium())
        })?;
    notebook.show(&premiums);

    // ## The risk that remains
    //
    // Even with the right table, one year's deaths are random. Take the amounts at risk of the
    // sample policies from age 50 on, move them to multiples of 1000, and find the distribution of
    // their total.
    let mut records = PolicySheet::open("../workbooks/portfolio.xlsx")?.records()?;
    records.retain(|record| record.age >= 50.0);
    let portfolio = AggregateClaims::at_risk(&fitted, &records)?.dispersed(1000.0)?;
    notebook.show(portfolio.distribution()?);

    // Reinsurance of each claim's excess costs a loading, and thins the tail. Which retention needs
    // the least money to get through 99 years in 100?
    let retentions = [25_000, 50_000, 100_000, 200_000, 400_000];
    fn treaty(retention: f64) -> Reinsurance {
        Reinsurance::excess_of_loss(retention).loading(1.5)
    }
    notebook.show(portfolio.choose_retention(retentions, 0.99, treaty)?);

    // ## The workbook
    //
    // In it the deaths and the exposure are inputs. The crude rates and their limits are formulas
    // on them; the law's parameters are solved values, each with a check that shows when it must be
    // fitted again.
    let book = Book::new().with(&crude).with(&comparison).with(&graduation).with(&premiums);
    book.save("experience_results.xlsx")?;
    notebook.show(&comparison.ratio);
    Ok(())
}
