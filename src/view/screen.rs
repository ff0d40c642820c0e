//! The whole screen: the top line, the four panes, the caption and the footer.

use super::canvas::Canvas;
use super::line::{Line, Tone};
use super::panes::{self, Content};
use super::pen::Pen;
use crate::notation::text::{counted, shorten};
use crate::session::{Pane, Session};
use ratatui::layout::{Constraint, Layout, Rect};

/// Below this size the panes become tabs.
const COMPLETE: (u16, u16) = (80, 24);

/// What the program around the session adds to the screen.
#[derive(Default)]
pub struct Chrome {
    /// Such as `recording`, on the top line.
    pub status: Line,
    /// It takes the place of the session's notice or the keys.
    pub footer: Vec<Line>,
}

pub struct Screen<'a> {
    pub session: &'a Session,
    pub chrome: Chrome,
}

impl Pen {
    /// `Enter step  q quit`, without the later ones but the last two if there is no room.
    pub fn keys(self, keys: &[(&str, &str)], columns: usize) -> Line {
        let hint = |(key, what): &(&str, &str)| self.say(key, Tone::Strong) + self.dim(format!(" {what}  "));
        let (most, last) = keys.split_at(keys.len().saturating_sub(2));
        let last = last.iter().map(hint).fold(Line::default(), |all, hint| all + hint);
        let mut line = Line::default();
        for hint in most.iter().map(hint) {
            if line.width() + hint.width() + last.width() <= columns + 2 {
                line += hint;
            }
        }
        (line + last).cut(columns, "")
    }
}

impl Screen<'_> {
    pub fn draw(self, canvas: &mut Canvas) {
        let (session, pen, area) = (self.session, canvas.pen, canvas.area());
        let (columns, display) = (usize::from(area.width).saturating_sub(2), &session.display);
        let mut caption = if display.caption.is_empty() {
            Vec::new()
        } else {
            pen.plain(&display.caption).wrapped(columns.saturating_sub(2))
        };
        caption.truncate(usize::from(area.height / 8));
        let mut footer = match (&session.notice, self.chrome.footer.is_empty()) {
            (_, false) => self.chrome.footer.clone(),
            (Some(notice), _) if pen.plain(notice).width() + 18 <= columns => {
                let notice = pen.say(notice, Tone::Rule) + Line::blank(3);
                vec![notice.clone() + pen.keys(self.keys(), columns - notice.width())]
            }
            (Some(notice), _) => pen.say(notice, Tone::Rule).wrapped(columns),
            _ => vec![pen.keys(self.keys(), columns)],
        };
        footer.truncate(usize::from(area.height / 2).max(1));
        let heights = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(caption.len() as u16),
            Constraint::Length(footer.len() as u16),
        ];
        let [top, body, caption_area, footer_area] = Layout::vertical(heights).areas(area);
        let is_tabbed = area.width < COMPLETE.0 || area.height < COMPLETE.1;
        canvas.lines(top, [self.top_line(pen, top.width.into(), is_tabbed || display.is_zoomed)]);
        match display.list {
            Some((list, row)) => canvas.pane(body, panes::list(session, pen, Canvas::room(body), list, row), true),
            None if is_tabbed || display.is_zoomed => self.one_pane(canvas, body),
            None => self.four_panes(canvas, body),
        }
        let bar = || Line::blank(1) + Line::of(pen.pick("▌ ", "| "), Tone::Rule);
        canvas.lines(caption_area, caption.into_iter().map(|line| bar() + line));
        canvas.lines(footer_area, footer.into_iter().map(|line| Line::blank(1) + line));
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        let (session, display) = (self.session, &self.session.display);
        match display.focused {
            _ if session.running().is_some() => &[("Esc", "stop"), ("?", "help"), ("q", "quit")],
            _ if display.list.is_some() => {
                &[("Enter", "go there"), ("j k", "move"), ("Esc", "back"), ("?", "help"), ("q", "quit")]
            }
            Pane::Derivation => &[
                ("j k", "move"),
                ("v", "view"),
                ("z", "zoom"),
                ("f", "fold"),
                ("Tab", "next pane"),
                ("Enter", "step"),
                ("u", "undo"),
                ("?", "help"),
                ("q", "quit"),
            ],
            Pane::Image => &[
                (". ,", "inside the step"),
                ("v", "view"),
                ("t", "translation"),
                ("c", "CPS"),
                ("z", "zoom"),
                ("Tab", "next pane"),
                ("j k", "scroll"),
                ("?", "help"),
                ("q", "quit"),
            ],
            _ if session.chosen.is_none() => &[
                ("u", "undo"),
                ("h", "history"),
                ("e", "edit"),
                ("o", "samples"),
                ("Tab", "next pane"),
                (":", "command"),
                ("?", "help"),
                ("q", "quit"),
            ],
            _ => &[
                ("Enter", "step"),
                ("j k", "choose"),
                (". ,", "inside"),
                ("u", "undo"),
                ("n", "normalise"),
                ("Tab", "pane"),
                ("e", "edit"),
                (":", "command"),
                ("?", "help"),
                ("q", "quit"),
            ],
        }
    }

    fn top_line(&self, pen: Pen, columns: usize, with_units: bool) -> Line {
        let (session, state) = (self.session, self.session.state());
        let dot = || pen.dim(" · ");
        let mut right =
            if self.chrome.status.width() > 0 { self.chrome.status.clone() + dot() } else { Line::default() };
        if let Some(steps) = session.running() {
            right += pen.say(format!("running, {}", counted(steps, "step")), Tone::Rule) + dot();
        }
        right += pen.say(format!("step {}", state.step), Tone::Strong);
        if let Some(units) = session.units().filter(|_| with_units) {
            right += dot() + pen.plain(counted(units, "unit"));
        }
        right += dot()
            + match (session.history.cycle(session.current), session.rules().count(session.term())) {
                (Some(earlier), _) => {
                    pen.say(format!("cycle: seen at step {}", session.history[earlier].step), Tone::Bad)
                }
                (_, 0) => pen.say("normal form", Tone::Good),
                (_, count) => pen.plain(counted(count, "redex")),
            };
        let (input, terms) = (&state.input.opening, state.input.document.items.len());
        let name = input
            .source
            .name
            .rsplit('/')
            .next()
            .filter(|name| *name != "-e")
            .map(|name| pen.quote(&shorten(name, 26), Tone::Plain) + dot());
        let term = (terms > 1 && state.is_of_input)
            .then(|| dot() + pen.plain(format!("term {} of {terms} ", input.term)) + pen.dim("[ ]"));
        let is_lazy = session.settings.lazy_pi && state.calculus.lazy_rules().is_ok();
        let about = pen.calculus(state.calculus)
            + if is_lazy { pen.plain(", lazy π") } else { Line::default() }
            + term.unwrap_or_default();
        let room = columns.saturating_sub(right.width() + 1);
        let name = name.unwrap_or_default();
        let lefts = [
            pen.dim(" cutstep · ") + name.clone() + about.clone(),
            Line::blank(1) + name + about.clone(),
            Line::blank(1) + about,
        ];
        lefts.into_iter().find(|left| left.width() < room).unwrap_or_default().padded(room) + right
    }

    fn content(&self, pen: Pen, pane: Pane, area: Rect) -> Content {
        let draw = match pane {
            Pane::Term => panes::term,
            Pane::Redexes => panes::redexes,
            Pane::Derivation => panes::derivation,
            Pane::Image => panes::image,
        };
        let [columns, rows] = Canvas::room(area);
        draw(self.session, pen, [columns.max(8), rows.max(1)])
    }

    fn pane(&self, canvas: &mut Canvas, pane: Pane, area: Rect) {
        canvas.panes.push((area, pane));
        canvas.pane(area, self.content(canvas.pen, pane, area), self.session.display.focused == pane);
    }

    fn one_pane(&self, canvas: &mut Canvas, body: Rect) {
        let (pen, focused) = (canvas.pen, self.session.display.focused);
        let [tabs, area] =
            Layout::vertical([Constraint::Length(u16::from(body.height > 3)), Constraint::Fill(1)]).areas(body);
        let mut line = Line::default();
        for (pane, name) in
            Pane::ALL.into_iter().zip(["Term", "Redexes", "Derivation", self.session.settings.translation.name])
        {
            let tab =
                if pane == focused { pen.say(format!("[{name}]"), Tone::Strong) } else { pen.dim(format!(" {name} ")) };
            canvas.panes.push((Rect::new(tabs.x + line.width() as u16, tabs.y, tab.width() as u16, tabs.height), pane));
            line += tab;
        }
        canvas.lines(tabs, [line]);
        self.pane(canvas, focused, area);
    }

    fn four_panes(&self, canvas: &mut Canvas, body: Rect) {
        // The shares do not depend on the term, so that nothing jumps from step to step.
        let top = (body.height * 7 / 24).max(6);
        let image = (body.height * if self.session.display.compares { 9 } else { 7 } / 24).max(6);
        // An inference takes two rows, and the title one.
        let derivation = body.height.saturating_sub(top + image + 1) | 1;
        let [top, derivation, image] =
            Layout::vertical([Constraint::Length(top), Constraint::Length(derivation), Constraint::Fill(1)])
                .areas(body);
        let [term, divider, redexes] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(1), Constraint::Fill(1)]).areas(top);
        for (pane, area) in Pane::ALL.into_iter().zip([term, redexes, derivation, image]) {
            self.pane(canvas, pane, area);
        }
        let pen = canvas.pen;
        canvas.lines(
            divider,
            (0..divider.height)
                .map(|row| Line::of(if row == 0 { pen.pick("┬", "+") } else { pen.pick("│", "|") }, Tone::Dim)),
        );
    }
}
