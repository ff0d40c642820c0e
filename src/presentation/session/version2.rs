//! Sessions of format version 2. A bare `view`, `layout` or `compare` cycled through fewer choices then, so it gets an
//! argument wherever it would now make another choice.

use super::{Command, Compared, Display, ImageView, Layout, Pane};

/// The commands of the present version that do what these did.
pub fn upgraded(commands: &[Command]) -> Vec<Command> {
    let mut display = Display::default();
    let upgrade = |command: &Command| {
        let command = respelt(&display, command).unwrap_or_else(|| command.clone());
        follow(&mut display, &command);
        command
    };
    commands.iter().map(upgrade).collect()
}

/// The command that does now what this command did in version 2. It is `None` if the meaning has not changed.
fn respelt(display: &Display, command: &Command) -> Option<Command> {
    match command {
        Command::View(None) if display.focused == Pane::Image && display.image == ImageView::Towers => {
            Some(Command::View(Some("compact".to_owned())))
        }
        Command::Layout(None) if display.layout == Layout::Trace => Some(Command::Layout(Some(Layout::Panes))),
        Command::Compare(None) if display.compared == Compared::Nothing => {
            Some(Command::Compare(Some(Compared::Translations)))
        }
        _ => None,
    }
}

/// Keeps track of the parts of the display that a bare `view`, `layout` or `compare` depends on.
fn follow(display: &mut Display, command: &Command) {
    match command {
        Command::Focus(pane) => display.focus(*pane),
        Command::Layout(layout) => display.lay_out(layout.unwrap_or(display.next_layout())),
        Command::View(name) => drop(display.view(name.as_deref())),
        Command::Compare(compared) => display.compared = compared.unwrap_or_default(),
        Command::In | Command::Out if display.focused == Pane::Image => display.show_clauses(),
        _ => {}
    }
}
