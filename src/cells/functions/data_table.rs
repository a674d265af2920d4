//! A formula for each listed value of some cells.

use crate::cells::eval::{
    BuiltinCall, Evaluator, IntoValue, LONGEST_LIST, Outcome, Scope, Trial, Value,
};
use crate::error::{Result, ensure};
use crate::quantity::{Format, Quantity, Schedule};

const MOST_AXES: usize = 3;

pub(super) fn data_table(evaluator: &dyn Evaluator, call: &BuiltinCall) -> Outcome {
    let mut axes = Vec::new();
    for argument in &call.further {
        let values = evaluator.evaluate(&argument.formula)?;
        let items = values.items().ok_or_else(|| values.unexpected("a list, such as 30..60"))?;
        axes.extend(argument.cell.map(|cell| Axis { cell, values: items.to_vec() }));
    }
    // Only numbers can stand down the side.
    axes.sort_by_key(|axis| axis.numbers().is_none());
    let varied = axes.iter().map(|axis| axis.cell).collect();
    let trial = Trial::for_table(evaluator, call.required("formula")?, varied)?;
    Ok(grid(&trial, &axes, evaluator.scope()).and_then(IntoValue::into_value)?)
}

/// A cell that a data table varies, with its values.
struct Axis {
    cell: usize,
    values: Vec<Value>,
}

impl Axis {
    fn numbers(&self) -> Option<Vec<Quantity>> {
        self.values.iter().map(|value| value.number().cloned()).collect()
    }

    fn format(&self, scope: Scope) -> Format {
        let number = scope.cell(self.cell).value.as_ref().ok().and_then(Value::number);
        number.map_or(Format::General, Quantity::format)
    }

    /// Each value, under the header of its column.
    fn columns(&self, scope: Scope) -> Vec<(String, &Value)> {
        let name = &scope.cell(self.cell).name;
        let header = |position: usize, value: &Value| match (value.number(), value.text()) {
            (Some(number), _) => format!("{name} = {}", self.format(scope).show(number.value())),
            (_, Some(text)) => format!("{name} = {text}"),
            _ => format!("{name} {position}"),
        };
        (1..).zip(&self.values).map(|(position, value)| (header(position, value), value)).collect()
    }
}

/// A column of a data table: its header, and the value of each cell that varies across.
#[derive(Clone, Default)]
struct Case {
    headers: Vec<String>,
    values: Vec<Value>,
}

/// Every combination of the axes' values.
fn cases(axes: &[Axis], scope: Scope) -> Vec<Case> {
    let mut cases = vec![Case::default()];
    for axis in axes {
        let columns = axis.columns(scope);
        let extended = |mut case: Case, (header, value): &(String, &Value)| {
            case.headers.push(header.clone());
            case.values.push((*value).clone());
            case
        };
        let pairs = cases.iter().flat_map(|case| columns.iter().map(move |column| (case, column)));
        cases = pairs.map(|(case, column)| extended(case.clone(), column)).collect();
    }
    cases
}

fn grid(trial: &Trial, axes: &[Axis], scope: Scope) -> Result<Schedule> {
    let (varied, names) = (trial.varied(), trial.names());
    let is_repeated = |place: usize| varied[..place].contains(&varied[place]);
    ensure!(
        (1..=MOST_AXES).contains(&axes.len()) && !(0..varied.len()).any(is_repeated),
        "vary from 1 to {MOST_AXES} different cells, as in `x=30..60`"
    );
    let size: usize = axes.iter().map(|axis| axis.values.len()).product();
    ensure!(size <= LONGEST_LIST, "the table would have {size} cells; the limit is {LONGEST_LIST}");
    let mut table = Schedule::new(&format!("{} by {}", trial.title(), names.join(" and ")));
    let (down, across) = match axes[0].numbers() {
        Some(keys) => {
            table = table.column_as(names[0], axes[0].format(scope), keys);
            (Some(names[0]), &axes[1..])
        }
        None => {
            table = table.column("row", [1]);
            (None, axes)
        }
    };
    for Case { headers, values } in cases(across, scope) {
        let header = if headers.is_empty() { trial.title().to_owned() } else { headers.join(", ") };
        table = table.computed(&header, [down.unwrap_or("row")], |[key]| {
            let key = down.map(|_| Value::from(key));
            trial.with(&key.into_iter().chain(values.iter().cloned()).collect::<Vec<_>>())
        })?;
    }
    let idle = idle_axes(&table, across).into_iter().map(|axis| &scope.cell(axis.cell).name);
    Ok(idle.fold(table, |table, name| {
        table.note(&format!("`{name}` makes no difference here; does the formula give its own?"))
    }))
}

/// Those of the axes across whose values all give the same columns.
fn idle_axes<'a>(table: &Schedule, across: &'a [Axis]) -> Vec<&'a Axis> {
    let columns = &table.columns()[1..];
    // The columns for one value of an axis and for the next stand this far apart.
    let mut stride = columns.len();
    let is_idle = |axis: &&Axis| {
        let count = axis.values.len().max(1);
        stride /= count;
        let with_first_value = |place: usize| place - place / stride % count * stride;
        let is_same =
            |place: usize| columns[place].values() == columns[with_first_value(place)].values();
        count > 1 && (0..columns.len()).all(is_same)
    };
    across.iter().filter(is_idle).collect()
}
