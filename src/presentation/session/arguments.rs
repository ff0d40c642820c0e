//! Parses the arguments of the stepper's commands.
//!
//! Most public functions here are named after a command, and get the text that follows that name. For the line `run 5`,
//! [`run`] gets `5`. The module `table` lists the commands, and says which function parses each.

use super::action::{Action, WriteKind, WriteRequest};
use super::display::{Compared, Layout, Pane};
use super::lesson_line::{BEFORE_REPLY, Choice};
use super::{Command, CommandError, LessonLine, Run, RunLength, Tactic};
use crate::logic::rewrite::Strategy;
use crate::logic::translate::Successor;
use crate::presentation::document::{ExportSubject, Palette, Pen};
use std::time::Duration;

/// The result of parsing a command's arguments. `Ok(None)` means that the arguments do not fit the command's usage.
pub type ParsedAction = Result<Option<Action>, CommandError>;

/// The longest pause, in seconds.
const LONGEST_PAUSE: f64 = 3600.0;

/// Splits a line into its first word and the rest.
pub fn split(line: &str) -> (&str, &str) {
    line.trim().split_once(char::is_whitespace).map_or((line.trim(), ""), |(name, rest)| (name, rest.trim()))
}

fn non_empty(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

fn command(command: Option<Command>) -> ParsedAction {
    Ok(command.map(Action::Session))
}

/// Looks a name up. An empty text gives `None`.
fn looked_up<T, E: ToString>(text: &str, find: impl Fn(&str) -> Result<T, E>) -> Result<Option<T>, CommandError> {
    non_empty(text).map(find).transpose().map_err(CommandError::unknown)
}

/// Finds the value that has this name. An empty text gives `Some(None)`, and an unknown name gives `None`.
fn one_of<T, const N: usize>(names: [&str; N], all: [T; N], text: &str) -> Option<Option<T>> {
    let found = names.into_iter().zip(all).find(|(name, _)| *name == text);
    match found {
        Some((_, value)) => Some(Some(value)),
        None if text.is_empty() => Some(None),
        None => None,
    }
}

pub fn step(text: &str) -> ParsedAction {
    command(Some(Command::Step(looked_up(text, str::parse)?)))
}

pub fn choose(text: &str) -> ParsedAction {
    command(looked_up(text, str::parse)?.map(Command::Choose))
}

pub fn goto(text: &str) -> ParsedAction {
    command(text.trim_start_matches('#').parse().ok().map(Command::Goto))
}

/// Parses the number of a node in the graph of reducts.
pub fn node(text: &str) -> ParsedAction {
    command(text.parse().ok().map(Command::Node))
}

pub fn run(text: &str) -> ParsedAction {
    command(text.parse().ok().map(|steps| Command::Run(RunLength::Steps(steps).into())))
}

pub fn until(text: &str) -> ParsedAction {
    command(non_empty(text).map(|rule| Command::Run(RunLength::Until(rule.to_owned()).into())))
}

/// Parses `normalise`, `run N` or `until RULE` as the argument of another command.
fn inner_run(text: &str) -> Result<Option<Run>, CommandError> {
    let is_run = matches!(split(text).0, "normalise" | "normalize" | "run" | "until");
    match is_run.then(|| text.parse()).transpose()? {
        Some(Command::Run(run)) => Ok(Some(run)),
        _ => Ok(None),
    }
}

/// Parses the arguments of `unbounded`, as in `unbounded run 5`.
pub fn unbounded(text: &str) -> ParsedAction {
    command(inner_run(text)?.map(|run| Command::Run(Run { is_unbounded: true, ..run })))
}

/// Parses the arguments of `keeping`, as in `keeping 10 normalise` or `keeping 10 unbounded normalise`.
/// The number limits how many steps get a state of their own in the history.
pub fn keeping(text: &str) -> ParsedAction {
    let (count, rest) = split(text);
    let (is_unbounded, rest) = if let ("unbounded", rest) = split(rest) { (true, rest) } else { (false, rest) };
    let Ok(kept_count) = count.parse() else { return Ok(None) };
    command(inner_run(rest)?.map(|run| Command::Run(Run { is_unbounded, keeping: Some(kept_count), ..run })))
}

pub fn skip(text: &str) -> ParsedAction {
    command(Some(Command::Skip(text.split([' ', ',']).filter_map(non_empty).map(str::to_owned).collect())))
}

pub fn scroll(text: &str) -> ParsedAction {
    command(text.parse::<i32>().ok().map(|rows| Command::Scroll(rows as isize)))
}

pub fn term(text: &str) -> ParsedAction {
    command(text.parse().ok().map(Command::Term))
}

pub fn calculus(text: &str) -> ParsedAction {
    command(non_empty(text).map(str::to_owned).map(Command::Calculus))
}

pub fn convert(text: &str) -> ParsedAction {
    command(non_empty(text).map(str::to_owned).map(Command::Convert))
}

pub fn translation(text: &str) -> ParsedAction {
    command(Some(Command::Translation(non_empty(text).map(str::to_owned))))
}

pub fn successor(text: &str) -> ParsedAction {
    command(looked_up(text, Successor::named)?.map(Command::Successor))
}

pub fn strategy(text: &str) -> ParsedAction {
    let strategy = match text.split_whitespace().collect::<Vec<_>>()[..] {
        ["random", seed] => seed.parse().ok().map(Strategy::Random),
        [name] => looked_up(name, Strategy::named)?,
        _ => None,
    };
    command(strategy.map(Command::Strategy))
}

pub fn compare(text: &str) -> ParsedAction {
    let compared = match text.split_whitespace().collect::<Vec<_>>()[..] {
        [] => None,
        ["off"] => Some(Compared::Nothing),
        ["translations"] => Some(Compared::Translations),
        // Two words name two reduction strategies, which are shown side by side.
        [one, other] => {
            let [one, other] = [one, other].map(|name| Strategy::named(name).map_err(CommandError::unknown));
            Some(Compared::Strategies([one?, other?]))
        }
        _ => return Ok(None),
    };
    command(Some(Command::Compare(compared)))
}

pub fn prelude(text: &str) -> ParsedAction {
    Ok(one_of(["on", "off"], [true, false], text).map(|is_on| Action::Prelude(is_on.unwrap_or(true))))
}

pub fn goal(text: &str) -> ParsedAction {
    command(non_empty(text).map(str::to_owned).map(Command::Goal))
}

pub fn apply(text: &str) -> ParsedAction {
    command(non_empty(text).map(|text| Tactic::Apply(text.to_owned()).into()))
}

pub fn use_name(text: &str) -> ParsedAction {
    command(non_empty(text).map(|name| Tactic::Use(name.to_owned()).into()))
}

pub fn exact(text: &str) -> ParsedAction {
    command(non_empty(text).map(|text| Tactic::Exact(text.to_owned()).into()))
}

pub fn name(text: &str) -> ParsedAction {
    command(non_empty(text).map(str::to_owned).map(Command::Name))
}

pub fn pi(text: &str) -> ParsedAction {
    command(one_of(["eager", "lazy"], [false, true], text).flatten().map(Command::LazyPi))
}

pub fn focus(text: &str) -> ParsedAction {
    command(one_of(Pane::NAMES, Pane::ALL, text).map(Command::Focus))
}

pub fn layout(text: &str) -> ParsedAction {
    command(one_of(Layout::NAMES, Layout::ALL, text).map(Command::Layout))
}

pub fn view(text: &str) -> ParsedAction {
    command(Some(Command::View(non_empty(text).map(str::to_owned))))
}

pub fn say(text: &str) -> ParsedAction {
    command(Some(Command::Say(text.to_owned())))
}

pub fn chapter(text: &str) -> ParsedAction {
    command(Some(Command::Chapter(text.to_owned())))
}

pub fn pause(text: &str) -> ParsedAction {
    let seconds =
        text.trim_end_matches('s').trim().parse().ok().filter(|seconds| (0.0..=LONGEST_PAUSE).contains(seconds));
    command(seconds.map(|seconds: f64| Command::Pause(Duration::from_millis((seconds * 1000.0).round() as u64))))
}

pub fn open(text: &str) -> ParsedAction {
    Ok(Some(match text {
        "" => Action::Gallery,
        "image" => Command::Image.into(),
        name => Action::Open(name.to_owned()),
    }))
}

pub fn load(text: &str) -> ParsedAction {
    Ok(non_empty(text).map(|file| Action::Load(file.to_owned())))
}

pub fn theme(text: &str) -> ParsedAction {
    Ok(looked_up(text, Palette::named)?.map(Action::Theme))
}

/// The names of the notations. `horseshoe` is the paper's notation with `⊃` for the arrow of types.
pub const NOTATIONS: [&str; 3] = ["paper", "horseshoe", "ascii"];

pub fn notation(text: &str) -> ParsedAction {
    let pen = Pen { ascii: text == "ascii", horseshoe: text == "horseshoe" };
    Ok(NOTATIONS.contains(&text).then_some(Action::Notation(pen)))
}

fn write_action(file: &str, kind: WriteKind) -> Option<Action> {
    non_empty(file).map(|file| Action::Write(WriteRequest { file: file.to_owned(), kind }))
}

pub fn save(text: &str) -> ParsedAction {
    Ok(write_action(text, WriteKind::Source))
}

pub fn record(text: &str) -> ParsedAction {
    Ok(write_action(text, WriteKind::Recording).or(Some(Action::StopRecording)))
}

/// Parses `FILE [WHAT]`. A file name may contain spaces, so the last word is `WHAT` only if it names an
/// [`ExportSubject`].
pub fn export(text: &str) -> ParsedAction {
    let file_and_subject =
        text.rsplit_once(' ').and_then(|(file, word)| Some((file.trim_end(), ExportSubject::named(word).ok()?)));
    Ok(match file_and_subject {
        Some((file, subject)) => write_action(file, WriteKind::Export(Some(subject))),
        None => write_action(text, WriteKind::Export(None)),
    })
}

/// Parses a line of a lesson whose argument is a text that must not be empty.
fn lesson_line(text: &str, make: fn(String) -> LessonLine) -> ParsedAction {
    Ok((!text.is_empty()).then(|| Command::Lesson(make(text.to_owned())).into()))
}

pub fn example(text: &str) -> ParsedAction {
    lesson_line(text, LessonLine::Example)
}

pub fn task(text: &str) -> ParsedAction {
    lesson_line(text, LessonLine::Task)
}

pub fn hint(text: &str) -> ParsedAction {
    lesson_line(text, LessonLine::Hint)
}

/// Parses `ANSWER -- REPLY`: an answer that a lesson offers, and optionally the reply to a student who picks it.
pub fn choice(text: &str) -> ParsedAction {
    lesson_line(text, |line| {
        let (text, reply) = line.split_once(BEFORE_REPLY).unwrap_or((&line, ""));
        LessonLine::Choice(Choice { text: text.trim().to_owned(), reply: reply.trim().to_owned() })
    })
}
