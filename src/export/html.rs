//! Spreadsheet-like grids as HTML, and Markdown for pages that mix them with mathematics.

use super::block::Block;
use super::grid::ShownGrid;
use super::{latex, svg, text};
use crate::quantity::Symbol;
use crate::walkthrough::{Prose, Span};
use std::fmt::Write;

/// Text keeps the theme's colour, and lines and fills are translucent, so it suits light and dark.
const STYLE: &str = "<style>\
div.lifesheet{overflow-x:auto;margin:0 0 .8em}\
div.lifesheet table{border-collapse:collapse;table-layout:auto;width:auto;margin:0;font-variant-numeric:tabular-nums}\
div.lifesheet table tbody tr:nth-child(n){background:none}\
div.lifesheet table th,div.lifesheet table td{border:1px solid #8885;padding:.2em .7em;text-align:right;white-space:nowrap;max-width:none}\
div.lifesheet table thead th{background:#4a86c833}\
div.lifesheet table tbody th{background:#8882;font-weight:400}\
div.lifesheet table .text{text-align:left}\
</style>";

pub(super) fn page(blocks: &[Block]) -> String {
    set(blocks).join("\n")
}

/// Blank lines part the blocks, so that Markdown reads the equations and leaves the HTML alone.
pub(super) fn markdown(blocks: &[Block]) -> String {
    set(blocks).join("\n\n")
}

fn set(blocks: &[Block]) -> Vec<String> {
    let style = blocks
        .iter()
        .any(|block| matches!(block, Block::Grid(..) | Block::List(..)))
        .then(|| STYLE.to_owned());
    let set_block = |block: &Block| match block {
        Block::Title(title) => format!("<p><strong>{}</strong></p>", escape(title)),
        Block::Text(text) => format!("<p>{}</p>", with_names(text, escape)),
        Block::Equation(sides, remark) => remarked(latex::equation(sides), sides, remark),
        Block::Values(lead, values) => {
            let values: Vec<String> = values.iter().map(|sides| latex::equation(sides)).collect();
            format!("{}: &ensp; {}", escape_in_markdown(lead), values.join(", &ensp; "))
        }
        Block::Prose(prose) => paragraph(prose),
        Block::Givens(givens) => {
            let item = |(sides, meaning): &(Vec<Symbol>, Prose)| {
                format!("- {} &ensp; {}", latex::equation(sides), paragraph(meaning))
            };
            givens.iter().map(item).collect::<Vec<_>>().join("\n")
        }
        Block::Answer(sides, remark) => {
            remarked(format!("**Answer:** {}", latex::boxed(sides)), sides, remark)
        }
        Block::List(headers, rows) => table(&ShownGrid::of_text(headers, rows)),
        Block::Grid(schedule, rows) => table(&ShownGrid::new(schedule, *rows)),
        Block::Chart(chart) => {
            let source = data_address(&svg::chart(chart));
            format!(r#"<p><img alt="{}" src="{source}"></p>"#, escape_attribute(&chart.title))
        }
        Block::Diagram(diagram) => {
            let (words, source) =
                (diagram.lines().join("; "), data_address(&svg::diagram(diagram)));
            format!(r#"<p><img alt="{}" src="{source}"></p>"#, escape_attribute(&words))
        }
        Block::Note(note) => {
            format!("<p><small><strong>Note:</strong> {}</small></p>", with_names(note, escape))
        }
    };
    style.into_iter().chain(blocks.iter().map(set_block)).collect()
}

/// A short remark stands beside a short equation, and any other under it.
fn remarked(line: String, sides: &[Symbol], remark: &str) -> String {
    let length: usize = sides.iter().map(|side| text::width(side.text())).sum();
    let gap = if length + text::width(remark) <= 90 { " &emsp; " } else { "<br>" };
    match remark {
        "" => line,
        _ => format!("{line}{gap}<small>{}</small>", with_names(remark, escape_in_markdown)),
    }
}

/// Sets as code the names that a message quotes between backticks.
fn with_names(message: &str, escape: fn(&str) -> String) -> String {
    if message.matches('`').count() % 2 == 1 {
        return escape(message);
    }
    let set = |(place, piece): (usize, &str)| match place % 2 {
        0 => escape(piece),
        _ => format!("<code>{}</code>", escape(piece)),
    };
    message.split('`').enumerate().map(set).collect()
}

fn paragraph(prose: &Prose) -> String {
    let set = |span: &Span| match span {
        Span::Math(math) => format!("${}$", math.latex()),
        Span::Display(math) => format!("\n\n$${}$$\n\n", math.latex()),
        Span::Text(_) | Span::Value(_) => with_names(&span.text(), escape_in_markdown),
    };
    prose.0.iter().map(set).collect::<String>().trim().to_owned()
}

fn table(grid: &ShownGrid) -> String {
    let class = |column: usize| if grid.headers[column].is_text { r#" class="text""# } else { "" };
    let mut html = String::from(r#"<div class="lifesheet">"#);
    if !grid.title.is_empty() {
        let _ = write!(html, "<div><strong>{}</strong></div>", escape(&grid.title));
    }
    html += "\n<table><thead><tr>";
    for (column, header) in grid.headers.iter().enumerate() {
        let tip = match header.meaning.as_str() {
            "" => String::new(),
            meaning => format!(r#" title="{}""#, escape_attribute(meaning)),
        };
        let _ = write!(html, "<th{}{tip}>{}</th>", class(column), header_name(&header.name));
    }
    html += "</tr></thead><tbody>\n";
    for row in &grid.rows {
        html += "<tr>";
        for column in 0..grid.headers.len() {
            let tag = if column == 0 { "th" } else { "td" };
            let cell = row.as_ref().map_or("⋮".to_owned(), |cells| escape(&cells[column]));
            let _ = write!(html, "<{tag}{}>{cell}</{tag}>", class(column));
        }
        html += "</tr>\n";
    }
    html += "</tbody></table>";
    if let Some(footer) = &grid.footer {
        let _ = write!(html, "<small>{footer}</small>");
    }
    html + "</div>"
}

/// A name such as `q_x` or `mu_x` gets its letter and its subscript.
fn header_name(name: &str) -> String {
    match Symbol::new(name).text().split_once('_') {
        Some((letter, below))
            if letter.chars().count() == 1 && name.contains('_') && below.len() <= 3 =>
        {
            format!("{}<sub>{}</sub>", escape(letter), escape(below))
        }
        _ => escape(name),
    }
}

fn escape(text: &str) -> String {
    escape_with(text, "", true)
}

fn escape_attribute(text: &str) -> String {
    escape_with(text, "\"$\\", false)
}

fn escape_in_markdown(text: &str) -> String {
    escape_with(text, "*_[]`~|!#", true)
}

/// `hide_mathematics` wraps what would open a formula in a span, across which MathJax does not
/// look.
fn escape_with(text: &str, also: &str, hide_mathematics: bool) -> String {
    let mut escaped = String::new();
    for letter in text::one_line(text).chars() {
        let code = u32::from(letter);
        let _ = match letter {
            '&' => write!(escaped, "&amp;"),
            '<' => write!(escaped, "&lt;"),
            '>' => write!(escaped, "&gt;"),
            '$' | '\\' if hide_mathematics => write!(escaped, "<span>&#{code};</span>"),
            _ if also.contains(letter) => write!(escaped, "&#{code};"),
            _ => write!(escaped, "{letter}"),
        };
    }
    escaped
}

fn data_address(svg: &str) -> String {
    let mut address = String::from("data:image/svg+xml,");
    for byte in svg.bytes() {
        let _ = match byte {
            b'"' | b'#' | b'%' | b'&' | b'<' | b'>' | b'$' | b'\\' | b'`' | ..b' ' | 127.. => {
                write!(address, "%{byte:02X}")
            }
            _ => write!(address, "{}", char::from(byte)),
        };
    }
    address
}
