//! Loading theories, and parsing terms of the calculi that they define.
//!
//! A *theory* is a text that defines calculi or translations by their rules.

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
    /// Returns these theories together with those that the text of a theory file defines. An error gives the line and
    /// the column.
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
        let name = format!("theory {}", self.0.loaded_files.len() + 1);
        self.0.with([Source::new(&name, text)]).map(Theories).map_err(error)
    }

    /// Works like [`read`](super::read), but `calculus` may also be one that these theories define. The methods of the
    /// resulting terms accept these theories' translations too.
    pub fn read(self, text: &str, calculus: Option<&str>) -> Result<Vec<Term>, Error> {
        let Theories(library) = self;
        let calculus = calculus.map(|id| library.calculus(id)).transpose().map_err(error)?;
        let options = ReadOptions { calculus, loaded_calculi: &library.calculi, ..ReadOptions::default() };
        let source = Source::new("text", text);
        let file =
            notation::read(&source, options).map_err(|diagnostic| Error(diagnostic.one_line_message(&source)))?;
        let calculus = file.calculus;
        Ok(file.items.into_iter().map(|item| Term { calculus, problem: item.problem, library }).collect())
    }
}
