//! Exports to one self-contained HTML file. The file contains every screen that it can show, and its JavaScript only
//! chooses which one is visible.

mod reducts;
mod section;
mod talk;

pub use reducts::of_term;
pub use talk::of_session;

use super::Export;
use super::colours::ExportColours;
use super::svg::{colour, escaped};
use crate::presentation::document::{Line, Palette};
use ratatui::buffer::Cell;
use ratatui::style::{Modifier, Style};

/// Returns the CSS classes for a terminal style, such as `c3 b` for bold text in colour 3.
fn classes(style: Style) -> String {
    let mut cell = Cell::default();
    cell.set_style(style);
    let faces =
        [(Modifier::BOLD, " b"), (Modifier::ITALIC, " i"), (Modifier::UNDERLINED, " u"), (Modifier::REVERSED, " r")];
    let faces = faces.map(|(modifier, class)| if cell.modifier.contains(modifier) { class } else { "" });
    format!("c{}{}", super::colours::text_colour_index(&cell), faces.concat())
}

/// Wraps HTML in a `span` for its style. Plain text, whose only class is `c0`, needs none.
fn span(style: Style, html: &str) -> String {
    match classes(style).as_str() {
        "c0" => html.to_owned(),
        classes => format!("<span class=\"{classes}\">{html}</span>"),
    }
}

fn line(palette: Palette, line: &Line) -> String {
    let spans_by_style = line.0.chunk_by(|one, next| palette.style(one) == palette.style(next));
    spans_by_style.map(|spans| span(palette.style(&spans[0]), &escaped(&Line(spans.to_vec()).text()))).collect()
}

/// Writes the whole HTML file. `body` has one `section` element for each screen.
fn page(export: &Export, title: &str, controls: &str, body: &str) -> String {
    let ExportColours { background, text_colours } = ExportColours::screen(export.palette);
    let colour_classes: String = text_colours
        .iter()
        .enumerate()
        .map(|(i, text_colour)| format!(".c{i}{{--ink:{};color:var(--ink)}}", colour(*text_colour)))
        .collect();
    // The text colours are plain, dim, and then the theme's colours. Colour 4 is for rule names, and 5 for garbage.
    let variables = format!(
        ":root{{--paper:{};--ink:{};--dim:{};--mark:{};--garbage:{}}}",
        colour(background),
        colour(text_colours[0]),
        colour(text_colours[1]),
        colour(text_colours[4]),
        colour(text_colours[5])
    );
    [
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">",
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
        &format!("<title>{}</title>", escaped(title)),
        &format!("<style>\n{variables}\n{colour_classes}\n{}</style>\n</head>\n<body>", include_str!("page.css")),
        &format!("<nav>{controls}</nav>\n<main>\n{body}</main>"),
        &format!("<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js")),
    ]
    .join("\n")
}

fn button(id: &str, label: &str) -> String {
    format!("<button type=\"button\" id=\"{id}\">{label}</button>")
}
