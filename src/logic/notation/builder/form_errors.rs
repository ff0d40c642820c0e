//! The errors for a [`Phrase`] (a slice of the input) that matches no form, or constructor, of the sort that its place
//! needs. The phrase may be of the wrong sort, such as a command where a term must come, or it may be a form of another
//! calculus.

use super::TreeBuilder;
use super::agenda::BuildTask;
use crate::logic::calculus::{Calculus, JMSE};
use crate::logic::matcher::{BRACKETS, FormMatcher, PARENTHESES, Phrase, Root, Split, TokenTree, TokenTreeKind, stray};
use crate::logic::signature::{Fixity, FormSpelling, Production};
use crate::logic::syntax::{Form, Sort};
use crate::support::source::Diagnostic;

/// Describes a form for an error message, in the notation of the paper that defines λJmse and its related calculi.
fn form_description(production: &Production) -> String {
    let syntax = production.written_with_metavariables(&production.paper_spelling);
    match production.form {
        Form::TypeOperatorLam(_) => "type operators".to_owned(),
        Form::TypeOperatorApp => "application of a type to a type".to_owned(),
        Form::Forall(_) => format!("quantifier `{syntax}`"),
        Form::TypeLam(_) => format!("type abstraction `{syntax}`"),
        Form::GeneralisedApp => format!("generalised application `{syntax}`"),
        _ => format!("{} `{syntax}`", production.sort().noun()),
    }
}

impl<'a> TreeBuilder<'a> {
    /// The error for a token tree that belongs to no form of this calculus.
    fn unknown_tree_error(&self, tree: &TokenTree, phrase: Phrase, sort: Sort) -> Diagnostic {
        // `[a, b]` is only an abbreviation, so the search is for a calculus that has the empty list `[]`.
        // An outline is the symbols and keywords of a form, with `_` for each part between them, as in `{ _ }`.
        let outline = if tree.is(BRACKETS) { "[ ]".into() } else { tree.text };
        let with_its_production =
            |other: &'static Calculus| Some((other, other.signature().with_outline(outline).first()?.production));
        // The paper's calculi are searched, starting with the smallest extension of this one.
        match self.calculi_by_nearness().into_iter().find_map(with_its_production) {
            _ if tree.is("=") => {
                Diagnostic::at(tree.span(), "an `=` can follow only a name and its parameters, at the start of an item")
            }
            _ if tree.is("?") && sort == Sort::Type => Diagnostic::at(tree.span(), "a `?` cannot stand for a type"),
            _ if tree.is("?") => Diagnostic::at(tree.span(), "a `?` can stand only for the answer to an exercise"),
            _ if tree.kind != TokenTreeKind::Outline || tree.is(".") && sort != Sort::CoTerm => {
                stray(tree.text, tree.span())
            }
            Some((other, production)) if self.calculus.paper_calculus_with_same_forms().is_some() => {
                self.missing_feature_error(phrase.span(), &form_description(production), other)
            }
            _ => self.no_such_form_error(phrase, sort),
        }
    }

    /// The error that lists the forms of this calculus that could come in place of the phrase.
    fn no_such_form_error(&self, phrase: Phrase, sort: Sort) -> Diagnostic {
        let productions = self.calculus.signature().productions().filter(|production| production.sort() == sort);
        let forms = productions
            .map(|production| format!("`{}`", production.written_with_metavariables(production.canonical())));
        let name = self.calculus.signature().has_variables(sort).then(|| "a name".to_owned());
        let alternatives: Vec<String> = name.into_iter().chain(forms).collect();
        let noun = sort.noun();
        let id = self.calculus.id;
        let message = match &alternatives[..] {
            [] => format!("a {noun} must come here, and {id} has none"),
            _ => format!("`{}` is no {noun} of {id}; a {noun} is {}", self.text(phrase), alternatives.join(", or ")),
        };
        Diagnostic { is_other_calculus_syntax: true, ..phrase.error(message) }
    }

    /// The error for a phrase that is a form of this sort in another calculus of the paper.
    fn other_calculus_error(&self, phrase: Phrase<'a>, sort: Sort) -> Option<Diagnostic> {
        // Another calculus is suggested only if this one has exactly the forms of some calculus of the paper.
        self.calculus.paper_calculus_with_same_forms()?;
        self.calculi_by_nearness().into_iter().find_map(|other| {
            let matcher = FormMatcher { signature: other.signature(), ..self.matcher() };
            let Ok(Root::Form(matched)) = matcher.root(phrase, sort) else { return None };
            Some(self.missing_feature_error(phrase.span(), &form_description(matched.production), other))
        })
    }

    /// The error for a phrase of the sort `found`, in a place for the sort `needed`. `outer` is the phrase with its
    /// parentheses.
    fn wrong_sort_error(&self, phrase: Phrase<'a>, outer: Phrase<'a>, found: Sort, needed: Sort) -> Diagnostic {
        // In λJmse, the braces of `{c}` make a term of the command `c`.
        let has_braces = self.calculus.is_based_on(&JMSE);
        let cons_index = match self.matcher().split(phrase, Some(found)) {
            Split::Operator(index, _) => Some(index).filter(|index| phrase.trees[*index].is("::")),
            _ => None,
        };
        let is_abstraction = phrase.trees[0].is("\\ _ .") || phrase.trees[0].is("/\\ _ .");
        let advice = match (found, needed) {
            (Sort::Command, Sort::Term) if has_braces => return self.command_for_term_error(phrase),
            // An `outer` of several trees has no parentheses around it, as in `\x. x []`.
            (Sort::Term, Sort::Command) if has_braces && is_abstraction && outer.trees.len() > 1 => {
                return phrase.error("a command must come here; a binder reaches as far right as it can, so an abstraction at the head needs parentheses, as in `(\\x. x) []`");
            }
            (Sort::Term, Sort::Command) if has_braces => return self.term_for_command_error(outer),
            // `f a :: []` is parsed as a list whose first element is `f a`.
            (Sort::CoTerm, Sort::Command) if has_braces && cons_index.is_some_and(|index| index > 1) => {
                return phrase.error("a list after a term needs parentheses, as in `f (a :: [])`");
            }
            (Sort::Term | Sort::Command, Sort::CoTerm) if self.passes_arguments_in_coterms() => {
                return self.not_a_coterm_error(outer);
            }
            (Sort::CoTerm, Sort::Term) if cons_index.is_some() => {
                "; a binder reaches as far right as it can, so an abstraction before `::` needs parentheses".to_owned()
            }
            (Sort::Command, Sort::Term) if self.calculus.signature().has_binder(Form::Mu) => {
                "; put `mu a.` before it".to_owned()
            }
            (_, Sort::Command) if let [only] = self.calculus.signature().forms(needed)[..] => {
                let production = self.calculus.signature().production(only);
                production.map_or(String::new(), |command| {
                    format!("; a command is `{}`", command.written_with_metavariables(command.canonical()))
                })
            }
            _ => String::new(),
        };
        phrase.error(format!(
            "`{}` is a {}, but a {} must come here{advice}",
            self.text(phrase),
            found.noun(),
            needed.noun()
        ))
    }

    /// The error for a phrase such as `[f x] y` or `fst a`, whose first token tree is a miswritten form. This applies
    /// only to a calculus with forms beyond the paper's.
    fn miswritten_start_error(&self, phrase: Phrase<'a>) -> Option<Diagnostic> {
        let first = phrase.trees.first().filter(|_| self.calculus.paper_calculus_with_same_forms().is_none())?;
        let is_prefix = |form_spelling: &FormSpelling| form_spelling.spelling.fixity == Fixity::Prefix;
        let is_juxtaposition = matches!(self.matcher().split(phrase, None), Split::Juxtaposition(_));
        if !is_juxtaposition
            || first.is(PARENTHESES)
            || self.calculus.signature().with_outline(first.text).iter().any(is_prefix)
        {
            return None;
        }
        self.matcher().root(phrase.slice(0..1), Sort::Term).err()
    }

    /// Chooses the error for a phrase that matches no form of `sort`. `outer` is the phrase with its parentheses.
    /// `tasks` is the parser's stack, which shows the forms that enclose the phrase.
    #[cold]
    pub fn unmatched_phrase_error(
        &mut self,
        root: &Root,
        [outer, phrase]: [Phrase<'a>; 2],
        sort: Sort,
        tasks: &[BuildTask<'a>],
    ) -> Diagnostic {
        // `root` is what the matcher found at the top of the phrase. `Unknown` points to a tree that no form has.
        if let Root::Unknown(index) = root
            && let Some(tree) = phrase.trees.get(*index)
        {
            return self.unknown_tree_error(tree, phrase, sort);
        }
        if let Some(error) = self.miswritten_start_error(phrase) {
            return error;
        }
        if sort != Sort::Type
            && let Some(error) = self.misapplication_error([outer, phrase], sort, tasks)
        {
            return error;
        }
        match *root {
            _ if sort == Sort::Type => self.other_calculus_error(phrase, sort).unwrap_or_else(|| {
                match self.calculus.paper_calculus_with_same_forms() {
                    Some(_) => phrase.error(format!("a type must come here, and `{}` is not one", self.text(phrase))),
                    None => self.no_such_form_error(phrase, sort),
                }
            }),
            Root::WrongSort(Sort::Type)
                if self.calculus.paper_calculus_with_same_forms().is_some()
                    && let Err(error) =
                        self.require(phrase.span(), "types inside terms", Calculus::has_quantifiers) =>
            {
                error
            }
            // If the command has an error inside it, that error comes first. The advice to put it in braces would not
            // make it parse.
            Root::WrongSort(Sort::Command)
                if sort == Sort::Term
                    && let Err(error) = self.expr(phrase, Sort::Command) =>
            {
                error
            }
            // A co-term may be written as in another calculus, such as `(x) v` where this calculus has `x. v`.
            Root::WrongSort(_)
                if sort == Sort::CoTerm
                    && let Some(error) = self.other_calculus_error(phrase, sort) =>
            {
                error
            }
            Root::WrongSort(found) => self.wrong_sort_error(phrase, outer, found, sort),
            // An atom, such as a name or a numeral, is reported as a term.
            Root::Atom => self.wrong_sort_error(phrase, outer, Sort::Term, sort),
            _ => self.other_calculus_error(phrase, sort).unwrap_or_else(|| self.no_such_form_error(phrase, sort)),
        }
    }
}
