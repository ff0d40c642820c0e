//! Turns what a user wants to prove into a source text that the parser accepts.
//!
//! The user writes a formula, or a sequent such as `f : A -> B, A |- B`. That sequent becomes the lines
//! `assume f : A -> B`, `assume h1 : A` and `prove goal : B = ?`. The `?` is the *goal*, which the user then fills.

use crate::logic::calculus::{Calculus, JMSE};
use crate::logic::notation::{Abbreviations, OutputSyntax, ParsedFile, Printer, ReadOptions, prelude, read};
use crate::logic::syntax::{Expr, Form, Sort};
use crate::support::source::{Diagnostic, Source};

/// A definition with more nodes than this is not copied into the generated source text.
const LARGEST_COPIED: usize = 20_000;

/// A formula or a sequent, split into its parts but not yet parsed.
pub struct GoalText<'a> {
    /// The formula of each hypothesis, with the name of the hypothesis if it has one.
    hypotheses: Vec<(Option<&'a str>, &'a str)>,
    formula: &'a str,
}

/// Splits a text at the commas that are outside all brackets.
fn split_at_outer_commas(text: &str) -> impl Iterator<Item = &str> {
    let mut depth: usize = 0;
    let is_comma = move |symbol: char| {
        if "([{⟨".contains(symbol) {
            depth += 1;
        } else if ")]}⟩".contains(symbol) {
            depth = depth.saturating_sub(1);
        }
        symbol == ',' && depth == 0
    };
    text.split(is_comma).map(str::trim).filter(|part| !part.is_empty())
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|symbol| symbol.is_alphanumeric() || "_'′".contains(symbol))
}

/// Prints a formula, and abbreviates its parts by the names of the declared `type`s. Without the names, a series such
/// as `type B = A -> A`, `type C = B -> B` would give a text of exponential length.
pub fn formula_text(printer: Printer, abbreviations: &Abbreviations, formula: &Expr) -> String {
    printer.type_text(&abbreviations.shortened(formula))
}

/// Prints the `type`s and the closed `def`s that a file declares before the term at `item_index`. The definitions of
/// the built-in prelude are left out.
fn declarations(source: &Source, parsed_file: &ParsedFile, item_index: usize) -> String {
    let abbreviations = Abbreviations::of(source, parsed_file, item_index);
    let printer = Printer { annotated: true, ..Printer::new(parsed_file.calculus, OutputSyntax::Ascii) };
    let is_from_prelude = |name, value: &Expr| {
        prelude::definitions(parsed_file.calculus)
            .iter()
            .any(|definition| definition.name == name && definition.value.as_ref() == Some(value))
    };
    let line = |definition: &crate::logic::notation::Definition| {
        let value = definition.value.as_ref().filter(|value| !is_from_prelude(definition.name, value))?;
        // Only the children are abbreviated, or else `type B = A -> A` would be printed as `type B = B`.
        let short = value.map_children(|_, part| abbreviations.shortened(part));
        let keyword = match definition.sort {
            _ if short.annotated_size() > LARGEST_COPIED => return None,
            Sort::Type => "type",
            Sort::Term if value.free_variables().is_empty() && !matches!(value.form(), Form::Free(_)) => "def",
            Sort::Term | Sort::CoTerm | Sort::Command => return None,
        };
        Some(format!("{keyword} {} = {}\n", definition.name, printer.text_of(&short, definition.sort)))
    };
    parsed_file.definitions[..parsed_file.items[item_index].visible_definition_count].iter().filter_map(line).collect()
}

/// Counts the bytes from the start of an error to the end of its text, or 0 if the error has no place. The texts for
/// two calculi differ only in their first line, so a smaller count means that the parser got further.
fn bytes_after_error((source, error): &(Source, Diagnostic)) -> usize {
    error.span.as_ref().map_or(0, |span| source.text.len().saturating_sub(span.start))
}

impl<'a> GoalText<'a> {
    pub fn new(text: &'a str) -> GoalText<'a> {
        let turnstile = ["|-", "⊢", "\\vdash"].into_iter().find_map(|symbol| text.split_once(symbol));
        let (left, formula) = turnstile.unwrap_or(("", text));
        let hypothesis = |text: &'a str| match text.split_once(':') {
            Some((name, formula)) if is_name(name.trim()) => (Some(name.trim()), formula.trim()),
            _ => (None, text),
        };
        GoalText { hypotheses: split_at_outer_commas(left).map(hypothesis).collect(), formula: formula.trim() }
    }

    /// Writes the formula or sequent as a source text with one `prove`. A hypothesis without a name gets the first of
    /// `h1`, `h2`, … that is unused.
    fn source(&self, calculus: &Calculus, declarations: &str) -> Source {
        let is_unused = |name: &String| self.hypotheses.iter().all(|(given, _)| *given != Some(name));
        let mut names = (1..).map(|number: usize| format!("h{number}")).filter(is_unused);
        let on_one_line = |text: &str| text.replace(['\n', '\r'], " ");
        let assume = |(name, formula): &(Option<&str>, &str)| {
            format!(
                "assume {} : {}\n",
                name.map(str::to_owned).or_else(|| names.next()).unwrap_or_default(),
                on_one_line(formula)
            )
        };
        let assumptions: String = self.hypotheses.iter().map(assume).collect();
        let goal = format!("prove goal : {} = ?\n", on_one_line(self.formula));
        Source::new("goal", &format!("calculus {}\n{declarations}{assumptions}{goal}", calculus.id))
    }

    /// Writes the source text for one calculus, and checks that it parses as exactly one goal.
    fn checked_source(
        &self,
        calculus: &'static Calculus,
        declarations: &str,
        options: ReadOptions,
    ) -> Result<Source, (Source, Diagnostic)> {
        let source = self.source(calculus, declarations);
        let is_one_goal =
            |parsed_file: &ParsedFile| parsed_file.items.len() == 1 && parsed_file.items[0].problem.expr.has_goals();
        match read(&source, ReadOptions { calculus: None, treats_goals_as_terms: true, ..options }) {
            _ if self.formula.is_empty() => {
                Err((source, Diagnostic::without_place("write the formula to prove, as in `A -> A`")))
            }
            Ok(parsed_file) if is_one_goal(&parsed_file) => Ok(source),
            Ok(_) => Err((
                source,
                Diagnostic::without_place("a goal is one formula, or one sequent such as `f : A -> B, A |- B`"),
            )),
            Err(error) => Err((source, error)),
        }
    }

    /// Makes the source text for this formula or sequent. An error comes with the source text that it points into.
    ///
    /// `declared` gives another file and the index of one of its terms. The `type`s and `def`s before that term are
    /// copied in, unless the text does not parse with them.
    ///
    /// If `options` name a calculus, only that calculus is tried. Otherwise `preferred` (by default λJmse) is tried
    /// first, and then each built-in extension of it, until the text parses.
    pub fn to_goal_source(
        &self,
        preferred: Option<&'static Calculus>,
        options: ReadOptions,
        declared: Option<(&Source, &ParsedFile, usize)>,
    ) -> Result<Source, (Source, Diagnostic)> {
        let first = options.calculus.or(preferred).unwrap_or(&JMSE);
        let declarations =
            declared.map(|(source, parsed_file, index)| declarations(source, parsed_file, index)).unwrap_or_default();
        let in_calculus = |calculus: &'static Calculus| {
            if !declarations.is_empty()
                && let Ok(source) = self.checked_source(calculus, &declarations, options)
            {
                return Ok(source);
            }
            self.checked_source(calculus, "", options)
        };
        let mut best_error = match in_calculus(first) {
            Ok(source) => return Ok(source),
            Err(error) => error,
        };
        let extensions = Calculus::built_in().filter(|other| other.signature().extends(first.signature()));
        for extension in extensions.filter(|_| options.calculus.is_none()) {
            match in_calculus(extension) {
                Ok(source) => return Ok(source),
                // In `A & (B`, λJmse stops at the `&`. The extension that has `&` goes on to the real mistake.
                Err(error) if bytes_after_error(&error) < bytes_after_error(&best_error) => best_error = error,
                Err(_) => {}
            }
        }
        Err(best_error)
    }

    /// Whether a text parses as a formula or a sequent.
    pub fn is_formula_or_sequent(text: &str) -> bool {
        GoalText::new(text).to_goal_source(None, ReadOptions::default(), None).is_ok()
    }
}
