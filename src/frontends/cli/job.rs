//! Running a command on each term of its input.

use super::args::Common;
use super::input::document;
use super::json::Object;
use super::output::Output;
use super::page::Page;
use super::{Answer, complain, entries, report};
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Document, Printer, Script, Written};
use crate::logic::rewrite::{Place, Redex, Rules};
use crate::logic::syntax::{Expr, Name, Path, Problem, Sort};
use crate::logic::translate::Refusal;
use crate::presentation::document::{Line, Notation};
use crate::presentation::session::Opening;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, anyhow, bail};
use std::cell::LazyCell;
use std::io::{IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::ops::Deref;

/// One term of the input, and the answer that is being written for it: JSON or a page, never both.
pub struct Job<'a> {
    pub calculus: &'static Calculus,
    pub library: &'static Library,
    pub source: &'a Source,
    pub problem: &'a Problem,
    /// The input has no other term.
    pub is_alone: bool,
    /// Finding it walks the term, which most commands have no need of.
    written: &'a dyn Deref<Target = Written>,
    is_short: bool,
    document: &'a Document,
    /// The term's place among the document's.
    item: usize,
    pub json: Option<Object>,
    pub page: Page,
}

impl<'a> Job<'a> {
    pub fn canonical(&self) -> Printer {
        Printer::new(self.calculus, Script::Canonical)
    }

    pub fn printer(&self) -> Printer {
        if self.is_short { self.notation().printer() } else { self.page.pen.printer(self.calculus) }
    }

    pub fn notation(&self) -> Notation<'a> {
        Notation {
            pen: self.page.pen,
            calculus: self.calculus,
            written: self.written,
            is_short: self.is_short,
            naming: None,
        }
    }

    /// A term or a type for people: with `--names`, as the input would write it.
    pub fn shown(&self, expr: &Expr) -> Expr {
        if self.is_short { self.notation().shortened(expr) } else { expr.clone() }
    }

    /// The input's names for a term.
    pub fn names_of(&self, term: &Expr) -> Vec<Name> {
        self.document.names_of(self.item, term)
    }

    /// Lets go of a large result. If the process is about to end, freeing it node by node would only delay that.
    pub fn abandon<T>(&self, result: T) {
        if self.is_alone {
            std::mem::forget(result);
        }
    }

    /// Starts the page with the calculus and the term, in which the part at `marked` is underlined.
    pub fn heading(&mut self, marked: Option<&Path>) {
        let label = self.page.pen.calculus(self.calculus);
        let term = &self.problem.expr;
        let shown = match marked.filter(|_| self.is_short) {
            Some(path) => self.notation().whole(term, &[term.position(path)]),
            None => self.shown(term),
        };
        self.page.expr(label, self.printer(), &shown, marked);
    }

    /// A term outside the fragment is an answer; any other refusal is an error.
    pub fn refuse(&mut self, refusal: Refusal, advice: &str) -> Result<Answer> {
        let Refusal::Outside(covariable) = refusal else { bail!(refusal) };
        match &mut self.json {
            Some(json) => {
                json.put(
                    "error",
                    &entries::Outside { message: format!("{refusal}{advice}"), covariable: covariable.as_str() },
                );
            }
            None => self.heading(None),
        }
        complain(&format!("error: {refusal}{advice}"));
        Ok(Answer::No)
    }
}

/// The redex at a path that the user gave.
pub fn redex_at(rules: Rules, expr: &Expr, path: &Place) -> Result<Redex> {
    rules.find(expr, path).ok_or_else(|| {
        let paths: Vec<String> = rules
            .redexes(expr)
            .take(8)
            .map(|redex| crate::support::source::text::shorten(&rules.place_of(expr, &redex).to_string(), 40))
            .collect();
        match rules.count(expr) {
            0 => anyhow!("there is no redex at {path}; the term is in normal form"),
            count => anyhow!(
                "there is no redex at {path}; there are redexes at {}{}",
                paths.join(", "),
                if count > paths.len() { ", …" } else { "" }
            ),
        }
    })
}

pub fn each_term(common: &Common, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    each_of(common, common.input.terms()?, command)
}

/// The same, with each `prove NAME : A = ?` among the terms.
pub fn each_term_or_goal(common: &Common, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    each_of(common, common.input.terms()?.with_goals(), command)
}

fn each_of(common: &Common, mut opening: Opening, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    opening.options.keeps_going = common.keep_going;
    // The process is about to end, and to free the terms node by node would only delay that.
    let Some(document) = document(&opening).map(ManuallyDrop::new) else { return Ok(Answer::Refused) };
    each_item(common, &opening, &document, command)
}

/// Finds the lines and columns of offsets that come in order, without starting from the top each time.
struct Places<'a> {
    source: &'a Source,
    /// The start of a line, and its number.
    known: (usize, usize),
}

impl Places<'_> {
    fn of(&mut self, offset: usize) -> (usize, usize) {
        let (start, line) = if self.known.0 <= offset { self.known } else { (0, 1) };
        let passed = &self.source.text[start..offset];
        self.known = (start + passed.rfind('\n').map_or(0, |end| end + 1), line + passed.matches('\n').count());
        (self.known.1, self.source.text[self.known.0..offset].chars().count() + 1)
    }

    /// The line of JSON for an item that has no answer. `json` has what is known of the item.
    fn fault(&mut self, mut json: Object, offset: usize, message: &str) -> Vec<u8> {
        let (line, column) = self.of(offset);
        json.put("error", &entries::Fault { message, line, column });
        json.into_line()
    }
}

fn start_of(fault: &Diagnostic) -> usize {
    fault.span.as_ref().map_or(0, |span| span.start)
}

pub fn each_item(
    common: &Common,
    Opening { source, library, .. }: &Opening,
    document: &Document,
    command: impl Fn(&mut Job) -> Result<Answer>,
) -> Result<Answer> {
    let mut out = std::io::BufWriter::new(Output::default());
    let is_watched = std::io::stdout().is_terminal();
    let mut worst = if document.faults.is_empty() { Answer::Yes } else { Answer::Refused };
    let calculus = document.calculus;
    let blank_page = Page::new(common.look);
    let mut faults = document.faults.iter().peekable();
    let mut places = Places { source, known: (0, 1) };
    let head = |problem: Option<&Problem>| -> Result<Object> {
        let mut json = Object::new(common.ast);
        json.put("calculus", calculus.id);
        match problem {
            Some(problem) => json.expr("term", Printer::new(calculus, Script::Canonical), &problem.expr, Sort::Term)?,
            None => json.put("term", &()),
        };
        Ok(json)
    };
    for (i, item) in document.items.iter().enumerate() {
        while let Some(fault) = faults.next_if(|fault| start_of(fault) < item.span.start) {
            out.write_all(&places.fault(head(None)?, start_of(fault), &fault.message))?;
        }
        let written = LazyCell::new(|| Written::of(source, document, i));
        let mut job = Job {
            written: &written,
            is_short: common.look.names,
            document,
            item: i,
            calculus,
            library,
            source,
            problem: &item.problem,
            is_alone: document.items.len() == 1,
            json: common.json.then(|| head(Some(&item.problem))).transpose()?,
            page: blank_page.clone(),
        };
        if i > 0 {
            job.page.line(Line::default());
        }
        let answer = command(&mut job).map_err(|error| match error.downcast_ref() {
            Some(Refusal::NoClause) if item.problem.expr.has_goals() => {
                anyhow!("the term has a goal `?`, and so has no image yet")
            }
            _ => error,
        });
        match answer {
            Ok(answer) => {
                worst = worst.max(answer);
                out.write_all(&job.json.map_or(job.page.into_bytes(), Object::into_line))?;
            }
            Err(error) if common.keep_going => {
                worst = Answer::Refused;
                out.write_all(&places.fault(head(Some(&item.problem))?, item.span.start, &format!("{error:#}")))?;
            }
            // A limit is about one term, so the others still get their answers.
            Err(error) if document.items.len() > 1 && is_limit(&error) => {
                worst = report(&error.context(format!("{}:{}", source.name, places.of(item.span.start).0)));
            }
            Err(error) => return Err(error),
        }
        if is_watched {
            out.flush()?;
        }
        if out.get_ref().is_closed && worst != Answer::Yes {
            break;
        }
    }
    for fault in faults {
        out.write_all(&places.fault(head(None)?, start_of(fault), &fault.message))?;
    }
    out.flush()?;
    Ok(worst)
}

fn is_limit(error: &anyhow::Error) -> bool {
    error.is::<crate::support::limit::Limit>() || matches!(error.downcast_ref(), Some(Refusal::Limit(_)))
}
