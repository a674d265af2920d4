//! The two forms of a declared table: XTbML itself, and the grid that it is exported as.

use super::declared::{Axis, Document, Part, Value};
use super::sheet::SheetReader;
use crate::error::Error;
use crate::import::cell::{Address, Cell, Row};
use crate::import::file::Element;
use crate::import::parse::Words;

/// Keys beyond this are no ages, durations or years.
const LARGEST_KEY: f64 = 100_000.0;

fn key(number: f64) -> Option<i32> {
    (number.fract() == 0.0 && (0.0..=LARGEST_KEY).contains(&number)).then_some(number as i32)
}

fn key_in(text: &str) -> Option<i32> {
    key(text.trim().parse().ok()?)
}

pub(crate) fn from_xml(root: &Element) -> Document {
    let classification = [
        "Table Name",
        "Table Identity",
        "Provider Name",
        "Provider Domain",
        "Table Reference",
        "Content Type",
        "Table Description",
        "Comments",
        "Keyword",
    ];
    let metadata = root
        .all("contentclassification")
        .flat_map(|element| fields(element, &classification))
        .collect();
    Document { metadata, parts: root.all("table").map(part).collect() }
}

fn fields(element: &Element, names: &[&str]) -> Vec<(String, String)> {
    let field = |name: &&str| {
        let tag = name.replace(' ', "").to_lowercase();
        ((*name).to_owned(), element.all(&tag).map(Element::text).collect::<Vec<_>>().join(", "))
    };
    names.iter().map(field).collect()
}

fn part(table: &Element) -> Part {
    let mut part = Part::default();
    for metadata in table.all("metadata") {
        part.metadata = fields(metadata, &["Table Description", "Nation", "Scaling Factor"]);
        part.axes.extend(metadata.all("axisdef").map(|axis| {
            Axis {
                name: Some(axis.field("axisname"))
                    .filter(|name| !name.is_empty())
                    .or(axis.attribute("id"))
                    .unwrap_or("")
                    .into(),
                min: key_in(axis.field("minscalevalue")),
                max: key_in(axis.field("maxscalevalue")),
                increment: key_in(axis.field("increment")),
            }
        }));
    }
    part.fault =
        table.all("values").try_for_each(|values| collect(values, &[], &mut part.values)).err();
    part
}

fn collect(parent: &Element, outer: &[i32], values: &mut Vec<Value>) -> Result<(), Error> {
    for child in &parent.children {
        let mut keys = outer.to_vec();
        if let Some(t) = child.attribute("t") {
            keys.push(key_in(t).ok_or_else(|| {
                Error::invalid(format!("expected a whole number, found t=\"{t}\""))
            })?);
        }
        if child.name != "y" {
            collect(child, &keys, values)?;
        } else if !child.text().is_empty() {
            let value = child.text().parse().ok().filter(|value: &f64| value.is_finite());
            let message = || {
                format!(
                    "{} (the value at t = {keys:?})",
                    Cell::from(child.text()).unexpected("a number")
                )
            };
            let value = value.ok_or_else(|| Error::invalid(message()))?;
            values.push(Value { keys, value, cell: None });
        }
    }
    Ok(())
}

/// Reads an export: lines of `name: value`, then for each table its axes and a grid headed
/// `Row\Column`.
pub(crate) fn from_grid(sheet: &SheetReader<'_>) -> Option<Document> {
    let label = |row: &Row| {
        row.cells.first().and_then(|(_, cell)| cell.text()).map(Words::of).unwrap_or_default()
    };
    let declares = |row: &Row| label(row).has("axis name");
    if !sheet.rows().iter().take(60).any(declares) {
        return None;
    }
    let mut document = Document::default();
    let mut header: Option<&Row> = None;
    for row in sheet.rows() {
        let (words, (left, first)) = (label(row), row.cells.first()?);
        let text = |offset| row.get(left + offset).label();
        if words.is("table") && first.label().contains('#') {
            document.parts.push(Part::default());
            header = None;
            continue;
        }
        let Some(part) = document.parts.last_mut() else {
            document.metadata.push((text(0).trim_end_matches(':').to_owned(), text(1)));
            continue;
        };
        if let Some(header) = header {
            grid_row(sheet, header, row, part);
        } else if words.is("row column") {
            header = Some(row);
        } else if words.has("row column") {
            part.axes.resize_with(part.axes.len().max(row.cells.len() - 1), Axis::default);
            for (axis, (_, cell)) in part.axes.iter_mut().zip(&row.cells[1..]) {
                let number = sheet.number(cell).and_then(key);
                if words.has("axis name") {
                    axis.name = cell.label();
                } else if words.has("min") {
                    axis.min = number;
                } else if words.has("max") {
                    axis.max = number;
                } else if words.has("increment") {
                    axis.increment = number;
                }
            }
        } else {
            part.metadata.push((text(0).trim_end_matches(':').to_owned(), text(1)));
        }
    }
    document.parts.iter().any(|part| !part.values.is_empty()).then_some(document)
}

fn grid_row(sheet: &SheetReader<'_>, header: &Row, row: &Row, part: &mut Part) {
    let (left, columns) = (header.cells[0].0, &header.cells[1..]);
    let is_flat = columns.len() == 1 && part.axes.get(1).is_none_or(|axis| axis.min == axis.max);
    let mut fault = |column, expected| {
        part.fault.get_or_insert_with(|| {
            Error::invalid(row.get(column).unexpected(expected)).at_cell(row.address(column))
        });
    };
    for (column, label) in columns.iter().filter(|(column, _)| !row.get(*column).is_blank()) {
        let keys = [row.get(left), label].map(|cell| sheet.number(cell).and_then(key));
        match (keys, sheet.number(row.get(*column))) {
            ([Some(a), Some(b)], Some(value)) => {
                let keys = if is_flat { vec![a] } else { vec![a, b] };
                part.values.push(Value {
                    keys,
                    value,
                    cell: Some(row.address(*column).to_string()),
                });
                let corner = row.address(columns[columns.len() - 1].0);
                part.range =
                    format!("{}:{corner}", Address { row: header.index + 1, column: left });
            }
            ([None, _], None) => {}
            (_, None) => fault(*column, "a number"),
            _ => fault(left, "a whole number"),
        }
    }
}
