//! Looks up the names of a formula, and matches each call's arguments to its function.
//!
//! A name is an argument of the function that is being defined, or else a cell. Before a bracket it
//! is such an argument, or the user's function of just that spelling, or else a built-in one.

use super::cell::{Definition, FunctionDefinition};
use super::expr::{BuiltinCall, Expr, FunctionCall, FurtherArgument};
use super::function::match_arguments;
use super::library::{Body, Library};
use super::names::Names;
use super::signature::{Places, Signature};
use crate::cells::syntax::{Argument, Call, Formula, Operator, Statement, Target, error_at};
use crate::error::{Error, Result};
use std::sync::Arc;

/// The cells from which the cell `basis` is made.
pub(crate) const PARTS_OF_BASIS: [&str; 3] = ["table", "interest", "fractional_ages"];

/// What a statement defines, and the cells that that reads.
pub(super) fn resolve(
    statement: &Statement,
    names: &mut Names,
    library: &'static Library,
) -> Result<(Definition, Vec<usize>)> {
    let formula = statement.formula.as_ref().map_err(Clone::clone)?;
    let parameters = match &statement.target {
        Target::Function { parameters, .. } => parameters.as_deref(),
        _ => None,
    };
    let mut resolver = Resolver {
        source: &statement.text,
        parameters: parameters.unwrap_or_default(),
        names,
        library,
        reads_functions: false,
    };
    let body = match formula {
        Formula::Call(call) if parameters.is_none() => resolver.call(call, true)?,
        _ => resolver.formula(formula)?,
    };
    if matches!(&body, Expr::Builtin(call) if call.signature.is_action) {
        return Ok((Definition::Action(Arc::new(body)), Vec::new()));
    }
    let mut reads = body.cells();
    if resolver.reads_functions {
        reads.extend(names.functions.keys());
        reads.sort_unstable();
        reads.dedup();
    }
    let definition = match parameters {
        Some(parameters) => Definition::Function(Arc::new(FunctionDefinition {
            text: statement.text.trim().to_owned(),
            parameters: parameters.to_vec(),
            is_stepped: stepped_parameters(&body, parameters.len()),
            body,
        })),
        None => Definition::Formula(Arc::new(body)),
    };
    Ok((definition, reads))
}

/// Those that some call passes on as `t + 1` or `t - 1/12`; if none is, the first.
fn stepped_parameters(body: &Expr, count: usize) -> Vec<bool> {
    let is_typed_number = |formula: &Expr| {
        formula.parts().iter().all(|part| matches!(part, Expr::Number { .. } | Expr::Chain(..)))
    };
    let is_step = |(operator, step): &(Operator, Expr)| {
        matches!(operator, Operator::Add | Operator::Subtract) && is_typed_number(step)
    };
    let mut is_stepped = vec![false; count];
    for part in body.parts() {
        let Expr::Function(call) = part else { continue };
        for argument in &call.arguments {
            if let Expr::Chain(first, steps) = argument
                && let Expr::Parameter(place) = **first
            {
                is_stepped[place] |= steps.iter().all(is_step);
            }
        }
    }
    if count > 0 && !is_stepped.contains(&true) {
        is_stepped[0] = true;
    }
    is_stepped
}

struct Resolver<'a> {
    source: &'a str,
    parameters: &'a [String],
    names: &'a mut Names,
    library: &'static Library,
    reads_functions: bool,
}

impl Resolver<'_> {
    fn formula(&mut self, formula: &Formula) -> Result<Expr> {
        Ok(match formula {
            &Formula::Number { value, is_percent } => Expr::Number { value, is_percent },
            Formula::Text(text) => Expr::Text(text.as_str().into()),
            Formula::Name(name) => self.name(name),
            Formula::List(items) => {
                Expr::List(items.iter().map(|item| self.formula(item)).collect::<Result<_>>()?)
            }
            Formula::Chain(first, rest) => {
                let first = self.formula(first)?;
                let mut operands = Vec::with_capacity(rest.len());
                for (operator, operand) in rest {
                    operands.push((*operator, self.formula(operand)?));
                }
                Expr::Chain(Box::new(first), operands)
            }
            Formula::Negative(inner) => Expr::Negative(Box::new(self.formula(inner)?)),
            Formula::Call(call) => self.call(call, false)?,
        })
    }

    fn parameter(&self, name: &str) -> Option<Expr> {
        self.parameters.iter().position(|known| known == name).map(Expr::Parameter)
    }

    fn name(&mut self, name: &str) -> Expr {
        self.parameter(name).unwrap_or_else(|| Expr::Cell(self.names.place(name)))
    }

    fn call(&mut self, call: &Call, stands_alone: bool) -> Result<Expr> {
        if let Some(parameter) = self.parameter(&call.name) {
            return self.function_call(call, parameter, None);
        }
        if let Some(place) = self.names.find(&call.name)
            && let Some(parameters) = self.names.functions.get(&place).cloned()
        {
            return self.function_call(call, Expr::Cell(place), parameters.as_deref());
        }
        let Some(builtin) = self.library.place_of(&call.name) else {
            let builtins = self.library.signatures().iter().map(|signature| signature.name);
            let known = self.names.function_names().chain(builtins);
            let unknown = Error::unknown("function", &call.name, known);
            return Err(self.error(call.start, unknown.message()));
        };
        let signature = self.library.signature(builtin);
        if signature.is_action && !stands_alone {
            let message = format!("`{}` must stand alone, and not inside a formula", call.name);
            return Err(self.error(call.start, &message));
        }
        self.reads_functions |= signature.reads_functions;
        let resolved = self.builtin_call(call, builtin)?;
        if !matches!(self.library.body(builtin), Body::Choice) {
            return Ok(Expr::Builtin(Box::new(resolved)));
        }
        let mut given = resolved.arguments.into_iter();
        let zero = || Expr::Number { value: 0.0, is_percent: false };
        let parts = [(); 3].map(|()| given.next().flatten().unwrap_or_else(zero));
        Ok(Expr::If(Box::new(parts)))
    }

    /// `parameters` are the function's, if they are known yet.
    fn function_call(
        &mut self,
        call: &Call,
        function: Expr,
        parameters: Option<&[String]>,
    ) -> Result<Expr> {
        self.check_order(call)?;
        let names: Vec<_> = call.arguments.iter().map(|argument| argument.name.clone()).collect();
        if let Some(parameters) = parameters {
            match_arguments(&call.name, parameters, &names)
                .map_err(|error| self.error(call.start, error.message()))?;
        }
        let arguments = call.arguments.iter().map(|argument| self.formula(&argument.formula));
        let arguments = arguments.collect::<Result<_>>()?;
        let name = call.name.clone();
        Ok(Expr::Function(Box::new(FunctionCall { name, function, arguments, names })))
    }

    fn check_order(&self, call: &Call) -> Result<()> {
        let mut from_first_name = call.arguments.iter().skip_while(|given| given.name.is_none());
        match from_first_name.find(|given| given.name.is_none()) {
            Some(unnamed) => {
                Err(self.error(unnamed.start, "after a named argument, the rest need names too"))
            }
            None => Ok(()),
        }
    }

    fn builtin_call(&mut self, call: &Call, builtin: usize) -> Result<BuiltinCall> {
        let signature = self.library.signature(builtin);
        if !signature.compares {
            self.check_order(call)?;
        }
        let arguments = signature.parameters.iter().map(|_| None).collect();
        let mut resolved = BuiltinCall {
            builtin,
            signature,
            arguments,
            written: Places::default(),
            further: Vec::new(),
        };
        for (position, argument) in call.arguments.iter().enumerate() {
            self.add_argument(&mut resolved, position, argument)?;
        }
        for (parameter, argument) in signature.parameters.iter().zip(&mut resolved.arguments) {
            if argument.is_some() {
                continue;
            }
            if parameter.is_required {
                let message = format!("`{}` is missing from {signature}", parameter.name);
                return Err(self.error(call.end, &message));
            }
            if parameter.is_from_cell {
                *argument = Some(self.unwritten_argument(parameter.name));
            }
        }
        Ok(resolved)
    }

    fn add_argument(
        &mut self,
        call: &mut BuiltinCall,
        position: usize,
        argument: &Argument,
    ) -> Result<()> {
        let signature = call.signature;
        let (name, formula) = match &argument.name {
            Some(name) if signature.compares => (None, self.comparison(name, argument)?),
            name => (name.as_deref(), self.formula(&argument.formula)?),
        };
        let place = match name {
            Some(name) => signature.place_of(name),
            None => (position < signature.positional).then_some(position),
        };
        let fault = match (place, name) {
            (Some(place), _) if call.arguments[place].is_none() => {
                call.arguments[place] = Some(with_its_sign(signature, place, formula));
                call.written = call.written.with(place);
                return Ok(());
            }
            (Some(place), _) => format!("`{}` is given twice", signature.parameters[place].name),
            (None, None) if signature.takes_more => {
                call.further.push(FurtherArgument { name: None, cell: None, formula });
                return Ok(());
            }
            (None, Some(name)) if signature.takes_names => {
                let varies_cells = matches!(self.library.body(call.builtin), Body::Formulas(_));
                let cell = varies_cells.then(|| self.names.place(name));
                call.further.push(FurtherArgument { name: Some(name.to_owned()), cell, formula });
                return Ok(());
            }
            (None, Some(name)) => {
                let what = format!("argument of `{}` named", signature.name);
                let known = signature.parameters.iter().map(|known| known.name);
                Error::unknown(&what, name, known).message().to_owned()
            }
            (None, None) => format!("too many arguments for {signature}"),
        };
        Err(self.error(argument.start, &fault))
    }

    /// `name = …` as a comparison.
    fn comparison(&mut self, name: &str, argument: &Argument) -> Result<Expr> {
        if argument.is_bare_comparison {
            return Err(self.error(argument.start, "comparisons do not chain; use brackets"));
        }
        let left = self.formula(&Formula::of_word(name))?;
        let right = self.formula(&argument.formula)?;
        Ok(Expr::Chain(Box::new(left), vec![(Operator::Equal, right)]))
    }

    /// What a call takes when it is not given. In `f(interest) := …` the argument serves as the
    /// rate, in the basis too.
    fn unwritten_argument(&mut self, name: &str) -> Expr {
        let whole = self.name(name);
        let parts = PARTS_OF_BASIS.map(|part| self.parameter(part));
        if name != "basis" || parts.iter().all(Option::is_none) {
            return whole;
        }
        let builtin = self.library.basis_adjuster();
        Expr::Builtin(Box::new(BuiltinCall {
            builtin,
            signature: self.library.signature(builtin),
            arguments: [Some(whole)].into_iter().chain(parts).collect(),
            written: Places::default(),
            further: Vec::new(),
        }))
    }

    fn error(&self, offset: usize, message: &str) -> Error {
        error_at(self.source, offset, message)
    }
}

/// Keeps the `%` of a rate of interest that needs it.
fn with_its_sign(signature: &Signature, place: usize, formula: Expr) -> Expr {
    let is_rate = ["interest", "hurdle"].contains(&signature.parameters[place].name);
    match formula {
        Expr::Number { value, is_percent: true } if is_rate && value >= 1.0 => {
            Expr::HighRate(value)
        }
        other => other,
    }
}
