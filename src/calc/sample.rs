//! The sample workbook: an invented portfolio on two invented tables.

use crate::contract::Plan;
use crate::error::Result;
use crate::export::xlsx::{Document, Placement, SheetWriter, Style};
use crate::import::Cell;
use crate::survival::Law;
use std::path::Path;

const POLICIES: u32 = 300;
const LAST_AGE: u32 = 110;

/// Writes a sample input for [`run`](super::run): 300 invented policies of every plan, a basis, a
/// quotation in formula cells, and a male and a female table.
///
/// # Errors
///
/// If the name does not end in `.xlsx`, or the file cannot be written.
pub fn save_sample(path: impl AsRef<Path>) -> Result<()> {
    let mut document = Document::new("A sample portfolio")?;
    let mut placement = Placement::default();
    let sheets = [
        (
            "Policies",
            "Policies",
            "Invented for this sample. One row stands for `count` like policies.",
            policies(),
        ),
        ("Basis", "Basis", "Flags on the command line override these.", basis()),
        (
            "Cells",
            "Cells",
            "Named formulas, typed as text and in any order. They use the interest on Basis.",
            cells(),
        ),
        (
            "Mortality",
            "Sample mortality",
            "Probabilities of death, qx, from two Makeham laws; they describe no real population.",
            tables()?,
        ),
    ];
    for (name, title, remark, rows) in sheets {
        let id = placement.add_sheet(name);
        let mut sheet = SheetWriter::new(&placement, id)?;
        sheet.text(id.at(0, 0), title, Style::Title)?;
        sheet.text(id.at(1, 0), remark, Style::Note)?;
        for (row, cells) in (3..).zip(&rows) {
            for (column, cell) in (0..).zip(cells) {
                let numbers = match (rows[0][usize::from(column)].text(), cell) {
                    (Some("sum_assured"), _) => "#,##0",
                    (Some("Male" | "Female"), _) => "0.000000",
                    (Some("value"), _)
                        if cells[0].text().is_some_and(|name| !name.ends_with("policy")) =>
                    {
                        "0.00%"
                    }
                    _ => "General",
                };
                match cell {
                    Cell::Number(number) => {
                        sheet.number(id.at(row, column), *number, &Style::Plain.numbers(numbers))?
                    }
                    Cell::Text(text) => sheet.text(
                        id.at(row, column),
                        text,
                        if row == 3 { Style::TextHeader } else { Style::Plain },
                    )?,
                    _ => {}
                }
            }
        }
        sheet.worksheet.set_column_range_width(
            0,
            rows[0].len() as u16 - 1,
            if name == "Basis" || name == "Cells" { 24 } else { 15 },
        )?;
        if name == "Cells" {
            sheet.worksheet.set_column_width(1, 56)?;
        }
        sheet.worksheet.set_freeze_panes(4, 0)?;
        sheet.print_setup(name == "Policies", Some((3, 3)))?;
        document.push(sheet);
    }
    document.save(&placement, path.as_ref())
}

fn headers(names: &str) -> Vec<Cell> {
    names.split(' ').map(Cell::from).collect()
}

fn basis() -> Vec<Vec<Cell>> {
    vec![
        headers("setting value"),
        vec!["interest".into(), Cell::Number(0.035)],
        headers("fractional_ages uniform"),
        vec!["initial_per_policy".into(), Cell::Number(150.0)],
        vec!["initial_per_premium".into(), Cell::Number(0.08)],
        vec!["initial_per_sum".into(), Cell::Number(0.002)],
        vec!["renewal_per_policy".into(), Cell::Number(30.0)],
        vec!["renewal_per_premium".into(), Cell::Number(0.03)],
        vec!["renewal_per_sum".into(), Cell::Number(0.0001)],
    ]
}

fn cells() -> Vec<Vec<Cell>> {
    let formulas = [
        ("name", "formula"),
        ("table", "\"Female\""),
        ("x", "45"),
        ("n", "20"),
        ("cover", "100000"),
        ("benefit", "endowment(x, n)"),
        ("annuity", "annuity_due(x, term=n, m=12)"),
        ("premium", "cover * benefit / annuity"),
        ("monthly", "premium / 12"),
        ("survival", "p(x, n)"),
        ("extra_for_a_man", "cover * (endowment(x, n, table=\"Male\") - benefit)"),
    ];
    formulas.map(|(name, formula)| vec![name.into(), formula.into()]).into()
}

fn tables() -> Result<Vec<Vec<Cell>>> {
    let laws = [Law::makeham(0.0005, 1.6e-5, 1.106)?, Law::makeham(0.00025, 6.5e-6, 1.112)?];
    let mut rows = vec![headers("Age Male Female")];
    for age in 0..=LAST_AGE {
        let mut row = vec![Cell::Number(age.into())];
        for law in &laws {
            row.push(Cell::Number(if age == LAST_AGE {
                1.0
            } else {
                law.lifetime(age)?.q(1)?.round(6).value()
            }));
        }
        rows.push(row);
    }
    Ok(rows)
}

/// A fixed stream of draws, so that the sample is the same on every machine.
struct Draws(u64);

impl Draws {
    fn below(&mut self, limit: u32) -> u32 {
        // Knuth's linear congruential generator; its high bits are the good ones.
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as u32 % limit
    }

    fn among<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }
}

fn policies() -> Vec<Vec<Cell>> {
    use Plan::{Annuity, Endowment, PureEndowment, Term, WholeLife};
    let mut draws = Draws(1);
    let mut rows = vec![headers(
        "id plan sex age sum_assured term defer premium_term duration timing frequency payments count branch",
    )];
    for number in 1..=POLICIES {
        let plan = draws.among(&[
            Term,
            Term,
            Term,
            Endowment,
            Endowment,
            WholeLife,
            WholeLife,
            Annuity,
            PureEndowment,
        ]);
        let age = if plan == Annuity { 45 + draws.below(30) } else { 22 + draws.below(36) };
        let sum_assured = match plan {
            Term => 50_000 * (2 + draws.below(12)),
            Annuity => 1_200 * (3 + draws.below(18)),
            _ => 10_000 * (2 + draws.below(14)),
        };
        let term =
            (![WholeLife, Annuity].contains(&plan)).then(|| draws.among(&[10, 15, 20, 20, 25, 30]));
        let defer = (plan == Annuity && age < 65).then(|| 65 - age);
        let premium_term = match plan {
            WholeLife => draws.among(&[None, Some(20), Some(65 - age)]),
            Endowment => draws.among(&[None, None, Some(10)]),
            _ => None,
        };
        let quarters = draws.below(4 * term.unwrap_or(20));
        let timing = [Term, Endowment, WholeLife]
            .contains(&plan)
            .then(|| draws.among(&["end_of_year", "at_death"]));
        let frequency =
            (plan != Annuity || defer.is_some()).then(|| draws.among(&[1, 1, 4, 12, 12]));
        let whole =
            |value: Option<u32>| value.map_or(Cell::Empty, |value| Cell::Number(value.into()));
        rows.push(vec![
            Cell::Text(format!("P{number:04}")),
            plan.name().into(),
            draws.among(&["M", "F"]).into(),
            whole(Some(age)),
            whole(Some(sum_assured)),
            whole(term),
            whole(defer),
            whole(premium_term),
            Cell::Number(f64::from(quarters) / 4.0),
            timing.map_or(Cell::Empty, Cell::from),
            whole(frequency),
            whole((plan == Annuity).then(|| draws.among(&[1, 12, 12]))),
            whole(Some(draws.among(&[1, 1, 1, 2, 3, 5]))),
            draws.among(&["North", "South", "East", "West"]).into(),
        ]);
    }
    rows
}
