//! A *phrase* is a slice of token trees that is to be parsed as one expression, such as the `f (g a)` of
//! `f (g a) :: l`.
//!
//! An *opener* is a tree such as `\x.`, which takes all that follows it.

use super::{PARENTHESES, RowId, TokenForest, TokenTree};
use crate::logic::signature::Precedence;
use crate::logic::syntax::Name;
use crate::support::source::{Diagnostic, Span};

/// What is known about a phrase from splitting the phrase around it. This saves scanning the phrase again, which would
/// take quadratic time on a long chain such as `a :: b :: c :: …`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KnownShape {
    /// Nothing is known about the phrase.
    Nothing,
    /// The phrase has no `:` outside brackets. Each of the variants below implies this too.
    NoColon,
    /// The phrase follows an operator that groups to the right, and has no looser operator.
    RestOfChain(Precedence),
    /// The phrase comes before an operator that groups to the left, and has no looser operator and no opener.
    StartOfChain(Precedence),
    /// The phrase has no operator of its own, although the body of an opener in it may have one.
    NoOperator,
    /// The phrase is the function of an application, such as the `f a` of `f a b`. It has no operator and no opener.
    OnlyAtoms,
    /// The phrase is the remaining elements of a list in brackets, such as the `b, c` of `[a, b, c]`. It may be empty.
    Elements,
    /// The phrase is empty, and stands for the `⊥` that `¬A` leaves unwritten.
    Bottom,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase<'a> {
    pub trees: &'a [TokenTree],
    pub(super) known: KnownShape,
}

/// A name where it is bound or declared.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name,
    pub tree: &'a TokenTree,
    /// The `A` of `x : A`.
    pub annotation: Option<Phrase<'a>>,
}

impl<'a> Variable<'a> {
    pub fn new(tree: &'a TokenTree) -> Variable<'a> {
        Variable { name: tree.text, tree, annotation: None }
    }

    pub fn span(&self) -> Span {
        self.tree.span()
    }
}

impl<'a> Phrase<'a> {
    pub fn new(trees: &'a [TokenTree]) -> Phrase<'a> {
        Phrase { trees, known: KnownShape::Nothing }
    }

    pub(super) fn with_known_shape(trees: &'a [TokenTree], known: KnownShape) -> Phrase<'a> {
        Phrase { trees, known }
    }

    pub fn span(&self) -> Span {
        let ends = self.trees.first().zip(self.trees.last());
        ends.map_or(0..0, |(first, last)| first.span().start..last.span().end)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(), message)
    }

    /// The phrase's token tree, if the phrase has just one. Returns `None` for the last element of a list in brackets,
    /// since such an element `a` stands for `a :: []`.
    #[inline]
    pub fn only_tree(&self) -> Option<&'a TokenTree> {
        match self.trees {
            [only] if self.known != KnownShape::Elements => Some(only),
            _ => None,
        }
    }

    /// The name, if the phrase is just a name.
    #[inline]
    pub fn name(&self) -> Option<Name> {
        self.only_tree()?.name()
    }

    /// Whether a `:` gives the phrase a type.
    pub fn is_ascribed(&self) -> bool {
        self.known == KnownShape::Nothing && self.trees.iter().any(|tree| tree.is(":"))
    }

    /// The phrase made of the token trees at these indexes. The caller must know that this phrase has no `:`, because
    /// the result is not searched for one.
    pub fn slice(&self, indexes: std::ops::Range<usize>) -> Phrase<'a> {
        Phrase::with_known_shape(&self.trees[indexes], KnownShape::NoColon)
    }

    /// Whether the phrase was split off as the function of an application, and has several token trees itself. An
    /// example is the `f a` of `f a b`.
    pub fn is_compound_function(&self) -> bool {
        self.known == KnownShape::OnlyAtoms && self.trees.len() > 1
    }

    /// The variable, if the phrase is `x` or `x : A`.
    pub fn variable(&self) -> Option<Variable<'a>> {
        let (first, rest) = self.trees.split_first()?;
        let variable = first.name().map(|_| Variable::new(first))?;
        match rest {
            [] => Some(variable),
            [colon, ty @ ..] if colon.is(":") && !ty.is_empty() => {
                Some(Variable { annotation: Some(Phrase::new(ty)), ..variable })
            }
            _ => None,
        }
    }
}

impl TokenForest {
    /// What a token tree encloses, such as the `g a` of `(g a)`. For `<t | e>` it is only `t`, and for a single token
    /// it is empty.
    #[inline]
    pub fn inside(&self, tree: &TokenTree) -> Phrase<'_> {
        // A slot is a place where a tree encloses other trees. `<t | e>` has two slots.
        Phrase::new(if tree.slot_count == 0 { &[] } else { self.row(RowId(tree.first_slot)) })
    }

    /// The phrase without any parentheses around it.
    pub fn without_parentheses<'a>(&'a self, mut phrase: Phrase<'a>) -> Phrase<'a> {
        while let Some(tree) = phrase.only_tree().filter(|tree| tree.is(PARENTHESES)) {
            phrase = self.inside(tree);
        }
        phrase
    }

    /// The variable, if the token tree is `(x)` or `(x : A)`. Such a token tree may be the binder of a selection
    /// `(x) c`.
    pub fn lone_variable(&self, tree: &TokenTree) -> Option<Variable<'_>> {
        self.inside(tree).variable().filter(|_| tree.is(PARENTHESES))
    }
}
