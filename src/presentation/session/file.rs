//! Parses, writes and plays a session file, which is a recording of the stepper. `docs/recording.md` has the format.
//!
//! The file has a version line, a `source` block with the text to work on, and then one command on each line, such as
//! `step 0`. A `theory` block before a `source` defines calculi or translations for it. A file of an older version is
//! *upgraded* as it is parsed, so that its commands keep their meaning.

use super::table::split;
use super::version1::{Upgraded, upgraded};
use super::{Command, CommandError, Session, SourceToOpen, version2};
use crate::logic::library::EMPTY;
use crate::logic::notation::{ReadOptions, read};
use crate::logic::syntax::Expr;
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Edit, SESSION_MAGIC as MAGIC, Source};
use std::fmt;
use std::ops::Range;

const VERSION: u64 = 3;

/// The first line of a session file.
pub fn header() -> String {
    format!("{MAGIC} {VERSION}")
}

/// Whether a text is a session file. The text's first line decides that, and its file name does not.
pub fn is_session(source: &Source) -> bool {
    let line = source.text.trim_start().lines().next().unwrap_or_default();
    let mut words = line.split_whitespace();
    MAGIC.split(' ').all(|magic| words.next() == Some(magic))
}

/// Why a line of a session file cannot be parsed.
enum BadLine {
    NoVersion,
    NewerVersion(u64),
    /// A `theory` block before the `source` does not load, for this reason.
    Theory(String),
    UnknownSetting(String),
    Command(CommandError),
}

impl From<CommandError> for BadLine {
    fn from(error: CommandError) -> BadLine {
        BadLine::Command(error)
    }
}

impl fmt::Display for BadLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BadLine::NoVersion => write!(f, "the first line of a session is `{MAGIC} {VERSION}`"),
            BadLine::NewerVersion(version) => write!(
                f,
                "this session has format version {version}, and this cutstep reads up to version {VERSION}; it needs a newer cutstep"
            ),
            BadLine::Theory(reason) => write!(f, "a theory of this source does not load: {reason}"),
            BadLine::UnknownSetting(setting) => write!(
                f,
                "`source` takes calculus=ID, letters, prelude, uncorrected, goals, term=N and, last, name=NAME, but not `{}`",
                shorten(setting, 30)
            ),
            BadLine::Command(error) => error.fmt(f),
        }
    }
}

/// Parses a `source` block, given the settings on its first line, its text, and the theories that came before it.
fn read_source_block(line: &str, text: &str, theories: Vec<Source>) -> Result<SourceToOpen, BadLine> {
    let (settings, name) = line.split_once("name=").unwrap_or((line, "session"));
    // A library holds the calculi and translations that are loaded from theory files.
    let library = EMPTY.with(theories).map_err(|error| BadLine::Theory(error.to_string()))?;
    let mut to_open = SourceToOpen::new(Source::new(name.trim(), text), ReadOptions::default(), library);
    for setting in settings.split_whitespace() {
        match setting.split_once('=') {
            Some(("calculus", id)) => {
                to_open.options.calculus = Some(library.calculus(id).map_err(CommandError::unknown)?)
            }
            // A source may hold several terms, and `term=2` opens the second.
            Some(("term", number)) if let Ok(number @ 1..) = number.parse() => to_open.term = number,
            None if setting == "letters" => to_open.options.single_letter_names = true,
            None if setting == "prelude" => to_open.options.prelude = true,
            None if setting == "goals" => to_open.options.treats_goals_as_terms = true,
            None if setting == "uncorrected" => to_open.options.is_from_old_session = true,
            _ => {
                return Err(BadLine::UnknownSetting(setting.to_owned()));
            }
        }
    }
    Ok(to_open)
}

/// Lists the lines that are neither blank nor comments. Each line loses its indentation but keeps its line break, and
/// comes with the byte range of its trimmed text.
fn significant_lines(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut line_end = 0;
    let lines = text.split_inclusive('\n').map(move |line| {
        line_end += line.len();
        let start = line_end - line.trim_start().len();
        (line.trim_start(), start..start + line.trim().len())
    });
    lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

/// A parsed session file.
#[derive(Clone, Debug)]
pub struct SessionFile {
    /// The first `source` block: its text, and the options for parsing that text.
    pub to_open: SourceToOpen,
    /// The commands after the first `source`.
    pub commands: Vec<Command>,
    /// The byte range of the line of the first `source`, and then of the line of each command.
    spans: Vec<Range<usize>>,
    /// A warning that says where the file was cut off, if it was.
    pub warning: Option<Diagnostic>,
    /// For a file of an older version, the edits that convert its text to the present version.
    pub upgrade: Vec<Edit>,
}

impl SessionFile {
    /// Whether the file is a lesson, which sets tasks, and not a plain recording.
    pub fn is_lesson(&self) -> bool {
        self.commands.iter().any(|command| matches!(command, Command::Lesson(_)))
    }

    /// Makes the session file that plays a session again.
    pub fn of(session: &Session) -> SessionFile {
        // The first command of the log is the `source`, which is kept apart as `to_open`.
        let commands = session.log.iter().skip(1).cloned().collect();
        let to_open = session.history[0].input.to_open.clone();
        SessionFile { to_open, commands, spans: Vec::new(), warning: None, upgrade: Vec::new() }
    }

    /// Writes the session file as text.
    pub fn text(&self) -> String {
        let first = Command::Source(self.to_open.clone());
        let lines: String = [&first].into_iter().chain(&self.commands).map(|command| format!("{command}\n")).collect();
        format!("{}\n{lines}", header())
    }

    /// Parses a session file. A file that has been cut off is parsed as far as it goes, and gets a warning.
    pub fn read(file: &Source) -> Result<SessionFile, Diagnostic> {
        let mut lines = significant_lines(&file.text).peekable();
        let (version, first_line) = match lines.next().filter(|_| is_session(file)) {
            None => {
                return Err(Diagnostic::without_place(format!(
                    "`{}` is not a session: its first line must be `{MAGIC} {VERSION}`",
                    file.name
                )));
            }
            Some((line, span)) => {
                (version(line).map_err(|error| Diagnostic::at(span.clone(), error.to_string()))?, span)
            }
        };
        let mut commands = Vec::new();
        let mut spans = Vec::new();
        let mut cut_off_at = None;
        let mut theories: Vec<Source> = Vec::new();
        while let Some((line, span)) = lines.next() {
            let command = match split(line) {
                // A block has a `|` before each line of its text, and ends with `end`. A `theory` or an `import` block
                // is kept for the next `source`.
                (kind @ ("source" | "theory" | "import"), settings) => {
                    let body = std::iter::from_fn(|| lines.next_if(|(line, _)| line.starts_with('|')));
                    let text: String =
                        body.map(|(line, _)| line[1..].strip_prefix(' ').unwrap_or(&line[1..])).collect();
                    match lines.next() {
                        Some((line, _)) if line.trim() == "end" && kind != "source" => {
                            let name = settings
                                .strip_prefix("name=")
                                .map_or_else(|| format!("theory {}", theories.len() + 1), str::to_owned);
                            theories.push(Source::new(&name, &text));
                            continue;
                        }
                        Some((line, _)) if line.trim() == "end" => {
                            read_source_block(settings, &text, std::mem::take(&mut theories)).map(Command::Source)
                        }
                        // A whole line other than `end` is an error. A partial line, or none, means that the file was
                        // cut off.
                        Some((line, span)) if line.ends_with('\n') => {
                            return Err(Diagnostic::at(
                                span,
                                "each line of a source starts with `|`, and `end` follows the last",
                            ));
                        }
                        _ => {
                            cut_off_at = Some(span);
                            break;
                        }
                    }
                }
                // A last line without a line break may have been cut short: `run 1` may be what is left of `run 15`. So
                // it counts only if it is a command that takes no arguments.
                _ if !line.ends_with('\n') && !is_command_without_arguments(line) => {
                    cut_off_at = Some(span);
                    break;
                }
                _ => line.parse::<Command>().map_err(BadLine::from),
            };
            commands.push(command.map_err(|error| Diagnostic::at(span.clone(), error.to_string()))?);
            spans.push(span);
        }
        let warning = cut_off_at.map(|span| Diagnostic::warning(span, "the session is cut off here, and plays up to this line; if the line is whole, end it with a line break"));
        let mut commands = commands.into_iter();
        match (commands.next(), spans.first()) {
            (Some(Command::Source(to_open)), _) => {
                let session_file =
                    SessionFile { to_open, commands: commands.collect(), spans, warning, upgrade: Vec::new() };
                Ok(match version {
                    1 => session_file.with_uncorrected_sources(first_line).with_commands_of_version_1(),
                    2 => session_file.with_uncorrected_sources(first_line).with_commands_of_version_2(),
                    _ => session_file,
                })
            }
            (_, Some(span)) => {
                Err(Diagnostic::at(span.clone(), "a session starts with `source`, which gives its term"))
            }
            _ => Err(Diagnostic::without_place(format!(
                "`{}` ends before its source does, so there is nothing to play",
                file.name
            ))),
        }
    }

    /// Upgrades the `source` blocks of a file of version 1 or 2. Those versions parsed some texts as other terms, and
    /// the recorded steps apply to those terms. Such a block gets the setting `uncorrected`, which selects the old
    /// parsing.
    fn with_uncorrected_sources(mut self, first_line: Range<usize>) -> SessionFile {
        self.upgrade.push((first_line, header()));
        let later = self.commands.iter_mut().map(|command| match command {
            Command::Source(to_open) => Some(to_open),
            _ => None,
        });
        for (to_open, span) in std::iter::once(Some(&mut self.to_open)).chain(later).zip(&self.spans) {
            if let Some(to_open) = to_open.filter(|to_open| parsed_differently_before_version_3(to_open)) {
                to_open.options.is_from_old_session = true;
                let keyword_end = span.start + "source".len();
                self.upgrade.push((keyword_end..keyword_end, " uncorrected".to_owned()));
            }
        }
        self
    }

    fn with_commands_of_version_2(self) -> SessionFile {
        let commands = version2::upgraded(&self.commands);
        self.with_upgraded_commands(Upgraded { setup: Vec::new(), commands })
    }

    fn with_commands_of_version_1(self) -> SessionFile {
        let upgraded = upgraded(&self.to_open, self.commands.clone());
        self.with_upgraded_commands(upgraded)
    }

    /// Replaces the commands by their upgraded versions, and records the edits that would make the same change in the
    /// file's text. `setup` holds new commands, which go before all the others.
    fn with_upgraded_commands(mut self, Upgraded { setup, commands }: Upgraded) -> SessionFile {
        let mut edits = std::mem::take(&mut self.upgrade);
        if let Some(first) = self.spans.get(1) {
            edits.push((first.start..first.start, setup.iter().map(|command| format!("{command}\n")).collect()));
        }
        let lines = self.spans[1..].iter().zip(self.commands.iter().zip(&commands));
        for (span, (old, new)) in lines {
            if old != new {
                edits.push((span.clone(), new.to_string()));
            }
        }
        edits.sort_by_key(|(span, _)| span.start);
        // The setup commands have no line in the file, so they get the span of the first `source`.
        let source_span = self.spans[0].clone();
        self.spans.splice(1..1, setup.iter().map(|_| source_span.clone()));
        SessionFile { commands: [setup, commands].concat(), upgrade: edits, ..self }
    }

    /// The span of the command with this number, counted from 1. The number 0 gives the first `source`.
    pub fn span(&self, number: usize) -> Range<usize> {
        self.spans.get(number).cloned().unwrap_or_default()
    }

    /// Makes an error that points at the command with this number, counted from 1.
    pub(super) fn error(&self, number: usize, message: String) -> Diagnostic {
        Diagnostic { span: self.spans.get(number).cloned(), ..Diagnostic::without_place(message) }
    }

    /// Plays the first `count` commands in a new session. The error points at the line that cannot be played.
    pub fn play(&self, count: usize) -> Result<Session, Diagnostic> {
        let parse_error =
            |cause: Diagnostic| format!("this source does not read: {}", cause.one_line_message(&self.to_open.source));
        let mut session = Session::open(self.to_open.clone()).map_err(|cause| self.error(0, parse_error(cause)))?;
        // `Session::open` clamps the number of the term, but in a file a wrong number is an error.
        if session.state().input.to_open.term != self.to_open.term {
            let term_count = session.state().input.parsed_file.items.len();
            return Err(self.error(0, format!("this source has the terms 1 to {term_count}")));
        }
        self.play_on(&mut session, 0..count.min(self.commands.len()))?;
        Ok(session)
    }

    /// Plays the commands with these indexes, in a session that has played all the earlier commands.
    pub(super) fn play_on(&self, session: &mut Session, indexes: Range<usize>) -> Result<(), Diagnostic> {
        for index in indexes {
            let played = session.replay(&self.commands[index]);
            played.map_err(|cause| self.error(index + 1, format!("this cannot be played: {cause}")))?;
        }
        Ok(())
    }
}

/// Whether a source text parses as other terms now than it did in a session file of version 1 or 2.
fn parsed_differently_before_version_3(SourceToOpen { source, options, .. }: &SourceToOpen) -> bool {
    let terms = |is_from_old_session: bool| {
        let parsed_file = read(source, ReadOptions { is_from_old_session, ..*options }).ok()?;
        Some(parsed_file.items.into_iter().map(|item| item.problem.expr).collect::<Vec<Expr>>())
    };
    let may_be_affected = options.prelude || source.has_extension("lam") || source.text.contains("import");
    may_be_affected && terms(true) != terms(false)
}

/// Reads the number at the end of a session file's first line.
fn version(line: &str) -> Result<u64, BadLine> {
    match line.split_whitespace().nth(2).map(str::parse::<u64>) {
        Some(Ok(version @ 1..=VERSION)) => Ok(version),
        Some(Ok(version)) if version > VERSION => Err(BadLine::NewerVersion(version)),
        _ => Err(BadLine::NoVersion),
    }
}

fn is_command_without_arguments(line: &str) -> bool {
    super::table::find(line.trim()).is_ok_and(|entry| entry.arguments.is_empty())
}
