//! The top of the command line: the list of commands, and the examples in the help.

use super::args::{
    CommonArgs, LazyPiArgs, LearnArgs, ReduceArgs, ReplayArgs, SimulateArgs, StepperArgs, TranslateArgs,
};
use super::choices::{self, Id};
use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  cutstep learn                                  take the course for a newcomer
  cutstep                                        choose a built-in sample
  cutstep -e '{{f (a :: [])} (b :: [])}'         step through a term
  cutstep --goal '(A -> B) -> A -> B'            build a proof of a formula
  cutstep check --derivation -e '\\x. {x []}'     draw its typing derivation
  cutstep reduce --trace -e '(\\x. x x) y'        list the steps to its normal form
  cutstep simulate --with cps -e '{y []}'        see plain CPS lose a step

Exit status: 0 done, 1 the answer is no for some term, 2 bad input or usage.";

/// See a reduction happen: a stepper for the sequent calculus λJmse and its garbage-passing CPS translation.
#[derive(Parser)]
#[command(name = "cutstep", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct CliArgs {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub stepper: StepperArgs,
}

// With `defer`, clap builds the options of a command only if the user has named that command.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Take a course of about an hour, which starts from what a function is
    Learn(LearnArgs),
    /// Infer or check the type of each term
    Check {
        #[command(flatten)]
        common: CommonArgs,
        /// Give the whole derivation
        #[arg(long)]
        derivation: bool,
        /// Draw the derivation with its premises on domains
        #[arg(long, conflicts_with = "json")]
        domains: bool,
    },
    /// Find a proof of a formula, or a Kripke model that refutes it
    Prove(super::prove::ProveArgs),
    /// List the redexes of each term, with the result of each step
    Redexes {
        #[command(flatten)]
        common: CommonArgs,
        #[command(flatten)]
        pi: LazyPiArgs,
    },
    /// Reduce each term
    Reduce(ReduceArgs),
    /// Carry each term to another calculus of the spectrum
    Convert {
        #[command(flatten)]
        common: CommonArgs,
        /// lambda, j, jm, jms, jmse or lmmt
        #[arg(long, value_name = "CALCULUS", value_parser = choices::calculus(), hide_possible_values = true)]
        to: Id,
    },
    /// Give the image of each term, with its units of garbage
    Translate(TranslateArgs),
    /// Give the β-steps in the image that simulate each step
    Simulate(SimulateArgs),
    /// Explore every reduct of each term
    Graph(super::graph::GraphArgs),
    /// Ask whether each term reduces to another, or has a reduct in common with it
    Reaches(super::reaches::ReachesArgs),
    /// List, count or draw the terms of a size
    Enumerate(super::enumerate::EnumerateArgs),
    /// Try the paper's claims on every small term, on random ones, or on yours
    Verify(super::verify::VerifyArgs),
    /// Print a calculus or a translation as a theory file to start from
    Theory(super::theory::TheoryArgs),
    /// List where the rules of a calculus overlap, and whether each fork joins
    CriticalPairs(super::pairs::CriticalPairsArgs),
    /// Mark chains of steps and proofs, and say what went wrong
    Grade(super::grade::GradeArgs),
    /// Draw a sheet of exercises, with its solutions
    Worksheet(super::worksheet::WorksheetArgs),
    /// Play a recorded session
    Replay(ReplayArgs),
    /// Write a session, or the reduction of an input, as an animation, a picture or a page
    Export(super::export::ExportArgs),
    /// Print the address that opens an input or a session in the browser's stepper
    Link(super::link::LinkArgs),
    /// Write the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write the manual page
    Man,
}
