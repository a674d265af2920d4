//! Contracts, policies and expenses, described in words.

use super::{Show, displayed};
use crate::contract::{Contract, Event, Expenses, Pattern, Per, Policy, Refund, Stream};
use crate::export::block::Block;
use crate::interest::Frequency;
use crate::quantity::{Format, Quantity};

displayed!(keeping_debug: Contract, Policy, Expenses);

impl Show for Contract {
    fn blocks(&self) -> Vec<Block> {
        sentences("Pays", self)
    }
}

impl Show for Policy {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks = self.benefits.blocks();
        for refund in &self.refunds {
            blocks.extend(match refund {
                Refund::Paid { years: term, rate } => {
                    let interest = match rate.value() {
                        0.0 => "without interest".to_owned(),
                        _ => format!("with interest at {}", percent(rate)),
                    };
                    vec![Block::Text(format!(
                        "Returns the premiums on death within {}, {interest}.",
                        years(term)
                    ))]
                }
                Refund::Payments(payments) => {
                    sentences("For each 1 of yearly premium, also pays", payments)
                }
            });
        }
        blocks.extend(match self.premium_pattern() {
            Ok(premiums) => sentences("Each 1 of yearly premium is paid as", &premiums),
            Err(error) => vec![Block::Note(error.to_string())],
        });
        blocks.extend(self.expenses.iter().flat_map(|expenses| expenses.blocks()));
        blocks
    }
}

impl Show for Expenses {
    fn blocks(&self) -> Vec<Block> {
        let is_set = |rate: &Quantity| rate.value() != 0.0;
        let mut lines = Vec::new();
        for (when, rates) in
            [("Initial", &self.initial), ("Renewal", &self.renewal), ("Yearly", &self.yearly)]
        {
            let set = Per::ALL.iter().zip(rates).filter(|(_, rate)| is_set(rate));
            let parts = set.map(|(per, rate)| match per {
                Per::Policy => format!("{} a policy", amount(rate)),
                Per::Premium => format!("{} of the premium", percent(rate)),
                Per::Sum => format!("{} of the sum assured", percent(rate)),
            });
            let parts = parts.collect::<Vec<_>>().join(", ");
            lines.extend((!parts.is_empty()).then(|| format!("{when} expenses: {parts}.")));
        }
        lines.extend(
            is_set(&self.per_claim)
                .then(|| format!("Each claim costs {}.", amount(&self.per_claim))),
        );
        if self.frequency != Frequency::YEARLY {
            lines.push(format!("Running expenses are spent {}.", how_often(self.frequency)));
        }
        if is_set(&self.inflation) {
            lines.push(format!(
                "Amounts per policy and per claim rise by {} a year.",
                percent(&self.inflation)
            ));
        }
        let other = self.other.iter().flat_map(|other| sentences("Other expenses are", other));
        let blocks: Vec<Block> = lines.into_iter().map(Block::Text).chain(other).collect();
        if blocks.is_empty() { vec![Block::Text("No expenses.".to_owned())] } else { blocks }
    }
}

/// One for each stream, and then any reason why the contract cannot be valued.
fn sentences(lead: &str, contract: &Contract) -> Vec<Block> {
    let mut clauses: Vec<String> = contract.streams.iter().map(clause).collect();
    clauses.extend(clauses.is_empty().then(|| "nothing".to_owned()));
    let sentences = clauses.iter().map(|clause| Block::Text(format!("{lead} {clause}.")));
    sentences.chain(contract.check().err().map(|error| Block::Note(error.to_string()))).collect()
}

fn clause(stream: &Stream) -> String {
    let sum = amount(&stream.amount);
    let is_deferred = stream.defer.value() != 0.0;
    let start = if is_deferred {
        format!(", after a deferral of {}", years(&stream.defer))
    } else {
        String::new()
    };
    let cause =
        stream.cause.as_ref().map_or("death".to_owned(), |cause| format!("exit by `{cause}`"));
    let on_death = match stream.frequency {
        Frequency::Continuous => format!("at the moment of {cause}"),
        Frequency::PerYear(1) => format!("at the end of the year of {cause}"),
        Frequency::PerYear(12) => format!("at the end of the month of {cause}"),
        Frequency::PerYear(m) => format!("at the end of the 1/{m} of a year of {cause}"),
    };
    let term = stream.term.as_ref().map(years);
    let within =
        term.as_ref().map_or(", whenever that comes".to_owned(), |term| format!(" within {term}"));
    let mut text = match stream.event {
        Event::Death => format!("{sum} {on_death}{within}"),
        Event::Endowment => format!("{sum} {on_death}{within}, or else at their end"),
        Event::Maturity => format!("{sum} on survival for {}", term.unwrap_or_default()),
        Event::AnnuityDue | Event::AnnuityImmediate => {
            let when = if stream.event == Event::AnnuityDue { "in advance" } else { "in arrears" };
            let parts = match stream.frequency {
                Frequency::PerYear(1) => when.to_owned(),
                Frequency::Continuous => how_often(stream.frequency),
                frequency => format!("{} {when}", how_often(frequency)),
            };
            let length =
                term.map_or("for life".to_owned(), |term| format!("while alive for up to {term}"));
            format!("{sum} a year, {parts}, {length}")
        }
    } + &start;
    if let Some(guarantee) = &stream.guarantee {
        text += &format!(", and in any case for the first {}", years(guarantee));
    }
    let steps = how_often(stream.steps);
    text + &match &stream.pattern {
        Pattern::Level => String::new(),
        Pattern::Increasing => {
            format!("; the amount is multiplied by the years of cover begun, counted {steps}")
        }
        Pattern::Decreasing => {
            format!("; the amount is multiplied by the years of cover left, counted {steps}")
        }
        Pattern::Geometric(rate) => {
            format!("; the amount grows at {} a year, moving {steps}", percent(rate))
        }
        Pattern::Listed(amounts) => {
            let first: Vec<String> = amounts.iter().take(6).map(amount).collect();
            let more = if amounts.len() > first.len() { " and so on" } else { "" };
            format!(
                "; the amount is multiplied in turn by {}{more}, moving {steps}",
                first.join("; ")
            )
        }
        Pattern::Function(_) => "; the amount is multiplied by a function of time".to_owned(),
    }
}

fn how_often(frequency: Frequency) -> String {
    match frequency {
        Frequency::PerYear(1) => "yearly".to_owned(),
        Frequency::PerYear(12) => "monthly".to_owned(),
        Frequency::PerYear(m) => format!("{m} times a year"),
        Frequency::Continuous => "continuously".to_owned(),
    }
}

fn amount(number: &Quantity) -> String {
    Format::General.show(number.value())
}

fn percent(rate: &Quantity) -> String {
    Format::Percent.show(rate.value())
}

fn years(time: &Quantity) -> String {
    format!("{} {}", amount(time), if time.value() == 1.0 { "year" } else { "years" })
}
