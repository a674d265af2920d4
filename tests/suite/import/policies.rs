//! Policy sheets.

use super::{Scratch, assert_says, fixture, put};
use lifesheet::contract::{PolicyRecord, Timing, TwoLives};
use lifesheet::import::{AgeRule, Cell, DateOrder, parse_date};
use lifesheet::prelude::*;

fn open_with(text: &str, set: impl FnOnce(&mut PolicyOptions)) -> Result<PolicySheet> {
    let mut options = PolicyOptions::default();
    set(&mut options);
    PolicySheet::open_with(Scratch::new("policies.csv", text), &options)
}

#[track_caller]
fn open(text: &str) -> PolicySheet {
    open_with(text, |_| {}).unwrap()
}

#[track_caller]
fn records(text: &str) -> Vec<PolicyRecord> {
    open(text).records().unwrap()
}

#[test]
fn every_column_of_our_own() {
    let policy = &records(
        "id,plan,age,sum_assured,term,defer,premium_term,duration,timing,frequency,payments,\
         table,count,age_2,sex_2,status\n\
         A,annuity,40.5,1200,20,5,4,2.25,at_death,12,4,AM92,0,38,F,last_survivor",
    )[0];
    let mut expected = PolicyRecord::new(Plan::Annuity, 40.5, 1200.0);
    (expected.term, expected.defer, expected.premium_term, expected.duration) =
        (Some(20.0), 5.0, Some(4.0), 2.25);
    (expected.timing, expected.frequency, expected.payments) = (Timing::AtDeath, 12, 4);
    (expected.table, expected.count, expected.second_life) =
        (Some("AM92".into()), 0.0, policy.second_life.clone());
    assert_eq!(*policy, expected);
    let second = policy.second_life.as_ref().unwrap();
    assert_eq!(
        (second.age, second.table.as_deref(), second.status),
        (38.0, Some("female"), TwoLives::LastSurvivor)
    );
}

#[test]
fn the_same_policies_however_they_are_written() {
    let clean = records(
        "plan,age,sex,sum_assured,term,frequency\nterm,40,male,100000,20,12\n\
         whole_life,55,female,2500.5,,1",
    );
    for text in [
        "Product,IssueAge,Gender,FaceAmount,PolicyTerm,PremFreq\n\
         TERM,40,M,\"$100,000\",20,Monthly\nWL,55,f,\"$2,500.50\",-,A",
        "PLAN TYPE;AGE AT ENTRY;SEX (M/F);SUM INSURED (€);Term (years);Mode\n\
         Level Term;40;1;100.000,00 €;20 years;M\nWhole of Life;55;2;2.500,50 €;life;yearly",
        "Portfolio\n\n plan \tage\tsex\tSum assured (000s)\tterm_months\tpayment_freq\n\
         term\t40\tm\t100\t240\t12\n\nwl\t55\tw\t2.5005\t\t1\nTotal\t\t\t102.5005\n\
         Source: our books",
        ",Age at,,Sum,Policy,Premium\nPlan,issue,Sex,assured,term,frequency\n\
         term,40,M,100000,20,12\nPlan,issue,Sex,assured,term,frequency\nwl,55,F,2500.5,,1\n\
         ,,,102500.5,,",
        "plan,age,sex,sum_assured,term,frequency\n(code),(years),,$000,months,a year\n\
         term,40,M,100,240,12\nwl,55,F,2.5005,,1",
        "plan        age  sex  sum assured  term  frequency\n\
         term         40  M         100000    20         12\n\
         whole life   55  F         2500.5                1",
    ] {
        assert_eq!(records(text), clean, "{text}");
    }
}

#[test]
fn a_bad_row_names_its_cell_and_the_others_are_read() {
    let file = Scratch::workbook(|sheet| {
        put(
            sheet,
            (1, 2),
            "Policies\n\n\nplan|age|sum_assured\nwl|40|1\nwl|41|1\nwl|42|1\nwl|forty|1\nUL|44|1\n\
             wl|45\nwl|46|1\nwl|47|1",
        );
        sheet.set_formula_result_default("").write_formula(11, 4, "=1+1").unwrap();
    });
    let sheet = PolicySheet::open(file).unwrap();
    let faults: Vec<String> = sheet
        .rows()
        .iter()
        .filter_map(|row| row.record.as_ref().err())
        .map(Error::to_string)
        .collect();
    assert_eq!((sheet.rows().len(), faults.len()), (8, 4));
    assert_eq!(faults[0], "cell D9: `age`: expected a number, found `forty`");
    assert_says(&faults[1], "cell C10: `plan`: expected a plan that can be valued");
    assert_says(&faults[2], "cell E11: `sum_assured`: expected an amount, found an empty cell");
    assert_says(
        &faults[3],
        "cell E12: `sum_assured`: expected a number, found a formula with no stored result",
    );
    assert_says(sheet.records().unwrap_err(), "book.xlsx, sheet `Sheet1`, cell D9");
}

#[test]
fn rows_that_would_be_valued_as_something_else() {
    for (header, row, message) in [
        ("shape", "decreasing", "a level benefit"),
        ("term", "10,000", "unquoted separator"),
        ("term", "120 months", "expected a number"),
        ("frequency", "2.5", "whole number of times"),
        ("age_2", "38", "joint, last_survivor or reversionary"),
        ("status", "joint", "the age of the second life"),
        ("timing", "later", "end_of_year or at_death"),
    ] {
        assert_says(
            open(&format!("plan,age,sum_assured,{header}\nterm,40,1000,{row}\n"))
                .records()
                .unwrap_err(),
            message,
        );
    }
    assert_says(
        open("plan,age,sum_assured,term\nterm,40,1000,10\nterm,41,10").records().unwrap_err(),
        "truncated",
    );
}

#[test]
fn a_default_plan_fills_only_blanks() {
    let sheet = open_with("plan,age,sum_assured\n,40,1\nwl,40,1\ndisability,40,1", |options| {
        options.plan = Some(Plan::Term)
    })
    .unwrap();
    let plans: Vec<_> =
        sheet.rows().iter().map(|row| row.record.as_ref().ok().map(|record| record.plan)).collect();
    assert_eq!(plans, [Some(Plan::Term), Some(Plan::WholeLife), None]);
    assert_says(open("age,sum_assured\n40,1").records().unwrap_err(), "`PolicyOptions::plan`");
}

#[test]
fn columns_are_mapped_by_hand() {
    let text = "Kind,Years old,Payout,age\nterm,40,1000,47";
    assert_says(open_with(text, |_| {}).unwrap_err(), r#"`("sum_assured", "HEADER")`"#);
    let mapped = |pairs: &[(&str, &str)]| {
        open_with(text, |options| {
            options.columns = pairs.iter().map(|(a, b)| (a.to_string(), b.to_string())).collect()
        })
    };
    let sheet =
        mapped(&[("plan", "kind"), ("age", "Years old"), ("sum_assured", "Payout")]).unwrap();
    assert_eq!(sheet.records().unwrap(), [PolicyRecord::new(Plan::Term, 40.0, 1000.0)]);
    assert_says(mapped(&[("sum_assured", "Payot")]).unwrap_err(), "there is no column `Payot`");
    assert_says(mapped(&[("sum_asured", "Payout")]).unwrap_err(), "`sum_assured`");
    assert_says(
        open_with("plan,age,Age,sum_assured\nwl,1,2,3", |_| {}).unwrap_err(),
        "both give `age`",
    );
}

#[test]
fn unused_columns_are_kept_and_those_that_matter_get_a_warning() {
    let sheet = open(
        "id,plan,age,issue_age,sum_assured,agent,escalation,rider,status,ratio\n\
         1.5,wl,47,40,1,007,3%,FALSE,lapsed,0.25",
    );
    assert_eq!(sheet.records().unwrap()[0].age, 40.0);
    let cells = &sheet.rows()[0].cells;
    assert_eq!(
        [&cells[0], &cells[5], &cells[9]],
        [&Cell::from("1.5"), &Cell::from("007"), &Cell::Number(0.25)]
    );
    assert_eq!(sheet.warnings().len(), 3, "{sheet}");
    for column in ["not from `age`", "`escalation`", "`status`"] {
        assert_says(sheet.warnings().concat(), column);
    }
}

#[test]
fn ages_and_durations_from_dates() {
    let text =
        "plan,DOB,Issue date,sum_assured\nwl,1980-01-01,2020-07-02,1\nwl,1980-02-29,2021-02-28,1";
    assert_says(open(text).notes().concat(), "age last birthday");
    assert_says(open(text).notes().concat(), "no valuation date");
    for (rule, age) in [
        (AgeRule::Last, 40.0),
        (AgeRule::Nearest, 41.0),
        (AgeRule::Next, 41.0),
        (AgeRule::Exact, 40.5),
    ] {
        let set = |options: &mut PolicyOptions| {
            (options.age_rule, options.valuation_date) =
                (Some(rule), parse_date("2024-01-01", None).ok())
        };
        let policy = &open_with(text, set).unwrap().records().unwrap()[0];
        assert_eq!((policy.age, policy.duration), (age, 3.5));
    }
    assert_eq!((records(text)[1].age, records(text)[1].duration), (41.0, 0.0));
    let early =
        open_with(text, |options| options.valuation_date = parse_date("2021-01-01", None).ok())
            .unwrap();
    assert_eq!(early.records().unwrap_err().cell(), Some("C3"));
    assert_eq!(
        records("plan,age,start date,expiry date,sum_assured\nterm,40,2020-03-01,2030-02-28,1")[0]
            .term,
        Some(10.0)
    );
}

#[test]
fn day_or_month_first() {
    let text = "plan,dob,issue_date,sum_assured\nwl,01/06/1980,03/03/2020,1";
    assert_says(open(text).records().unwrap_err(), "date_order");
    let month_first =
        open_with(text, |options| options.date_order = Some(DateOrder::MonthFirst)).unwrap();
    assert_eq!(month_first.records().unwrap()[0].age, 40.0);
    let shown = open(&format!("{text}\nwl,25/06/1980,03/03/2020,1"));
    assert_eq!(shown.records().unwrap()[0].age, 39.0);
    assert_says(shown.notes().concat(), "day first, as `25/06/1980` shows");
}

#[test]
fn both_date_systems_formatted_or_not() {
    for name in ["dates_1900.xlsx", "dates_1904.xlsx"] {
        let sheet = PolicySheet::open(fixture(name)).unwrap();
        assert_eq!(sheet.rows().len(), 2);
        for row in sheet.rows() {
            assert_eq!(
                (row.cells[1].to_string(), row.record.as_ref().unwrap().age),
                ("1980-06-15".into(), 39.0)
            );
        }
    }
}

#[test]
fn our_own_output_is_read_back_without_its_results() {
    let sheet = open(
        "id,plan,age,sum_assured,single_premium,net_premium,reserve,problem\n\
         '=1+1,wl,40,1,0.2,0.1,0,\n007,wl,40,1,,,,\"a, b\"\n'quoted,wl,40,1,,,,",
    );
    assert_eq!(sheet.headers(), ["id", "plan", "age", "sum_assured"]);
    assert_eq!(
        sheet.rows().iter().map(|row| row.cells[0].to_string()).collect::<Vec<_>>(),
        ["=1+1", "007", "'quoted"]
    );
    assert_eq!(open("plan,age,sum_assured,single_premium\nwl,40,1,5").headers().len(), 4);
}

#[test]
fn the_sheet_is_found_by_its_headers() {
    let book = |names: &[&str]| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        put(workbook.add_worksheet(), (0, 0), "age|qx\n60|0.1\n61|0.2");
        for name in names {
            put(
                workbook.add_worksheet().set_name(*name).unwrap(),
                (0, 0),
                "plan|age|sum_assured\nwl|60|1\nwl|61|1",
            );
        }
        Scratch::new("book.xlsx", workbook.save_to_buffer().unwrap())
    };
    assert_eq!(PolicySheet::open(book(&["In force"])).unwrap().rows().len(), 2);
    assert_eq!(Tables::open(book(&["In force"])).unwrap().all().len(), 1);
    assert_says(PolicySheet::open(book(&["North", "South"])).unwrap_err(), "the option `sheet`");
}
