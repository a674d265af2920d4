//! Rates, annuities certain, cash flows, loans and bonds.

use super::contracts::shaped;
use super::{Arguments, Function, functions};
use crate::cells::value::objects;
use crate::contract::{Contract, annuity_due, annuity_immediate};
use crate::error::{Result, ensure};
use crate::interest::{Frequency, Interest};
use crate::quantity::Quantity;
use crate::valuation::{Bond, CashFlows, Loan, ProfitTest, SinkingFund};

objects! {
    shown: Interest = "interest";
}

fn interest(a: &Arguments) -> Result<Interest> {
    a.get("interest")
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "nominal(rate, m)", "Interest from a nominal rate, convertible m times a year", "nominal(6%, 4)",
            |a| Interest::nominal(a.number("rate")?, a.get("m")?);
        "nominal_discount(rate, m?)", "Interest from a rate of discount", "nominal_discount(6%, 12)",
            |a| Interest::nominal_discount(a.number("rate")?, a.maybe("m")?.unwrap_or(1));
        "force_of_interest(delta)", "Interest from a constant force", "force_of_interest(0.05)", |a| Interest::force(a.number("delta")?);
        "spot(rates)", "A curve from the spot rates for 1, 2, 3, … years", "spot([3%, 3.5%, 4%])", |a| Interest::spot(a.numbers("rates")?);
        "yearly(rates)", "A curve from the rate of each year in turn", "yearly([3%, 4%])", |a| Interest::yearly(a.numbers("rates")?);
        "simple(rate)", "Simple interest from time 0", "simple(5%)", |a| Interest::simple(a.number("rate")?);
        "v(t?, interest=)", "The present value of 1 due after t years, by default one", "v(10)", |a| interest(a)?.discount(a.number_or("t", 1)?);
        "accumulation(t, interest=)", "What 1 grows to in t years", "accumulation(10)", |a| interest(a)?.accumulation(0, a.number("t")?);
        "i(m?, interest=)", "The effective rate, or the nominal one for m", "i(12)", |a| interest(a)?.nominal_i(frequency(a)?);
        "d(m?, interest=)", "The rate of discount, or the nominal one for m", "d()", |a| interest(a)?.nominal_d(frequency(a)?);
        "delta(interest=)", "The force of interest", "delta()", |a| interest(a)?.delta();
        "alpha(m, interest=)", "α(m)", "alpha(12)", |a| interest(a)?.alpha(frequency(a)?);
        "beta(m, interest=)", "β(m)", "beta(continuous)", |a| interest(a)?.beta(frequency(a)?);
        "certain_due(term?, defer?, m?, interest=, @amounts)", "An annuity certain in advance; without a term, a perpetuity",
            "certain_due(10, m=12)", |a| interest(a)?.value(shaped(a, annuity_due())?);
        "certain_immediate(term?, defer?, m?, interest=, @amounts)", "The same in arrears", "certain_immediate(30, pattern=\"increasing\")",
            |a| interest(a)?.value(shaped(a, annuity_immediate())?);
        "accumulated_due(term, m?, interest=, @amounts)", "What an annuity certain in advance grows to", "accumulated_due(10)",
            |a| interest(a)?.accumulated(shaped(a, annuity_due())?);
        "accumulated_immediate(term, m?, interest=, @amounts)", "The same in arrears", "accumulated_immediate(10)",
            |a| interest(a)?.accumulated(shaped(a, annuity_immediate())?);
        "npv(amounts, times?, interest=)", "The present value of amounts at the times 0, 1, 2, … or those given; or of a profit test",
            "npv([-100, 60, 72])", |a| flows(a)?.value(&interest(a)?);
        "irr(amounts, times?)", "Their internal rate of return, if there is just one", "irr([-100, 60, 72])", |a| flows(a)?.internal_rate_of_return();
        "macaulay_duration(amounts, times?, interest=)", "Their Macaulay duration", "macaulay_duration([5, 105], [1, 2])", |a| flows(a)?.macaulay_duration(&interest(a)?);
        "convexity(amounts, times?, interest=)", "Their convexity", "convexity([5, 105], [1, 2])", |a| flows(a)?.convexity(&interest(a)?);
        "loan(principal, term, m?, interest=, @amounts)", "The schedule of a loan repaid in arrears", "loan(1000, 5)",
            |a| Loan::new(a.number("principal")?, interest(a)?, in_arrears(a)?)?.schedule();
        "sinking_fund(target, term, m?, interest=, @amounts)", "The schedule of a fund built by deposits in arrears", "sinking_fund(1000, 5)",
            |a| SinkingFund::new(a.number("target")?, interest(a)?, in_arrears(a)?)?.schedule();
        "bond_price(face, coupon_rate, term, m?, redemption?, interest=)", "The price of a bond with this coupon rate", "bond_price(1000, 6%, 10, m=2)",
            |a| bond(a)?.price(&interest(a)?);
        "bond_yield(price, face, coupon_rate, term, m?, redemption?)", "Its effective yield", "bond_yield(5250, 5000, 6%, 9)",
            |a| bond(a)?.yield_at(a.number("price")?);
    }
}

fn frequency(a: &Arguments) -> Result<Frequency> {
    Ok(a.maybe("m")?.unwrap_or(Frequency::YEARLY))
}

fn in_arrears(a: &Arguments) -> Result<Contract> {
    shaped(a, annuity_immediate())
}

fn flows(a: &Arguments) -> Result<CashFlows> {
    if let Some(test) = a.if_is::<ProfitTest>("amounts") {
        return test.signature();
    }
    let amounts = a.numbers("amounts")?;
    let times = a
        .maybe::<Vec<Quantity>>("times")?
        .unwrap_or_else(|| (0..amounts.len()).map(Into::into).collect());
    ensure!(
        times.len() == amounts.len(),
        "there are {} amounts and {} times",
        amounts.len(),
        times.len()
    );
    CashFlows::new(times.into_iter().zip(amounts))
}

fn bond(a: &Arguments) -> Result<Bond> {
    let face = a.number("face")?;
    let bond = a.with(
        Bond::new(&face, a.number("coupon_rate")?, a.number("term")?),
        "m",
        Bond::coupons_per_year,
    )?;
    a.with(bond, "redemption", |bond, amount: Quantity| bond.redeemed_at(amount / face))
}
