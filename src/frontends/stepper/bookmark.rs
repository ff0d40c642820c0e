//! All that is needed to open the stepper at the same screen again. An address holds one bookmark.

use super::course::{CourseBookmark, CourseProgress};
use super::event::{Event, Time};
use super::gallery::Gallery;
use super::model::{Mode, Model};
use super::player::Player;
use super::saved::{SavedFile, Unopened, play_to_end};
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::{Session, SessionFile};
use crate::support::source::{Diagnostic, Source};
use serde::{Deserialize, Serialize};

/// A recording that is being played, or that has been taken over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TalkBookmark {
    file: SavedFile,
    /// How many of the recording's commands have been played. Without a number, it plays from its beginning.
    played: Option<usize>,
    is_presenting: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bookmark {
    /// The text of a session file. There is none before anything is opened, and none while a talk is played.
    #[serde(skip_serializing_if = "Option::is_none")]
    session: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    talk: Option<TalkBookmark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    course: Option<CourseBookmark>,
    /// The row that is picked in the contents of the course, or else in the gallery, if one of those is open.
    #[serde(skip_serializing_if = "Option::is_none")]
    picked: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub pen: Pen,
    #[serde(skip_serializing_if = "is_default")]
    pub palette: Palette,
    /// The name of the file that is being recorded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recording: Option<String>,
    /// The events that lead from the rest of the bookmark into the editor, the prompt, the quiz or the help. They are
    /// played again when the bookmark is opened.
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

    /// The bookmark of a recording at its start. The recording plays by itself unless it is presented.
    pub fn of_talk(file: &Source, is_presenting: bool) -> Bookmark {
        Bookmark {
            talk: Some(TalkBookmark { file: SavedFile::of(file), played: None, is_presenting }),
            ..Bookmark::default()
        }
    }

    /// The bookmark of a course that has one lesson, at its first stop.
    pub fn of_lesson(file: &Source) -> Bookmark {
        let course = CourseBookmark { lessons: vec![SavedFile::of(file)], ..CourseBookmark::default() };
        Bookmark { course: Some(course), ..Bookmark::default() }
    }

    /// The bookmark of a model. It has no `draft`, which only the caller can collect.
    pub fn of(model: &Model) -> Bookmark {
        let session = match &model.course {
            Some(course) => course.session_left_behind(),
            None => Some(&model.session).filter(|_| !model.is_placeholder && model.player.is_none()),
        };
        let player = model.player.as_ref().or(model.talk.as_ref().map(|(player, _)| player));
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

    pub fn open(&self, progress: &CourseProgress) -> Result<Model, Unopened> {
        let mut model = Model::at_the_start(self.pen, self.palette);
        if let Some(talk) = &self.talk {
            let file = talk.file.source();
            let unopened = |error: Diagnostic| Unopened::of(&error, &file);
            let script = SessionFile::read(&file).map_err(unopened)?;
            model = Model::new(script.play(script.played_at_first()).map_err(unopened)?, self.pen, self.palette);
            model.player = Some(Player::new(script, 1.0, talk.is_presenting).of_file(file.clone()));
            if let Some(played) = talk.played {
                model.seek(played);
                model.player.iter_mut().for_each(Player::pause);
            }
        }
        if let Some(text) = &self.session {
            model.take_over();
            model = Model { talk: model.talk, ..Model::new(play_to_end(text)?, self.pen, self.palette) };
        }
        if let Some(bookmark) = &self.course {
            model.return_to_course(bookmark, progress.clone())?;
        }
        match (self.picked, &self.course) {
            (Some(picked), Some(bookmark)) => {
                let lessons =
                    if bookmark.lessons.is_empty() { super::built_in_lessons().len() } else { bookmark.lessons.len() };
                model.mode = Mode::Contents(picked.min(lessons - 1));
            }
            (Some(picked), None) => model.mode = Mode::Gallery(Gallery::picking(picked)),
            (None, _) => {}
        }
        // Anyone may have written the draft, so the effects of its events are not carried out.
        for event in &self.draft {
            model.change(Time::ZERO, |model| model.update(event.clone()).map(drop));
        }
        Ok(Model { clipboard: None, has_quit: false, ..model })
    }
}

impl Model {
    /// Whether the screen shows something that a bookmark can keep only as the events which led to it.
    pub fn has_draft(&self) -> bool {
        match self.mode {
            Mode::Stepping => self.course.as_ref().is_some_and(|course| course.has_draft()),
            Mode::Gallery(_) | Mode::Contents(_) => false,
            Mode::Help(_) | Mode::Prompt(_) | Mode::Editor(_) | Mode::Quiz(_) | Mode::Mender(_) | Mode::Confirm(_) => {
                true
            }
        }
    }
}
