//! One folder for each chapter or paper.

mod gerber_3;

chapters! {
    gerber_3,
}
