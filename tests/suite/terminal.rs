//! Runs the program in a pseudo-terminal, where it behaves as it does for a person.
#![cfg(unix)]

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use std::ffi::OsStr;
use std::process::Command;

/// Only a program that hangs comes near it.
const PATIENCE_MS: u64 = 300_000;

/// Standard output and standard error both reach the screen. What is typed is not echoed.
pub struct Terminal(PtySession);

/// rexpect makes a letter of each byte.
fn decoded(screen: &str) -> String {
    let bytes: Vec<u8> = screen.chars().map(|byte| byte as u8).collect();
    String::from_utf8_lossy(&bytes).replace("\r\n", "\n")
}

impl Terminal {
    pub fn start(arguments: &[impl AsRef<OsStr>]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
        command.args(arguments).env("TERM", "xterm");
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// What the program prints from now until the ASCII text `wanted`, which is left out.
    #[track_caller]
    pub fn until(&mut self, wanted: &str) -> String {
        decoded(&self.0.exp_string(wanted).unwrap())
    }

    pub fn enter(&mut self, line: &str) {
        self.0.send_line(line).unwrap();
    }

    /// Presses Ctrl+D.
    pub fn end_input(&mut self) {
        self.0.send_control('d').unwrap();
    }

    /// All that is still printed, and the exit status.
    #[track_caller]
    pub fn finish(mut self) -> (String, i32) {
        let screen = decoded(&self.0.exp_eof().unwrap());
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => (screen, status),
            other => panic!("the program ended with {other:?}:\n{screen}"),
        }
    }
}

#[test]
fn it_shows_errors_and_the_exit_status() {
    let (screen, status) = Terminal::start(&["exercise", "ω"]).finish();
    assert!(screen.starts_with("error: there is no exercise `ω`") && status == 1, "{screen}");
}
