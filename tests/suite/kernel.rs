//! What `kernel` and `lab` do before any build. The kernel itself is tested in `tests/notebooks`.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs the program on a machine with no other programs; gives its status and all that it said.
fn bare(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_lifesheet"))
        .args(arguments)
        .current_dir(folder)
        .envs(
            ["PATH", "CARGO_HOME", "LIFESHEET_HOME", "JUPYTER_DATA_DIR"].map(|name| (name, folder)),
        )
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn put(folder: &Path, name: &str, contents: &str) {
    fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
    fs::write(folder.join(name), contents).unwrap();
}

#[test]
fn a_missing_tool_gets_one_line_that_says_what_to_install() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, advice) in
        [(&["kernel", "install"][..], "install Rust"), (&["lab"], "needs Python")]
    {
        let (status, said) = bare(folder.path(), arguments);
        assert_eq!((status, said.lines().count()), (Some(1), 1), "{said}");
        assert!(said.contains(advice), "{said}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn uninstall_removes_only_what_install_added() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let ours = ["kernels/lifesheet/kernel.json", "lifesheet-kernel/built.json"];
    let theirs = ["kernels/rust/kernel.json", "kernels/lifesheet/logo.png", "notes.txt"];
    for name in ours.iter().chain(&theirs) {
        put(folder, name, r#"{"metadata": {"lifesheet": {}}}"#);
    }
    assert_eq!(bare(folder, &["kernel", "uninstall"]).0, Some(0));
    assert!(ours.iter().all(|name| !folder.join(name).exists()));
    assert!(theirs.iter().all(|name| folder.join(name).exists()));
    assert_eq!(
        bare(folder, &["kernel", "uninstall"]),
        (Some(0), "The kernel is not installed\n".to_owned())
    );
}

#[test]
fn another_kernel_of_the_same_name_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    put(folder.path(), "kernels/lifesheet/kernel.json", "{}");
    assert!(bare(folder.path(), &["kernel", "install"]).1.contains("another kernel has this name"));
    bare(folder.path(), &["kernel", "uninstall"]);
    assert_eq!(
        fs::read_to_string(folder.path().join("kernels/lifesheet/kernel.json")).unwrap(),
        "{}"
    );
}
