//! The names of keys, as the table of commands has them.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

pub const NAMED: [(&str, KeyCode); 14] = [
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
    ("End", KeyCode::End),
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
        "End" => Some(isize::MAX / 2),
        _ => None,
    }
}

/// Windows reports AltGr as Ctrl with Alt, and many keyboards need it for `\`, `{` and `[`.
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

/// No one types so many different keys at one instant.
const SHORTEST_PASTE: usize = 4;

/// Events that came all at once, as the paste that they are. That is how one arrives on Windows.
pub fn with_paste(burst: Vec<Event>) -> Vec<Event> {
    let typed = |event: &Event| match event.as_key_event()? {
        key if key.kind == KeyEventKind::Release => Some(None),
        key if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) => None,
        key if key.code == KeyCode::Enter => Some(Some('\n')),
        key if key.code == KeyCode::Tab => Some(Some(' ')),
        key => key.code.as_char().map(Some),
    };
    let chars: Option<Vec<Option<char>>> = burst.iter().map(typed).collect();
    let text: Vec<char> = chars.into_iter().flatten().flatten().collect();
    // A key that is held down repeats itself.
    let is_paste = text.len() >= SHORTEST_PASTE && text.iter().any(|c| *c != text[0]);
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
        let named = |c| name(without_alt_gr(Event::Key(KeyEvent::new(KeyCode::Char(c), both))).as_key_event().unwrap());
        assert_eq!([named('\\'), named('['), named('c')], ["\\", "[", "Ctrl-C"]);
    }

    #[test]
    fn a_burst_of_text_is_a_paste_and_a_held_key_is_not() {
        assert_eq!(with_paste(pressed("{q []}")), [Event::Paste("{q []}".to_owned())]);
        assert_eq!(with_paste(pressed("jjjjjj")), pressed("jjjjjj"));
        assert_eq!(with_paste(pressed("jk")), pressed("jk"));
    }
}
