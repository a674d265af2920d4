//! Figures of the answer key from every chapter, through formulas alone.

use super::{number, sheet};
use crate::exercises::key;
use lifesheet::exercises::chapters;

const GERBER: &str = "table = \"gerber\"";
const POOLED: &str = "total = compound_poisson(claims([1, 2, 3], [0.3, 0.3, 0.25] / 0.85), 0.85)";
const LOADED: &str = "sold = policy(35, \"whole_life\", 1000, premium_term=30, \
    expenses=expenses(initial_per_sum=1.2%, yearly_per_premium=15%, yearly_per_sum=0.1%))";

/// An exercise, the cells that hold its givens, and for some of its figures a formula.
type Case = (&'static str, &'static [&'static str], &'static [(&'static str, &'static str)]);

const CASES: &[Case] = &[
    ("gerber-1-x5", &["interest = 6%"], &[("nominal_d[m=1]", "d()"), ("nominal_d[m=4]", "d(4)")]),
    (
        "gerber-1-x6",
        &["interest = 6%"],
        &[("increasing_perpetuity_due", "certain_due(m=12, pattern=\"increasing\", steps=4)")],
    ),
    (
        "gerber-1-s10",
        &["balance = 4 * 200 * accumulated_due(5, m=4)"],
        &[("interest_rate", "goal_seek(balance, 5000, by=interest)")],
    ),
    ("gerber-2-t01", &["table = de_moivre(100)"], &[("mu[x=45]", "force(45)")]),
    ("gerber-2-t07", &["table = de_moivre(100)"], &[("variance", "complete_variance(88)")]),
    (
        "gerber-3-t01",
        &["table = de_moivre(100)", "interest = force_of_interest(0.1)"],
        &[("premium", "50000 * insurance(30, m=continuous)")],
    ),
    (
        "gerber-3-t12",
        &["table = constant_force(0.02)", "interest = force_of_interest(0.04)"],
        &[("median", "percentile(present_value(0, contract(\"insurance\", m=continuous)), 50%)")],
    ),
    (
        "gerber-4-t19",
        &["rate = 2 * (10 - 7.375) / (50 + 10^2)"],
        &[("delta", "rate"), ("insurance", "1 - 10 * rate")],
    ),
    (
        "gerber-5-t18",
        &[
            "table = constant_force(0.045)",
            "interest = force_of_interest(0.055)",
            "n = 20",
            "term = goal_seek(insurance(0, term=n, m=continuous), 0.4275, by=n)",
        ],
        &[
            ("continuous_annuity", "annuity_due(0, term=term, m=continuous)"),
            ("endowment_nsp", "endowment(0, term, m=continuous)"),
        ],
    ),
    (
        "gerber-6-t20",
        &["at_issue = 1 + 9 * pure_endowment(31, 1, table=rates(31, [0.002, 1]))"],
        &[("reserve", "1 - 9 / at_issue")],
    ),
    (
        "gerber-7-t01",
        &["model = decrements(first=constant_force(0.01), second=constant_force(0.02))"],
        &[("q1", "q(life(0, model), cause=\"first\")")],
    ),
    (
        "gerber-8-t03",
        &["smoker = life(55, table=de_moivre(75, 2))", "other = life(65, table=de_moivre(75))"],
        &[("joint_expectation", "complete_expectation(joint(smoker, other))")],
    ),
    (
        "gerber-8-t02",
        &[
            "interest = force_of_interest(0.055)",
            "pair = lives(x=life(0, table=constant_force(0.045)), y=life(0, table=constant_force(0.035)))",
        ],
        &[("nsp", "contingent(pair, contract(\"insurance\", m=continuous), \"x\", 2)")],
    ),
    (
        "gerber-9-t03",
        &[POOLED],
        &[("mean", "mean(total)"), ("second_moment", "variance(total) + mean(total)^2")],
    ),
    (
        "gerber-9-t04",
        &[POOLED],
        &[("layer_premium", "stop_loss_premium(total, 2) - stop_loss_premium(total, 5)")],
    ),
    ("gerber-9-x5", &[POOLED], &[("cdf[x=3]", "cdf(total, 3)")]),
    (
        "gerber-10-t04",
        &[GERBER, LOADED],
        &[("net_premium", "net_premium(sold)"), ("loaded_premium", "gross_premium(sold)")],
    ),
    ("gerber-10-t05", &[GERBER, LOADED], &[("net_reserve[k=4]", "reserve(sold, 4)")]),
    (
        "gerber-11-t05",
        &[],
        &[("q1", "357 / (357 + 218 + 528) * estimate_q(357 + 218 + 528, 9758.4)")],
    ),
    (
        "gerber-a-x4",
        &[GERBER],
        &[
            ("increasing_term", "insurance(40, term=20, pattern=\"increasing\")"),
            ("R[x=40]", "column(commutation_columns(), \"R\", 40)"),
        ],
    ),
    ("gerber-b-x1", &["interest = simple(6%)"], &[("accumulation_factor", "accumulation(0.75)")]),
    (
        "mereu-model-1",
        &[],
        &[
            ("premium", "1000 / accumulated_due(20)"),
            ("reserve[t=10]", "1000 * accumulated_due(10) / accumulated_due(20)"),
        ],
    ),
    (
        "ramsay-table-4",
        &[
            "interest = 7%",
            r#"model = markov_model([["0", "1", 0.45], ["1", "2", 0.86], ["2", "3", 0.53], ["3", "4", 0.3], ["4", "dead", 1.1]])"#,
            r#"cover = 1000 * on_entering(contract("insurance", m=continuous), "dead")"#,
        ],
        &[
            ("single_premium[B=0.000,stage=0]", "value(start(model, \"0\"), cover)"),
            ("single_premium[B=0.000,stage=3]", "value(start(model, \"3\"), cover)"),
        ],
    ),
    (
        "dhw-8.7",
        &[
            "sickness = makeham(4e-4, 3.5e-6, exp(0.14))",
            "death = makeham(5e-4, 7.6e-5, exp(0.09))",
            r#"model = markov_model([["healthy", "sick", sickness], ["sick", "healthy", scale_force(sickness, 0.1)], ["healthy", "critical", scale_force(sickness, 0.05)], ["sick", "critical", scale_force(sickness, 0.05)], ["healthy", "dead", death], ["sick", "dead", death], ["critical", "dead", scale_force(death, 1.2)]])"#,
            "insured = start(model, \"healthy\", 30)",
        ],
        &[
            (
                "converged_apv_critical_illness",
                r#"100000 * value(insured, on_entering(contract("insurance", 35, m=continuous), "critical"))"#,
            ),
            (
                "converged_apv_sickness",
                r#"75000 * value(insured, while_in(contract("annuity_due", 35, m=continuous), "sick"))"#,
            ),
        ],
    ),
    (
        "ramanathan-1.2.1",
        &[
            "table = rates(0, [0.1, 0.1, 0.1])",
            "interest = 25%",
            r#"benefits = contract("insurance", pattern=[200000, 100000, 100000]) + 50000 * contract("pure_endowment", 3)"#,
        ],
        &[("epv", "value(0, benefits)"), ("variance", "variance(present_value(0, benefits))")],
    ),
    (
        "ramanathan-2.1-1",
        &[
            r#"model = markov_chain(["alive", "accident", "other"], [[0.99, 0.01 / 10, 0.01 * 9 / 10], [0, 1, 0], [0, 0, 1]])"#,
        ],
        &[("probability[to=other]", r#"p(start(model, "alive"), 1, "other")"#)],
    ),
    ("ramanathan-3.1-1", &[GERBER], &[("deferred_death[x=40,t=10,s=5]", "q(40, 5, defer=10)")]),
    (
        "ramanathan-3.1-3",
        &["table = de_moivre(100)"],
        &[("density[x=40,t=10]", "density(40, 10)"), ("survival_function[x=40]", "p(0, 40)")],
    ),
    (
        "ramanathan-4.1",
        &[
            r#"well = start(markov_model([["0", "1", 0.02], ["0", "2", 0.01], ["1", "2", 0.05]]), "0")"#,
        ],
        &[
            ("probability[from=0,to=1,t=10]", "p(well, 10, \"1\")"),
            ("probability[from=0,to=2,t=10]", "p(well, 10, \"2\")"),
        ],
    ),
    (
        "ramanathan-6.1.1",
        &["active = life(0, decrements(first=de_moivre(30), second=de_moivre(20)))"],
        &[
            ("probability[cause=2,year=6]", "q(active, defer=5, cause=\"second\")"),
            (
                "cause_given_time[cause=2,t=5]",
                "force(active, 5, cause=\"second\") / force(active, 5)",
            ),
        ],
    ),
];

#[test]
fn formulas_meet_figures_of_every_chapter() {
    let (key, mut faults) = (key(), Vec::new());
    for (id, cells, figures) in CASES {
        let mut sheet = sheet(cells);
        for (figure, formula) in *figures {
            let row = key.iter().find(|row| row[0] == *id && row[1] == *figure).unwrap();
            let [expected, tolerance] = [3, 4].map(|column| row[column].parse::<f64>().unwrap());
            sheet.enter(&format!("answer = {formula}"));
            match sheet.get("answer").map(|_| number(&sheet, "answer")) {
                Ok(found) if (found - expected).abs() <= tolerance => {}
                found => faults.push(format!("{id} {figure}: {found:?}, not {expected}")),
            }
        }
    }
    assert_eq!(faults, [""; 0]);
    assert!(CASES.iter().map(|(.., figures)| figures.len()).sum::<usize>() >= 40);
    for chapter in chapters() {
        let is_sampled = chapter
            .exercises()
            .iter()
            .any(|exercise| CASES.iter().any(|(id, ..)| *id == exercise.id()));
        assert!(is_sampled, "{}", chapter.id());
    }
}
