//! The command `prove`, which finds a proof of a formula, or a Kripke model that refutes it.
//!
//! The formula is that of `--goal`, or else of each exercise `prove NAME : A = ?` in the input.

use super::args::{AppearanceArgs, InputArgs};
use super::exit_status::ExitStatus;
use super::input::parse_input;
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

/// The text for people draws at most this many of a model's worlds. The JSON has all the worlds.
const MAX_WORLDS_DRAWN: usize = 60;

#[derive(clap::Args)]
pub struct ProveArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The formula to prove, or a sequent such as 'f : A -> B, A |- B' [default: each `prove NAME : A = ?` of the
    /// input]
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
pub fn unsolved_exercises(file: &ParsedFile) -> impl Iterator<Item = UnsolvedExercise<'_>> {
    file.exercises.iter().filter_map(|exercise| {
        let ExerciseKind::Proof { goal } = &exercise.kind else { return None };
        // A `Form::Goal` is a hole `?` in a term.
        let item_index =
            exercise.item.filter(|index| matches!(file.items[*index].problem.expr.form(), Form::Goal(_)))?;
        let assumed = file.items[item_index].problem.assumptions.types.iter();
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
    fn json(&self, formatter: ExprFormatter, unsolved: &UnsolvedExercise, decision: &Decision) -> Result<Vec<u8>> {
        let printer = Printer::new(formatter.calculus, OutputSyntax::Canonical);
        let mut json = Object::new(self.ast);
        json.put("calculus", formatter.calculus.id).put("name", unsolved.exercise.name.as_str());
        json.put("goal", &formula_text(printer, formatter.abbreviations, unsolved.formula))
            .put("verdict", decision.id());
        match decision {
            Decision::Proved(proof) => drop(json.expr("term", printer, &proof.problem().expr, Sort::Term)?),
            Decision::Refuted(model) => drop(json.put("model", &world_entries(printer, model))),
            Decision::Unknown => {}
        }
        Ok(json.into_line())
    }

    fn page(&self, formatter: ExprFormatter, unsolved: &UnsolvedExercise, decision: &Decision) -> Vec<u8> {
        let pen = formatter.pen;
        let printer = formatter.printer();
        let mut page = Page::new(self.appearance);
        let name = if self.goal.is_some() { String::new() } else { format!("{} : ", unsolved.exercise.name) };
        page.ty(
            pen.unicode_or_ascii(formatter.calculus.name, formatter.calculus.id),
            pen.verbatim(&name, TextKind::Plain),
            printer,
            &formatter.shortened(unsolved.formula),
        );
        for (index, (name, formula)) in unsolved.hypotheses.iter().enumerate() {
            let name = pen.verbatim(&format!("{name} : "), TextKind::Plain);
            page.ty(if index == 0 { "given" } else { "" }, name, printer, &formatter.shortened(formula));
        }
        match decision {
            Decision::Proved(proof) => {
                let is_normal = formatter.calculus.rules().redex_count(&proof.problem().expr) == 0;
                let remark = if is_normal { "" } else { "; the term has lemmas, since its normal form is too large" };
                page.entry("verdict", pen.text("proved", TextKind::Good) + pen.plain(remark));
                // With `lists`, `a :: b :: []` is written `[a, b]`. The `None` means that no part is underlined.
                page.expr(pen.dim("term"), Printer { lists: true, ..printer }, &proof.problem().expr, None);
            }
            Decision::Refuted(countermodel) => {
                page.entry(
                    "verdict",
                    pen.text("refuted", TextKind::Bad)
                        + pen.plain(format!(" in {} logic", countermodel.logic.adjective())),
                );
                page.lines(pen.dim("model"), model::drawn(formatter, countermodel, MAX_WORLDS_DRAWN));
                page.labelled(Line::default(), model::failure(formatter, countermodel));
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
    let mut to_open = match &args.goal {
        Some(text) => args.input.goal_to_open(text)?,
        None => args.input.terms_to_open()?.with_goals(),
    };
    to_open.options.may_be_empty = true;
    let file = parse_input(&to_open)?;
    if unsolved_exercises(&file).next().is_none() {
        bail!("the input has no goal; write `prove NAME : A = ?` in it, or give the formula with --goal");
    }
    let handle: Arc<WorkHandle> = Arc::default();
    stop_at_a_signal(Arc::clone(&handle))?;
    let effort = Effort { fuel: args.fuel.into(), ..Effort::USUAL };
    let mut worst_status = ExitStatus::Yes;
    for (index, unsolved) in unsolved_exercises(&file).enumerate() {
        // `run_share` gives `None` if a signal has stopped the search, and the verdict is then "unknown". `solve_goal`
        // gives `None` if the formula cannot be typed, which is an error.
        let decided = handle.run_share(|| solve_goal(&file, unsolved.exercise, unsolved.formula, effort));
        let Some(decision) = decided.unwrap_or(Some(Decision::Unknown)) else {
            let name = &unsolved.exercise.name;
            bail!("the goal `{name}` cannot be typed in {}; `cutstep check` says why", file.calculus.id);
        };
        worst_status = worst_status.max(ExitStatus::yes_if(matches!(decision, Decision::Proved(_))));
        let abbreviations = Abbreviations::of(&to_open.source, &file, unsolved.item_index);
        let formatter = ExprFormatter {
            pen: args.appearance.pen(),
            calculus: file.calculus,
            abbreviations: &abbreviations,
            uses_abbreviations: true,
            binder_namer: None,
        };
        let gap = if index > 0 && !args.json { &b"\n"[..] } else { &[] };
        let answer = if args.json {
            args.json(formatter, &unsolved, &decision)?
        } else {
            args.page(formatter, &unsolved, &decision)
        };
        std::io::stdout().write_all(&[gap, &answer].concat())?;
    }
    Ok(worst_status)
}
