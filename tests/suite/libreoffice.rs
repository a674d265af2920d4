//! Drives LibreOffice: edit cells inside an xlsx file, drop its stored results, recalculate, read
//! back.

use calamine::{Data, Reader, Xlsx, open_workbook};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use zip::write::SimpleFileOptions;

/// The parts of an xlsx file that lifesheet wrote.
#[derive(Clone)]
pub struct Package(pub BTreeMap<String, String>);

/// The text between `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0)
}

impl Package {
    pub fn open(path: &Path) -> Self {
        let file = File::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut archive = zip::ZipArchive::new(file).unwrap();
        let parts = (0..archive.len()).map(|index| {
            let (mut part, mut text) = (archive.by_index(index).unwrap(), String::new());
            part.read_to_string(&mut text).unwrap();
            (part.enclosed_name().unwrap().to_string_lossy().replace('\\', "/"), text)
        });
        Self(parts.collect())
    }

    /// Puts a number in a cell that exists, such as `B7`, as a user would by typing over it.
    pub fn set(&mut self, sheet: &str, cell: &str, value: f64) {
        self.fill(sheet, cell, &format!("><v>{value}</v>"));
    }

    /// The same for text without markup.
    pub fn set_text(&mut self, sheet: &str, cell: &str, text: &str) {
        self.fill(sheet, cell, &format!(" t=\"inlineStr\"><is><t>{text}</t></is>"));
    }

    fn fill(&mut self, sheet: &str, cell: &str, rest: &str) {
        let escaped = sheet.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let number = between(
            &self.0["xl/workbook.xml"],
            &format!("<sheet name=\"{escaped}\" sheetId=\""),
            "\"",
        );
        let part = format!(
            "xl/worksheets/sheet{}.xml",
            number.unwrap_or_else(|| panic!("no sheet `{sheet}`"))
        );
        let xml = self.0.get_mut(&part).unwrap();
        let start = xml
            .find(&format!("<c r=\"{cell}\""))
            .unwrap_or_else(|| panic!("no cell {sheet}!{cell}"));
        let tag = &xml[start..=start + xml[start..].find('>').unwrap()];
        let length =
            if tag.ends_with("/>") { tag.len() } else { xml[start..].find("</c>").unwrap() + 4 };
        let style = between(tag, " s=\"", "\"").unwrap_or("0").to_owned();
        xml.replace_range(
            start..start + length,
            &format!("<c r=\"{cell}\" s=\"{style}\"{rest}</c>"),
        );
    }

    /// Puts a number in the cell of a workbook-wide defined name.
    pub fn set_named(&mut self, name: &str, value: f64) {
        let target =
            between(&self.0["xl/workbook.xml"], &format!("<definedName name=\"{name}\">"), "<");
        let target =
            target.unwrap_or_else(|| panic!("no defined name `{name}`")).replace(['$', '\''], "");
        let (sheet, cell) = target.rsplit_once('!').unwrap();
        self.set(sheet, cell, value);
    }

    /// Saves it with no result stored beside any formula.
    fn save_without_results(&self, path: &Path) {
        let mut archive = zip::ZipWriter::new(File::create(path).unwrap());
        let options =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        for (name, xml) in &self.0 {
            let mut pieces = xml.split("</f><v>");
            let first = pieces.next().unwrap().to_owned();
            let bare =
                pieces.fold(first, |xml, piece| xml + "</f>" + piece.split_once("</v>").unwrap().1);
            archive.start_file(name, options).unwrap();
            archive.write_all(bare.as_bytes()).unwrap();
        }
        archive.finish().unwrap();
    }
}

/// Drops the stored results of each package, has one LibreOffice process recalculate and save them
/// all inside `folder`, and returns the files that it wrote.
pub fn recalculate(packages: &[Package], folder: &Path) -> Vec<PathBuf> {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    assert!(
        test.contains("libreoffice"),
        "`scripts/test` needs `libreoffice` in the path of {test}"
    );
    let [bare, saved, profile] = ["bare", "recalculated", "profile"].map(|name| folder.join(name));
    fs::create_dir_all(&bare).unwrap();
    let names: Vec<String> = (0..packages.len()).map(|number| format!("{number}.xlsx")).collect();
    for (package, name) in packages.iter().zip(&names) {
        package.save_without_results(&bare.join(name));
        fs::remove_file(saved.join(name)).ok();
    }
    let profile = profile.to_string_lossy().replace('\\', "/").replace(' ', "%20");
    let output = Command::new("soffice")
        .arg(format!("-env:UserInstallation=file:///{}", profile.trim_start_matches('/')))
        .args(["--headless", "--convert-to", "xlsx:Calc MS Excel 2007 XML", "--outdir"])
        .arg(&saved)
        .args(names.iter().map(|name| bare.join(name)))
        .output()
        .expect("LibreOffice's `soffice` should be on the path");
    let files: Vec<PathBuf> = names.iter().map(|name| saved.join(name)).collect();
    assert!(files.iter().all(|file| file.exists()), "LibreOffice wrote too little: {output:?}");
    files
}

/// The values and formulas of a workbook, by sheet and by cell such as `B7`.
pub struct Cells {
    pub values: BTreeMap<(String, String), Data>,
    pub formulas: BTreeMap<(String, String), String>,
}

impl Cells {
    pub fn read(path: &Path) -> Self {
        let mut workbook: Xlsx<_> = open_workbook(path).unwrap();
        let mut cells = Self { values: BTreeMap::new(), formulas: BTreeMap::new() };
        for sheet in workbook.sheet_names() {
            let key = |corner: Option<(u32, u32)>, row: usize, col: usize| {
                let (top, left) = corner.unwrap();
                let cell = rust_xlsxwriter::utility::row_col_to_cell(
                    top + row as u32,
                    left as u16 + col as u16,
                );
                (sheet.clone(), cell)
            };
            let values = workbook.worksheet_range(&sheet).unwrap();
            cells.values.extend(
                values.used_cells().map(|(r, c, value)| (key(values.start(), r, c), value.clone())),
            );
            let formulas = workbook.worksheet_formula(&sheet).unwrap();
            cells.formulas.extend(
                formulas
                    .used_cells()
                    .map(|(r, c, text)| (key(formulas.start(), r, c), text.clone())),
            );
        }
        cells
    }

    /// The number in a cell, or NaN if it holds anything else.
    pub fn number(&self, sheet: &str, cell: &str) -> f64 {
        match self.values.get(&(sheet.to_owned(), cell.to_owned())) {
            Some(Data::Float(number)) => *number,
            _ => f64::NAN,
        }
    }

    /// Whether two numbers on a sheet agree. A difference of large numbers is only as exact as they
    /// are.
    pub fn is_near(&self, sheet: &str, a: f64, b: f64) -> bool {
        let on_sheet = self.values.keys().filter(|(name, _)| name == sheet);
        let largest =
            || on_sheet.map(|(_, cell)| self.number(sheet, cell).abs()).fold(0.0, f64::max);
        let excess = (a - b).abs() - 1e-9 * a.abs();
        excess <= 1e-12 || excess <= (1e-14 * largest()).min(1e-7)
    }

    fn agree_at(&self, other: &Cells, key: &(String, String)) -> bool {
        match (self.values.get(key), other.values.get(key)) {
            (Some(Data::Float(a)), Some(Data::Float(b))) => self.is_near(&key.0, *a, *b),
            (Some(Data::Error(_)), Some(Data::Error(_))) => true,
            // Numbers inside text are rounded by other rules.
            (a, b) => {
                words(a) == words(b)
                    && !matches!((a, b), (Some(Data::Float(_)), _) | (_, Some(Data::Float(_))))
            }
        }
    }

    /// The formula cells whose stored results differ from those of `recalculated`, each with its
    /// formula.
    pub fn differences(&self, recalculated: &Cells) -> Vec<String> {
        let differing = self.formulas.iter().filter(|(key, _)| !self.agree_at(recalculated, key));
        let describe = |(key @ (sheet, cell), formula): (&(String, String), _)| {
            let (ours, theirs) = (self.values.get(key), recalculated.values.get(key));
            format!("{sheet}!{cell}: ours {ours:?}, LibreOffice {theirs:?}, from ={formula}")
        };
        differing.map(describe).collect()
    }

    /// Whether two workbooks hold the same, but for the last digits that vary by platform.
    pub fn is_like(&self, other: &Cells) -> bool {
        let shape = |formula: &String| formula.replace(|letter: char| letter.is_ascii_digit(), "");
        self.values.keys().eq(other.values.keys())
            && self.formulas.keys().eq(other.formulas.keys())
            && self.formulas.values().map(shape).eq(other.formulas.values().map(shape))
            && self.values.keys().all(|key| self.agree_at(other, key))
    }
}

fn words(value: Option<&Data>) -> String {
    let text = value.map(Data::to_string).unwrap_or_default();
    text.chars().filter(|letter| letter.is_alphabetic() && !"eE".contains(*letter)).collect()
}
