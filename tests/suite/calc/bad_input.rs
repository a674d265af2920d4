//! What goes wrong is named, and nothing is lost.

use super::Desk;

const POLICY: &str = "plan,age,sum_assured,term\nterm,40,1000,10\n";

#[test]
fn a_bad_row_is_named_and_the_others_are_valued() {
    let desk = Desk::new();
    desk.put("adults.csv", "age,qx\n18,0.1\n19,0.2\n20,0.3\n21,1\n");
    desk.put(
        "in.csv",
        "plan,age,sum_assured,term,premium_term,duration\nterm,18,1000,2,,\nterm,15,1000,2,,\nterm,18,-5,2,,\n\
         term,18,1000,2,3,\nterm,18,1000,2,,2.5\nendowment,18,1000,,,\nterm,old,1000,2,,\nterm,19,1000,2,,\n",
    );
    let arguments = "in.csv --table adults.csv --interest 5%";
    let run = desk.calc(arguments).fails_saying("in.csv, cell B3: age 15 is outside table");
    assert!(run.out.contains("Valued 2 rows; 6 rows left out"), "{}", run.out);
    let rows = desk.rows(arguments);
    let places: Vec<&str> =
        rows.iter().map(|row| row["problem"].split(':').next().unwrap()).collect();
    assert_eq!(places, ["", "cell B3", "cell C4", "cell E5", "cell F6", "cell D7", "cell B8", ""]);
    assert!(rows.iter().all(|row| row["problem"].is_empty() != row["reserve"].is_empty()));
    super::assert_same_results(&desk.rows("in_results.xlsx"), &rows);
}

#[test]
fn a_basis_that_is_missing_or_in_doubt_stops_the_run() {
    let desk = Desk::new();
    desk.put("in.csv", POLICY);
    desk.put("two.csv", "age,male,female\n40,0.002,0.001\n41,0.003,0.002\n42,0.004,0.003\n");
    desk.calc("in.csv --table sult --interest 5").fails_saying("5%");
    desk.calc("in.csv --table sult --interest -100%").fails_saying("-100%");
    desk.calc("in.csv --table sult").fails_saying("--interest");
    desk.calc("in.csv --interest 5%").fails_saying("--table");
    desk.calc("in.csv --table slut --interest 5%").fails_saying("`sult`");
    desk.calc("in.csv --table two.csv --interest 5%").fails_saying("--pick");
    assert_eq!(desk.calc("in.csv --plan nonsense").status, 2);
    assert!(!desk.path("in_results.xlsx").exists());
}

#[test]
fn the_input_and_an_earlier_output_survive_a_failed_run() {
    let desk = Desk::new();
    desk.put("in.csv", POLICY);
    desk.put("out.csv", "earlier");
    desk.calc("in.csv --table sult --interest 5% -o in.csv").fails_saying("never changed");
    desk.calc("in.csv --table missing.xlsx --interest 5% -o out.csv").fails_saying("missing.xlsx");
    desk.calc("in.csv --table sult --interest 5% -o out.pdf").fails_saying(".xlsx");
    assert_eq!(std::fs::read_to_string(desk.path("in.csv")).unwrap(), POLICY);
    assert_eq!(std::fs::read_to_string(desk.path("out.csv")).unwrap(), "earlier");
    assert_eq!(desk.folder().read_dir().unwrap().count(), 2);
}
