//! What a built-in function takes, and what its help says.

/// Groups of arguments that a signature takes in by name. They can be given only by name.
const GROUPS: [(&str, &str); 3] = [
    ("@life", "since?, basis=, table?, interest?"),
    ("@amounts", "[pattern]?, growth?, steps?"),
    ("@law", "force?, survival?, ending_at?"),
];

pub(crate) struct Signature {
    pub(crate) name: &'static str,
    pub(crate) area: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) example: &'static str,
    pub(crate) parameters: Vec<Parameter>,
    /// How many of the parameters can be given without their names.
    pub(super) positional: usize,
    /// Whether it takes any number of further values.
    pub(crate) takes_more: bool,
    /// Whether it takes values under names of the user's.
    pub(super) takes_names: bool,
    /// Whether `a=b` among its arguments is a comparison, as in Excel's `IF`.
    pub(super) compares: bool,
    /// Whether it does something, and so must not run again when other cells change.
    pub(super) is_action: bool,
    /// Whether its result depends on which functions the user has defined.
    pub(super) reads_functions: bool,
    /// Whether calls with the same arguments give one object between them.
    pub(super) is_shared: bool,
    /// Whether it takes a basis for its mortality alone.
    pub(super) is_about_survival: bool,
}

/// Some of a function's parameters, by their places.
#[derive(Clone, Copy, Default)]
pub(super) struct Places(u64);

impl Places {
    pub(super) fn with(self, place: usize) -> Self {
        Self(self.0 | 1 << place)
    }

    pub(super) fn contains(self, place: usize) -> bool {
        self.0 & 1 << place != 0
    }
}

pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) is_required: bool,
    /// Whether the cell of its name gives it, unless the call does.
    pub(super) is_from_cell: bool,
    /// Whether it takes a list whole. If not, a list calls the function on each of its items.
    pub(super) takes_list: bool,
}

impl Parameter {
    fn written_as(word: &'static str) -> Self {
        Self {
            name: word.trim_matches(['[', ']', '?', '=']),
            is_required: !word.ends_with(['?', '=']),
            is_from_cell: word.ends_with('='),
            takes_list: word.starts_with('['),
        }
    }

    fn shown(&self) -> String {
        let mark = match self {
            Self { is_from_cell: true, .. } => "=",
            Self { is_required: true, .. } => "",
            _ => "?",
        };
        format!("{}{mark}", self.name)
    }
}

impl Signature {
    /// From `name(a, b?, c=, [d], ...)`: required, optional, from the cell of that name, a list,
    /// and any more.
    pub(super) fn written_as(text: &'static str) -> Self {
        let (name, list) = text.trim_end_matches(')').split_once('(').unwrap_or((text, ""));
        let words: Vec<&str> = list.split(", ").filter(|word| !word.is_empty()).collect();
        let expanded = |word: &&'static str| {
            let group = GROUPS.iter().find(|(group, _)| group == word);
            group.map_or(*word, |(_, members)| members).split(", ")
        };
        let named = words.iter().flat_map(expanded).filter(|word| !word.contains("..."));
        let is_positional = |word: &&&str| !word.starts_with('@') && !word.contains("...");
        Self {
            name,
            area: "",
            summary: "",
            example: "",
            parameters: named.map(Parameter::written_as).collect(),
            positional: words.iter().take_while(is_positional).count(),
            takes_more: words.contains(&"..."),
            takes_names: words.contains(&"name=..."),
            compares: false,
            is_action: false,
            reads_functions: false,
            is_shared: false,
            is_about_survival: false,
        }
    }

    /// The place of the parameter with this name, in any letter case.
    pub(super) fn place_of(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|known| known.name.eq_ignore_ascii_case(name))
    }
}

impl std::fmt::Display for Signature {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut words: Vec<String> = self.parameters.iter().map(Parameter::shown).collect();
        if self.takes_more || self.takes_names {
            let further = if self.takes_more { "…" } else { "name=…" };
            words.insert(self.positional, further.to_owned());
        }
        write!(f, "{}({})", self.name, words.join(", "))
    }
}
