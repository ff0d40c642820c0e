//! Chooses the keys that the last line of the screen suggests, such as `Enter step`. The most useful keys come first.

use crate::presentation::session::{Compared, Pane, Scene};

/// A key, and a word for what it does.
pub type Hint = (&'static str, &'static str);

/// Returns the hints for the focused pane, or for the list or comparison that replaces the panes. The last two are
/// always `?` and `q`.
pub fn key_hints(scene: &Scene) -> Vec<Hint> {
    let display = &scene.display;
    let hints: &[Hint] = match display.focused {
        _ if display.list.is_some() => &[("Enter", "go there"), ("j k", "move"), ("Esc", "back")],
        _ if matches!(display.compared, Compared::Strategies(_)) => {
            &[("j k", "scroll"), ("c", "close"), ("Enter", "step"), ("u", "undo"), ("e", "edit")]
        }
        // The user is building a term that still has holes `?`, its goals.
        Pane::Term | Pane::Redexes if display.is_building => &[
            ("Enter", "apply"),
            ("j k", "pick"),
            ("← →", "goal"),
            ("a", "auto"),
            ("p", "provable?"),
            ("u", "undo"),
            (":", "command"),
            ("x", "explain"),
        ],
        Pane::Derivation => &[
            ("j k", "move"),
            ("v", "view"),
            ("z", "zoom"),
            ("x", "explain"),
            ("f", "fold"),
            ("Tab", "next pane"),
            ("Enter", "step"),
            ("u", "undo"),
        ],
        // This pane shows the term's image, which is its translation. `.` and `,` go through the image's β-steps.
        Pane::Image => &[
            (". ,", "inside the step"),
            ("v", "view"),
            ("x", "explain"),
            ("t", "translation"),
            ("c", "CPS"),
            ("z", "zoom"),
            ("Tab", "next pane"),
            ("j k", "scroll"),
        ],
        _ if scene.chosen_redex.is_none() => {
            &[("u", "undo"), ("h", "history"), ("e", "edit"), ("o", "samples"), ("Tab", "next pane"), (":", "command")]
        }
        _ => &[
            ("Enter", "step"),
            ("j k", "choose"),
            (".", "inside"),
            ("u", "undo"),
            ("x", "explain"),
            ("Q", "quiz"),
            ("L", "layout"),
            ("n", "normalise"),
            ("Tab", "pane"),
            ("e", "edit"),
            (":", "command"),
        ],
    };
    let is_useful_now = |hint: &&Hint| match **hint {
        ("j k", "choose") => scene.rules().redex_count(scene.term()) > 1,
        (".", "inside") => display.has_image,
        _ => true,
    };
    hints.iter().filter(is_useful_now).chain(&[("?", "help"), ("q", "quit")]).copied().collect()
}
