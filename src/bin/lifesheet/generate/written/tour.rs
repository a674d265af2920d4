//! `notebooks/tour.ipynb`.

use super::Outputs;
use lifesheet::prelude::*;

pub(super) fn cells(notebook: &mut Outputs) -> Result<()> {
    // # A tour of lifesheet
    //
    // Ten minutes, from an Excel life table to a workbook of live formulas. Each cell is Rust, with the
    // library already in scope. Run one with Shift+Enter; its last expression, without a semicolon, is shown.
    //
    // ## A life table
    let table = LifeTable::sult();
    notebook.show(&table);

    // ## Symbols
    //
    // A *basis* is mortality and interest together, and a *life* is a person of some age on a basis.
    // `given` names a number, so that it has a symbol in the working and an input cell in a workbook.
    let i = given("i", 0.05);
    let basis = Basis::new(&table, Interest::effective(&i)?);
    let life = basis.life(given("x", 40))?;
    notebook.show(life.p(25)?);

    // Contracts are described in words. Here is 1 paid at the moment of death, or after twenty years.
    let n = given("n", 20);
    let cover = life.value(endowment(&n).at_death())?;
    notebook.show(&cover);

    // And 1 a year, paid monthly in advance for the same term. The value is exact for the basis, with deaths
    // uniform between whole ages.
    let annuity = life.value(annuity_due().term(&n).monthly())?;
    notebook.show(&annuity);

    // ## The working
    //
    // Results add, multiply and divide like numbers, and remember how they were made. Write `&cover` to keep
    // `cover` for later cells.
    let premium = (100_000 * &cover / &annuity).named("P").shown_as(Format::Money);
    notebook.show(premium.explain());

    // ## Grids and charts
    //
    // `price` finds the same premium by the equivalence principle, and the reserve at each anniversary.
    let policy = life.price(Policy::new(endowment(&n).at_death() * 100_000).premiums_per_year(12))?;
    notebook.show(&policy);
    notebook.show(policy.reserves()?.chart().bars().axes("years since issue", "net reserve"));

    // A `Schedule` is a grid of your own, and any schedule can be drawn. How does the price of a pension of 1
    // a year depend on age and on interest?
    let mut pensions = Schedule::new("Price of a life annuity of 1 a year").column("age", 50..=95);
    for percent in [1, 3, 5] {
        let basis = Basis::new(&table, Interest::effective(f64::from(percent) / 100.0)?);
        let prices = (50..=95).map(|age| basis.life(age)?.value(annuity_due()));
        pensions = pensions.column(&format!("at {percent}%"), prices.collect::<Result<Vec<_>>>()?);
    }
    notebook.show(pensions.chart().axes("age", "single premium"));
    Ok(())
}
