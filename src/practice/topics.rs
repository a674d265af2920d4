//! Which exercises a topic means, and the order in which they are asked.

use super::Dice;
use crate::error::{Error, Result, ensure};
use crate::exercises::{Chapter, Exercise, chapters, select};
use crate::export::Bundle;
use crate::export::block::Block;

pub(super) struct Topic {
    pub(super) name: &'static str,
    /// What else a student might call it.
    aliases: &'static [&'static str],
    about: &'static str,
    chapters: &'static [&'static str],
}

pub(super) static TOPICS: [Topic; 13] = [
    Topic {
        name: "interest",
        aliases: &["compound-interest", "bonds", "loans"],
        about: "Compound interest, loans and bonds",
        chapters: &["gerber-1"],
    },
    Topic {
        name: "survival",
        aliases: &["lifetimes", "future-lifetime", "mortality", "life-tables"],
        about: "The future lifetime and the force of mortality",
        chapters: &["gerber-2", "ramanathan-3"],
    },
    Topic {
        name: "insurance",
        aliases: &["life-insurance", "assurance"],
        about: "Life insurances and their moments",
        chapters: &["gerber-3"],
    },
    Topic {
        name: "annuities",
        aliases: &["annuity", "life-annuities"],
        about: "Life annuities",
        chapters: &["gerber-4"],
    },
    Topic {
        name: "premiums",
        aliases: &["net-premiums", "pricing"],
        about: "Net premiums and the loss",
        chapters: &["gerber-5"],
    },
    Topic {
        name: "reserves",
        aliases: &["policy-values", "reserving"],
        about: "Net and gross reserves",
        chapters: &["gerber-6", "mereu", "ramanathan-reserves"],
    },
    Topic {
        name: "decrements",
        aliases: &["multiple-decrements", "causes"],
        about: "Several causes of exit",
        chapters: &["gerber-7", "ramanathan-6"],
    },
    Topic {
        name: "lives",
        aliases: &["multiple-lives", "multiple-life", "joint-life", "joint-lives", "joint"],
        about: "Joint lives and last survivors",
        chapters: &["gerber-8"],
    },
    Topic {
        name: "claims",
        aliases: &["aggregate-claims", "risk", "reinsurance"],
        about: "The total claims of a portfolio",
        chapters: &["gerber-9"],
    },
    Topic {
        name: "expenses",
        aliases: &["gross-premiums", "loadings"],
        about: "Expense loadings",
        chapters: &["gerber-10"],
    },
    Topic {
        name: "estimation",
        aliases: &["exposure", "estimates"],
        about: "Estimating death rates",
        chapters: &["gerber-11"],
    },
    Topic {
        name: "commutation",
        aliases: &["commutation-functions", "commutation-columns"],
        about: "Commutation columns",
        chapters: &["gerber-appendices"],
    },
    Topic {
        name: "markov",
        aliases: &["states", "multiple-states", "multi-state", "multistate", "disability"],
        about: "Models of several states",
        chapters: &["ramsay", "dhw-8", "ramanathan-2", "ramanathan-4"],
    },
];

impl Topic {
    pub(super) fn of(exercise: &Exercise) -> Result<&'static Topic> {
        let has_it = |topic: &&Topic| topic.exercises().any(|own| own.id() == exercise.id());
        TOPICS
            .iter()
            .find(has_it)
            .ok_or_else(|| Error::invalid(format!("{} has no topic", exercise.id())))
    }

    fn exercises(&self) -> impl Iterator<Item = &'static Exercise> {
        let own = chapters().iter().filter(|chapter| self.chapters.contains(&chapter.id()));
        own.flat_map(Chapter::exercises).filter(|exercise| exercise.can_be_practised())
    }

    fn is_called(&self, wanted: &str) -> bool {
        let mut names = [&self.name].into_iter().chain(self.aliases);
        names.any(|name| name.trim_end_matches('s') == wanted.trim_end_matches('s'))
    }
}

/// The topics of practice, each with its chapters and the number of its exercises.
pub fn topics() -> Bundle {
    let row = |topic: &Topic| {
        let count = topic.exercises().count().to_string();
        vec![topic.name.to_owned(), count, topic.about.to_owned(), topic.chapters.join(", ")]
    };
    let headers = ["topic", "exercises", "about", "chapters"].map(str::to_owned).to_vec();
    Bundle::of(vec![Block::List(headers, TOPICS.iter().map(row).collect())])
}

/// In lower case, with `-` between the words.
fn hyphenated(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '.');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase()
}

/// The exercises for practice that a student means: by topic, chapter or id, or else by title.
pub(super) fn matching(typed: &str) -> Result<Vec<&'static Exercise>> {
    let (wanted, all) = (hyphenated(typed), || TOPICS.iter().flat_map(Topic::exercises));
    if typed.trim().is_empty() || wanted == "all" {
        return Ok(all().collect());
    }
    if let Some(topic) = TOPICS.iter().find(|topic| topic.is_called(&wanted)) {
        return Ok(topic.exercises().collect());
    }
    if let Ok(named) = select(&[&wanted]) {
        return practised(&named, typed);
    }
    let stem = wanted.trim_end_matches('s');
    let has_words = |title: &str| format!("-{}", hyphenated(title)).contains(&format!("-{stem}"));
    let titled: Vec<_> =
        all().filter(|exercise| stem.len() > 2 && has_words(exercise.title())).collect();
    if titled.is_empty() {
        Err(unknown(typed, &wanted, all().map(Exercise::id)))
    } else {
        Ok(titled)
    }
}

/// Those of the exercises that are set for practice, or else an error that names their neighbours.
fn practised(named: &[&'static Exercise], typed: &str) -> Result<Vec<&'static Exercise>> {
    let set: Vec<_> =
        named.iter().copied().filter(|exercise| exercise.can_be_practised()).collect();
    let is_named = |own: &Exercise| named.iter().any(|exercise| exercise.id() == own.id());
    let beside =
        chapters().iter().map(Chapter::exercises).filter(|all| all.iter().any(is_named)).flatten();
    ensure!(
        !set.is_empty(),
        "`{typed}` is worked by `lifesheet exercise`, but is not set for practice; its chapter has \
         {}",
        beside
            .filter(|own| own.can_be_practised())
            .map(Exercise::id)
            .collect::<Vec<_>>()
            .join(", ")
    );
    Ok(set)
}

fn unknown(typed: &str, wanted: &str, ids: impl Iterator<Item = &'static str>) -> Error {
    let words = TOPICS
        .iter()
        .flat_map(|topic| [&topic.name].into_iter().chain(topic.aliases).chain(topic.chapters));
    let scored = words
        .copied()
        .chain(ids)
        .map(|known| (strsim::normalized_damerau_levenshtein(wanted, known), known));
    let nearest =
        scored.filter(|(likeness, _)| *likeness >= 0.65).min_by(|a, b| b.0.total_cmp(&a.0));
    let guess = nearest.map_or(".".to_owned(), |(_, known)| format!("; did you mean `{known}`?"));
    let names: Vec<&str> = TOPICS.iter().map(|topic| topic.name).collect();
    Error::invalid(format!(
        "there is no topic `{typed}`{guess} The topics are {}. A chapter such as gerber-3, an \
         exercise's id or a word of its title will do too",
        names.join(", ")
    ))
}

/// The pool in a random order in which the topics take turns, so that a short run has many of them.
pub(super) fn dealt(pool: &[&'static Exercise], dice: &mut Dice) -> Vec<&'static Exercise> {
    let is_in_pool = |exercise: &&Exercise| pool.iter().any(|other| other.id() == exercise.id());
    let mut hands: Vec<Vec<_>> =
        TOPICS.iter().map(|topic| topic.exercises().filter(is_in_pool).collect()).collect();
    hands.retain(|hand| !hand.is_empty());
    dice.shuffle(&mut hands);
    hands.iter_mut().for_each(|hand| dice.shuffle(hand));
    (0..pool.len())
        .flat_map(|turn| hands.iter().filter_map(move |hand| hand.get(turn).copied()))
        .collect()
}
