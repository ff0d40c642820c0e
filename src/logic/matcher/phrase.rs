//! A phrase: a stretch of a row that is to be read as one expression.

use super::{Nest, PARENTHESES, Piece, RowId};
use crate::logic::signature::Precedence;
use crate::logic::syntax::Name;
use crate::support::source::{Diagnostic, Span};

/// What the search for an outer form has found out about a phrase. With this knowledge, no chain of operators is
/// scanned more than once for each level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KnownShape {
    Nothing,
    NoColon,
    /// The phrase follows an operator that groups to the right, and has no looser operator.
    RestOfChain(Precedence),
    /// The phrase comes before an operator that groups to the left, and has no looser operator and no opener.
    StartOfChain(Precedence),
    NoOperator,
    /// The phrase is the start of an application, and has no operator and no opener.
    OnlyAtoms,
    /// The phrase is the remaining elements of a list in brackets, and may be empty.
    Elements,
    /// The phrase is empty, and stands for the `⊥` that `¬A` leaves unwritten.
    Bottom,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase<'a> {
    pub pieces: &'a [Piece],
    pub(super) known: KnownShape,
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
        Phrase { pieces, known: KnownShape::Nothing }
    }

    pub(super) fn knowing(pieces: &'a [Piece], known: KnownShape) -> Phrase<'a> {
        Phrase { pieces, known }
    }

    pub fn span(&self) -> Span {
        let ends = self.pieces.first().zip(self.pieces.last());
        ends.map_or(0..0, |(first, last)| first.span().start..last.span().end)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(), message)
    }

    /// The only piece of the phrase, if the phrase is an expression of just one piece.
    #[inline]
    pub fn only(&self) -> Option<&'a Piece> {
        match self.pieces {
            [only] if self.known != KnownShape::Elements => Some(only),
            _ => None,
        }
    }

    #[inline]
    pub fn name(&self) -> Option<Name> {
        self.only()?.name()
    }

    /// Whether a `:` gives the phrase a type.
    pub fn is_ascribed(&self) -> bool {
        self.known == KnownShape::Nothing && self.pieces.iter().any(|piece| piece.is(":"))
    }

    /// The phrase made of the pieces at these places. The whole phrase must not be ascribed.
    pub fn stretch(&self, places: std::ops::Range<usize>) -> Phrase<'a> {
        Phrase::knowing(&self.pieces[places], KnownShape::NoColon)
    }

    /// Whether the phrase is the function of an application that has been taken apart, and has several pieces itself.
    pub fn is_head(&self) -> bool {
        self.known == KnownShape::OnlyAtoms && self.pieces.len() > 1
    }

    /// The variable, if the phrase is `x` or `x : A`.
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
    /// The contents of a piece's first slot. The phrase is empty if the piece has no slot.
    #[inline]
    pub fn inside(&self, piece: &Piece) -> Phrase<'_> {
        Phrase::new(if piece.slots == 0 { &[] } else { self.row(RowId(piece.first_slot)) })
    }

    /// The phrase without any parentheses around it.
    pub fn bare<'a>(&'a self, mut phrase: Phrase<'a>) -> Phrase<'a> {
        while let Some(piece) = phrase.only().filter(|piece| piece.is(PARENTHESES)) {
            phrase = self.inside(piece);
        }
        phrase
    }

    /// The variable, if the piece is `(x)` or `(x : A)`, either of which may start a selection.
    pub fn lone_variable(&self, piece: &Piece) -> Option<Variable<'_>> {
        self.inside(piece).variable().filter(|_| piece.is(PARENTHESES))
    }
}
