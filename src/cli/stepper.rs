//! Starting the stepper, on an input or on a recording.

use super::Answer;
use super::args::{Image, Look, Pi, Replay, Stepper};
use super::json::Object;
use crate::disk::{cannot_write, is_same_file, write_whole};
use crate::notation::{self, Diagnostic, Printer, Source};
use crate::samples::SAMPLES;
use crate::session::{Command, Opening, Recorder, Script, Session, is_session};
use crate::tui::{self, App, Player};
use anyhow::{Context, Result, anyhow, bail};
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;

fn require_terminal(instead: &str) -> Result<()> {
    let has_keys = std::io::stdin().is_terminal() || !cfg!(unix) || std::fs::File::open("/dev/tty").is_ok();
    if !std::io::stdout().is_terminal() || !has_keys {
        bail!("the stepper needs a terminal; without one, use {instead}");
    }
    Ok(())
}

/// Prints the error, if there is one.
pub fn reported<T>(result: Result<T, Diagnostic>, source: &Source) -> Option<T> {
    result.map_err(|error| super::input::show(&error, source)).ok()
}

/// A session file, played to its end so that a wrong command is found before anything is shown.
pub fn read_session(file: &Source) -> Option<(Script, Session)> {
    let script = reported(Script::read(file), file)?;
    let session = reported(script.play(usize::MAX), file)?;
    script.warning.iter().for_each(|warning| super::input::show(warning, file));
    Some((script, session))
}

fn run(mut app: App) -> Result<Answer> {
    app.session.is_patient = false;
    let result = tui::run(&mut app);
    if let Some(error) = &app.recording_error {
        bail!("the recording is incomplete: {error}");
    }
    // A terminal that has hung up cannot be drawn on, and that is an ordinary end.
    result
        .or_else(|error| if std::io::stdout().is_terminal() { Err(error) } else { Ok(()) })
        .context("the terminal failed")?;
    std::mem::forget(app);
    Ok(Answer::Yes)
}

fn app(session: Session, look: Look) -> App {
    App::new(session, look.pen(), look.palette())
}

pub fn step(args: &Stepper) -> Result<Answer> {
    let source = args.input.source()?;
    let is_resumed = source.as_ref().is_some_and(is_session);
    let opening = |source: Source, options| Opening { source, options, term: 1 };
    let mut upgraded = None;
    let opened = match &source {
        Some(file) if is_resumed => read_session(file).map(|(script, session)| {
            upgraded = script.upgraded;
            (session, script.warning)
        }),
        Some(source) => reported(Session::open(opening(source.clone(), args.input.options())), source)
            .map(|session| (session, None)),
        None => Session::open(opening(SAMPLES[0].source(), Default::default())).ok().map(|session| (session, None)),
    };
    let Some((mut session, cut)) = opened else { return Ok(Answer::Refused) };
    let (notice, resumed) = (cut.as_ref().map(|cut| cut.message.clone()).or(session.notice.take()), session.log.len());
    apply_settings(&mut session, args.image, args.rules)?;
    session.notice = notice;
    require_terminal("`cutstep check`, `redexes`, `reduce`, `translate` or `simulate`")?;
    let mut app = app(session, args.look);
    match (&source, &args.input.file) {
        (None, _) => app = app.in_gallery(),
        (_, Some(file)) if !is_resumed => app.watch(file),
        _ => {}
    }
    if let Some(path) = &args.record {
        let is_input = args.input.file.as_ref().is_some_and(|file| is_same_file(file, path));
        app.recorder = Some(match (is_input, is_resumed) {
            (true, false) => bail!("`{}` is the input; record to another file", path.display()),
            (true, true) if cut.is_none() => {
                let upgraded = upgraded.map_or(Ok(()), |text| write_whole(path, text.as_bytes()));
                upgraded
                    .and_then(|()| Recorder::resume(path, resumed))
                    .map_err(|error| anyhow!(cannot_write(path, &error)))?
            }
            _ => recorder(path, args.force)?,
        });
        app.keep_recording();
    }
    run(app)
}

pub fn apply_settings(session: &mut Session, image: Image, pi: Pi) -> Result<()> {
    let settings = [
        image.with.map(|with| Command::Translation(Some(with))),
        image.garbage.map(Command::Successor),
        pi.lazy_pi.then_some(Command::LazyPi(true)),
    ];
    settings.into_iter().flatten().try_for_each(|setting| session.apply(setting)).map_err(|refused| anyhow!(refused))
}

fn recorder(path: &Path, force: bool) -> Result<Recorder> {
    Recorder::create(path, force).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            anyhow!("`{}` exists; record to another file, or add --force to replace it", path.display())
        }
        _ => anyhow!(cannot_write(path, &error)),
    })
}

pub fn replay(args: &Replay) -> Result<Answer> {
    let file = if args.session.as_os_str() == "-" {
        Source::from_reader("stdin", std::io::stdin().lock())
    } else {
        Source::open(&args.session)
    };
    let file = file.map_err(|message| anyhow!(message))?;
    let Some((script, end)) = read_session(&file) else { return Ok(Answer::Refused) };
    if args.json {
        let (state, mut json) = (end.state(), Object::default());
        json.put("calculus", state.calculus.id)
            .put("term", &Printer::new(state.calculus, notation::Script::Canonical).text(end.term()))
            .put("steps", &state.step);
        json.put("units", &end.units());
        std::io::stdout().write_all(&json.into_line())?;
        return Ok(Answer::Yes);
    }
    require_terminal("`cutstep replay --json`")?;
    let Some(mut start) = reported(script.play(script.prelude()), &file) else { return Ok(Answer::Refused) };
    if script.warning.is_some() {
        start.display.caption = "This recording was cut off, and plays up to the cut.".to_owned();
    }
    let mut app = app(start, args.look);
    app.player = Some(Player::new(script, args.speed, args.present));
    run(app)
}
