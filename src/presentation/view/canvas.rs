//! Draws styled lines into a grid of terminal cells, and records what a click on each piece of text would choose.

use super::panes::PaneContent;
use crate::presentation::document::{ClickTarget, Line, Palette, Pen, TextKind, TextSpan};
use crate::presentation::session::Pane;
use crate::support::source::text::width;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};

/// Where things were drawn on the last screen. The front end uses this to interpret a click or a scroll.
#[derive(Clone, Default)]
pub struct DrawnAreas {
    /// The area of each piece of text that can be clicked, and what the click chooses.
    pub targets: Vec<(Rect, ClickTarget)>,
    pub panes: Vec<(Rect, Pane)>,
    /// For each pane, how far it can be scrolled up (a negative number of rows) and down.
    pub scroll_room: [(isize, isize); 4],
}

/// A grid of cells that is being drawn on.
pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub pen: Pen,
    palette: Palette,
    pub drawn: DrawnAreas,
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, pen: Pen, palette: Palette) -> Canvas<'a> {
        buffer.set_style(buffer.area, palette.base());
        Canvas { buffer, pen, palette, drawn: DrawnAreas::default() }
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    /// Draws lines from the top of an area. Text that does not fit is cut off.
    pub fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Line>) {
        for (row, line) in area.intersection(self.area()).rows().zip(lines) {
            let mut at = row.as_position();
            for span in self.pen.truncated(line, row.width.into()).0 {
                at = self.draw_span(at, row.right(), &span);
            }
        }
    }

    /// Draws a span, cut off at the column `right`. Returns the position just after the span.
    fn draw_span(&mut self, at: Position, right: u16, span: &TextSpan) -> Position {
        let max_width = right.saturating_sub(at.x).into();
        let (end, _) = self.buffer.set_stringn(at.x, at.y, &span.text, max_width, self.palette.style(span));
        self.drawn
            .targets
            .extend(span.target.map(|target| (Rect::new(at.x, at.y, end.saturating_sub(at.x), 1), target)));
        Position::new(end, at.y)
    }

    /// Returns the columns and rows that are left for text in a pane of this area, after its title and margins.
    pub fn inner_size(area: Rect) -> [usize; 2] {
        [area.width.saturating_sub(2).into(), area.height.saturating_sub(1).into()]
    }

    /// Draws a pane: a horizontal line that carries the title, and the text below it. The horizontal line is heavy if
    /// the pane has the focus.
    pub fn pane(&mut self, area: Rect, content: PaneContent, is_focused: bool) {
        let pen = self.pen;
        let columns = usize::from(area.width);
        let border = |length: usize| match is_focused {
            true => Line::of(pen.unicode_or_ascii("━", "=").repeat(length), TextKind::Strong),
            false => Line::of(pen.unicode_or_ascii("─", "-").repeat(length), TextKind::Dim),
        };
        let title =
            border(1) + Line::blank(1) + pen.truncated(content.title, columns.saturating_sub(4)) + Line::blank(1);
        // The corner is a remark at the right end of the line. It needs two blanks, and some border on each side.
        let corner_width = content.corner.width();
        let corner = if corner_width > 0 && title.width() + corner_width + 4 <= columns {
            Line::blank(1) + content.corner + Line::blank(1) + border(1)
        } else {
            Line::default()
        };
        let middle = border(columns.saturating_sub(title.width() + corner.width()));
        self.lines(area, [title + middle + corner]);
        let inside = Rect::new(area.x + 1, area.y + 1, area.width.saturating_sub(2), area.height.saturating_sub(1));
        self.lines(inside, content.lines);
    }
}

/// Yields each character's cell in a row, with its column and its width. The second cell of a wide character is
/// skipped.
pub fn cells(buffer: &Buffer, row: u16) -> impl Iterator<Item = (u16, u16, &Cell)> {
    let mut column = 0;
    std::iter::from_fn(move || {
        let cell = buffer.cell((column, row))?;
        let width = width(cell.symbol()).max(1) as u16;
        column += width;
        Some((column - width, width, cell))
    })
}

/// Returns the text of a drawn screen, without its styles.
pub fn plain_text(buffer: &Buffer) -> String {
    let row =
        |row: u16| cells(buffer, row).map(|(.., cell)| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n";
    (0..buffer.area.height).map(row).collect()
}
