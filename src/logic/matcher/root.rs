//! Finding the form at the root of a phrase. For `f a :: l`, that is the form `u :: l` with the children `f a` and `l`.
//!
//! A *phrase* is a slice of the input that has yet to be parsed. It consists of *pieces*, each a token or a bracketed
//! group. A *spelling* is one way to write a form, and a *vocabulary* holds what the matcher's caller knows about
//! names.

use super::applications::{Atoms, FilledSpelling};
use super::phrase::KnownShape;
use super::{
    BRACKETS, DefaultFixity, FormMatcher, NEGATION, PARENTHESES, Phrase, Split, TokenTree, TokenTreeKind, Variable,
};
use crate::logic::signature::{Fixity, FormSpelling, Hole, Precedence, Production};
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::Diagnostic;
use smallvec::{SmallVec, smallvec};

/// A form, with a phrase for each of its parts.
pub struct MatchedForm<'a> {
    /// The form's entry in the calculus's table of forms.
    pub production: &'static Production,
    /// The phrase of each child, in the order of the children.
    pub parts: SmallVec<[Phrase<'a>; 3]>,
    /// The variables that the form binds.
    pub binders: SmallVec<[Variable<'a>; 1]>,
}

/// What stands at the root of a phrase.
pub enum Root<'a> {
    Form(MatchedForm<'a>),
    /// The phrase is in parentheses, and this is their contents.
    Enclosed(Phrase<'a>),
    /// `t : A`
    Ascribed(Phrase<'a>, Phrase<'a>),
    /// The phrase is a name, a numeral, or something else that the caller parses itself.
    Atom,
    /// The piece at this index belongs to no form of the calculus.
    Unknown(usize),
    /// The phrase is a form of this sort, which is not the sort that was asked for.
    WrongSort(Sort),
    /// The phrase is several atoms side by side, and no form of the calculus has that shape.
    SideBySide,
}

impl MatchedForm<'_> {
    /// The form, with its bound variables named as in the text.
    pub fn form(&self) -> Form {
        let names: SmallVec<[Name; 2]> = self.binders.iter().map(|variable| variable.name).collect();
        self.production.form.renamed(&names)
    }
}

type RootResult<'a> = Result<Root<'a>, Diagnostic>;

/// The error for an operator or a binder that lacks an operand. `side` is "before" or "after".
fn missing_operand(piece: &TokenTree, side: &str) -> Diagnostic {
    Diagnostic::at(piece.span(), format!("something must come {side} `{}`", piece.text.replace(" _ ", "…")))
}

/// The error for a piece that has the signs of a form, but not the right parts around or between them.
fn miswritten(piece: &TokenTree, FormSpelling { production, spelling }: FormSpelling) -> Diagnostic {
    let row = production.written_with_metavariables(spelling);
    let advice = if spelling.fixity == Fixity::Prefix { "; an argument that is no name needs parentheses" } else { "" };
    Diagnostic::at(piece.span(), format!("this form is written `{row}`{advice}"))
}

impl<'a> FormMatcher<'a, '_> {
    /// Finds what is at the root of a phrase, where something of this sort must come.
    pub fn root(&self, phrase: Phrase<'a>, sort: Sort) -> RootResult<'a> {
        let pieces = phrase.trees;
        match phrase.known {
            KnownShape::Bottom => return Ok(self.abbreviated(Form::Bot, smallvec![], sort)),
            KnownShape::Elements => return self.match_elements(pieces),
            _ if pieces.is_empty() => return Err(phrase.error("an expression is missing here")),
            _ => {}
        }
        match self.split(phrase, Some(sort)) {
            Split::Colon(0) => Err(missing_operand(&pieces[0], "before")),
            Split::Colon(index) if index + 1 == pieces.len() => Err(missing_operand(&pieces[index], "after")),
            Split::Colon(index) => Ok(Root::Ascribed(
                Phrase::new(&pieces[..index]),
                Phrase::with_known_shape(&pieces[index + 1..], KnownShape::NoColon),
            )),
            Split::Operator(index, precedence) => self.match_operator(pieces, index, precedence, sort),
            Split::Opener => self.match_opener(pieces, sort),
            Split::Juxtaposition(opener) => self.match_atoms(Atoms { pieces, opener }, sort),
        }
    }

    /// Makes the root for an abbreviation (`¬A`, `⊤` or `[a, b]`), given the form that it expands to.
    fn abbreviated(&self, form: Form, parts: SmallVec<[Phrase<'a>; 3]>, sort: Sort) -> Root<'a> {
        match self.signature.production(form) {
            Some(production) if production.sort() == sort => {
                Root::Form(MatchedForm { production, parts, binders: smallvec![] })
            }
            Some(production) => Root::WrongSort(production.sort()),
            None => Root::Unknown(0),
        }
    }

    /// Finds the spelling `WORD :: l` that has this word, such as `fst :: l`.
    fn list_word_spelling(&self, word: Name) -> Option<FormSpelling> {
        self.signature.spellings().iter().copied().find(|spelt| spelt.spelling.list_word() == Some(word))
    }

    /// Matches the elements `a, b, …` of a list in brackets as `a :: [b, …]`, and no elements as `[]`.
    fn match_elements(&self, pieces: &'a [TokenTree]) -> RootResult<'a> {
        let comma = pieces.iter().position(|piece| piece.is(",")).unwrap_or(pieces.len());
        let first = Phrase::new(&pieces[..comma]);
        let rest = Phrase::with_known_shape(pieces.get(comma + 1..).unwrap_or_default(), KnownShape::Elements);
        let word = first.only_tree().filter(|piece| piece.kind == TokenTreeKind::Outline).map(|piece| piece.text);
        Ok(match word.and_then(|word| self.list_word_spelling(word)) {
            _ if pieces.is_empty() => self.abbreviated(Form::Nil, smallvec![], Sort::CoTerm),
            _ if comma == 0 => return Err(missing_operand(&pieces[0], "before")),
            _ if comma + 1 == pieces.len() => return Err(missing_operand(&pieces[comma], "after")),
            Some(spelt) => self.abbreviated(spelt.production.form, smallvec![rest], Sort::CoTerm),
            None if self.signature.has(Form::TypeCons) && self.is_type(first) => {
                self.abbreviated(Form::TypeCons, smallvec![first, rest], Sort::CoTerm)
            }
            None => self.abbreviated(Form::Cons, smallvec![first, rest], Sort::CoTerm),
        })
    }

    /// Matches a phrase whose loosest operator is the piece at this index.
    fn match_operator(
        &self,
        pieces: &'a [TokenTree],
        index: usize,
        precedence: Precedence,
        sort: Sort,
    ) -> RootResult<'a> {
        let before = &pieces[..index];
        let piece = &pieces[index];
        let after = &pieces[index + 1..];
        let spellings =
            self.spellings(piece, Some(sort)).filter(|spelt| matches!(spelt.spelling.fixity, Fixity::Operator(_)));
        let Some(first_spelling) = spellings.clone().next() else { return Ok(Root::Unknown(index)) };
        let fill = |spelt: FormSpelling| {
            let (left_shape, right_shape) = match precedence.groups_left {
                _ if spelt.spelling.begins_with_binder() => (KnownShape::Nothing, KnownShape::Nothing),
                true => (KnownShape::StartOfChain(precedence), KnownShape::NoColon),
                false => (KnownShape::NoColon, KnownShape::RestOfChain(precedence)),
            };
            let mut filled = FilledSpelling { spelt, holes: SmallVec::new() };
            self.fill_from_right(
                &spelt.spelling.holes_before,
                Atoms { pieces: before, opener: None },
                left_shape,
                &mut filled,
            )?;
            self.fill_slots(piece, &mut filled)?;
            self.fill_from_left(
                &spelt.spelling.holes_after,
                Phrase::with_known_shape(after, right_shape),
                &mut filled,
            )?;
            Some(filled)
        };
        self.choose_spelling(spellings.filter_map(fill), sort).unwrap_or_else(|| {
            Err(match (before, after) {
                ([], _) => missing_operand(piece, "before"),
                (_, []) => missing_operand(piece, "after"),
                _ => miswritten(piece, first_spelling),
            })
        })
    }

    /// Matches a phrase whose first piece takes all the rest, as in `\x. t` or `¬A`.
    fn match_opener(&self, pieces: &'a [TokenTree], sort: Sort) -> RootResult<'a> {
        let piece = &pieces[0];
        let rest = &pieces[1..];
        let spellings = self.spellings(piece, Some(sort)).filter(|spelt| spelt.spelling.fixity == Fixity::Binder);
        let fill = |spelt: FormSpelling| {
            let mut filled = FilledSpelling { spelt, holes: SmallVec::new() };
            self.fill_slots(piece, &mut filled)?;
            self.fill_from_left(
                &spelt.spelling.holes_after,
                Phrase::with_known_shape(rest, KnownShape::NoColon),
                &mut filled,
            )?;
            Some(filled)
        };
        match spellings.clone().next() {
            _ if rest.is_empty() => Err(missing_operand(piece, "after")),
            Some(first) => {
                self.choose_spelling(spellings.filter_map(fill), sort).unwrap_or_else(|| Err(miswritten(piece, first)))
            }
            // `¬A` is short for `A -> ⊥`.
            None if piece.is(NEGATION) && self.signature.has(Form::Bot) => {
                let parts = smallvec![
                    Phrase::with_known_shape(rest, KnownShape::NoOperator),
                    Phrase::with_known_shape(&[], KnownShape::Bottom)
                ];
                Ok(self.abbreviated(Form::Arrow, parts, sort))
            }
            None => Ok(Root::Unknown(0)),
        }
    }

    /// Matches a phrase with no operator, which is a single atom or an application such as `f a b`.
    fn match_atoms(&self, atoms: Atoms<'a>, sort: Sort) -> RootResult<'a> {
        let mut rest = atoms;
        if let Some(last) = self.take_last_atom(&mut rest).filter(|_| rest.pieces.is_empty()) {
            return last.only_tree().map_or(Ok(Root::Atom), |piece| self.match_atom(piece, sort));
        }
        let fits = self.signature.applications().iter().filter_map(|spelt| self.as_application(atoms, *spelt));
        self.choose_spelling(fits, sort).unwrap_or_else(|| {
            let is_unknown = |piece: &TokenTree| match piece.kind {
                TokenTreeKind::Outline => !piece.is(PARENTHESES) && self.signature.with_outline(piece.text).is_empty(),
                kind => kind == TokenTreeKind::Punctuation,
            };
            let before_opener = &atoms.pieces[..atoms.opener.unwrap_or(atoms.pieces.len())];
            Ok(before_opener.iter().position(is_unknown).map_or(Root::SideBySide, Root::Unknown))
        })
    }

    /// Matches a phrase of one piece, such as `x`, `(t)`, `{c}` or `[a, b]`.
    fn match_atom(&self, piece: &'a TokenTree, sort: Sort) -> RootResult<'a> {
        if matches!(piece.kind, TokenTreeKind::Name | TokenTreeKind::Numeral) || self.vocabulary.claims(piece) {
            return Ok(Root::Atom);
        }
        let spellings = self.spellings(piece, Some(sort));
        let fill = |spelt: FormSpelling| {
            let mut filled = FilledSpelling { spelt, holes: SmallVec::new() };
            self.fill_slots(piece, &mut filled).filter(|()| spelt.spelling.fixity == Fixity::Atom).map(|()| filled)
        };
        let is_list = piece.is(BRACKETS) && self.signature.has_lists();
        let bottom = Phrase::with_known_shape(&[], KnownShape::Bottom);
        match self.choose_spelling(spellings.clone().filter_map(fill), sort) {
            _ if piece.is(PARENTHESES) => Ok(Root::Enclosed(self.nest.inside(piece))),
            // A form of the calculus comes before the list abbreviation, unless that form has the wrong sort.
            Some(form @ (Ok(Root::Form(_)) | Err(_))) => form,
            _ if is_list && sort == Sort::CoTerm => self.match_elements(self.nest.inside(piece).trees),
            Some(other) => other,
            None if is_list => Ok(Root::WrongSort(Sort::CoTerm)),
            None if let Some(spelt) = spellings.clone().next() => Err(miswritten(piece, spelt)),
            None if piece.is("Top") && self.signature.has(Form::Bot) => {
                Ok(self.abbreviated(Form::Arrow, smallvec![bottom, bottom], sort))
            }
            // The piece is the `fst` of `fst :: l`, but stands alone.
            None if piece.default_fixity == DefaultFixity::Atom
                && let Some(spelt) = self.list_word_spelling(piece.text) =>
            {
                Err(miswritten(piece, spelt))
            }
            None => Ok(Root::Unknown(0)),
        }
    }

    /// Among the spellings that fit, chooses the one of this sort. If several are of this sort, the sorts of their
    /// parts decide. The result is [`Root::WrongSort`] if only spellings of other sorts fit, and `None` if none fits.
    fn choose_spelling(&self, fits: impl Iterator<Item = FilledSpelling<'a>>, sort: Sort) -> Option<RootResult<'a>> {
        let mut other_sort: Option<Sort> = None;
        let mut chosen: Option<FilledSpelling> = None;
        for filled in fits {
            let FormSpelling { production, spelling } = filled.spelt;
            match &chosen {
                None if production.sort() == sort => chosen = Some(filled),
                // If a prefix form such as `inl t` has the wrong sort, the search ends. A later spelling would misread
                // the phrase as a function `inl` applied to `t`.
                None if spelling.fixity == Fixity::Prefix
                    && (production.sort() == Sort::Type) == (sort == Sort::Type) =>
                {
                    return Some(Ok(Root::WrongSort(production.sort())));
                }
                None => other_sort = other_sort.or(Some(production.sort())),
                // Only spellings with the same signs compete, as `t u` and `t A` do.
                Some(first) if first.spelt.spelling.outline != spelling.outline => break,
                Some(first) if production.sort() == sort && self.suits_better(&filled, first) => chosen = Some(filled),
                Some(_) => {}
            }
        }
        chosen
            .map(|filled| self.matched_form(filled).map(Root::Form))
            .or(other_sort.map(|sort| Ok(Root::WrongSort(sort))))
    }

    /// Puts the contents of the holes in the order of the form's children and binders. Fails if a hole that needs a
    /// name holds something else.
    fn matched_form(
        &self,
        FilledSpelling { spelt, mut holes }: FilledSpelling<'a>,
    ) -> Result<MatchedForm<'a>, Diagnostic> {
        let mut matched =
            MatchedForm { production: spelt.production, parts: SmallVec::new(), binders: SmallVec::new() };
        holes.sort_unstable_by_key(|(Hole::Part(number) | Hole::Binder(number), _)| *number);
        for (hole, phrase) in holes {
            let variable = || self.nest.without_parentheses(phrase).variable();
            let not_a_name = || {
                phrase.error(format!(
                    "one name must stand here, as in `{}`",
                    spelt.production.written_with_metavariables(spelt.spelling)
                ))
            };
            match hole {
                Hole::Binder(_) => matched.binders.push(variable().ok_or_else(not_a_name)?),
                Hole::Part(_) if spelt.production.takes_name(hole) && variable().is_none() => return Err(not_a_name()),
                Hole::Part(_) => matched.parts.push(phrase),
            }
        }
        Ok(matched)
    }
}
