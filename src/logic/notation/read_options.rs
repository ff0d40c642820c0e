//! The settings under which a text is parsed.

use super::parsed_file::ParsedFile;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::Name;
use crate::support::source::Source;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// The calculus to read the text in, which overrules the text's `calculus` line.
    pub calculus: Option<&'static Calculus>,
    /// Each letter is a name, so that `λxy.xy` means `λx y. x y`.
    pub single_letter_names: bool,
    /// The text is read as if it began with `import "prelude"`.
    pub prelude: bool,
    /// A declaration or expression that does not parse is skipped, and its error is kept.
    pub keeps_going: bool,
    /// The `?` of each `prove NAME : A = ?` counts as a term to work on, so that the user can build the proof.
    pub treats_goals_as_terms: bool,
    /// The text need not have a term.
    pub may_be_empty: bool,
    /// The text comes from a recorded session of format 1 or 2, and is parsed as it was when that session was recorded.
    /// Otherwise the recorded steps might not fit the term. At that time the prelude had no `Z`, `then` or `else`, and
    /// a `let` whose name had a meaning already was never recursive.
    pub is_from_old_session: bool,
    /// The calculi of the theories that have been loaded.
    pub loaded_calculi: &'static [&'static Calculus],
    /// The files that have been loaded, which include the files that the text imports.
    pub files: &'static [Source],
}

/// How a file of exercises is parsed when it is to be graded.
#[derive(Clone, Copy, Default)]
pub struct GradingOptions<'a> {
    /// The teacher's file of exercises, which this file answers. The sheet gives the meaning of each name that this
    /// file does not declare.
    pub sheet: Option<&'a ParsedFile>,
    /// Each of these names is parsed as if the file had `def NAME = ?`, whatever value the file gives it.
    pub blanked_names: &'a [Name],
}

impl GradingOptions<'_> {
    /// Whether the sheet asks the student to define this name, as `def NAME = ?` does.
    pub(super) fn is_required_by_sheet(self, name: Name) -> bool {
        self.sheet.is_some_and(|sheet| sheet.required_definitions.contains_key(&name))
    }
}
