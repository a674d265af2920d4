use super::*;
use crate::Result;

fn work(settings: &[(&str, f64)], body: impl FnOnce(&mut Page)) -> Result<Page> {
    Page::work("test", settings, |page| {
        body(page);
        Ok(())
    })
}

fn growth(page: &mut Page) {
    page.problem(r"Find $v_{i}$ at {i}, for \$1.");
    let i = page.rate("i", 0.25, "interest");
    page.answer("v", 1 / (1 + &i));
}

#[test]
fn the_problem_follows_its_givens_outside_mathematics() {
    let worked = work(&[("i", 0.04)], growth).unwrap().beside(&[]);
    assert_eq!(worked.problem.text(), "Find v_i at 4%, for $1.");
    assert_eq!(worked.answer("v").unwrap().value(), 1.0 / 1.04);
}

#[test]
fn mistakes_are_errors_that_name_the_value() {
    let message = |outcome: Result<Page>| outcome.err().unwrap().to_string();
    assert_eq!(message(work(&[("j", 0.1)], growth)), "there is no given `j`; choose from `i`");
    assert_eq!(message(work(&[("i", -2.0)], growth)), "i = -200% must be at least -99.99%");
    assert_eq!(message(work(&[], |page| page.step("{y}"))), "there is no given or step `y`");
    assert_eq!(
        message(work(&[], |page| page.step("$a_{x$"))),
        "the braces do not match in `$a_{x$`"
    );
    assert_eq!(
        message(work(&[], |page| page.check("both", 1, 1.1))),
        "the check `both` fails: 1 is not 1.1"
    );
}

#[test]
fn a_schedule_names_its_answers_and_is_shown_once() {
    let table =
        Schedule::new("").column("B", [0.0, 0.1 + 0.2]).column("i=0.05", [1, 2]).column("q", [3]);
    let worked = work(&[], |page| {
        page.answers(&table, "A[B={B:.3},{column}]");
        page.answers(&table, "q[B={B}]");
    });
    let worked = worked.unwrap().beside(&[]);
    let names: Vec<String> = worked.answers().into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["A[B=0.000,i=0.05]", "A[B=0.300,i=0.05]", "A[B=0.000,q]", "q[B=0]"]);
    assert_eq!(worked.blocks.len(), 1);
}

#[test]
fn an_explained_quantity_is_stated_once() {
    for (is_an_answer, lead) in [(true, "Answer: "), (false, "")] {
        let worked = work(&[], |page| {
            let half = (page.given("n", 3, "count") / 2).named("half");
            let area = (&half * &half).named("area");
            let area = if is_an_answer { page.answer("area", area) } else { area };
            page.explain(&area);
        });
        let text = worked.unwrap().beside(&[]).to_string();
        let expected =
            format!("{lead}area = half × half = 1.5 × 1.5 = 2.25\nhalf = n / 2 = 3 / 2 = 1.5");
        assert_eq!(text.split_once("Solution\n").unwrap().1, expected);
    }
}

#[test]
fn the_printed_figure_is_left_out_once_the_problem_is_another() {
    let printed: Vec<Printed> = Printed::rows("header\ntest\tv\t0.800\t").collect();
    let shown = |i| work(&[("i", i)], growth).unwrap().beside(&printed).answers[0].comparison();
    assert_eq!((shown(0.25).as_deref(), shown(0.2)), (Some("The book prints 0.800."), None));
}

#[test]
fn mathematics_reads_as_plain_text() {
    for (latex, text) in [
        (r"\bar{A}_{\overset{1}{x}:\overline{n}|} = \frac{i}{\delta} A", "Ā_x¹:n⌉ = i/δ A"),
        (r"A_x = v q_x + v p_x A_{x+1}", "A_x = v q_x + v p_x A_(x+1)"),
        (r"\int_0^\infty e^{-\delta t}\,{}_tp_x \mu_{x+t}\,dt", "∫_0^∞ e^(−δt) ₜp_x μ_(x+t) dt"),
        (r"e^{\tau (k+u)}", "e^(τ(k+u))"),
        (r"{}^2A_x - (A_x)^2", "²A_x − (A_x)²"),
        (r"\frac{\mu}{\mu + 2\delta} \le \frac{1}{2n}", "μ/(μ + 2δ) ≤ 1/(2n)"),
        (r"\ddot{a}^{(m)}_x", "ä⁽ᵐ⁾_x"),
    ] {
        assert_eq!(plain::plain(latex).unwrap(), text);
    }
}
