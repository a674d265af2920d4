//! From one row of cells to a policy.

use super::ages::{months_after, years_between};
use super::layout::PolicyLayout;
use super::roles::{Role, Unit};
use super::{PolicyRow, codes};
use crate::contract::{Plan, PolicyRecord, SecondLife, TwoLives};
use crate::error::advice::PLAN;
use crate::error::{Error, Result};
use crate::import::cell::{Address, Cell, Row};
use crate::import::parse::{Decimal, Numeral, Words, date_in, is_missing, number_in};
use jiff::civil::Date;
use std::sync::Arc;

impl PolicyLayout {
    /// Reads one row. Numbers and dates that were text are typed in the cells that it returns.
    pub(crate) fn read(&self, row: Row) -> PolicyRow {
        let mut cells = vec![Cell::Empty; self.columns.len()];
        let mut position = 0;
        let mut surplus = None;
        for (column, mut cell) in row.cells {
            while self.columns.get(position).is_some_and(|known| *known < column) {
                position += 1;
            }
            if self.columns.get(position) == Some(&column) {
                if self.is_results
                    && self.origin.is_text
                    && let Cell::Text(text) = &mut cell
                {
                    unescape(text);
                }
                cells[position] = cell;
            } else if position == cells.len()
                && self.origin.is_text
                && !self.is_results
                && !cell.is_broken()
            {
                surplus.get_or_insert((column, cell));
            }
        }
        let mut fields = Fields { layout: self, row: row.index, cells };
        let record = match surplus {
            None => fields.record(),
            Some((column, cell)) => {
                let message = format!(
                    "`{cell}` is to the right of the last header; does a value hold an unquoted \
                     separator?"
                );
                Err(Error::invalid(message).at_cell(Address { row: row.index, column }))
            }
        };
        if self.origin.is_text {
            fields.type_other_numbers();
        }
        PolicyRow { number: row.index.saturating_add(1), cells: fields.cells, record }
    }

    /// The cell in which the row of this `number` gives `role`.
    pub(crate) fn address(&self, number: u32, role: Role) -> Option<Address> {
        Some(Address { row: number.saturating_sub(1), column: self.columns[self.position(role)?] })
    }

    /// Names this file and sheet in an error. The errors of rows name only their cell.
    pub(crate) fn locate(&self, error: Error) -> Error {
        crate::import::file::locate(&self.origin.path, &self.origin.sheet, error)
    }
}

/// Removes the apostrophe with which our CSV output keeps text from being taken for a formula.
pub(super) fn unescape(text: &mut String) {
    if text.starts_with('\'')
        && text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\n'])
    {
        text.remove(0);
    }
}

struct Fields<'a> {
    layout: &'a PolicyLayout,
    row: u32,
    cells: Vec<Cell>,
}

impl Fields<'_> {
    fn record(&mut self) -> Result<PolicyRecord> {
        // All three are read before any fault is returned, as reading gives the cells their types.
        let plan = self.plan();
        let age = self.age(Role::Age, Role::BirthDate);
        let sum_assured = self.number(Role::SumAssured);
        let plan = plan?;
        let age = age?.ok_or_else(|| {
            if self.layout.has(Role::Age) {
                self.unexpected(Role::Age, "an age")
            } else {
                self.unexpected(Role::BirthDate, "a date of birth")
            }
        })?;
        let sum_assured =
            sum_assured?.ok_or_else(|| self.unexpected(Role::SumAssured, "an amount"))?;
        let mut record = PolicyRecord::new(plan, age, sum_assured);
        record.defer = self.number(Role::Defer)?.unwrap_or(0.0);
        record.term = self.years(Role::Term)?;
        if let Some(end) = self.date(Role::EndDate)? {
            // Cover that ends on the eve of an anniversary lasts whole years.
            let issued = self.issued()?;
            let to_next_day = years_between(issued, end.tomorrow().unwrap_or(end));
            let years =
                if to_next_day.fract() == 0.0 { to_next_day } else { years_between(issued, end) };
            record.term = Some(years - record.defer);
        }
        let is_single = |role| self.cell(role).is_some_and(codes::is_single_premium);
        if is_single(Role::Frequency) || is_single(Role::PremiumTerm) {
            record.premium_term = Some(1.0);
        } else {
            record.premium_term = self.years(Role::PremiumTerm)?;
            record.frequency = self.frequency(Role::Frequency)?;
        }
        record.payments = self.frequency(Role::Payments)?;
        record.duration = self.duration()?;
        record.timing =
            self.code(Role::Timing, codes::timing, "end_of_year or at_death")?.unwrap_or_default();
        record.table = self.table(Role::Table, Role::Sex)?;
        record.count = self.number(Role::Count)?.unwrap_or(1.0);
        record.second_life = self.second_life()?;
        Ok(record)
    }

    /// The cell of a role, unless it is blank or marked as missing.
    fn cell(&self, role: Role) -> Option<&Cell> {
        let cell = &self.cells[self.layout.position(role)?];
        // A row of stars or an `x` hides a value; it does not say that there is none.
        let is_none = |text: &str| is_missing(text) && !text.contains(['*', 'x', 'X']);
        (*cell != Cell::Empty && !cell.text().is_some_and(is_none)).then_some(cell)
    }

    fn at(&self, role: Role, error: Error) -> Error {
        let error = Error::new(
            error.kind(),
            format!("`{}`: {}", self.layout.header(role), error.message()),
        );
        match self.layout.address(self.row + 1, role) {
            Some(address) => error.at_cell(address),
            None => error,
        }
    }

    fn unexpected(&self, role: Role, expected: &str) -> Error {
        let cell =
            self.layout.position(role).map_or(&Cell::Empty, |position| &self.cells[position]);
        self.at(role, Error::invalid(cell.unexpected(expected)))
    }

    fn set(&mut self, role: Role, cell: Cell) {
        if let Some(position) = self.layout.position(role) {
            self.cells[position] = cell;
        }
    }

    fn code<T>(
        &self,
        role: Role,
        read: fn(&Cell) -> Option<T>,
        expected: &str,
    ) -> Result<Option<T>> {
        self.cell(role)
            .map(|cell| read(cell).ok_or_else(|| self.unexpected(role, expected)))
            .transpose()
    }

    fn number(&mut self, role: Role) -> Result<Option<f64>> {
        let Some(cell) = self.cell(role) else { return Ok(None) };
        let unit = self.layout.roles[role as usize].map_or(Unit::Plain, |(_, unit)| unit);
        let value = match cell {
            Cell::Number(value) => *value,
            _ => {
                let value = self.number_in_text(role, cell, unit)?;
                self.set(role, Cell::Number(value));
                value
            }
        };
        Ok(Some(unit.convert(value)))
    }

    fn number_in_text(&self, role: Role, cell: &Cell, unit: Unit) -> Result<f64> {
        let is_amount = matches!(role, Role::SumAssured | Role::Count);
        let text = cell.text().unwrap_or_default();
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
        let in_years = !is_amount
            && unit == Unit::Plain
            && digits.len() < text.len()
            && Words::of(&text[digits.len()..]).is("years|year|yrs|yr|y");
        let Some(numeral) =
            Numeral::read(if in_years { digits } else { text }).filter(|n| !n.is_scaled)
        else {
            return Err(self.unexpected(role, "a number"));
        };
        match (self.layout.decimal, numeral.point, numeral.comma) {
            (Some(Decimal::Point), None, _) => {
                Err(self.unexpected(role, "a number with a decimal point, like the others"))
            }
            (mark, ..) if let Some(value) = numeral.value(mark) => Ok(value),
            _ if role == Role::SumAssured => Ok(numeral.larger()),
            (_, Some(value), _) if self.layout.origin.separator == Some(b',') => Ok(value),
            // No age or term runs to thousands of years.
            (_, Some(a), Some(b)) if !is_amount => Ok(if a.abs() < b.abs() { a } else { b }),
            _ => number_in(cell, None).map_err(|error| self.at(role, error)),
        }
    }

    fn years(&mut self, role: Role) -> Result<Option<f64>> {
        if self.cell(role).is_some_and(codes::is_for_life) { Ok(None) } else { self.number(role) }
    }

    fn date(&mut self, role: Role) -> Result<Option<Date>> {
        let Some(cell) = self.cell(role) else { return Ok(None) };
        let date = date_in(cell, self.layout.dates).map_err(|error| self.at(role, error))?;
        self.set(role, Cell::Date(date));
        Ok(Some(date))
    }

    fn plan(&self) -> Result<Plan> {
        let expected =
            "a plan that can be valued (whole_life, term, endowment, pure_endowment or annuity)";
        let plan = self.code(Role::Plan, codes::plan, expected)?.or(self.layout.options.plan);
        if self.cell(Role::Shape).is_some_and(|shape| !codes::is_level(shape)) {
            return Err(self.unexpected(Role::Shape, "a level benefit, as no other can be valued"));
        }
        plan.ok_or_else(|| {
            if self.layout.has(Role::Plan) {
                self.unexpected(Role::Plan, expected)
            } else {
                Error::invalid(format!("the sheet has no `plan` column; give the plan with {PLAN}"))
            }
        })
    }

    fn issued(&mut self) -> Result<Date> {
        match (self.date(Role::IssueDate)?, self.layout.options.valuation_date) {
            (Some(date), _) => Ok(date),
            (None, Some(valued)) if !self.layout.has(Role::IssueDate) => {
                let duration = self.number(Role::Duration)?.unwrap_or(0.0);
                Ok(months_after(valued, (-12.0 * duration).round() as i32))
            }
            _ => Err(self.unexpected(Role::IssueDate, "a date of issue")),
        }
    }

    fn age(&mut self, age: Role, birth: Role) -> Result<Option<f64>> {
        if let Some(age) = self.number(age)? {
            return Ok(Some(age));
        }
        let Some(born) = self.date(birth)? else { return Ok(None) };
        let issued = self.issued()?;
        if born > issued {
            return Err(
                self.unexpected(birth, &format!("a birth no later than the issue on {issued}"))
            );
        }
        Ok(Some(self.layout.options.age_rule.unwrap_or_default().age(born, issued)))
    }

    fn duration(&mut self) -> Result<f64> {
        let valued =
            self.layout.options.valuation_date.filter(|_| self.layout.has(Role::IssueDate));
        match (self.number(Role::Duration)?, valued) {
            (Some(duration), _) => Ok(duration),
            (None, None) => Ok(0.0),
            (None, Some(valued)) => match self.issued()? {
                issued if issued <= valued => Ok(years_between(issued, valued)),
                _ => Err(self.unexpected(
                    Role::IssueDate,
                    &format!("an issue no later than the valuation on {valued}"),
                )),
            },
        }
    }

    fn frequency(&mut self, role: Role) -> Result<u32> {
        if let Some(frequency) = self.cell(role).and_then(codes::frequency) {
            return Ok(frequency);
        }
        match self.number(role) {
            Ok(None) => Ok(1),
            Ok(Some(times)) if times.fract() == 0.0 && (1.0..=365.0).contains(&times) => {
                Ok(times as u32)
            }
            _ => Err(self
                .unexpected(role, "a whole number of times a year, or a word such as `monthly`")),
        }
    }

    fn table(&self, table: Role, sex: Role) -> Result<Option<Arc<str>>> {
        match (self.cell(table), self.cell(sex)) {
            (Some(cell), _) if cell.is_broken() => {
                Err(self.unexpected(table, "the name of a table"))
            }
            (Some(cell), _) => Ok(Some(cell.text().map_or_else(|| cell.label().into(), Arc::from))),
            (_, Some(cell)) if cell.is_broken() => Err(self.unexpected(sex, "a sex")),
            (_, cell) => Ok(cell.and_then(|cell| self.layout.sex(cell))),
        }
    }

    fn second_life(&mut self) -> Result<Option<SecondLife>> {
        let expected = "joint, last_survivor or reversionary";
        let age = self.age(Role::Age2, Role::BirthDate2)?;
        let status = match self.cell(Role::Status) {
            Some(cell) if codes::is_one_life(cell) => None,
            // A yes or no under a header such as `joint_first_death`.
            Some(cell)
                if let Some(is_joint) = codes::flag(cell)
                    && self.layout.header(Role::Status).to_lowercase().contains("first") =>
            {
                is_joint.then_some(TwoLives::Joint)
            }
            _ => self.code(Role::Status, codes::status, expected)?,
        };
        match (age, status) {
            (None, None) => Ok(None),
            (None, Some(_)) => Err(self.unexpected(Role::Age2, "the age of the second life")),
            (Some(_), None) => {
                Err(self
                    .unexpected(Role::Status, &format!("{expected}, as there is a second life")))
            }
            (Some(age), Some(status)) => {
                Ok(Some(SecondLife { age, table: self.table(Role::Table2, Role::Sex2)?, status }))
            }
        }
    }

    /// In the user's own columns of a text file, `12.5` becomes a number. Text that a number would
    /// not print back as, such as `007` or `1.10`, stays.
    fn type_other_numbers(&mut self) {
        let id = self.layout.position(Role::Id);
        for (position, cell) in self.cells.iter_mut().enumerate() {
            if let Cell::Text(text) = cell
                && Some(position) != id
                && self.layout.decimal != Some(Decimal::Comma)
                && let Ok(number) = text.parse::<f64>()
                && number.is_finite()
                && text.contains(['.', '-'])
                && number.to_string() == *text
            {
                *cell = Cell::Number(number);
            }
        }
    }
}
