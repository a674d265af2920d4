//! Deaths and exposure by age, and the crude rates that they give.

use super::origin::Origin;
use super::{Estimate, poisson_limits};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Format, Label, Quantity, Schedule};
use crate::survival::{Adjustment, LifeTable};

pub(super) const EXPOSURE: usize = 1;
pub(super) const DEATHS: usize = 2;
const UNEXPIRED: usize = 3;
/// As for a life table. It bounds the work of a graduation too.
const OLDEST_AGE: u64 = 500;

/// The exposure and the deaths at consecutive ages. In a workbook they are inputs, and the
/// estimates formulas.
#[derive(Clone)]
pub struct ExperienceTable(pub(super) Schedule, pub(super) Origin);

/// An experience as a multiple of a standard table's force.
#[derive(Clone)]
#[non_exhaustive]
pub struct MortalityRatio {
    /// The deaths observed.
    pub deaths: Quantity,
    /// Those that the standard table expects of the exposure.
    pub expected: Quantity,
    /// The one over the other.
    pub ratio: Quantity,
    standard: LifeTable,
    warnings: Vec<String>,
}

impl ExperienceTable {
    /// From the years lived and the deaths at each age.
    ///
    /// # Errors
    ///
    /// If the lists are empty, differ in length or run past age 500, or an entry is negative or not
    /// finite.
    pub fn new(
        first_age: u32,
        exposure: impl IntoIterator<Item = impl Into<Quantity>>,
        deaths: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        Self::of(Origin::default(), first_age, exposure, deaths)
    }

    pub(super) fn of(
        origin: Origin,
        first_age: u32,
        exposure: impl IntoIterator<Item = impl Into<Quantity>>,
        deaths: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        let exposure: Vec<Quantity> = exposure.into_iter().map(Into::into).collect();
        let deaths: Vec<Quantity> = deaths.into_iter().map(Into::into).collect();
        ensure!(
            exposure.len() == deaths.len() && !deaths.is_empty(),
            "there are {} exposures and {} counts of deaths; each age needs both",
            exposure.len(),
            deaths.len()
        );
        let last_age = u64::from(first_age) + deaths.len() as u64 - 1;
        ensure!(
            last_age <= OLDEST_AGE,
            "the experience runs to age {last_age}; the limit is {OLDEST_AGE}"
        );
        let ages = || (first_age as usize..).take(deaths.len());
        for (age, figures) in
            ages().zip(exposure.iter().zip(&deaths).map(|(e, d)| [e.value(), d.value()]))
        {
            let [e, d] = figures;
            ensure!(
                figures.iter().all(|x| *x >= 0.0 && x.is_finite()),
                "at age {age} the exposure is {e} and the deaths {d}; both must be 0 or more"
            );
        }
        // An age without exposure has no row of estimates, so its 0 is no input.
        let exposure = exposure
            .into_iter()
            .map(|e| if e.value() == 0.0 { Quantity::literal(0.0).shaped_by(&e) } else { e });
        let by_age = Schedule::new(&origin.title("Experience by age")).column("age", ages());
        let years = origin.input("exposure").meaning("years lived").format(Format::Decimals(2));
        let exits = origin.input("deaths").meaning("exits counted");
        Ok(Self(by_age.with(years, exposure.collect()).with(exits, deaths), origin))
    }

    pub(super) fn with_records(
        self,
        unexpired: impl Iterator<Item = f64>,
        notes: Vec<String>,
    ) -> Self {
        let Self(by_age, origin) = self;
        let heading = origin.input("unexpired").meaning("years from death to birthday");
        let by_age =
            by_age.with(heading.format(Format::Decimals(2)), unexpired.map(Into::into).collect());
        let notes = notes.iter().chain(&origin.warnings);
        Self(notes.fold(by_age, |schedule, note| schedule.note(note)), origin)
    }

    pub(super) fn values(&self, column: usize) -> &[f64] {
        self.0.columns()[column].values()
    }

    /// The estimates at an age.
    ///
    /// # Errors
    ///
    /// If there is no exposure at that age.
    pub fn at(&self, age: u32) -> Result<Estimate> {
        let row = self.values(0).iter().position(|known| *known == f64::from(age));
        row.and_then(|row| self.in_row(row)).ok_or_else(|| {
            Error::invalid(format!("there is no exposure at age {age}, and so no estimate"))
        })
    }

    fn in_row(&self, row: usize) -> Option<Estimate> {
        let cell = |column: usize| self.0.columns().get(column).map(|column| column.cell(row));
        Some(Estimate::new(cell(DEATHS)?, cell(EXPOSURE)?).ok()?.with_unexpired(cell(UNEXPIRED)))
    }

    /// By `age`: the `exposure` and `deaths`, the `classical` and the maximum likelihood rate `q`,
    /// and its exact `lower` and `upper` confidence limits. An age with no exposure has none of
    /// those.
    ///
    /// # Errors
    ///
    /// If the confidence is not strictly between 0 and 1, or an age has 10⁹ deaths or more.
    pub fn crude_rates(&self, confidence: impl Into<Quantity>) -> Result<Schedule> {
        let (confidence, mut columns) = (confidence.into(), [const { Vec::new() }; 4]);
        for row in 0..self.0.rows() {
            let rates = match self.in_row(row) {
                Some(estimate) => {
                    let [lower, upper] = estimate.q_limits(&confidence)?;
                    [estimate.classical_q(), estimate.q(), lower, upper]
                }
                None => [Column::BLANK; 4],
            };
            columns.iter_mut().zip(rates).for_each(|(column, rate)| column.push(rate));
        }
        let named = ["classical", "q", "lower", "upper"].into_iter().zip(columns);
        Ok(named.fold(self.0.clone(), |schedule, (name, rates)| {
            schedule.column_as(name, Format::Decimals(6), rates)
        }))
    }

    /// The one factor on the standard table's force that fits the deaths best.
    ///
    /// # Errors
    ///
    /// If an age with exposure is outside the standard table or has a death rate of 1 there, or no
    /// death is expected.
    pub fn mortality_ratio(&self, standard: &LifeTable) -> Result<MortalityRatio> {
        let standard = standard.ultimate();
        let expected =
            self.0.clone().computed("expected", ["age", "exposure"], |[x, exposure]| {
                if exposure.value() == 0.0 {
                    return Ok(0.into());
                }
                let p = standard.lifetime(&x)?.p(1)?;
                ensure!(
                    p.value() > 0.0,
                    "the standard table has no finite force at age {}, where its death rate is 1",
                    x.value()
                );
                Ok(-p.ln() * exposure)
            })?;
        let deaths = expected.total("deaths")?.labelled(Label::new("D", "deaths observed"));
        let expected = expected
            .total("expected")?
            .labelled(Label::new("lambda", "deaths expected on the standard table"));
        let ratio = (&deaths / &expected).labelled(Label::new("f", "mortality ratio")).finite()?;
        Ok(MortalityRatio { deaths, expected, ratio, standard, warnings: self.1.warnings.clone() })
    }
}

impl MortalityRatio {
    /// Exact confidence limits for the ratio.
    ///
    /// # Errors
    ///
    /// If the confidence is not strictly between 0 and 1, or there are 10⁹ deaths or more.
    pub fn limits(&self, confidence: impl Into<Quantity>) -> Result<[Quantity; 2]> {
        Ok(poisson_limits(&self.deaths, confidence)?.map(|deaths| deaths / &self.expected))
    }

    /// The standard table with its force multiplied by the ratio.
    ///
    /// # Errors
    ///
    /// If the ratio is 0, as it is when nobody died.
    pub fn table(&self) -> Result<LifeTable> {
        Ok(self.standard.adjusted(Adjustment::scale_force(&self.ratio))?.noting(&self.warnings))
    }
}
