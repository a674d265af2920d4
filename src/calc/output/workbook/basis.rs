//! The `Basis` sheet: every setting that `calc` needs to give the same results again.

use crate::calc::input::{Bases, Rate, Settings, TABLE_FOR, TOTALS_BY};
use crate::calc::value::Report;
use crate::error::Result;
use crate::export::xlsx::{Address, InputRule, Placement, Scope, SheetId, SheetWriter, Style};
use crate::import::version::FORMAT_VERSION;
use crate::import::{PolicyOptions, Setting};
use crate::portfolio::product::SharedExpenses;
use crate::quantity::node::Expr;
use crate::quantity::{Column, Domain, Format, Quantity, Real};
use crate::valuation::LIVE_RATES;

/// The defined name of the cell that is 1 while the interest and the tables are as they were
/// written.
pub(super) const GUARD: &str = "basis_unchanged";
const INTEREST_ROW: u32 = 3;

pub(super) struct BasisSheet {
    id: SheetId,
    interest: Quantity,
    expenses: Vec<(Rate, Quantity)>,
    /// Name, value and meaning.
    fixed: Vec<(String, String, &'static str)>,
    derived: Vec<(String, Quantity, &'static str)>,
}

impl BasisSheet {
    /// Gives the interest and the expenses their cells. The rest must wait for [`place`](Self::place).
    pub(super) fn new(id: SheetId, settings: &Settings, placement: &mut Placement) -> Result<Self> {
        let interest = settings.interest.i()?;
        placement.put_named(&interest, id.at(INTEREST_ROW, 1), "interest", Scope::Workbook);
        let rates = |shared: &SharedExpenses| {
            Rate::all().map(|rate| (rate, rate.of(&shared.expenses).clone())).collect()
        };
        let expenses: Vec<(Rate, Quantity)> =
            settings.expenses.as_ref().map(rates).unwrap_or_default();
        for (row, (rate, given)) in expenses.iter().enumerate() {
            placement.put_named(
                given,
                id.at(INTEREST_ROW + 1, 1).down(row),
                &rate.name(),
                Scope::Workbook,
            );
        }
        Ok(Self { id, interest, expenses, fixed: Vec::new(), derived: Vec::new() })
    }

    /// Lists the other settings, now that the tables are known, and the derived steps below them.
    pub(super) fn place(
        &mut self,
        settings: &Settings,
        bases: &Bases,
        report: &Report,
        placement: &mut Placement,
    ) {
        let fixed = &mut self.fixed;
        let mut set = |name: &str, value: &str, meaning| {
            fixed.push((name.to_owned(), value.to_owned(), meaning))
        };
        for used in &bases.used {
            for key in &used.keys {
                match key {
                    Some(key) => set(
                        &format!("{TABLE_FOR}{}", Setting::name_for(key)),
                        used.table.name(),
                        "The table of those policies",
                    ),
                    None => set("table", used.table.name(), "The table of policies that name none"),
                }
            }
        }
        set("fractional_ages", settings.fractional_ages.name(), "Survival between whole ages");
        let policies = &settings.policies;
        if let Some(date) = policies.valuation_date {
            set(
                "valuation_date",
                &date.to_string(),
                "Durations run from the issue dates to this one",
            );
        }
        if let Some(rule) = policies.age_rule {
            set(
                "age_rule",
                &format!("{rule:?}").to_lowercase(),
                "How a date of birth becomes an age",
            );
        }
        if let Some(plan) = policies.plan {
            set("plan", plan.name(), "The plan of policies that name none");
        }
        for (ours, theirs) in &policies.columns {
            let header = if theirs.is_empty() { PolicyOptions::NO_COLUMN } else { theirs };
            set(
                &format!("{}{}", PolicyOptions::COLUMN_FOR, Setting::name_for(ours)),
                header,
                "The header of that column",
            );
        }
        if !report.breakdowns.is_empty() {
            let names: Vec<&str> =
                report.breakdowns.iter().map(|breakdown| breakdown.name.as_str()).collect();
            set(TOTALS_BY, &names.join("; "), "The keys of the sheet Totals");
        }
        for (name, value, meaning) in report.outlook.iter().flat_map(|outlook| &outlook.settings) {
            set(name, value, meaning);
        }
        set("format_version", &FORMAT_VERSION.to_string(), "The layout of this workbook");
        self.place_derived(placement);
    }

    fn derived_row(&self, index: usize) -> Address {
        self.id.at(INTEREST_ROW, 0).down(self.expenses.len() + self.fixed.len() + 3 + index)
    }

    fn place_derived(&self, placement: &mut Placement) {
        for (index, (name, quantity, _)) in self.derived.iter().enumerate() {
            placement.put_named(quantity, self.derived_row(index).right(1), name, Scope::Workbook);
        }
    }

    /// Lists a derived quantity and names it. Those of one name share a cell.
    fn derive(
        &mut self,
        name: String,
        quantity: &Quantity,
        meaning: &'static str,
        placement: &mut Placement,
    ) {
        if let Some((_, known, _)) = self.derived.iter().find(|(known, ..)| *known == name) {
            return placement.share(quantity, known);
        }
        placement.name(quantity, &name, Scope::Workbook);
        self.derived.push((name, quantity.clone(), meaning));
    }

    /// Names each function of the interest rate that the columns use.
    pub(super) fn name_steps(&mut self, columns: &[Column], placement: &mut Placement) {
        Quantity::walk(columns.iter().filter_map(|column| column.cells().first()), |quantity| {
            if let Some(Expr::Named(_, label)) = quantity.expr() {
                let meaning = match label.symbol.text() {
                    "v" => "v = 1/(1 + i)",
                    "δ" => "δ = ln(1 + i)",
                    _ => "i/δ, in a form that holds at i = 0 too",
                };
                self.derive(label.meaning.replace(' ', "_"), quantity, meaning, placement);
            }
            !matches!(quantity.expr(), Some(Expr::Cell(..)))
        });
    }

    pub(super) fn add_guard(&mut self, bases: &Bases, placement: &mut Placement) {
        let is_still = |quantity: Quantity| {
            (&quantity - quantity.value()).abs().is_below(1e-13 * quantity.value().abs().max(1.0))
        };
        let weighted_rates = bases.used.iter().map(|used| {
            let columns = used.table.columns();
            Quantity::sum_over([&columns.q, &columns.ages], |[q, age]| q * (age + 1))
        });
        let guard = is_still(self.interest.clone()) * is_still(weighted_rates.sum());
        let guard =
            self.expenses.iter().fold(guard, |guard, (_, given)| guard * is_still(given.clone()));
        self.derive(
            GUARD.to_owned(),
            &guard,
            "1 until the interest, an expense or a death rate is changed",
            placement,
        );
        self.place_derived(placement);
    }

    pub(super) fn write(&self, is_live: bool, placement: &mut Placement) -> Result<SheetWriter> {
        let mut sheet = SheetWriter::new(placement, self.id)?;
        sheet.text(self.id.at(0, 0), "Basis", Style::Title)?;
        let first = self.id.at(INTEREST_ROW, 0);
        for (column, header) in ["Setting", "Value", "Meaning"].into_iter().enumerate() {
            sheet.text(self.id.at(INTEREST_ROW - 1, 0).right(column), header, Style::TextHeader)?;
        }
        let describe = |sheet: &mut SheetWriter, at: Address, name: &str, meaning: &str| {
            sheet.text(at, name, Style::Plain)?;
            sheet.text_as(at.right(2), meaning, &Style::Note.indented())
        };
        let (min, max) = LIVE_RATES;
        let is_input = is_live && (min..=max).contains(&self.interest.value());
        let entry = if is_input {
            InputRule::Input(Domain { min, max, whole: false })
        } else {
            InputRule::Fixed
        };
        let meaning = if is_input && self.interest.value() < 1.0 {
            "Effective yearly rate; live from -5% to 100%"
        } else {
            "Effective yearly rate"
        };
        if placement.home(&self.interest).is_some_and(|home| home.sheet != self.id) {
            let meaning = of_rate("Set on the Cells sheet", &self.interest);
            describe(&mut sheet, first, "interest", &meaning)?;
            sheet.quantity(first.right(1), &self.interest, placement, Style::Plain, "0.00%")?;
        } else {
            describe(&mut sheet, first, "interest", &of_rate(meaning, &self.interest))?;
            sheet.given(first.right(1), self.interest.value(), Format::Percent, entry)?;
        }
        for (row, (rate, given)) in self.expenses.iter().enumerate() {
            let is_input = is_live && given.value() <= rate.domain().max;
            let entry = if is_input { InputRule::Input(rate.domain()) } else { InputRule::Fixed };
            let meaning = match rate.format() {
                Format::Percent => of_rate(rate.meaning(), given),
                _ => rate.meaning().to_owned(),
            };
            describe(&mut sheet, first.down(row + 1), &rate.name(), &meaning)?;
            sheet.given(first.down(row + 1).right(1), given.value(), rate.format(), entry)?;
        }
        let first = first.down(self.expenses.len());
        for (row, (name, value, meaning)) in self.fixed.iter().enumerate() {
            describe(&mut sheet, first.down(row + 1), name, meaning)?;
            let format = Style::Fixed.format().set_align(rust_xlsxwriter::FormatAlign::Right);
            sheet.text_as(first.down(row + 1).right(1), value, &format)?;
        }
        sheet.validate(
            first.down(1).right(1).run(self.fixed.len()),
            InputRule::Fixed,
            Format::General,
        )?;
        if !self.derived.is_empty() {
            sheet.text(
                Address { row: self.derived_row(0).row - 1, ..first },
                "Derived",
                Style::Section,
            )?;
        }
        for (index, (name, quantity, meaning)) in self.derived.iter().enumerate() {
            describe(&mut sheet, self.derived_row(index), name, meaning)?;
            let numbers = if name == GUARD { "0" } else { "0.00000000" };
            sheet.quantity(
                self.derived_row(index).right(1),
                quantity,
                placement,
                Style::Plain,
                numbers,
            )?;
        }
        let longest =
            self.fixed.iter().map(|(_, value, _)| value.chars().count()).max().unwrap_or(0);
        for (column, width) in [(0, 30.0), (1, longest.clamp(14, 60) as f64 + 2.0), (2, 52.0)] {
            sheet.worksheet.set_column_width(column, width)?;
        }
        sheet.worksheet.set_screen_gridlines(false);
        sheet.print_setup(false, None)?;
        Ok(sheet)
    }
}

/// A cell that shows 150% holds 1.5, which is read back only if the comment beside it says so.
fn of_rate(meaning: &str, rate: &Quantity) -> String {
    let size = if rate.value() >= 1.0 { Setting::LARGE_RATE } else { "" };
    format!("{meaning}{size}")
}
