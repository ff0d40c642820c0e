//! A *bookmark* holds all that is needed to open the stepper at the same screen again. The browser keeps one in its
//! URL.
//!
//! A *session* is the term with its history and settings, and is saved as the text of a session file. A *talk* is such
//! a file while it is being replayed. The user *takes over* from a talk by leaving the replay to give commands of their
//! own.

use super::course::{CourseBookmark, CourseProgress};
use super::error::StepperError;
use super::event::{Event, Time};
use super::gallery::Gallery;
use super::model::{Mode, Model};
use super::player::Player;
use super::saved::{SavedFile, play_to_end, unplayable};
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::{Session, SessionFile};
use crate::support::source::Source;
use serde::{Deserialize, Serialize};

/// The place in a talk that is being replayed, or that the user has taken over from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TalkBookmark {
    file: SavedFile,
    /// How many of the talk's commands have been played. With `None`, the talk plays from its beginning.
    played: Option<usize>,
    /// Whether the talk advances only at a key press, and not by itself.
    is_presenting: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bookmark {
    /// The text of a session file. It is `None` before anything is opened, and while a talk is being replayed. During a
    /// course, it is the session that was open before the course began.
    #[serde(skip_serializing_if = "Option::is_none")]
    session: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    talk: Option<TalkBookmark>,
    /// The place in the *course*, a series of lessons with tasks for a student, if one is open.
    #[serde(skip_serializing_if = "Option::is_none")]
    course: Option<CourseBookmark>,
    /// The selected row of the list that is open, if one is: the contents of the course, or the gallery of samples.
    #[serde(skip_serializing_if = "Option::is_none")]
    picked: Option<usize>,
    /// The choice of characters: Unicode or ASCII, and `→` or `⊃`.
    #[serde(skip_serializing_if = "is_default")]
    pub pen: Pen,
    #[serde(skip_serializing_if = "is_default")]
    pub palette: Palette,
    /// The name of the file that is being recorded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recording: Option<String>,
    /// The keys and pastes since the other fields were saved. The state of the editor, the prompt, the quiz and the
    /// help has no field here, so it is rebuilt by handling these events again.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub draft: Vec<Event>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Bookmark {
    pub fn of_session(session: &Session) -> Bookmark {
        Bookmark { session: Some(SessionFile::of(session).text()), ..Bookmark::default() }
    }

    /// Makes the bookmark of a talk at its start.
    pub fn of_talk(file: &Source, is_presenting: bool) -> Bookmark {
        Bookmark {
            talk: Some(TalkBookmark { file: SavedFile::of(file), played: None, is_presenting }),
            ..Bookmark::default()
        }
    }

    /// Makes the bookmark of a course whose only lesson is `file`, at the start of that lesson.
    pub fn of_lesson(file: &Source) -> Bookmark {
        let course = CourseBookmark { lessons: vec![SavedFile::of(file)], ..CourseBookmark::default() };
        Bookmark { course: Some(course), ..Bookmark::default() }
    }

    /// Makes the bookmark of a model. Its `draft` is empty, since the model does not remember events; the caller adds
    /// the events.
    pub fn of(model: &Model) -> Bookmark {
        let session = match &model.course {
            Some(course) => course.session_before_course(),
            None if model.has_nothing_open || model.player.is_some() => None,
            None => Some(&model.session),
        };
        // The `player` replays a talk. It moves to `suspended_replay` when the user takes over.
        let player = model.player.as_ref().or(model.suspended_replay.as_ref().map(|(player, _)| player));
        let talk_bookmark = |player: &Player| {
            let file = SavedFile::of(player.file.as_deref()?);
            Some(TalkBookmark { file, played: Some(player.played()), is_presenting: player.is_presenting })
        };
        Bookmark {
            session: session.map(|session| SessionFile::of(session).text()),
            talk: player.and_then(talk_bookmark),
            course: model.course.as_ref().map(|course| course.bookmark(&model.session)),
            picked: match model.mode {
                Mode::Gallery(Gallery { picked }) | Mode::Contents(picked) => Some(picked),
                _ => None,
            },
            pen: model.pen,
            palette: model.palette,
            recording: None,
            draft: Vec::new(),
        }
    }

    /// Rebuilds the model. No bookmark says which of a course's tasks the student has done, so the caller gives that as
    /// `progress`.
    pub fn open(&self, progress: &CourseProgress) -> Result<Model, StepperError> {
        let mut model = Model::with_nothing_open(self.pen, self.palette);
        if let Some(talk) = &self.talk {
            let file = talk.file.source();
            let session_file = SessionFile::read(&file).map_err(|error| unplayable(&error, &file))?;
            // A moment is one screen of the talk.
            let session = session_file.play_to_first_moment().map_err(|error| unplayable(&error, &file))?;
            model = Model::new(session, self.pen, self.palette);
            let speed = 1.0;
            model.player = Some(Player::new(session_file, speed, talk.is_presenting).of_file(file));
            if let Some(played) = talk.played {
                model.seek(played);
                model.player.iter_mut().for_each(Player::pause);
            }
        }
        if let Some(text) = &self.session {
            // If there is a talk as well, the user had taken over from it, so the talk is kept as suspended.
            model.take_over();
            model = Model {
                suspended_replay: model.suspended_replay,
                ..Model::new(play_to_end(text)?, self.pen, self.palette)
            };
        }
        if let Some(course_bookmark) = &self.course {
            model.return_to_course(course_bookmark, progress.clone())?;
        }
        if let Some(picked) = self.picked {
            model.mode = match &model.course {
                Some(course) => Mode::Contents(picked.min(course.lessons.len() - 1)),
                None => Mode::Gallery(Gallery::picking(picked)),
            };
        }
        // A bookmark may come from a stranger's link. So whatever its events ask for outside the screen is dropped: a
        // download, a copy to the clipboard, or quitting.
        for event in &self.draft {
            model.change(Time::ZERO, |model| model.update(event.clone()).map(drop));
        }
        Ok(Model { clipboard: None, has_quit: false, ..model })
    }
}

impl Model {
    /// Whether the screen has state, such as a half-typed command, that a bookmark can keep only in its `draft`.
    pub fn has_draft(&self) -> bool {
        match self.mode {
            Mode::Stepping => self.course.as_ref().is_some_and(|course| course.has_draft()),
            Mode::Gallery(_) | Mode::Contents(_) => false,
            Mode::Help(_)
            | Mode::Prompt(_)
            | Mode::Editor(_)
            | Mode::Quiz(_)
            | Mode::RecordingEditor(_)
            | Mode::Confirm(_) => true,
        }
    }
}
