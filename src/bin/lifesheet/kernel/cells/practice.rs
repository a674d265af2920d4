//! Practice in a notebook. Its commands look like calls, but move a run along and define no cell.

use lifesheet::cells::Sheet;
use lifesheet::export::Bundle;
use lifesheet::import::parse_number;
use lifesheet::practice::{Practice, PracticeOptions, topics};
use lifesheet::{Error, Result};

/// Each command's name and help.
const COMMANDS: [(&str, &str); 6] = [
    (
        "practice",
        "practice(topic?, seed?, count?)\nStarts a run of questions.\nExample: practice(\"annuities\", seed=7)",
    ),
    (
        "answer",
        "answer(number)\nMarks a number, or the value of a formula.\nExample: answer(1,234.5)",
    ),
    ("hint", "hint()\nGives the next step towards the open question."),
    ("skip", "skip()\nGives up the open part of a question, and shows its answer."),
    ("score", "score()\nGives the score so far, by topic."),
    ("topics", "topics()\nLists the topics of practice."),
];

pub(super) fn help(name: &str) -> Option<&'static str> {
    COMMANDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, help)| *help)
}

pub(super) fn completions(typed: &str) -> impl Iterator<Item = String> {
    let typed = typed.to_lowercase();
    COMMANDS
        .iter()
        .filter(move |(name, _)| name.starts_with(&typed))
        .map(|(name, _)| format!("{name}("))
}

pub(super) struct Command {
    name: String,
    /// The text between its brackets.
    arguments: String,
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\'']).trim()
}

impl Command {
    /// The command that a statement is, if it is one.
    pub(super) fn of(statement: &str) -> Option<Self> {
        let code: String = statement.lines().filter_map(|line| line.split('#').next()).collect();
        let (name, rest) = code.trim().split_once('(')?;
        help(name.trim())?;
        Some(Self {
            name: name.trim().to_lowercase(),
            arguments: rest.strip_suffix(')')?.trim().to_owned(),
        })
    }

    /// The formula that it answers with, if it does. `1,234.5` is none.
    pub(super) fn formula(&self) -> Option<&str> {
        let text = self.arguments.as_str();
        let is_number = text == unquoted(text) && parse_number(text).is_ok();
        let is_text = text.is_empty() || text.starts_with(['"', '\'']);
        (self.name == "answer" && !is_number && !is_text).then_some(text)
    }

    /// What it shows, in order. Whatever moves the run on, or fails to, ends with what is to be
    /// answered.
    pub(super) fn run(&self, run: &mut Option<Practice>, sheet: &mut Sheet) -> Vec<Result<Bundle>> {
        let next = |run: &Practice| if run.is_over() { Ok(run.score()) } else { run.question() };
        let fault = |message: &str| vec![Err(Error::invalid(message))];
        match (self.name.as_str(), run.as_mut()) {
            ("practice", _) => match self.options().and_then(|options| Practice::new(&options)) {
                Ok(started) => vec![Ok(started.introduction()), next(run.insert(started))],
                Err(error) => vec![Err(error)],
            },
            (name, _) if name != "answer" && !self.arguments.is_empty() => {
                fault(&format!("`{name}` takes nothing; write {name}()"))
            }
            ("topics", _) => vec![Ok(topics())],
            (_, None) => {
                fault("no practice is running; start with practice() or practice(\"annuities\")")
            }
            ("score", Some(run)) => vec![Ok(run.score())],
            (_, Some(run)) if run.is_over() => {
                fault("this run is over; start another with practice()")
            }
            ("hint", Some(run)) => vec![run.hint()],
            ("skip", Some(run)) => vec![run.skip(), next(run)],
            (_, Some(run)) => {
                vec![self.answer(sheet).and_then(|text| run.answer(&text)), next(run)]
            }
        }
    }

    fn answer(&self, sheet: &mut Sheet) -> Result<String> {
        match self.formula() {
            Some(formula) => {
                // In brackets, `x = 1` is a fault and not a definition.
                let cell = sheet.enter(&format!("({formula})")).cell;
                Ok(sheet.value(cell)?.quantity()?.value().to_string())
            }
            None if self.arguments.is_empty() => {
                Err(Error::invalid("put your answer between the brackets"))
            }
            None => Ok(unquoted(&self.arguments).to_owned()),
        }
    }

    fn options(&self) -> Result<PracticeOptions> {
        fn whole<T: std::str::FromStr>(name: &str, text: &str) -> Result<Option<T>> {
            let fault =
                |_| Error::invalid(format!("`{name}` must be a whole number, and `{text}` is not"));
            text.parse().map(Some).map_err(fault)
        }
        let mut options = PracticeOptions::default();
        for (place, argument) in self.arguments.split(',').enumerate() {
            match argument.split_once('=').map(|(name, value)| (name.trim(), unquoted(value))) {
                Some(("topic", topic)) => options.topic = Some(topic.to_owned()),
                Some(("seed", seed)) => options.seed = whole("seed", seed)?,
                Some(("count", count)) => options.count = whole("count", count)?,
                Some((name, _)) => {
                    return Err(Error::unknown("argument", name, ["topic", "seed", "count"]));
                }
                None if place == 0 => options.topic = Some(unquoted(argument).to_owned()),
                None => {
                    return Err(Error::invalid(format!(
                        "name `{}` as seed= or count=",
                        argument.trim()
                    )));
                }
            }
        }
        Ok(options)
    }
}
