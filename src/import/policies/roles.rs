//! The columns of a policy sheet, and the headers that they go by.

use crate::import::parse::Words;

/// What a column of a policy sheet means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Id,
    Plan,
    /// Whether the benefit is level. Any other shape cannot be valued.
    Shape,
    Age,
    SumAssured,
    Term,
    Defer,
    PremiumTerm,
    Duration,
    Timing,
    Frequency,
    Payments,
    Sex,
    Table,
    Count,
    Age2,
    Sex2,
    Table2,
    Status,
    BirthDate,
    BirthDate2,
    IssueDate,
    EndDate,
}

/// Each role with its own name and its headers, run together and in order of preference.
pub(super) const ROLES: [(Role, &str, &str); 23] = [
    (
        Role::Id,
        "id",
        "id|policyid|policynumber|policyno|policynr|policynum|policyref|polid|polno|polnum|\
         contractid|contractnumber|contractno|policy|contract|reference|ref|pointid|modelpoint|\
         modelpointid|no|number",
    ),
    (
        Role::Plan,
        "plan",
        "plan|plantype|product|producttype|productname|planname|plancode|productcode|policytype|\
         contracttype|insurancetype|typeofinsurance|typeofpolicy|prod|type|tarif|produkt|produit|\
         producto",
    ),
    (Role::Shape, "shape", "shape|benefitshape|covershape|benefitpattern|sumassuredtype"),
    (
        Role::Age,
        "age",
        "ageatissue|issueage|ageatentry|entryage|issage|ageissue|ageentry|ageatinception|\
         inceptionage|ageatstart|startage|ageatcommencement|age|age1|insuredage|ageofinsured|x|\
         eintrittsalter|ageentree|agedentree|agealentree|edadentrada|edaddeentrada|idadeentrada|\
         idadedeentrada|alter|edad|idade",
    ),
    (
        Role::SumAssured,
        "sum_assured",
        "sumassured|suminsured|faceamount|facevalue|face|faceamt|sumass|sumins|basicsumassured|\
         deathbenefit|benefitamount|insuredamount|amountinsured|amountofinsurance|insuredsum|\
         coveramount|coverageamount|sa|si|benefit|coverage|cover|amount|sum|versicherungssumme|\
         capital|capitalassure|sumaasegurada",
    ),
    (
        Role::Term,
        "term",
        "term|policyterm|polterm|benefitterm|coverterm|coverageterm|termofpolicy|termlength|\
        coverageperiod|coverperiod|benefitperiod|policyperiod|n|laufzeit|plazo",
    ),
    (
        Role::Defer,
        "defer",
        "defer|deferral|deferment|deferred|deferralperiod|defermentperiod|deferredperiod|\
        deferperiod",
    ),
    (
        Role::PremiumTerm,
        "premium_term",
        "premiumterm|premterm|premiumpaymentterm|premiumpayingterm|ppt|premiumperiod|\
         premiumpaymentperiod|premiumpayingperiod|premiumpaying|paymentterm|payterm|payingterm|\
         paymentperiod|payperiod|premiumduration",
    ),
    (
        Role::Duration,
        "duration",
        "durationinforce|durationif|inforceduration|duration|policyduration|\
        elapsedduration|elapsed|timeinforce|dur",
    ),
    (Role::Timing, "timing", "timing|benefittiming|claimtiming|deathbenefittiming|paymenttiming"),
    (
        Role::Frequency,
        "frequency",
        "frequency|premiumfrequency|premiumfreq|premfreq|premfrequency|premiumpaymentfrequency|\
         premiumsperyear|paymentfrequency|paymentfreq|payfreq|payfrequency|freq|billingfrequency|\
         premiummode|premmode|paymentmode|paymode|billingmode|mode|zahlweise",
    ),
    (
        Role::Payments,
        "payments",
        "payments|annuityfrequency|annuityfreq|benefitfrequency|payoutfrequency|\
        paymentsperyear|instalments|installments",
    ),
    (
        Role::Sex,
        "sex",
        "sex|gender|sex1|gender1|mf|insuredsex|insuredgender|sexcode|gendercode|geschlecht|sexe|\
         sexo",
    ),
    (Role::Table, "table", "table|table1|mortalitytable|lifetable|morttable|tablename"),
    (
        Role::Count,
        "count",
        "count|policycount|polcount|numberofpolicies|noofpolicies|numpolicies|npolicies|\
        policies|policiesinforce|polsif|polsifinit|initpolsif|nopols|numberoflives|anzahl",
    ),
    (
        Role::Age2,
        "age_2",
        "age2|issueage2|ageatentry2|ageatissue2|entryage2|secondage|secondlifeage|jointage|\
        jointlifeage|spouseage|partnerage",
    ),
    (
        Role::Sex2,
        "sex_2",
        "sex2|gender2|secondsex|secondlifesex|jointsex|jointgender|spousesex|spousegender|\
         partnersex",
    ),
    (Role::Table2, "table_2", "table2|secondtable|jointtable"),
    (Role::Status, "status", "jointstatus|jointtype|jointbasis|jointfirstdeath|status"),
    (
        Role::BirthDate,
        "birth_date",
        "birthdate|dateofbirth|dob|datebirth|birthday|born|birth|dob1|birthdate1|\
        geburtsdatum|datedenaissance|fechadenacimiento|datenaissance|naissance|fechanacimiento|\
        datadenascimento|datanascimento",
    ),
    (
        Role::BirthDate2,
        "birth_date_2",
        "birthdate2|dateofbirth2|dob2|jointdob|spousedob|spousedateofbirth",
    ),
    (
        Role::IssueDate,
        "issue_date",
        "issuedate|dateofissue|dateissued|issdate|issued|policyissuedate|entrydate|dateofentry|\
         inceptiondate|inception|commencementdate|dateofcommencement|policystartdate|startdate|\
         datestartofcover|coverstartdate|policydate|effectivedate|versicherungsbeginn|beginn|\
         eintrittsdatum|eintritt|dateentree|datedentree|dateeffet|datedeffet|fechaentrada|\
         fechadeentrada|fechaalta|fechadealta|dataentrada|datadeentrada",
    ),
    (
        Role::EndDate,
        "end_date",
        "enddate|maturitydate|dateofmaturity|expirydate|expirationdate|policyenddate|\
        coverenddate|dateendofcover",
    ),
];

/// Words of a header that give the unit of its column.
const YEARS: &str = "years|yrs|yr|y";
const MONTHS: &str = "months|month|mths|mth|mos|m";
const THOUSANDS: &str = "000|000 s|thousands|thousand|k";
const MILLIONS: &str = "millions|million|mn|mio";
const NEUTRAL: &str = "in|usd|eur|gbp|chf|cad|aud|inr|anb|alb|dd|mm|yyyy";

/// Headers of columns that would change what a policy pays or costs, were they used.
const AFFECTS_BENEFIT: &str = "rider*|index*|escalat*|increas*|decreas*|growth|inflation|cola|\
    bonus*|guarant*|waiver|wop|joint|spouse|second|surrender|maturity|expiry|refund|return of|rop|\
    loading|rating|rated|extra|substandard|smok*|status|benefit*|income|annuity|pension|sum|face|\
    cover*|term|defer*|disab*|accident*|adb|critical|ci|reinsur*|ceded|paid up|lapse*|commut*|\
    option*|conver*|parameter*|weight|lives|frequency|freq|interest|reserving|discount|currency|\
    age|duration";

/// How well a header names a role.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub role: Role,
    /// Lower is better.
    pub rank: usize,
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Plain,
    Months,
    Thousands,
    Millions,
}

impl Unit {
    pub(crate) fn of(header: &str, role: Role) -> Self {
        let words = Words::of(header);
        match role {
            Role::Term | Role::Defer | Role::PremiumTerm | Role::Duration | Role::Age
                if words.has(MONTHS) =>
            {
                Self::Months
            }
            Role::SumAssured if words.has(THOUSANDS) => Self::Thousands,
            Role::SumAssured if words.has(MILLIONS) || words.has("m") => Self::Millions,
            _ => Self::Plain,
        }
    }

    pub(crate) fn convert(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::Months => value / 12.0,
            Self::Thousands => value * 1e3,
            Self::Millions => value * 1e6,
        }
    }
}

impl Role {
    /// The header that our own files use.
    pub(crate) fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    /// How well a header names this column, if it does and gives it no unit. Lower is better.
    pub(in crate::import) fn rank_of(self, header: &str) -> Option<usize> {
        let found = Self::of(header).filter(|found| found.role == self)?;
        (found.unit == Unit::Plain).then_some(found.rank)
    }

    pub(super) fn of(header: &str) -> Option<Match> {
        if header.len() > 80 {
            return None;
        }
        let find = |key: &str| {
            ROLES.iter().find_map(|(role, _, headers)| {
                Some((*role, headers.split('|').position(|h| h == key)?))
            })
        };
        let words = Words::of(header);
        let is_unit = |word: &str| {
            [YEARS, MONTHS, THOUSANDS, MILLIONS, NEUTRAL, "s"]
                .iter()
                .any(|list| list.split('|').any(|w| w == word))
        };
        let (role, rank) = find(&words.joined())
            .or_else(|| {
                matches!(&*words.joined(), "yearsinforce" | "monthsinforce")
                    .then_some((Role::Duration, 0))
            })
            .or_else(|| find(&words.iter().filter(|word| !is_unit(word)).collect::<String>()))
            .or_else(|| {
                // `Sex (M/F)`, but not `Age (spouse)` or `Sum assured (rider)`.
                let (name, remark) = header.split_once(['(', '['])?;
                let remark = Words::of(remark);
                let changes_meaning =
                    remark.has(AFFECTS_BENEFIT) || remark.has("current|now|attained|days|weeks|2");
                find(&Words::of(name).joined()).filter(|_| !changes_meaning)
            })?;
        let unit = Unit::of(header, role);
        // `Benefit month` is not the sum assured.
        let is_misfit =
            unit != Unit::Months && words.has("months|month|mths|mth") && role == Role::SumAssured;
        (!is_misfit).then_some(Match { role, rank, unit })
    }
}

pub(super) fn may_affect_benefit(header: &str) -> bool {
    Words::of(header).has(AFFECTS_BENEFIT)
}
