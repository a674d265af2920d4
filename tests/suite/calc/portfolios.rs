//! Projections, sensitivities and further totals, asked for on the `Basis` sheet or by flags.

use super::{Desk, number};
use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::prelude::*;

const POLICIES: [&str; 5] = [
    "plan,sex,age,sum_assured,term,duration,frequency,count,region,premium",
    "term,M,40,100000,20,0,12,2,North,480",
    "endowment,F,35,50000,25,3.5,4,1,south,1500",
    "whole_life,M,55,20000,,10,1,3,South,700",
    "annuity,F,65,6000,,2,1,1,North,80000",
];
const TABLES: [&str; 4] =
    ["interest,4%", "table_for_male,gerber", "table_for_female,sult", "table,sult"];
const OFFICE: [&str; 8] = [
    "projection,monthly",
    "lapses,0.1,0.05,by policy year",
    "commission,100%; 2%",
    "spot_rates,0.02,0.03",
    "inflation,2%",
    "renewal_per_policy,40",
    "premium_column,Premium",
    "shift_interest,-1%; 1%",
];

fn desk_with(sheets: &[(&str, &[&str])]) -> Desk {
    let (desk, mut book) = (Desk::new(), rust_xlsxwriter::Workbook::new());
    for (name, lines) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(*lines) {
            for (column, field) in
                (0..).zip(line.splitn(if *name == "Cells" { 2 } else { 99 }, ','))
            {
                match field.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, field).unwrap(),
                };
            }
        }
    }
    book.save(desk.path("in.xlsx")).unwrap();
    desk
}

fn desk_on(settings: &[&str]) -> Desk {
    desk_with(&[("Policies", &POLICIES), ("Basis", &[&TABLES, settings].concat())])
}

fn office(sheet: &PolicySheet) -> Result<Projection> {
    Ok(Projection::monthly(&Basis::new(LifeTable::sult(), Interest::spot([0.02, 0.03])?))
        .table_for("male", &LifeTable::gerber())
        .lapses([0.1, 0.05])
        .commission([1.0, 0.02])
        .inflation(0.02)
        .expenses(Expenses::new().renewal(Per::Policy, 40))
        .premiums(sheet.amounts("premium")?))
}

/// The number to the right of the first cell with this text.
fn beside(cells: &Cells, sheet: &str, label: &str, column: char) -> f64 {
    let rows = cells.values.iter().filter(|((name, _), value)| name == sheet && *value == label);
    let row = rows.filter_map(|((_, cell), _)| cell.strip_prefix('A')?.parse::<u32>().ok()).min();
    cells.number(
        sheet,
        &format!("{column}{}", row.unwrap_or_else(|| panic!("no `{label}` on {sheet}"))),
    )
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-7 + 1e-11 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn the_basis_sheet_drives_the_projection_and_its_output_does_again() -> Result<()> {
    let desk = desk_on(&OFFICE);
    let sheet = PolicySheet::open(desk.path("in.xlsx"))?;
    let (records, projection) = (sheet.records()?, office(&sheet)?);
    let expected = projection.run(&records)?;
    let shifted =
        projection.sensitivities(&records, [Shift::Interest(0.01)])?.cells("reserve")?[1].value();
    for arguments in
        ["in.xlsx -o one.xlsx", "one.xlsx -o two.xlsx", "two.xlsx --values -o three.xlsx"]
    {
        let run = desk.calc(arguments).succeeds();
        assert!(
            !run.err.contains("warning") && run.out.contains("interest -1%"),
            "{}{}",
            run.out,
            run.err
        );
        let output = arguments.rsplit(' ').next().unwrap();
        let cells = Cells::read(&desk.path(output));
        assert_near(beside(&cells, "Projection", "net", 'B'), expected.total().net());
        assert_near(beside(&cells, "Projection", "interest +1%", 'B'), shifted);
        for (place, (row, values)) in desk.rows(output).iter().zip(expected.policies()).enumerate()
        {
            assert_near(number(row, "pv_claims"), values.claims);
            let stored =
                cells.number("Results", &super::libreoffice::address(&cells, "pv_net", place));
            assert_near(stored, values.net());
        }
    }
    Ok(())
}

#[test]
fn on_the_valuation_basis_the_net_value_is_the_reserve() {
    let desk = desk_on(&["initial_per_sum,2%", "renewal_per_premium,3%", "renewal_per_policy,25"]);
    let rows = desk.rows("in.xlsx --projection monthly");
    assert_eq!(rows.len(), 4);
    for row in rows {
        assert_near(number(&row, "premium_charged"), number(&row, "gross_premium"));
        assert_near(-number(&row, "pv_net"), number(&row, "gross_reserve"));
    }
}

#[test]
fn formula_cells_project_the_policies_of_their_workbook() -> Result<()> {
    let formulas = [
        "name,formula",
        "outlook,projection(policies(), lapses=[10%, 5%], commission=[100%, 2%], interest=spot([2%, 3%]), \
         inflation=2%, expenses=expenses(renewal_per_policy=40), premium_column=\"premium\", male=\"gerber\")",
        "claims_value,projected(outlook, \"claims\")",
        "all,sum(column(totals(outlook, \"region\"), \"net\")) / 2",
    ];
    let desk = desk_with(&[("Policies", &POLICIES), ("Basis", &TABLES), ("Cells", &formulas)]);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    let sheet = PolicySheet::open(desk.path("in.xlsx"))?;
    let (expected, cells) =
        (office(&sheet)?.run(&sheet.records()?)?.total(), Cells::read(&desk.path("out.xlsx")));
    assert_near(beside(&cells, "Cells", "claims_value", 'D'), expected.claims);
    assert_near(beside(&cells, "Cells", "all", 'D'), expected.net());
    Ok(())
}

#[test]
fn a_row_that_cannot_be_projected_is_valued_and_says_why() {
    let desk = desk_on(&[]);
    let run = desk
        .calc("in.xlsx --projection yearly")
        .fails_saying("cell A2: valued, but not projected: frequency is 12");
    assert!(run.out.contains("Valued 4 rows; 2 rows left out of the projection"), "{}", run.out);
    let rows = desk.rows("in_results.xlsx");
    assert!(
        number(&rows[1], "reserve") > 0.0
            && rows[1]["pv_net"].is_empty()
            && !rows[1]["problem"].is_empty()
    );
    assert_near(-number(&rows[2], "pv_net"), number(&rows[2], "reserve"));
}

#[test]
fn doubtful_settings_are_named() {
    let refuses = |setting: &str, words: &str| {
        drop(desk_on(&[setting]).calc("in.xlsx --projection monthly").fails_saying(words))
    };
    refuses("lapses,0.1,5", "cell C5: a rate of `5` is ambiguous");
    refuses("lapses,150%", "lapses is 150%; it must be at most 100%");
    refuses("commission,-1%", "it must be at least 0%");
    refuses("premium_column,prem", "there is no column `prem`");
    refuses(
        "premium_column,region",
        "cell I2: valued, but not projected: `region`: expected a number",
    );
    desk_on(&["projection,weekly"]).calc("in.xlsx").fails_saying("`monthly`");
    desk_on(&[]).calc("in.xlsx --totals-by regoin").fails_saying("`region`");
    assert_eq!(desk_on(&[]).calc("in.xlsx --shift weather=1%").status, 2);
    assert!(
        desk_on(&["lapses,5%"]).calc("in.xlsx").succeeds().err.contains("`lapses` was not used")
    );
}

#[test]
fn totals_go_by_any_column_or_by_age_band() {
    let desk = desk_on(&["totals_by,region; age band"]);
    desk.calc("in.xlsx -o one.xlsx").succeeds();
    desk.calc("one.xlsx --values -o two.xlsx").succeeds();
    let rows = desk.rows("in.xlsx");
    let reserve = |place: usize| number(&rows[place], "count") * number(&rows[place], "reserve");
    for cells in ["one.xlsx", "two.xlsx"].map(|name| Cells::read(&desk.path(name))) {
        assert_near(beside(&cells, "Totals", "North", 'F'), reserve(0) + reserve(3));
        assert_near(beside(&cells, "Totals", "south", 'F'), reserve(1));
        assert_near(beside(&cells, "Totals", "60–69", 'F'), reserve(2) + reserve(3));
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn in_libreoffice_totals_are_live_and_a_projection_says_when_it_is_stale() {
    let formulas = ["name,formula", "claims_value,projected(projection(policies()), \"claims\")"];
    let desk = desk_with(&[
        ("Policies", &POLICIES),
        ("Basis", &[&TABLES[..], &OFFICE].concat()),
        ("Cells", &formulas),
    ]);
    desk.calc("in.xlsx --totals-by region -o out.xlsx").succeeds();
    let mut packages = [(); 4].map(|()| Package::open(&desk.path("out.xlsx")));
    packages[1].set_named("interest", 0.05);
    packages[2].set("Results", "F3", 4.5);
    packages[3].set("Results", "D2", 100_001.0);
    let files = recalculate(&packages, desk.folder());
    let sheets: Vec<Cells> = files.iter().map(|file| Cells::read(file)).collect();
    assert_eq!(Cells::read(&desk.path("out.xlsx")).differences(&sheets[0]), [""; 0]);
    let is_current =
        Vec::from_iter(sheets.iter().map(|cells| beside(cells, "Projection", "Up to date", 'B')));
    assert_eq!(is_current, [1.0, 0.0, 0.0, 0.0]);
    assert!(beside(&sheets[1], "Cells", "claims_value", 'D').is_nan());
    std::fs::copy(&files[1], desk.path("saved.xlsx")).unwrap();
    assert_near(
        beside(&sheets[1], "Totals", "south", 'F'),
        number(&desk.rows("saved.xlsx")[1], "reserve"),
    );
}
