//! This file divides the lines of a translation by the calculus that they were written for.
//!
//! One translation can cover several calculi. A line `from CALCULUS` starts a new *part*, whose lines are written for
//! that calculus. A *form* is a constructor of a calculus's syntax.

use super::name_table::NameTable;
use super::section::{Section, SpannedName, TheoryLine};
use crate::logic::signature::Signature;
use crate::support::source::{Diagnostic, Span};

type SpannedLine = (TheoryLine, Span);

/// The lines of a translation that were written for one calculus, which is called their `home`.
#[derive(Clone, Debug)]
pub struct TranslationPart {
    /// The forms and the metavariables of the calculus that the lines were written for.
    pub(super) home: &'static NameTable,
    /// Whether the lines come before any `from` line. Each such line is used for every calculus in which it parses.
    is_shared: bool,
    /// If another translation has inherited these lines, this is the span of its heading. An error in the lines is
    /// reported there.
    pub heir: Option<Span>,
    pub(super) lines: Vec<SpannedLine>,
}

impl Section {
    /// The calculi that the section's `from` lines name.
    pub fn sources(&self) -> impl Iterator<Item = &SpannedName> {
        self.lines.iter().filter_map(|(line, _)| if let TheoryLine::From(id) = line { Some(id) } else { None })
    }

    /// The calculi that the section's `only` lines name.
    pub fn only(&self) -> impl Iterator<Item = &SpannedName> {
        self.lines.iter().flat_map(|(line, _)| if let TheoryLine::Only(ids) = line { &ids[..] } else { &[] })
    }

    /// Splits the section into its parts, in the order in which their clauses are tried: the shared part comes last.
    /// `homes` has the alphabet of the calculus in the heading, and then that of the calculus in each `from` line.
    pub fn parts(&self, homes: &[&'static NameTable]) -> Vec<TranslationPart> {
        let lines = self.lines.split(|(line, _)| matches!(line, TheoryLine::From(_)));
        let part = |(index, (lines, home)): (usize, (&[SpannedLine], &&'static NameTable))| TranslationPart {
            home,
            is_shared: index == 0,
            heir: None,
            lines: lines.to_vec(),
        };
        let mut parts: Vec<TranslationPart> = lines.zip(homes).enumerate().map(part).collect();
        parts.rotate_left(1);
        parts
    }
}

impl TranslationPart {
    /// Whether the part applies to a source calculus. A part applies to its home, and to each calculus that has all the
    /// forms of its home.
    pub(super) fn applies_to(&self, source: &Signature) -> bool {
        self.is_shared || source.extends(self.home.signature)
    }

    /// Handles the result of reading a line. If a shared line fails in a calculus other than its home, the line is
    /// skipped, and the result is `Ok(None)`. An error in an inherited line is moved to the heading of the inheriting
    /// translation.
    pub(super) fn skip_or_report<T>(
        &self,
        source: &Signature,
        read: Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        match (read, &self.heir) {
            (Ok(read), _) => Ok(Some(read)),
            (Err(_), _) if self.is_shared && self.home.signature != source => Ok(None),
            (Err(error), Some(heir)) => {
                Err(Diagnostic::at(heir.clone(), format!("in a clause that it inherits, {}", error.message)))
            }
            (Err(error), None) => Err(error),
        }
    }
}
