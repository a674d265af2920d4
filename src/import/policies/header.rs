//! Finding the header of a policy sheet, and giving each column its role.

use super::roles::{Match, ROLES, Role, Unit};
use crate::error::{Error, Result, advice};
use crate::import::cell::{Cell, Row, column_letters};
use crate::import::parse::{Words, choice};

/// The header is looked for in this many filled rows.
pub(crate) const DEPTH: usize = 100;

/// The user's choice of a header for each role; an empty header leaves the role without a column.
pub(crate) struct Chosen(Vec<(Role, String)>);

impl Chosen {
    pub(crate) fn new(columns: &[(String, String)]) -> Result<Self> {
        let names = ROLES.map(|(role, name, _)| (name, role));
        let pairs = columns
            .iter()
            .map(|(ours, theirs)| Ok((choice("policy column", ours, &names)?, theirs.clone())));
        pairs.collect::<Result<_>>().map(Self)
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.0.iter().any(|(chosen, _)| *chosen == role)
    }

    fn role_of(&self, header: &str) -> Option<Match> {
        let same = |theirs: &str| {
            theirs.trim() == header
                || (!theirs.is_empty() && Words::of(theirs).joined() == Words::of(header).joined())
        };
        match self.0.iter().rev().find(|(_, theirs)| same(theirs)) {
            Some((role, theirs)) => Some(Match {
                role: *role,
                rank: usize::from(theirs.trim() != header),
                unit: Unit::of(header, *role),
            }),
            None => Role::of(header).filter(|found| !self.has(found.role)),
        }
    }
}

pub(crate) struct Column {
    /// On the sheet.
    pub index: u32,
    pub header: String,
    pub found: Option<Match>,
}

pub(crate) struct Header {
    /// Among the rows given.
    pub position: usize,
    pub columns: Vec<Column>,
    /// Where the result columns start, if this is our own output.
    pub results_from: Option<u32>,
}

impl Header {
    /// The row that names the most roles, the first of equals.
    pub(crate) fn find(rows: &[Row], chosen: &Chosen, is_results_sheet: bool) -> Option<Self> {
        let candidates = (0..rows.len().min(DEPTH))
            .rev()
            .map(|position| Self::at(rows, position, chosen, is_results_sheet));
        candidates.max_by_key(Self::roles).filter(|header| header.roles() > 0)
    }

    fn at(rows: &[Row], position: usize, chosen: &Chosen, is_results_sheet: bool) -> Self {
        let row = &rows[position];
        let named = |name| {
            row.cells.iter().rev().find(|(_, cell)| cell.text() == Some(name)).map(|(at, _)| *at)
        };
        let is_ours = is_results_sheet || named("problem") == row.cells.last().map(|(at, _)| *at);
        let results_from = named("single_premium").filter(|_| is_ours);
        let cells = row.within(0..results_from.unwrap_or(u32::MAX));
        let is_text = |cells: &[(u32, Cell)]| {
            2 * cells.iter().filter(|(_, c)| c.text().is_some()).count() > cells.len()
        };
        let column =
            |index, header: String| Column { index, found: chosen.role_of(&header), header };
        let mut columns: Vec<Column> = Vec::new();
        if is_text(cells) {
            columns.extend(cells.iter().map(|(index, cell)| column(*index, cell.label())));
        }
        // A header may be wrapped over two rows, or merged down them.
        let above = rows[..position]
            .last()
            .filter(|above| above.index + 1 == row.index && above.cells.len() > 1);
        let is_header = !columns.is_empty()
            && cells.iter().all(|(_, cell)| {
                cell.text().is_some_and(|text| !text.starts_with(|c: char| c.is_ascii_digit()))
            });
        let upper_cells = match above {
            Some(above) if is_header && results_from.is_none() => &above.cells[..],
            _ => &[],
        };
        for (index, upper) in upper_cells {
            match columns.binary_search_by_key(index, |column| column.index) {
                Ok(i) => {
                    let both = column(*index, format!("{} {}", upper.label(), columns[i].header));
                    if both.found.is_some() {
                        columns[i] = both;
                    }
                }
                Err(i) => columns.insert(i, column(*index, upper.label())),
            }
        }
        Self { position, columns, results_from }
    }

    fn names(&self, role: Role) -> bool {
        self.columns.iter().any(|column| column.found.is_some_and(|found| found.role == role))
    }

    fn roles(&self) -> usize {
        ROLES.iter().filter(|(role, ..)| self.names(*role)).count()
    }

    /// The first column that every policy needs and this header lacks.
    pub(crate) fn lacks(&self) -> Option<Role> {
        let has_age = self.names(Role::Age) || self.names(Role::BirthDate);
        if !has_age {
            Some(Role::Age)
        } else if !self.names(Role::SumAssured) {
            Some(Role::SumAssured)
        } else {
            None
        }
    }

    /// Whether this heads policies, even if a column has yet to be mapped.
    pub(crate) fn is_of_policies(&self) -> bool {
        let says = |list| self.columns.iter().any(|column| Words::of(&column.header).has(list));
        let is_named = |role: &&Role| {
            self.columns.iter().any(|column| {
                column.header.len() > 1 && column.found.is_some_and(|found| found.role == **role)
            })
        };
        let telling = [
            Role::Id,
            Role::Plan,
            Role::SumAssured,
            Role::Term,
            Role::PremiumTerm,
            Role::IssueDate,
        ];
        let count = telling.iter().filter(is_named).count();
        // A calculation may have a `term`, a `product` and a `sum` too, but it names each column
        // many times.
        let repeats =
            self.columns.iter().filter(|column| column.found.is_some()).count() - self.roles();
        let is_likely = count >= 3 || (count == 2 && self.lacks().is_none());
        self.results_from.is_some()
            || (self.lacks().is_none() && says("*assured|*insured|face*|policy*"))
            || (is_likely && repeats < self.roles() && !says("qx|lx"))
    }

    /// Leaves each role with its best column, and says which others were skipped.
    pub(crate) fn choose_columns(
        &mut self,
        chosen: &Chosen,
        row: &Row,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let headers = || self.columns.iter().map(|column| &column.header);
        if let Some((_, theirs)) =
            chosen.0.iter().find(|(role, theirs)| !theirs.is_empty() && !self.names(*role))
        {
            return Err(Error::unknown("column", theirs, headers()));
        }
        if let Some(role) = self.lacks() {
            let name = role.name();
            let found: Vec<String> = headers().take(30).map(|h| format!("`{h}`")).collect();
            return Err(Error::invalid(format!(
                "no column gives `{name}`; row {} has {}. Name the column with {}",
                row.index + 1,
                found.join(", "),
                advice::column(name, "HEADER")
            )));
        }
        for (role, name, _) in ROLES {
            let mut rivals: Vec<&mut Column> = self
                .columns
                .iter_mut()
                .filter(|column| column.found.is_some_and(|f| f.role == role))
                .collect();
            rivals.sort_by_key(|column| column.found.map(|found| found.rank));
            let Some((best, others)) = rivals.split_first_mut() else { continue };
            for other in others {
                let is_tie =
                    other.found.map(|found| found.rank) == best.found.map(|found| found.rank);
                if is_tie && role != Role::Id {
                    let (first, second) = (column_letters(best.index), column_letters(other.index));
                    let message = format!(
                        "columns {first} (`{}`) and {second} (`{}`) both give `{name}`; rename one \
                         of them",
                        best.header, other.header
                    );
                    return Err(Error::ambiguous(message).at_cell(row.address(other.index)));
                }
                if role != Role::Id {
                    warnings.push(format!(
                        "`{name}` is read from `{}`, not from `{}`; {} changes that",
                        best.header,
                        other.header,
                        advice::column(name, &other.header)
                    ));
                }
                other.found = None;
            }
        }
        Ok(())
    }
}
