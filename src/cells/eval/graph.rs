//! The cells, who reads whom, and recalculation of only what a change reaches.

use super::cell::{Cell, Definition, Failure, Outcome};
use super::library::Library;
use super::machine::calculate;
use super::names::Names;
use super::order::{circle_through, groups_reached};
use super::resolve::resolve;
use super::scope::{Context, Scope};
use crate::cells::files::Files;
use crate::cells::syntax::{Statement, Target};
use crate::error::Error;
use crate::quantity::notes::add_notes;
use foldhash::HashMap;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// A longer circle is shown by its start.
const LONGEST_CIRCLE: usize = 20;

pub(crate) struct Graph {
    library: &'static Library,
    context: Context,
    names: Names,
    /// These three are by place.
    cells: Vec<Cell>,
    readers: Vec<Vec<usize>>,
    statements: Vec<Option<Statement>>,
    /// The cells that have called each name. What a call means changes when the user defines a
    /// function of that name.
    callers: HashMap<String, BTreeSet<usize>>,
    definitions: usize,
}

impl Graph {
    /// With the cells that these statements define, which count as defaults.
    pub(crate) fn new(library: &'static Library, files: Files, defaults: &[&str]) -> Self {
        let mut graph = Self {
            library,
            context: Context::new(Arc::new(files), library.signatures(), Arc::default()),
            names: Names::default(),
            cells: Vec::new(),
            readers: Vec::new(),
            statements: Vec::new(),
            callers: HashMap::default(),
            definitions: 0,
        };
        let (entered, _) = graph.enter(defaults.iter().map(|text| Statement::parse(text)));
        graph.cells.iter_mut().for_each(|cell| cell.defined_at = 0);
        // A call may ask whether its argument is a default, which only now it is.
        graph.recalculate(&entered);
        graph
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope { cells: &self.cells, supposed: None, what_ifs: 0, context: &self.context }
    }

    /// The place of the cell with this name, if something defines it.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).filter(|place| self.cells[*place].is_defined())
    }

    /// Whether the name is a function's, even one whose definition has a fault.
    pub(crate) fn is_function(&self, name: &str) -> bool {
        self.find(name).is_some_and(|place| self.names.functions.contains_key(&place))
    }

    /// Whether any formula reads this cell.
    /// Whether the cell of this name is as the sheet started.
    pub(crate) fn is_default(&self, name: &str) -> bool {
        self.find(name).is_some_and(|place| self.cells[place].defined_at == 0)
    }

    pub(crate) fn is_read(&self, place: usize) -> bool {
        !self.readers[place].is_empty()
    }

    pub(crate) fn statement(&self, place: usize) -> Option<&Statement> {
        self.statements.get(place)?.as_ref()
    }

    /// Enters statements in any order, and calculates once. Gives the cell of each statement, and
    /// every cell that was calculated.
    pub(crate) fn enter(
        &mut self,
        statements: impl Iterator<Item = Statement>,
    ) -> (Vec<usize>, Vec<usize>) {
        let mut affected = BTreeSet::new();
        let entered: Vec<usize> =
            statements.map(|statement| self.declare(statement, &mut affected)).collect();
        entered.iter().for_each(|place| {
            affected.remove(place);
        });
        let changed: Vec<usize> = entered.iter().copied().chain(affected).collect();
        changed.iter().for_each(|place| self.link(*place));
        (entered, self.recalculate(&changed))
    }

    /// Gives a cell a value of the host's, or a failure.
    pub(crate) fn set(&mut self, name: &str, value: Outcome) {
        let place = self.place(name);
        let mut affected = BTreeSet::new();
        self.note_kind(place, None, &mut affected);
        self.statements[place] = None;
        self.define(place, Definition::Settled, Vec::new(), value);
        affected.iter().for_each(|caller| self.link(*caller));
        self.recalculate(&[place].into_iter().chain(affected).collect::<Vec<_>>());
    }

    /// The place of a cell that is being defined.
    fn place(&mut self, name: &str) -> usize {
        let place = self.names.place(name);
        self.add_new_cells();
        self.definitions += 1;
        if self.cells[place].defined_at == 0 {
            self.cells[place].first_defined_at = self.definitions;
        }
        self.cells[place].defined_at = self.definitions;
        place
    }

    /// Gives a cell to each name that has been met and has none.
    fn add_new_cells(&mut self) {
        for (place, name) in self.names.all.iter().enumerate().skip(self.cells.len()) {
            self.cells.push(Cell::undefined(place, name.clone()));
            self.readers.push(Vec::new());
            self.statements.push(None);
        }
    }

    /// Gives a statement its cell. Adds to `affected` the cells whose calls now mean something else.
    fn declare(&mut self, statement: Statement, affected: &mut BTreeSet<usize>) -> usize {
        let (place, parameters) = match &statement.target {
            // No name starts with `=`, so a formula that is just a name gets a cell of its own.
            Target::Nothing => (self.place(&format!("={}", statement.text.trim())), None),
            Target::Cell(name) => (self.place(name), None),
            Target::Function { name, parameters } => (self.place(name), Some(parameters.clone())),
        };
        self.note_kind(place, parameters, affected);
        for call in statement.formula.iter().flat_map(|formula| formula.calls()) {
            self.callers.entry(call.name.clone()).or_default().insert(place);
        }
        self.cells[place].typed = statement.text.as_str().into();
        self.statements[place] = Some(statement);
        place
    }

    /// Records whether a cell is a function, and with which parameters.
    fn note_kind(
        &mut self,
        place: usize,
        parameters: Option<Option<Vec<String>>>,
        affected: &mut BTreeSet<usize>,
    ) {
        let before = match parameters.clone() {
            Some(parameters) => self.names.functions.insert(place, parameters),
            None => self.names.functions.remove(&place),
        };
        if before == parameters {
            return;
        }
        let name = &*self.cells[place].name;
        for (called, callers) in &self.callers {
            let builtin = || self.library.find(called);
            if called == name || builtin().is_some_and(|builtin| builtin.reads_functions) {
                let is_action = |caller: &&usize| {
                    matches!(self.cells[**caller].definition, Definition::Action(_))
                };
                affected.extend(callers.iter().filter(|caller| !is_action(caller)));
            }
        }
    }

    /// Looks up the names of a cell's statement.
    fn link(&mut self, place: usize) {
        let Some(statement) = &self.statements[place] else { return };
        let resolved = resolve(statement, &mut self.names, self.library);
        self.add_new_cells();
        match resolved {
            Ok((definition, reads)) => {
                self.define(place, definition, reads, Err(Error::invalid("not calculated").into()));
            }
            Err(error) => self.define(place, Definition::Settled, Vec::new(), Err(error.into())),
        }
    }

    fn define(&mut self, place: usize, definition: Definition, reads: Vec<usize>, value: Outcome) {
        let cell = &mut self.cells[place];
        for read in cell.reads.iter() {
            self.readers[*read].retain(|reader| *reader != place);
        }
        for read in &reads {
            self.readers[*read].push(place);
        }
        cell.definition = definition;
        cell.reads = reads.into();
        cell.value = value;
        cell.notes.clear();
    }

    /// Calculates the changed cells and all that read them, and returns them all.
    fn recalculate(&mut self, changed: &[usize]) -> Vec<usize> {
        let mut groups = groups_reached(changed, &self.cells, &self.readers);
        // An action reads no cell by name, and is to see them all calculated.
        let is_action =
            |place: &usize| matches!(self.cells[*place].definition, Definition::Action(_));
        if changed.iter().any(is_action) {
            let (actions, others): (Vec<usize>, Vec<usize>) =
                changed.iter().partition(|place| is_action(place));
            groups = groups_reached(&others, &self.cells, &self.readers);
            groups.extend(groups_reached(&actions, &self.cells, &self.readers));
        }
        for group in &groups {
            self.calculate_group(group);
        }
        self.context.shared.forget_calls();
        self.context.interrupted.store(false, Ordering::Relaxed);
        groups.concat()
    }

    /// Functions may call each other in a circle, but no other cell may stand in one.
    fn calculate_group(&mut self, group: &[usize]) {
        let is_circle = group.len() > 1 || self.cells[group[0]].reads.contains(&group[0]);
        let plain_cells = group.iter().filter(|place| !self.cells[**place].is_function());
        if is_circle
            && let Some(first) = plain_cells.min_by_key(|cell| self.cells[**cell].defined_at)
        {
            let failure = Failure::from(self.circle_error(*first));
            group.iter().for_each(|place| self.cells[*place].value = Err(failure.clone()));
            return;
        }
        for place in group {
            self.cells[*place].is_recursive = is_circle;
            self.cells[*place].value = calculate(self.library, self.scope(), *place);
            let mut notes = self.context.notes.take();
            for read in self.cells[*place].reads.iter().filter(|read| !group.contains(read)) {
                add_notes(&mut notes, &self.cells[*read].notes);
            }
            self.cells[*place].notes = notes;
        }
    }

    fn circle_error(&self, first: usize) -> Error {
        let circle = circle_through(first, &self.cells);
        let name = |place: &usize| &*self.cells[*place].name;
        let mut names: Vec<&str> = circle.iter().take(LONGEST_CIRCLE).map(name).collect();
        if circle.len() > LONGEST_CIRCLE {
            names.push("…");
        }
        names.push(name(&first));
        Error::invalid(format!(
            "these cells depend on each other in a circle: {}",
            names.join(" → ")
        ))
    }
}
