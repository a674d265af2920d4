//! Loans and sinking funds.

use super::CashFlows;
use crate::contract::Contract;
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Label, Quantity, Schedule};

const MOST_PAYMENTS: usize = 100_000;
/// A balance is rolled forward, so its rounding grows as a debt does.
const MOST_GROWTH: f64 = 1e9;

/// A debt that is repaid in proportion to the payments of an annuity.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let loan = Loan::new(1000, Interest::effective(0.1)?, annuity_immediate().term(2))?;
/// assert_eq!(loan.payment().to_string(), "R = 576.19");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Loan(Account);

/// A fund that is built up to a target by deposits in proportion to the payments of an annuity.
#[derive(Clone)]
pub struct SinkingFund(Account);

#[derive(Clone)]
struct Account {
    interest: Interest,
    pattern: CashFlows,
    /// What multiplies the pattern.
    level: Quantity,
    opening: Quantity,
}

impl Loan {
    /// A loan made at time 0.
    ///
    /// # Errors
    ///
    /// If [`CashFlows::of`] refuses the repayments, there are more than 100,000 or they are not
    /// worth more than 0, the principal is not finite, or the debt would grow more than a billion
    /// times.
    pub fn new(
        principal: impl Into<Quantity>,
        interest: impl Into<Interest>,
        repayments: impl Into<Contract>,
    ) -> Result<Self> {
        let (opening, interest, repayments) =
            (principal.into(), interest.into(), repayments.into());
        let level = level(&opening, interest.value(&repayments)?, "R", "repayment")?;
        if let Some(end) = repayments.end() {
            ensure!(
                interest.discount(&end)?.value() * MOST_GROWTH >= 1.0,
                "over {} years the debt would grow more than a billion times, too much for exact \
                 balances",
                end.value()
            );
        }
        Ok(Self(Account { pattern: listed(&repayments)?, interest, level, opening }))
    }

    /// What multiplies the annuity: for a level one, the repayments of a year.
    pub fn payment(&self) -> Quantity {
        self.0.level.clone()
    }

    /// The debt at a time, just after any repayment then due.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or the interest gives no finite discount to it.
    pub fn balance(&self, time: impl Into<Quantity>) -> Result<Quantity> {
        let Account { interest, pattern, level, .. } = &self.0;
        let time = time.into();
        time.check_years("the time")?;
        let to_come =
            pattern.flows().iter().filter(|(due, _)| due.value() > time.value() + SAME_TIME);
        let value =
            CashFlows::new(to_come.cloned())?.value(interest)? / interest.discount(&time)?;
        Ok((level * value)
            .shaped_by(&time)
            .labelled(Label::new("B", "outstanding balance").format(Format::Money)))
    }

    /// Each `payment` by `time`, its `interest` and `principal`, and the `balance` after it.
    pub fn schedule(&self) -> Schedule {
        let [times, payments, interest, balances] = self.0.roll(-1.0);
        let principal: Vec<Quantity> =
            payments.iter().zip(&interest).map(|(payment, interest)| payment - interest).collect();
        let columns = [
            ("payment", payments),
            ("interest", interest),
            ("principal", principal),
            ("balance", balances),
        ];
        money(Schedule::new("Repayment of the loan").column("time", times), columns)
    }
}

impl SinkingFund {
    /// A fund that reaches the target at the end of the deposits' term.
    ///
    /// # Errors
    ///
    /// If [`CashFlows::of`] refuses the deposits, there are more than 100,000 or they are not worth
    /// more than 0, or the target is not finite.
    pub fn new(
        target: impl Into<Quantity>,
        interest: impl Into<Interest>,
        deposits: impl Into<Contract>,
    ) -> Result<Self> {
        let (interest, deposits) = (interest.into(), deposits.into());
        let level = level(&target.into(), interest.accumulated(&deposits)?, "X", "deposit")?;
        // A row at the end of the term shows the target reached, when deposits are in advance too.
        let pattern = listed(&deposits)?.and(deposits.end().map_or(0.0, |end| end.value()), 0)?;
        Ok(Self(Account { pattern, interest, level, opening: 0.into() }))
    }

    /// What multiplies the annuity: for a level one, the deposits of a year.
    pub fn deposit(&self) -> Quantity {
        self.0.level.clone()
    }

    /// Each `deposit` by `time`, the `interest` earned since the last, and the `balance` after it.
    pub fn schedule(&self) -> Schedule {
        let [times, deposits, interest, balances] = self.0.roll(1.0);
        let columns = [("deposit", deposits), ("interest", interest), ("balance", balances)];
        money(Schedule::new("Growth of the sinking fund").column("time", times), columns)
    }
}

impl Account {
    /// The times, the payments, the interest and the balances, when a payment counts with this
    /// sign.
    fn roll(&self, sign: f64) -> [Vec<Quantity>; 4] {
        let mut columns: [Vec<Quantity>; 4] = Default::default();
        let (mut before, mut balance) = (Quantity::from(0), self.opening.clone());
        for (time, amount) in self.pattern.flows() {
            let interest = &balance * (self.interest.discount_between(time, &before) - 1.0);
            let payment = &self.level * amount;
            let grown = balance + &interest;
            balance = if sign < 0.0 { grown - &payment } else { grown + &payment };
            before = time.clone();
            let row = [time.clone(), payment, interest, balance.clone()];
            for (column, cell) in columns.iter_mut().zip(row) {
                column.push(cell);
            }
        }
        columns
    }
}

fn listed(payments: &Contract) -> Result<CashFlows> {
    let flows = CashFlows::of(payments)?;
    let count = flows.flows().len();
    ensure!(
        count <= MOST_PAYMENTS,
        "that is {count} payments to list; the limit is {MOST_PAYMENTS}"
    );
    Ok(flows)
}

fn level(amount: &Quantity, value: Quantity, letter: &str, meaning: &str) -> Result<Quantity> {
    ensure!(
        value.value() > 0.0,
        "the payments are worth {}; they must be worth more than 0",
        value.value()
    );
    (amount / value).labelled(Label::new(letter, meaning).format(Format::Money)).finite()
}

fn money<const N: usize>(schedule: Schedule, columns: [(&str, Vec<Quantity>); N]) -> Schedule {
    columns
        .into_iter()
        .fold(schedule, |schedule, (name, cells)| schedule.column_as(name, Format::Money, cells))
}
