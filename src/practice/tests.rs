use super::marking::Truth;
use super::*;
use crate::exercises::{Chapter, Exercise, chapters};
use rayon::prelude::*;
use std::collections::BTreeSet;

fn run(topic: &str, seed: u64, count: Option<usize>) -> Result<Practice> {
    Practice::new(&PracticeOptions { topic: Some(topic.to_owned()), seed: Some(seed), count })
}

fn ids(topic: &str) -> Vec<&'static str> {
    topics::matching(topic).unwrap().into_iter().map(Exercise::id).collect()
}

fn text(blocks: Vec<Block>) -> String {
    Bundle::of(blocks).to_string()
}

/// Checks all that must hold of a question, tries wrong answers on it, and plays it.
fn solve(question: Question) {
    let context = format!("{}\n{}", question.title(), text(question.statement()));
    for extract in &question.extracts {
        assert!(extract.rows() <= 8 && extract.columns().len() <= 7, "{context}");
    }
    let truths: Vec<Truth> = question.parts.iter().map(|part| part.truth).collect();
    assert!((1..=4).contains(&truths.len()), "{context}");
    for (place, (part, truth)) in question.parts.iter().zip(&truths).enumerate() {
        let (words, value) = (part.words.text(), truth.value);
        let context = format!("{context}\n{words}: {value}");
        assert!((1e-6..1e7).contains(&value.abs()), "{context}");
        assert!(value > 0.0 || words.contains("with its sign"), "{context}");
        assert!(
            value < 1.0
                || !["probability", "chance", "death rate", "p_"]
                    .iter()
                    .any(|word| words.contains(word)),
            "{context}"
        );
        assert!(!part.hints.is_empty(), "no hint for {context}");
        for hint in part.hints.iter().filter(|hint| !matches!(hint[..], [Block::Prose(_)])) {
            let shown = text(hint.clone());
            assert!(
                truths[place..].iter().all(|open| !shown.ends_with(&format!("= {open}"))),
                "{context}\n{shown}"
            );
        }
        let passes = |typed: String| truth.accepts(truth.read(&typed).unwrap());
        assert!(passes(format!("{value:.3e}")), "{context}");
        for wrong in [0.0, -value, value * 1.002, value * 0.998, value * 100.0] {
            assert!(!passes(truth.show(wrong)), "{context}\n{wrong} passes");
        }
    }
    let mut practice =
        Practice { seed: 0, questions: vec![question], outcomes: Vec::new(), hints: 0 };
    for truth in &truths {
        let reply = practice.answer(&truth.to_string()).unwrap().to_string();
        assert!(reply.starts_with("Right."), "{context}\n{reply}");
        assert!(!reply.contains("book") && !reply.contains("NaN"), "{context}\n{reply}");
    }
    assert!(practice.is_over());
}

#[test]
fn every_practice_exercise_is_solved_on_a_hundred_seeds() {
    topics::matching("").unwrap().par_iter().for_each(|exercise| {
        let as_set = exercise.run().unwrap();
        let mut draws: Vec<_> =
            (0..100).map(|seed| question::draw(&as_set, &mut Dice::new(seed))).collect();
        // Equal draws make equal questions.
        let mut seen = BTreeSet::new();
        draws.retain(|draw| seen.insert(format!("{draw:?}")));
        assert!(draws.len() >= 5, "{} has too few questions", exercise.id());
        draws.par_iter().for_each(|draw| solve(Question::new(exercise, draw).unwrap()));
    });
}

#[test]
fn every_chapter_can_be_practised_and_has_one_topic() {
    for chapter in chapters() {
        assert!(!ids(chapter.id()).is_empty());
    }
    let practised =
        chapters().iter().flat_map(Chapter::exercises).filter(|own| own.can_be_practised());
    let (practised, mut listed): (BTreeSet<_>, _) =
        (practised.map(Exercise::id).collect(), ids(""));
    listed.sort();
    assert!(practised.len() >= 40 && practised.into_iter().eq(listed));
}

#[test]
fn a_topic_is_a_word_a_chapter_an_id_or_part_of_a_title() {
    for same in ["annuities", "Annuity", "life annuities", "gerber 4", "GERBER-4-"] {
        assert_eq!(ids(same), ids("gerber-4"), "{same}");
    }
    assert!(ids("gerber-1").iter().all(|id| id.starts_with("gerber-1-")));
    assert!(
        ids("reserve").contains(&"mereu-example-2") && ids("De Moivre").contains(&"gerber-3-t01")
    );
    assert_eq!(
        [ids("gerber-3-t04"), ids("dhw"), ids("tontines")],
        [["gerber-3-t04"], ["dhw-8.7"], ["gerber-6-x11"]]
    );
    let message = |topic| topics::matching(topic).err().unwrap().to_string();
    assert!(
        message("anuities")
            .starts_with("there is no topic `anuities`; did you mean `annuities`? The topics are")
    );
    assert!(
        message("???").starts_with("there is no topic `???`. The topics are interest, survival")
    );
    assert!(
        message("gerber-3-t02").contains("not set for practice; its chapter has gerber-3-t01, ")
    );
}

#[test]
fn a_seed_draws_the_same_run_everywhere() {
    let mut dice = Dice::new(7);
    assert_eq!([(); 4].map(|()| dice.below(1000)), [773, 222, 718, 481]);
    let shown = |seed, count| {
        let questions = run("", seed, Some(count)).unwrap().questions;
        questions.iter().map(|question| text(question.statement())).collect::<Vec<_>>()
    };
    assert_eq!(shown(7, 2), shown(7, 3)[..2]);
    assert_ne!(shown(7, 2), shown(8, 2));
}

#[test]
fn the_topics_take_turns_and_a_long_run_goes_round_again() {
    let topics: BTreeSet<_> =
        run("", 1, None).unwrap().questions.iter().map(|own| own.topic.name).collect();
    assert_eq!(topics.len(), 10);
    let counts =
        [None, Some(4)].map(|count| run("gerber-2-t01", 1, count).unwrap().questions.len());
    assert_eq!(counts, [1, 4]);
    assert!(run("", 1, Some(0)).is_err() && run("", 1, Some(101)).is_err());
}

#[test]
fn an_answer_is_right_within_one_unit_of_its_fourth_figure() {
    for (value, right, wrong) in [
        (1234.56, [1234.0, 1235.0], [1233.0, 1236.0]),
        (0.000_012_344, [0.000_012_34, 0.000_012_35], [0.0, 0.000_012]),
        (-0.1, [-0.1001, -0.0999], [0.1, -0.1002]),
        (0.3 - 0.2, [0.1001, 0.0999], [0.1002, 0.0998]),
        (0.0, [0.0, -0.0], [1e-300, -1e-300]),
    ] {
        let truth = Truth { value, is_rate: false };
        assert_eq!(
            [right, wrong].map(|both| both.map(|given| truth.accepts(given))),
            [[true; 2], [false; 2]]
        );
    }
}

#[test]
fn an_answer_is_read_in_one_way_or_asked_for_again() {
    let (amount, rate) =
        (Truth { value: 1.234, is_rate: false }, Truth { value: 0.045, is_rate: true });
    for (text, value) in [
        ("1,234.5", 1234.5),
        (" 4.5% ", 0.045),
        ("$2,500", 2500.0),
        ("−0,05", -0.05),
        ("1/8", 0.125),
        ("2e-3", 0.002),
    ] {
        assert_eq!(amount.read(text).unwrap(), value);
    }
    for text in ["", "about 3", "1.2.3", "1/0", "1/2/3", "NaN", "inf", "1e999", "12,34,5", "3 4"] {
        assert!(amount.read(text).is_err() && rate.read(text).is_err(), "{text}");
    }
    assert_eq!(
        amount.read("1,234").unwrap_err().to_string(),
        "`1,234` could be 1234 or 1.234; write one of those"
    );
    assert_eq!([rate.read("4.5%").unwrap(), rate.read("0.045").unwrap()], [0.045; 2]);
    assert!(rate.read("4.5").unwrap_err().to_string().contains("write `4.5%` or `0.045`"));
}

#[test]
fn a_hint_leaves_out_a_step_that_is_the_answer() {
    // The working finds this probability twice, and only the second is asked for.
    let mut practice = run("gerber-8-t07", 1, None).unwrap();
    let answer = practice.open_part().unwrap().truth.to_string();
    let hints: String = (0..9).map(|_| practice.hint().unwrap().to_string()).collect();
    assert!(
        hints.contains("n = ω − y")
            && hints.contains("no more hints")
            && !hints.contains(&answer[..5])
    );
    assert!(practice.skip().unwrap().to_string().contains("female_dies_first"));
    assert!(practice.hint().is_err() && practice.answer("1").is_err());
}

#[test]
fn a_question_supplies_the_rows_of_the_table_that_it_needs() {
    let givens =
        [("x", 40.0), ("n", 20.0), ("i", 0.05)].map(|(name, value)| (name.to_owned(), value));
    let question = Question::new(topics::matching("gerber-3-t04").unwrap()[0], &givens).unwrap();
    let [extract] = &question.extracts[..] else { panic!("there should be one extract") };
    let at = |column, age| extract.get(column, age).unwrap().value();
    let by_hand = (at("M", 40) - at("M", 60) + at("D", 60)) / at("D", 40);
    assert!(extract.rows() == 2 && (by_hand - question.parts[0].truth.value).abs() < 1e-12);
}
