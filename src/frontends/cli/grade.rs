//! `grade`

mod gradescope;
mod report;
mod tables;

use super::args::{Input, Look, Pi, Theories};
use super::output::Output;
use super::prove::{OpenExercise, decide, open_exercises};
use super::stepper::reported;
use super::{Answer, complain};
use crate::logic::exercise::{Marked, Marker, Sheet};
use crate::logic::notation::{ReadOptions, Script, read};
use crate::logic::proving::{Decision, Effort, Logic};
use crate::logic::syntax::Name;
use crate::support::source::text::inert;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, bail};
use rayon::prelude::*;
use std::io::Write;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A longer file is not read, so that it holds up no other.
const LARGEST_FILE: u64 = 1 << 20;

#[derive(clap::Args)]
pub struct Grade {
    /// The files to mark, folders of them, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    files: Vec<PathBuf>,
    /// The answers themselves
    #[arg(short = 'e', long = "expr", value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// The sheet that asked the questions
    #[arg(long, value_name = "SHEET")]
    against: Option<PathBuf>,
    /// Definitions of the sheet that are placeholders, for the answers to replace
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', requires = "against")]
    free: Vec<String>,
    /// Write one line of JSON for each exercise
    #[arg(long, group = "format")]
    json: bool,
    /// Write a table with a row for each file and exercise
    #[arg(long, group = "format")]
    csv: bool,
    /// Write a table of points, with a row for each file and a column for each exercise
    #[arg(long, group = "format")]
    marks: bool,
    /// Write the results.json of Gradescope, for one submission
    #[arg(long, group = "format")]
    gradescope: bool,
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
    marked: Marked,
}

impl Paper {
    /// Each note on a line, after its file and its place.
    fn notes(&self) -> impl Iterator<Item = String> {
        let name = inert(&self.source.name);
        self.marked.notes.iter().map(move |note| format!("{name}:{}", note.brief(&self.source)))
    }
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

impl Grade {
    fn input(&self) -> Input {
        Input { calculus: self.calculus, prelude: self.prelude, theories: self.theories.clone(), ..Input::default() }
    }

    fn script(&self) -> Script {
        if self.json || self.csv || self.marks { Script::Canonical } else { self.look.pen().script() }
    }

    fn marked(&self, sheet: Option<&Sheet>, source: Source) -> Paper {
        let marker = Marker {
            script: self.script(),
            needs_each_step: self.each_step,
            has_lazy_pi: self.rules.lazy_pi,
            fuel: self.fuel.into(),
        };
        let marked = match sheet {
            Some(sheet) => marker.against(sheet, &source),
            None => (self.input().opening(source.clone()))
                .map_err(|error| Diagnostic::nowhere(format!("{error:#}")))
                .and_then(|opening| marker.alone(&source, opening.options)),
        };
        Paper { marked: marked.unwrap_or_else(Marked::unreadable), source }
    }

    fn paper(&self, sheet: Option<&Sheet>, file: &Path) -> Paper {
        let unread = |why: String| Paper {
            source: Source::new(&file.display().to_string(), ""),
            marked: Marked::unreadable(Diagnostic::nowhere(why)),
        };
        opened(file).map_or_else(unread, |source| self.marked(sheet, source))
    }

    /// The files to mark. A folder stands for the files in it and below it, apart from hidden ones and the sheet.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let sheet = self.against.as_ref().and_then(|sheet| sheet.canonicalize().ok());
        let is_shown = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        let mut files = Vec::new();
        for named in &self.files {
            if !named.is_dir() {
                files.push(named.clone());
                continue;
            }
            let before = files.len();
            for entry in WalkDir::new(named).sort_by_file_name().into_iter().filter_entry(is_shown) {
                let path = entry?.into_path();
                if !path.is_dir() && (sheet.is_none() || path.canonicalize().ok() != sheet) {
                    files.push(path);
                }
            }
            if files.len() == before {
                bail!("the folder `{}` has no file to mark", named.display());
            }
        }
        Ok(files)
    }

    fn written(&self, sheet: Option<&Sheet>, papers: &[Paper]) -> Result<Vec<u8>> {
        if self.json || self.csv || self.marks {
            papers.iter().flat_map(Paper::notes).for_each(|note| complain(&format!("warning: {note}")));
        }
        match self {
            Grade { json: true, .. } => Ok(self.json_lines(papers)),
            Grade { csv: true, .. } => tables::verdicts(papers),
            Grade { marks: true, .. } => tables::points(sheet, papers),
            Grade { gradescope: true, .. } => gradescope::results(sheet, papers, !self.no_hints),
            _ => Ok(self.page(papers)),
        }
    }
}

/// Says which `prove NAME : A = ?` of a sheet no student can answer.
fn warn_of_false_goals(sheet: &Source, options: ReadOptions) {
    let Ok(document) = read(sheet, ReadOptions { opens_goals: true, ..options }) else { return };
    let Some(logic) = Logic::of(document.calculus) else { return };
    for OpenExercise { exercise, formula, .. } in open_exercises(&document) {
        if let Ok(Decision::Refuted(_)) = decide(&document, exercise, formula, Effort::VERDICT_ONLY) {
            let why =
                format!("`{}` has no proof in {} logic; `cutstep prove` shows why", exercise.name, logic.adjective());
            super::input::show(&Diagnostic::warning(exercise.span.clone(), why), sheet);
        }
    }
}

pub fn grade(args: &Grade) -> Result<Answer> {
    // A wrong flag is the caller's error, and no student's.
    args.input().opening(Source::new("", ""))?;
    let sheet = match &args.against {
        Some(file) => {
            let source = Source::open(file)?;
            let options = args.input().opening(source.clone())?.options;
            let free: Vec<Name> = args.free.iter().map(|name| Name::from(name.trim())).collect();
            let Some(sheet) = reported(Sheet::read(source.clone(), options, &free), &source) else {
                return Ok(Answer::Refused);
            };
            warn_of_false_goals(&source, options);
            Some(sheet)
        }
        None => None,
    };
    let mut papers: Vec<Paper> =
        args.files()?.par_iter().with_max_len(1).map(|file| args.paper(sheet.as_ref(), file)).collect();
    papers.extend(args.text.as_ref().map(|text| args.marked(sheet.as_ref(), Source::new("-e", text))));
    // One file that is marked alone may be a sheet that its author is trying out.
    if let ([only], None) = (&papers[..], &sheet)
        && let Ok(opening) = args.input().opening(only.source.clone())
    {
        warn_of_false_goals(&only.source, opening.options);
    }
    Output::default().write_all(&args.written(sheet.as_ref(), &papers)?)?;
    Ok(Answer::yes_if(papers.iter().flat_map(|paper| &paper.marked.marks).all(|mark| mark.finding.is_none())))
}
