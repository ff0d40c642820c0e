//! The command `worksheet`, which generates a random sheet of exercises with its solutions.
//!
//! An exercise is either a term to reduce step by step, or a *goal*, which is a formula to prove.

use super::args::{AppearanceArgs, TheoryFileArgs};
use super::destination::{Destination, typeset};
use super::exit_status::ExitStatus;
use crate::logic::exercise::{ProvedGoal, Solution, Worksheet, random_provable_goals};
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, chosen_rules, read};
use crate::presentation::export::{ExerciseSheet, Format};
use crate::presentation::session::SourceToOpen;
use crate::support::disk::is_same_file;
use crate::support::source::Source;
use crate::support::source::text::count_with_noun;
use anyhow::{Result, anyhow, bail};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct WorksheetArgs {
    /// The calculus
    #[arg(short, long, default_value = "jmse", value_parser = super::choices::calculus())]
    calculus: super::choices::Id,
    /// How many terms to reduce [default: 5, or none with --goals]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    count: Option<u8>,
    /// How many formulas to prove
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "5", value_parser = clap::value_parser!(u8).range(1..=30))]
    goals: Option<u8>,
    /// How many steps each solution has
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..=20))]
    steps: u8,
    /// Let the solutions use only these rules, as in pi,mu
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    rules: Vec<String>,
    /// The same seed gives the same exercises
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the sheet to this .cut, .tex, .typ or .txt file; may be repeated [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The same for the solutions
    #[arg(long, value_name = "FILE")]
    solutions: Vec<PathBuf>,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    theories: TheoryFileArgs,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

/// The exercises as they are written to one file. With `is_solved` each has its answer, and otherwise a `?`.
struct Printout<'a> {
    /// The settings from which the exercises were generated.
    worksheet: Worksheet,
    /// The terms to reduce, each with its steps.
    solutions: &'a [Solution],
    /// The formulas to prove, each with its proof.
    goals: &'a [ProvedGoal],
    is_solved: bool,
}

impl Printout<'_> {
    /// Writes the exercises in cutstep's input language.
    fn source_text(&self) -> String {
        let printer = Printer::new(self.worksheet.calculus, OutputSyntax::Ascii);
        let advice = if self.is_solved {
            ""
        } else if self.solutions.is_empty() {
            "-- Write a proof for each `?`, or open this file in cutstep and build one.\n"
        } else {
            "-- Write a term for each `?`, and its rule for each `1`, as in `=beta>`.\n"
        };
        let exercise =
            |solution: &Solution| if self.is_solved { solution.text(printer) } else { solution.question(printer) };
        let goal = |ProvedGoal { name, formula, proof }: &ProvedGoal| {
            let answer = if self.is_solved { printer.text(proof) } else { "?".to_owned() };
            format!("prove {name} : {} = {answer}\n", printer.type_text(formula))
        };
        let exercises: Vec<String> = self.solutions.iter().map(exercise).chain(self.goals.iter().map(goal)).collect();
        format!("{advice}calculus {}\n\n{}", self.worksheet.calculus.id, exercises.join("\n"))
    }

    /// Returns the contents of an output file. Any format but `.cut` is typeset from the `.cut` text, so that all
    /// formats have the same exercises.
    fn bytes(&self, file: &Path, args: &WorksheetArgs) -> Result<Vec<u8>> {
        let format = Format::of(file)?;
        // `Chain` is the format of a `.cut` file.
        if format == Format::Chain {
            return Ok(self.source_text().into_bytes());
        }
        let source = Source::new("worksheet", &self.source_text());
        let options = ReadOptions { calculus: Some(self.worksheet.calculus), may_be_empty: true, ..Default::default() };
        // `SourceToOpen::new` adds the calculi of the loaded theory files to the options.
        let options = SourceToOpen::new(source.clone(), options, args.theories.library()?).options;
        let parsed_file = read(&source, options).map_err(|error| anyhow!(error.message))?;
        let sheet = ExerciseSheet {
            source: &source,
            parsed_file: &parsed_file,
            rules: self.worksheet.rules,
            is_solved: self.is_solved,
        };
        let is_fragment = false;
        typeset(file, args.appearance, is_fragment, |pen| sheet.blocks(pen))
    }
}

pub fn worksheet(args: &WorksheetArgs) -> Result<ExitStatus> {
    let calculus = args.theories.library()?.calculus(args.calculus)?;
    let rules = chosen_rules(calculus, calculus.rules(), &args.rules)?;
    let files: Vec<&PathBuf> = args.output.iter().chain(&args.solutions).collect();
    let mut destinations = Vec::new();
    for (i, file) in files.iter().enumerate() {
        destinations.push(Destination::new(file, &args.theories.load)?);
        if files[..i].iter().any(|other| is_same_file(other, file)) {
            bail!("`{}` is named twice; write to another file", file.display());
        }
        // A sheet is likely to have been edited by hand, so it is not replaced without `--force`.
        if file.exists() && !args.force {
            bail!("`{}` exists; write to another file, or add --force to replace it", file.display());
        }
    }
    let worksheet = Worksheet { calculus, rules, steps: args.steps.into(), seed: args.seed };
    let term_count = args.count.unwrap_or(if args.goals.is_some() { 0 } else { 5 });
    // `draw` picks the terms at random.
    let Some(solutions) = worksheet.draw(term_count.into()) else {
        bail!(
            "too few terms take just {} by these rules; ask for fewer steps or exercises, or more rules",
            count_with_noun(args.steps, "step")
        );
    };
    let Some(goals) = random_provable_goals(calculus, args.goals.unwrap_or(0).into(), args.seed) else {
        bail!(
            "too few formulas were found for {}; --goals needs a calculus whose logic `cutstep prove` decides",
            calculus.id
        );
    };
    let printout = |is_solved: bool| Printout { worksheet, goals: &goals, solutions: &solutions, is_solved };
    // In `files`, the sheets come first and the files of solutions after them.
    let contents_of = |(i, file): (usize, &&PathBuf)| {
        let is_solved = i >= args.output.len();
        printout(is_solved).bytes(file, args)
    };
    let contents: Vec<Vec<u8>> = files.iter().enumerate().map(contents_of).collect::<Result<_>>()?;
    destinations.iter().zip(&contents).try_for_each(|(destination, bytes)| destination.write(bytes))?;
    if args.output.is_empty() {
        let unsolved_sheet = printout(false);
        std::io::stdout().write_all(unsolved_sheet.source_text().as_bytes())?;
    }
    Ok(ExitStatus::Yes)
}
