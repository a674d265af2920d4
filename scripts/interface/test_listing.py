"""The listing loses a line for each change that breaks users, and for no other."""

import tempfile
import unittest
from pathlib import Path

from listing import listing
from rustdoc import describe

RELEASED = """
mod inner {
    #[derive(Clone)]
    pub struct Rate { value: f64 }
    impl Rate {
        pub fn new<T: Into<f64>>(value: T) -> Self { todo!() }
        #[doc(hidden)] pub fn for_tests() {}
    }
    impl std::ops::Mul<Rate> for f64 { type Output = f64; fn mul(self, _: Rate) -> f64 { 0.0 } }
}
pub mod rates { pub use crate::inner::Rate; }
pub mod prelude { pub use crate::rates::Rate; }
pub fn discount(rate: &rates::Rate, years: u32) -> f64 { todo!() }
pub struct Point { pub age: f64 }
#[non_exhaustive] pub struct Options { pub sheet: String }
pub enum Sex { Male, Female }
#[non_exhaustive] pub enum Plan { Term { years: u32 } }
pub trait Law { fn force(&self) -> f64; }
mod sealed { pub trait Seal {} }
pub trait Content: sealed::Seal { fn title(&self); }
impl<T: sealed::Seal> Content for T { fn title(&self) {} }
impl sealed::Seal for Vec<Point> {}
"""

# Each change is a text of the source, and what replaces it.
BREAKS = [
    ("pub fn discount", "fn discount"),
    ("pub fn discount", "#[doc(hidden)] pub fn discount"),
    ("years: u32) ->", "years: u64) ->"),
    ("T: Into<f64>", "T: Into<f64> + Copy"),
    ("pub use crate::rates::Rate;", ""),
    ("#[derive(Clone)]", ""),
    ("{ value: f64 }", "{ value: std::rc::Rc<f64> }"),
    ("Mul<Rate> for f64", "Mul<Rate> for f32"),
    ("pub sheet: String", "pub sheet: Option<String>"),
    ("pub age: f64", "pub age: f64, pub year: u32"),
    ("pub age: f64", "pub age: f64, year: u32"),
    ("pub struct Point", "#[non_exhaustive] pub struct Point"),
    ("Male, Female", "Male, Female, Unknown"),
    ("Term { years: u32 }", "Term { years: u32, months: u32 }"),
    ("fn force(&self) -> f64;", "fn force(&self) -> f64; fn name(&self);"),
    ("pub trait Law", "pub trait Law: Send"),
    ("impl sealed::Seal for Vec<Point> {}", ""),
]

ALLOWED = [
    ("inner", "moved"),
    ("Seal", "Renamed"),
    ("rate: &", "interest: &"),
    ("<T: Into<f64>>(value: T) -> Self", "<N>(number: N) -> Rate where N: Into<f64>"),
    ("pub fn for_tests() {}", "pub fn other() {}"),
    ("{ value: f64 }", "{ force: f64, name: String }"),
    ("#[derive(Clone)]", "#[derive(Clone, Debug)]"),
    ("pub mod rates", "pub use inner::Rate; pub fn more() {} pub mod rates"),
    ("pub sheet: String", "pub sheet: String, pub model: String"),
    ("Term { years: u32 }", "Term { years: u32 }, Annuity"),
    ("fn force(&self) -> f64;", "fn force(&self) -> f64; fn name(&self) {}"),
    ("fn title(&self)", "fn size(&self) {} fn title(&self)"),
]


def lines_of(source: str, released: set[str]) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "lib.rs")
        file.write_text(source)
        return listing(describe(file, []), released)


class Changes(unittest.TestCase):
    def setUp(self) -> None:
        self.released = lines_of(RELEASED, set())

    def lost_by(self, old: str, new: str) -> set[str]:
        self.assertIn(old, RELEASED)
        return self.released - lines_of(RELEASED.replace(old, new), self.released)

    def test_a_break_loses_a_line(self) -> None:
        for old, new in BREAKS:
            with self.subTest(old=old, new=new):
                self.assertTrue(self.lost_by(old, new))

    def test_an_allowed_change_loses_none(self) -> None:
        for old, new in ALLOWED:
            with self.subTest(old=old, new=new):
                self.assertEqual(self.lost_by(old, new), set())
