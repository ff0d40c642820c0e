//! Runs a command on each term of its input, and writes the answers.
//!
//! Each term becomes a `Job`, in which the command writes either JSON or a `Page` of text for people.

use super::args::{CommonArgs, ImageArgs};
use super::entries;
use super::errors::{print_to_stderr, report};
use super::exit_status::ExitStatus;
use super::input::parse_input;
use super::json::Object;
use super::output::Output;
use super::page::Page;
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{Abbreviations, OutputSyntax, ParsedFile, Printer};
use crate::logic::rewrite::{Redex, RedexName, Rules};
use crate::logic::syntax::{Expr, Name, Path, Sort, TypingProblem};
use crate::logic::translate::{TranslationError, Translator};
use crate::presentation::document::{ExprFormatter, Line};
use crate::presentation::session::SourceToOpen;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, anyhow, bail};
use std::cell::LazyCell;
use std::io::{IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::ops::Deref;

/// One term of the input, and the answer that is being written for it: JSON or a page, never both.
pub struct Job<'a> {
    pub calculus: &'static Calculus,
    /// The calculi and translations that are loaded.
    pub library: &'static Library,
    pub source: &'a Source,
    /// The term, with the types that the input declares for its free variables.
    pub problem: &'a TypingProblem,
    /// Whether this is the only term of the input.
    pub is_only_term: bool,
    /// The abbreviations that the input uses, such as the names of its definitions. They are computed lazily, since
    /// finding them walks the term and most commands do not need them.
    abbreviations: &'a dyn Deref<Target = Abbreviations>,
    /// Whether terms are printed with those abbreviations, as `--names` asks.
    uses_abbreviations: bool,
    file: &'a ParsedFile,
    /// The index of the term in `file.items`.
    item_index: usize,
    /// The answer as JSON. It is `Some` with `--json`, and `page` is then ignored.
    pub json: Option<Object>,
    pub page: Page,
}

impl<'a> Job<'a> {
    /// Returns the printer for JSON, whose ASCII text can be parsed again.
    pub fn canonical_printer(&self) -> Printer {
        Printer::new(self.calculus, OutputSyntax::Canonical)
    }

    /// Returns the printer for the page.
    pub fn printer(&self) -> Printer {
        if self.uses_abbreviations { self.formatter().printer() } else { self.page.pen.printer(self.calculus) }
    }

    pub fn formatter(&self) -> ExprFormatter<'a> {
        ExprFormatter {
            pen: self.page.pen,
            calculus: self.calculus,
            abbreviations: self.abbreviations,
            uses_abbreviations: self.uses_abbreviations,
            binder_namer: None,
        }
    }

    /// Prepares a term or a type for the page. With `--names`, its parts are replaced by the input's abbreviations.
    pub fn shown(&self, expr: &Expr) -> Expr {
        if self.uses_abbreviations { self.formatter().shortened(expr) } else { expr.clone() }
    }

    /// Returns the names of the input's definitions that are equal to `term`.
    pub fn names_of(&self, term: &Expr) -> Vec<Name> {
        self.file.names_of(self.item_index, term)
    }

    /// Drops a large result. If the input has only one term, the process is about to end, so the result is leaked
    /// instead: freeing it node by node would only delay the exit.
    pub fn drop_or_leak<T>(&self, result: T) {
        if self.is_only_term {
            std::mem::forget(result);
        }
    }

    /// Starts the page with the calculus and the term. The subexpression at the path `underlined` gets carets under it.
    pub fn heading(&mut self, underlined: Option<&Path>) {
        let label = self.page.pen.calculus(self.calculus);
        let term = &self.problem.expr;
        let term_to_print = match underlined.filter(|_| self.uses_abbreviations) {
            // The underlined part must not disappear into an abbreviation.
            Some(path) => self.formatter().abbreviated_except_at(term, &[term.position(path)]),
            None => self.shown(term),
        };
        self.page.expr(label, self.printer(), &term_to_print, underlined);
    }

    /// Reports why a term has no image, that is, no translation. If the term is outside the intuitionistic fragment
    /// that the translation covers, the answer is no, and `advice` ends the message. Any other reason is returned as an
    /// error.
    pub fn report_no_image(&mut self, error: TranslationError, advice: &str) -> Result<ExitStatus> {
        let TranslationError::NotIntuitionistic(covariable) = error else { bail!(error) };
        let message = format!("{error}{advice}");
        match &mut self.json {
            Some(json) => {
                json.put("error", &entries::OutsideFragment { message: &message, covariable: covariable.as_str() });
            }
            None => self.heading(None),
        }
        print_to_stderr(&format!("error: {message}"));
        Ok(ExitStatus::No)
    }
}

impl ImageArgs {
    /// Makes the translator for a command that can do without one. The result is `None` for `--with none`, and also if
    /// no `--with` is given and the calculus has no translation. It is an error if `--with` names a translation that
    /// does not apply.
    pub fn optional_translator(self, job: &Job) -> Result<Option<Translator>> {
        if self.with.is_some_and(|id| job.library.means_no_translation(id)) {
            return Ok(None);
        }
        match self.translator(job) {
            Ok(translator) => Ok(Some(translator)),
            Err(error) if self.with.is_some() => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// Makes the translator that `--with` names, or else the usual one for the job's calculus.
    pub fn translator(self, job: &Job) -> Result<Translator> {
        let translation = self.translation(job.library)?;
        let translation = translation.unwrap_or_else(|| job.library.usual_translation(job.calculus));
        // `--garbage` chooses the λ-term that serves as the successor `s` in an image.
        Ok(Translator::new(translation, self.garbage.unwrap_or_default(), job.calculus)?)
    }
}

/// Finds the redex at a path that the user gave. If no redex is there, the error lists the paths of the redexes.
pub fn redex_at(rules: Rules, expr: &Expr, path: &RedexName) -> Result<Redex> {
    rules.find(expr, path).ok_or_else(|| {
        let paths: Vec<String> = rules
            .redexes(expr)
            .take(8)
            .map(|redex| crate::support::source::text::shorten(&rules.name_of_redex(expr, &redex).to_string(), 40))
            .collect();
        match rules.redex_count(expr) {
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
pub fn each_term(common: &CommonArgs, command: impl Fn(&mut Job) -> Result<ExitStatus>) -> Result<ExitStatus> {
    parse_and_run(common, common.input.terms_to_open()?, command)
}

/// Runs a command on each term of the input and on each unsolved exercise `prove NAME : A = ?`, and writes its answers.
pub fn each_term_or_goal(common: &CommonArgs, command: impl Fn(&mut Job) -> Result<ExitStatus>) -> Result<ExitStatus> {
    parse_and_run(common, common.input.terms_to_open()?.with_goals(), command)
}

fn parse_and_run(
    common: &CommonArgs,
    mut to_open: SourceToOpen,
    command: impl Fn(&mut Job) -> Result<ExitStatus>,
) -> Result<ExitStatus> {
    to_open.options.keeps_going = common.keep_going;
    // The parsed file is leaked, because freeing it node by node would only delay the exit.
    let file = ManuallyDrop::new(parse_input(&to_open)?);
    each_item(common, &to_open, &file, command)
}

/// Finds the lines and columns of offsets that come in order, without starting from the top each time.
struct LineFinder<'a> {
    source: &'a Source,
    /// The line that was found last: the byte offset of its start, and its number.
    last_line: (usize, usize),
}

impl LineFinder<'_> {
    fn line_and_column(&mut self, offset: usize) -> (usize, usize) {
        let (known_start, known_number) = if self.last_line.0 <= offset { self.last_line } else { (0, 1) };
        let text_between = &self.source.text[known_start..offset];
        let line_start = known_start + text_between.rfind('\n').map_or(0, |newline| newline + 1);
        let line_number = known_number + text_between.matches('\n').count();
        self.last_line = (line_start, line_number);
        (line_number, self.source.text[line_start..offset].chars().count() + 1)
    }

    /// Adds an error at the byte `offset` of the input to a term's JSON object, and returns the finished line.
    fn error_line(&mut self, mut json: Object, offset: usize, message: &str) -> Vec<u8> {
        let (line, column) = self.line_and_column(offset);
        json.put("error", &entries::InputError { message, line, column });
        json.into_line()
    }

    fn parse_error_line(&mut self, json: Object, parse_error: &Diagnostic) -> Vec<u8> {
        self.error_line(json, start_of(parse_error), &parse_error.message)
    }
}

fn start_of(parse_error: &Diagnostic) -> usize {
    parse_error.span.as_ref().map_or(0, |span| span.start)
}

/// Runs a command on each term of a parsed input. The answers and the parse errors are written in the order of the
/// input.
pub fn each_item(
    common: &CommonArgs,
    SourceToOpen { source, library, .. }: &SourceToOpen,
    file: &ParsedFile,
    command: impl Fn(&mut Job) -> Result<ExitStatus>,
) -> Result<ExitStatus> {
    let mut out = std::io::BufWriter::new(Output::default());
    let is_terminal = std::io::stdout().is_terminal();
    let mut worst_status = if file.parse_errors.is_empty() { ExitStatus::Yes } else { ExitStatus::BadInput };
    let calculus = file.calculus;
    let blank_page = Page::new(common.appearance);
    // A parsed file has parse errors only with `--keep-going`. That option requires `--json`, so they become JSON.
    let mut parse_errors = file.parse_errors.iter().peekable();
    let mut line_finder = LineFinder { source, last_line: (0, 1) };
    // Each line of JSON starts with the calculus and the term. The term is null if it failed to parse.
    let new_json_object = |problem: Option<&TypingProblem>| -> Result<Object> {
        let mut json = Object::new(common.ast);
        json.put("calculus", calculus.id);
        match problem {
            Some(problem) => {
                json.expr("term", Printer::new(calculus, OutputSyntax::Canonical), &problem.expr, Sort::Term)?
            }
            None => json.put("term", &()),
        };
        Ok(json)
    };
    for (item_index, item) in file.items.iter().enumerate() {
        while let Some(parse_error) = parse_errors.next_if(|parse_error| start_of(parse_error) < item.span.start) {
            out.write_all(&line_finder.parse_error_line(new_json_object(None)?, parse_error))?;
        }
        let abbreviations = LazyCell::new(|| Abbreviations::of(source, file, item_index));
        let mut job = Job {
            abbreviations: &abbreviations,
            uses_abbreviations: common.appearance.names,
            file,
            item_index,
            calculus,
            library,
            source,
            problem: &item.problem,
            is_only_term: file.items.len() == 1,
            json: common.json.then(|| new_json_object(Some(&item.problem))).transpose()?,
            page: blank_page.clone(),
        };
        if item_index > 0 {
            job.page.line(Line::default());
        }
        // A translation has no clause for a goal `?`, so that error is put into words that the user will understand.
        let result = command(&mut job).map_err(|error| match error.downcast_ref() {
            Some(TranslationError::NoClause) if item.problem.expr.has_goals() => {
                anyhow!("the term has a goal `?`, and so has no image yet")
            }
            _ => error,
        });
        match result {
            Ok(status) => {
                worst_status = worst_status.max(status);
                out.write_all(&job.json.map_or(job.page.into_bytes(), Object::into_line))?;
            }
            Err(error) if common.keep_going => {
                worst_status = ExitStatus::BadInput;
                let json = new_json_object(Some(&item.problem))?;
                out.write_all(&line_finder.error_line(json, item.span.start, &format!("{error:#}")))?;
            }
            // One term being too large says nothing about the others, so they still get their answers.
            Err(error) if file.items.len() > 1 && is_past_a_limit(&error) => {
                let (line, _) = line_finder.line_and_column(item.span.start);
                worst_status = report(&error.context(format!("{}:{line}", source.name)));
            }
            Err(error) => return Err(error),
        }
        if is_terminal {
            out.flush()?;
        }
        // Once the pipe is closed, only the exit status matters, and it is already known to be a failure.
        if out.get_ref().is_closed && worst_status != ExitStatus::Yes {
            break;
        }
    }
    for parse_error in parse_errors {
        out.write_all(&line_finder.parse_error_line(new_json_object(None)?, parse_error))?;
    }
    out.flush()?;
    Ok(worst_status)
}

fn is_past_a_limit(error: &anyhow::Error) -> bool {
    error.is::<crate::support::limit::Limit>() || matches!(error.downcast_ref(), Some(TranslationError::Limit(_)))
}
