//! Policy sheets: their totals, projections and sensitivities.

use super::reading;
use crate::cells::eval::{Arguments, LibraryBuilder, plain_objects};
use crate::contract::{Expenses, PolicyRecord};
use crate::error::{Error, Result, ensure};
use crate::export::Book;
use crate::export::block::Block;
use crate::export::book::sealed::AddTo;
use crate::export::display::Show;
use crate::import::PolicySheet;
use crate::portfolio::{Period, Projected, Projection, Shift};
use crate::quantity::{Format, Label, Quantity, Schedule};
use crate::survival::LifeTable;
use std::sync::Arc;

#[derive(Clone)]
struct Policies(Arc<(PolicySheet, Vec<PolicyRecord>)>);

#[derive(Clone)]
struct Outlook {
    policies: Policies,
    projection: Projection,
    projected: Arc<Projected>,
    /// Something of each assumption, from which a workbook learns what its figures rest on.
    assumptions: Quantity,
}

impl Outlook {
    fn figure(&self, value: f64) -> Quantity {
        Quantity::figure(value, "projecting each policy", vec![self.assumptions.clone()])
    }

    /// What was assumed in reading the policies.
    fn reading_notes(&self) -> impl Iterator<Item = String> {
        let sheet = &self.policies.0.0;
        sheet.warnings().iter().chain(sheet.notes()).map(|note| format!("In the policies, {note}."))
    }

    fn present_value(&self, flow: &str, value: f64) -> Quantity {
        let notes = self.projected.notes().iter().cloned().chain(self.reading_notes());
        let label = Label::new("PV", format!("present value of the projected {flow}"));
        self.figure(value).labelled(label.format(Format::Money).notes(notes))
    }

    fn figures(&self, plain: &Schedule) -> Schedule {
        let mut grid = plain
            .notes()
            .into_iter()
            .chain(self.reading_notes())
            .fold(Schedule::new(plain.title()), |grid, note| grid.note(&note));
        if let Some((header, names)) = plain.row_names() {
            grid = grid.rows_named(header, names);
        }
        plain.columns().iter().enumerate().fold(grid, |grid, (place, column)| {
            let is_key = place == 0 && plain.row_names().is_none();
            let cell = |value: &f64| if is_key { (*value).into() } else { self.figure(*value) };
            grid.with(column.heading().clone(), column.values().iter().map(cell).collect())
        })
    }
}

plain_objects! {
    shown: Policies = "a sheet of policies";
    saved: Outlook = "a projection";
}

impl Show for Policies {
    fn blocks(&self) -> Vec<Block> {
        let (sheet, records) = &*self.0;
        let about = format!(
            "{} rows of policies, with the columns {}.",
            records.len(),
            sheet.headers().join(", ")
        );
        let notes = sheet.warnings().iter().chain(sheet.notes()).cloned().map(Block::Note);
        [Block::Text(about)].into_iter().chain(notes).collect()
    }
}

impl Show for Outlook {
    fn blocks(&self) -> Vec<Block> {
        self.projected.blocks().into_iter().chain(self.reading_notes().map(Block::Note)).collect()
    }
}

impl AddTo for Outlook {
    fn add_to(&self, book: Book) -> Book {
        book.with(&*self.projected)
    }
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add(
            "policies(file?, sheet?, plan?, valuation_date?, [columns]?, age_rule?, date_order?, \
             decimal?)",
        )
        .gives("The policies in a file; on a `Cells` sheet, by default those of the workbook")
        .example("policies(\"portfolio.xlsx\")")
        .body(policies);
    library
        .add(
            "projection(policies, period?, [lapses]?, [commission]?, expenses?, inflation?, \
             loading?, premium_column?, basis=, table?, interest?, name=...)",
        )
        .gives(
            "Their cash flows, `\"monthly\"` or `\"yearly\"`, with lapses and commission by \
             policy year. `female=` and the like give the table of a sex or table name",
        )
        .example(
            "projection(policies(\"portfolio.xlsx\"), lapses=[10%, 5%], expenses=costs, \
             loading=20%, female=\"sult\")",
        )
        .body(projection);
    library
        .add("projected(projection, flow?)")
        .gives(
            "The present value of its `\"premiums\"`, `\"claims\"`, `\"maturities\"`, \
             `\"annuities\"`, `\"commission\"` or `\"expenses\"`; or by default the `\"net\"`",
        )
        .example("projected(outlook, \"claims\")")
        .body(|call| {
            let outlook = call.get::<Outlook>("projection")?;
            let total = outlook.projected.total();
            let flows: Vec<_> =
                Projected::FLOWS.into_iter().zip(total.row()).map(|flow| (flow.0, flow)).collect();
            let (flow, value) = call.choice("flow", &flows)?.unwrap_or(("net", total.net()));
            Ok(outlook.present_value(flow, value))
        });
    library
        .add("cash_flows(projection, period?)")
        .gives("Its numbers in force and cash flows as a grid; `\"yearly\"` adds up the months")
        .example("cash_flows(outlook, \"yearly\")")
        .body(|call| {
            let outlook = call.get::<Outlook>("projection")?;
            let projected = &outlook.projected;
            Ok(outlook.figures(&match period(call)? {
                Some(Period::Yearly) => projected.cash_flows_by_year(),
                Some(_) if !projected.is_monthly() => {
                    return Err(Error::invalid("the projection is yearly, so it has no months"));
                }
                _ => projected.cash_flows(),
            }))
        });
    library
        .add("totals(projection, by?)")
        .gives("Its present values by `\"plan\"`, `\"age_band\"` or any column")
        .example("totals(outlook, \"age_band\")")
        .body(|call| {
            let (outlook, by) = (
                call.get::<Outlook>("projection")?,
                call.maybe("by")?.unwrap_or_else(|| "plan".to_owned()),
            );
            Ok(outlook.figures(&outlook.projected.totals_by(&by, outlook.policies.0.0.keys(&by)?)?))
        });
    library
        .add("sensitivities(projection, name=...)")
        .gives("Its reserve under each shift of `interest`, `mortality`, `lapses` or `expenses`")
        .example("sensitivities(outlook, interest=[-1%, 1%], mortality=10%)")
        .body(sensitivities);
}

fn policies(call: &Arguments) -> Result<Policies> {
    let (path, mut options) = match call.maybe::<String>("file")? {
        Some(file) => (call.files().path_to_read(&file)?, Default::default()),
        None => {
            call.files().own_policies.clone().ok_or_else(|| Error::invalid("`file` is missing"))?
        }
    };
    options.sheet = reading::word(call, "sheet")?.or(options.sheet);
    options.plan = reading::parsed(call, "plan")?.or(options.plan);
    options.age_rule = reading::parsed(call, "age_rule")?.or(options.age_rule);
    options.date_order = reading::parsed(call, "date_order")?.or(options.date_order);
    options.decimal = reading::parsed(call, "decimal")?.or(options.decimal);
    let date = reading::date(call, "valuation_date", options.date_order)?;
    options.valuation_date = date.or(options.valuation_date);
    let columns = reading::columns(call)?;
    options.columns.retain(|(known, _)| columns.iter().all(|(ours, _)| ours != known));
    options.columns.extend(columns);
    let sheet = PolicySheet::open_with(path, &options)?;
    let records = sheet.records()?;
    Ok(Policies(Arc::new((sheet, records))))
}

fn period(call: &Arguments) -> Result<Option<Period>> {
    call.maybe::<String>("period")?.map(|period| period.parse()).transpose()
}

fn projection(call: &Arguments) -> Result<Outlook> {
    let policies: Policies = call.get("policies")?;
    let (sheet, records) = &*policies.0;
    let mut projection = Projection::new(&call.basis()?, period(call)?.unwrap_or(Period::Monthly));
    for (name, table) in call.named::<LifeTable>()? {
        let is_named = records.iter().any(|record| record.table.as_deref() == Some(name));
        ensure!(
            is_named,
            "`{name}` is no argument of `projection`, and no policy has it as its sex or table"
        );
        projection = projection.table_for(name, &table);
    }
    projection =
        call.with(projection, "lapses", |projection, rates: Vec<f64>| projection.lapses(rates))?;
    projection = call.with(projection, "commission", |projection, shares: Vec<f64>| {
        projection.commission(shares)
    })?;
    projection = call
        .with(projection, "expenses", |projection, costs: Expenses| projection.expenses(costs))?;
    projection = call.with(projection, "inflation", Projection::inflation)?;
    projection = match (call.maybe::<f64>("loading")?, call.maybe::<String>("premium_column")?) {
        (Some(_), Some(_)) => {
            return Err(Error::ambiguous("give `loading` or `premium_column`, but not both"));
        }
        (_, Some(header)) => projection.premiums(sheet.amounts(&header)?),
        (share, None) => projection.loading(share.unwrap_or(0.0)),
    };
    let projected = Arc::new(projection.run(records)?);
    let assumptions = projection.sources(records).into_iter().chain(call.settings.take()).sum();
    Ok(Outlook { policies, projection, projected, assumptions })
}

fn sensitivities(call: &Arguments) -> Result<Schedule> {
    let (outlook, mut shifts) = (call.get::<Outlook>("projection")?, Vec::new());
    for (name, sizes) in call.named::<Vec<f64>>()? {
        for by in sizes {
            shifts.push(Shift::named(name, by)?);
        }
    }
    Ok(outlook.figures(&outlook.projection.sensitivities(&outlook.policies.0.1, shifts)?))
}
