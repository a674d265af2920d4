//! What the top of a policy sheet tells about all its rows.

use super::PolicyOptions;
use super::header::{Chosen, Column, Header};
use super::roles::{ROLES, Role, Unit, may_affect_benefit};
use crate::error::advice::{self, AGE_RULE, DECIMAL, PLAN, VALUATION_DATE};
use crate::error::{Error, Result};
use crate::import::Sex;
use crate::import::cell::{Cell, Row, column_letters};
use crate::import::parse::{DateStyle, Decimal, Numeral, Words, is_missing};
use std::path::PathBuf;
use std::sync::Arc;

/// What the reader must know of the file that a sheet came from.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub path: PathBuf,
    pub sheet: String,
    pub is_text: bool,
    pub separator: Option<u8>,
    pub from_1904: bool,
    pub notes: Vec<String>,
}

/// The columns of a policy sheet and how to read them. It is `Sync`, so rows can be read in
/// parallel.
#[derive(Clone, Debug)]
pub(crate) struct PolicyLayout {
    /// The file's own headers, in its order.
    pub headers: Vec<String>,
    /// What was assumed in reading the sheet.
    pub notes: Vec<String>,
    /// Columns that may matter and are not used.
    pub warnings: Vec<String>,
    /// Whether this is our own output, given back.
    pub is_results: bool,
    pub(super) origin: Origin,
    pub(super) options: PolicyOptions,
    /// The sheet's column for each header.
    pub(super) columns: Vec<u32>,
    /// From this column on, cells are dropped unread.
    pub(super) results_from: Option<u32>,
    pub(super) roles: [Option<(usize, Unit)>; ROLES.len()],
    pub(super) decimal: Option<Decimal>,
    pub(super) dates: DateStyle,
    /// The codes of sex seen at the top of the sheet, so that most rows need only a look-up.
    pub(super) sexes: Vec<(Cell, Option<Arc<str>>)>,
    pub(super) m_is_female: bool,
    pub(super) numbers_sexes: bool,
}

impl PolicyLayout {
    /// Gives the layout and the position of the first row below the header.
    pub(super) fn of(
        top: &[Row],
        origin: Origin,
        options: &PolicyOptions,
    ) -> Result<(Self, usize)> {
        let chosen = Chosen::new(&options.columns)?;
        let Some(mut header) =
            Header::find(top, &chosen, origin.sheet.eq_ignore_ascii_case("results"))
        else {
            return Err(Error::invalid(if top.is_empty() {
                "the sheet is empty".to_owned()
            } else {
                format!(
                    "found no header with columns such as `plan`, `age` and `sum_assured`; name \
                     yours with {}",
                    advice::column("age", "HEADER")
                )
            }));
        };
        let body = &top[header.position + 1..];
        let mut warnings = Vec::new();
        header.choose_columns(&chosen, &top[header.position], &mut warnings)?;
        name_columns_without_header(&mut header, body, origin.is_text);
        let mut layout = Self {
            headers: header.columns.iter().map(|column| column.header.clone()).collect(),
            notes: origin.notes.clone(),
            warnings,
            is_results: header.results_from.is_some(),
            options: options.clone(),
            columns: header.columns.iter().map(|column| column.index).collect(),
            results_from: header.results_from,
            roles: [None; ROLES.len()],
            decimal: None,
            dates: DateStyle { order: options.date_order, from_1904: origin.from_1904 },
            sexes: Vec::new(),
            m_is_female: false,
            numbers_sexes: false,
            origin,
        };
        if layout.is_results && layout.origin.is_text {
            layout.headers.iter_mut().for_each(super::record::unescape);
        }
        for (position, column) in header.columns.iter().enumerate() {
            if let Some(found) = column.found {
                layout.roles[found.role as usize] = Some((position, found.unit));
            }
        }
        let has_units = body.first().is_some_and(|row| layout.learn_units(row));
        let body = &body[usize::from(has_units)..];
        layout.drop_unused_roles(body, &chosen)?;
        layout.learn_numbers(body);
        layout.learn_dates(body)?;
        layout.learn_sexes(body);
        layout.warn_of_unused(body);
        Ok((layout, header.position + 1 + usize::from(has_units)))
    }

    /// The position among the headers of the column that plays `role`.
    pub(crate) fn position(&self, role: Role) -> Option<usize> {
        self.roles[role as usize].map(|(position, _)| position)
    }

    /// The role of the column at this position among the headers.
    pub(crate) fn role(&self, position: usize) -> Option<Role> {
        ROLES.iter().map(|(role, ..)| *role).find(|role| self.position(*role) == Some(position))
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.position(role).is_some()
    }

    pub(super) fn header(&self, role: Role) -> &str {
        self.position(role).map_or(role.name(), |position| &self.headers[position])
    }

    /// The filled cells of these roles.
    fn sample<'a>(&self, body: &'a [Row], roles: &[Role]) -> Vec<&'a Cell> {
        let columns = roles
            .iter()
            .filter_map(|role| self.position(*role))
            .map(|position| self.columns[position]);
        columns
            .flat_map(|column| body.iter().map(move |row| row.get(column)))
            .filter(|c| !c.is_blank())
            .collect()
    }

    /// Whether this row, the first under the header, gives the units of the columns. If so they
    /// apply.
    fn learn_units(&mut self, row: &Row) -> bool {
        let cell = |role| {
            self.position(role).map_or(&Cell::Empty, |position| row.get(self.columns[position]))
        };
        let has_no_figures = |cell: &Cell| {
            cell.is_blank()
                || cell.text().is_some_and(|text| !text.contains(|c| ('1'..='9').contains(&c)))
        };
        let is_units = row.cells.len() > 1
            && row.cells.iter().all(|(_, cell)| has_no_figures(cell))
            && super::codes::plan(cell(Role::Plan)).is_none();
        if is_units {
            for ((role, ..), slot) in ROLES.iter().zip(&mut self.roles) {
                if let Some((position, unit @ Unit::Plain)) = slot {
                    *unit = Unit::of(&row.get(self.columns[*position]).label(), *role);
                }
            }
            self.notes
                .push(format!("row {} is taken to give the units of the columns", row.index + 1));
        }
        is_units
    }

    /// Some headers mean what we take them for only beside others.
    fn drop_unused_roles(&mut self, body: &[Row], chosen: &Chosen) -> Result<()> {
        let is_of_lives = |cell: &&Cell| super::codes::status(cell).is_some();
        let second_life = self.has(Role::Age2) || self.has(Role::BirthDate2);
        let is_plain_status = Words::of(self.header(Role::Status)).is("status");
        if !second_life
            && is_plain_status
            && !chosen.has(Role::Status)
            && !self.sample(body, &[Role::Status]).iter().any(is_of_lives)
        {
            self.roles[Role::Status as usize] = None;
        }
        if !self.has(Role::IssueDate) || self.has(Role::Term) {
            self.roles[Role::EndDate as usize] = None;
        }
        let from_birth = |age, birth| {
            self.has(birth) && (!self.has(age) || self.sample(body, &[age]).len() < body.len())
        };
        let uses_birth =
            from_birth(Role::Age, Role::BirthDate) || from_birth(Role::Age2, Role::BirthDate2);
        let (birth, issue) =
            (self.header(Role::BirthDate).to_owned(), self.header(Role::IssueDate).to_owned());
        match (self.has(Role::IssueDate), self.options.valuation_date) {
            (false, None) if !self.has(Role::Age) => {
                return Err(Error::invalid(format!(
                    "`{birth}` gives no age without a date of issue; name that column with \
                     {}, or give {VALUATION_DATE}",
                    advice::column("issue_date", "HEADER")
                )));
            }
            (false, Some(date)) if uses_birth => self.notes.push(format!(
                "there are no dates of issue, so each policy is taken as issued its duration \
                 before {date}"
            )),
            (true, None) => self.notes.push(format!(
                "`{issue}` was not used for durations, as there is no valuation date; give one \
                 with {VALUATION_DATE}"
            )),
            (true, Some(date)) if self.has(Role::Duration) => self.notes.push(format!(
                "durations run from `{issue}` to {date} only where `{}` is blank",
                self.header(Role::Duration)
            )),
            (true, Some(date)) => {
                self.notes.push(format!("durations run from `{issue}` to {date}"));
            }
            _ => {}
        }
        if uses_birth {
            let rule = self.options.age_rule.unwrap_or_default().description();
            let hint = match self.options.age_rule {
                None => format!("; {AGE_RULE} changes that"),
                Some(_) => String::new(),
            };
            self.notes.push(format!("ages from `{birth}` are the {rule} at issue{hint}"));
        }
        if self.has(Role::Plan) && self.options.plan.is_some() && !self.is_results {
            let header = self.header(Role::Plan);
            self.notes.push(format!(
                "{PLAN} applies only where `{header}` is blank; {} ignores that column",
                advice::column("plan", "")
            ));
        }
        Ok(())
    }

    fn learn_numbers(&mut self, body: &[Row]) {
        let id = self.position(Role::Id).map(|position| self.columns[position]);
        let cells =
            body.iter().flat_map(|row| &row.cells).filter(|(column, _)| Some(*column) != id);
        let of_roles = [Role::SumAssured, Role::Age, Role::Term, Role::Duration, Role::Count];
        let is_ours = self.is_results && self.origin.separator == Some(b',');
        self.decimal = (self.options.decimal)
            .or(is_ours.then_some(Decimal::Point))
            .or_else(|| Decimal::shown_by(self.sample(body, &of_roles).into_iter()))
            .or_else(|| Decimal::shown_by(cells.map(|(_, cell)| cell)));
        let numerals = |role| {
            self.sample(body, &[role])
                .into_iter()
                .filter_map(|c| Some((c.label(), Numeral::read(c.text()?)?)))
        };
        let doubtful =
            numerals(Role::SumAssured).find(|(_, numeral)| numeral.value(self.decimal).is_none());
        if let Some((text, numeral)) = doubtful {
            let value = numeral.larger();
            self.notes.push(format!(
                "an amount such as `{text}` is read as {value}; {DECIMAL} changes that"
            ));
        }
        for (position, unit) in self.roles.into_iter().flatten() {
            let unit = match unit {
                Unit::Plain => continue,
                Unit::Months => "months",
                Unit::Thousands => "thousands",
                Unit::Millions => "millions",
            };
            self.notes.push(format!("`{}` is read as {unit}", self.headers[position]));
        }
    }

    fn learn_dates(&mut self, body: &[Row]) -> Result<()> {
        let cells =
            self.sample(body, &[Role::BirthDate, Role::BirthDate2, Role::IssueDate, Role::EndDate]);
        let is_used = self.options.valuation_date.is_some()
            || !self.has(Role::Age)
            || self.has(Role::EndDate);
        match self.dates.learn(&cells, is_used && self.origin.is_text) {
            Ok(note) => self.notes.extend(note),
            Err(error) if is_used => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }

    fn learn_sexes(&mut self, body: &[Row]) {
        let mut codes: Vec<&Cell> = Vec::new();
        for cell in self.sample(body, &[Role::Sex, Role::Sex2]) {
            if codes.len() < 16 && !codes.contains(&cell) {
                codes.push(cell);
            }
        }
        let has = |code: &str| codes.iter().any(|cell| cell.label().eq_ignore_ascii_case(code));
        self.m_is_female = has("h") && !has("f");
        self.numbers_sexes = !has("0") && (has("1") || has("2"));
        if self.m_is_female && has("m") {
            self.notes.push("the sex `H` is read as male and `M` as female".into());
        }
        if self.numbers_sexes {
            self.notes.push("the sex 1 is read as male and 2 as female".into());
        }
        self.sexes = codes.into_iter().map(|cell| (cell.clone(), self.sex(cell))).collect();
    }

    /// `male` or `female`; nothing for a code that says neither. Other text is taken for a table's
    /// name.
    pub(super) fn sex(&self, cell: &Cell) -> Option<Arc<str>> {
        if let Some((_, name)) = self.sexes.iter().find(|(code, _)| code == cell) {
            return name.clone();
        }
        let label = cell.label();
        match (Sex::named(&Words::of(&label), self.m_is_female), label.as_str(), self.numbers_sexes)
        {
            (Some(Sex::Male), ..) | (_, "1", true) => Some(Sex::Male.name().into()),
            (Some(Sex::Female), ..) | (_, "2", true) => Some(Sex::Female.name().into()),
            _ if Words::of(&label)
                .is("u|x|o|d|n|0|1|9|unknown|other|unspecified|non binary|diverse|") =>
            {
                None
            }
            _ => Some(label.into()),
        }
    }

    fn warn_of_unused(&mut self, body: &[Row]) {
        let says_something = |cell: &Cell| {
            let is_nothing =
                |text| is_missing(text) || Numeral::read(text).is_some_and(|n| n.larger() == 0.0);
            !(cell.is_blank()
                || super::codes::flag(cell) == Some(false)
                || cell.text().is_some_and(is_nothing))
        };
        for (position, header) in self.headers.iter().enumerate() {
            let is_warned_of = self
                .warnings
                .iter()
                .any(|warning| warning.contains(&format!("not from `{header}`")));
            let is_empty = body.len() < super::LOOK_AHEAD / 2
                && !body.iter().any(|row| says_something(row.get(self.columns[position])));
            if self.role(position).is_none()
                && may_affect_benefit(header)
                && !is_warned_of
                && !is_empty
            {
                self.warnings.push(format!(
                    "the column `{header}` may change what a policy is worth, but is not used"
                ));
            }
        }
    }
}

/// Gives a name to each column that has data but no header. In a text file such data to the right
/// of the header comes from a stray separator, and is a problem of its row.
fn name_columns_without_header(header: &mut Header, body: &[Row], is_text: bool) {
    let last = header.columns.last().map_or(0, |column| column.index);
    let is_filled =
        |column| 2 * body.iter().filter(|row| !row.get(column).is_blank()).count() > body.len();
    let end = header.results_from.unwrap_or(if is_text { last } else { last + 32 });
    let first = header.columns.first().map_or(0, |column| column.index);
    for (index, _) in body.iter().flat_map(|row| row.within(0..end)) {
        if let Err(position) = header.columns.binary_search_by_key(index, |column| column.index)
            && (*index > first || is_filled(*index))
        {
            let name = format!("column_{}", column_letters(*index));
            header.columns.insert(position, Column { index: *index, header: name, found: None });
        }
    }
}
