//! The theory exercises.

use crate::prelude::*;

/// gerber-1-t01: Interest in arrears less interest in advance
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that $i^{(m)} - d^{(m)} = i^{(m)} d^{(m)} / m$, and try it for monthly conversion at {i}.",
    );
    let i = page.rate("i", 0.06, "effective rate of interest");
    let interest = Interest::effective(i)?;

    page.step(
        r"A period's interest in advance, $d^{(m)}/m$, grows into that in arrears, $i^{(m)}/m$. So their
        difference is the interest earned on the first: $d^{(m)}/m$ times $i^{(m)}/m$. Multiply by $m$.",
    );
    let (arrears, advance) =
        (page.show(interest.nominal_i(12)?), page.show(interest.nominal_d(12)?));
    let difference = page.answer("nominal_i_minus_nominal_d", &arrears - &advance);
    page.check("The product over 12 is the same.", difference, arrears * advance / 12);
    Ok(())
}

/// gerber-1-t02: The order of equivalent rates
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that $d \lt d^{(2)} \lt d^{(3)} \lt \dots \lt \delta \lt \dots \lt i^{(3)} \lt i^{(2)} \lt i$, and that
        $i^{(m)} - d^{(n)} \le i^2 / \min(m, n)$. Try it at {i}.",
    );
    let i = page.rate("i", 0.06, "effective rate of interest");
    let interest = Interest::effective(&i)?;

    page.step(
        r"Each of these is the slope $(e^{\delta h} - 1)/h$ of a secant of $e^{\delta t}$ from 0: $i^{(m)}$ for
        $h = 1/m$, $d^{(m)}$ for $h = -1/m$, and $\delta$ is the tangent. A convex function's secants get
        steeper as $h$ grows, which is the order to be proved.",
    );
    page.answer("d", interest.d()?);
    page.answer("nominal_d[m=2]", interest.nominal_d(2)?);
    let advance = page.answer("nominal_d[m=3]", interest.nominal_d(3)?);
    page.answer("delta", interest.delta()?);
    page.answer("nominal_i[m=3]", interest.nominal_i(3)?);
    let arrears = page.answer("nominal_i[m=2]", interest.nominal_i(2)?);

    page.step(
        r"With $k = \min(m, n)$, that order makes the gap at most $i^{(k)} - d^{(k)}$. By the exercise before,
        this is $i^{(k)} d^{(k)} / k$, and both factors are at most $i$. For $m = 2$ and $n = 3$:",
    );
    page.answer("gap[m=2,n=3]", arrears - advance);
    page.find("bound", i.pow(2) / 2);
    Ok(())
}

/// gerber-1-t03: Saving up to retire a debt
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "A firm makes {n} equal yearly deposits into an account that earns {i}. A year after the last, it
        starts to draw {R} a year from it, {k} times. What must each deposit be?",
    );
    let n = page.given("n", 10, "number of deposits");
    let k = page.given("k", 5, "number of withdrawals");
    let amount = page.given("R", 15_000, "yearly withdrawal");
    let i = page.rate("i", 0.06, "effective rate of interest");
    page.practice(&n, 5..=20, 1);
    page.practice(&k, 3..=10, 1);
    page.practice(&i, 0.03..=0.09, 0.01);
    page.ask("deposit", "the yearly deposit");
    let interest = Interest::effective(i)?;

    page.step(
        "Value everything on the day of the last deposit. The deposits have then just ended, and the
        withdrawals begin a year later, so both are annuities in arrears.",
    );
    let saved = page.show(interest.accumulated(annuity_immediate().term(n))?);
    let needed = page.show(interest.value(annuity_immediate().term(k))?);
    page.answer("deposit", amount * needed / saved);
    Ok(())
}

/// gerber-1-t04: A perpetuity paid every second year
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "A payment of 1 at the end of every second year, for ever, is worth {V}. Find the nominal rate of
        interest, convertible twice a year.",
    );
    let value = page.given("V", 5.89, "present value");
    page.limit(&value, 0.01..=1e6)?;
    page.practice(&value, 3.0..=12.0, 0.5);
    page.ask("nominal_rate", "the nominal rate");

    page.step("A perpetuity only ever pays out the interest. So in two years $V$ earns exactly 1.");
    let growth = page.find("growth in two years", 1 + 1 / value);

    page.step("The square root is the growth in one year, and the nominal rate follows from that.");
    let nominal = Interest::effective(growth.sqrt() - 1)?.nominal_i(2)?;
    page.answer("nominal_rate", nominal.shown_as(Format::Percent));
    Ok(())
}

/// gerber-1-t05: The growth of a perpetuity
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "A perpetuity pays $1 + k$ after one year, $(1 + k)^2$ after two, and so on. At {i} it is worth {V}.
        Find $k$.",
    );
    let value = page.given("V", 51, "present value");
    let i = page.rate("i", 0.04, "effective rate of interest");
    page.limit(&value, 0.01..=1e6)?;

    page.step(
        "The discounted payments are a geometric series with the ratio $(1 + k)/(1 + i)$, whose sum is
        $V = (1 + k)/(i - k)$. That is linear in $k$.",
    );
    let k = page.answer("growth_rate", (&value * &i - 1) / (&value + 1));
    let perpetuity = Interest::effective(i)?.value(annuity_immediate().growing(&k))?;
    page.check("At that growth the perpetuity has its value.", (1 + k) * perpetuity, value);
    Ok(())
}

/// gerber-1-t06: The yield of a bond's coupons alone
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "A bond of 100 has {n} years to run, pays coupons of {c} a year in two halves, and costs {P}. A bond
        of the same term without coupons yields an effective {i}. What do the coupons alone yield?",
    );
    let n = page.given("n", 10, "years to run");
    let coupon = page.given("c", 10, "coupons of a year");
    let price = page.given("P", 94, "price");
    let i = page.rate("i", 0.12, "yield of the bond without coupons");

    page.step("The repayment of 100 is such a bond without coupons. The rest of the price buys the coupons.");
    let cost = page.answer("price_of_coupons", price - 100 * Interest::effective(i)?.discount(&n)?);

    page.step("Their yield is the rate at which that cost and the coupons balance.");
    let purchase =
        CashFlows::of(annuity_immediate().term(n).per_year(2) * coupon)?.and(0, -cost)?;
    let earned = Interest::effective(page.show(purchase.internal_rate_of_return()?))?;
    page.answer("delta", earned.delta()?);
    page.answer("nominal_yield", earned.nominal_i(2)?);
    Ok(())
}

/// gerber-1-t07: A loan whose payments triple
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        "A loan of {L} costs a nominal {j}, convertible monthly. It is repaid at the ends of six months: three
        payments of $x$, and then three of $3x$. Find $x$.",
    );
    let loan = page.given("L", 1000, "amount lent");
    let j = page.rate("j", 0.12, "nominal rate, convertible monthly");
    page.practice(&loan, 1000..=9000, 500);
    page.practice(&j, 0.06..=0.24, 0.03);
    page.ask("payment", "the first payment, $x$");

    page.step(
        "Count in months. For $x = 1$ the payments are 3 in all six months, less 2 in the first three.",
    );
    let monthly = Interest::effective(j / 12)?;
    let pattern = annuity_immediate().term(6) * 3 - annuity_immediate().term(3) * 2;
    let factor = page.answer("annuity_factor", monthly.value(&pattern)?);

    page.step("The payments must be worth the loan.");
    page.answer("payment", &loan / factor);
    page.show(Loan::new(loan, monthly, pattern)?.schedule());
    Ok(())
}

/// gerber-1-t08: A debt that grows before it falls
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        "A loan of {L} at {i} is repaid over 30 years by $k$ after one year, $2k$ after two, and so on. How
        much is owed just after the ninth payment?",
    );
    let loan = page.given("L", 4000, "amount lent");
    let i = page.rate("i", 0.04, "effective rate of interest");
    let interest = Interest::effective(i)?;
    let repayments = annuity_immediate().term(30).increasing();

    page.step("The payments are $k$ times a standard increasing annuity, and are worth the loan.");
    let k = page.answer("first_payment", &loan / interest.value(&repayments)?);

    page.step(
        "The debt is the value of the 21 payments still to come. They run from $10k$ to $30k$: a level $9k$,
        and a new increasing annuity on top.",
    );
    let level =
        page.answer("annuity_immediate[n=21]", interest.value(annuity_immediate().term(21))?);
    let rising = interest.value(annuity_immediate().term(21).increasing())?;
    let rising = page.answer("increasing_annuity_immediate[n=21]", rising);
    let balance = page.answer("balance[k=9]", k * (9 * level + rising));

    page.step(
        "That is more than was lent, because the early payments do not even meet the interest.",
    );
    let schedule = Loan::new(loan, interest, repayments)?.schedule();
    page.show(schedule.chart_of(&["balance"])?.titled("The debt").axes("year", "balance"));
    page.check("Rolling the debt forward gives the same.", balance, schedule.get("balance", 9)?);
    Ok(())
}

/// gerber-1-t09: The yield of a one-year bond
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        "A bond repays 100 in a year, and pays a coupon of {c} after six months and after twelve. It costs
        {P}. Find its nominal yield, convertible twice a year.",
    );
    let coupon = page.given("c", 2, "half-yearly coupon");
    let price = page.given("P", 98.51, "price");
    page.practice(&coupon, 1.0..=5.0, 0.5);
    page.practice(&price, 95.0..=101.0, 0.25);
    page.ask("nominal_yield", "the nominal yield");

    page.step(
        "With $w$ the discount factor for half a year, the equation of value is the quadratic
        $(100 + c) w^2 + c w = P$. Only its positive root makes sense.",
    );
    let last = 100 + &coupon;
    let root = ((coupon.pow(2) + 4 * &last * price).sqrt() - coupon) / (2 * last);
    let w = page.answer("half_year_discount_factor", root);

    page.step("The nominal yield is twice the rate for half a year.");
    page.answer("nominal_yield", (2 * (1 / w - 1)).shown_as(Format::Percent));
    Ok(())
}

/// gerber-1-t10: Four ways to take a death benefit
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        "A benefit can be taken as {A} at the end of every month for ever, as {B} at the end of every month
        for $n$ years, as {C} after $n$ years, or as one sum now. All are worth the same. Find that sum.",
    );
    let forever = page.given("A", 120, "monthly payment for ever");
    let limited = page.given("B", 365.47, "monthly payment for n years");
    let later = page.given("C", 17_866.32, "single payment after n years");
    page.require(forever.value() < limited.value(), "the payment for ever must be the smaller")?;

    page.step(
        "An annuity for $n$ years is the share $1 - v^n$ of a perpetuity. So $A = B (1 - v^n)$, and we get
        $v^n$ without knowing the rate or the term.",
    );
    let discount = page.answer("discount_factor_n_years", 1 - forever / limited);

    page.step("That is just what is needed to bring the single payment back to now.");
    page.answer("lump_sum", later * discount);
    Ok(())
}
