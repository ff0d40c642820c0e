//! The main keys of each screen, as buttons for a device without a keyboard.

use crate::frontends::stepper::{Mode, Model};
use crate::presentation::session::Key::{self, Backspace, Char, Down, Enter, Esc, Left, Right, Tab, Up};
use serde::Serialize;

#[derive(Serialize)]
pub struct Button {
    key: Key,
    /// What the key does. The page shows it under the name of the key.
    label: &'static str,
    /// The name of the key, such as `Enter`.
    name: String,
}

/// Keys, each with the label of its button.
type Keys = Vec<(Key, &'static str)>;

const UP_AND_DOWN: [(Key, &str); 2] = [(Up, "up"), (Down, "down")];
const LEFT_AND_RIGHT: [(Key, &str); 2] = [(Left, "left"), (Right, "right")];

/// Lists the keys of a lesson. `choice_count` is the number of answers to a multiple-choice question, and is 0 for any
/// other task.
fn lesson_keys(choice_count: usize) -> Keys {
    let answers = ('1'..='9').take(choice_count).map(|digit| (Char(digit), "answer"));
    let mut keys: Keys = answers.collect();
    if keys.is_empty() {
        keys.extend(UP_AND_DOWN);
        keys.extend([(Enter, "step"), (Char('u'), "undo"), (Char('.'), "inside")]);
    }
    keys.extend([(Key::SPACE, "go on"), (Char('?'), "hint"), (Tab, "pane"), (Char('x'), "explain")]);
    keys.extend([(Char('['), "back"), (Esc, "contents")]);
    keys
}

fn keys(model: &Model) -> Keys {
    let with_up_and_down = |others: &[(Key, &'static str)]| [&UP_AND_DOWN, others].concat();
    match &model.mode {
        // The list of built-in samples is shown.
        Mode::Gallery(_) => with_up_and_down(&[(Enter, "open"), (Char('e'), "type"), (Esc, "back")]),
        // The course's table of contents is shown.
        Mode::Contents(_) => with_up_and_down(&[(Enter, "start"), (Char('o'), "samples")]),
        Mode::Help(_) | Mode::RecordingEditor(_) => with_up_and_down(&[(Esc, "back")]),
        Mode::Confirm(_) => vec![(Char('y'), "yes"), (Char('n'), "no")],
        Mode::Prompt(_) | Mode::Editor(_) => {
            let editing_keys =
                [(Char('\\'), "λ"), (Tab, "more"), (Backspace, "delete"), (Enter, "done"), (Esc, "cancel")];
            [&LEFT_AND_RIGHT[..], &editing_keys].concat()
        }
        Mode::Quiz(_) => {
            [&LEFT_AND_RIGHT[..], &[(Key::SPACE, "mark"), (Enter, "answer"), (Char('?'), "hint"), (Esc, "end")]]
                .concat()
        }
        // A recorded session is being replayed.
        Mode::Stepping if model.player.is_some() => {
            vec![(Left, "back"), (Right, "next"), (Key::SPACE, "play"), (Esc, "take over")]
        }
        Mode::Stepping if let Some(course) = &model.course => lesson_keys(course.choice_count()),
        // The user is building a proof.
        Mode::Stepping if model.session.display.is_building => with_up_and_down(&[
            (Enter, "apply"),
            (Char('u'), "undo"),
            (Right, "goal"),
            (Char('a'), "auto"),
            (Tab, "pane"),
            (Char('x'), "explain"),
            (Char(':'), "command"),
            (Char('o'), "samples"),
        ]),
        Mode::Stepping => with_up_and_down(&[
            (Enter, "step"),
            (Char('u'), "undo"),
            (Char('.'), "inside"),
            (Tab, "pane"),
            (Char('v'), "view"),
            (Char('x'), "explain"),
            (Char('e'), "edit"),
            (Char('o'), "samples"),
            (Esc, "close"),
        ]),
    }
}

pub fn buttons(model: &Model) -> Vec<Button> {
    keys(model).into_iter().map(|(key, label)| Button { key, label, name: key.to_string() }).collect()
}
