//! The headers of a file of records, and its words for the causes of exit.

use crate::import::parse::Words;
use crate::import::policies::Role as PolicyRole;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    EntryAge,
    ExitAge,
    Birth,
    Entry,
    Exit,
    Cause,
    Count,
}

/// Our name of each column, and its headers run together, in order of preference. A column that
/// policy sheets have too also goes by all their headers for it.
pub(super) const ROLES: [(Role, &str, &str); 7] = [
    (
        Role::EntryAge,
        "entry_age",
        "entryage|ageatentry|agein|startage|ageatstart|issueage|ageatissue",
    ),
    (
        Role::ExitAge,
        "exit_age",
        "exitage|ageatexit|ageout|endage|ageatend|ageexit|agesortie|agedesortie|agealasortie|\
         austrittsalter|abgangsalter|edadsalida|edaddesalida|idadesaida|idadedesaida",
    ),
    (Role::Birth, "birth_date", "birthdate|dateofbirth|dob|born|birth"),
    (
        Role::Entry,
        "entry_date",
        "entrydate|dateofentry|entry|startdate|issuedate|dateofissue|entered",
    ),
    (
        Role::Exit,
        "exit_date",
        "exitdate|dateofexit|exit|enddate|terminationdate|dateexit|datesortie|datedesortie|sortie|\
         austrittsdatum|austritt|abgangsdatum|fechasalida|fechadesalida|fechabaja|fechadebaja|\
         datasaida|datadesaida",
    ),
    (
        Role::Cause,
        "cause",
        "cause|causeofexit|exitcause|reason|exitreason|reasonforexit|status|event|decrement|died|\
         death|causesortie|causedesortie|motifsortie|motifdesortie|motif|statut|deces|decede|\
         austrittsgrund|abgangsgrund|grund|ursache|tod|verstorben|causa|causasalida|causadesalida|\
         causabaja|causadebaja|causasaida|causadesaida|motivo|fallecido|obito",
    ),
    (Role::Count, "count", "count|lives|numberoflives|policycount|weight|effectif|anzahl"),
];

/// Headers that ask only whether the life died, and the answers that say so.
pub(super) const DEATH_FLAGS: &str = "died|death|event|deces|decede|tod|verstorben|fallecido|obito";
pub(super) const YES: &str = "1|yes|true|oui|ja|si|sim";

/// Each cause that needs no naming, with the words for it. The empty one is no exit at all.
pub(super) const CAUSES: [(&str, &str); 6] = [
    (
        "",
        "in force|inforce|if|active|alive|censored|survived|end of study|end|none|no|false|0|\
         en cours|en vigueur|actif|vivant|censure|non|aktiv|in kraft|lebend|zensiert|nein|\
         en vigor|vigente|activo|vivo|censurado|em vigor|ativo|nao",
    ),
    (
        "death",
        "death|dead|died|deceased|deces|decede|decedee|mort|tod|tot|todesfall|gestorben|\
         verstorben|muerte|fallecimiento|fallecido|fallecida|defuncion|morte|obito|falecimento",
    ),
    (
        "withdrawal",
        "withdrawal|withdrawn|withdrew|lapse|lapsed|surrender|surrendered|rachat|resiliation|\
         chute|storno|kundigung|kuendigung|ruckkauf|rueckkauf|rescate|anulacion|caida|resgate|\
         cancelamento",
    ),
    ("retirement", "retirement|retired|retraite|ruhestand|pensionierung|jubilacion|aposentadoria"),
    (
        "disability",
        "disability|disabled|invalidite|invaliditat|invaliditaet|berufsunfahigkeit|invalidez",
    ),
    ("other", "other|autre|autres|sonstige|sonstiges|andere|otro|otra|otros|outro|outra"),
];

impl Role {
    pub(super) fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    /// How well a header names this column, if it does. Lower is better.
    pub(super) fn rank_of(self, header: &str) -> Option<usize> {
        let (key, own) = (Words::of(header).joined(), || ROLES[self as usize].2.split('|'));
        own().position(|known| known == key).or_else(|| {
            let in_policies = match self {
                Self::EntryAge => PolicyRole::Age,
                Self::Birth => PolicyRole::BirthDate,
                Self::Entry => PolicyRole::IssueDate,
                _ => return None,
            };
            Some(own().count() + in_policies.rank_of(header)?)
        })
    }
}
