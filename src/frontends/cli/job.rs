//! Running a command on each term of its input.

use super::answer::Answer;
use super::args::{Common, ImageArgs};
use super::entries;
use super::errors::{complain, report};
use super::input::document;
use super::json::Object;
use super::output::Output;
use super::page::Page;
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Document, Printer, Script, WrittenNames};
use crate::logic::rewrite::{Redex, RedexName, Rules};
use crate::logic::syntax::{Expr, Name, Path, Problem, Sort};
use crate::logic::translate::{NoImage, Translator};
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
    /// Whether this is the only term of the input.
    pub is_alone: bool,
    /// How the input writes the term. It is computed lazily, since that walks the term and most commands do not need
    /// it.
    written: &'a dyn Deref<Target = WrittenNames>,
    /// Whether `--names` was given.
    is_short: bool,
    document: &'a Document,
    /// The index of the term among the document's items.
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

    /// Drops a large result. After the only term the process ends, and the result is leaked, since freeing it node by
    /// node would only delay the exit.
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

    /// Reports why a term has no image. A term outside the translated fragment gives the answer no, and any other
    /// refusal is an error.
    pub fn refuse(&mut self, refusal: NoImage, advice: &str) -> Result<Answer> {
        let NoImage::Outside(covariable) = refusal else { bail!(refusal) };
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

impl ImageArgs {
    /// The translator for a command that can do without an image. A missing translation is an error only if `--with`
    /// asked for it.
    pub fn optional_translator(self, job: &Job) -> Result<Option<Translator>> {
        if self.with.is_some_and(|id| job.library.means_no_translation(id)) {
            return Ok(None);
        }
        self.translator(job).map(Some).or_else(|refusal| if self.with.is_some() { Err(refusal) } else { Ok(None) })
    }

    pub fn translator(self, job: &Job) -> Result<Translator> {
        let translation = self.translation(job.library)?;
        let translation = translation.unwrap_or_else(|| job.library.usual_translation(job.calculus));
        Ok(Translator::new(translation, self.garbage.unwrap_or_default(), job.calculus)?)
    }
}

/// The redex at a path that the user gave.
pub fn redex_at(rules: Rules, expr: &Expr, path: &RedexName) -> Result<Redex> {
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

/// Runs a command on each term of the input, and writes its answers.
pub fn each_term(common: &Common, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    each_of(common, common.input.terms()?, command)
}

/// Like `each_term`, but each `prove NAME : A = ?` counts as a term too.
pub fn each_term_or_goal(common: &Common, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    each_of(common, common.input.terms()?.with_goals(), command)
}

fn each_of(common: &Common, mut opening: Opening, command: impl Fn(&mut Job) -> Result<Answer>) -> Result<Answer> {
    opening.options.keeps_going = common.keep_going;
    // The document is leaked, because the process is about to end and freeing it node by node would only delay that.
    let Some(document) = document(&opening).map(ManuallyDrop::new) else { return Ok(Answer::Refused) };
    each_item(common, &opening, &document, command)
}

/// Finds the lines and columns of offsets that come in order, without starting from the top each time.
struct LineFinder<'a> {
    source: &'a Source,
    /// The offset and the number of the line that was found last.
    known: (usize, usize),
}

impl LineFinder<'_> {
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
    let mut line_finder = LineFinder { source, known: (0, 1) };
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
            out.write_all(&line_finder.fault(head(None)?, start_of(fault), &fault.message))?;
        }
        let written = LazyCell::new(|| WrittenNames::of(source, document, i));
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
            Some(NoImage::NoClause) if item.problem.expr.has_goals() => {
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
                out.write_all(&line_finder.fault(head(Some(&item.problem))?, item.span.start, &format!("{error:#}")))?;
            }
            // A limit is about one term, so the others still get their answers.
            Err(error) if document.items.len() > 1 && is_limit(&error) => {
                worst = report(&error.context(format!("{}:{}", source.name, line_finder.of(item.span.start).0)));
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
        out.write_all(&line_finder.fault(head(None)?, start_of(fault), &fault.message))?;
    }
    out.flush()?;
    Ok(worst)
}

fn is_limit(error: &anyhow::Error) -> bool {
    error.is::<crate::support::limit::Limit>() || matches!(error.downcast_ref(), Some(NoImage::Limit(_)))
}
