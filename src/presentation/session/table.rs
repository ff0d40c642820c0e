//! The table of the stepper's commands, with the name, the keys, the parser and the line of help for each.
//!
//! The key bindings, the prompt, the parser of session files, the help screen and the manual are all derived from this
//! table.

use super::arguments::{self, NOTATIONS, ParsedAction};
use super::display::{Layout, List, Pane, view_names};
use super::lesson_line::{Completion, parse_numbers};
use super::{Action, Command, CommandError, Key, LessonLine, RunLength, State, Tactic};
use crate::logic::calculus::{self, Calculus};
use crate::logic::proving::rule_names;
use crate::logic::rewrite::Strategy;
use crate::logic::translate::{NO_TRANSLATION, StepKind, Translation, convertible};
use crate::presentation::document::{ExportSubject, Palette};
use crate::support::source::text::near_miss;
use std::collections::BTreeSet;
use std::sync::LazyLock;

pub use super::arguments::split;

enum ArgumentReader {
    /// The command takes no arguments, and always gives this action.
    NoArguments(Action),
    Arguments(fn(&str) -> ParsedAction),
}

/// One command of the table.
pub struct Entry {
    pub name: &'static str,
    /// The usage of the arguments that follow the name. An argument in `[…]` may be left out.
    pub arguments: &'static str,
    /// The keys that give the command, each with the action that it stands for.
    pub keys: Vec<(Key, Action)>,
    pub help: &'static str,
    /// The words that the prompt offers as completions after the name.
    pub choices: fn(&State) -> Vec<&'static str>,
    reader: ArgumentReader,
}

/// Makes the entry for a command that takes no arguments.
fn simple_entry(name: &'static str, keys: &[Key], action: impl Into<Action>, help: &'static str) -> Entry {
    let action = action.into();
    let keys = keys.iter().map(|key| (*key, action.clone())).collect();
    Entry { name, arguments: "", keys, help, choices: |_| Vec::new(), reader: ArgumentReader::NoArguments(action) }
}

/// Makes the entry for a command with arguments. `usage` names the command and then its arguments, as in `run N`.
fn entry(usage: &'static str, read: fn(&str) -> ParsedAction, help: &'static str) -> Entry {
    let (name, arguments) = split(usage);
    Entry { name, arguments, keys: Vec::new(), help, choices: |_| Vec::new(), reader: ArgumentReader::Arguments(read) }
}

impl Entry {
    /// Binds a key to one use of the command.
    fn key(mut self, key: Key, action: impl Into<Action>) -> Entry {
        self.keys.push((key, action.into()));
        self
    }

    /// Sets the function that lists the completions of the command's argument.
    fn completing(self, choices: fn(&State) -> Vec<&'static str>) -> Entry {
        Entry { choices, ..self }
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

fn rule_ids(state: &State) -> Vec<&'static str> {
    state.calculus.rules().iter().map(|rule| rule.id).collect()
}

fn translations(state: &State) -> Vec<&'static str> {
    // A *map* is a built-in translation into a calculus other than the λ-calculus.
    let all = state.library().all_translations().into_iter().chain(Translation::maps());
    all.filter(|translation| translation.covers(state.calculus))
        .map(|translation| translation.id)
        .chain([NO_TRANSLATION])
        .collect()
}

fn calculi(state: &State) -> Vec<&'static str> {
    Calculus::built_in().chain(state.library().calculi.iter().copied()).map(|calculus| calculus.id).collect()
}

/// Lists the other calculi into which the term can be converted, as completions for `convert`.
fn conversions(State { calculus: from, .. }: &State) -> Vec<&'static str> {
    calculus::PAPER_CALCULI
        .into_iter()
        .chain(calculus::EXTENSIONS)
        .filter(|to| convertible(from, to) && to != from)
        .map(|to| to.id)
        .collect()
}

fn stepping_commands() -> Vec<Entry> {
    vec![
        entry("step [PATH]", arguments::step, "take the chosen step, or the chosen move")
            .key(Key::Enter, Command::Step(None)),
        simple_entry("down", &[Key::Char('j'), Key::Down], Command::Down, "next redex, or down in the focused pane"),
        simple_entry("up", &[Key::Char('k'), Key::Up], Command::Up, "previous redex, or up in the focused pane"),
        simple_entry("forward", &[Key::Char('.')], Command::Forward, "go inside the step: its next β-step"),
        simple_entry("back", &[Key::Char(',')], Command::Back, "one β-step back"),
        simple_entry("undo", &[Key::Char('u')], Command::Undo, "undo a step, an edit or a conversion"),
        simple_entry("redo", &[Key::Char('r')], Command::Redo, "redo it"),
        simple_entry(
            "normalise",
            &[Key::Char('n')],
            Command::Run(RunLength::ToNormalForm.into()),
            "reduce to normal form; Esc stops it",
        ),
        simple_entry("play", &[Key::SPACE], Action::Play, "play the steps one by one, or pause"),
        simple_entry("quiz", &[Key::Char('Q')], Action::Quiz, "practise: find and take the steps yourself"),
        entry("run N", arguments::run, "take N steps"),
        entry("until RULE", arguments::until, "run up to the next step of this rule").completing(rule_ids),
        entry("unbounded RUN", arguments::unbounded, "normalise, run or until, at any size")
            .completing(|_| vec!["normalise", "run", "until"]),
        entry("keeping N RUN", arguments::keeping, "a run that keeps only N steps in the history"),
        entry("skip [RULE|KIND …]", arguments::skip, "never stop at these rules or kinds of β-step")
            .completing(|state| rule_ids(state).into_iter().chain(StepKind::ALL.map(StepKind::id)).collect()),
        simple_entry(
            "history",
            &[Key::Char('h')],
            Command::Show(Some(List::History)),
            "the history as a tree; Enter jumps",
        ),
        entry("goto N", arguments::goto, "jump to state #N of the history"),
        simple_entry(
            "graph",
            &[Key::Char('g')],
            Command::Show(Some(List::Graph)),
            "the reducts around this term; Enter walks",
        ),
        entry("node N", arguments::node, "walk to node N of the graph"),
    ]
}

fn viewing_commands() -> Vec<Entry> {
    vec![
        simple_entry("explain", &[Key::Char('x')], Command::Explain, "say what the signs on the screen mean"),
        entry("layout [LAYOUT]", arguments::layout, "panes, towers, derivation, trace or term")
            .key(Key::Char('L'), Command::Layout(None))
            .completing(|_| Layout::NAMES.to_vec()),
        entry("focus [PANE]", arguments::focus, "focus the next pane")
            .key(Key::Tab, Command::Focus(None))
            .completing(|_| Pane::NAMES.to_vec()),
        simple_entry("zoom", &[Key::Char('z')], Command::Zoom, "give the focused pane the whole window"),
        entry("view [VIEW]", arguments::view, "next view of the focused pane")
            .key(Key::Char('v'), Command::View(None))
            .completing(|_| view_names()),
        entry("translation [NAME]", arguments::translation, "next translation; `none` hides the image")
            .key(Key::Char('t'), Command::Translation(None))
            .completing(translations),
        entry("compare [WHAT]", arguments::compare, "CPS beside CGPS, or two strategies; or off")
            .key(Key::Char('c'), Command::Compare(None))
            .completing(|_| ["translations", "off"].into_iter().chain(Strategy::NAMES).collect()),
        simple_entry("out", &[Key::Left], Command::Out, "cursor to the parent; image: fold a clause"),
        simple_entry("in", &[Key::Right], Command::In, "cursor to the next part; image: unfold one"),
        entry("choose PATH", arguments::choose, "put the cursor here, as a click does"),
        simple_entry("fold", &[Key::Char('f')], Command::Fold, "fold or unfold the part at the cursor"),
        simple_entry("unfold", &[Key::Char('F')], Command::Unfold, "unfold everything"),
        entry("scroll ROWS", arguments::scroll, "scroll the focused pane")
            .key(Key::PageDown, Command::Scroll(5))
            .key(Key::PageUp, Command::Scroll(-5)),
        simple_entry("panes", &[], Command::Show(None), "leave a list for the panes, as Esc does"),
        entry("theme NAME", arguments::theme, "terminal, contrast or plain").completing(|_| Palette::NAMES.to_vec()),
        entry("notation NAME", arguments::notation, "paper, horseshoe or ascii").completing(|_| NOTATIONS.to_vec()),
    ]
}

fn term_commands() -> Vec<Entry> {
    vec![
        simple_entry("edit", &[Key::Char('e')], Action::Edit, "edit the term"),
        entry("open [FILE|SAMPLE|image]", arguments::open, "the gallery, a file, or the image as the term")
            .key(Key::Char('o'), Action::Gallery)
            .completing(|_| vec!["image"]),
        entry("load FILE", arguments::load, "load a theory: rules or a translation of your own"),
        entry("prelude [on|off]", arguments::prelude, "define I, K, add, pred, numerals and more")
            .completing(|_| vec!["on", "off"]),
        simple_entry("terms", &[Key::Char('l')], Command::Show(Some(List::Terms)), "list the terms of the file"),
        simple_entry("next", &[Key::Char(']')], Action::NextTerm, "next term of the file"),
        simple_entry("previous", &[Key::Char('[')], Action::PreviousTerm, "previous term of the file"),
        entry("term N", arguments::term, "term N of the file"),
        entry("convert CALCULUS", arguments::convert, "carry the term along the spectrum").completing(conversions),
        entry("calculus CALCULUS", arguments::calculus, "read the same text in another calculus").completing(calculi),
        entry("strategy NAME [SEED]", arguments::strategy, "which redex is chosen first")
            .completing(|_| Strategy::NAMES.to_vec()),
        entry("successor NAME", arguments::successor, "identity or unit").completing(|_| vec!["identity", "unit"]),
        entry("pi eager|lazy", arguments::pi, "which π to use, in j and jm").completing(|_| vec!["eager", "lazy"]),
    ]
}

/// Lists the names of the hypotheses of the first 20 goals, as completions for `use`.
fn hypotheses(state: &State) -> Vec<&'static str> {
    let goals = state.unfinished.iter().flat_map(|proof| proof.goals().take(20));
    let names: BTreeSet<&str> =
        goals.flat_map(|goal| goal.hypotheses).map(|hypothesis| hypothesis.name.as_str()).collect();
    names.into_iter().collect()
}

fn proof_commands() -> Vec<Entry> {
    vec![
        entry("goal TEXT", arguments::goal, "start a proof of a formula or a sequent"),
        entry("apply RULE [ARG]", arguments::apply, "one inference, with a name or a formula")
            .completing(|state| rule_names(state.calculus)),
        entry("use NAME", arguments::use_name, "go from a hypothesis or a lemma to the goal").completing(hypotheses),
        entry("exact TERM", arguments::exact, "fill the goal; the term may have goals"),
        simple_entry(
            "auto",
            &[Key::Char('a')],
            Command::Tactic(Tactic::Auto),
            "fill the goal, or show why nothing can",
        ),
        simple_entry(
            "provable",
            &[Key::Char('p')],
            Command::Tactic(Tactic::Provable),
            "say whether the goal can still be proved",
        ),
        entry("name NAME", arguments::name, "keep a finished proof for the next goal"),
    ]
}

fn output_commands() -> Vec<Entry> {
    vec![
        simple_entry("copy", &[Key::Char('y')], Action::Copy, "copy the focused expression"),
        simple_entry("latex", &[Key::Char('Y')], Action::CopyLatex, "copy it as LaTeX"),
        entry("export FILE [WHAT]", arguments::export, "write a picture, a page or a chain")
            .completing(|_| ExportSubject::NAMES.to_vec()),
        entry("save FILE", arguments::save, "save the file, with the term as it is now"),
        entry("record [FILE]", arguments::record, "record from here on; without a file, stop"),
        entry("say [TEXT]", arguments::say, "show a caption; without text, clear it"),
        entry("chapter TITLE", arguments::chapter, "start a chapter of the recording"),
        entry("pause SECONDS", arguments::pause, "hold this screen when the recording is played"),
        simple_entry("begin", &[], Command::Begin, "play the recording from here"),
        simple_entry("resume", &[Key::Char('R')], Action::Resume, "return to the talk that you took over"),
    ]
}

/// Parses the arguments of `done`. This parser is here and not in `arguments`, because `done command NAME` looks a
/// command up in the table.
fn read_done(text: &str) -> ParsedAction {
    let completion: Result<Option<Completion>, CommandError> = match split(text) {
        // A `Completion` says what completes a lesson's task. By default the student must get as far as the solution.
        ("", _) => Ok(Some(Completion::AsSolution)),
        ("normal", "") => Ok(Some(Completion::Normal)),
        ("cycle", "") => Ok(Some(Completion::Cycle)),
        ("rule", rule) if !rule.is_empty() => Ok(Some(Completion::Rule(rule.to_owned()))),
        ("command", name) => find(name).map(|entry| Some(Completion::Command(entry.name))),
        ("answer", answer) => Ok(parse_numbers(answer).map(Completion::Answer)),
        _ => Ok(None),
    };
    Ok(completion?.map(|completion| Command::Lesson(LessonLine::Done(completion)).into()))
}

fn lesson_commands() -> Vec<Entry> {
    vec![
        simple_entry("stop", &[], Command::Lesson(LessonLine::Stop), "start the next stop of a lesson"),
        entry("example TEXT", arguments::example, "a line that is shown as it is"),
        entry("task TEXT", arguments::task, "what the student is to do; the solution follows"),
        entry("choice TEXT", arguments::choice, "an answer to pick; after `--`, why it is wrong"),
        entry("hint TEXT", arguments::hint, "what ? says about the task"),
        entry("done [WHEN]", read_done, "what completes the task")
            .completing(|_| vec!["normal", "cycle", "rule", "command", "answer"]),
    ]
}

fn program_commands() -> Vec<Entry> {
    vec![
        simple_entry("prompt", &[Key::Char(':')], Action::Prompt, "type a command; Tab completes, ↑ recalls"),
        simple_entry("learn", &[], Action::Learn, "the course for a newcomer"),
        simple_entry("help", &[Key::Char('?')], Action::Help, "this table"),
        simple_entry("quit", &[Key::Char('q'), Key::Ctrl('c')], Action::Quit, "quit"),
    ]
}

/// A heading of the help screen, with the commands under it.
pub type CommandGroup = (&'static str, Vec<Entry>);

pub static GROUPS: LazyLock<[CommandGroup; 7]> = LazyLock::new(|| {
    [
        ("Stepping", stepping_commands()),
        ("Looking", viewing_commands()),
        ("Changing the term", term_commands()),
        ("Building a proof", proof_commands()),
        ("Keeping", output_commands()),
        ("Writing a lesson", lesson_commands()),
        ("The program", program_commands()),
    ]
});

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|(_, entries)| entries)
}

/// Finds a command by its name, in any letter case.
pub fn find(name: &str) -> Result<&'static Entry, CommandError> {
    let name = match name {
        "normalize" => "normalise",
        "q" => "quit",
        name => name,
    };
    entries().find(|entry| entry.name.eq_ignore_ascii_case(name)).ok_or_else(|| CommandError::NoCommand {
        typed: name.to_owned(),
        meant: near_miss(name, entries().map(|entry| entry.name)),
    })
}

pub fn action_for(key: Key) -> Option<Action> {
    entries().flat_map(|entry| &entry.keys).find(|(known, _)| *known == key).map(|(_, action)| action.clone())
}

/// Finds the key that gives a command. For a command with an argument, such as `view cut`, this may be the key of the
/// command without it.
pub fn key_for(command: &Command) -> Option<Key> {
    let general = match command {
        Command::Step(_) => Command::Step(None),
        Command::Focus(_) => Command::Focus(None),
        Command::View(_) => Command::View(None),
        Command::Layout(_) => Command::Layout(None),
        Command::Compare(_) => Command::Compare(None),
        Command::Translation(_) => Command::Translation(None),
        // Only the run's length is kept, so `unbounded normalise` has the key of `normalise`.
        Command::Run(run) => Command::Run(run.length.clone().into()),
        command => command.clone(),
    };
    let general = Action::Session(general);
    entries().flat_map(|entry| &entry.keys).find(|(_, action)| *action == general).map(|(key, _)| *key)
}

impl std::str::FromStr for Action {
    type Err = CommandError;

    fn from_str(line: &str) -> Result<Action, CommandError> {
        let (name, rest) = split(line);
        let entry = find(name)?;
        let action = match &entry.reader {
            ArgumentReader::NoArguments(action) => rest.is_empty().then(|| action.clone()),
            ArgumentReader::Arguments(read) => read(rest)?,
        };
        action.ok_or_else(|| CommandError::Usage { typed: rest.to_owned(), usage: entry.usage() })
    }
}

impl std::str::FromStr for Command {
    type Err = CommandError;

    fn from_str(line: &str) -> Result<Command, CommandError> {
        match line.parse()? {
            Action::Session(command) => Ok(command),
            Action::Gallery | Action::Open(_) => Err(CommandError::OpenInSession),
            _ => Err(CommandError::OnlyAtPrompt(find(split(line).0)?.name)),
        }
    }
}
