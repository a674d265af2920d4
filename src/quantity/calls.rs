//! The calls of functions that the user wrote, and the grids that they make.
//!
//! Each call is one step of the working, however many others use it. So once the calls of a
//! function are the cells of a column, each refers to its neighbours there.

use super::node::Expr;
use super::{Format, Heading, Label, Quantity, Schedule, Symbol, number};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// More columns than this go on in another grid.
const WIDEST_GRID: usize = 40;

/// The name of a function and those of its arguments. Calls that share one are of one function.
pub(crate) struct FunctionHead {
    pub(crate) name: String,
    pub(crate) parameters: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) function: Arc<FunctionHead>,
    pub(crate) arguments: Vec<CallArgument>,
}

#[derive(Clone)]
pub(crate) enum CallArgument {
    Number(Quantity),
    /// Anything else, in a few words.
    Other(String),
}

impl CallArgument {
    fn number(&self) -> Option<&Quantity> {
        if let CallArgument::Number(number) = self { Some(number) } else { None }
    }

    /// The number, if it depends on no given and so can head a row.
    fn key(&self) -> Option<&Quantity> {
        self.number().filter(|number| matches!(number.expr(), Some(Expr::Literal)))
    }

    fn symbol(&self) -> Symbol {
        match self {
            CallArgument::Number(number) => {
                let shown = number::general(number.value()).replace(',', "");
                let latex = number::latex(&shown);
                Symbol::spelled(shown, latex)
            }
            CallArgument::Other(words) => Symbol::words(words),
        }
    }
}

impl Call {
    /// As `V(10)`.
    pub(crate) fn symbol(&self) -> Symbol {
        let arguments = self.arguments.iter().map(CallArgument::symbol);
        let list = arguments.reduce(|list, next| list.then(", ", &next)).unwrap_or_default();
        Symbol::new(&self.function.name).then("", &list.between("(", ")"))
    }

    /// The header of the column in which the argument at `down` varies: `V`, or `V(t, 0.05)`.
    fn header(&self, down: usize) -> String {
        let FunctionHead { name, parameters } = &*self.function;
        if parameters.len() == 1 {
            return name.clone();
        }
        let mut words: Vec<String> =
            self.arguments.iter().map(|argument| argument.symbol().text).collect();
        words[down].clone_from(&parameters[down]);
        format!("{name}({})", words.join(", "))
    }
}

impl Quantity {
    /// Makes this the result of a call, and so a step of the working.
    pub(crate) fn called_as(self, call: Call) -> Quantity {
        let label = Label::new(call.symbol(), "").format(self.format_if_built());
        self.labelled(Label { call: Some(Box::new(call)), ..label })
    }

    pub(crate) fn as_call(&self) -> Option<&Call> {
        self.label()?.call.as_deref()
    }
}

/// Calls of one function, each with its result.
type Calls<'a> = Vec<(&'a Call, &'a Quantity)>;

/// The place of the argument that takes the most values among these calls; the first of equals.
fn most_varied(
    calls: &Calls,
    number: fn(&CallArgument) -> Option<&Quantity>,
) -> Option<(usize, usize)> {
    let distinct_values = |place: usize| {
        let numbers = calls.iter().filter_map(|(call, _)| number(&call.arguments[place]));
        numbers.map(|number| number.value().to_bits()).collect::<HashSet<_>>().len()
    };
    let places = 0..calls.first()?.0.arguments.len();
    places.rev().map(|place| (place, distinct_values(place))).max_by_key(|(_, values)| *values)
}

/// Lists of calls as a grid, if each is of one function and all run over the same argument.
pub(crate) fn grid_of_lists(lists: &[Vec<Quantity>]) -> Option<Schedule> {
    let series: Vec<Series> =
        lists.iter().map(|list| Series::of_list(list)).collect::<Option<_>>()?;
    let first = series.first()?;
    let keys = |series: &Series| series.rows.iter().map(|row| row.0.value()).collect::<Vec<_>>();
    if series.iter().any(|other| keys(other) != keys(first)) {
        return None;
    }
    let keys = first.rows.iter().map(|(key, _)| (*key).clone()).collect();
    let grid = keyed_grid(&series, keys);
    Some(series.iter().fold(grid, |grid, series| {
        let cells = series.rows.iter().map(|(_, result)| (*result).clone()).collect();
        grid.with(series.heading(), cells)
    }))
}

/// Calls of one function that differ in one argument.
struct Series<'a> {
    header: String,
    parameter: &'a str,
    /// That argument, and the result.
    rows: Vec<(&'a Quantity, &'a Quantity)>,
}

impl<'a> Series<'a> {
    fn of_list(list: &'a [Quantity]) -> Option<Self> {
        let calls: Calls =
            list.iter().map(|result| Some((result.as_call()?, result))).collect::<Option<_>>()?;
        let (first, _) = *calls.first()?;
        if calls.iter().any(|(call, _)| !Arc::ptr_eq(&call.function, &first.function)) {
            return None;
        }
        let (down, _) = most_varied(&calls, CallArgument::number)?;
        let header = first.header(down);
        let row = |(call, result): &(&'a Call, &'a Quantity)| {
            let key = call.arguments[down].number().filter(|_| call.header(down) == header)?;
            Some((key, *result))
        };
        let rows = calls.iter().map(row).collect::<Option<_>>()?;
        Some(Self { header, parameter: &first.function.parameters[down], rows })
    }

    /// Those of one function's calls that can stand in a column, each column in ascending order.
    fn all_among(calls: &Calls<'a>) -> Vec<Self> {
        let Some((down, _)) = most_varied(calls, CallArgument::key) else { return Vec::new() };
        let mut all: Vec<Self> = Vec::new();
        let mut places = HashMap::new();
        for (call, result) in calls {
            let Some(key) = call.arguments[down].key() else { continue };
            let place = *places.entry(call.header(down)).or_insert_with_key(|header| {
                let parameter = &call.function.parameters[down];
                all.push(Self { header: header.clone(), parameter, rows: Vec::new() });
                all.len() - 1
            });
            all[place].rows.push((key, result));
        }
        for series in &mut all {
            series.rows.sort_by(|a, b| a.0.value().total_cmp(&b.0.value()));
            series.rows.dedup_by_key(|(key, _)| key.value());
        }
        all.retain(|series| series.rows.len() > 1);
        all
    }

    fn heading(&self) -> Heading {
        let format = self.rows.first().map_or(Format::General, |(_, result)| result.format());
        Heading::new(&self.header).format(format)
    }
}

/// A grid for these columns, so far with its keys alone.
fn keyed_grid(series: &[Series], keys: Vec<Quantity>) -> Schedule {
    let parameter = series[0].parameter;
    let mut names: Vec<&str> = series.iter().take(4).map(|series| series.header.as_str()).collect();
    if series.len() > names.len() {
        names.push("…");
    }
    let title = format!("{} by {parameter}", names.join(", "));
    Schedule::new(&title).with(Heading::new(parameter), keys)
}

/// The calls on which some results rest. Functions of the same argument stand side by side.
#[derive(Default)]
pub(crate) struct CallGrids {
    pub(crate) grids: Vec<Schedule>,
    /// Each call has an argument of its own. These pair one with the key of its row.
    pub(crate) keys_of_arguments: Vec<(Quantity, Quantity)>,
}

impl CallGrids {
    pub(crate) fn under<'a>(roots: impl IntoIterator<Item = &'a Quantity>) -> Self {
        let mut by_function: Vec<Calls> = Vec::new();
        let mut places = HashMap::new();
        Quantity::walk(roots, |quantity| {
            if let Some(Expr::Named(_, label)) = quantity.expr()
                && let Some(call) = &label.call
            {
                let place = *places.entry(Arc::as_ptr(&call.function)).or_insert_with(|| {
                    by_function.push(Vec::new());
                    by_function.len() - 1
                });
                by_function[place].push((call, quantity));
            }
            true
        });
        let mut by_parameter: BTreeMap<&str, Vec<Series>> = BTreeMap::new();
        for series in by_function.iter().flat_map(Series::all_among) {
            by_parameter.entry(series.parameter).or_default().push(series);
        }
        let mut found = Self::default();
        for side_by_side in by_parameter.values().flat_map(|all| all.chunks(WIDEST_GRID)) {
            found.add_grid(side_by_side);
        }
        found
    }

    fn add_grid(&mut self, all: &[Series]) {
        let rows = all.iter().flat_map(|series| &series.rows);
        let mut keys: Vec<Quantity> = rows.map(|(key, _)| (*key).clone()).collect();
        keys.sort_by(|a, b| a.value().total_cmp(&b.value()));
        keys.dedup_by_key(|key| key.value());
        let mut grid = keyed_grid(all, keys.clone());
        for series in all {
            let mut cells = vec![super::Column::BLANK; keys.len()];
            for (argument, result) in &series.rows {
                let row = keys.partition_point(|key| key.value() < argument.value());
                cells[row] = (*result).clone();
                self.keys_of_arguments.push(((*argument).clone(), keys[row].clone()));
            }
            grid = grid.with(series.heading(), cells);
        }
        self.grids.push(grid);
    }
}
