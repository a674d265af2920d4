//! A sheet of settings: names, each with its value to the right.

use super::cell::{Address, Cell};
use super::parse::{DateOrder, DateStyle, Decimal, Numeral, Words, date_in, number_in, rate_in};
use super::{Source, commonest};
use crate::error::{Error, Result};
use jiff::civil::Date;

/// One name and its value.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    /// In lower case with underscores, however it was typed: `Valuation date:` is `valuation_date`.
    pub name: String,
    pub value: Cell,
    /// The cells that follow the value without a gap.
    further: Vec<Cell>,
    /// Of the value.
    pub address: Address,
    place: (std::path::PathBuf, String),
    decimal: Option<Decimal>,
    from_1904: bool,
}

impl Setting {
    pub(crate) const SHEET: &str = "Basis";
    /// We end the comment on a rate with this where its bare number would be refused as ambiguous.
    pub(crate) const LARGE_RATE: &str = "; 100% or more";

    /// What was chosen elsewhere, or else the setting's word.
    pub(crate) fn unless_chosen<T: std::str::FromStr<Err = Error>>(
        setting: Option<&Self>,
        chosen: Option<T>,
    ) -> Result<Option<T>> {
        match (chosen, setting) {
            (None, Some(setting)) => {
                setting.text()?.parse().map(Some).map_err(|error| setting.locate(error))
            }
            (chosen, _) => Ok(chosen),
        }
    }

    /// Any text as it stands in the name of a setting.
    pub(crate) fn name_for(text: &str) -> String {
        Words::of(text).as_str().replace(' ', "_")
    }

    /// Names the value's file, sheet and cell in an error.
    pub(crate) fn locate(&self, error: Error) -> Error {
        super::file::locate(&self.place.0, &self.place.1, error.at_cell(self.address))
    }

    pub(crate) fn rate(&self) -> Result<f64> {
        let comment = self.further.first().and_then(Cell::text).unwrap_or_default();
        match self.value {
            Cell::Number(rate) if comment.ends_with(Self::LARGE_RATE) => Ok(rate),
            _ => rate_in(&self.value).map_err(|error| self.locate(error)),
        }
    }

    /// The figures along the row after the value, up to any comment.
    pub(crate) fn further_figures(&self) -> &[Cell] {
        let is_item = |cell: &&Cell| cell.text().is_none_or(|text| Numeral::read(text).is_some());
        &self.further[..self.further.iter().take_while(is_item).count()]
    }

    /// Takes this decimal mark, unless the sheet shows its own.
    pub(crate) fn or_decimal(self, decimal: Option<Decimal>) -> Self {
        Self { decimal: self.decimal.or(decimal), ..self }
    }

    /// The error for a second setting that contradicts this one.
    pub(crate) fn contradicted_by(&self, second: &Self) -> Error {
        let message =
            format!("`{}` is set here and, differently, in {}", second.name, self.address);
        second.locate(Error::ambiguous(message))
    }

    /// A list of numbers, each as a setting of its own. They stand in one cell, separated by `;` or
    /// `, `, or each in a cell along the row, up to any comment.
    pub(crate) fn list(&self) -> Vec<Setting> {
        let cells = [&self.value].into_iter().chain(self.further_figures());
        let items = (self.address.column..).zip(cells).flat_map(|(column, cell)| {
            let parts: Vec<Cell> =
                match cell.text().map(|text| text.replace("%,", "%;").replace(", ", ";")) {
                    Some(text) => text.trim_end_matches(';').split(';').map(Cell::from).collect(),
                    None => vec![cell.clone()],
                };
            parts.into_iter().map(move |value| (Address { column, ..self.address }, value))
        });
        items.map(|(address, value)| Setting { value, address, ..self.clone() }).collect()
    }

    pub(crate) fn number(&self) -> Result<f64> {
        number_in(&self.value, self.decimal).map_err(|error| self.locate(error))
    }

    pub(crate) fn date(&self, order: Option<DateOrder>) -> Result<Date> {
        date_in(&self.value, DateStyle { order, from_1904: self.from_1904 })
            .map_err(|error| self.locate(error))
    }

    pub(crate) fn text(&self) -> Result<String> {
        if self.value.is_broken() {
            return Err(self.locate(Error::invalid(self.value.unexpected("text"))));
        }
        Ok(self.value.label())
    }
}

impl Source {
    /// The settings on the `Basis` sheet, if there is one and we can read its version.
    pub(crate) fn basis(&mut self) -> Result<Vec<Setting>> {
        let settings = self
            .sheet_named(Setting::SHEET)
            .map_or(Ok(Vec::new()), |sheet| self.settings(&sheet))?;
        if let Some(version) = settings.iter().find(|setting| setting.name == "format_version") {
            super::version::check_version(version.number()?)
                .map_err(|error| version.locate(error))?;
        }
        Ok(settings)
    }

    /// The settings of a sheet that have a value, from the top. Titles, a header row and comments
    /// to the right of the values are skipped.
    pub(crate) fn settings(&mut self, sheet: &str) -> Result<Vec<Setting>> {
        let grid = self.grid(sheet)?;
        let pairs = || {
            grid.rows.iter().filter_map(|row| match &row.cells[..] {
                [(left, name @ Cell::Text(_)), (right, value), ..] => {
                    Some((row, *left, name, *right, value))
                }
                _ => None,
            })
        };
        // A row whose value is blank must not offer its comment instead.
        let names = commonest(pairs().map(|(_, left, ..)| left)).map_or(0, |(column, _)| column);
        let values = pairs().filter(|pair| pair.1 == names).map(|(.., right, _)| right).min();
        let decimal = Decimal::shown_by(pairs().map(|(.., value)| value));
        let mut settings: Vec<Setting> = Vec::new();
        for (row, left, name, right, value) in pairs() {
            let is_header = Words::of(&value.label()).is("value|values");
            if is_header || (Some(right) != values && right != left + 1) {
                continue;
            }
            let setting = Setting {
                name: Setting::name_for(&name.label()),
                value: value.clone(),
                further: (right + 1..)
                    .map(|at| row.get(at).clone())
                    .take_while(|cell| !cell.is_blank())
                    .collect(),
                address: row.address(right),
                place: (self.path().to_owned(), sheet.to_owned()),
                decimal,
                from_1904: self.counts_from_1904(),
            };
            let is_same = |first: &Setting| {
                first.value == setting.value && first.further_figures() == setting.further_figures()
            };
            let namesake = settings.iter().find(|first| first.name == setting.name);
            if let Some(first) = namesake.filter(|first| !is_same(first)) {
                return Err(first.contradicted_by(&setting));
            }
            settings.push(setting);
        }
        Ok(settings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<Setting>> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        Source::open(&file)?.settings("")
    }

    #[test]
    fn titles_headers_and_comments_are_skipped() {
        let text = ";Basis\n\n;Name;Value;Comment\n;Interest:;4,5 %;a year\n;table;;none yet\n;Valuation date;31.12.2024";
        let [interest, date] = &read(text).unwrap()[..] else { panic!("expected two settings") };
        assert_eq!((&*interest.name, interest.rate().unwrap()), ("interest", 0.045));
        assert_eq!(
            (&*date.name, date.date(None).unwrap()),
            ("valuation_date", jiff::civil::date(2024, 12, 31))
        );
        assert_eq!(date.number().unwrap_err().cell(), Some("C6"));
    }

    #[test]
    fn a_list_stands_in_one_cell_or_along_the_row() {
        for text in [
            "10%; 5,5%; 2%",
            "10%,5.5%,2%",
            "0.1, 0.055, 0.02\tby year",
            "10%\t0.055\t2%\tfrom year 3",
        ] {
            let found =
                read(&format!("name\tvalue\ninterest\t4%\ntable\tsult\nlapses\t{text}\n")).unwrap();
            let rates: Vec<f64> = found[2].list().iter().map(|item| item.rate().unwrap()).collect();
            assert_eq!(rates, [0.1, 0.055, 0.02], "{text}");
        }
    }

    #[test]
    fn a_name_set_twice_is_refused() {
        assert_eq!(read("interest,4%\ninterest,5%").unwrap_err().cell(), Some("B2"));
    }
}
