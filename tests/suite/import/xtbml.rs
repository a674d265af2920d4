//! XTbML and its exports.

use super::{assert_says, by_age, read, refusal};
use lifesheet::import::{Sex, TableKind};

fn document(content: &str, tables: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\"?><XTbML><ContentClassification><TableIdentity>7</TableIdentity>\
         <ContentType>{content}</ContentType><TableName>A &amp; B, Female</TableName>\
         </ContentClassification>{}</XTbML>",
        tables.concat()
    )
}

/// Each axis is a name, its least and greatest value and its increment.
fn table(description: &str, axes: &[(&str, u32, u32, u32)], values: &str) -> String {
    let axis = |(name, min, max, step): &(&str, u32, u32, u32)| {
        format!(
            "<AxisDef><AxisName>{name}</AxisName><MinScaleValue>{min}</MinScaleValue>\
             <MaxScaleValue>{max}</MaxScaleValue><Increment>{step}</Increment></AxisDef>"
        )
    };
    let axes: String = axes.iter().map(axis).collect();
    format!(
        "<Table><MetaData><TableDescription>{description}</TableDescription>{axes}</MetaData>\
         <Values>{values}</Values></Table>"
    )
}

fn flat(values: &[(u32, &str)]) -> String {
    format!(
        "<Axis>{}</Axis>",
        values.iter().map(|(t, y)| format!("<Y t=\"{t}\">{y}</Y>")).collect::<String>()
    )
}

fn nested(t: u32, values: &[(u32, &str)]) -> String {
    format!("<Axis t=\"{t}\">{}</Axis>", flat(values))
}

#[test]
fn a_select_and_ultimate_pair() {
    let rows = nested(60, &[(1, "0.01"), (2, "0.02")]) + &nested(61, &[(1, "0.03"), (2, "")]);
    let select = table("", &[("Age", 60, 61, 1), ("Duration", 1, 2, 1)], &rows);
    let ultimate = table(
        "",
        &[("Age", 62, 63, 1), ("Duration", 3, 3, 0)],
        &flat(&[(62, "0.05"), (63, "0.06")]),
    );
    let file = read(&document("Insured Lives Mortality", &[select, ultimate]));
    let found = file.only().unwrap();
    assert_eq!(
        (&*found.name, found.sex, found.rates.len()),
        ("A & B, Female", Some(Sex::Female), 5)
    );
    assert!(found.metadata.contains(&("Table Identity".into(), "7".into())));
    assert_eq!(found.ending().unwrap(), "q = 0.06 at 63; closed at 64");
    assert!(
        (found.life_table().unwrap().lifetime(60).unwrap().p(3).unwrap().value() - 0.92169).abs()
            < 1e-12
    );
}

#[test]
fn several_tables_that_are_no_pair() {
    let part = |name, q| table(name, &[("Age", 60, 61, 1)], &flat(&[(60, q), (61, "0.5")]));
    let file = read(&document(
        "Annuitant Mortality",
        &[part("By lives", "0.1"), part("By amounts", "0.2")],
    ));
    assert_says(file.only().unwrap_err(), "`TableOptions::pick`");
    assert_eq!(by_age(file.pick("amounts").unwrap())[0], (60, 0.2));
}

#[test]
fn the_parts_of_an_abridged_table_are_joined() {
    let young = table("T. Minimum Age: 0", &[("Age", 0, 1, 1)], &flat(&[(0, "0.1"), (1, "0.04")]));
    let older =
        table("T. Minimum Age: 5", &[("Age", 5, 10, 5)], &flat(&[(5, "0.01"), (10, "0.008")]));
    let file = read(&document("Population Mortality", &[young, older]));
    assert_eq!((file.only().unwrap().kind, file.all()[0].rates.len()), (TableKind::Abridged, 4));
}

#[test]
fn the_declared_axes_are_followed() {
    let years_first = table(
        "",
        &[("Year", 2020, 2021, 1), ("Age", 60, 61, 1)],
        &(nested(2020, &[(60, "-0.01"), (61, "0.02")]) + &nested(2021, &[(60, "0.03")])),
    );
    let scale = read(&document("Projection Scale", &[years_first])).all()[0].clone();
    assert_eq!(
        (scale.kind, scale.rates[1].age, scale.rates[1].year, scale.rates[1].value),
        (TableKind::Improvement, Some(60), Some(2021), 0.03)
    );

    let lapses = read(&document(
        "Termination Voluntary",
        &[table("", &[("Duration", 1, 2, 1)], &flat(&[(1, "0.1"), (2, "0.08")]))],
    ));
    let last = lapses.all()[0].rates[1];
    assert_eq!(
        (lapses.all()[0].kind, last.age, last.duration),
        (TableKind::Decrement, None, Some(2))
    );
}

#[test]
fn faults_are_named() {
    let with = |values: &[(u32, &str)]| {
        document("Population Mortality", &[table("", &[("Age", 60, 62, 1)], &flat(values))])
    };
    assert_says(refusal(&with(&[(60, "0.1"), (62, "0.3")])), "jump from 60 to 62");
    assert_says(refusal(&with(&[(60, "0.1"), (61, "oops")])), "`oops` (the value at t = [61])");
    assert_says(refusal(&with(&[(60, "0.1"), (61, "1.2")])), "from 0 to 1");
    let whole = with(&[(60, "0.1"), (61, "0.2")]);
    assert_says(
        refusal(&whole[..whole.find("</Values>").unwrap()]),
        "ends at line 1 inside <values>",
    );
    assert_says(
        refusal(&format!("<XTbML>{}", "<a>".repeat(100_000))),
        "deeper than the limit of 64",
    );
}

#[test]
fn an_export_to_csv() {
    let axes = |names, min, max| {
        let lead = "\"Row, Column (if applicable)->";
        format!(
            "Scaling Factor:,3\n{lead}AxisName:\",{names}\n{lead}MinScaleValue:\",{min}\n\
             {lead}MaxScaleValue:\",{max}\n"
        )
    };
    let text = format!(
        "Table Name:,Sample\nContent Type:,Insured Lives Mortality\n\nTable # ,1\n{}\n\
         Row\\Column,1,2\n60,10,20\n61,30,\n\nTable # ,2\n{}\nRow\\Column,1\n62,50\n63,60\n",
        axes("Age,Duration", "60,1", "61,2"),
        axes("Age", "62", "63")
    );
    let file = read(&text);
    assert_eq!((&*file.all()[0].name, &*file.all()[0].range), ("Sample", "A11:C22"));
    assert!(
        (file.only().unwrap().life_table().unwrap().lifetime(60).unwrap().p(3).unwrap().value()
            - 0.92169)
            .abs()
            < 1e-12
    );
    assert_eq!(refusal(&text.replace("63,60", "63,#REF!")).cell(), Some("B22"));
}
