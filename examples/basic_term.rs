//! Prints the result of BasicTerm_M, the public benchmark for monthly projection.
//!
//! Usage: cargo run --release --example basic_term DIR
//!
//! DIR holds lifelib's three sample workbooks, from actuarialopensource/benchmarks.

use calamine::{DataType, Reader};
use lifesheet::contract::PolicyRecord;
use lifesheet::prelude::*;
use std::path::Path;

/// The benchmark's assumptions and policies.
///
/// # Errors
///
/// If one of its files is missing or cannot be read.
pub fn load(folder: &Path) -> Result<(Projection, Vec<PolicyRecord>)> {
    let by_attained_age = TableOptions::default().select_by(SelectBy::Attained);
    let table = Tables::open_with(folder.join("mort_table.xlsx"), &by_attained_age)?
        .only()?
        .life_table()?;

    // Each spot rate holds for a whole year of terms, with no interpolation.
    let spot = spot_rates(&folder.join("disc_rate_ann.xlsx"))?;
    let interest = Interest::from_discount(move |time| {
        spot.get(time.value() as usize).map_or(f64::NAN, |rate| (1.0 + rate).powf(-time.value()))
    });

    let mut options = PolicyOptions::default();
    options.plan = Some(Plan::Term);
    let mut policies =
        PolicySheet::open_with(folder.join("model_point_table.xlsx"), &options)?.records()?;
    for policy in &mut policies {
        (policy.frequency, policy.count) = (12, 1.0);
    }

    let basis = Basis::new(table, interest).fractional_ages(FractionalAges::ConstantForce);
    let projection = Projection::monthly(&basis)
        .lapses([0.10, 0.08, 0.06, 0.04, 0.02])
        .claims_at_start()
        .loading(0.5)
        .rounding_premiums()
        .commission([1.0, 0.0])
        .expenses(Expenses::new().initial(Per::Policy, 300).yearly(Per::Policy, 60).per_year(12))
        .inflation(0.01);
    Ok((projection, policies))
}

/// The second column, under its header.
fn spot_rates(path: &Path) -> Result<Vec<f64>> {
    let fault = |reason: String| Error::invalid(format!("{}: {reason}", path.display()));
    let mut book = calamine::open_workbook_auto(path).map_err(|error| fault(error.to_string()))?;
    let sheets = book.worksheets();
    let rows = sheets.iter().take(1).flat_map(|(_, sheet)| (1..).zip(sheet.rows()).skip(1));
    rows.map(|(number, row)| {
        row.get(1)
            .and_then(DataType::as_f64)
            .ok_or_else(|| fault(format!("row {number} has no rate")))
    })
    .collect()
}

fn with_commas(amount: f64) -> String {
    let mut text = format!("{:.4}", amount.abs());
    for place in (1..text.len() - 5).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    if amount < 0.0 { format!("-{text}") } else { text }
}

fn main() -> Result<()> {
    let folder =
        std::env::args_os().nth(1).ok_or_else(|| Error::invalid("usage: basic_term DIR"))?;
    let (projection, policies) = load(folder.as_ref())?;
    println!("{}", with_commas(projection.run(&policies)?.total().net()));
    Ok(())
}
