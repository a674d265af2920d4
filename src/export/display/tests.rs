use super::*;
use crate::quantity::Schedule;
use crate::quantity::{Format, Label, Quantity, given};

const HOSTILE: &str = "<b>x</b> & $1$ \\(y\\) \"*z*\"\u{1b}";

fn form(shown: &impl Show, wanted: &str) -> String {
    let bundle = shown.bundle();
    let found = bundle.forms().find(|(mime, _)| *mime == wanted);
    found.unwrap_or_else(|| panic!("no {wanted} for {bundle}")).1.to_owned()
}

fn growth(years: i32) -> Schedule {
    let i = given("i", 0.05);
    Schedule::new("Growth")
        .column("year", 0..=years)
        .column("fund", (0..=years).map(|t| (1.0 + &i).pow(t)))
}

#[test]
fn a_quantity_shows_its_symbol_and_value() {
    let force = given("delta", 1234.5);
    assert_eq!(form(&force, "text/latex"), r"$\displaystyle {\delta} = 1{,}234.5$");
    assert_eq!(form(&force, "text/plain"), "δ = 1,234.5");
}

#[test]
fn a_note_is_in_every_form() {
    let noted = given("a", 1).labelled(Label::new("b", "").notes(["closed".to_owned()]));
    for bundle in [noted.bundle(), noted.explain().bundle()] {
        assert!(bundle.forms().all(|(_, content)| content.contains("closed")), "{bundle}");
    }
    let schedule = Schedule::new("").column("t", [1]).column("b", [&noted]);
    for bundle in [schedule.bundle(), schedule.chart().bundle()] {
        assert!(bundle.forms().all(|(_, content)| content.contains("closed")), "{bundle}");
    }
}

#[test]
fn an_undefined_quantity_says_why() {
    let shown = (given("a", 1) / given("b", 0)).bundle().to_string();
    assert_eq!(shown, "undefined\nNote: 1 / 0 is not a finite number");
}

#[test]
fn working_shows_formula_numbers_and_givens() {
    let i = given("i", 0.25);
    let working = (&i / (1 + &i)).named("d").explain();
    assert_eq!(working.to_string(), "d = i / (1 + i) = 0.25 / (1 + 0.25) = 0.2\nGiven: i = 0.25");
    assert!(
        form(&working, "text/markdown")
            .contains(r"d = \frac{i}{1 + i} = \frac{0.25}{1 + 0.25} = 0.2$")
    );
}

#[test]
fn a_column_lines_up_and_hides_no_small_figure() {
    let schedule = Schedule::new("T")
        .column("year", [2023, 2024, 2025])
        .column("l", [100_000.0, 2.5, 1e-9])
        .column_as("i", Format::Percent, [0.05, 0.0425]);
    let lines = [
        "T",
        "year           l      i",
        "2023  100,000.00  5.00%",
        "2024        2.50  4.25%",
        "2025      1.0e-9",
    ];
    assert_eq!(schedule.to_string(), lines.join("\n"));
}

#[test]
fn a_long_grid_is_shortened_unless_asked_for_in_full() {
    let long = growth(99);
    let html = form(&long, "text/html");
    assert!(
        html.contains("15 of 100 rows")
            && html.contains("<th>99</th>")
            && !html.contains("<th>50</th>")
    );
    assert_eq!(long.in_full().to_string().lines().count(), 102);
    assert_eq!(format!("{long:#}"), long.in_full().to_string());
}

#[test]
fn a_chart_has_its_titles_and_legend() {
    let chart = growth(10).column("simple", (0..=10).map(|t| 1.0 + 0.05 * f64::from(t))).chart();
    let svg = form(&chart.axes("years", "amount"), "image/svg+xml");
    for text in ["Growth", "years", "amount", "fund", "simple"] {
        assert!(svg.contains(&format!("\n{text}\n</text>")), "{text}");
    }
    assert_eq!(svg.matches(r#"stroke-width="8""#).count(), 2);
}

#[test]
fn any_figures_can_be_drawn() {
    let awkward: [&[f64]; 7] = [
        &[],
        &[0.0],
        &[5.0, 5.0],
        &[f64::NAN, f64::INFINITY],
        &[f64::MAX, f64::MIN],
        &[1e-320, 0.0],
        &[-1.0, -1.0 - 1e-15],
    ];
    for (keys, values) in awkward.iter().flat_map(|keys| awkward.map(|values| (keys, values))) {
        let chart = Schedule::new("").column("x", *keys).column("y", values).chart();
        for chart in [chart.clone(), chart.clone().bars(), chart.log_scale()] {
            let svg = chart.to_svg();
            assert!(svg.ends_with("</svg>") && !svg.contains("NaN"), "{keys:?} {values:?}");
        }
    }
    assert!(Schedule::new("").chart().to_svg().ends_with("</svg>"));
}

#[test]
fn users_text_stays_text() {
    let schedule = Schedule::new(HOSTILE)
        .column(HOSTILE, [1])
        .column(HOSTILE, [2])
        .rows_named(HOSTILE, [HOSTILE])
        .note(HOSTILE);
    let quantity: Quantity =
        given(HOSTILE, 1).labelled(Label::new(HOSTILE, HOSTILE).notes([HOSTILE.to_owned()]));
    let page = (schedule.chart(), quantity.explain());
    for bundle in [schedule.bundle(), schedule.chart().bundle(), quantity.bundle(), page.bundle()] {
        assert!(!bundle.to_string().contains('\u{1b}'));
        for (mime, content) in bundle.forms().skip(1) {
            assert!(!content.contains("<b>") && !content.contains('\u{1b}'), "{content}");
            assert!(
                mime == "image/svg+xml" || !(content.contains("$1$") || content.contains(r"\(y")),
                "{content}"
            );
        }
    }
}
