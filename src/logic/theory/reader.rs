//! This file parses an expression of a theory file, such as the `[u/x]t` of a rule, into a *schema*, which is an
//! expression with metavariables.
//!
//! The input is a `Phrase`, which is a sequence of token trees. The `FormMatcher` recognises the *forms* of the
//! calculus, which are the constructors of its syntax. This file adds the *atoms* that only a theory has:
//! metavariables, filled contexts `D[t]`, substitutions `[u/x]t`, and calls. The calls include the append `l @ l'`, and
//! a translation's `[[t]]`, `(T : G, K)` and `A*`.

use super::atoms::{Atom, LAZY_APPEND, STAR, arguments, split_at_sign};
use super::name_table::{NameTable, variable_sort};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use crate::logic::matcher::{
    BRACKETS, FormMatcher, MatchedForm, Phrase, Root, Split, TokenForest, TokenTree, TokenTreeKind, Variable,
    Vocabulary, stray,
};
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};
use crate::support::source::Diagnostic;
use crate::support::source::text::count_with_noun;

/// The forms and the names that a line of a translation can use.
#[derive(Clone, Copy)]
pub struct Translating<'a> {
    pub target: &'static Signature,
    /// Whether the target is not the λ-calculus. A result may then be a co-term or a command, as well as a term.
    pub has_non_lambda_target: bool,
    /// The names of the helper functions that the clauses define.
    pub functions: &'a [Name],
    /// The names that the `def` lines define, and the built-in `s` of `s(G)`.
    pub abbreviations: &'a [Name],
    /// The metavariables that the left side binds to types. On the right side, `t A` is a type application if `A` is
    /// among them.
    pub types: &'a [Name],
}

/// Parses the phrases of one line into schemas.
#[derive(Clone, Copy)]
pub struct SchemaReader<'a> {
    /// The forms, metavariables and functions of the calculus. In a translation, they are those of the source calculus.
    pub name_table: &'a NameTable,
    pub forest: &'a TokenForest,
    /// The forms of other calculi, which let a message name a form that this calculus lacks.
    pub others: &'a [&'static Signature],
    /// This is `None` unless the line belongs to a translation.
    pub translating: Option<Translating<'a>>,
    /// Whether the phrase that is being read belongs to the target calculus of a translation.
    pub is_target: bool,
    /// The variables that are bound around the phrase. In the target calculus, these variables shadow functions of the
    /// same name.
    pub scope: &'a [Name],
}

fn wrong_sort(phrase: Phrase, found: Sort, needed: Sort) -> Diagnostic {
    phrase.error(format!("this is a {}, but a {} must come here", found.noun(), needed.noun()))
}

impl Vocabulary for SchemaReader<'_> {
    fn sort_of_atom(&self, phrase: Phrase) -> Sort {
        match self.atom(phrase) {
            Some(Atom::Name(name)) if self.is_type(name, None) => Sort::Type,
            Some(Atom::Name(_)) if self.is_target => Sort::Term,
            Some(Atom::Name(name) | Atom::Filled(name, _)) => self.name_table.sort_of(name).unwrap_or(Sort::Term),
            Some(Atom::Substitution { body, .. }) => self.guess_sort(body),
            // `Star` is the call `A*`, and `Bar` is the call `[[T]]`, which the paper writes with a bar over `T`.
            Some(Atom::Call(Callee::Star, _)) => Sort::Type,
            Some(Atom::Call(Callee::Bar, parts)) if self.guess_sort(parts[0]) == Sort::Type => Sort::Type,
            // `[[T]]` has the sort of `T` if the target has that sort, and is otherwise a term.
            Some(Atom::Call(Callee::Bar, parts)) if self.is_in_non_lambda_target() => {
                let source_sort = SchemaReader { is_target: false, ..*self }.guess_sort(parts[0]);
                if self.signature().has_forms(source_sort) { source_sort } else { Sort::Term }
            }
            Some(Atom::Call(Callee::Function(name), parts)) => {
                let first = self.guess_sort(parts[0]);
                self.name_table
                    .functions
                    .get(&name)
                    .and_then(|function| function.sorts_for(first))
                    .map_or(first, |(_, result)| result)
            }
            _ => Sort::Term,
        }
    }

    fn is_type(&self, name: Name, _: Option<&Variable>) -> bool {
        match self.translating.filter(|_| self.is_target) {
            Some(translating) => translating.types.contains(&name),
            None => self.name_table.sort_of(name) == Some(Sort::Type),
        }
    }

    /// Whether the token tree is an atom of a theory, such as `[[t]]`, which the matcher must not take for a form.
    fn claims(&self, tree: &TokenTree) -> bool {
        self.bracketed_atom(tree).is_some()
    }

    /// Whether two neighbouring token trees belong to one atom, as in `A*`, `f(t)`, `D[t]` and `[u/x]t`.
    fn joins(&self, first: &TokenTree, second: &TokenTree) -> bool {
        second.is_word(STAR) || self.named_atom(first, second).is_some() || self.as_substitution(first).is_some()
    }
}

impl<'a> SchemaReader<'a> {
    pub fn new(
        name_table: &'a NameTable,
        forest: &'a TokenForest,
        others: &'a [&'static Signature],
    ) -> SchemaReader<'a> {
        SchemaReader { name_table, forest, others, translating: None, is_target: false, scope: &[] }
    }

    /// The forms of the calculus that the current phrase belongs to.
    fn signature(&self) -> &'static Signature {
        self.translating.filter(|_| self.is_target).map_or(self.name_table.signature, |translating| translating.target)
    }

    fn is_in_non_lambda_target(&self) -> bool {
        self.is_target && self.translating.is_some_and(|translating| translating.has_non_lambda_target)
    }

    /// Parses a phrase of the target whose sort is not fixed by the form around it. In the λ-calculus that sort is
    /// always a term. In another target it is guessed, but it is never a type.
    pub fn target_schema(&self, phrase: Phrase<'a>) -> Result<Schema, Diagnostic> {
        let sort = if self.is_in_non_lambda_target() { self.guess_sort(phrase) } else { Sort::Term };
        self.schema(phrase, if sort == Sort::Type { Sort::Term } else { sort })
    }

    fn matcher(&self) -> FormMatcher<'a, '_> {
        FormMatcher { signature: self.signature(), forest: self.forest, vocabulary: self }
    }

    /// If the phrase is a call of the infix function `@`, returns the index of the `@`.
    fn index_of_append(&self, phrase: Phrase<'a>) -> Option<usize> {
        let Split::Operator(index, _) = self.matcher().split(phrase, None) else { return None };
        let tree = &phrase.trees[index];
        let is_append = tree.is("@") || tree.is(LAZY_APPEND);
        // A calculus may have a form of its own that is written with `@`. The phrase is then not a call.
        // The outline of a form is its fixed symbols, by which the signature looks the form up.
        (is_append && self.signature().with_outline(tree.text).is_empty()).then_some(index)
    }

    /// Whether the token trees are one atom, or one binder with its whole body.
    fn is_single_operand(&self, trees: &'a [TokenTree]) -> bool {
        trees.windows(2).all(|pair| self.joins(&pair[0], &pair[1]))
            || self.matcher().split(Phrase::new(trees), None) == Split::Opener
    }

    /// Guesses the sort of a phrase from its outermost form, without parsing all of it.
    pub fn guess_sort(&self, phrase: Phrase<'a>) -> Sort {
        // An atom is handled first. Otherwise `is_type` and `sort_of` would each guess the sorts of a call's arguments,
        // which would double the time at each level of nested calls.
        match self.atom(self.forest.without_parentheses(phrase)) {
            Some(_) => self.sort_of_atom(self.forest.without_parentheses(phrase)),
            None if self.matcher().is_type(phrase) => Sort::Type,
            None => self.matcher().sort_of(phrase),
        }
    }

    /// Parses a phrase that may be of any sort.
    pub fn schema_of_any_sort(&self, phrase: Phrase<'a>) -> Result<Schema, Diagnostic> {
        self.schema(phrase, self.guess_sort(phrase))
    }

    /// Parses a phrase that must have this sort.
    pub fn schema(&self, phrase: Phrase<'a>, sort: Sort) -> Result<Schema, Diagnostic> {
        let root = match self.matcher().root(phrase, sort)? {
            Root::Enclosed(inside) => return self.schema(inside, sort),
            Root::Form(matched) => self.node(&matched),
            Root::Atom | Root::Unknown(_) if let Some(atom) = self.atom(phrase) => {
                self.schema_of_atom(atom, phrase, sort)
            }
            // The remaining arms only choose the message for a phrase that does not parse.
            Root::Unknown(_) | Root::SideBySide if self.is_in_non_lambda_target() => Err(phrase.error(format!(
                "the target has no such form of {}; a part of the source must be translated, as in `[[t]]`",
                sort.noun()
            ))),
            _ if self.is_target
                && !self.is_in_non_lambda_target()
                && sort != Sort::Type
                && phrase.trees.iter().all(|tree| tree.kind != TokenTreeKind::Punctuation) =>
            {
                Err(phrase.error(
                    "the right side of a clause is a λ-term, which has no such form; translate it, as in `[[t]]`",
                ))
            }
            Root::Atom => Err(phrase.error(format!("a {} must come here", sort.noun()))),
            Root::Unknown(index) => Err(self.unknown_form_error(phrase, index)),
            Root::Ascribed(..) => Err(phrase.error("a pattern has no types written in it, so `:` cannot stand here")),
            Root::WrongSort(found) => Err(wrong_sort(phrase, found, sort)),
            Root::SideBySide => Err(phrase.error(format!(
                "{} has no form of {} with these parts side by side",
                self.name_table.id,
                sort.noun()
            ))),
        };
        Ok(Schema { kind: root?, sort, span: phrase.span() })
    }

    /// Makes the error for a phrase in which the token tree at `index` belongs to no form of the calculus.
    fn unknown_form_error(&self, phrase: Phrase, index: usize) -> Diagnostic {
        let Some(tree) = phrase.trees.get(index) else {
            return phrase.error(format!("{} has no such form", self.name_table.id));
        };
        // If another calculus has a form with this token tree, the message shows that form, as in `<t, u>`.
        let mut foreign = self.others.iter().flat_map(|signature| signature.with_outline(tree.text));
        let row = match foreign.next() {
            _ if tree.kind == TokenTreeKind::Punctuation => return stray(tree.text, tree.span()),
            Some(other) => other.production.written_with_metavariables(&other.production.paper_spelling),
            None => tree.text.replace(" _ ", "…"),
        };
        phrase.error(format!("{} has no form `{row}`", self.name_table.id))
    }

    /// Parses the parts of a form that the matcher has recognised.
    fn node(&self, matched: &MatchedForm<'a>) -> Result<SchemaKind, Diagnostic> {
        if let Some(annotation) = matched.binders.iter().find_map(|variable| variable.annotation) {
            return Err(annotation.error("a pattern has no types written in it"));
        }
        let form = matched.form();
        let scope = [self.scope, form.binder_names()].concat();
        let part = |(child, phrase): (usize, &Phrase<'a>)| {
            SchemaReader { scope: &scope, ..*self }.schema(*phrase, matched.production.sort_of_part(child))
        };
        Ok(SchemaKind::Node(form, matched.parts.iter().enumerate().map(part).collect::<Result<_, _>>()?))
    }

    fn schema_of_atom(&self, atom: Atom<'a>, phrase: Phrase<'a>, sort: Sort) -> Result<SchemaKind, Diagnostic> {
        Ok(match atom {
            Atom::Name(name) if name == STAR => return Err(phrase.error("a type must come before `*`")),
            Atom::Name(name) => SchemaKind::Metavariable(name),
            Atom::Filled(name, inside) => match self.name_table.context(name) {
                Some(context) if context.sort != sort => return Err(wrong_sort(phrase, context.sort, sort)),
                context => SchemaKind::Filled(
                    name,
                    Box::new(self.schema(inside, context.map_or(sort, |context| context.sort_of_hole))?),
                ),
            },
            Atom::Substitution { body, .. } if body.trees.is_empty() => {
                return Err(phrase.error("something must come after this substitution"));
            }
            Atom::Substitution { value, variable, body } => {
                let x = SpannedName { name: variable.text, span: variable.span() };
                let value =
                    if self.is_target { self.target_schema(value)? } else { self.schema(value, variable_sort(&x)?)? };
                let scope = [self.scope, &[x.name]].concat();
                SchemaKind::Substitution(
                    x,
                    Box::new([value, SchemaReader { scope: &scope, ..*self }.schema(body, sort)?]),
                )
            }
            Atom::Call(callee @ Callee::Function(name), parts) => {
                let (sorts, result) = self.sorts_of_call(name, &parts, phrase)?;
                if result != sort {
                    return Err(phrase.error(format!(
                        "`{name}` gives a {}, but a {} must come here",
                        result.noun(),
                        sort.noun()
                    )));
                }
                SchemaKind::Call(
                    callee,
                    parts.iter().zip(sorts).map(|(part, sort)| self.schema(*part, sort)).collect::<Result<_, _>>()?,
                )
            }
            // This is a call in a translation. In `(t : G, K)`, `t` belongs to the source, and `G` and `K` to the
            // target.
            Atom::Call(callee, parts) => {
                let source = SchemaReader { is_target: false, ..*self };
                let argument = |(index, part): (usize, &Phrase<'a>)| match index {
                    0 if sort == Sort::Type => source.schema(*part, sort),
                    0 if callee.takes_source_expression() => source.schema_of_any_sort(*part),
                    _ => self.target_schema(*part),
                };
                SchemaKind::Call(callee, parts.iter().enumerate().map(argument).collect::<Result<_, _>>()?)
            }
        })
    }

    /// Checks a call of one of the calculus's functions, and returns the sorts of its arguments and of its result.
    fn sorts_of_call(&self, name: Name, parts: &[Phrase<'a>], call: Phrase) -> Result<(Vec<Sort>, Sort), Diagnostic> {
        let function = self.name_table.functions.get(&name);
        let function =
            function.ok_or_else(|| call.error(format!("{} has no function `{name}`", self.name_table.id)))?;
        let first = self.guess_sort(parts[0]);
        match function.sorts_for(first) {
            _ if parts.iter().any(|part| part.trees.is_empty()) => {
                Err(call.error(format!("an argument of `{name}` is missing")))
            }
            // In λJ and λJm, the append is written `l @ (u, l')`, and so has three arguments.
            _ if parts.len() == 2 && function.arity() == 3 && name.starts_with('@') => {
                Err(parts[1].error("a generalised argument `(u, l)` must follow `@` here"))
            }
            _ if parts.len() != function.arity() => Err(call.error(format!(
                "`{name}` takes {}, and this gives it {}",
                count_with_noun(function.arity(), "argument"),
                parts.len()
            ))),
            Some(sorts) => Ok(sorts),
            None => Err(parts[0].error(format!("this is a {}, and `{name}` has no clause for one", first.noun()))),
        }
    }

    /// Splits the left side of a clause into the function that it defines and the arguments. The function need not be
    /// known yet.
    pub fn head(&self, phrase: Phrase<'a>) -> Option<(Callee, Vec<Phrase<'a>>)> {
        match (phrase.trees, self.atom(phrase)) {
            ([name, group], _)
                if let Some(name) = name.name()
                    && let Some(parts) = arguments(self.forest, group) =>
            {
                Some((if self.translating.is_some() { Callee::Named(name) } else { Callee::Function(name) }, parts))
            }
            (_, Some(Atom::Call(callee, parts))) => Some((callee, parts)),
            _ => None,
        }
    }
}

/// These methods recognise the atoms of a theory.
impl<'a> SchemaReader<'a> {
    /// If a token tree is `[t/x]`, returns the phrase `t` and the token tree `x`.
    fn as_substitution(&self, tree: &TokenTree) -> Option<(Phrase<'a>, &'a TokenTree)> {
        match self.forest.inside(tree).trees {
            [value @ .., slash, x] if tree.is(BRACKETS) && slash.is("/") && x.name().is_some() => {
                Some((Phrase::new(value), x))
            }
            _ => None,
        }
    }

    /// Recognises an atom that is a single bracketed token tree, such as `[[t]]` or `(T : G, K)`.
    fn bracketed_atom(&self, tree: &TokenTree) -> Option<Atom<'a>> {
        let inside = self.forest.inside(tree);
        // Square brackets hold `[u/x]`, `[[t]]`, or `[t; G]`, which is a term that discards `G`.
        if tree.is(BRACKETS) {
            return match (self.as_substitution(tree), inside.only_tree()) {
                (Some((value, variable)), _) => Some(Atom::Substitution { value, variable, body: Phrase::new(&[]) }),
                (_, Some(inner)) if inner.is(BRACKETS) => {
                    Some(Atom::Call(Callee::Bar, vec![self.forest.inside(inner)]))
                }
                _ => split_at_sign(inside.trees, ";").map(|sides| Atom::Call(Callee::Drop, sides.to_vec())),
            };
        }
        if tree.is("⟦ _ ⟧") && self.name_table.signature.with_outline(tree.text).is_empty() {
            return Some(Atom::Call(Callee::Bar, vec![inside]));
        }
        // The commas split `(T : G, K)` into `T : G` and `K`, so the first of those is split again at its colon.
        let mut parts = self.translating.and_then(|_| arguments(self.forest, tree))?;
        let [subject, first] = split_at_sign(parts[0].trees, ":")?;
        parts[0] = subject;
        if !first.trees.is_empty() {
            parts.insert(1, first);
        }
        Some(Atom::Call(Callee::Colon, parts))
    }

    /// Recognises an atom that is a name and a bracketed token tree: a call `f(t, u)` or a filled context `D[t]`.
    fn named_atom(&self, first: &TokenTree, second: &TokenTree) -> Option<Atom<'a>> {
        let name = first.name()?;
        let callee = match self.translating.filter(|_| self.is_target) {
            Some(_) if self.scope.contains(&name) => return None,
            // An abbreviation is a `def` of the translation, and `Named` is one of its helper functions with clauses.
            Some(translating) if translating.abbreviations.contains(&name) => Callee::Abbreviation(name),
            Some(translating) if translating.functions.contains(&name) => Callee::Named(name),
            None if self.name_table.functions.contains_key(&name) => Callee::Function(name),
            None if self.name_table.context(name).is_some() && second.is(BRACKETS) => {
                return Some(Atom::Filled(name, self.forest.inside(second)));
            }
            _ => return None,
        };
        let parts = arguments(self.forest, second).filter(|_| self.bracketed_atom(second).is_none())?;
        Some(Atom::Call(callee, parts))
    }

    /// Recognises a whole phrase as an atom. A phrase whose outermost operator is `@` counts as a call.
    fn atom(&self, phrase: Phrase<'a>) -> Option<Atom<'a>> {
        let trees = phrase.trees;
        if let Some(index) = self.index_of_append(phrase) {
            let name = if trees[index].is(LAZY_APPEND) { "@lazy" } else { "@" };
            let right = Phrase::new(&trees[index + 1..]);
            // In `l @ (u, l')` the parentheses hold two further arguments, unless they are a form of the calculus.
            let is_form =
                |tree: &&TokenTree| self.signature().with_outline(tree.text).iter().any(|form| form.spelling.is_atom());
            let tuple = right.only_tree().filter(|tree| !is_form(tree)).and_then(|tree| arguments(self.forest, tree));
            let parts = [Phrase::new(&trees[..index])].into_iter().chain(tuple.unwrap_or(vec![right]));
            return Some(Atom::Call(Callee::Function(name.into()), parts.collect()));
        }
        match trees {
            [] => None,
            [_] => {
                phrase.only_tree().and_then(|tree| tree.name().map(Atom::Name).or_else(|| self.bracketed_atom(tree)))
            }
            [first, body @ ..] if let Some((value, variable)) = self.as_substitution(first) => {
                self.is_single_operand(body).then_some(Atom::Substitution { value, variable, body: Phrase::new(body) })
            }
            [starred @ .., star] if star.is_word(STAR) => {
                self.is_single_operand(starred).then(|| Atom::Call(Callee::Star, vec![Phrase::new(starred)]))
            }
            [first, second] => self.named_atom(first, second),
            _ => None,
        }
    }
}
