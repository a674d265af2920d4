//! XML and HTML: a small tree, and the sheets that web portals and older systems write in them.

use super::{damaged, delimited, limits};
use crate::error::{Error, Result, ensure};
use crate::import::cell::{Cell, Grid, Row};
use quick_xml::events::{BytesStart, Event};

/// An element. Names are in lower case and without their prefix.
#[derive(Default)]
pub(crate) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    /// Its own text; in HTML, that of its descendants up to the next table element too.
    text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    pub(crate) fn text(&self) -> &str {
        self.text.trim()
    }

    pub(crate) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child of this name, or nothing.
    pub(crate) fn field<'a>(&'a self, name: &'a str) -> &'a str {
        self.all(name).next().map_or("", Element::text)
    }

    fn count(&self, attribute: &str) -> Option<u32> {
        self.attribute(attribute)?.parse().ok().filter(|count| *count <= 1 << 20)
    }

    fn deep_text(&self) -> String {
        self.children.iter().fold(self.text.clone(), |text, child| text + &child.deep_text())
    }
}

pub(crate) enum Document {
    Xtbml(Element),
    Sheets(Vec<(String, Grid)>),
}

/// Whether the text opens as markup does, and not as `<1;0.005` or a CSV header `<b>id</b>,age`
/// does.
pub(crate) fn starts(text: &str) -> bool {
    let start: String = text.trim_start().chars().take(12).collect::<String>().to_lowercase();
    let openings =
        ["?xml", "!", "xtbml", "html", "head", "meta", "body", "table", "div", "style", "workbook"];
    start.strip_prefix('<').is_some_and(|rest| openings.iter().any(|tag| rest.starts_with(tag)))
}

pub(crate) fn read(text: &str) -> Result<Document> {
    let start = text.chars().take(4096).collect::<String>().to_lowercase();
    let is_xml = ["<xtbml", "<workbook", ":workbook"].iter().any(|tag| start.contains(tag));
    if !is_xml || start.contains("<html") {
        let mut grid = Grid::default();
        html_rows(&parse(text, true)?, &mut grid, &mut Vec::new());
        ensure!(
            !grid.rows.is_empty(),
            "the file is markup, but not XTbML, an XML spreadsheet or an HTML table"
        );
        return Ok(Document::Sheets(vec![(String::new(), grid)]));
    }
    let root = parse(text, false)?.children.pop().unwrap_or_default();
    if root.name == "xtbml" {
        return Ok(Document::Xtbml(root));
    }
    let sheets = root
        .all("worksheet")
        .map(|sheet| (sheet.attribute("name").unwrap_or("").into(), xml_sheet(sheet)));
    Ok(Document::Sheets(sheets.collect()))
}

/// How deep each HTML element that we keep belongs. A new one closes those as deep or deeper, since
/// HTML may leave out end tags.
fn html_level(name: &str) -> Option<u8> {
    match name {
        "table" | "h1" | "h2" | "h3" => Some(0),
        "tr" | "caption" => Some(1),
        "td" | "th" => Some(2),
        _ => None,
    }
}

fn parse(text: &str, is_html: bool) -> Result<Element> {
    let mut reader = quick_xml::Reader::from_str(text);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.check_end_names = !is_html;
    config.allow_unmatched_ends = is_html;
    config.allow_dangling_amp = is_html;
    let line = |position: u64| {
        text.bytes().take(position as usize).filter(|byte| *byte == b'\n').count() + 1
    };
    let mut open = vec![Element::default()];
    let close = |open: &mut Vec<Element>| {
        if let [.., parent, child] = &mut open[..] {
            parent.children.push(std::mem::take(child));
            open.pop();
        }
    };
    let close_html = |open: &mut Vec<Element>, level| {
        while open.last().is_some_and(|last| html_level(&last.name) >= Some(level)) {
            close(open);
        }
    };
    let mut count = 0;
    loop {
        let event = reader
            .read_event()
            .map_err(|cause| damaged(format!("line {}: {cause}", line(reader.error_position()))))?;
        let mut text = String::new();
        match event {
            Event::Start(tag) => {
                let element = element(&tag);
                match html_level(&element.name) {
                    Some(level) if is_html => close_html(&mut open, level),
                    None if is_html => text.push_str(if element.name == "br" { " " } else { "" }),
                    _ => {}
                }
                if !is_html || html_level(&element.name).is_some() {
                    open.push(element);
                    count += 1;
                }
                limits::check_depth(open.len() - 1)?;
                ensure!(
                    count <= limits::XML_ELEMENTS,
                    "it has more than the limit of {} elements",
                    count - 1
                );
            }
            Event::End(tag) if is_html => {
                if let Some(level) = html_level(&tag.local_name().as_ref().to_lowercase()) {
                    close_html(&mut open, level);
                }
            }
            Event::End(_) => close(&mut open),
            Event::Text(content) => text.push_str(&content.xml10_content()),
            Event::CData(content) => text.push_str(&content.xml10_content()),
            Event::GeneralRef(reference) => {
                match (reference.resolve_char_ref(), &*reference.xml10_content()) {
                    (Ok(Some(c)), _) => text.push(c),
                    (_, "nbsp") => text.push(' '),
                    (_, "ndash") => text.push('–'),
                    (_, name) => text.push_str(
                        quick_xml::escape::resolve_xml_entity(name).unwrap_or("\u{fffd}"),
                    ),
                }
            }
            Event::Eof => break,
            _ => {}
        }
        if let Some(last) = open.last_mut() {
            last.text.push_str(&text);
        }
    }
    match &open[..] {
        [_, .., last] => {
            Err(damaged(format!("it ends at line {} inside <{}>", line(u64::MAX), last.name)))
        }
        _ => open.pop().ok_or_else(|| Error::invalid("the file is empty")),
    }
}

fn element(tag: &BytesStart<'_>) -> Element {
    let attributes = tag
        .html_attributes()
        .with_checks(false)
        .map_while(Result::ok)
        .take(32)
        .map(|attribute| {
            let value =
                quick_xml::escape::unescape(&attribute.value).unwrap_or_default().into_owned();
            (attribute.key.local_name().as_ref().to_lowercase(), value)
        })
        .collect();
    Element { name: tag.local_name().as_ref().to_lowercase(), attributes, ..Element::default() }
}

/// `covered` holds, for each column, the first row that no cell from above spans.
fn html_rows(element: &Element, grid: &mut Grid, covered: &mut Vec<u32>) {
    let index = grid.rows.last().map_or(0, |row| row.index + 1);
    let mut cells = Vec::new();
    match element.name.as_str() {
        "tr" => {
            let mut column = 0;
            for child in &element.children {
                column += covered.iter().skip(column).take_while(|free| **free > index).count();
                let end = (column + child.count("colspan").unwrap_or(1).max(1) as usize)
                    .min(limits::COLUMNS);
                covered.resize(covered.len().max(end), 0);
                covered[column..end].fill(index + child.count("rowspan").unwrap_or(1));
                if !child.text().is_empty() && column < end {
                    cells.push((column as u32, delimited::cell(child.text())));
                }
                column = end;
            }
        }
        "" | "table" => element.children.iter().for_each(|child| html_rows(child, grid, covered)),
        _ if element.text().is_empty() => {}
        _ => cells.push((0, element.text().into())),
    }
    if !cells.is_empty() {
        grid.rows.push(Row { index, cells });
    }
}

/// A sheet of Excel's "XML Spreadsheet 2003".
fn xml_sheet(sheet: &Element) -> Grid {
    let place = |element: &Element, next: u32| {
        element.count("index").unwrap_or(0).saturating_sub(1).max(next)
    };
    let (mut grid, mut index) = (Grid::default(), 0);
    for row in sheet.all("table").flat_map(|table| table.all("row")) {
        index = place(row, index);
        let (mut cells, mut column) = (Vec::new(), 0);
        for cell in row.all("cell") {
            column = place(cell, column);
            let value = match cell.all("data").next() {
                Some(data) => xml_cell(data.attribute("type"), data.deep_text()),
                None if cell.attribute("formula").is_some() => Cell::NoResult,
                None => Cell::Empty,
            };
            if !value.is_blank() {
                cells.push((column, value));
            }
            column += 1 + cell.count("mergeacross").unwrap_or(0);
            if column as usize >= limits::COLUMNS {
                break;
            }
        }
        if !cells.is_empty() {
            grid.rows.push(Row { index, cells });
        }
        index += 1;
    }
    grid
}

fn xml_cell(kind: Option<&str>, text: String) -> Cell {
    let typed = match kind {
        Some("Number") => {
            text.trim().parse().ok().filter(|n: &f64| n.is_finite()).map(Cell::Number)
        }
        Some("Boolean") => Some(Cell::Bool(text.trim() == "1")),
        Some("DateTime") => {
            text.strip_suffix("T00:00:00.000").and_then(|day| day.parse().ok()).map(Cell::Date)
        }
        Some("Error") => Some(Cell::Error(text.clone())),
        _ => None,
    };
    typed.unwrap_or(Cell::Text(text))
}
