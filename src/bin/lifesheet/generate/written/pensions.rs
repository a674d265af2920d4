//! `notebooks/pensions.ipynb`.

use super::Outputs;
use lifesheet::prelude::*;

pub(super) fn cells(notebook: &mut Outputs) -> Result<()> {
    // # Pensions
    //
    // A defined-benefit pension depends on when an employee leaves, why, and on what salary. So it
    // needs a service table, a salary scale, and a basis for the years after service.
    //
    // ## The service table
    //
    // This is the Illustrative Service Table of Gerber, *Life Insurance Mathematics*, appendix E.2.
    // `Decrements::open(file)` reads your own.
    let service = Decrements::gerber()?;
    notebook.show(service.schedule()?);

    // Our member is 45. Most of those who get that far stay to retire.
    notebook.show(service.lifetime(45)?.probability_of("retirement")?);

    // ## The promise
    //
    // Each year of service earns 1.5% of the mean salary of the last three years. The pension
    // starts at once on retirement or disability, and waits until 65 after a withdrawal. The member
    // has served 15 years, will earn 60,000 in the year ahead, and gets a rise of 3% on each
    // birthday.
    let member =
        Member::new(45, given("salary", 60_000), Salaries::growing(given("g", 0.03))?).service(15);
    let plan = Pension::final_salary(given("accrual", 0.015)).averaging(3);
    let plan = plan.paid_on("retirement").paid_on("disability").deferred_on("withdrawal", 65);
    let basis = Basis::new(LifeTable::sult(), Interest::effective(given("i", 0.05))?);
    let pension = basis.pension(plan, &member, &service)?;
    notebook.show(pension.pension_at(65)?);

    // The replacement ratio sets that against the last year's pay.
    notebook.show(pension.replacement_ratio(65)?);

    // ## Its value
    //
    // Each way of leaving has a probability, a pension, an annuity that values it then, and a
    // discount to today. Exits are taken at the middle of their year.
    notebook.show(&pension);

    // With 100,000 already in the fund, this level share of future salaries pays for the rest.
    notebook.show(pension.contribution_rate(100_000)?);

    // ## Funding it year by year
    //
    // Unit credit holds the value of the pension for past service: the accrued liability. The
    // normal cost pays for one more year. The traditional method counts only the salaries so far,
    // so each rise must later be paid for on all past service. It holds less now, and costs more
    // towards the end.
    let methods = [Funding::TraditionalUnitCredit, Funding::ProjectedUnitCredit];
    let liabilities =
        [pension.accrued_liability(methods[0])?, pension.accrued_liability(methods[1])?];
    let costs = [pension.normal_cost(methods[0])?, pension.normal_cost(methods[1])?];
    let funding = Schedule::new("Unit credit").rows_named("method", ["traditional", "projected"]);
    let funding = funding.column_as("accrued liability", Format::Money, liabilities);
    let funding = funding.column_as("normal cost", Format::Money, costs);
    notebook.show(&funding);

    // ## A career average
    //
    // Here each year earns 1.5% of that year's own salary, revalued at 2%. Pay outgrows that, so
    // the pension is smaller.
    let average = basis.pension(Pension::career_average(0.015, 0.02), &member, &service)?;
    notebook.show(average.replacement_ratio(65)?);

    // ## Retirement at an exact age
    //
    // Rules often let members go on a birthday. Suppose that 30% of those who reach 60 retire on
    // that day, and all who reach 65.
    let forces = [
        ("death", Law::makeham(0.00022, 2.7e-6, 1.124)?),
        ("withdrawal", Law::constant_force(0.02)?),
    ];
    let rules = Decrements::from_forces(forces)?.exit_at(60, "retirement", 0.3)?.exit_at(
        65,
        "retirement",
        1,
    )?;
    notebook.show(basis.pension(Pension::final_salary(0.015), &member, &rules)?);
    Ok(())
}
