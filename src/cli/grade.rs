//! `grade`

use super::Answer;
use super::args::{Input, Look, Pi, Theories};
use super::json::Object;
use super::output::Output;
use super::page::Page;
use super::stepper::reported;
use crate::document::{Line, Tone};
use crate::exercise::{Finding, Mark, Marker, Mistake, Sheet, Verdict};
use crate::notation::{Printer, Script};
use crate::source::text::inert;
use crate::source::{Diagnostic, Source};
use crate::syntax::Child;
use anyhow::Result;
use rayon::prelude::*;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A longer file is not read, so that it holds up no other.
const LARGEST_FILE: u64 = 1 << 20;
const COLUMNS: [&str; 6] = ["file", "name", "verdict", "line", "message", "mistake"];

#[derive(clap::Args)]
pub struct Grade {
    /// The files to mark, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    files: Vec<PathBuf>,
    /// The answers themselves
    #[arg(short = 'e', long = "expr", value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// The sheet that asked the questions
    #[arg(long, value_name = "SHEET")]
    against: Option<PathBuf>,
    /// Write one line of JSON for each exercise
    #[arg(long)]
    json: bool,
    /// Write a table with a row for each file and exercise
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Do not show the nearest right step
    #[arg(long)]
    no_hints: bool,
    /// Refuse the operators that stand for several steps
    #[arg(long)]
    each_step: bool,
    /// How many times the usual work a file may ask for
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=100))]
    fuel: u8,
    /// The calculus of the files [default: detected]
    #[arg(short, long, value_parser = super::choices::calculus())]
    calculus: Option<super::choices::Id>,
    /// Read the files with the prelude
    #[arg(long)]
    prelude: bool,
    #[command(flatten)]
    theories: Theories,
    #[command(flatten)]
    rules: Pi,
    #[command(flatten)]
    look: Look,
}

/// One file, marked.
struct Paper {
    source: Source,
    marks: Vec<Mark>,
}

fn opened(file: &Path) -> Result<Source, String> {
    if file.as_os_str() == "-" {
        return Source::from_reader("stdin", std::io::stdin().lock()).map_err(|error| error.to_string());
    }
    match file.metadata() {
        // A pipe might never end.
        Ok(found) if !found.is_file() && !found.is_dir() => Err("it is no ordinary file".to_owned()),
        Ok(found) if found.len() > LARGEST_FILE => Err("it is past the limit of 1 MB for a file to mark".to_owned()),
        _ => Source::open(file).map_err(|error| error.to_string()),
    }
}

/// A spreadsheet would take a cell that starts with one of these signs for a formula.
fn cell(text: &str) -> String {
    let text = inert(text).replace('\n', " ");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

impl Grade {
    fn input(&self) -> Input {
        Input { calculus: self.calculus, prelude: self.prelude, theories: self.theories.clone(), ..Input::default() }
    }

    fn script(&self) -> Script {
        if self.json || self.csv { Script::Canonical } else { self.look.pen().script() }
    }

    fn marked(&self, sheet: Option<&Sheet>, source: Source) -> Paper {
        let marker = Marker {
            script: self.script(),
            needs_each_step: self.each_step,
            has_lazy_pi: self.rules.lazy_pi,
            fuel: self.fuel.into(),
        };
        let marks = match sheet {
            Some(sheet) => marker.against(sheet, &source),
            None => (self.input().opening(source.clone()))
                .map_err(|error| Diagnostic::nowhere(format!("{error:#}")))
                .and_then(|opening| marker.alone(&source, opening.options)),
        };
        Paper { marks: marks.unwrap_or_else(|error| vec![Mark::unreadable(error)]), source }
    }

    fn paper(&self, sheet: Option<&Sheet>, file: &Path) -> Paper {
        let unread = |why: String| Paper {
            source: Source::new(&file.display().to_string(), ""),
            marks: vec![Mark::unreadable(Diagnostic::nowhere(why))],
        };
        opened(file).map_or_else(unread, |source| self.marked(sheet, source))
    }

    fn json_line(&self, source: &Source, mark: &Mark) -> Vec<u8> {
        let mut json = Object::default();
        json.put("file", &source.name)
            .put("name", &mark.name.map(|name| name.as_str()))
            .put("verdict", mark.verdict().id());
        if let Some(Finding { at, message, mistake, .. }) = &mark.finding {
            json.put("line", &at.map(|at| source.place(at).0)).put("message", message);
            if let Some((mistake, calculus)) = mistake.as_ref().zip(mark.calculus) {
                json.put("mistake", mistake.kind.id());
                let printer = Printer::new(calculus, Script::Canonical);
                if let Some((term, path)) = &mistake.marked {
                    json.put("term", &printer.text(term)).put("path", &path.0);
                }
                if let Some((redex, result)) = mistake.nearest.as_ref().filter(|_| !self.no_hints) {
                    json.put(
                        "nearest",
                        &Nearest { rule: redex.rule.id, path: &redex.path, result: printer.text(result) },
                    );
                }
            }
        }
        json.into_line()
    }

    fn show(&self, page: &mut Page, source: &Source, mark: &Mark) {
        let pen = page.pen;
        let tone = if mark.verdict() == Verdict::Ok { Tone::Good } else { Tone::Bad };
        let line = mark.finding.as_ref().and_then(|finding| finding.at).map(|at| format!(":{}", source.place(at).0));
        let name = mark.name.map(|name| pen.quote(&name, Tone::Strong) + Line::blank(2));
        let place = pen.quote(&format!("{}{}", source.name, line.unwrap_or_default()), Tone::Dim);
        page.line(pen.say(mark.verdict().id(), tone).padded(11) + name.unwrap_or_default() + place);
        let Some(finding) = &mark.finding else { return };
        page.entry("  why", pen.quote(&finding.message, Tone::Plain));
        let Some((Mistake { marked, nearest, .. }, calculus)) = finding.mistake.as_ref().zip(mark.calculus) else {
            return;
        };
        marked.iter().for_each(|(term, path)| page.expr(pen.dim("  where"), pen.printer(calculus), term, Some(path)));
        if let Some((redex, result)) = nearest.as_ref().filter(|_| !self.no_hints) {
            page.expr(pen.dim("  try ") + pen.arrow(redex.rule.symbol), pen.printer(calculus), result, None);
        }
    }

    fn report(&self, papers: &[Paper]) -> Result<Vec<u8>> {
        let marks = || papers.iter().flat_map(|paper| paper.marks.iter().map(|mark| (&paper.source, mark)));
        if self.json {
            return Ok(marks().flat_map(|(source, mark)| self.json_line(source, mark)).collect());
        }
        if self.csv {
            let mut table = csv::Writer::from_writer(Vec::new());
            table.write_record(COLUMNS)?;
            marks().try_for_each(|(source, mark)| table.write_record(row(source, mark)))?;
            return Ok(table.into_inner()?);
        }
        let (mut page, pen) = (Page::new(self.look), self.look.pen());
        marks().for_each(|(source, mark)| self.show(&mut page, source, mark));
        page.line(Line::default());
        for Paper { source, marks } in papers {
            let count = |verdict: Verdict| marks.iter().filter(|mark| mark.verdict() == verdict).count();
            let score = match (count(Verdict::Unreadable), count(Verdict::Unknown)) {
                (0, 0) => format!("{} of {} ok", count(Verdict::Ok), marks.len()),
                (0, unknown) => format!("{} of {} ok, and {unknown} unknown", count(Verdict::Ok), marks.len()),
                _ => "unreadable".to_owned(),
            };
            page.line(pen.quote(&format!("{}: {score}", source.name), Tone::Strong));
        }
        Ok(page.into_bytes())
    }
}

#[derive(serde::Serialize)]
struct Nearest<'a> {
    rule: &'static str,
    path: &'a [Child],
    result: String,
}

fn row(source: &Source, mark: &Mark) -> [String; COLUMNS.len()] {
    let finding = mark.finding.as_ref();
    let line = finding.and_then(|finding| finding.at).map(|at| source.place(at).0.to_string()).unwrap_or_default();
    let (name, message) = (mark.name.unwrap_or_default(), finding.map_or("", |finding| &finding.message));
    let kind = finding.and_then(|finding| finding.mistake.as_ref()).map_or("", |mistake| mistake.kind.id());
    [&source.name, name.as_str(), mark.verdict().id(), &line, message, kind].map(cell)
}

pub fn grade(args: &Grade) -> Result<Answer> {
    // A wrong flag is the caller's error, and no student's.
    args.input().opening(Source::new("", ""))?;
    let sheet = match &args.against {
        Some(file) => {
            let source: &'static Source = Box::leak(Box::new(Source::open(file)?));
            let sheet = reported(Sheet::read(source, args.input().opening(source.clone())?.options), source);
            let Some(sheet) = sheet else { return Ok(Answer::Refused) };
            Some(sheet)
        }
        None => None,
    };
    let mut papers: Vec<Paper> =
        args.files.par_iter().with_max_len(1).map(|file| args.paper(sheet.as_ref(), file)).collect();
    papers.extend(args.text.as_ref().map(|text| args.marked(sheet.as_ref(), Source::new("-e", text))));
    Output::default().write_all(&args.report(&papers)?)?;
    Ok(Answer::yes_if(papers.iter().flat_map(|paper| &paper.marks).all(|mark| mark.finding.is_none())))
}
