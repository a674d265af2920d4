//! The `lifesheet` command. Each subcommand is a module with an `Args` and a `run`.

// `println!` panics when it cannot write; `system::print` gives an error.
#![deny(clippy::print_stdout)]

mod calc;
mod endings;
mod eval;
mod exercise;
mod generate;
mod kernel;
mod lab;
mod practice;
mod progress;
mod sample;
mod system;
mod table;

use clap::{Parser, Subcommand};
use lifesheet::Reader;
use std::process::ExitCode;

/// Rows are made on one thread and freed on another, which the system's allocator does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Life contingencies that show their working.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Value a sheet of policies, and write a live workbook.
    Calc(calc::Args),
    /// Write a sample workbook for `calc`.
    Sample(sample::Args),
    /// Give the value of a formula.
    Eval(eval::Args),
    /// List the worked exercises, or show some with their working.
    Exercise(exercise::Args),
    /// Practise for an exam, on exercises with freshly drawn givens.
    Practice(practice::Args),
    /// Open JupyterLab on the notebooks and workbooks, installing whatever is missing.
    Lab(lab::Args),
    /// Install or remove the Jupyter kernel.
    Kernel(kernel::Args),
    /// Write every notebook and workbook into a folder.
    Generate(generate::Args),
    /// List the tables in a file, and write them out clean.
    Table(table::Args),
}

/// What Linux and macOS give the main thread. Windows gives it an eighth of this.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    match std::thread::Builder::new().name("main".into()).stack_size(STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    }
}

fn run() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(Cli { command }) => carry_out(command),
        Err(usage) if usage.use_stderr() => usage.exit(),
        Err(help) => system::unless_reader_left(help.print()).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

/// Each command is one run, so none writes a file that it has read.
fn carry_out(command: Command) -> lifesheet::Result<ExitCode> {
    endings::hush_caught_panics();
    if !matches!(command, Command::Lab(_) | Command::Kernel(_)) {
        endings::tidy_on_interrupt();
    }
    let (outcome, notes) = lifesheet::host::as_one_run(|| match command {
        Command::Exercise(args) => exercise::run(args),
        Command::Practice(args) => practice::run(args),
        Command::Calc(args) => Reader::CommandLine.advised_in(|| calc::run(args)),
        Command::Sample(args) => sample::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Lab(args) => lab::run(args),
        Command::Kernel(args) => kernel::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Table(args) => Reader::CommandLine.advised_in(|| table::run(args)),
    });
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    outcome
}
