//! The command `critical-pairs`, which lists where the rules of a calculus overlap, and tests each overlap for
//! confluence.
//!
//! The *fork* of a pair is the expression to which both rules apply, with metavariables for its other parts. An
//! *instance* of the fork has small expressions in place of the metavariables. The pair *joins* if, on each instance
//! that is tried, the results of the two steps have a common reduct.

use super::args::{AppearanceArgs, LazyPiArgs, TheoryFileArgs};
use super::choices::{self, Id};
use super::destination::{Destination, typeset};
use super::exit_status::ExitStatus;
use super::json::Object;
use super::page::Page;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::Expr;
use crate::logic::verify::{self, CriticalPair, Joining};
use crate::presentation::document::figure::{Arrow, Diagram};
use crate::presentation::document::{Block, Pen, TextKind};
use crate::support::source::text::count_with_noun;
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct CriticalPairsArgs {
    /// The calculus
    #[arg(short, long, value_parser = choices::calculus())]
    calculus: Id,
    #[command(flatten)]
    theories: TheoryFileArgs,
    #[command(flatten)]
    pi: LazyPiArgs,
    /// Also draw the diamond of each pair, as .tex, .typ or .txt
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write one line of JSON for each pair
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

/// Returns whether the pair joins, or `None` if the search could not decide.
fn joins(pair: &CriticalPair) -> Option<bool> {
    match pair.joining {
        // A pair is trivial if both steps give the same expression.
        Joining::Trivial | Joining::Joins => Some(true),
        Joining::Undecided => None,
        Joining::Apart(_) => Some(false),
    }
}

fn json_line(calculus: &'static Calculus, pair: &CriticalPair) -> Vec<u8> {
    let mut json = Object::default();
    let printer = Printer::new(calculus, OutputSyntax::Canonical);
    json.put("calculus", calculus.id).put("outer", pair.outer.rule.id).put("inner", pair.inner.rule.id);
    json.put("path", &pair.inner.path.0).put("fork", &printer.text_of(&pair.fork, pair.sort));
    json.put("instances", &pair.instances).put("trivial", &(pair.joining == Joining::Trivial));
    json.put("joins", &joins(pair)).put("by_substitution", &pair.is_by_substitution);
    if let Joining::Apart(instance_and_reducts) = &pair.joining {
        let [term, reducts @ ..] = instance_and_reducts.each_ref().map(|expr| printer.text_of(expr, pair.sort));
        json.put("term", &term).put("reducts", &reducts);
    }
    json.into_line()
}

/// Writes the two rules of a pair, its fork and the verdict. If the pair does not join, this also writes an instance
/// with its two reducts.
fn write_pair(page: &mut Page, calculus: &'static Calculus, pair: &CriticalPair) {
    let pen = page.pen;
    let printer = page.pen.printer(calculus);
    let [outer, inner] = [&pair.outer, &pair.inner].map(|redex| redex.rule.symbol);
    let instances = count_with_noun(pair.instances, "instance");
    let verdict = match pair.joining {
        Joining::Trivial => pen.text(format!("trivial on {instances}"), TextKind::Good),
        Joining::Joins => pen.text(format!("joins on {instances}"), TextKind::Good),
        Joining::Undecided => pen.text("undecided: an instance has too many reducts", TextKind::Bad),
        Joining::Apart(_) if pair.is_by_substitution => {
            pen.text(format!("does not join: the substitution of {outer} disables {inner}"), TextKind::Bad)
        }
        Joining::Apart(_) => pen.text("does not join", TextKind::Bad),
    };
    let fork = pen.expr_line(printer, &pair.fork, pair.sort) + pen.plain("  ");
    page.labelled(pen.text(format!("{outer}, {inner}"), TextKind::Strong), fork.padded(34) + verdict);
    if let Joining::Apart(instance_and_reducts) = &pair.joining {
        let labels = [pen.dim("  as in"), pen.plain("  ") + pen.arrow(outer), pen.plain("  ") + pen.arrow(inner)];
        for (label, expr) in labels.into_iter().zip(instance_and_reducts) {
            page.labelled(label, pen.expr_line(printer, expr, pair.sort));
        }
    }
}

/// Makes a sentence about a pair, and its diamond-shaped diagram. The diagram has an instance at the top, its two
/// reducts in the middle, and their common reduct at the bottom.
fn diamond(pen: Pen, calculus: &'static Calculus, rules: Rules, pair: &CriticalPair) -> [Block; 2] {
    let line = |expr: &Expr| pen.expr_line(pen.printer(calculus), expr, pair.sort);
    let steps = [&pair.outer, &pair.inner];
    let mut rows = vec![vec![line(&pair.example)], steps.map(|step| line(&step.contract(&pair.example))).into()];
    // The nodes are numbered row by row: 0 is the top, 1 and 2 are the reducts, and 3 is the bottom.
    let arrow_from_top = |(node_index, step): (usize, &Redex)| Arrow {
        ends: [0, node_index],
        label: pen.plain(step.rule.symbol),
        is_dashed: false,
    };
    let mut arrows: Vec<Arrow> = (1..).zip(steps).map(arrow_from_top).collect();
    let closing_traces = pair.closing_steps(rules);
    if let Some([left_trace, _]) = &closing_traces {
        // Both traces end in the common reduct.
        rows.push(vec![line(left_trace.end())]);
    }
    for (node_index, trace) in (1..).zip(closing_traces.iter().flatten()) {
        let symbols = Vec::from_iter(trace.steps().iter().map(|step| step.rule.symbol)).join(" ");
        let label = pen.plain(if symbols.is_empty() { "=" } else { &symbols });
        arrows.push(Arrow { ends: [node_index, 3], label, is_dashed: true });
    }
    let verdict = match joins(pair) {
        Some(true) => " joins, as in this instance:",
        Some(false) => " does not join:",
        None => " is undecided:",
    };
    let heading = pen.plain(format!("The pair of {} and {} on ", pair.outer.rule.symbol, pair.inner.rule.symbol));
    [Block::Prose(heading + line(&pair.fork) + pen.plain(verdict)), Block::Diagram(Diagram { rows, arrows })]
}

pub fn critical_pairs(args: &CriticalPairsArgs) -> Result<ExitStatus> {
    let calculus = args.theories.library()?.calculus(args.calculus)?;
    let mut out = std::io::stdout().lock();
    let destination = args.output.as_ref().map(|file| Destination::new(file, &args.theories.load)).transpose()?;
    let rules = args.pi.rules(calculus)?;
    let mut pairs = Vec::new();
    for pair in verify::critical_pairs(calculus.signature(), rules) {
        let mut page = Page::new(args.appearance);
        write_pair(&mut page, calculus, &pair);
        out.write_all(&if args.json { json_line(calculus, &pair) } else { page.into_bytes() })?;
        pairs.push(pair);
    }
    if let Some((destination, file)) = destination.zip(args.output.as_ref()) {
        let diamonds = |pen: Pen| Ok(pairs.iter().flat_map(|pair| diamond(pen, calculus, rules, pair)).collect());
        let is_fragment = false;
        destination.write(&typeset(file, args.appearance, is_fragment, diamonds)?)?;
    }
    let joined_count = pairs.iter().filter(|pair| joins(pair) == Some(true)).count();
    if !args.json {
        let ending = match pairs.len() {
            0 => String::new(),
            _ => format!("; {joined_count} joined on every instance that was tried"),
        };
        writeln!(out, "{} has {}{ending}.", calculus.id, count_with_noun(pairs.len(), "critical pair"))?;
    }
    Ok(ExitStatus::yes_if(joined_count == pairs.len()))
}
