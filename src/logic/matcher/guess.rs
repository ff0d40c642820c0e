//! Guessing the sort of a *phrase*, a slice of the input that has yet to be parsed. A guess is needed for a whole
//! expression, which may be of any sort, and where two forms are written alike, as `t u` and `t A` are.

use super::applications::{Atoms, FilledSpelling};
use super::phrase::KnownShape;
use super::{BRACKETS, FormMatcher, LET, NEGATION, PARENTHESES, Phrase, Split, TokenTree, TokenTreeKind, Variable};
use crate::logic::signature::{Fixity, FormSpelling, Hole};
use crate::logic::syntax::Sort;
use crate::support::limit::with_stack_guard;

impl<'a> FormMatcher<'a, '_> {
    /// Compares two spellings (ways to write a form) that match the same phrase. Returns true if some child looks like
    /// the sort that `filled` needs there, and `other` needs a different sort.
    pub(super) fn suits_better(&self, filled: &FilledSpelling<'a>, other: &FilledSpelling<'a>) -> bool {
        // A hole is a place in a spelling. `\x. t` has one hole for the binder `x` and one for the child `t`.
        let sort_in = |filled: &FilledSpelling, hole: Hole| match hole {
            Hole::Part(child) => Some(filled.form_spelling.production.sort_of_part(child)),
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
        // round, `tree` has the signs (symbols and keywords) of the outer form, and `inner` is the part to examine next
        // if those signs leave the question open.
        let mut binders: Vec<Variable> = Vec::new();
        loop {
            let trees = phrase.trees;
            let (tree, inner) = match self.split(phrase, None) {
                // `Bottom` marks the empty phrase that stands for the `⊥` of `¬A`, which is read as `A → ⊥`.
                _ if trees.is_empty() => return phrase.known == KnownShape::Bottom,
                Split::Colon(_) => return false,
                Split::Operator(index, _) => {
                    (&trees[index], Phrase::with_known_shape(&trees[..index], KnownShape::NoColon))
                }
                // An opener, such as `\x.`, takes all the rest of the phrase as its body.
                Split::Opener => {
                    binders.extend(self.forest.inside(&trees[0]).variable());
                    (&trees[0], Phrase::with_known_shape(&trees[1..], KnownShape::NoColon))
                }
                Split::Juxtaposition(_) => {
                    let length = self.second_atom_start(trees);
                    let head = Phrase::new(&trees[..length.unwrap_or(trees.len())]);
                    match head.only_tree() {
                        Some(&TokenTree { kind: TokenTreeKind::Name, text, .. }) => {
                            return self.vocabulary.is_type(text, binders.iter().rfind(|binder| binder.name == text));
                        }
                        // The vocabulary claims a tree that the caller parses itself, such as a theory's `[[t]]`.
                        Some(tree) if !self.vocabulary.claims(tree) => (tree, self.forest.inside(tree)),
                        _ => return self.vocabulary.sort_of_atom(head) == Sort::Type,
                    }
                }
            };
            // An outline is the signs of a form with a `_` for each hole between them, such as `\ _ .`.
            let mut sorts = self.signature.with_outline(tree.text).iter().map(|candidate| candidate.production.sort());
            let may_be_type = sorts.clone().any(|sort| sort == Sort::Type);
            let may_be_other_sort = sorts.any(|sort| sort != Sort::Type);
            // The body decides whether `\X. A` is a type operator or an abstraction. This holds even in a calculus
            // that has no type operators.
            let inner_decides = tree.is(PARENTHESES) || (may_be_other_sort && (may_be_type || tree.is("\\ _ .")));
            if inner_decides {
                phrase = inner;
            } else if may_be_other_sort {
                return false;
            } else {
                return may_be_type || [NEGATION, "Top", "⋋ _ ."].iter().any(|sign| tree.is(sign));
            }
        }
    }

    /// The sort that the outer form of a phrase suggests. A phrase that could be a term or a type counts as a term.
    pub fn sort_of(&self, mut phrase: Phrase<'a>) -> Sort {
        loop {
            let trees = phrase.trees;
            let tree = match self.split(phrase, None) {
                // `Elements` marks the rest of a list, such as the `b, c` of `[a, b, c]`. It may be empty.
                _ if phrase.known == KnownShape::Elements => return Sort::CoTerm,
                // The only other empty phrase is the `⊥` that `¬A` leaves unwritten.
                _ if trees.is_empty() => return Sort::Type,
                Split::Colon(index) => {
                    phrase = Phrase::new(&trees[..index]);
                    continue;
                }
                Split::Operator(index, _) => &trees[index],
                Split::Opener => &trees[0],
                Split::Juxtaposition(opener) => {
                    let atoms = Atoms { trees, opener };
                    let mut rest = atoms;
                    let only_atom = self.take_last_atom(&mut rest).filter(|_| rest.trees.is_empty());
                    match only_atom.map(|atom| atom.only_tree()) {
                        None => return self.sort_of_application(atoms),
                        Some(Some(tree)) if tree.kind == TokenTreeKind::Outline && !self.vocabulary.claims(tree) => {
                            tree
                        }
                        Some(_) => return self.vocabulary.sort_of_atom(phrase),
                    }
                }
            };
            let is_atom = trees.len() == 1;
            let mut spellings =
                self.spellings(tree, None).filter(|candidate| is_atom == (candidate.spelling.fixity == Fixity::Atom));
            phrase = match spellings.next() {
                Some(form_spelling) => return form_spelling.production.sort(),
                None if is_atom && tree.is(PARENTHESES) => self.forest.inside(tree),
                None if tree.is(LET) => Phrase::with_known_shape(&trees[1..], KnownShape::NoColon),
                None if tree.is(BRACKETS) && self.signature.has_forms(Sort::CoTerm) => return Sort::CoTerm,
                None if tree.is(NEGATION) || tree.is("Top") => return Sort::Type,
                // `@` appends co-terms in a theory file, and the caller parses it.
                None if tree.is("@") || tree.is("@ lazy") => return self.vocabulary.sort_of_atom(phrase),
                None => return Sort::Term,
            };
        }
    }

    /// The sort of several atoms side by side. For example, `t u` is a term, whereas `t l` may be a command.
    fn sort_of_application(&self, atoms: Atoms<'a>) -> Sort {
        let fits = self.signature.applications().iter().filter_map(|candidate| self.as_application(atoms, *candidate));
        let best = fits.reduce(|first, next| {
            let is_rival = first.form_spelling.spelling.outline == next.form_spelling.spelling.outline
                && next.form_spelling.production.sort() != Sort::Type;
            if is_rival && self.suits_better(&next, &first) { next } else { first }
        });
        best.map_or(Sort::Term, |filled| filled.form_spelling.production.sort())
    }

    /// Whether token trees such as `(x) c` are a binder with its body. The alternative is that `(x)` is a term in
    /// parentheses, and is applied to `c`.
    pub(super) fn looks_like_binder(&self, trees: &[TokenTree], binder: FormSpelling) -> bool {
        let binder_sort = binder.production.sort();
        let rest = &trees[1..];
        let may_end_application =
            self.signature.applications().iter().any(|candidate| candidate.last_sort() == Some(binder_sort));
        let is_outline_of_application = |tree: &TokenTree| {
            self.spellings(tree, None).any(|candidate| candidate.spelling.fixity == Fixity::Application)
                && !tree.is(PARENTHESES)
        };
        // In `(x)(u, l)`, the `(x)` is the function of a generalised application.
        if is_outline_of_application(&rest[0]) {
            return false;
        }
        let next = if rest[0].default_fixity == super::DefaultFixity::Atom { &rest[..1] } else { rest };
        let next = self.forest.without_parentheses(Phrase::new(next));
        let has_binder_sort =
            || self.could_begin_binder(next.trees, binder) || with_stack_guard(|| self.sort_of(next)) == binder_sort;
        // In `(x) (y) c` and `(x) []`, what follows is a co-term itself. If an application can end with a co-term, the
        // `(x)` is then the head of that application.
        let heads_application = may_end_application && (self.could_begin_binder(rest, binder) || has_binder_sort());
        !heads_application
    }
}
