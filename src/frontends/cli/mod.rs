//! The command line: its arguments, its output and its exit status. This is the only module that uses `anyhow`.

mod args;
mod ast;
mod check;
mod choices;
mod colour;
mod commands;
mod destination;
mod entries;
mod enumerate;
mod errors;
mod exit_status;
mod export;
mod grade;
mod graph;
mod input;
mod job;
mod json;
mod learn;
mod link;
mod man;
mod output;
mod page;
mod pairs;
mod progress;
mod prove;
mod reaches;
mod reduce;
mod signals;
mod stepper;
mod theory;
mod translate;
mod verify;
mod worksheet;

use anyhow::Result;
use clap::{ColorChoice, CommandFactory, FromArgMatches};
use commands::{CliArgs, Command};
use errors::report;
use exit_status::ExitStatus;
use job::each_term;
use std::io::Write;
use std::process::ExitCode;

/// Runs the `cutstep` program on the process's arguments.
pub fn main() -> ExitCode {
    crate::support::memory::exit_on_stack_failure();
    let colour = if colour::is_wanted() { ColorChoice::Auto } else { ColorChoice::Never };
    let cli =
        CliArgs::from_arg_matches(&CliArgs::command().color(colour).get_matches()).unwrap_or_else(|error| error.exit());
    let status = run(cli).unwrap_or_else(|error| report(&error));
    ExitCode::from(status as u8)
}

fn run(cli: CliArgs) -> Result<ExitStatus> {
    // Only these commands work in parallel, and so need the pool of threads.
    if matches!(cli.command, Some(Command::Grade(_) | Command::Enumerate(_) | Command::Verify(_))) {
        crate::support::work::start_pool()?;
    }
    match &cli.command {
        None => stepper::start_stepper(&cli.stepper),
        Some(Command::Learn(args)) => learn::learn(args),
        Some(Command::Prove(args)) => prove::prove(args),
        // A `job` is one term of the input, on which the command is run.
        Some(Command::Graph(args)) => each_term(&args.common, |job| graph::graph(job, args)),
        Some(Command::Export(args)) => export::export(args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut CliArgs::command(), "cutstep", &mut script);
            Ok(std::io::stdout().write_all(&script).map(|()| ExitStatus::Yes)?)
        }
        Some(Command::Link(args)) => link::link(args),
        Some(Command::Grade(args)) => grade::grade(args),
        Some(Command::Worksheet(args)) => worksheet::worksheet(args),
        Some(Command::Theory(args)) => theory::theory(args),
        Some(Command::CriticalPairs(args)) => pairs::critical_pairs(args),
        Some(Command::Man) => Ok(man::write(&mut std::io::stdout().lock()).map(|()| ExitStatus::Yes)?),
        Some(Command::Replay(args)) => stepper::replay(args),
        Some(Command::Enumerate(args)) => enumerate::enumerate(args),
        Some(Command::Verify(args)) => verify::verify(args),
        Some(Command::Reaches(args)) => reaches::reaches(args),
        Some(Command::Check { common, derivation, domains }) => {
            // `--domains` adds premises to the derivation, so it implies `--derivation`.
            let with_derivation = *derivation || *domains;
            job::each_term_or_goal(common, |job| check::check(job, with_derivation, *domains))
        }
        Some(Command::Redexes { common, pi }) => each_term(common, |job| reduce::redexes(job, *pi)),
        Some(Command::Reduce(args)) => each_term(&args.common, |job| reduce::reduce(job, args)),
        Some(Command::Convert { common, to }) => each_term(common, |job| translate::convert(job, to)),
        Some(Command::Translate(args)) => each_term(&args.common, |job| translate::translate(job, args)),
        Some(Command::Simulate(args)) => each_term(&args.common, |job| translate::simulate(job, args)),
    }
}
