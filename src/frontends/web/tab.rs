//! The stepper of one browser tab. It answers each request from the page with a screen and a bookmark.
//!
//! A *bookmark* is the stepper's saved state, and its *address* is its packed form, which goes after the `#` of the
//! URL. A bookmark has no fields for short-lived state, such as a half-typed command. Instead it has a *draft*: the
//! list of events to handle again when the bookmark is opened.

use super::buttons::buttons;
use super::files::Files;
use super::messages::{PageTasks, Reply, Request, RequestKind};
use super::screen::BrowserScreen;
use crate::frontends::stepper::address::Address;
use crate::frontends::stepper::{
    Bookmark, Effect, Event, Mode, Model, RecordingStatus, SeenFrame, StepperError, Time, built_in_lessons,
};
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::{Action, WaitPolicy};
use crate::support::source::given;

/// The maximum number of events in a bookmark's draft. A draft that has reached this length is dropped.
const MAX_DRAFT_EVENTS: usize = 5_000;

pub struct Tab {
    model: Model,
    files: Files,
    /// The bookmark that would restore `model`.
    bookmark: Bookmark,
    /// What the next reply will ask the page to do, such as a download.
    page_tasks: PageTasks,
}

impl Default for Tab {
    fn default() -> Tab {
        let model = Model::with_nothing_open(Pen::default(), Palette::default());
        Tab { model, files: Files::default(), bookmark: Bookmark::default(), page_tasks: PageTasks::default() }
    }
}

impl Tab {
    pub fn answer(&mut self, Request { size, milliseconds, wish: request_kind }: Request) -> Reply {
        let now = Time::from_millis(milliseconds);
        match request_kind {
            RequestKind::Open { address, progress } => {
                self.read_progress(progress);
                let opened = Address::read(&address).map_err(|why| why.to_string());
                let opened = opened.and_then(|address| self.open(address).map_err(|why| why.to_string()));
                self.page_tasks.problem = opened.err().map(|why| format!("This address does not open: {why}."));
            }
            // The page has restarted its worker, which had failed or been interrupted. `checkpoint` is the packed
            // bookmark from an earlier reply.
            RequestKind::Restore { checkpoint, progress, files } => {
                self.read_progress(progress);
                files.iter().for_each(|file| given::add(&file.name, &file.bytes));
                let bookmark = Bookmark::unpacked(&checkpoint, usize::MAX).unwrap_or_default();
                self.page_tasks.problem = self.open_bookmark(bookmark).err().map(|why| why.to_string());
                self.model.note_interruption();
                self.refresh_bookmark();
            }
            RequestKind::Event(event) => self.handle(event, now),
            RequestKind::Files(files) => {
                let mut opened = Ok(());
                self.model.change(now, |model| {
                    opened = self.files.open_all(&files, model);
                    Ok(())
                });
                self.page_tasks.problem = opened.err().map(|why| format!("That does not open: {why}."));
                self.refresh_bookmark();
            }
        }
        self.reply(size, now)
    }

    /// Reads the progress that the browser has stored. If the text is damaged, the course starts afresh.
    fn read_progress(&mut self, stored_json: Option<String>) {
        self.files.progress = stored_json.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
    }

    fn open(&mut self, address: Address) -> Result<(), StepperError> {
        match address {
            Address::Bookmark(bookmark) => return self.open_bookmark(*bookmark),
            Address::Course(chapter) => {
                let lessons = built_in_lessons();
                if chapter.is_some_and(|chapter| !(1..=lessons.len()).contains(&chapter)) {
                    return Err(StepperError::NoSuchStop);
                }
                self.model.start_course(lessons, self.files.progress.clone(), chapter.map(|chapter| chapter - 1))?;
                self.refresh_bookmark();
            }
            // The text is pasted into the editor, so that the editor stays open with the error if the text fails to
            // parse.
            Address::Text(text) => {
                use crate::presentation::session::Key::{Char, Enter};
                for event in [Event::Key(Char('e')), Event::Paste(text), Event::Key(Enter)] {
                    self.handle(event, Time::ZERO);
                }
            }
        }
        Ok(())
    }

    fn open_bookmark(&mut self, bookmark: Bookmark) -> Result<(), StepperError> {
        self.model = bookmark.open(&self.files.progress)?;
        self.files.recording.clone_from(&bookmark.recording);
        self.model.recording = if bookmark.recording.is_some() { RecordingStatus::On } else { RecordingStatus::Off };
        self.bookmark = bookmark;
        Ok(())
    }

    /// Makes the bookmark anew from the model, with an empty draft.
    fn refresh_bookmark(&mut self) {
        self.bookmark = Bookmark::of(&self.model);
        self.bookmark.recording.clone_from(&self.files.recording);
    }

    /// Handles an event with the I/O that it asks for, and keeps the bookmark up to date.
    fn handle(&mut self, event: Event, now: Time) {
        if event == Event::Resize {
            return;
        }
        // Listing a folder for the prompt to offer (`Effect::List`) does not count as I/O here.
        let mut has_done_io = false;
        self.model.change(now, |model| {
            let Some(effect) = model.update(event.clone())? else { return Ok(()) };
            has_done_io = !matches!(effect, Effect::List(_));
            self.files.perform(effect, model)
        });
        // A page cannot quit, so the key that quits opens the gallery, which is the list of samples.
        if std::mem::take(&mut self.model.has_quit) && !matches!(self.model.mode, Mode::Gallery(_)) {
            // If a recording is being replayed, this leaves the replay.
            self.model.take_over();
            self.model.change(now, |model| model.act(Action::Gallery).map(drop));
        }
        // Opening a bookmark does no I/O, so an event that has caused I/O cannot be repeated from a draft.
        let can_be_repeated = !has_done_io && self.bookmark.draft.len() < MAX_DRAFT_EVENTS;
        // `has_draft` says whether the screen has short-lived state, which only a draft can restore.
        if !self.model.has_draft() || !can_be_repeated {
            self.refresh_bookmark();
            return;
        }
        match event {
            Event::Key(_) | Event::Paste(_) => self.bookmark.draft.push(event),
            // What a click does depends on the size of the window, so it cannot be a part of a draft.
            _ if matches!(self.model.mode, Mode::Stepping) => self.refresh_bookmark(),
            _ => {}
        }
    }

    /// Draws the screen, and gathers everything else that the page needs.
    fn reply(&mut self, (columns, rows): (u16, u16), now: Time) -> Reply {
        let size = (columns.clamp(1, 500), rows.clamp(1, 200));
        let frame = self.model.draw(size, WaitPolicy::Waits);
        self.model.seen = SeenFrame { drawn: frame.drawn.clone(), size, is_current: true };
        let mut page_tasks = std::mem::take(&mut self.page_tasks);
        page_tasks.download = self.files.download.take();
        page_tasks.clipboard = self.model.clipboard.take();
        if let Some(course) = self.model.course.as_ref().filter(|course| course.progress != self.files.progress) {
            self.files.progress.clone_from(&course.progress);
            page_tasks.progress = Some(course.progress.clone());
        }
        let address = self.bookmark.address();
        Reply {
            screen: BrowserScreen::of(&frame, self.model.palette),
            buttons: buttons(&self.model),
            is_address: address.is_ok(),
            checkpoint: address.unwrap_or_else(|_| self.bookmark.packed()),
            // `beat` is the delay in milliseconds until the page sends a timer event. The `+ 1` rounds it up, so that
            // the timer does not fire before anything is due.
            beat: self.model.next_timer_due().map(|due| due.saturating_sub(now).as_millis() as u64 + 1),
            page_tasks,
        }
    }
}
