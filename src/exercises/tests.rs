use super::*;

fn wanted() -> Vec<&'static Exercise> {
    let prefixes = std::env::var("EXERCISES").unwrap_or_default();
    select(&prefixes.split([' ', ',']).filter(|prefix| !prefix.is_empty()).collect::<Vec<_>>())
        .unwrap()
}

#[test]
fn each_exercise_states_its_problem_and_explains_any_printed_figure_that_differs() {
    let mut faults = Vec::new();
    for exercise in wanted() {
        let (id, worked) = (exercise.id(), exercise.run().unwrap());
        if worked.problem.0.is_empty() || exercise.title().is_empty() {
            faults.push(format!("{id} lacks its problem or its title"));
        }
        let is_varied = worked.givens.iter().any(|given| !given.practice.is_empty());
        if [is_varied, !worked.asked.is_empty()] != [exercise.can_be_practised(); 2] {
            faults.push(format!(
                "{id} needs both `page.practice` and `page.ask` in its own function, or neither"
            ));
        }
        for row in printed(id) {
            if row.remark.is_empty() != row.difference.is_none() {
                faults.push(format!(
                    "{id} {}: a remark's kind is error, scan or rounding",
                    row.quantity
                ));
            }
            match worked.answer(row.quantity).map(|ours| ours.value()) {
                Ok(ours) if row.remark.is_empty() && !row.is_near(ours) => {
                    faults.push(format!(
                        "{id} {}: {ours} against {}, with no remark",
                        row.quantity, row.figure
                    ));
                }
                Ok(_) => {}
                Err(error) => faults.push(format!("{id}: {error}")),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_ends_of_the_practice_ranges_make_problems_in_every_combination() {
    for exercise in wanted() {
        let givens = exercise.run().unwrap().givens;
        let varied: Vec<_> = givens.iter().filter(|given| !given.practice.is_empty()).collect();
        for corner in 0..1usize << varied.len().min(6) {
            let ends = varied.iter().enumerate().map(|(bit, given)| {
                let is_high = corner >> (bit % 6) & 1 == 1;
                (
                    given.name.as_str(),
                    given.practice[if is_high { given.practice.len() - 1 } else { 0 }],
                )
            });
            let settings: Vec<_> = ends.collect();
            if let Err(error) = exercise.run_with(&settings) {
                panic!("with {settings:?}: {error}");
            }
        }
    }
}
