//! The commands `redexes` and `reduce`.

use super::answer::Answer;
use super::args::{Pi, Reduce};
use super::entries::{Step, TracedStep};
use super::errors::complain;
use super::job::{Job, redex_at};
use super::json::List;
use super::output::admit_output;
use crate::logic::notation::{Printer, outcome_text, stop_text};
use crate::logic::rewrite::{self, Outcome, Redex, Reduction, Rule, Rules, Shortcut, Strategy};
use crate::logic::syntax::{Expr, Problem, Sort};
use crate::logic::translate::Translator;
use crate::logic::typing;
use crate::logic::verify::erased;
use crate::presentation::document::{Line, Tone};
use crate::support::limit::Limit;
use crate::support::source::text::counted;
use anyhow::Result;
use std::cell::Cell;

/// How many names of one result are listed for people.
const MOST_NAMES: usize = 5;

/// The rule and the path of a redex, such as `β at 0.1`.
pub fn redex_line(job: &Job, redex: &Redex) -> Line {
    job.page.pen.say(redex.rule.symbol, Tone::Rule) + job.page.pen.plain(format!(" at {}", redex.path))
}

pub fn redexes(job: &mut Job, pi: Pi) -> Result<Answer> {
    let rules = pi.rules(job.calculus)?;
    let expr = &job.problem.expr;
    let mut list = List::default();
    // Each result repeats all that lies outside its redex, so the output grows as the number of redexes times the size.
    admit_output(rules.count(expr).saturating_sub(1).saturating_mul(expr.size()))?;
    if job.json.is_none() {
        job.heading(None);
        job.page.entry(
            "redexes",
            job.page.pen.plain(if rules.count(expr) == 0 {
                "none: it is a normal form".to_owned()
            } else {
                rules.count(expr).to_string()
            }),
        );
    }
    for redex in rules.redexes(expr) {
        let result = redex.contract(expr);
        Limit::Expression.admit(result.size())?;
        if let Some(json) = &job.json {
            list.push(&Step::new(json, job.canonical(), &redex, &result)?)?;
        } else {
            job.page.line(redex_line(job, &redex));
            job.page.expr(job.page.pen.dim("  →"), job.printer(), &job.shown(&result), None);
            admit_output(job.page.len())?;
        }
    }
    job.json.as_mut().map(|json| json.list("redexes", list));
    Ok(Answer::Yes)
}

/// Writes the results of a reduction.
struct ResultWriter {
    /// With `--annotated`, the term with the types that its reducts must carry.
    typed: Option<Problem>,
    annotated: bool,
    has_lost_type: Cell<bool>,
    translator: Option<Translator>,
    trace: Option<List>,
}

impl ResultWriter {
    fn shown(&self, job: &Job, result: &Expr) -> Result<Expr, Limit> {
        let Some(typed) = &self.typed else { return Ok(result.clone()) };
        // A reduct's simple types can be inferred again. Quantified types cannot, so with quantifiers the reduct is
        // made self-contained below.
        let typed = typed.with(result.clone());
        if !job.calculus.is_built_in() && typing::is_untypable(job.calculus, &typed) {
            if !self.has_lost_type.replace(true) {
                complain(
                    "warning: a step has lost the term's type, so its result has no annotations; see `cutstep verify subject-reduction`",
                );
            }
            return Ok(erased(result, &mut || true));
        }
        let expr =
            if job.calculus.has_quantifiers() { typed.self_contained(&job.problem.assumptions) } else { typed.expr };
        Limit::Expression.admit(expr.annotated_size())?;
        Ok(expr)
    }

    fn printer(&self, printer: Printer) -> Printer {
        Printer { annotated: self.annotated, ..printer }
    }

    fn step(&mut self, job: &mut Job, redex: &Redex, result: &Expr) -> Result<(), Limit> {
        if self.trace.is_none() {
            return Ok(());
        }
        let units = self.translator.and_then(|translator| translator.units(result).ok());
        let shown = self.shown(job, result)?;
        let canonical = self.printer(job.canonical());
        if let (Some(trace), Some(json)) = (&mut self.trace, &job.json) {
            let step = Step::new(json, canonical, redex, &shown)?;
            return trace.push(&TracedStep { step, units });
        }
        admit_output(job.page.len() + 4 * result.size())?;
        let pen = job.page.pen;
        let units = units.filter(|_| self.translator.is_some_and(Translator::shows_units));
        let units = units.map(|units| pen.dim(format!(", {}", counted(units, "unit")))).unwrap_or_default();
        job.page.line(redex_line(job, redex) + units);
        job.page.expr(pen.dim("  →"), self.printer(job.printer()), &job.shown(&shown), None);
        Ok(())
    }
}

pub fn reduce(job: &mut Job, args: &Reduce) -> Result<Answer> {
    let rules = args.only.rules(job.calculus)?;
    job.calculus.admit(args.strategy)?;
    // Only a trace counts units, and reading a translation takes about a millisecond, so the translation is read only
    // when it is needed.
    let is_wanted = args.trace || args.image.with.is_some();
    let translator = if is_wanted { args.image.optional_translator(job)? } else { None };
    let typed = if args.annotated { typing::derive(job.calculus, job.problem)?.elaborated() } else { None };
    if args.annotated && typed.is_none() {
        complain(
            "warning: the term is not typed, so its results have only the annotations that were written; see `cutstep check`",
        );
    }
    let start = typed.as_ref().unwrap_or(job.problem).expr.clone();
    let mut results = ResultWriter {
        typed,
        annotated: args.annotated,
        has_lost_type: Cell::default(),
        translator,
        trace: args.trace.then(List::default),
    };
    if job.json.is_none() {
        job.heading(None);
    }
    let (outcome, steps, result) = if args.at.is_empty() {
        by_strategy(job, args, rules, start, &mut results)
    } else {
        by_paths(job, args, rules, start, &mut results)?
    };
    let shown = results.shown(job, &result)?;
    let canonical = results.printer(job.canonical());
    let numeral = job.calculus.as_numeral(&result);
    let names = job.names_of(&result);
    if let Some(json) = &mut job.json {
        json.put("outcome", outcome.id()).put("steps", &steps).expr("result", canonical, &shown, Sort::Term)?;
        numeral.map(|n| json.put("numeral", &n));
        (!names.is_empty()).then(|| json.put("names", &Vec::from_iter(names.iter().map(|name| name.as_str()))));
        results.trace.map(|trace| json.list("trace", trace));
    } else {
        let tone = if outcome == Outcome::Cycle || outcome == Outcome::Limit { Tone::Bad } else { Tone::Good };
        // The last term of a runaway reduction is of no use to a reader in full.
        let is_runaway = outcome == Outcome::Limit && result.size() > 2000;
        job.page.expr(
            job.page.pen.dim("result"),
            results.printer(job.printer()),
            &job.shown(&if is_runaway { shown.abridged(100) } else { shown }),
            None,
        );
        let pen = job.page.pen;
        let numeral = numeral.map(|n| pen.plain(format!("the numeral ⌜{n}⌝")));
        let names = names.iter().take(MOST_NAMES).map(|name| pen.quote(name, Tone::Strong));
        let known = Line::joined(numeral.into_iter().chain(names), &pen.plain(", or "));
        if !known.is_empty() {
            job.page.entry("that is", known);
        }
        let stop = (outcome == Outcome::Normal && args.strategy.why_it_stops_early().is_some())
            .then(|| stop_text(args.strategy, rules.count(&result)))
            .flatten();
        let words = stop.map_or_else(
            || outcome_text(outcome, steps),
            |why| format!("no step is left after {}: {why}", counted(steps, "step")),
        );
        job.page.entry("outcome", pen.say(words, tone));
        if matches!(outcome, Outcome::Limit | Outcome::Cycle) && has_y_by_value(job, args.strategy) {
            job.page.entry(
                "why",
                pen.plain("by value, Y unfolds before its function is called, and so for ever; the prelude's Z waits"),
            );
        }
    }
    job.abandon(result);
    Ok(Answer::yes_if(matches!(outcome, Outcome::Normal | Outcome::Stopped)))
}

/// Whether the input has Curry's `Y`, under a strategy or a rule that reduces an argument first.
fn has_y_by_value(job: &Job, strategy: Strategy) -> bool {
    let calculus = job.calculus;
    let term = &job.problem.expr;
    let Some(y) = calculus.y_combinator() else { return false };
    let waits_for_value = |rule: &Rule| rule.letters.iter().any(|(letter, _)| letter.starts_with('V'));
    (matches!(strategy, Strategy::Value | Strategy::Innermost) || calculus.rules().iter().any(waits_for_value))
        && !term.find(|part, _| (part.size() >= y.size()).then(|| *part == y)).is_empty()
}

type ReductionEnd = (Outcome, u64, Expr);

fn by_strategy(job: &mut Job, args: &Reduce, rules: Rules, mut term: Expr, results: &mut ResultWriter) -> ReductionEnd {
    let strategy = args.strategy.seeded(args.seed);
    if !args.trace {
        return rewrite::reduce(
            rules,
            &term,
            strategy,
            args.max_steps,
            if args.annotated { Shortcut::None } else { job.calculus.shortcut() },
        );
    }
    let mut reduction = Reduction::new(rules, term.clone(), strategy, args.max_steps);
    while let Some(redex) = reduction.next_redex()
        && reduction.step()
    {
        let next = reduction.term();
        if results.step(job, &redex, &next).is_err() {
            return (Outcome::Limit, reduction.steps() - 1, term);
        }
        term = next;
    }
    (reduction.finish(), reduction.steps(), reduction.term())
}

fn by_paths(
    job: &mut Job,
    args: &Reduce,
    rules: Rules,
    mut term: Expr,
    results: &mut ResultWriter,
) -> Result<ReductionEnd> {
    for (steps, path) in (0..).zip(&args.at) {
        let redex = redex_at(rules, &term, path)?;
        let next = redex.contract(&term);
        if steps >= args.max_steps
            || Limit::Expression.admit(next.size()).and_then(|()| results.step(job, &redex, &next)).is_err()
        {
            return Ok((Outcome::Limit, steps, term));
        }
        term = next;
    }
    Ok((if rules.count(&term) == 0 { Outcome::Normal } else { Outcome::Stopped }, args.at.len() as u64, term))
}
