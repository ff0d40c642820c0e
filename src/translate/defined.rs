//! Translations that a theory defines, and the built-in ones among them.

use super::table::{CPS, Translation};
use crate::calculus::{Calculus, JMSE, LAMBDA, LMMT};
use crate::theory::{Clauses, sections};
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Theory {
    pub source: &'static Calculus,
    /// The text of a built-in, which is read when it is first wanted.
    pub text: &'static str,
    clauses: OnceLock<Clauses>,
}

impl Theory {
    const fn built_in(source: &'static Calculus, text: &'static str) -> Theory {
        Theory { source, text, clauses: OnceLock::new() }
    }

    pub fn loaded(source: &'static Calculus, clauses: Clauses) -> Theory {
        Theory { source, text: "", clauses: clauses.into() }
    }

    pub fn clauses(&self) -> &Clauses {
        let read = || {
            let section = sections(self.text).ok()?.pop()?;
            let inherited = match section.heading.base.as_ref().filter(|_| section.heading.is_extension) {
                Some(base) => Translation::named(&base.name).ok()?.as_theory()?.clauses(),
                None => &Clauses::default(),
            };
            section.clauses((self.source.id, self.source.signature()), inherited).ok()
        };
        self.clauses.get_or_init(|| read().expect("a test reads each built-in theory"))
    }
}

macro_rules! theory {
    ($id:literal, $source:ident) => {{
        static THEORY: Theory = Theory::built_in(&$source, include_str!(concat!("../theories/", $id, ".theory")));
        &THEORY
    }};
}

pub static CLASSICAL: Translation = Translation::defined("classical", false, theory!("classical", LMMT));

static OTHERS: [Translation; 4] = [
    Translation::defined("cgps-no-variable", true, theory!("cgps-no-variable", JMSE)),
    Translation::defined("cgps-no-braces", true, theory!("cgps-no-braces", JMSE)),
    Translation::defined("plotkin-name", false, theory!("plotkin-name", LAMBDA)),
    Translation::defined("plotkin-value", false, theory!("plotkin-value", LAMBDA)),
];

impl Translation {
    pub const fn defined(id: &'static str, has_garbage: bool, theory: &'static Theory) -> Translation {
        Translation { id, name: id, has_garbage, theory: Some(theory), ..CPS }
    }

    /// The paper's six, and then those that only a theory defines.
    pub fn built_in() -> impl Iterator<Item = &'static Translation> {
        super::ALL.iter().chain([&CLASSICAL]).chain(&OTHERS)
    }

    /// Its clauses, for another translation to start from. For one that `figure` runs, they are those for λJmse.
    pub fn as_theory(&self) -> Option<&'static Theory> {
        match self.id {
            "cgps" => Some(theory!("cgps", JMSE)),
            "cps" => Some(theory!("cps", JMSE)),
            "cps-simple" => Some(theory!("cps-simple", JMSE)),
            "cps-swapped" => Some(theory!("cps-swapped", JMSE)),
            _ => self.theory,
        }
    }
}
