//! Carrying out a command line, from a key or from the prompt. Most go straight to the session.

use super::app::{App, Mode};
use super::editor::Editor;
use super::gallery::Gallery;
use super::prompt::Prompt;
use crate::document::Pen;
use crate::export::{What, latex};
use crate::limit::Limit;
use crate::notation::Printer;
use crate::notation::text::{counted, width};
use crate::session::{Command, ImageView, Pane, Refused, table};
use crate::syntax::{Expr, Sort};
use crate::view::Palette;
use std::time::Instant;

/// Terminals refuse to put much more than this on the clipboard.
const LARGEST_COPIED: usize = 50_000;

impl App {
    /// With `may_replace`, the user has agreed to replace the file that the line names.
    pub(super) fn execute(&mut self, line: &str, may_replace: bool) -> Result<(), Refused> {
        let (name, rest) = table::split(line);
        let entry = table::find(name)?;
        let usage = || format!("write `{}`", entry.usage());
        let was_playing = self.playing.is_some();
        if !matches!(
            entry.name,
            "focus" | "layout" | "explain" | "zoom" | "view" | "compare" | "translation" | "scroll"
        ) {
            self.playing = None;
        }
        self.session.notice = None;
        match (entry.name, rest) {
            ("quit", _) => self.quit(),
            ("help", _) => self.mode = Mode::Help(0),
            ("prompt", _) => self.mode = Mode::Prompt(Prompt::with_text("")),
            ("edit", _) => {
                self.session.stop();
                self.mode = Mode::Editor(Editor::open(&self.session, self.pen)?);
            }
            ("play", _) if was_playing => {}
            ("play", _) => {
                self.session.redex()?;
                self.session.display.list.map_or(Ok(()), |_| self.session.begin(Command::Show(None)))?;
                self.playing = Some(Instant::now());
            }
            ("next" | "previous", _) => {
                let term = self.session.state().input.opening.term;
                self.session.begin(Command::Term(if entry.name == "next" { term + 1 } else { term - 1 }))?;
            }
            ("theme", name) => self.palette = Palette::named(name)?,
            ("notation", "paper" | "horseshoe" | "ascii") => {
                self.pen = Pen { ascii: rest == "ascii", horseshoe: rest == "horseshoe" }
            }
            ("copy" | "latex", "") => self.copy(entry.name == "latex")?,
            ("open", "") => self.mode = Mode::Gallery(Gallery::at(&self.session.state().input.opening.source.name)),
            ("open", name) if name != "image" => self.open(name)?,
            ("record", "") => self.stop_recording()?,
            ("save" | "record" | "export", file) if !file.is_empty() => {
                let last_word =
                    file.rsplit_once(' ').and_then(|(file, what)| Some((file.trim_end(), What::named(what).ok()?)));
                let (file, what) = last_word
                    .filter(|_| entry.name == "export")
                    .map_or((file, None), |(file, what)| (file, Some(what)));
                let path = super::files::path_of(file);
                match entry.name {
                    _ if !may_replace && path.symlink_metadata().is_ok_and(|found| !found.is_dir()) => {
                        self.mode = Mode::Confirm { line: line.to_owned(), file: file.to_owned() };
                    }
                    "save" => self.save(&path)?,
                    "export" => self.export(&path, what)?,
                    _ => self.record(&path, may_replace)?,
                }
            }
            _ if entry.is_recorded => self.perform(line.parse()?)?,
            _ => return Err(usage()),
        }
        Ok(())
    }

    /// The expression that the focused pane is about.
    fn focused(&self) -> Result<(&'static str, Expr), Refused> {
        let session = &self.session;
        let (named, whole) = (&session.named().expr, || ("term", session.named().expr.clone()));
        Ok(match (session.display.focused, session.stray_cursor()) {
            (Pane::Image, _) => {
                let image = session.translator().and_then(|translator| {
                    Limit::Image.admit(session.measure(session.current)?.0)?;
                    session.inside.as_ref().map_or_else(|| translator.image(named), |inside| Ok(inside.image.clone()))
                });
                ("image", image.map_err(|refusal| refusal.to_string())?)
            }
            (Pane::Term, None) => whole(),
            (_, stray) => named
                .detached(&session.cursor())
                .map_or_else(whole, |part| (if stray.is_some() { "part" } else { "redex" }, part)),
        })
    }

    fn copy(&mut self, as_latex: bool) -> Result<(), Refused> {
        let (what, expr) = self.focused()?;
        if expr.size() > LARGEST_COPIED {
            return Err(format!("the {what} is too large for the clipboard; `:save` writes the term to a file"));
        }
        let (calculus, is_image) = (self.session.state().calculus, self.session.display.focused == Pane::Image);
        let text = if as_latex {
            let notation = self.session.notation(Pen { ascii: false, ..self.pen });
            let compact = self.session.display.image != ImageView::Raw;
            let shown = if is_image { expr } else { notation.shortened(&expr) };
            latex(&notation.pen.inline(Printer { compact, ..notation.image_printer(calculus) }, &shown, Sort::Term))
        } else {
            // Text is pasted where the definitions are not known, so it has none of their names.
            self.pen.printer(calculus).text(&expr)
        };
        self.session.notice = Some(format!("copied the {what}, {}", counted(width(&text), "character")));
        self.clipboard = Some(text);
        Ok(())
    }
}
