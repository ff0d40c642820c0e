//! The command `check`, which infers or checks the type of each term.
//!
//! A *goal* is a hole `?` in an unfinished proof, and is listed with the sequent that it must prove.

use super::entries;
use super::exit_status::ExitStatus;
use super::job::Job;
use super::json::{List, Object};
use super::output::check_output_size;
use super::page::Page;
use crate::logic::notation::{Printer, for_derivation, type_error_message};
use crate::logic::proving::{Goal, PartialProof};
use crate::logic::syntax::{Expr, Name, Sort};
use crate::logic::typing::{self, Typing, TypingVerdict};
use crate::presentation::document::proof::ProofWriter;
use crate::presentation::document::{Block, Line, TextKind};
use crate::presentation::export::grid;
use crate::presentation::view::proof::blocks;
use crate::support::limit::Limit;
use crate::support::source::text::count_with_noun;
use anyhow::{Result, bail};

/// The maximum number of goals in a term that is checked. Each goal is listed with all its hypotheses, so the output
/// can be far larger than the term.
const MAX_GOALS: usize = 1_000;

/// The derivation of a term of up to this many nodes keeps the names as written. In a larger term, a binder that
/// shadows another name is renamed.
const MAX_NODES_AS_WRITTEN: usize = 5_000;

/// Types the job's term, and writes the verdict with the type or the type error. `with_domains` adds to the derivation
/// its premises on domains, which are the kinds of type variables.
pub fn check(job: &mut Job, with_derivation: bool, with_domains: bool) -> Result<ExitStatus> {
    let typing = if with_derivation {
        // `for_derivation` renames the binders that shadow another name.
        typing::derive(job.calculus, &for_derivation(job.calculus, job.problem))?
    } else {
        // This check also finds out whether the term needs the rule `LConv`, which converts a co-term's type.
        typing::check_conversions(job.calculus, job.problem)?
    };
    if typing.failure.is_none() {
        check_sequent_size(&typing.context, typing.ty.as_ref())?;
        // A co-term also has a left type, which is the type that it takes.
        check_sequent_size(&[], typing.left_type.as_ref())?;
    }
    let canonical = job.canonical_printer();
    let partial_proof = job.problem.expr.has_goals().then(|| PartialProof::new(job.calculus, job.problem)).flatten();
    let goals: Vec<Goal> = partial_proof.iter().flat_map(PartialProof::goals).take(MAX_GOALS + 1).collect();
    if goals.len() > MAX_GOALS {
        bail!("the term has more than {MAX_GOALS} goals, which is too many to list");
    }
    goals.iter().try_for_each(check_goal_size)?;
    match &mut job.json {
        Some(json) => {
            write_json(json, canonical, &typing, with_derivation)?;
            if partial_proof.is_some() {
                json.put("goals", &Vec::from_iter(goals.iter().map(|goal| goal_entry(canonical, goal))));
            }
        }
        None => write_page(job, &typing, &goals, with_derivation, with_domains)?,
    }
    Ok(ExitStatus::yes_if(typing.verdict() == TypingVerdict::Typed))
}

fn context_of(goal: &Goal) -> Vec<(Name, Expr)> {
    goal.hypotheses.iter().map(|hypothesis| (hypothesis.name, hypothesis.ty.clone())).collect()
}

/// Returns an error if the types of a goal are too large to write out.
fn check_goal_size(goal: &Goal) -> Result<(), Limit> {
    check_sequent_size(&context_of(goal), goal.types.right.as_ref())?;
    check_sequent_size(&[], goal.types.left.as_ref())
}

/// Makes the JSON of a goal. Its `input` is the type that a co-term takes, and its `type` is the one to prove.
fn goal_entry(printer: Printer, goal: &Goal) -> serde_json::Value {
    let text = |ty: &Option<Expr>| ty.as_ref().map(|ty| printer.type_text(ty));
    serde_json::json!({
        "path": &goal.path[..],
        "sort": goal.sort.noun(),
        "context": context_as_json(printer, &context_of(goal)),
        "input": text(&goal.types.left),
        "type": text(&goal.types.right),
    })
}

/// Writes a goal as a sequent, such as `f : A → B, x : A ⊢ B`. If the goal is a co-term that takes an `A`, the left
/// side ends in `| A`. Hypotheses that are co-variables stand to the right of `⊢`.
fn goal_line(job: &Job, goal: &Goal) -> Line {
    let pen = job.page.pen;
    let formula = |ty: &Expr| pen.expr_line(job.printer(), &job.formatter().abbreviations.shortened(ty), Sort::Type);
    let hypotheses_on_side = |is_right: bool| {
        let on_this_side =
            goal.hypotheses.iter().filter(move |hypothesis| (hypothesis.sort == Sort::CoTerm) == is_right);
        on_this_side.map(|hypothesis| {
            pen.verbatim(&hypothesis.name, TextKind::Plain) + pen.sign(" : ") + formula(&hypothesis.ty)
        })
    };
    let comma = pen.plain(", ");
    let left_type = goal.types.left.as_ref().map(|ty| pen.sign("| ") + formula(ty));
    let right_side = Line::joined(goal.types.right.iter().map(formula).chain(hypotheses_on_side(true)), &comma);
    let parts =
        [Line::joined(hypotheses_on_side(false), &comma), left_type.unwrap_or_default(), pen.sign("⊢"), right_side];
    Line::joined_without_empty(parts, &Line::blank(1))
}

/// Returns an error if the types of a sequent are too large to write out.
pub fn check_sequent_size(context: &[(Name, Expr)], ty: Option<&Expr>) -> Result<(), Limit> {
    let sizes = || context.iter().map(|(_, ty)| ty).chain(ty).map(Expr::size);
    sizes().try_for_each(|size| Limit::Type.check_node_count(size))?;
    // The output is estimated at two bytes for each node.
    check_output_size(2 * sizes().sum::<usize>())
}

fn context_as_json(printer: Printer, names: &[(Name, Expr)]) -> serde_json::Map<String, serde_json::Value> {
    names.iter().map(|(name, ty)| (name.to_string(), printer.type_text(ty).into())).collect()
}

/// Adds a type and its context to the JSON. A command may have no type, and then gets `null`.
pub fn write_sequent_json(
    json: &mut Object,
    printer: Printer,
    context: &[(Name, Expr)],
    ty: Option<&Expr>,
) -> Result<(), Limit> {
    match ty {
        Some(ty) => json.expr("type", printer, ty, Sort::Type)?,
        None => json.put("type", &()),
    };
    json.put("context", &context_as_json(printer, context));
    Ok(())
}

/// Writes the domain (the kind) of each type variable, which is the paper's context `Δ`. Only a calculus with type
/// operators has domains.
pub fn write_domains_json(json: &mut Object, printer: Printer, typing: &Typing) {
    if printer.calculus.has_type_operators() {
        json.put("domains", &context_as_json(printer, &typing.domains()));
    }
}

/// Writes a type, and then its context with one variable to a line.
pub fn write_sequent_page(page: &mut Page, printer: Printer, context: &[(Name, Expr)], ty: Option<&Expr>) {
    if let Some(ty) = ty {
        page.ty("type", Line::default(), printer, ty);
    }
    for (i, (name, ty)) in context.iter().enumerate() {
        page.ty(if i == 0 { "context" } else { "" }, Line::of(format!("{name} : "), TextKind::Plain), printer, ty);
    }
}

fn write_json(json: &mut Object, printer: Printer, typing: &Typing, with_derivation: bool) -> Result<(), Limit> {
    let expr = &typing.problem.expr;
    let derivation = &typing.derivation;
    json.put("verdict", typing.verdict().id());
    if let Some(error) = &typing.failure {
        let message = type_error_message(printer, expr, error);
        json.put("error", &entries::TypeError { message, path: &error.path });
    } else {
        if let Some(left_type) = &typing.left_type {
            json.expr("input", printer, left_type, Sort::Type)?;
        }
        write_sequent_json(json, printer, &typing.context, typing.ty.as_ref())?;
        write_domains_json(json, printer, typing);
        json.put("needs_lconv", &typing.needs_lconv());
    }
    if !with_derivation {
        return Ok(());
    }
    let type_sizes = || {
        derivation
            .iter()
            .flat_map(|(_, inference)| {
                [
                    &inference.left_type,
                    &inference.right_type,
                    &inference.unreduced.left_type,
                    &inference.unreduced.right_type,
                ]
            })
            .flatten()
            .map(Expr::size)
    };
    // The output has each inference's types and path. A path is as long as its node is deep, and the depths of all
    // nodes add up to about the sizes of all subexpressions. So those sizes are counted in place of the paths.
    type_sizes().try_for_each(|size| Limit::Type.check_node_count(size))?;
    let total_subexpression_size: usize = derivation.iter().map(|(_, inference)| inference.expr.size()).sum();
    check_output_size(2 * (type_sizes().sum::<usize>() + total_subexpression_size))?;
    let mut list = List::default();
    for (id, inference) in derivation.iter() {
        let text =
            |ty: &Option<Expr>| ty.as_ref().map(|ty| printer.type_text(&derivation.with_eigenvariables_named(id, ty)));
        list.push(&entries::Inference {
            rule: inference.rule,
            path: &expr.path_to(inference.position).unwrap_or_default(),
            output: text(&inference.right_type),
            input: text(&inference.left_type),
            unreduced_type: text(&inference.unreduced.right_type),
            unreduced_input: text(&inference.unreduced.left_type),
        })?;
    }
    json.list("derivation", list);
    Ok(())
}

fn write_page(
    job: &mut Job,
    typing: &Typing,
    goals: &[Goal],
    with_derivation: bool,
    with_domains: bool,
) -> Result<(), Limit> {
    let pen = job.page.pen;
    let printer = job.printer();
    job.heading(typing.failure.as_ref().map(|error| &error.path));
    match &typing.failure {
        Some(error) => {
            let verdict = match typing.verdict() {
                TypingVerdict::NeedsAnnotation => "needs an annotation",
                other => other.id(),
            };
            job.page.entry("verdict", pen.text(verdict, TextKind::Bad));
            let cause = type_error_message(printer, &typing.problem.expr, error);
            job.page.entry("cause", pen.verbatim(&cause, TextKind::Plain));
        }
        None => {
            // `LConv` converts the type of a co-term. The paper lacks that rule, so its use is pointed out.
            let lconv_remark = if typing.needs_lconv() { ", but only with our rule LConv" } else { "" };
            let goals_remark = if goals.is_empty() {
                String::new()
            } else {
                format!(", with {} left", count_with_noun(goals.len(), "goal"))
            };
            job.page.entry(
                "verdict",
                pen.text("typed", TextKind::Good) + pen.plain(lconv_remark) + pen.plain(goals_remark),
            );
            if let Some(left_type) = typing.left_type.as_ref().map(|ty| job.shown(ty)) {
                job.page.ty("takes", Line::default(), printer, &left_type);
            }
            let context: Vec<(Name, Expr)> = typing.context.iter().map(|(name, ty)| (*name, job.shown(ty))).collect();
            let ty = typing.ty.as_ref().map(|ty| job.shown(ty));
            write_sequent_page(&mut job.page, printer, &context, ty.as_ref());
            for (goal, number) in goals.iter().zip(1..) {
                let line = goal_line(job, goal);
                job.page.entry(&format!("goal {number}"), line);
            }
        }
    }
    if !with_derivation {
        return Ok(());
    }
    let has_domains = with_domains && job.calculus.has_type_operators();
    let as_written = Some(&job.problem.expr).filter(|term| term.size() <= MAX_NODES_AS_WRITTEN);
    let proof_writer = ProofWriter { has_domains, as_written, ..ProofWriter::new(job.formatter(), typing) };
    for block in blocks(proof_writer, job.page.width.max(60)) {
        if matches!(block, Block::Tree { .. }) {
            job.page.line(Line::default());
        }
        for line in grid::lines(&[block], pen, job.page.width) {
            job.page.line(line);
        }
        check_output_size(job.page.len())?;
    }
    Ok(())
}
