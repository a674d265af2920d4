//! The spreadsheet exercises.

use crate::prelude::*;

/// The chances that two lives on the Illustrative Life Table, both, or either, are alive at each
/// time.
fn survival_of_two(x: &Quantity, y: &Quantity) -> Result<Schedule> {
    let (x, y) = (LifeTable::gerber().lifetime(x)?, LifeTable::gerber().lifetime(y)?);
    let decimals = Format::Decimals(6);
    Schedule::new("Survival of two lives")
        .column("t", 0..=100)
        .computed_as("p_x", decimals, ["t"], |[t]| x.p(t))?
        .computed_as("p_y", decimals, ["t"], |[t]| y.p(t))?
        .computed_as("both", decimals, ["p_x", "p_y"], |[x, y]| Ok(x * y))?
        .computed_as("either", decimals, ["p_x", "p_y", "both"], |[x, y, both]| Ok(x + y - both))
}

/// gerber-8-s01: Three annuities on a couple
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "For independent lives aged {x} and {y} on the Illustrative Life Table at {i}, value yearly annuities in arrears:
        while both are alive, while either is, and to the second once the first has died.",
    );
    let x = page.given("x", 65, "age of the first life");
    let y = page.given("y", 60, "age of the second life");
    let v = Interest::effective(page.rate("i", 0.05, "effective rate of interest"))?.v()?;

    page.step(
        "Both survive with the product of their chances. Either does with their sum, less that product.",
    );
    let table = page.show(survival_of_two(&x, &y)?);
    page.show(table.chart().axes("years from now", "probability"));

    page.step("An annuity discounts a column and adds it up. In arrears, the payment at time 0 is left out.");
    let annuity = |column| table.sum_over(["t", column], |[t, p]| v.pow(t) * p).map(|due| due - 1);
    let joint = page.answer("joint_annuity", annuity("both")?);
    page.answer("last_survivor_annuity", annuity("either")?);

    page.step(
        "The reversionary annuity is paid while the second life is alive, except while both are.",
    );
    page.answer("reversionary_annuity", annuity("p_y")? - joint);
    Ok(())
}

/// gerber-8-s02: The variance of a last-survivor annuity
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "Two independent lives, aged {x} and {y}, draw {R} a year in arrears until the second of them dies. Tabulate the
        survival of that status on the Illustrative Life Table, and find the variance of the present value at {i}.",
    );
    let x = page.given("x", 60, "age of the first life");
    let y = page.given("y", 50, "age of the second life");
    let amount = page.given("R", 10, "yearly payment");
    let v = Interest::effective(page.rate("i", 0.05, "effective rate of interest"))?.v()?;

    page.step(
        "If the second death falls between times $t$ and $t + 1$, the payments are an annuity certain for $t$ years. The
        chance of that is the fall in the status's survival over that year.",
    );
    let table = survival_of_two(&x, &y)?;
    let either = table.cells("either")?;
    let falls = either
        .iter()
        .zip(either.iter().skip(1).cloned().chain([0.into()]))
        .map(|(now, next)| now - next);
    let table = table.column_as("fails", Format::Decimals(6), falls).forward(
        "value",
        -&amount,
        ["t"],
        |[t], above| Ok(above + &amount * v.pow(t)),
    )?;
    page.answers_in(&table, "either", "survival[t={t}]");

    page.step("The mean and the variance are then sums over those outcomes.");
    let mean =
        page.answer("mean", table.sum_over(["fails", "value"], |[chance, value]| chance * value)?);
    page.answer(
        "variance",
        table.sum_over(["fails", "value"], |[chance, value]| chance * (value - &mean).pow(2))?,
    );
    page.show(
        table
            .chart_of(&["fails"])?
            .titled("Year of the second death")
            .axes("years from now", "probability"),
    );
    Ok(())
}

/// gerber-8-s03: A second-to-die policy
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "Independent lives aged {x} and {y} are insured for 1 at the end of the year of the second death. Premiums are
        paid yearly in advance while both are alive. Find the net premium on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 35, "age of the younger life");
    let y = page.given("y", 40, "age of the older life");
    let interest = Interest::effective(page.rate("i", 0.05, "effective rate of interest"))?;
    let v = interest.v()?;
    let table = page.show(survival_of_two(&x, &y)?);
    let annuity = |column| table.sum_over(["t", column], |[t, p]| v.pow(t) * p);

    page.step(r"The benefit and the premiums hang on different statuses. The benefit is $1 - d\ddot{a}$ for the last survivor.");
    let cover = page.answer("last_survivor_nsp", 1 - interest.d()? * annuity("either")?);

    page.step("The premiums are an annuity-due on the joint status.");
    let premiums = page.answer("joint_annuity_due", annuity("both")?);
    page.answer("premium", cover / premiums);
    Ok(())
}

/// gerber-8-s04: Its reserve, before and after the first death
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "Lives aged {x} and {y} hold that second-to-die policy of 1, with premiums while both are alive, on the Illustrative Life
        Table at {i}. The older dies in policy year {death}, and the younger lives on. Find the reserve at the end of
        each of the first ten years.",
    );
    let x = page.given("x", 35, "age of the younger life");
    let y = page.given("y", 40, "age of the older life");
    let death = page.given("death", 6, "policy year in which the older life dies");
    let interest = Interest::effective(page.rate("i", 0.05, "effective rate of interest"))?;
    let (v, d, basis) = (interest.v()?, interest.d()?, Basis::new(LifeTable::gerber(), &interest));
    let cover = |age: Quantity| basis.life(age)?.value(insurance());

    page.step(
        r"While both are alive at time $k$, the policy is like a new one at their ages then. A backward recursion gives
        their joint annuity: 1 now, and next year's if both get there.",
    );
    let survival =
        survival_of_two(&x, &y)?.backward("discounted", 0, ["t", "both"], |[t, both], later| {
            Ok(v.pow(t) * both + later)
        })?;
    let joint = |k: &Quantity| -> Result<Quantity> {
        Ok(survival.get("discounted", k)? / (v.pow(k) * survival.get("both", k)?))
    };
    let second_death = |k: &Quantity| -> Result<Quantity> {
        Ok(cover(&x + k)? + cover(&y + k)? - (1 - &d * joint(k)?))
    };
    let premium = page.find("P", second_death(&0.into())? / joint(&0.into())?);

    page.step(
        "After the first death no premium is due, and the reserve jumps to the single premium for the survivor. A recursion
        that counts only the second death misses the cost of that jump, which is why the book's early reserves are higher.",
    );
    let reserves = Schedule::new("Reserves by who is alive")
        .column("k", 1..=10)
        .computed("both_alive", ["k"], |[k]| Ok(second_death(&k)? - &premium * joint(&k)?))?
        .computed("younger_alive", ["k"], |[k]| cover(&x + k))?
        .computed("reserve", ["k", "both_alive", "younger_alive"], |[k, both, one]| {
            Ok(k.is_below(&death).choose(both, one))
        })?;
    page.answers(&reserves, "reserve[k={k}]");
    page.show(
        reserves
            .chart_of(&["both_alive", "younger_alive"])?
            .points("reserve")?
            .axes("years since issue", "reserve"),
    );

    let table = LifeTable::gerber();
    let couple =
        Lives::new([("x", table.lifetime(&x)?), ("y", table.lifetime(&y)?)])?.at_interest(interest);
    let policy =
        couple.price(insurance().on(Status::last_survivor()), annuity_due().on(Status::joint()))?;
    page.check(
        "The library's reserve for two survivors agrees in year 3.",
        reserves.get("both_alive", 3)?,
        policy.reserve(&["x", "y"], 3)?,
    );
    Ok(())
}

/// gerber-8-s05: Two Makeham lives
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem(
        r"Lives aged {x} and {y} follow $\mu = A + B c^{\text{age}}$ with $A$ = {A}, $B$ = {B} and $c$ = {c}. At a force of
        interest of {delta}, value the continuous joint-life annuity, and 1 paid at the death of the first-named if the other is then alive.",
    );
    let x = page.given("x", 30, "age of the first life");
    let y = page.given("y", 40, "age of the second life");
    let a = page.given("A", 0.004, "constant part of the force");
    let b = page.given("B", 0.0001, "level of the part that grows");
    let c = page.given("c", 1.15, "its yearly growth");
    let delta = page.given("delta", 0.05, "force of interest");
    let law = Law::makeham(&a, &b, &c)?;

    page.step("The two forces add up to $2A + B c^{w+t}$, with $c^w = c^x + c^y$: one life aged $w$, with the constant doubled.");
    let w = page.answer("equivalent_age", law.equivalent_age([&x, &y])?);
    let joint = Law::makeham(2 * &a, b, &c)?.lifetime(&w)?;

    page.step("The integral has no elementary form. Simpson's rule in quarter years gives it, with the weights 1, 4, 2, 4 and so on, over 12.");
    let weight = |step: i32| f64::from(if step % 320 == 0 { 1 } else { 2 + 2 * (step % 2) }) / 12.0;
    let grid = Schedule::new("Discounted survival")
        .column("t", (0..=320).map(|step| f64::from(step) / 4.0))
        .column_as("weight", Format::Decimals(4), (0..=320).map(weight))
        .computed_as("integrand", Format::Decimals(6), ["t"], |[t]| {
            Ok((-&delta * &t).exp() * joint.p(t)?)
        })?;
    let annuity = page.answer(
        "joint_annuity",
        grid.sum_over(["weight", "integrand"], |[weight, value]| weight * value)?,
    );
    page.show(grid.chart_of(&["integrand"])?.axes("years from now", "discounted survival"));

    page.step(
        r"The first death is worth $1 - \delta \bar{a}$. Of that, $A \bar{a}$ comes from each life's constant. The rest
        is shared in proportion to $c^x$ and $c^y$.",
    );
    let ageing = page.find("ageing", 1 - (&delta + 2 * &a) * &annuity);
    page.answer("first_death_nsp", a * annuity + c.pow(x - w) * ageing);
    Ok(())
}
