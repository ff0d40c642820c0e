//! The command `reaches`, which asks whether a term reduces to another, or has a reduct in common with it.

use super::answer::Answer;
use super::args::{Common, ImageArgs, Only};
use super::entries::Step;
use super::errors::{reported, show};
use super::job::{Job, each_item};
use super::json::List;
use super::output::admit_output;
use super::reduce::redex_line;
use super::stepper;
use crate::logic::notation::{Document, read};
use crate::logic::rewrite::Trace;
use crate::logic::rewrite::search::Found;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::translate::Reachability;
use crate::presentation::document::Tone;
use crate::presentation::session::{Command, Layout, Opening, Session};
use crate::support::source::text::counted;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, bail};

#[derive(clap::Args)]
pub struct Reaches {
    #[command(flatten)]
    common: Common,
    /// The term to reach, which may use the input's definitions
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    to: String,
    /// Ask for at least one step
    #[arg(long)]
    strict: bool,
    /// Ask for a reduct that the two have in common
    #[arg(long, conflicts_with = "strict")]
    join: bool,
    #[command(flatten)]
    only: Only,
    /// How many million nodes each search may make before the answer is `unknown`
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=200))]
    fuel: u16,
    /// Open the steps in the stepper
    #[arg(long, conflicts_with = "json")]
    open: bool,
}

/// Reads the input with the term of `--to` as one more item, so that both are read in one calculus and under the same
/// declarations.
fn with_goal(input: &Opening, goal: &str) -> Option<(Opening, Document)> {
    let goal = Source::new("--to", goal);
    let start = input.source.text.len() + 2;
    let source = Source { text: format!("{}\n;{}\n", input.source.text, goal.text), ..input.source.clone() };
    let is_in_goal = |diagnostic: &Diagnostic| diagnostic.span.as_ref().is_some_and(|span| span.start >= start);
    let say = |diagnostic: &Diagnostic| {
        let (part, offset) = if is_in_goal(diagnostic) { (&goal, start) } else { (&input.source, 0) };
        let within = |at: usize| (at - offset).min(part.text.len());
        show(&diagnostic.clone().with_span(|span| within(span.start)..within(span.end)), part);
    };
    let document = read(&source, input.options).map_err(|error| say(&error)).ok()?;
    document.warnings.iter().for_each(say);
    let goals = document.items.iter().filter(|item| item.span.start >= start).count();
    let fault = document.faults.iter().find(|fault| is_in_goal(fault)).cloned().or_else(|| match goals {
        1 if document.items.len() + document.faults.len() > 1 => None,
        1 => Some(Diagnostic::nowhere("the input has no term to start from; write one after the declarations")),
        _ => Some(Diagnostic::nowhere(format!("--to takes one term, and has {goals}"))),
    });
    fault.inspect(say).is_none().then(|| (Opening { source, ..input.clone() }, document))
}

impl Reaches {
    /// Searches for the steps from the term, and with `--join` also for the steps from the goal.
    fn ask(&self, document: &Document, from: &Expr, to: &Expr) -> Result<Found<Vec<Trace>>> {
        let question = Reachability::new(document.calculus, self.only.rules(document.calculus)?);
        let question = Reachability { fuel: usize::from(self.fuel) * 1_000_000, ..question };
        Ok(match self.join {
            true => question.common_reduct(from, to).map(Vec::from),
            false => question.reaches(from, to, self.strict).map(|trace| vec![trace]),
        })
    }
}

pub fn reaches(args: &Reaches) -> Result<Answer> {
    let mut input = args.common.input.terms()?;
    input.options.keeps_going = args.common.keep_going;
    let Some((opening, mut document)) = with_goal(&input, &args.to) else { return Ok(Answer::Refused) };
    let Some(goal) = document.items.pop().map(|item| item.problem.expr) else { return Ok(Answer::Refused) };
    if args.open {
        let [item] = &document.items[..] else {
            bail!("--open shows the steps of one term, and the input has several")
        };
        if let Found::Yes(traces) = args.ask(&document, &item.problem.expr, &goal)? {
            return open(args, opening, &traces);
        }
    }
    each_item(&args.common, &opening, &document, |job| {
        let found = args.ask(&document, &job.problem.expr, &goal)?;
        answer(job, args, &goal, &found)?;
        Ok(Answer::yes_if(matches!(found, Found::Yes(_))))
    })
}

/// Opens the stepper with each trace as a branch of the history. It starts at the end of the last trace.
fn open(args: &Reaches, opening: Opening, traces: &[Trace]) -> Result<Answer> {
    let source = opening.source.clone();
    let Some(mut session) = reported(Session::open(opening), &source) else { return Ok(Answer::Refused) };
    stepper::apply_settings(&mut session, ImageArgs::default(), args.only.pi, false)?;
    for (term, trace) in (1..).zip(traces) {
        (term > 1).then(|| session.apply(Command::Term(term))).transpose()?;
        trace.steps().iter().try_for_each(|redex| session.apply(Command::Step(Some(session.place_of(redex)))))?;
    }
    session.apply(Command::Layout(Some(Layout::Trace)))?;
    let notice = if args.join {
        "the two meet here; `h` shows the steps of both"
    } else {
        "reached; `u` goes back through the steps"
    };
    session.notice = Some(notice.to_owned());
    stepper::show(session, args.common.look, "`reaches` without --open")
}

fn answer(job: &mut Job, args: &Reaches, goal: &Expr, found: &Found<Vec<Trace>>) -> Result<()> {
    let traces: &[Trace] = if let Found::Yes(traces) = found { traces } else { &[] };
    let pen = job.page.pen;
    let canonical = job.canonical();
    let starts = [&job.problem.expr, goal];
    if let Some(json) = &mut job.json {
        json.expr("to", canonical, goal, Sort::Term)?.put("verdict", found.id());
        for ((trace, start), key) in traces.iter().zip(starts).zip(["steps", "to_steps"]) {
            let mut list = List::default();
            let mut term = start.clone();
            for redex in trace.steps() {
                term = redex.contract(&term);
                list.push(&Step::new(json, canonical, redex, &term)?)?;
            }
            json.list(key, list);
        }
        traces.get(1).map(|trace| json.expr("common", canonical, trace.end(), Sort::Term)).transpose()?;
        return Ok(());
    }
    job.heading(None);
    for (side, start) in starts.into_iter().enumerate() {
        if side == 1 && traces.len() != 1 {
            job.page.expr(pen.dim(if args.join { "and" } else { "to" }), job.printer(), &job.shown(goal), None);
        }
        let mut term = start.clone();
        for redex in traces.get(side).map_or(&[][..], Trace::steps) {
            term = redex.contract(&term);
            admit_output(job.page.len() + 4 * term.size())?;
            job.page.line(redex_line(job, redex));
            job.page.expr(pen.dim("  →"), job.printer(), &job.shown(&term), None);
        }
    }
    let steps: Vec<String> = traces.iter().map(|trace| counted(trace.steps().len(), "step")).collect();
    let (tone, words) = match (found, args.join) {
        (Found::Yes(_), true) => (Tone::Good, format!("they meet after {}", steps.join(" and "))),
        (Found::Yes(_), false) => (Tone::Good, format!("in {}", steps.concat())),
        (Found::No, true) => (Tone::Bad, "they have no reduct in common".to_owned()),
        (Found::No, false) => (Tone::Bad, "no steps lead there".to_owned()),
        (Found::Unknown, _) => (Tone::Bad, "the search ran out of fuel; --fuel gives it more".to_owned()),
    };
    job.page.entry("verdict", pen.say(found.id(), tone) + pen.plain(format!(", {words}")));
    Ok(())
}
