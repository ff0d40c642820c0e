//! Where a reduction starts: a term of a source text, an edit, a conversion or an image.

use super::{Opening, Refused, Session, State, Via};
use crate::calculus::Calculus;
use crate::notation::{Diagnostic, Document, Printer, ReadOptions, Script, Source, Written, read};
use crate::syntax::{Expr, Form, Problem};
use crate::translate;
use crate::typing;
use std::sync::Arc;

/// A source text that has been read.
pub struct Input {
    pub opening: Opening,
    pub document: Arc<Document>,
}

/// The current term as a text to edit, and the rest of its file around it.
#[derive(Clone, Debug)]
pub struct Draft {
    pub before: String,
    pub text: String,
    pub after: String,
}

/// A larger term is not elaborated, since the stepper draws no derivation for it.
const LARGEST_ELABORATED: usize = 3_000_000;

/// A larger term is edited and saved in full, since its short form would have to be read back to be trusted.
const LARGEST_SHORTENED: usize = 100_000;

impl Input {
    /// The comment just above a term; for the first, failing that, the one that opens the file, less a title.
    pub fn comment(&self, item: usize) -> String {
        let (text, span) = (&self.opening.source.text, &self.document.items[item].span);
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
        lines[usize::from(has_title)..].join(" ")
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
    fn start(
        calculus: &'static Calculus,
        problem: Problem,
        written: Written,
        input: Arc<Input>,
        why: &'static str,
    ) -> State {
        let typing =
            (problem.expr.size() <= LARGEST_ELABORATED).then(|| typing::derive(calculus, &problem).ok()).flatten();
        let elaborated = typing.and_then(|typing| typing.elaborated());
        let (is_typed, problem) = (elaborated.is_some(), elaborated.unwrap_or(problem));
        State {
            calculus,
            problem,
            is_typed,
            input,
            is_of_input: true,
            written: Arc::new(written),
            via: Via::Start(why),
            step: 0,
            folds: Vec::new(),
            said: Vec::new(),
        }
    }
}

impl Session {
    /// Shows what the file has to say about the current term.
    pub(super) fn introduce(&mut self) {
        let (input, is_of_input) = (Arc::clone(&self.state().input), self.state().is_of_input);
        self.display.caption = if is_of_input { input.comment(input.opening.term - 1) } else { String::new() };
        self.notice =
            input.document.warnings.first().map(|warning| format!("warning: {}", warning.brief(&input.opening.source)));
    }

    fn start(&mut self, state: State) {
        let id = self.history.add(Some(self.current), state);
        self.arrive(id);
        self.introduce();
    }

    pub(super) fn load(&mut self, opening: &Opening) -> Result<(), Refused> {
        let is_edit = opening.source.name == self.state().input.opening.source.name;
        let state = State::open(opening, if is_edit { "edited" } else { "opened" });
        self.start(state.map_err(|error| format!("{}: {}", opening.source.name, error.brief(&opening.source)))?);
        if !self.settings.translation.covers(self.state().calculus) {
            self.reconfigure(|settings| settings.translation = &translate::CGPS);
        }
        Ok(())
    }

    pub(super) fn switch_term(&mut self, term: usize) -> Result<(), Refused> {
        let Input { opening, document } = &*self.state().input;
        match document.items.len() {
            1 if term != 1 => return Err("the input has only this term; `o` opens the gallery".to_owned()),
            count if !(1..=count).contains(&term) => return Err(format!("the input has the terms 1 to {count}")),
            _ => {}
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
        let expr = translate::convert(&problem.expr, calculus, to).map_err(|refusal| refusal.to_string())?;
        self.start_derived(to, Problem { expr, ..problem.clone() }, "converted");
        Ok(())
    }

    pub(super) fn open_image(&mut self) -> Result<(), Refused> {
        let image = self.translator().and_then(|translator| {
            let typed = translator.typed_image(&typing::derive(translator.source, &self.state().problem)?)?;
            Ok((translator.target(), typed.map_or_else(|| translator.image(self.term()).map(Problem::from), Ok)?))
        });
        let (target, problem) = image.map_err(|refusal| refusal.to_string())?;
        // Its units are garbage of the old term. As a source term it has none.
        self.start_derived(target, Problem { expr: problem.expr.unmarked(), ..problem }, "image");
        Ok(())
    }

    pub(super) fn reread(&mut self, calculus: &'static Calculus) -> Result<(), Refused> {
        // A name or a numeral may mean another term in another calculus.
        let draft = self.draft_as(Script::Paper, false);
        self.load(&self.opening_of(&draft, Some(calculus)))
    }

    /// The term as it is shown, if that reads back as the same term, and else in full.
    pub fn draft(&self, script: Script) -> Draft {
        let state = self.state();
        let is_worth_trying = self.display.shows_names && state.step > 0 && self.term().size() <= LARGEST_SHORTENED;
        let short = is_worth_trying.then(|| self.draft_as(script, true));
        short.filter(|draft| self.reads_back(draft)).unwrap_or_else(|| self.draft_as(script, false))
    }

    fn reads_back(&self, draft: &Draft) -> bool {
        let state = self.state();
        let opening = self.opening_of(draft, Some(state.calculus));
        State::open(&opening, "")
            .is_ok_and(|read| read.problem.expr == state.problem.expr && read.is_typed == state.is_typed)
    }

    fn draft_as(&self, script: Script, is_short: bool) -> Draft {
        let state = self.state();
        let (Input { opening, document }, calculus) = (&*state.input, state.calculus);
        let (source, item) = (&opening.source.text, &document.items[opening.term - 1]);
        // Without its annotations, a term with quantifiers may no longer check.
        let annotated = state.is_typed && calculus.has_quantifiers() && state.problem.expr.annotated_size() < 1_000_000;
        let printer = Printer { annotated, lists: is_short && state.written.lists, ..Printer::new(calculus, script) };
        let text =
            |term: &Expr| if is_short { printer.text(&state.written.shortened(term)) } else { printer.text(term) };
        if !state.is_of_input {
            let before = format!(
                "calculus {}\n{}",
                calculus.id,
                if annotated { declarations(printer, &state.problem) } else { String::new() }
            );
            return Draft { before, text: text(self.term()), after: "\n".to_owned() };
        }
        let text = match state.step {
            0 => source[item.span.clone()].to_owned(),
            _ if annotated => text(&state.problem.self_contained(&item.problem.assumptions)),
            _ => text(self.term()),
        };
        Draft { before: source[..item.span.start].to_owned(), text, after: source[item.span.end..].to_owned() }
    }

    /// The file with the current term in it, and with what it takes to be read the same way again.
    pub fn file_text(&self, script: Script) -> String {
        let (state, draft) = (self.state(), self.draft(script));
        let Opening { source, options, .. } = self.opening_of(&draft, None);
        let mut text = if options.letters { format!("letters\n{}", source.text) } else { source.text };
        let is_declaration =
            |line: &&str| line.strip_prefix("calculus").is_some_and(|rest| rest.starts_with(char::is_whitespace));
        if read(&Source::new("", &text), ReadOptions::default())
            .is_ok_and(|document| document.calculus == state.calculus)
        {
            text += if text.ends_with('\n') { "" } else { "\n" };
            return text;
        }
        let lines: Vec<&str> = text.lines().filter(|line| !is_declaration(line)).collect();
        format!("calculus {}\n{}\n", state.calculus.id, lines.join("\n"))
    }

    fn opening_of(&self, draft: &Draft, calculus: Option<&'static Calculus>) -> Opening {
        let (state, text) = (self.state(), [&draft.before, &draft.text, &draft.after].map(String::as_str).concat());
        let Opening { source, options, term } = &state.input.opening;
        let options = ReadOptions { calculus, letters: options.letters && state.is_of_input };
        Opening { source: Source::new(&source.name, &text), options, term: if state.is_of_input { *term } else { 1 } }
    }

    /// An edited draft in the current calculus; failing that, its text alone in the calculus that it is of.
    /// The error's span is within the edited text.
    pub fn read_draft(&self, draft: &Draft) -> Result<(Opening, Document), Diagnostic> {
        let attempt = |opening: Opening| read(&opening.source, opening.options).map(|document| (opening, document));
        let alone = Draft { before: String::new(), text: draft.text.clone(), after: String::new() };
        let error = match attempt(self.opening_of(draft, Some(self.state().calculus))) {
            Ok(_) if draft.text.trim().is_empty() => return Err(Diagnostic::nowhere("type a term")),
            Ok(read) => return Ok(read),
            Err(error) => error,
        };
        let within = |offset: usize| offset.saturating_sub(draft.before.len()).min(draft.text.len());
        let error = error.with_span(|span| within(span.start)..within(span.end));
        // A slip in this calculus may read in another by chance, so only another's own form moves the term there.
        if !error.is_foreign() {
            return Err(error);
        }
        attempt(self.opening_of(draft, None)).or_else(|_| attempt(Opening { term: 1, ..self.opening_of(&alone, None) }))
    }
}

/// The `domain` and `assume` lines that a term needs.
fn declarations(printer: Printer, problem: &Problem) -> String {
    let assumptions = &problem.assumptions;
    let mut domains = Vec::new();
    let mut note = |part: &Expr| {
        if matches!(part.form(), Form::TypeLam(_) | Form::OpLam(_) | Form::Forall(_)) {
            domains.extend(part.annotation().into_iter().flat_map(|domain| domain.free_names()));
        }
    };
    assumptions.types.values().chain([&problem.expr]).for_each(|expr| expr.visit_all(&mut note));
    domains.extend(assumptions.domains.values().flat_map(|domain| domain.free_names()));
    let assumed = |names: &ustr::UstrMap<_>| {
        names.iter().map(|(name, ty)| format!("assume {name} : {}\n", printer.type_text(ty))).collect()
    };
    let groups: [std::collections::BTreeSet<String>; 3] = [
        domains.iter().map(|name| format!("domain {name}\n")).collect(),
        assumed(&assumptions.domains),
        assumed(&assumptions.types),
    ];
    groups.into_iter().flatten().collect()
}
