//! The command `prove`, which finds a proof of a formula, or a Kripke model that refutes it.
//!
//! The formula is that of `--goal`, or else of each exercise `prove NAME : A = ?` in the input.

use super::args::{AppearanceArgs, InputArgs};
use super::exit_status::ExitStatus;
use super::input::parse_document;
use super::json::Object;
use super::page::Page;
use super::signals::stop_at_a_signal;
use crate::logic::exercise::solve_goal;
use crate::logic::notation::{Abbreviations, Exercise, ExerciseKind, OutputSyntax, ParsedFile, Printer};
use crate::logic::proving::{Decision, Effort, KripkeModel, formula_text};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::presentation::document::{ExprFormatter, Line, TextKind, model};
use crate::support::work::WorkHandle;
use anyhow::{Result, bail};
use serde::Serialize;
use std::io::Write;
use std::sync::Arc;

/// The maximum number of a model's worlds that are drawn for people. The JSON has all of them.
const MAX_WORLDS_DRAWN: usize = 60;

#[derive(clap::Args)]
pub struct ProveArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The formula to prove, or a sequent such as 'f : A -> B, A |- B' [default: each `prove NAME : A = ?` of the input]
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["file", "text"], allow_hyphen_values = true)]
    goal: Option<String>,
    /// How many times the usual work a goal may take
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=100))]
    fuel: u8,
    /// Write one line of JSON for each goal
    #[arg(long)]
    json: bool,
    /// With --json, give each term as a tree too
    #[arg(long, requires = "json")]
    ast: bool,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

/// A world of a Kripke model in the JSON: the atoms that hold in it, and the indexes of the worlds above it.
#[derive(Serialize)]
struct WorldEntry<'a> {
    atoms: Vec<String>,
    above: &'a [usize],
}

/// An exercise `prove NAME : A = ?`, whose proof is still to be found.
pub struct UnsolvedExercise<'a> {
    pub exercise: &'a Exercise,
    pub formula: &'a Expr,
    hypotheses: Vec<(Name, &'a Expr)>,
    /// The index of the exercise's `?` among the terms of the parsed input.
    item_index: usize,
}

/// Lists the exercises `prove NAME : A = …` whose whole answer is still a `?`.
pub fn unsolved_exercises(document: &ParsedFile) -> impl Iterator<Item = UnsolvedExercise<'_>> {
    document.exercises.iter().filter_map(|exercise| {
        let ExerciseKind::Proof { goal } = &exercise.task else { return None };
        let item_index =
            exercise.item.filter(|index| matches!(document.items[*index].problem.expr.form(), Form::Goal(_)))?;
        let assumed = document.items[item_index].problem.assumptions.types.iter();
        let mut hypotheses: Vec<(Name, &Expr)> = assumed.map(|(name, formula)| (*name, formula)).collect();
        hypotheses.sort_by_key(|(name, _)| *name);
        Some(UnsolvedExercise { exercise, formula: goal, hypotheses, item_index })
    })
}

fn world_entries(printer: Printer, model: &KripkeModel) -> Vec<WorldEntry<'_>> {
    let atoms = |atoms: &[Expr]| atoms.iter().map(|atom| printer.type_text(atom)).collect();
    model.worlds.iter().map(|world| WorldEntry { atoms: atoms(&world.atoms), above: &world.above }).collect()
}

impl ProveArgs {
    fn json(&self, notation: ExprFormatter, unsolved: &UnsolvedExercise, decision: &Decision) -> Result<Vec<u8>> {
        let printer = Printer::new(notation.calculus, OutputSyntax::Canonical);
        let mut json = Object::new(self.ast);
        json.put("calculus", notation.calculus.id).put("name", unsolved.exercise.name.as_str());
        json.put("goal", &formula_text(printer, notation.abbreviations, unsolved.formula))
            .put("verdict", decision.id());
        match decision {
            Decision::Proved(proof) => drop(json.expr("term", printer, &proof.problem().expr, Sort::Term)?),
            Decision::Refuted(model) => drop(json.put("model", &world_entries(printer, model))),
            Decision::Unknown => {}
        }
        Ok(json.into_line())
    }

    fn page(&self, notation: ExprFormatter, unsolved: &UnsolvedExercise, decision: &Decision) -> Vec<u8> {
        let pen = notation.pen;
        let printer = notation.printer();
        let mut page = Page::new(self.appearance);
        let name = if self.goal.is_some() { String::new() } else { format!("{} : ", unsolved.exercise.name) };
        page.ty(
            pen.unicode_or_ascii(notation.calculus.name, notation.calculus.id),
            pen.verbatim(&name, TextKind::Plain),
            printer,
            &notation.shortened(unsolved.formula),
        );
        for (index, (name, formula)) in unsolved.hypotheses.iter().enumerate() {
            let name = pen.verbatim(&format!("{name} : "), TextKind::Plain);
            page.ty(if index == 0 { "given" } else { "" }, name, printer, &notation.shortened(formula));
        }
        match decision {
            Decision::Proved(proof) => {
                let is_normal = notation.calculus.rules().redex_count(&proof.problem().expr) == 0;
                let remark = if is_normal { "" } else { "; the term has lemmas, since its normal form is too large" };
                page.entry("verdict", pen.text("proved", TextKind::Good) + pen.plain(remark));
                page.expr(pen.dim("term"), Printer { lists: true, ..printer }, &proof.problem().expr, None);
            }
            Decision::Refuted(countermodel) => {
                page.entry(
                    "verdict",
                    pen.text("refuted", TextKind::Bad)
                        + pen.plain(format!(" in {} logic", countermodel.logic.adjective())),
                );
                page.lines(pen.dim("model"), model::drawn(notation, countermodel, MAX_WORLDS_DRAWN));
                page.labelled(Line::default(), model::failure(notation, countermodel));
            }
            Decision::Unknown => {
                page.entry(
                    "verdict",
                    pen.text("unknown", TextKind::Bad)
                        + pen.plain(": the search ended first; `--fuel N` gives it more"),
                );
            }
        }
        page.into_bytes()
    }
}

pub fn prove(args: &ProveArgs) -> Result<ExitStatus> {
    let mut opening = match &args.goal {
        Some(text) => args.input.opening_of_goal(text)?,
        None => args.input.opening_of_terms()?.with_goals(),
    };
    opening.options.may_be_empty = true;
    let document = parse_document(&opening)?;
    if unsolved_exercises(&document).next().is_none() {
        bail!("the input has no goal; write `prove NAME : A = ?` in it, or give the formula with --goal");
    }
    let control: Arc<WorkHandle> = Arc::default();
    stop_at_a_signal(Arc::clone(&control))?;
    let effort = Effort { fuel: args.fuel.into(), ..Effort::USUAL };
    let mut worst_answer = ExitStatus::Yes;
    for (index, unsolved) in unsolved_exercises(&document).enumerate() {
        // The result is `None` if a signal has stopped the search.
        let decided = control.run_share(|| solve_goal(&document, unsolved.exercise, unsolved.formula, effort));
        let Some(decision) = decided.unwrap_or(Some(Decision::Unknown)) else {
            let name = &unsolved.exercise.name;
            bail!("the goal `{name}` cannot be typed in {}; `cutstep check` says why", document.calculus.id);
        };
        worst_answer = worst_answer.max(ExitStatus::yes_if(matches!(decision, Decision::Proved(_))));
        let written_names = Abbreviations::of(&opening.source, &document, unsolved.item_index);
        let notation = ExprFormatter {
            pen: args.appearance.pen(),
            calculus: document.calculus,
            abbreviations: &written_names,
            uses_abbreviations: true,
            naming: None,
        };
        let gap = if index > 0 && !args.json { &b"\n"[..] } else { &[] };
        let answer = if args.json {
            args.json(notation, &unsolved, &decision)?
        } else {
            args.page(notation, &unsolved, &decision)
        };
        std::io::stdout().write_all(&[gap, &answer].concat())?;
    }
    Ok(worst_answer)
}
