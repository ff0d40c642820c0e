//! Starts the stepper, which is the interactive screen, on an input or on a recording.
//!
//! A *session* is the stepper's term with its history and settings. A recording, or `SessionFile`, holds an input and
//! the commands that were given. To *play* the file is to apply those commands again.

use super::args::{AppearanceArgs, ImageArgs, LazyPiArgs, ReplayArgs, StepperArgs};
use super::errors::{self, error_in, parse_error_in};
use super::exit_status::ExitStatus;
use super::input::read_file_or_stdin;
use super::json::Object;
use crate::frontends::stepper::{Model, Player};
use crate::frontends::tui::{self, App, Recorder};
use crate::logic::notation::{self, Printer};
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{Command, Session, SessionFile, SourceToOpen, WaitPolicy, is_session};
use crate::support::disk::{WriteError, WriteFailure, is_same_file};
use crate::support::source::{Diagnostic, RawFileText, Source};
use anyhow::{Context, Result, anyhow, bail};
use std::io::{IsTerminal, Write};

/// Returns an error if there is no terminal. `instead` names a command that works without one, for the message.
pub fn require_terminal(instead: &str) -> Result<()> {
    // If the input is piped in, Unix can still read keys from `/dev/tty`. Other systems are not checked.
    let has_keyboard = std::io::stdin().is_terminal() || !cfg!(unix) || std::fs::File::open("/dev/tty").is_ok();
    if !std::io::stdout().is_terminal() || !has_keyboard {
        bail!("the stepper needs a terminal; without one, use {instead}");
    }
    Ok(())
}

/// Parses a session file and plays it to its end, so that a wrong command is found before anything is shown.
pub fn read_session(file: &Source) -> Result<(SessionFile, Session)> {
    let session_file = SessionFile::read(file).map_err(|error| error_in(file, error))?;
    let session = session_file.play(usize::MAX).map_err(|error| error_in(file, error))?;
    session_file.warning.iter().for_each(|warning| errors::show(warning, file));
    Ok((session_file, session))
}

/// Parses a session file, and plays as much of it as it can. In a terminal, playing stops just before a wrong command,
/// with a warning, and the number in the result is how many commands were played. Without a terminal, a wrong command
/// is an error, and the number is `usize::MAX`.
fn read_session_leniently(file: &Source) -> Result<(SessionFile, Session, usize)> {
    if !std::io::stdout().is_terminal() {
        return read_session(file).map(|(session_file, session)| (session_file, session, usize::MAX));
    }
    let mut session_file = SessionFile::read(file).map_err(|error| error_in(file, error))?;
    let (session, played_count, error) = session_file.play_until_error().map_err(|error| error_in(file, error))?;
    let error =
        error.map(|error| Diagnostic::without_place(format!("stopped at line {}", error.one_line_message(file))));
    session_file.warning = error.or(session_file.warning);
    Ok((session_file, session, played_count))
}

/// Runs the stepper until the user quits.
pub fn run(app: App) -> Result<ExitStatus> {
    // The last state is leaked, since freeing a large term node by node would only delay the exit.
    let app = std::mem::ManuallyDrop::new(tui::run(app).context("the stepper cannot go on")?);
    if let Some(error) = app.recording_error() {
        bail!("the recording is incomplete: {error}");
    }
    Ok(ExitStatus::Yes)
}

fn model_of(session: Session, appearance: AppearanceArgs) -> Model {
    Model::new(session, appearance.pen(), appearance.palette())
}

fn app_of(model: Model) -> App {
    App::new(model).keeping_progress_in(tui::progress_file())
}

/// Makes a stepper that starts in the gallery, which is the list of built-in samples.
pub fn in_gallery(appearance: AppearanceArgs) -> App {
    app_of(Model::with_nothing_open(appearance.pen(), appearance.palette()))
}

/// Opens the stepper on a session that another command has made. If there is no terminal, the error suggests the
/// command `instead`.
pub fn show(session: Session, appearance: AppearanceArgs, instead: &str) -> Result<ExitStatus> {
    require_terminal(instead)?;
    run(app_of(model_of(session, appearance)))
}

/// Runs `cutstep` without a command. A session file as the input is *resumed*: the user goes on from its end.
pub fn start_stepper(args: &StepperArgs) -> Result<ExitStatus> {
    let file = args.input.file.as_ref().filter(|file| file.as_os_str() != "-" && file.is_file());
    // The file's raw text is kept, so that a save can keep the line ends and can notice changes by other programs.
    let raw_text = file.map(|file| RawFileText::open(file)).transpose()?;
    let source = match file.zip(raw_text.as_ref()) {
        Some((file, raw_text)) => Some(raw_text.source(&file.display().to_string())),
        None if let Some(goal) = &args.goal => Some(args.input.goal_to_open(goal)?.source),
        None => args.input.source()?,
    };
    let is_resumed = source.as_ref().is_some_and(is_session);
    let library = args.input.theories.library()?;
    let (mut session, file_warning) = match &source {
        Some(file) if is_resumed => {
            read_session_leniently(file).map(|(session_file, session, _)| (session, session_file.warning))?
        }
        Some(source) => {
            let to_open = args.input.to_open(source.clone())?.with_goals();
            (Session::open(to_open).map_err(|error| parse_error_in(source, error))?, None)
        }
        // Without an input, the stepper starts in the gallery. A session must hold some term, so it gets the first
        // sample.
        None => {
            let to_open = SourceToOpen::new(SAMPLES[0].source(), Default::default(), library);
            (Session::open(to_open).map_err(|error| error_in(&SAMPLES[0].source(), error))?, None)
        }
    };
    let notice = file_warning.as_ref().map(|file_warning| file_warning.message.clone()).or(session.notice.take());
    // `resumed_log` has only the commands that the file holds already, and not those that `apply_settings` adds.
    let resumed_log = session.log.clone();
    apply_settings(&mut session, args.image, args.pi, is_resumed)?;
    session.notice = notice;
    require_terminal("`cutstep check`, `redexes`, `reduce`, `translate` or `simulate`")?;
    let model = match (model_of(session, args.appearance), args.quiz) {
        (_, true) if source.is_none() => {
            bail!("--quiz needs a term; name a FILE or write -e 'TERM', or press Q on a sample")
        }
        (model, true) => model.in_quiz().map_err(|error| anyhow!("there is no quiz on this term: {error}"))?,
        (model, false) => model,
    };
    let mut app = app_of(if source.is_none() { model.in_gallery() } else { model });
    if let Some((file, raw_text)) = file.zip(raw_text).filter(|_| !is_resumed) {
        app.track_source(file, raw_text);
    }
    let theory_files = match &source {
        Some(source) => args.input.theories_of(source)?,
        None => args.input.theories.load.clone(),
    };
    app.track_theories(&theory_files);
    if let Some(path) = &args.record {
        if theory_files.iter().any(|theory| is_same_file(theory, path)) {
            bail!("`{}` is a theory that is loaded; record to another file", path.display());
        }
        let is_input_file = file.is_some_and(|file| is_same_file(file, path));
        let recorder = match (is_input_file, is_resumed) {
            (true, false) => bail!("`{}` is the input; record to another file", path.display()),
            // `cutstep FILE --record FILE` appends to the session file, provided that all of it could be played.
            (true, true) if file_warning.is_none() => Recorder::resume(path, &resumed_log),
            _ => Recorder::create(path, args.force),
        };
        app.record(recorder.map_err(|error: WriteError| match error.cause {
            WriteFailure::Exists => {
                anyhow!("`{}` exists; record to another file, or add --force to replace it", path.display())
            }
            _ => anyhow!(error),
        })?);
    }
    run(app)
}

/// Applies `--with`, `--garbage` and `--lazy-pi` as commands of the session. In a new session, the command `begin`
/// follows them. A replay starts at `begin`, so its first screen already has these settings. In a resumed session, the
/// settings are replayed like any other command.
pub fn apply_settings(session: &mut Session, image: ImageArgs, pi: LazyPiArgs, is_resumed: bool) -> Result<()> {
    let settings = [
        image.with.map(|with| Command::Translation(Some(with.to_owned()))),
        // The successor is the λ-term `s` with which a translation builds its garbage argument `s(…s(g))`.
        image.garbage.map(Command::Successor),
        pi.lazy_pi.then_some(Command::LazyPi(true)),
    ];
    let begin = (!is_resumed && settings.iter().any(Option::is_some)).then_some(Command::Begin);
    let mut commands = settings.into_iter().flatten().chain(begin);
    commands.try_for_each(|command| session.apply(command)).map_err(|error| anyhow!(error))
}

/// Runs the command `replay`. With `--json`, it only plays the session to its end, and writes the last term.
pub fn replay(args: &ReplayArgs) -> Result<ExitStatus> {
    // A session file holds its own theories, so the files of `--load` are only checked for errors.
    args.theories.library()?;
    let file = read_file_or_stdin(&args.session)?;
    if args.json {
        let (_, final_session) = read_session(&file)?;
        let state = final_session.state();
        let mut json = Object::default();
        json.put("calculus", state.calculus.id)
            .put("term", &Printer::new(state.calculus, notation::OutputSyntax::Canonical).text(final_session.term()))
            .put("steps", &state.step);
        // The units are the `s(…)` in the garbage argument of the translated term.
        json.put("units", &final_session.scene(WaitPolicy::Waits).units());
        std::io::stdout().write_all(&json.into_line())?;
        return Ok(ExitStatus::Yes);
    }
    let (session_file, _, played_count) = read_session_leniently(&file)?;
    require_terminal("`cutstep replay --json`")?;
    let has_wrong_command = played_count < session_file.commands.len();
    // The first moment is where the replay starts, after any commands that only set up the first screen.
    let mut first_session = session_file.play_to_first_moment().map_err(|error| error_in(&file, error))?;
    if session_file.warning.is_some() && !has_wrong_command {
        first_session.display.caption = "This recording was cut off, and plays up to the cut.".to_owned();
    }
    let mut model = model_of(first_session, args.appearance);
    let player = Player::new(session_file, args.speed, args.present);
    model.player = Some(if args.session.is_file() { player.of_file(file) } else { player });
    // The editor for recordings opens at the wrong command, so that the user can repair the file.
    if has_wrong_command {
        model
            .open_recording_editor(Some(played_count))
            .map_err(|error| anyhow!("the recording does not play to its end, and {error}"))?;
    }
    run(app_of(model))
}
