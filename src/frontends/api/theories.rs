//! Loading theories, and reading terms under them.

use super::{Error, Term, error};
use crate::logic::library::{EMPTY, Library};
use crate::logic::notation::{self, ReadOptions};
use crate::support::source::Source;

/// The built-in calculi and translations, with those of the theories that have been loaded.
///
/// Each different set of theories stays in memory until the program ends.
#[derive(Clone, Copy, Debug)]
pub struct Theories(&'static Library);

impl Default for Theories {
    fn default() -> Theories {
        Theories(&EMPTY)
    }
}

impl Theories {
    /// These theories together with those that the text of a theory file defines. An error has the line and the column.
    ///
    /// ```
    /// let text = r"calculus extensional extends lambda
    /// rule eta: \x. t x => t if x not in t";
    /// let theories = cutstep::Theories::default().load(text)?;
    /// let term = &theories.read(r"\x. f x", Some("extensional"))?[0];
    /// assert_eq!(term.steps().next().unwrap()?.rule, "eta");
    /// assert!(theories.load("calculus broken extends nothing").is_err());
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn load(self, text: &str) -> Result<Theories, Error> {
        let name = format!("theory {}", self.0.texts.len() + 1);
        self.0.with([Source::new(&name, text)]).map(Theories).map_err(error)
    }

    /// Like [`read`](super::read), but the ids of these theories are known too, both here and to the terms' methods.
    pub fn read(self, text: &str, calculus: Option<&str>) -> Result<Vec<Term>, Error> {
        let Theories(library) = self;
        let calculus = calculus.map(|id| library.calculus(id)).transpose().map_err(super::error)?;
        let options = ReadOptions { calculus, loaded: &library.calculi, ..ReadOptions::default() };
        let source = Source::new("text", text);
        let document = notation::read(&source, options).map_err(|diagnostic| Error(diagnostic.brief(&source)))?;
        let calculus = document.calculus;
        Ok(document.items.into_iter().map(|item| Term { calculus, problem: item.problem, library }).collect())
    }
}
