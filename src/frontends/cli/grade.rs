//! The command `grade`, which grades students' reductions and proofs.
//!
//! A *sheet* is the teacher's file of exercises, with a `?` for each answer. A *submission* is a student's file of
//! answers. It is graded against the sheet of `--against`, or else by itself. A *mark* is the result for one exercise.

mod graded_file;
mod gradescope;
mod report;
mod tables;

use super::args::{AppearanceArgs, InputArgs, LazyPiArgs, TheoryFileArgs};
use super::errors::{error_in, print_to_stderr, show};
use super::exit_status::ExitStatus;
use super::output::Output;
use super::prove::{UnsolvedExercise, unsolved_exercises};
use crate::logic::exercise::{FileMarks, Grader, Sheet, solve_goal};
use crate::logic::notation::{OutputSyntax, ReadOptions, read};
use crate::logic::proving::{Decision, Effort, Logic};
use crate::logic::syntax::Name;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, bail};
use graded_file::{GradedFile, all_marks, read_submission};
use rayon::prelude::*;
use report::Report;
use std::io::Write;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

#[derive(clap::Args)]
pub struct GradeArgs {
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
    theories: TheoryFileArgs,
    #[command(flatten)]
    pi: LazyPiArgs,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

impl GradeArgs {
    /// Returns the options with which the sheet and the submissions are parsed.
    fn input_args(&self) -> InputArgs {
        InputArgs {
            calculus: self.calculus,
            prelude: self.prelude,
            theories: self.theories.clone(),
            ..InputArgs::default()
        }
    }

    /// Chooses the characters in which messages quote terms. Output for programs always has canonical ASCII.
    fn output_syntax(&self) -> OutputSyntax {
        if self.json || self.csv || self.marks { OutputSyntax::Canonical } else { self.appearance.pen().syntax() }
    }

    /// Grades one submission. A submission that fails to parse gets a single mark, which holds the error.
    fn grade_source(&self, sheet: Option<&Sheet>, source: Source) -> GradedFile {
        let grader = Grader {
            syntax: self.output_syntax(),
            needs_each_step: self.each_step,
            has_lazy_pi: self.pi.lazy_pi,
            fuel: self.fuel.into(),
        };
        let file_marks = match sheet {
            Some(sheet) => grader.grade_against_sheet(sheet, &source),
            // `to_open` loads the theory files that the source needs, and gives the options for parsing it.
            None => (self.input_args().to_open(source.clone()))
                .map_err(|error| Diagnostic::without_place(format!("{error:#}")))
                .and_then(|to_open| grader.grade_without_sheet(&source, to_open.options)),
        };
        GradedFile { file_marks: file_marks.unwrap_or_else(FileMarks::unreadable), source }
    }

    fn grade_file(&self, sheet: Option<&Sheet>, file: &Path) -> GradedFile {
        let unreadable = |error: anyhow::Error| GradedFile {
            source: Source::new(&file.display().to_string(), ""),
            file_marks: FileMarks::unreadable(Diagnostic::without_place(error.to_string())),
        };
        read_submission(file).map_or_else(unreadable, |source| self.grade_source(sheet, source))
    }

    /// Lists the files to grade. A folder stands for the files in it and below it, apart from hidden ones and the
    /// sheet.
    fn files_to_grade(&self) -> Result<Vec<PathBuf>> {
        let sheet = self.against.as_ref().and_then(|sheet| sheet.canonicalize().ok());
        let is_not_hidden =
            |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        let mut files = Vec::new();
        for argument in &self.files {
            if !argument.is_dir() {
                files.push(argument.clone());
                continue;
            }
            let earlier_file_count = files.len();
            for entry in WalkDir::new(argument).sort_by_file_name().into_iter().filter_entry(is_not_hidden) {
                let path = entry?.into_path();
                let is_sheet = || sheet.is_some() && path.canonicalize().ok() == sheet;
                if !path.is_dir() && !is_sheet() {
                    files.push(path);
                }
            }
            if files.len() == earlier_file_count {
                bail!("the folder `{}` has no file to mark", argument.display());
            }
        }
        Ok(files)
    }

    /// Writes the results in the format that the options choose. JSON and CSV have no place for the warnings about a
    /// file, so the warnings go to standard error.
    fn format_results(&self, sheet: Option<&Sheet>, submissions: &[GradedFile]) -> Result<Vec<u8>> {
        if self.json || self.csv || self.marks {
            submissions
                .iter()
                .flat_map(GradedFile::warnings)
                .for_each(|warning| print_to_stderr(&format!("warning: {warning}")));
        }
        let report = Report { appearance: self.appearance, has_hints: !self.no_hints };
        match self {
            GradeArgs { json: true, .. } => Ok(report.json_lines(submissions)),
            GradeArgs { csv: true, .. } => tables::verdicts(submissions),
            GradeArgs { marks: true, .. } => tables::points(sheet, submissions),
            GradeArgs { gradescope: true, .. } => gradescope::results(sheet, submissions, !self.no_hints),
            _ => Ok(report.page(submissions)),
        }
    }
}

/// Warns of each exercise `prove NAME : A = ?` of the sheet whose formula `A` has no proof.
fn warn_of_unprovable_goals(sheet: &Source, options: ReadOptions) {
    let Ok(file) = read(sheet, ReadOptions { treats_goals_as_terms: true, ..options }) else { return };
    let Some(logic) = Logic::of(file.calculus) else { return };
    for UnsolvedExercise { exercise, formula, .. } in unsolved_exercises(&file) {
        if let Some(Decision::Refuted(_)) = solve_goal(&file, exercise, formula, Effort::VERDICT_ONLY) {
            let message =
                format!("`{}` has no proof in {} logic; `cutstep prove` shows why", exercise.name, logic.adjective());
            show(&Diagnostic::warning(exercise.span.clone(), message), sheet);
        }
    }
}

pub fn grade(args: &GradeArgs) -> Result<ExitStatus> {
    // The options are first tried on an empty input. Otherwise a bad option, such as an unknown calculus, would be
    // reported as an error in each student's file.
    args.input_args().to_open(Source::new("", ""))?;
    let sheet = match &args.against {
        Some(file) => {
            let source = Source::open(file)?;
            let options = args.input_args().to_open(source.clone())?.options;
            let placeholder_names: Vec<Name> = args.free.iter().map(|name| Name::from(name.trim())).collect();
            let sheet =
                Sheet::read(source.clone(), options, &placeholder_names).map_err(|error| error_in(&source, error))?;
            warn_of_unprovable_goals(&source, options);
            Some(sheet)
        }
        None => None,
    };
    // Each file is a parallel job of its own, since one file may take much longer than the others.
    let mut submissions: Vec<GradedFile> =
        args.files_to_grade()?.par_iter().with_max_len(1).map(|file| args.grade_file(sheet.as_ref(), file)).collect();
    submissions.extend(args.text.as_ref().map(|text| args.grade_source(sheet.as_ref(), Source::new("-e", text))));
    // A single file without `--against` may be a sheet that its author is trying out, so it gets a sheet's warnings.
    if let ([only_file], None) = (&submissions[..], &sheet)
        && let Ok(to_open) = args.input_args().to_open(only_file.source.clone())
    {
        warn_of_unprovable_goals(&only_file.source, to_open.options);
    }
    Output::default().write_all(&args.format_results(sheet.as_ref(), &submissions)?)?;
    // Every mark has feedback, unless its answer was judged right.
    Ok(ExitStatus::yes_if(all_marks(&submissions).all(|(_, mark)| mark.feedback.is_none())))
}
