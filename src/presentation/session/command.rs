//! The commands that change a session of the stepper, and how each is written as a line of a session file. The module
//! `table` parses those lines, and has a line of help for each command.
//!
//! The *image* of a term is its translation, usually into the λ-calculus, where β-steps simulate each step of the term.
//! A *run* is many steps taken by one command. A *goal* is a `?` in an unfinished proof.

use super::display::{Compared, Layout, List, Pane};
use super::source_to_open::write_source;
use super::{LessonLine, SourceToOpen, StateId, Tactic};
use crate::logic::rewrite::{RedexName, Strategy};
use crate::logic::translate::Successor;
use crate::support::source::text::safe_to_print;
use std::fmt;
use std::time::Duration;

/// When a run stops.
#[derive(Clone, Debug, PartialEq)]
pub enum RunLength {
    ToNormalForm,
    Steps(u64),
    /// The run goes up to the next step of this rule.
    Until(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub length: RunLength,
    /// Whether the run goes on however large the term grows.
    pub is_unbounded: bool,
    /// At most this many steps get a state of their own in the history. The other steps may then be taken by a faster
    /// method.
    pub keeping: Option<u64>,
}

impl From<RunLength> for Run {
    fn from(length: RunLength) -> Run {
        Run { length, is_unbounded: false, keeping: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Takes the step at a redex. Without an argument, it takes the *chosen* step, which is the one at the highlighted
    /// redex. If a list, such as the history, is shown, it goes to the selected row instead.
    Step(Option<RedexName>),
    /// Plays the next of the β-steps that simulate the chosen step in the image.
    Forward,
    /// Takes back one such β-step.
    Back,
    Undo,
    Redo,
    /// Goes to this state of the history.
    Goto(StateId),
    /// Reduces to the term at this node of the graph of reducts.
    Node(usize),
    Run(Run),
    /// Names the rules and the kinds of β-step that are to be taken without stopping.
    Skip(Vec<String>),
    /// Puts the cursor at this place, and chooses the redex there if there is one.
    Choose(RedexName),
    /// Moves to the next redex, or one row down in the focused pane or list.
    Down,
    Up,
    /// Moves the cursor to the parent of its subterm.
    Out,
    /// Moves the cursor to the next subterm.
    In,
    /// Scrolls the focused pane by this number of rows.
    Scroll(isize),
    /// Collapses the subterm at the cursor, or expands it again.
    Fold,
    /// Expands every collapsed subterm.
    Unfold,
    /// Opens a new source text.
    Source(SourceToOpen),
    /// Opens the term with this number in the current source text.
    Term(usize),
    /// Parses the same text in another calculus. The name is looked up only when the command is carried out, among the
    /// calculi that have been loaded by then.
    Calculus(String),
    /// Converts the term into the calculus with this name.
    Convert(String),
    /// Starts a proof of a formula or a sequent.
    Goal(String),
    /// Works on the unfinished proof, for example by applying a typing rule to a goal.
    Tactic(Tactic),
    /// Keeps the current term under this name, for later goals.
    Name(String),
    /// Makes the image the current term.
    Image,
    /// Chooses the translation with this name, or without a name the next one.
    Translation(Option<String>),
    /// Chooses the λ-term `s` with which the translation builds its garbage argument `s(…s(g))`.
    Successor(Successor),
    Strategy(Strategy),
    /// Chooses between the lazy and the eager variant of the rule π.
    LazyPi(bool),
    /// Focuses a pane, or without one the next pane.
    Focus(Option<Pane>),
    /// Gives the focused pane the whole window, or takes that back.
    Zoom,
    /// Switches to a layout, or without one to the next layout.
    Layout(Option<Layout>),
    /// Shows or hides the explanation of the symbols on the screen.
    Explain,
    /// Switches to the view with this name, or without a name to the focused pane's next view. A *view* is a way to
    /// draw a pane, such as the derivation as a tree or as an outline.
    View(Option<String>),
    /// Shows two translations or two strategies side by side. Without an argument it ends the comparison that is shown,
    /// or else starts the comparison that suits the screen.
    Compare(Option<Compared>),
    /// Shows a list in the place of the panes. `None` brings the panes back.
    Show(Option<List>),
    /// Shows a caption. An empty text clears it.
    Say(String),
    /// A chapter of the recording starts here, with this title.
    Chapter(String),
    /// Holds the screen for this long when the session is played.
    Pause(Duration),
    /// Playback starts here. The commands before this one are carried out without being shown.
    Begin,
    /// A line that only a lesson has, such as an example or a task for the user.
    Lesson(LessonLine),
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(kept_count) = self.keeping {
            write!(f, "keeping {kept_count} ")?;
        }
        if self.is_unbounded {
            f.write_str("unbounded ")?;
        }
        match &self.length {
            RunLength::ToNormalForm => f.write_str("normalise"),
            RunLength::Steps(steps) => write!(f, "run {steps}"),
            RunLength::Until(rule) => write!(f, "until {rule}"),
        }
    }
}

/// Writes the text that parses back to the command. `Source` takes a block of lines, which only a session file can
/// hold.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = match self {
            Command::Step(name) => format!("step {}", name.as_ref().map(RedexName::to_string).unwrap_or_default()),
            Command::Forward => "forward".to_owned(),
            Command::Back => "back".to_owned(),
            Command::Undo => "undo".to_owned(),
            Command::Redo => "redo".to_owned(),
            Command::Goto(id) => format!("goto {id}"),
            Command::Node(node) => format!("node {node}"),
            Command::Run(run) => run.to_string(),
            Command::Skip(names) => format!("skip {}", names.join(" ")),
            Command::Choose(name) => format!("choose {name}"),
            Command::Down => "down".to_owned(),
            Command::Up => "up".to_owned(),
            Command::Out => "out".to_owned(),
            Command::In => "in".to_owned(),
            Command::Scroll(rows) => format!("scroll {rows}"),
            Command::Fold => "fold".to_owned(),
            Command::Unfold => "unfold".to_owned(),
            Command::Source(to_open) => return write_source(f, to_open),
            Command::Term(number) => format!("term {number}"),
            Command::Calculus(calculus) => format!("calculus {calculus}"),
            Command::Convert(calculus) => format!("convert {calculus}"),
            Command::Goal(text) => format!("goal {}", safe_to_print(text).replace('\n', " ")),
            Command::Tactic(tactic) => tactic.to_string(),
            Command::Name(name) => format!("name {}", safe_to_print(name).replace('\n', " ")),
            Command::Image => "open image".to_owned(),
            Command::Translation(name) => format!("translation {}", name.as_deref().unwrap_or_default()),
            Command::Successor(successor) => format!("successor {}", successor.id()),
            Command::Strategy(Strategy::Random(seed)) => format!("strategy random {seed}"),
            Command::Strategy(strategy) => format!("strategy {}", strategy.id()),
            Command::LazyPi(is_lazy) => format!("pi {}", if *is_lazy { "lazy" } else { "eager" }),
            Command::Focus(pane) => format!("focus {}", pane.map_or("", |pane| Pane::NAMES[pane as usize])),
            Command::Zoom => "zoom".to_owned(),
            Command::Layout(layout) => format!("layout {}", layout.map_or("", |layout| Layout::NAMES[layout as usize])),
            Command::Explain => "explain".to_owned(),
            Command::View(name) => format!("view {}", name.as_deref().unwrap_or_default()),
            Command::Compare(None) => "compare".to_owned(),
            Command::Compare(Some(Compared::Nothing)) => "compare off".to_owned(),
            Command::Compare(Some(Compared::Translations)) => "compare translations".to_owned(),
            Command::Compare(Some(Compared::Strategies([one, other]))) => {
                format!("compare {} {}", one.id(), other.id())
            }
            Command::Show(Some(List::History)) => "history".to_owned(),
            Command::Show(Some(List::Graph)) => "graph".to_owned(),
            Command::Show(Some(List::Terms)) => "terms".to_owned(),
            Command::Show(None) => "panes".to_owned(),
            Command::Say(caption) => format!("say {}", safe_to_print(caption).replace('\n', " ")),
            Command::Chapter(title) => format!("chapter {}", safe_to_print(title).replace('\n', " ")),
            Command::Pause(pause) => format!("pause {}", pause.as_secs_f64()),
            Command::Begin => "begin".to_owned(),
            Command::Lesson(line) => line.to_string(),
        };
        f.write_str(line.trim_end())
    }
}

impl Command {
    /// Writes the command on one line. For `Source`, that line has only the name of the text.
    pub fn summary(&self) -> String {
        match self {
            Command::Source(to_open) => format!("source {}", safe_to_print(&to_open.source.name)),
            command => command.to_string(),
        }
    }

    /// How long the screen after this command stays up when a session is played.
    pub fn hold(&self) -> Duration {
        Duration::from_millis(match self {
            Command::Pause(pause) => return *pause,
            // A caption stays for about as long as it takes to read.
            Command::Say(caption) | Command::Lesson(LessonLine::Task(caption)) => {
                (1000 + 45 * caption.chars().count() as u64).min(6000)
            }
            Command::Source(_) | Command::Term(_) | Command::Begin => 2000,
            Command::Chapter(_) | Command::Lesson(_) => 0,
            Command::Scroll(_) => 200,
            Command::Down | Command::Up | Command::In | Command::Out | Command::Choose(_) | Command::Focus(_) => 600,
            _ => 1200,
        })
    }
}

impl From<Tactic> for Command {
    fn from(tactic: Tactic) -> Command {
        Command::Tactic(tactic)
    }
}
