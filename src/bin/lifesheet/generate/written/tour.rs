//! `notebooks/tour.ipynb`.

use super::Outputs;
use lifesheet::prelude::*;

pub(super) fn cells(notebook: &mut Outputs) -> Result<()> {
    // # A tour of lifesheet
    //
    // Ten minutes, from an Excel life table to a workbook of live formulas. Each cell is Rust, with
    // the library already in scope. Run one with Shift+Enter; its last expression, without a
    // semicolon, is shown.
    //
    // ## Your own files
    //
    // The sample workbook holds invented policies and two invented tables. `Tables` finds every
    // table in a workbook or a text file, wherever it stands.
    let file = "../workbooks/portfolio.xlsx";
    let tables = Tables::open(file)?;
    notebook.show(&tables);

    // Pick one. A file with a single table needs only `LifeTable::open(file)`, and
    // `LifeTable::gerber()`, `sult()` and `sssm()` are built in.
    let table = tables.pick("Female")?.life_table()?;
    notebook.show(&table);

    // A policy sheet has one policy a row. The usual names for its columns are understood, and the
    // others are kept.
    let sheet = PolicySheet::open(file)?;
    notebook.show(&sheet);

    // ## Symbols
    //
    // A *basis* is mortality and interest together, and a *life* is a person of some age on a
    // basis. `given` names a number, so that it has a symbol in the working and an input cell in a
    // workbook.
    let i = given("i", 0.05);
    let basis = Basis::new(&table, Interest::effective(&i)?);
    let life = basis.life(given("x", 40))?;
    notebook.show(life.p(25)?);

    // Contracts are described in words. Here is 1 paid at the moment of death, or after twenty
    // years.
    let n = given("n", 20);
    let cover = life.value(endowment(&n).at_death())?;
    notebook.show(&cover);

    // And 1 a year, paid monthly in advance for the same term. The value is exact for the basis,
    // with deaths uniform between whole ages.
    let annuity = life.value(annuity_due().term(&n).monthly())?;
    notebook.show(&annuity);

    // ## The working
    //
    // Results add, multiply and divide like numbers, and remember how they were made. Write
    // `&cover` to keep `cover` for later cells.
    let premium = (100_000 * &cover / &annuity).named("P").shown_as(Format::Money);
    notebook.show(premium.explain());

    // ## Grids and charts
    //
    // `price` finds the same premium by the equivalence principle, and the reserve at each
    // anniversary.
    let policy =
        life.price(Policy::new(endowment(&n).at_death() * 100_000).premiums_per_year(12))?;
    notebook.show(&policy);
    notebook.show(policy.reserves()?.chart().bars().axes("years since issue", "net reserve"));

    // A `Schedule` is a grid of your own, and any schedule can be drawn. How does the price of a
    // pension of 1 a year depend on age and on interest?
    let mut pensions = Schedule::new("Price of a life annuity of 1 a year").column("age", 50..=95);
    for percent in [1, 3, 5] {
        let basis = Basis::new(&table, Interest::effective(f64::from(percent) / 100.0)?);
        let prices = (50..=95).map(|age| basis.life(age)?.value(annuity_due()));
        pensions = pensions.column(&format!("at {percent}%"), prices.collect::<Result<Vec<_>>>()?);
    }
    notebook.show(pensions.chart().axes("age", "single premium"));

    // ## A policy from the sheet
    //
    // A row of the sheet is priced like any other policy. Here is the first on a woman's life, with
    // its reserve today.
    let records = sheet.records()?;
    let hers = records.into_iter().find(|record| record.table.as_deref() == Some("female"));
    let record = hers.ok_or(Error::invalid("the sheet has no policy on a woman"))?;
    let priced = basis.price_record(&record)?;
    notebook.show((priced.net_premium(), priced.reserve(record.duration)?));

    // `calc` values the whole sheet on the basis that the workbook names, as `lifesheet calc` does
    // at the command line.
    let mut options = lifesheet::calc::Options::default();
    options.output = Some("portfolio_results.xlsx".into());
    notebook.show(lifesheet::calc::run(file, &options)?);

    // ## To Excel and back
    //
    // A `Book` saves results with all that they were made from. Open `tour_results.xlsx` and change
    // `i`, `x` or a death rate: the premium, the reserves and their chart follow.
    Book::new().titled("An endowment").with(&premium).with(&policy).save("tour_results.xlsx")?;

    // The workbook carries its table, so reading that back gives the same value as before.
    let saved = Tables::open("tour_results.xlsx")?.pick("Female")?.life_table()?;
    let again = Basis::new(saved, Interest::effective(&i)?).life(40)?;
    notebook.show((&cover, again.value(endowment(20).at_death())?));

    // ## Next
    //
    // The other notebooks work the exercises of the texts, one cell each. Start with [Gerber's
    // chapter 3](gerber-3.ipynb). Tab completes a name, and Shift+Tab shows its documentation.
    Ok(())
}
