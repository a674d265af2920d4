//! Smoothing crude rates, and testing the result against the deaths.

use super::ExperienceTable;
use super::estimate::GAMMA_CDF;
use super::experience::{DEATHS, EXPOSURE};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Format, Label, Quantity, Schedule, Symbol, minimise};
use crate::survival::{Law, LifeTable};
use nalgebra::{DMatrix, DVector};

/// The chi-square test joins neighbouring ages until they expect this many deaths.
const LEAST_EXPECTED: f64 = 5.0;
/// A fitted law is tabulated this far, so that its table serves for whole life.
const LAST_AGE: u32 = 130;

/// Graduated death rates, with the test of their fit.
#[derive(Clone)]
#[non_exhaustive]
pub struct Graduation {
    /// The graduated rates. A law's run on to age 130; smoothed ones stop at the last age observed.
    pub table: LifeTable,
    /// The fitted law's parameters, in the order given; none for smoothing.
    pub parameters: Vec<Quantity>,
    /// By `age`: the `crude` and `graduated` rates, the `expected` deaths, and the standardised
    /// `residual`.
    pub residuals: Schedule,
    /// Pearson's statistic, over runs of ages that each expect at least five deaths.
    pub chi_square: Quantity,
    /// The number of those runs, less the parameters fitted; for smoothing, their effective number.
    pub degrees_of_freedom: Quantity,
}

impl Graduation {
    /// The probability of so large a statistic if the graduated rates are the true ones.
    ///
    /// # Errors
    ///
    /// If the test has no degrees of freedom: there are too few deaths for the parameters.
    pub fn p_value(&self) -> Result<Quantity> {
        let freedom = self.degrees_of_freedom.value();
        ensure!(
            freedom > 0.0,
            "the test has {freedom} degrees of freedom: there are too few deaths for so many \
             parameters"
        );
        let below =
            Quantity::call(&GAMMA_CDF, [&self.chi_square / 2, &self.degrees_of_freedom / 2]);
        (1.0 - below).labelled(Label::new("p", "p-value of the chi-square test")).finite()
    }
}

impl ExperienceTable {
    /// Fits a family of laws by maximum likelihood, taking each age's deaths as Poisson with the
    /// law's mean force over that year. Each parameter comes with its name and a first guess.
    ///
    /// # Errors
    ///
    /// If there are fewer ages with exposure than parameters, `family` refuses the first guesses,
    /// no best fit is found, or the fitted law ends within the ages observed.
    pub fn fit_law<const N: usize>(
        &self,
        guesses: [(&str, f64); N],
        family: impl Fn(&[Quantity; N]) -> Result<Law>,
    ) -> Result<Graduation> {
        let (columns, first_age) = (self.0.columns(), self.values(0)[0] as u32);
        let rows: Vec<usize> =
            (0..self.0.rows()).filter(|row| self.values(EXPOSURE)[*row] > 0.0).collect();
        ensure!(
            rows.len() >= N,
            "{} ages with exposure cannot determine {N} parameters",
            rows.len()
        );
        // The deviance is the log-likelihood less its highest possible value, which keeps more
        // digits. The search judges its steps against the total, so a constant keeps that from
        // vanishing when the fit is perfect.
        let half_deviance = |parameters: &[Quantity; N]| {
            let law = family(parameters)?;
            let term = |row: &usize| {
                let (age, deaths) =
                    (Quantity::from(self.values(0)[*row]), columns[DEATHS].cell(*row));
                let expected = -law.survival(&age, &1.into()).ln() * columns[EXPOSURE].cell(*row);
                &expected - &deaths + &deaths * (deaths.max(1e-300) / &expected).ln()
            };
            Ok(rows.iter().map(term).sum::<Quantity>() + rows.len())
        };
        let parameters = minimise(guesses, half_deviance)?;
        let table = family(&parameters)?
            .table(first_age..=LAST_AGE.max(first_age + self.0.rows() as u32))?;
        self.tested(table, parameters.into(), N.into())
    }

    /// Whittaker and Henderson's graduation: the rates that minimise Σ w (q − crude)² + `smoothing`
    /// Σ (Δq)², where Δ is the difference of this `order`, and the weights are the exposures over
    /// their mean.
    ///
    /// # Errors
    ///
    /// If the order is not from 1 to 6 and below the number of ages with exposure, the smoothing is
    /// not above 0 and at most 10⁹, or a graduated rate is not strictly between 0 and 1.
    pub fn whittaker_henderson(&self, order: usize, smoothing: f64) -> Result<Graduation> {
        let (exposure, penalty) =
            (DVector::from_column_slice(self.values(EXPOSURE)), self.penalty(order, smoothing)?);
        let crude = exposure.zip_map(&DVector::from_column_slice(self.values(DEATHS)), |e, d| {
            if e > 0.0 { -(-d / e).exp_m1() } else { 0.0 }
        });
        let weights = &exposure / exposure.mean();
        let (rates, parameters) = smooth(&weights, &weights.component_mul(&crude), &penalty)?;
        if let Some((age, q)) =
            self.values(0).iter().zip(&rates).find(|(_, q)| !(**q > 0.0 && **q < 1.0))
        {
            return Err(Error::unsolved(format!(
                "the graduated rate at age {age} is {q}; smooth less, or use \
                 `whittaker_henderson_log`"
            )));
        }
        self.smoothed(rates.as_slice(), parameters)
    }

    /// The same idea on the logarithm of the force, with the Poisson deviance in place of the
    /// squares. Rates stay positive, and with order 2 heavy smoothing tends to Gompertz's law.
    ///
    /// # Errors
    ///
    /// If the order or the smoothing is out of range, as for
    /// [`whittaker_henderson`](Self::whittaker_henderson); if fewer than `order` ages have deaths;
    /// or if the iteration does not converge.
    pub fn whittaker_henderson_log(&self, order: usize, smoothing: f64) -> Result<Graduation> {
        let [exposure, deaths] =
            [EXPOSURE, DEATHS].map(|column| DVector::from_column_slice(self.values(column)));
        let penalty = self.penalty(order, smoothing)?;
        ensure!(
            deaths.iter().filter(|deaths| **deaths > 0.0).count() >= order,
            "deaths at fewer than {order} ages cannot be smoothed"
        );
        let mut logs = DVector::from_element(deaths.len(), (deaths.sum() / exposure.sum()).ln());
        for _ in 0..200 {
            let expected = exposure.component_mul(&logs.map(f64::exp));
            let (next, parameters) = smooth(
                &expected,
                &(expected.component_mul(&logs) + &deaths - &expected),
                &penalty,
            )?;
            let step = next - &logs;
            logs += &step / step.amax().max(1.0);
            if step.amax() < 1e-8 {
                return self
                    .smoothed(logs.map(|log| -(-log.exp()).exp_m1()).as_slice(), parameters);
            }
        }
        Err(Error::unsolved(
            "the smoothing did not converge; try another weight, or leave out ages with few deaths",
        ))
    }

    /// The matrix of the sum of squared differences, times its weight.
    fn penalty(&self, order: usize, smoothing: f64) -> Result<DMatrix<f64>> {
        let (ages, observed) = (
            self.0.rows(),
            self.values(EXPOSURE).iter().filter(|exposure| **exposure > 0.0).count(),
        );
        ensure!(
            (1..=6).contains(&order) && order < observed,
            "the order is {order}; it must be from 1 to 6, and below the {observed} ages observed"
        );
        ensure!(
            smoothing > 0.0 && smoothing <= 1e9,
            "the smoothing is {smoothing}; it must be above 0 and at most 1e9"
        );
        let differences =
            (0..order).fold(DMatrix::identity(ages, ages), |matrix: DMatrix<f64>, _| {
                matrix.rows(1, matrix.nrows() - 1) - matrix.rows(0, matrix.nrows() - 1)
            });
        Ok(differences.tr_mul(&differences) * smoothing)
    }

    fn smoothed(&self, rates: &[f64], parameters: f64) -> Result<Graduation> {
        let data = Quantity::figure(
            0.0,
            "smoothing",
            vec![self.0.total_of(EXPOSURE), self.0.total_of(DEATHS)],
        );
        let figure = |value: &f64| {
            Quantity::figure(*value, "Whittaker-Henderson smoothing", vec![data.clone()])
        };
        let table = LifeTable::from_rates(self.values(0)[0] as u32, rates.iter().map(figure))?
            .named("Graduated");
        self.tested(table, Vec::new(), figure(&parameters))
    }

    fn tested(
        &self,
        table: LifeTable,
        parameters: Vec<Quantity>,
        fitted: Quantity,
    ) -> Result<Graduation> {
        let name = self.1.title(table.name());
        let table = table.named(&name).noting(&self.1.warnings);
        let where_observed = |exposure: &Quantity, value: Quantity| {
            if exposure.value() > 0.0 { value } else { Column::BLANK }
        };
        let [ages, exposure, deaths] =
            ["age", "exposure", "deaths"].map(|name| self.0.cells(name).unwrap_or_default());
        let graduated =
            ages.iter().map(|age| table.lifetime(age)?.q(1)).collect::<Result<Vec<_>>>()?;
        let expected = graduated
            .iter()
            .zip(&exposure)
            .map(|(q, exposure)| (-(1.0 - q).ln() * exposure).finite());
        let expected = expected.collect::<Result<Vec<_>>>()?;
        let rows = || (0..ages.len()).map(|row| (&exposure[row], &deaths[row], &expected[row]));
        let residuals = self
            .0
            .clone()
            .column_as(
                "crude",
                Format::Decimals(6),
                rows().map(|(e, d, _)| where_observed(e, 1.0 - (-(d / e)).exp())),
            )
            .column_as("graduated", Format::Decimals(6), graduated)
            .column_as("expected", Format::Decimals(2), &expected)
            .column_as(
                "residual",
                Format::Decimals(2),
                rows().map(|(e, d, mean)| where_observed(e, (d - mean) / mean.sqrt())),
            );

        let mut runs: Vec<[Quantity; 2]> = Vec::new();
        for (row, (_, deaths, expected)) in rows().enumerate() {
            let to_come: f64 = rows().skip(row).map(|(.., expected)| expected.value()).sum();
            match runs
                .last_mut()
                .filter(|[_, so_far]| so_far.value() < LEAST_EXPECTED || to_come < LEAST_EXPECTED)
            {
                Some(run) => *run = [&run[0] + deaths, &run[1] + expected],
                None => runs.push([deaths.clone(), expected.clone()]),
            }
        }
        let chi_square: Quantity =
            runs.iter().map(|[deaths, expected]| (deaths - expected).pow(2) / expected).sum();
        let chi_square = chi_square
            .labelled(Label::new(Symbol::spelled("χ²", r"\chi^2"), "chi-square statistic"))
            .finite()?;
        let degrees_of_freedom =
            (Quantity::from(runs.len()) - fitted).labelled(Label::new("nu", "degrees of freedom"));
        Ok(Graduation { table, parameters, residuals, chi_square, degrees_of_freedom })
    }
}

/// Solves (W + P) x = b, and gives the effective number of parameters: the trace of (W + P)⁻¹ W.
fn smooth(
    weights: &DVector<f64>,
    right: &DVector<f64>,
    penalty: &DMatrix<f64>,
) -> Result<(DVector<f64>, f64)> {
    let factor = (DMatrix::from_diagonal(weights) + penalty).cholesky();
    let factor = factor.ok_or_else(|| {
        Error::unsolved("there are too few deaths for this smoothing to have one solution")
    })?;
    Ok((factor.solve(right), factor.inverse().diagonal().dot(weights)))
}
