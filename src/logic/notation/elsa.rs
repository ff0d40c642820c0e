//! Parsing the `.lc` files of elsa, a checker of λ-calculus exercises that some courses use.
//!
//! Such a file has definitions, as in `let id = \x -> x`, and *chains*, which are reductions written out, as in
//! `eval e : id a =d> (\x -> x) a =b> a`. Line breaks and indentation mean nothing, and a chain may use a `let` that
//! comes after it. A *sheet* is the teacher's file of exercises, which a student's file answers.

mod sections;

use super::heading::ExerciseHeading;
use super::options::ExerciseOptions;
use super::parsed_file::{
    Chain, ChainStep, ChainTerm, Definition, Exercise, ExerciseKind, Item, ParsedFile, RequiredDefinition,
};
use super::read_options::GradingOptions;
use super::recovery::skip_users_of;
use crate::logic::calculus::LAMBDA;
use crate::logic::syntax::build::{app, bound, free, lam};
use crate::logic::syntax::{Depth, Expr, Form, Name, NameMap, NameSet, Sort};
use crate::support::limit::{Limit, with_stack_guard};
use crate::support::source::{Diagnostic, Grammar, Rule, Source, Span};
use pest::Parser;
use pest::error::InputLocation;
use sections::{bracket_depth, first_word, sections, starts_with_keyword, without_comments};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The bytes of stack that pest needs for each open bracket, with room to spare.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 2 << 10 };

/// Runs the grammar with enough stack for a text whose brackets nest `depth` deep.
fn with_stack_for<T>(depth: usize, parse: impl FnOnce() -> T) -> T {
    let stack = (256 << 10) + depth * STACK_PER_LEVEL;
    crate::support::limit::with_stack(stack, stack, parse)
}

/// Whether a file has the extension `.lc`, and starts with `let`, `eval` or `conf`.
pub fn is_elsa_file(source: &Source) -> bool {
    source.has_extension("lc") && starts_with_keyword(&without_comments(&source.text))
}

/// The name that a word spells. A word processor turns primes into `’`, so each `’` is turned back into a prime.
fn name(text: &str) -> Name {
    Name::from(&text.replace('’', "'"))
}

/// The state of parsing one file.
struct ElsaReader<'a> {
    grading: GradingOptions<'a>,
    file: ParsedFile,
    /// Where the item that is being read starts in the source.
    offset: usize,
    /// The value of each defined name. The map starts with the sheet's definitions, and the file's own replace them.
    lets: NameMap<Expr>,
    /// The names that this file has defined so far.
    lets_of_file: NameSet,
    /// The depths at which each name is bound.
    scope: NameMap<Vec<Depth>>,
    /// The number of binders around the current point.
    depth: Depth,
}

impl ElsaReader<'_> {
    fn span(&self, pair: &Pair) -> Span {
        let start = self.offset + pair.as_span().start();
        start..start + pair.as_str().trim_end().len()
    }

    /// Builds a term as it is written, so that each defined name is still a free variable.
    fn unexpanded_term(&mut self, term: Pair) -> Result<Expr, Diagnostic> {
        let span = self.span(&term);
        let mut application: Option<Expr> = None;
        // `application` is what has been built since the last binder. `binders` holds each binder so far with
        // the application before it, such as the `f a` of `f a \x -> x`.
        let mut binders: Vec<(Name, Option<Expr>)> = Vec::new();
        // `applied` gives `head part`, or just `part` if there is no head yet.
        let applied = |head: Option<Expr>, part: Expr| match head {
            Some(head) => Some(app(head, part)),
            None => Some(part),
        };
        for part in term.into_inner() {
            match part.as_rule() {
                Rule::elsa_binder => {
                    for name in part.into_inner().map(|word| name(word.as_str())) {
                        self.scope.entry(name).or_default().push(self.depth);
                        self.depth += 1;
                        binders.push((name, application.take()));
                    }
                }
                Rule::elsa_name => {
                    let name = name(part.as_str());
                    let variable = match self.scope.get(&name).and_then(|depths| depths.last()) {
                        // The de Bruijn index is the number of binders between the variable and its own binder.
                        Some(binder_depth) => bound(self.depth - 1 - binder_depth),
                        None => free(name),
                    };
                    application = applied(application, variable);
                }
                // The part is a term in parentheses.
                _ => application = applied(application, with_stack_guard(|| self.unexpanded_term(part))?),
            }
        }
        for (name, before) in binders.into_iter().rev() {
            self.scope.entry(name).or_default().pop();
            self.depth -= 1;
            application = application.and_then(|body| applied(before, lam(name, body)));
        }
        application.ok_or_else(|| Diagnostic::at(span, "a body must come after this `->`"))
    }

    /// Builds a term both as it is written and with each defined name replaced by its value.
    fn chain_term(&mut self, term: Pair) -> Result<ChainTerm, Diagnostic> {
        let span = self.span(&term);
        let unexpanded = self.unexpanded_term(term)?;
        let term = unexpanded
            .rewrite(|part, _| if let Form::Free(name) = part.form() { self.lets.get(&name).cloned() } else { None });
        Limit::Expression
            .check_node_count(term.size())
            .map_err(|limit| Diagnostic::at(span.clone(), limit.to_string()))?;
        Ok(ChainTerm { term, span, unexpanded: Some(unexpanded) })
    }

    /// Builds the value of a `let`, and fails if it has a free variable.
    fn closed_value(&mut self, term: Pair) -> Result<Expr, Diagnostic> {
        let value = self.chain_term(term)?;
        match value.unexpanded.iter().flat_map(Expr::free_names).find(|name| !self.lets.contains_key(name)) {
            Some(unbound) => {
                Err(Diagnostic::at(value.span, format!("`{unbound}` is neither bound here nor an earlier `let`")))
            }
            None => Ok(value.term),
        }
    }

    /// Reads a `let`, whose parts are its name and its value. The value may be `?`, which asks the student for it.
    fn read_definition(&mut self, parts: &[Pair]) -> Result<(), Diagnostic> {
        let name = name(parts[0].as_str());
        let span = self.span(&parts[0]);
        let is_blank = parts[1].as_rule() == Rule::blank || self.grading.blanked_names.contains(&name);
        let written_value = (!is_blank).then(|| self.closed_value(parts[1].clone())).transpose()?;
        if !self.lets_of_file.insert(name) {
            return Err(Diagnostic::at(span, format!("two `let`s are named `{name}`")));
        }
        let value = match written_value {
            Some(value) if !self.grading.is_required_by_sheet(name) => value,
            value => {
                // The student must define the name, so its uses become placeholders, which grading fills in.
                self.file.record_required_definition(RequiredDefinition { name, span, ty: None, value });
                RequiredDefinition::placeholder(name)
            }
        };
        self.lets.insert(name, value.clone());
        self.file.definitions.push(Definition { name, sort: Sort::Term, value: Some(value), assumed: None });
        Ok(())
    }

    /// Reads a chain. Its parts are the keyword, the name, the options and the first term, and then an operator and a
    /// term for each step.
    fn read_exercise(&mut self, parts: &[Pair]) -> Result<(), Diagnostic> {
        let is_proof = false;
        let options = ExerciseOptions::read(parts[2].as_str(), self.span(&parts[2]).start, is_proof)?;
        let first = self.chain_term(parts[3].clone())?;
        let read_step = |step: &[Pair]| {
            let chain_term =
                (step[1].as_rule() != Rule::blank).then(|| self.chain_term(step[1].clone())).transpose()?;
            Ok(ChainStep { operator: self.span(&step[0]), next_term: chain_term })
        };
        let links = parts[4..].chunks_exact(2).map(read_step).collect::<Result<_, Diagnostic>>()?;
        let chain = Chain { must_end_normal: parts[0].as_str() == "eval", first, steps: links };
        let visible_definition_count = self.file.definitions.len();
        let item =
            Item { problem: chain.first.term.clone().into(), span: chain.first.span.clone(), visible_definition_count };
        self.file.exercises.push(Exercise {
            name: name(parts[1].as_str()),
            span: self.offset..self.span(&parts[1]).end,
            options,
            uses: chain
                .written_terms()
                .flat_map(|chain_term| &chain_term.unexpanded)
                .flat_map(Expr::free_names)
                .collect(),
            kind: ExerciseKind::Chain(chain),
            item: Some(self.file.items.len()),
            visible_definition_count,
        });
        self.file.items.push(item);
        Ok(())
    }

    /// Reads the `let` or the chain that lies at the span `section` of the text.
    fn read_item(&mut self, text: &str, section: Span) -> Result<(), Diagnostic> {
        self.offset = section.start;
        let depth = bracket_depth(text, section.clone())?;
        let text = text[section].trim_end();
        let mut pairs = with_stack_for(depth, || Grammar::parse(Rule::elsa_item, text)).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let message = "this cannot stand here; elsa's files have `let NAME = t`, `eval NAME : t =b> t …` and terms such as `\\x y -> x`";
            Diagnostic { is_other_calculus_syntax: true, ..Diagnostic::at(self.offset + at..self.offset + at, message) }
        })?;
        let Some(item) = pairs.next() else { return Ok(()) };
        let is_let = item.as_rule() == Rule::elsa_let;
        let parts: Vec<Pair> = item.into_inner().collect();
        if is_let { self.read_definition(&parts) } else { self.read_exercise(&parts) }
    }
}

/// Parses an elsa file. If the file answers a sheet, an item that does not parse is skipped, and its error is kept.
pub fn read(source: &Source, grading: GradingOptions) -> Result<ParsedFile, Diagnostic> {
    let text = without_comments(&source.text);
    let given = grading.sheet.iter().flat_map(|sheet| &sheet.definitions);
    let mut reader = ElsaReader {
        grading,
        file: ParsedFile { is_elsa_file: true, ..ParsedFile::empty(&LAMBDA) },
        offset: 0,
        lets: given.filter_map(|given| Some((given.name, given.value.clone()?))).collect(),
        lets_of_file: NameSet::default(),
        scope: NameMap::default(),
        depth: 0,
    };
    let mut sections = sections(&text);
    // A chain may use any `let` of the file, so the `let`s are parsed first.
    sections.sort_by_key(|section| matches!(first_word(&text[section.clone()]), "eval" | "conf"));
    let mut failed_names = NameSet::default();
    for section in sections {
        let keyword = first_word(&text[section.clone()]);
        let name = name(first_word(&text[section.start + keyword.len()..section.end]));
        if matches!(keyword, "eval" | "conf") {
            reader.file.headings.push(ExerciseHeading { name, section: section.clone() });
        }
        match reader.read_item(&text, section) {
            Err(error) if grading.sheet.is_some() => reader.file.parse_errors.push(error),
            result => result?,
        }
        if keyword == "let" && !reader.lets.contains_key(&name) {
            failed_names.insert(name);
        }
    }
    // A chain that uses a `let` which did not parse is skipped too, with an error of its own.
    skip_users_of(&failed_names, &mut reader.file);
    Ok(reader.file)
}
