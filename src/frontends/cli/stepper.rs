//! Starting the stepper, on an input or on a recording.

use super::answer::Answer;
use super::args::{ImageArgs, Look, Pi, Replay, Stepper};
use super::errors::reported;
use super::input::read_file_or_stdin;
use super::json::Object;
use crate::frontends::stepper::{Model, Player};
use crate::frontends::tui::{self, App, Recorder};
use crate::logic::notation::{self, Printer};
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{Command, Opening, Patience, Session, SessionFile, is_session};
use crate::support::disk::{Unwritten, WriteFailure, is_same_file};
use crate::support::source::{Diagnostic, Source, Stored};
use anyhow::{Context, Result, anyhow, bail};
use std::io::{IsTerminal, Write};

pub fn require_terminal(instead: &str) -> Result<()> {
    let has_keys = std::io::stdin().is_terminal() || !cfg!(unix) || std::fs::File::open("/dev/tty").is_ok();
    if !std::io::stdout().is_terminal() || !has_keys {
        bail!("the stepper needs a terminal; without one, use {instead}");
    }
    Ok(())
}

/// Reads a session file and plays it to its end, so that a wrong command is found before anything is shown.
pub fn read_session(file: &Source) -> Option<(SessionFile, Session)> {
    let script = reported(SessionFile::read(file), file)?;
    let session = reported(script.play(usize::MAX), file)?;
    script.warning.iter().for_each(|warning| super::errors::show(warning, file));
    Some((script, session))
}

/// Like `read_session`, but in a terminal a file that no longer plays is opened at its last good action. Also returns
/// how many commands play.
fn open_session(file: &Source) -> Option<(SessionFile, Session, usize)> {
    if !std::io::stdout().is_terminal() {
        return read_session(file).map(|(script, session)| (script, session, usize::MAX));
    }
    let mut script = reported(SessionFile::read(file), file)?;
    let (session, played, fault) = reported(script.play_what_plays(), file)?;
    let fault = fault.map(|fault| Diagnostic::nowhere(format!("stopped at line {}", fault.brief(file))));
    script.warning = fault.or(script.warning);
    Some((script, session, played))
}

pub fn run(app: App) -> Result<Answer> {
    let app = std::mem::ManuallyDrop::new(tui::run(app).context("the stepper cannot go on")?);
    if let Some(error) = app.recording_error() {
        bail!("the recording is incomplete: {error}");
    }
    Ok(Answer::Yes)
}

fn model(session: Session, look: Look) -> Model {
    Model::new(session, look.pen(), look.palette())
}

fn app_of(model: Model) -> App {
    App::new(model).keeping_progress_in(tui::progress_file())
}

/// The stepper before anything has been opened.
pub fn in_gallery(look: Look) -> App {
    app_of(Model::at_the_start(look.pen(), look.palette()))
}

/// Opens the stepper on a session that a command has made.
pub fn show(session: Session, look: Look, instead: &str) -> Result<Answer> {
    require_terminal(instead)?;
    run(app_of(model(session, look)))
}

pub fn step(args: &Stepper) -> Result<Answer> {
    let file = args.input.file.as_ref().filter(|file| file.as_os_str() != "-" && file.is_file());
    let stored = file.map(|file| Stored::open(file)).transpose()?;
    let source = match file.zip(stored.as_ref()) {
        Some((file, stored)) => Some(stored.source(&file.display().to_string())),
        None if let Some(goal) = &args.goal => match args.input.opening_of_goal(goal)? {
            Some(opening) => Some(opening.source),
            None => return Ok(Answer::Refused),
        },
        None => args.input.source()?,
    };
    let is_resumed = source.as_ref().is_some_and(is_session);
    let library = args.input.theories.library()?;
    let opened = match &source {
        Some(file) if is_resumed => open_session(file).map(|(script, session, _)| (session, script.warning)),
        Some(source) => {
            let session = Session::open(args.input.opening(source.clone())?.with_goals());
            session.map_err(|error| super::errors::show_unread(&error, source)).ok().map(|session| (session, None))
        }
        None => Session::open(Opening::new(SAMPLES[0].source(), Default::default(), library))
            .ok()
            .map(|session| (session, None)),
    };
    let Some((mut session, file_warning)) = opened else { return Ok(Answer::Refused) };
    let notice = file_warning.as_ref().map(|file_warning| file_warning.message.clone()).or(session.notice.take());
    let resumed = session.log.clone();
    apply_settings(&mut session, args.image, args.rules, is_resumed)?;
    session.notice = notice;
    require_terminal("`cutstep check`, `redexes`, `reduce`, `translate` or `simulate`")?;
    let model = match (model(session, args.look), args.quiz) {
        (_, true) if source.is_none() => {
            bail!("--quiz needs a term; name a FILE or write -e 'TERM', or press Q on a sample")
        }
        (model, true) => model.in_quiz().map_err(|failure| anyhow!("there is no quiz on this term: {failure}"))?,
        (model, false) => model,
    };
    let mut app = app_of(if source.is_none() { model.in_gallery() } else { model });
    if let Some((file, stored)) = file.zip(stored).filter(|_| !is_resumed) {
        app.note_source(file, stored);
    }
    let theories = match &source {
        Some(source) => args.input.theories_of(source)?,
        None => args.input.theories.load.clone(),
    };
    app.note_theories(&theories);
    if let Some(path) = &args.record {
        if theories.iter().any(|theory| is_same_file(theory, path)) {
            bail!("`{}` is a theory that is loaded; record to another file", path.display());
        }
        let recorder = match (file.is_some_and(|file| is_same_file(file, path)), is_resumed) {
            (true, false) => bail!("`{}` is the input; record to another file", path.display()),
            (true, true) if file_warning.is_none() => Recorder::resume(path, &resumed),
            _ => Recorder::create(path, args.force),
        };
        app.record(recorder.map_err(|unwritten: Unwritten| match unwritten.cause {
            WriteFailure::Exists => {
                anyhow!("`{}` exists; record to another file, or add --force to replace it", path.display())
            }
            _ => anyhow!(unwritten),
        })?);
    }
    run(app)
}

/// Applies `--with`, `--garbage` and `--lazy-pi`. In a new session they come before `begin`, so that a recording opens
/// with them. In a resumed session they are ordinary actions.
pub fn apply_settings(session: &mut Session, image: ImageArgs, pi: Pi, is_resumed: bool) -> Result<()> {
    let settings = [
        image.with.map(|with| Command::Translation(Some(with.to_owned()))),
        image.garbage.map(Command::Successor),
        pi.lazy_pi.then_some(Command::LazyPi(true)),
    ];
    let begin = (!is_resumed && settings.iter().any(Option::is_some)).then_some(Command::Begin);
    let mut commands = settings.into_iter().flatten().chain(begin);
    commands.try_for_each(|command| session.apply(command)).map_err(|refused| anyhow!(refused))
}

pub fn replay(args: &Replay) -> Result<Answer> {
    args.theories.library()?;
    let file = read_file_or_stdin(&args.session)?;
    if args.json {
        let Some((_, end)) = read_session(&file) else { return Ok(Answer::Refused) };
        let state = end.state();
        let mut json = Object::default();
        json.put("calculus", state.calculus.id)
            .put("term", &Printer::new(state.calculus, notation::Script::Canonical).text(end.term()))
            .put("steps", &state.step);
        json.put("units", &end.scene(Patience::Waits).units());
        std::io::stdout().write_all(&json.into_line())?;
        return Ok(Answer::Yes);
    }
    let Some((script, _, played)) = open_session(&file) else { return Ok(Answer::Refused) };
    require_terminal("`cutstep replay --json`")?;
    let is_broken = played < script.commands.len();
    let Some(mut start) = reported(script.play(script.played_at_first()), &file) else { return Ok(Answer::Refused) };
    if script.warning.is_some() && !is_broken {
        start.display.caption = "This recording was cut off, and plays up to the cut.".to_owned();
    }
    let mut model = model(start, args.look);
    let player = Player::new(script, args.speed, args.present);
    model.player = Some(if args.session.is_file() { player.of_file(file) } else { player });
    if is_broken {
        model
            .start_mending(Some(played))
            .map_err(|failure| anyhow!("the recording does not play to its end, and {failure}"))?;
    }
    run(app_of(model))
}
