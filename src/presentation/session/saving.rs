//! The current term as text, to edit or to save. No text is offered unless it reads back as what is on the screen.

use super::draft::{Draft, read_document};
use super::opening::COMMENT_SIGNS;
use super::{Opening, Session, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Document, Printer, ReadOptions, Script, read};
use crate::logic::syntax::{Expr, Problem};
use crate::logic::typing;
use crate::presentation::samples::SAMPLES;
use crate::support::source::{Diagnostic, Edit, Source};
use std::fmt;

/// A term that has this many nodes with its annotations is written without them.
const LARGEST_ANNOTATED: usize = 1_000_000;

/// Why the current term cannot go into a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unsavable {
    /// The term is a conversion, an image, or a term of another text.
    NotOfTheFile,
    OtherCalculus {
        term: &'static Calculus,
        file: &'static Calculus,
    },
    /// The file would read the term as another one. For example, a free variable would become the definition of that
    /// name.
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

/// Which types are written with a term.
#[derive(Clone, Copy, PartialEq)]
enum TypeSpelling {
    Bare,
    /// The term is followed by a colon and the type that its source gave it.
    AsWritten,
    /// The term is followed by a colon and the type that is on the screen.
    AsShown,
    Annotated,
}

impl State {
    /// Whether the source text still spells this term, because no step and no move has changed it.
    fn is_as_in_source(&self) -> bool {
        self.step == 0 && self.is_of_input && !self.is_built
    }

    /// The term that the reduction began with, as its source has it.
    fn written_term(&self) -> Option<&Expr> {
        self.is_of_input.then(|| &self.input.item().problem.expr)
    }

    /// Without its annotations, a term with quantifiers may no longer check.
    fn needs_annotations(&self) -> bool {
        self.is_typed && self.calculus.has_quantifiers() && self.term().annotated_size() < LARGEST_ANNOTATED
    }

    fn spelt(&self, script: Script, is_short: bool, typed: TypeSpelling, declared: &Problem) -> String {
        let lists = is_short && self.written.lists;
        let printer =
            Printer { annotated: typed == TypeSpelling::Annotated, lists, ..Printer::new(self.calculus, script) };
        let short = |expr: &Expr| if is_short { self.written.shortened(expr) } else { expr.clone() };
        let ty = match typed {
            TypeSpelling::Bare => None,
            TypeSpelling::AsWritten => self.written_term().and_then(|written| written.ascriptions().last()),
            TypeSpelling::AsShown => self.term().ascriptions().last(),
            TypeSpelling::Annotated => {
                return printer.text(&short(&self.problem.self_contained(&declared.assumptions)));
            }
        };
        printer.text(&short(self.term()))
            + &ty.map(|ty| format!(" : {}", printer.type_text(&short(ty)))).unwrap_or_default()
    }

    /// Whether a problem has this state's term. If the source had types in it, the problem must also have the type that
    /// is on the screen.
    fn is_current(&self, calculus: &'static Calculus, problem: &Problem) -> bool {
        let mut has_types = self.calculus.has_quantifiers();
        self.written_term().inspect(|written| written.visit_all(|part| has_types |= part.note().is_some()));
        let ty = |problem: &Problem| {
            typing::check(calculus, problem).ok().filter(|typing| typing.failure.is_none()).map(|typing| typing.ty)
        };
        calculus == self.calculus
            && problem.expr == *self.term()
            && (!has_types || !self.is_typed || ty(problem) == ty(&self.problem))
    }

    fn reads_back(&self, opening: &Opening, terms: usize) -> bool {
        let is_same = |document: Document| {
            document.items.len() == terms
                && self.is_current(document.calculus, &document.items[opening.term - 1].problem)
        };
        read(&opening.source, opening.options).is_ok_and(is_same)
    }

    /// The input as a draft, with its term unchanged.
    fn input_draft(&self) -> Draft {
        let input = &self.input;
        let Opening { source, options, term, library } = input.opening.clone();
        Draft { source, span: input.document.items[term - 1].span.clone(), term, options, library }
    }

    /// A draft that has only this state's term, after the declarations that the term needs. Nothing else is declared,
    /// so the draft is sure to read back.
    fn lone_draft(&self, script: Script) -> Draft {
        let printer = Printer::new(self.calculus, script);
        let (declared, typed) = match self.needs_annotations() || self.unfinished.is_some() {
            true => (printer.declared(&self.problem), TypeSpelling::Annotated),
            false => (String::new(), TypeSpelling::AsWritten),
        };
        let head = format!("calculus {}\n{declared}", self.calculus.id);
        let empty = Source::new(&self.input.opening.source.name, &format!("{head}\n"));
        let empty = Draft {
            source: empty,
            span: head.len()..head.len(),
            term: 1,
            options: ReadOptions::default(),
            library: self.library(),
        };
        empty.with_text(&self.spelt(script, false, typed, &self.problem))
    }

    /// The ways to write this state's term in the place of an item, the most readable first.
    fn spellings(&self, script: Script, shows_names: bool, item: &Problem) -> impl Iterator<Item = String> {
        let input = &self.input;
        let span = input.item().span.clone();
        let source_text = self.is_as_in_source().then(|| input.opening.source.text[span].to_owned());
        let may_annotate = self.term().annotated_size() < LARGEST_ANNOTATED;
        // The heading of a `prove` states the type, so its term needs none. But the formula that the user has given to
        // a cut is kept only by an annotation.
        let is_annotated = |part: &Expr, _| Some(!part.is(self.term()) && part.note().is_some());
        let first = match self.exercise_name() {
            _ if may_annotate && self.unfinished.is_some() && !self.term().find(is_annotated).is_empty() => {
                TypeSpelling::Annotated
            }
            Some(_) => TypeSpelling::Bare,
            None => TypeSpelling::AsWritten,
        };
        let ways = [first, TypeSpelling::AsShown, TypeSpelling::Annotated];
        let ways = ways.into_iter().filter(move |typed| may_annotate || *typed == first);
        let lengths = [true, false].into_iter().filter(move |is_short| shows_names || !is_short);
        let ways = lengths.flat_map(move |is_short| ways.clone().map(move |typed| (is_short, typed)));
        source_text.into_iter().chain(ways.map(move |(is_short, typed)| self.spelt(script, is_short, typed, item)))
    }

    /// Reads a text that stands for a reduct or a part of one. The text may use the input's definitions, if this
    /// state's term can be written in the input.
    pub(super) fn read_term(&self, text: &str, shows_names: bool) -> Result<Expr, Diagnostic> {
        let draft = self.draft(Script::Ascii, shows_names).with_text(text);
        let (_, document) = read_document(draft.opening(Some(self.calculus)))?;
        let item = document.items.get(draft.term - 1).filter(|item| item.span.start >= draft.span.start);
        Ok(item.ok_or_else(|| Diagnostic::nowhere("type a term"))?.problem.expr.clone())
    }

    /// The input with this state's term in it, in the first spelling that reads back. If no spelling does, the draft
    /// has the term alone.
    fn draft(&self, script: Script, shows_names: bool) -> Draft {
        let texts = self.spellings(script, shows_names, &self.input.item().problem);
        let original = self.input_draft();
        // The rest of a chain would not follow from another first term.
        let is_chain = self.input.document.chain_from(original.term - 1).is_some();
        let mut drafts = texts.take_while(|_| self.is_of_input && !is_chain).map(|text| original.with_text(&text));
        let reads_back =
            |draft: &Draft| self.reads_back(&draft.opening(Some(self.calculus)), self.input.document.items.len());
        drafts.find(reads_back).unwrap_or_else(|| self.lone_draft(script))
    }

    /// A draft whose term has no name, numeral or type that could mean something else in another calculus.
    pub(super) fn bare_draft(&self) -> Draft {
        let original = self.input_draft();
        if self.is_as_in_source() {
            return original;
        }
        let item = &self.input.document.items[original.term - 1].problem;
        let typed = if self.needs_annotations() { TypeSpelling::Annotated } else { TypeSpelling::Bare };
        let draft = original.with_text(&self.spelt(Script::Paper, false, typed, item));
        let term_of = |document: Document| Some(document.items.get(original.term - 1)?.problem.expr.clone());
        let opening = draft.opening(Some(self.calculus));
        let reads_back = self.is_of_input
            && read(&opening.source, opening.options).ok().and_then(term_of).as_ref() == Some(self.term());
        if reads_back { draft } else { self.lone_draft(Script::Paper) }
    }
}

impl Session {
    /// Reads a text as the current term would be read.
    pub fn read_term(&self, text: &str) -> Result<Expr, Diagnostic> {
        self.state().read_term(text, self.display.shows_names)
    }

    /// A source text that has the current term in it.
    pub fn draft(&self, script: Script) -> Draft {
        self.state().draft(script, self.display.shows_names)
    }

    /// The draft for the editor. The draft of a sample has the prelude, unless the prelude would change the sample's
    /// term.
    pub fn draft_to_edit(&self, script: Script) -> Draft {
        let draft = self.draft(script);
        let input = &self.state().input;
        let with_prelude = draft.clone().with_prelude(true);
        let is_sample = SAMPLES.iter().any(|sample| sample.text == input.opening.source.text);
        let is_same = |(_, document): (Opening, Document)| document.items[draft.term - 1].problem.expr == *self.term();
        let is_safe = || read_document(with_prelude.opening(Some(self.state().calculus))).is_ok_and(is_same);
        if is_sample && is_safe() { with_prelude } else { draft }
    }

    /// The edits that put the current term in the place of the term that it comes from, and change no other term. If
    /// the file would then be read in another way, the edits also add a line that says how it is to be read.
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
        let is_comment = |line: &&str| COMMENT_SIGNS.iter().any(|sign| line.trim_start().starts_with(sign));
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
                state
                    .reads_back(&Opening { term, ..Opening::new(file.edited(&edits), options, state.library()) }, terms)
                    .then_some(edits)
            })
        };
        state
            .spellings(script, self.display.shows_names, &item.problem)
            .find_map(attempt)
            .ok_or(Unsavable::WouldNotReadBack)
    }

    /// The edits that turn the input's text into a new file of this name. If the current term has no place in the
    /// input, the new file has only that term.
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
            self.state().reads_back(&opening, self.state().input.document.items.len())
        };
        match self.edits_of(&copy, options, script).ok().filter(stands_alone) {
            Some(edits) if source.text.ends_with('\n') => edits,
            Some(edits) => [edits, vec![(source.text.len()..source.text.len(), "\n".to_owned())]].concat(),
            None => vec![(0..source.text.len(), self.state().lone_draft(script).source.text)],
        }
    }
}
