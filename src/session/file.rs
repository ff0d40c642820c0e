//! The session file: a version line, then the commands, one to a line. `docs/recording.md` has the format.

use super::command::split;
use super::version1::{Upgraded, upgraded};
use super::{Command, Opening, Refused, Session};
use crate::notation::text::{inert, shorten};
use crate::notation::{Diagnostic, ReadOptions, Source, find_calculus};
use std::fmt;
use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAGIC: &str = "cutstep session";
const VERSION: u64 = 2;

/// A session is known by its first line, whatever its name.
pub fn is_session(source: &Source) -> bool {
    let line = source.text.trim_start().lines().next().unwrap_or_default();
    let mut words = line.split_whitespace();
    MAGIC.split(' ').all(|magic| words.next() == Some(magic))
}

pub(super) fn write_source(f: &mut fmt::Formatter<'_>, Opening { source, options, term }: &Opening) -> fmt::Result {
    f.write_str("source")?;
    options.calculus.map_or(Ok(()), |calculus| write!(f, " calculus={}", calculus.id))?;
    f.write_str(if options.letters { " letters" } else { "" })?;
    if *term > 1 {
        write!(f, " term={term}")?;
    }
    writeln!(f, " name={}", inert(&source.name).replace('\n', " "))?;
    // Only a comment can hold a control character, so making it inert changes no term.
    let spaced = |c: char| if c != '\n' && c.is_whitespace() && crate::notation::text::is_active(c) { ' ' } else { c };
    for line in inert(&source.text.chars().map(spaced).collect::<String>()).lines() {
        writeln!(f, "|{}{line}", if line.is_empty() { "" } else { " " })?;
    }
    f.write_str("end")
}

/// What follows `source` on its line.
fn read_opening(line: &str, text: &str) -> Result<Opening, Refused> {
    let (settings, name) = line.split_once("name=").unwrap_or((line, "session"));
    let mut opening = Opening { source: Source::new(name.trim(), text), options: ReadOptions::default(), term: 1 };
    for setting in settings.split_whitespace() {
        match setting.split_once('=') {
            Some(("calculus", id)) => opening.options.calculus = Some(find_calculus(id)?),
            Some(("term", number)) if let Ok(number @ 1..) = number.parse() => opening.term = number,
            None if setting == "letters" => opening.options.letters = true,
            _ => {
                return Err(format!(
                    "`source` takes calculus=ID, letters, term=N and, last, name=NAME, but not `{}`",
                    shorten(setting, 30)
                ));
            }
        }
    }
    Ok(opening)
}

/// A session file that has been read.
#[derive(Clone, Debug)]
pub struct Script {
    pub opening: Opening,
    /// The commands after the first `source`.
    pub commands: Vec<Command>,
    /// The line of the first `source`, and then of each command.
    spans: Vec<Range<usize>>,
    /// Says where the file was cut off, if it was.
    pub warning: Option<Diagnostic>,
    /// For a file of an older version, its text in the present one, with its comments.
    pub upgraded: Option<String>,
}

impl Script {
    /// A session that was not read from a file.
    pub fn new(opening: Opening, commands: Vec<Command>) -> Script {
        Script { opening, commands, spans: Vec::new(), warning: None, upgraded: None }
    }

    pub fn read(file: &Source) -> Result<Script, Diagnostic> {
        let mut offset = 0;
        let lines = file.text.split_inclusive('\n').map(|line| {
            offset += line.len();
            (line.trim_start(), offset - line.trim_start().len()..offset - line.trim_start().len() + line.trim().len())
        });
        let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).peekable();
        let (version, header) = match lines.next().filter(|_| is_session(file)) {
            None => {
                return Err(Diagnostic::nowhere(format!(
                    "`{}` is not a session: its first line must be `{MAGIC} {VERSION}`",
                    file.name
                )));
            }
            Some((line, span)) => (version(line).map_err(|message| Diagnostic::at(span.clone(), message))?, span),
        };
        let (mut commands, mut spans, mut cut) = (Vec::new(), Vec::new(), None);
        while let Some((line, span)) = lines.next() {
            let command = match split(line) {
                ("source", settings) => {
                    let body = std::iter::from_fn(|| lines.next_if(|(line, _)| line.starts_with('|')));
                    let text: String =
                        body.map(|(line, _)| line[1..].strip_prefix(' ').unwrap_or(&line[1..])).collect();
                    match lines.next() {
                        Some((line, _)) if line.trim() == "end" => read_opening(settings, &text).map(Command::Source),
                        Some((line, span)) if line.ends_with('\n') => {
                            return Err(Diagnostic::at(
                                span,
                                "each line of a source starts with `|`, and `end` follows the last",
                            ));
                        }
                        _ => {
                            cut = Some(span);
                            break;
                        }
                    }
                }
                // A last line with no line end may be the start of a longer one. It counts only if it cannot be.
                _ if !line.ends_with('\n') && !is_surely_whole(line) => {
                    cut = Some(span);
                    break;
                }
                _ => line.parse(),
            };
            commands.push(command.map_err(|message| Diagnostic::at(span.clone(), message))?);
            spans.push(span);
        }
        let warning = cut.map(|span| Diagnostic::warning(span, "the session is cut off here, and plays up to this line; if the line is whole, end it with a line break"));
        let mut commands = commands.into_iter();
        match (commands.next(), spans.first()) {
            (Some(Command::Source(opening)), _) => {
                let script = Script { opening, commands: commands.collect(), spans, warning, upgraded: None };
                Ok(if version == 1 { script.of_version_1(&file.text, header) } else { script })
            }
            (_, Some(span)) => {
                Err(Diagnostic::at(span.clone(), "a session starts with `source`, which gives its term"))
            }
            _ => Err(Diagnostic::nowhere(format!(
                "`{}` ends before its source does, so there is nothing to play",
                file.name
            ))),
        }
    }

    fn of_version_1(mut self, text: &str, header: Range<usize>) -> Script {
        let Upgraded { setup, commands } = upgraded(&self.opening, self.commands.clone());
        let mut edits = vec![(header, format!("{MAGIC} {VERSION}"))];
        if let Some(first) = self.spans.get(1) {
            edits.push((first.start..first.start, setup.iter().map(|command| format!("{command}\n")).collect()));
        }
        let lines = self.spans[1..].iter().zip(self.commands.iter().zip(&commands));
        edits
            .extend(lines.filter(|(_, (old, new))| old != new).map(|(span, (_, new))| (span.clone(), new.to_string())));
        let (mut upgraded, mut copied) = (String::new(), 0);
        for (span, line) in edits {
            upgraded.extend([&text[copied..span.start], &line]);
            copied = span.end;
        }
        let first_line = self.spans[0].clone();
        self.spans.splice(1..1, setup.iter().map(|_| first_line.clone()));
        Script { commands: [setup, commands].concat(), upgraded: Some(upgraded + &text[copied..]), ..self }
    }

    /// How many commands only set the scene: those up to the last `begin`.
    pub fn prelude(&self) -> usize {
        self.commands.iter().rposition(|command| *command == Command::Begin).map_or(0, |begin| begin + 1)
    }

    /// How long the screen stays up once `count` commands have been played. A pause takes the place of the hold before it.
    pub fn hold(&self, count: usize) -> Duration {
        match (count.checked_sub(1).and_then(|last| self.commands.get(last)), self.commands.get(count)) {
            (Some(last @ Command::Pause(_)), _) => last.hold(),
            (_, Some(Command::Pause(_))) => Duration::ZERO,
            (last, _) => last.unwrap_or(&Command::Begin).hold(),
        }
    }

    /// The session after its first `count` commands. The error points at the line that cannot be played.
    pub fn play(&self, count: usize) -> Result<Session, Diagnostic> {
        let error = |line: usize, message: String| {
            self.spans
                .get(line)
                .map_or_else(|| Diagnostic::nowhere(&message), |span| Diagnostic::at(span.clone(), &message))
        };
        let session = Session::open(self.opening.clone());
        let mut session = session
            .map_err(|cause| error(0, format!("this source does not read: {}", cause.brief(&self.opening.source))))?;
        if session.state().input.opening.term != self.opening.term {
            return Err(error(
                0,
                format!("this source has the terms 1 to {}", session.state().input.document.items.len()),
            ));
        }
        for (i, command) in self.commands.iter().take(count).enumerate() {
            session.apply(command.clone()).map_err(|cause| error(i + 1, format!("this cannot be played: {cause}")))?;
        }
        Ok(session)
    }
}

fn version(line: &str) -> Result<u64, Refused> {
    match line.split_whitespace().nth(2).map(str::parse::<u64>) {
        Some(Ok(version @ 1..=VERSION)) => Ok(version),
        Some(Ok(version)) if version > VERSION => Err(format!(
            "this session has format version {version}, and this cutstep reads up to version {VERSION}; it needs a newer cutstep"
        )),
        _ => Err(format!("the first line of a session is `{MAGIC} {VERSION}`")),
    }
}

/// Whether the line is a command that takes no arguments.
fn is_surely_whole(line: &str) -> bool {
    super::table::find(line.trim()).is_ok_and(|entry| entry.arguments.is_empty())
}

/// Writes a session's log to a file as it grows.
pub struct Recorder {
    pub path: PathBuf,
    file: File,
    /// How many commands of the log are in the file, and their bytes.
    written: (usize, u64),
}

impl Recorder {
    /// Fails with `AlreadyExists` rather than replace a file, unless told to.
    pub fn create(path: &Path, replace: bool) -> std::io::Result<Recorder> {
        let file = File::options().write(true).create(replace).truncate(replace).create_new(!replace).open(path)?;
        Ok(Recorder { path: path.to_owned(), file, written: (0, 0) })
    }

    /// Goes on with a file that holds the first `commands` of the log already.
    pub fn resume(path: &Path, commands: usize) -> std::io::Result<Recorder> {
        let mut file = File::options().append(true).open(path)?;
        let text = std::fs::read_to_string(path)?;
        file.write_all(if text.ends_with(['\n', '\r']) { b"" } else { b"\n" })?;
        Ok(Recorder { path: path.to_owned(), written: (commands, file.metadata()?.len()), file })
    }

    /// Writes what is new, straight to the system. After a failure the file is whole, and the next call tries again.
    pub fn keep_up(&mut self, log: &[Command]) -> std::io::Result<()> {
        let (commands, bytes) = self.written;
        let header = (commands == 0).then(|| format!("{MAGIC} {VERSION}\n"));
        let text: String =
            header.into_iter().chain(log.iter().skip(commands).map(|command| format!("{command}\n"))).collect();
        if let Err(error) = self.file.write_all(text.as_bytes()) {
            // A device cannot be truncated, and has nothing to keep whole.
            self.file.set_len(bytes).and_then(|()| std::io::Seek::seek(&mut self.file, std::io::SeekFrom::End(0))).ok();
            return Err(error);
        }
        self.written = (log.len(), bytes + text.len() as u64);
        Ok(())
    }
}
