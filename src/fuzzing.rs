//! What `cargo fuzz` runs. It is compiled only for that and for the tests, so it is no part of the library.

use crate::logic::calculus::Calculus;
use crate::logic::exercise::Grader;
use crate::logic::library::{EMPTY, LibraryError};
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read, type_error_message};
use crate::logic::syntax::Sort;
use crate::logic::translate::{Successor, Translator};
use crate::logic::typing;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::{self, Command, RunLength, WaitPolicy};
use crate::presentation::view::{Canvas, Chrome, Screen};
use crate::support::source::Source;
use ratatui::{buffer::Buffer, layout::Rect};

/// Larger terms only slow the search.
const LARGEST: usize = 2000;

/// Any bytes either get an error that can be drawn, or read as terms that print back and can be typed.
pub fn terms(bytes: &[u8]) {
    for name in ["input.cut", "input.lam", "input.lc"] {
        Source::from_reader(name, bytes).iter().for_each(source_file);
    }
}

fn source_file(source: &Source) {
    let document = match read(source, ReadOptions::default()) {
        Ok(document) => document,
        Err(error) => return assert!(error.render(source, false).starts_with("error")),
    };
    document.warnings.iter().for_each(|warning| drop(warning.render(source, false)));
    if !document.exercises.is_empty() {
        let marker = Grader { script: OutputSyntax::Paper, needs_each_step: true, has_lazy_pi: false, fuel: 1 };
        drop(marker.grade_without_sheet(source, ReadOptions::default()));
    }
    let calculus = document.calculus;
    for problem in
        document.items.iter().map(|item| &item.problem).filter(|problem| problem.expr.annotated_size() < LARGEST)
    {
        let printer = Printer::new(calculus, OutputSyntax::Paper);
        let failure = typing::derive(calculus, problem).ok().and_then(|typing| typing.failure);
        failure.iter().for_each(|failure| drop(type_error_message(printer, &problem.expr, failure)));
        // With quantifiers, a text reads back only under its declarations. elsa has names that we have not.
        let has_declarations = ["assume", "domain"].iter().any(|keyword| source.text.contains(keyword));
        if !(calculus.has_quantifiers() && has_declarations || source.has_extension("lc")) {
            for text in [OutputSyntax::Canonical, OutputSyntax::Ascii, OutputSyntax::Paper]
                .map(|script| Printer { syntax: script, ..printer }.text(&problem.expr))
            {
                let again = read(
                    &Source::new("printed", &text),
                    ReadOptions { calculus: Some(calculus), ..ReadOptions::default() },
                );
                assert!(again.is_ok_and(|again| again.items[0].problem.expr == problem.expr), "{text}");
            }
        }
    }
}

/// Any bytes either get an error that can be drawn, or read as a session that plays and can be shown.
pub fn sessions(bytes: &[u8]) {
    let Ok(file) = Source::from_reader("session", bytes) else { return };
    let played = session::SessionFile::read(&file).and_then(|script| {
        script.warning.iter().for_each(|warning| drop(warning.render(&file, false)));
        let mut session = script.play(0)?;
        for command in script.commands {
            // A run may rightly take seconds, so only its start is tried.
            let command =
                if let Command::Run(_) = command { Command::Run(RunLength::Steps(3).into()) } else { command };
            if session.term().size() > LARGEST / 4 || session.apply(command).is_err() {
                break;
            }
        }
        Ok(session)
    });
    match played {
        Err(error) => drop(error.render(&file, false)),
        Ok(session) if session.term().size() < LARGEST / 20 => {
            let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
            Screen { scene: &session.scene(WaitPolicy::Waits), chrome: Chrome::default() }.draw(&mut Canvas::new(
                &mut buffer,
                Pen::default(),
                Palette::Plain,
            ));
        }
        Ok(_) => {}
    }
}

/// Any bytes either get an error that can be drawn, or load as a theory whose rules and clauses run on small terms.
pub fn theories(bytes: &[u8]) {
    let Ok(text) = Source::from_reader("theory", bytes) else { return };
    let library = match EMPTY.with([text]) {
        Ok(library) => library,
        Err(LibraryError::Refused(error, text)) => return assert!(error.render(&text, false).starts_with("error")),
        Err(LibraryError::Unreadable(_)) => return,
    };
    let small =
        |calculus: &'static Calculus| (1..=6).flat_map(|size| calculus.signature().expressions(Sort::Term, size));
    for &calculus in &library.calculi {
        for term in small(calculus) {
            for reduct in calculus.rules().redexes(term).map(|redex| redex.contract(term)) {
                assert!(
                    reduct.needed_binder_count() == 0
                        && !Printer::new(calculus, OutputSyntax::Paper).text(&reduct).is_empty()
                );
            }
        }
    }
    for &translation in &library.translations {
        let sources = Calculus::built_in().flat_map(|source| Translator::new(translation, Successor::Identity, source));
        for translator in sources.take(1) {
            let images = small(translator.source).take(20).flat_map(|term| translator.image(term));
            images.for_each(|image| assert_eq!(image.needed_binder_count(), 0));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_error_may_point_at_nothing_before_a_wide_character() {
        super::theories("\u{2003}".as_bytes());
    }

    #[test]
    fn theories_pass_whole_and_cut_short() {
        let files =
            [include_str!("../tests/theories/variants.theory"), include_str!("../tests/theories/classical.theory")];
        for file in files.map(str::as_bytes) {
            (0..=file.len()).step_by(7).for_each(|length| super::theories(&file[..length]));
        }
    }

    #[test]
    fn the_samples_and_the_stored_session_pass_whole_and_cut_short() {
        for sample in crate::presentation::samples::SAMPLES {
            (0..=sample.text.len()).step_by(7).for_each(|length| super::terms(&sample.text.as_bytes()[..length]));
        }
        let session = include_bytes!("../tests/sessions/version-1.session");
        (0..=session.len()).step_by(7).for_each(|length| super::sessions(&session[..length]));
    }
}
