//! One folder for each chapter or paper.

chapters! {}
