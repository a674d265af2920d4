//! The theory exercises.

use super::sections::illustrative_lives;
use crate::prelude::*;

/// gerber-8-t01: Who dies first within a year
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        "Independent lives aged 80 and 81 have the death rates {q_80} and {q_81}, with deaths spread evenly over the year.
        Find the chances that within a year the younger dies first; the older dies second; at least one dies; and both die.",
    );
    let younger = page.probability("q_80", 0.5, "death rate at 80");
    let older = page.probability("q_81", 0.75, "death rate at 81");
    page.practice(&younger, 0.1..=0.5, 0.05);
    page.practice(&older, 0.5..=0.9, 0.05);
    page.ask("q_80_dies_first", "the chance that the younger dies within the year, and first");
    page.ask("q_81_dies_second", "the chance that the older dies within the year, and second");
    page.ask("q_joint", "the chance that at least one dies within the year");
    page.ask("q_last_survivor", "the chance that both do");
    let table = LifeTable::from_rates(80, [younger, older, 1.into()])?;
    let lives = Lives::new([("80", table.lifetime(80)?), ("81", table.lifetime(81)?)])?;
    let (joint, last) = (lives.joint()?, lives.last_survivor()?);

    page.step(
        r"The younger's death falls at mid-year on average, when the older is alive with probability $1 - q_{81}/2$. It
        is then the cause that ends the joint status.",
    );
    page.answer("q_80_dies_first", joint.q_by("80", 1)?);

    page.step(r"If both die within the year, either order is as likely as the other: $q_{80} \, q_{81}/2$.");
    page.answer("q_81_dies_second", last.q_by("81", 1)?);

    page.step("The joint status fails unless both survive, and the last-survivor status only if both die.");
    let either = page.answer("q_joint", joint.q(1)?);
    page.answer("q_last_survivor", last.q(1)?);
    page.check("One or the other dies first.", either, joint.q_by("80", 1)? + joint.q_by("81", 1)?);
    Ok(())
}

/// Two independent lives `x` and `y` with constant forces of mortality.
fn exponential_pair(x: &Quantity, y: &Quantity, delta: &Quantity) -> Result<InsuredLives> {
    let lives = Lives::new([
        ("x", Law::constant_force(x)?.lifetime(0)?),
        ("y", Law::constant_force(y)?.lifetime(0)?),
    ])?;
    Ok(lives.at_interest(Interest::force(delta)?))
}

/// gerber-8-t02: An insurance on a death that comes second
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        "Independent lives $x$ and $y$ have the constant forces {mu_x} and {mu_y}. Value 1, paid at the death of $x$ if $y$
        has died before, at a force of interest of {delta}.",
    );
    let x = page.given("mu_x", 0.045, "force of mortality of x");
    let y = page.given("mu_y", 0.035, "force of mortality of y");
    let delta = page.given("delta", 0.055, "force of interest");
    page.practice(&x, 0.01..=0.06, 0.005);
    page.practice(&y, 0.01..=0.06, 0.005);
    page.ask("nsp", "the net single premium");

    page.step("The death of $x$ is either the first or the second. So start from a plain insurance on $x$.");
    let any = page.find("any_order", &x / (&delta + &x));

    page.step("Take away the insurance on $x$ dying first. It needs both alive until then, so both forces discount it.");
    let first = page.find("first", &x / (&delta + &x + &y));
    let value = page.answer("nsp", any - first);
    let direct =
        exponential_pair(&x, &y, &delta)?.value(insurance().at_death().on_death_of("x", 2))?;
    page.check("Integrating over the time of death agrees.", value, direct);
    Ok(())
}

/// gerber-8-t03: A smoker and a non-smoker
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "Non-smokers' ages at death are spread evenly up to {omega}, and smokers have {k} times their force of mortality. How
        long can a smoker aged {x} and a non-smoker aged {y} expect to be alive together?",
    );
    let x = page.given("x", 55, "age of the smoker");
    let y = page.given("y", 65, "age of the non-smoker");
    let omega = page.given("omega", 75, "limiting age");
    let k = page.given("k", 2, "multiple of the force for smokers");

    page.step(r"Multiplying a force by $k$ raises survival to the power $k$, so the smoker's is $(1 - t/(\omega - x))^k$.");
    let smoker = Law::generalised_de_moivre(&omega, k)?.lifetime(x)?;
    let lives =
        Lives::new([("smoker", smoker), ("non-smoker", Law::de_moivre(omega)?.lifetime(y)?)])?;

    page.step(
        r"An expectation of life is the area under the survival curve. Here that is the product of the two, until the
        older reaches $\omega$.",
    );
    page.answer("joint_expectation", lives.joint()?.complete_expectation()?);
    Ok(())
}

/// gerber-8-t04: A premium that halves for one survivor
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "{S} is paid at the second death of $x$ and $y$. Premiums run continuously until then, at the full rate while $x$ is
        alive and at half of it afterwards. Continuous annuities are worth {a_x} on $x$, {a_y} on $y$ and {a_xy} on both
        together, at a force of interest of {delta}. Find the full rate.",
    );
    let sum = page.given("S", 10_000, "sum insured");
    let x = page.given("a_x", 12, "annuity on x");
    let y = page.given("a_y", 15, "annuity on y");
    let joint = page.given("a_xy", 10, "annuity on the joint status");
    let delta = page.given("delta", 0.05, "force of interest");
    page.practice(&joint, 8..=11, 1);
    page.practice(&delta, 0.03..=0.05, 0.005);
    page.ask("premium_rate", "the full premium a year");

    page.step(r"The last-survivor annuity is the two single ones less the joint one, and $\bar{A} = 1 - \delta \bar{a}$ holds for any status.");
    let cover = page.find("cover", 1 - delta * (&x + &y - &joint));

    page.step("The half rate is paid while $y$ is alive and $x$ is not: a reversionary annuity.");
    let premiums = page.find("premiums", x + (y - joint) / 2);
    page.answer("premium_rate", sum * cover / premiums);
    Ok(())
}

/// gerber-8-t05: Second-death cover, paid for until the first
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "Two independent lives of the same age are insured for 1 at the end of the year of the second death, for yearly
        premiums until the first. Whole life cover costs {A_x} on one life and {A_xx} on their joint status, and an annuity
        in arrears on one life is worth {a_x}. Find the premium.",
    );
    let single = page.probability("A_x", 0.4, "insurance on one life");
    let joint = page.probability("A_xx", 0.55, "insurance on the joint status");
    let annuity = page.given("a_x", 9, "annuity-immediate on one life");

    page.step(r"The interest is hidden in $A = 1 - d\ddot{a}$, with $\ddot{a} = 1 + a$.");
    let d = page.answer("discount_rate", (1 - &single) / (1 + annuity));

    page.step("The same relation, for the joint status, gives the annuity of the premiums.");
    let premiums = page.answer("joint_annuity_due", (1 - &joint) / d);

    page.step("Insuring the first and the second death is insuring each life once.");
    let cover = page.answer("last_survivor_nsp", 2 * single - joint);
    page.answer("premium", cover / premiums);
    Ok(())
}

/// gerber-8-t06: Two Gompertz lives as one
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        r"A policy pays 1 at the second death of $x$ and $y$, and 1/2 at the death of $x$ if that comes first. Both follow
        $\mu = B c^{\text{age}}$. Show that it is worth $\bar{A}_x + \bar{A}_y - \bar{A}_w (1 - c^{x-w}/2)$, where $c^w = c^x + c^y$.
        Try it at ages {x} and {y}, with $B$ = {B}, $c$ = {c} and a force of interest of {delta}.",
    );
    let x = page.given("x", 50, "age of the first life");
    let y = page.given("y", 60, "age of the second life");
    let b = page.given("B", 0.0001, "level of Gompertz's law");
    let c = page.given("c", 1.1, "yearly growth of the force");
    let interest = Interest::force(page.given("delta", 0.05, "force of interest"))?;
    let law = Law::gompertz(b, &c)?;
    let cover =
        |age: &Quantity| law.lifetime(age)?.at_interest(&interest).value(insurance().at_death());

    page.step(
        "The two forces add up to $B (c^x + c^y) c^t$, which is the force of one life aged $w$.",
    );
    let w = page.show(law.equivalent_age([&x, &y])?);
    let joint = page.show(cover(&w)?);

    page.step(
        "At every time $x$ has the share $c^{x-w}$ of that force, and so that share of the insurance on the first death.
        The book's statement has $w - y$ in the exponent, but its solution has this one.",
    );
    let share = page.find("share", c.pow(&x - w));

    page.step("The second death is worth the two single lives less the first death. Add half of that share.");
    let value = page.answer("nsp", cover(&x)? + cover(&y)? - joint * (1 - share / 2));

    let lives =
        Lives::new([("x", law.lifetime(x)?), ("y", law.lifetime(y)?)])?.at_interest(&interest);
    let policy = insurance().at_death().on(Status::last_survivor())
        + insurance().at_death().on_death_of("x", 1) * 0.5;
    page.check("Valuing the two lives directly agrees.", value, lives.value(policy)?);
    Ok(())
}

/// gerber-8-t07: Who outlives whom
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        "A man has the constant force of mortality {mu}. A woman aged {y} has an age at death that is spread evenly up to
        {omega}. What is the probability that he dies after her?",
    );
    let mu = page.given("mu", 0.04, "the man's force of mortality");
    let y = page.given("y", 50, "the woman's age");
    let omega = page.given("omega", 100, "the woman's limiting age");
    page.practice(&mu, 0.01..=0.06, 0.01);
    page.practice(&y, 30..=70, 5);
    page.ask("male_dies_after_female", "the probability that he dies after her");
    let lives = Lives::new([
        ("man", Law::constant_force(&mu)?.lifetime(&y)?),
        ("woman", Law::de_moivre(&omega)?.lifetime(&y)?),
    ])?;

    page.step(r"Her death is equally likely at any time in $n = \omega - y$ years. Average his survival $e^{-\mu t}$ over them.");
    let exposure = &mu * page.find("n", omega - y);
    let first = page.answer("female_dies_first", (1 - (-&exposure).exp()) / exposure);

    page.step("That he dies second is the same event, seen from the last-survivor status. No complement is to be taken.");
    let second =
        page.answer("male_dies_after_female", lives.last_survivor()?.probability_of("man")?);
    page.check("The two agree.", first, second);
    Ok(())
}

/// gerber-8-t08: The variance of a contingent insurance
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        "1 is paid at the death of $y$, if $x$ has died before. The lives are independent, with the constant forces {mu_x}
        and {mu_y}, and the force of interest is {delta}. Find the variance of the present value.",
    );
    let x = page.given("mu_x", 0.07, "force of mortality of x");
    let y = page.given("mu_y", 0.09, "force of mortality of y");
    let delta = page.given("delta", 0.06, "force of interest");
    let value_at = |force: Quantity| &y / (&force + &y) - &y / (force + &x + &y);

    page.step("The mean is an insurance on $y$, less one on $y$ dying first.");
    let mean = page.answer("mean", value_at(delta.clone()));

    page.step("The present value is $v^T$ or 0, so its square is the same insurance at twice the force of interest.");
    let second = page.answer("second_moment", value_at(2 * &delta));
    let variance = page.answer("variance", second - mean.pow(2));

    let last = exponential_pair(&x, &y, &delta)?.life(Status::last_survivor())?;
    page.check(
        "The library's variance agrees.",
        variance,
        last.present_value(insurance().at_death().by_cause("y"))?.variance()?,
    );
    Ok(())
}

/// gerber-8-t09: A premium that falls at the first death
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        "Lives aged {x} and {y} are insured for {S} at the end of the year of the second death. The yearly premium falls by
        {cut} after the first death. Find the premium at the start, on the Illustrative Life Table at {i}.",
    );
    let lives = illustrative_lives(page, &[("x", 25), ("y", 25)])?;
    let sum = page.given("S", 1000, "sum insured");
    let cut = page.rate("cut", 0.4, "fall in the premium");

    page.step("Cut the premium into two layers: the part that stops at the first death, and the rest, which runs to the second.");
    let premiums = annuity_due().on(Status::joint()) * &cut
        + annuity_due().on(Status::last_survivor()) * (1 - cut);
    page.show(lives.value(&premiums)?);

    page.step("The premium makes those layers worth as much as the benefit.");
    let policy = lives.price(insurance().on(Status::last_survivor()) * sum, premiums)?;
    page.show(policy.single_premium());
    page.answer("initial_premium", policy.net_premium().shown_as(Format::Decimals(4)));
    Ok(())
}

/// gerber-8-t10: Four benefits by the order of death
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        r"Two independent lives have the same age and table. At the end of the year of death, a policy pays 1 for the
        one and 2 for the other if that death is the first, and 3 and 4 if it is the second. Show that it is worth
        $7 A_x - 2 A_{xx}$, and try it at age {x} on the Illustrative Life Table at {i}.",
    );
    let life = LifeTable::gerber().lifetime(page.given("x", 40, "age of both lives"))?;
    let interest = Interest::effective(page.rate("i", 0.05, "effective rate of interest"))?;
    let lives = Lives::new([("one", life.clone()), ("other", life)])?.at_interest(interest);

    page.step("The lives are alike, so whenever a death comes, it is either's with equal chance. The first pays 1.5 on average, and the second 3.5.");
    let single = page.show(lives.value(insurance().on("one"))?);
    let joint = page.show(lives.value(insurance().on(Status::joint()))?);

    page.step(
        "The second death is worth $2 A_x - A_{xx}$, so the total is $1.5 A_{xx} + 3.5 (2 A_x - A_{xx})$.",
    );
    let value = page.answer("nsp", 7 * single - 2 * joint);

    let on = |life, number| insurance().on_death_of(life, number);
    let direct =
        lives.value(on("one", 1) + on("other", 1) * 2 + on("one", 2) * 3 + on("other", 2) * 4)?;
    page.check("Valuing the four benefits one by one agrees.", value, direct);
    Ok(())
}
