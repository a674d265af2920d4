//! Known tables, written in random layouts and read back.

use super::{Scratch, by_age, l, put, q};
use lifesheet::import::Tables;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Arrangement {
    One,
    SharedAges,
    SideBySide,
    Stacked,
    Long,
}

#[derive(Clone, Debug)]
struct Layout {
    arrangement: Arrangement,
    ages: (u32, u32),
    /// Of q, m, l, d and e, in their order on the sheet.
    measures: &'static str,
    language: usize,
    power: i32,
    states_scale: bool,
    age_style: usize,
    has_title: bool,
    has_footnote: bool,
    has_spacers: bool,
    page: Option<usize>,
    corner: (u32, u16),
    /// `None` is a workbook.
    separator: Option<char>,
    has_decimal_comma: bool,
}

/// Age, q, m, l, d, e, men and women. The last language is one that the reader does not know.
const WORDS: [[&str; 8]; 4] = [
    ["x", "qx", "mx", "lx", "dx", "ex", "Males", "Females"],
    [
        "Age",
        "Probability of dying",
        "Central death rate",
        "Number surviving",
        "Deaths",
        "Life expectancy",
        "Men",
        "Women",
    ],
    [
        "Alter",
        "Sterbewahrscheinlichkeit",
        "Sterbeziffer",
        "Überlebende",
        "Gestorbene",
        "Lebenserwartung",
        "männlich",
        "weiblich",
    ],
    ["Umri", "Uwezekano", "Kiwango", "Walio hai", "Vifo", "Matarajio", "Wanaume", "Wanawake"],
];
const WEIGHTS: [f64; 2] = [1.0, 0.6];

type Rows = Vec<Vec<String>>;

impl Layout {
    fn header(&self) -> Vec<String> {
        let scale = if self.states_scale && self.power > 0 {
            format!(" (per {})", 10_u32.pow(self.power as u32))
        } else {
            String::new()
        };
        let word = |measure| WORDS[self.language][1 + "qmlde".find(measure).unwrap()].to_owned();
        self.measures
            .chars()
            .map(|measure| word(measure) + if measure == 'q' { &scale } else { "" })
            .collect()
    }

    fn values(&self, age: u32, sex: usize) -> Vec<String> {
        let (q, l) =
            (q(age, WEIGHTS[sex]), l(age, WEIGHTS[sex]) / l(self.ages.0, WEIGHTS[sex]) * 1e5);
        let value = |measure| match measure {
            'q' => format!("{:.*}", (6 - self.power) as usize, q * 10_f64.powi(self.power)),
            'm' => format!("{:.6}", q / (1.0 - q / 2.0)),
            'l' if self.measures.contains('q') => format!("{l:.0}"),
            'l' => l.to_string(),
            'd' => format!("{:.0}", l * q),
            _ => format!("{:.2}", 0.71 * f64::from(113 - age)),
        };
        let mark = if self.has_decimal_comma { "," } else { "." };
        self.measures.chars().map(|measure| value(measure).replace('.', mark)).collect()
    }

    fn age(&self, age: u32) -> Vec<String> {
        vec![match self.age_style {
            1 if age == self.ages.1 => format!("{age}+"),
            1 => format!("{age}–{}", age + 1),
            2 => format!("{age} years"),
            _ => age.to_string(),
        }]
    }

    /// A header and a row for each age, with spacer rows and page breaks.
    fn block(&self, header: Rows, row: impl Fn(u32) -> Rows) -> Rows {
        let mut rows = header.clone();
        for (index, age) in (self.ages.0..=self.ages.1).enumerate() {
            if self.page.is_some_and(|page| index > 0 && index % page == 0) {
                rows.extend([vec![], vec!["(continued)".into()]].into_iter().chain(header.clone()));
            } else if self.has_spacers && index % 5 == 0 {
                rows.push(Vec::new());
            }
            rows.extend(row(age));
        }
        rows
    }

    fn rows(&self) -> Rows {
        let word = |index: usize| vec![WORDS[self.language][index].to_owned()];
        let blank = |count: usize| vec![String::new(); count];
        let (gap, width) = (blank(usize::from(self.has_spacers)), self.measures.len());
        let header = [word(0), self.header()].concat();
        let line = |age, sex| [self.age(age), self.values(age, sex)].concat();
        let body = match self.arrangement {
            Arrangement::One => self.block(vec![header], |age| vec![line(age, 0)]),
            Arrangement::SharedAges => self.block(
                vec![
                    [blank(1), word(6), blank(width - 1), gap.clone(), word(7)].concat(),
                    [header, gap.clone(), self.header()].concat(),
                ],
                |age| vec![[line(age, 0), gap.clone(), self.values(age, 1)].concat()],
            ),
            Arrangement::SideBySide => self.block(
                vec![
                    [word(6), blank(width), gap.clone(), word(7)].concat(),
                    [header.clone(), gap.clone(), header].concat(),
                ],
                |age| vec![[line(age, 0), gap.clone(), line(age, 1)].concat()],
            ),
            Arrangement::Stacked => (0..2)
                .flat_map(|sex| {
                    self.block(vec![vec![], word(6 + sex), header.clone()], |age| {
                        vec![line(age, sex)]
                    })
                })
                .collect(),
            Arrangement::Long => self.block(vec![[vec!["Group".into()], header].concat()], |age| {
                (0..2).map(|sex| [word(6 + sex), line(age, sex)].concat()).collect()
            }),
        };
        let title = [vec!["Table 3. Complete tables for 2020–2022".into()], vec![]]
            .into_iter()
            .filter(|_| self.has_title);
        let footnote = [vec![], vec!["Source: the statistical office (2024)".into()]]
            .into_iter()
            .filter(|_| self.has_footnote);
        title.chain(body).chain(footnote).collect()
    }

    fn write(&self) -> Scratch {
        let rows = self.rows();
        let Some(separator) = self.separator else {
            let lines: Vec<String> = rows.iter().map(|row| row.join("|")).collect();
            return Scratch::workbook(|sheet| put(sheet, self.corner, &lines.join("\n")));
        };
        let quoted = |field: &String| {
            if field.contains(separator) { format!("\"{field}\"") } else { field.clone() }
        };
        let line = |row: &Vec<String>| {
            row.iter().map(quoted).collect::<Vec<_>>().join(&separator.to_string()) + "\r\n"
        };
        Scratch::new("table.txt", rows.iter().map(line).collect::<String>())
    }
}

prop_compose! {
    fn layouts()(
        arrangement in select(&[
            Arrangement::One,
            Arrangement::SharedAges,
            Arrangement::SideBySide,
            Arrangement::Stacked,
            Arrangement::Long,
        ][..]),
        ages in (select(&[0, 1, 18, 50][..]), 85..=105_u32),
        measures in select(&["q", "l", "ql", "lq", "lde", "mqlde", "eldqm"][..]),
        (language, age_style) in (0..WORDS.len(), 0..3_usize),
        power in select(&[0, 0, 2, 3, 5][..]),
        [states_scale, has_title, has_footnote, has_spacers, has_decimal_comma]
            in any::<[bool; 5]>(),
        page in proptest::option::weighted(0.3, 20..60_usize),
        corner in (0..5_u32, 0..4_u16),
        separator in select(&[None, None, Some(','), Some(';'), Some('\t')][..]),
    ) -> Layout {
        Layout {
            arrangement, ages, measures, language, power, states_scale, age_style, has_title,
            has_footnote, has_spacers, page, corner, separator, has_decimal_comma,
        }
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_known_table_reads_back(layout in layouts()) {
        let file = Tables::open(layout.write())?;
        let tables = if layout.arrangement == Arrangement::One { 1 } else { 2 };
        prop_assert_eq!(file.all().len(), tables, "{}", file);
        let last = layout.ages.1 - u32::from(!layout.measures.contains('q'));
        for (table, weight) in file.all().iter().zip(WEIGHTS) {
            prop_assert_eq!(table.ages(), Some((layout.ages.0, last)), "{}", file);
            let rates = by_age(table);
            let agrees = rates.iter().all(|(age, rate)| (rate - q(*age, weight)).abs() < 1e-12);
            prop_assert!(agrees, "{}", file);
        }
    }
}
