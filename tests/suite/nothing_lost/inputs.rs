//! No file that a run has read is written.

use super::{CALC, POLICIES, POLICY_SHEET, TABLE, TABLE_SHEET, bytes, desk, names};
use lifesheet::calc::{self, Options};
use lifesheet::cells::{Files, Sheet};
use lifesheet::host::Memory;
use lifesheet::prelude::*;

const REFUSAL: &str = "also an input";
const READERS: [(&str, &str); 4] = [
    ("policies(\"book.xlsx\")", POLICY_SHEET),
    ("study(\"book.xlsx\")", "entry_age|exit_age|cause\n60|62.5|death\n60|63|withdrawal"),
    ("table(\"book.xlsx\")", TABLE_SHEET),
    ("q(40,table=\"book.xlsx\")", TABLE_SHEET),
];

#[test]
fn save_refuses_a_file_that_a_formula_has_read() {
    for (reader, contents) in READERS {
        let desk = desk();
        desk.put_book("book.xlsx", &[("Sheet1", contents)]);
        let before = bytes(&desk, "book.xlsx");
        desk.run(&format!("eval a={reader} x=1 save(\"book.xlsx\")")).fails_saying(REFUSAL);
        desk.run(&format!("eval save(\"./book.xlsx\") a={reader} x=1")).fails_saying(REFUSAL);

        // In a notebook the cell that read it may be long gone.
        let mut sheet = Sheet::new(Files::reading_and_writing(desk.folder()));
        sheet.enter(&format!("a = {reader}"));
        sheet.get("a").unwrap();
        sheet.enter("a = 1");
        let saved = sheet.enter("save(\"book.xlsx\")").cell;
        assert!(sheet.value(saved).is_err_and(|error| error.message().contains(REFUSAL)));
        assert_eq!(bytes(&desk, "book.xlsx"), before);
        assert_eq!(names(&desk), ["book.xlsx", "in.csv"]);
    }
}

#[test]
fn save_refuses_them_in_memory_too() {
    let memory = Memory::new();
    memory.insert("book.xlsx", POLICIES);
    let refusal = memory.run(|| {
        let mut sheet = Sheet::new(Files::reading_and_writing(""));
        sheet.enter("a = policies(\"book.xlsx\")");
        let saved = sheet.enter("save(\"other/../book.xlsx\")").cell;
        sheet.value(saved).unwrap_err()
    });
    assert!(refusal.message().contains(REFUSAL), "{refusal}");
    assert_eq!(memory.get("book.xlsx").unwrap(), POLICIES.as_bytes());
}

#[test]
fn calc_refuses_a_table_that_a_cell_or_a_setting_names() {
    let desk = desk();
    desk.put("q.csv", TABLE);
    desk.put_book("q.xlsx", &[("Sheet1", TABLE_SHEET)]);
    for table in ["q.csv", "q.xlsx"] {
        let before = bytes(&desk, table);
        let cell = format!("name|formula\na|q(40, table='{table}')");
        let settings = ["table", "table_for_male"].map(|name| format!("{name}|{table}"));
        for sheet in [("Cells", &*cell), ("Basis", &settings[0]), ("Basis", &settings[1])] {
            desk.put_book("in.xlsx", &[("Policies", POLICY_SHEET), sheet]);
            desk.calc(&format!("in.xlsx --table sult --interest 4% -o {table}"))
                .fails_saying(REFUSAL);
        }
        desk.calc(&format!("in.csv --table {table} --interest 4% -o {table}"))
            .fails_saying(REFUSAL);
        assert_eq!(bytes(&desk, table), before);
    }
    desk.put_book("in.xlsx", &[("Cells", "name|formula\na|table(\"q.xlsx\")")]);
    desk.calc("in.xlsx -o q.xlsx").fails_saying(REFUSAL);
    desk.run("table q.xlsx -o ./q.xlsx").fails_saying(REFUSAL);
}

#[test]
#[cfg(unix)]
fn an_input_is_known_by_any_path_or_link() {
    use std::os::unix::fs::symlink;
    let desk = desk();
    std::fs::hard_link(desk.path("in.csv"), desk.path("hard.csv")).unwrap();
    symlink("in.csv", desk.path("soft.csv")).unwrap();
    symlink(".", desk.path("here")).unwrap();
    std::fs::create_dir(desk.path("below")).unwrap();
    for name in ["hard.csv", "soft.csv", "here/in.csv", "below/../in.csv"] {
        desk.run(&format!("{CALC} 4% -o {name}")).fails_saying(REFUSAL);
        desk.calc(&format!("{name} --table sult --interest 4% -o in.csv")).fails_saying(REFUSAL);
    }
    assert_eq!(bytes(&desk, "in.csv"), POLICIES.as_bytes());
}

#[test]
fn a_program_may_read_a_file_and_later_write_it() -> Result<()> {
    let desk = desk();
    let (book, own) = (desk.path("book.xlsx"), desk.path("own.xlsx"));
    Book::new().with(&LifeTable::gerber()).save(&book)?;
    Book::new().with(&LifeTable::open(&book)?).save(&book)?;

    desk.put_book("own.xlsx", &[("Sheet1", TABLE_SHEET)]);
    let before = bytes(&desk, "own.xlsx");
    Tables::open(&own)?.save(&own)?;
    assert_eq!(bytes(&desk, "own.backup-1.xlsx"), before);

    let mut options = Options::default();
    (options.table, options.interest) = (Some("sult".to_owned()), Some(0.04));
    for (input, output) in [("in.csv", "a.xlsx"), ("a.xlsx", "b.xlsx"), ("b.xlsx", "a.xlsx")] {
        options.output = Some(desk.path(output));
        calc::run(desk.path(input), &options)?;
    }
    let expected = ["a.xlsx", "b.xlsx", "book.xlsx", "in.csv", "own.backup-1.xlsx", "own.xlsx"];
    assert_eq!(names(&desk), expected);
    Ok(())
}
