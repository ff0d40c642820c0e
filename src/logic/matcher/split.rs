//! Finding where a phrase splits at its outermost level, by precedence. From loose to tight, the levels are `:`,
//! binders, operators in the order of their numbers, `¬`, and application.
//!
//! A *phrase* is a slice of token trees that has yet to be parsed. An *opener* is a tree such as `\x.`, which takes all
//! that follows it. A *spelling* is one way to write a form of the calculus, and its *signs* are its fixed symbols and
//! keywords.

use super::phrase::KnownShape;
use super::{DefaultFixity, FormMatcher, Phrase, TokenTree, TokenTreeKind};
use crate::logic::signature::{Fixity, FormSpelling, Hole, Precedence};
use crate::logic::syntax::Sort;

/// The precedence of an operator that is no form of the calculus, such as the append operator `@` of theory files.
const LOOSEST_PRECEDENCE: Precedence = Precedence { number: 1, groups_left: false };

/// The outer shape of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The phrase is an ascription, and its last `:` is at this index.
    Colon(usize),
    /// The phrase has operators, and the one at this index binds most loosely.
    Operator(usize, Precedence),
    /// The first token tree of the phrase takes all the rest, as a binder does.
    Opener,
    /// The phrase is one atom, or several side by side. If an index is given, an opener stands there, and makes one
    /// atom with all that follows it, as in `f \x. x`.
    Juxtaposition(Option<usize>),
}

/// The role that a token tree plays at its place in a phrase.
enum TreeRole {
    Atom,
    Opener,
    Negation,
    Operator(Precedence),
}

impl<'a> FormMatcher<'a, '_> {
    /// Lists the spellings of forms that are written with the signs of this token tree. One sign may serve both for a
    /// type and for a term. In that case only the types are listed if `sort` is `Type`, and otherwise only the other
    /// forms are.
    pub(super) fn spellings(
        &self,
        tree: &TokenTree,
        sort: Option<Sort>,
    ) -> impl Iterator<Item = FormSpelling> + Clone + use<> {
        // A tree of kind `Outline` has signs or brackets, and its text is such as `if _ then _ else`. The vocabulary
        // claims the trees that the matcher's caller parses itself, such as the `[[t]]` of a theory file.
        let is_form = tree.kind == TokenTreeKind::Outline && !self.vocabulary.claims(tree);
        let all = if is_form { self.signature.with_outline(tree.text) } else { &[] };
        let agrees_on_being_type = move |form_spelling: &FormSpelling| {
            (form_spelling.production.sort() == Sort::Type) == (sort == Some(Sort::Type))
        };
        let has_agreeing = all.len() > 1 && all.iter().any(agrees_on_being_type);
        all.iter().copied().filter(move |form_spelling| !has_agreeing || agrees_on_being_type(form_spelling))
    }

    /// Finds the outer shape of a phrase. `sort` is `None` where the sort is yet to be guessed.
    pub fn split(&self, phrase: Phrase<'a>, sort: Option<Sort>) -> Split {
        let trees = phrase.trees;
        // `known` is what the split of a larger phrase has already shown about this one, so that a long chain is not
        // scanned again at each operator.
        match phrase.known {
            // `Elements` is the `b, c` of `[a, b, c]`, and `Bottom` is the unwritten `⊥` of `¬A`.
            KnownShape::OnlyAtoms | KnownShape::Elements | KnownShape::Bottom => return Split::Juxtaposition(None),
            KnownShape::Nothing
                if let Some(colon) =
                    trees.iter().rposition(|tree| tree.kind == TokenTreeKind::Punctuation && tree.text == ":") =>
            {
                return self.split_at_leading_binder(trees, sort).unwrap_or(Split::Colon(colon));
            }
            // In the `a + b` of `a + b + c`, the last operator of the chain is the loosest, so the search starts from
            // the right.
            KnownShape::StartOfChain(precedence) => {
                let is_chain_operator = |index: &usize| match self.role(trees, *index, sort) {
                    TreeRole::Operator(found) => found == precedence,
                    _ => false,
                };
                if let Some(index) = (0..trees.len()).rev().find(is_chain_operator) {
                    return Split::Operator(index, precedence);
                }
            }
            _ => {}
        }
        let mut loosest: Option<(usize, Precedence)> = None;
        let mut opener: Option<usize> = None;
        for index in (0..trees.len()).filter(|index| trees[*index].kind == TokenTreeKind::Outline) {
            match self.role(trees, index, sort) {
                TreeRole::Atom => {}
                // In the `b :: c :: l` of `a :: b :: c :: l`, the first operator of the chain is the loosest.
                TreeRole::Operator(found) if phrase.known == KnownShape::RestOfChain(found) => {
                    return Split::Operator(index, found);
                }
                TreeRole::Operator(found) => {
                    // Of two equal operators, the later one wins if they group to the left.
                    if loosest.is_none_or(|(_, loosest_so_far)| {
                        found < loosest_so_far || found == loosest_so_far && found.groups_left
                    }) {
                        loosest = Some((index, found));
                    }
                }
                // `¬A -> B` splits at the arrow, so the scan goes on after a `¬`. It stops at a binder, whose body
                // takes all the later operators.
                TreeRole::Negation if phrase.known != KnownShape::NoOperator => opener = opener.or(Some(index)),
                TreeRole::Negation | TreeRole::Opener => {
                    opener = opener.or(Some(index));
                    break;
                }
            }
        }
        match (loosest, opener) {
            (Some((index, precedence)), _) => Split::Operator(index, precedence),
            (None, Some(0)) => Split::Opener,
            (None, opener) => Split::Juxtaposition(opener),
        }
    }

    /// Splits a phrase such as `x : A. v` at its `.`, because the `:` there belongs to the binder.
    fn split_at_leading_binder(&self, trees: &[TokenTree], sort: Option<Sort>) -> Option<Split> {
        let is_wanted = |FormSpelling { production, spelling }: &&FormSpelling| {
            spelling.begins_with_binder() && Some(production.sort()) == sort
        };
        let form_spelling = self.signature.spellings().iter().find(is_wanted)?;
        let index = trees.iter().position(|tree| {
            tree.kind == TokenTreeKind::Outline && Some(tree.text) == form_spelling.spelling.outline
        })?;
        Phrase::new(&trees[..index]).variable().map(|_| Split::Operator(index, LOOSEST_PRECEDENCE))
    }

    /// Decides what the token tree at this index does. If the tree's signs belong to several forms, the neighbouring
    /// trees decide.
    fn role(&self, trees: &[TokenTree], index: usize, sort: Option<Sort>) -> TreeRole {
        let tree = &trees[index];
        let mut operator: Option<Precedence> = None;
        let mut binder: Option<FormSpelling> = None;
        let mut has_other_fixity = false;
        for form_spelling in self.spellings(tree, sort) {
            match form_spelling.spelling.fixity {
                Fixity::Operator(precedence) => operator = Some(precedence),
                Fixity::Binder => binder = Some(form_spelling),
                Fixity::Atom | Fixity::Prefix | Fixity::Application => has_other_fixity = true,
            }
        }
        let is_only_operator = binder.is_none() && !has_other_fixity;
        let follows_operand = || self.operand_sort_at(trees, index, sort).is_none();
        match (operator, binder, tree.default_fixity) {
            // A sign that has other uses too is an operator only after an operand. In `a - -b`, only the first `-` is
            // an operator.
            (Some(precedence), ..) if is_only_operator || follows_operand() => TreeRole::Operator(precedence),
            // A token tree such as `(x)` is either the binder of `(x) c` or a name in parentheses.
            (_, Some(binder), DefaultFixity::Atom) if !self.begins_binder(trees, index, binder, sort) => TreeRole::Atom,
            (_, Some(_), _) => TreeRole::Opener,
            // If no form of the calculus decides, the token tree keeps the default fixity that it got when its brackets
            // were paired.
            (.., DefaultFixity::Opener) if !has_other_fixity => TreeRole::Opener,
            (.., DefaultFixity::Negation) if !has_other_fixity => TreeRole::Negation,
            (.., DefaultFixity::Operator) if !has_other_fixity => TreeRole::Operator(LOOSEST_PRECEDENCE),
            _ => TreeRole::Atom,
        }
    }

    /// Says whether an operand starts at this index. An operand comes at the start of the phrase and after an
    /// operator. Returns `None` if no operand starts, `Some(Some(sort))` for an operand of a known sort, and
    /// `Some(None)` for one of an unknown sort.
    fn operand_sort_at(&self, trees: &[TokenTree], index: usize, sort: Option<Sort>) -> Option<Option<Sort>> {
        let Some(previous) = trees[..index].last() else { return Some(sort) };
        let mut spellings = self.spellings(previous, sort);
        match spellings.clone().find(|candidate| matches!(candidate.spelling.fixity, Fixity::Operator(_))) {
            Some(operator) => operator.last_sort().map(Some),
            None => (previous.default_fixity == DefaultFixity::Operator && spellings.next().is_none()).then_some(sort),
        }
    }

    /// Whether the first token tree, such as `(x)`, has the shape of this binder, and is followed by something that
    /// could be its body.
    pub(super) fn could_begin_binder(&self, trees: &[TokenTree], binder: FormSpelling) -> bool {
        let [tree, next, ..] = trees else { return false };
        // A slot is the gap between two signs, and a row is the trees written there. A slot that is meant for the
        // bound name must hold a variable, so `(x)` fits and `(f x)` does not.
        let mut slots = binder.spelling.slots.iter().zip(self.forest.slots(tree));
        let fits = |(holes, row): (&Vec<Hole>, &[TokenTree])| match holes[..] {
            [hole] if binder.production.takes_name(hole) => Phrase::new(row).variable().is_some(),
            _ => true,
        };
        binder.spelling.outline == Some(tree.text)
            && tree.kind == TokenTreeKind::Outline
            && next.default_fixity != DefaultFixity::Operator
            && next.kind != TokenTreeKind::Punctuation
            && slots.all(fits)
            && !self.vocabulary.claims(tree)
    }

    /// Whether a token tree such as `(x)`, which could also be an atom, begins a binder here.
    fn begins_binder(&self, trees: &[TokenTree], index: usize, binder: FormSpelling, sort: Option<Sort>) -> bool {
        let binder_sort = binder.production.sort();
        if !self.could_begin_binder(&trees[index..], binder) {
            return false;
        }
        // In a theory file, the `(x)` of a call `f(x)` joins the `f` to make one atom.
        if index > 0 && self.vocabulary.joins(&trees[index - 1], &trees[index]) {
            return false;
        }
        match self.operand_sort_at(trees, index, sort) {
            Some(Some(needed)) => needed == binder_sort,
            Some(None) => self.looks_like_binder(&trees[index..], binder),
            // The token tree follows an atom, as in `t (x) c`. It begins a binder if some application can end with such
            // a binder, unless a prefix form still needs the token tree as its argument, as in `inl (x)`.
            None => {
                let needs_tree_as_argument = |(distance, earlier): (usize, &TokenTree)| {
                    let mut spellings = self.spellings(earlier, sort);
                    spellings.any(|FormSpelling { spelling, .. }| {
                        spelling.fixity == Fixity::Prefix && distance < spelling.holes_after.len()
                    })
                };
                let applications = self.signature.applications();
                let largest_argument_count =
                    applications.iter().map(|application| application.spelling.holes_after.len()).max().unwrap_or(0);
                let nearest_earlier_trees = trees[..index].iter().rev().take(largest_argument_count);
                applications.iter().any(|application| application.last_sort() == Some(binder_sort))
                    && !nearest_earlier_trees.enumerate().any(needs_tree_as_argument)
            }
        }
    }
}
