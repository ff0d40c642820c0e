//! The stepper driven by strings of keys, without a terminal. `<Enter>` is a named key.

mod commands;
mod course;
mod files;
mod goals;
mod large;
mod lecture;
mod prelude;
mod published;
mod quiz;
mod random;
mod recording;
mod replay;
mod saving;
mod screens;
mod theories;
mod wanted;

use super::App;
use super::app::Input;
use crate::frontends::stepper::{Event, Model, SeenFrame};
use crate::logic::notation::ReadOptions;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::samples::Sample;
use crate::presentation::session::{Key, Session, SourceToOpen, WaitPolicy};
use crate::support::source::{Source, text::width};
use ratatui::buffer::Buffer;

const GARBAGE: &str = "{{{h (p :: [])} (q :: [])} (r :: [])}";

struct Driver {
    app: App,
    size: (u16, u16),
}

fn open(source: Source) -> Driver {
    let session = Session::open(SourceToOpen {
        source,
        options: ReadOptions::default(),
        library: &crate::logic::library::EMPTY,
        term: 1,
    })
    .unwrap();
    Driver { app: App::new(Model::new(session, Pen::default(), Palette::Terminal)), size: (80, 24) }
}

fn on(text: &str) -> Driver {
    open(Source::new("-e", text))
}

fn sample(name: &str) -> Driver {
    open(Sample::named(name).unwrap().source())
}

/// A term of a file in `tests/cases/lecture/`, counting from 1.
fn lecture(name: &str, term: usize) -> Driver {
    let file = format!("{}/tests/cases/lecture/{name}.cut", env!("CARGO_MANIFEST_DIR"));
    let source = Source::open(file.as_ref()).unwrap();
    let session = Session::open(SourceToOpen {
        source,
        options: ReadOptions::default(),
        library: &crate::logic::library::EMPTY,
        term,
    })
    .unwrap();
    Driver { app: App::new(Model::new(session, Pen::default(), Palette::Terminal)), size: (80, 24) }
}

/// A file in a folder of its own.
struct File {
    folder: tempfile::TempDir,
    path: std::path::PathBuf,
}

impl File {
    fn new(name: &str, content: impl AsRef<[u8]>) -> File {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        File { folder, path }
    }

    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn beside(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    fn text(&self) -> String {
        std::fs::read_to_string(&self.path).unwrap()
    }

    fn open(&self) -> Driver {
        let mut stepper = on("x");
        stepper.command(&format!("open {}", self.name()));
        stepper
    }

    fn save(&self) -> String {
        format!("save {}", self.name())
    }
}

fn key(name: &str) -> Key {
    use Key::*;
    let named = [Enter, Esc, Tab, BackTab, Key::SPACE, Backspace, Up, Down, Left, Right, PageUp, PageDown, Home, End];
    let found = named.into_iter().chain(('a'..='z').map(Ctrl)).find(|key| key.to_string() == name);
    found.unwrap_or_else(|| Char(name.parse().unwrap_or_else(|_| panic!("no key {name}"))))
}

impl Driver {
    fn sized(self, columns: u16, rows: u16) -> Driver {
        Driver { size: (columns, rows), ..self }
    }

    /// As the event loop does: handle, and draw.
    fn event(&mut self, event: Event) -> &mut Driver {
        self.input(Input::Event(event))
    }

    fn input(&mut self, input: Input) -> &mut Driver {
        self.app.handle(input);
        self.buffer();
        self
    }

    fn keys(&mut self, mut keys: &str) -> &mut Driver {
        while let Some(first) = keys.chars().next() {
            let named = keys.strip_prefix('<').and_then(|rest| rest.split_once('>'));
            let (name, rest) = named.unwrap_or(keys.split_at(first.len_utf8()));
            self.event(Event::Key(key(name)));
            keys = rest;
        }
        self
    }

    /// Types a command at the prompt.
    fn command(&mut self, line: &str) -> &mut Driver {
        self.keys(":").event(Event::Paste(line.to_owned())).keys("<Enter>")
    }

    fn wheel(&mut self, rows: isize, (column, row): (u16, u16)) -> &mut Driver {
        self.event(Event::Wheel { column, row, rows })
    }

    fn click_at(&mut self, (column, row): (u16, u16)) -> &mut Driver {
        self.event(Event::Click { column, row })
    }

    /// Where this text first stands, from the given row down.
    fn find(&mut self, text: &str, from_row: usize) -> (u16, u16) {
        let screen = self.screen();
        let found = screen
            .lines()
            .enumerate()
            .skip(from_row)
            .find_map(|(row, line)| Some((width(&line[..line.find(text)?]) as u16, row as u16)));
        found.unwrap_or_else(|| panic!("no `{text}` in\n{screen}"))
    }

    fn click(&mut self, text: &str, from_row: usize) -> &mut Driver {
        let at = self.find(text, from_row);
        self.click_at(at)
    }

    fn buffer(&mut self) -> Buffer {
        let frame = self.app.model.draw(self.size, WaitPolicy::Waits);
        self.app.model.seen = SeenFrame { drawn: frame.drawn, size: self.size, is_current: true };
        frame.buffer
    }

    /// The screen's words, wherever its lines break.
    #[track_caller]
    fn says(&mut self, text: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(screen.split_whitespace().collect::<Vec<_>>().join(" ").contains(text), "no `{text}` in\n{screen}");
        self
    }

    fn screen(&mut self) -> String {
        crate::presentation::view::plain_text(&self.buffer())
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Driver {
        let screen = self.screen();
        assert!(!screen.contains(text), "`{text}` in\n{screen}");
        self
    }
}
