//! Writes the current term as source text, for the editor or for saving to a file.
//!
//! The *input* is the source text that the term came from. A *draft* is a source text in which one term can be
//! replaced. A term has several *spellings*: with or without the names of definitions, and with more or fewer types.
//! The most readable spelling may parse as another term, for example if a free variable has the name of a definition.
//! So each spelling is parsed again, and the first that gives the term on the screen is used.

use super::draft::{Draft, parse_source};
use super::source_to_open::COMMENT_PREFIXES;
use super::{Session, SourceToOpen, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, ParsedFile, Printer, ReadOptions, read};
use crate::logic::syntax::{Expr, TypingProblem};
use crate::logic::typing;
use crate::presentation::samples::SAMPLES;
use crate::support::source::{Diagnostic, Edit, Source};
use std::fmt;

/// Annotations are written only if the term, with its annotations, has fewer nodes than this.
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
    fn source_term(&self) -> Option<&Expr> {
        self.starts_from_input_term.then(|| &self.input.item().problem.expr)
    }

    /// Whether the term must be written with its annotations. With quantifiers, the type checker may be unable to infer
    /// the annotations again.
    fn needs_annotations(&self) -> bool {
        self.is_typed && self.calculus.has_quantifiers() && self.term().annotated_size() < LARGEST_ANNOTATED
    }

    /// Prints the term in one spelling. If `uses_abbreviations`, the names of definitions, numerals and list notation
    /// are used. `declared` has the assumptions that the surrounding text declares.
    fn spell(
        &self,
        syntax: OutputSyntax,
        uses_abbreviations: bool,
        types: TypeSpelling,
        declared: &TypingProblem,
    ) -> String {
        let lists = uses_abbreviations && self.abbreviations.lists;
        let printer =
            Printer { annotated: types == TypeSpelling::Annotated, lists, ..Printer::new(self.calculus, syntax) };
        let abbreviated =
            |expr: &Expr| if uses_abbreviations { self.abbreviations.shortened(expr) } else { expr.clone() };
        let ty = match types {
            TypeSpelling::WithoutTypes => None,
            TypeSpelling::AsWritten => self.source_term().and_then(|term| term.ascriptions().last()),
            TypeSpelling::AsShown => self.term().ascriptions().last(),
            TypeSpelling::Annotated => {
                return printer.text(&abbreviated(&self.problem.self_contained(&declared.assumptions)));
            }
        };
        printer.text(&abbreviated(self.term()))
            + &ty.map(|ty| format!(" : {}", printer.type_text(&abbreviated(ty)))).unwrap_or_default()
    }

    /// Whether `problem` has this state's term. If that term is typed, and the calculus has quantifiers or the input
    /// has annotations, `problem` must also have the type that is on the screen.
    fn has_same_term(&self, calculus: &'static Calculus, problem: &TypingProblem) -> bool {
        let mut must_compare_types = self.calculus.has_quantifiers();
        if let Some(term) = self.source_term() {
            term.visit_all(|part| must_compare_types |= part.annotations().is_some());
        }
        let ty = |problem: &TypingProblem| {
            typing::check(calculus, problem).ok().filter(|typing| typing.failure.is_none()).map(|typing| typing.ty)
        };
        calculus == self.calculus
            && problem.expr == *self.term()
            && (!must_compare_types || !self.is_typed || ty(problem) == ty(&self.problem))
    }

    /// Whether a source text parses, has `term_count` terms, and has this state's term as the one to open.
    fn parses_back(&self, to_open: &SourceToOpen, term_count: usize) -> bool {
        // `to_open.term`, like the `term` of a draft, is the number of a term in the text, counted from 1.
        let is_same = |parsed_file: ParsedFile| {
            parsed_file.items.len() == term_count
                && self.has_same_term(parsed_file.calculus, &parsed_file.items[to_open.term - 1].problem)
        };
        read(&to_open.source, to_open.options).is_ok_and(is_same)
    }

    /// The input as a draft, with its term unchanged.
    fn input_draft(&self) -> Draft {
        let input = &self.input;
        let SourceToOpen { source, options, term, library } = input.to_open.clone();
        Draft { source, span: input.parsed_file.items[term - 1].span.clone(), term, options, library }
    }

    /// Makes a draft that has only this state's term, after the declarations that the term needs. It has no definition
    /// that could capture a name, so it is sure to parse as the same term.
    fn draft_of_term_alone(&self, syntax: OutputSyntax) -> Draft {
        let printer = Printer::new(self.calculus, syntax);
        let is_unfinished_proof = self.unfinished.is_some();
        let (declared, types) = match self.needs_annotations() || is_unfinished_proof {
            true => (printer.declared(&self.problem), TypeSpelling::Annotated),
            false => (String::new(), TypeSpelling::AsWritten),
        };
        let head = format!("calculus {}\n{declared}", self.calculus.id);
        let source = Source::new(&self.input.to_open.source.name, &format!("{head}\n"));
        let empty = Draft {
            source,
            span: head.len()..head.len(),
            term: 1,
            options: ReadOptions::default(),
            library: self.library(),
        };
        empty.with_text(&self.spell(syntax, false, types, &self.problem))
    }

    /// Lists the spellings of this state's term, the most readable first. `item` is the term in the file that the
    /// spelling is to replace.
    fn spellings(&self, syntax: OutputSyntax, shows_names: bool, item: &TypingProblem) -> impl Iterator<Item = String> {
        let input = &self.input;
        let span = input.item().span.clone();
        let source_text = self.is_as_in_source().then(|| input.to_open.source.text[span].to_owned());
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
        // The spellings that use the names of definitions are tried only if the screen shows those names.
        let abbreviation_choices =
            [true, false].into_iter().filter(move |uses_abbreviations| shows_names || !uses_abbreviations);
        let choices = abbreviation_choices
            .flat_map(move |uses_abbreviations| type_spellings.clone().map(move |types| (uses_abbreviations, types)));
        source_text
            .into_iter()
            .chain(choices.map(move |(uses_abbreviations, types)| self.spell(syntax, uses_abbreviations, types, item)))
    }

    /// Parses a text that the user has typed for a reduct or a part of one. The text may use the input's definitions,
    /// if this state's term can be written in the input.
    pub(super) fn read_term(&self, text: &str, shows_names: bool) -> Result<Expr, Diagnostic> {
        let draft = self.draft(OutputSyntax::Ascii, shows_names).with_text(text);
        let (_, parsed_file) = parse_source(draft.to_open(Some(self.calculus)))?;
        let item = parsed_file.items.get(draft.term - 1).filter(|item| item.span.start >= draft.span.start);
        Ok(item.ok_or_else(|| Diagnostic::without_place("type a term"))?.problem.expr.clone())
    }

    /// Puts this state's term into the input, in the first spelling that parses as the same term. If no spelling does,
    /// the draft has the term alone.
    fn draft(&self, syntax: OutputSyntax, shows_names: bool) -> Draft {
        let texts = self.spellings(syntax, shows_names, &self.input.item().problem);
        let original = self.input_draft();
        // If the term starts a written-out reduction, `t =beta> u …`, replacing `t` would make the later steps wrong.
        let is_chain = self.input.parsed_file.chain_from(original.term - 1).is_some();
        let may_replace_term = self.starts_from_input_term && !is_chain;
        let mut drafts = texts.take_while(|_| may_replace_term).map(|text| original.with_text(&text));
        let parses_back =
            |draft: &Draft| self.parses_back(&draft.to_open(Some(self.calculus)), self.input.parsed_file.items.len());
        drafts.find(parses_back).unwrap_or_else(|| self.draft_of_term_alone(syntax))
    }

    /// Makes a draft that can be parsed in another calculus, or without the prelude. Unless the term is still as in the
    /// input, it is written without the names of definitions and without numerals, whose meaning could change.
    pub(super) fn portable_draft(&self) -> Draft {
        let original = self.input_draft();
        if self.is_as_in_source() {
            return original;
        }
        let item = &self.input.parsed_file.items[original.term - 1].problem;
        let types = if self.needs_annotations() { TypeSpelling::Annotated } else { TypeSpelling::WithoutTypes };
        let draft = original.with_text(&self.spell(OutputSyntax::Paper, false, types, item));
        let term_of = |parsed_file: ParsedFile| Some(parsed_file.items.get(original.term - 1)?.problem.expr.clone());
        let to_open = draft.to_open(Some(self.calculus));
        let parses_back = self.starts_from_input_term
            && read(&to_open.source, to_open.options).ok().and_then(term_of).as_ref() == Some(self.term());
        if parses_back { draft } else { self.draft_of_term_alone(OutputSyntax::Paper) }
    }
}

impl Session {
    /// Parses a text in the current term's calculus, with the same definitions in scope.
    pub fn read_term(&self, text: &str) -> Result<Expr, Diagnostic> {
        self.state().read_term(text, self.display.shows_names)
    }

    /// A source text that has the current term in it.
    pub fn draft(&self, syntax: OutputSyntax) -> Draft {
        self.state().draft(syntax, self.display.shows_names)
    }

    /// Makes the draft for the editor. For a built-in sample it turns on the prelude of standard definitions, unless
    /// that would change the sample's term.
    pub fn draft_to_edit(&self, syntax: OutputSyntax) -> Draft {
        let draft = self.draft(syntax);
        let input = &self.state().input;
        let with_prelude = draft.clone().with_prelude(true);
        let is_sample = SAMPLES.iter().any(|sample| sample.text == input.to_open.source.text);
        let has_same_term = |(_, parsed_file): (SourceToOpen, ParsedFile)| {
            parsed_file.items[draft.term - 1].problem.expr == *self.term()
        };
        let is_safe = || parse_source(with_prelude.to_open(Some(self.state().calculus))).is_ok_and(has_same_term);
        if is_sample && is_safe() { with_prelude } else { draft }
    }

    /// Returns the edits that save the current term into `file`, in the place of the term that it was reduced from. If
    /// the file would not parse as intended by itself, the edits also add lines such as `calculus jmse` at its top.
    pub fn edits_to_save_into(
        &self,
        file: &Source,
        options: ReadOptions,
        syntax: OutputSyntax,
    ) -> Result<Vec<Edit>, Unsavable> {
        let state = self.state();
        let options =
            ReadOptions { loaded_calculi: &state.library().calculi, files: &state.library().loaded_files, ..options };
        let parsed_file = read(file, options).map_err(|_| Unsavable::NotOfTheFile)?;
        if parsed_file.calculus != state.calculus {
            return Err(Unsavable::OtherCalculus { term: state.calculus, file: parsed_file.calculus });
        }
        let term_number = state.input.to_open.term;
        let term_count = parsed_file.items.len();
        if !state.starts_from_input_term
            || parsed_file.chain_from(term_number - 1).is_some()
            || term_count != state.input.parsed_file.items.len()
        {
            return Err(Unsavable::NotOfTheFile);
        }
        let item = &parsed_file.items[term_number - 1];
        let is_comment = |line: &&str| COMMENT_PREFIXES.iter().any(|prefix| line.trim_start().starts_with(prefix));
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
                let edited = SourceToOpen::new(file.edited(&edits), options, state.library());
                state.parses_back(&SourceToOpen { term: term_number, ..edited }, term_count).then_some(edits)
            })
        };
        state
            .spellings(syntax, self.display.shows_names, &item.problem)
            .find_map(edits_for_spelling)
            .ok_or(Unsavable::WouldNotReadBack)
    }

    /// Returns the edits that turn the input into a new file of this name. If the current term cannot be put into the
    /// input, the new file has only that term.
    pub fn edits_for_new_file(&self, name: &str, syntax: OutputSyntax) -> Vec<Edit> {
        let SourceToOpen { source, options, .. } = &self.state().input.to_open;
        let options = ReadOptions { calculus: Some(self.state().calculus), ..*options };
        let copy = Source { name: name.to_owned(), text: source.text.clone() };
        // The new file must parse as intended without any command-line option.
        let stands_alone = |edits: &Vec<Edit>| {
            let to_open = SourceToOpen::new(
                copy.edited(edits),
                ReadOptions { treats_goals_as_terms: options.treats_goals_as_terms, ..ReadOptions::default() },
                self.state().library(),
            );
            let to_open = SourceToOpen { term: self.state().input.to_open.term, ..to_open };
            self.state().parses_back(&to_open, self.state().input.parsed_file.items.len())
        };
        match self.edits_to_save_into(&copy, options, syntax).ok().filter(stands_alone) {
            Some(edits) if source.text.ends_with('\n') => edits,
            Some(edits) => [edits, vec![(source.text.len()..source.text.len(), "\n".to_owned())]].concat(),
            None => vec![(0..source.text.len(), self.state().draft_of_term_alone(syntax).source.text)],
        }
    }
}
