//! Outputs that are links, read-only or full.

use super::{CALC, bytes, desk, names};
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

#[test]
fn a_read_only_output_is_refused() {
    let desk = desk();
    for out in ["out.csv", "out.xlsx"] {
        desk.put(out, "mine");
        fs::set_permissions(desk.path(out), Permissions::from_mode(0o444)).unwrap();
        desk.run(&format!("{CALC} 4% -o {out}")).fails_saying("read-only");
    }
    desk.run("table sult -o out.xlsx").fails_saying("read-only");
    desk.run("eval x=1 save(\"out.xlsx\")").fails_saying("read-only");
    assert_eq!(bytes(&desk, "out.xlsx"), b"mine");
    assert_eq!(names(&desk), ["in.csv", "out.csv", "out.xlsx"]);
}

#[test]
fn a_link_stays_a_link_and_its_target_is_written() {
    let desk = desk();
    fs::create_dir(desk.path("shared")).unwrap();
    symlink("shared/next.csv", desk.path("out.csv")).unwrap();
    symlink("real.csv", desk.path("shared/next.csv")).unwrap();
    // First the target is missing, then it is ours, and then the user's.
    for rate in ["3%", "4%"] {
        desk.run(&format!("{CALC} {rate} -o out.csv")).succeeds().never_says("backup");
    }
    let ours = bytes(&desk, "shared/real.csv");
    desk.put("shared/real.csv", "mine");
    desk.run(&format!("{CALC} 4% -o out.csv")).succeeds().says("shared/real.backup-1.csv");
    assert!(desk.path("out.csv").is_symlink() && desk.path("shared/next.csv").is_symlink());
    assert_eq!(bytes(&desk, "shared/real.csv"), ours);
    assert_eq!(bytes(&desk, "shared/real.backup-1.csv"), b"mine");

    symlink("circle.csv", desk.path("circle.csv")).unwrap();
    desk.run(&format!("{CALC} 4% -o circle.csv")).fails_saying("circle");
    fs::create_dir(desk.path("folder.csv")).unwrap();
    desk.run(&format!("{CALC} 4% -o folder.csv")).fails_saying("is a folder");
}

const PRINTERS: [&str; 12] = [
    "eval 1",
    "eval 1 --json",
    "calc in.csv --table sult --interest 4%",
    "table sult",
    "table sult --json",
    "exercise",
    "exercise gerber-3-t04",
    "practice --list",
    "practice gerber-3-t04",
    "sample",
    "--help",
    "--version",
];

/// The exit status and the messages of a command whose output goes to `output`.
fn printing_to(line: &str, output: impl Into<Stdio>) -> (Option<i32>, String) {
    let desk = desk();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
    command.current_dir(desk.folder()).args(line.split(' ')).stdout(output);
    let ended = command.output().unwrap();
    (ended.status.code(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_a_failure() {
    for line in PRINTERS {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let (status, messages) = printing_to(line, full);
        assert!(status == Some(1) && messages.contains("No space left"), "{line}: {messages}");
    }
}

#[test]
fn a_reader_that_has_left_is_none() {
    for line in PRINTERS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(printing_to(line, writer), (Some(0), String::new()), "{line}");
    }
}
