//! The built-in functions of a sheet, and how one is called.

use super::arguments::Arguments;
use super::cell::{Outcome, within};
use super::evaluator::Evaluator;
use super::expr::BuiltinCall;
use super::function::{Dependence, dependence};
use super::lists::each;
use super::rule::Rule;
use super::signature::Signature;
use super::value::{IntoValue, Kind, Making, Value};
use crate::error::advice::Reader;
use crate::error::{Error, Result};
use foldhash::HashMap;

type ValueBody = Box<dyn Fn(&Arguments) -> Result<Value> + Send + Sync>;

pub(super) enum Body {
    /// It is given the values of its arguments.
    Values(ValueBody),
    /// It decides for itself which arguments to evaluate, and with what in the cells.
    Formulas(fn(&dyn Evaluator, &BuiltinCall) -> Outcome),
    /// It is `if`, which the machine carries out itself.
    Choice,
}

pub(crate) struct Library {
    /// The last is the one that adjusts a basis, which has no name for users.
    signatures: Vec<Signature>,
    bodies: Vec<Body>,
    /// By the name in lower case.
    places: HashMap<String, usize>,
}

impl Library {
    /// Those that users can call.
    pub(crate) fn signatures(&self) -> &[Signature] {
        &self.signatures[..self.basis_adjuster()]
    }

    /// The function of this name, in any letter case.
    pub(crate) fn find(&self, name: &str) -> Option<&Signature> {
        self.place_of(name).map(|place| &self.signatures[place])
    }

    pub(super) fn place_of(&self, name: &str) -> Option<usize> {
        self.places.get(&name.to_ascii_lowercase()).copied()
    }

    pub(super) fn signature(&self, place: usize) -> &Signature {
        &self.signatures[place]
    }

    pub(super) fn body(&self, place: usize) -> &Body {
        &self.bodies[place]
    }

    pub(super) fn basis_adjuster(&self) -> usize {
        self.signatures.len() - 1
    }
}

/// Calls a built-in function with the values of its [`formulas`](BuiltinCall::formulas).
pub(super) fn call_builtin(
    body: &ValueBody,
    call: &BuiltinCall,
    values: Vec<Value>,
    evaluator: &dyn Evaluator,
) -> Result<Value> {
    let nesting = 1 + values.iter().map(Value::nesting).max().unwrap_or(0);
    let mut values = values.into_iter();
    let arguments: Vec<Option<Value>> =
        call.arguments.iter().map(|given| given.as_ref().and_then(|_| values.next())).collect();
    let names = call.further.iter().map(|argument| argument.name.as_deref());
    let further: Vec<(Option<&str>, Value)> = names.zip(values).collect();

    let call_once = |values: &[Option<Value>]| {
        let context = evaluator.scope().context;
        context.check_interrupt()?;
        let arguments = Arguments::new(call, evaluator, values, &further);
        if call.is_about_survival() {
            arguments.does_not_matter("interest", "survival does not depend on it");
        }
        // An earlier call may have probed a rule where it fails, and done without it.
        Rule::take_failure();
        let outcome = Reader::of_formula().advised_in(|| body(&arguments));
        let mut value = outcome.map_err(with_failure_of_rule)?;
        arguments.refuse_unread()?;
        if let Kind::Object(_, making) = &mut value.0 {
            let (has_own_table, own_interest) =
                (arguments.gives_own_table(), arguments.own_interest());
            *making = Making { nesting, has_own_table, own_interest };
        }
        let mut settings = arguments.settings.take();
        settings.retain(|setting| dependence(setting) != Dependence::None);
        Ok(context.shaped(value, &settings))
    };
    let call_all = || over_lists(call.signature, &arguments, &call_once);
    let result = match call.signature.is_shared {
        true => evaluator.scope().context.shared.result(call.builtin, &arguments, call_all),
        false => call_all(),
    };
    result.map_err(|error| within(call.signature.name, error))
}

/// Calls a function once, or on each item of the lists that stand where it takes one value.
fn over_lists(
    signature: &Signature,
    values: &[Option<Value>],
    call_once: &dyn Fn(&[Option<Value>]) -> Result<Value>,
) -> Result<Value> {
    let list_at = |place: usize| {
        let value = values[place].as_ref().filter(|_| !signature.parameters[place].takes_list)?;
        value.items().map(|_| (place, value))
    };
    let (places, lists): (Vec<usize>, Vec<&Value>) = (0..values.len()).filter_map(list_at).unzip();
    if lists.is_empty() {
        return call_once(values);
    }
    each(&lists, |items| {
        let mut values = values.to_vec();
        for (place, item) in places.iter().zip(items) {
            values[*place] = Some(item.clone());
        }
        over_lists(signature, &values, call_once)
    })
}

/// The library only sees that a rule gave no number. This adds why.
fn with_failure_of_rule(error: Error) -> Error {
    match Rule::take_failure() {
        Some(cause) => Error::new(error.kind(), format!("{cause}; so {error}")),
        None => error,
    }
}

/// A library that is being put together, area by area.
#[derive(Default)]
pub(crate) struct LibraryBuilder {
    signatures: Vec<Signature>,
    bodies: Vec<Body>,
    area: &'static str,
}

impl LibraryBuilder {
    /// The functions that follow are listed under this heading.
    pub(crate) fn start_area(&mut self, area: &'static str) {
        self.area = area;
    }

    /// Starts a function. [`Signature::written_as`] says how its signature is written.
    pub(crate) fn add(&mut self, signature: &'static str) -> NewFunction<'_> {
        let signature = Signature { area: self.area, ..Signature::written_as(signature) };
        NewFunction { library: self, signature }
    }

    /// `adjust_basis` gives a basis with some of its parts replaced. It serves a user's function
    /// whose own arguments are named after those parts.
    pub(crate) fn finish<T: IntoValue + 'static>(
        mut self,
        adjust_basis: fn(&Arguments) -> Result<T>,
    ) -> Library {
        let names = self.signatures.iter().map(|signature| signature.name.to_owned());
        let places = names.zip(0..).collect();
        self.add("basis(basis, table?, interest?, fractional_ages?)").body(adjust_basis);
        Library { signatures: self.signatures, bodies: self.bodies, places }
    }
}

/// A function that lacks only its body.
#[must_use]
pub(crate) struct NewFunction<'a> {
    library: &'a mut LibraryBuilder,
    signature: Signature,
}

impl NewFunction<'_> {
    pub(crate) fn gives(mut self, summary: &'static str) -> Self {
        self.signature.summary = summary;
        self
    }

    pub(crate) fn example(mut self, formula: &'static str) -> Self {
        self.signature.example = formula;
        self
    }

    /// `a=b` among its arguments is a comparison, as in Excel's `IF`.
    pub(crate) fn comparing(mut self) -> Self {
        self.signature.compares = true;
        self
    }

    /// It does something, and so must not run again when other cells change.
    pub(crate) fn action(mut self) -> Self {
        self.signature.is_action = true;
        self
    }

    /// It makes a table or a rate. Calls with the same arguments give the same one, so that a
    /// workbook holds it once.
    pub(crate) fn shared(mut self) -> Self {
        self.signature.is_shared = true;
        self
    }

    /// It takes a basis for its mortality alone, so `interest` has no effect on it.
    pub(crate) fn about_survival(mut self) -> Self {
        self.signature.is_about_survival = true;
        self
    }

    /// It is worked out again when the user defines a function.
    pub(crate) fn reading_functions(mut self) -> Self {
        self.signature.reads_functions = true;
        self
    }

    pub(crate) fn body<T: IntoValue + 'static>(self, body: fn(&Arguments) -> Result<T>) {
        self.with_body(Body::Values(Box::new(move |call| body(call)?.into_value())));
    }

    /// It takes its arguments as formulas, and tries them with other values in some cells.
    pub(crate) fn what_if(self, body: fn(&dyn Evaluator, &BuiltinCall) -> Outcome) {
        self.with_body(Body::Formulas(body));
    }

    /// It chooses between its second and third arguments by its first.
    pub(crate) fn choice(self) {
        self.with_body(Body::Choice);
    }

    fn with_body(self, body: Body) {
        self.library.signatures.push(self.signature);
        self.library.bodies.push(body);
    }
}
