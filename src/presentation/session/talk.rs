//! Divides a recording of the stepper into *moments*, which are the screens that an audience sees. Presenting and every
//! export use the same moments.
//!
//! A command is either an *action*, such as `step`, or a *preparation*, such as a caption or a change of view, which
//! appears together with the next action. So `say Watch this.` followed by `step` makes one moment.

use super::{Command, LessonLine, Session, SessionFile};
use crate::support::source::Diagnostic;
use std::ops::Range;
use std::time::Duration;

/// Every moment without a `pause` lasts at least this long. A moment with only a `chapter` command would otherwise take
/// no time.
const SHORTEST_HOLD: Duration = Duration::from_millis(200);

/// The commands that lead to one moment. A presenter plays them with one key press.
#[derive(Clone, Debug)]
pub struct Cue {
    /// The indices of these commands in the session file. The cue of the first moment has no action.
    pub commands: Range<usize>,
    /// How long the moment lasts when the recording plays by itself.
    pub hold: Duration,
    /// The title of the chapter that begins with the moment, if one does.
    pub chapter: Option<String>,
}

/// What the audience sees at one time. The session has the term, the settings, the caption and the chapter.
#[derive(Clone)]
pub struct Moment {
    pub cue: Cue,
    pub session: Session,
}

impl Command {
    /// Whether the command only prepares what the audience sees next, and so goes with the action after it.
    pub fn is_preparation(&self) -> bool {
        matches!(self, Command::Focus(_) | Command::View(_)) || self.is_remark()
    }

    /// Whether the command is a note by the recording's author, such as a caption or a pause. No key of the stepper
    /// gives such a command.
    pub fn is_remark(&self) -> bool {
        matches!(self, Command::Say(_) | Command::Chapter(_) | Command::Pause(_) | Command::Begin | Command::Lesson(_))
    }

    pub fn is_caption(&self) -> bool {
        matches!(self, Command::Say(text) | Command::Lesson(LessonLine::Task(text)) if !text.is_empty())
    }

    fn is_pause(&self) -> bool {
        matches!(self, Command::Pause(_))
    }

    /// Whether this command must start a new moment, because it would replace something that the audience has not seen
    /// yet. `prepared` has the commands of the moment so far. For example, a second caption would replace the first.
    fn would_hide(&self, prepared: &[Command]) -> bool {
        match self {
            Command::Chapter(_) => prepared.iter().any(|command| match command {
                Command::Chapter(_) | Command::Focus(_) | Command::View(_) => true,
                other => other.is_caption(),
            }),
            Command::Say(_) | Command::Lesson(LessonLine::Task(_)) => prepared.iter().any(Command::is_caption),
            _ => false,
        }
    }
}

impl SessionFile {
    /// How many commands are carried out without being shown. These are the commands up to the last `begin`.
    pub fn setup_command_count(&self) -> usize {
        self.commands.iter().rposition(|command| *command == Command::Begin).map_or(0, |begin| begin + 1)
    }

    /// How many commands have been played when the first moment is shown. The count includes a `chapter` and any pauses
    /// that directly follow the setup commands.
    fn command_count_at_first_moment(&self) -> usize {
        let setup_count = self.setup_command_count();
        let starts_with_chapter = matches!(self.commands.get(setup_count), Some(Command::Chapter(_)));
        self.after_pauses(setup_count + usize::from(starts_with_chapter))
    }

    /// Returns the session as it is at the first moment.
    pub fn play_to_first_moment(&self) -> Result<Session, Diagnostic> {
        self.play(self.command_count_at_first_moment())
    }

    /// Returns the index of the first command from `start` on that is not a pause.
    fn after_pauses(&self, start: usize) -> usize {
        start + self.commands[start..].iter().take_while(|command| command.is_pause()).count()
    }

    /// Returns the index after the last command of the moment that begins at `start`. A moment ends with an action or a
    /// pause, so a caption followed by a pause is a moment of its own.
    fn end_of_moment(&self, start: usize) -> usize {
        let mut end = start;
        while let Some(command) = self.commands.get(end).filter(|next| !next.would_hide(&self.commands[start..end])) {
            end += 1;
            // A pause counts as a preparation, but it ends the moment as an action does.
            if command.is_pause() || !command.is_preparation() {
                break;
            }
        }
        self.after_pauses(end)
    }

    /// Makes the cue for these commands. If they include pauses, the moment lasts as long as the pauses. Otherwise the
    /// first moment lasts as long as a `begin`, and in a later moment each command adds its usual time.
    fn cue(&self, commands: Range<usize>, is_first: bool) -> Cue {
        let own_commands = &self.commands[commands.clone()];
        let hold = if own_commands.iter().any(Command::is_pause) {
            own_commands.iter().filter(|command| command.is_pause()).map(Command::hold).sum()
        } else if is_first {
            Command::Begin.hold()
        } else {
            own_commands.iter().map(Command::hold).sum::<Duration>().max(SHORTEST_HOLD)
        };
        // The first moment may also get its chapter from the commands that are not shown.
        let searched_for_title = if is_first { &self.commands[..commands.end] } else { own_commands };
        let title = |command: &Command| if let Command::Chapter(title) = command { Some(title.clone()) } else { None };
        Cue { commands, hold, chapter: searched_for_title.iter().rev().find_map(title) }
    }

    /// The cue of each moment, in order. There is always at least one cue.
    pub fn cues(&self) -> Vec<Cue> {
        let mut played_count = self.command_count_at_first_moment();
        let mut cues = vec![self.cue(self.setup_command_count()..played_count, true)];
        while played_count < self.commands.len() {
            let end = self.end_of_moment(played_count);
            cues.push(self.cue(played_count..end, false));
            played_count = end;
        }
        cues
    }

    /// Plays the commands, and yields each moment. If a command cannot be played, its error is the last item.
    pub fn moments(&self) -> impl Iterator<Item = Result<Moment, Diagnostic>> {
        // `start` is the session that the next moment starts from. It becomes `None` after an error, which ends the
        // iterator.
        let mut start = Some(self.play(self.setup_command_count()));
        self.cues().into_iter().map_while(move |cue| {
            let reached = start.take()?.and_then(|mut session| {
                self.play_on(&mut session, cue.commands.clone())?;
                Ok(session)
            });
            start = reached.clone().ok().map(Ok);
            Some(reached.map(|session| Moment { cue, session }))
        })
    }

    /// Plays the commands until one fails. Returns the session, the number of commands played, and the error of the
    /// next command if there is one.
    pub fn play_until_error(&self) -> Result<(Session, usize, Option<Diagnostic>), Diagnostic> {
        let mut session = self.play(0)?;
        for index in 0..self.commands.len() {
            if let Err(error) = self.play_on(&mut session, index..index + 1) {
                return Ok((session, index, Some(error)));
            }
        }
        Ok((session, self.commands.len(), None))
    }
}
