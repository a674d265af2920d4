//! The formulas of each policy's row, read from the working of its results.

use super::basis::{BasisSheet, GUARD};
use super::table;
use crate::calc::input::Bases;
use crate::calc::value::{
    InputCell, LiveInputs, LivePolicies, UsesWorking, ValuedRow, Valuer, Working, counted,
};
use crate::export::xlsx::{Address, InputRule, Placed, Placement, Requirements, Steps};
use crate::import::Grouping;
use crate::portfolio::product::{Field, Liveness, names};
use crate::quantity::formula::{Cells, formula};
use crate::quantity::{Column, Quantity};

/// The working columns that the totals read.
pub(super) const PLAN: &str = "valued_as";
pub(super) const POLICIES: &str = "policies";
pub(super) const SUM_ASSURED: &str = "sum_assured_used";

/// The working columns of the present values that a result brings in, in order.
fn value_columns(result: &str) -> &'static [&'static str] {
    match result {
        names::SINGLE_PREMIUM => &["benefit_value"],
        names::NET_PREMIUM => &["premium_annuity"],
        names::RESERVE => &["benefit_value_now", "premium_annuity_now"],
        _ => &[],
    }
}

/// The stem of the working columns for a result that brings in any number of present values.
fn value_stem(result: &str) -> Option<&'static str> {
    match result {
        names::GROSS_PREMIUM => Some("expense_annuity"),
        names::GROSS_RESERVE => Some("expense_annuity_now"),
        _ => None,
    }
}

/// Where things stand on the sheet of results. Each address is that of a header.
#[derive(Clone)]
pub(super) struct ResultColumns {
    pub(super) results: Vec<(&'static str, Address)>,
    pub(super) first_working: Address,
}

pub(super) enum Content {
    Text(String),
    Number(f64),
    Formula(String, f64),
}

#[derive(Default)]
pub(super) struct RowFormulas {
    pub(super) results: Vec<(Address, Content)>,
    pub(super) liveness: Liveness,
    /// By working column.
    pub(super) working: Vec<(usize, Content)>,
    /// The input columns that the formulas read, and how their cells may be changed.
    pub(super) rules: Vec<(usize, InputRule)>,
}

pub(super) struct Formulas {
    pub(super) working_headers: Vec<String>,
    pub(super) rows: Vec<RowFormulas>,
    /// Whether the sums assured stand in [`SUM_ASSURED`], as the input column is in other units.
    pub(super) converts_sums: bool,
    /// The working columns that hold each row's keys for further totals.
    pub(super) groups: Vec<String>,
}

impl Formulas {
    fn new(columns: &ResultColumns, inputs: &LiveInputs, valuer: &Valuer) -> Self {
        let mut headers = vec![PLAN, POLICIES];
        for (result, _) in &columns.results {
            if *result != names::RESERVE || inputs.has_durations {
                headers.extend(value_columns(result));
            }
        }
        let groups: Vec<String> =
            (1..=valuer.report.breakdowns.len()).map(|place| format!("group_{place}")).collect();
        let working_headers =
            headers.into_iter().map(str::to_owned).chain(groups.clone()).collect();
        let converts_sums = inputs.converts_sums;
        Self { working_headers, rows: Vec::new(), converts_sums, groups }
    }

    /// If some rows hold values in place of formulas, says so.
    pub(super) fn note_on_values(&self) -> Option<String> {
        let rows = self.rows.iter().filter(|row| row.liveness == Liveness::ValuesOnly).count();
        (rows > 0).then(|| {
            format!(
                "The results of {} have no short formula, as when an age or a deferral is not \
                 whole, or two lives pay within the year. They are values, and turn to #N/A when \
                 the basis is changed; then run calc again.",
                counted(rows, "row")
            )
        })
    }
}

/// Gathers the formulas of the rows as they are valued.
pub(super) struct FormulaWriter<'a> {
    pub(super) formulas: Formulas,
    columns: ResultColumns,
    groupings: Vec<Grouping>,
    basis: &'a mut BasisSheet,
    workbook: &'a mut Placement,
}

pub(super) enum Draft {
    Written(RowFormulas),
    /// It needs a new working column, or a name for a new column of a table. Those are added in the
    /// order of the rows, so that the workbook does not depend on the threads.
    Waiting(Working),
}

/// What a row's formulas use that the workbook does not have yet.
#[derive(Default)]
struct Needs {
    working_headers: Vec<String>,
    name_of_column: bool,
}

impl<'a> FormulaWriter<'a> {
    pub(super) fn new(
        columns: ResultColumns,
        policies: &LivePolicies,
        basis: &'a mut BasisSheet,
        workbook: &'a mut Placement,
    ) -> Self {
        let formulas = Formulas::new(&columns, &policies.inputs, &policies.valuer);
        let breakdowns = &policies.valuer.report.breakdowns;
        let groupings = breakdowns.iter().map(|breakdown| breakdown.grouping).collect();
        Self { formulas, columns, groupings, basis, workbook }
    }

    fn write(&self, place: usize, row: &ValuedRow, working: &Working) -> (RowFormulas, Needs) {
        let Ok(policy) = &row.outcome else { return Default::default() };
        let mut writer = RowWriter {
            workbook: self.workbook,
            in_row: Placement::default(),
            steps: Steps::default(),
            first_working: self.columns.first_working.down(place + 1),
            known_headers: &self.formulas.working_headers,
            needs: Needs::default(),
            long_parts: Vec::new(),
            row: RowFormulas { liveness: working.liveness, ..RowFormulas::default() },
        };
        writer.fill(PLAN, Content::Text(policy.record.plan.name().to_owned()));
        writer.place_inputs(working);
        writer.write_results(working, &self.columns.results);
        for (header, grouping) in self.formulas.groups.iter().zip(&self.groupings) {
            let key = grouping.key(&row.cells, &policy.record);
            writer.fill(header, Content::Text(key.to_string()));
        }
        (writer.row, writer.needs)
    }
}

impl UsesWorking for FormulaWriter<'_> {
    type Draft = Draft;

    /// A row that could not be valued has no working, and gets no formulas.
    fn draft(&self, place: usize, row: &ValuedRow, working: Option<Working>) -> Draft {
        let Some(working) = working else { return Draft::Written(RowFormulas::default()) };
        let (formulas, needs) = self.write(place, row, &working);
        let is_final = needs.working_headers.is_empty() && !needs.name_of_column;
        if is_final { Draft::Written(formulas) } else { Draft::Waiting(working) }
    }

    fn add(&mut self, batch: Vec<(&ValuedRow, Draft)>, bases: &Bases) {
        // Only the last row shows which columns a table needs, so until then they go by name.
        for used in &bases.used {
            self.basis.name_steps(&table::name_columns(used, self.workbook), self.workbook);
        }
        for (row, draft) in batch {
            let (formulas, needs) = match draft {
                Draft::Written(formulas) => (formulas, Needs::default()),
                Draft::Waiting(working) => self.write(self.formulas.rows.len(), row, &working),
            };
            self.formulas.working_headers.extend(needs.working_headers);
            self.formulas.rows.push(formulas);
        }
    }
}

/// Lays the steps of one row across its working columns.
struct RowWriter<'a> {
    workbook: &'a Placement,
    /// The homes in this row, to which no other row refers.
    in_row: Placement,
    steps: Steps<'a>,
    /// This row's cell in the first working column.
    first_working: Address,
    known_headers: &'a [String],
    needs: Needs,
    /// The parts of long formulas that have been given a cell.
    long_parts: Vec<Quantity>,
    row: RowFormulas,
}

impl<'a> RowWriter<'a> {
    /// Gives each input its cell: its own, or else one that holds the number made of it.
    fn place_inputs(&mut self, working: &Working) {
        let is_live = working.liveness == Liveness::Live;
        let results = working.results.iter().map(|(_, result)| result).filter(|_| is_live);
        let requirements = Requirements::short_of_columns(results);
        for InputCell { field, given, column } in &working.inputs {
            let own_cell =
                column.map(|column| Address { col: 0, ..self.first_working }.right(column));
            if let Some(column) = column {
                let is_followed = is_live || *field == Field::Count;
                let rule = if is_followed { requirements.entry(given) } else { InputRule::Fixed };
                self.row.rules.push((*column, rule));
            }
            let number = Content::Number(given.value());
            let at = match (field, own_cell) {
                (Field::Count, None) => self.fill(POLICIES, number),
                (Field::Count, Some(cell)) => {
                    self.fill(POLICIES, Content::Formula(cell.relative(), given.value()))
                }
                (_, None) => self.fill(&format!("{}_used", field.name()), number),
                (_, Some(cell)) => cell,
            };
            self.in_row.put(given, at);
        }
    }

    fn write_results(&mut self, working: &'a Working, columns: &[(&str, Address)]) {
        if working.liveness == Liveness::Live {
            working.results.iter().for_each(|(_, result)| self.steps.add(result));
        }
        let mut placed = Placed::default();
        let mut earlier = Vec::new();
        for (name, result) in working.results.iter() {
            let Some((_, header)) = columns.iter().find(|(known, _)| *known == name) else {
                continue;
            };
            let at = Address { row: self.first_working.row, ..*header };
            let text = match working.liveness {
                Liveness::Live => {
                    self.place_steps(name, result, &earlier, &mut placed);
                    let text = formula(result, self);
                    self.in_row.put(result, at);
                    text
                }
                Liveness::ValuesOnly => {
                    format!("IF({GUARD}=1,{},NA())", formula(&result.value().into(), self))
                }
            };
            earlier.push(result.core());
            self.row.results.push((at, Content::Formula(text, result.value())));
        }
    }

    /// Gives a working cell to each present value under a result, and to its values between whole
    /// ages. Other steps stay inside the formulas.
    fn place_steps(
        &mut self,
        name: &str,
        result: &Quantity,
        earlier: &[&Quantity],
        placed: &mut Placed,
    ) {
        let values = present_values_in(result, earlier);
        let mut unplaced: Vec<(&str, &Quantity)> =
            value_columns(name).iter().copied().zip(values).collect();
        for step in self.steps.leading_to(result, placed) {
            let Some(label) = step.label().filter(|_| step.id() != result.core().id()) else {
                continue;
            };
            let own = unplaced.iter().position(|(_, value)| self.steps.are_twins(value, step));
            if let Some(place) = own {
                self.place(unplaced.remove(place).0, step);
            } else if let Some(stem) = label.engine.and(value_stem(name)).or(label.column) {
                self.place(&self.free_header(stem), step);
            }
        }
        // An annuity's benefits may be the very value of its premiums.
        for (header, value) in unplaced {
            let text = self.reference(value).unwrap_or_else(|| formula(value, self));
            self.fill(header, Content::Formula(text, value.value()));
        }
    }

    fn place(&mut self, header: &str, step: &Quantity) {
        let text = formula(step, self);
        let at = self.fill(header, Content::Formula(text, step.value()));
        self.steps.place(step, at, &mut self.in_row);
    }

    /// The first of `stem`, `stem_2` and so on that is still blank in this row.
    fn free_header(&self, stem: &str) -> String {
        let is_filled = |header: &str| {
            let column = self.column_of(header);
            self.row.working.iter().any(|(filled, _)| Some(*filled) == column)
        };
        let mut header = stem.to_owned();
        let mut copy = 1;
        while is_filled(&header) {
            copy += 1;
            header = format!("{stem}_{copy}");
        }
        header
    }

    fn column_of(&self, header: &str) -> Option<usize> {
        self.known_headers
            .iter()
            .chain(&self.needs.working_headers)
            .position(|known| known == header)
    }

    /// Fills this row's cell of the working column with this header, which may be a new one.
    fn fill(&mut self, header: &str, content: Content) -> Address {
        let column = self.column_of(header).unwrap_or_else(|| {
            self.needs.working_headers.push(header.to_owned());
            self.known_headers.len() + self.needs.working_headers.len() - 1
        });
        self.row.working.push((column, content));
        self.first_working.right(column)
    }
}

impl Cells for RowWriter<'_> {
    fn reference(&mut self, quantity: &Quantity) -> Option<String> {
        let sheet = self.first_working.sheet;
        self.workbook.reference(quantity, sheet).or_else(|| self.in_row.reference(quantity, sheet))
    }

    fn set_aside(&mut self, part: &Quantity) -> Option<String> {
        match self.long_parts.iter().find(|known| self.steps.are_twins(known, part)) {
            Some(twin) => self.in_row.share(part, twin),
            None => {
                self.place(&self.free_header("step"), part);
                self.long_parts.push(part.clone());
            }
        }
        self.reference(part)
    }

    fn cell(&mut self, column: &Column, row: usize) -> String {
        self.needs.name_of_column |= !self.workbook.knows(column);
        self.workbook.cell(column, row, self.first_working.sheet)
    }

    fn range(&mut self, column: &Column) -> String {
        self.needs.name_of_column |= !self.workbook.knows(column);
        self.workbook.range(column, self.first_working.sheet)
    }
}

/// The present values from which a result is made, from left to right. Those inside them, and those
/// of earlier results, are left out.
fn present_values_in<'a>(result: &'a Quantity, earlier: &[&Quantity]) -> Vec<&'a Quantity> {
    let mut values = Vec::new();
    let mut pending: Vec<&Quantity> = result.core().operands().iter().rev().collect();
    while let Some(part) = pending.pop().map(Quantity::core) {
        if earlier.iter().any(|known| known.id() == part.id()) {
            continue;
        }
        if part.label().is_some_and(|label| label.engine.is_some()) {
            values.push(part);
        } else {
            pending.extend(part.operands().iter().rev());
        }
    }
    values
}
