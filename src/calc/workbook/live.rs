//! The formulas of each policy's row, read from the working of its priced policy.

use super::basis::GUARD;
use super::results::Results;
use crate::calc::breakdown::Breakdown;
use crate::calc::report::counted;
use crate::calc::rows::{Valued, ValuedRow};
use crate::calc::settings::Settings;
use crate::calc::tables::Bases;
use crate::error::Result;
use crate::export::xlsx::{Address, Entry, Placement, Requirements, View};
use crate::import::{Cell, PolicyLayout};
use crate::portfolio::{Field, Terms};
use crate::quantity::formula::{Cells, formula};
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, Domain, Given, GivenKind, Quantity, Real};
use std::cell::RefCell;

/// The working columns that the totals read.
pub(super) const PLAN: &str = "valued_as";
pub(super) const POLICIES: &str = "policies";
pub(super) const SUM_ASSURED: &str = "sum_assured_used";
/// For each result, the working columns of the present values that it brings in.
const STEPS: [&[&str]; 3] =
    [&["benefit_value"], &["premium_annuity"], &["benefit_value_now", "premium_annuity_now"]];
/// For each gross result, the stem of the working columns of its further present values.
const EXPENSE_STEPS: [&str; 2] = ["expense_annuity", "expense_annuity_now"];
const LONGEST_TERM: f64 = 200.0;

pub(super) enum Content {
    Text(String),
    Number(f64),
    Formula(String, f64),
}

#[derive(Default)]
pub(super) struct RowFormulas {
    pub(super) results: Vec<Content>,
    /// Whether the results are values that only guard against going stale.
    pub(super) holds_values: bool,
    /// By working column.
    pub(super) working: Vec<(usize, Content)>,
    /// The input columns that the formulas read, and how their cells may be changed.
    pub(super) entries: Vec<(usize, Entry)>,
}

pub(super) struct Formulas {
    pub(super) working_headers: Vec<String>,
    pub(super) rows: Vec<RowFormulas>,
    pub(super) rows_of_values: usize,
    /// Whether the sums assured stand in [`SUM_ASSURED`], as the input column is in other units.
    pub(super) converts_sums: bool,
    /// The working columns that hold each row's keys for further totals.
    pub(super) groups: Vec<String>,
}

impl Formulas {
    pub(super) fn of(
        rows: &[ValuedRow],
        results: &Results,
        bases: &Bases,
        settings: &Settings,
        breakdowns: &[Breakdown],
        placement: &mut Placement,
    ) -> Result<Self> {
        let (layout, first) = (&*results.layout, results.first_working());
        let valued =
            || rows.iter().filter_map(|row| Some((&row.cells, row.outcome.as_ref().ok()?)));
        let has_part_years = valued().any(|(_, valued)| !valued.record.duration.is_whole());
        let converts_sums = valued().any(|(cells, valued)| {
            direct_cell(layout, cells, Field::SumAssured, valued.record.sum_assured).is_none()
        });
        let has_durations =
            Field::Duration.roles().iter().any(|role| layout.position(*role).is_some());
        let in_force = valued().any(|(_, valued)| valued.record.duration > 0.0)
            || layout.position(Field::Duration.roles()[0]).is_some();
        let steps = STEPS
            .iter()
            .take(if has_durations && in_force { 3 } else { 2 })
            .flat_map(|names| names.iter());
        let groups: Vec<String> =
            (1..=breakdowns.len()).map(|place| format!("group_{place}")).collect();
        let headers = [PLAN, POLICIES]
            .iter()
            .chain(steps)
            .map(|name| name.to_string())
            .chain(groups.clone())
            .collect();
        let mut formulas = Self {
            working_headers: headers,
            rows: Vec::new(),
            rows_of_values: 0,
            converts_sums,
            groups,
        };
        for (index, row) in rows.iter().enumerate() {
            let mut writer = RowWriter {
                view: placement.seen_from(first.sheet),
                first: first.down(index + 1),
                first_result: results.first_result().down(index + 1),
                headers: &mut formulas.working_headers,
                homes: Vec::new(),
                row: RowFormulas::default(),
            };
            if let Ok(valued) = &row.outcome {
                let inputs =
                    Inputs { layout, cells: &row.cells, has_part_years, in_force, converts_sums };
                writer.write(valued, &inputs, bases, settings)?;
                for (column, breakdown) in formulas.groups.iter().zip(breakdowns) {
                    writer.work(
                        column,
                        Content::Text(
                            breakdown.grouping.key(&row.cells, &valued.record).to_string(),
                        ),
                    );
                }
            }
            formulas.rows_of_values += usize::from(writer.row.holds_values);
            formulas.rows.push(writer.row);
        }
        Ok(formulas)
    }

    pub(super) fn note_on_values(&self) -> String {
        format!(
            "The results of {} have no short formula, as when an age or a deferral is not whole, or two lives pay within the year. They are values, \
             and turn to #N/A when the basis is changed; then run calc again.",
            counted(self.rows_of_values, "row")
        )
    }
}

/// The input column whose cell holds just this number.
fn direct_cell(layout: &PolicyLayout, cells: &[Cell], field: Field, value: f64) -> Option<usize> {
    let is_direct = |position: &usize| match &cells[*position] {
        Cell::Number(number) => *number == value,
        // A blank counts as 0 in a formula too.
        Cell::Empty => value == 0.0 && field == Field::Duration,
        _ => false,
    };
    layout.position(field.roles()[0]).filter(is_direct)
}

struct Inputs<'a> {
    layout: &'a PolicyLayout,
    cells: &'a [Cell],
    has_part_years: bool,
    in_force: bool,
    converts_sums: bool,
}

impl Inputs<'_> {
    /// The quantity for a number of the record, and where it stands if it is a given.
    fn given(&self, field: Field, value: f64) -> (Quantity, Option<usize>) {
        let position = direct_cell(self.layout, self.cells, field, value);
        let is_absent = match field {
            Field::Defer => position.is_none() && value == 0.0,
            Field::Duration => !self.in_force,
            _ => false,
        };
        if is_absent {
            return (value.into(), None);
        }
        let whole = value.is_whole() && !(field == Field::Duration && self.has_part_years);
        let domain = match field {
            Field::SumAssured | Field::Count => {
                Domain { min: 0.0, max: f64::INFINITY, whole: false }
            }
            Field::Term | Field::PremiumTerm => {
                Domain { min: value.min(1.0), max: value.max(LONGEST_TERM), whole }
            }
            _ => Domain { min: 0.0, max: value.max(LONGEST_TERM), whole },
        };
        (
            Given { domain: Some(domain), ..Given::new(field.name(), GivenKind::Input) }
                .with_value(value),
            position,
        )
    }
}

struct RowWriter<'a> {
    view: View<'a>,
    /// This row's cell in the first working column.
    first: Address,
    first_result: Address,
    headers: &'a mut Vec<String>,
    /// What has a cell in this row.
    homes: Vec<(NodeId, String)>,
    row: RowFormulas,
}

impl RowWriter<'_> {
    fn write(
        &mut self,
        valued: &Valued,
        inputs: &Inputs,
        bases: &Bases,
        settings: &Settings,
    ) -> Result<()> {
        let givens = RefCell::new(Vec::new());
        let quantity = |field, value| {
            let (given, position) = inputs.given(field, value);
            givens.borrow_mut().push((field, given.clone(), position));
            given
        };
        let terms = Terms { record: &valued.record, quantity };
        let expenses = settings.expenses.as_ref().map(|shared| &shared.expenses);
        let basis = &bases.used[valued.basis].basis;
        let results = match valued.second_basis {
            Some(second) => terms.on_two_lives([basis, &bases.used[second].basis], expenses),
            None => terms.price(basis, expenses).and_then(|policy| {
                let mut results = vec![
                    policy.single_premium(),
                    policy.net_premium(),
                    terms.reserve(&policy.net())?,
                ];
                if expenses.is_some() {
                    results.extend([policy.gross_premium(), terms.reserve(&policy.gross())?]);
                }
                Ok(results)
            }),
        };
        let results = results.map_err(|fault| fault.error)?;
        self.row.holds_values = results.iter().any(needs_a_schedule);

        self.work(PLAN, Content::Text(valued.record.plan.name().to_owned()));
        let count = valued.record.count;
        let (counted, position) = inputs.given(Field::Count, count);
        let content =
            position.map_or(Content::Number(count), |at| Content::Formula(self.input(at), count));
        self.work(POLICIES, content);
        let requirements = Requirements::short_of_columns(&results);
        self.row.entries.extend(position.map(|position| (position, requirements.entry(&counted))));
        for (field, given, position) in
            givens.borrow().iter().filter(|(_, given, _)| !given.is_constant())
        {
            let reference =
                match position.filter(|_| !(*field == Field::SumAssured && inputs.converts_sums)) {
                    Some(position) => {
                        let entry = if self.row.holds_values {
                            Entry::Fixed
                        } else {
                            requirements.entry(given)
                        };
                        self.row.entries.push((position, entry));
                        self.input(position)
                    }
                    None => {
                        self.work(&format!("{}_used", field.name()), Content::Number(given.value()))
                    }
                };
            self.homes.extend(given.id().map(|id| (id, reference)));
        }
        for (index, result) in results.iter().enumerate() {
            let text = if self.row.holds_values {
                format!("IF({GUARD}=1,{},NA())", formula(&result.value().into(), self))
            } else {
                let steps = STEPS.get(index).copied().unwrap_or_default();
                let others = index.checked_sub(STEPS.len()).map(|gross| EXPENSE_STEPS[gross]);
                self.set_steps_aside(result, &mut steps.iter(), others, true);
                formula(result, self)
            };
            let at = self.first_result.right(index);
            self.homes.extend(result.core().id().map(|id| (id, at.relative())));
            self.row.results.push(Content::Formula(text, result.value()));
        }
        Ok(())
    }

    /// Gives a working cell to each present value under `quantity`, and to its values between whole ages.
    fn set_steps_aside(
        &mut self,
        quantity: &Quantity,
        names: &mut std::slice::Iter<&str>,
        others: Option<&str>,
        is_result: bool,
    ) {
        let quantity = quantity.core();
        if quantity.is_constant() || self.reference(quantity).is_some() {
            return;
        }
        let label = quantity.label().filter(|_| !is_result);
        let is_value = label.is_some_and(|label| label.method.is_some());
        let name = is_value.then(|| names.next()).flatten();
        // The single lives inside a value on two lives must not take the next value's column.
        let names = if is_value { &mut [].iter() } else { names };
        for operand in quantity.operands() {
            self.set_steps_aside(operand, names, others, false);
        }
        if let Some(name) = name {
            let text = formula(quantity, self);
            self.place(name, text, quantity);
        } else if let Some(name) =
            others.filter(|_| is_value).or(label.and_then(|label| label.column))
        {
            self.share_or_place(name, quantity);
        }
    }

    /// The benefits and the premiums each compute some of the same steps; one cell serves both.
    fn share_or_place(&mut self, stem: &str, quantity: &Quantity) -> String {
        let text = formula(quantity, self);
        let is_same = |(_, content): &&(usize, Content)| matches!(content, Content::Formula(known, _) if *known == text);
        if let Some((column, _)) = self.row.working.iter().find(is_same) {
            let reference = self.first.right(*column).relative();
            self.homes.extend(quantity.id().map(|id| (id, reference.clone())));
            return reference;
        }
        let names =
            (1..).map(|copy| if copy == 1 { stem.to_owned() } else { format!("{stem}_{copy}") });
        let mut free = names.filter(|name| {
            self.row.working.iter().all(|(column, _)| self.headers[*column] != *name)
        });
        let name = free.next().unwrap_or_default();
        self.place(&name, text, quantity)
    }

    fn place(&mut self, name: &str, text: String, quantity: &Quantity) -> String {
        let reference = self.work(name, Content::Formula(text, quantity.value()));
        self.homes.extend(quantity.id().map(|id| (id, reference.clone())));
        reference
    }

    /// Fills the working column of this name, and gives the reference to its cell.
    fn work(&mut self, name: &str, content: Content) -> String {
        let column = self.headers.iter().position(|header| header == name).unwrap_or_else(|| {
            self.headers.push(name.to_owned());
            self.headers.len() - 1
        });
        self.row.working.push((column, content));
        self.first.right(column).relative()
    }

    fn input(&self, position: usize) -> String {
        Address { col: 0, ..self.first }.right(position).relative()
    }
}

impl Cells for RowWriter<'_> {
    fn reference(&mut self, quantity: &Quantity) -> Option<String> {
        let id = quantity.id()?;
        match self.homes.iter().find(|(known, _)| *known == id) {
            Some((_, reference)) => Some(reference.clone()),
            None => matches!(quantity.expr(), Some(Expr::Named(..) | Expr::Given(_)))
                .then(|| self.view.reference(quantity))?,
        }
    }

    fn set_aside(&mut self, quantity: &Quantity) -> Option<String> {
        Some(self.share_or_place("step", quantity))
    }

    fn cell(&mut self, column: &Column, row: usize) -> String {
        self.view.cell(column, row)
    }

    fn range(&mut self, column: &Column) -> String {
        self.view.range(column)
    }
}

/// Whether the working is more than look-ups in the columns of a table.
fn needs_a_schedule(quantity: &Quantity) -> bool {
    let by_other_engine = |quantity: &Quantity| match quantity.expr() {
        Some(Expr::Named(_, label)) => {
            label.method.as_ref().is_some_and(|method| !method.contains("commutation"))
        }
        other => matches!(other, Some(Expr::Total(..) | Expr::Figure(..))),
    };
    let quantity = quantity.core();
    by_other_engine(quantity) || quantity.operands().into_iter().any(needs_a_schedule)
}
