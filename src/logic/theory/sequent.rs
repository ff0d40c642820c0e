//! This file parses one sequent of a `typing` line in a theory file.
//!
//! A sequent types a term, as in `|- t : A`, a command, as in `|- c : B`, or a co-term, as in `| l : A |- B`. That
//! expression is the sequent's *subject*. Hypotheses may come first, as in `x : A |- t : B`. A *schema* is an
//! expression with metavariables, and a *phrase* is a sequence of token trees.

use super::atoms::{separated, split_at_sign};
use super::definition::CalculusReader;
use super::name_table::{fixed_meaning, variable_sort};
use super::reader::SchemaReader;
use super::schema::Schema;
use super::shown::SchemaPrinter;
use crate::logic::matcher::{Phrase, TokenGrouper};
use crate::logic::print::PrintedSchema;
use crate::logic::syntax::Sort;
use crate::logic::tokens::{Token, span_of};
use crate::support::source::{Diagnostic, Span};

const USAGE: &str =
    "a sequent is `|- t : A`, `| l : A |- B` or `|- c : B`, and may start with variables, as in `x : A |- t : B`";

/// The variable and the type of a hypothesis `x : A`.
pub type Hypothesis = [Schema; 2];

/// The subject of a sequent, with the types that the sequent gives it.
pub struct Judgement {
    pub subject: Schema,
    /// The `A` of `| l : A |- B`, which only a co-term has.
    pub left: Option<Schema>,
    /// The type on the right of `|-`. A command or a co-term of a classical calculus has none.
    pub right: Option<Schema>,
}

pub struct SequentSchema {
    pub hypotheses: Vec<Hypothesis>,
    /// A premise that only looks variables up, such as `x : A`, has no judgement.
    pub judgement: Option<Judgement>,
    pub span: Span,
}

/// Splits the tokens at `|-`. The second half is `None` if there is no `|-`.
pub(super) fn split_at_turnstile(tokens: &[Token]) -> (&[Token], Option<&[Token]>) {
    let turnstile_at = |index: usize| match &tokens[index..] {
        [sign, ..] if sign.is("⊢") => Some((index, 1)),
        [bar, dash, ..] if bar.is("|") && dash.is("-") && bar.touches(dash) => Some((index, 2)),
        _ => None,
    };
    (0..tokens.len())
        .find_map(turnstile_at)
        .map_or((tokens, None), |(index, length)| (&tokens[..index], Some(&tokens[index + length..])))
}

/// Splits `T : A` into the phrase `T` and the parsed type. A phrase without `:` has no type.
fn split_off_type<'a>(
    reader: &SchemaReader<'a>,
    phrase: Phrase<'a>,
) -> Result<(Phrase<'a>, Option<Schema>), Diagnostic> {
    match split_at_sign(phrase.trees, ":") {
        Some(sides) if sides.iter().any(|side| side.trees.is_empty()) => Err(phrase.error(USAGE)),
        Some([subject, ty]) => Ok((subject, Some(reader.schema(ty, Sort::Type)?))),
        None => Ok((phrase, None)),
    }
}

/// Parses a hypothesis `x : A`. A malformed one is reported at the span of the whole `sequent`.
fn hypothesis<'a>(reader: &SchemaReader<'a>, phrase: Phrase<'a>, sequent: &Span) -> Result<Hypothesis, Diagnostic> {
    let (x, ty) = split_off_type(reader, phrase)?;
    let (name, ty) = x.name().zip(ty).ok_or_else(|| Diagnostic::at(sequent.clone(), USAGE))?;
    // The letter of a metavariable fixes its sort: `x` is a term, and `a` is a co-term.
    let sort = fixed_meaning(name).and_then(|(sort, _)| sort).unwrap_or(Sort::Term);
    let x = reader.schema(x, sort)?;
    // This fails unless the metavariable stands for a variable, so `t : A` is refused.
    variable_sort(&x.spanned_name(name))?;
    Ok([x, ty])
}

impl CalculusReader<'_> {
    pub(super) fn sequent(&self, tokens: &[Token]) -> Result<SequentSchema, Diagnostic> {
        let span = span_of(tokens);
        let (before, after) = split_at_turnstile(tokens);
        // Each side is grouped by its brackets into a forest of token trees. `row` identifies the top-level trees.
        let (forest, row) = TokenGrouper::whole(&self.bracket_table, before)?;
        let (right_forest, right_row) = TokenGrouper::whole(&self.bracket_table, after.unwrap_or_default())?;
        let [reader, right_reader] =
            [&forest, &right_forest].map(|forest| SchemaReader::new(&self.name_table, forest, self.others));
        let right = Phrase::new(right_forest.row(right_row));
        // The stoup is the place after `|`, where a co-term stands with its type.
        let stoup = split_at_sign(forest.row(row), "|");
        let variables = stoup.map_or(forest.row(row), |[variables, _]| variables.trees);
        let hypotheses = separated(variables, ",").into_iter().filter(|_| !variables.is_empty());
        let hypotheses = hypotheses.map(|phrase| hypothesis(&reader, phrase, &span)).collect::<Result<_, _>>()?;
        let usage_error = || Diagnostic::at(span.clone(), USAGE);
        let judgement = match stoup {
            // `x : A`
            None if after.is_none() => None,
            // `| l : A |- B`, or `| l : A |-`
            Some([_, coterm]) if after.is_some() => {
                let (subject, left) = split_off_type(&reader, coterm)?;
                let right = (!right.trees.is_empty()).then(|| right_reader.schema(right, Sort::Type)).transpose()?;
                Some(Judgement {
                    left: Some(left.ok_or_else(usage_error)?),
                    subject: reader.schema(subject, Sort::CoTerm)?,
                    right,
                })
            }
            // `|- t : A`, `|- c : B` or `|- c`
            None if !right.trees.is_empty() => {
                let (subject, right) = split_off_type(&right_reader, right)?;
                let subject = right_reader.schema_of_any_sort(subject)?;
                let is_term_with_type = subject.sort == Sort::Term && right.is_some();
                if subject.sort != Sort::Command && !is_term_with_type {
                    return Err(usage_error());
                }
                Some(Judgement { subject, left: None, right })
            }
            _ => return Err(usage_error()),
        };
        Ok(SequentSchema { hypotheses, judgement, span })
    }
}

impl SequentSchema {
    /// Prints the sequent in the paper's notation, without the contexts Γ and Δ.
    pub fn shown(&self, printer: SchemaPrinter) -> PrintedSchema {
        let typed = |subject: &Schema, ty: &Schema| printer.print(subject) + " : " + printer.print(ty);
        let hypotheses = PrintedSchema::joined(self.hypotheses.iter().map(|[x, ty]| typed(x, ty)), ", ");
        let Some(Judgement { subject, left, right }) = &self.judgement else { return hypotheses };
        let start = if self.hypotheses.is_empty() { hypotheses } else { hypotheses + " " };
        match (left, right) {
            (Some(left), Some(right)) => start + "| " + typed(subject, left) + " ⊢ " + printer.print(right),
            (Some(left), None) => start + "| " + typed(subject, left) + " ⊢",
            (None, Some(right)) => start + "⊢ " + typed(subject, right),
            (None, None) => start + "⊢ " + printer.print(subject),
        }
    }
}
