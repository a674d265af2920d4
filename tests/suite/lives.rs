//! Statuses of several lives.

use crate::support::{assert_close, seeded, table_u};
use lifesheet::prelude::*;

/// One of several kinds of lifetime; the tables reach their closing year.
fn life(kind: usize, age: f64) -> Result<Lifetime> {
    match kind {
        0 => LifeTable::gerber().lifetime(age),
        1 => {
            LifeTable::gerber().fractional_ages(FractionalAges::ConstantForce).lifetime(age.floor())
        }
        2 => LifeTable::gerber().fractional_ages(FractionalAges::Balducci).lifetime(age),
        3 => Law::de_moivre(105)?.lifetime(age),
        _ => Law::makeham(0.001, 5e-5, 1.1)?.lifetime(age),
    }
}

fn couple() -> Result<InsuredLives> {
    Ok(Lives::new([("x", life(0, 60.0)?), ("y", life(0, 55.0)?)])?
        .at_interest(Interest::effective(0.05)?))
}

#[test]
fn joint_and_last_survivor_add_up_to_the_two_single_lives() {
    let one = || (0..5usize, 60.0..95.0);
    seeded(24, (one(), one(), 0.0..0.1, 0..5usize, 0..2), |(x, y, i, contract, shock)| {
        let lives = Lives::new([("x", life(x.0, x.1)?), ("y", life(y.0, y.1)?)])?;
        let lives = if shock == 1 { lives.common_shock(0.01)? } else { lives }
            .at_interest(Interest::effective(i)?);
        let contracts = [
            insurance(),
            insurance().at_death(),
            annuity_due().monthly(),
            annuity_immediate().increasing(),
            endowment(7.5),
        ];
        let on = |status: Status| lives.value(contracts[contract].clone().on(status));
        let singles = on("x".into())? + on("y".into())?;
        assert_close(
            &(on(Status::joint())? + on(Status::last_survivor())?),
            singles.value(),
            1e-10 * singles.value(),
        );
        Ok(())
    });
}

#[test]
fn each_death_is_somebodys_and_each_life_has_some_place() {
    let one = || (0..5usize, 85.0..97.0);
    seeded(10, [one(), one(), one()], |drawn| {
        let names = ["x", "y", "z"];
        let lifetimes =
            drawn.iter().map(|(kind, age)| life(*kind, *age)).collect::<Result<Vec<_>>>()?;
        let lives = Lives::new(names.into_iter().zip(lifetimes))?;
        let mut chances = Vec::new();
        for number in 1..=3 {
            let status = lives.status(Status::until_death(number))?;
            chances.push(
                names.iter().map(|name| status.probability_of(name)).collect::<Result<Vec<_>>>()?,
            );
        }
        for place in 0..3 {
            assert_close(&chances[place].iter().sum(), 1.0, 1e-9);
            assert_close(&chances.iter().map(|row| &row[place]).sum(), 1.0, 1e-9);
        }
        Ok(())
    });
}

#[test]
fn deaths_at_the_same_instant_are_shared_evenly() -> Result<()> {
    let twins = Lives::new([("x", life(1, 98.0)?), ("y", life(1, 98.0)?)])?;
    assert_close(&twins.joint()?.probability_of("x")?, 0.5, 1e-9);
    Ok(())
}

#[test]
fn statuses_reach_the_end_of_the_table_and_count_many_lives() -> Result<()> {
    let old = Lives::new([("x", table_u().lifetime(7)?), ("y", table_u().lifetime(9)?)])?;
    assert_close(
        &old.at_interest(Interest::effective(0)?)
            .value(annuity_due().on(Status::last_survivor()))?,
        2.0,
        1e-14,
    );
    let coin = table_u().lifetime(0)?;
    let many = Lives::new((0..50).map(|number| (number.to_string(), coin.clone())))?;
    assert_close(&many.p_exactly(25, 5)?, 126_410_606_437_752.0 / 2f64.powi(50), 1e-14);
    assert!(many.at_least(25)?.p(5)?.explain().to_string().len() < 100_000);
    Ok(())
}

#[test]
fn a_life_that_stands_twice_is_one_life() -> Result<()> {
    let lives = Lives::new([("x", life(0, 60.0)?), ("y", life(3, 55.0)?), ("z", life(4, 70.0)?)])?;
    let pairs = lives
        .status((Status::of("x") & "y") | (Status::of("x") & "z") | (Status::of("y") & "z"))?;
    assert_close(&pairs.p(17.5)?, lives.at_least(2)?.p(17.5)?.value(), 1e-14);
    assert_close(&pairs.force(17.5)?, lives.at_least(2)?.force(17.5)?.value(), 1e-14);
    Ok(())
}

#[test]
fn a_term_certain_gives_endowments_and_guarantees() -> Result<()> {
    let lives = couple()?;
    let (x, ends, lasts) = (
        lives.life("x")?,
        lives.life(Status::of("x") & Status::term(10))?,
        lives.life(Status::of("x") | Status::term(10))?,
    );
    let pairs = [
        (&ends, insurance(), endowment(10)),
        (&ends, insurance().at_death(), endowment(10).at_death()),
        (&ends, insurance().by_cause("term"), pure_endowment(10)),
        (&ends, annuity_due(), annuity_due().term(10)),
        (&ends, annuity_immediate(), annuity_immediate().term(10)),
        (&lasts, annuity_due().monthly(), annuity_due().monthly().guaranteed(10)),
        (&lasts, annuity_immediate(), annuity_immediate().guaranteed(10)),
    ];
    for (status, contract, same) in pairs {
        let (found, expected) = (status.present_value(contract)?, x.present_value(same)?);
        assert_close(&found.mean()?, expected.mean()?.value(), 1e-11);
        assert_close(&found.variance()?, expected.variance()?.value(), 1e-8);
    }
    assert_close(&lives.value_at(4, &[], annuity_due().guaranteed(5).on("x"))?, 1.0, 1e-13);
    Ok(())
}

#[test]
fn a_common_shock_has_its_closed_forms() -> Result<()> {
    let life = |force| Law::constant_force(force)?.lifetime(0);
    let lives = Lives::new([("x", life(0.02)?), ("y", life(0.03)?)])?.common_shock(0.01)?;
    assert_close(&lives.joint()?.probability_of("shock")?, 1.0 / 6.0, 1e-11);
    assert_close(
        &lives.last_survivor()?.complete_expectation()?,
        1.0 / 0.03 + 1.0 / 0.04 - 1.0 / 0.06,
        1e-9,
    );
    Ok(())
}

#[test]
fn reserves_by_survivor_meet_the_recursion_and_average_to_that_of_the_status() -> Result<()> {
    let (lives, last) = (couple()?, Status::last_survivor);
    let policy = lives.price(insurance().on(last()), annuity_due().on(last()))?;
    let expected = |x: Quantity, y: Quantity, year: i32| -> Result<Quantity> {
        let held = |alive: &[&str]| policy.reserve(alive, year);
        Ok(&x * &y * held(&["x", "y"])?
            + &x * (1 - &y) * held(&["x"])?
            + (1 - x) * y * held(&["y"])?)
    };
    let (x, y) = (life(0, 70.0)?.p(1)?, life(0, 65.0)?.p(1)?);
    let needed = (1 - &x) * (1 - &y) + expected(x, y, 11)?;
    assert_close(
        &((policy.reserve(&["x", "y"], 10)? + policy.net_premium()) * 1.05),
        needed.value(),
        1e-13,
    );

    let status = lives.life(last())?.price(insurance())?;
    let average =
        expected(life(0, 60.0)?.p(10)?, life(0, 55.0)?.p(10)?, 10)? / status.life().p(10)?;
    assert_close(&status.reserve(10)?, average.value(), 1e-13);
    assert_close(&status.net().thiele(10)?, average.value(), 1e-8);
    assert!(status.reserve(10)?.notes().iter().any(|note| note.contains("who may be alive")));
    assert_close(&policy.reserves()?.get("y", 42)?, policy.reserve(&["y"], 42)?.value(), 0.0);
    Book::new().with(&policy).save(tempfile::tempdir().unwrap().path().join("policy.xlsx"))
}

#[test]
fn bad_input_is_named() -> Result<()> {
    let lives = couple()?;
    let refusals = [
        (lives.at_least(3).map(drop), "at least 3 of 2"),
        (lives.value(annuity_due().while_exactly(3)).map(drop), "at least 3 of 2"),
        (lives.status("xx").map(drop), "no life `xx`; choose from `x`"),
        (lives.value(insurance().on_death_of("x", 3)).map(drop), "no death number 3"),
        (lives.value(insurance().reversionary("x", "y")).map(drop), "must be an annuity"),
        (lives.value_at(45, &["x"], insurance().on("x")).map(drop), "`x` cannot be alive"),
        (Lives::new([("x", life(0, 1.0)?), ("x", life(0, 2.0)?)]).map(drop), "`x` is listed twice"),
        (Law::de_moivre(100)?.equivalent_age([1, 2]).map(drop), "needs Gompertz"),
    ];
    for (refusal, words) in refusals {
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    Ok(())
}
