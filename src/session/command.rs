//! The commands that change a session, and their words in the prompt and in a session file.

use super::display::{Layout, List, Pane};
use super::{Refused, StateId, table};
use crate::calculus::Calculus;
use crate::notation::text::shorten;
use crate::notation::{ReadOptions, Source, find_calculus};
use crate::rewrite::Strategy;
use crate::syntax::Path;
use crate::translate::{Successor, Translation};
use std::fmt;
use std::time::Duration;

/// A source text, and how to read it.
#[derive(Clone, Debug, PartialEq)]
pub struct Opening {
    pub source: Source,
    pub options: ReadOptions,
    /// Which of its terms, from 1.
    pub term: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Without a path, the chosen step or the picked row.
    Step(Option<Path>),
    Forward,
    Back,
    Undo,
    Redo,
    Goto(StateId),
    /// To this node of the graph of reducts.
    Node(usize),
    /// By the strategy, for so many steps or up to a step of this rule; with neither, to normal form.
    Run {
        steps: Option<u64>,
        until: Option<String>,
    },
    Skip(Vec<String>),
    Choose(Path),
    Down,
    Up,
    Out,
    In,
    Scroll(isize),
    Fold,
    Unfold,
    Source(Opening),
    Term(usize),
    Calculus(&'static Calculus),
    Convert(&'static Calculus),
    Image,
    Translation(Option<&'static Translation>),
    Successor(Successor),
    Strategy(Strategy),
    LazyPi(bool),
    Focus(Option<Pane>),
    Zoom,
    /// Without a layout, the next one.
    Layout(Option<Layout>),
    Explain,
    View(Option<String>),
    Compare,
    /// A list, or the panes again.
    Show(Option<List>),
    Say(String),
    Pause(Duration),
    /// What came before only sets the scene, and is not played.
    Begin,
}

/// The commands that are one word and nothing more.
const WORDS: [(&str, Command); 19] = [
    ("forward", Command::Forward),
    ("back", Command::Back),
    ("undo", Command::Undo),
    ("redo", Command::Redo),
    ("normalise", Command::Run { steps: None, until: None }),
    ("down", Command::Down),
    ("up", Command::Up),
    ("out", Command::Out),
    ("in", Command::In),
    ("fold", Command::Fold),
    ("unfold", Command::Unfold),
    ("zoom", Command::Zoom),
    ("explain", Command::Explain),
    ("compare", Command::Compare),
    ("history", Command::Show(Some(List::History))),
    ("graph", Command::Show(Some(List::Graph))),
    ("terms", Command::Show(Some(List::Terms))),
    ("panes", Command::Show(None)),
    ("begin", Command::Begin),
];

const LONGEST_PAUSE: f64 = 3600.0;

fn strategy(text: &str) -> Option<Strategy> {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        ["outermost"] => Some(Strategy::Outermost),
        ["innermost"] => Some(Strategy::Innermost),
        ["random"] => Some(Strategy::Random(0)),
        ["random", seed] => seed.parse().ok().map(Strategy::Random),
        _ => None,
    }
}

fn named<T, const N: usize>(names: [&str; N], all: [T; N], name: &str) -> Option<T> {
    names.into_iter().zip(all).find(|(known, _)| *known == name).map(|(_, found)| found)
}

/// The first word of a line, and the rest.
pub fn split(line: &str) -> (&str, &str) {
    line.trim().split_once(char::is_whitespace).map_or((line.trim(), ""), |(name, rest)| (name, rest.trim()))
}

impl std::str::FromStr for Command {
    type Err = Refused;

    fn from_str(line: &str) -> Result<Command, Refused> {
        let (name, rest) = split(line);
        let entry = table::find(name)?;
        let (given, words) = (Some(rest).filter(|rest| !rest.is_empty()), WORDS);
        let command = match (entry.name, given) {
            (name, None) if let Some((_, command)) = words.into_iter().find(|(word, _)| *word == name) => Some(command),
            ("step", _) => Some(Command::Step(given.map(str::parse).transpose()?)),
            ("choose", Some(path)) => Some(Command::Choose(path.parse()?)),
            ("goto", _) => rest.trim_start_matches('#').parse().ok().map(Command::Goto),
            ("node", _) => rest.parse().ok().map(Command::Node),
            ("run", _) => rest.parse().ok().map(|steps| Command::Run { steps: Some(steps), until: None }),
            ("until", Some(rule)) => Some(Command::Run { steps: None, until: Some(rule.to_owned()) }),
            ("skip", _) => {
                Some(Command::Skip(rest.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect()))
            }
            ("scroll", _) => rest.parse::<i32>().ok().map(|rows| Command::Scroll(rows as isize)),
            ("term", _) => rest.parse().ok().map(Command::Term),
            ("calculus", Some(name)) => Some(Command::Calculus(find_calculus(name)?)),
            ("convert", Some(name)) => Some(Command::Convert(find_calculus(name)?)),
            ("open", Some("image")) => Some(Command::Image),
            ("open", _) => {
                return Err(
                    "a session holds its own terms, so only `open image` stands in it; `source` gives a new text"
                        .to_owned(),
                );
            }
            ("translation", _) => Some(Command::Translation(given.map(Translation::named).transpose()?)),
            ("successor", Some(name)) => Some(Command::Successor(Successor::named(name)?)),
            ("strategy", _) => strategy(rest).map(Command::Strategy),
            ("pi", Some(kind @ ("lazy" | "eager"))) => Some(Command::LazyPi(kind == "lazy")),
            ("focus", None) => Some(Command::Focus(None)),
            ("focus", _) => named(Pane::NAMES, Pane::ALL, rest).map(|pane| Command::Focus(Some(pane))),
            ("layout", None) => Some(Command::Layout(None)),
            ("layout", _) => named(Layout::NAMES, Layout::ALL, rest).map(|layout| Command::Layout(Some(layout))),
            ("view", _) => Some(Command::View(given.map(str::to_owned))),
            ("say", _) => Some(Command::Say(rest.to_owned())),
            ("pause", _) => {
                let seconds = rest
                    .trim_end_matches('s')
                    .trim()
                    .parse()
                    .ok()
                    .filter(|seconds| (0.0..=LONGEST_PAUSE).contains(seconds));
                seconds.map(|seconds: f64| Command::Pause(Duration::from_millis((seconds * 1000.0).round() as u64)))
            }
            _ if !entry.is_recorded => {
                return Err(format!("`{}` works only at the prompt, not in a session file", entry.name));
            }
            _ => None,
        };
        command.ok_or_else(|| match given {
            Some(given) => format!("`{}` does not fit here; write `{}`", shorten(given, 30), entry.usage()),
            None => format!("write `{}`", entry.usage()),
        })
    }
}

/// The text that parses back to the command. A source is a block of lines, which only a session file has.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, argument): (&str, String) = match self {
            Command::Step(path) => ("step", path.as_ref().map(Path::to_string).unwrap_or_default()),
            Command::Choose(path) => ("choose", path.to_string()),
            Command::Node(node) => ("node", node.to_string()),
            Command::Goto(id) => ("goto", id.to_string()),
            Command::Run { steps: Some(steps), .. } => ("run", steps.to_string()),
            Command::Run { until: Some(rule), .. } => ("until", rule.clone()),
            Command::Skip(names) => ("skip", names.join(" ")),
            Command::Scroll(rows) => ("scroll", rows.to_string()),
            Command::Source(opening) => return super::file::write_source(f, opening),
            Command::Term(number) => ("term", number.to_string()),
            Command::Calculus(calculus) => ("calculus", calculus.id.to_owned()),
            Command::Convert(calculus) => ("convert", calculus.id.to_owned()),
            Command::Image => ("open", "image".to_owned()),
            Command::Translation(translation) => {
                ("translation", translation.map_or("", |translation| translation.id).to_owned())
            }
            Command::Successor(successor) => ("successor", successor.id().to_owned()),
            Command::Strategy(Strategy::Outermost) => ("strategy", "outermost".to_owned()),
            Command::Strategy(Strategy::Innermost) => ("strategy", "innermost".to_owned()),
            Command::Strategy(Strategy::Random(seed)) => ("strategy", format!("random {seed}")),
            Command::LazyPi(is_lazy) => ("pi", if *is_lazy { "lazy" } else { "eager" }.to_owned()),
            Command::Focus(pane) => ("focus", pane.map_or("", |pane| Pane::NAMES[pane as usize]).to_owned()),
            Command::Layout(layout) => {
                ("layout", layout.map_or("", |layout| Layout::NAMES[layout as usize]).to_owned())
            }
            Command::View(name) => ("view", name.clone().unwrap_or_default()),
            Command::Say(caption) => ("say", crate::notation::text::inert(caption).replace('\n', " ")),
            Command::Pause(pause) => ("pause", pause.as_secs_f64().to_string()),
            word => (WORDS.iter().find(|(_, command)| command == word).map_or("", |(name, _)| name), String::new()),
        };
        if argument.is_empty() { f.write_str(name) } else { write!(f, "{name} {argument}") }
    }
}

impl Command {
    /// How long the screen after this command stays up when a session is played.
    pub fn hold(&self) -> Duration {
        Duration::from_millis(match self {
            Command::Pause(pause) => return *pause,
            Command::Say(caption) => (1000 + 45 * caption.chars().count() as u64).min(6000),
            Command::Source(_) | Command::Term(_) | Command::Begin => 2000,
            Command::Scroll(_) => 200,
            Command::Down | Command::Up | Command::In | Command::Out | Command::Choose(_) | Command::Focus(_) => 600,
            _ => 1200,
        })
    }
}
