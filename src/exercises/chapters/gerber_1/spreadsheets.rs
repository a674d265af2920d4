//! The spreadsheet exercises.

use crate::prelude::*;

/// gerber-1-s01: The yield of a serial bond
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "A bond of 1000 repays 100 at the ends of years 10 to 14 and the rest a year later. It pays yearly
        coupons of {c} on what is outstanding, and costs {P}. Find its yield, and draw the price against the yield.",
    );
    let coupon = page.rate("c", 0.12, "coupon rate");
    let price = page.given("P", 1145, "price");
    let bond = Bond::serial(coupon, (10..=14).map(|year| (year, 100)).chain([(15, 500)]));

    page.step("Seek the rate at which the coupons and repayments are worth the price.");
    let flows = page.show(bond.cash_flows()?.schedule());
    let value_at =
        |i: &Quantity| flows.sum_over(["time", "amount"], |[t, amount]| amount / (1 + i).pow(t));
    page.answer("yield", solve("i", -0.5..=1.0, |i| Ok(value_at(i)? - &price))?);

    page.step(
        "The price falls as the yield rises, and is the face amount where the yield equals the coupon rate.",
    );
    let prices = Schedule::new("Price by yield")
        .column("i", (6..=14).map(|percent| f64::from(percent) / 100.0))
        .computed_as("price", Format::Money, ["i"], |[i]| value_at(&i))?;
    page.answers(&prices, "price[i={i}]");
    page.show(prices.chart().axes("yield", "price"));
    Ok(())
}

/// gerber-1-s02: Rising withdrawals that empty a fund
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "A fund of {F} earns a nominal {j}, convertible quarterly. Every six months we draw from it: $X$, then
        $2X$, and so on. The sixth withdrawal empties it. Find $X$.",
    );
    let fund = page.given("F", 100_000, "opening fund");
    let j = page.rate("j", 0.12, "nominal rate, convertible quarterly");

    page.step(
        "The fund is a loan to its manager, repaid by the withdrawals. Count in half-years, each of which
        compounds two quarters. The withdrawals are then $X$ times a standard increasing annuity.",
    );
    let half_yearly = Interest::effective(page.find("rate per half-year", (1 + j / 4).pow(2) - 1))?;
    let account = Loan::new(fund, half_yearly, annuity_immediate().term(6).increasing())?;
    page.answer("first_withdrawal", account.payment());

    page.step("Rolling the fund forward confirms that it ends at 0.");
    page.show(account.schedule());
    Ok(())
}

/// gerber-1-s03: The rate from the split of one instalment
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "A loan is repaid by yearly instalments of 100, 200, 300, 300, 200 and 100. The fifth repays {k} times
        as much principal as it pays interest. Find the effective rate.",
    );
    let k = page.given("k", 6, "principal for each unit of interest");
    let instalments = annuity_immediate().amounts([100, 200, 300, 300, 200, 100]);

    page.step(
        "At any trial rate, the debt before the fifth year is the value of the last two instalments. Its
        interest is one part of the fifth instalment, and the principal is $k$ parts.",
    );
    let interest_in_fifth = |i: &Quantity| i * (200 / (1 + i) + 100 / (1 + i).pow(2));
    let rate = solve("i", 0.0..=2.0, |i| Ok((1 + &k) * interest_in_fifth(i) - 200))?;
    let interest = Interest::effective(page.answer("interest_rate", rate))?;

    page.step("The schedule at that rate shows the split.");
    page.show(Loan::new(interest.value(&instalments)?, interest, instalments)?.schedule());
    Ok(())
}

/// gerber-1-s04: The true cost of a loan with a sinking fund
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "A firm borrows {L} for five years and pays interest of {I} every six months. To repay the principal
        it makes equal half-yearly deposits, in arrears, into a fund that earns a nominal {j}, convertible twice
        a year. What effective yearly rate does the whole arrangement cost?",
    );
    let loan = page.given("L", 10_000, "amount borrowed");
    let charge = page.given("I", 350, "half-yearly interest");
    let j = page.rate("j", 0.06, "the fund's nominal rate");
    let half_yearly = annuity_immediate().term(5).per_year(2) * 2;

    page.step("The deposits must grow to the principal.");
    let fund = SinkingFund::new(&loan, Interest::nominal(j, 2)?, &half_yearly)?;
    let deposit = page.answer("sinking_fund_deposit", fund.deposit());
    page.show(fund.schedule());

    page.step(
        "The firm gets the loan now, and pays interest and a deposit every six months. The fund earns less than
        the loan costs, so the rate for the whole is above that of the loan.",
    );
    let flows = CashFlows::of(half_yearly * (charge + deposit))?.and(0, -loan)?;
    page.answer("effective_yield", flows.internal_rate_of_return()?);
    Ok(())
}

/// gerber-1-s05: Ten deposits that buy a perpetuity
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem(
        "We deposit {D} at the start of each of {n} years. From {w} years after the last deposit we draw $X$ a
        year for ever. Find $X$ at 10%, and draw it for rates from 1% to 21%.",
    );
    let deposit = page.given("D", 100, "yearly deposit");
    let n = page.given("n", 10, "number of deposits");
    let wait = page.given("w", 10, "years from the last deposit to the first withdrawal");

    page.step(
        r"The first withdrawal is at time $n - 1 + w$. Both sides of the equation of value divide by $d$:
        $D (1 - v^n)/d = X v^{n-1+w}/d$. So $X$ needs no search.",
    );
    let interest = Interest::effective(0.1)?;
    let saved = page.show(interest.value(annuity_due().term(&n))?);
    let perpetuity = page.show(interest.value(annuity_due().defer(&n - 1 + &wait))?);
    page.answer("withdrawal[i=0.1]", &deposit * saved / perpetuity);

    page.step("A higher rate both builds a larger fund and pays more on it, so $X$ rises steeply.");
    let withdrawals = Schedule::new("Withdrawal by rate of interest")
        .column("i", (1..=21).step_by(2).map(|percent| f64::from(percent) / 100.0))
        .computed_as("withdrawal", Format::Money, ["i"], |[i]| {
            Ok(&deposit * ((1 + &i).pow(&n) - 1) * (1 + i).pow(&wait - 1))
        })?;
    page.answers(&withdrawals, "withdrawal[i={i}]");
    page.show(withdrawals.chart().axes("rate of interest", "yearly withdrawal"));
    Ok(())
}

/// gerber-1-s06: An account with two rates
pub fn s06(page: &mut Page) -> Result<()> {
    page.problem(
        "Each year an account earns {i} on the first {T} of its opening balance and {j} on the rest. It starts
        with {F}. Find the withdrawal, at the end of each year, that empties it in ten years.",
    );
    let fund = page.given("F", 300_000, "opening balance");
    let tier = page.given("T", 100_000, "limit of the lower rate");
    let i = page.rate("i", 0.08, "rate up to the limit");
    let j = page.rate("j", 0.09, "rate above it");

    page.step(
        "The rate depends on the balance, so no annuity formula applies. Roll the account forward for a trial
        withdrawal, and seek the one that leaves nothing.",
    );
    let account = |withdrawal: &Quantity| {
        Schedule::new("The account at the end of each year").column("year", 1..=10).forward(
            "balance",
            &fund,
            [],
            |[], before| {
                Ok(before + &i * before.min(&tier) + &j * (before - &tier).max(0) - withdrawal)
            },
        )
    };
    let most = fund.value() * (2.0 + i.value().abs() + j.value().abs());
    let withdrawal =
        page.answer("withdrawal", solve("X", 0.0..=most, |x| account(x)?.get("balance", 10))?);
    page.show(account(&withdrawal)?.chart().bars());
    Ok(())
}

/// gerber-1-s07: Matching a settlement with bonds
pub fn s07(page: &mut Page) -> Result<()> {
    page.problem(
        "In mid-1994 an insurer owes the amounts below, one on each of the next six anniversaries. A bond with a
        face amount of {F} and yearly coupons matures on each of those dates. How many of each, fractions
        allowed, meet the payments exactly, and what do they cost?",
    );
    let face = page.given("F", 10_000, "face amount of one bond");
    let market = Schedule::new("Payments and bonds")
        .column("maturity", 1995..=2000)
        .column("owed", [50_000, 60_000, 75_000, 100_000, 125_000, 200_000])
        .column_as("coupon", Format::Percent, [0.0425, 0.07875, 0.055, 0.0525, 0.06875, 0.07875])
        .column("price", [9870, 10_180, 9600, 9210, 9740, 10_120]);

    page.step(
        "Only the longest bond pays in the last year, which settles how many of it we need. Its coupons then
        help in every earlier year. So work backwards, keeping count of the coupons from bonds already bought:
        in each year, the maturing bonds must supply the rest.",
    );
    let hedge = market
        .backward("coupons", 0, ["owed", "coupon"], |[owed, rate], later| {
            Ok(later + (owed - later) * &rate / (1 + &rate))
        })?
        .computed("bonds", ["owed", "coupons"], |[owed, coupons]| Ok((owed - coupons) / &face))?
        .computed_as("cost", Format::Money, ["bonds", "price"], |[bonds, price]| {
            Ok(bonds * price)
        })?;
    page.answers(&hedge, "bonds[maturity={maturity}]");
    page.answer("market_value", hedge.total("cost")?);
    Ok(())
}

/// gerber-1-s08: The yield of a loan that is sold on
pub fn s08(page: &mut Page) -> Result<()> {
    page.problem(
        "A loan of 100,000 is repaid by 2500 every six months, with interest on the balance at a nominal {j},
        convertible twice a year. Just after the tenth payment it is sold for {P}. Find the buyer's nominal yield.",
    );
    let j = page.rate("j", 0.05, "the loan's nominal rate");
    let price = page.given("P", 65_000, "price");

    page.step(
        "Thirty repayments of 2500 remain, each bearing half-yearly interest until it is made. That is a serial
        bond. It sells for less than the 75,000 owed, so it yields more than the loan's own rate.",
    );
    let rest = Bond::serial(j, (1..=30).map(|half_years| (f64::from(half_years) / 2.0, 2500)))
        .coupons_per_year(2);
    let earned = page.show(rest.yield_at(price)?);
    page.answer("nominal_yield", Interest::effective(earned)?.nominal_i(2)?);
    Ok(())
}

/// gerber-1-s09: The price of a callable bond
pub fn s09(page: &mut Page) -> Result<()> {
    page.problem(
        "A bond of 1000 pays yearly coupons of {c}. The issuer may repay it at the end of any year from 10 to 15:
        for 1100 in year 10, and 20 less each year after. What price is sure to yield at least {i}?",
    );
    let coupon = page.rate("c", 0.09, "coupon rate");
    let i = page.rate("i", 0.08, "yield required");
    page.practice(&coupon, 0.05..=0.12, 0.01);
    page.practice(&i, 0.04..=0.1, 0.01);
    page.ask("price", "the price");
    let interest = Interest::effective(i)?;
    let calls = (10..=15).map(|year| (year, 1000 + 20 * (15 - year)));

    page.step(
        "The issuer will choose the date that suits it. So price the bond for each date, and pay the least.",
    );
    let bond = Bond::new(1000, &coupon, 15).callable(calls.clone());
    page.answer("price", bond.price(&interest)?);
    let prices = Schedule::new("Price for each call date")
        .column("n", calls.clone().map(|(year, _)| year))
        .column("repaid", calls.map(|(_, amount)| amount))
        .computed_as("price_to_call", Format::Money, ["n", "repaid"], |[n, repaid]| {
            Bond::new(1000, &coupon, n).redeemed_at(repaid / 1000).price(&interest)
        })?;
    page.answers(&prices, "price_to_call[n={n}]");
    Ok(())
}

/// gerber-1-s10: The rate that a savings plan earned
pub fn s10(page: &mut Page) -> Result<()> {
    page.problem(
        "We deposit {D} at the start of every quarter for {n} years. At the end of those years the account holds
        {F}. What effective rate did it earn?",
    );
    let deposit = page.given("D", 200, "quarterly deposit");
    let n = page.given("n", 5, "years of deposits");
    let balance = page.given("F", 5000, "final balance");

    page.step(
        "The deposits are a quarterly annuity in advance of $4D$ a year. Its accumulated value rises with the
        rate, so just one rate gives the balance.",
    );
    let deposits = annuity_due().term(n).per_year(4) * (4 * deposit);
    let rate =
        solve("i", -0.9..=2.0, |i| Ok(Interest::effective(i)?.accumulated(&deposits)? - &balance))?;
    page.answer("interest_rate", rate);
    Ok(())
}
