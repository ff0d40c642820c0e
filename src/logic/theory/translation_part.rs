//! This file divides the lines of a translation by the calculus that they were written for.
//!
//! A translation is defined by a `Section` of a theory file, and can cover several calculi. A line `from CALCULUS`
//! starts a new *part*, whose lines are written for that calculus. A *form* is a constructor of a calculus's syntax.

use super::name_table::NameTable;
use super::section::{Section, SpannedName, TheoryLine};
use crate::logic::signature::Signature;
use crate::support::source::{Diagnostic, Span};

type SpannedLine = (TheoryLine, Span);

/// The lines of a translation that were written for one calculus.
#[derive(Clone, Debug)]
pub struct TranslationPart {
    /// The forms and the metavariables of the calculus that the lines were written for.
    pub(super) written_for: &'static NameTable,
    /// Whether the lines come before any `from` line. Each such line is used for every calculus in which it parses.
    is_shared: bool,
    /// If another translation has inherited these lines, this is the span of that translation's heading. An error in
    /// the lines is then reported at that heading.
    pub inheriting_heading: Option<Span>,
    pub(super) lines: Vec<SpannedLine>,
}

impl Section {
    /// The calculi that the section's `from` lines name.
    pub fn sources(&self) -> impl Iterator<Item = &SpannedName> {
        self.lines.iter().filter_map(|(line, _)| if let TheoryLine::From(id) = line { Some(id) } else { None })
    }

    /// The source calculi to which lines such as `only j, lambda` restrict the translation.
    pub fn only(&self) -> impl Iterator<Item = &SpannedName> {
        self.lines.iter().flat_map(|(line, _)| if let TheoryLine::Only(ids) = line { &ids[..] } else { &[] })
    }

    /// Splits the section into its parts, in the order in which their clauses are tried: the shared part comes last.
    /// `name_tables` has the table of the calculus in the heading, and then the table of the calculus in each `from`
    /// line.
    pub fn parts(&self, name_tables: &[&'static NameTable]) -> Vec<TranslationPart> {
        let lines = self.lines.split(|(line, _)| matches!(line, TheoryLine::From(_)));
        let part = |(index, (lines, written_for)): (usize, (&[SpannedLine], &&'static NameTable))| TranslationPart {
            written_for,
            is_shared: index == 0,
            inheriting_heading: None,
            lines: lines.to_vec(),
        };
        let mut parts: Vec<TranslationPart> = lines.zip(name_tables).enumerate().map(part).collect();
        parts.rotate_left(1);
        parts
    }
}

impl TranslationPart {
    /// Whether the part applies to a source calculus. A shared part applies to every calculus. Any other part applies
    /// if the source has all the forms of the calculus that the part was written for.
    pub(super) fn applies_to(&self, source: &Signature) -> bool {
        self.is_shared || source.extends(self.written_for.signature)
    }

    /// Handles the result of reading a line. If a shared line fails in a calculus other than the one that it was
    /// written for, the line is skipped, and the result is `Ok(None)`. An error in an inherited line is moved to the
    /// heading of the inheriting translation.
    pub(super) fn skip_or_report<T>(
        &self,
        source: &Signature,
        read: Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        match (read, &self.inheriting_heading) {
            (Ok(read), _) => Ok(Some(read)),
            (Err(_), _) if self.is_shared && self.written_for.signature != source => Ok(None),
            (Err(error), Some(heir)) => {
                Err(Diagnostic::at(heir.clone(), format!("in a clause that it inherits, {}", error.message)))
            }
            (Err(error), None) => Err(error),
        }
    }
}
