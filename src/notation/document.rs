//! What an input holds, once it has been read.

use crate::calculus::Calculus;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Expr, Name, NameSet, Problem, Sort};

/// A term, a command or a co-term of the input.
#[derive(Clone, Debug)]
pub struct Item {
    pub problem: Problem,
    pub span: Span,
    /// How many of the document's definitions come before it.
    pub declared: usize,
}

/// What `def` or `type` names. An `assume` has no value, and hides an earlier definition.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub sort: Sort,
    pub value: Option<Expr>,
    /// The type or the domain that an `assume` gives.
    pub assumed: Option<Expr>,
}

/// A term of a chain.
#[derive(Clone, Debug)]
pub struct Line {
    pub term: Expr,
    pub span: Span,
    /// In elsa's files, the term with the names of its `let`s still in it.
    pub folded: Option<Expr>,
}

/// An operator, and the term after it unless that is `?`.
#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Span,
    pub line: Option<Line>,
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// It is an `eval`, and no `conf`.
    pub must_end_normal: bool,
    pub first: Line,
    pub links: Vec<Link>,
}

impl Chain {
    /// `None` if that is `?`.
    pub fn last(&self) -> Option<&Line> {
        self.links.last().map_or(Some(&self.first), |link| link.line.as_ref())
    }
}

#[derive(Clone, Debug)]
pub enum Task {
    Chain(Chain),
    Proof { goal: Expr },
}

#[derive(Clone, Debug)]
pub struct Exercise {
    pub name: Name,
    /// Of its keyword and its name.
    pub span: Span,
    /// Where its text ends.
    pub end: usize,
    pub task: Task,
    /// The item that is its first term or its proof. A proof that is `?` has none.
    pub item: Option<usize>,
    /// How many of the document's definitions come before it.
    pub declared: usize,
}

/// How well a calculus fits a text that reads in it, best first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    #[default]
    Good,
    /// Some part would mean more in a later calculus, so detection takes this one only if the text reads in no other.
    Fallback,
    /// Some part is more likely a slip in another calculus, so detection never takes this one.
    Unlikely,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub calculus: &'static Calculus,
    /// That of its `calculus` line, which an option may have overruled.
    pub named_calculus: Option<&'static Calculus>,
    /// Never empty, unless the options allow that.
    pub items: Vec<Item>,
    pub exercises: Vec<Exercise>,
    pub definitions: Vec<Definition>,
    /// Where each list starts, and whether it is written `[a, b]`.
    pub(super) lists: Vec<(usize, bool)>,
    /// It writes some numeral as `⌜4⌝`, or in digits.
    pub(super) has_numerals: bool,
    pub(super) fit: Fit,
    /// It has a spelling that no stored file can have.
    pub(super) has_new_spelling: bool,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were passed over, in order.
    pub faults: Vec<Diagnostic>,
}

impl Document {
    pub(super) fn empty(calculus: &'static Calculus) -> Document {
        Document {
            calculus,
            named_calculus: None,
            items: Vec::new(),
            exercises: Vec::new(),
            definitions: Vec::new(),
            lists: Vec::new(),
            has_numerals: false,
            fit: Fit::Good,
            has_new_spelling: false,
            warnings: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// The chain whose first term an item is.
    pub fn chain_from(&self, item: usize) -> Option<&Chain> {
        let exercise = self.exercises.iter().find(|exercise| exercise.item == Some(item))?;
        if let Task::Chain(chain) = &exercise.task { Some(chain) } else { None }
    }

    /// The names that have this value where an item stands, the latest first.
    pub fn names_of(&self, item: usize, value: &Expr) -> Vec<Name> {
        let mut seen = NameSet::default();
        let visible = self.definitions[..self.items[item].declared]
            .iter()
            .rev()
            .filter(|definition| seen.insert(definition.name));
        visible
            .filter(|definition| definition.value.as_ref() == Some(value))
            .map(|definition| definition.name)
            .collect()
    }
}
