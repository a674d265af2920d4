//! Mathematics and lists.

use crate::cells::eval::{Arguments, LibraryBuilder, Value, range};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Schedule};

pub(super) fn mathematics(library: &mut LibraryBuilder) {
    library
        .add("exp(number)")
        .gives("e to the power")
        .example("exp(1)")
        .body(|call| Ok(call.number("number")?.exp()));
    library
        .add("ln(number)")
        .gives("The natural logarithm")
        .example("ln(1.05)")
        .body(|call| Ok(call.number("number")?.ln()));
    library
        .add("log(number, base)")
        .gives("The logarithm to a base, which Excel and the textbooks assume differently")
        .example("log(1000, 10)")
        .body(|call| Ok(call.number("number")?.ln() / call.number("base")?.ln()));
    library
        .add("sqrt(number)")
        .gives("The square root")
        .example("sqrt(2)")
        .body(|call| Ok(call.number("number")?.sqrt()));
    library
        .add("power(number, exponent)")
        .gives("The power")
        .example("power(1.05, 10)")
        .body(|call| Ok(call.number("number")?.pow(call.number("exponent")?)));
    library
        .add("abs(number)")
        .gives("The absolute value")
        .example("abs(-3)")
        .body(|call| Ok(call.number("number")?.abs()));
    library
        .add("round(number, decimals?)")
        .gives("Rounded, with halves away from zero")
        .example("round(premium, 2)")
        .body(|call| {
            Ok(call
                .number("number")?
                .round(call.maybe::<f64>("decimals")?.unwrap_or(0.0).clamp(-300.0, 300.0) as i32))
        });
    library
        .add("floor(number)")
        .gives("Rounded down to a whole number")
        .example("floor(2.7)")
        .body(|call| Ok(call.number("number")?.floor()));
    library
        .add("ceiling(number)")
        .gives("Rounded up to a whole number")
        .example("ceiling(2.1)")
        .body(|call| Ok(call.number("number")?.ceil()));
    library
        .add("normal_cdf(number)")
        .gives("The standard normal distribution function")
        .example("normal_cdf(1.645)")
        .body(|call| Ok(call.number("number")?.normal_cdf()));
    library
        .add("normal_quantile(probability)")
        .gives("Its inverse")
        .example("normal_quantile(95%)")
        .body(|call| Ok(call.number("probability")?.normal_quantile()));
    library
        .add("ln_gamma(number)")
        .gives("The logarithm of the gamma function")
        .example("ln_gamma(5)")
        .body(|call| Ok(call.number("number")?.ln_gamma()));
    library
        .add("min(...)")
        .gives("The least of numbers and lists")
        .example("min(3, [1, 2])")
        .body(|call| reduced(call, |least, next| least.min(next)));
    library
        .add("max(...)")
        .gives("The greatest")
        .example("max(3, [1, 2])")
        .body(|call| reduced(call, |most, next| most.max(next)));
    library
        .add("sum(...)")
        .gives("The sum")
        .example("sum(p(x, 1..10))")
        .body(|call| Ok(call.more::<Quantity>()?.into_iter().sum::<Quantity>()));
    library
        .add("product(...)")
        .gives("The product")
        .example("product(1..5)")
        .body(|call| Ok(call.more::<Quantity>()?.into_iter().product::<Quantity>()));
    library
        .add("average(...)")
        .gives("The mean")
        .example("average(1..5)")
        .body(|call| Ok(reduced(call, |sum, next| sum + next)? / call.more::<Quantity>()?.len()));
    library
        .add("count(...)")
        .gives("The number of items")
        .example("count(30..60)")
        .body(|call| Ok(Quantity::from(call.more::<Value>()?.len())));
    library
        .add("and(...)")
        .gives("1 if all are true, and otherwise 0")
        .example("and(x > 30, x < 50)")
        .comparing()
        .body(|call| Ok(1 - reduced(call, |all, next| all * next)?.is_equal_to(0)));
    library
        .add("or(...)")
        .gives("1 if any is true")
        .example("or(x = 40, x = 50)")
        .comparing()
        .body(|call| Ok(1 - reduced(call, |any, next| any.abs() + next.abs())?.is_equal_to(0)));
    library
        .add("not(condition)")
        .gives("1 if it is false")
        .example("not(x = 40)")
        .comparing()
        .body(|call| Ok(call.number("condition")?.is_equal_to(0)));
    library
        .add("range(from, to, step)")
        .gives("A list in steps, both ends included; `30..60` has steps of 1")
        .example("range(1%, 5%, 0.5%)")
        .body(|call| range(&call.number("from")?, &call.number("to")?, &call.number("step")?));
    library
        .add("index([list], position)")
        .gives("The item at a position, counted from 1")
        .example("index([10, 20], 2)")
        .body(|call| {
            let (items, position) =
                (call.get::<Vec<Value>>("list")?, call.get::<u32>("position")? as usize);
            ensure!(
                (1..=items.len()).contains(&position),
                "the position is {position}; the list has {} items",
                items.len()
            );
            Ok(items[position - 1].clone())
        });
    library
        .add("column(grid, name, row?)")
        .gives(
            "A column of a grid as a list; or its cell in the row whose first column holds \
             `row`",
        )
        .example("column(reserves(sold), \"reserve\", 10)")
        .body(|call| {
            let (grid, name) = (call.get::<Schedule>("grid")?, call.text("name")?);
            match call.maybe::<Quantity>("row")? {
                Some(row) => grid.get(&name, row).map(Value::from),
                None => {
                    grid.cells(&name)?.into_iter().map(Quantity::finite).collect::<Result<Value>>()
                }
            }
        });

    library
        .add("if(condition, then, otherwise?)")
        .gives("One value or the other")
        .example("if(x < 50, 1, 2)")
        .comparing()
        .choice();
}

fn reduced(call: &Arguments, join: impl Fn(Quantity, Quantity) -> Quantity) -> Result<Quantity> {
    call.more::<Quantity>()?
        .into_iter()
        .reduce(join)
        .ok_or_else(|| Error::invalid("there are no numbers"))
}
