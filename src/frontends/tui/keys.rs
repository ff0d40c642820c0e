//! Turns the terminal's events into those of the stepper.

use crate::frontends::stepper;
use crate::presentation::session::Key;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

fn key(event: KeyEvent) -> Key {
    match event.code {
        code if event.modifiers.contains(KeyModifiers::CONTROL) => match code {
            KeyCode::Char(letter) => Key::Ctrl(letter.to_ascii_lowercase()),
            KeyCode::Left => Key::CtrlLeft,
            KeyCode::Right => Key::CtrlRight,
            KeyCode::Delete => Key::CtrlDelete,
            _ => Key::Other,
        },
        code if event.modifiers.contains(KeyModifiers::ALT) => match code {
            KeyCode::Enter => Key::AltEnter,
            KeyCode::Backspace => Key::AltBackspace,
            _ => Key::Other,
        },
        KeyCode::Char(character) => Key::Char(character),
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        _ => Key::Other,
    }
}

/// Converts an event of the terminal. Returns `None` if the stepper has no use for it.
pub fn to_stepper_event(event: Event) -> Option<stepper::Event> {
    Some(match event {
        Event::Key(pressed) if pressed.kind != KeyEventKind::Release => stepper::Event::Key(key(pressed)),
        Event::Paste(text) => stepper::Event::Paste(text),
        Event::Resize(..) => stepper::Event::Resize,
        Event::Mouse(MouseEvent { kind, column, row, .. }) => match kind {
            MouseEventKind::Down(MouseButton::Left) => stepper::Event::Click { column, row },
            MouseEventKind::ScrollDown => stepper::Event::Wheel { column, row, rows: 1 },
            MouseEventKind::ScrollUp => stepper::Event::Wheel { column, row, rows: -1 },
            _ => return None,
        },
        Event::Key(_) | Event::FocusGained | Event::FocusLost => return None,
    })
}

/// Turns a symbol typed with AltGr into a plain key. Windows reports AltGr as Ctrl with Alt, and many keyboards need it
/// for `\`, `{` and `[`.
pub fn without_alt_gr(event: Event) -> Event {
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    match event {
        Event::Key(key)
            if key.modifiers.contains(alt_gr) && key.code.as_char().is_some_and(|c| !c.is_ascii_alphanumeric()) =>
        {
            Event::Key(KeyEvent { modifiers: key.modifiers - alt_gr, ..key })
        }
        other => other,
    }
}

/// The minimum number of keys that count as a paste when they arrive together. No one types this many at one instant.
const MIN_PASTE_KEYS: usize = 4;

/// Turns keys that arrived together into one paste, if they look like text. Windows delivers a paste as such a burst.
pub fn burst_as_paste(burst: Vec<Event>) -> Vec<Event> {
    // This gives `None` for an event that cannot be part of a paste, and `Some(None)` for one that adds no character.
    let character_of = |event: &Event| match event.as_key_event()? {
        key if key.kind == KeyEventKind::Release => Some(None),
        key if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) => None,
        key if key.code == KeyCode::Enter => Some(Some('\n')),
        key if key.code == KeyCode::Tab => Some(Some(' ')),
        key => key.code.as_char().map(Some),
    };
    let Some(characters) = burst.iter().map(character_of).collect::<Option<Vec<Option<char>>>>() else { return burst };
    let text: Vec<char> = characters.into_iter().flatten().collect();
    // A key that is held down also gives a burst, so a paste must have two different characters.
    let is_paste = text.len() >= MIN_PASTE_KEYS && text.iter().any(|c| *c != text[0]);
    if is_paste { vec![Event::Paste(text.into_iter().collect())] } else { burst }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pressed(text: &str) -> Vec<Event> {
        text.chars().map(|c| Event::Key(KeyCode::Char(c).into())).collect()
    }

    #[test]
    fn alt_gr_types_its_sign() {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let named = |c| key(without_alt_gr(Event::Key(KeyEvent::new(KeyCode::Char(c), both))).as_key_event().unwrap());
        assert_eq!([named('\\'), named('['), named('c')], [Key::Char('\\'), Key::Char('['), Key::Ctrl('c')]);
    }

    #[test]
    fn a_burst_of_text_is_a_paste_and_a_held_key_is_not() {
        assert_eq!(burst_as_paste(pressed("{q []}")), [Event::Paste("{q []}".to_owned())]);
        assert_eq!(burst_as_paste(pressed("jjjjjj")), pressed("jjjjjj"));
        assert_eq!(burst_as_paste(pressed("jk")), pressed("jk"));
    }
}
