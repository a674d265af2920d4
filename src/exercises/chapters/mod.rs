//! One folder for each chapter or paper.

mod gerber_1;
mod gerber_2;
mod gerber_3;
mod gerber_4;
mod gerber_appendices;
mod ramanathan_3;

chapters! {
    gerber_1,
    gerber_2,
    gerber_3,
    gerber_4,
    gerber_appendices,
    ramanathan_3,
}
