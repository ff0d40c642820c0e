//! A [`ParsedFile`] is the result of parsing a file: its definitions, its expressions and its exercises.
//!
//! A *chain* is a reduction that is written out, as in `eval e : (\x. x) a =beta> a`. cutstep also parses the files of
//! elsa, another checker of such chains.

use super::heading::ExerciseHeading;
use super::options::ExerciseOptions;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Expr, Form, Name, NameMap, NameSet, NodeRole, Provenance, Sort, TypingProblem};
use crate::support::source::{Diagnostic, Span};

/// An expression to work on: a term, a command or a co-term of the input.
#[derive(Clone, Debug)]
pub struct Item {
    /// The expression, with the declarations of its free names.
    pub problem: TypingProblem,
    pub span: Span,
    /// How many of the file's definitions come before the item.
    pub visible_definition_count: usize,
}

/// A name that `def`, `type` or `assume` declares. An assumed name has no value, and hides an earlier definition.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub sort: Sort,
    pub value: Option<Expr>,
    /// The type that an `assume` gives to a term variable, or the domain (the kind) that it gives to a type variable.
    pub assumed: Option<Expr>,
}

/// A definition that the student must supply, as in `def two = ?`. Each use of the name is parsed as a placeholder,
/// which grading replaces by the student's value. So the name has one value in the whole file, even if it is defined
/// late or twice.
#[derive(Clone, Debug)]
pub struct RequiredDefinition {
    pub name: Name,
    pub span: Span,
    /// The type of `def NAME : A = ?`.
    pub ty: Option<Expr>,
    /// The last value that the file gives the name.
    pub value: Option<Expr>,
}

impl RequiredDefinition {
    /// The node that stands for a use of the name, until grading replaces it. The node is a free name, which the role
    /// `UndefinedName` tells apart from an ordinary one.
    pub(super) fn placeholder(name: Name) -> Expr {
        let no_origin = 0;
        Expr::new_with_provenance(Form::Free(name), [], Provenance::new(NodeRole::UndefinedName, no_origin))
    }

    /// The name that a node stands for, if the node is a placeholder.
    pub fn name_of(node: &Expr) -> Option<Name> {
        let Form::Free(name) = node.form() else { return None };
        (node.provenance().role() == NodeRole::UndefinedName).then_some(name)
    }
}

/// A term of a chain.
#[derive(Clone, Debug)]
pub struct ChainTerm {
    pub term: Expr,
    pub span: Span,
    /// In elsa's files, the term as it is written, before the names of definitions are replaced by their values.
    pub unexpanded: Option<Expr>,
}

/// A step of a chain: the span of an operator such as `=beta>`, and the term after it. The term is `None` if it is `?`.
#[derive(Clone, Debug)]
pub struct ChainStep {
    pub operator: Span,
    pub next_term: Option<ChainTerm>,
}

/// A reduction that is written out: a first term, and then any number of steps.
#[derive(Clone, Debug)]
pub struct Chain {
    /// The chain must end in a normal form. The keyword `eval` asks for that, and `conf` does not.
    pub must_end_normal: bool,
    pub first: ChainTerm,
    pub steps: Vec<ChainStep>,
}

impl Chain {
    /// The terms of the chain, without those that are `?`.
    pub fn written_terms(&self) -> impl Iterator<Item = &ChainTerm> {
        std::iter::once(&self.first).chain(self.steps.iter().flat_map(|step| &step.next_term))
    }

    /// The last term of the chain, or `None` if that term is `?`.
    pub fn last(&self) -> Option<&ChainTerm> {
        self.steps.last().map_or(Some(&self.first), |step| step.next_term.as_ref())
    }
}

/// What an exercise asks for: a reduction, or a proof of the formula `goal`.
#[derive(Clone, Debug)]
pub enum ExerciseKind {
    Chain(Chain),
    Proof { goal: Expr },
}

#[derive(Clone, Debug)]
pub struct Exercise {
    pub name: Name,
    /// The span of the exercise's keyword and name.
    pub span: Span,
    pub options: ExerciseOptions,
    /// The defined names that occur in the text of the exercise.
    pub uses: NameSet,
    pub kind: ExerciseKind,
    /// The index in [`ParsedFile::items`] of the chain's first term, or of the proof. It is `None` for a proof that is
    /// `?`.
    pub item: Option<usize>,
    /// How many of the file's definitions come before the exercise.
    pub visible_definition_count: usize,
}

/// How likely it is that a text was meant for a calculus in which it parses. The variants go from most to least likely,
/// and guide the detection of the calculus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plausibility {
    #[default]
    Good,
    /// Some part has a more natural meaning in another calculus, so detection takes this calculus only if no other
    /// fits.
    Fallback,
    /// The text is more likely a mistyped text of another calculus, so detection never takes this calculus.
    Unlikely,
}

#[derive(Clone, Debug)]
pub struct ParsedFile {
    pub calculus: &'static Calculus,
    /// The calculus of the text's `calculus` line, which an option may have overruled.
    pub named_calculus: Option<&'static Calculus>,
    /// The expressions to work on. A file has at least one item or one parse error, unless the options allow an empty
    /// text or the text is to be graded.
    pub items: Vec<Item>,
    pub exercises: Vec<Exercise>,
    pub definitions: Vec<Definition>,
    pub required_definitions: NameMap<RequiredDefinition>,
    /// The heading of each exercise, even of one that does not parse. The list is filled only for a text that is to be
    /// graded.
    pub headings: Vec<ExerciseHeading>,
    /// The names that the text declares with `domain`.
    pub(super) domains: NameSet,
    /// The text uses the built-in definitions.
    pub(super) has_prelude: bool,
    /// The text is in the notation of the checker elsa.
    pub(super) is_elsa_file: bool,
    /// Where each list starts, and whether it is written `[a, b]`.
    pub(super) lists: Vec<(usize, bool)>,
    /// The first `(x)` that this calculus parses as an argument, as in `f (x) y`. A sequent calculus would parse it as
    /// a binder.
    pub(super) lone_argument: Option<Span>,
    /// The text writes some numeral as `⌜4⌝`, or in digits.
    pub(super) has_numerals: bool,
    pub(super) plausibility: Plausibility,
    /// The text uses syntax that earlier releases of cutstep lacked, so it has no earlier meaning that must be kept.
    pub(super) has_new_syntax: bool,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were skipped because they do not parse, in order.
    pub parse_errors: Vec<Diagnostic>,
}

/// Finds `name` among `names`. Failing that, finds the only name that equals `name` when case is ignored.
pub fn match_name(name: Name, names: impl Iterator<Item = Name> + Clone) -> Option<Name> {
    names.clone().find(|other| *other == name).or_else(|| {
        let lower = |name: Name| name.as_str().chars().flat_map(char::to_lowercase);
        let mut alike = names.filter(|other| lower(*other).eq(lower(name)));
        let first = alike.next()?;
        alike.all(|other| other == first).then_some(first)
    })
}

impl ParsedFile {
    pub(super) fn empty(calculus: &'static Calculus) -> ParsedFile {
        ParsedFile {
            calculus,
            named_calculus: None,
            items: Vec::new(),
            exercises: Vec::new(),
            definitions: Vec::new(),
            required_definitions: NameMap::default(),
            headings: Vec::new(),
            domains: NameSet::default(),
            has_prelude: false,
            is_elsa_file: false,
            lists: Vec::new(),
            lone_argument: None,
            has_numerals: false,
            plausibility: Plausibility::Good,
            has_new_syntax: false,
            warnings: Vec::new(),
            parse_errors: Vec::new(),
        }
    }

    /// Records one definition of a name that the student must define. A later value replaces an earlier one, but a
    /// later `?` does not.
    pub(super) fn record_required_definition(&mut self, required: RequiredDefinition) {
        match self.required_definitions.get_mut(&required.name) {
            Some(earlier) if required.value.is_some() => {
                *earlier = RequiredDefinition { ty: earlier.ty.take(), ..required }
            }
            Some(_) => {}
            None => drop(self.required_definitions.insert(required.name, required)),
        }
    }

    /// The chain whose first term is the item with this index.
    pub fn chain_from(&self, item_index: usize) -> Option<&Chain> {
        let exercise = self.exercises.iter().find(|exercise| exercise.item == Some(item_index))?;
        if let ExerciseKind::Chain(chain) = &exercise.kind { Some(chain) } else { None }
    }

    /// The options of the exercise that an item belongs to.
    pub fn options_of(&self, item_index: usize) -> ExerciseOptions {
        let exercise = self.exercises.iter().find(|exercise| exercise.item == Some(item_index));
        exercise.map(|exercise| exercise.options).unwrap_or_default()
    }

    /// Lists the names that are defined as `value` and are in scope at an item, starting with the latest definition.
    pub fn names_of(&self, item_index: usize, value: &Expr) -> Vec<Name> {
        let mut seen = NameSet::default();
        let visible = self.definitions[..self.items[item_index].visible_definition_count]
            .iter()
            .rev()
            .filter(|definition| seen.insert(definition.name));
        visible
            .filter(|definition| definition.value.as_ref() == Some(value))
            .map(|definition| definition.name)
            .collect()
    }
}
