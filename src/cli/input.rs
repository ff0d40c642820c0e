//! Reading the input, and running a command on each of its terms.

use super::args::{Common, Image, Input, Look, Pi, Theories};
use super::json::Object;
use super::output::Output;
use super::page::Page;
use super::{Answer, complain, entries, report};
use crate::calculus::Calculus;
use crate::document::{Line, Notation, Palette, Pen};
use crate::library::{EMPTY, Library, imported};
use crate::notation::{Document, Printer, ReadOptions, Script, Written, read};
use crate::rewrite::{Place, Redex, Rules};
use crate::session::Opening;
use crate::source::{Diagnostic, Source};
use crate::syntax::{Expr, Path, Problem};
use crate::translate::{CGPS, Refusal, Translation, Translator};
use anyhow::{Result, anyhow, bail};
use std::cell::LazyCell;
use std::io::{IsTerminal, Write};
use std::ops::Deref;
use std::path::PathBuf;

impl Input {
    /// `None` if no input was named and none is piped in.
    pub fn source(&self) -> Result<Option<Source>> {
        let source = match (&self.text, &self.file) {
            (Some(text), _) => Ok(Source::new("-e", text)),
            (None, Some(file)) if file.as_os_str() != "-" => Source::open(file),
            (None, None) if std::io::stdin().is_terminal() => return Ok(None),
            (None, _) => Source::from_reader("stdin", std::io::stdin().lock()),
        };
        let source = source.map_err(|message| anyhow!(message))?;
        Ok(Some(source).filter(|source| self.file.is_some() || self.text.is_some() || !source.text.is_empty()))
    }

    pub fn required(&self) -> Result<Source> {
        self.source()?
            .ok_or_else(|| anyhow!("there is no input; name a FILE, or - for standard input, or write -e 'TERM'"))
    }

    /// The theory files that the flags name, and then those that the source imports.
    pub fn theories_of(&self, source: &Source) -> Vec<PathBuf> {
        [self.theories.load.clone(), imported(source)].concat()
    }

    pub fn opening(&self, source: Source) -> Result<Opening> {
        let library = EMPTY.with_files(&self.theories_of(&source))?;
        let calculus = self.calculus.map(|id| library.calculus(id)).transpose().map_err(|message| anyhow!(message))?;
        Ok(Opening::new(source, ReadOptions { calculus, letters: self.letters, ..ReadOptions::default() }, library))
    }
}

impl Theories {
    pub fn library(&self) -> Result<&'static Library> {
        Ok(EMPTY.with_files(&self.load)?)
    }
}

/// Prints the warnings; or the error, and then there is no document.
fn document(Opening { source, options, .. }: &Opening) -> Option<Document> {
    let document = read(source, *options).map_err(|error| show(&error, source)).ok()?;
    document.warnings.iter().for_each(|warning| show(warning, source));
    Some(document)
}

pub fn show(diagnostic: &Diagnostic, source: &Source) {
    complain(&diagnostic.render(source, std::io::stderr().is_terminal() && super::colour::is_wanted()));
}

impl Look {
    pub fn pen(self) -> Pen {
        Pen { ascii: self.ascii, horseshoe: self.horseshoe }
    }

    pub fn palette(self) -> Palette {
        self.theme.unwrap_or(if super::colour::is_wanted() { Palette::Terminal } else { Palette::Plain })
    }
}

impl Image {
    pub fn translation(self, library: &Library) -> Result<Option<&'static Translation>, String> {
        self.with.map(|id| library.translation(id)).transpose()
    }

    /// For a command that can do without an image: only a translation that was asked for must exist.
    pub fn optional_translator(self, job: &Job) -> Result<Option<Translator>> {
        self.translator(job).map(Some).or_else(|refusal| if self.with.is_some() { Err(refusal) } else { Ok(None) })
    }

    pub fn translator(self, job: &Job) -> Result<Translator> {
        let translation = self.translation(job.library).map_err(|message| anyhow!(message))?;
        Ok(Translator::new(translation.unwrap_or(&CGPS), self.garbage.unwrap_or_default(), job.calculus)?)
    }
}

impl Pi {
    pub fn rules(self, calculus: &Calculus) -> Result<Rules> {
        if self.lazy_pi { calculus.lazy_rules().map_err(|message| anyhow!(message)) } else { Ok(calculus.rules()) }
    }
}

/// One term of the input, and the answer that is being written for it: JSON or a page, never both.
pub struct Job<'a> {
    pub calculus: &'static Calculus,
    pub library: &'static Library,
    pub problem: &'a Problem,
    /// The input has no other term.
    pub is_alone: bool,
    /// Finding it walks the term, which most commands have no need of.
    written: &'a dyn Deref<Target = Written>,
    is_short: bool,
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
        Notation { pen: self.page.pen, calculus: self.calculus, written: self.written, is_short: self.is_short }
    }

    /// A term or a type for people: with `--names`, as the input would write it.
    pub fn shown(&self, expr: &Expr) -> Expr {
        if self.is_short { self.notation().shortened(expr) } else { expr.clone() }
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
            .map(|redex| crate::source::text::shorten(&rules.place_of(expr, &redex).to_string(), 40))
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
    let source = common.input.required()?;
    if crate::session::is_session(&source) {
        bail!("`{}` is a recorded session; `cutstep replay` plays it", source.name);
    }
    let opening = common.input.opening(source)?;
    let source = &opening.source;
    let Some(document) = document(&opening) else { return Ok(Answer::Refused) };
    let mut out = std::io::BufWriter::new(Output::default());
    let mut worst = Answer::Yes;
    let (calculus, blank_page) = (document.calculus, Page::new(common.look));
    for (i, item) in document.items.iter().enumerate() {
        let written = LazyCell::new(|| Written::of(source, &document, i));
        let mut job = Job {
            written: &written,
            is_short: common.look.names,
            calculus,
            library: opening.library,
            problem: &item.problem,
            is_alone: document.items.len() == 1,
            json: None,
            page: blank_page.clone(),
        };
        if common.json {
            let mut json = Object::default();
            json.put("calculus", calculus.id).put("term", &job.canonical().text(&item.problem.expr));
            job.json = Some(json);
        } else if i > 0 {
            job.page.line(Line::default());
        }
        match command(&mut job) {
            Ok(answer) => {
                worst = worst.max(answer);
                out.write_all(&job.json.map_or(job.page.into_bytes(), Object::into_line))?;
            }
            // A limit is about one term, so the others still get their answers.
            Err(error) if document.items.len() > 1 && is_limit(&error) => {
                let (line, _) = source.place(item.span.start);
                worst = report(&error.context(format!("{}:{line}", source.name)));
            }
            Err(error) => return Err(error),
        }
        if std::io::stdout().is_terminal() {
            out.flush()?;
        }
        if out.get_ref().is_closed && worst != Answer::Yes {
            break;
        }
    }
    out.flush()?;
    Ok(worst)
}

fn is_limit(error: &anyhow::Error) -> bool {
    error.is::<crate::limit::Limit>() || matches!(error.downcast_ref(), Some(Refusal::Limit(_)))
}
