//! The settings under which a text is read.

use super::document::Document;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::Name;
use crate::support::source::Source;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// The calculus to read the text in, which overrules the text's `calculus` line.
    pub calculus: Option<&'static Calculus>,
    /// Each letter is a name, so that `λxy.xy` means `λx y. x y`.
    pub letters: bool,
    /// The text is read as if it began with `import "prelude"`.
    pub prelude: bool,
    /// An item that does not read is passed over.
    pub keeps_going: bool,
    /// Each `prove NAME : A = ?` is an item too, whose term is that goal.
    pub opens_goals: bool,
    /// The text need not have a term.
    pub may_be_empty: bool,
    /// The text is read as it was for a session of format 1 or 2, because the recorded steps of such a session apply to
    /// the term read in that way. That reading lacks the prelude's `Z`, `then` and `else`, and a `let` never recurses
    /// on a name that has a meaning already.
    pub is_uncorrected: bool,
    /// The calculi of the theories that have been loaded.
    pub loaded: &'static [&'static Calculus],
    /// The files that have been loaded, which include the files that the text imports.
    pub files: &'static [Source],
}

/// How a file of exercises is read when it is to be marked.
#[derive(Clone, Copy, Default)]
pub struct MarkingOptions<'a> {
    /// The sheet that the file answers. The sheet gives the meaning of each name that the file does not declare.
    pub sheet: Option<&'a Document>,
    /// Names whose definitions count as `?`, whatever the file has for them.
    pub free: &'a [Name],
}

impl MarkingOptions<'_> {
    pub(super) fn is_asked_by_sheet(self, name: Name) -> bool {
        self.sheet.is_some_and(|sheet| sheet.asked.contains_key(&name))
    }
}
