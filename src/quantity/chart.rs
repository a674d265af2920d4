//! Descriptions of charts, drawn as SVG in a notebook and as native charts in a workbook.

use super::Schedule;
use crate::error::Result;

/// A chart of some columns of a [`Schedule`] against its first column.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = LifeTable::sult().lifetime(60)?;
/// let survival = Schedule::new("Survival")
///     .column("time", 0..=40)
///     .computed("p", ["time"], |[t]| life.p(t))?;
/// assert!(survival.chart().axes("years", "probability").to_svg().contains("<svg"));
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Chart {
    pub(crate) schedule: Schedule,
    pub(crate) title: String,
    pub(crate) x_title: String,
    pub(crate) y_title: String,
    pub(crate) series: Vec<Series>,
    pub(crate) log_scale: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Series {
    /// The column's place in the schedule.
    pub(crate) column: usize,
    pub(crate) mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Line,
    Points,
    Bars,
}

impl Schedule {
    /// A line chart of every other column against the first.
    pub fn chart(&self) -> Chart {
        self.chart_at((1..self.columns().len()).collect())
    }

    /// A line chart of the named columns against the first.
    ///
    /// # Errors
    ///
    /// If a name is not that of a column.
    pub fn chart_of(&self, names: &[&str]) -> Result<Chart> {
        Ok(self.chart_at(names.iter().map(|name| self.position(name)).collect::<Result<_>>()?))
    }

    fn chart_at(&self, positions: Vec<usize>) -> Chart {
        let name = |position: usize| {
            self.columns().get(position).map_or("", |column| &column.heading().name)
        };
        Chart {
            schedule: self.clone(),
            title: self.title().to_owned(),
            x_title: name(0).to_owned(),
            y_title: if let [only] = positions[..] { name(only) } else { "value" }.to_owned(),
            series: positions
                .into_iter()
                .map(|column| Series { column, mark: Mark::Line })
                .collect(),
            log_scale: false,
        }
    }
}

impl Chart {
    /// Replaces the title.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Replaces the titles of the horizontal and the vertical axis.
    pub fn axes(self, horizontal: &str, vertical: &str) -> Self {
        Self { x_title: horizontal.to_owned(), y_title: vertical.to_owned(), ..self }
    }

    /// Makes the vertical axis logarithmic.
    pub fn log_scale(self) -> Self {
        Self { log_scale: true, ..self }
    }

    /// Draws every column as bars.
    pub fn bars(mut self) -> Self {
        self.series.iter_mut().for_each(|series| series.mark = Mark::Bars);
        self
    }

    /// Draws the named column as points, adding it if it is not drawn yet.
    ///
    /// # Errors
    ///
    /// If the schedule has no such column.
    pub fn points(mut self, name: &str) -> Result<Self> {
        let column = self.schedule.position(name)?;
        self.series.retain(|series| series.column != column);
        self.series.push(Series { column, mark: Mark::Points });
        Ok(self)
    }
}
