//! The names of keys, as the table of commands has them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub const NAMED: [(&str, KeyCode); 13] = [
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("BackTab", KeyCode::BackTab),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("←", KeyCode::Left),
    ("→", KeyCode::Right),
    ("PgUp", KeyCode::PageUp),
    ("PgDn", KeyCode::PageDown),
    ("Home", KeyCode::Home),
];

/// `j`, `Enter`, `Ctrl-C`; empty for a key without a name.
pub fn name(key: KeyEvent) -> String {
    let named = NAMED.iter().find(|(_, code)| *code == key.code).map(|(name, _)| (*name).to_owned());
    let name = named.or_else(|| key.code.as_char().map(String::from)).unwrap_or_default();
    match key.modifiers {
        held if held.contains(KeyModifiers::CONTROL) => format!("Ctrl-{}", name.to_uppercase()),
        held if held.contains(KeyModifiers::ALT) => format!("Alt-{name}"),
        _ => name,
    }
}

/// How far a key moves in a list, if it does.
pub fn motion(key: &str) -> Option<isize> {
    match key {
        "j" | "↓" => Some(1),
        "k" | "↑" => Some(-1),
        "PgDn" | "Space" => Some(10),
        "PgUp" => Some(-10),
        "Home" => Some(isize::MIN / 2),
        _ => None,
    }
}
