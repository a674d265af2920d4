//! Exported formulas, recalculated by LibreOffice from nothing.

use super::{Desk, RESULTS, assert_same_results, number, results_of};
use crate::libreoffice::{Cells, Package, recalculate};
use calamine::Data;

/// Every plan, at ages and durations that reach the end of the tables.
const POLICIES: &str = "plan,age,sum_assured,term,defer,premium_term,duration,timing,frequency,payments\n\
    endowment,40,1000,20,,,5.3,at_death,12,\nterm,30,1000,25,5,10,2.5,,4,\nwhole_life,90,1000,,,,9,at_death,12,\n\
    pure_endowment,50,1000,15,,,15,,,\nannuity,55,1000,,10,,12.25,,12,12\nannuity,70,1000,50,,,0,,,4\n\
    term,95,1000,20,,,3.75,,,\n";

/// The cell of a column of `Results`, for the policy at this place.
pub(super) fn address(cells: &Cells, header: &str, policy: usize) -> String {
    let is_header =
        |((sheet, _), value): &(&(String, String), &Data)| sheet == "Results" && *value == header;
    let ((_, cell), _) = cells
        .values
        .iter()
        .filter(is_header)
        .find(|((_, cell), _)| cell.trim_matches(char::is_alphabetic) == "1")
        .unwrap();
    format!("{}{}", cell.trim_end_matches('1'), policy + 2)
}

#[test]
#[ignore = "needs LibreOffice"]
fn changed_inputs_recalculate_to_the_values_of_the_library() {
    let desk = Desk::with_sample();
    desk.put("in.csv", POLICIES);
    let inputs = [
        ("sample.xlsx", "Male", "B65"),
        ("in.csv --table sssm --interest 5%", "sssm", "C46"),
        ("in.csv --table gerber --interest 5% --fractional-ages constant_force", "gerber", "B61"),
        ("in.csv --table gerber --interest 5% --fractional-ages balducci", "gerber", "B61"),
    ];
    let (mut packages, mut originals) = (Vec::new(), Vec::new());
    for (arguments, table, rate) in inputs {
        desk.calc(&format!("{arguments} -o out.xlsx")).succeeds();
        let (cells, original) =
            (Cells::read(&desk.path("out.xlsx")), Package::open(&desk.path("out.xlsx")));
        let rows = desk.rows("out.xlsx");
        let policy = rows.iter().position(|row| row["plan"] == "endowment").unwrap();
        packages.push(original.clone());
        for interest in [0.0, 0.061, -0.01] {
            let mut package = original.clone();
            package.set_named("interest", interest);
            package.set(table, rate, 0.0345);
            package.set("Results", &address(&cells, "age", policy), 47.0);
            package.set("Results", &address(&cells, "term", policy), 33.0);
            if rows[0].contains_key("gross_premium") {
                package.set_named("initial_per_premium", 0.4);
                package.set_named("renewal_per_policy", 55.0);
                package.set_named("renewal_per_sum", 0.0);
            }
            packages.push(package);
        }
        originals.push((cells, rows));
    }
    let files = recalculate(&packages, desk.folder());
    for (files, (original, original_rows)) in files.chunks(4).zip(&originals) {
        assert_eq!(original.differences(&Cells::read(&files[0])), [""; 0]);
        for (change, file) in files.iter().enumerate() {
            // Given back to calc, the file is valued afresh from its changed inputs alone.
            std::fs::copy(file, desk.path("saved.xlsx")).unwrap();
            let (cells, rows) = (Cells::read(file), desk.rows("saved.xlsx"));
            match change {
                0 => assert_same_results(&rows, original_rows),
                _ => assert!(
                    rows.iter()
                        .zip(original_rows)
                        .all(|(new, old)| new[RESULTS[0]] != old[RESULTS[0]])
                ),
            }
            for (policy, row) in rows.iter().enumerate() {
                for header in results_of(row) {
                    let recalculated = cells.number("Results", &address(original, header, policy));
                    let gap = (recalculated - number(row, header)).abs();
                    assert!(
                        gap <= 1e-10 * number(row, "sum_assured"),
                        "{header} is {recalculated} in {row:?}"
                    );
                }
            }
        }
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_result_without_a_formula_never_goes_stale_quietly() {
    let desk = Desk::new();
    desk.put(
        "in.csv",
        "plan,age,sum_assured,term\nterm,40.5,1000,10\nterm,40,1000,10\nterm,x,1000,10\n",
    );
    desk.calc("in.csv --table sult --interest 5% -o out.xlsx").fails_saying("#N/A");
    let mut packages = [(); 3].map(|()| Package::open(&desk.path("out.xlsx")));
    packages[1].set_named("interest", 0.04);
    packages[2].set("sult", "B50", 0.001);
    let sheets: Vec<Cells> =
        recalculate(&packages, desk.folder()).iter().map(|file| Cells::read(file)).collect();
    assert_eq!(Cells::read(&desk.path("out.xlsx")).differences(&sheets[0]), [""; 0]);
    for changed in &sheets[1..] {
        assert!(changed.number("Results", "E2").is_nan() && changed.number("Results", "E3") > 0.0);
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_late_row_may_be_the_first_to_need_a_column_of_its_table() {
    const EARLIER_ROWS: usize = 1100;
    let desk = Desk::new();
    let (headers, late_rows) = POLICIES.split_once('\n').unwrap();
    let yearly_rows = "term,40,1000,20,,,5,,,\n".repeat(EARLIER_ROWS);
    desk.put("in.csv", &format!("{headers}\n{yearly_rows}{late_rows}"));
    desk.calc("in.csv --table sult --interest 5% -o out.xlsx").succeeds();
    let mut package = Package::open(&desk.path("out.xlsx"));
    package.set_named("interest", 0.03);
    let recalculated = Cells::read(&recalculate(&[package], desk.folder())[0]);

    let rows = desk.rows("in.csv --table sult --interest 3%");
    assert_eq!(rows.len(), EARLIER_ROWS + late_rows.lines().count());
    for (policy, row) in rows.iter().enumerate().skip(EARLIER_ROWS - 1) {
        for header in results_of(row) {
            let found = recalculated.number("Results", &address(&recalculated, header, policy));
            assert!((found - number(row, header)).abs() <= 1e-7, "{header} is {found} in {row:?}");
        }
    }
}
