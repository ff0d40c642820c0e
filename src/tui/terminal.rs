//! Taking the terminal, waiting for events, and giving it back whatever happens.

use super::app::App;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, Event, KeyCode, KeyModifiers,
};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{clipboard::CopyToClipboard, cursor, execute, style::Print};
use notify::Watcher;
use ratatui::{Terminal, backend::CrosstermBackend};
use std::io::{self, BufWriter, stdout};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Instant;

enum Wake {
    Event(Event),
    FileChanged,
    Suspend,
    /// A signal to end, or the terminal has gone.
    End,
}

/// Clicks and the wheel, but not motion, which would wake the program at every move of the mouse.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1006h";

fn take() -> io::Result<()> {
    enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste, Print(REPORT_CLICKS))
}

/// It goes on past a failure: the terminal may have gone, and what can be restored should be.
fn give_back() {
    execute!(stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show).unwrap_or(());
    disable_raw_mode().unwrap_or(());
}

/// Runs the stepper until it quits.
pub fn run(app: &mut App) -> io::Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
        // A worker's panic would otherwise leave the stepper running on a terminal that it no longer has.
        std::process::exit(101);
    }));
    let result = event_loop(app);
    give_back();
    result
}

fn event_loop(app: &mut App) -> io::Result<()> {
    let (sender, wakes) = channel();
    signals::forward(sender.clone())?;
    take()?;
    forward_events(sender.clone());
    // Dropping it would print a complaint if the terminal has gone.
    let mut terminal = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(BufWriter::new(stdout())))?);
    let mut watching: (Option<PathBuf>, Option<notify::RecommendedWatcher>) = (None, None);
    while !app.has_quit {
        if watching.0.as_deref() != app.watched() {
            watching = (app.watched().map(Path::to_owned), app.watched().and_then(|file| watch(file, sender.clone())));
        }
        let was_waiting = crate::session::has_pending_tasks();
        terminal.draw(|frame| {
            app.draw(frame.buffer_mut()).into_iter().for_each(|cursor| frame.set_cursor_position(cursor))
        })?;
        app.clipboard.take().map_or(Ok(()), |text| execute!(stdout(), CopyToClipboard::to_clipboard_from(text)))?;
        // With nothing due it blocks, and uses no CPU.
        let first = match app.next_tick(was_waiting) {
            Some(due) => wakes.recv_timeout(due.saturating_duration_since(Instant::now())),
            None => wakes.recv().map_err(RecvTimeoutError::from),
        };
        for wake in first.into_iter().chain(wakes.try_iter().take(64)) {
            match wake {
                Wake::Event(event) => app.handle(event),
                Wake::FileChanged => app.file_changed(),
                Wake::End => app.quit(),
                Wake::Suspend => {
                    give_back();
                    signals::suspend()?;
                    take()?;
                    let area = terminal.size()?.into();
                    terminal.resize(area)?;
                }
            }
            if app.has_quit {
                break;
            }
        }
        app.tick(Instant::now());
    }
    Ok(())
}

fn forward_events(sender: Sender<Wake>) {
    std::thread::spawn(move || {
        while let Ok(event) = event::read() {
            let is_suspend = event
                .as_key_press_event()
                .is_some_and(|key| key.code == KeyCode::Char('z') && key.modifiers == KeyModifiers::CONTROL);
            if sender.send(if is_suspend { Wake::Suspend } else { Wake::Event(event) }).is_err() {
                return;
            }
        }
        sender.send(Wake::End).unwrap_or(());
    });
}

/// Watches the folder, since an editor may save by putting a new file in the old one's place.
fn watch(file: &Path, sender: Sender<Wake>) -> Option<notify::RecommendedWatcher> {
    let file = file.canonicalize().ok()?;
    let folder = file.parent()?.to_owned();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| (event.kind.is_modify() || event.kind.is_create()) && event.paths.contains(&file)) {
            sender.send(Wake::FileChanged).unwrap_or(());
        }
    });
    watcher.as_mut().ok()?.watch(&folder, notify::RecursiveMode::NonRecursive).ok()?;
    watcher.ok()
}

#[cfg(unix)]
mod signals {
    use super::{Sender, Wake, io};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP};

    pub fn forward(sender: Sender<Wake>) -> io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        std::thread::spawn(move || {
            signals
                .forever()
                .all(|signal| sender.send(if signal == SIGTSTP { Wake::Suspend } else { Wake::End }).is_ok())
        });
        Ok(())
    }

    /// Returns when the shell continues the process.
    pub fn suspend() -> io::Result<()> {
        signal_hook::low_level::raise(SIGSTOP)
    }
}

/// Other systems have no signals to forward, and no job control.
#[cfg(not(unix))]
mod signals {
    use super::{Sender, Wake, io};

    pub fn forward(_: Sender<Wake>) -> io::Result<()> {
        Ok(())
    }

    pub fn suspend() -> io::Result<()> {
        Ok(())
    }
}
