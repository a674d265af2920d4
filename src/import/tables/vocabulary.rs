//! What headers and titles say. The numbers have the last word, so a language missing here costs
//! only a guess.

use crate::import::parse::Words;

pub(crate) const AGE: &str = "age|ages|agex|anb|alb|agegrp|agegroup|alter|altersjahr*|\
    altersgruppe*|lebensalter|eintrittsalter|edad|edades|idade|idades|eta|leeftijd|alder|ika|wiek|\
    vek|eletkor|korev|yas|varsta|umur|usia|возраст*|вік|ηλικια|ηλικία|연령|나이|각세|年齢|年龄|\
    年齡";
/// Headers of columns that count up as ages do.
const NOT_AGE: &str = "t|k|n|i|j|m|no|nr|id|index|row|number|item|rank|time|month|months|term|\
    sheet|table|page|note|line";
pub(crate) const YEAR: &str =
    "year|years|yr|period|time|jahr|annee|ano|anno|jaar|cohort|yob|год|年|연도";
pub(crate) const COHORT: &str = "year of birth|birth year|birthyear|cohort*|kohort*|generation*|\
    yob|born|annee de naissance|geburtsjahr*|jahrgang*|ano de nacimiento|ano de nascimento|\
    anno di nascita|geboortejaar";
pub(crate) const DURATION: &str =
    "duration|durations|dur|policy year|select year|dauer|duree|duracion";
pub(crate) const ULTIMATE: &str = "ult|ultimate|ultime|ultimo";
pub(crate) const SEX: &str = "sex|gender|sexe|sexo|sesso|geschlecht|geslacht";
pub(crate) const DECREMENT: &str = "withdraw*|lapse*|terminat*|turnover|surrender*|resign*|disb|\
    disab*|invalidi*|incidence|retirement|retire|ret|decrement*|exit*|storno*|remarriage|recovery|\
    term rates";
pub(crate) const MORTALITY: &str =
    "mortal*|death*|dying|life|lives|annuitant*|retiree*|pensioner*|assurance*|sterb*";

const IMPROVEMENT: &str =
    "improvement*|projection scale*|reduction rate*|trend*|amelioration|mejora*";
const UNCERTAINTY: &str = "margin of error|m e|standard error|se qx|se q|std|variance|deviation|\
    lower bound|upper bound|lower ci|upper ci|confidence";
const CENTRAL: &str = "central|sterbeziffer*|sterberate*|deathrate";
const FORCE: &str = "force|hazard|mu|mux|μ|μx";
const EXPECTATION: &str = "expect*|lifexp|*erwartung|esperan*|speranza|*verwachting|person years|\
    years lived|durchleb*|stationary|продолжительность|여명|余命|寿命|정지인구|定常";
const SURVIVAL: &str = "probability of surviv*|survival prob*|survival rate*|probsurv|\
    uberlebenswahr*|probabilite de survie|probabilidad de superv*|생존확률|生存率";
const DEATH: &str = "probabilit*|probabilid*|prob|probdeath|*wahrscheinlichkeit*|quotient*|\
    quociente*|sterftekans*|dodsrisk*|*sannsynlighet|prawdopodob*|вероятность|사망확률|死亡確率|\
    死亡概率";
const SURVIVORS: &str = "surviv*|alive|living|number of lives|uberlebende*|lebende|sobreviv*|\
    superviv*|sopravviv*|*levende*|kvarlevande|доживающ*|생존자|生存数|尚存";
const RATE: &str = "rate|rates|mortality|mortalite|mortalidad*|mortalita|sterblichkeit|taux|tasa|\
    taxa|사망률|死亡率";
const DEATHS: &str = "deaths|dying|gestorbene|obitos|deces|defunciones|decessi|사망자|死亡数";
const OTHER: &str = "population|exposure*|exposed|factor*|slope|salary|premium*|reserve*|weight*|\
    ratio|count|cumul*|interest|discount|price|value of|error|lower|upper|ci|width|span|amount|sum";

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// q
    Death,
    /// p
    Survival,
    /// l
    Survivors,
    /// L, which is l in a header typed in capitals.
    YearsLived,
    /// d
    Deaths,
    /// m
    Central,
    Improvement,
    /// A rate of some kind, most likely q.
    Rate,
    /// Known, and of no use to us.
    Other,
    Unknown,
}

impl Measure {
    pub(crate) fn named(label: &str) -> Self {
        let words = Words::of(label);
        if words.has(UNCERTAINTY) && label.len() < 70 {
            return Self::Other;
        }
        if words.has(IMPROVEMENT) {
            return Self::Improvement;
        }
        let by_words = [
            (CENTRAL, Self::Central),
            (FORCE, Self::Other),
            (EXPECTATION, Self::Other),
            (SURVIVAL, Self::Survival),
            (DEATH, Self::Death),
            (SURVIVORS, Self::Survivors),
            (
                OTHER,
                if words.has("mortality|death rate*") && !words.has("factor*|ratio") {
                    Self::Rate
                } else {
                    Self::Other
                },
            ),
            (RATE, Self::Rate),
            (DEATHS, if stated_power(label).is_some() { Self::Rate } else { Self::Deaths }),
        ];
        let worded =
            || by_words.iter().find(|(list, _)| words.has(list)).map(|(_, measure)| *measure);
        Self::symbol(label, &words).or_else(worded).unwrap_or(Self::Unknown)
    }

    fn symbol(label: &str, words: &Words) -> Option<Self> {
        let capital_l =
            ["Lx", "L(", "L (", "L_", "LX", "Lₓ"].iter().any(|form| label.contains(form));
        let first = words.iter().find(|word| word.parse::<u32>().is_err());
        let measure = if words.has("qx*|*qx|qy|q x|q y")
            || first == Some("q")
            || words.has("q") && words.iter().count() == 2
        {
            Self::Death
        } else if words.has("px*|npx|py|p x") || words.is("p") {
            Self::Survival
        } else if words.has("lx|nlx|ly|l x|l y") && capital_l {
            Self::YearsLived
        } else if words.has("lx|ly|l x|l y") || words.is("l") {
            Self::Survivors
        } else if words.has("mx|nmx|m x") {
            Self::Central
        } else if words.has("dx|ndx|d x") || words.is("d") {
            Self::Deaths
        } else if words.has("ex|e x|tx|t x|ax|nax|nx|cx|rx|μ x")
            || words.is("a x|n x|c x|r x|n|e|v")
        {
            Self::Other
        } else {
            return None;
        };
        Some(measure)
    }

    /// The measure of a column under these labels, the lowest first in line.
    pub(crate) fn of(labels: &[String]) -> Self {
        let named: Vec<Self> = labels.iter().rev().map(|label| Self::named(label)).collect();
        // Under `Rate`, the column is whatever rate a label above names.
        let above = |measure: &&Self| {
            matches!(measure, Self::Death | Self::Central | Self::Survival | Self::Improvement)
        };
        match named.iter().find(|measure| **measure != Self::Unknown) {
            Some(Self::Rate) => *named.iter().find(above).unwrap_or(&Self::Rate),
            found => *found.unwrap_or(&Self::Unknown),
        }
    }
}

/// Whether a header says that its column holds ages; `None` if it does not say.
pub(crate) fn names_age(label: &str) -> Option<bool> {
    let words = Words::of(label);
    let measure = Measure::named(label);
    if words.is("x|y|x years|x x n|x to x n|x x 1")
        || (words.has(AGE) && measure == Measure::Unknown)
    {
        return Some(true);
    }
    let is_short = words.iter().count() <= 3;
    let is_other = words.has(NOT_AGE)
        || words.has(DURATION)
        || words.is("year|yr")
        || measure != Measure::Unknown;
    (label == "#" || (is_short && is_other)).then_some(false)
}

/// The power of ten by which a label says that rates were multiplied.
pub(crate) fn stated_power(label: &str) -> Option<i32> {
    let words = Words::of(label);
    let lead = "per|por|pour|pro|je|par|x|times|by|mal|на|op|in";
    let list: Vec<&str> = words.iter().collect();
    for (position, word) in list.iter().enumerate() {
        let zeros = list[position + 1..].iter().take_while(|next| **next == "000").count();
        let power = match (word.strip_prefix('1'), list.get(position + 1)) {
            (Some("0"), Some(&power @ ("2" | "3" | "5"))) if label.contains('^') => {
                power.parse().unwrap_or(0)
            }
            (Some(rest), _) if rest.bytes().all(|byte| byte == b'0') => {
                (rest.len() + 3 * zeros) as i32
            }
            _ => continue,
        };
        let is_led = list[..position]
            .last()
            .is_some_and(|before| Words::of(before).is(lead) || *before == "qx");
        let is_factor = list.get(position + zeros + 1).is_some_and(|next| next.starts_with('q'));
        if (2..=6).contains(&power) && (is_led || is_factor || label.contains(['×', '*'])) {
            return Some(power);
        }
    }
    if label.contains('‰')
        || words.has("per thousand|per mille|per mil|permille|promille|por mil|pour mille|промилле")
    {
        return Some(3);
    }
    (label.contains('%') || words.has("per cent|percent*|pct|prozent|pour cent|por ciento"))
        .then_some(2)
}

/// The year that a label is, as `1960`, `2030+` or `Year 1960`.
pub(crate) fn year(label: &str) -> Option<i32> {
    let words = Words::of(label.trim_end_matches(".0"));
    let mut rest =
        words.iter().filter(|word| !Words::of(word).is(YEAR) && !Words::of(word).is("y|x|born|년"));
    let year = rest.next()?.parse().ok().filter(|year| (1700..=2250).contains(year));
    year.filter(|_| rest.next().is_none())
}
