//! Estimates from deaths and exposure, and from records of lives.

use super::reading::{self, Word};
use crate::cells::eval::{Arguments, Choices, IntoValue, LibraryBuilder, Value, plain_objects};
use crate::error::{Error, Result, ensure};
use crate::estimation::{
    Estimate, ExperienceTable, GammaForce, Graduation, MortalityRatio, Study, poisson_limits,
};
use crate::import::StudyOptions;
use crate::quantity::{Format, Quantity, Schedule};
use crate::survival::{Law, LifeTable};

plain_objects! {
    shown: Study = "records of lives";
    shown: ExperienceTable = "an experience";
    saved: Graduation = "a graduation";
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("estimate_q(deaths, exposure, method?)")
        .gives("The death rate by maximum likelihood, or by the method `\"classical\"`")
        .example("estimate_q(4, 143)")
        .body(|call| {
            let methods: Choices<fn(&Estimate) -> Quantity, 2> =
                [("likelihood", Estimate::q), ("classical", Estimate::classical_q)];
            Ok(call.choice("method", &methods)?.unwrap_or(Estimate::q)(&estimate(call)?))
        });
    library
        .add("q_limits(deaths, exposure, confidence)")
        .gives("Exact confidence limits for it, as a pair")
        .example("q_limits(19, 2000, 90%)")
        .body(|call| estimate(call)?.q_limits(call.number("confidence")?));
    library
        .add("poisson_limits(count, confidence)")
        .gives("The same for a Poisson mean")
        .example("poisson_limits(19, 90%)")
        .body(|call| poisson_limits(call.number("count")?, call.number("confidence")?));
    library
        .add("bayes_q(deaths, exposure, mean, variance)")
        .gives("The death rate, given a gamma prior for the force")
        .example("bayes_q(36, 4820, 0.007, 0.000007)")
        .body(|call| {
            Ok(estimate(call)?
                .posterior(&GammaForce::with_moments(
                    call.number("mean")?,
                    call.number("variance")?,
                )?)
                .q())
        });
    library
        .add(
            "study(file, from?, until?, group_by?, [columns]?, [causes]?, sheet?, date_order?, \
             decimal?)",
        )
        .gives(
            "Records of individual lives, observed between two dates. Split by the column \
             `group_by`, they give a result for each group, or for the one `group` named",
        )
        .example("study(\"records.csv\")")
        .body(study);
    library
        .add("experience(first_age, [exposure], [deaths])")
        .gives("Exposure and deaths by age")
        .example("experience(40, [1150, 900], [6, 5])")
        .body(|call| {
            ExperienceTable::new(
                call.get("first_age")?,
                call.numbers("exposure")?,
                call.numbers("deaths")?,
            )
        });
    library
        .add("crude_rates(of, confidence?, cause?, group?)")
        .gives("The rates of an experience or of records, with their limits")
        .example("crude_rates(seen, 90%)")
        .body(|call| {
            let confidence = call.number_or("confidence", 0.95)?;
            of_experience(call, |seen| seen.crude_rates(&confidence))
        });
    library
        .add("mortality_ratio(of, table=, cause?, group?)")
        .gives("Its force as a multiple of a standard table's; for several groups, a grid")
        .example("mortality_ratio(seen, \"gerber\")")
        .body(mortality_ratio);
    library
        .add("kaplan_meier(of, cause?, group?)")
        .gives("Kaplan and Meier's estimate from records")
        .example("kaplan_meier(study(\"records.csv\"))")
        .body(|call| of_study(call, Study::kaplan_meier));
    library
        .add("nelson_aalen(of, cause?, group?)")
        .gives("Nelson and Aalen's")
        .example("nelson_aalen(study(\"records.csv\"))")
        .body(|call| of_study(call, Study::nelson_aalen));
    library
        .add("fit_gompertz(of, cause?, group?)")
        .gives("Graduation by Gompertz's law")
        .example("fit_gompertz(seen)")
        .body(|call| of_experience(call, fit_gompertz));
    library
        .add("fit_makeham(of, cause?, group?)")
        .gives("Graduation by Makeham's law")
        .example("fit_makeham(experience(30, 1000 + 0 * (0..59), 1000 * force(30..89)))")
        .body(|call| of_experience(call, fit_makeham));
    library
        .add("whittaker_henderson(of, order, smoothing, cause?, group?)")
        .gives("Graduation by smoothing")
        .example("whittaker_henderson(seen, 2, 10)")
        .body(|call| smoothed(call, ExperienceTable::whittaker_henderson));
    library
        .add("whittaker_henderson_log(of, order, smoothing, cause?, group?)")
        .gives("The same on the logarithm of the force, which keeps the rates positive")
        .example("whittaker_henderson_log(seen, 2, 10)")
        .body(|call| smoothed(call, ExperienceTable::whittaker_henderson_log));
    library
        .add("graduated(graduation)")
        .gives("The life table of a graduation")
        .example("q(42, table=graduated(fit_gompertz(seen)))")
        .body(|call| call.get::<Graduation>("graduation")?.table.into_value());
}

fn estimate(call: &Arguments) -> Result<Estimate> {
    Estimate::new(call.number("deaths")?, call.number("exposure")?)
}

fn study(call: &Arguments) -> Result<Study> {
    let date_order = reading::parsed(call, "date_order")?;
    let causes = call.maybe::<Vec<Word>>("causes")?.unwrap_or_default();
    let options = StudyOptions {
        sheet: reading::word(call, "sheet")?,
        group_by: call.maybe("group_by")?,
        causes: causes.into_iter().map(|cause| cause.0).collect(),
        from: reading::date(call, "from", date_order)?,
        until: reading::date(call, "until", date_order)?,
        date_order,
        decimal: reading::parsed(call, "decimal")?,
        columns: reading::columns(call)?,
    };
    Study::open_with(call.files().path_to_read(&call.text("file")?)?, &options)
}

fn cause(call: &Arguments) -> Result<String> {
    Ok(reading::word(call, "cause")?.unwrap_or_else(|| "death".to_owned()))
}

/// The records that a call asks about.
enum Asked {
    One(Study),
    Groups(Vec<(String, Study)>),
}

impl Asked {
    fn of(call: &Arguments) -> Result<Self> {
        let study: Study = call.get("of")?;
        let is_split = study.group_by().is_some();
        let Some(wanted) = reading::word(call, "group")? else {
            return Ok(if is_split { Self::Groups(study.groups()) } else { Self::One(study) });
        };
        ensure!(is_split, "`group` needs records that are split; give `study` a `group_by`");
        let groups = study.groups();
        let names = || groups.iter().map(|(name, _)| name);
        let place = (names().position(|name| *name == wanted))
            .or_else(|| names().position(|name| name.to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| Error::unknown("group", &wanted, names()))?;
        Ok(Self::One(groups[place].1.clone()))
    }
}

fn for_each<T>(groups: &[(String, Study)], find: impl Fn(&Study) -> Result<T>) -> Result<Vec<T>> {
    let of_group = |(name, study): &(String, Study)| {
        find(study).map_err(|error| Error::new(error.kind(), format!("group `{name}`: {error}")))
    };
    groups.iter().map(of_group).collect()
}

/// A result from the records and the cause, or a list of one for each group.
fn of_study<T: IntoValue>(
    call: &Arguments,
    find: impl Fn(&Study, &str) -> Result<T>,
) -> Result<Value> {
    let cause = cause(call)?;
    let value = |study: &Study| find(study, &cause)?.into_value();
    match Asked::of(call)? {
        Asked::One(study) => value(&study),
        Asked::Groups(groups) => Ok(for_each(&groups, value)?.into_iter().collect()),
    }
}

/// The same from an experience, whether it is given or comes from records.
fn of_experience<T: IntoValue>(
    call: &Arguments,
    find: impl Fn(&ExperienceTable) -> Result<T>,
) -> Result<Value> {
    match call.if_is::<Study>("of") {
        Some(_) => of_study(call, |study, cause| find(&study.experience(cause)?)),
        None => find(&given_experience(call)?)?.into_value(),
    }
}

/// The argument `of`, if it is no study. It counts deaths, and knows no other cause.
fn given_experience(call: &Arguments) -> Result<ExperienceTable> {
    let experience = call.get("of")?;
    let cause = cause(call)?;
    ensure!(
        cause.eq_ignore_ascii_case("death"),
        "`cause` is \"{cause}\", but an experience counts only deaths; give the records of a `study`"
    );
    call.does_not_matter("cause", "an experience counts only deaths");
    Ok(experience)
}

fn mortality_ratio(call: &Arguments) -> Result<Value> {
    let standard: LifeTable = call.get("table")?;
    let Some(study) = call.if_is::<Study>("of") else {
        return given_experience(call)?.mortality_ratio(&standard)?.ratio.into_value();
    };
    let cause = cause(call)?;
    let ratio = |study: &Study| study.experience(&cause)?.mortality_ratio(&standard);
    let groups = match Asked::of(call)? {
        Asked::One(study) => return ratio(&study)?.ratio.into_value(),
        Asked::Groups(groups) => groups,
    };
    let ratios = for_each(&groups, ratio)?;
    let column = |part: fn(&MortalityRatio) -> &Quantity| ratios.iter().map(part);
    Schedule::new("Mortality ratios")
        .rows_named(study.group_by().unwrap_or("group"), groups.iter().map(|(name, _)| name))
        .column("deaths", column(|found| &found.deaths))
        .column_as("expected", Format::Decimals(2), column(|found| &found.expected))
        .column_as("ratio", Format::Decimals(4), column(|found| &found.ratio))
        .into_value()
}

fn smoothed(
    call: &Arguments,
    method: fn(&ExperienceTable, usize, f64) -> Result<Graduation>,
) -> Result<Value> {
    let (order, smoothing) = (call.get::<u32>("order")? as usize, call.get("smoothing")?);
    of_experience(call, |seen| method(seen, order, smoothing))
}

fn fit_gompertz(seen: &ExperienceTable) -> Result<Graduation> {
    seen.fit_law([("B", 1e-4), ("c", 1.08)], |[b, c]| Law::gompertz(b, c))
}

/// Gompertz's fit gives the first guess.
fn fit_makeham(seen: &ExperienceTable) -> Result<Graduation> {
    let Graduation { table, parameters, .. } = fit_gompertz(seen)?;
    let a = table.columns().q.values()[0] / 20.0;
    let (b, c) = (parameters[0].value(), parameters[1].value());
    seen.fit_law([("A", a), ("B", b), ("c", c)], |[a, b, c]| Law::makeham(a, b, c))
}
