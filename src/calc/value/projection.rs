//! The projection that the `Basis` sheet asks for, made a batch of rows at a time.

use super::row::ValuedRow;
use crate::calc::input::{Assumptions, Bases, Settings, percent};
use crate::error::{Error, Result};
use crate::import::PolicyLayout;
use crate::interest::Interest;
use crate::portfolio::product::names;
use crate::portfolio::{
    PolicyValues, Projected, ProjectedValues, Projection, Shift, sensitivities,
};
use crate::quantity::Schedule;

type ReadValue = fn(&ProjectedValues) -> f64;

/// The results that a projection adds, each with its name.
const RESULTS: [(&str, ReadValue); 8] = [
    ("premium_charged", |values| values.premium),
    ("pv_premiums", |values| values.premiums),
    ("pv_claims", |values| values.claims),
    ("pv_maturities", |values| values.maturities),
    ("pv_annuities", |values| values.annuities),
    ("pv_commission", |values| values.commission),
    ("pv_expenses", |values| values.expenses),
    ("pv_net", ProjectedValues::net),
];

pub(super) fn result_names() -> [&'static str; RESULTS.len()] {
    RESULTS.map(|(name, _)| name)
}

/// What the rows so far add up to.
#[derive(Clone, Debug)]
pub(crate) struct Outlook {
    pub(crate) projected: Projected,
    /// The reserve under each shift.
    shifted: Vec<(Shift, f64)>,
    /// Name, value and meaning, for the `Basis` sheet of the output.
    pub(crate) settings: Vec<(String, String, &'static str)>,
    /// Which premiums and which interest were used.
    pub(crate) method: String,
}

impl Outlook {
    pub(crate) fn sensitivities(&self) -> Option<Schedule> {
        (!self.shifted.is_empty())
            .then(|| sensitivities(self.projected.total().reserve(), &self.shifted))
    }
}

pub(crate) struct Projector {
    projection: Projection,
    loading: f64,
    pub(crate) premium_column: Option<usize>,
    pub(crate) outlook: Outlook,
}

impl Projector {
    /// `headers` are those of the output.
    pub(crate) fn new(
        given: &Assumptions,
        settings: &Settings,
        layout: &PolicyLayout,
        headers: &[String],
    ) -> Result<Self> {
        let interest = match &given.spot_rates[..] {
            [] => settings.interest.clone(),
            rates => Interest::spot(rates.iter().copied())?,
        };
        let projection = Projection::at_interest(interest, given.period)
            .lapses(given.lapses.clone())
            .commission(given.commission.clone())
            .expenses(
                settings
                    .expenses
                    .as_ref()
                    .map(|shared| shared.expenses.clone())
                    .unwrap_or_default(),
            )
            .inflation(given.inflation);
        let premium_column =
            given.premium_column.as_ref().map(|name| layout.column_named(name)).transpose()?;
        let header = premium_column.map(|position| headers[position].as_str());
        let premiums = match (header, settings.expenses.is_some()) {
            (Some(header), _) => header,
            (None, true) => names::GROSS_PREMIUM,
            (None, false) => names::NET_PREMIUM,
        };
        let loading = if given.loading == 0.0 {
            String::new()
        } else {
            format!(" plus {}", percent(given.loading))
        };
        let interest =
            if given.spot_rates.is_empty() { "the rate of interest" } else { "the spot rates" };
        let outlook = Outlook {
            projected: projection.run(&[])?,
            shifted: given.shifts.iter().map(|shift| (*shift, 0.0)).collect(),
            settings: given.settings(header),
            method: format!(
                "Each policy is charged its {premiums}{loading}, and discounted \
                 at {interest} on Basis."
            ),
        };
        Ok(Self { projection, loading: given.loading, premium_column, outlook })
    }

    /// Gives each valued row its present values, or the reason that it has none.
    pub(super) fn project(
        &mut self,
        rows: &mut [ValuedRow],
        layout: &PolicyLayout,
        bases: &Bases,
    ) -> Result<()> {
        // For each row that has a premium: its place, its record, that premium and its table.
        let (mut places, mut records) = (Vec::new(), Vec::new());
        let (mut premiums, mut tables) = (Vec::new(), Vec::new());
        for (place, row) in rows.iter_mut().enumerate() {
            let Ok(policy) = &row.outcome else { continue };
            let premium = match self.premium_column {
                Some(column) => layout.amount(row.number, &row.cells, column),
                None => Ok((1.0 + self.loading) * PolicyValues::of(&policy.results).gross_premium),
            };
            match premium {
                Ok(premium) => {
                    places.push(place);
                    records.push(policy.record.clone());
                    premiums.push(premium);
                    tables.push(policy.table);
                }
                Err(error) => row.not_projected = Some(not_projected(&error, error.cell())),
            }
        }
        let mortalities = bases.used.iter().map(|used| used.basis.mortality().clone()).collect();
        let projection = self.projection.clone().premiums(premiums).on_tables(mortalities, tables);
        let (projected, faults) = projection.run_where_possible(&records)?;
        for (position, error) in faults {
            let row = &mut rows[places[position]];
            let cell = layout.first_cell(row.number).to_string();
            row.not_projected = Some(not_projected(&error, Some(&cell)));
        }
        for (place, values) in places.into_iter().zip(projected.policies()) {
            if let ValuedRow { outcome: Ok(policy), not_projected: None, .. } = &mut rows[place] {
                RESULTS.iter().for_each(|(name, read)| policy.results.insert(*name, read(values)));
            }
        }
        self.outlook.projected.absorb(&projected);
        for (shift, reserve) in &mut self.outlook.shifted {
            let (shifted, _) = shift.apply(projection.clone())?.run_where_possible(&records)?;
            *reserve += shifted.total().reserve();
        }
        Ok(())
    }
}

fn not_projected(cause: &Error, cell: Option<&str>) -> Error {
    let error = Error::invalid(format!("valued, but not projected: {}", cause.message()));
    match cell {
        Some(cell) => error.at_cell(cell),
        None => error,
    }
}
