//! Theory exercises 11 to 20.

use super::theory_01_10::three_year_policy;
use crate::prelude::*;

/// gerber-6-t11: The reserve of a term insurance
pub fn t11(page: &mut Page) -> Result<()> {
    page.problem(
        "Find the reserve after {k} years of term insurance of {S} for {n} years, issued at age {x}, on the
        Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 45, "age at issue");
    let n = page.given("n", 20, "term in years");
    let k = page.given("k", 15, "years since issue");
    let sum = page.given("S", 1_000, "sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    let policy = life.price(insurance().term(n) * sum)?;

    page.step("No ratio of annuities will do here, since the sum may never be paid. Find the premium first.");
    let premium = page.show(policy.net_premium());
    page.answer("premium", premium);
    page.step("The reserve is the value of the cover that is left, less that of the premiums that are left.");
    let reserve = page.show(policy.reserve(k)?);
    page.answer("reserve", reserve);
    Ok(())
}

/// gerber-6-t12: The loss of one policy year
pub fn t12(page: &mut Page) -> Result<()> {
    page.problem(
        "Take the policy of exercise 4: premiums of 1, death benefits of {c_1}, {c_2} and {c_3}, and the final
        reserve on survival. Find the mean and variance of the loss that belongs to its second year.",
    );
    let (life, cover) = three_year_policy(page)?;
    let premiums = annuity_due().term(3);
    let maturity = page.find("maturity", life.valuation(&cover, &premiums)?.retrospective(3)?);
    let policy = life.valuation(cover + pure_endowment(3) * maturity, premiums)?;
    let years = page.show(policy.by_year()?);

    page.step(
        "The year starts with the reserve and the premium, and ends owing the death benefit or the next reserve.
        If the life died in the first year, there is nothing to gain or lose.",
    );
    let cell = |name| years.get(name, 1);
    let fund = cell("reserve")? + cell("premium")?;
    let on_death = page.find("on_death", cell("v")? * cell("death_benefit")? - &fund);
    let on_survival = page.find("on_survival", cell("v")? * cell("closing")? - fund);
    let (dying, surviving) = (page.show(life.deferred_q(1, 1)?), page.show(life.p(2)?));
    let mean = &dying * &on_death + &surviving * &on_survival;
    page.answer("yearly_loss_mean", mean.shown_as(Format::Decimals(6)));
    let variance = page
        .answer("yearly_loss_variance", dying * on_death.pow(2) + surviving * on_survival.pow(2));
    page.check(
        "Hattendorff's formula agrees.",
        variance,
        policy.variance_by_year()?.get("variance", 1)?,
    );
    Ok(())
}

/// gerber-6-t13: A reserve from annuities certain
pub fn t13(page: &mut Page) -> Result<()> {
    page.problem(
        "Annuities certain in advance for two, three and four years are worth {a_2}, {a_3} and {a_4}. A life dies in
        the first, second or third year with probability {f_1}, {f_2} or {f_3}. Find the reserve of a
        four-year endowment of 1 after two years.",
    );
    let [two, three, four] = [("a_2", 1.93), ("a_3", 2.795), ("a_4", 3.6)]
        .map(|(name, value)| page.given(name, value, "annuity certain"));
    let [first, second, third] = [("f_1", 0.33), ("f_2", 0.24), ("f_3", 0.16)]
        .map(|(name, value)| page.probability(name, value, "chance of dying in that year"));

    page.step(
        "A life annuity is the mean of the annuities certain that it may turn out to be. Whoever starts the
        fourth year makes all four payments, so deaths in that year do not matter.",
    );
    let lasting = page.find("lasting", 1 - &first - &second - &third);
    let at_issue = page.find("at_issue", first + second * &two + &third * three + &lasting * four);
    page.step("After two years, one payment is left or two. Condition on being alive then.");
    let left = page.find("left", (&third + &lasting * two) / (third + lasting));
    page.answer("reserve", 1 - left / at_issue);
    Ok(())
}

/// gerber-6-t14: The variance of one year of a whole life policy
pub fn t14(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} is issued at age {x}, on the Illustrative Life Table at {i}. Find the variance
        of the loss that belongs to year {year}.",
    );
    let x = page.given("x", 40, "age at issue");
    let sum = page.given("S", 1_000, "sum insured");
    let year = page.given("year", 10, "policy year");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    let policy = life.price(insurance() * &sum)?;

    page.step(
        "A life that starts the year loses the insurer the discounted amount at risk with probability $q$, which
        has $p q$ times its square as variance. Weight that by the chance of starting the year.",
    );
    let at_risk = page.find("at_risk", sum - policy.reserve(&year)?);
    let q = page.show(life.since(&year - 1)?.q(1)?);
    let variance = page.answer(
        "yearly_loss_variance",
        (life.interest().v()? * at_risk).pow(2) * life.p(&year)? * q,
    );
    page.check(
        "Hattendorff's table agrees.",
        variance,
        policy.net().variance_by_year()?.get("variance", year - 1)?,
    );
    Ok(())
}

/// gerber-6-t15: A death rate from two reserves
pub fn t15(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life policy of 1 has no premiums left to pay. Its reserve is {V_23} at age 38 and {V_24} a year later,
        at {i}. Find the probability of surviving that year.",
    );
    let opening = page.probability("V_23", 0.585, "reserve at 38");
    let closing = page.probability("V_24", 0.6, "reserve at 39");
    let i = page.rate("i", 0.04, "effective rate of interest");

    page.step("With interest, the opening reserve must provide the closing one, and the amount at risk for each death.");
    let q = page.find("q", (opening * (1 + i) - &closing) / (1 - closing));
    page.answer("survival_probability", 1 - q);
    Ok(())
}

/// gerber-6-t16: The interest behind a reserve
pub fn t16(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of 1 has the net premium {P}. At some duration its reserve is {V}, and the life annuity-due
        is then worth {a}. Find the rate of interest.",
    );
    let premium = page.given("P", 4.0 / 11.0, "net premium");
    let reserve = page.given("V", 0.5, "reserve");
    let annuity = page.given("a", 1.1, "annuity-due at that duration");

    page.step(
        r"The cover is worth $1 - d \ddot a$, so the reserve is $1 - (P + d) \ddot a$. Only $d$ is unknown.",
    );
    let d = page.find("d", (1 - reserve) / annuity - premium);
    page.answer("interest_rate", &d / (1 - &d));
    Ok(())
}

/// gerber-6-t17: Premiums that grow with interest
pub fn t17(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} is insured for life for {S}. The premiums grow at {i} a year, which is also the rate of
        interest. De Moivre's law holds up to age {omega}. Find the reserve after {k} years.",
    );
    let x = page.given("x", 75, "age at issue");
    let sum = page.given("S", 1_000, "sum insured");
    let i = page.rate("i", 0.05, "rate of interest, and of growth");
    let omega = page.given("omega", 105, "limiting age");
    let k = page.given("k", 5, "years since issue");
    page.limit(&k, 0..=100)?;
    let life = Basis::new(Law::de_moivre(&omega)?, Interest::effective(&i)?).life(&x)?;
    let (years, passed) = (page.count(&(omega - x))?, page.count(&k)?);

    page.step(
        "Growth cancels discounting, so the premiums are worth the next one times the number expected. With $m$
        years of life left at most, that number is equally likely to be anything from 1 to $m$.",
    );
    let cover = page.show(life.value(insurance())?);
    let first = page.answer("initial_premium", &sum * cover / ((years + 1) as f64 / 2.0));
    let cover_left = page.show(life.value_at(&k, insurance())?);
    let expected =
        page.find("premiums_left", Quantity::from(years + 1) / 2 - Quantity::from(passed) / 2);
    let reserve = page.answer("reserve", &sum * cover_left - first * (1 + &i).pow(&k) * expected);

    let policy = life.price(Policy::new(insurance() * sum).premiums(annuity_due().growing(i)))?;
    page.check("Valuing the premiums one by one agrees.", reserve, policy.reserve(k)?);
    Ok(())
}

/// gerber-6-t18: A death rate from the recursion
pub fn t18(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} was issued when the life annuity-due was worth {a}, at {i}. In one year its reserve
        goes from {V_before} to {V_after}. Find that year's death rate per thousand.",
    );
    let sum = page.given("S", 1_500, "sum insured");
    let annuity = page.given("a", 16.2, "annuity-due at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let opening = page.given("V_before", 179, "reserve at the start of the year");
    let closing = page.given("V_after", 205, "reserve at its end");

    page.step("The annuity at issue gives the premium.");
    let premium = page.find("P", &sum * (1 / annuity - Interest::effective(&i)?.d()?));
    page.step(
        "What the year's fund holds beyond the closing reserve is the expected cost of the amount at risk.",
    );
    page.answer("q_per_1000", 1000 * ((opening + premium) * (1 + i) - &closing) / (sum - closing));
    Ok(())
}

/// gerber-6-t19: A reserve in mid-year, two ways
pub fn t19(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} has a premium of {P}, and reserves of {V_10} and {V_11} after ten and eleven years.
        The death rate between is {q}, and money earns {j} each half-year. Find the reserve half way, first by the
        usual rule, and then exactly, with deaths spread evenly over the year.",
    );
    let sum = page.given("S", 1_000, "sum insured");
    let premium = page.given("P", 60, "yearly net premium");
    let opening = page.given("V_10", 311, "reserve after ten years");
    let closing = page.given("V_11", 340.86, "reserve after eleven years");
    let q = page.probability("q", 0.08, "death rate of the eleventh year");
    let j = page.rate("j", 0.03, "interest for half a year");

    page.step("The rule takes the mean of the two reserves, and adds the half of the premium that is not yet earned.");
    page.answer("interpolated_reserve", (opening + &closing) / 2 + premium / 2);

    page.step(
        "Exactly, look ahead to the end of the year. Half of the year's deaths are still to come, among those who
        have survived the first half.",
    );
    let dying = page.find("q_rest", &q / 2 / (1 - &q / 2));
    page.answer("exact_reserve", (&closing + dying * (sum - &closing)) / (1 + j));
    Ok(())
}

/// gerber-6-t20: The first reserve of an endowment
pub fn t20(page: &mut Page) -> Result<()> {
    page.problem(
        "An endowment of 1 for 14 years is issued at 31, where the death rate is {q}. A year later, the annuity-due for the
        13 years left is worth {a}, at {i}. Find the reserve then.",
    );
    let q = page.probability("q", 0.002, "death rate at 31");
    let left = page.given("a", 9, "annuity-due at 32, for 13 years");
    let i = page.rate("i", 0.05, "effective rate of interest");

    page.step(
        "One step back gives the annuity at issue, and the reserve is 1 less the ratio of the two.",
    );
    let at_issue = page.find("at_issue", 1 + (1 - q) * &left / (1 + i));
    page.answer("reserve", 1 - left / at_issue);
    Ok(())
}
