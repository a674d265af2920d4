//! Sheet names and defined names that a spreadsheet accepts, made from any text.

use super::SheetId;
use foldhash::HashMap;

const MAX_SHEET_NAME: usize = 31;
const MAX_DEFINED_NAME: usize = 60;

/// Where a defined name can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Workbook,
    Sheet(SheetId),
}

impl Scope {
    pub(super) fn covers(self, sheet: SheetId) -> bool {
        self == Scope::Workbook || self == Scope::Sheet(sheet)
    }
}

/// A sheet name like `wanted` that differs from all those `taken`, in more than case.
pub(super) fn sheet_name(wanted: &str, taken: &[String]) -> String {
    // Excel allows `!` and inner quotes, but readers of references stumble over them.
    let forbidden = |letter: char| letter.is_control() || "*?:[]\\/!'\"".contains(letter);
    let cleaned = wanted.replace(forbidden, " ").split_whitespace().collect::<Vec<_>>().join(" ");
    let cleaned = if cleaned.is_empty() { "Sheet" } else { &cleaned };
    let mut copy = 1;
    loop {
        let suffix = if copy == 1 { String::new() } else { format!(" ({copy})") };
        let mut room = MAX_SHEET_NAME - suffix.len();
        let fits =
            |letter: &char| room.checked_sub(letter.len_utf16()).map(|left| room = left).is_some();
        let name =
            cleaned.chars().take_while(fits).collect::<String>().trim_end().to_owned() + &suffix;
        let folded = name.to_lowercase();
        if folded != "history" && taken.iter().all(|other| other.to_lowercase() != folded) {
            return name;
        }
        copy += 1;
    }
}

/// The defined names in use, by their lower case.
#[derive(Default)]
pub(super) struct DefinedNames(HashMap<String, Vec<Scope>>);

impl DefinedNames {
    /// Takes a name like `wanted` that neither hides another nor is hidden by one.
    pub(super) fn take(&mut self, wanted: &str, scope: Scope) -> String {
        let stem = legal(wanted);
        let mut copy = 1;
        loop {
            let name = if copy == 1 {
                stem.clone()
            } else {
                format!("{}_{copy}", stem.trim_end_matches('_'))
            };
            let users = self.0.entry(name.to_lowercase()).or_default();
            if users.iter().all(|user| *user != scope && ![*user, scope].contains(&Scope::Workbook))
            {
                users.push(scope);
                return name;
            }
            copy += 1;
        }
    }
}

fn legal(wanted: &str) -> String {
    // Raised, lowered and combining letters count as alphabetic, but not to a spreadsheet.
    let allowed = |letter: char| {
        let is_mark = matches!(letter, 'ª' | 'º' | '\u{2b0}'..='\u{36f}' | '\u{1d00}'..='\u{2bff}');
        letter.is_ascii_digit() || (letter.is_alphabetic() && !is_mark && letter.len_utf16() == 1)
    };
    let words: Vec<&str> =
        wanted.split(|letter| !allowed(letter)).filter(|word| !word.is_empty()).collect();
    let name: String = words.join("_").chars().take(MAX_DEFINED_NAME).collect();
    let (letters, rest) =
        name.split_at(name.find(|letter: char| letter.is_ascii_digit()).unwrap_or(name.len()));
    match letters.to_uppercase().as_str() {
        "" if rest.is_empty() => "value".to_owned(),
        "" => format!("_{rest}"),
        "R" | "C" | "RC" | "TRUE" | "FALSE" => format!("{letters}_{rest}"),
        // `q65` would be a cell address.
        _ if !rest.is_empty() && letters.len() <= 3 && !letters.contains('_') => {
            format!("{letters}_{rest}")
        }
        _ => name,
    }
}
