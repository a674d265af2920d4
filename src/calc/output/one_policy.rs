//! One policy as a workbook of its own: its premiums, its reserve chart and its years.

use crate::calc::value::{Policies, Report};
use crate::error::{Error, Result};
use crate::export::Book;
use crate::import::{PolicyLayout, Role, Row};
use crate::portfolio::PolicyValues;
use crate::portfolio::product::{self, Fault, Field, Inputs, Results, product_of};
use crate::quantity::given;

/// `wanted` is an id, or where the sheet has none, the policy's place from 1.
pub(crate) fn write(policies: Policies, wanted: &str) -> Result<Report> {
    let (rows, mut valuer) = policies.into_rows();
    let layout = valuer.layout.clone();
    let row = find(rows, wanted, &layout)?;
    let row = valuer.read(vec![row]).remove(0);

    let mut book = Book::new();
    let mut tables = Vec::new();
    let valued = valuer.value_by(row, |policy, _| {
        let plan = policy.record.plan.name().replace('_', " ");
        let (filled, values) =
            fill(Book::new().titled(&format!("Policy {wanted}: {plan}")), policy)?;
        book = filled;
        let bases = [policy.basis].into_iter().chain(policy.second_basis);
        tables.extend(bases.map(|basis| basis.mortality().name().to_string()));
        Ok(values)
    });
    let policy = valued.outcome.map_err(|error| layout.locate(error))?;

    let mut report = valuer.report;
    valuer.bases.end_rows();
    report.notes.extend(valuer.bases.note_on_default());
    report.notes.append(&mut valuer.bases.notes);
    report.warnings.extend(valuer.bases.unused_options(true));
    book.save(&report.output)?;
    tables.dedup();
    report.tables = tables;
    report.notes.extend(policy.note);
    report.breakdowns.clear();
    report.count_valued(&policy.record, PolicyValues::of(&policy.results));
    Ok(report)
}

fn find(
    rows: impl Iterator<Item = Result<Row>>,
    wanted: &str,
    layout: &PolicyLayout,
) -> Result<Row> {
    let mut ids = Vec::new();
    let mut found = Vec::new();
    for (place, row) in (1u64..).zip(rows) {
        let row = row?;
        let id = match layout.position(Role::Id) {
            Some(column) => layout.read(row.clone()).cells[column].label(),
            None => place.to_string(),
        };
        if id == wanted {
            found.push(row);
        }
        ids.push(id);
    }
    if found.len() > 1 {
        return Err(Error::ambiguous(format!("{} policies have the id `{wanted}`", found.len())));
    }
    found.pop().ok_or_else(|| Error::unknown("policy", wanted, &ids))
}

/// Adds the policy to a book, with its numbers as the book's inputs. Gives its results too.
fn fill(book: Book, row: &product::Row) -> Result<(Book, Results<f64>), Fault> {
    let inputs = Inputs::new(row.record, |field, value| match field {
        Field::Defer if value == 0.0 => value.into(),
        _ => given(field.name(), value),
    });
    let product = product_of(row.record);
    let results = product.results(row, &inputs)?;
    let book = match product.policy(row, &inputs)? {
        Some(policy) => book.with(&policy).with(&policy.gross().by_year()),
        None => {
            let worked = results.iter().map(|(_, result)| result);
            worked.filter(|result| !result.is_constant()).fold(book, Book::with)
        }
    };
    Ok((book, results.values()))
}
