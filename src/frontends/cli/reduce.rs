//! The commands `redexes`, which lists the steps that a term can take, and `reduce`, which takes steps.
//!
//! A traced step also counts the *units* of its result. The translation into the λ-calculus passes along a dummy
//! argument, the garbage, and a unit is one application `s(…)` in the garbage.

use super::args::{LazyPiArgs, ReduceArgs};
use super::entries::{Step, TracedStep};
use super::errors::print_to_stderr;
use super::exit_status::ExitStatus;
use super::job::{Job, redex_at};
use super::json::List;
use super::output::check_output_size;
use crate::logic::notation::{Printer, outcome_text, stop_text};
use crate::logic::rewrite::{self, Outcome, Redex, Reduction, Rule, Rules, Shortcut, Strategy};
use crate::logic::syntax::{Expr, Sort, TypingProblem};
use crate::logic::translate::Translator;
use crate::logic::typing;
use crate::presentation::document::{Line, TextKind};
use crate::support::limit::Limit;
use crate::support::source::text::count_with_noun;
use anyhow::Result;
use std::cell::Cell;

/// A result may equal several of the input's definitions. The text for people names at most this many definitions.
const MAX_NAMES_SHOWN: usize = 5;

/// Writes the rule and the path of a redex, such as `β at 0.1`.
pub fn redex_line(job: &Job, redex: &Redex) -> Line {
    job.page.pen.text(redex.rule.symbol, TextKind::Rule) + job.page.pen.plain(format!(" at {}", redex.path))
}

/// Lists each redex of the job's term, with the result of contracting it.
pub fn redexes(job: &mut Job, pi: LazyPiArgs) -> Result<ExitStatus> {
    let rules = pi.rules(job.calculus)?;
    let expr = &job.problem.expr;
    let mut list = List::default();
    // Each result is printed as a whole term, so the output is about the number of redexes times the term's size.
    check_output_size(rules.redex_count(expr).saturating_sub(1).saturating_mul(expr.size()))?;
    if job.json.is_none() {
        job.heading(None);
        job.page.entry(
            "redexes",
            job.page.pen.plain(if rules.redex_count(expr) == 0 {
                "none: it is a normal form".to_owned()
            } else {
                rules.redex_count(expr).to_string()
            }),
        );
    }
    for redex in rules.redexes(expr) {
        let result = redex.contract(expr);
        Limit::Expression.check_node_count(result.size())?;
        if let Some(json) = &job.json {
            list.push(&Step::new(json, job.canonical_printer(), &redex, &result)?)?;
        } else {
            job.page.line(redex_line(job, &redex));
            job.page.expr(job.page.pen.dim("  →"), job.printer(), &job.shown(&result), None);
            check_output_size(job.page.len())?;
        }
    }
    job.json.as_mut().map(|json| json.list("redexes", list));
    Ok(ExitStatus::Yes)
}

/// Writes the results of a reduction.
struct ResultWriter {
    /// With `--annotated`, the starting term with its inferred types. It is `None` if the term is not typed.
    typed: Option<TypingProblem>,
    /// Whether `--annotated` is given.
    annotated: bool,
    /// Whether the warning that a step has lost the term's type has been printed.
    has_warned_of_lost_type: Cell<bool>,
    /// The translator that counts the units after each traced step.
    translator: Option<Translator>,
    /// The steps so far, for the JSON. This is `Some` exactly if `--trace` is given, even when the output is text.
    trace: Option<List>,
}

impl ResultWriter {
    /// Returns a reduct with the type annotations that are to be printed.
    fn with_annotations(&self, job: &Job, result: &Expr) -> Result<Expr, Limit> {
        let Some(typed) = &self.typed else { return Ok(result.clone()) };
        let typed = typed.with_reduct(result.clone());
        // The rules of a user's calculus may not preserve types, and the old annotations would then be wrong.
        if !job.calculus.is_built_in() && typing::is_untypable(job.calculus, &typed) {
            if !self.has_warned_of_lost_type.replace(true) {
                print_to_stderr(
                    "warning: a step has lost the term's type, so its result has no annotations; see `cutstep verify subject-reduction`",
                );
            }
            return Ok(result.without_annotations());
        }
        // With quantifiers, the type of a free variable cannot be inferred, so it is written at the first use.
        let expr =
            if job.calculus.has_quantifiers() { typed.self_contained(&job.problem.assumptions) } else { typed.expr };
        Limit::Expression.check_node_count(expr.annotated_size())?;
        Ok(expr)
    }

    /// Returns `printer`, set to print type annotations if they are wanted.
    fn printer(&self, printer: Printer) -> Printer {
        Printer { annotated: self.annotated, ..printer }
    }

    /// Writes one step of the trace. Without `--trace`, this does nothing.
    fn write_step(&mut self, job: &mut Job, redex: &Redex, result: &Expr) -> Result<(), Limit> {
        if self.trace.is_none() {
            return Ok(());
        }
        let units = self.translator.and_then(|translator| translator.units(result).ok());
        let annotated_result = self.with_annotations(job, result)?;
        let canonical = self.printer(job.canonical_printer());
        if let (Some(trace), Some(json)) = (&mut self.trace, &job.json) {
            let step = Step::new(json, canonical, redex, &annotated_result)?;
            return trace.push(&TracedStep { step, units });
        }
        // A node is estimated at four bytes of text.
        check_output_size(job.page.len() + 4 * result.size())?;
        let pen = job.page.pen;
        let shows_units = self.translator.is_some_and(Translator::shows_units);
        let units_note = match units {
            Some(count) if shows_units => pen.dim(format!(", {}", count_with_noun(count, "unit"))),
            _ => Line::default(),
        };
        job.page.line(redex_line(job, redex) + units_note);
        job.page.expr(pen.dim("  →"), self.printer(job.printer()), &job.shown(&annotated_result), None);
        Ok(())
    }
}

/// Reduces the job's term, by the strategy or at the paths of `--at`, and writes the result.
pub fn reduce(job: &mut Job, args: &ReduceArgs) -> Result<ExitStatus> {
    let rules = args.rule_choice.rules(job.calculus)?;
    job.calculus.check_strategy(args.strategy)?;
    // Making a translator parses its definition, which takes about a millisecond. So a translator is made only for a
    // trace, which counts units, or to check the translation that `--with` names.
    let needs_translator = args.trace || args.image.with.is_some();
    let translator = if needs_translator { args.image.optional_translator(job)? } else { None };
    // `elaborated` gives the term with its inferred types written in as annotations.
    let typed = if args.annotated { typing::derive(job.calculus, job.problem)?.elaborated() } else { None };
    if args.annotated && typed.is_none() {
        print_to_stderr(
            "warning: the term is not typed, so its results have only the annotations that were written; see `cutstep check`",
        );
    }
    let start = typed.as_ref().unwrap_or(job.problem).expr.clone();
    let mut writer = ResultWriter {
        typed,
        annotated: args.annotated,
        has_warned_of_lost_type: Cell::default(),
        translator,
        trace: args.trace.then(List::default),
    };
    if job.json.is_none() {
        job.heading(None);
    }
    let (outcome, step_count, result) = if args.at.is_empty() {
        reduce_by_strategy(job, args, rules, start, &mut writer)
    } else {
        reduce_at_paths(job, args, rules, start, &mut writer)?
    };
    let annotated_result = writer.with_annotations(job, &result)?;
    let canonical = writer.printer(job.canonical_printer());
    // The result may be a Church numeral, or equal to some of the input's definitions. The answer then says so.
    let numeral = job.calculus.as_numeral(&result);
    let names = job.names_of(&result);
    if let Some(json) = &mut job.json {
        json.put("outcome", outcome.id()).put("steps", &step_count);
        json.expr("result", canonical, &annotated_result, Sort::Term)?;
        numeral.map(|n| json.put("numeral", &n));
        (!names.is_empty()).then(|| json.put("names", &Vec::from_iter(names.iter().map(|name| name.as_str()))));
        writer.trace.map(|trace| json.list("trace", trace));
    } else {
        let text_kind =
            if outcome == Outcome::Cycle || outcome == Outcome::Limit { TextKind::Bad } else { TextKind::Good };
        // A term that has grown until a limit stopped the reduction is abridged.
        let is_too_large_to_read = outcome == Outcome::Limit && result.size() > 2000;
        let result_to_print = if is_too_large_to_read { annotated_result.abridged(100) } else { annotated_result };
        let pen = job.page.pen;
        job.page.expr(pen.dim("result"), writer.printer(job.printer()), &job.shown(&result_to_print), None);
        let numeral = numeral.map(|n| pen.plain(format!("the numeral ⌜{n}⌝")));
        let names = names.iter().take(MAX_NAMES_SHOWN).map(|name| pen.verbatim(name, TextKind::Strong));
        let equivalents = Line::joined(numeral.into_iter().chain(names), &pen.plain(", or "));
        if !equivalents.is_empty() {
            job.page.entry("that is", equivalents);
        }
        // A strategy such as call-by-name may end while redexes are left.
        let why_stopped_early = if outcome == Outcome::Normal && args.strategy.why_it_stops_early().is_some() {
            stop_text(args.strategy, rules.redex_count(&result))
        } else {
            None
        };
        let words = why_stopped_early.map_or_else(
            || outcome_text(outcome, step_count),
            |why| format!("no step is left after {}: {why}", count_with_noun(step_count, "step")),
        );
        job.page.entry("outcome", pen.text(words, text_kind));
        if matches!(outcome, Outcome::Limit | Outcome::Cycle) && has_y_by_value(job, args.strategy) {
            job.page.entry(
                "why",
                pen.plain("by value, Y unfolds before its function is called, and so for ever; the prelude's Z waits"),
            );
        }
    }
    job.drop_or_leak(result);
    Ok(ExitStatus::yes_if(matches!(outcome, Outcome::Normal | Outcome::Stopped)))
}

/// Whether the term contains Curry's `Y` and is reduced by value, so that `Y` unfolds for ever. Either the strategy or
/// the rules of the calculus may make the reduction one by value.
fn has_y_by_value(job: &Job, strategy: Strategy) -> bool {
    let calculus = job.calculus;
    let term = &job.problem.expr;
    let Some(y) = calculus.y_combinator() else { return false };
    // A metavariable whose name starts with `V` matches only values.
    let waits_for_value = |rule: &Rule| rule.metavariables.iter().any(|(name, _)| name.starts_with('V'));
    let is_by_value =
        matches!(strategy, Strategy::Value | Strategy::Innermost) || calculus.rules().iter().any(waits_for_value);
    // The answer `None` makes the search skip a part that is too small to contain `Y`.
    is_by_value && !term.find_outermost(|part, _| (part.size() >= y.size()).then(|| *part == y)).is_empty()
}

/// Why a reduction ended, how many steps it took, and its last term.
type ReductionEnd = (Outcome, u64, Expr);

/// Reduces by `--strategy`. Without `--trace` or `--annotated`, a `Shortcut`, which is a faster normaliser, may do the
/// work.
fn reduce_by_strategy(
    job: &mut Job,
    args: &ReduceArgs,
    rules: Rules,
    mut term: Expr,
    writer: &mut ResultWriter,
) -> ReductionEnd {
    let strategy = args.strategy.seeded(args.seed);
    if !args.trace {
        let shortcut = if args.annotated { Shortcut::None } else { job.calculus.shortcut() };
        return rewrite::reduce(rules, &term, strategy, args.max_steps, shortcut);
    }
    let mut reduction = Reduction::new(rules, term.clone(), strategy, args.max_steps);
    while let Some(redex) = reduction.next_redex()
        && reduction.step()
    {
        let next = reduction.term();
        // If the trace has become too large to write, the reduction ends before this step.
        if writer.write_step(job, &redex, &next).is_err() {
            return (Outcome::Limit, reduction.steps() - 1, term);
        }
        term = next;
    }
    (reduction.finish(), reduction.steps(), reduction.term())
}

/// Takes one step at each path of `--at`, in order.
fn reduce_at_paths(
    job: &mut Job,
    args: &ReduceArgs,
    rules: Rules,
    mut term: Expr,
    writer: &mut ResultWriter,
) -> Result<ReductionEnd> {
    for (step_count, path) in (0..).zip(&args.at) {
        let redex = redex_at(rules, &term, path)?;
        let next = redex.contract(&term);
        let is_past_limit = step_count >= args.max_steps || Limit::Expression.check_node_count(next.size()).is_err();
        if is_past_limit || writer.write_step(job, &redex, &next).is_err() {
            return Ok((Outcome::Limit, step_count, term));
        }
        term = next;
    }
    Ok((if rules.redex_count(&term) == 0 { Outcome::Normal } else { Outcome::Stopped }, args.at.len() as u64, term))
}
