//! One folder for each chapter or paper.

mod dhw_8;
mod gerber_1;
mod gerber_10;
mod gerber_11;
mod gerber_2;
mod gerber_3;
mod gerber_4;
mod gerber_5;
mod gerber_6;
mod gerber_7;
mod gerber_8;
mod gerber_9;
mod gerber_appendices;
mod mereu;
mod ramanathan_2;
mod ramanathan_3;
mod ramanathan_4;
mod ramanathan_6;
mod ramanathan_reserves;
mod ramsay;

chapters! {
    gerber_1,
    gerber_2,
    gerber_3,
    gerber_4,
    gerber_5,
    gerber_6,
    gerber_7,
    gerber_8,
    gerber_9,
    gerber_10,
    gerber_11,
    gerber_appendices,
    mereu,
    ramsay,
    dhw_8,
    ramanathan_2,
    ramanathan_3,
    ramanathan_4,
    ramanathan_6,
    ramanathan_reserves,
}
