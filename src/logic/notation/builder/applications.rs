//! Parsing the special cases of application: a type as the argument (`t A` or `t [A]`), and `if t then u else v`, which
//! applies the built-in definition of `if`. A [`Phrase`] is a slice of the input's token trees.

use super::TreeBuilder;
use super::agenda::{Agenda, BuildTask};
use crate::logic::matcher::{BRACKETS, DefaultFixity, MatchedForm, Phrase, TokenTree};
use crate::logic::notation::parsed_file::Plausibility;
use crate::logic::syntax::{Expr, Form, Sort};
use crate::support::source::Diagnostic;

/// The nesting of `if`s is limited, because the search for the `else` of each `if` scans all the `if`s inside it.
const DEEPEST_IF: usize = 100;

/// Finds the indexes of the `then` and the `else` that belong to the `if` at `trees[0]`. An `if` without `then` is an
/// ordinary function, so each `else` is paired with a `then`, and not with an `if`.
fn then_and_else(trees: &[TokenTree]) -> Result<[Option<usize>; 2], Diagnostic> {
    let mut first_then: Option<usize> = None;
    // `open_if_count` counts the `if`s of the condition that have no `then` yet, and `open_then_count` counts the inner
    // `then`s that have no `else` yet.
    let mut open_if_count = 0_usize;
    let mut open_then_count = 0_usize;
    for (index, tree) in trees.iter().enumerate().skip(1) {
        match tree.name().as_deref() {
            Some("if") if first_then.is_none() => open_if_count += 1,
            Some("then") if first_then.is_none() && open_if_count == 0 => first_then = Some(index),
            Some("then") => {
                open_if_count = open_if_count.saturating_sub(1);
                open_then_count += 1;
            }
            Some("else") if open_then_count == 0 => return Ok([first_then, Some(index)]),
            Some("else") => open_then_count -= 1,
            _ => {}
        }
        if open_then_count.max(open_if_count) > DEEPEST_IF {
            let message =
                format!("this is past the limit of {DEEPEST_IF} `if`s inside one another without parentheses");
            return Err(Diagnostic::at(tree.span(), message).marked_as_too_large());
        }
    }
    Ok([first_then, None])
}

impl<'a> TreeBuilder<'a> {
    /// The `A` of `[A]`, in a calculus that has quantifiers. Returns `None` for a list `[a, b]`, and if the calculus
    /// has a form of its own with these brackets.
    fn bracketed_type(&self, phrase: Phrase<'a>) -> Option<Phrase<'a>> {
        let tree = phrase.only_tree().filter(|tree| tree.is(BRACKETS) && self.calculus.has_quantifiers())?;
        let is_form = !self.calculus.signature().with_outline(tree.text).is_empty();
        let inside = self.forest().inside(tree);
        if is_form || inside.trees.iter().any(|tree| tree.is(",")) { None } else { Some(inside) }
    }

    /// Reads the argument of `t u`, `t A` or `t [A]`, where `t` has been read and is the last of `agenda.values`.
    #[inline]
    pub fn read_argument(&mut self, phrase: Phrase<'a>, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        let signature = self.calculus.signature();
        let bracketed = signature.has(Form::TypeApp).then(|| self.bracketed_type(phrase)).flatten();
        if let Some((function, inside)) = agenda.values.last().zip(bracketed) {
            self.note_plausibility_of_brackets(function, inside);
        }
        // In a calculus without the application `t u`, the argument can only be a type.
        let is_type_argument =
            bracketed.is_some() || !signature.has(Form::App) || (signature.has(Form::TypeApp) && self.is_type(phrase));
        if is_type_argument {
            agenda.values.push(self.written_type(bracketed.unwrap_or(phrase))?);
            agenda.tasks.push(BuildTask::Build(Form::TypeApp, phrase));
        } else {
            agenda.tasks.extend([BuildTask::Build(Form::App, phrase), BuildTask::Read(phrase, Sort::Term)]);
        }
        Ok(())
    }

    /// Reads `[A] :: l` as `A :: l`, the list that passes the type `A`.
    pub fn unbracket_element(&mut self, matched: &mut MatchedForm<'a>) {
        let Some(production) = self.calculus.signature().production(Form::TypeCons) else { return };
        if let Some(ty) = self.bracketed_type(matched.parts[0]) {
            // `Unlikely` means that this calculus is never detected from such a text, and must be asked for.
            self.note_new_syntax(Plausibility::Unlikely);
            matched.production = production;
            matched.parts[0] = ty;
        }
    }

    /// Records how likely it is that `t [a]` was meant for this calculus, where it passes the type `a`. In λJmse, the
    /// same text passes the term `a`.
    ///
    /// The plausibility stays `Good` if `t` is known to take a type, or if `a` is known to be a type or starts with a
    /// capital. Otherwise it is `Fallback` for a name outside ASCII, such as `α`, and `Unlikely` for any other name.
    /// When the calculus is detected from the text, `Fallback` makes this one the last resort, and `Unlikely` rules it
    /// out.
    fn note_plausibility_of_brackets(&mut self, t: &Expr, inside: Phrase<'a>) {
        // In `t [f a]`, the name `f` at the head decides.
        let mut head = self.forest().without_parentheses(inside);
        while head.trees.len() > 1 && head.trees.iter().all(|tree| tree.default_fixity == DefaultFixity::Atom) {
            head = self.forest().without_parentheses(Phrase::new(&head.trees[..1]));
        }
        let Some(name) = head.name() else { return };
        let mut function = t;
        while function.form() == Form::TypeApp {
            function = function.body();
        }
        let assumed = if let Form::Free(name) = function.form() { self.assumptions.types.get(&name) } else { None };
        let mut types = function.ascriptions().iter().chain(assumed);
        let takes_type =
            matches!(function.form(), Form::TypeLam(_)) || types.any(|ty| matches!(ty.form(), Form::Forall(_)));
        if !takes_type && self.sort_of_name(name) != Sort::Type && !name.starts_with(char::is_uppercase) {
            self.note_new_syntax(if name.is_ascii() { Plausibility::Unlikely } else { Plausibility::Fallback });
        }
    }

    /// Records the span of the `(x)` in `f (x) y`, given the function `f (x)`. A sequent calculus would parse that
    /// `(x)` as a binder, so the text may need a warning.
    #[inline]
    pub fn note_lone_argument(&mut self, function: Phrase<'a>) {
        if let [_, .., last] = function.trees
            && self.parsed_file.lone_argument.as_ref().is_none_or(|known| last.span().start < known.start)
            && self.forest().lone_variable(last).is_some()
        {
            self.parsed_file.lone_argument = Some(last.span());
        }
    }

    /// Reads `if t then u else v` as the prelude's `if t u v`, unless the text gives one of the three words another
    /// meaning. Returns false if the phrase is not such a conditional.
    pub fn read_if_conditional(&mut self, phrase: Phrase<'a>, agenda: &mut Agenda<'a>) -> Result<bool, Diagnostic> {
        let trees = phrase.trees;
        // The sheet is the teacher's file, whose declarations a student's answers may use.
        let is_undeclared = |word: &str| {
            self.meaning(word.into(), Sort::Term).is_none() && self.in_sheet(word.into(), Sort::Term).is_none()
        };
        let starts_with_if =
            trees.first().is_some_and(|first| first.is_word("if") && self.in_prelude(first.text).is_some());
        // An old recorded session is parsed as it was before `then` and `else` existed. A phrase with a `:` is an
        // ascription at its root, so it is no conditional either.
        if !starts_with_if
            || self.is_from_old_session
            || !["if", "then", "else"].into_iter().all(is_undeclared)
            || phrase.is_ascribed()
        {
            return Ok(false);
        }
        let [then_index, else_index] = then_and_else(trees)?;
        let Some(then_index) = then_index else { return Ok(false) };
        let has_three_parts = |&else_index: &usize| {
            let has_condition = 1 < then_index;
            let has_then_branch = then_index + 1 < else_index;
            let has_else_branch = else_index + 1 < trees.len();
            has_condition && has_then_branch && has_else_branch
        };
        let else_index = else_index
            .filter(has_three_parts)
            .ok_or_else(|| Diagnostic::at(trees[0].span(), "write `if t then u else v`, or `if t u v`"))?;
        // The tasks form a stack, so they are pushed for `v`, `u`, `t` and `if`, in that order.
        for part in [else_index + 1..trees.len(), then_index + 1..else_index, 1..then_index] {
            agenda.tasks.extend([BuildTask::Apply, BuildTask::Read(phrase.slice(part), Sort::Term)]);
        }
        agenda.tasks.push(BuildTask::Read(phrase.slice(0..1), Sort::Term));
        Ok(true)
    }
}
