//! Guessing the sort of a *phrase*, a slice of the input that has yet to be parsed. A guess is needed for a whole
//! expression, which may be of any sort, and where two forms are written alike, as `t u` and `t A` are.

use super::applications::{Atoms, FilledSpelling};
use super::phrase::KnownShape;
use super::{BRACKETS, FormMatcher, LET, NEGATION, PARENTHESES, Phrase, Split, TokenTree, TokenTreeKind, Variable};
use crate::logic::signature::{Fixity, FormSpelling, Hole};
use crate::logic::syntax::Sort;
use crate::support::limit::with_stack_guard;

impl<'a> FormMatcher<'a, '_> {
    /// Compares two spellings that match the same phrase. Returns true if some child looks like the sort that `filled`
    /// needs there, and `other` needs a different sort.
    pub(super) fn suits_better(&self, filled: &FilledSpelling<'a>, other: &FilledSpelling<'a>) -> bool {
        let sort_in = |filled: &FilledSpelling, hole: Hole| match hole {
            Hole::Part(child) => Some(filled.spelt.production.sort_of_part(child)),
            Hole::Binder(_) => None,
        };
        filled.holes.iter().zip(&other.holes).any(|(&(hole, phrase), &(theirs, _))| {
            match (sort_in(filled, hole), sort_in(other, theirs)) {
                (ours, theirs) if ours == theirs => false,
                (Some(Sort::Type), _) => self.is_type(phrase),
                (_, Some(Sort::Type)) => !self.is_type(phrase),
                (ours, _) => ours == Some(with_stack_guard(|| self.sort_of(phrase))),
            }
        })
    }

    /// Whether a phrase is a type. The outer form of the phrase decides, or else the name at its head.
    pub fn is_type(&self, mut phrase: Phrase<'a>) -> bool {
        // The loop goes down to the head of the phrase, and `binders` collects the binders that it passes. In each
        // round, `piece` has the signs of the outer form, and `inner` is the part that decides if those signs do not.
        let mut binders: Vec<Variable> = Vec::new();
        loop {
            let pieces = phrase.trees;
            let (piece, inner) = match self.split(phrase, None) {
                _ if pieces.is_empty() => return phrase.known == KnownShape::Bottom,
                Split::Colon(_) => return false,
                Split::Operator(index, _) => {
                    (&pieces[index], Phrase::with_known_shape(&pieces[..index], KnownShape::NoColon))
                }
                Split::Opener => {
                    binders.extend(self.nest.inside(&pieces[0]).variable());
                    (&pieces[0], Phrase::with_known_shape(&pieces[1..], KnownShape::NoColon))
                }
                Split::Juxtaposition(_) => {
                    let length = self.second_atom_start(pieces);
                    let head = Phrase::new(&pieces[..length.unwrap_or(pieces.len())]);
                    match head.only_tree() {
                        Some(&TokenTree { kind: TokenTreeKind::Name, text, .. }) => {
                            return self.vocabulary.is_type(text, binders.iter().rfind(|binder| binder.name == text));
                        }
                        Some(piece) if !self.vocabulary.claims(piece) => (piece, self.nest.inside(piece)),
                        _ => return self.vocabulary.sort_of_atom(head) == Sort::Type,
                    }
                }
            };
            let mut sorts = self.signature.with_outline(piece.text).iter().map(|spelt| spelt.production.sort());
            let may_be_type = sorts.clone().any(|sort| sort == Sort::Type);
            let may_be_other_sort = sorts.any(|sort| sort != Sort::Type);
            phrase = match may_be_other_sort {
                _ if piece.is(PARENTHESES) => inner,
                // The body decides whether `\X. A` is a type operator or an abstraction. This holds even in a calculus
                // that has no type operators.
                true if may_be_type || piece.is("\\ _ .") => inner,
                true => return false,
                false => return may_be_type || [NEGATION, "Top", "⋋ _ ."].iter().any(|sign| piece.is(sign)),
            };
        }
    }

    /// The sort that the outer form of a phrase suggests. A phrase that could be a term or a type counts as a term.
    pub fn sort_of(&self, mut phrase: Phrase<'a>) -> Sort {
        loop {
            let pieces = phrase.trees;
            let piece = match self.split(phrase, None) {
                _ if phrase.known == KnownShape::Elements => return Sort::CoTerm,
                // The only other empty phrase is the `⊥` that `¬A` leaves unwritten.
                _ if pieces.is_empty() => return Sort::Type,
                Split::Colon(index) => {
                    phrase = Phrase::new(&pieces[..index]);
                    continue;
                }
                Split::Operator(index, _) => &pieces[index],
                Split::Opener => &pieces[0],
                Split::Juxtaposition(opener) => {
                    let atoms = Atoms { pieces, opener };
                    let mut rest = atoms;
                    let only_atom = self.take_last_atom(&mut rest).filter(|_| rest.pieces.is_empty());
                    match only_atom.map(|atom| atom.only_tree()) {
                        None => return self.sort_of_application(atoms),
                        Some(Some(piece)) if piece.kind == TokenTreeKind::Outline && !self.vocabulary.claims(piece) => {
                            piece
                        }
                        Some(_) => return self.vocabulary.sort_of_atom(phrase),
                    }
                }
            };
            let is_atom = pieces.len() == 1;
            let mut spellings =
                self.spellings(piece, None).filter(|spelt| is_atom == (spelt.spelling.fixity == Fixity::Atom));
            phrase = match spellings.next() {
                Some(spelt) => return spelt.production.sort(),
                None if is_atom && piece.is(PARENTHESES) => self.nest.inside(piece),
                None if piece.is(LET) => Phrase::with_known_shape(&pieces[1..], KnownShape::NoColon),
                None if piece.is(BRACKETS) && self.signature.has_forms(Sort::CoTerm) => return Sort::CoTerm,
                None if piece.is(NEGATION) || piece.is("Top") => return Sort::Type,
                // `@` appends co-terms in a theory file, and the caller parses it.
                None if piece.is("@") || piece.is("@ lazy") => return self.vocabulary.sort_of_atom(phrase),
                None => return Sort::Term,
            };
        }
    }

    /// The sort of several atoms side by side. For example, `t u` is a term, whereas `t l` may be a command.
    fn sort_of_application(&self, atoms: Atoms<'a>) -> Sort {
        let fits = self.signature.applications().iter().filter_map(|spelt| self.as_application(atoms, *spelt));
        let best = fits.reduce(|first, next| {
            let is_rival = first.spelt.spelling.outline == next.spelt.spelling.outline
                && next.spelt.production.sort() != Sort::Type;
            if is_rival && self.suits_better(&next, &first) { next } else { first }
        });
        best.map_or(Sort::Term, |filled| filled.spelt.production.sort())
    }

    /// Whether pieces such as `(x) c` are a binder with its body. The alternative is that `(x)` is a term in
    /// parentheses, and is applied to `c`.
    pub(super) fn looks_like_binder(&self, pieces: &[TokenTree], binder: FormSpelling) -> bool {
        let binder_sort = binder.production.sort();
        let rest = &pieces[1..];
        let may_end_application =
            self.signature.applications().iter().any(|spelt| spelt.last_sort() == Some(binder_sort));
        let is_outline_of_application = |piece: &TokenTree| {
            self.spellings(piece, None).any(|spelt| spelt.spelling.fixity == Fixity::Application)
                && !piece.is(PARENTHESES)
        };
        // In `(x)(u, l)`, the `(x)` is the function of a generalised application.
        if is_outline_of_application(&rest[0]) {
            return false;
        }
        let next = if rest[0].default_fixity == super::DefaultFixity::Atom { &rest[..1] } else { rest };
        let next = self.nest.without_parentheses(Phrase::new(next));
        let has_binder_sort =
            || self.could_begin_binder(next.trees, binder) || with_stack_guard(|| self.sort_of(next)) == binder_sort;
        // In `(x) (y) c` and `(x) []`, what follows is a co-term itself. If an application can end with a co-term, the
        // `(x)` is then the head of that application.
        !may_end_application || !self.could_begin_binder(rest, binder) && !has_binder_sort()
    }
}
