//! Numbers, rates and dates: any text is read or refused, and what is printed reads back.

#![no_main]

use lifesheet::import::{Date, DateOrder, parse_date, parse_number, parse_rate};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = std::str::from_utf8(bytes) {
        check_text(text);
    }
    if let Some(bits) = bytes.first_chunk() {
        check_number(f64::from_le_bytes(*bits));
        check_number(f64::from(i32::from_le_bytes([bits[0], bits[1], bits[2], bits[3]])) / 100.0);
        let year = 1000 + i16::from_le_bytes([bits[0], bits[1]]).rem_euclid(9000);
        Date::new(year, (bits[2] % 13) as i8, (bits[3] % 32) as i8)
            .into_iter()
            .for_each(check_date);
    }
});

fn check_text(text: &str) {
    for number in [parse_number(text), parse_rate(text)].into_iter().flatten() {
        assert!(number.is_finite());
        check_number(number);
    }
    if let (Ok(ours), Ok(rusts)) = (parse_number(text), text.parse::<f64>()) {
        assert_eq!(ours, rusts);
    }
    let [unsaid, day_first, month_first] =
        [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
            .map(|order| parse_date(text, order).ok());
    assert!(unsaid.is_none() || unsaid == day_first || unsaid == month_first);
    assert!(
        unsaid.is_none() || day_first.zip(month_first).is_none_or(|(a, b)| a == b),
        "a silent guess"
    );
    [day_first, month_first].into_iter().flatten().for_each(check_date);
}

fn check_number(number: f64) {
    if !number.is_finite() {
        return assert!(parse_number(&number.to_string()).is_err());
    }
    for text in [format!("{number:e}"), format!("{number:E}"), number.to_string()] {
        // Longer text is taken for no number.
        assert!(text.len() > 64 || parse_number(&text) == Ok(number), "{text}");
    }
    if (1e3..1e15).contains(&number) {
        let plain = format!("{number:.2}");
        for (group, mark) in [(",", "."), (".", ","), (" ", ","), ("'", ".")] {
            let mut text = plain.replace('.', mark);
            (1..plain.len() - 3).rev().skip(2).step_by(3).for_each(|at| text.insert_str(at, group));
            assert_eq!(parse_number(&text).ok(), plain.parse().ok(), "{text}");
        }
    }
}

fn check_date(date: Date) {
    let (day, month) = (Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst));
    let styles = [
        ("%Y-%m-%d", None),
        ("%d %b %Y", None),
        ("%B %d, %Y", None),
        ("%d/%m/%Y", day),
        ("%m/%d/%Y 09:30", month),
    ];
    for (style, order) in styles {
        let text = date.strftime(style).to_string();
        assert_eq!(parse_date(&text, order), Ok(date), "{text}");
    }
}
