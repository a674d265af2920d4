//! Every flag and every setting is used, refused or named.

use super::{Desk, Run};
use std::collections::BTreeSet;

const POLICIES: &str = "id|plan|age|sum_assured|term|sex|region|office|other\n\
                        A|endowment|60.5|1000000|3|M|north|400|61";
const DATED: &str = "id|birth_date|issue_date|sum_assured|term\nA|03/04/1960|01/12/2020|1,000|3";

/// `plain.xlsx`, `dated.xlsx` and `cells.xlsx` with these settings, and the release's tables.
fn desk_with(settings: &str) -> Desk {
    let desk = Desk::new();
    let basis = ("Basis", settings);
    let second = POLICIES.replace("1000", "2000");
    desk.put_book("plain.xlsx", &[("Policies", POLICIES), basis]);
    desk.put_book("two.xlsx", &[("Policies", POLICIES), ("Second", &second), basis]);
    desk.put_book("dated.xlsx", &[("Policies", DATED), basis]);
    desk.put_book("cells.xlsx", &[("Cells", "name|formula\na|annuity_due(60.5)"), basis]);
    let inputs = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/release_0_1/inputs");
    for name in ["rates.csv", "select.csv", "abridged.csv", "per_mille.csv"] {
        std::fs::copy(format!("{inputs}/{name}"), desk.path(name)).unwrap();
    }
    desk
}

/// What a command gives: its status, what it prints, and the cells of its default workbook.
fn outcome(desk: &Desk, line: &str) -> (String, Run) {
    let run = desk.run(line);
    let path = desk.path("plain_results.xlsx");
    let formulas = path.exists().then(|| crate::libreoffice::Cells::read(&path).formulas.len());
    (format!("{} {} {formulas:?}", run.status, run.out), run)
}

const PLAIN: &str = "calc plain.xlsx --table sult --interest 4%";
const CSV: &str = "calc plain.xlsx --table sult --interest 4% -o out.csv";
const CELLS: &str = "calc cells.xlsx";
const RATES: &str = "calc plain.xlsx --interest 4% --table rates.csv";
const WITH_DATES: &str = "calc dated.xlsx --table sult --interest 4% --plan term --date-order dmy";

/// A flag with its value, a command that it changes, and commands in which it cannot matter.
const FLAGS: &[(&str, &str, &[&str])] = &[
    ("--table gerber", CELLS, &[]),
    ("--interest 3%", CELLS, &[]),
    ("--fractional-ages balducci", PLAIN, &[]),
    ("--plan term", "calc dated.xlsx --table sult --interest 4% --date-order dmy", &[PLAIN, CELLS]),
    ("--values", PLAIN, &[CSV, CELLS]),
    // It changes only a run of over 20,000 rows, which `large` tests.
    ("--formulas", "", &[CSV]),
    ("--output other.xlsx", PLAIN, &[]),
    ("--policy A", PLAIN, &[]),
    ("--totals-by region", CSV, &[CELLS]),
    ("--projection yearly", CSV, &[CELLS]),
    ("--shift mortality=10%", CSV, &[CELLS]),
    ("--sheet Second", "calc two.xlsx --table sult --interest 4%", &["calc cells.xlsx"]),
    ("--column age=other", PLAIN, &[CELLS]),
    ("--valuation-date 2022-01-01", WITH_DATES, &[PLAIN, CELLS]),
    ("--age-rule next", WITH_DATES, &[PLAIN, CELLS]),
    ("--date-order mdy", "calc dated.xlsx --table sult --interest 4% --plan term", &[PLAIN, CELLS]),
    ("--decimal comma", WITH_DATES, &[CELLS]),
    ("--pick female", RATES, &[PLAIN, CSV, CELLS]),
    (
        "--select-by issue",
        "calc plain.xlsx --interest 4% --table select.csv --column age=other",
        &[PLAIN, RATES],
    ),
    ("--scale 100000", "calc plain.xlsx --interest 4% --table per_mille.csv", &[PLAIN, CELLS]),
    ("--expand uniform", "calc plain.xlsx --interest 4% --table abridged.csv", &[PLAIN, RATES]),
    ("--pick female", "table rates.csv", &["table sult"]),
    ("--select-by issue", "table select.csv", &["table sult", "table rates.csv"]),
    ("--scale 100000", "table per_mille.csv", &["table sult"]),
    ("--expand uniform", "table abridged.csv --json", &["table sult", "table rates.csv"]),
    ("--decimal point", "table per_mille.csv --json", &["table sult"]),
    ("--json", "table sult", &[]),
    ("--output plain_results.xlsx", "table sult", &[]),
    ("--set i=1%", "exercise gerber-3-t04", &["exercise gerber-3-t04 --set i=2%"]),
    ("--json", "exercise gerber-3-t04", &[]),
    ("--list", "exercise gerber-3-t04", &[]),
    ("--full", "exercise gerber-appendices", &["exercise", "exercise gerber-3-t04 --json"]),
    ("--output plain_results.xlsx", "exercise gerber-3-t04", &[]),
    ("--seed 1", "practice gerber-3-t04", &[]),
    ("--count 2", "practice gerber-3-t04 --seed 1", &[]),
    ("--list", "practice", &[]),
    ("--output plain_results.xlsx", "practice gerber-3-t04 --seed 1", &[]),
];

/// These start other programs, and always pass their flags on. The notebooks' tests run them.
const OF_JUPYTER: [&str; 4] =
    ["lab --no-browser", "lab --cells-only", "lab --port", "kernel install --cells-only"];

fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

#[test]
fn each_flag_changes_the_outcome_or_is_named() {
    for (flag, used_in, idle_in) in FLAGS {
        let (desk, name) = (desk_with(""), first_word(flag));
        if !used_in.is_empty() {
            let (without, _) = outcome(&desk, used_in);
            let (with, run) = outcome(&desk, &format!("{used_in} {flag}"));
            assert_ne!(with, without, "{used_in} {flag}");
            run.succeeds().never_says(&format!("{name} was not used"));
        }
        for line in *idle_in {
            // A workbook of cells has no other sheet to choose.
            let flag = flag.replace("Second", "Cells");
            desk.run(&format!("{line} {flag}")).succeeds().says(&format!(": {name} "));
        }
    }
}

/// Each flag of a command and of the commands under it, after its command.
fn flags_of(desk: &Desk, command: &str) -> Vec<String> {
    let help = desk.run(&format!("{command} --help")).succeeds().out;
    let is_flag = |word: &&str| word.starts_with("--") && !["--help", "--version"].contains(word);
    let lines = help.lines().filter(|line| line.trim_start().starts_with('-'));
    let flags = lines.filter_map(|line| line.split_whitespace().take(2).find(is_flag));
    let under = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let under = under.map(first_word).take_while(|name| !name.is_empty());
    let under = under.filter(|name| !["help", "eval"].contains(name));
    let further = under.flat_map(|name| flags_of(desk, format!("{command} {name}").trim()));
    flags.map(|flag| format!("{command} {flag}")).chain(further).collect()
}

#[test]
fn every_flag_is_listed() {
    let listed = FLAGS.iter().map(|(flag, used_in, idle_in)| {
        let line = idle_in.first().unwrap_or(used_in);
        format!("{} {}", first_word(line), first_word(flag))
    });
    let listed: BTreeSet<String> = listed.chain(OF_JUPYTER.map(str::to_owned)).collect();
    assert_eq!(BTreeSet::from_iter(flags_of(&Desk::new(), "")), listed);
}

const PROJECTED: &str = "calc plain.xlsx --table sult --interest 4% --projection yearly";
const ONE: &str = "calc plain.xlsx --table sult --interest 4% --policy A";
const OF_PROJECTION: &[&str] = &[PLAIN, ONE, CELLS];

/// A setting, its value, a command that it changes, and commands in which it cannot matter. A test
/// in `calc/input/settings.rs` fails if one is missing.
const SETTINGS: &[(&str, &str, &str, &[&str])] = &[
    ("interest", "3%", CELLS, &[PLAIN]),
    ("table", "gerber", CELLS, &[PLAIN]),
    ("table_for_male", "gerber", "calc plain.xlsx --interest 4%", &[PLAIN, CELLS]),
    ("table_for_smoker", "gerber", "", &[PLAIN, CSV, CELLS]),
    ("fractional_ages", "balducci", PLAIN, &["calc cells.xlsx --fractional-ages uniform"]),
    ("valuation_date", "2022-01-01", WITH_DATES, &[PLAIN, CELLS]),
    ("plan", "term", "calc dated.xlsx --table sult --interest 4% --date-order dmy", &[CELLS]),
    ("age_rule", "next", WITH_DATES, &[PLAIN, CELLS]),
    (
        "column_for_age",
        "other",
        PLAIN,
        &[CELLS, "calc plain.xlsx --table sult --interest 4% --column age=age"],
    ),
    ("totals_by", "region", PLAIN, &[ONE, CELLS]),
    // A later one is refused, which `versions` tests.
    ("format_version", "1", "", &[]),
    ("force_of_interest", "5%", "", &[PLAIN]),
    ("initial_per_policy", "10", PLAIN, &[CELLS]),
    ("initial_per_premium", "10%", PLAIN, &[CELLS]),
    ("initial_per_sum", "1%", PLAIN, &[CELLS]),
    ("renewal_per_policy", "10", PLAIN, &[CELLS]),
    ("renewal_per_premium", "10%", PLAIN, &[CELLS]),
    ("renewal_per_sum", "1%", PLAIN, &[CELLS]),
    ("projection", "yearly", PLAIN, &[ONE, CELLS, PROJECTED]),
    ("lapses", "10%", PROJECTED, OF_PROJECTION),
    ("commission", "10%", PROJECTED, OF_PROJECTION),
    ("spot_rates", "2%", PROJECTED, OF_PROJECTION),
    ("inflation", "9%\nrenewal_per_policy|10", PROJECTED, OF_PROJECTION),
    ("loading", "10%", PROJECTED, OF_PROJECTION),
    ("premium_column", "office", PROJECTED, OF_PROJECTION),
    ("shift_interest", "1%", PLAIN, &[ONE, CELLS]),
    ("shift_mortality", "10%", PLAIN, &[ONE, CELLS]),
    ("shift_lapses", "10%", PLAIN, &[ONE, CELLS]),
    ("shift_expenses", "10%", PLAIN, &[ONE, CELLS]),
];

#[test]
fn each_setting_changes_the_outcome_or_is_named() {
    for (name, value, used_in, idle_in) in SETTINGS {
        let desk = desk_with(&format!("{name}|{value}"));
        if !used_in.is_empty() {
            let others = value.split_once('\n').map_or("", |(_, others)| others);
            let (without, _) = outcome(&desk_with(others), used_in);
            let (with, run) = outcome(&desk, used_in);
            assert_ne!(with, without, "{name} in {used_in}");
            run.succeeds().never_says(&format!("`{name}` was not used"));
        }
        for line in *idle_in {
            desk.run(line).succeeds().says(&format!("`{name}`")).says("was not used");
        }
    }
}

#[test]
fn a_setting_given_twice_is_refused_or_named() {
    let run = |settings| desk_with(settings).calc("plain.xlsx --table sult --projection yearly");
    run("interest|4%\nInterest:|5%").fails_saying("differently");
    run("i|4%\ninterest|5%").fails_saying("differently");
    run("interest|4%\nlapses|10%|5%\nlapses|10%|2%").fails_saying("differently");
    run("interest|4%\ni|5%").succeeds().says("`i` was not used");
    run("interest|4%|5%").succeeds().says("takes one value");
    run("interest|4%\ninterest|4%\ni|0.04").succeeds().never_says("warning");
    let twice = format!("{PLAIN} --column age=none --column age=other");
    desk_with("").run(&twice).succeeds().says("gives `age` twice");
}

#[test]
fn a_default_table_that_no_policy_takes_is_named() {
    let desk = Desk::new();
    desk.put("in.csv", "plan,age,sum_assured,table\nwhole_life,40,1000,gerber\n");
    desk.calc("in.csv --interest 4% --table sult").succeeds().says("--table was not used");
}

#[test]
fn pick_overrides_the_setting_that_chooses_among_the_same_tables() {
    let desk = Desk::new();
    let table = |rate| format!("age|qx\n60|{rate}\n61|0.2\n62|0.3\n63|0.4\n64|1");
    let basis = ("Basis", "interest|4%\ntable|Clerks");
    let sheets = [("Policies", POLICIES), basis, ("Clerks", &table(0.1)), ("Miners", &table(0.15))];
    desk.put_book("in.xlsx", &sheets);
    let run = desk.calc("in.xlsx --pick Miners").succeeds().says("--pick overrides it");
    assert!(run.out.contains("mortality: Miners."), "{}", run.out);
}

#[test]
fn the_sample_and_its_output_give_nothing_that_goes_unused() {
    let desk = Desk::with_sample();
    for line in ["sample.xlsx -o out.xlsx", "out.xlsx -o again.csv"] {
        desk.calc(line).succeeds().never_says("not used").never_says("warning");
    }
}
