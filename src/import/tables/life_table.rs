//! From a table as found to one that can be valued.

use super::{FoundTable, Rate, TableKind, TableOptions, Tables};
use crate::error::advice::PICK;
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use crate::survival::LifeTable;
use std::path::Path;

impl FoundTable {
    /// The table for valuation. An abridged one is expanded to single ages, as its notes say.
    ///
    /// # Errors
    ///
    /// If the table holds no rates of death or exit, has no rates by age alone, misses an age, or
    /// has a rate outside 0 to 1.
    pub fn life_table(&self) -> Result<LifeTable> {
        let name = &self.name;
        let what =
            if self.kind == TableKind::Improvement { "rates of improvement" } else { "figures" };
        ensure!(
            self.is_mortality() || self.kind == TableKind::Decrement,
            "`{name}` holds {what}, not rates of death"
        );
        let rates = self.single_ages();
        let Some(&(first, _)) = rates.first() else {
            return Err(Error::invalid(format!(
                "`{name}` has no rates by age alone, such as ultimate rates"
            )));
        };
        if let Some(pair) = rates.windows(2).find(|pair| pair[1].0 != pair[0].0 + 1) {
            return Err(Error::invalid(format!(
                "the ages of `{name}` jump from {} to {}",
                pair[0].0, pair[1].0
            )));
        }
        let ultimate = if self.kind != TableKind::Abridged && !self.survivors.is_empty() {
            LifeTable::from_survivors(first, self.survivors.clone())?
        } else {
            LifeTable::from_rates(first, rates.iter().map(|(_, rate)| *rate).collect::<Vec<_>>())?
        };
        let table = match self.select_rows() {
            Some((first, rows)) => LifeTable::select(first, rows, ultimate)?,
            None => ultimate,
        };
        Ok(table.named(name))
    }

    /// A row for each age at selection, as far as its rates run unbroken from the first year.
    pub(crate) fn select_rows(&self) -> Option<(u32, Vec<Vec<f64>>)> {
        let select =
            || self.rates.iter().filter_map(|rate| Some((rate.age?, rate.duration?, rate.value)));
        let first = select().filter(|(_, year, _)| *year == 1).map(|(age, ..)| age).min()?;
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for (age, year, value) in select().filter(|(age, ..)| (first..=first + 200).contains(age)) {
            let index = (age - first) as usize;
            rows.resize(rows.len().max(index + 1), Vec::new());
            if rows[index].len() + 1 == year as usize {
                rows[index].push(value);
            }
        }
        Some((first, rows))
    }
}

impl Tables {
    /// The built-in table of this name, if there is one: `gerber`, `sult` or `sssm`.
    pub fn built_in(name: &str) -> Option<Self> {
        let table = LifeTable::built_in(name).ok()?;
        let published = table.published();
        let rate = |age, duration, q: &Quantity| Rate {
            age: Some(age),
            duration,
            year: None,
            value: q.value(),
        };
        let mut rates = Vec::new();
        for (age, row) in (published.first_select_age..).zip(&published.select) {
            rates.extend((1..).zip(row).map(|(year, q)| rate(age, Some(year), q)));
        }
        rates.extend(
            (published.first_age..).zip(&published.ultimate).map(|(age, q)| rate(age, None, q)),
        );
        let kind = if table.is_select() { TableKind::Select } else { TableKind::Life };
        let tables =
            vec![FoundTable { name: table.name().to_owned(), ..FoundTable::new(kind, rates) }];
        Some(Self {
            file: name.to_owned(),
            tables,
            refused: Vec::new(),
            skipped: Vec::new(),
            notes: Vec::new(),
        })
    }
}

impl LifeTable {
    /// Reads the one life table of a workbook, a text file or an XTbML file. Whatever had to be
    /// guessed is printed to standard error; [`Tables`] gives the same as data.
    ///
    /// # Errors
    ///
    /// As [`Tables::open`], [`Tables::only`] and [`FoundTable::life_table`], and if the table holds
    /// rates of exit and not of death.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &TableOptions::default())
    }

    /// Reads a table with options, such as which of several it is.
    ///
    /// ```no_run
    /// use lifesheet::{import::TableOptions, survival::LifeTable};
    ///
    /// let table = LifeTable::open_with("92series.xls", &TableOptions::default().pick("AM92"))?;
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), and if the `pick` matches no table or several. A table of exits is
    /// accepted if it is picked.
    pub fn open_with(path: impl AsRef<Path>, options: &TableOptions) -> Result<Self> {
        let (table, notes) = Self::open_with_notes(path.as_ref(), options)?;
        for note in notes {
            eprintln!("note: {note}");
        }
        Ok(table)
    }

    /// The same, with the notes on how it was read.
    pub(crate) fn open_with_notes(
        path: &Path,
        options: &TableOptions,
    ) -> Result<(Self, Vec<String>)> {
        let file = Tables::open_with(path, options)?;
        let table = file.only()?;
        if table.kind == TableKind::Decrement && options.pick.is_none() {
            let message = format!(
                "`{}` looks like rates of exit, not of death; to use it anyway, name it with \
                 {PICK}",
                table.name
            );
            return Err(Error::ambiguous(message).in_file(&file.file));
        }
        let notes = file.notes.iter().chain(&table.notes);
        let notes = notes.map(|note| format!("{}: {note}", table.name)).collect();
        Ok((table.life_table().map_err(|error| error.in_file(&file.file))?, notes))
    }
}
