//! `lifesheet practice`: asks questions in the terminal, or writes them into a workbook.

use crate::system;
use lifesheet::Result;
use lifesheet::practice::{Practice, PracticeOptions, topics};
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const COMMANDS: &str =
    "Type a number such as 1,234.5, 4.5% or 1/55, or else hint, skip, score or quit.";

#[derive(clap::Args)]
pub struct Args {
    /// A topic such as annuities, a chapter such as gerber-3, an exercise's id, or words of a title
    topic: Vec<String>,
    /// Draw the same questions as another run with this seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many questions [default: each exercise of the topic once, up to 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    count: Option<u8>,
    /// List the topics
    #[arg(long, exclusive = true)]
    list: bool,
    /// Write a workbook that marks itself, and ask nothing
    #[arg(short, long, value_name = "OUT.xlsx")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    if args.list {
        return system::print(topics()).map(|()| ExitCode::SUCCESS);
    }
    let mut options = PracticeOptions::default();
    (options.topic, options.seed) = (Some(args.topic.join(" ")), args.seed);
    options.count = args.count.map(usize::from);
    let mut practice = Practice::new(&options)?;
    if let Some(path) = &args.output {
        practice.save(path)?;
        eprintln!("Wrote {} (seed {})", path.display(), practice.seed());
        return Ok(ExitCode::SUCCESS);
    }
    system::unless_reader_left(converse(&mut practice, io::stdin().lock(), io::stdout().lock()))?;
    Ok(ExitCode::SUCCESS)
}

fn converse(
    practice: &mut Practice,
    mut keys: impl BufRead,
    mut screen: impl Write,
) -> io::Result<()> {
    writeln!(screen, "{}\n{COMMANDS}", practice.introduction())?;
    'run: while let Ok(question) = practice.question() {
        writeln!(screen, "\n{question}")?;
        loop {
            write!(screen, "> ")?;
            screen.flush()?;
            let mut line = Vec::new();
            if keys.read_until(b'\n', &mut line)? == 0 {
                writeln!(screen)?;
                break 'run;
            }
            // PowerShell starts what it pipes with a byte order mark.
            let line = String::from_utf8_lossy(&line).replace('\u{feff}', "");
            let (reply, closes_part) = match line.trim().to_lowercase().as_str() {
                "quit" | "q" | "exit" => break 'run,
                "" | "help" => {
                    writeln!(screen, "{COMMANDS}")?;
                    continue;
                }
                "hint" | "h" | "?" => (practice.hint(), false),
                "score" => (Ok(practice.score()), false),
                "skip" | "s" => (practice.skip(), true),
                _ => (practice.answer(&line), true),
            };
            match reply {
                Ok(reply) => writeln!(screen, "{reply}")?,
                Err(error) => {
                    writeln!(
                        screen,
                        "Not marked: {error}. Try again, or type hint, skip or quit."
                    )?;
                    continue;
                }
            }
            if closes_part {
                break;
            }
        }
    }
    writeln!(screen, "\n{}", practice.score())
}
