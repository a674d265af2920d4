//! Runs every example. Then tries every optional argument of every function, on every kind of life,
//! model and policy; each must change the result, be refused, or get a note.

use super::library;
use super::reference::EXAMPLE_CELLS;
use crate::cells::eval::{Signature, Value};
use crate::cells::{Files, Sheet, statements};
use crate::contract::Contract;
use crate::survival::{Law, Lifetime, Lives, Process};
use crate::valuation::Basis;

/// The options for reading a file matter only in a file that needs them, and have such tests.
const READERS: [&str; 3] = ["table", "policies", "study"];

const MORE_CELLS: &str = r#"other = basis("gerber", 3%, "balducci")
chain = markov_chain(["well", "ill"], [[0.9, 0.1], [0.3, 0.7]])
shrinking(age) := 1 - age / 100
split = study("records.csv", group_by="class")
few = policies("few.csv")
wide = aggregate_claims(claims([1, 3], [0.15, 0.1]), counts=5)"#;

/// Calls that stand in for a function's example, where that leaves an argument nothing to do.
const CALLS: [&str; 24] = [
    "if(x > 50, 1)",
    "chart(reserves(sold))",
    "certain_immediate(10)",
    "law(force=mu)",
    "law(survival=shrinking)",
    "life(60)",
    "force(40, 2.5)",
    "annuity_due(65, term=12, m=12)",
    "annuity_immediate(65, term=12, m=2)",
    "annuity_immediate(65, term=12, growth=3%)",
    "contract(\"annuity_due\", 12)",
    "aggregate_claims(claims([1, 3], [0.15, 0.1]))",
    "retained(book, stop_loss=3, premium=1.1)",
    "retained(book, excess_of_loss=1)",
    "crude_rates(split)",
    "mortality_ratio(split)",
    "kaplan_meier(split)",
    "nelson_aalen(split)",
    "fit_gompertz(split)",
    "fit_makeham(split)",
    "whittaker_henderson(split, 2, 10)",
    "whittaker_henderson_log(split, 2, 10)",
    "projection(few, lapses=10%, expenses=expenses(yearly_per_policy=9))",
    "distribution(wide)",
];

/// These choose how the same answer is found, or how it is drawn.
const SAME_ANSWER: [(&str, &str); 3] =
    [("goal_seek", "between"), ("distribution", "method"), ("chart", "style")];

/// What stands in for the example's own argument, in turn.
const KINDS: [(&str, &[&str]); 4] = [
    (
        "x",
        &[
            "life(60)",
            "life(60, table=\"sssm\")",
            "life(60, table=gompertz(0.0001, 1.09))",
            "joint(60, 62)",
            "last_survivor(lives(a=70, b=72, common_shock=0.01))",
            "joint(60, life(62, table=\"sssm\"))",
            "life(40, service_table())",
            "well",
            "start(chain, \"well\")",
        ],
    ),
    ("plan", &["\"endowment\"", "\"pure_endowment\"", "\"annuity\"", "contract(\"insurance\", 9)"]),
    ("policy", &["gross(sold)", "charging(sold, 40)", "cover"]),
    ("model", &["chain", "staff", "service_table()"]),
];

/// Values for each optional argument, none of which is its default. At least one must suit.
fn values_of(function: &Signature, argument: &str) -> &'static [&'static str] {
    match argument {
        "basis" => &["other"],
        "table" => &["\"gerber\""],
        "interest" => &["3%"],
        "fractional_ages" => &["\"balducci\""],
        "since" | "t" | "defer" | "duration" | "moment" | "alpha" | "decimals" | "span" => &["2"],
        "term" | "premium_term" | "guarantee" | "refund" | "row" | "policies" => &["7"],
        "x" | "first_age" | "sum_assured" | "outlay" | "redemption" => &["35"],
        "last_age" | "ending_at" => &["70"],
        "m" | "steps" | "frequency" | "payments" => &["4"],
        "growth" | "common_shock" | "plus_reserve" | "loading" | "commission" | "inflation" => {
            &["2%"]
        }
        "confidence" => &["80%"],
        "stop_loss" | "excess_of_loss" | "expected" | "premium" => &["1.5", "2"],
        "method" => &["\"woolhouse2\"", "\"fft\"", "\"classical\""],
        "pattern" => &["\"increasing\""],
        "cause" if function.parameters[0].name == "of" => &["\"withdrawal\""],
        "cause" => &["\"death\"", "\"withdrawal\""],
        "state" => &["\"ill\""],
        "model" => &["staff"],
        "timing" => &["\"at_death\""],
        "expenses" => &["expenses(initial_per_policy=77)"],
        "lapses" | "surrender_values" => &["[3%, 4%]"],
        "holding" => &["\"zeroised\""],
        "ages" => &["[60, 70]"],
        "force" => &["mu"],
        "survival" => &["shrinking"],
        "times" => &["[0, 2, 5]", "[0, 2]", "[0, 2, 5, 7]"],
        "otherwise" => &["7"],
        "between" => &["[1%, 9%]"],
        "counts" => &["[7, 8]", "[7, 8, 9]", "[7]"],
        "period" => &["\"yearly\""],
        "columns" => &["\"reserve\""],
        "premium_column" => &["\"paid\""],
        "flow" => &["\"claims\""],
        "by" => &["\"age_band\""],
        "name" => &["\"v\""],
        "title" => &["\"Mine\""],
        "style" => &["\"bars\""],
        "group" => &["\"a\""],
        _ => &[],
    }
}

/// The arguments of a function in an example, each with any name.
fn arguments_in(example: &str, function: &Signature) -> Vec<(Option<String>, String)> {
    let start = example.find(&format!("{}(", function.name)).unwrap();
    let mut arguments = vec![String::new()];
    let mut depth = 0;
    for letter in example[start + function.name.len() + 1..].chars() {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        match letter {
            _ if depth < 0 => break,
            ',' if depth == 0 => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(letter),
        }
    }
    let named = |(place, text): (usize, &String)| match text.trim().split_once('=') {
        Some((name, value)) if !name.contains(['(', '[']) => (Some(name.into()), value.into()),
        _ if function.takes_more || function.name == "if" => (None, text.clone()),
        _ => (Some(function.parameters[place].name.into()), text.clone()),
    };
    arguments.iter().filter(|text| !text.is_empty()).enumerate().map(named).collect()
}

fn call(example: &str, function: &Signature, changes: &[(&str, Option<&str>)]) -> String {
    let is_kept =
        |name: &Option<String>| changes.iter().all(|(own, _)| name.as_deref() != Some(own));
    let kept = arguments_in(example, function).into_iter().filter(|(name, _)| is_kept(name));
    let kept =
        kept.map(|(name, value)| name.map_or(value.clone(), |name| format!("{name}={value}")));
    // In `if`, a name with `=` would be a comparison.
    let written = |name, value: &str| {
        if function.name == "if" { value.to_owned() } else { format!("{name}={value}") }
    };
    let added = changes.iter().filter_map(|(name, value)| Some(written(name, (*value)?)));
    format!("{}({})", function.name, kept.chain(added).collect::<Vec<_>>().join(", "))
}

/// What can be seen of a value, with a figure for those that show too little.
fn seen(value: &Value) -> String {
    let figure = if let Some(lifetime) = value.object::<Lifetime>() {
        lifetime.p(9.5).ok()
    } else if let Some(lives) = value.object::<Lives>() {
        lives.joint().and_then(|status| status.p(9.5)).ok()
    } else if let Some(law) = value.object::<Law>() {
        law.lifetime(60).and_then(|life| life.p(15)).ok()
    } else if let Some(basis) = value.object::<Basis>() {
        basis.life(90).and_then(|life| life.p(0.5)).ok()
    } else if let Some(process) = value.object::<Process>() {
        process.stay(5).ok()
    } else {
        value.policy().map(|policy| policy.premium())
    };
    let contract = value.object::<Contract>().map(|contract| serde_json::to_string(contract).ok());
    // A number counts by its value alone, since its symbol may change where it does not.
    let shown = serde_json::to_string(value).unwrap();
    format!("{shown} {:?} {contract:?}", figure.map(|figure| figure.value()))
}

#[derive(PartialEq)]
enum Fate {
    Used,
    Noted,
    Refused,
    Ignored,
}

fn fate(sheet: &mut Sheet, argument: &str, without: &str, with: &str) -> Fate {
    let (without, with) = (sheet.enter(without).cell, sheet.enter(with).cell);
    let is_noted = sheet.notes(with).iter().any(|note| note.contains(&format!("`{argument}`")));
    match (sheet.value(without), sheet.value(with)) {
        (_, Err(_)) => Fate::Refused,
        _ if is_noted => Fate::Noted,
        (Ok(without), Ok(with)) if seen(&without) == seen(&with) => Fate::Ignored,
        _ => Fate::Used,
    }
}

fn faults_of(sheet: &mut Sheet, function: &Signature, argument: &str) -> Vec<String> {
    let takes =
        |name: &str| name != argument && function.parameters.iter().any(|own| own.name == name);
    let kinds = KINDS.into_iter().filter(|(name, _)| takes(name));
    let kinds =
        kinds.flat_map(|(name, values)| values.iter().map(move |value| (name, Some(*value))));
    let (mut faults, mut is_accepted) = (Vec::new(), false);
    let mut examples: Vec<&str> =
        CALLS.into_iter().filter(|call| call.split('(').next() == Some(function.name)).collect();
    if examples.is_empty() {
        examples.push(function.example);
    }
    let kinds = [None].into_iter().chain(kinds.map(Some));
    for (example, kind) in
        kinds.flat_map(|kind| examples.iter().map(move |example| (example, kind)))
    {
        let written =
            |value| call(example, function, &[kind.as_slice(), &[(argument, value)]].concat());
        for value in values_of(function, argument) {
            let fate = fate(sheet, argument, &written(None), &written(Some(value)));
            is_accepted |= fate != Fate::Refused;
            if fate == Fate::Ignored && !SAME_ANSWER.contains(&(function.name, argument)) {
                faults.push(format!("{} ignores `{argument}`", written(Some(value))));
            }
        }
    }
    if !is_accepted {
        faults.push(format!("no value of `{argument}` suits `{}`; add one", function.name));
    }
    faults
}

/// Runs a test with the files that the examples read.
fn with_example_files(test: impl FnOnce()) {
    let memory = crate::host::Memory::new();
    // Deaths grow with age, as a fitted law needs, and others leave at every age.
    let mut records = String::from(
        "entry_age,exit_age,cause,class
",
    );
    for (age, class) in (60..72).flat_map(|age| [(age, "a"), (age, "b")]) {
        let deaths = 3 + (age - 60) * (age - 60) / 6;
        records += &format!(
            "{age},{age}.5,death,{class}
"
        )
        .repeat(deaths);
        records += &format!(
            "{age},{age}.75,withdrawal,{class}
"
        )
        .repeat(deaths / 2);
        records += &format!(
            "{age},{},,{class}
",
            age + 1
        )
        .repeat(60);
    }
    memory.insert("records.csv", records);
    memory.insert(
        "few.csv",
        "plan,age,term,sum_assured,paid
term,40,5,1000,30
",
    );
    memory.run(|| {
        crate::calc::save_sample("portfolio.xlsx").unwrap();
        test();
    });
}

#[test]
fn names_are_distinct_and_every_example_works() {
    with_example_files(|| {
        let mut sheet = Sheet::new(Files::reading_and_writing(""));
        sheet.enter_all(statements(EXAMPLE_CELLS));
        let mut faults = Vec::new();
        for function in library().signatures() {
            let (name, example) = (function.name, function.example);
            let found = library().find(name).unwrap();
            assert!(std::ptr::eq(found, function), "{name} is listed twice");
            assert!(example.contains(&format!("{name}(")), "{name}");
            assert!(!function.summary.is_empty(), "{name}");
            let cell = sheet.enter(example).cell;
            if let Err(error) = sheet.value(cell).map(|value| value.to_string()) {
                faults.push(format!("{example}: {error}"));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    });
}

#[test]
fn every_optional_argument_is_used_or_refused_or_noted() {
    with_example_files(|| {
        let mut sheet = Sheet::new(Files::reading_and_writing(""));
        sheet.enter_all(statements(EXAMPLE_CELLS).into_iter().chain(statements(MORE_CELLS)));
        let mut faults = Vec::new();
        for function in library().signatures().iter().filter(|own| !READERS.contains(&own.name)) {
            for argument in function.parameters.iter().filter(|own| !own.is_required) {
                faults.extend(faults_of(&mut sheet, function, argument.name));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    });
}
