//! The theory exercises.

use super::sections::{on_lattice, pooled, tabulate, three_policies};
use crate::prelude::*;

/// gerber-9-t01: The normal approximation for five policies
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem("Each of five independent policies pays 1000 on death, with probability {q}, or 100 on surrender, with probability {w}. How likely is the total to exceed 200? Use the normal approximation, and judge it.");
    let q = page.probability("q", 0.001, "probability of death");
    let w = page.probability("w", 0.15, "probability of surrender");
    page.practice(&q, 0.001..=0.01, 0.001);
    page.practice(&w, 0.05..=0.25, 0.05);
    page.ask(
        "normal_tail",
        "the probability by the normal approximation, with no continuity correction",
    );
    page.ask("exact_tail", "the exact probability");
    let policy = Claims::new([(1000, q), (100, w)])?;

    page.step("Find the moments of one policy. For independent policies both add up.");
    page.answer("policy_mean", policy.mean());
    page.answer("policy_variance", policy.variance());
    let portfolio = AggregateClaims::of_policies([(policy, 5)]);
    page.answer("mean", portfolio.mean());
    page.answer("variance", portfolio.variance());
    page.answer("normal_tail", 1 - portfolio.normal()?.cdf(200)?);

    page.step("Exactly, the total stays within 200 only with no death and at most two surrenders. Five such lopsided policies are far too few for the normal curve.");
    page.answer("exact_tail", 1 - portfolio.by_convolution()?.cdf(200)?);
    Ok(())
}

/// gerber-9-t02: The stop-loss premium of normal claims
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(r"Total claims are normal with mean {mu} and standard deviation {sigma}. Derive the net stop-loss premium, and find it for the deductible {beta}.");
    let mu = page.given("mu", 100, "mean");
    let sigma = page.given("sigma", 20, "standard deviation");
    let beta = page.given("beta", 110, "deductible");
    page.practice(&sigma, 10..=40, 5);
    page.practice(&beta, 90..=140, 5);
    page.ask("stop_loss_premium", "the net stop-loss premium");

    page.step(
        r"Write $S = \mu - \sigma Y$ with $Y$ standard normal, and $z = (\mu - \beta)/\sigma$. The excess is $\sigma (z - Y)$ while $Y \lt z$.
        As $-y\,\phi(y)$ is the derivative of $\phi$, its mean is $\sigma\,(z\,\Phi(z) + \phi(z))$.",
    );
    page.answer("stop_loss_premium", NormalClaims::new(mu, sigma)?.stop_loss_premium(beta)?);
    Ok(())
}

/// gerber-9-t03: The moments of a compound sum
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(r"Prove that a sum of $N$ independent claims $X$ has the moment generating function $M_N(\ln M_X(t))$, and find its first two moments. Try it on the chapter's compound Poisson model at $t = 0.1$.");
    let model = pooled(page)?;

    page.step(r"Given $N$, the generating function is $M_X(t)^N = e^{N \ln M_X(t)}$. Its mean over $N$ is $M_N$ at $\ln M_X(t)$.");
    let generating = page.answer("mgf[t=0.1]", model.moment_generating(0.1)?);
    page.check(
        "Summing over the distribution agrees.",
        generating,
        model.by_fft()?.expect(|total| (0.1 * total.min(40)).exp()),
    );

    page.step(
        r"Differentiate at 0. Once gives $E[N]\,E[X]$, and twice $E[N^2]\,E[X]^2 + E[N]\,\mathrm{Var}(X)$.",
    );
    let mean = page.answer("mean", model.mean());
    page.answer("second_moment", model.variance() + mean.pow(2));
    Ok(())
}

/// gerber-9-t04: A layer of reinsurance
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(r"A reinsurer pays the part of the total that lies between $\beta$ and $\gamma$. Express its mean by the distribution function. Try it on the chapter's compound Poisson model, from 2 to 5.");
    let model = pooled(page)?;
    let total = model.by_panjer()?;

    page.step(r"The reinsurer pays the unit at height $x$ whenever the total is above $x$. So the mean is $\int_\beta^\gamma (1 - F(x))\,dx$, which on whole numbers is a sum.");
    let above = (2..5).map(|x| Ok(1 - total.cdf(x)?)).sum::<Result<Quantity>>()?;
    let layer = page.answer("layer_premium", above);
    page.check(
        "It is the net premium of that treaty.",
        layer,
        model.reinsured(Reinsurance::stop_loss(2).up_to(3))?.net_premium,
    );
    Ok(())
}

/// gerber-9-t05: A distribution from its stop-loss premiums
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(r"Express the distribution function by the stop-loss premium. Then find it, and the density, at 1 when $\rho(\beta) = (2 + \beta + \beta^2/4)\,e^{-\beta}$.");
    let rho = |beta: &Quantity| (2 + beta + beta.pow(2) / 4) * (-beta).exp();
    let x = Quantity::from(1);
    page.answer("stop_loss_premium[deductible=1]", rho(&x));

    page.step(r"$\rho(\beta)$ is the area under $1 - F$ to the right of $\beta$, so $F = 1 + \rho'$. Here $1 - F(x) = (1 + x/2 + x^2/4)\,e^{-x}$.");
    let above = |x: &Quantity| (1 + x / 2 + x.pow(2) / 4) * (-x).exp();
    page.answer("cdf[x=1]", 1 - above(&x));

    page.step("The density is the second derivative. A positive amount has a survival function just as a lifetime does, so the same calls serve.");
    let total = Law::from_survival(above).lifetime(0)?;
    page.answer("density[x=1]", total.density(&x)?);
    page.check(
        "The area beyond 1 gives the premium back.",
        rho(&x),
        total.complete_expectation()? - total.complete_expectation_for(x)?,
    );
    Ok(())
}

/// gerber-9-t06: Recognising Panjer's recursion
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(r"Probabilities on 0, 1, 2, … satisfy $x f(x) = a f(x - 1) + b f(x - 2) + c f(x - 3)$, with $a$ = {a}, $b$ = {b} and $c$ = {c}. Find $f(0)$.");
    let a = page.given("a", 3, "coefficient of f(x − 1)");
    let b = page.given("b", 4, "coefficient of f(x − 2)");
    let c = page.given("c", 3, "coefficient of f(x − 3)");
    page.practice(&a, 1..=4, 1);
    page.practice(&b, 2..=6, 2);
    page.ask("f0", "$f(0)$");

    page.step("This is Panjer's recursion for a compound Poisson total, whose coefficients are $j\\,q_j$. Dividing each by its amount gives the expected numbers of claims.");
    let expected = page.find("q", a + b / 2 + c / 3);

    page.step("The total is 0 when there is no claim.");
    page.answer("f0", (-expected).exp());
    Ok(())
}

/// gerber-9-t07: The stop-loss premium of lognormal claims
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem("The logarithm of the total claims is normal with mean {mu} and standard deviation {sigma}. Derive the net stop-loss premium, and find it for the deductible {beta}.");
    let mu = page.given("mu", 1, "mean of the logarithm");
    let sigma = page.given("sigma", 0.5, "its standard deviation");
    let beta = page.given("beta", 3, "deductible");
    page.practice(&beta, 2.0..=6.0, 0.5);
    page.practice(&sigma, 0.3..=0.8, 0.1);
    page.ask("stop_loss_premium", "the net stop-loss premium");

    page.step(
        r"The total exceeds $\beta$ with probability $\Phi(z)$, where $z = (\mu - \ln \beta)/\sigma$. Weighting the normal density by $S$ moves its
        mean up by $\sigma^2$, so the claims in those outcomes have the mean $e^{\mu + \sigma^2/2}\,\Phi(z + \sigma)$. Take the deductible from that.",
    );
    let z = page.find("z", (&mu - beta.ln()) / &sigma);
    page.answer(
        "stop_loss_premium",
        (mu + sigma.pow(2) / 2).exp() * (&z + sigma).normal_cdf() - beta * z.normal_cdf(),
    );
    Ok(())
}

/// gerber-9-t08: The example on a finer lattice
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem("Disperse the chapter's three policies to multiples of 0.5. Find the distribution of the total exactly, and in the compound Poisson model.");
    let policies = three_policies(page)?;

    page.step("Only the claims of 1.25 and 2.75 need to be split now, each into equal halves. Then convolve as before.");
    let first_two = on_lattice(policies[..2].to_vec(), 0.5)?.by_convolution()?;
    page.answers_in(&first_two.schedule(), "pmf", "pmf_first_two[x={amount:.1}]");
    page.answer("pmf_first_two[x=4.5]", first_two.pmf(4.5)?);
    let portfolio = on_lattice(policies, 0.5)?;
    tabulate(page, portfolio.by_convolution()?.schedule(), "", "{amount:.1}")?;

    page.step("In the Poisson model, count amounts in half-units and use Panjer's recursion. No claim is of 2, but that amount must keep its place in the recursion, with a frequency of 0.");
    tabulate(
        page,
        portfolio.compound_poisson()?.by_panjer()?.schedule_up_to(8),
        "poisson_",
        "{amount:.1}",
    )
}
