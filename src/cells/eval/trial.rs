//! A what-if: a formula, with other values in some of the cells that it reads.

use super::evaluator::Evaluator;
use super::expr::Expr;
use super::scope::Scope;
use super::value::Value;
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use foldhash::{HashMap, HashSet};

const DEEPEST_WHAT_IFS: usize = 2;

/// A formula as a function of some cells.
pub(crate) struct Trial<'a> {
    evaluator: &'a dyn Evaluator,
    formula: &'a Expr,
    varied: Vec<usize>,
    /// The cells that are worked out again for each trial, in the order of calculation.
    between: Vec<usize>,
}

impl<'a> Trial<'a> {
    /// For a table of values. A function that the varied cells do not reach keeps its calls, so
    /// that the rows share one column of them.
    pub(crate) fn for_table(
        evaluator: &'a dyn Evaluator,
        formula: &'a Expr,
        varied: Vec<usize>,
    ) -> Result<Self> {
        Self::new(evaluator, formula, varied, false)
    }

    /// For a search. Every function starts afresh, so that the calls of trials do not pile up.
    pub(crate) fn for_search(
        evaluator: &'a dyn Evaluator,
        formula: &'a Expr,
        varied: Vec<usize>,
    ) -> Result<Self> {
        Self::new(evaluator, formula, varied, true)
    }

    fn new(
        evaluator: &'a dyn Evaluator,
        formula: &'a Expr,
        varied: Vec<usize>,
        renews_functions: bool,
    ) -> Result<Self> {
        let scope = evaluator.scope();
        ensure!(
            scope.what_ifs < DEEPEST_WHAT_IFS,
            "what-ifs are nested more than {DEEPEST_WHAT_IFS} deep"
        );
        let mut between = scope.with_all_they_read(&formula.cells());
        for cell in &varied {
            let name = &scope.cell(*cell).name;
            ensure!(between.contains(cell), "the formula does not depend on `{name}`");
            ensure!(
                !scope.cell(*cell).is_function(),
                "`{name}` is a function, and cannot be varied"
            );
        }
        let moved = readers_of(&varied, &between, scope);
        between.retain(|cell| {
            let is_renewed = renews_functions && scope.cell(*cell).is_function();
            !varied.contains(cell) && (moved.contains(cell) || is_renewed)
        });
        Ok(Self { evaluator, formula, varied, between })
    }

    /// The formula's value when the varied cells hold these.
    pub(crate) fn at(&self, values: &[Quantity]) -> Result<Quantity> {
        self.with(&values.iter().cloned().map(Value::from).collect::<Vec<_>>())
    }

    /// The same for values of any kind.
    pub(crate) fn with(&self, values: &[Value]) -> Result<Quantity> {
        let outer = self.evaluator.scope();
        let what_ifs = outer.what_ifs + 1;
        let mut supposed = outer.supposed.cloned().unwrap_or_default();
        for (place, value) in self.varied.iter().zip(values) {
            let mut cell = outer.cell(*place).clone();
            cell.value = Ok(value.clone());
            supposed.insert(*place, cell);
        }
        for place in &self.between {
            let mut cell = outer.cell(*place).clone();
            let scope = Scope { supposed: Some(&supposed), what_ifs, ..outer };
            cell.value = self.evaluator.calculate_in(scope, *place);
            supposed.insert(*place, cell);
        }
        let scope = Scope { supposed: Some(&supposed), what_ifs, ..outer };
        let value =
            self.evaluator.evaluate_in(scope, self.formula).map_err(|failure| failure.error);
        value.and_then(|value| value.quantity()).map_err(|error| {
            let setting = |(name, value): (&str, &Value)| format!("{name} = {}", value.in_brief());
            let settings: Vec<String> = self.names().into_iter().zip(values).map(setting).collect();
            Error::new(error.kind(), format!("with {}: {error}", settings.join(" and ")))
        })
    }

    pub(crate) fn varied(&self) -> &[usize] {
        &self.varied
    }

    /// Those of the varied cells.
    pub(crate) fn names(&self) -> Vec<&'a str> {
        self.varied.iter().map(|cell| &*self.evaluator.scope().cell(*cell).name).collect()
    }

    /// The name of the cell or the function that the formula is, if it is one.
    pub(crate) fn title(&self) -> &'a str {
        match self.formula {
            Expr::Cell(cell) => &self.evaluator.scope().cell(*cell).name,
            Expr::Function(call) => &call.name,
            _ => "value",
        }
    }
}

/// Those of the cells `among` that read the `varied` ones, directly or not.
fn readers_of(varied: &[usize], among: &[usize], scope: Scope) -> HashSet<usize> {
    let mut readers: HashMap<usize, Vec<usize>> = HashMap::default();
    for cell in among {
        for read in scope.cell(*cell).reads.iter() {
            readers.entry(*read).or_default().push(*cell);
        }
    }
    let mut reached = HashSet::default();
    let mut pending = varied.to_vec();
    while let Some(cell) = pending.pop() {
        let direct = readers.get(&cell).into_iter().flatten();
        pending.extend(direct.filter(|reader| reached.insert(**reader)));
    }
    reached
}
