//! Finding the form at the root of a phrase. For `f a :: l`, that is the form `u :: l` with the children `f a` and `l`.
//!
//! A *phrase* is a slice of token trees that has yet to be parsed. A *spelling* is one way to write a form, and its
//! *signs* are its fixed symbols and keywords.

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
    /// The token tree at this index belongs to no form of the calculus.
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
fn missing_operand(tree: &TokenTree, side: &str) -> Diagnostic {
    Diagnostic::at(tree.span(), format!("something must come {side} `{}`", tree.text.replace(" _ ", "…")))
}

/// The error for a token tree that has the signs of a form, but not the right parts around or between them.
fn wrong_shape_error(tree: &TokenTree, FormSpelling { production, spelling }: FormSpelling) -> Diagnostic {
    let spelling_text = production.written_with_metavariables(spelling);
    let advice = if spelling.fixity == Fixity::Prefix { "; an argument that is no name needs parentheses" } else { "" };
    Diagnostic::at(tree.span(), format!("this form is written `{spelling_text}`{advice}"))
}

impl<'a> FormMatcher<'a, '_> {
    /// Finds what is at the root of a phrase, where something of this sort must come.
    pub fn root(&self, phrase: Phrase<'a>, sort: Sort) -> RootResult<'a> {
        let trees = phrase.trees;
        match phrase.known {
            // The phrase is empty, and stands for a `⊥` that is not written, as in `¬A`.
            KnownShape::Bottom => return Ok(self.abbreviated(Form::Bot, smallvec![], sort)),
            // The phrase is the rest of a list in brackets, such as the `b, c` of `[a, b, c]`.
            KnownShape::Elements => return self.match_elements(trees),
            _ if trees.is_empty() => return Err(phrase.error("an expression is missing here")),
            _ => {}
        }
        match self.split(phrase, Some(sort)) {
            Split::Colon(0) => Err(missing_operand(&trees[0], "before")),
            Split::Colon(index) if index + 1 == trees.len() => Err(missing_operand(&trees[index], "after")),
            Split::Colon(index) => Ok(Root::Ascribed(
                Phrase::new(&trees[..index]),
                Phrase::with_known_shape(&trees[index + 1..], KnownShape::NoColon),
            )),
            Split::Operator(index, precedence) => self.match_operator(trees, index, precedence, sort),
            Split::Opener => self.match_opener(trees, sort),
            // `opener` is the index of a binder that takes the rest of the phrase, such as the `\x.` of `f \x. x`.
            Split::Juxtaposition(opener) => self.match_atoms(Atoms { trees, opener }, sort),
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
        self.signature.spellings().iter().copied().find(|candidate| candidate.spelling.list_word() == Some(word))
    }

    /// Matches the elements `a, b, …` of a list in brackets as `a :: [b, …]`, and no elements as `[]`.
    fn match_elements(&self, trees: &'a [TokenTree]) -> RootResult<'a> {
        let comma = trees.iter().position(|tree| tree.is(",")).unwrap_or(trees.len());
        let first = Phrase::new(&trees[..comma]);
        let rest = Phrase::with_known_shape(trees.get(comma + 1..).unwrap_or_default(), KnownShape::Elements);
        // An `Outline` token tree is the signs of some form, such as the keyword `fst` in `[fst, a]`.
        let word = first.only_tree().filter(|tree| tree.kind == TokenTreeKind::Outline).map(|tree| tree.text);
        Ok(match word.and_then(|word| self.list_word_spelling(word)) {
            _ if trees.is_empty() => self.abbreviated(Form::Nil, smallvec![], Sort::CoTerm),
            _ if comma == 0 => return Err(missing_operand(&trees[0], "before")),
            _ if comma + 1 == trees.len() => return Err(missing_operand(&trees[comma], "after")),
            Some(form_spelling) => self.abbreviated(form_spelling.production.form, smallvec![rest], Sort::CoTerm),
            None if self.signature.has(Form::TypeCons) && self.is_type(first) => {
                self.abbreviated(Form::TypeCons, smallvec![first, rest], Sort::CoTerm)
            }
            None => self.abbreviated(Form::Cons, smallvec![first, rest], Sort::CoTerm),
        })
    }

    /// Matches a phrase whose loosest operator is the token tree at this index.
    fn match_operator(
        &self,
        trees: &'a [TokenTree],
        index: usize,
        precedence: Precedence,
        sort: Sort,
    ) -> RootResult<'a> {
        let before = &trees[..index];
        let tree = &trees[index];
        let after = &trees[index + 1..];
        let spellings = self
            .spellings(tree, Some(sort))
            .filter(|candidate| matches!(candidate.spelling.fixity, Fixity::Operator(_)));
        let Some(first_spelling) = spellings.clone().next() else { return Ok(Root::Unknown(index)) };
        let fill = |form_spelling: FormSpelling| {
            // A shape records what is known of an operand already, so that a long chain such as `a :: b :: c` is not
            // scanned again at each operator.
            let (left_shape, right_shape) = match precedence.groups_left {
                _ if form_spelling.spelling.begins_with_binder() => (KnownShape::Nothing, KnownShape::Nothing),
                true => (KnownShape::StartOfChain(precedence), KnownShape::NoColon),
                false => (KnownShape::NoColon, KnownShape::RestOfChain(precedence)),
            };
            let mut filled = FilledSpelling { form_spelling, holes: SmallVec::new() };
            self.fill_from_right(
                &form_spelling.spelling.holes_before,
                Atoms { trees: before, opener: None },
                left_shape,
                &mut filled,
            )?;
            self.fill_slots(tree, &mut filled)?;
            self.fill_from_left(
                &form_spelling.spelling.holes_after,
                Phrase::with_known_shape(after, right_shape),
                &mut filled,
            )?;
            Some(filled)
        };
        self.choose_spelling(spellings.filter_map(fill), sort).unwrap_or_else(|| {
            Err(match (before, after) {
                ([], _) => missing_operand(tree, "before"),
                (_, []) => missing_operand(tree, "after"),
                _ => wrong_shape_error(tree, first_spelling),
            })
        })
    }

    /// Matches a phrase whose first token tree takes all the rest, as in `\x. t` or `¬A`.
    fn match_opener(&self, trees: &'a [TokenTree], sort: Sort) -> RootResult<'a> {
        let tree = &trees[0];
        let rest = &trees[1..];
        let spellings =
            self.spellings(tree, Some(sort)).filter(|candidate| candidate.spelling.fixity == Fixity::Binder);
        let fill = |form_spelling: FormSpelling| {
            let mut filled = FilledSpelling { form_spelling, holes: SmallVec::new() };
            self.fill_slots(tree, &mut filled)?;
            self.fill_from_left(
                &form_spelling.spelling.holes_after,
                Phrase::with_known_shape(rest, KnownShape::NoColon),
                &mut filled,
            )?;
            Some(filled)
        };
        match spellings.clone().next() {
            _ if rest.is_empty() => Err(missing_operand(tree, "after")),
            Some(first) => self
                .choose_spelling(spellings.filter_map(fill), sort)
                .unwrap_or_else(|| Err(wrong_shape_error(tree, first))),
            // `¬A` is short for `A -> ⊥`.
            None if tree.is(NEGATION) && self.signature.has(Form::Bot) => {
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
        if let Some(last) = self.take_last_atom(&mut rest).filter(|_| rest.trees.is_empty()) {
            return last.only_tree().map_or(Ok(Root::Atom), |tree| self.match_atom(tree, sort));
        }
        let fits = self.signature.applications().iter().filter_map(|candidate| self.as_application(atoms, *candidate));
        self.choose_spelling(fits, sort).unwrap_or_else(|| {
            let is_unknown = |tree: &TokenTree| match tree.kind {
                TokenTreeKind::Outline => !tree.is(PARENTHESES) && self.signature.with_outline(tree.text).is_empty(),
                kind => kind == TokenTreeKind::Punctuation,
            };
            let before_opener = &atoms.trees[..atoms.opener.unwrap_or(atoms.trees.len())];
            Ok(before_opener.iter().position(is_unknown).map_or(Root::SideBySide, Root::Unknown))
        })
    }

    /// Matches a phrase of one token tree, such as `x`, `(t)`, `{c}` or `[a, b]`.
    fn match_atom(&self, tree: &'a TokenTree, sort: Sort) -> RootResult<'a> {
        // The vocabulary claims the token trees that the caller parses itself, such as `[[t]]` in a theory file.
        if matches!(tree.kind, TokenTreeKind::Name | TokenTreeKind::Numeral) || self.vocabulary.claims(tree) {
            return Ok(Root::Atom);
        }
        let spellings = self.spellings(tree, Some(sort));
        let fill = |form_spelling: FormSpelling| {
            let mut filled = FilledSpelling { form_spelling, holes: SmallVec::new() };
            self.fill_slots(tree, &mut filled)
                .filter(|()| form_spelling.spelling.fixity == Fixity::Atom)
                .map(|()| filled)
        };
        let is_list = tree.is(BRACKETS) && self.signature.has_lists();
        let bottom = Phrase::with_known_shape(&[], KnownShape::Bottom);
        match self.choose_spelling(spellings.clone().filter_map(fill), sort) {
            _ if tree.is(PARENTHESES) => Ok(Root::Enclosed(self.forest.inside(tree))),
            // A form of the calculus takes precedence over the list abbreviation, unless that form has the wrong sort.
            Some(form @ (Ok(Root::Form(_)) | Err(_))) => form,
            _ if is_list && sort == Sort::CoTerm => self.match_elements(self.forest.inside(tree).trees),
            Some(other) => other,
            None if is_list => Ok(Root::WrongSort(Sort::CoTerm)),
            None if let Some(form_spelling) = spellings.clone().next() => Err(wrong_shape_error(tree, form_spelling)),
            // `⊤` is short for `⊥ -> ⊥`.
            None if tree.is("Top") && self.signature.has(Form::Bot) => {
                Ok(self.abbreviated(Form::Arrow, smallvec![bottom, bottom], sort))
            }
            // The token tree is the `fst` of `fst :: l`, but stands alone.
            None if tree.default_fixity == DefaultFixity::Atom
                && let Some(form_spelling) = self.list_word_spelling(tree.text) =>
            {
                Err(wrong_shape_error(tree, form_spelling))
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
            let FormSpelling { production, spelling } = filled.form_spelling;
            match &chosen {
                None if production.sort() == sort => chosen = Some(filled),
                // If a prefix form such as `inl t` has the wrong sort, the search ends. A later spelling would misread
                // the phrase as a function `inl` applied to `t`. The search does go on if exactly one of the two sorts
                // is that of types.
                None if spelling.fixity == Fixity::Prefix
                    && (production.sort() == Sort::Type) == (sort == Sort::Type) =>
                {
                    return Some(Ok(Root::WrongSort(production.sort())));
                }
                None => other_sort = other_sort.or(Some(production.sort())),
                // Only spellings with the same signs compete, as `t u` and `t A` do.
                Some(first) if first.form_spelling.spelling.outline != spelling.outline => break,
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
        FilledSpelling { form_spelling, mut holes }: FilledSpelling<'a>,
    ) -> Result<MatchedForm<'a>, Diagnostic> {
        let mut matched =
            MatchedForm { production: form_spelling.production, parts: SmallVec::new(), binders: SmallVec::new() };
        holes.sort_unstable_by_key(|(Hole::Part(number) | Hole::Binder(number), _)| *number);
        for (hole, phrase) in holes {
            let variable = || self.forest.without_parentheses(phrase).variable();
            let not_a_name = || {
                phrase.error(format!(
                    "one name must stand here, as in `{}`",
                    form_spelling.production.written_with_metavariables(form_spelling.spelling)
                ))
            };
            match hole {
                Hole::Binder(_) => matched.binders.push(variable().ok_or_else(not_a_name)?),
                Hole::Part(_) if form_spelling.production.takes_name(hole) && variable().is_none() => {
                    return Err(not_a_name());
                }
                Hole::Part(_) => matched.parts.push(phrase),
            }
        }
        Ok(matched)
    }
}
