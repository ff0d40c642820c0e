//! The commands `convert`, which carries a term to another calculus, and `translate` and `simulate`.
//!
//! The *image* of a term is its translation, usually into the λ-calculus. The default translation passes along a dummy
//! argument, the *garbage*. A *unit* is one application `s(…)` in the garbage, and a *tower* is a nest `s(…s(g))` of
//! units. The *bound* is the length of the image's longest β-reduction. The *witness* of a step is the list of β-steps
//! from the image before the step to the image after it.

use super::args::{SimulateArgs, TranslateArgs};
use super::check::{check_sequent_size, write_domains_json, write_sequent_json, write_sequent_page};
use super::entries;
use super::errors::print_to_stderr;
use super::exit_status::ExitStatus;
use super::job::{Job, redex_at};
use super::json::List;
use super::output::check_output_size;
use super::page::LABEL_COLUMNS;
use super::reduce::redex_line;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Assumptions, Expr, Sort, TypingProblem};
use crate::logic::translate::{self, BOUND_FUEL, Simulation, SimulationVerdict, Tower, Translator};
use crate::logic::typing;
use crate::presentation::document::{
    Excerpt, ExprFormatter, Highlight, Line, TermWithTowers, TextKind, named_image, words,
};
use crate::presentation::view::towers;
use crate::support::limit::Limit;
use crate::support::source::text::count_with_noun;
use anyhow::Result;

/// The end of the message for a term that has no image because it is not intuitionistic.
const CLASSICAL_ADVICE: &str = "; `--with classical` gives it an image";

/// Writes the job's term as a term of the calculus with the id `to`.
pub fn convert(job: &mut Job, to: &str) -> Result<ExitStatus> {
    let to = job.library.calculus(to)?;
    let result = match translate::convert(&job.problem.expr, job.calculus, to) {
        Ok(result) => result,
        Err(error) => return job.report_no_image(error, ""),
    };
    if let Some(json) = &mut job.json {
        json.put("to", to.id).expr("result", Printer::new(to, OutputSyntax::Canonical), &result, Sort::Term)?;
    } else {
        job.heading(None);
        job.page.expr(job.page.pen.calculus(to), job.page.pen.printer(to), &result, None);
    }
    Ok(ExitStatus::Yes)
}

/// Writes the image of the job's term, with its type and whatever else the options ask for.
pub fn translate(job: &mut Job, args: &TranslateArgs) -> Result<ExitStatus> {
    let translator = args.image.translator(job)?;
    let expr = &job.problem.expr;
    if args.bound && !translator.is_into_lambda() {
        anyhow::bail!("the bound counts β-steps, and {} goes to {}", translator.translation.id, translator.target().id);
    }
    let image = match translator.image(expr) {
        Ok(image) => image,
        Err(error) => return job.report_no_image(error, CLASSICAL_ADVICE),
    };
    let units = translator.units(expr)?;
    let target = translator.target();
    let is_annotated = args.annotated || args.as_file;
    let is_built_in_translation = !translator.translation.text.is_empty();
    // Only the built-in translations of built-in calculi are known to preserve types, so any other image is
    // type-checked.
    let preserves_types = is_built_in_translation && job.calculus.is_built_in();
    // Typing the image needs the term's whole derivation, which a plain check does not record.
    let needs_typed_image = is_annotated || !preserves_types;
    let typing = if needs_typed_image {
        typing::derive(job.calculus, job.problem)?
    } else {
        typing::check(job.calculus, job.problem)?
    };
    let typed_image = if needs_typed_image { translator.typed_image(&typing)? } else { None };
    let lacks_type = !preserves_types && typed_image.as_ref().is_some_and(|image| typing::is_untypable(target, image));
    if lacks_type {
        let id = translator.translation.id;
        print_to_stderr(&format!(
            "warning: the image lacks the type that {id} gives it; see `cutstep verify type-soundness`"
        ));
    }
    // The sequent is the context and the type that the translation gives to the image.
    let sequent = translator.sequent(&typing).filter(|_| !lacks_type);
    sequent.iter().try_for_each(|(context, ty)| check_sequent_size(context, Some(ty)))?;
    let typed_image = typed_image.filter(|_| is_annotated && !lacks_type);
    if is_annotated && typed_image.is_none() && !lacks_type {
        print_to_stderr("warning: the term is not typed, so its image has no annotations; see `cutstep check`");
    }
    let file_text = || -> Result<String, Limit> {
        let problem = typed_image.clone().unwrap_or_else(|| TypingProblem::from(image.clone()));
        Limit::Image.check_node_count(problem.expr.annotated_size())?;
        Ok(Printer::new(target, OutputSyntax::Canonical).file(&problem))
    };
    if args.as_file {
        file_text()?.lines().for_each(|line| job.page.line(Line::of(line.to_owned(), TextKind::Plain)));
        return Ok(ExitStatus::Yes);
    }
    let image_to_print = typed_image
        .as_ref()
        .map_or_else(|| image.clone(), |typed_image| typed_image.self_contained(&Assumptions::default()));
    if args.annotated {
        Limit::Image.check_node_count(image_to_print.annotated_size())?;
    }
    let bound = args.bound.then(|| translate::longest_reduction_length(&image, BOUND_FUEL));
    let towers = args.towers.then(|| translator.towers(expr)).transpose()?;
    let with_annotations = |printer: Printer| Printer { annotated: args.annotated, ..printer };
    if let Some(json) = &mut job.json {
        let canonical = Printer::new(target, OutputSyntax::Canonical);
        json.put("with", translator.translation.id)
            .put("target", target.id)
            .expr("image", with_annotations(canonical), &image_to_print, Sort::Term)?
            .put("units", &units);
        if let Some((context, ty)) = &sequent {
            write_sequent_json(json, canonical, context, Some(ty))?;
            write_domains_json(json, canonical, &typing);
        }
        if args.annotated {
            json.put("file", &file_text()?);
        }
        bound.map(|bound| json.put("bound", &bound));
        if let Some(towers) = &towers {
            json.list("towers", towers_json(expr, towers)?);
        }
        return Ok(ExitStatus::Yes);
    }
    job.heading(None);
    let pen = job.page.pen;
    let formatter = job.formatter();
    let page = &mut job.page;
    page.entry("with", pen.plain(format!("{}, into ", translator.translation.id)) + pen.calculus(target));
    page.expr(pen.dim("image"), with_annotations(pen.printer(target)), &image_to_print, None);
    // A small image is printed a second time, with the image of each defined name abbreviated, as in `⟦two⟧`. For that,
    // the term's nodes are numbered, so that each node of the image can be traced back to its origin.
    if image.size() < 2000 && translator.is_into_lambda() {
        let traceable_image = translator.avoiding(formatter.abbreviations).image(&expr.numbered())?;
        let short_image = named_image(formatter, &expr.locate(&[]), &traceable_image);
        page.expr(pen.dim("in short"), formatter.image_printer(target), &short_image, None);
    }
    if translator.shows_units() {
        page.entry("units", pen.plain(units.to_string()));
    }
    if let Some(towers) = &towers {
        // Frame `n` shows the towers after `n` β-steps of a witness. No step is taken here.
        let frame = 0;
        let lines =
            towers::draw_for_page(pen, &term_with_towers(formatter, expr, towers), frame, page.width - LABEL_COLUMNS);
        page.lines(pen.dim("towers"), lines);
        check_output_size(page.len())?;
    }
    sequent.inspect(|(context, ty)| write_sequent_page(page, pen.printer(target), context, Some(ty)));
    if let Some(bound) = bound {
        let text =
            bound.map_or_else(|| "unknown: the fuel ran out".to_owned(), |bound| count_with_noun(bound, "β-step"));
        page.entry("bound", pen.plain(text));
    }
    Ok(ExitStatus::Yes)
}

fn towers_json(term: &Expr, towers: &[Tower]) -> Result<List, Limit> {
    let mut list = List::default();
    for Tower { position, height, .. } in towers {
        list.push(&entries::Tower { path: &term.path_to(*position).unwrap_or_default(), height: *height })?;
    }
    Ok(list)
}

/// Lays out the term with each tower under the node that gave rise to it.
fn term_with_towers(formatter: ExprFormatter, term: &Expr, towers: &[Tower]) -> TermWithTowers {
    let excerpt = Excerpt::whole(formatter.abbreviated_except_at(term, &[]));
    TermWithTowers::new(formatter, term, &excerpt, &[towers], &|_| Highlight::default())
}

/// Writes the witness of each step of the job's term, or only of the step that `--at` names.
pub fn simulate(job: &mut Job, args: &SimulateArgs) -> Result<ExitStatus> {
    let translator = args.image.translator(job)?;
    let rules = args.pi.rules(job.calculus)?;
    let expr = &job.problem.expr;
    // In text for people, the variables that the translation adds are renamed apart from the user's names.
    let translator = if job.json.is_none() { translator.avoiding(job.formatter().abbreviations) } else { translator };
    let image_size = match translator.measure(expr) {
        Ok((image_size, _)) => image_size,
        Err(error) => return job.report_no_image(error, CLASSICAL_ADVICE),
    };
    let chosen = args.at.as_ref().map(|path| redex_at(rules, expr, path)).transpose()?;
    let redex_count = if chosen.is_some() { 1 } else { rules.redex_count(expr) };
    if redex_count > 0 {
        Limit::Image.check_node_count(image_size)?;
        // Checking a witness takes a pass over the whole image, and there is one witness for each redex.
        Limit::Witness.check_node_count(image_size.saturating_mul(redex_count) / 10)?;
    }
    if job.json.is_none() {
        job.heading(None);
        job.page.entry(
            "with",
            job.page.pen.plain(format!("{}; {}", translator.translation.id, count_with_noun(redex_count, "redex"))),
        );
    }
    let mut list = List::default();
    let mut status = ExitStatus::Yes;
    // With `--at`, the count is 1, so only the chosen redex is taken.
    for redex in chosen.into_iter().chain(rules.redexes(expr)).take(redex_count) {
        let simulation = translator.simulate(expr, &redex)?;
        status = status.max(ExitStatus::yes_if(simulation.verdict.is_simulated()));
        if job.json.is_some() {
            write_witness_json(&mut list, &redex, &simulation)?;
        } else {
            write_witness_page(job, translator, &redex, &simulation)?;
        }
    }
    job.json.as_mut().map(|json| json.put("with", translator.translation.id).list("redexes", list));
    Ok(status)
}

fn write_witness_json(list: &mut List, redex: &Redex, simulation: &Simulation) -> Result<(), Limit> {
    let steps = simulation.steps.iter().map(|step| entries::BetaStep {
        kind: step.kind.id(),
        path: &step.redex.path,
        rule: (!simulation.is_by_beta).then_some(step.redex.rule.id),
    });
    list.push(&entries::Witness {
        rule: redex.rule.id,
        path: &redex.path,
        verdict: simulation.verdict.id(),
        units: simulation.units,
        steps: steps.collect(),
        // The ledger counts the units that the β-steps copy and remove. `usize::MAX` asks for all the β-steps.
        ledger: simulation.verdict.is_simulated().then(|| simulation.ledger(usize::MAX)),
        beta_equal: (!simulation.verdict.is_simulated()).then_some(simulation.is_beta_equal),
    })
}

/// Writes one witness for people. For a step that is not simulated, this writes the two images and underlines where
/// they differ.
fn write_witness_page(
    job: &mut Job,
    translator: Translator,
    redex: &Redex,
    simulation: &Simulation,
) -> Result<(), Limit> {
    let pen = job.page.pen;
    // A witness comes either from the proof of the simulation theorem, or from a search. The verdict `Strict` means
    // that the witness has at least one step, and `is_by_beta` that the target is the λ-calculus.
    let is_from_search =
        simulation.verdict == SimulationVerdict::Strict && !simulation.is_from_proof && simulation.is_by_beta;
    let origin_remark = pen.plain(if is_from_search { ", found by standardisation" } else { "" });
    job.page.line(redex_line(job, redex) + pen.plain(": ") + words::verdict(pen, simulation) + origin_remark);
    let printer = job.formatter().image_printer(translator.target());
    if !simulation.verdict.is_simulated() {
        for (label, image) in ["  before", "  after"].into_iter().zip(&simulation.images) {
            job.page.expr(pen.dim(label), printer, image, Some(&simulation.path_to_difference()));
        }
        return check_output_size(job.page.len());
    }
    // A small image is printed after each β-step. For a large one, only the path of each β-step is printed.
    let mut image: Option<Expr> = Some(simulation.images[0].clone()).filter(|image| image.size() <= 150);
    image.iter().for_each(|image| job.page.expr(pen.dim("  image"), printer, image, None));
    for step in &simulation.steps {
        let kind = pen.text(format!("  {}", simulation.label(step)), TextKind::Rule);
        image = image.map(|image| step.redex.contract(&image));
        match &image {
            Some(image) => job.page.expr(kind, printer, image, None),
            None => job.page.labelled(kind, pen.plain(format!("at {}", step.redex.path))),
        }
    }
    if let Some(ledger_text) = words::account(translator, simulation, usize::MAX) {
        job.page.entry("  ledger", pen.plain(ledger_text));
    }
    check_output_size(job.page.len())
}
