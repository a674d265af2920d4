//! Finds the examples in a page of Markdown.

pub struct Page {
    /// Its path from the root of the repository.
    pub name: String,
    pub examples: Vec<Example>,
}

pub struct Example {
    pub line: usize,
    pub kind: Kind,
    pub text: String,
    /// The `output` block that follows it.
    pub shown: String,
}

pub enum Kind {
    Rust,
    Formulas,
    Commands {
        only_ours: bool,
    },
    Console,
    File(String),
    Excerpt(String),
    /// A call in a table's column `Rust`, with its twin in the column `Formula`.
    Call(Option<String>),
    Unknown(String),
}

impl Page {
    pub fn read(name: &str, markdown: &str) -> Self {
        let mut examples: Vec<Example> = Vec::new();
        let mut headers: Vec<String> = Vec::new();
        let mut lines = (1..).zip(markdown.lines().map(str::trim_end));
        while let Some((line, text)) = lines.next() {
            let example = |kind, text| Example { line, kind, text, shown: String::new() };
            if let Some(info) = text.trim_start().strip_prefix("```") {
                let inside =
                    lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
                let text = inside.collect::<Vec<_>>().join("\n");
                match (info, examples.last_mut()) {
                    ("output", Some(Example { kind: Kind::Rust | Kind::Formulas, shown, .. })) => {
                        *shown = text
                    }
                    _ => examples.extend(kind_of(info).map(|kind| example(kind, text))),
                }
            } else if !text.starts_with('|') {
                headers.clear();
            } else if headers.is_empty() {
                headers = cells(text);
            } else {
                examples.extend(
                    calls(&headers, &cells(text))
                        .into_iter()
                        .map(|(kind, call)| example(kind, call)),
                );
            }
        }
        Self { name: name.to_owned(), examples }
    }
}

fn kind_of(info: &str) -> Option<Kind> {
    Some(match info.split_whitespace().collect::<Vec<_>>()[..] {
        [_, "not-run"] => return None,
        ["rust"] => Kind::Rust,
        ["formula"] => Kind::Formulas,
        ["sh"] => Kind::Commands { only_ours: false },
        ["sh", "partly-run"] => Kind::Commands { only_ours: true },
        ["console"] => Kind::Console,
        [_, mark] if let Some(name) = mark.strip_prefix("file=") => Kind::File(name.to_owned()),
        [_, mark] if let Some(path) = mark.strip_prefix("from=") => Kind::Excerpt(path.to_owned()),
        _ => Kind::Unknown(format!("a block marked `{info}` is not run; see docs/architecture.md")),
    })
}

fn cells(row: &str) -> Vec<String> {
    row.replace("\\|", "\0").split('|').map(|cell| cell.trim().replace('\0', "|")).collect()
}

fn calls(headers: &[String], row: &[String]) -> Vec<(Kind, String)> {
    let code_under = |header: &str| -> Vec<String> {
        let cell =
            headers.iter().position(|found| found == header).and_then(|place| row.get(place));
        cell.iter().flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
    };
    let (calls, formulas) = (code_under("Rust"), code_under("Formula"));
    if !calls.is_empty() && formulas.len() > calls.len() {
        return vec![(
            Kind::Unknown("the row has more formulas than Rust calls".to_owned()),
            String::new(),
        )];
    }
    let mut formulas = formulas.into_iter();
    calls.into_iter().map(|call| (Kind::Call(formulas.next()), call)).collect()
}
