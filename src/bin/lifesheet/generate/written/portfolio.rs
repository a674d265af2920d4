//! `notebooks/portfolio.ipynb`.

use super::Outputs;
use lifesheet::prelude::*;

pub(super) fn cells(notebook: &mut Outputs) -> Result<()> {
    // # A whole portfolio
    //
    // From a policy sheet to reserves, projected cash flows, sensitivities and a workbook.
    //
    // ## The policies
    //
    // The sample holds invented policies on men and women, and a table for each. We value the
    // women's first.
    let file = "../workbooks/portfolio.xlsx";
    let sheet = PolicySheet::open(file)?;
    let policies = sheet.records()?;
    let tables = Tables::open(file)?;
    let basis = Basis::new(tables.pick("Female")?.life_table()?, Interest::effective(0.035)?);
    let mut women = policies.clone();
    women.retain(|record| record.table.as_deref() == Some("female"));
    let valued = basis.value_records(&women)?;
    notebook.show(&valued);

    // Any key can group them. Here it is the age today, in bands of ten years.
    notebook.show(valued.totals_by("age", women.iter().map(|record| record.age_band(10)))?);

    // ## Cash flows
    //
    // A projection follows each policy month by month, men and women on their own tables. This one
    // adds lapses that fall with the policy year, commission, and expenses that rise by 2% a year.
    // Premiums are a quarter above the net ones.
    let projection = Projection::monthly(&basis)
        .table_for("female", &tables.pick("Female")?.life_table()?)
        .table_for("male", &tables.pick("Male")?.life_table()?)
        .lapses([0.10, 0.06, 0.03])
        .commission([0.4, 0.02])
        .expenses(Expenses::new().initial(Per::Policy, 150).yearly(Per::Policy, 30))
        .inflation(0.02)
        .loading(0.25);
    let projected = projection.run(&policies)?;
    notebook.show(projected.totals_by("plan", sheet.keys("plan")?)?);

    // Those are present values. The amounts themselves fall like this.
    notebook.show(projected.chart()?);

    // ## What if?
    //
    // Each shift acts alone, and the premiums stay as they were sold.
    let shifts =
        [Shift::Interest(-0.01), Shift::Mortality(0.1), Shift::Lapses(0.5), Shift::Expenses(0.1)];
    let sensitivities = projection.sensitivities(&policies, shifts)?;
    notebook.show(&sensitivities);

    // ## A workbook
    //
    // These results go in as values. For a live formula on every policy, use `lifesheet calc`,
    // which projects too with `--projection monthly`.
    let book = Book::new().titled("The sample's cash flows").with(&sensitivities).with(&projected);
    book.save("projection_results.xlsx")?;
    Ok(())
}
