//! The results of the chapter's own sections, tried on numbers.

use crate::prelude::*;

/// Independent lives on the Illustrative Life Table, with their ages and the interest as givens.
pub(super) fn illustrative_lives(page: &mut Page, ages: &[(&str, i32)]) -> Result<InsuredLives> {
    let mut lives = Vec::new();
    for (name, age) in ages {
        lives
            .push((name, LifeTable::gerber().lifetime(page.given(name, *age, "age of one life"))?));
    }
    let i = page.rate("i", 0.05, "effective rate of interest");
    Ok(Lives::new(lives)?.at_interest(Interest::effective(i)?))
}

/// gerber-8-x4: The last of three survivors
pub fn x4(page: &mut Page) -> Result<()> {
    page.problem(
        "An annuity-due is paid while any of three lives aged {x}, {y} and {z} is alive. Value it from joint-life
        annuities, on the Illustrative Life Table at {i}.",
    );
    let lives = illustrative_lives(page, &[("x", 40), ("y", 50), ("z", 60)])?;
    let annuity =
        |group: &[&str]| lives.value(annuity_due().on(Status::joint().among(group.to_vec())));

    page.step(
        "Three single annuities pay once for each survivor, which is too much when two or three are alive.",
    );
    let singles = page.find("S_1", annuity(&["x"])? + annuity(&["y"])? + annuity(&["z"])?);

    page.step("Taking away one annuity for each pair corrects the case of two survivors, but leaves 3 − 3 = 0 for three.");
    let pairs =
        page.find("S_2", annuity(&["x", "y"])? + annuity(&["x", "z"])? + annuity(&["y", "z"])?);

    page.step("So add the annuity on all three. This is the rule of inclusion and exclusion.");
    let all = page.find("S_3", annuity(&["x", "y", "z"])?);
    let value = page.answer("last_survivor_annuity_due", singles - pairs + all);
    page.check(
        "Valuing the status directly agrees.",
        value,
        lives.value(annuity_due().on(Status::last_survivor()))?,
    );
    Ok(())
}

/// gerber-8-x5: Amounts that depend on how many are alive
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem(
        "Four lives aged {w}, {x}, {y} and {z} receive 8 a year continuously, and the rate halves at each death until
        the last. The three older ones are also insured for 2, 5 and 10, at the end of the years of their first, second
        and third deaths. Value both on the Illustrative Life Table at {i}.",
    );
    let four = illustrative_lives(page, &[("w", 30), ("x", 40), ("y", 50), ("z", 60)])?;

    page.step(
        r"Let $c_k$ be the rate while $k$ are alive, and $S_j$ the sum of the joint-life annuities on every $j$ of the
        lives. By the formula of Schuette and Nesbitt the value is $\sum \Delta^j c_0 \, S_j$, so the weights are the top row of a
        table of differences.",
    );
    let rates = [0, 1, 2, 4, 8];
    let table = differences(0, rates);
    let (mut value, mut direct) = (Quantity::from(0), Quantity::from(0));
    for (j, rate) in rates.into_iter().enumerate().skip(1) {
        let order = format!("order={j}");
        page.answers_in(&table, &order, "annuity_difference[{column},k={k}]");
        value += table.get(&order, 0)? * four.symmetric_sum(j, annuity_due().continuous())?;
        direct += four.value(annuity_due().continuous().while_exactly(j) * rate)?;
    }
    let value = page.answer("annuity_nsp", value);
    page.check(
        "Adding up the annuities to exactly one, two, three and four survivors agrees.",
        value,
        direct,
    );

    page.step(
        r"For an insurance, let $d_k$ be paid when the number alive falls below $k$: 10, 5 and 2 for $k$ = 1, 2 and 3. The
        value is $\sum \Delta^{j-1} d_1 \, S_j$, where the $S_j$ now add up joint-life insurances.",
    );
    let three =
        Lives::new([("x", four.status("x")?), ("y", four.status("y")?), ("z", four.status("z")?)])?
            .at_interest(four.interest());
    let sums = [10, 5, 2];
    let table = differences(1, sums);
    for order in ["order=1", "order=2"] {
        page.answers_in(&table, order, "insurance_difference[{column},k={k}]");
    }
    let symmetric =
        (1..=3).map(|j| three.symmetric_sum(j, insurance())).collect::<Result<Vec<_>>>()?;
    page.answer("insurance_nsp", schuette_nesbitt(table.cells("order=0")?, symmetric)?);
    Ok(())
}

/// gerber-8-x6: Letters in the wrong envelopes
pub fn x6(page: &mut Page) -> Result<()> {
    page.problem("{m} letters go into their {m} envelopes at random. Find the distribution of the number that are in the right one.");
    let letters = page.given("m", 5, "number of letters");
    page.limit(&letters, 1..=12)?;
    let m = page.count(&letters)?;

    page.step(
        r"The formula of Schuette and Nesbitt needs no independence. Any $j$ given letters are all right with probability
        $(m - j)!/m!$, and there are $\binom{m}{j}$ such sets, so $S_j = 1/j!$.",
    );
    let sums = Schedule::new("Symmetric sums").column("j", 0..=m).forward(
        "S",
        1,
        ["j"],
        |[j], above| Ok(above / j.max(1)),
    )?;
    let sums = page.show(sums).cells("S")?;

    page.step(
        "For the chance of exactly $n$ matches, take the amount that is 1 for $n$ and 0 otherwise. All but one can never
        be right. As the letters grow in number, the chances approach Poisson's with mean 1.",
    );
    let exactly = |n: usize| schuette_nesbitt((0..=m).map(|k| u32::from(k == n)), &sums);
    let chances = (0..=m).map(exactly).collect::<Result<Vec<_>>>()?;
    let table = Schedule::new("Number of matches").column("n", 0..=m).column_as(
        "match_probability",
        Format::Decimals(6),
        chances,
    );
    page.answers(&table, "match_probability[n={n}]");
    page.show(table.chart().bars().axes("matches", "probability"));
    page.check("The chances add up to 1.", table.total("match_probability")?, 1);
    Ok(())
}

/// gerber-8-x7: One survivor of each couple
pub fn x7(page: &mut Page) -> Result<()> {
    page.problem(
        "An annuity in arrears is paid while at least one of a couple aged {w} and {x} is alive, and also at least one of
        a couple aged {y} and {z}. Value it on the Illustrative Life Table at {i}.",
    );
    let lives = illustrative_lives(page, &[("w", 30), ("x", 40), ("y", 50), ("z", 60)])?;

    page.step(
        "A status can be a member of another. This one is the joint status of two last-survivor statuses.",
    );
    let status = (Status::of("w") | "x") & (Status::of("y") | "z");
    let value = page.answer("annuity_immediate", lives.value(annuity_immediate().on(status))?);

    page.step(
        "A couple's last survivor is its first life, plus its second, less both together. Multiplying that out for the
        two couples gives nine joint-life annuities, which is how it was done with printed tables.",
    );
    let mut expanded = Quantity::from(0);
    for (first, sign) in [(&["w"][..], 1), (&["x"], 1), (&["w", "x"], -1)] {
        for (second, other_sign) in [(&["y"][..], 1), (&["z"], 1), (&["y", "z"], -1)] {
            let joint = Status::joint().among([first, second].concat());
            expanded += sign * other_sign * lives.value(annuity_immediate().on(joint))?;
        }
    }
    page.check("The nine terms agree.", value, expanded);
    Ok(())
}

/// gerber-8-x8: An insurance on a death that must be the second
pub fn x8(page: &mut Page) -> Result<()> {
    page.problem(
        "Four independent lives have the constant forces {mu_w}, {mu_x}, {mu_y} and {mu_z}. An insurance pays 1 at the death
        of the last-named, but only if that is the second death. Value it at a force of interest of {delta}.",
    );
    let [w, x, y, z] = [("mu_w", 0.01), ("mu_x", 0.02), ("mu_y", 0.03), ("mu_z", 0.04)]
        .map(|(name, force)| page.given(name, force, "force of mortality of one life"));
    let delta = page.given("delta", 0.05, "force of interest");

    page.step("When $z$ dies, exactly two of the other three must be alive. The differences of 0, 0, 1, 0 turn that into joint statuses.");
    let table = page.show(differences(0, [0, 0, 1, 0]));
    let pairs = page.answer("exactly_two_coefficient[j=2]", table.get("order=2", 0)?);
    let all = page.answer("exactly_two_coefficient[j=3]", table.get("order=3", 0)?);

    page.step(
        r"Each term is now an insurance on $z$ dying first in some group. With constant forces that is $\mu_z$ over the sum of
        $\delta$ and the group's forces.",
    );
    let first_before = |others: Quantity| &z / (&delta + &z + others);
    let before_pairs =
        page.find("S_2", first_before(&w + &x) + first_before(&w + &y) + first_before(&x + &y));
    let before_all = page.find("S_3", first_before(&w + &x + &y));
    let value = page.answer("second_death_nsp", pairs * before_pairs + all * before_all);

    let life = |force: &Quantity| Law::constant_force(force)?.lifetime(0);
    let lives =
        Lives::new([("w", life(&w)?), ("x", life(&x)?), ("y", life(&y)?), ("z", life(&z)?)])?;
    let direct = lives
        .at_interest(Interest::force(&delta)?)
        .value(insurance().at_death().on_death_of("z", 2))?;
    page.check("Integrating over the time of that death agrees.", value, direct);
    Ok(())
}
