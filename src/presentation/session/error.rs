//! The reasons why the stepper can refuse a command, and the message for each.
//!
//! The *image* of a term is its translation, usually into the λ-calculus. The *witness* of a step is the list of
//! β-steps that simulate it in the image. A *goal* is a `?` in an unfinished proof.

use super::StateId;
use super::display::view_names;
use crate::logic::calculus::Calculus;
use crate::logic::proving::TacticError;
use crate::logic::rewrite::RedexName;
use crate::logic::syntax::Path;
use crate::logic::translate::{SimulationVerdict, TranslationError};
use crate::support::limit::Limit;
use crate::support::source::text::shorten;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum CommandError {
    /// No command has the name `typed`. `meant` is a command with a similar name.
    NoCommand {
        typed: String,
        meant: Option<&'static str>,
    },
    /// What follows a command does not fit its usage.
    Usage {
        typed: String,
        usage: String,
    },
    /// A session file has the command with this name, which works only at the prompt.
    OnlyAtPrompt(&'static str),
    /// A session file tries to open another file or the gallery.
    OpenInSession,
    /// A calculus, rule, translation, theme or path was not found. The string is the whole message.
    Unknown(String),
    /// No pane has a view of the given name.
    NoView,
    /// A step was asked for in a normal form.
    NormalForm,
    /// A step was asked for in a term with goals.
    HasGoals,
    /// A command for a goal was given in a term without goals.
    NoGoal,
    /// The term cannot become a lemma, for example because it is untyped, unfinished or too large.
    NoProofToName,
    /// A rule, a hypothesis or a term does not fit the goal.
    Tactic(TacticError),
    /// The text of a goal, a term or a formula does not parse, for this reason.
    Unreadable(String),
    NoRedex(RedexName),
    /// The term has no subexpression at this path.
    NoPart(Path),
    /// The cursor cannot move on, because it is on the last subexpression.
    LastPart,
    /// The cursor is on a leaf, which has no children to hide.
    NothingToFold,
    NothingToUndo,
    NothingToRedo,
    /// The user has asked to go back by one β-step of a witness, but there is no such β-step.
    NoEarlierBetaStep,
    /// The history has no such state. Its ids go up to `last`.
    NoState {
        last: StateId,
    },
    /// The graph of reducts has no such node.
    NoNode,
    /// The source text has no term with the number that was asked for. The text has `count` terms.
    NoTerm {
        count: usize,
    },
    /// The user has asked for another translation, but this calculus has no other.
    NoOtherTranslation(&'static Calculus),
    /// The step has no witness, or none was found. The verdict says which.
    NoWitness(SimulationVerdict),
    /// The term has no image, for this reason.
    Translation(TranslationError),
    Limit(Limit),
    /// The result of the step would exceed this limit.
    StepPastLimit(Limit),
    /// The work for a pane was given up, because it took too much memory.
    PastMemoryBudget,
    TooLargeToDerive,
    /// The image would have this many nodes, which is too many.
    TooLargeToBuild {
        nodes: usize,
    },
    /// The image's derivation was asked for, but the term has no type.
    ImageOfUntyped,
    /// The source text with this name does not parse. The error has the place and the cause.
    SourceDoesNotParse {
        name: String,
        error: String,
    },
}

impl CommandError {
    /// Makes the error for a name that was not found.
    pub(super) fn unknown(error: impl ToString) -> CommandError {
        CommandError::Unknown(error.to_string())
    }
}

impl From<TranslationError> for CommandError {
    fn from(error: TranslationError) -> CommandError {
        CommandError::Translation(error)
    }
}

impl From<TacticError> for CommandError {
    fn from(error: TacticError) -> CommandError {
        CommandError::Tactic(error)
    }
}

impl From<Limit> for CommandError {
    fn from(limit: Limit) -> CommandError {
        CommandError::Limit(limit)
    }
}

impl fmt::Display for CommandError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CommandError::NoCommand { typed, meant } => {
                write!(f, "there is no command `{}`", shorten(typed, 30))?;
                meant.map_or(Ok(()), |meant| write!(f, "; did you mean `{meant}`?"))
            }
            CommandError::Usage { typed, usage } if typed.is_empty() => write!(f, "write `{usage}`"),
            CommandError::Usage { typed, usage } => {
                write!(f, "`{}` does not fit here; write `{usage}`", shorten(typed, 30))
            }
            CommandError::OnlyAtPrompt(name) => write!(f, "`{name}` works only at the prompt, not in a session file"),
            CommandError::OpenInSession => f.write_str(
                "a session holds its own terms, so only `open image` stands in it; `source` gives a new text",
            ),
            CommandError::Unknown(sentence) => f.write_str(sentence),
            CommandError::NoView => write!(f, "the views are {}", view_names().join(", ")),
            CommandError::NormalForm => f.write_str("this is a normal form; `u` goes back"),
            CommandError::HasGoals => {
                f.write_str("the term takes steps once its goals are filled; `a` fills the chosen one")
            }
            CommandError::NoGoal => f.write_str("the term has no goal; `:goal FORMULA` starts a proof"),
            CommandError::NoProofToName => {
                f.write_str("only a typed term of up to 20,000 nodes, with no goal left, can be named")
            }
            CommandError::Tactic(error) => error.fmt(f),
            CommandError::Unreadable(why) => f.write_str(why),
            CommandError::NoRedex(path) => write!(f, "there is no redex at {path}"),
            CommandError::NoPart(path) => write!(f, "the term has no part at {path}"),
            CommandError::LastPart => f.write_str("the cursor is on the last part"),
            CommandError::NothingToFold => f.write_str("there is nothing in this part to fold; ← moves to its parent"),
            CommandError::NothingToUndo => f.write_str("there is nothing to undo"),
            CommandError::NothingToRedo => f.write_str("there is nothing to redo"),
            CommandError::NoEarlierBetaStep => f.write_str("there is no β-step before this; `.` goes forward"),
            CommandError::NoState { last } => write!(f, "the history has the states #0 to #{last}"),
            CommandError::NoNode => f.write_str("the graph has no such node"),
            CommandError::NoTerm { count: 1 } => f.write_str("the input has only this term; `o` opens the gallery"),
            CommandError::NoTerm { count } => write!(f, "the input has the terms 1 to {count}"),
            CommandError::NoOtherTranslation(calculus) => write!(f, "{} has no other translation", calculus.id),
            CommandError::NoWitness(SimulationVerdict::Fails) => {
                f.write_str("this step has no witness: no β-path joins the two images; Enter still takes it")
            }
            CommandError::NoWitness(_) => {
                f.write_str("no witness was found before the fuel ran out; Enter still takes the step")
            }
            CommandError::Translation(error) => error.fmt(f),
            CommandError::Limit(limit) => limit.fmt(f),
            CommandError::StepPastLimit(limit) => write!(f, "after this step {limit}"),
            CommandError::PastMemoryBudget => {
                f.write_str("this takes too much memory to be worked out here; the term still steps")
            }
            CommandError::TooLargeToDerive => {
                f.write_str("this is too large for its derivation to be drawn; `cutstep check` still gives its type")
            }
            CommandError::TooLargeToBuild { nodes } => {
                write!(f, "the image has {nodes} nodes, too many to build here; its units are still counted")
            }
            CommandError::ImageOfUntyped => f.write_str("the term is not typed, so its image is given no derivation"),
            CommandError::SourceDoesNotParse { name, error } => write!(f, "{name}: {error}"),
        }
    }
}

impl std::error::Error for CommandError {}
