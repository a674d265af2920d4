//! Rates, annuities certain, cash flows, loans and bonds.

use super::contracts::shaped;
use crate::cells::eval::{Arguments, LibraryBuilder, objects};
use crate::contract::{Contract, annuity_due, annuity_immediate};
use crate::error::{Result, ensure};
use crate::interest::{Frequency, Interest};
use crate::quantity::Quantity;
use crate::valuation::{Bond, CashFlows, Loan, ProfitTest, SinkingFund};

objects! {
    shown: Interest = "interest";
}

fn interest(call: &Arguments) -> Result<Interest> {
    call.get("interest")
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("nominal(rate, m)")
        .gives("Interest from a nominal rate, convertible m times a year")
        .example("nominal(6%, 4)")
        .shared()
        .body(|call| Interest::nominal(call.number("rate")?, call.get("m")?));
    library
        .add("nominal_discount(rate, m?)")
        .gives("Interest from a rate of discount")
        .example("nominal_discount(6%, 12)")
        .shared()
        .body(|call| {
            Interest::nominal_discount(call.number("rate")?, call.maybe("m")?.unwrap_or(1))
        });
    library
        .add("force_of_interest(delta)")
        .gives("Interest from a constant force")
        .example("force_of_interest(0.05)")
        .shared()
        .body(|call| Interest::force(call.number("delta")?));
    library
        .add("spot([rates])")
        .gives("A curve from the spot rates for 1, 2, 3, … years")
        .example("spot([3%, 3.5%, 4%])")
        .body(|call| Interest::spot(call.numbers("rates")?));
    library
        .add("yearly([rates])")
        .gives("A curve from the rate of each year in turn")
        .example("yearly([3%, 4%])")
        .body(|call| Interest::yearly(call.numbers("rates")?));
    library
        .add("simple(rate)")
        .gives("Simple interest from time 0")
        .example("simple(5%)")
        .body(|call| Interest::simple(call.number("rate")?));
    library
        .add("v(t?, interest=)")
        .gives("The present value of 1 due after t years, by default one")
        .example("v(10)")
        .body(|call| interest(call)?.discount(call.number_or("t", 1)?));
    library
        .add("accumulation(t, interest=)")
        .gives("What 1 grows to in t years")
        .example("accumulation(10)")
        .body(|call| interest(call)?.accumulation(0, call.number("t")?));
    library
        .add("i(m?, interest=)")
        .gives("The effective rate, or the nominal one for m")
        .example("i(12)")
        .body(|call| interest(call)?.nominal_i(frequency(call)?));
    library
        .add("d(m?, interest=)")
        .gives("The rate of discount, or the nominal one for m")
        .example("d()")
        .body(|call| interest(call)?.nominal_d(frequency(call)?));
    library
        .add("delta(interest=)")
        .gives("The force of interest")
        .example("delta()")
        .body(|call| interest(call)?.delta());
    library
        .add("alpha(m, interest=)")
        .gives("α(m)")
        .example("alpha(12)")
        .body(|call| interest(call)?.alpha(frequency(call)?));
    library
        .add("beta(m, interest=)")
        .gives("β(m)")
        .example("beta(continuous)")
        .body(|call| interest(call)?.beta(frequency(call)?));
    library
        .add("certain_due(term?, defer?, m?, interest=, @amounts)")
        .gives("An annuity certain in advance; without a term, a perpetuity")
        .example("certain_due(10, m=12)")
        .body(|call| interest(call)?.value(shaped(call, annuity_due())?));
    library
        .add("certain_immediate(term?, defer?, m?, interest=, @amounts)")
        .gives("The same in arrears")
        .example("certain_immediate(30, pattern=\"increasing\")")
        .body(|call| interest(call)?.value(shaped(call, annuity_immediate())?));
    library
        .add("accumulated_due(term, m?, interest=, @amounts)")
        .gives("What an annuity certain in advance grows to")
        .example("accumulated_due(10)")
        .body(|call| interest(call)?.accumulated(shaped(call, annuity_due())?));
    library
        .add("accumulated_immediate(term, m?, interest=, @amounts)")
        .gives("The same in arrears")
        .example("accumulated_immediate(10)")
        .body(|call| interest(call)?.accumulated(shaped(call, annuity_immediate())?));
    library
        .add("npv([amounts], [times]?, interest=)")
        .gives(
            "The present value of amounts at the times 0, 1, 2, … or those given; or of a \
             profit test",
        )
        .example("npv([-100, 60, 72])")
        .body(|call| flows(call)?.value(&interest(call)?));
    library
        .add("irr([amounts], [times]?)")
        .gives("Their internal rate of return, if there is just one")
        .example("irr([-100, 60, 72])")
        .body(|call| flows(call)?.internal_rate_of_return());
    library
        .add("macaulay_duration([amounts], [times]?, interest=)")
        .gives("Their Macaulay duration")
        .example("macaulay_duration([5, 105], [1, 2])")
        .body(|call| flows(call)?.macaulay_duration(&interest(call)?));
    library
        .add("convexity([amounts], [times]?, interest=)")
        .gives("Their convexity")
        .example("convexity([5, 105], [1, 2])")
        .body(|call| flows(call)?.convexity(&interest(call)?));
    library
        .add("loan(principal, term, m?, interest=, @amounts)")
        .gives("The schedule of a loan repaid in arrears")
        .example("loan(1000, 5)")
        .body(|call| {
            Ok(Loan::new(call.number("principal")?, interest(call)?, in_arrears(call)?)?.schedule())
        });
    library
        .add("sinking_fund(target, term, m?, interest=, @amounts)")
        .gives("The schedule of a fund built by deposits in arrears")
        .example("sinking_fund(1000, 5)")
        .body(|call| {
            Ok(SinkingFund::new(call.number("target")?, interest(call)?, in_arrears(call)?)?
                .schedule())
        });
    library
        .add("bond_price(face, coupon_rate, term, m?, redemption?, interest=)")
        .gives("The price of a bond with this coupon rate")
        .example("bond_price(1000, 6%, 10, m=2)")
        .body(|call| bond(call)?.price(&interest(call)?));
    library
        .add("bond_yield(price, face, coupon_rate, term, m?, redemption?)")
        .gives("Its effective yield")
        .example("bond_yield(5250, 5000, 6%, 9)")
        .body(|call| bond(call)?.yield_at(call.number("price")?));
}

fn frequency(call: &Arguments) -> Result<Frequency> {
    Ok(call.maybe("m")?.unwrap_or(Frequency::YEARLY))
}

fn in_arrears(call: &Arguments) -> Result<Contract> {
    shaped(call, annuity_immediate())
}

fn flows(call: &Arguments) -> Result<CashFlows> {
    if let Some(test) = call.if_is::<ProfitTest>("amounts") {
        return test.signature();
    }
    let amounts = call.numbers("amounts")?;
    let times = call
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

fn bond(call: &Arguments) -> Result<Bond> {
    let face = call.number("face")?;
    let bond = call.with(
        Bond::new(&face, call.number("coupon_rate")?, call.number("term")?),
        "m",
        Bond::coupons_per_year,
    )?;
    call.with(bond, "redemption", |bond, amount: Quantity| bond.redeemed_at(amount / face))
}
