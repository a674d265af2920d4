//! Arguments that name a basis, a life or a part of one.

use crate::cells::eval::{Argument, Arguments, Function, Value};
use crate::contract::Contract;
use crate::error::{Error, Result, ensure};
use crate::import::TableOptions;
use crate::interest::{Frequency, Interest};
use crate::quantity::{Format, Quantity};
use crate::survival::{FractionalAges, Law, LifeTable, Lifetime, Mortality};
use crate::valuation::{Approximation, Basis, Life};

const METHODS: [(&str, Approximation); 4] = [
    ("alpha_beta", Approximation::AlphaBeta),
    ("woolhouse2", Approximation::Woolhouse2),
    ("woolhouse3", Approximation::Woolhouse3),
    ("claims_acceleration", Approximation::ClaimsAcceleration),
];

impl Arguments<'_> {
    /// The argument `basis`, with any `table`, `interest` and `fractional_ages` in place of its own.
    pub(super) fn basis(&self) -> Result<Basis> {
        let usual: Basis = self.get("basis")?;
        let (table, interest) = (self.maybe("table")?, self.maybe("interest")?);
        let assumption = self.assumption()?;
        if table.is_none() && interest.is_none() && assumption.is_none() {
            return Ok(usual);
        }
        self.basis_of(
            table.unwrap_or_else(|| usual.mortality().clone()),
            interest.unwrap_or_else(|| usual.interest().clone()),
            assumption.or(usual.assumption()),
        )
    }

    /// The sheet's one basis of these parts.
    pub(super) fn basis_of(
        &self,
        mortality: Mortality,
        interest: Interest,
        assumption: Option<FractionalAges>,
    ) -> Result<Basis> {
        let basis = Basis::new(mortality, interest).assuming(assumption);
        if let (None, Some(assumption)) = (basis.table(), assumption) {
            self.note(format!(
                "`fractional_ages` is \"{}\", but a law has its own survival between whole ages, \
                 and values on it are exact. To use the assumption, make a table of the law with \
                 `table_of`.",
                assumption.name()
            ));
        }
        self.shared().basis(basis)
    }

    /// The argument `fractional_ages`, unless it is only the uniform deaths of a new sheet.
    pub(super) fn assumption(&self) -> Result<Option<FractionalAges>> {
        let Some(name) = self.maybe::<String>("fractional_ages")? else { return Ok(None) };
        let assumption: FractionalAges = name.parse()?;
        let is_unsaid = assumption == FractionalAges::Uniform && self.is_default("fractional_ages");
        Ok((!is_unsaid).then_some(assumption))
    }

    /// The argument `interest`, or else that of the basis.
    pub(super) fn interest(&self) -> Result<Interest> {
        let usual: Basis = self.get("basis")?;
        Ok(self.maybe("interest")?.unwrap_or_else(|| usual.interest().clone()))
    }

    /// The life of the argument `x`, on the call's basis.
    pub(super) fn life(&self) -> Result<Life> {
        let life = self.life_on_basis()?;
        self.check_interest_of("x", life.interest())?;
        Ok(life)
    }

    /// The same, for a result that involves no money.
    pub(super) fn lifetime(&self) -> Result<Lifetime> {
        Ok(self.life_on_basis()?.lifetime().clone())
    }

    /// Notes lives that were made with other interest than this call takes from the sheet.
    pub(super) fn check_interest_of(&self, lives: &str, in_use: &Interest) -> Result<()> {
        let Some(given) = self.value(lives).and_then(Value::own_interest) else { return Ok(()) };
        if self.is_written("interest") || self.is_written("basis") {
            return Ok(());
        }
        let own = Interest::read(given, self)?;
        let rates = [&own, in_use].map(|interest| interest.flat().map(|flat| flat.i.value()));
        if own.address() == in_use.address() || (rates[0].is_some() && rates[0] == rates[1]) {
            return Ok(());
        }
        let [own, in_use] = rates.map(|rate| match rate {
            Some(rate) => Format::Percent.show(rate),
            None => "a curve of interest".to_owned(),
        });
        let function = self.function();
        self.note(format!(
            "`{function}` discounts at {in_use}. Its life was made with {own}, but a life keeps only \
             its mortality; to use that interest, give it to `{function}` as `interest`."
        ));
        Ok(())
    }

    fn life_on_basis(&self) -> Result<Life> {
        let basis = self.basis()?;
        let mut life = match (self.value("x"), self.if_is::<Lifetime>("x")) {
            (Some(given), Some(lifetime)) => {
                let lifetime = self.on_basis(lifetime, given.has_own_table(), &basis)?;
                match lifetime.mortality() {
                    Some(own) => {
                        self.shared().basis(Basis::new(own, basis.interest()))?.valuing(lifetime)
                    }
                    None => lifetime.at_interest(basis.interest()),
                }
            }
            _ => basis.life(self.number("x")?)?,
        };
        if let Some(since) = self.maybe::<Quantity>("since")? {
            life = life.since(since)?;
        }
        if let Some(method) = self.choice("method", &METHODS)? {
            life = life.using(method);
        }
        Ok(life)
    }

    /// For a life in a model, which holds all its rates itself.
    pub(super) fn needs_no_basis(&self) {
        self.does_not_matter("basis", "the model has its own rates");
    }

    /// A lifetime that was made from ages alone follows the table of the call. One that was given
    /// a table of its own keeps it.
    fn on_basis(&self, lifetime: Lifetime, has_own_table: bool, basis: &Basis) -> Result<Lifetime> {
        if !self.states_a_table() || lifetime.is_on(basis.mortality()) {
            return Ok(lifetime);
        }
        if !has_own_table {
            return lifetime.moved_to(basis.mortality());
        }
        ensure!(
            !self.is_written("table"),
            "`table` is `{}`, but `x` was given mortality of its own; give it in one place only",
            basis.mortality().name()
        );
        if self.is_written("basis") {
            self.note(format!(
                "`{}` does not use the table of `basis`, since `x` was given mortality of its own.",
                self.function()
            ));
        }
        Ok(lifetime)
    }

    /// Notes a `method` that applies to none of the payments of these contracts.
    pub(super) fn check_method(&self, contracts: &[&Contract]) -> Result<()> {
        if let Some(method) = self.choice("method", &METHODS)?
            && !contracts.iter().any(|contract| method.applies_to(contract))
        {
            let reason = "it approximates none of these payments, so the value is exact";
            self.does_not_matter("method", reason);
        }
        Ok(())
    }
}

impl Argument for Frequency {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        match value.text() {
            Some(text) if text.eq_ignore_ascii_case("continuous") => Ok(Frequency::Continuous),
            Some(_) => Err(value.unexpected("a number or `continuous`")),
            None => u32::read(value, call).map(Frequency::PerYear),
        }
    }
}

impl Argument for Interest {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        if let Some(interest) = value.object::<Interest>() {
            return Ok(interest.clone());
        }
        let rate = value.quantity().map_err(|_| value.unexpected("a rate such as 5%"))?;
        let plain = rate.value();
        ensure!(
            plain < 1.0 || rate.format() == Format::Percent,
            "a rate of {plain} is ambiguous; write {plain}% or {}",
            plain / 100.0
        );
        call.shared().interest(value, || Interest::effective(rate))
    }
}

impl Argument for Mortality {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        if let Some(function) = value.object::<Function>() {
            let name = function.name();
            return Err(Error::ambiguous(format!(
                "say what the function `{name}` gives: write law(force={name}) or \
                 law(survival={name})"
            )));
        }
        match value.object::<Law>() {
            Some(law) => Ok(law.into()),
            None => LifeTable::read(value, call).map(Into::into),
        }
    }
}

impl Argument for LifeTable {
    fn read(value: &Value, call: &Arguments) -> Result<Self> {
        match (value.object::<LifeTable>(), value.text()) {
            (Some(table), _) => Ok(table.clone()),
            (_, Some(name)) => call.files().table(name, &TableOptions::default()),
            _ => Err(value.unexpected("a table, or its name or file in quotes")),
        }
    }
}
