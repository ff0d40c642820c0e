//! The current term as text, to edit or to save. No text is offered unless it reads back as what is on the screen.

use super::{Opening, Session};
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Document, Printer, ReadOptions, Script, read};
use crate::logic::syntax::{Expr, Problem};
use crate::logic::typing;
use crate::presentation::samples::SAMPLES;
use crate::support::source::{Diagnostic, Edit, Source};
use std::fmt;
use std::ops::Range;

/// A term with more nodes in its annotations is written without them.
const LARGEST_ANNOTATED: usize = 1_000_000;

/// Why the current term cannot go into a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unsavable {
    /// It is a conversion, an image, or a term of another text.
    NotOfTheFile,
    OtherCalculus {
        term: &'static Calculus,
        file: &'static Calculus,
    },
    /// For one, a free variable would become a definition of that name.
    WouldNotReadBack,
}

impl fmt::Display for Unsavable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unsavable::NotOfTheFile => f.write_str("this term does not come from a term of that file as it is now"),
            Unsavable::OtherCalculus { term, file } => {
                write!(f, "this term is of {}, and that file of {}", term.id, file.id)
            }
            Unsavable::WouldNotReadBack => {
                f.write_str("under that file's declarations this term would read as another")
            }
        }
    }
}

/// A text with the current term in it.
#[derive(Clone, Debug)]
pub struct Draft {
    source: Source,
    /// Where the term is.
    span: Range<usize>,
    /// Which of the text's terms it is, from 1.
    term: usize,
    options: ReadOptions,
    library: &'static Library,
}

impl Draft {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    pub fn with_text(&self, text: &str) -> Draft {
        let source = self.source.edited(&[(self.span.clone(), text.to_owned())]);
        Draft { source, span: self.span.start..self.span.start + text.len(), ..*self }
    }

    pub fn opening(&self, calculus: Option<&'static Calculus>) -> Opening {
        let options = ReadOptions { calculus, ..self.options };
        Opening { term: self.term, ..Opening::new(self.source.clone(), options, self.library) }
    }

    pub fn with_prelude(self, prelude: bool) -> Draft {
        Draft { options: ReadOptions { prelude, ..self.options }, ..self }
    }

    /// A text of its own, for a term that is typed afresh. It has the prelude.
    pub fn blank(library: &'static Library) -> Draft {
        let options = ReadOptions { prelude: true, opens_goals: true, ..ReadOptions::default() };
        Draft { source: Source::new("-e", ""), span: 0..0, term: 1, options, library }
    }

    /// In a calculus; failing that, in the one whose forms it has. The error's span is within the term.
    pub fn read(&self, calculus: Option<&'static Calculus>) -> Result<(Opening, Document), Diagnostic> {
        if self.text().trim().is_empty() {
            return Err(Diagnostic::nowhere("type a term"));
        }
        let within = |offset: usize| offset.saturating_sub(self.span.start).min(self.span.len());
        let error = match attempt(self.opening(calculus)) {
            Ok(read) => return Ok(read),
            Err(error) => error.with_span(|span| within(span.start)..within(span.end)),
        };
        // A slip in this calculus may read in another by chance, so only another's own form moves the term there.
        error.is_foreign().then(|| self.read_elsewhere()).flatten().ok_or(error)
    }

    /// In the calculus that detection gives the whole text, or else the term alone.
    pub fn read_elsewhere(&self) -> Option<(Opening, Document)> {
        let alone = Opening { source: Source::new(&self.source.name, self.text()), term: 1, ..self.opening(None) };
        attempt(self.opening(None)).or_else(|_| attempt(alone)).ok()
    }
}

fn attempt(opening: Opening) -> Result<(Opening, Document), Diagnostic> {
    read(&opening.source, opening.options).map(|document| (opening, document))
}

/// How much of its types a term is written with.
#[derive(Clone, Copy, PartialEq)]
enum Typed {
    Bare,
    /// The type that its source gave it, after a colon.
    AsWritten,
    /// The type on the screen, after a colon.
    AsShown,
    Annotated,
}

impl Session {
    /// The term that the reduction began with, as its source has it.
    fn written_term(&self) -> Option<&Expr> {
        let state = self.state();
        state.is_of_input.then(|| &state.input.document.items[state.input.opening.term - 1].problem.expr)
    }

    /// Without its annotations, a term with quantifiers may no longer check.
    fn needs_annotations(&self) -> bool {
        let state = self.state();
        state.is_typed && state.calculus.has_quantifiers() && self.term().annotated_size() < LARGEST_ANNOTATED
    }

    fn spelt(&self, script: Script, is_short: bool, typed: Typed, declared: &Problem) -> String {
        let state = self.state();
        let lists = is_short && state.written.lists;
        let printer = Printer { annotated: typed == Typed::Annotated, lists, ..Printer::new(state.calculus, script) };
        let short = |expr: &Expr| if is_short { state.written.shortened(expr) } else { expr.clone() };
        let ty = match typed {
            Typed::Bare => None,
            Typed::AsWritten => self.written_term().and_then(|written| written.ascriptions().last()),
            Typed::AsShown => self.term().ascriptions().last(),
            Typed::Annotated => return printer.text(&short(&state.problem.self_contained(&declared.assumptions))),
        };
        printer.text(&short(self.term()))
            + &ty.map(|ty| format!(" : {}", printer.type_text(&short(ty)))).unwrap_or_default()
    }

    /// The ways to write the current term in the place of an item, the most readable first.
    fn spellings(&self, script: Script, item: &Problem) -> impl Iterator<Item = String> {
        let state = self.state();
        let input = &self.state().input;
        let span = input.document.items[input.opening.term - 1].span.clone();
        let own = (state.step == 0 && state.is_of_input && !state.is_built)
            .then(|| input.opening.source.text[span].to_owned());
        let may_annotate = self.term().annotated_size() < LARGEST_ANNOTATED;
        // The heading of a `prove` has the type. The formula that a cut has been given stays only in an annotation.
        let is_annotated = |part: &Expr, _| Some(!part.is(self.term()) && part.note().is_some());
        let first = match self.exercise_name() {
            _ if may_annotate && state.unfinished.is_some() && !self.term().find(is_annotated).is_empty() => {
                Typed::Annotated
            }
            Some(_) => Typed::Bare,
            None => Typed::AsWritten,
        };
        let ways = [first, Typed::AsShown, Typed::Annotated];
        let ways = ways.into_iter().filter(move |typed| may_annotate || *typed == first);
        let lengths = [true, false].into_iter().filter(|is_short| self.display.shows_names || !is_short);
        let ways = lengths.flat_map(move |is_short| ways.clone().map(move |typed| (is_short, typed)));
        own.into_iter().chain(ways.map(move |(is_short, typed)| self.spelt(script, is_short, typed, item)))
    }

    /// Whether a problem is the current term. Where types were written, it must also have the type on the screen.
    fn is_current(&self, calculus: &'static Calculus, problem: &Problem) -> bool {
        let state = self.state();
        let mut has_types = state.calculus.has_quantifiers();
        self.written_term().inspect(|written| written.visit_all(|part| has_types |= part.note().is_some()));
        let ty = |problem: &Problem| {
            typing::check(calculus, problem).ok().filter(|typing| typing.failure.is_none()).map(|typing| typing.ty)
        };
        calculus == state.calculus
            && problem.expr == *self.term()
            && (!has_types || !state.is_typed || ty(problem) == ty(&state.problem))
    }

    fn reads_back(&self, opening: &Opening, terms: usize) -> bool {
        let is_same = |document: Document| {
            document.items.len() == terms
                && self.is_current(document.calculus, &document.items[opening.term - 1].problem)
        };
        read(&opening.source, opening.options).is_ok_and(is_same)
    }

    /// The input as it was read.
    fn own_draft(&self) -> Draft {
        let input = &self.state().input;
        let Opening { source, options, term, library } = input.opening.clone();
        Draft { source, span: input.document.items[term - 1].span.clone(), term, options, library }
    }

    /// A text of the current term alone, which needs no check: it declares all that the term needs, and no more.
    fn lone_draft(&self, script: Script) -> Draft {
        let state = self.state();
        let printer = Printer::new(state.calculus, script);
        let (declared, typed) = match self.needs_annotations() || state.unfinished.is_some() {
            true => (printer.declared(&state.problem), Typed::Annotated),
            false => (String::new(), Typed::AsWritten),
        };
        let head = format!("calculus {}\n{declared}", state.calculus.id);
        let empty = Source::new(&state.input.opening.source.name, &format!("{head}\n"));
        let empty = Draft {
            source: empty,
            span: head.len()..head.len(),
            term: 1,
            options: ReadOptions::default(),
            library: state.library(),
        };
        empty.with_text(&self.spelt(script, false, typed, &state.problem))
    }

    /// The first of these texts that reads back in its place in the input. Failing that, the term alone.
    fn first_draft(&self, script: Script, texts: impl Iterator<Item = String>) -> Draft {
        let state = self.state();
        let own = self.own_draft();
        // The rest of a chain would not follow from another first term.
        let is_chain = state.input.document.chain_from(own.term - 1).is_some();
        let mut drafts = texts.take_while(|_| state.is_of_input && !is_chain).map(|text| own.with_text(&text));
        let is_sound =
            |draft: &Draft| self.reads_back(&draft.opening(Some(state.calculus)), state.input.document.items.len());
        drafts.find(is_sound).unwrap_or_else(|| self.lone_draft(script))
    }

    /// A text that stands for a reduct or a part of one, with the input's definitions if the term can have those.
    pub fn read_term(&self, text: &str) -> Result<Expr, Diagnostic> {
        let draft = self.draft(Script::Ascii).with_text(text);
        let (_, document) = attempt(draft.opening(Some(self.state().calculus)))?;
        let item = document.items.get(draft.term - 1).filter(|item| item.span.start >= draft.span.start);
        Ok(item.ok_or_else(|| Diagnostic::nowhere("type a term"))?.problem.expr.clone())
    }

    pub fn draft(&self, script: Script) -> Draft {
        let input = &self.state().input;
        self.first_draft(script, self.spellings(script, &input.document.items[input.opening.term - 1].problem))
    }

    /// The same for the editor. What is typed over a sample has the prelude, unless that would change the sample's term.
    pub fn draft_to_edit(&self, script: Script) -> Draft {
        let draft = self.draft(script);
        let input = &self.state().input;
        let with_prelude = draft.clone().with_prelude(true);
        let is_sample = SAMPLES.iter().any(|sample| sample.text == input.opening.source.text);
        let is_same = |(_, document): (Opening, Document)| document.items[draft.term - 1].problem.expr == *self.term();
        let is_safe = || attempt(with_prelude.opening(Some(self.state().calculus))).is_ok_and(is_same);
        if is_sample && is_safe() { with_prelude } else { draft }
    }

    /// With no name, numeral or type that could mean something else in another calculus.
    pub(super) fn bare_draft(&self) -> Draft {
        let state = self.state();
        let own = self.own_draft();
        if state.step == 0 && state.is_of_input && !state.is_built {
            return own;
        }
        let item = &state.input.document.items[own.term - 1].problem;
        let typed = if self.needs_annotations() { Typed::Annotated } else { Typed::Bare };
        let draft = own.with_text(&self.spelt(Script::Paper, false, typed, item));
        let term_of = |document: Document| Some(document.items.get(own.term - 1)?.problem.expr.clone());
        let opening = draft.opening(Some(state.calculus));
        let is_sound = state.is_of_input
            && read(&opening.source, opening.options).ok().and_then(term_of).as_ref() == Some(self.term());
        if is_sound { draft } else { self.lone_draft(Script::Paper) }
    }

    /// The edits that put the current term in the place of the one that it comes from, and change no other. Where the
    /// file would then be read in another way, they also add a line that says how it is to be read.
    pub fn edits_of(&self, file: &Source, options: ReadOptions, script: Script) -> Result<Vec<Edit>, Unsavable> {
        let state = self.state();
        let options = ReadOptions { loaded: &state.library().calculi, files: &state.library().texts, ..options };
        let document = read(file, options).map_err(|_| Unsavable::NotOfTheFile)?;
        if document.calculus != state.calculus {
            return Err(Unsavable::OtherCalculus { term: state.calculus, file: document.calculus });
        }
        let term = state.input.opening.term;
        let terms = document.items.len();
        if !state.is_of_input || document.chain_from(term - 1).is_some() || terms != state.input.document.items.len() {
            return Err(Unsavable::NotOfTheFile);
        }
        let item = &document.items[term - 1];
        let is_comment = |line: &&str| ["--", "#", "//"].iter().any(|sign| line.trim_start().starts_with(sign));
        let top: usize = file.text.split_inclusive('\n').take_while(is_comment).map(str::len).sum();
        let flags = [(options.prelude, "import \"prelude\"\n"), (options.letters, "letters\n")];
        let flags = flags.map(|(is_set, line)| if is_set { line } else { "" }).concat();
        let heads = [flags.clone(), format!("calculus {}\n{flags}", state.calculus.id)];
        // A file that contradicts the flags that it was opened with can only be read with them again.
        let plain = ReadOptions { opens_goals: options.opens_goals, ..ReadOptions::default() };
        let ways = heads.into_iter().map(|head| (head, plain)).chain([(String::new(), options)]);
        let attempt = |text: String| {
            ways.clone().find_map(|(head, options)| {
                let edits = vec![(top..top, head), (item.span.clone(), text.clone())];
                self.reads_back(&Opening { term, ..Opening::new(file.edited(&edits), options, state.library()) }, terms)
                    .then_some(edits)
            })
        };
        self.spellings(script, &item.problem).find_map(attempt).ok_or(Unsavable::WouldNotReadBack)
    }

    /// The edits of the input's text for a new file of this name. Where the term has no place in the input, they
    /// leave only the term.
    pub fn edits_for(&self, name: &str, script: Script) -> Vec<Edit> {
        let Opening { source, options, .. } = &self.state().input.opening;
        let options = ReadOptions { calculus: Some(self.state().calculus), ..*options };
        let copy = Source { name: name.to_owned(), text: source.text.clone() };
        let stands_alone = |edits: &Vec<Edit>| {
            let opening = Opening::new(
                copy.edited(edits),
                ReadOptions { opens_goals: options.opens_goals, ..ReadOptions::default() },
                self.state().library(),
            );
            let opening = Opening { term: self.state().input.opening.term, ..opening };
            self.reads_back(&opening, self.state().input.document.items.len())
        };
        match self.edits_of(&copy, options, script).ok().filter(stands_alone) {
            Some(edits) if source.text.ends_with('\n') => edits,
            Some(edits) => [edits, vec![(source.text.len()..source.text.len(), "\n".to_owned())]].concat(),
            None => vec![(0..source.text.len(), self.lone_draft(script).source.text)],
        }
    }
}
