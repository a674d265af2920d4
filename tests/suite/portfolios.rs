//! Projections, bulk valuation, totals and sensitivities.

#[allow(dead_code)]
#[path = "../../examples/basic_term.rs"]
mod basic_term;

use crate::support::{seeded, table_u};
use lifesheet::contract::{PolicyRecord, Timing};
use lifesheet::prelude::*;
use proptest::prelude::Strategy;

const PLANS: [Plan; 5] =
    [Plan::WholeLife, Plan::Term, Plan::Endowment, Plan::PureEndowment, Plan::Annuity];

fn basis() -> Basis {
    Basis::new(LifeTable::sult(), Interest::effective(0.05).unwrap())
}

fn policy(plan: Plan, age: f64, term: f64) -> PolicyRecord {
    let mut record = PolicyRecord::new(plan, age, 1000.0);
    record.term = Some(term);
    record
}

/// Any plan, new or in force, whose times are whole periods.
fn records(per_year: u32) -> impl Strategy<Value = PolicyRecord> {
    let sizes = (0..5usize, 20..70u32, 1..30u32, 0..4u32, 0..40u32);
    (sizes, 0.0..1.0, 0..3usize, 0..3usize).prop_map(
        move |((plan, age, term, defer, paying), part, m, payments)| {
            let mut record = policy(PLANS[plan], age.into(), term.into());
            let periods: f64 = part * f64::from((defer + term) * per_year + 1);
            record.defer = defer.into();
            record.duration = periods.floor() / f64::from(per_year);
            record.premium_term = (1..=term).contains(&paying).then_some(paying.into());
            [record.frequency, record.payments] =
                [m, payments].map(|place| [1, 4, 12][place].min(per_year));
            record
        },
    )
}

fn book() -> Vec<PolicyRecord> {
    let record = |n: u32| {
        let mut record = policy(PLANS[n as usize % 5], (30 + n % 7).into(), (10 + n % 2).into());
        (record.sum_assured, record.count) = (f64::from(1000 + 37 * n), f64::from(1 + n % 4));
        (record.duration, record.frequency) =
            (f64::from(n % 3 * 7) / 12.0, [1, 12][n as usize % 2]);
        record
    };
    (0..600).map(record).collect()
}

fn costs(initial: f64, yearly: f64) -> Expenses {
    Expenses::new().initial(Per::Policy, initial).yearly(Per::Policy, yearly)
}

fn office(basis: &Basis) -> Projection {
    Projection::monthly(basis)
        .lapses([0.1, 0.05])
        .commission([0.5, 0.02])
        .expenses(costs(30.0, 6.0).per_year(12))
        .inflation(0.02)
        .loading(0.2)
}

fn column(schedule: &Schedule, name: &str) -> Vec<f64> {
    schedule.cells(name).unwrap().iter().map(Quantity::value).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-8 + 1e-10 * expected.abs(), "{found} is not {expected}");
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn both_paths_give_the_published_result_of_basic_term() -> Result<()> {
    let shared =
        std::path::PathBuf::from(std::env::var_os("LIFESHEET_SHARED").expect("LIFESHEET_SHARED"));
    let (projection, policies) = basic_term::load(&shared.join("basicterm"))?;
    for projection in [projection.clone().separately(), projection] {
        assert_eq!(format!("{:.4}", projection.run(&policies)?.total().net()), "14489630.5346");
    }
    Ok(())
}

#[test]
fn without_lapses_or_expenses_a_projection_gives_the_net_premium_and_reserve() {
    let select =
        LifeTable::select(20, (20..70).map(|_| [0.0001, 0.0002]), LifeTable::sult()).unwrap();
    let select = Basis::new(select, Interest::effective(0.03).unwrap());
    for basis in [basis(), select.fractional_ages(FractionalAges::ConstantForce)] {
        for (per_year, projection) in
            [(1, Projection::yearly(&basis)), (12, Projection::monthly(&basis))]
        {
            seeded(150, records(per_year), |record| {
                let expected = basis.value_record(&record)?;
                let found = projection.run(&[record])?.total();
                assert_near(found.premium, expected.net_premium);
                assert_near(-found.net(), expected.reserve);
                Ok(())
            });
        }
    }
}

#[test]
fn at_the_gross_premium_a_projection_gives_the_gross_reserve() {
    let (basis, expenses) = (basis(), Expenses::classical(0.02, 0.03, 0.001));
    let expenses = expenses
        .initial(Per::Premium, 0.2)
        .initial(Per::Policy, 9)
        .renewal(Per::Policy, 2)
        .per_claim(15);
    for expenses in [expenses.clone(), expenses.inflation(0.03).per_year(4)] {
        seeded(60, records(12), |record| {
            let expected = basis.value_record_with(&record, &expenses)?;
            let projection =
                Projection::monthly(&basis).expenses(&expenses).premiums([expected.gross_premium]);
            assert_near(projection.run(&[record])?.total().reserve(), expected.gross_reserve);
            Ok(())
        });
    }
}

#[test]
fn inflation_runs_from_the_valuation_date() -> Result<()> {
    let mut record = policy(Plan::Term, 0.0, 4.0);
    record.duration = 2.0;
    let projection = Projection::yearly(&Basis::new(table_u(), Interest::effective(0)?));
    let flows = projection
        .expenses(costs(99.0, 8.0).per_claim(80))
        .inflation(0.5)
        .run(&[record])?
        .cash_flows();
    // Of 80 lives 70 are left after a year, and 10 die in each.
    assert_near(column(&flows, "expenses")[0], 8.0 + 10.0);
    assert_near(column(&flows, "expenses")[1], 1.5 * (7.0 + 10.0));
    assert_eq!(column(&flows, "expenses")[2..], [0.0]);
    Ok(())
}

#[test]
fn each_policy_is_projected_on_its_own_table() -> Result<()> {
    let mut records = [policy(Plan::Term, 40.0, 10.0), policy(Plan::Term, 40.0, 10.0)];
    (records[0].table, records[1].table) = (Some("male".into()), Some("female".into()));
    let on_gerber = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?);
    let projection = Projection::yearly(&basis()).table_for("male", &LifeTable::gerber());
    let projected = projection.run(&records)?;
    assert_near(projected.policies()[0].premium, on_gerber.value_record(&records[0])?.net_premium);
    assert_near(projected.policies()[1].premium, basis().value_record(&records[1])?.net_premium);
    assert!(projected.notes()[0].contains("unless a table is given"));
    assert!(projection.table_for("female", &LifeTable::sult()).run(&records)?.notes().is_empty());
    assert!(basis().value_records(&records)?.to_string().contains("whatever table or sex"));
    Ok(())
}

#[test]
fn a_duration_between_months_keeps_just_the_premiums_still_to_come() -> Result<()> {
    let projected = |duration: f64| {
        let mut record = policy(Plan::Endowment, 40.0, 10.0);
        record.duration = duration;
        Projection::monthly(&basis()).run(&[record])
    };
    assert_eq!(projected(3.01)?.total(), projected(37.0 / 12.0)?.total());
    assert_eq!(projected(2.99)?.total(), projected(3.0)?.total());
    assert_eq!((projected(3.01)?.notes().len(), projected(3.0)?.notes().len()), (1, 0));
    Ok(())
}

#[test]
fn a_new_policy_on_a_law_and_a_spot_curve_has_the_net_premium() -> Result<()> {
    let basis =
        Basis::new(Law::makeham(0.00022, 2.7e-6, 1.124)?, Interest::spot([0.01, 0.02, 0.04])?);
    for record in
        [policy(Plan::Endowment, 40.25, 10.0), PolicyRecord::new(Plan::WholeLife, 60.0, 1000.0)]
    {
        let expected = basis.value_record(&record)?.net_premium;
        assert_near(Projection::monthly(&basis).run(&[record])?.total().premium, expected);
    }
    Ok(())
}

#[test]
fn two_years_agree_with_the_arithmetic() -> Result<()> {
    let basis = Basis::new(table_u(), Interest::effective(0.25)?);
    let projection =
        Projection::yearly(&basis).lapses([0.5]).commission([0.4, 0.1]).expenses(costs(7.0, 10.0));
    let mut record = policy(Plan::Endowment, 0.0, 2.0);
    (record.count, record.timing) = (100.0, Timing::AtDeath);
    let projected = projection.inflation(0.2).premiums([500.0]).run(&[record])?;
    for (name, expected) in [
        ("in force", [100.0, 45.0, 0.0]),
        ("deaths", [10.0, 5.0, 0.0]),
        ("lapses", [45.0, 0.0, 0.0]),
        ("expiries", [0.0, 0.0, 40.0]),
        ("premiums", [50_000.0, 22_500.0, 0.0]),
        ("claims", [10_000.0, 5000.0, 0.0]),
        ("maturities", [0.0, 0.0, 40_000.0]),
        ("commission", [20_000.0, 2250.0, 0.0]),
        ("expenses", [1700.0, 540.0, 0.0]),
        ("net", [18_300.0, 14_710.0, -40_000.0]),
    ] {
        let found = column(&projected.cash_flows(), name);
        assert_eq!(found.len(), 3);
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected));
    }
    assert_near(projected.total().claims, 14_000.0 * 0.8f64.sqrt());
    Ok(())
}

#[test]
fn cash_flows_discount_to_the_present_value_and_every_policy_leaves() -> Result<()> {
    let projected = office(&basis()).claims_at_start().run(&book())?;
    let flows = projected.cash_flows();
    let discounted = (0..)
        .zip(column(&flows, "net"))
        .map(|(month, net)| net * 1.05f64.powf(-f64::from(month) / 12.0));
    assert_near(discounted.sum(), projected.total().net());
    let total = |flows: &Schedule| column(flows, "net").into_iter().sum();
    assert_near(total(&projected.cash_flows_by_year()), total(&flows));
    let exits = ["deaths", "lapses", "expiries"].iter().flat_map(|name| column(&flows, name));
    assert_near(exits.sum(), 1500.0);
    Ok(())
}

#[test]
fn neither_sharing_nor_threads_change_a_result() -> Result<()> {
    let (basis, book) = (basis(), book());
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let run = |projection: Projection| projection.run(&book).unwrap();
        pool.install(|| {
            (
                run(office(&basis)),
                run(office(&basis).separately()),
                basis.value_records(&book).unwrap(),
            )
        })
    };
    let all = on(1);
    assert!(all == on(5));
    let (shared, separate, _) = all;
    assert_eq!(shared.policies(), separate.policies());
    for (shared, separate) in
        column(&shared.cash_flows(), "net").into_iter().zip(column(&separate.cash_flows(), "net"))
    {
        assert_near(shared, separate);
    }
    Ok(())
}

#[test]
fn bulk_and_single_valuations_agree() {
    let (basis, expenses) = (basis(), Expenses::classical(0.02, 0.03, 0.001));
    seeded(10, proptest::collection::vec(records(12), 10), |records| {
        let valued = basis.value_records_with(&records, &expenses)?;
        for (record, values) in records.iter().zip(valued.policies()) {
            let single = basis.price_record_with(record, &expenses)?;
            assert_near(values.gross_premium, single.gross_premium().value());
            assert_near(values.reserve, single.net().reserve(record.duration)?.value());
        }
        Ok(())
    });
}

#[test]
fn totals_by_a_key_are_the_totals_of_its_policies() -> Result<()> {
    let (basis, book) = (basis(), book());
    let bands = || book.iter().map(|record| record.age_band(5));
    let older: Vec<_> =
        book.iter().filter(|record| record.age + record.duration >= 35.0).cloned().collect();
    let valued = basis.value_records(&book)?;
    let reserves = column(&valued.totals_by("age", bands())?, "reserve");
    assert_near(reserves[1], basis.value_records(&older)?.total().values.reserve);
    assert_near(reserves[2], valued.total().values.reserve);
    let by_age = office(&basis).run(&book)?.totals_by("age", bands())?;
    assert_near(column(&by_age, "net")[1], office(&basis).run(&older)?.total().net());
    assert!(by_age.to_string().contains("35–39") && valued.to_string().contains("pure_endowment"));
    assert_eq!(
        valued.totals_by("key", [1]).unwrap_err().message(),
        "there are 1 keys for 600 policies"
    );
    Ok(())
}

#[test]
fn a_shift_is_a_projection_on_changed_assumptions_with_the_same_premiums() -> Result<()> {
    let book = book();
    let shifts =
        [Shift::Interest(-0.01), Shift::Mortality(0.1), Shift::Lapses(1.0), Shift::Expenses(0.5)];
    let law = Law::makeham(0.00022, 2.7e-6, 1.124)?;
    let on = |law: &Law, rate| Ok::<_, Error>(office(&Basis::new(law, Interest::effective(rate)?)));
    let base = on(&law, 0.05)?;
    let found = base.sensitivities(&book, shifts)?;
    let premiums: Vec<f64> =
        base.run(&book)?.policies().iter().map(|values| values.premium).collect();
    let changed = [
        base.clone(),
        on(&law, 0.04)?,
        on(&law.adjusted(Adjustment::scale_force(1.1))?, 0.05)?,
        base.clone().lapses([0.2, 0.1]),
        base.expenses(costs(45.0, 9.0).per_year(12)),
    ];
    for (reserve, projection) in column(&found, "reserve").into_iter().zip(changed) {
        assert_near(reserve, -projection.premiums(premiums.clone()).run(&book)?.total().net());
    }
    assert!(found.to_string().contains("mortality +10%"));
    Ok(())
}

#[test]
fn results_show_and_save_even_without_policies() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    for records in [&book()[1..3], &[]] {
        let projected = office(&basis()).run(records)?;
        assert!(projected.to_string().contains("in force"));
        let book = Book::new().with(&projected).with(&basis().value_records(records)?);
        book.save(folder.path().join("portfolio.xlsx"))?;
    }
    Ok(())
}

#[test]
fn bad_input_is_named() {
    let yearly = || Projection::yearly(&basis());
    let refuses = |projection: Projection, change: fn(&mut PolicyRecord), words: &str| {
        let mut records =
            [policy(Plan::Endowment, 40.0, 10.0), policy(Plan::Endowment, 40.0, 10.0)];
        change(&mut records[1]);
        let error = projection.run(&records).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    };
    refuses(yearly(), |record| record.duration = 2.5, "policy 2: duration is 2.5 years");
    refuses(yearly(), |record| record.duration = 11.0, "duration is 11");
    refuses(yearly(), |record| record.defer = -1.0, "defer is -1");
    refuses(yearly(), |record| record.term = Some(1e30), "term is 1000");
    refuses(yearly(), |record| record.term = None, "needs a term");
    refuses(yearly(), |record| record.premium_term = Some(0.0), "premium_term is 0");
    refuses(yearly(), |record| record.frequency = 12, "frequency is 12");
    refuses(yearly(), |record| record.frequency = 0, "frequency is 0");
    refuses(yearly(), |record| record.age = f64::NAN, "NaN");
    refuses(yearly(), |record| record.age = 300.0, "age 300");
    refuses(yearly(), |record| record.sum_assured = -5.0, "sum_assured is -5");
    refuses(yearly().lapses([0.1, 8.0]), |_| (), "year 2 is 8");
    refuses(yearly().expenses(costs(f64::NAN, 0.0)), |_| (), "initial_per_policy is NaN");
    refuses(yearly().expenses(costs(1.0, 1.0).per_year(12)), |_| (), "expenses is 12 a year");
    refuses(
        yearly().expenses(costs(1.0, 1.0).inflation(0.1)).inflation(0.1),
        |_| (),
        "give only one",
    );
    refuses(yearly().premiums([1.0]), |_| (), "1 premiums for 2 policies");
    let records = [40.0, 300.0, 400.0].map(|age| policy(Plan::Term, age, 5.0));
    assert!(
        basis().value_records(&records).unwrap_err().message().starts_with("policy 2: age 300")
    );
}
