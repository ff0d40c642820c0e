//! The command `export`, which writes a session or a reduction as an animation, a picture or a page.
//!
//! A *session* is a recorded use of the stepper: an input, and the commands that were given. A *sheet*, which is a file
//! of exercises, is typeset as it stands. Any other input is first made into the session that reduces its term.

use super::args::{AppearanceArgs, ImageArgs, InputArgs, LazyPiArgs};
use super::destination::Destination;
use super::errors::{error_in, print_to_stderr, show};
use super::exit_status::ExitStatus;
use super::stepper::{apply_settings, read_session};
use crate::logic::notation::{ReadOptions, read};
use crate::logic::rewrite::{MAX_STEPS, Outcome, Reduction, Strategy};
use crate::presentation::document::ExportSubject;
use crate::presentation::export::{self, ExerciseSheet, Exported, Format, ProofStyle};
use crate::presentation::session::{
    Command, Run, RunLength, Session, SessionFile, SourceToOpen, ending_message, is_session, most_nodes_of_run,
};
use crate::support::source::Source;
use anyhow::{Result, bail};
use std::path::PathBuf;

/// This many steps of a reduction are shown one by one. A longer reduction then jumps to its normal form.
const MAX_SINGLE_STEPS: u64 = 500;
/// This many steps are shown of a reduction that reaches no normal form.
const STEPS_IF_ENDLESS: u64 = 20;

#[derive(clap::Args)]
pub struct ExportArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The file to write: .html, .cast, .gif, .png, .svg, .tex, .typ, .txt, or .cut for a chain
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// What to show [default: screen for a picture; else a handout of a session, a sheet of exercises, or a trace]
    #[arg(long, value_parser = super::choices::one_of(ExportSubject::NAMES, ExportSubject::named))]
    what: Option<ExportSubject>,
    /// A view of the stepper, such as full, formulas, cut, outline, towers, compact, colon or raw
    #[arg(long)]
    view: Option<String>,
    /// Columns and rows
    #[arg(long, value_name = "COLUMNSxROWS", default_value = "100x30", value_parser = parse_size)]
    size: (u16, u16),
    /// The term after this step, or the witness of this step; or some steps, as in 3..6 [default: the last]
    #[arg(long, value_name = "N", value_parser = parse_steps)]
    step: Option<(Option<u64>, u64)>,
    /// Write a whole deck for beamer or Typst, with one step to a slide
    #[arg(long, conflicts_with = "fragment")]
    slides: bool,
    /// Write derivations in LaTeX for this package
    #[arg(long, value_name = "PACKAGE", value_parser = super::choices::one_of(ProofStyle::NAMES, ProofStyle::named))]
    proofs: Option<ProofStyle>,
    /// How many times larger a picture or an animation is
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=4))]
    scale: u8,
    /// How many times faster an animation plays, from 0.125 to 16
    #[arg(long, default_value = "1", value_parser = super::args::parse_speed)]
    speed: f64,
    /// Which term of an input that has several
    #[arg(long, value_name = "N")]
    term: Option<usize>,
    /// For a sheet of exercises, write the answers too
    #[arg(long, conflicts_with_all = ["what", "view", "step", "slides", "term"])]
    solutions: bool,
    /// Write only the part to paste into a LaTeX or Typst document
    #[arg(long)]
    fragment: bool,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    pi: LazyPiArgs,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

/// Parses the value of `--step`: `3..6` gives `(Some(3), 6)`, and `6` gives `(None, 6)`.
fn parse_steps(text: &str) -> Result<(Option<u64>, u64), &'static str> {
    let steps = match text.split_once("..") {
        Some((first, last)) => first
            .parse()
            .ok()
            .zip(last.parse().ok())
            .filter(|(first, last)| first <= last)
            .map(|(first, last)| (Some(first), last)),
        None => text.parse().ok().map(|step| (None, step)),
    };
    steps.ok_or("write the number of a step, or the first and the last, as in 3..6")
}

fn parse_size(text: &str) -> Result<(u16, u16), &'static str> {
    let columns_and_rows = text
        .split_once(['x', 'X', '×'])
        .and_then(|(columns, rows)| columns.trim().parse().ok().zip(rows.trim().parse().ok()));
    columns_and_rows
        .filter(|(columns, rows)| (20..=500).contains(columns) && (5..=200).contains(rows))
        .ok_or("a size is COLUMNSxROWS, from 20x5 to 500x200")
}

/// Takes the steps that reduce the session's term to its normal form, and returns them as a session file.
fn record_reduction(mut session: Session, args: &ExportArgs) -> Result<SessionFile> {
    if args.term.is_some_and(|term| term != session.state().input.to_open.term) {
        bail!("the input has the terms 1 to {}", session.state().input.parsed_file.items.len());
    }
    let is_resumed = false;
    apply_settings(&mut session, args.image, args.pi, is_resumed)?;
    // An HTML page lets its reader choose the steps, so no step is taken here.
    if Format::of(&args.output)? == Format::Html {
        return Ok(SessionFile::of(&session));
    }
    // A trial run finds out whether the reduction ends, which decides how many steps are shown.
    let mut trial_run = Reduction::new(session.rules(), session.term().clone(), Strategy::Outermost, MAX_STEPS)
        .within(most_nodes_of_run(session.term()));
    let outcome = trial_run.finish();
    let has_normal_form = outcome == Outcome::Normal;
    // `--step` may ask for a later step than would otherwise be shown.
    let requested_step = args.step.map_or(0, |(_, last)| last).min(100 * MAX_SINGLE_STEPS);
    let usual_step_limit = if has_normal_form { MAX_SINGLE_STEPS } else { STEPS_IF_ENDLESS };
    for _ in 0..requested_step.max(usual_step_limit) {
        let has_met_cycle = session.history.ancestor_with_same_term(session.current).is_some();
        let stops_at_cycle = has_met_cycle && session.state().step >= requested_step;
        if stops_at_cycle || session.apply(Command::Step(None)).is_err() {
            break;
        }
    }
    if !has_normal_form {
        print_to_stderr(&format!(
            "warning: {}; the export stops at step {}",
            ending_message(&trial_run, outcome, trial_run.steps()),
            session.state().step
        ));
    }
    // Freeing the trial's term node by node would only delay the exit.
    std::mem::forget(trial_run);
    let mut session_file = SessionFile::of(&session);
    // If steps are still left, one last command jumps to the normal form.
    if has_normal_form && session.chosen_redex.is_some() {
        let run_to_normal_form = Run { is_unbounded: true, ..RunLength::ToNormalForm.into() };
        session_file.commands.push(Command::Run(run_to_normal_form));
    }
    Ok(session_file)
}

/// Exports the input as a sheet of exercises. Returns `None` if the input is not a sheet, or if the options ask for
/// just one of its terms.
fn sheet_of_exercises(args: &ExportArgs, source: &Source, export: &export::Export) -> Result<Option<Exported>> {
    let is_page_format = matches!(export.format, Format::Tex | Format::Typst | Format::Text);
    let is_about_a_term =
        args.what.is_some() || args.view.is_some() || args.step.is_some() || args.term.is_some() || args.slides;
    if is_session(source) || is_about_a_term || !is_page_format {
        if args.solutions {
            bail!("--solutions takes a sheet of exercises, and writes .tex, .typ or .txt");
        }
        return Ok(None);
    }
    let options = ReadOptions { may_be_empty: true, ..args.input.to_open(source.clone())?.options };
    // A parse error is ignored here. The caller goes on to open the input as a term, and reports the error then.
    let Ok(file) = read(source, options) else { return Ok(None) };
    if args.solutions && file.exercises.is_empty() {
        bail!("`{}` has no exercises, so it has no solutions", source.name);
    }
    if !args.solutions && !ExerciseSheet::is_sheet(&file) {
        return Ok(None);
    }
    let rules = file.calculus.rules_with_lazy_pi_if(args.pi.lazy_pi);
    let sheet = ExerciseSheet { source, parsed_file: &file, rules, is_solved: args.solutions };
    Ok(Some(export.page(|pen| sheet.blocks(pen))?))
}

/// Returns the session to export: the input itself if it is a session file, and otherwise the reduction of its term.
fn session_to_export(args: &ExportArgs, source: &Source) -> Result<SessionFile> {
    if is_session(source) {
        if args.image.with.is_some() || args.image.garbage.is_some() || args.pi.lazy_pi || args.term.is_some() {
            bail!("a session has its own term and settings; to change them, edit its file");
        }
        return read_session(source).map(|(session_file, _)| session_file);
    }
    let to_open = SourceToOpen { term: args.term.unwrap_or(1), ..args.input.to_open(source.clone())? };
    let session = Session::open(to_open).map_err(|error| error_in(source, error))?;
    session.state().input.parsed_file.warnings.iter().for_each(|warning| show(warning, source));
    record_reduction(session, args)
}

/// Renders the export, with a progress bar if it is a long animation.
fn render_with_progress(export: &export::Export, session_file: &SessionFile) -> Result<Exported> {
    let screen_count = session_file.cues().len() as u64;
    let bar = if export.format.is_animation() && screen_count > 20 {
        indicatif::ProgressBar::new(screen_count)
    } else {
        indicatif::ProgressBar::hidden()
    };
    let exported = export.render(session_file, &|| bar.inc(1));
    bar.finish_and_clear();
    Ok(exported?)
}

pub fn export(args: &ExportArgs) -> Result<ExitStatus> {
    let format = Format::of(&args.output)?;
    let source = args.input.required_source()?;
    let destination = Destination::new(&args.output, &args.input.files_of(&source)?)?;
    let export = export::Export {
        format,
        subject: args.what,
        view: args.view.clone(),
        size: args.size,
        step: args.step.map(|(_, last)| last),
        first_step: args.step.and_then(|(first, _)| first),
        is_deck: args.slides,
        is_unrecorded: !is_session(&source),
        proofs: args.proofs.unwrap_or_default(),
        scale: args.scale.into(),
        speed: args.speed,
        fragment: args.fragment,
        pen: args.appearance.pen(),
        // `NO_COLOR` is ignored here, so that the exported file does not depend on the environment.
        palette: args.appearance.theme.unwrap_or_default(),
    };
    let exported = match sheet_of_exercises(args, &source, &export)? {
        Some(sheet) => sheet,
        None => render_with_progress(&export, &session_to_export(args, &source)?)?,
    };
    destination.write(&exported.bytes)?;
    exported.warning().iter().for_each(|warning| print_to_stderr(&format!("warning: {warning}")));
    Ok(ExitStatus::Yes)
}
