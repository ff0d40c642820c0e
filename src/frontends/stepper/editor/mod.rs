//! The editor for the term. It parses the text at each change, and shows the errors as the user types.
//!
//! The term is parsed within a `Draft`, which is the whole input file with the edited term in its place, so the file's
//! definitions are known.

mod update;

use super::error::StepperError;
use super::text_input::{CursorPlace, insert, rows_of};
use crate::logic::calculus::Calculus;
use crate::presentation::document::{Line, Pen, Size, TextKind};
use crate::presentation::session::{Draft, Session, SourceToOpen};
use crate::support::source::{Diagnostic, Source};
use std::sync::{Arc, OnceLock};
use tui_input::Input;

/// The largest term that can be edited, in nodes. There is a limit because each change parses the whole file again.
const MAX_EDITED_NODES: usize = 20_000;

/// The result of parsing the text. On success, it is the edited file, which `Enter` would open in the session, with a
/// message that names the calculus.
type Parsed = Result<(SourceToOpen, String), ParseError>;

/// Another way to parse a text that is not a term of the editor's calculus.
#[derive(Clone, Copy)]
enum OtherParse {
    InCalculus(&'static Calculus),
    /// The text is a formula, which the user can go on to prove.
    AsGoal,
}

#[derive(Clone)]
struct ParseError {
    error: Diagnostic,
    /// Another way to parse the text, if there is one, and what `Tab` would open then.
    other_parse: Option<(OtherParse, Box<SourceToOpen>)>,
}

#[derive(Clone)]
pub struct Editor {
    draft: Arc<Draft>,
    /// The calculus of the text. It is `None` for a new term, whose calculus is detected.
    calculus: Option<&'static Calculus>,
    /// The session whose term is being edited. If the user types a formula, it may use this session's definitions.
    session: Box<Session>,
    input: Input,
    /// The result of parsing the current text. It is computed when first needed, so a burst of keys is parsed only
    /// once.
    parsed: Arc<OnceLock<Parsed>>,
}

impl Editor {
    fn new(session: &Session, draft: Arc<Draft>, calculus: Option<&'static Calculus>) -> Editor {
        Editor { draft, calculus, session: Box::new(session.clone()), input: Input::default(), parsed: Arc::default() }
    }

    /// Makes an editor for the session's current term, unless the term or its file is too large.
    pub fn open(session: &Session, pen: Pen) -> Result<Editor, StepperError> {
        // Before the first step, the term is edited as it was written, so only the length of the file matters.
        let is_large_reduct = session.term().size() > MAX_EDITED_NODES && session.state().step > 0;
        let file_length = session.state().input.to_open.source.text.len();
        if is_large_reduct || file_length > 20 * MAX_EDITED_NODES {
            return Err(StepperError::TooLargeToEdit);
        }
        Ok(Editor::with_text(session, pen, None))
    }

    /// Makes an editor that holds `text`, or else the session's current term.
    pub fn with_text(session: &Session, pen: Pen, text: Option<&str>) -> Editor {
        let draft = Arc::new(session.draft_to_edit(pen.syntax()));
        let mut editor = Editor::new(session, Arc::clone(&draft), Some(session.state().calculus));
        editor.paste(text.unwrap_or(draft.text()));
        editor
    }

    /// Makes an empty editor for a new term, which may be in any calculus and use the built-in definitions of the
    /// prelude.
    pub fn blank(session: &Session) -> Editor {
        Editor::new(session, Arc::new(Draft::blank(session.state().library())), None)
    }

    pub fn paste(&mut self, text: &str) {
        // `Source::new` turns every kind of line end into `\n`, and removes a byte order mark.
        insert(&mut self.input, &Source::new("", text).text);
        self.parsed = Arc::default();
    }

    fn parsed(&self) -> &Parsed {
        self.parsed.get_or_init(|| {
            let draft = self.draft.with_text(self.input.value());
            let (to_open, parsed_file) = draft.read(self.calculus).map_err(|error| {
                // Another calculus is tried only if the editor has a fixed calculus, and the error is at some place in
                // the text.
                let tries_other_calculus = self.calculus.is_some() && error.span.is_some();
                let detected = if tries_other_calculus { draft.read_in_detected_calculus() } else { None };
                let in_other_calculus =
                    detected.map(|(to_open, parsed_file)| (OtherParse::InCalculus(parsed_file.calculus), to_open));
                let as_goal = || Some((OtherParse::AsGoal, self.session.source_for_goal(self.input.value()).ok()?));
                ParseError {
                    error,
                    other_parse: in_other_calculus.or_else(as_goal).map(|(kind, to_open)| (kind, Box::new(to_open))),
                }
            })?;
            let warning = parsed_file.warnings.last().map(|warning| format!("; warning: {}", warning.message));
            let prelude = if to_open.options.prelude { ", with the prelude" } else { "" };
            Ok((to_open, format!("reads in {}{prelude}{}", parsed_file.calculus.id, warning.unwrap_or_default())))
        })
    }

    /// Returns the editor's lines, which replace the footer, and the place of the cursor in them.
    pub fn lines(&self, pen: Pen, [columns, rows]: Size) -> (Vec<Line>, Option<CursorPlace>) {
        let (error_span, status) = match self.parsed() {
            Ok((_, message)) => (0..0, pen.plain(message).with_kind(TextKind::Good)),
            Err(ParseError { other_parse: Some((OtherParse::AsGoal, _)), .. }) => {
                (0..0, pen.text("This is a formula, and no term. Enter makes it a goal to prove.", TextKind::Good))
            }
            Err(ParseError { error, other_parse }) => {
                let suggestion = match other_parse {
                    Some((OtherParse::InCalculus(other), _)) => {
                        format!("It reads in {}: Tab takes it there. ", other.id)
                    }
                    _ => String::new(),
                };
                let error_span = error.span.as_ref().map_or(0..0, |span| span.start..span.end.max(span.start + 1));
                (error_span, pen.text(suggestion, TextKind::Good) + pen.verbatim(&error.message, TextKind::Bad))
            }
        };
        let mut status = status.wrapped(columns);
        // The status has a fixed height, so that the text does not jump as the user types.
        status.resize((rows / 4).min(2), Line::default());
        let title = pen.text("Edit  ", TextKind::Rule)
            + pen.keys(
                &[("\\", "is λ"), ("Ctrl-U", "clear"), ("Alt-Enter", "new line"), ("Enter", "take"), ("Esc", "drop")],
                columns.saturating_sub(6),
            );
        let title = (rows > 2).then_some(title);
        // `column` and `row` are the place of the cursor in the wrapped text.
        let (mut text_rows, [column, row]) = rows_of(&self.input, columns, error_span);
        let title_row_count = usize::from(title.is_some());
        let max_text_rows = rows.saturating_sub(status.len() + 1).max(1);
        let visible_rows = crate::presentation::view::visible_row_range(text_rows.len(), row, max_text_rows);
        let cursor_place = [column, title_row_count + row - visible_rows.start];
        (title.into_iter().chain(text_rows.drain(visible_rows)).chain(status).collect(), Some(cursor_place))
    }
}
