//! The files that the manual's examples name. All their figures are invented.

use std::fs;
use std::path::Path;

const POLICIES: &str = "id,plan,age,sex,sum_assured,term,duration
1,term,35,F,250000,20,3
2,endowment,42,M,100000,15,0
3,term,51,M,50000,10,7
";

const RECORDS: &str = "entry_age,exit_age,cause\n60,62.5,death\n60,63,\n61,61.5,withdrawal\n";

pub fn write_into(folder: &Path) {
    let q = |b: f64, age: i32| format!("{:.6}", -(-0.0005 - b * 1.1f64.powi(age)).exp_m1());
    let both = (20..=100).map(|age| format!("{age},{},{}\n", q(3e-5, age), q(1.8e-5, age)));
    let both = "Age,Males qx,Females qx\n".to_owned() + &both.collect::<String>();
    let one = (0..=110)
        .fold("age,qx\n".to_owned(), |text, age| text + &format!("{age},{}\n", q(3e-5, age)));
    let files = [
        ("policies", POLICIES),
        ("records", RECORDS),
        ("rates", &both),
        ("table", &one),
        ("us_2023", &one),
    ];
    for (stem, text) in files {
        fs::write(folder.join(format!("{stem}.csv")), text).unwrap();
        save_as_workbook(text, &folder.join(format!("{stem}.xlsx")));
    }
    fs::create_dir(folder.join("workbooks")).unwrap();
    lifesheet::calc::save_sample(folder.join("workbooks/portfolio.xlsx")).unwrap();
}

fn save_as_workbook(csv: &str, path: &Path) {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(csv.lines()) {
        for (column, cell) in (0..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    workbook.save(path).unwrap();
}
