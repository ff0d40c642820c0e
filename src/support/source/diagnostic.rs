//! A diagnostic is an error or a warning about a place in the input text. This file defines it, and prints it with an
//! excerpt of that text.

use super::stored::{Edit, Source};
use super::text::safe_to_print;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// A range of byte offsets in the input text.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    pub is_warning: bool,
    /// Whether the error is that the text uses the syntax of another calculus. When the program guesses a text's
    /// calculus by trying each one, such an error only shows that the guess was wrong.
    pub is_other_calculus_syntax: bool,
    /// Whether the error is that the text is too large. Parsing it in another calculus would not help.
    pub is_past_limit: bool,
    /// The edit of the input that the message suggests, if it suggests one.
    pub fix: Option<Box<Edit>>,
}

/// An excerpt shows at most this many characters before the span, as many of the span itself, and as many after those.
const MARGIN: usize = 70;

impl Diagnostic {
    pub fn at(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { span: Some(span), ..Diagnostic::without_place(message) }
    }

    pub fn without_place(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            span: None,
            is_warning: false,
            is_other_calculus_syntax: false,
            is_past_limit: false,
            fix: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_warning: true, ..Diagnostic::at(span, message) }
    }

    pub fn marked_as_too_large(self) -> Diagnostic {
        Diagnostic { is_past_limit: true, ..self }
    }

    /// Adds a suggestion to the message. With a `text`, it suggests writing that text in the place of `span`, and
    /// records this edit as the `fix`. Without a `text`, it adds `advice`.
    pub fn with_suggestion(self, span: Span, text: Option<String>, advice: &str) -> Diagnostic {
        let ending = text.as_ref().map_or_else(|| advice.to_owned(), |text| format!("write `{text}`"));
        Diagnostic {
            message: format!("{}; {ending}", self.message),
            fix: text.map(|text| Box::new((span, text))),
            ..self
        }
    }

    /// Moves the span, if there is one. This is needed when the parsed text is not the text that the user sees.
    pub fn with_span(self, move_span: impl FnOnce(Span) -> Span) -> Diagnostic {
        Diagnostic { span: self.span.map(move_span), ..self }
    }

    /// Writes the line, the column and the message, all on one line.
    pub fn one_line_message(&self, source: &Source) -> String {
        let place = self.span.as_ref().map(|span| source.place(span.start));
        let place = place.map_or_else(String::new, |(line, column)| format!("{line}:{column}: "));
        safe_to_print(&format!("{place}{}", self.message)).into_owned()
    }

    /// Writes the message, the file position, and the input line with the span underlined.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let message = safe_to_print(&self.message);
        let name = safe_to_print(&source.name);
        let group = Group::with_title(level.primary_title(message));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() }.term_width(400);
        let Some(span) = &self.span else { return renderer.render(&[group]) };
        // The parser sometimes sees a shorter spelling of a symbol than the input has, as for LaTeX or for a word
        // processor's punctuation. A span may then end inside a character, so it is widened to whole characters.
        let span = &(source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end));
        let (line, column) = source.place(span.start);
        let (excerpt, span_in_excerpt) = excerpt(&source.text, span);
        let column_in_excerpt = excerpt[..span_in_excerpt.start].chars().count() + 1;
        let snippet = Snippet::source(&excerpt)
            .path(name.clone())
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(span_in_excerpt));
        // The renderer prints the column within the excerpt. An excerpt of a long line omits the line's start, so that
        // column is replaced by the true one.
        renderer.render(&[group.element(snippet)]).replacen(
            &format!("{name}:{line}:{column_in_excerpt}"),
            &format!("{name}:{line}:{column}"),
            1,
        )
    }
}

/// Cuts a span's first line down to the part near the span. Returns that excerpt, and the span within it.
fn excerpt(text: &str, span: &Span) -> (String, Span) {
    let is_on_line = |c: &char| *c != '\n';
    // The characters before the span are collected backwards. One more than the margin is taken, to find out whether
    // the line must be cut.
    let mut before: Vec<char> = text[..span.start].chars().rev().take_while(is_on_line).take(MARGIN + 1).collect();
    if before.len() > MARGIN {
        before.splice(MARGIN.., ['.'; 3]);
    }
    let before = safe_to_print(&before.iter().rev().collect::<String>()).into_owned();
    let spanned: String = text[span.clone()].chars().take_while(is_on_line).take(MARGIN).collect();
    let mut after: Vec<char> =
        text[span.start + spanned.len()..].chars().take_while(is_on_line).take(MARGIN + 1).collect();
    if after.len() > MARGIN {
        after.splice(MARGIN.., ['.'; 3]);
    }
    let spanned = safe_to_print(&spanned);
    // The added space gives an empty span at the end of the line something to underline.
    let after = format!("{} ", safe_to_print(&String::from_iter(after)));
    // An empty span underlines the character after it.
    let underlined_length =
        if spanned.is_empty() { after.chars().next().map_or(0, char::len_utf8) } else { spanned.len() };
    (format!("{before}{spanned}{after}"), before.len()..before.len() + underlined_length)
}
