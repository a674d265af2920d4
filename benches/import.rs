//! How fast files are read: `cargo bench --bench import`.
//!
//! Policy sheets are timed against calamine and the csv crate alone, which only fetch the cells.
//! With `LIFESHEET_SHARED` set, each real table file is timed too, and must be read in under a
//! second.

use calamine::{Reader, Xlsx};
use lifesheet::import::{PolicySheet, SelectBy, TableOptions, Tables};
use std::error::Error;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const HEADERS: [&str; 8] =
    ["id", "plan", "sex", "age", "term", "sum_assured", "duration", "frequency"];

fn policy(row: u32) -> ([String; 3], [f64; 5]) {
    let plan = ["term", "endowment", "pure_endowment"][row as usize % 3];
    let texts = [format!("P{row:07}"), plan.to_owned(), ["M", "F"][row as usize % 2].to_owned()];
    let [age, term, thousands, quarters] =
        [20 + row % 41, 10 + row % 21, 10 + row % 491, row % 37].map(f64::from);
    (texts, [age, term, 1000.0 * thousands, quarters / 4.0, 12.0])
}

/// The best of three runs, in seconds.
fn time<T>(mut run: impl FnMut() -> Outcome<T>) -> Outcome<f64> {
    (0..3).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        let result = black_box(run()?);
        let seconds = start.elapsed().as_secs_f64();
        drop(result);
        Ok(best.min(seconds))
    })
}

fn report(path: &Path, rows: u32, peer: &str, peer_seconds: f64) -> Outcome {
    let seconds = time(|| {
        let sheet = PolicySheet::open(path)?;
        assert_eq!(sheet.rows().iter().filter(|row| row.record.is_ok()).count(), rows as usize);
        Ok(sheet)
    })?;
    println!(
        "{rows} policies: {seconds:.2} s, {:.1} times the {peer_seconds:.2} s of {peer}",
        seconds / peer_seconds
    );
    Ok(())
}

fn xlsx(path: &Path, rows: u32) -> Outcome {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, HEADERS)?;
    for row in 1..=rows {
        let (texts, numbers) = policy(row);
        sheet.write_row(row, 0, texts)?.write_row(row, 3, numbers)?;
    }
    workbook.save(path)?;
    let peer =
        time(|| Ok(calamine::open_workbook::<Xlsx<_>, _>(path)?.worksheet_range("Sheet1")?))?;
    report(path, rows, "calamine", peer)
}

fn csv(path: &Path, rows: u32) -> Outcome {
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    writeln!(file, "{}", HEADERS.join(","))?;
    for (texts, numbers) in (1..=rows).map(policy) {
        writeln!(
            file,
            "{},{}",
            texts.join(","),
            numbers.map(|number| number.to_string()).join(",")
        )?;
    }
    file.flush()?;
    let peer = time(|| {
        Ok(csv::Reader::from_path(path)?.into_records().collect::<Result<Vec<_>, _>>()?)
    })?;
    report(path, rows, "the csv crate", peer)
}

fn corpus(folder: &Path) -> Outcome {
    let mut files =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<PathBuf>>>()?;
    files.sort();
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        if ["policies", "expected", "SOURCES"].iter().any(|start| name.starts_with(start)) {
            continue;
        }
        let mut options = TableOptions::default();
        options.select_by = name.starts_with("lifelib").then_some(SelectBy::Attained);
        let seconds = time(|| Ok(Tables::open_with(&file, &options)?))?;
        println!("{name}: {seconds:.5} s");
        if seconds >= 1.0 {
            return Err(format!("{name} took a second or more").into());
        }
    }
    Ok(())
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    xlsx(&folder.path().join("policies.xlsx"), 200_000)?;
    csv(&folder.path().join("policies.csv"), 1_000_000)?;
    std::env::var_os("LIFESHEET_SHARED")
        .map_or(Ok(()), |shared| corpus(&Path::new(&shared).join("corpus")))
}
