//! The keys that the stepper tells apart, whether a terminal or a browser has sent them.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Key {
    Char(char),
    /// A lower-case letter, pressed while Ctrl is held.
    Ctrl(char),
    Enter,
    Esc,
    Tab,
    /// Tab, pressed while Shift is held.
    BackTab,
    Backspace,
    Delete,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
    CtrlLeft,
    CtrlRight,
    CtrlDelete,
    AltEnter,
    AltBackspace,
    /// Any other key. It has no command, but it counts wherever the program waits for any key.
    Other,
}

impl Key {
    pub const SPACE: Key = Key::Char(' ');

    /// How many rows the key moves down in a list. The number is negative for a move up, and 0 for any other key.
    pub fn row_offset(self) -> isize {
        match self {
            Key::Char('j') | Key::Down => 1,
            Key::Char('k') | Key::Up => -1,
            Key::PageDown | Key::SPACE => 10,
            Key::PageUp => -10,
            // Home and End move further than any list is long. Halving leaves room to add a row without overflow.
            Key::Home => isize::MIN / 2,
            Key::End => isize::MAX / 2,
            _ => 0,
        }
    }

    pub fn digit(self) -> Option<usize> {
        if let Key::Char(character) = self { character.to_digit(10).map(|digit| digit as usize) } else { None }
    }
}

/// The name that the help and the manual give the key.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Key::SPACE => f.write_str("Space"),
            Key::Char(character) => write!(f, "{character}"),
            Key::Ctrl(letter) => write!(f, "Ctrl-{}", letter.to_ascii_uppercase()),
            Key::Up => f.write_str("↑"),
            Key::Down => f.write_str("↓"),
            Key::Left => f.write_str("←"),
            Key::Right => f.write_str("→"),
            Key::PageUp => f.write_str("PgUp"),
            Key::PageDown => f.write_str("PgDn"),
            other => write!(f, "{other:?}"),
        }
    }
}
