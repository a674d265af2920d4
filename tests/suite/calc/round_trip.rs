//! The values that come out, and the output given back as input.

use super::{Desk, assert_same_results, number};
use crate::support::{assert_close, seeded};
use lifesheet::contract::{PolicyRecord, Timing};
use lifesheet::prelude::*;
use proptest::prelude::*;

const TABLE_U: &str = "age,lx\n0,100\n1,90\n2,80\n3,70\n4,60\n5,50\n6,40\n7,30\n8,20\n9,10\n";

#[test]
fn each_plan_has_the_values_worked_by_hand() {
    let desk = Desk::new();
    desk.put("u.csv", TABLE_U);
    desk.put(
        "in.csv",
        "plan,age,sum_assured,term,defer,premium_term,duration\n\
         whole_life,5,300,,,,1\nterm,5,120,3,,,1\nendowment,5,120,3,,,3\npure_endowment,5,180,3,,2,2\n\
         annuity,5,90,,2,,2\nterm,5,120,2,1,,0.5\n",
    );
    let expected = [
        [300.0, 100.0, 50.0],
        [72.0, 30.0, 7.5],
        [120.0, 50.0, 120.0],
        [72.0, 40.0, 120.0],
        [108.0, 60.0, 180.0],
        [48.0, 20.0, 200.0 / 9.0],
    ];
    let rows = desk.rows("in.csv --table u.csv --interest 0%");
    assert_eq!(rows.len(), expected.len());
    for (row, expected) in rows.iter().zip(expected) {
        for (header, expected) in super::RESULTS.iter().zip(expected) {
            assert!((number(row, header) - expected).abs() < 1e-12, "{header} of {row:?}");
        }
    }
}

#[test]
fn plain_numbers_and_quantities_give_the_same_values() {
    let plans = prop::sample::select(vec![
        Plan::WholeLife,
        Plan::Term,
        Plan::Endowment,
        Plan::PureEndowment,
        Plan::Annuity,
    ]);
    let years = || prop::option::of((1..40u32).prop_map(f64::from));
    let parts = || prop::sample::select(vec![1, 4, 12]);
    let shape =
        (plans, 20..125u32, years(), 0..4u32, years(), 0..80u32, any::<bool>(), parts(), parts());
    let bases = [
        LifeTable::sult(),
        LifeTable::sssm(),
        LifeTable::gerber().fractional_ages(FractionalAges::Balducci),
    ]
    .map(|table| Basis::new(table, Interest::effective(0.03).unwrap()));
    seeded(
        1000,
        (shape, 0..3usize),
        |((plan, age, term, defer, paying, quarters, at_death, frequency, payments), basis)| {
            let mut record = PolicyRecord::new(plan, age.into(), 1000.0);
            (record.term, record.defer, record.premium_term) = (term, defer.into(), paying);
            (record.duration, record.frequency, record.payments) =
                (f64::from(quarters) / 4.0, frequency, payments);
            record.timing = if at_death { Timing::AtDeath } else { Timing::EndOfYear };
            let priced = bases[basis]
                .price_record(&record)
                .and_then(|policy| Ok((policy.reserve(record.duration)?, policy)));
            assert_eq!(priced.is_ok(), bases[basis].value_record(&record).is_ok());
            if let (Ok((reserve, policy)), Ok(values)) =
                (priced, bases[basis].value_record(&record))
            {
                assert_close(&policy.single_premium(), values.single_premium, 1e-10);
                assert_close(&policy.net_premium(), values.net_premium, 1e-10);
                assert_close(&reserve, values.reserve, 1e-10);
            }
            Ok(())
        },
    );
}

#[test]
fn the_output_given_back_gives_the_same_results() {
    let desk = Desk::with_sample();
    let expected = desk.rows("sample.xlsx");
    assert_eq!(expected.len(), 300);
    let first = desk.calc("sample.xlsx").succeeds();
    assert!(
        first.out.contains("Valued 300 rows.") && first.out.contains("sample_results.xlsx"),
        "{}",
        first.out
    );
    assert_eq!(desk.rows("sample_results.xlsx"), expected);
    // The sample's cells quote for a woman, and its policies are of both sexes.
    let again = desk.calc("sample_results.xlsx --values -o values.xlsx").succeeds();
    assert_eq!(again.says("`table` serves the cells only").err.lines().count(), 1);
    assert_eq!(desk.rows("values.xlsx"), expected);
}

#[test]
fn flags_and_a_closed_or_select_table_travel_in_the_output() {
    let desk = Desk::new();
    desk.put("short.csv", "age,qx\n60,0.1\n61,0.2\n62,0.5\n");
    desk.put("in.csv", "Alter,face_amount,issue_date\n60,1000,2020-03-01\n61,1000,2020-12-31\n");
    for table in ["short.csv", "sssm", "gerber"] {
        let flags = format!(
            "--table {table} --interest 5% --plan whole_life --column age=Alter --valuation-date 2021-06-30 \
             --fractional-ages constant_force"
        );
        let first = desk.calc(&format!("in.csv {flags} -o out.xlsx")).succeeds();
        assert_same_results(&desk.rows("out.xlsx"), &desk.rows(&format!("in.csv {flags}")));
        for run in [first, desk.calc("out.xlsx").succeeds()] {
            assert_eq!(
                run.err.contains("closed there with q = 1. That concerns 2 rows."),
                table == "short.csv",
                "{}",
                run.err
            );
        }
    }
}

#[test]
fn users_text_stays_text_and_their_columns_keep_their_place() {
    let desk = Desk::new();
    desk.put("in.csv", "id,plan,age,sum_assured,reserve\n=1+1,whole_life,40,1,a\n<b>x</b>,whole_life,40,1,b\n007,whole_life,40,1,c\n");
    let basis = "--table sult --interest 5%";
    desk.calc(&format!("in.csv {basis} -o out.xlsx")).succeeds();
    desk.calc(&format!("in.csv {basis} -o out.csv")).succeeds();
    for arguments in ["out.xlsx".to_owned(), format!("out.csv {basis}")] {
        let rows = desk.rows(&arguments);
        let column = |header: &str| rows.iter().map(|row| row[header].clone()).collect::<Vec<_>>();
        assert_eq!(column("id"), ["'=1+1", "<b>x</b>", "007"]);
        assert_eq!(column("reserve_input"), ["a", "b", "c"]);
    }
    let cells = crate::libreoffice::Cells::read(&desk.path("out.xlsx"));
    assert_eq!(
        cells.values[&("Results".into(), "A2".into())],
        calamine::Data::String("=1+1".into())
    );
}

#[test]
fn the_committed_sample_is_the_one_that_the_program_makes() {
    let desk = Desk::with_sample();
    std::fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/workbooks/portfolio.xlsx"),
        desk.path("committed.xlsx"),
    )
    .unwrap();
    assert_same_results(&desk.rows("committed.xlsx"), &desk.rows("sample.xlsx"));
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn a_published_portfolio_on_a_published_table_gives_the_known_totals() {
    let corpus =
        std::path::PathBuf::from(std::env::var_os("LIFESHEET_SHARED").unwrap()).join("corpus");
    let [policies, table] =
        ["policies_lifelib_term.xlsx", "us_nchs_2023_total.xlsx"].map(|name| corpus.join(name));
    let [policies, table] = [policies.to_str().unwrap(), table.to_str().unwrap()];
    let run = Desk::new()
        .calc_with([
            policies,
            "--plan",
            "term",
            "--table",
            table,
            "--interest",
            "4%",
            "-o",
            "out.xlsx",
        ])
        .succeeds();
    assert!(
        run.out.contains("13,000,082,185.42") && run.out.contains("1,526,900,375.55"),
        "{}",
        run.out
    );
}

#[test]
fn tables_whose_names_do_not_fit_a_tab_come_back_each_as_itself() {
    let long = "Life table 2023: the whole population [final]";
    for names in [
        [format!("{long} smokers"), format!("{long} non-smokers")],
        ["Results".into(), "Totals".into()],
    ] {
        let (desk, [first, second]) = (Desk::new(), &names);
        desk.put(
            "two.csv",
            &format!(
                "age,{first} qx,{second} qx\n40,0.02,0.01\n41,0.03,0.02\n42,0.04,0.03\n43,1,1\n"
            ),
        );
        let tables = Tables::open(desk.path("two.csv")).unwrap();
        let rows = tables.all().iter().map(|table| format!("term,40,1000,2,{}\n", table.name));
        desk.put(
            "in.csv",
            &format!("plan,age,sum_assured,term,table\n{}", rows.collect::<String>()),
        );
        let rows = desk.rows("in.csv --table two.csv --interest 4%");
        assert!(number(&rows[0], "net_premium") > number(&rows[1], "net_premium"));
        desk.calc("in.csv --table two.csv --interest 4% -o one.xlsx").succeeds();
        desk.calc("one.xlsx -o two.xlsx").succeeds();
        assert_same_results(&desk.rows("two.xlsx"), &rows);
    }
}

#[test]
fn the_library_reads_policies_by_their_basis_sheet_as_calc_does() -> Result<()> {
    let desk = Desk::new();
    desk.put("in.csv", "start,sum_assured,issue_date\n40,1000,2020-01-01\n");
    desk.calc(
        "in.csv --table sult --interest 4% --plan whole_life --column age=start --valuation-date 2025-01-01",
    )
    .succeeds();
    let records = PolicySheet::open(desk.path("in_results.xlsx"))?.records()?;
    assert_eq!(
        (records[0].plan, records[0].age, records[0].duration),
        (Plan::WholeLife, 40.0, 5.0)
    );
    Ok(())
}
