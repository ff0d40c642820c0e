//! What an input holds, once it has been read.

use super::heading::Heading;
use super::options::Options;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Expr, Form, Mark, Name, NameMap, NameSet, Problem, Role, Sort};
use crate::support::source::{Diagnostic, Span};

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

/// A definition that a sheet asks for. Each use of its name reads as a placeholder, which marking fills in, so the
/// name has one value in the whole file wherever and however often it is defined.
#[derive(Clone, Debug)]
pub struct Asked {
    pub name: Name,
    pub span: Span,
    /// The type of `def NAME : A = ?`.
    pub ty: Option<Expr>,
    /// The last value that the file gives the name.
    pub value: Option<Expr>,
}

impl Asked {
    pub(super) fn placeholder(name: Name) -> Expr {
        Expr::marked(Form::Free(name), [], Mark::new(Role::Placeholder, 0))
    }

    /// The name that a node is the placeholder of.
    pub fn name_of(node: &Expr) -> Option<Name> {
        let Form::Free(name) = node.form() else { return None };
        (node.mark().role() == Role::Placeholder).then_some(name)
    }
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
    /// The terms that are given.
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        std::iter::once(&self.first).chain(self.links.iter().flat_map(|link| &link.line))
    }

    /// `None` if that is `?`.
    pub fn last(&self) -> Option<&Line> {
        self.links.last().map_or(Some(&self.first), |link| link.line.as_ref())
    }
}

#[derive(Clone, Debug)]
pub enum Assignment {
    Chain(Chain),
    Proof { goal: Expr },
}

#[derive(Clone, Debug)]
pub struct Exercise {
    pub name: Name,
    /// Of its keyword and its name.
    pub span: Span,
    pub options: Options,
    /// The definitions that its own text names.
    pub uses: NameSet,
    pub task: Assignment,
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
    pub asked: NameMap<Asked>,
    /// In a text that is read for marking, the heading of each exercise, whether the exercise reads or not.
    pub headings: Vec<Heading>,
    /// The domain variables that it declares.
    pub(super) domains: NameSet,
    pub(super) has_prelude: bool,
    pub(super) is_elsas: bool,
    /// Where each list starts, and whether it is written `[a, b]`.
    pub(super) lists: Vec<(usize, bool)>,
    /// The first `(x)` that is an argument here, and would start a selection in a sequent calculus.
    pub(super) lone_argument: Option<Span>,
    /// It writes some numeral as `⌜4⌝`, or in digits.
    pub(super) has_numerals: bool,
    pub(super) fit: Fit,
    /// It has a spelling that no stored file can have.
    pub(super) has_new_spelling: bool,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were passed over, in order.
    pub faults: Vec<Diagnostic>,
}

/// The one among `names` that is this name, or else the only one that differs from it just in the case of its letters.
pub fn match_name(name: Name, names: impl Iterator<Item = Name> + Clone) -> Option<Name> {
    names.clone().find(|other| *other == name).or_else(|| {
        let lower = |name: Name| name.as_str().chars().flat_map(char::to_lowercase);
        let mut alike = names.filter(|other| lower(*other).eq(lower(name)));
        let first = alike.next()?;
        alike.all(|other| other == first).then_some(first)
    })
}

impl Document {
    pub(super) fn empty(calculus: &'static Calculus) -> Document {
        Document {
            calculus,
            named_calculus: None,
            items: Vec::new(),
            exercises: Vec::new(),
            definitions: Vec::new(),
            asked: NameMap::default(),
            headings: Vec::new(),
            domains: NameSet::default(),
            has_prelude: false,
            is_elsas: false,
            lists: Vec::new(),
            lone_argument: None,
            has_numerals: false,
            fit: Fit::Good,
            has_new_spelling: false,
            warnings: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Records what the file says of a name that is asked for. A `?` does not take back a value.
    pub(super) fn note_asked(&mut self, asked: Asked) {
        match self.asked.get_mut(&asked.name) {
            Some(earlier) if asked.value.is_some() => *earlier = Asked { ty: earlier.ty.take(), ..asked },
            Some(_) => {}
            None => drop(self.asked.insert(asked.name, asked)),
        }
    }

    /// The chain whose first term an item is.
    pub fn chain_from(&self, item: usize) -> Option<&Chain> {
        let exercise = self.exercises.iter().find(|exercise| exercise.item == Some(item))?;
        if let Assignment::Chain(chain) = &exercise.task { Some(chain) } else { None }
    }

    /// The options of the exercise that an item belongs to.
    pub fn options_of(&self, item: usize) -> Options {
        let exercise = self.exercises.iter().find(|exercise| exercise.item == Some(item));
        exercise.map(|exercise| exercise.options).unwrap_or_default()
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
