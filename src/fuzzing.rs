//! The targets that `cargo fuzz` runs. This module is compiled only for fuzzing and for the tests.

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

/// Terms with more nodes than this are skipped, since they would only slow the fuzzer.
const MAX_NODES: usize = 2000;

/// Checks that the bytes either give an error that can be rendered, or parse as terms. Each term must go through the
/// type checker without a panic, and its printed text must parse as the same term.
pub fn terms(bytes: &[u8]) {
    for name in ["input.cut", "input.lam", "input.lc"] {
        Source::from_reader(name, bytes).iter().for_each(check_source);
    }
}

fn check_source(source: &Source) {
    let file = match read(source, ReadOptions::default()) {
        Ok(file) => file,
        Err(error) => return assert!(error.render(source, false).starts_with("error")),
    };
    file.warnings.iter().for_each(|warning| drop(warning.render(source, false)));
    if !file.exercises.is_empty() {
        let grader = Grader { syntax: OutputSyntax::Paper, needs_each_step: true, has_lazy_pi: false, fuel: 1 };
        // A sheet is the teacher's file of exercises. Here there is none, so the source is graded by itself.
        drop(grader.grade_without_sheet(source, ReadOptions::default()));
    }
    let calculus = file.calculus;
    for problem in
        file.items.iter().map(|item| &item.problem).filter(|problem| problem.expr.annotated_size() < MAX_NODES)
    {
        let printer = Printer::new(calculus, OutputSyntax::Paper);
        let type_error = typing::derive(calculus, problem).ok().and_then(|typing| typing.failure);
        type_error.iter().for_each(|type_error| drop(type_error_message(printer, &problem.expr, type_error)));
        // With quantifiers, a printed term parses only under its declarations. A `.lc` file, in the syntax of the tool
        // elsa, may have names that cutstep's own syntax does not allow.
        let has_declarations = ["assume", "domain"].iter().any(|keyword| source.text.contains(keyword));
        let needs_declarations = calculus.has_quantifiers() && has_declarations;
        if needs_declarations || source.has_extension("lc") {
            continue;
        }
        let syntaxes = [OutputSyntax::Canonical, OutputSyntax::Ascii, OutputSyntax::Paper];
        for text in syntaxes.map(|syntax| Printer { syntax, ..printer }.text(&problem.expr)) {
            let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
            let reparsed = read(&Source::new("printed", &text), options);
            assert!(reparsed.is_ok_and(|reparsed| reparsed.items[0].problem.expr == problem.expr), "{text}");
        }
    }
}

/// Checks that the bytes either give an error that can be rendered, or parse as a recorded session that can be played
/// and drawn.
pub fn sessions(bytes: &[u8]) {
    let Ok(file) = Source::from_reader("session", bytes) else { return };
    let played = session::SessionFile::read(&file).and_then(|session_file| {
        session_file.warning.iter().for_each(|warning| drop(warning.render(&file, false)));
        // Playing 0 commands only opens the session.
        let mut session = session_file.play(0)?;
        for command in session_file.commands {
            // A `Run` takes many steps and may rightly take seconds, so only its first steps are tried.
            let command =
                if let Command::Run(_) = command { Command::Run(RunLength::Steps(3).into()) } else { command };
            if session.term().size() > MAX_NODES / 4 || session.apply(command).is_err() {
                break;
            }
        }
        Ok(session)
    });
    match played {
        Err(error) => drop(error.render(&file, false)),
        Ok(session) if session.term().size() < MAX_NODES / 20 => {
            let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
            let mut canvas = Canvas::new(&mut buffer, Pen::default(), Palette::Plain);
            Screen { scene: &session.scene(WaitPolicy::Waits), chrome: Chrome::default() }.draw(&mut canvas);
        }
        Ok(_) => {}
    }
}

/// Checks that the bytes either give an error that can be rendered, or load as a theory file. Its reduction rules and
/// translations must then take small closed terms to closed terms.
pub fn theories(bytes: &[u8]) {
    let Ok(source) = Source::from_reader("theory", bytes) else { return };
    let library = match EMPTY.with([source]) {
        Ok(library) => library,
        Err(LibraryError::Invalid(error, source)) => return assert!(error.render(&source, false).starts_with("error")),
        Err(LibraryError::Unreadable(_)) => return,
    };
    let small_terms =
        |calculus: &'static Calculus| (1..=6).flat_map(|size| calculus.signature().expressions(Sort::Term, size));
    for &calculus in &library.calculi {
        for term in small_terms(calculus) {
            for reduct in calculus.rules().redexes(term).map(|redex| redex.contract(term)) {
                let is_closed = reduct.needed_binder_count() == 0;
                assert!(is_closed && !Printer::new(calculus, OutputSyntax::Paper).text(&reduct).is_empty());
            }
        }
    }
    for &translation in &library.translations {
        // Each translation is tried on the first built-in calculus that it can translate.
        let translators =
            Calculus::built_in().flat_map(|source| Translator::new(translation, Successor::Identity, source));
        for translator in translators.take(1) {
            let images = small_terms(translator.source).take(20).flat_map(|term| translator.image(term));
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
