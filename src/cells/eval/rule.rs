//! A user's function, handed to the library as a law, a benefit or an intensity.
//!
//! The library calls it when it likes, long after the formula that gave it. So a rule takes along
//! the cells that it reads.

use super::cell::{Cell, Definition, Outcome};
use super::function::Function;
use super::scope::{Context, Scope};
use super::value::{IntoValue, Value};
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use foldhash::HashMap;
use std::cell::RefCell;

/// A rule may use a law that is a rule too, and so on. Each takes room on the stack.
const DEEPEST_RULES: usize = 8;

thread_local! {
    /// The library takes only a number from a rule, so the reason for a missing one waits here.
    static CALLS: RefCell<RuleCalls> = const {
        RefCell::new(RuleCalls { depth: 0, is_too_deep: false, failure: None })
    };
}

struct RuleCalls {
    depth: usize,
    /// Until the outermost rule returns, no other is tried.
    is_too_deep: bool,
    failure: Option<Error>,
}

/// Calls the function of the cell at a place with one argument.
type Caller = Box<dyn Fn(Scope, usize, Value) -> Outcome + Send + Sync>;

pub(crate) struct Rule {
    function: usize,
    cells: HashMap<usize, Cell>,
    context: Context,
    caller: Caller,
}

impl Rule {
    pub(super) fn new(scope: Scope, function: &Function, caller: Caller) -> Result<Self> {
        let count = function.parameters().len();
        ensure!(count == 1, "`{}` must take one argument here, and takes {count}", function.name());
        let mut cells = HashMap::default();
        let mut inputs = Quantity::from(0);
        for place in scope.with_all_they_read(&[function.cell]) {
            let mut cell = scope.cell(place).clone();
            match (&cell.definition, &cell.value) {
                // With a memory of its own, the rule neither fills the sheet's nor is held by it.
                (Definition::Function(definition), Ok(_)) => {
                    cell.value = Ok(Function::new(place, &cell.name, definition).into_value()?);
                }
                (_, Ok(value)) => inputs += sum_of_numbers(value),
                (_, Err(_)) => {}
            }
            cells.insert(place, cell);
        }
        let Context { files, builtins, interrupted, .. } = scope.context;
        let mut context = Context::new(files.clone(), builtins, interrupted.clone());
        context.rule_inputs = Some(inputs);
        Ok(Self { function: function.cell, cells, context, caller })
    }

    /// The rule as the library takes it. Where the function fails it is not a number, which the
    /// library refuses; [`Rule::take_failure`] then says why.
    pub(crate) fn into_fn(self) -> impl Fn(&Quantity) -> Quantity + Send + Sync {
        move |argument| {
            self.at(argument).unwrap_or_else(|error| {
                CALLS.with_borrow_mut(|calls| {
                    calls.failure.get_or_insert(error);
                });
                f64::NAN.into()
            })
        }
    }

    /// Why a rule first failed on this thread, since this was last asked.
    pub(super) fn take_failure() -> Option<Error> {
        CALLS.with_borrow_mut(|calls| calls.failure.take())
    }

    fn at(&self, argument: &Quantity) -> Result<Quantity> {
        let name = &self.cells[&self.function].name;
        let call = || format!("{name}({})", argument.shown());
        let nesting = Nesting::enter();
        ensure!(
            !nesting.is_too_deep,
            "{} is a rule inside more than {DEEPEST_RULES} others; does a law need itself?",
            call()
        );
        let scope =
            Scope { cells: &[], supposed: Some(&self.cells), what_ifs: 0, context: &self.context };
        let value = (self.caller)(scope, self.function, argument.clone().into());
        let value = value.map_err(|failure| match failure.origin {
            Some(origin) => {
                let needed = &scope.cell(origin).name;
                Error::invalid(format!("{} needs `{needed}`: {}", call(), failure.error))
            }
            None => failure.error,
        })?;
        match value.number() {
            Some(number) => {
                Ok(self.context.settings().iter().fold(number.clone(), Quantity::shaped_by))
            }
            None => Err(Error::invalid(format!("{} is {}, not a number", call(), value.what()))),
        }
    }
}

fn sum_of_numbers(value: &Value) -> Quantity {
    match value.items() {
        Some(items) => items.iter().map(sum_of_numbers).sum(),
        None => value.number().cloned().unwrap_or(0.into()),
    }
}

/// Counts a rule for as long as it runs.
struct Nesting {
    is_too_deep: bool,
    /// What a rule that ran before it left, which the calls inside this one must not take.
    earlier_failure: Option<Error>,
}

impl Nesting {
    fn enter() -> Self {
        CALLS.with_borrow_mut(|calls| {
            calls.depth += 1;
            calls.is_too_deep |= calls.depth > DEEPEST_RULES;
            Self { is_too_deep: calls.is_too_deep, earlier_failure: calls.failure.take() }
        })
    }
}

impl Drop for Nesting {
    fn drop(&mut self) {
        CALLS.with_borrow_mut(|calls| {
            calls.depth -= 1;
            calls.is_too_deep &= calls.depth > 0;
            calls.failure = self.earlier_failure.take();
        });
    }
}
