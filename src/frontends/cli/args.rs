//! The options that several commands share, and the options of the simpler commands.
//!
//! clap prints the doc comments as the text of `--help`, so remarks for programmers are plain comments.

use super::choices::{self, Id, one_of};
use crate::logic::rewrite::{MAX_STEPS, RedexName, Strategy};
use crate::logic::translate::Successor;
use crate::presentation::document::Palette;
use clap::Args;
use std::path::PathBuf;

// These are the options of `cutstep` without a command, which opens the interactive stepper.
#[derive(Args)]
pub struct StepperArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub image: ImageArgs,
    #[command(flatten)]
    pub pi: LazyPiArgs,
    #[command(flatten)]
    pub appearance: AppearanceArgs,
    /// Build a proof of this formula, or of a sequent such as 'f : A -> B, A |- B'
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["file", "text", "quiz"], allow_hyphen_values = true)]
    pub goal: Option<String>,
    /// Start with a quiz on the term's steps
    #[arg(long)]
    pub quiz: bool,
    /// Write a session file as you go
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Let --record replace a file that exists
    #[arg(long, requires = "record")]
    pub force: bool,
}

#[derive(Args, Clone, Default)]
pub struct InputArgs {
    /// A file, or - for standard input
    #[arg(value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// The input itself
    #[arg(short = 'e', long = "expr", value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The calculus of the input [default: detected]
    #[arg(short, long, value_parser = choices::calculus())]
    pub calculus: Option<Id>,
    /// Read each letter as a name, as the paper does
    #[arg(long)]
    pub letters: bool,
    /// Define I, K, S, true, add, pair and more, and read digits as numerals
    #[arg(long)]
    pub prelude: bool,
    #[command(flatten)]
    pub theories: TheoryFileArgs,
}

#[derive(Args, Clone, Default)]
pub struct TheoryFileArgs {
    /// Load a theory file, whose ids -c and --with then take; may be repeated
    #[arg(long, value_name = "FILE")]
    pub load: Vec<PathBuf>,
}

#[derive(Args, Clone, Copy, Default)]
pub struct AppearanceArgs {
    /// Use ASCII for the paper's notation
    #[arg(long)]
    pub ascii: bool,
    /// Write the paper's ⊃ for →
    #[arg(long)]
    pub horseshoe: bool,
    /// Write terms as the input does: by its definitions, with [a, b] and numerals. JSON stays in full
    #[arg(long)]
    pub names: bool,
    /// The colours [default: terminal, or plain if NO_COLOR is set or TERM is dumb]
    #[arg(long, value_parser = one_of(Palette::NAMES, Palette::named))]
    pub theme: Option<Palette>,
}

// These options are shared by the commands that run once on each term of their input.
#[derive(Args)]
pub struct CommonArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Write one line of JSON for each term
    #[arg(long)]
    pub json: bool,
    /// With --json, give each term as a tree too
    #[arg(long, requires = "json")]
    pub ast: bool,
    /// With --json, give a line with its error for a bad item, and go on with the rest
    #[arg(long, requires = "json")]
    pub keep_going: bool,
    #[command(flatten)]
    pub appearance: AppearanceArgs,
}

// These options choose how a term is translated. The translated term is its *image*. The default translation, CGPS, is
// CPS with a dummy argument, the *garbage*. Each `s(…)` in the garbage is a *unit*, and `s` is the *successor*.
#[derive(Args, Clone, Copy, Default)]
pub struct ImageArgs {
    /// The translation, or none for no image and no units [default: cgps]
    #[arg(long, value_name = "TRANSLATION", value_parser = choices::translation())]
    pub with: Option<Id>,
    /// The successor [default: identity]
    #[arg(long, value_name = "SUCCESSOR", value_parser = one_of(["identity", "unit"], |name: &str| Successor::named(name).map_err(|unknown| unknown.to_string())))]
    pub garbage: Option<Successor>,
}

// The calculi `j` and `jm` have a second, lazy form of the rule π, and this option chooses it. Here and elsewhere,
// section numbers refer to "the paper", which is the one that defines λJmse.
#[derive(Args, Clone, Copy, Default)]
pub struct LazyPiArgs {
    /// Use the lazy π of §3.3, in j and jm
    #[arg(long)]
    pub lazy_pi: bool,
}

#[derive(Args, Clone, Default)]
pub struct RuleChoiceArgs {
    /// Use only these rules, as in pi,mu
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub rules: Vec<String>,
    #[command(flatten)]
    pub pi: LazyPiArgs,
}

#[derive(Args)]
pub struct ReduceArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Which redex to take; outermost and innermost take the leftmost of their kind; name, value and head are for the
    /// λ-calculi
    #[arg(long, default_value = "outermost", value_parser = one_of(Strategy::NAMES, Strategy::named))]
    pub strategy: Strategy,
    /// The seed of the random strategy
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub rule_choice: RuleChoiceArgs,
    /// Take just the step at this path, as in 0.1, root or 0.1:sigma; may be repeated
    #[arg(long, value_name = "PATH")]
    pub at: Vec<RedexName>,
    /// End with the outcome `limit` after this many steps
    #[arg(long, value_name = "N", default_value_t = MAX_STEPS)]
    pub max_steps: u64,
    /// Give every step, with the units after it
    #[arg(long)]
    pub trace: bool,
    /// Print results with enough annotations to pass `check`
    #[arg(long)]
    pub annotated: bool,
    #[command(flatten)]
    pub image: ImageArgs,
}

#[derive(Args)]
pub struct TranslateArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub image: ImageArgs,
    /// Print the image with enough annotations to pass `check` in the target
    #[arg(long)]
    pub annotated: bool,
    /// Print only the annotated image, as a whole file with its declarations
    #[arg(long, conflicts_with_all = ["json", "bound", "towers"])]
    pub as_file: bool,
    /// Give the length of the longest β-reduction of the image
    #[arg(long)]
    pub bound: bool,
    /// Give the towers of garbage, each under the part of the term that made it
    #[arg(long)]
    pub towers: bool,
}

#[derive(Args)]
pub struct SimulateArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub image: ImageArgs,
    #[command(flatten)]
    pub pi: LazyPiArgs,
    /// Only the redex at this path, as in 0.1, root or 0.1:sigma
    #[arg(long, value_name = "PATH")]
    pub at: Option<RedexName>,
}

#[derive(Args)]
pub struct LearnArgs {
    /// The number of a chapter, or the files of lessons of your own [default: the contents]
    #[arg(value_name = "CHAPTER|FILE")]
    pub lessons: Vec<PathBuf>,
    /// Play the lessons through with their solutions, and say whether they can be completed
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub appearance: AppearanceArgs,
}

#[derive(Args)]
pub struct ReplayArgs {
    /// A session file, or - for standard input
    pub session: PathBuf,
    /// Play without a terminal, and write where it ends
    #[arg(long)]
    pub json: bool,
    /// Play one action for each key press
    #[arg(long, conflicts_with = "json")]
    pub present: bool,
    /// How many times faster to play, from 0.125 to 16
    #[arg(long, default_value = "1", value_parser = parse_speed)]
    pub speed: f64,
    /// A session holds its own theories, so these are only checked
    #[command(flatten)]
    pub theories: TheoryFileArgs,
    #[command(flatten)]
    pub appearance: AppearanceArgs,
}

/// Parses the speed of a replay or an animation, which is a multiple of the normal speed.
pub fn parse_speed(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|speed| crate::frontends::stepper::SPEEDS.contains(speed))
        .ok_or("a speed is a number from 0.125 to 16")
}
