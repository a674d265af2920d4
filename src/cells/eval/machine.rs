//! Works out a formula.
//!
//! What is still to do waits on a list of tasks, and not on the thread's stack. So a function may
//! call itself thousands deep, wherever the library runs.

use super::call_stack::{CallStack, MOST_CALLS, OpenCall};
use super::cell::{Definition, Failure, FunctionDefinition, Outcome};
use super::evaluator::Evaluator;
use super::expr::{BuiltinCall, Expr, FunctionCall};
use super::function::{CallKey, Dependence, Function, dependence, match_arguments, stepped_value};
use super::library::{Body, Library, call_builtin};
use super::lists::{common_length, item_at, list};
use super::operators::{apply, negate};
use super::rule::Rule;
use super::scope::Scope;
use super::value::{IntoValue, Value};
use crate::cells::syntax::Operator;
use crate::error::{Error, Result};
use crate::quantity::{Format, Given, GivenKind, Quantity};

/// The library looks into a law that is made from a law by recursion, so that must stay shallow.
const DEEPEST_OBJECT: u32 = 100;

/// The value of the cell at a place, under its name.
pub(super) fn calculate(library: &'static Library, scope: Scope, place: usize) -> Outcome {
    let cell = scope.cell(place);
    let formula = match &cell.definition {
        Definition::Undefined | Definition::Settled => return cell.value.clone(),
        Definition::Function(definition) => {
            // A mistyped name is reported here, and not only once the function is called.
            for read in cell.reads.iter().filter(|read| !scope.cell(**read).is_defined()) {
                scope.read(*read)?;
            }
            return Ok(Function::new(place, &cell.name, definition).into_value()?);
        }
        Definition::Formula(formula) | Definition::Action(formula) => formula,
    };
    if cell.is_named
        && let Expr::Number { value, is_percent } = **formula
    {
        return Ok(input(&cell.name, value, is_percent).into());
    }
    let value = Machine::new(library, scope, &[]).run(Task::Evaluate(formula))?;
    Ok(match value.number() {
        Some(number) if cell.is_named => number.named(&cell.name).into(),
        _ => value,
    })
}

/// A cell that is just a number is an input of a workbook.
fn input(name: &str, value: f64, is_percent: bool) -> Quantity {
    let format = if is_percent { Format::Percent } else { Format::General };
    let letter = (name == "interest").then_some("i");
    Given { format, letter, ..Given::new(name.to_owned(), GivenKind::Input) }.with_value(value)
}

/// Each but the first takes its operands from the values found so far, the last on top.
enum Task<'a> {
    Evaluate(&'a Expr),
    /// Makes a list of so many values.
    Gather(usize),
    Apply(Operator),
    Negate,
    /// Goes on to the branch of an `if` that its condition picks.
    Branch(&'a [Expr; 3]),
    /// Joins the value of the branch taken to its condition, and to the branch not taken.
    Join(Quantity, &'a Expr),
    CallBuiltin(&'a BuiltinCall),
    CallFunction(&'a FunctionCall),
    /// Starts on the body of the function of a cell.
    Enter(usize, Vec<Value>),
    Return,
}

struct Machine<'a> {
    library: &'static Library,
    scope: Scope<'a>,
    /// Those of the call in which the formula stands, if it stands in one.
    outer_arguments: &'a [Value],
    /// Whether it may only use calls that are worked out already.
    only_recalls: bool,
    tasks: Vec<Task<'a>>,
    values: Vec<Value>,
    calls: CallStack,
}

impl<'a> Machine<'a> {
    fn new(library: &'static Library, scope: Scope<'a>, outer_arguments: &'a [Value]) -> Self {
        Self {
            library,
            scope,
            outer_arguments,
            only_recalls: false,
            tasks: Vec::with_capacity(16),
            values: Vec::with_capacity(8),
            calls: CallStack::default(),
        }
    }

    fn run(mut self, first: Task<'a>) -> Outcome {
        self.tasks.push(first);
        while let Some(task) = self.tasks.pop() {
            if let Err(failure) = self.perform(task) {
                return Err(match self.calls.innermost() {
                    Some(call) => failure.within(&format!("in {}", call.shown())),
                    None => failure,
                });
            }
        }
        Ok(self.take())
    }

    fn perform(&mut self, task: Task<'a>) -> Result<(), Failure> {
        self.scope.context.check_interrupt()?;
        let value = match task {
            Task::Evaluate(formula) => return self.begin(formula),
            Task::Branch(parts) => return Ok(self.branch(parts)?),
            Task::CallFunction(call) => return Ok(self.call_function(call)?),
            Task::Enter(cell, arguments) => return self.enter(cell, arguments),
            Task::Gather(count) => list(self.take_last(count).into_iter().map(Ok))?,
            Task::Apply(operator) => {
                let right = self.take();
                let left = self.take();
                apply(operator, &left, &right)?
            }
            Task::Negate => negate(&self.take())?,
            Task::Join(condition, other) => self.join(condition, other),
            Task::CallBuiltin(call) => self.call_builtin(call)?,
            Task::Return => self.leave(),
        };
        self.values.push(value);
        Ok(())
    }

    /// Gives the value of a formula that has no parts, or plans the work on its parts.
    fn begin(&mut self, formula: &'a Expr) -> Result<(), Failure> {
        match formula {
            Expr::Number { value, .. } => self.values.push(Quantity::from(value).into()),
            Expr::HighRate(rate) => {
                self.values.push(Quantity::from(rate).named("i").shown_as(Format::Percent).into());
            }
            Expr::Text(text) => self.values.push((**text).into()),
            Expr::Cell(place) => self.values.push(self.scope.read(*place)?),
            Expr::Parameter(place) => self.values.push(self.arguments()[*place].clone()),
            Expr::List(items) => self.plan(items.iter(), Task::Gather(items.len())),
            Expr::Chain(first, rest) => {
                for (operator, operand) in rest.iter().rev() {
                    self.plan([operand], Task::Apply(*operator));
                }
                self.tasks.push(Task::Evaluate(first));
            }
            Expr::Negative(inner) => self.plan([&**inner], Task::Negate),
            Expr::If(parts) => self.plan([&parts[0]], Task::Branch(parts)),
            Expr::Builtin(call) => match self.library.body(call.builtin) {
                Body::Formulas(body) => {
                    let value = body(self, call).map_err(|fault| fault.within(call.signature.name));
                    self.values.push(value?);
                }
                _ => self.plan(call.formulas(), Task::CallBuiltin(call)),
            },
            Expr::Function(call) => {
                self.plan(&call.arguments, Task::CallFunction(call));
                self.tasks.push(Task::Evaluate(&call.function));
            }
        }
        Ok(())
    }

    /// Plans to evaluate the operands in order, and then to do `last` with their values.
    fn plan(
        &mut self,
        operands: impl IntoIterator<Item = &'a Expr, IntoIter: DoubleEndedIterator>,
        last: Task<'a>,
    ) {
        self.tasks.push(last);
        self.tasks.extend(operands.into_iter().rev().map(Task::Evaluate));
    }

    fn take(&mut self) -> Value {
        self.values.pop().expect("every task is planned with its operands")
    }

    fn take_last(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    fn arguments(&self) -> &[Value] {
        self.calls.innermost().map_or(self.outer_arguments, |call| &call.arguments)
    }

    fn is_in_rule(&self) -> bool {
        self.scope.context.rule_inputs.is_some()
    }

    fn branch(&mut self, [_, if_so, if_not]: &'a [Expr; 3]) -> Result<()> {
        let condition = self.take();
        let condition = condition.number().ok_or_else(|| {
            condition.unexpected("a number or a comparison as the condition of `if`")
        })?;
        let (taken, other) =
            if condition.value() != 0.0 { (if_so, if_not) } else { (if_not, if_so) };
        // The library samples a rule at one point to learn what it rests on, so that needs both.
        if self.is_in_rule() || dependence(condition) != Dependence::None {
            self.tasks.push(Task::Join(condition.clone(), other));
        }
        self.tasks.push(Task::Evaluate(taken));
        Ok(())
    }

    /// The choice stays live in a workbook if the other branch is a number that needs no new call.
    /// Otherwise the inputs that decided it are fixed.
    fn join(&mut self, condition: Quantity, other: &Expr) -> Value {
        let taken = self.take();
        let other = taken.number().and_then(|_| {
            let mut machine = Machine::new(self.library, self.scope, self.arguments());
            machine.only_recalls = true;
            machine.run(Task::Evaluate(other)).ok()
        });
        let (Some(taken), Some(other)) = (taken.number(), other.as_ref().and_then(Value::number))
        else {
            let context = self.scope.context;
            let settings: Vec<_> = context.rule_inputs.iter().cloned().chain([condition]).collect();
            return context.shaped(taken, &settings);
        };
        // A plain condition would drop the other branch.
        let condition =
            if condition.is_constant() { Quantity::literal(condition.value()) } else { condition };
        let (if_so, if_not) =
            if condition.value() != 0.0 { (taken, other) } else { (other, taken) };
        condition.choose(if_so, if_not).into()
    }

    fn call_builtin(&mut self, call: &BuiltinCall) -> Result<Value> {
        let values = self.take_last(call.formulas().count());
        let Body::Values(body) = self.library.body(call.builtin) else {
            unreachable!("only a function of values has its arguments planned")
        };
        let value = call_builtin(body, call, values, self)?;
        if self.calls.innermost().is_some() && value.nesting() > DEEPEST_OBJECT {
            return Err(Error::invalid(format!(
                "{} is made from more than {DEEPEST_OBJECT} others, each inside the next",
                value.what()
            )));
        }
        Ok(value)
    }

    fn call_function(&mut self, call: &FunctionCall) -> Result<()> {
        let given = self.take_last(call.arguments.len());
        let callee = self.take();
        let Some(function) = callee.object::<Function>() else {
            return Err(Error::invalid(format!(
                "the argument `{}` is {}, so it cannot be called; if a function of that name is \
                 meant, rename the argument",
                call.name,
                callee.what()
            )));
        };
        let places = match_arguments(function.name(), function.parameters(), &call.names)?;
        let arguments = places.into_iter().map(|place| given[place].clone()).collect();
        self.tasks.push(Task::Enter(function.cell, arguments));
        Ok(())
    }

    fn enter(&mut self, cell: usize, arguments: Vec<Value>) -> Result<(), Failure> {
        if let Some(length) = common_length(&arguments)? {
            self.tasks.push(Task::Gather(length));
            for position in (0..length).rev() {
                let items = arguments.iter().map(|list| item_at(list, position)).collect();
                self.tasks.push(Task::Enter(cell, items));
            }
            return Ok(());
        }
        let Definition::Function(definition) = &self.scope.cell(cell).definition else {
            let name = &self.scope.cell(cell).name;
            return Err(Error::invalid(format!("`{name}` is no longer a function")).into());
        };
        let call = self.prepare(cell, definition, arguments)?;
        let Some(function) = call.function() else {
            return Err(call.function.unexpected("a function").into());
        };
        if let Some(result) = function.recall(&call.key) {
            function.notes.copy_to(&self.scope.context.notes);
            self.values.push(self.scope.context.shaped(result, &call.settings));
            return Ok(());
        }
        if self.only_recalls {
            return Err(Error::invalid("the call is not worked out").into());
        }
        if self.calls.innermost().is_none() {
            function.forget_beyond(MOST_CALLS);
        }
        // Its error names the calls itself.
        self.calls.push(call).inspect_err(|_| self.calls.abandon())?;
        self.plan([&definition.body], Task::Return);
        Ok(())
    }

    /// A call as it is remembered. A time of a recursion, and any number that depends on no input,
    /// is passed as a plain copy: calls with the same value are then one, and a row of a column.
    /// Any other argument is passed with its working, and stays live.
    fn prepare(
        &self,
        cell: usize,
        definition: &FunctionDefinition,
        mut arguments: Vec<Value>,
    ) -> Result<OpenCall, Failure> {
        let is_recursive = self.scope.cell(cell).is_recursive;
        let mut key = CallKey::default();
        let mut settings = Vec::new();
        for (argument, is_stepped) in arguments.iter_mut().zip(&definition.is_stepped) {
            let is_time = is_recursive && *is_stepped;
            let number = argument.number().filter(|_| self.is_tabulated(cell));
            let copied = number.map(|number| (number, dependence(number)));
            let Some((number, dependence)) =
                copied.filter(|(_, dependence)| is_time || *dependence < Dependence::OnInputs)
            else {
                key.add(argument);
                continue;
            };
            if dependence != Dependence::None {
                settings.push(number.clone());
            }
            let value = if is_time { stepped_value(number) } else { number.value() };
            key.add_number(value);
            *argument = Quantity::literal(value).into();
        }
        let notes_before = self.scope.context.notes.count();
        Ok(OpenCall {
            cell,
            function: self.scope.read(cell)?,
            key,
            arguments,
            settings,
            notes_before,
        })
    }

    /// Whether a function's calls can be rows of a column. The library follows its own variable
    /// through a rule, to differentiate it, so there only a recursion takes copies.
    fn is_tabulated(&self, cell: usize) -> bool {
        !self.is_in_rule() || self.scope.cell(cell).is_recursive
    }

    /// Names and remembers the result of the innermost call.
    fn leave(&mut self) -> Value {
        let mut result = self.take();
        let Some(open) = self.calls.pop() else { return result };
        if let (Some(number), Some(call)) = (result.number(), open.call()) {
            result = if self.is_tabulated(open.cell) {
                number.clone().called_as(call).into()
            } else {
                number.clone().labelled(crate::quantity::Label::new(call.symbol(), "")).into()
            };
        }
        if let Some(function) = open.function.object::<Function>() {
            function.remember(open.key, open.arguments, result.clone());
            let notes = &self.scope.context.notes;
            if notes.count() > open.notes_before {
                notes.copy_to(&function.notes);
            }
        }
        self.scope.context.shaped(result, &open.settings)
    }
}

impl Evaluator for Machine<'_> {
    fn scope(&self) -> Scope<'_> {
        self.scope
    }

    fn evaluate_in(&self, scope: Scope, formula: &Expr) -> Outcome {
        let mut machine = Machine::new(self.library, scope, self.arguments());
        machine.only_recalls = self.only_recalls;
        machine.run(Task::Evaluate(formula))
    }

    fn calculate_in(&self, scope: Scope, cell: usize) -> Outcome {
        calculate(self.library, scope, cell)
    }

    fn rule(&self, function: &Function) -> Result<Rule> {
        let library = self.library;
        let caller = move |scope: Scope, cell: usize, argument: Value| {
            Machine::new(library, scope, &[]).run(Task::Enter(cell, vec![argument]))
        };
        Rule::new(self.scope, function, Box::new(caller))
    }
}
