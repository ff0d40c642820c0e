//! A stretch of a row that is to be one expression.

use super::{Nest, PARENTHESES, Piece};
use crate::logic::signature::Precedence;
use crate::logic::syntax::Name;
use crate::support::source::{Diagnostic, Span};

/// What the search for an outer form has found out about a phrase. With it, no chain is passed more than once for each
/// level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    NoColon,
    /// It follows an operator that groups to the right, and has no looser one.
    RestOfChain(Precedence),
    /// It comes before an operator that groups to the left, and has no looser one and no opener.
    StartOfChain(Precedence),
    NoOperator,
    /// It is the start of an application, and has no opener either.
    OnlyAtoms,
    /// It is what is left of a list in brackets, and may be empty.
    Elements,
    /// It is the `⊥` that `¬A` leaves unwritten, and is empty.
    Bottom,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase<'a> {
    pub pieces: &'a [Piece],
    pub(super) known: Known,
}

/// A name where it is bound or declared.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name,
    pub piece: &'a Piece,
    pub annotation: Option<Phrase<'a>>,
}

impl<'a> Variable<'a> {
    pub fn new(piece: &'a Piece) -> Variable<'a> {
        Variable { name: piece.text, piece, annotation: None }
    }

    pub fn span(&self) -> Span {
        self.piece.span()
    }
}

impl<'a> Phrase<'a> {
    pub fn new(pieces: &'a [Piece]) -> Phrase<'a> {
        Phrase { pieces, known: Known::Nothing }
    }

    pub(super) fn knowing(pieces: &'a [Piece], known: Known) -> Phrase<'a> {
        Phrase { pieces, known }
    }

    pub fn span(&self) -> Span {
        let ends = self.pieces.first().zip(self.pieces.last());
        ends.map_or(0..0, |(first, last)| first.span().start..last.span().end)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(), message)
    }

    /// Its piece, if it is an expression of just one.
    #[inline]
    pub fn only(&self) -> Option<&'a Piece> {
        match self.pieces {
            [only] if self.known != Known::Elements => Some(only),
            _ => None,
        }
    }

    #[inline]
    pub fn name(&self) -> Option<Name> {
        self.only()?.name()
    }

    /// Whether a `:` gives it a type.
    pub fn is_ascribed(&self) -> bool {
        self.known == Known::Nothing && self.pieces.iter().any(|piece| piece.is(":"))
    }

    /// Some of the pieces of a phrase that is not ascribed.
    pub fn stretch(&self, places: std::ops::Range<usize>) -> Phrase<'a> {
        Phrase::knowing(&self.pieces[places], Known::NoColon)
    }

    /// Whether it is the function of an application that has been taken apart.
    pub fn is_head(&self) -> bool {
        self.known == Known::OnlyAtoms && self.pieces.len() > 1
    }

    /// `x` or `x : A`
    pub fn variable(&self) -> Option<Variable<'a>> {
        let (first, rest) = self.pieces.split_first()?;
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

impl Nest {
    /// What is inside any number of parentheses.
    pub fn bare<'a>(&'a self, mut phrase: Phrase<'a>) -> Phrase<'a> {
        while let Some(piece) = phrase.only().filter(|piece| piece.is(PARENTHESES)) {
            phrase = self.inside(piece);
        }
        phrase
    }

    /// `(x)` or `(x : A)`, which may start a selection.
    pub fn lone(&self, piece: &Piece) -> Option<Variable<'_>> {
        self.inside(piece).variable().filter(|_| piece.is(PARENTHESES))
    }
}
