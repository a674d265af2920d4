//! Mereu: The forces that operate on reserves
//!
//! A reserve grows with interest, and shrinks at the force of mortality times the amount at risk.
//! If death pays a fixed $L$ and $g$ times the reserve, then between premiums
//! $$V' = \delta V - \mu (L + g V - V).$$
//!
//! Only the share $1 - g$ of a dead life's reserve passes to the survivors. So the usual formulas
//! hold once the survivors $l_x$ are raised to the power $1 - g$. We build those columns, and hold
//! each result to `price_linked`, which solves the equation itself for any death benefit.
//!
//! The models are those of J. A. Mereu, *The Mathematical Forces Operating on Reserves*, and of the
//! discussions by M. F. Amer, C. J. Nesbitt and C. C. Smith, in our own words. The paper gives
//! formulas only; we try them on Gerber's Illustrative Life Table, with a constant force in each
//! year of age.
#![cfg(feature = "exercises")]

mod columns;
mod discussions;
mod models;

chapter! {
    columns: [],
    models: [model_1, model_2, model_3, model_4, model_5, example_1, example_2],
    discussions: [amer, nesbitt, smith],
}
