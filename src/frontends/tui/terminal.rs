//! Puts the terminal into full-screen raw mode, paints frames on it, and restores it however the program ends.

use super::app::{App, Input};
use super::busy::Busy;
use super::events::{EventLoop, LoopMessage};
use super::{keys, watch};
use crate::frontends::stepper;
use crate::presentation::session::Key;
use crate::support::work::{self, locked};
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, Event};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{clipboard::CopyToClipboard, cursor, execute};
use ratatui::{Terminal, backend::CrosstermBackend};
use std::io::{self, BufWriter, Stdout, stdout};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

type RawTerminal = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// Switches the terminal to raw mode and to its alternate screen.
fn take_terminal() -> io::Result<()> {
    enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen)?;
    // The stepper works without bracketed paste and the mouse, and an old console has neither, so errors are ignored.
    execute!(stdout(), EnableBracketedPaste).unwrap_or(());
    system::report_clicks().unwrap_or(());
    Ok(())
}

/// Restores each mode of the terminal separately, since any of them may fail.
fn restore_terminal() {
    execute!(stdout(), DisableMouseCapture).unwrap_or(());
    execute!(stdout(), DisableBracketedPaste).unwrap_or(());
    execute!(stdout(), LeaveAlternateScreen).unwrap_or(());
    execute!(stdout(), cursor::Show).unwrap_or(());
    disable_raw_mode().unwrap_or(());
}

/// Runs the stepper until it quits, and returns its last state.
pub fn run(app: App) -> io::Result<App> {
    crate::support::memory::on_out_of_memory(restore_terminal);
    let previous_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore_terminal();
        previous_hook(panic);
        // A panic on a worker thread ends only that thread. The stepper would go on drawing on the restored terminal,
        // so the whole process exits.
        // 101 is Rust's usual exit status after a panic.
        std::process::exit(101);
    }));
    // The colour theme already takes `NO_COLOR` into account. If crossterm obeyed it too, it would write a reset in
    // place of each colour, which would also remove underlining and other styles.
    crossterm::style::force_color_output(true);
    let (sender, messages) = channel();
    let mut events = EventLoop::new(app, sender.clone())?;
    let result = run_event_loop(&mut events, &sender, &messages);
    restore_terminal();
    // Painting fails once the terminal has been closed. That is a normal way to end, so the error is dropped.
    let result = result.or_else(|error| if io::IsTerminal::is_terminal(&stdout()) { Err(error) } else { Ok(()) });
    events.finish(&messages);
    let app = events.app.clone();
    // Freeing a large term node by node would only delay the end.
    std::mem::forget(events);
    result.map(|()| app)
}

/// Copies the latest frame to the terminal, with the `busy` line over its footer if slow work is under way.
fn paint(screen: &mut RawTerminal, events: &EventLoop, busy: Option<Busy>) -> io::Result<()> {
    let painted = screen.draw(|frame| {
        let latest_frame = &events.frame;
        for position in frame.area().intersection(latest_frame.buffer.area).positions() {
            frame.buffer_mut()[position] = latest_frame.buffer[position].clone();
        }
        match busy {
            Some(busy) => busy.draw(&events.app.model, frame.buffer_mut()),
            None => latest_frame.cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor)),
        }
    });
    painted.map(drop)
}

/// Paints frames and passes messages to `events` until the user quits. `messages` receives what is sent to `sender`.
fn run_event_loop(
    events: &mut EventLoop,
    sender: &Sender<LoopMessage>,
    messages: &Receiver<LoopMessage>,
) -> io::Result<()> {
    system::forward_signals(sender.clone())?;
    take_terminal()?;
    forward_events(sender.clone())?;
    let watch_sender = sender.clone();
    let watched_paths = watch::start(move |input| watch_sender.send(LoopMessage::Input(input)).is_ok())?;
    // The screen is never dropped, since its destructor would print an error if the terminal has been closed.
    let mut screen = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(BufWriter::new(stdout())))?);
    let mut shown_busy_line: Option<Busy> = None;
    while !events.app.model.has_quit {
        *locked(&watched_paths) = events.app.files.watched(&events.app.model.session);
        if let Some(text) = events.app.model.clipboard.take() {
            execute!(stdout(), CopyToClipboard::to_clipboard_from(text))?;
        }
        events.advance(crossterm::terminal::size()?)?;
        let busy = events.busy();
        if std::mem::take(&mut events.needs_painting) || busy != shown_busy_line {
            paint(&mut screen, events, busy)?;
            shown_busy_line = busy;
        }
        let first_message = match events.idle_timeout() {
            Some(idle_timeout) => messages.recv_timeout(idle_timeout),
            None => messages.recv().map_err(RecvTimeoutError::from),
        };
        // Messages that are already waiting are taken too, up to a limit, so that a flood cannot hold up the painting.
        for message in first_message.into_iter().chain(messages.try_iter().take(4096)) {
            match message {
                LoopMessage::Suspend => {
                    restore_terminal();
                    system::suspend();
                    take_terminal()?;
                    // Resizing makes the next frame repaint every cell, since the shell has used the screen meanwhile.
                    let area = screen.size()?.into();
                    screen.resize(area)?;
                    events.receive(LoopMessage::Input(Input::Event(stepper::Event::Resize)));
                    events.needs_painting = true;
                }
                other => events.receive(other),
            }
        }
    }
    Ok(())
}

/// Reads the next event. On Windows, which has no event for a paste, it also reads the events that came with it.
fn read_events() -> io::Result<Vec<Event>> {
    let mut burst = vec![keys::without_alt_gr(event::read()?)];
    while cfg!(windows) && event::poll(Duration::from_millis(1))? {
        burst.push(keys::without_alt_gr(event::read()?));
    }
    Ok(keys::burst_as_paste(burst))
}

/// Starts the thread that reads the terminal's events and sends them to the event loop.
fn forward_events(sender: Sender<LoopMessage>) -> io::Result<()> {
    let to_message = |event: stepper::Event| match event {
        stepper::Event::Key(Key::Ctrl('z')) => LoopMessage::Suspend,
        event => LoopMessage::Input(Input::Event(event)),
    };
    work::spawn(move || {
        let send = |event: stepper::Event| sender.send(to_message(event)).is_ok();
        // The loop ends when the terminal cannot be read, or when the event loop no longer receives.
        while read_events().is_ok_and(|events| events.into_iter().filter_map(keys::to_stepper_event).all(send)) {}
        sender.send(LoopMessage::Input(Input::End)).unwrap_or(());
    })
}

#[cfg(unix)]
mod system {
    use super::{Input, LoopMessage, Sender, execute, io, stdout};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    /// Asks the terminal to report clicks and the wheel. Motion is left out, since it would wake the program at every
    /// move of the mouse.
    pub fn report_clicks() -> io::Result<()> {
        // Mode 1000 reports the buttons, and mode 1006 gives their positions in a form that suits any window size.
        execute!(stdout(), crossterm::style::Print("\x1b[?1000h\x1b[?1006h"))
    }

    pub fn forward_signals(sender: Sender<LoopMessage>) -> io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        let to_message =
            |signal: i32| if signal == SIGTSTP { LoopMessage::Suspend } else { LoopMessage::Input(Input::End) };
        crate::support::work::spawn(move || {
            signals.forever().try_for_each(|signal| sender.send(to_message(signal))).unwrap_or(());
        })
    }

    /// Suspends the program as the terminal's own Ctrl-Z would, and returns when a shell continues it. The signal is
    /// SIGTSTP, which the system ignores if there is no shell to continue the program. With no shell, SIGSTOP would
    /// stop the program for ever.
    pub fn suspend() {
        // SAFETY: All zeros is a valid `sigaction`, and asks for the default. The old handler is put back unchanged.
        unsafe {
            let default = std::mem::zeroed();
            let mut ours = std::mem::zeroed();
            libc::sigaction(SIGTSTP, &raw const default, &raw mut ours);
            // The process id 0 stands for the whole process group.
            libc::kill(0, SIGTSTP);
            libc::sigaction(SIGTSTP, &raw const ours, std::ptr::null_mut());
        }
    }
}

/// Other systems have no signals to forward, and no job control.
#[cfg(not(unix))]
mod system {
    use super::{LoopMessage, Sender, execute, io, stdout};

    /// The Windows console has a mode for the mouse, which only crossterm's own command can set and restore.
    pub fn report_clicks() -> io::Result<()> {
        execute!(stdout(), crossterm::event::EnableMouseCapture)
    }

    pub fn forward_signals(_: Sender<LoopMessage>) -> io::Result<()> {
        Ok(())
    }

    pub fn suspend() {}
}
