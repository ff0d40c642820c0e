//! Writes a grid of terminal cells as SVG. Text becomes `text` elements, and box-drawing characters become rectangles.

use super::box_drawing::{CELL, Rectangle, rectangles_of};
use super::colours::{ExportColours, text_colour_index};
use super::raster::{MARGIN, size_of};
use crate::presentation::view::{Rgb, cells};
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Modifier;

const COMBINING_MACRON: char = '\u{304}';
/// The distance in pixels from the top of a cell to the baseline of its text.
const BASELINE: usize = 14;
/// At this size a monospaced letter is one cell wide.
const FONT: &str = r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15""#;

/// Escapes text for XML or HTML.
pub fn escaped(text: &str) -> String {
    let text = crate::support::source::text::safe_to_print(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn colour([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Writes the `<svg>` tag for a picture of this size, enlarged by `scale`, and the picture's background.
pub fn svg_header([width, height]: [usize; 2], background: Rgb, scale: usize) -> String {
    let size = |scale: usize| format!(r#"width="{}" height="{}""#, width * scale, height * scale);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {} viewBox=\"0 0 {width} {height}\" {FONT}>\n<rect {} fill=\"{}\"/>\n",
        size(scale),
        size(1),
        colour(background)
    )
}

pub fn write(grid: &Buffer, colours: ExportColours, scale: usize) -> String {
    // The size is in unscaled pixels, because the header applies `scale`.
    let size = size_of((grid.area.width, grid.area.height), 1);
    let mut svg = svg_header(size, colours.background, scale);
    for row in 0..grid.area.height {
        // Each cell comes with its column and its width.
        let cells: Vec<(u16, u16, &Cell)> = cells(grid, row).collect();
        // Neighbouring cells with the same style form a span. The viewer's font may have another width, so each span is
        // stretched to the width of its cells. A double-width character is a span by itself.
        let is_text = |(_, width, cell): &(u16, u16, &Cell)| *width == 1 && rectangles_of(cell.symbol()).is_none();
        // A span is either text, or one narrow character repeated, such as `────`.
        let share_span = |one: &(u16, u16, &Cell), next: &(u16, u16, &Cell)| {
            let (_, width, cell) = *one;
            let (_, _, next_cell) = *next;
            let are_text = || is_text(one) && is_text(next);
            let is_repeated = || width == 1 && cell == next_cell;
            cell.style() == next_cell.style() && (are_text() || is_repeated())
        };
        for span in cells.chunk_by(share_span) {
            let top_left = [MARGIN + usize::from(span[0].0) * CELL[0], MARGIN + usize::from(row) * CELL[1]];
            svg += &span_as_svg(span, top_left, colours);
        }
    }
    svg + "</svg>\n"
}

/// Whether a letter is taller than `x`, so that a macron over it must sit higher.
fn is_tall(letter: char) -> bool {
    !"acegmnopqrsuvwxyz".contains(letter)
}

/// Writes one span of cells, whose top left corner is at `[x, y]`. Each cell comes with its column and its width.
fn span_as_svg(span: &[(u16, u16, &Cell)], [x, y]: [usize; 2], colours: ExportColours) -> String {
    let cell = span[0].2;
    let width = span.iter().map(|(_, width, _)| usize::from(*width) * CELL[0]).sum();
    let has = |modifier: Modifier| cell.modifier.contains(modifier);
    let text_colour = colour(colours.text_colours[text_colour_index(cell)]);
    let mut rectangles: Vec<Rectangle> = Vec::new();
    for [left, top, own_width, height] in rectangles_of(cell.symbol()).unwrap_or_default() {
        // A rectangle as wide as its cell is extended over the whole span. A narrower one is repeated in each cell.
        match own_width == CELL[0] {
            true => rectangles.push([0, top, width, height]),
            false => rectangles.extend((0..span.len()).map(|i| [left + i * CELL[0], top, own_width, height])),
        }
    }
    let text: String = span
        .iter()
        .map(|(.., cell)| cell.symbol().trim_end_matches(COMBINING_MACRON))
        .filter(|_| rectangles.is_empty())
        .collect();
    // In italics, a font may draw the macron of `x̄` over the next letter. So macrons are drawn as rectangles.
    let barred = span.iter().enumerate().filter(|(_, (.., cell))| cell.symbol().ends_with(COMBINING_MACRON));
    let bars: Vec<Rectangle> = barred
        .map(|(i, (.., cell))| {
            let top = if cell.symbol().starts_with(is_tall) { 1 } else { 3 };
            [i * CELL[0] + 1, top, CELL[0] - 2, 1]
        })
        .collect();
    rectangles.extend(bars);
    rectangles.extend(has(Modifier::REVERSED).then_some([0, 0, width, CELL[1]]));
    rectangles.extend(has(Modifier::UNDERLINED).then_some([0, CELL[1] - 1, width, 1]));
    let path_data: String = rectangles
        .iter()
        .map(|[left, top, columns, rows]| format!("M{} {}h{columns}v{rows}h-{columns}z", x + left, y + top))
        .collect();
    let mut svg = if path_data.is_empty() {
        String::new()
    } else {
        format!("<path d=\"{path_data}\" fill=\"{text_colour}\"/>\n")
    };
    if !text.trim().is_empty() {
        let leading_spaces = text.len() - text.trim_start_matches(' ').len();
        let trailing_spaces = text.len() - text.trim_end_matches(' ').len();
        let x = x + leading_spaces * CELL[0];
        let length = width - (leading_spaces + trailing_spaces) * CELL[0];
        let fill = if has(Modifier::REVERSED) { colour(colours.background) } else { text_colour };
        let face = [(Modifier::BOLD, r#" font-weight="bold""#), (Modifier::ITALIC, r#" font-style="italic""#)]
            .map(|(modifier, face)| if has(modifier) { face } else { "" })
            .concat();
        let text = escaped(text.trim_matches(' '));
        svg += &format!(
            "<text x=\"{x}\" y=\"{}\" textLength=\"{length}\" fill=\"{fill}\"{face} xml:space=\"preserve\">{text}</text>\n",
            y + BASELINE
        );
    }
    svg
}
