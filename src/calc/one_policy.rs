//! One policy as a workbook of its own: its premiums, its reserve chart and its years.

use super::Report;
use super::pipeline::Pipeline;
use super::rows::ValuedRow;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::export::Book;
use crate::import::Role;
use crate::portfolio::{Field, Terms};
use crate::quantity::{Quantity, given};

/// `wanted` is an id, or where the sheet has none, the policy's place from 1.
pub(super) fn write(pipeline: Pipeline, wanted: &str, settings: &Settings) -> Result<Report> {
    let layout = pipeline.valuer.layout.clone();
    let (column, mut ids, mut found) = (layout.position(Role::Id), Vec::new(), Vec::new());
    let ((), all, bases) = pipeline.run(|rows| {
        for (place, row) in (1u64..).zip(rows) {
            let ValuedRow { cells, outcome, .. } = row?;
            let id = column.map_or(place.to_string(), |column| cells[column].label());
            if id == wanted {
                found.push(outcome);
            }
            ids.push(id);
        }
        Ok(())
    })?;
    if found.len() > 1 {
        return Err(Error::ambiguous(format!("{} policies have the id `{wanted}`", found.len())));
    }
    let outcome = found.pop().ok_or_else(|| Error::unknown("policy", wanted, &ids))?;
    let valued = outcome.map_err(|error| layout.locate(error))?;

    let quantity = |field: Field, value: f64| match field {
        Field::Defer if value == 0.0 => value.into(),
        _ => given(field.name(), value),
    };
    let (terms, used) = (Terms { record: &valued.record, quantity }, &bases.used[valued.basis]);
    let expenses = settings.expenses.as_ref().map(|shared| &shared.expenses);

    let title = format!("Policy {wanted}: {}", valued.record.plan.name().replace('_', " "));
    let book = Book::new().titled(&title);
    let book = match valued.second_basis {
        Some(second) => terms
            .on_two_lives::<Quantity>([&used.basis, &bases.used[second].basis], expenses)
            .map(|results| {
                results.iter().filter(|result| !result.is_constant()).fold(book, Book::with)
            }),
        None => terms
            .price(&used.basis, expenses)
            .map(|policy| book.with(&policy).with(&policy.gross().by_year())),
    };
    book.map_err(|fault| fault.error)?.save(&all.output)?;

    let mut report = Report::new(&all.output, settings)?;
    report.count_valued(&valued.record, valued.values);
    (report.tables, report.warnings) = (vec![used.table.name().to_owned()], all.warnings);
    report.tables.extend(
        valued
            .second_basis
            .filter(|second| *second != valued.basis)
            .map(|second| bases.used[second].table.name().to_owned()),
    );
    report.notes.extend(valued.note);
    Ok(report)
}
