//! A formula as it was written, with its names not yet looked up.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Number {
        value: f64,
        is_percent: bool,
    },
    Text(String),
    Name(String),
    List(Vec<Formula>),
    /// Operators of one level, from left to right. Kept flat, so that a long sum is no deep tree.
    Chain(Box<Formula>, Vec<(Operator, Formula)>),
    Negative(Box<Formula>),
    Call(Call),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) name: String,
    pub(crate) arguments: Vec<Argument>,
    /// The bytes of the statement at which its name and its closing bracket stand.
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// `a = b` among arguments is kept as `b` under the name `a`. Only the function can say whether it
/// is a comparison instead.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Argument {
    pub(crate) name: Option<String>,
    pub(crate) formula: Formula,
    /// Whether the formula is a comparison that stands in no brackets.
    pub(crate) is_bare_comparison: bool,
    /// The byte of the statement at which it starts.
    pub(crate) start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Range,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Operator {
    /// Each way to write one, the usual way first.
    const SIGNS: [(&str, Operator); 15] = [
        ("=", Operator::Equal),
        ("==", Operator::Equal),
        ("<>", Operator::NotEqual),
        ("!=", Operator::NotEqual),
        ("<", Operator::Less),
        ("<=", Operator::AtMost),
        (">", Operator::Greater),
        (">=", Operator::AtLeast),
        ("..", Operator::Range),
        ("+", Operator::Add),
        ("-", Operator::Subtract),
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("^", Operator::Power),
        ("**", Operator::Power),
    ];

    pub(super) fn written_as(sign: &str) -> Option<Self> {
        Self::SIGNS.iter().find(|(known, _)| *known == sign).map(|(_, operator)| *operator)
    }

    pub(crate) fn sign(self) -> &'static str {
        Self::SIGNS.iter().find(|(_, operator)| *operator == self).map_or("", |(sign, _)| sign)
    }
}

impl Formula {
    /// What a word stands for by itself: the value of a keyword, or else a name.
    pub(crate) fn of_word(word: &str) -> Self {
        let truth = |value| Formula::Number { value, is_percent: false };
        match word.to_lowercase().as_str() {
            "true" => truth(1.0),
            "false" => truth(0.0),
            "continuous" => Formula::Text("continuous".to_owned()),
            _ => Formula::Name(word.to_owned()),
        }
    }

    /// Every call in the formula, however deep.
    pub(crate) fn calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        let mut pending = vec![self];
        while let Some(formula) = pending.pop() {
            match formula {
                Formula::Number { .. } | Formula::Text(_) | Formula::Name(_) => {}
                Formula::List(items) => pending.extend(items),
                Formula::Chain(first, rest) => {
                    pending.push(first);
                    pending.extend(rest.iter().map(|(_, operand)| operand));
                }
                Formula::Negative(inner) => pending.push(inner),
                Formula::Call(call) => {
                    calls.push(call);
                    pending.extend(call.arguments.iter().map(|argument| &argument.formula));
                }
            }
        }
        calls
    }
}
