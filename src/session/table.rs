//! The one table of commands. It feeds the keys, the prompt, the help and the manual.

use super::Refused;
use super::display::{Layout, Pane, view_names};
use crate::calculus::{self, Calculus};
use crate::notation::text::{near_miss, shorten};
use crate::translate::{self, Kind, convertible};

pub use super::command::split;

pub struct Entry {
    pub name: &'static str,
    /// What follows the name; `[…]` may be left out.
    pub arguments: &'static str,
    /// Each key with the arguments that it stands for.
    pub keys: &'static [(&'static str, &'static str)],
    pub help: &'static str,
    /// It changes the session, and so has a place in a session file.
    pub is_recorded: bool,
    /// The words that the prompt offers after the name.
    pub choices: fn(&'static Calculus) -> Vec<&'static str>,
}

const fn entry(
    name: &'static str,
    arguments: &'static str,
    keys: &'static [(&'static str, &'static str)],
    help: &'static str,
) -> Entry {
    Entry { name, arguments, keys, help, is_recorded: true, choices: |_| Vec::new() }
}

impl Entry {
    const fn unrecorded(self) -> Entry {
        Entry { is_recorded: false, ..self }
    }

    const fn choosing(self, choices: fn(&'static Calculus) -> Vec<&'static str>) -> Entry {
        Entry { choices, ..self }
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

pub const EXPORTED: [&str; 6] = ["screen", "term", "trace", "derivation", "image", "witness"];

fn rule_ids(calculus: &'static Calculus) -> Vec<&'static str> {
    calculus.rules().iter().map(|rule| rule.id).collect()
}

pub static GROUPS: &[(&str, &[Entry])] = &[
    (
        "Stepping",
        &[
            entry("step", "[PATH]", &[("Enter", "")], "take the chosen step"),
            entry("down", "", &[("j", ""), ("↓", "")], "next redex, or down in the focused pane"),
            entry("up", "", &[("k", ""), ("↑", "")], "previous redex, or up in the focused pane"),
            entry("forward", "", &[(".", "")], "go inside the step: its next β-step"),
            entry("back", "", &[(",", "")], "one β-step back"),
            entry("undo", "", &[("u", "")], "undo a step, an edit or a conversion"),
            entry("redo", "", &[("r", "")], "redo it"),
            entry("normalise", "", &[("n", "")], "reduce to normal form; Esc stops it"),
            entry("play", "", &[("Space", "")], "play the steps one by one, or pause").unrecorded(),
            entry("run", "N", &[], "take N steps"),
            entry("until", "RULE", &[], "run up to the next step of this rule").choosing(rule_ids),
            entry("skip", "[RULE|KIND …]", &[], "never stop at these rules or kinds of β-step")
                .choosing(|calculus| rule_ids(calculus).into_iter().chain(Kind::ALL.map(Kind::id)).collect()),
            entry("history", "", &[("h", "")], "the history as a tree; Enter jumps"),
            entry("goto", "N", &[], "jump to state #N of the history"),
            entry("graph", "", &[("g", "")], "the reducts around this term; Enter walks"),
            entry("node", "N", &[], "walk to node N of the graph"),
        ],
    ),
    (
        "Looking",
        &[
            entry("explain", "", &[("x", "")], "say what the signs on the screen mean"),
            entry("layout", "[LAYOUT]", &[("L", "")], "next layout: panes, towers, derivation, trace")
                .choosing(|_| Layout::NAMES.to_vec()),
            entry("focus", "[PANE]", &[("Tab", "")], "focus the next pane").choosing(|_| Pane::NAMES.to_vec()),
            entry("zoom", "", &[("z", "")], "give the focused pane the whole window"),
            entry("view", "[VIEW]", &[("v", "")], "next view of the focused pane").choosing(|_| view_names()),
            entry("translation", "[NAME]", &[("t", "")], "next translation").choosing(|calculus| {
                translate::ALL
                    .iter()
                    .filter(|translation| translation.covers(calculus))
                    .map(|translation| translation.id)
                    .collect()
            }),
            entry("compare", "", &[("c", "")], "CPS beside CGPS"),
            entry("out", "", &[("←", "")], "cursor to the parent; image: fold a clause"),
            entry("in", "", &[("→", "")], "cursor to the next part; image: unfold one"),
            entry("choose", "PATH", &[], "put the cursor here, as a click does"),
            entry("fold", "", &[("f", "")], "fold or unfold the part at the cursor"),
            entry("unfold", "", &[("F", "")], "unfold everything"),
            entry("scroll", "ROWS", &[("PgDn", "5"), ("PgUp", "-5")], "scroll the focused pane"),
            entry("panes", "", &[], "leave a list for the panes, as Esc does"),
            entry("theme", "NAME", &[], "terminal, contrast or plain")
                .unrecorded()
                .choosing(|_| vec!["terminal", "contrast", "plain"]),
            entry("notation", "NAME", &[], "paper, horseshoe or ascii")
                .unrecorded()
                .choosing(|_| vec!["paper", "horseshoe", "ascii"]),
        ],
    ),
    (
        "Changing the term",
        &[
            entry("edit", "", &[("e", "")], "edit the term").unrecorded(),
            entry("open", "[FILE|SAMPLE|image]", &[("o", "")], "the gallery, a file, or the image as the term")
                .choosing(|_| vec!["image"]),
            entry("terms", "", &[("l", "")], "list the terms of the file"),
            entry("next", "", &[("]", "")], "next term of the file").unrecorded(),
            entry("previous", "", &[("[", "")], "previous term of the file").unrecorded(),
            entry("term", "N", &[], "term N of the file"),
            entry("convert", "CALCULUS", &[], "carry the term along the spectrum").choosing(|from| {
                calculus::ALL.into_iter().filter(|to| convertible(from, to) && *to != from).map(|to| to.id).collect()
            }),
            entry("calculus", "CALCULUS", &[], "read the same text in another calculus")
                .choosing(|_| calculus::ALL.map(|calculus| calculus.id).to_vec()),
            entry("strategy", "NAME [SEED]", &[], "outermost, innermost or random")
                .choosing(|_| vec!["outermost", "innermost", "random"]),
            entry("successor", "NAME", &[], "identity or unit").choosing(|_| vec!["identity", "unit"]),
            entry("pi", "eager|lazy", &[], "which π to use, in j and jm").choosing(|_| vec!["eager", "lazy"]),
        ],
    ),
    (
        "Keeping",
        &[
            entry("copy", "", &[("y", "")], "copy the focused expression").unrecorded(),
            entry("latex", "", &[("Y", "")], "copy it as LaTeX").unrecorded(),
            entry("export", "FILE [WHAT]", &[], "write a .cast, .gif, .svg, .tex, .typ or .txt")
                .unrecorded()
                .choosing(|_| EXPORTED.to_vec()),
            entry("save", "FILE", &[], "save the file, with the term as it is now").unrecorded(),
            entry("record", "[FILE]", &[], "record from here on; without a file, stop").unrecorded(),
            entry("say", "[TEXT]", &[], "show a caption; without text, clear it"),
            entry("pause", "SECONDS", &[], "hold this screen when the recording is played"),
            entry("begin", "", &[], "play the recording from here"),
        ],
    ),
    (
        "The program",
        &[
            entry("prompt", "", &[(":", "")], "type a command; Tab completes, ↑ recalls").unrecorded(),
            entry("help", "", &[("?", "")], "this table").unrecorded(),
            entry("quit", "", &[("q", ""), ("Ctrl-C", "")], "quit").unrecorded(),
        ],
    ),
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|(_, entries)| *entries)
}

pub fn find(name: &str) -> Result<&'static Entry, Refused> {
    let name = match name {
        "normalize" => "normalise",
        "q" => "quit",
        name => name,
    };
    entries().find(|entry| entry.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let advice =
            near_miss(name, entries().map(|entry| entry.name)).map(|meant| format!("; did you mean `{meant}`?"));
        format!("there is no command `{}`{}", shorten(name, 30), advice.unwrap_or_default())
    })
}

/// The command line that a key stands for.
pub fn line_for(key: &str) -> Option<String> {
    entries().find_map(|entry| {
        entry.keys.iter().find(|(known, _)| *known == key).map(|(_, arguments)| format!("{} {arguments}", entry.name))
    })
}
