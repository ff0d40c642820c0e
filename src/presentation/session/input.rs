//! Starts a new reduction: at a term of the *input*, which is the parsed source text, at a term converted to another
//! calculus, or at the *image* of a term, which is its translation.

use super::source_to_open::{KEYS_LINE_PREFIX, ParsedSource};
use super::{Arrival, CommandError, Compared, Session, SourceToOpen, State};
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Abbreviations, LazyBinderNamer, OutputSyntax, read};
use crate::logic::proving::PartialProof;
use crate::logic::syntax::TypingProblem;
use crate::logic::translate::{self, TranslationError, Translator};
use crate::logic::typing;
use crate::support::source::Diagnostic;
use std::sync::Arc;

/// A term with more nodes than this is not *elaborated*, that is, annotated with the types of its binders. The stepper
/// draws no derivation for such a term.
const LARGEST_ELABORATED: usize = 3_000_000;

impl SourceToOpen {
    /// Wraps an error in parsing this source text.
    pub fn command_error(&self, error: &Diagnostic) -> CommandError {
        CommandError::SourceDoesNotParse { name: self.source.name.clone(), error: error.one_line_message(&self.source) }
    }
}

impl State {
    /// Parses a source text, and starts a reduction at the term that `to_open` selects. `label` is the word, such as
    /// "opened", that the history shows for the new state.
    pub(super) fn open(to_open: &SourceToOpen, label: &'static str) -> Result<State, Diagnostic> {
        let parsed_file = Arc::new(read(&to_open.source, to_open.options)?);
        let to_open = SourceToOpen { term: to_open.term.clamp(1, parsed_file.items.len()), ..to_open.clone() };
        Ok(State::of_input(ParsedSource { to_open, parsed_file }, label))
    }

    fn of_input(input: ParsedSource, label: &'static str) -> State {
        let ParsedSource { to_open, parsed_file } = &input;
        // `to_open.term` is the number of a term in the file, counted from 1.
        let problem = parsed_file.items[to_open.term - 1].problem.clone();
        let abbreviations = Abbreviations::of(&to_open.source, parsed_file, to_open.term - 1);
        State::start(parsed_file.calculus, problem, abbreviations, Arc::new(input), label)
    }

    /// Makes the first state of a reduction. The term is elaborated once, here, and its steps then carry the types
    /// along.
    pub(super) fn start(
        calculus: &'static Calculus,
        problem: TypingProblem,
        abbreviations: Abbreviations,
        input: Arc<ParsedSource>,
        label: &'static str,
    ) -> State {
        // A goal is a `?` in the term. A term with goals is an unfinished proof.
        let has_goals = problem.expr.size() <= LARGEST_ELABORATED && problem.expr.has_goals();
        let unfinished = has_goals.then(|| PartialProof::new(calculus, &problem)).flatten().map(Arc::new);
        // An unfinished proof is not elaborated, because annotations would fix formulas that the user has yet to
        // choose.
        let may_elaborate = problem.expr.size() <= LARGEST_ELABORATED && !has_goals;
        let typing = if may_elaborate { typing::derive(calculus, &problem).ok() } else { None };
        let elaborated = typing.and_then(|typing| typing.elaborated());
        let is_typed = elaborated.is_some() || unfinished.is_some();
        let problem = elaborated.unwrap_or(problem);
        let is_classical = !has_goals && translate::is_outside_intuitionistic_fragment(calculus, &problem.expr);
        State {
            is_classical,
            naming: Arc::new(LazyBinderNamer::of(calculus, &problem)),
            calculus,
            problem,
            is_typed,
            input,
            starts_from_input_term: true,
            has_filled_goals: false,
            unfinished,
            abbreviations: Arc::new(abbreviations),
            arrival: Arrival::Start(label),
            step: 0,
            folds: Vec::new(),
        }
    }

    /// Starts a reduction at another term of the same input. Terms are counted from 1.
    pub(super) fn other_term(&self, term_number: usize) -> Result<State, CommandError> {
        let ParsedSource { to_open, parsed_file } = &*self.input;
        if !(1..=parsed_file.items.len()).contains(&term_number) {
            return Err(CommandError::NoTerm { count: parsed_file.items.len() });
        }
        let to_open = SourceToOpen { term: term_number, ..to_open.clone() };
        let input = ParsedSource { to_open, parsed_file: Arc::clone(parsed_file) };
        Ok(State::of_input(input, "opened"))
    }

    /// Starts a reduction at a term that was computed from this state's term, and so is not in the input.
    fn derived(&self, calculus: &'static Calculus, problem: TypingProblem, label: &'static str) -> State {
        let abbreviations = Abbreviations::with_numerals(calculus, &problem.expr);
        State {
            starts_from_input_term: false,
            ..State::start(calculus, problem, abbreviations, Arc::clone(&self.input), label)
        }
    }

    /// Starts a reduction at this state's term, converted into another calculus.
    pub(super) fn converted(&self, to: &'static Calculus) -> Result<State, CommandError> {
        let expr = translate::convert(self.term(), self.calculus, to)?;
        Ok(self.derived(to, TypingProblem { expr, ..self.problem.clone() }, "converted"))
    }

    /// Starts a reduction at the image of this state's term.
    pub(super) fn image(&self, translator: Translator) -> Result<State, TranslationError> {
        // A typed term gets a typed image. Any other term is translated without types.
        let typed_image = translator.typed_image(&typing::derive(translator.source, &self.problem)?)?;
        let problem = match typed_image {
            Some(problem) => problem,
            None => TypingProblem::from(translator.image(self.term())?),
        };
        // The translation records where each node came from (its provenance), for the screen. The image is now a term
        // in its own right, so the provenance is removed.
        Ok(self.derived(
            translator.target(),
            TypingProblem { expr: problem.expr.without_provenance(), ..problem },
            "image",
        ))
    }
}

impl Session {
    /// Returns the caption, which is the line of prose that is shown with the term. If the caption is the file's own
    /// comment on the term, the comment's `Keys:` lines are appended. They tell the user what to press.
    pub fn caption_with_hints(&self) -> String {
        let input = &self.state().input;
        let caption = &self.display.caption;
        let item_index = input.to_open.term - 1;
        if caption.is_empty() || *caption != input.comment(item_index) {
            return caption.clone();
        }
        let lines = input.comment_lines(item_index);
        let key_hints = lines.iter().filter_map(|line| line.strip_prefix(KEYS_LINE_PREFIX)).map(str::trim);
        Vec::from_iter([caption.as_str()].into_iter().chain(key_hints)).join(" ")
    }

    /// Shows the file's comment on the current term as the caption, and the file's first warning as the notice.
    pub(super) fn show_comment_and_warning(&mut self) {
        let input = Arc::clone(&self.state().input);
        let starts_from_input_term = self.state().starts_from_input_term;
        self.display.caption =
            if starts_from_input_term { input.comment(input.to_open.term - 1) } else { String::new() };
        self.notice = input
            .parsed_file
            .warnings
            .first()
            .map(|warning| format!("warning: {}", warning.one_line_message(&input.to_open.source)));
    }

    /// Adds the first state of a new reduction to the history, and goes to it.
    pub(super) fn start(&mut self, state: State) {
        let id = self.history.add(Some(self.current), state);
        // A comparison of two strategies ends if the new calculus lacks one of them.
        if let Compared::Strategies(strategies) = self.display.compared
            && strategies.iter().any(|strategy| self.history[id].calculus.check_strategy(*strategy).is_err())
        {
            self.display.compared = Compared::Nothing;
        }
        self.arrive_at(id);
        self.show_comment_and_warning();
        // If the input writes out a reduction from this term, as in `t =beta> u`, those steps are taken now.
        self.follow_chain();
    }

    /// Opens a source text in this session. A text with the same name as the current one counts as an edit of it.
    pub(super) fn load(&mut self, to_open: &SourceToOpen) -> Result<(), CommandError> {
        let is_edit = to_open.source.name == self.state().input.to_open.source.name;
        let state = State::open(to_open, if is_edit { "edited" } else { "opened" });
        self.start(state.map_err(|error| to_open.command_error(&error))?);
        // A chosen translation that does not apply to the new calculus is dropped, unless it is the default
        // translation, CGPS.
        if !self.translation().covers(self.state().calculus) && *self.translation() != translate::CGPS {
            self.reconfigure(|settings| settings.translation = None);
        }
        Ok(())
    }

    /// Returns the source from which to parse the current term again, after the user has loaded other theory files. The
    /// calculus is looked up by its id in the new `library`.
    pub fn source_to_reopen(&self, library: &'static Library) -> Result<SourceToOpen, CommandError> {
        let calculus = library.calculus(self.state().calculus.id).map_err(CommandError::unknown)?;
        let SourceToOpen { source, options, term, .. } = self.draft(OutputSyntax::Paper).to_open(Some(calculus));
        Ok(SourceToOpen { term, ..SourceToOpen::new(source, options, library) })
    }

    /// Returns the source from which to parse the current term again, with or without the prelude of built-in
    /// definitions.
    pub fn source_to_reopen_with_prelude(&self, prelude: bool) -> SourceToOpen {
        // A draft is a source text with the current term in it. A portable draft does not use the names of definitions,
        // unless the term is still as the input has it.
        let draft = if prelude { self.draft(OutputSyntax::Paper) } else { self.state().portable_draft() };
        draft.with_prelude(prelude).to_open(Some(self.state().calculus))
    }
}
