//! A file that an output replaces is kept, unless it is empty or as we wrote it.

use super::{CALC, POLICIES, bytes, desk, names};
use lifesheet::calc::{self, Options};
use lifesheet::host::{Memory, write_output};
use std::fs::{self, File};

/// Each writes `OUT`, and differently for each of two numbers in place of `N`.
const WRITERS: [(&str, &str); 7] = [
    ("calc in.csv --table sult --interest N% -o OUT", "xlsx"),
    ("calc in.csv --table sult --interest N% -o OUT", "csv"),
    ("calc in.csv --table sult --interest N% --policy 1 -o OUT", "xlsx"),
    ("exercise gerber-3-t04 --set i=N% -o OUT", "xlsx"),
    ("practice gerber-3-t04 --seed N -o OUT", "xlsx"),
    ("table qN.csv -o OUT", "xlsx"),
    ("eval x=N save(\"OUT\")", "xlsx"),
];

#[test]
fn every_writer_keeps_a_users_file_and_none_of_its_own() {
    for (line, ending) in WRITERS {
        let desk = desk();
        for n in ["3", "4"] {
            desk.put(&format!("q{n}.csv"), &format!("age,qx\n40,0.1\n41,0.{n}\n42,1\n"));
        }
        let [out, first, second] =
            ["out", "out.backup-1", "out.backup-2"].map(|stem| format!("{stem}.{ending}"));
        let write = |n| {
            let run = desk.run(&line.replace("OUT", &out).replace('N', n)).succeeds();
            run.out + &run.err
        };
        desk.put(&out, "");
        assert!(!write("3").contains("backup"), "{line}");
        let ours = bytes(&desk, &out);
        assert!(!write("4").contains("backup"), "{line}");
        assert_ne!(bytes(&desk, &out), ours, "{line}");
        assert_eq!(names(&desk).len(), 4, "{line}");

        for (backup, text) in [(&first, "mine"), (&second, "mine too")] {
            desk.put(&out, text);
            assert!(write("3").contains(&format!("kept as `{backup}`")), "{line}");
            assert_eq!(bytes(&desk, &out), ours, "{line}");
        }
        assert_eq!([bytes(&desk, &first), bytes(&desk, &second)], [&b"mine"[..], b"mine too"]);
        assert_eq!(names(&desk).len(), 6, "{line}");
    }
}

#[test]
fn one_changed_byte_is_noticed_though_the_length_and_the_date_stay() {
    for ending in ["xlsx", "csv"] {
        let (desk, out) = (desk(), format!("out.{ending}"));
        let write = || desk.run(&format!("{CALC} 4% -o {out}")).succeeds();
        write();
        let ours = bytes(&desk, &out);
        for (number, place) in (1..).zip([0, ours.len() / 2, ours.len() - 36, ours.len() - 1]) {
            let date = desk.path(&out).metadata().unwrap().modified().unwrap();
            let mut edited = ours.clone();
            edited[place] ^= 1;
            fs::write(desk.path(&out), &edited).unwrap();
            File::options().write(true).open(desk.path(&out)).unwrap().set_modified(date).unwrap();
            write();
            assert_eq!(bytes(&desk, &format!("out.backup-{number}.{ending}")), edited);
        }
    }
}

#[test]
fn a_workbook_with_a_further_part_is_the_users_and_a_plain_copy_is_ours() {
    let desk = desk();
    desk.run(&format!("{CALC} 4% -o out.xlsx")).succeeds();
    fs::write(desk.path("copy.xlsx"), bytes(&desk, "out.xlsx")).unwrap();
    desk.run(&format!("{CALC} 5% -o copy.xlsx")).succeeds().never_says("backup");

    let file = File::options().read(true).write(true).open(desk.path("out.xlsx")).unwrap();
    let mut archive = zip::ZipWriter::new_append(file).unwrap();
    archive.start_file("remarks.txt", zip::write::SimpleFileOptions::default()).unwrap();
    archive.finish().unwrap();
    desk.run(&format!("{CALC} 4% -o out.xlsx")).succeeds().says("out.backup-1.xlsx");
}

#[test]
fn a_failed_run_makes_no_backup() {
    let desk = desk();
    desk.put("out.xlsx", "mine");
    desk.run(&format!("{CALC} 4% --policy 7 -o out.xlsx")).fails_saying("no policy");
    assert_eq!(names(&desk), ["in.csv", "out.xlsx"]);
}

#[test]
fn memory_keeps_backups_too() {
    for ending in ["xlsx", "csv"] {
        let (memory, out) = (Memory::new(), format!("out.{ending}"));
        memory.insert("in.csv", POLICIES);
        memory.insert(&out, "mine");
        let notes = [0.03, 0.04].map(|rate| {
            let mut options = Options::default();
            (options.table, options.interest) = (Some("sult".to_owned()), Some(rate));
            options.output = Some(out.clone().into());
            memory.run(|| calc::run("in.csv", &options)).unwrap().notes.concat()
        });
        assert_eq!(notes.map(|notes| notes.contains("backup-1")), [true, false]);
        assert_eq!(memory.get(format!("out.backup-1.{ending}")).unwrap(), b"mine");
        assert_eq!(memory.paths().len(), 3);
    }
}

#[test]
fn a_generated_file_that_is_ours_or_in_git_needs_no_backup() {
    let desk = desk();
    let path = desk.path("a.ipynb");
    desk.put("a.ipynb", "as committed");
    write_output(&path, b"first", true).unwrap();
    write_output(&path, b"second", false).unwrap();
    assert_eq!(names(&desk), ["a.ipynb", "in.csv"]);
}

#[test]
fn generate_keeps_a_changed_notebook_and_a_changed_workbook() {
    let desk = desk();
    let changed = [("notebooks/tour", "ipynb"), ("workbooks/gerber-3", "xlsx")];
    for (stem, ending) in changed {
        fs::create_dir(desk.path(stem).parent().unwrap()).unwrap();
        desk.put(&format!("{stem}.{ending}"), "mine");
    }
    let run = desk.run("generate .").succeeds();
    assert_eq!(run.err.matches("kept as").count(), 2, "{}", run.err);
    for (stem, ending) in changed {
        assert_eq!(bytes(&desk, &format!("{stem}.backup-1.{ending}")), b"mine");
    }
}
