//! The reasons why the stepper can refuse a command, and the message for each.
//!
//! The *image* of a term is its translation, usually into the λ-calculus. The *witness* of a step is the list of
//! β-steps that simulate it in the image. A *goal* is a `?` in an unfinished proof.

use super::StateId;
use super::display::view_names;
use crate::logic::calculus::Calculus;
use crate::logic::proving::Misfit;
use crate::logic::rewrite::RedexName;
use crate::logic::syntax::Path;
use crate::logic::translate::{NoImage, SimulationVerdict};
use crate::support::limit::Limit;
use crate::support::source::text::shorten;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Refused {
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
    Misfit(Misfit),
    /// The text of a goal, a term or a formula does not parse, for this reason.
    Unreadable(String),
    NoRedex(RedexName),
    /// The term has no subexpression at this path.
    NoPart(Path),
    /// The cursor cannot move on, because it is on the last subexpression.
    LastPart,
    NothingToFold,
    NothingToUndo,
    NothingToRedo,
    NoEarlierBetaStep,
    /// The history has no such state. Its ids go up to `last`.
    NoState {
        last: StateId,
    },
    /// The graph of reducts has no such node.
    NoNode,
    /// The source text has no term of that number. It has `count` terms.
    NoTerm {
        count: usize,
    },
    NoOtherTranslation(&'static Calculus),
    /// The step has no witness, or none was found. The verdict says which.
    NoWitness(SimulationVerdict),
    /// The term has no image, for this reason.
    Translation(NoImage),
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
    Unread {
        name: String,
        error: String,
    },
}

impl Refused {
    /// Makes the refusal for a name that was not found.
    pub(super) fn unknown(error: impl ToString) -> Refused {
        Refused::Unknown(error.to_string())
    }
}

impl From<NoImage> for Refused {
    fn from(refusal: NoImage) -> Refused {
        Refused::Translation(refusal)
    }
}

impl From<Misfit> for Refused {
    fn from(misfit: Misfit) -> Refused {
        Refused::Misfit(misfit)
    }
}

impl From<Limit> for Refused {
    fn from(limit: Limit) -> Refused {
        Refused::Limit(limit)
    }
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refused::NoCommand { typed, meant } => {
                write!(f, "there is no command `{}`", shorten(typed, 30))?;
                meant.map_or(Ok(()), |meant| write!(f, "; did you mean `{meant}`?"))
            }
            Refused::Usage { typed, usage } if typed.is_empty() => write!(f, "write `{usage}`"),
            Refused::Usage { typed, usage } => write!(f, "`{}` does not fit here; write `{usage}`", shorten(typed, 30)),
            Refused::OnlyAtPrompt(name) => write!(f, "`{name}` works only at the prompt, not in a session file"),
            Refused::OpenInSession => f.write_str(
                "a session holds its own terms, so only `open image` stands in it; `source` gives a new text",
            ),
            Refused::Unknown(sentence) => f.write_str(sentence),
            Refused::NoView => write!(f, "the views are {}", view_names().join(", ")),
            Refused::NormalForm => f.write_str("this is a normal form; `u` goes back"),
            Refused::HasGoals => {
                f.write_str("the term takes steps once its goals are filled; `a` fills the chosen one")
            }
            Refused::NoGoal => f.write_str("the term has no goal; `:goal FORMULA` starts a proof"),
            Refused::NoProofToName => {
                f.write_str("only a typed term of up to 20,000 nodes, with no goal left, can be named")
            }
            Refused::Misfit(misfit) => misfit.fmt(f),
            Refused::Unreadable(why) => f.write_str(why),
            Refused::NoRedex(path) => write!(f, "there is no redex at {path}"),
            Refused::NoPart(path) => write!(f, "the term has no part at {path}"),
            Refused::LastPart => f.write_str("the cursor is on the last part"),
            Refused::NothingToFold => f.write_str("there is nothing in this part to fold; ← moves to its parent"),
            Refused::NothingToUndo => f.write_str("there is nothing to undo"),
            Refused::NothingToRedo => f.write_str("there is nothing to redo"),
            Refused::NoEarlierBetaStep => f.write_str("there is no β-step before this; `.` goes forward"),
            Refused::NoState { last } => write!(f, "the history has the states #0 to #{last}"),
            Refused::NoNode => f.write_str("the graph has no such node"),
            Refused::NoTerm { count: 1 } => f.write_str("the input has only this term; `o` opens the gallery"),
            Refused::NoTerm { count } => write!(f, "the input has the terms 1 to {count}"),
            Refused::NoOtherTranslation(calculus) => write!(f, "{} has no other translation", calculus.id),
            Refused::NoWitness(SimulationVerdict::Fails) => {
                f.write_str("this step has no witness: no β-path joins the two images; Enter still takes it")
            }
            Refused::NoWitness(_) => {
                f.write_str("no witness was found before the fuel ran out; Enter still takes the step")
            }
            Refused::Translation(refusal) => refusal.fmt(f),
            Refused::Limit(limit) => limit.fmt(f),
            Refused::StepPastLimit(limit) => write!(f, "after this step {limit}"),
            Refused::PastMemoryBudget => {
                f.write_str("this takes too much memory to be worked out here; the term still steps")
            }
            Refused::TooLargeToDerive => {
                f.write_str("this is too large for its derivation to be drawn; `cutstep check` still gives its type")
            }
            Refused::TooLargeToBuild { nodes } => {
                write!(f, "the image has {nodes} nodes, too many to build here; its units are still counted")
            }
            Refused::ImageOfUntyped => f.write_str("the term is not typed, so its image is given no derivation"),
            Refused::Unread { name, error } => write!(f, "{name}: {error}"),
        }
    }
}

impl std::error::Error for Refused {}
