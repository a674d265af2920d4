//! The formulas of appendices A and B, tried on numbers.

use crate::prelude::*;

/// The Illustrative Life Table, at a rate of interest that is a given.
pub fn illustrative(page: &mut Page) -> Result<Basis> {
    let i = page.rate("i", 0.05, "effective rate of interest");
    Ok(Basis::new(LifeTable::gerber(), Interest::effective(i)?))
}

/// gerber-a-x3: Annuities from commutation columns
pub fn a_x3(page: &mut Page) -> Result<()> {
    page.problem("From the commutation columns of the Illustrative Life Table at {i}, value two annuities-due at age {x}: one for {n} years, and one for life that pays 1, 2, 3 and so on.");
    let x = page.given("x", 40, "age");
    let n = page.given("n", 20, "term in years");
    page.practice(&x, 20..=65, 5);
    page.practice(&n, 5..=30, 5);
    page.ask("temporary_annuity_due", "the value of the annuity for {n} years");
    page.ask("increasing_annuity_due", "the value of the increasing annuity");
    let basis = illustrative(page)?;
    let (columns, life) = (basis.commutation_columns()?, basis.life(&x)?);

    page.step("$D_x = v^x l_x$ is the value at age 0 of 1 to each survivor at $x$, and $N_x$ sums it from there on. Take away what comes after the term, and share among the $D_x$ who buy.");
    let temporary = page
        .answer("temporary_annuity_due", (columns.n(&x)? - columns.n(&x + &n)?) / columns.d(&x)?);
    page.check("The contract has that value.", temporary, life.value(annuity_due().term(n))?);

    page.step(
        "An increasing annuity starts a new level one every year. $S_x$ is the sum of their values of $N$.",
    );
    page.answer("increasing_annuity_due", columns.s(&x)? / columns.d(&x)?);
    Ok(())
}

/// gerber-a-x4: Insurances from commutation columns
pub fn a_x4(page: &mut Page) -> Result<()> {
    page.problem("From the same columns at {i}, value an insurance at age 40 that pays 1, 2, 3 and so on for {n} years. Then find $R_{40}$ from the columns for annuities.");
    let n = page.given("n", 20, "term in years");
    let basis = illustrative(page)?;
    let columns = basis.commutation_columns()?;

    page.step("$C$ discounts the deaths, $M$ sums $C$, and $R$ sums $M$. The cover is a new whole life insurance in each of $n$ years, and all $n$ are cancelled at the end.");
    let started = columns.r(40)? - columns.r(40 + &n)?;
    let cover =
        page.answer("increasing_term", (started - &n * columns.m(40 + &n)?) / columns.d(40)?);
    page.check(
        "The contract has that value.",
        cover,
        basis.life(40)?.value(insurance().term(n).increasing())?,
    );

    page.step(r"Deaths are differences of survivors: $C_x = v D_x - D_{x+1}$. Summing once gives $M = D - d\,N$, and summing again $R = N - d\,S$.");
    let r = page.answer("R[x=40]", columns.n(40)? - basis.interest().d()? * columns.s(40)?);
    page.check("The column itself agrees.", r, columns.r(40)?);
    Ok(())
}

/// gerber-a-x5: A premium and a reserve from commutation columns
pub fn a_x5(page: &mut Page) -> Result<()> {
    page.problem("From the commutation columns of the Illustrative Life Table at {i}, find the yearly net premium for a whole life insurance of 1 at age {x}, and its reserve after ten years.");
    let x = page.given("x", 40, "age at issue");
    page.practice(&x, 20..=70, 5);
    page.ask("premium", "the yearly net premium");
    page.ask("reserve[k=10]", "the reserve after ten years");
    let basis = illustrative(page)?;
    let columns = basis.commutation_columns()?;

    page.step("Benefits and premiums are both shared among $D_x$, which therefore cancels.");
    let premium = page.answer("premium", columns.m(&x)? / columns.n(&x)?);

    page.step("The reserve is the benefits still to come less the premiums still to come, shared among those who are left.");
    let later = &x + 10;
    let reserve = page.answer(
        "reserve[k=10]",
        (columns.m(&later)? - premium * columns.n(&later)?) / columns.d(&later)?,
    );
    page.check(
        "The priced policy has that reserve.",
        reserve,
        basis.life(x)?.price(insurance())?.reserve(10)?,
    );
    Ok(())
}

/// gerber-b-x1: Simple interest as a varying force
pub fn b_x1(page: &mut Page) -> Result<()> {
    page.problem("A bank pays simple interest at {i} from the day of a deposit to the end of the year. For a deposit after {u} of the year, find its growth and the force of interest that day.");
    let i = page.rate("i", 0.06, "yearly rate");
    let u = page.probability("u", 0.25, "part of the year gone");

    page.step("The deposit earns the yearly rate for the part of the year that is left.");
    let growth = page.answer("accumulation_factor", Interest::simple(&i)?.accumulation(0, 1 - &u)?);

    page.step(
        "The force is the rate at which the logarithm of that growth falls as the deposit comes later. It rises from $d$ to
        $i$ during the year. The formula has the shape of Balducci's force of mortality.",
    );
    let force = move |t: &Quantity| &i / (1 + (1 - t) * &i);
    page.answer("force_of_interest", force(&u));
    page.check(
        "That force, compounded to the year's end, gives the same growth.",
        growth,
        Interest::from_force(force).accumulation(u, 1)?,
    );
    Ok(())
}
