//! The results of the chapter's own sections, tried on numbers.

use crate::prelude::*;

/// gerber-3-x4: A sum insured that grows exponentially
pub fn x4(page: &mut Page) -> Result<()> {
    page.problem(
        r"A life aged {x} is insured for life. If it dies at time $t$, the amount $e^{\tau t}$ is paid
        at once, where $\tau$ is {tau}. Find the net single premium on the Illustrative Life Table at {i},
        with deaths spread evenly over each year of age.",
    );
    let x = page.given("x", 40, "age at issue");
    let tau = page.given("tau", 0.02, "force of growth of the sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(&x)?;

    page.step(
        r"A table knows only whole years. So replace the payment at death by one of equal value at the
        end of that year: the average of $e^{\tau (k+u)} (1+i)^{1-u}$ over the part $u$ of the year, or
        $$c_{k+1} = e^{\tau k} \frac{e^\delta - e^\tau}{\delta - \tau}.$$
        If the two forces are equal, the fraction becomes $e^\delta$.",
    );
    let delta = page.show(life.interest().delta()?);
    let average = (1 + &i - tau.exp()) / (&delta - &tau);
    let first = page.find("c_1", (&delta - &tau).abs().is_below(1e-8).choose(1 + &i, average));

    page.step(
        r"These amounts grow by the factor $e^\tau$ a year, and growth is discounting in reverse. So
        the cover is a level one of $c_1 e^{-\tau}$, valued at the force of interest $\delta - \tau$.",
    );
    let level =
        page.find("level", life.at_interest(Interest::force(&delta - &tau)?).value(insurance())?);
    let premium = page.answer("premium", first * (-&tau).exp() * level);

    let direct = life.value(insurance().at_death().amount_at(move |t| (&tau * t).exp()))?;
    page.check("Integrating over the moment of death agrees.", premium, direct);
    Ok(())
}

/// gerber-3-x5: Increasing insurances paid at the moment of death
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life insurance on a life aged {x} pays at the moment of death. Value it on the
        Illustrative Life Table at {i}, with deaths spread evenly over each year: first if the sum insured
        is 1 in the first year, 2 in the second and so on, and then if it is the exact time since issue.",
    );
    let x = page.given("x", 40, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.require(i.value() != 0.0, "these formulas divide by δ, so i must not be 0")?;
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(&x)?;

    page.step(
        "Both follow from two premiums for payment at the end of the year, which the table gives.",
    );
    let level = page.show(life.value(insurance())?);
    let increasing = page.show(life.value(insurance().increasing())?);

    page.step(
        r"When deaths are uniform, the part $S$ of its last year that a life survives is independent of
        the year $K$. Paying $1 - S$ years early earns the factor $E[(1+i)^{1-S}] = i/\delta$, whatever
        the amount for that year.",
    );
    let delta = life.interest().delta()?;
    let yearly = page.answer("increasing_yearly", &i / &delta * increasing);

    page.step(
        r"The exact time is $T = (K + 1) - 1 + S$. So take away a level cover of 1, and add one of $S$,
        which is worth $E[S (1+i)^{1-S}] = (i - \delta)/\delta^2$ at the end of the year.",
    );
    let adjustment = (&i - &delta) / delta.pow(2) - &i / &delta;
    let continuous = page.answer("increasing_continuously", yearly + adjustment * level);

    let direct = life.value(insurance().at_death().increasing().steps_continuously())?;
    page.check("Valuing the contract directly agrees.", continuous, direct);
    Ok(())
}
