//! The errors that suggest a correction, mostly for an application that is written as in the λ-calculus. For `f a` in
//! λJmse, the error suggests `{f (a :: [])}`. The syntax to suggest depends on the calculus's spectrum base, which is
//! the one of λ, λJ, λJm, λJms, λJmse and λ̄μμ̃ that it extends.
//!
//! A suggestion can be pasted in as it is, and means what the user's text would mean in the λ-calculus. If a suggestion
//! would be too long, the error gives an example instead. A [`Phrase`] is a slice of the input, and an *atom* is a name
//! or a bracketed group.

use super::TreeBuilder;
use super::agenda::BuildTask;
use crate::logic::calculus::{J, JM, JMS, JMSE, LMMT};
use crate::logic::matcher::{DefaultFixity, Phrase, Split, TokenTreeKind};
use crate::logic::syntax::{Form, Sort};
use crate::support::source::{Diagnostic, Span};

/// The longest phrase, in bytes of the source, for which a suggestion is made. The limit also bounds the depth of the
/// recursion in this module.
const LONGEST_PHRASE_TO_FIX: usize = 200;

impl<'a> TreeBuilder<'a> {
    /// Whether the calculus passes arguments in co-terms, as the sequent calculi of the paper do.
    pub fn passes_arguments_in_coterms(&self) -> bool {
        self.calculus.spectrum_base().is_some() && !self.calculus.signature().has(Form::App)
    }

    /// Splits a phrase into its atoms. Returns `None` if the phrase is not several atoms side by side, or if one of the
    /// atoms is a keyword such as `inl`.
    fn atoms(&self, phrase: Phrase<'a>) -> Option<Vec<Phrase<'a>>> {
        let trees = phrase.trees;
        let Split::Juxtaposition(binder_index) = self.matcher().split(phrase, None) else { return None };
        // A binder and all that follows it make one atom, as in `f a \x. x`. Each token tree before the binder is an
        // atom by itself.
        let single_atom_count = binder_index.unwrap_or(trees.len());
        let is_keyword = |index: usize| {
            trees[index].kind == TokenTreeKind::Outline && self.calculus.signature().has_sign(trees[index].text)
        };
        let rest = binder_index.map(|binder_index| phrase.slice(binder_index..trees.len()));
        let atoms: Vec<Phrase> =
            (0..single_atom_count).map(|index| phrase.slice(index..index + 1)).chain(rest).collect();
        (atoms.len() > 1 && !(0..single_atom_count).any(is_keyword)).then_some(atoms)
    }

    /// Whether a phrase starts with `(x)`, which may be the binder of a selection `(x) c`.
    fn starts_with_lone_variable(&self, atom: Phrase<'a>) -> bool {
        atom.trees.first().is_some_and(|first| self.forest().lone_variable(first).is_some())
    }

    /// Whether an atom is a term or a type, and so can only be meant as an argument.
    fn is_argument(&self, atom: Phrase<'a>) -> bool {
        let bare = self.forest().without_parentheses(atom);
        let is_juxtaposition_of_terms =
            || self.atoms(bare).is_some_and(|inner| !self.starts_with_lone_variable(inner[0]) && !bare.is_ascribed());
        // These shapes may be co-terms of some calculus, such as `[a]`, `mu~ x. c`, `(x) c` and `a :: l`.
        let may_be_coterm = || match bare.trees {
            [only] if only.kind == TokenTreeKind::Name || only.kind == TokenTreeKind::Numeral || only.is("{ _ }") => {
                false
            }
            [only] => {
                let form_spellings = self.calculus.signature().with_outline(only.text);
                form_spellings.iter().all(|form_spelling| !form_spelling.spelling.is_atom())
            }
            trees => {
                trees[0].is("mu~ _ .")
                    || self.starts_with_lone_variable(bare)
                    || matches!(self.matcher().split(bare, None), Split::Operator(index, _) if !trees[index].is("->"))
            }
        };
        if is_juxtaposition_of_terms() {
            return true;
        }
        !may_be_coterm() && matches!(self.matcher().sort_of(bare), Sort::Term | Sort::Type)
    }

    /// Returns the function followed by its arguments, if the phrase is an application such as `f a b` and the calculus
    /// has no such form.
    pub fn lambda_style_application(&self, phrase: Phrase<'a>) -> Option<Vec<Phrase<'a>>> {
        if !self.passes_arguments_in_coterms() {
            return None;
        }
        let atoms = self.atoms(phrase)?;
        let is_covariable = |atom: Phrase| atom.name().is_some_and(|name| self.declared_sort(name) == Sort::CoTerm);
        (!self.starts_with_lone_variable(atoms[1]) && !is_covariable(atoms[1]) && self.is_argument(atoms[1]))
            .then_some(atoms)
    }

    /// The error for juxtaposed atoms that match no constructor of the calculus, or `None` if there is no correction to
    /// suggest. `phrase` is where parsing failed, `outer` is that phrase with its parentheses, and `tasks` is the
    /// parser's stack.
    pub fn misapplication_error(
        &mut self,
        [outer, phrase]: [Phrase<'a>; 2],
        sort: Sort,
        tasks: &[BuildTask<'a>],
    ) -> Option<Diagnostic> {
        let (whole, whole_sort) = self.whole_application([outer, phrase], sort, tasks)?;
        let atoms = self.atoms(whole).filter(|_| self.passes_arguments_in_coterms() && whole_sort != Sort::CoTerm)?;
        // An error inside the function is reported first.
        if let Err(error) = self.expr(atoms[0], Sort::Term) {
            return Some(error);
        }
        let is_generalised = self.calculus.signature().has(Form::GeneralisedApp);
        match self.lambda_style_application(whole) {
            Some(atoms) => Some(self.missing_application_error(whole, &atoms, whole_sort)),
            None if is_generalised => self.generalised_argument_error(&atoms),
            None if self.calculus.is_based_on(&LMMT) => Some(self.missing_application_error(whole, &atoms, whole_sort)),
            None if self.calculus.is_based_on(&JMSE) && atoms.len() > 2 && outer.is_compound_function() => {
                Some(self.two_coterms_error(whole))
            }
            None => None,
        }
    }

    /// Widens the phrase at which parsing failed to the whole application, and returns the application with its sort.
    /// The phrase may be only the `f a` or the `b` of `f a b`, and `tasks` has the applications that enclose it.
    fn whole_application(
        &self,
        [outer, phrase]: [Phrase<'a>; 2],
        sort: Sort,
        tasks: &[BuildTask<'a>],
    ) -> Option<(Phrase<'a>, Sort)> {
        // A compound function is a function part with several token trees, such as the `f a` of `f a b`.
        let mut whole = if outer.is_compound_function() || sort == Sort::CoTerm { outer } else { phrase };
        let mut whole_sort = sort;
        for task in tasks.iter().rev() {
            let BuildTask::Build(form, parent) = task else { continue };
            let is_application = matches!(form, Form::Cut | Form::GeneralisedApp);
            // The phrase is a slice of its parent's token trees, unless brackets lie between the two.
            let is_slice_of_parent = whole
                .trees
                .first()
                .is_some_and(|first| parent.trees.as_ptr_range().contains(&std::ptr::from_ref(first)));
            let is_function_or_argument = whole.is_compound_function() || whole_sort == Sort::CoTerm;
            if !(is_application && is_slice_of_parent && is_function_or_argument) {
                break;
            }
            whole = *parent;
            whole_sort = self.calculus.signature().sort_of(*form)?;
        }
        Some((whole, whole_sort))
    }

    /// The error for the first argument, among `atoms[1..]`, that is not written `(u, l)`.
    fn generalised_argument_error(&self, atoms: &[Phrase<'a>]) -> Option<Diagnostic> {
        let ending = if self.calculus.is_based_on(&J) { "x. x" } else { "(x) x" };
        let argument = atoms[1..].iter().find(|atom| !atom.only_tree().is_some_and(|tree| tree.is("( _ , _ )")))?;
        let message = format!("{} applies a term to a generalised argument, as in `f(a, {ending})`", self.calculus.id);
        Some(Diagnostic { is_other_calculus_syntax: true, ..argument.error(message) })
    }

    /// The user's text at a span, on one line, if it is short and has no comment.
    fn verbatim(&self, span: Span) -> Option<String> {
        let text = self.parser.source.get(span).filter(|text| text.len() <= LONGEST_PHRASE_TO_FIX)?;
        let has_comment = ["--", "#", "//", "/*", "{-"].iter().any(|sign| text.contains(sign));
        (!has_comment).then(|| text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Writes a term with each application as this calculus writes it. `depth` counts the applications around the term.
    fn corrected_text(&self, phrase: Phrase<'a>, depth: usize) -> Option<String> {
        let phrase = self.forest().without_parentheses(phrase);
        // `sign` is set if the phrase starts with the binder of a term abstraction or of a type abstraction.
        let sign =
            ["\\", "/\\"].into_iter().find(|sign| phrase.trees[0].is(&format!("{sign} _ .")) && !phrase.is_ascribed());
        match (sign, self.lambda_style_application(phrase)) {
            (Some(sign), _) if phrase.trees.len() > 1 => {
                let x = self.forest().inside(&phrase.trees[0]).variable()?;
                let annotation = match x.annotation {
                    Some(ty) => format!(" : {}", self.verbatim(ty.span())?),
                    None => String::new(),
                };
                Some(format!(
                    "{sign}{}{annotation}. {}",
                    x.name,
                    self.corrected_text(phrase.slice(1..phrase.trees.len()), depth)?
                ))
            }
            (_, Some(atoms)) if !self.is_type(phrase) => self.application_text(&atoms, Sort::Term, depth),
            _ => self.verbatim(phrase.span()),
        }
    }

    /// Writes a term as [`TreeBuilder::corrected_text`] does, and adds parentheses if an operand needs them.
    fn operand_text(&self, phrase: Phrase<'a>, depth: usize) -> Option<String> {
        let text = self.corrected_text(phrase, depth)?;
        let bare = self.forest().without_parentheses(phrase);
        let needs_no_parentheses = match bare.only_tree() {
            Some(only) => only.default_fixity == DefaultFixity::Atom,
            // An application needs parentheses only in λJms and λ̄μμ̃. Elsewhere it becomes `{…}` or `f(a, …)`.
            None => {
                self.atoms(bare).is_some()
                    && !self.calculus.is_based_on(&JMS)
                    && !self.calculus.is_based_on(&LMMT)
                    && !self.is_type(bare)
            }
        };
        Some(if needs_no_parentheses { text } else { format!("({text})") })
    }

    /// A co-variable that the user's text does not mention. Each depth gets a different one.
    fn fresh_covariable(&self, depth: usize) -> Option<String> {
        let is_used = |name: &String| {
            self.parser.source.split(|c: char| !c.is_alphanumeric()).take(100_000).any(|word| word == name)
        };
        let names =
            ["a", "b", "c", "k"].map(str::to_owned).into_iter().chain((1..100).map(|number| format!("a{number}")));
        names.filter(|name| !is_used(name)).nth(depth)
    }

    /// Writes the application of the first atom to the other atoms, in the syntax of this calculus. `sort` says whether
    /// the result must be a term or a command.
    fn application_text(&self, atoms: &[Phrase<'a>], sort: Sort, depth: usize) -> Option<String> {
        let parts = atoms.iter().map(|atom| self.operand_text(*atom, depth + 1)).collect::<Option<Vec<String>>>()?;
        let head = &parts[0];
        let list = parts[1..].join(" :: ");
        let with_generalised_arguments = |ending: &str| {
            let arguments =
                atoms[1..].iter().map(|atom| Some(format!("({}, {ending})", self.corrected_text(*atom, depth + 1)?)));
            Some(format!("{head}{}", arguments.collect::<Option<String>>()?))
        };
        match (self.calculus.spectrum_base()?, sort) {
            _ if !atoms[1..].iter().all(|atom| self.is_argument(*atom)) => None,
            (base, _) if *base == J => with_generalised_arguments("x. x"),
            (base, _) if *base == JM => with_generalised_arguments("(x) x"),
            (base, _) if *base == JMS => Some(format!("{head} ({list} :: (x) x)")),
            (base, Sort::Term) if *base == LMMT => {
                self.fresh_covariable(depth).map(|a| format!("mu {a}. <{head} | {list} :: {a}>"))
            }
            // A command `<f | a :: k>` needs a co-variable `k` to return to, and only the user knows which one is
            // meant.
            (base, _) if *base == LMMT => None,
            (_, Sort::Term) => Some(format!("{{{head} ({list} :: [])}}")),
            _ => Some(format!("{head} ({list} :: [])")),
        }
    }

    /// Widens a span to include the braces directly around it. Returns `None` if there are none.
    fn with_braces(&self, span: &Span) -> Option<Span> {
        let source = self.parser.source;
        let before = source.get(..span.start)?.trim_end();
        let after = source.get(span.end..)?.trim_start();
        let is_braced = before.ends_with('{') && !before.ends_with("\\{") && after.starts_with('}');
        is_braced.then(|| before.len() - 1..source.len() - after.len() + 1)
    }

    /// The error for an application such as `f a`, in a calculus that lacks that form. `sort` is the sort that must
    /// come there.
    fn missing_application_error(&self, whole: Phrase<'a>, atoms: &[Phrase<'a>], sort: Sort) -> Diagnostic {
        let id = self.calculus.id;
        // In `{f a}`, the suggestion replaces the braces too, and so must be a term.
        let (span, sort) = self.with_braces(&whole.span()).map_or((whole.span(), sort), |span| (span, Sort::Term));
        let what = if self.is_type(atoms[1]) { "type" } else { "term" };
        let needs_generalised_argument = || atoms[1].error(format!("{id} applies a term to a generalised argument"));
        let needs_coterm = || {
            atoms[1].error(format!(
                "`{}` is a {what}, but a co-term must follow `{}`",
                self.text(atoms[1]),
                self.text(atoms[0])
            ))
        };
        let (error, example) = match self.calculus.spectrum_base().map(|base| base.id) {
            Some("j") => (needs_generalised_argument(), "f(a, x. x)"),
            Some("jm") => (needs_generalised_argument(), "f(a, (x) x)"),
            Some("jms") => (needs_coterm(), "f (a :: (x) x)"),
            Some("jmse") => (needs_coterm(), "{f (a :: [])}"),
            _ => (whole.error(format!("{id} has no application by juxtaposition")), "mu k. <f | a :: k>"),
        };
        let fix =
            (whole.span().len() <= LONGEST_PHRASE_TO_FIX).then(|| self.application_text(atoms, sort, 0)).flatten();
        // In λJms and λJmse, `f a` is a cut with an invalid co-term. Elsewhere it is the syntax of another calculus.
        let is_other_calculus_syntax = !self.calculus.is_based_on(&JMSE) && !self.calculus.is_based_on(&JMS);
        Diagnostic {
            is_other_calculus_syntax,
            ..error.with_suggestion(span, fix, &format!("an application is written as in `{example}`"))
        }
    }

    /// The error for a command that stands where a term must come.
    pub fn command_for_term_error(&self, phrase: Phrase<'a>) -> Diagnostic {
        let error = phrase.error(format!("`{}` is a command, but a term must come here", self.text(phrase)));
        error.with_suggestion(
            phrase.span(),
            self.verbatim(phrase.span()).map(|text| format!("{{{text}}}")),
            "put it in braces",
        )
    }

    /// The error for a term that stands where a command must come.
    pub fn term_for_command_error(&self, phrase: Phrase<'a>) -> Diagnostic {
        let error = phrase.error(format!("`{}` is a term, but a command must come here", self.text(phrase)));
        error.with_suggestion(
            phrase.span(),
            self.verbatim(phrase.span()).map(|text| format!("{text} []")),
            "put `[]` after it",
        )
    }

    /// The error for `t l l'` in λJmse, which must be written `{t l} l'`.
    fn two_coterms_error(&self, whole: Phrase<'a>) -> Diagnostic {
        let command_span = whole.slice(0..2).span();
        let head = self.text(whole.slice(0..1));
        let error = whole.slice(1..whole.trees.len()).error(format!("only one co-term can follow `{head}`"));
        let error = error.with_suggestion(
            command_span.clone(),
            self.verbatim(command_span).map(|text| format!("{{{text}}}")),
            "put the command in braces",
        );
        Diagnostic { message: format!("{} first, and go on after that", error.message), ..error }
    }

    /// The error for a term or a type that stands where a co-term must come.
    pub fn not_a_coterm_error(&self, phrase: Phrase<'a>) -> Diagnostic {
        let span = phrase.span();
        let text = self.text(phrase);
        let end = match self.calculus.spectrum_base().map(|base| base.id) {
            Some("j") => return phrase.error("a name and a `.` must come here, as in `t(u, x. v)`"),
            _ if phrase.only_tree().is_some() && self.starts_with_lone_variable(phrase) => {
                return phrase.error(format!("a co-term must come here, and the selection `{text}` has no body"));
            }
            Some("jmse") => "[]",
            Some("lmmt") => "k",
            _ => "(x) x",
        };
        let what = if self.is_type(phrase) { "type" } else { "term" };
        let error = phrase.error(format!("`{text}` is a {what}, but a co-term must come here"));
        let may_fix =
            span.len() <= LONGEST_PHRASE_TO_FIX && !self.calculus.has_covariables() && self.is_argument(phrase);
        let fix =
            may_fix.then(|| self.operand_text(phrase, 0)).flatten().map(|element| format!("({element} :: {end})"));
        error.with_suggestion(span, fix, &format!("a list ends as in `a :: {end}`"))
    }
}
