//! Where a reduction starts: a term of a source text, an edit, a conversion or an image.

use super::{Compared, Opening, Refused, Session, State, Via};
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Document, Naming, Script, Written, read};
use crate::logic::proving::Unfinished;
use crate::logic::syntax::Problem;
use crate::logic::translate;
use crate::logic::typing;
use crate::support::source::Diagnostic;
use std::sync::Arc;

/// A source text that has been read.
pub struct Input {
    pub opening: Opening,
    pub document: Arc<Document>,
}

/// A larger term is not elaborated, since the stepper draws no derivation for it.
const LARGEST_ELABORATED: usize = 3_000_000;

impl Opening {
    pub fn refusal(&self, error: &Diagnostic) -> Refused {
        Refused::Unread { name: self.source.name.clone(), error: error.brief(&self.source) }
    }
}

/// A line of a comment that starts so speaks of the stepper's keys, which do nothing in an export or a replay.
const HINT_ABOUT_KEYS: &str = "Keys:";

impl Input {
    /// What the file says about a term, without its hints about keys.
    pub fn comment(&self, item: usize) -> String {
        let mut lines = self.comment_lines(item);
        lines.retain(|line| !line.starts_with(HINT_ABOUT_KEYS));
        lines.join(" ")
    }

    /// The comment just above a term; for the first, failing that, the one that opens the file, less a title.
    fn comment_lines(&self, item: usize) -> Vec<String> {
        let text = &self.opening.source.text;
        let span = &self.document.items[item].span;
        let comment = |line: &str| {
            ["--", "#", "//"]
                .into_iter()
                .find_map(|sign| line.trim().strip_prefix(sign))
                .map(|words| words.trim().to_owned())
        };
        let before = &text[..text[..span.start].rfind('\n').map_or(0, |end| end + 1)];
        let mut lines: Vec<String> = before.lines().rev().take(6).map_while(comment).collect();
        lines.reverse();
        if lines.is_empty() && item == 0 {
            lines = text.lines().take(6).map_while(comment).collect();
        }
        let has_title = lines.len() > 1 && lines[0].contains(" · ");
        lines.split_off(usize::from(has_title))
    }
}

impl State {
    pub(super) fn open(opening: &Opening, why: &'static str) -> Result<State, Diagnostic> {
        let document = Arc::new(read(&opening.source, opening.options)?);
        let opening = Opening { term: opening.term.clamp(1, document.items.len()), ..opening.clone() };
        Ok(State::of_input(Input { opening, document }, why))
    }

    fn of_input(input: Input, why: &'static str) -> State {
        let Input { opening, document } = &input;
        let problem = document.items[opening.term - 1].problem.clone();
        let written = Written::of(&opening.source, document, opening.term - 1);
        State::start(document.calculus, problem, written, Arc::new(input), why)
    }

    /// The term is elaborated once, here, and its steps carry the types.
    pub(super) fn start(
        calculus: &'static Calculus,
        problem: Problem,
        written: Written,
        input: Arc<Input>,
        why: &'static str,
    ) -> State {
        let has_goals = problem.expr.size() <= LARGEST_ELABORATED && problem.expr.has_goals();
        let unfinished = has_goals.then(|| Unfinished::new(calculus, &problem)).flatten().map(Arc::new);
        // Annotations would fix the formulas that a later move is to find.
        let typing = (problem.expr.size() <= LARGEST_ELABORATED && !has_goals)
            .then(|| typing::derive(calculus, &problem).ok())
            .flatten();
        let elaborated = typing.and_then(|typing| typing.elaborated());
        let is_typed = elaborated.is_some() || unfinished.is_some();
        let problem = elaborated.unwrap_or(problem);
        let is_classical = !has_goals && translate::is_outside(calculus, &problem.expr);
        State {
            is_classical,
            naming: Arc::new(Naming::of(calculus, &problem)),
            calculus,
            problem,
            is_typed,
            input,
            is_of_input: true,
            is_built: false,
            unfinished,
            written: Arc::new(written),
            via: Via::Start(why),
            step: 0,
            folds: Vec::new(),
        }
    }
}

impl Session {
    /// The caption, followed by the file's hints about keys if it is the file's own comment.
    pub fn caption_with_hints(&self) -> String {
        let input = &self.state().input;
        let caption = &self.display.caption;
        let item = input.opening.term - 1;
        if caption.is_empty() || *caption != input.comment(item) {
            return caption.clone();
        }
        let lines = input.comment_lines(item);
        let hints = lines.iter().filter_map(|line| line.strip_prefix(HINT_ABOUT_KEYS)).map(str::trim);
        Vec::from_iter([caption.as_str()].into_iter().chain(hints)).join(" ")
    }

    /// Shows what the file has to say about the current term.
    pub(super) fn introduce(&mut self) {
        let input = Arc::clone(&self.state().input);
        let is_of_input = self.state().is_of_input;
        self.display.caption = if is_of_input { input.comment(input.opening.term - 1) } else { String::new() };
        self.notice =
            input.document.warnings.first().map(|warning| format!("warning: {}", warning.brief(&input.opening.source)));
    }

    fn start(&mut self, state: State) {
        let id = self.history.add(Some(self.current), state);
        if let Compared::Strategies(strategies) = self.display.compared
            && strategies.iter().any(|strategy| self.history[id].calculus.admit(*strategy).is_err())
        {
            self.display.compared = Compared::Nothing;
        }
        self.arrive(id);
        self.introduce();
        self.follow_chain();
    }

    pub(super) fn load(&mut self, opening: &Opening) -> Result<(), Refused> {
        let is_edit = opening.source.name == self.state().input.opening.source.name;
        let state = State::open(opening, if is_edit { "edited" } else { "opened" });
        self.start(state.map_err(|error| opening.refusal(&error))?);
        if !self.translation().covers(self.state().calculus) && *self.translation() != translate::CGPS {
            self.reconfigure(|settings| settings.translation = None);
        }
        Ok(())
    }

    pub(super) fn switch_term(&mut self, term: usize) -> Result<(), Refused> {
        let Input { opening, document } = &*self.state().input;
        if !(1..=document.items.len()).contains(&term) {
            return Err(Refused::NoTerm { count: document.items.len() });
        }
        self.start(State::of_input(
            Input { opening: Opening { term, ..opening.clone() }, document: Arc::clone(document) },
            "opened",
        ));
        Ok(())
    }

    fn start_derived(&mut self, calculus: &'static Calculus, problem: Problem, why: &'static str) {
        let written = Written::with_numerals(calculus, &problem.expr);
        self.start(State {
            is_of_input: false,
            ..State::start(calculus, problem, written, Arc::clone(&self.state().input), why)
        });
    }

    pub(super) fn convert(&mut self, to: &'static Calculus) -> Result<(), Refused> {
        let State { calculus, problem, .. } = self.state();
        let expr = translate::convert(&problem.expr, calculus, to)?;
        self.start_derived(to, Problem { expr, ..problem.clone() }, "converted");
        Ok(())
    }

    pub(super) fn open_image(&mut self) -> Result<(), Refused> {
        let image = self.translator().and_then(|translator| {
            let typed = translator.typed_image(&typing::derive(translator.source, &self.state().problem)?)?;
            Ok((translator.target(), typed.map_or_else(|| translator.image(self.term()).map(Problem::from), Ok)?))
        });
        let (target, problem) = image?;
        // Its units are garbage of the old term. As a source term it has none.
        self.start_derived(target, Problem { expr: problem.expr.unmarked(), ..problem }, "image");
        Ok(())
    }

    /// What opens the current term again with other theories, in the calculus that has the same id there.
    pub fn reopening(&self, library: &'static Library) -> Result<Opening, Refused> {
        let calculus = library.calculus(self.state().calculus.id).map_err(Refused::Unknown)?;
        let Opening { source, options, term, .. } = self.draft(Script::Paper).opening(Some(calculus));
        Ok(Opening { term, ..Opening::new(source, options, library) })
    }

    /// What opens the current term again, with the prelude or without it.
    pub fn reopening_with_prelude(&self, prelude: bool) -> Opening {
        let draft = if prelude { self.draft(Script::Paper) } else { self.bare_draft() };
        draft.with_prelude(prelude).opening(Some(self.state().calculus))
    }

    pub(super) fn reread(&mut self, calculus: &'static Calculus) -> Result<(), Refused> {
        self.load(&self.bare_draft().opening(Some(calculus)))
    }
}
