//! The command `reaches`, which asks whether a term reduces to a *target*, or has a reduct in common with the target.
//! `--to` gives the target.

use super::args::{CommonArgs, ImageArgs, RuleChoiceArgs};
use super::entries::Step;
use super::errors::{error_in, show};
use super::exit_status::ExitStatus;
use super::job::{Job, each_item};
use super::json::List;
use super::output::check_output_size;
use super::reduce::redex_line;
use super::stepper;
use crate::logic::notation::{ParsedFile, read};
use crate::logic::rewrite::Trace;
use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::translate::Reachability;
use crate::presentation::document::TextKind;
use crate::presentation::session::{Command, Layout, Session, SourceToOpen};
use crate::support::source::text::count_with_noun;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, bail};

#[derive(clap::Args)]
pub struct ReachesArgs {
    #[command(flatten)]
    common: CommonArgs,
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
    rule_choice: RuleChoiceArgs,
    /// How many million nodes each search may make before the answer is `unknown`
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=200))]
    fuel: u16,
    /// Open the steps in the stepper
    #[arg(long, conflicts_with = "json")]
    open: bool,
}

/// Parses the input with the target appended as its last term, so that both are in one calculus and under the same
/// declarations. Returns that longer input, its terms without the target, and the target.
fn parse_with_target(input: &SourceToOpen, target: &str) -> Result<(SourceToOpen, ParsedFile, Expr)> {
    let target = Source::new("--to", target);
    // The target comes after the two bytes `\n;`.
    let target_start = input.source.text.len() + 2;
    let source = Source { text: format!("{}\n;{}\n", input.source.text, target.text), ..input.source.clone() };
    let is_in_target =
        |diagnostic: &Diagnostic| diagnostic.span.as_ref().is_some_and(|span| span.start >= target_start);
    // An error is shown in the text that the user wrote, so its place is moved back into the input or the target.
    let in_own_text = |diagnostic: &Diagnostic| {
        let (own_source, offset) = if is_in_target(diagnostic) { (&target, target_start) } else { (&input.source, 0) };
        let own_offset = |source_offset: usize| (source_offset - offset).min(own_source.text.len());
        (own_source, diagnostic.clone().with_span(|span| own_offset(span.start)..own_offset(span.end)))
    };
    let error_in_own_text = |error: &Diagnostic| {
        let (own_source, error) = in_own_text(error);
        error_in(own_source, error)
    };
    let mut file = read(&source, input.options).map_err(|error| error_in_own_text(&error))?;
    file.warnings.iter().map(in_own_text).for_each(|(own_source, warning)| show(&warning, own_source));
    // With `--keep-going`, a term that fails to parse leaves its error in `parse_errors`.
    if let Some(error) = file.parse_errors.iter().find(|error| is_in_target(error)) {
        return Err(error_in_own_text(error));
    }
    let target_count = file.items.iter().filter(|item| item.span.start >= target_start).count();
    let Some(target_item) = file.items.pop().filter(|_| target_count == 1) else {
        let why = format!("--to takes one term, and has {target_count}");
        return Err(error_in_own_text(&Diagnostic::without_place(why)));
    };
    if file.items.is_empty() && file.parse_errors.is_empty() {
        let why = "the input has no term to start from; write one after the declarations";
        return Err(error_in_own_text(&Diagnostic::without_place(why)));
    }
    Ok((SourceToOpen { source, ..input.clone() }, file, target_item.problem.expr))
}

impl ReachesArgs {
    /// Searches for one trace from `from` to `to`. With `--join`, it searches for two traces that end in the same term,
    /// one from `from` and one from `to`.
    fn search(&self, file: &ParsedFile, from: &Expr, to: &Expr) -> Result<SearchOutcome<Vec<Trace>>> {
        let reachability = Reachability::new(file.calculus, self.rule_choice.rules(file.calculus)?);
        let reachability = Reachability { fuel: usize::from(self.fuel) * 1_000_000, ..reachability };
        Ok(match self.join {
            true => reachability.common_reduct(from, to).map(Vec::from),
            false => reachability.reaches(from, to, self.strict).map(|trace| vec![trace]),
        })
    }
}

pub fn reaches(args: &ReachesArgs) -> Result<ExitStatus> {
    let mut input = args.common.input.terms_to_open()?;
    input.options.keeps_going = args.common.keep_going;
    let (to_open, file, target) = parse_with_target(&input, &args.to)?;
    if args.open {
        let [item] = &file.items[..] else { bail!("--open shows the steps of one term, and the input has several") };
        if let SearchOutcome::Yes(traces) = args.search(&file, &item.problem.expr, &target)? {
            return open_in_stepper(args, to_open, &traces);
        }
    }
    each_item(&args.common, &to_open, &file, |job| {
        let outcome = args.search(&file, &job.problem.expr, &target)?;
        write_answer(job, args, &target, &outcome)?;
        Ok(ExitStatus::yes_if(matches!(outcome, SearchOutcome::Yes(_))))
    })
}

/// Opens the stepper at the end of the last trace, with each trace as a branch of the undo history.
fn open_in_stepper(args: &ReachesArgs, to_open: SourceToOpen, traces: &[Trace]) -> Result<ExitStatus> {
    let source = to_open.source.clone();
    let mut session = Session::open(to_open).map_err(|error| error_in(&source, error))?;
    let is_resumed = false;
    stepper::apply_settings(&mut session, ImageArgs::default(), args.rule_choice.pi, is_resumed)?;
    for (term_number, trace) in (1..).zip(traces) {
        // The second trace starts from the target, which is the second term of the session's input.
        if term_number > 1 {
            session.apply(Command::Term(term_number))?;
        }
        trace.steps().iter().try_for_each(|redex| session.apply(Command::Step(Some(session.redex_name_of(redex)))))?;
    }
    session.apply(Command::Layout(Some(Layout::Trace)))?;
    let notice = if args.join {
        "the two meet here; `h` shows the steps of both"
    } else {
        "reached; `u` goes back through the steps"
    };
    session.notice = Some(notice.to_owned());
    // The last argument is what the user is told to run instead if the stepper cannot open.
    stepper::show(session, args.common.appearance, "`reaches` without --open")
}

/// Writes the verdict, and the steps of the traces that were found.
fn write_answer(job: &mut Job, args: &ReachesArgs, target: &Expr, outcome: &SearchOutcome<Vec<Trace>>) -> Result<()> {
    let traces: &[Trace] = if let SearchOutcome::Yes(traces) = outcome { traces } else { &[] };
    let pen = job.page.pen;
    let canonical = job.canonical_printer();
    let starts = [&job.problem.expr, target];
    if let Some(json) = &mut job.json {
        json.expr("to", canonical, target, Sort::Term)?.put("verdict", outcome.id());
        for ((trace, start), key) in traces.iter().zip(starts).zip(["steps", "to_steps"]) {
            let mut list = List::default();
            let mut term = start.clone();
            for redex in trace.steps() {
                term = redex.contract(&term);
                list.push(&Step::new(json, canonical, redex, &term)?)?;
            }
            json.list(key, list);
        }
        // Only `--join` gives a second trace, which ends in the common reduct.
        if let Some(target_trace) = traces.get(1) {
            json.expr("common", canonical, target_trace.end(), Sort::Term)?;
        }
        return Ok(());
    }
    job.heading(None);
    for (trace_index, start) in starts.into_iter().enumerate() {
        // A single trace already ends in the target. In any other case, the target gets a line of its own.
        if trace_index == 1 && traces.len() != 1 {
            job.page.expr(pen.dim(if args.join { "and" } else { "to" }), job.printer(), &job.shown(target), None);
        }
        let mut term = start.clone();
        for redex in traces.get(trace_index).map_or(&[][..], Trace::steps) {
            term = redex.contract(&term);
            // The size of the printed term is estimated at four bytes for each node.
            check_output_size(job.page.len() + 4 * term.size())?;
            job.page.line(redex_line(job, redex));
            job.page.expr(pen.dim("  →"), job.printer(), &job.shown(&term), None);
        }
    }
    let step_counts: Vec<String> = traces.iter().map(|trace| count_with_noun(trace.steps().len(), "step")).collect();
    let (text_kind, words) = match (outcome, args.join) {
        (SearchOutcome::Yes(_), true) => (TextKind::Good, format!("they meet after {}", step_counts.join(" and "))),
        (SearchOutcome::Yes(_), false) => (TextKind::Good, format!("in {}", step_counts.concat())),
        (SearchOutcome::No, true) => (TextKind::Bad, "they have no reduct in common".to_owned()),
        (SearchOutcome::No, false) => (TextKind::Bad, "no steps lead there".to_owned()),
        (SearchOutcome::Unknown, _) => (TextKind::Bad, "the search ran out of fuel; --fuel gives it more".to_owned()),
    };
    job.page.entry("verdict", pen.text(outcome.id(), text_kind) + pen.plain(format!(", {words}")));
    Ok(())
}
