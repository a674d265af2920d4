//! Records of lives in formula cells: their period, columns, languages, groups and notes.

use crate::calc::Desk;
use lifesheet::cells::{Files, Sheet};
use lifesheet::import::StudyOptions;
use lifesheet::prelude::*;

const DATED: &str = "birth_date,entry_date,exit_date,cause\n";
const IN_FORCE: &str = "1950-01-01,2010-01-01,,in force\n1950-01-01,2010-01-01,2011-07-02,death\n";

/// A sheet beside the file `r.csv`.
struct Records(Sheet, Desk);

impl Records {
    fn new(text: &str) -> Self {
        let desk = Desk::new();
        desk.put("r.csv", text);
        Self(Sheet::new(Files::reading(desk.folder())), desk)
    }

    /// Makes `s` the study with these further arguments.
    fn study(mut self, arguments: &str) -> Self {
        self.0.enter(&format!("s = study(\"r.csv\"{arguments})"));
        self
    }

    fn value(&mut self, formula: &str) -> Result<lifesheet::cells::Value> {
        let cell = self.0.enter(formula).cell;
        self.0.value(cell)
    }

    #[track_caller]
    fn number(&mut self, formula: &str) -> Quantity {
        self.value(formula).and_then(|value| value.quantity()).unwrap()
    }

    /// A column of the crude rates from age 60, to two places.
    #[track_caller]
    fn by_age<const N: usize>(&mut self, name: &str, more: &str) -> [f64; N] {
        std::array::from_fn(|row| {
            let formula = format!("column(crude_rates(s{more}), \"{name}\", {})", 60 + row);
            (100.0 * self.number(&formula).value()).round() / 100.0
        })
    }

    /// What is shown for a formula, or its error, on one line.
    fn shown(&mut self, formula: &str) -> String {
        let text = self.value(formula).map_or_else(|error| error.to_string(), |v| v.to_string());
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn assert_says(&mut self, formula: &str, words: &str) {
        let text = self.shown(formula);
        assert!(text.contains(words), "`{words}` is not in: {text}");
    }
}

#[test]
fn lives_in_force_run_to_the_end_of_the_study() {
    let records = || Records::new(&format!("{DATED}{IN_FORCE}"));
    assert_eq!(records().study(", until=\"2013-01-01\"").by_age("exposure", ""), [2.0, 1.5, 1.0]);
    let period = ", from=\"2 Jul 2010\", until=\"01/04/2011\", date_order=\"dmy\"";
    assert_eq!(records().study(period).by_age("exposure", ""), [1.0, 0.49]);
    assert_eq!(records().study(period).by_age("deaths", ""), [0.0, 0.0]);
    records().study("").assert_says("s", "the study ends with `until=`");
}

#[test]
fn a_period_that_cannot_apply_is_refused() {
    let says =
        |text: &str, arguments, words| Records::new(text).study(arguments).assert_says("s", words);
    let dated = format!("{DATED}{IN_FORCE}");
    says(&dated, ", until=2013-01-01", "`until`: expected a date in quotes");
    says(&dated, ", until=\"01/02/2013\"", "`date_order=\"dmy\"`");
    says(&dated, ", from=\"2014-01-01\", until=\"2013-01-01\"", "before it starts");
    says("entry_age,exit_age,cause\n60,61,\n", ", until=\"2013-01-01\"", "ages and no dates");
    let both = "entry_age,exit_age,dob,entry,exit,cause\n60,63,1950-01-01,2010-01-01,2013-01-01,\n";
    says(both, ", until=\"2011-01-01\"", "observed for 1.0 years");
}

#[test]
fn dates_may_name_their_months() {
    let text = "id,birth_date,entry_date,exit_date,cause\n\
        1,4 Mar 1950,7 Jun 2015,25 Feb 2018,death\n2,25 Nov 1951,2 Jan 2015,8 Jul 2019,withdrawal\n\
        3,8 Jul 1949,30 Dec 2016,1 Jan 2020,in force\n4,31 Jan 1950,6 May 2014,10 Sep 2017,death\n";
    let without_ids = text.lines().map(|line| line.split_once(',').unwrap().1.to_owned() + "\n");
    let french = text.replace("Mar", "mars").replace("Feb", "février").replace("Jul", "juillet");
    for text in [text.to_owned(), without_ids.collect(), text.replace(',', ";"), french] {
        let shown = Records::new(&text).study("").shown("s");
        assert!(shown.starts_with("4 lives, observed for 13.6 years"), "{shown}");
    }
}

#[test]
fn headers_and_causes_may_be_in_other_languages() {
    for (header, death, other) in [
        ("id,date_naissance,date_entree,date_sortie,cause_sortie", "deces", "autre"),
        ("No,Date de naissance,Date d'entrée,Date de sortie,Motif", "Décès", "Rachat"),
        ("Nr,Geburtsdatum,Versicherungsbeginn,Austrittsdatum,Abgangsgrund", "Tod", "Storno"),
        ("id,Fecha de nacimiento,Fecha de alta,Fecha de baja,Causa", "Fallecimiento", "Vigente"),
        ("id,Date of birth,Inception date,Exit date,Décédé", "oui", "non"),
    ] {
        let mut records = Records::new(&format!(
            "{header}\n1,1950-01-01,2010-01-01,2012-07-02,{death}\n\
             2,1950-01-01,2010-01-01,2013-01-01,{other}\n"
        ))
        .study("");
        assert_eq!(records.by_age("exposure", ""), [2.0, 2.0, 1.5], "{header}");
        assert_eq!(records.by_age("deaths", ""), [0.0, 0.0, 1.0], "{header}");
    }
}

#[test]
fn any_other_header_or_cause_can_be_named() {
    let records = || Records::new("in,out,why\n60,61.5,moved\n60,62,death\n");
    records().study("").assert_says("s", "`columns=[\"birth_date=HEADER\"]`");
    records().study(", columns=\"cause=how\"").assert_says("s", "headed `how`; choose from");
    records().study(", columns=\"cause\"").assert_says("s", "our name and the file's header");
    let columns = ", columns=[\"entry_age=in\", \"exit_age=out\", \"cause=why\"]";
    records().study(columns).assert_says("s", "list your own in `causes=`");
    let mut named = records().study(&format!("{columns}, causes=\"moved\""));
    assert_eq!(named.by_age("deaths", ", cause=\"moved\""), [0.0, 1.0]);
    let mut own_word = Records::new("entry_age,exit_age,cause\n60,61,X\n").study(", causes=\"X\"");
    own_word.assert_says("crude_rates(s)", "No record ends in `death`");
}

#[test]
fn a_sheet_can_be_chosen() {
    let mut records = Records::new("");
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, exit) in [("2023", 61), ("2024", 63)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["entry_age", "exit_age", "cause"]).unwrap();
        sheet.write_row(1, 0, [60, exit]).unwrap();
    }
    book.save(records.1.path("r.xlsx")).unwrap();
    records.assert_says("study(\"r.xlsx\")", "choose one with `sheet=`");
    records.assert_says("study(\"r.xlsx\", sheet=2024)", "observed for 3.0 years");
}

#[test]
fn a_death_at_entry_is_noted_wherever_it_matters() {
    let text = "entry_age,exit_age,cause\n61,61,death\n60,62,\n60,61.5,death\n";
    let mut records = Records::new(text).study("");
    for formula in ["crude_rates(s)", "kaplan_meier(s)", "nelson_aalen(s)"] {
        records.assert_says(formula, "Exits at the very age of entry: 1.");
    }
    let survival = records.number("column(kaplan_meier(s), \"survival\", 61.5)");
    assert!(survival.value() == 0.5 && survival.notes().len() == 1);
}

/// Ten ages of each sex, the men dying twice as often, and two rows that are left out.
fn two_sexes() -> String {
    let mut text = "sex,entry_age,exit_age,cause,count\nM,60,59,,1\nF,60,61,eloped,1\n".to_owned();
    for age in 60..70 {
        for (sex, deaths) in [("F", age - 50), ("M", 2 * (age - 50))] {
            text += &format!("{sex},{age},{},,{}\n", age + 1, 1000 - deaths);
            text += &format!("{sex},{age},{},death,{deaths}\n", age + 1);
        }
    }
    text + "M,60,61,lapse,0\n"
}

#[test]
fn a_split_study_gives_each_result_by_group() {
    let mut records = Records::new(&two_sexes()).study(", group_by=\"Sex\"");
    records.assert_says("s", "The groups by `Sex` are `F`, `M`.");
    assert_eq!(records.by_age("deaths", ", group=\"m\""), [20.0, 22.0]);
    assert_eq!(records.by_age("deaths", ", group=\"F\", cause=\"withdrawal\""), [0.0]);
    for function in ["crude_rates", "kaplan_meier", "nelson_aalen", "fit_gompertz"] {
        records.assert_says(&format!("{function}(s)"), ", Sex F");
        records.assert_says(&format!("{function}(s)"), ", Sex M");
    }
    let ratio = records.number("mortality_ratio(s, group=\"M\") / mortality_ratio(s, group=\"F\")");
    assert!((ratio.value() - 2.0).abs() < 1e-12);
    records.assert_says("mortality_ratio(s)", "Sex deaths expected ratio F 145");
    let by_place = records.number("q(65, table=index(graduated(whittaker_henderson(s, 2, 9)), 2))");
    let by_name =
        records.number("q(65, table=graduated(whittaker_henderson(s, 2, 9, group=\"M\")))");
    assert!(by_place.value() == by_name.value() && (by_name.value() - 0.0296).abs() < 1e-4);
    records.assert_says("crude_rates(s, group=\"X\")", "no group `X`; choose from `F`, `M`");
    records.assert_says("crude_rates(study(\"r.csv\"), group=\"F\")", "give `study` a `group_by`");
}

#[test]
fn lives_left_out_are_noted_on_all_that_is_made_from_the_study() {
    for (split, group) in [("", ""), (", group_by=\"sex\"", ", group=\"F\"")] {
        let mut records = Records::new(&two_sexes()).study(split);
        records.0.enter(&format!("fitted = graduated(fit_gompertz(s{group}))"));
        records.0.enter(&format!("smooth = graduated(whittaker_henderson_log(s, 2, 9{group}))"));
        for formula in [
            &format!("mortality_ratio(s{group})"),
            &format!("column(crude_rates(s{group}), \"q\", 61)"),
            &format!("column(kaplan_meier(s{group}), \"survival\", 61)"),
            &format!("insurance(60, table=scale_force(\"sult\", mortality_ratio(s{group})))"),
            "q(61, table=fitted)",
            "complete_expectation(61, 5, table=shift_age(fitted, 1))",
            "net_premium(policy(60, \"term\", 1000, term=5, table=smooth))",
            "reserve(policy(60, \"endowment\", 1000, term=5, table=fitted), 2)",
            "annuity_due(joint(life(60, table=fitted), life(60)), term=5)",
        ] {
            let notes = records.number(formula).notes();
            let [note] = &notes[..] else { panic!("{formula}: {notes:?}") };
            for words in ["left out: 2.", "1 with an impossible figure", "cell D3", "`causes=`"] {
                assert!(note.contains(words), "{formula}: {note}");
            }
        }
        for formula in ["fitted", "fit_gompertz(s)", "nelson_aalen(s)"] {
            records.assert_says(formula, "Records left out: 2.");
        }
    }
}

#[test]
fn in_rust_the_note_names_a_field_and_is_stored_with_a_table() -> Result<()> {
    let records = Records::new(&two_sexes());
    let study = Study::open_with(records.1.path("r.csv"), &StudyOptions::default())?;
    let table = study.experience("death")?.mortality_ratio(&LifeTable::gerber())?.table()?;
    let stored: LifeTable = serde_json::from_str(&serde_json::to_string(&table).unwrap()).unwrap();
    assert!(stored.lifetime(60)?.q(1)?.notes().concat().contains("`StudyOptions::causes`"));
    Ok(())
}
