//! One small file for each way in which tables are laid out and labelled.

use super::{assert_known, assert_says, by_age, l, lines, q, read, read_with, refusal};
use lifesheet::import::{Expansion, Scale, Sex, TableKind, TableOptions};

#[track_caller]
fn assert_two_sexes(text: &str, ages: std::ops::RangeInclusive<u32>) {
    let file = read(text);
    assert_eq!(file.all().len(), 2, "{file}");
    assert_known(file.pick("male").unwrap(), ages.clone(), 1.0);
    assert_known(file.pick("female").unwrap(), ages, 0.6);
}

fn pair(x: u32, weight: f64) -> String {
    format!("{},{:.1}", q(x, weight), l(x, weight))
}

#[test]
fn the_smallest_tables() {
    for header in ["age,q", "x,qx", "AGE,Q(X)", "Age,Mortality rate", "Age,Table 1"] {
        assert_eq!(
            by_age(&read(&format!("{header}\n60,0.1\n61,0.2\n62,0.5")).all()[0]),
            [(60, 0.1), (61, 0.2), (62, 0.5)]
        );
    }
    assert_eq!(by_age(&read("age,px\n0,0.75\n1,0.5").all()[0]), [(0, 0.25), (1, 0.5)]);
    for header in ["age,lx", "AGE,LX", "x,l(x)", "age,survivors", "age,unnamed"] {
        let uniform =
            read(&format!("{header}\n{}", lines(0..=10, |x| format!("{x},{}", 100 - 10 * x))));
        assert_eq!(by_age(uniform.only().unwrap())[8..], [(8, 0.5), (9, 1.0)]);
    }
}

#[test]
fn q_decides_among_several_measures() {
    let file = read("age,lx,px,qx\n60,1000,0.8,0.1\n61,700,0.7,0.2\n62,300,0.6,0.3");
    assert_eq!(by_age(file.only().unwrap()), [(60, 0.1), (61, 0.2), (62, 0.3)]);
    assert_says(file.notes().concat(), "do not agree");
}

#[test]
fn a_table_without_a_header() {
    let file = read(&lines(0..=100, |x| format!("{x},{}", q(x, 1.0))));
    assert_known(file.only().unwrap(), 0..=100, 1.0);
    assert_says(file.notes().concat(), "column A are taken as ages");
}

#[test]
fn the_numbers_tell_q_from_m_in_any_language() {
    let row = |x| {
        let (q, l) = (q(x, 1.0), l(x, 1.0));
        format!(
            "{x},{:.6},{:.3},{:.6},{l:.0},{:.0},{:.0}",
            q / (1.0 - q / 2.0),
            1000.0 * q,
            1.0 - q,
            l * q,
            l * (1.0 - q / 2.0)
        )
    };
    let file = read(&format!("ასაკი,ა,ბ,გ,დ,ე,ვ\n{}", lines(0..=100, row)));
    assert_known(file.only().unwrap(), 0..=100, 1.0);
    assert_eq!(file.all()[0].scale, Scale::Per(1000));

    let rates_alone =
        lines(0..=100, |x| format!("{x},{:.6},{}", q(x, 1.0) / (1.0 - q(x, 1.0) / 2.0), q(x, 1.0)));
    assert_known(read(&format!("ასაკი,ა,ბ\n{rates_alone}")).only().unwrap(), 0..=100, 1.0);
}

#[test]
fn central_rates_alone_are_converted_with_a_note() {
    let file = read(&format!(
        "age,mx\n{}",
        lines(0..=100, |x| format!("{x},{}", q(x, 1.0) / (1.0 - q(x, 1.0) / 2.0)))
    ));
    assert_known(file.only().unwrap(), 0..=100, 1.0);
    assert_says(file.notes().concat(), "central rates");
}

#[test]
fn scales_stated_anywhere_or_nowhere() {
    let rows = |base: f64| lines(0..=100, |x| format!("{x},{:.4}", q(x, 1.0) * base));
    for (text, base) in [
        (format!("age,q (%)\n{}", rows(1e2)), 100),
        (format!("age,1000 qx\n{}", rows(1e3)), 1000),
        (format!("\"Deaths per 100,000\"\n\nage,rate\n{}", rows(1e5)), 100_000),
        (format!("age,q\n{}\nValues are multiplied by 1000.", rows(1e3)), 1000),
        (format!("Functions at 5% interest\nage,q\n{}", rows(1e3)), 1000),
        (format!("age,q\n{}", rows(1e2)), 100),
        (format!("age,q\n{}", rows(1e5)), 100_000),
    ] {
        let file = read(&text);
        assert_known(file.only().unwrap(), 0..=100, 1.0);
        assert_eq!(file.all()[0].scale, Scale::Per(base));
    }
    let signed = lines(0..=100, |x| format!("{x},{:.4}%", 100.0 * q(x, 1.0)));
    let formatted = lines(0..=100, |x| format!("{x},{}", q(x, 1.0)));
    for rows in [signed, formatted] {
        assert_known(read(&format!("age,q (%)\n{rows}")).only().unwrap(), 0..=100, 1.0);
    }
}

#[test]
fn a_scale_that_the_numbers_leave_open_is_asked_for() {
    let text = format!("age,q\n{}", lines(40..=70, |x| format!("{x},{:.4}", 300.0 * q(x, 1.0))));
    assert_says(refusal(&text), "`scale = Some(Scale::Per(1000))`");
    let mut options = TableOptions::default();
    options.scale = Some("1000".parse().unwrap());
    assert!(
        (by_age(&read_with(&text, &options).unwrap().all()[0])[0].1 - 0.3 * q(40, 1.0)).abs()
            < 1e-9
    );
}

#[test]
fn labels_of_ages() {
    let styles: [fn(u32) -> String; 7] = [
        |x| if x < 90 { format!("{x}–{}", x + 1) } else { "90 and over".into() },
        |x| if x == 1 { "1 Jahr".into() } else { format!("{x} Jahre") },
        |x| {
            if x == 0 {
                "< 1".into()
            } else if x == 90 {
                "90+".into()
            } else {
                x.to_string()
            }
        },
        |x| {
            if x == 0 {
                "Y_LT1".into()
            } else if x == 90 {
                "Y_GE90".into()
            } else {
                format!("Y{x}")
            }
        },
        |x| if x == 0 { "Under one year".into() } else { format!("Age {x}") },
        |x| format!("{x}세 "),
        |x| format!("{x}.0"),
    ];
    for label in styles {
        assert_known(
            read(&format!("age,qx\n{}", lines(0..=90, |x| format!("{},{}", label(x), q(x, 1.0)))))
                .only()
                .unwrap(),
            0..=90,
            1.0,
        );
    }
    let rest = lines(21..=90, |x| format!("{x},{}", q(x, 1.0)));
    assert_known(
        read(&format!("age,qx\n≤ 20,{}\n{rest}", q(20, 1.0))).only().unwrap(),
        20..=90,
        1.0,
    );
}

#[test]
fn rows_and_columns_that_are_no_part_of_the_table() {
    let rows = lines(0..=90, |x| {
        format!("{},{x},{},{}", x + 1, q(x, 1.0), if x % 7 == 0 { "p" } else { "" })
    });
    let text = format!(
        ",age,qx,flag\n1,2,3,4\n,7 days,0.0001\n{rows},Total,3.2\n\n\
         ,1,Provisional figures are flagged"
    );
    assert_known(read(&text).only().unwrap(), 0..=90, 1.0);
}

#[test]
fn ages_in_any_order_and_on_either_side() {
    assert_known(
        &read(&format!("qx,age\n{}", lines((0..=90).rev(), |x| format!("{},{x}", q(x, 1.0)))))
            .all()[0],
        0..=90,
        1.0,
    );
    let mut as_text: Vec<u32> = (0..=100).collect();
    as_text.sort_by_key(u32::to_string);
    assert_known(
        read(&format!("age,qx\n{}", lines(as_text, |x| format!("{x},{}", q(x, 1.0)))))
            .only()
            .unwrap(),
        0..=100,
        1.0,
    );
}

#[test]
fn ages_across_the_page() {
    let across = |cell: &dyn Fn(u32) -> f64| {
        (20..=90).map(|x| cell(x).to_string()).collect::<Vec<_>>().join(",")
    };
    let text = format!(
        "Rates\nAge,{}\nMales,{}\nFemales,{}",
        across(&f64::from),
        across(&|x| q(x, 1.0)),
        across(&|x| q(x, 0.6))
    );
    assert_two_sexes(&text, 20..=90);
}

#[test]
fn merged_and_centred_headers() {
    let rows = lines(0..=90, |x| format!("{x},{},{}", pair(x, 1.0), pair(x, 0.6)));
    for upper in [
        "Age,Males,,Females,",
        "Age,,Males,,Females",
        "Age,Hommes,Hommes,Femmes,Femmes",
        "Edad,H,,M,",
    ] {
        assert_two_sexes(&format!("Life table\n\n{upper}\n,qx,lx,qx,lx\n\n{rows}"), 0..=90);
    }
}

#[test]
fn side_by_side_with_ages_of_their_own() {
    let rows = lines(0..=90, |x| format!("{x},{},,{x},{}", pair(x, 1.0), pair(x, 0.6)));
    assert_two_sexes(&format!("Males,,,,Females\nx,qx,lx,,x,qx,lx\n{rows}"), 0..=90);
}

#[test]
fn stacked_under_titles_or_section_lines() {
    let [men, women] =
        [1.0, 0.6].map(|weight| lines(0..=90, |x| format!("{x},{}", pair(x, weight))));
    assert_two_sexes(
        &format!("Table 1: Males\nx,qx,lx\n{men}\nTable 2: Females\nx,qx,lx\n{women}"),
        0..=90,
    );
    assert_two_sexes(&format!("x,qx,lx\nMales\n{men}Females\n{women}"), 0..=90);
    assert_two_sexes(&format!("x,qx,lx\n,Males\n{men},Females\n{women}"), 0..=90);
    assert_eq!(read(&format!("x,qx,lx\n{men}{women}")).all().len(), 2);
}

#[test]
fn page_breaks_and_panels() {
    let page = |ages| lines(ages, |x| format!("{x},{}", pair(x, 1.0)));
    let text = format!(
        "Life table\nx,qx,lx\n{}Notes:\nn = 1\n\nLife table (continued)\nx,qx,lx\n{}",
        page(0..=39),
        page(40..=90)
    );
    assert_known(read(&text).only().unwrap(), 0..=90, 1.0);
    let panels = lines(0..=49, |x| format!("{x},{},{},{}", q(x, 1.0), x + 50, q(x + 50, 1.0)));
    assert_known(read(&format!("Age,qx,Age,qx\n{panels}")).only().unwrap(), 0..=99, 1.0);
}

#[test]
fn long_form_in_any_order_of_rows() {
    let by_age = lines(0..=90, |x| format!("XX,{x},M,{}\nXX,{x},F,{}", q(x, 1.0), q(x, 0.6)));
    assert_two_sexes(&format!("country,age,sex,qx\n{by_age}"), 0..=90);
    let named_once = |sex: &'static str, weight| {
        lines(0..=90, move |x| format!("{},{x},{}", if x == 0 { sex } else { "" }, q(x, weight)))
    };
    assert_two_sexes(
        &format!(",,qx\n{}{}", named_once("männlich", 1.0), named_once("weiblich", 0.6)),
        0..=90,
    );

    let years = lines(0..=90, |x| format!("{x},2020,{}\n{x},2021,{}", q(x, 1.0), q(x, 0.6)));
    let file = read(&format!("Age,Year,q\n{years}"));
    assert_known(file.pick("2021").unwrap(), 0..=90, 0.6);
    assert_eq!(file.all()[0].rates[0].year, Some(2020));

    let measures = lines(0..=90, |x| {
        format!("mx,{x},{}\nqx,{x},{}\nex,{x},{}", 1.1 * q(x, 1.0), q(x, 1.0), 91 - x)
    });
    assert_known(read(&format!("indicator,age,value\n{measures}")).only().unwrap(), 0..=90, 1.0);
}

#[test]
fn columns_with_ages_of_different_reach() {
    let cell = |x, ages: std::ops::RangeInclusive<u32>| {
        if ages.contains(&x) { q(x, 1.0).to_string() } else { "..".into() }
    };
    let file = read(&format!(
        "Rates\nAge,Employee,Annuitant\n{}",
        lines(18..=110, |x| format!("{x},{},{}", cell(x, 18..=80), cell(x, 50..=105)))
    ));
    assert_known(file.pick("employee").unwrap(), 18..=80, 1.0);
    assert_known(file.pick("annuitant").unwrap(), 50..=105, 1.0);
}

#[test]
fn survivors_by_year_of_birth() {
    let rows = lines(0..=100, |x| {
        format!("{x},{},{}", if x < 30 { 0.0 } else { 1e5 * (l(x, 1.0) / l(30, 1.0)) }, l(x, 0.6))
    });
    let file = read(&format!("Females\n,Year of birth\nAge,1960,1990\n{rows}101,0,0\n102,0,0"));
    let cohort = file.pick("1960").unwrap();
    assert_eq!(
        (cohort.kind, cohort.sex, cohort.ages()),
        (TableKind::Generational, Some(Sex::Female), Some((30, 100)))
    );
    assert!((by_age(cohort)[0].1 - q(30, 1.0)).abs() < 1e-12);
}

#[test]
fn an_improvement_scale_is_one_table_and_no_life_table() {
    let rows =
        lines(20..=110, |x| format!("{x},{},0.01,0.012", if x < 30 { -0.004 } else { 0.002 }));
    let file = read(&format!("Age,2019,2020,2021+\n{rows}"));
    let scale = file.only().unwrap();
    assert_eq!(
        (scale.kind, scale.rates.len(), scale.rates[0].year),
        (TableKind::Improvement, 273, Some(2019))
    );
    assert_says(scale.life_table().err().unwrap(), "rates of improvement");
}

#[test]
fn decrements_as_rates_or_as_a_service_table() {
    let rates = read("age,q death,q withdrawal\n30,0.001,0.2\n31,0.0011,0.18\n32,0.0012,0.15");
    assert!(rates.all().iter().all(|table| table.kind == TableKind::Decrement));
    let service = read(include_str!("../../../data/gerber_illustrative_service_table.csv"));
    assert_eq!(service.all().len(), 4, "{service}");
    assert_eq!(
        (service.all()[1].kind, by_age(&service.all()[1])[0]),
        (TableKind::Decrement, (30, 0.1999))
    );
}

#[test]
fn an_abridged_table_keeps_its_survivors_when_expanded() {
    let ages: Vec<u32> = [0, 1].into_iter().chain((5..=90).step_by(5)).collect();
    let text = format!("age,lx\n{}", lines(ages, |x| format!("{x},{}", l(x, 1.0))));
    for expand in [Expansion::ConstantForce, Expansion::Uniform] {
        let mut options = TableOptions::default();
        options.expand = expand;
        let file = read_with(&text, &options).unwrap();
        assert_eq!((file.all()[0].kind, file.all()[0].rates.len()), (TableKind::Abridged, 19));
        assert_says(file.notes().concat(), "expanded to single ages");
        let newborn = file.all()[0].life_table().unwrap().lifetime(0).unwrap();
        let alive = |age: u32| 1e5 * newborn.p(age).unwrap().value();
        assert!((alive(90) - l(90, 1.0)).abs() < 1e-7);
        let (from, to) = (l(60, 1.0), l(65, 1.0));
        let expected = if expand == Expansion::Uniform {
            from + 0.4 * (to - from)
        } else {
            from * (to / from).powf(0.4)
        };
        assert!((alive(62) - expected).abs() < 1e-7);
    }
}

#[test]
fn specimen_rates_are_not_taken_for_an_abridged_table() {
    let text = format!("age,qx\n{}", lines((20..=90).step_by(5), |x| format!("{x},{}", q(x, 1.0))));
    assert_says(refusal(&text), "as low as those of one year");
}

#[test]
fn other_figures_by_age_are_no_table() {
    let expectation = lines(0..=90, |x| format!("{x},{:.2}", 80.3 - 0.85 * f64::from(x)));
    let deaths = lines(0..=105, |x| format!("{x},{:.0}", l(x, 1.0) * q(x, 1.0)));
    let salary = lines(20..=64, |x| format!("{x},{:.3}", 1.025_f64.powi(x as i32 - 20)));
    for rows in [expectation, deaths, salary] {
        assert_says(refusal(&format!("age,ა\n{rows}")), "found no table");
    }
}

#[test]
fn a_list_of_measures_with_codes_and_margins_of_error() {
    let row = |x| {
        let measures = [
            ("Death probability (qx)", q(x, 1.0)),
            ("Margin of error (m.e.(qx))", q(x, 0.1)),
            ("Survivors (lx)", l(x, 1.0)),
        ];
        measures.map(|(name, value)| format!("{x} years,{name},223,{value}")).join("\n")
    };
    assert_known(
        read(&format!("Age group,Element,Unit id,Value\n{}", lines(0..=90, row))).only().unwrap(),
        0..=90,
        1.0,
    );
}

#[test]
fn keys_packed_into_one_field() {
    let rows = lines(1..=90, |x| {
        format!("PROBDEATH,M,Y{x}\t{} p\nPROBDEATH,F,Y{x}\t{}", q(x, 1.0), q(x, 0.6))
    });
    assert_two_sexes(&format!("indicator,sex,age\t2022\n{rows}"), 1..=90);
}

#[test]
fn the_first_year_by_weeks_before_the_table() {
    let rows = lines(0..=90, |x| format!("{x},{}", q(x, 1.0)));
    assert_known(
        read(&format!("age,qx\n0 weeks,0.0003\n1,0.0001\n2,0.0001\n3,0.0001\n{rows}"))
            .only()
            .unwrap(),
        0..=90,
        1.0,
    );
}

#[test]
fn years_down_and_ages_across() {
    let across =
        |cell: &dyn Fn(u32) -> f64| lines(0..=90, |x| cell(x).to_string()).replace('\n', ",");
    let file = read(&format!(
        "Year,{}\n2020,{}\n2021,{}",
        across(&f64::from),
        across(&|x| q(x, 1.0)),
        across(&|x| q(x, 0.6))
    ));
    assert_known(file.pick("2021").unwrap(), 0..=90, 0.6);
}

#[test]
fn what_is_left_out_at_the_start_is_noted() {
    assert_says(read("age,qx\n60,n/a\n61,0.2\n62,0.3").notes().concat(), "B2 has no value");
    assert_says(read("age,lx\nn/a,100000\n61,90000\n62,70000").notes().concat(), "A2 holds no age");
}

#[test]
fn premium_rates_are_no_mortality() {
    let rows = lines(20..=80, |x| format!("{x},{:.2}", 1300.0 * q(x, 1.0)));
    assert_says(refusal(&format!("Premiums per 1000\nAge,Male\n{rows}")), "found no table");
}
