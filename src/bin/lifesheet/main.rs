//! The `lifesheet` command. Each subcommand is a module with an `Args` and a `run`.

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Life contingencies that show their working.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

fn main() -> ExitCode {
    let outcome: lifesheet::Result<ExitCode> = match Cli::parse().command {};
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
