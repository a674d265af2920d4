//! The serde forms. Those in `fixtures/stored.json` are released, and must go on being read.

use lifesheet::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

/// Puts other values in each place of a form in turn.
fn spoiled(form: &Value) -> Vec<Value> {
    let inside: Vec<Value> = match form {
        Value::Number(_) => return vec![json!(-3), json!(0), json!(0.5), json!(4_000_000_000u32)],
        Value::Array(items) => (0..items.len())
            .flat_map(|place| spoiled(&items[place]).into_iter().map(move |item| (place, item)))
            .map(|(place, item)| {
                let mut form = form.clone();
                form[place] = item;
                form
            })
            .chain([json!([]), json!(items.get(1..).unwrap_or_default())])
            .collect(),
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(name, field)| spoiled(field).into_iter().map(move |field| (name, field)))
            .map(|(name, field)| {
                let mut form = form.clone();
                form[name] = field;
                form
            })
            .collect(),
        _ => Vec::new(),
    };
    inside.into_iter().chain([Value::Null]).collect()
}

/// The released form gives the same result as the value, which is written in that form. A spoiled
/// form is refused when it is read or when it is used, or else gives a number.
fn check<T: Serialize + DeserializeOwned>(
    name: &str,
    value: T,
    result: impl Fn(&T) -> Result<Quantity>,
) {
    let file =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/stored.json")).unwrap();
    let released: Value = serde_json::from_slice(&file).unwrap();
    let (form, written) = (&released[name], serde_json::to_value(&value).unwrap());
    assert_eq!(form, &written, "\n\"{name}\": {written},\n");
    let read = result(&serde_json::from_value(form.clone()).unwrap()).unwrap();
    crate::support::assert_close(
        &read,
        result(&value).unwrap().value(),
        1e-12 * read.value().abs(),
    );
    for form in spoiled(form) {
        if let Ok(Ok(number)) = serde_json::from_value(form.clone()).map(|value| result(&value)) {
            assert!(number.value().is_finite(), "{form}");
        }
    }
}

fn life() -> Result<Life> {
    Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(60)
}

#[test]
fn interest_is_kept() -> Result<()> {
    let value = |interest: &Interest| interest.value(annuity_due().term(5));
    check("effective", Interest::effective(0.05)?, value);
    check("curve", Interest::yearly([0.25, 1.0])?, value);
    check("simple", Interest::simple(0.05)?, value);
    assert!(serde_json::from_value::<Interest>(json!({"effective": -2})).is_err());
    assert!(serde_json::to_value(Interest::from_force(|t| 0.01 * t)).is_err());
    Ok(())
}

#[test]
fn mortality_is_kept() -> Result<()> {
    let table = LifeTable::select(60, [[0.05]], LifeTable::from_rates(60, [0.1, 0.2])?)?;
    check("table", Mortality::from(table), |table| table.lifetime(60)?.p(2));
    let law = Law::makeham(0.001, 0.0001, 1.1)?
        .adjusted(Adjustment::scale_force(2).between_ages(50, 65))?;
    check("law", law, |law| law.lifetime(60)?.p(10));
    let exits =
        Decrements::from_rates(60, [("death", [0.1, 0.2])])?.exit_at(61, "retirement", 0.5)?;
    check("decrements", exits, |exits| exits.lifetime(60)?.q_by("death", 2));
    let forces = Decrements::from_forces([("death", Law::de_moivre(100)?)])?;
    check("forces", forces, |exits| exits.lifetime(60)?.q_by("death", 2));
    assert!(serde_json::from_value::<Law>(json!({"constant_force": {"mu": -1}})).is_err());
    Ok(())
}

#[test]
fn policies_and_schedules_are_kept() -> Result<()> {
    let costs = Expenses::classical(0.03, 0.05, 0.002).per_claim(10);
    let policy = Policy::new(endowment(5).growing(0.02) * 100)
        .premium_term(3)
        .refund_premiums(2)
        .expenses(costs);
    let life = life()?;
    check("policy", policy, |policy| life.price(policy)?.gross_reserve(1));
    let schedule = Schedule::new("Fund").column("year", 1..=2).column_as(
        "fund",
        Format::Decimals(2),
        [1.5, 2.5],
    );
    check("schedule", schedule, |schedule| {
        assert!(!schedule.to_bundle()?.to_string().contains("NaN"));
        schedule.total("fund")?.finite()
    });
    Ok(())
}
