//! Writes the definition of a calculus (its grammar, typing rules and reduction rules) or of a translation as figures
//! for an exported page.

use crate::logic::calculus::Calculus;
use crate::logic::print::PrintedSchema;
use crate::logic::theory::{GrammarLine, TypingRule};
use crate::logic::translate::Translation;
use crate::presentation::document::figure::{FigureRow, InferenceRule};
use crate::presentation::document::{Block, Line, Pen};

/// The maximum length of a row of a grammar. Further alternatives continue in the next row.
const WIDEST_ROW: usize = 64;

/// Makes the row `left sign right`. A *schema* is an expression with metavariables, such as `(λx.t) u`.
fn equation(pen: Pen, sign: &str, [left, right]: &[PrintedSchema; 2]) -> FigureRow {
    FigureRow { name: Line::default(), left: pen.schema(left), sign: pen.sign(sign), right: pen.schema(right) }
}

/// Makes a figure of some equations, unless there are none.
fn figure(equations: impl Iterator<Item = FigureRow>) -> Option<Block> {
    let rows = Vec::from_iter(equations);
    if rows.is_empty() { None } else { Some(Block::Equations(rows)) }
}

/// Writes the grammar of one sort, such as `t ::= x | λx.t`, in as many rows as it needs.
fn rows_of_grammar(pen: Pen, GrammarLine { metavariable, alternatives }: GrammarLine) -> Vec<FigureRow> {
    let length = |schema: &PrintedSchema| schema.to_string().chars().count();
    let mut rows: Vec<PrintedSchema> = Vec::new();
    for alternative in alternatives {
        // The alternative joins the last row if it fits there, and otherwise starts a new row.
        let row_with_room = rows.pop_if(|row| length(row) + length(&alternative) <= WIDEST_ROW);
        rows.push(PrintedSchema::joined(row_with_room.into_iter().chain([alternative]), " | "));
    }
    let row = |(row_index, row): (usize, PrintedSchema)| match row_index {
        0 => equation(pen, "::=", &[PrintedSchema::metavariable(metavariable), row]),
        _ => equation(pen, "|", &[PrintedSchema::default(), row]),
    };
    rows.into_iter().enumerate().map(row).collect()
}

/// Makes a figure of the typing rules. A rule without a name is left out, as it is in derivations.
pub fn typing_rules(pen: Pen, calculus: &Calculus) -> Option<Block> {
    let rule = |TypingRule { name, shown: (premises, conclusion), .. }: &TypingRule| {
        let premises = premises.iter().map(|premise| pen.schema(premise)).collect();
        Some(InferenceRule { name: (*name)?, premises, conclusion: pen.schema(conclusion) })
    };
    let rules = Vec::from_iter(calculus.typing().all().filter_map(rule));
    if rules.is_empty() { None } else { Some(Block::Rules(rules)) }
}

pub fn reduction_rules(pen: Pen, rules: crate::logic::rewrite::Rules) -> Option<Block> {
    figure(rules.iter().map(|rule| {
        let name = pen.sign("(") + pen.rule_name(rule.symbol) + pen.sign(")");
        FigureRow { name, ..equation(pen, "→", &rule.sides) }
    }))
}

/// Makes the figures for the grammar, the typing rules, the reduction rules and any auxiliary functions.
pub fn of_calculus(pen: Pen, calculus: &Calculus) -> Vec<Block> {
    let definition = calculus.definition();
    let figures = [
        figure(definition.grammar().into_iter().flat_map(|sort| rows_of_grammar(pen, sort))),
        typing_rules(pen, calculus),
        reduction_rules(pen, calculus.rules()),
        figure(definition.function_clauses().iter().map(|sides| equation(pen, "=", sides))),
    ];
    figures.into_iter().flatten().collect()
}

/// Makes the figures of a translation. For the first source calculus, the figures have all the defining equations (the
/// *clauses*). For each later source calculus, they have only the clauses that are new.
pub fn of_translation(pen: Pen, translation: &Translation) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut written_equations: Vec<&[PrintedSchema; 2]> = Vec::new();
    for (source, clauses) in translation.sources().filter_map(|source| Some((source, translation.clauses(source)?))) {
        // Each group is one figure: the clauses for expressions, the auxiliary definitions, and the clauses for types.
        let groups: [Vec<&[PrintedSchema; 2]>; 3] = [
            clauses.in_use().map(|clause| &clause.schema).collect(),
            clauses.shown_definitions.iter().collect(),
            clauses.shown_types.iter().collect(),
        ];
        let mut figures = Vec::new();
        for mut group in groups {
            group.retain(|sides| !written_equations.contains(sides));
            figures.extend(figure(group.iter().map(|sides| equation(pen, "=", sides))));
            written_equations.extend(group);
        }
        let lead = if blocks.is_empty() { "From" } else { "The clauses that are new for" };
        if !figures.is_empty() {
            blocks.push(Block::prose(pen, format!("{lead} {}:", source.name)));
        }
        blocks.extend(figures);
    }
    blocks
}
