//! Writes the current term as source text, for the editor or for saving to a file.
//!
//! The *input* is the source text that the term came from. A *draft* is a source text in which one term can be
//! replaced. A term has several *spellings*: with or without the names of definitions, and with more or fewer types.
//! The most readable spelling may parse as another term, for example if a free variable has the name of a definition.
//! So each spelling is parsed again, and the first that gives the term on the screen is used.

use super::draft::{Draft, read_document};
use super::opening::COMMENT_PREFIXES;
use super::{Session, SourceToOpen, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, ParsedFile, Printer, ReadOptions, read};
use crate::logic::syntax::{Expr, TypingProblem};
use crate::logic::typing;
use crate::presentation::samples::SAMPLES;
use crate::support::source::{Diagnostic, Edit, Source};
use std::fmt;

/// A term that has this many nodes with its annotations is written without them.
const LARGEST_ANNOTATED: usize = 1_000_000;

/// Why the current term cannot go into a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unsavable {
    /// The term was converted or translated, or comes from another text.
    NotOfTheFile,
    OtherCalculus {
        term: &'static Calculus,
        file: &'static Calculus,
    },
    /// In the file, the term would parse as another term. For example, a free variable would become the definition of
    /// that name.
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
    /// No type is written.
    WithoutTypes,
    /// The term is followed by a colon and the type that its source gave it.
    AsWritten,
    /// The term is followed by a colon and the type that is on the screen.
    AsShown,
    /// The type annotations inside the term are written too.
    Annotated,
}

impl State {
    /// Whether the input still has this term, because no step has been taken and no `?` has been filled.
    fn is_as_in_source(&self) -> bool {
        self.step == 0 && self.starts_from_input_term && !self.has_filled_goals
    }

    /// The term that the reduction began with, as its source has it.
    fn written_term(&self) -> Option<&Expr> {
        self.starts_from_input_term.then(|| &self.input.item().problem.expr)
    }

    /// Whether the term must be written with its annotations. With quantifiers, the type checker may be unable to infer
    /// them again.
    fn needs_annotations(&self) -> bool {
        self.is_typed && self.calculus.has_quantifiers() && self.term().annotated_size() < LARGEST_ANNOTATED
    }

    /// Prints the term in one spelling. If `is_short`, the names of definitions, numerals and list notation are used.
    /// `declared` has the assumptions that the surrounding text declares.
    fn spell(&self, script: OutputSyntax, is_short: bool, types: TypeSpelling, declared: &TypingProblem) -> String {
        let lists = is_short && self.abbreviations.lists;
        let printer =
            Printer { annotated: types == TypeSpelling::Annotated, lists, ..Printer::new(self.calculus, script) };
        let short = |expr: &Expr| if is_short { self.abbreviations.shortened(expr) } else { expr.clone() };
        let ty = match types {
            TypeSpelling::WithoutTypes => None,
            TypeSpelling::AsWritten => self.written_term().and_then(|written| written.ascriptions().last()),
            TypeSpelling::AsShown => self.term().ascriptions().last(),
            TypeSpelling::Annotated => {
                return printer.text(&short(&self.problem.self_contained(&declared.assumptions)));
            }
        };
        printer.text(&short(self.term()))
            + &ty.map(|ty| format!(" : {}", printer.type_text(&short(ty)))).unwrap_or_default()
    }

    /// Whether `problem` has this state's term. If the calculus has quantifiers or the input has annotations, it must
    /// also have the type that is on the screen.
    fn has_same_term(&self, calculus: &'static Calculus, problem: &TypingProblem) -> bool {
        let mut must_compare_types = self.calculus.has_quantifiers();
        self.written_term()
            .inspect(|written| written.visit_all(|part| must_compare_types |= part.annotations().is_some()));
        let ty = |problem: &TypingProblem| {
            typing::check(calculus, problem).ok().filter(|typing| typing.failure.is_none()).map(|typing| typing.ty)
        };
        calculus == self.calculus
            && problem.expr == *self.term()
            && (!must_compare_types || !self.is_typed || ty(problem) == ty(&self.problem))
    }

    /// Whether a source text parses, has `term_count` terms, and has this state's term as the one to open.
    fn parses_back(&self, opening: &SourceToOpen, term_count: usize) -> bool {
        let is_same = |document: ParsedFile| {
            document.items.len() == term_count
                && self.has_same_term(document.calculus, &document.items[opening.term - 1].problem)
        };
        read(&opening.source, opening.options).is_ok_and(is_same)
    }

    /// The input as a draft, with its term unchanged.
    fn input_draft(&self) -> Draft {
        let input = &self.input;
        let SourceToOpen { source, options, term, library } = input.opening.clone();
        Draft { source, span: input.document.items[term - 1].span.clone(), term, options, library }
    }

    /// Makes a draft that has only this state's term, after the declarations that the term needs. It has no definition
    /// that could capture a name, so it is sure to parse as the same term.
    fn draft_of_term_alone(&self, script: OutputSyntax) -> Draft {
        let printer = Printer::new(self.calculus, script);
        let (declared, types) = match self.needs_annotations() || self.unfinished.is_some() {
            true => (printer.declared(&self.problem), TypeSpelling::Annotated),
            false => (String::new(), TypeSpelling::AsWritten),
        };
        let head = format!("calculus {}\n{declared}", self.calculus.id);
        let source = Source::new(&self.input.opening.source.name, &format!("{head}\n"));
        let empty = Draft {
            source,
            span: head.len()..head.len(),
            term: 1,
            options: ReadOptions::default(),
            library: self.library(),
        };
        empty.with_text(&self.spell(script, false, types, &self.problem))
    }

    /// Lists the spellings of this state's term, the most readable first. `item` is the term of the file that it is to
    /// replace.
    fn spellings(&self, script: OutputSyntax, shows_names: bool, item: &TypingProblem) -> impl Iterator<Item = String> {
        let input = &self.input;
        let span = input.item().span.clone();
        let source_text = self.is_as_in_source().then(|| input.opening.source.text[span].to_owned());
        let may_annotate = self.term().annotated_size() < LARGEST_ANNOTATED;
        // In `prove NAME : A = t`, the type is stated already, so `t` is written without one. But if an unfinished
        // proof has an annotation inside it, such as a cut formula that the user chose, the annotations must be
        // written.
        let is_annotated = |part: &Expr, _| Some(!part.is_same_node(self.term()) && part.annotations().is_some());
        let first = match self.exercise_name() {
            _ if may_annotate && self.unfinished.is_some() && !self.term().find_outermost(is_annotated).is_empty() => {
                TypeSpelling::Annotated
            }
            Some(_) => TypeSpelling::WithoutTypes,
            None => TypeSpelling::AsWritten,
        };
        let type_spellings = [first, TypeSpelling::AsShown, TypeSpelling::Annotated];
        let type_spellings = type_spellings.into_iter().filter(move |types| may_annotate || *types == first);
        // The short spellings, which use the names of definitions, are tried only if the screen shows those names.
        let shortness = [true, false].into_iter().filter(move |is_short| shows_names || !is_short);
        let ways = shortness.flat_map(move |is_short| type_spellings.clone().map(move |types| (is_short, types)));
        source_text.into_iter().chain(ways.map(move |(is_short, types)| self.spell(script, is_short, types, item)))
    }

    /// Parses a text that the user has typed for a reduct or a part of one. The text may use the input's definitions,
    /// if this state's term can be written in the input.
    pub(super) fn read_term(&self, text: &str, shows_names: bool) -> Result<Expr, Diagnostic> {
        let draft = self.draft(OutputSyntax::Ascii, shows_names).with_text(text);
        let (_, document) = read_document(draft.opening(Some(self.calculus)))?;
        let item = document.items.get(draft.term - 1).filter(|item| item.span.start >= draft.span.start);
        Ok(item.ok_or_else(|| Diagnostic::without_place("type a term"))?.problem.expr.clone())
    }

    /// Puts this state's term into the input, in the first spelling that parses as the same term. If no spelling does,
    /// the draft has the term alone.
    fn draft(&self, script: OutputSyntax, shows_names: bool) -> Draft {
        let texts = self.spellings(script, shows_names, &self.input.item().problem);
        let original = self.input_draft();
        // If the term starts a written-out reduction, `t =beta> u …`, replacing `t` would make the later steps wrong.
        let is_chain = self.input.document.chain_from(original.term - 1).is_some();
        let mut drafts =
            texts.take_while(|_| self.starts_from_input_term && !is_chain).map(|text| original.with_text(&text));
        let parses_back =
            |draft: &Draft| self.parses_back(&draft.opening(Some(self.calculus)), self.input.document.items.len());
        drafts.find(parses_back).unwrap_or_else(|| self.draft_of_term_alone(script))
    }

    /// Makes a draft that can be parsed in another calculus, or without the prelude. Unless the term is still as in the
    /// input, it is written without the names of definitions and without numerals, whose meaning could change.
    pub(super) fn portable_draft(&self) -> Draft {
        let original = self.input_draft();
        if self.is_as_in_source() {
            return original;
        }
        let item = &self.input.document.items[original.term - 1].problem;
        let types = if self.needs_annotations() { TypeSpelling::Annotated } else { TypeSpelling::WithoutTypes };
        let draft = original.with_text(&self.spell(OutputSyntax::Paper, false, types, item));
        let term_of = |document: ParsedFile| Some(document.items.get(original.term - 1)?.problem.expr.clone());
        let opening = draft.opening(Some(self.calculus));
        let parses_back = self.starts_from_input_term
            && read(&opening.source, opening.options).ok().and_then(term_of).as_ref() == Some(self.term());
        if parses_back { draft } else { self.draft_of_term_alone(OutputSyntax::Paper) }
    }
}

impl Session {
    /// Parses a text in the current term's calculus, with the same definitions in scope.
    pub fn read_term(&self, text: &str) -> Result<Expr, Diagnostic> {
        self.state().read_term(text, self.display.shows_names)
    }

    /// A source text that has the current term in it.
    pub fn draft(&self, script: OutputSyntax) -> Draft {
        self.state().draft(script, self.display.shows_names)
    }

    /// Makes the draft for the editor. For a built-in sample it turns on the prelude of standard definitions, unless
    /// that would change the sample's term.
    pub fn draft_to_edit(&self, script: OutputSyntax) -> Draft {
        let draft = self.draft(script);
        let input = &self.state().input;
        let with_prelude = draft.clone().with_prelude(true);
        let is_sample = SAMPLES.iter().any(|sample| sample.text == input.opening.source.text);
        let has_same_term =
            |(_, document): (SourceToOpen, ParsedFile)| document.items[draft.term - 1].problem.expr == *self.term();
        let is_safe = || read_document(with_prelude.opening(Some(self.state().calculus))).is_ok_and(has_same_term);
        if is_sample && is_safe() { with_prelude } else { draft }
    }

    /// Returns the edits that save the current term into `file`, in the place of the term that it was reduced from. If
    /// the file would not parse as intended by itself, the edits also add lines such as `calculus jmse` at its top.
    pub fn edits_to_save_into(
        &self,
        file: &Source,
        options: ReadOptions,
        script: OutputSyntax,
    ) -> Result<Vec<Edit>, Unsavable> {
        let state = self.state();
        let options =
            ReadOptions { loaded_calculi: &state.library().calculi, files: &state.library().loaded_files, ..options };
        let document = read(file, options).map_err(|_| Unsavable::NotOfTheFile)?;
        if document.calculus != state.calculus {
            return Err(Unsavable::OtherCalculus { term: state.calculus, file: document.calculus });
        }
        let term_number = state.input.opening.term;
        let term_count = document.items.len();
        if !state.starts_from_input_term
            || document.chain_from(term_number - 1).is_some()
            || term_count != state.input.document.items.len()
        {
            return Err(Unsavable::NotOfTheFile);
        }
        let item = &document.items[term_number - 1];
        let is_comment = |line: &&str| COMMENT_PREFIXES.iter().any(|sign| line.trim_start().starts_with(sign));
        let top_comment_end: usize = file.text.split_inclusive('\n').take_while(is_comment).map(str::len).sum();
        let flags = [(options.prelude, "import \"prelude\"\n"), (options.single_letter_names, "letters\n")];
        let flag_lines = flags.map(|(is_set, line)| if is_set { line } else { "" }).concat();
        let header_lines = [flag_lines.clone(), format!("calculus {}\n{flag_lines}", state.calculus.id)];
        // It is best if the saved file parses without command-line options. The last resort is to add no lines and rely
        // on the same options again, as when `--calculus` has overruled the file's own `calculus` line.
        let plain = ReadOptions { treats_goals_as_terms: options.treats_goals_as_terms, ..ReadOptions::default() };
        let headers_and_options =
            header_lines.into_iter().map(|header| (header, plain)).chain([(String::new(), options)]);
        let edits_for_spelling = |text: String| {
            headers_and_options.clone().find_map(|(header, options)| {
                let edits = vec![(top_comment_end..top_comment_end, header), (item.span.clone(), text.clone())];
                state
                    .parses_back(
                        &SourceToOpen {
                            term: term_number,
                            ..SourceToOpen::new(file.edited(&edits), options, state.library())
                        },
                        term_count,
                    )
                    .then_some(edits)
            })
        };
        state
            .spellings(script, self.display.shows_names, &item.problem)
            .find_map(edits_for_spelling)
            .ok_or(Unsavable::WouldNotReadBack)
    }

    /// Returns the edits that turn the input into a new file of this name. If the current term cannot be put into the
    /// input, the new file has only that term.
    pub fn edits_for_new_file(&self, name: &str, script: OutputSyntax) -> Vec<Edit> {
        let SourceToOpen { source, options, .. } = &self.state().input.opening;
        let options = ReadOptions { calculus: Some(self.state().calculus), ..*options };
        let copy = Source { name: name.to_owned(), text: source.text.clone() };
        // The new file must parse as intended without any command-line option.
        let stands_alone = |edits: &Vec<Edit>| {
            let opening = SourceToOpen::new(
                copy.edited(edits),
                ReadOptions { treats_goals_as_terms: options.treats_goals_as_terms, ..ReadOptions::default() },
                self.state().library(),
            );
            let opening = SourceToOpen { term: self.state().input.opening.term, ..opening };
            self.state().parses_back(&opening, self.state().input.document.items.len())
        };
        match self.edits_to_save_into(&copy, options, script).ok().filter(stands_alone) {
            Some(edits) if source.text.ends_with('\n') => edits,
            Some(edits) => [edits, vec![(source.text.len()..source.text.len(), "\n".to_owned())]].concat(),
            None => vec![(0..source.text.len(), self.state().draft_of_term_alone(script).source.text)],
        }
    }
}
