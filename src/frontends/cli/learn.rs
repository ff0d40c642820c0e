//! The command `learn`, which starts a course in the stepper, or checks its lessons.
//!
//! A course is a list of lessons, which the user sees as chapters. A lesson is divided into *stops*, each with one
//! task.

use super::args::LearnArgs;
use super::errors::show;
use super::exit_status::ExitStatus;
use super::stepper::{in_gallery, require_terminal, run};
use crate::frontends::stepper::built_in_lessons;
use crate::presentation::session::Lesson;
use crate::support::source::Source;
use crate::support::source::text::{count_with_noun, safe_to_print};
use anyhow::{Result, anyhow, bail};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

/// Returns the chapter that `cutstep learn 3` asks for. If a file has that name, the argument means the file instead.
fn chapter_number(arguments: &[PathBuf]) -> Option<usize> {
    let [only] = arguments else { return None };
    only.to_str()?.parse().ok().filter(|_| !only.exists())
}

/// Parses lesson files. If any of them is faulty, this prints the errors and returns `None`.
fn read_lessons(files: &[PathBuf]) -> Result<Option<Arc<[Lesson]>>> {
    let mut lessons: Vec<Option<Lesson>> = Vec::new();
    for file in files {
        let source = Source::open(file)?;
        lessons.push(Lesson::read(&source).map_err(|error| show(&error, &source)).ok());
    }
    Ok(lessons.into_iter().collect())
}

pub fn learn(args: &LearnArgs) -> Result<ExitStatus> {
    let chapter = chapter_number(&args.lessons);
    let is_built_in = args.lessons.is_empty() || chapter.is_some();
    let lessons = if is_built_in { Some(built_in_lessons()) } else { read_lessons(&args.lessons)? };
    let Some(lessons) = lessons else { return Ok(ExitStatus::BadInput) };
    if chapter.is_some_and(|chapter| !(1..=lessons.len()).contains(&chapter)) {
        bail!("the course has the chapters 1 to {}", lessons.len());
    }
    // `Lesson::read` has already played the solution of each stop, so only the report is left to do.
    if args.check {
        for Lesson { title, stops, .. } in lessons.iter() {
            writeln!(
                std::io::stdout(),
                "{}: {}, and each can be completed",
                safe_to_print(title),
                count_with_noun(stops.len(), "stop")
            )?;
        }
        return Ok(ExitStatus::Yes);
    }
    // The argument is the command that the error suggests if there is no terminal.
    require_terminal("`cutstep learn --check`")?;
    // With `None`, the course starts at its table of contents. A course of one lesson skips that table.
    let first_lesson_index = match chapter {
        Some(chapter) => Some(chapter - 1),
        None if lessons.len() == 1 => Some(0),
        None => None,
    };
    // The gallery is the list of built-in samples, where a stepper with no open term starts.
    let mut app = in_gallery(args.appearance);
    app.start_course(lessons, first_lesson_index).map_err(|error| anyhow!("{error}"))?;
    run(app)
}
