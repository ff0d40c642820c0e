//! Writes a file of exercises (a *sheet*) as a page, with or without the answers.
//!
//! An exercise asks for a proof of a formula, or for a *chain*. A chain is a reduction written as terms with operators
//! between them, as in `{a []} =epsilon> a`. A *gap* is a `?` that the student must fill in.

use super::ExportError;
use super::theory::{reduction_rules, typing_rules};
use crate::logic::exercise::{SolvedLine, StepChecker, solve_chain, solve_goal};
use crate::logic::notation::{
    Abbreviations, Chain, Definition, Exercise, ExerciseKind, OutputSyntax, ParsedFile, RequiredDefinition, SymbolKind,
};
use crate::logic::proving::{Decision, Effort};
use crate::logic::rewrite::Rules;
use crate::logic::syntax::{Expr, Sort};
use crate::presentation::document::{Block, DisplayedMath, Highlight, Line, Pen, TextKind};
use crate::support::source::Source;

/// The width of a term on a page, in columns.
const COLUMNS: usize = 90;
/// The largest term that a page can show, in nodes.
const LARGEST_TERM: usize = 50_000;

pub struct ExerciseSheet<'a> {
    pub source: &'a Source,
    pub parsed_file: &'a ParsedFile,
    /// The rules that the page lists, and that its answers use.
    pub rules: Rules,
    /// Whether the page shows the answers.
    pub is_solved: bool,
}

/// Whether a term uses a name that the student is asked to define.
fn has_undefined_name(term: &Expr) -> bool {
    !term.find_outermost(|part, _| Some(RequiredDefinition::name_of(part).is_some())).is_empty()
}

impl ExerciseSheet<'_> {
    /// Whether a parsed file is a sheet of exercises. A file with just one chain and no gap asks nothing, so it is
    /// treated as an ordinary reduction.
    pub fn is_sheet(parsed_file: &ParsedFile) -> bool {
        let has_gap = |exercise: &Exercise| match &exercise.kind {
            ExerciseKind::Chain(chain) => chain.steps.iter().any(|link| link.next_term.is_none()),
            ExerciseKind::Proof { .. } => {
                // `item` is the term of the answer, which is missing if the whole proof is a `?`.
                exercise.item.is_none_or(|item| parsed_file.items[item].problem.expr.has_goals())
            }
        };
        parsed_file.exercises.len() > 1 || parsed_file.exercises.iter().any(has_gap)
    }

    /// Writes an expression as a block, with `left` directly in front of it and `label` in the margin.
    fn row(&self, pen: Pen, [label, left]: [Line; 2], expr: &Expr, sort: Sort) -> Result<Block, ExportError> {
        if expr.size() > LARGEST_TERM {
            return Err(ExportError::TooManyNodes { limit: LARGEST_TERM });
        }
        let printer = pen.printer(self.parsed_file.calculus);
        // An expression that needs more rows than this is filled like prose, and not indented.
        let max_indented_rows = 3;
        let lines = pen.expr_lines(printer, expr, sort, [COLUMNS, max_indented_rows], &|_| Highlight::default());
        Ok(Block::Row(DisplayedMath { label, ..DisplayedMath::of(left.hanging_before(lines).collect()) }))
    }

    /// Writes the reduction rules if some exercise is a chain, and the typing rules if some exercise is a proof.
    fn rules_in_use(&self, pen: Pen) -> Vec<Block> {
        let is_chain = |exercise: &Exercise| matches!(exercise.kind, ExerciseKind::Chain(_));
        let exercises = &self.parsed_file.exercises;
        let reductions = reduction_rules(pen, self.rules).filter(|_| exercises.iter().any(is_chain));
        let typing = typing_rules(pen, self.parsed_file.calculus).filter(|_| !exercises.iter().all(is_chain));
        reductions.into_iter().chain(typing).collect()
    }

    /// Writes the definitions and assumptions whose names occur in the file, and the task for each definition that the
    /// student must supply.
    fn declarations(&self, pen: Pen) -> Result<Vec<Block>, ExportError> {
        let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
        let words: rustc_hash::FxHashSet<&str> = self.source.text.split(|c| !is_in_word(c)).collect();
        let mut blocks = Vec::new();
        for Definition { name, sort, value, assumed } in &self.parsed_file.definitions {
            let left = |sign: &str| Line::of(name.as_str(), TextKind::Math(SymbolKind::Defined)) + pen.sign(sign);
            match (self.parsed_file.required_definitions.get(name), value, assumed) {
                _ if !words.contains(name.as_str()) => {}
                (Some(required), ..) => {
                    let of_type = if required.ty.is_some() { ", of this type." } else { "." };
                    blocks.push(Block::prose(pen, format!("Define {name}{of_type}")));
                    let ty =
                        required.ty.as_ref().map(|ty| self.row(pen, [Line::default(), left(" : ")], ty, Sort::Type));
                    blocks.extend(ty.transpose()?);
                }
                (None, Some(value), _) => blocks.push(self.row(pen, [Line::default(), left(" = ")], value, *sort)?),
                (None, None, Some(ty)) => blocks.push(self.row(pen, [Line::default(), left(" : ")], ty, Sort::Type)?),
                (None, None, None) => {}
            }
        }
        Ok(blocks)
    }

    /// Writes an exercise that asks for a chain: the task, the first term, and then the lines to fill in or the answer.
    fn chain(&self, pen: Pen, exercise: &Exercise, chain: &Chain) -> Result<Vec<Block>, ExportError> {
        let abbreviations = exercise.item.map(|item| Abbreviations::of(self.source, self.parsed_file, item));
        let row = |label: Line, term: &Expr| {
            let shown =
                abbreviations.as_ref().map_or_else(|| term.clone(), |abbreviations| abbreviations.shortened(term));
            self.row(pen, [label, Line::default()], &shown, Sort::Term)
        };
        // `=1>` is one step, `=*>` and `=~>` are many steps, `=a>` and `=d>` keep the term, and `=beta>` names its
        // rule.
        let operator = |text: &str| match text.trim_start_matches('=').trim_end_matches('>') {
            "1" => pen.sign("→"),
            "*" | "~" => pen.arrow("*"),
            "a" | "d" => pen.sign("="),
            id if let Some(rule) = self.rules.iter().find(|rule| rule.id == id) => pen.arrow(rule.symbol),
            word => pen.sign("=") + pen.rule_name(word) + pen.sign(">"),
        };
        let goal = if chain.must_end_normal { "to its normal form" } else { "to the last term" };
        let strategy_phrase =
            exercise.options.strategy.map(|strategy| format!(" by the strategy {}", strategy.id())).unwrap_or_default();
        let task =
            format!("{}. Reduce this {goal}{strategy_phrase}, and name each rule.{}", exercise.name, points(exercise));
        let mut blocks = vec![Block::prose(pen, task), row(Line::default(), &chain.first.term)?];
        if !self.is_solved {
            // A chain without a gap is a model solution, so the question shows only its first and last terms.
            let is_model_solution = chain.steps.iter().all(|link| link.next_term.is_some());
            for (number, link) in (1..).zip(&chain.steps) {
                let label = operator(self.source.text.get(link.operator.clone()).unwrap_or_default());
                // The last term is printed, unless the student is to find it as the normal form after several steps.
                let is_given_end = number == chain.steps.len() && (number == 1 || !chain.must_end_normal);
                let is_given = !is_model_solution || is_given_end;
                blocks.push(match link.next_term.as_ref().filter(|_| is_given) {
                    Some(line) => row(label, &line.term)?,
                    None => {
                        let label = if is_model_solution { pen.sign("→") } else { label };
                        Block::Row(DisplayedMath { label, ..DisplayedMath::of(vec![Line::default()]) })
                    }
                });
            }
            return Ok(blocks);
        }
        let printer = crate::logic::notation::Printer::new(self.parsed_file.calculus, OutputSyntax::Paper);
        let step_checker = StepChecker { rules: self.rules, printer };
        if has_undefined_name(&chain.first.term) {
            blocks.push(Block::prose(pen, "The answer depends on the definition that the sheet asks for."));
            return Ok(blocks);
        }
        let Some(lines) = solve_chain(step_checker, self.source, chain, exercise.options.strategy) else {
            blocks.push(Block::prose(pen, "No answer was found."));
            return Ok(blocks);
        };
        for SolvedLine { rule, operator: text, term } in &lines {
            blocks.push(row(rule.map_or_else(|| operator(text), |rule| pen.arrow(rule.symbol)), term)?);
        }
        Ok(blocks)
    }

    /// Writes an exercise that asks for a proof: the task, the formula, and then any partial proof or the answer.
    fn proof(&self, pen: Pen, exercise: &Exercise, formula: &Expr) -> Result<Vec<Block>, ExportError> {
        let kind = if exercise.options.needs_normal_proof { "normal term" } else { "term" };
        let task = format!("{}. Give a {kind} that proves this formula.{}", exercise.name, points(exercise));
        let mut blocks =
            vec![Block::prose(pen, task), self.row(pen, [pen.sign("⊢"), Line::default()], formula, Sort::Type)?];
        let proof_in_file = exercise.item.map(|item| &self.parsed_file.items[item].problem.expr);
        let answer = |proof: &Expr| self.row(pen, Default::default(), proof, Sort::Term);
        if !self.is_solved {
            // The question shows the file's proof if that has gaps but is more than a lone `?`.
            if let Some(partial_proof) = proof_in_file.filter(|proof| proof.has_goals() && proof.size() > 1) {
                blocks.push(answer(partial_proof)?);
            }
        } else if let Some(complete_proof) = proof_in_file.filter(|proof| !proof.has_goals()) {
            blocks.push(answer(complete_proof)?);
        } else {
            blocks.push(match solve_goal(self.parsed_file, exercise, formula, Effort::USUAL) {
                Some(Decision::Proved(proved)) => answer(&proved.problem().expr)?,
                Some(Decision::Refuted(_)) => Block::prose(pen, "This formula has no proof."),
                Some(Decision::Unknown) | None => Block::prose(pen, "No answer was found."),
            });
        }
        Ok(blocks)
    }

    pub fn blocks(&self, pen: Pen) -> Result<Vec<Block>, ExportError> {
        let title = if self.is_solved { "Solutions" } else { "Exercises" };
        let calculus = self.parsed_file.calculus.name;
        let mut blocks = vec![Block::prose(pen, format!("{title} in {calculus}, with these rules:"))];
        blocks.extend(self.rules_in_use(pen));
        let declarations = self.declarations(pen)?;
        blocks.extend((!declarations.is_empty()).then(|| Block::prose(pen, "The exercises use these names:")));
        blocks.extend(declarations);
        for exercise in &self.parsed_file.exercises {
            blocks.extend(match &exercise.kind {
                ExerciseKind::Chain(chain) => self.chain(pen, exercise, chain)?,
                ExerciseKind::Proof { goal } => self.proof(pen, exercise, goal)?,
            });
        }
        Ok(blocks)
    }
}

/// Writes the sentence that gives an exercise's points. It is empty if the sheet states none.
fn points(exercise: &Exercise) -> String {
    exercise.options.written_points.map(|points| format!(" Points: {points}.")).unwrap_or_default()
}
