//! Ramanathan, chapters 1, 10 and 11: Gross reserves and asset shares
//!
//! A policy is an account. Premiums and interest come in, expenses and claims go out, and what is
//! left is shared among the survivors. Run forwards on the premium basis, the account gives the
//! reserve; run on what really happened, it gives the asset share. With ever shorter steps it
//! becomes Thiele's equation.
//!
//! The problems follow the sample pages of G. V. Ramanathan, *Models for Life Contingencies*, in
//! our own words. Where those pages give a formula without figures, or break off, we choose the
//! figures and say so.
#![cfg(feature = "exercises")]

mod examples;

chapter! {
    examples: [illustration, recursion, thiele, asset_shares],
}
