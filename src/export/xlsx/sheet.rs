//! Writing the cells of one sheet.

use super::placement::HOMELESS;
use super::{Address, Area, InputRule, Placement, SheetId, Style, number_format};
use crate::error::{Error, Result, ensure};
use crate::quantity::node::Expr;
use crate::quantity::{Domain, Format, Quantity};
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, DataValidationRule, Format as CellFormat, Formula,
    Worksheet,
};

/// Excel refuses to open a workbook with a longer formula.
const MAX_FORMULA: usize = 8192;

/// A sheet that is being written. Column widths, frozen panes and filters are set on `worksheet`.
pub(crate) struct SheetWriter {
    pub(crate) id: SheetId,
    pub(crate) worksheet: Worksheet,
}

impl SheetWriter {
    pub(crate) fn new(placement: &Placement, id: SheetId) -> Result<Self> {
        Self::on(Worksheet::new(), placement, id)
    }

    pub(super) fn on(mut worksheet: Worksheet, placement: &Placement, id: SheetId) -> Result<Self> {
        worksheet.set_name(placement.sheet_name(id))?;
        Ok(Self { id, worksheet })
    }

    /// Names the cell in an error.
    fn at(&self, at: Address, error: impl Into<Error>) -> Error {
        error.into().in_sheet(self.worksheet.name()).at_cell(at.relative())
    }

    /// Text stays text, whatever it starts with.
    pub(crate) fn text(&mut self, at: Address, text: &str, style: Style) -> Result<()> {
        self.text_as(at, text, &style.format())
    }

    pub(crate) fn text_as(&mut self, at: Address, text: &str, format: &CellFormat) -> Result<()> {
        let written =
            self.worksheet.write_string_with_format(at.row, at.col, text, format).map(drop);
        written.map_err(|error| self.at(at, error))
    }

    pub(crate) fn number(&mut self, at: Address, value: f64, format: &CellFormat) -> Result<()> {
        self.finite(at, &value.into())?;
        let written =
            self.worksheet.write_number_with_format(at.row, at.col, value + 0.0, format).map(drop);
        written.map_err(|error| self.at(at, error))
    }

    /// A number in the format of its column.
    pub(crate) fn plain_number(&mut self, at: Address, value: f64) -> Result<()> {
        self.finite(at, &value.into())?;
        let written = self.worksheet.write_number(at.row, at.col, value + 0.0).map(drop);
        written.map_err(|error| self.at(at, error))
    }

    /// Writes a formula, given without its `=`, and stores the value of `result` with it.
    pub(crate) fn formula(
        &mut self,
        at: Address,
        formula: &str,
        result: &Quantity,
        format: &CellFormat,
    ) -> Result<()> {
        self.finite(at, result)?;
        let value = result.value() + 0.0;
        let is_plain = value == 0.0 || (1e-5..1e15).contains(&value.abs());
        self.formula_giving(
            at,
            formula,
            if is_plain { value.to_string() } else { format!("{value:E}") },
            format,
        )
    }

    /// Writes a formula whose result is already text.
    pub(crate) fn formula_giving(
        &mut self,
        at: Address,
        formula: &str,
        result: String,
        format: &CellFormat,
    ) -> Result<()> {
        let mut write = || {
            ensure!(
                formula.len() <= MAX_FORMULA,
                "the formula is longer than {MAX_FORMULA} characters"
            );
            ensure!(
                !formula.contains(HOMELESS),
                "the formula reads a column that is not in the workbook"
            );
            let formula = Formula::new(formula).set_result(&result);
            self.worksheet.write_formula_with_format(at.row, at.col, formula, format)?;
            Ok(())
        };
        write().map_err(|error: Error| self.at(at, error))
    }

    fn finite(&self, at: Address, quantity: &Quantity) -> Result<()> {
        if quantity.value().is_finite() {
            return Ok(());
        }
        quantity.clone().finite().map(drop).map_err(|error| self.at(at, error))
    }

    /// Shows a quantity as its live formula, or as a number where it has none. A figure takes the
    /// style that says so in place of `style`, and the style used is returned.
    pub(crate) fn quantity(
        &mut self,
        at: Address,
        quantity: &Quantity,
        placement: &mut Placement,
        style: Style,
        numbers: &str,
    ) -> Result<Style> {
        let formula = placement.formula(quantity, at);
        if formula.parse::<f64>().is_err() {
            return self.formula(at, &formula, quantity, &style.numbers(numbers)).map(|()| style);
        }
        let mut inner = quantity.core();
        while let Some(Expr::Named(below, _)) = inner.expr() {
            inner = below.core();
        }
        let style =
            if matches!(inner.expr(), Some(Expr::Figure(..))) { Style::Figure } else { style };
        self.number(at, quantity.value(), &style.numbers(numbers)).map(|()| style)
    }

    /// Writes a given as an input or as a fixed setting, with its validation.
    pub(crate) fn given(
        &mut self,
        at: Address,
        value: f64,
        format: Format,
        entry: InputRule,
    ) -> Result<()> {
        self.number(at, value, &entry.style().numbers(&number_format(format, &[value])))?;
        self.validate(at.run(1), entry, format)
    }

    /// Refuses entries outside an input's domain, and warns of any change to a fixed setting.
    pub(crate) fn validate(&mut self, area: Area, entry: InputRule, format: Format) -> Result<()> {
        self.validate_all(&[area], entry, format)
    }

    /// One rule for several runs of cells.
    pub(crate) fn validate_all(
        &mut self,
        areas: &[Area],
        entry: InputRule,
        format: Format,
    ) -> Result<()> {
        let Some(area) = areas.first() else { return Ok(()) };
        let (rule, message) = match entry {
            InputRule::Input(domain) => (allowing(domain), format!("Enter {}.", describe(domain, format))),
            InputRule::Fixed => (
                // Only a warning: a setting may be changed in order to run lifesheet on the
                // workbook.
                DataValidation::new()
                    .allow_custom(Formula::new("FALSE"))
                    .set_error_style(DataValidationErrorStyle::Warning),
                "This shaped the model, so the formulas would not follow a change. Run lifesheet again."
                    .to_owned(),
            ),
        };
        let rule =
            rule.ignore_blank(false).set_input_message(&message)?.set_error_message(&message)?;
        let ranges: Vec<String> =
            areas.iter().map(|area| area.absolute().replace('$', "")).collect();
        let rule = if areas.len() > 1 { rule.set_multi_range(ranges.join(" ")) } else { rule };
        let (top, bottom) = (area.top, area.bottom());
        self.worksheet.add_data_validation(top.row, top.col, bottom.row, bottom.col, &rule)?;
        Ok(())
    }

    /// Writes the parts that this sheet's formulas have set aside, and those that they set aside in
    /// turn. Call it last. Returns how many there were.
    pub(crate) fn helpers(&mut self, placement: &mut Placement) -> Result<usize> {
        let mut written = 0;
        while let Some((at, part)) = placement.next_helper(self.id) {
            if part.value().is_finite() {
                let numbers = number_format(Format::General, &[part.value()]);
                self.quantity(at, &part, placement, Style::Plain, &numbers)?;
            } else {
                // Its user has been found finite, so this is in a branch that is not taken.
                self.formula_giving(
                    at,
                    &placement.formula(&part, at),
                    "#NUM!".to_owned(),
                    &Style::Note.format(),
                )?;
            }
            written += 1;
        }
        Ok(written)
    }

    /// Explains those of `styles` that need it, one a row. Returns the number of rows.
    pub(crate) fn legend(&mut self, corner: Address, styles: &[Style]) -> Result<usize> {
        let entries: Vec<_> =
            styles.iter().filter_map(|style| Some((*style, style.legend()?))).collect();
        for (row, (style, (name, meaning))) in entries.iter().enumerate() {
            self.text(corner.down(row), name, *style)?;
            self.text_as(corner.down(row).right(1), meaning, &Style::Note.indented())?;
        }
        Ok(entries.len())
    }

    /// Prints one page wide on A4, with the sheet's name and the page number below.
    /// `header_rows` are the first and last of those to repeat on every page.
    pub(crate) fn print_setup(
        &mut self,
        landscape: bool,
        header_rows: Option<(u32, u32)>,
    ) -> Result<()> {
        const A4: u8 = 9;
        self.worksheet
            .set_paper_size(A4)
            .set_print_fit_to_pages(1, 0)
            .set_footer("&L&A&RPage &P of &N");
        self.worksheet.set_margins(0.6, 0.6, 0.6, 0.75, 0.3, 0.35);
        if landscape {
            self.worksheet.set_landscape();
        }
        if let Some((first, last)) = header_rows {
            self.worksheet.set_repeat_rows(first, last)?;
        }
        Ok(())
    }
}

impl InputRule {
    pub(crate) fn style(self) -> Style {
        match self {
            InputRule::Input(_) => Style::Input,
            InputRule::Fixed => Style::Fixed,
        }
    }
}

fn allowing(Domain { min, max, whole }: Domain) -> DataValidation {
    if whole {
        let range = DataValidationRule::Between(min.ceil() as i32, max.floor() as i32);
        return DataValidation::new().allow_whole_number(range);
    }
    DataValidation::new().allow_decimal_number(match (min.is_finite(), max.is_finite()) {
        (true, true) => DataValidationRule::Between(min, max),
        (true, false) => DataValidationRule::GreaterThanOrEqualTo(min),
        (false, true) => DataValidationRule::LessThanOrEqualTo(max),
        (false, false) => DataValidationRule::Between(-1e30, 1e30),
    })
}

fn describe(Domain { min, max, whole }: Domain, format: Format) -> String {
    let kind = if whole { "a whole number" } else { "a number" };
    let format = if format == Format::Percent { format } else { Format::General };
    match (min.is_finite(), max.is_finite()) {
        (true, true) => format!("{kind} from {} to {}", format.show(min), format.show(max)),
        (true, false) => format!("{kind} of at least {}", format.show(min)),
        (false, true) => format!("{kind} of at most {}", format.show(max)),
        (false, false) => kind.to_owned(),
    }
}
