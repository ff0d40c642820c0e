//! Writes one sequent, either with its term (`Γ, x : A ⊢ t : B`) or with formulas only (`Γ, A ⊢ B`).
//!
//! A *co-term* `l` consumes a term, and is typed as `Γ | l : A ⊢ B`. A *command* is a cut of a term against a co-term.

use crate::presentation::document::{Line, Pen};

/// How much the sequents of a derivation show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SequentDetail {
    /// Terms and formulas, as in `Γ, x : A ⊢ t : B`.
    Terms,
    /// Formulas only, as in `A → B, A ⊢ B`.
    Formulas,
    /// Formulas only, with `Γ` for the whole context of the lowest sequent, as in a textbook's figure of cut
    /// elimination.
    Figure,
}

#[derive(Clone)]
pub enum Sequent {
    /// A sequent that is written in one row, around a `⊢`.
    Turnstile(Line),
    /// The sequent of a command in λJmse. It is typeset as a long arrow from the context to the type, with the command
    /// above the arrow.
    Command { context: Line, command: Line, ty: Line },
}

impl Sequent {
    /// Writes the sequent in one row. A command becomes `Γ ─ c ⟶ A`.
    pub fn line(&self, pen: Pen) -> Line {
        match self.clone() {
            Sequent::Turnstile(line) => line,
            Sequent::Command { context, command, ty } => {
                spaced(pen, [context, pen.sign("─"), command, pen.sign("⟶"), ty])
            }
        }
    }

    /// Applies `change` to each line of the sequent.
    pub fn map(self, change: impl Fn(Line) -> Line) -> Sequent {
        match self {
            Sequent::Turnstile(line) => Sequent::Turnstile(change(line)),
            Sequent::Command { context, command, ty } => {
                Sequent::Command { context: change(context), command: change(command), ty: change(ty) }
            }
        }
    }
}

/// The declarations on one side of the `⊢`. A letter such as `Γ` stands for the older declarations, and the newer ones
/// are spelt out.
#[derive(Clone, Default)]
pub struct ContextSide {
    pub letter: Option<Line>,
    pub declarations: Vec<Line>,
}

impl ContextSide {
    pub fn line(&self, pen: Pen) -> Line {
        Line::joined(self.letter.iter().chain(&self.declarations).cloned(), &pen.sign(", "))
    }
}

/// The variables on the left of a sequent, and in λ̄μμ̃ the co-variables on its right.
#[derive(Clone, Default)]
pub struct SequentContext {
    pub left: ContextSide,
    pub right: ContextSide,
    /// The context `Δ` of the type variables (§5.2 of the paper), if it is shown.
    pub domains: Option<Line>,
}

/// A sequent without its context.
pub struct Judgement {
    /// The expression that is typed. It is `None` if only formulas are shown.
    pub subject: Option<Line>,
    /// The type that a co-term takes.
    pub left_type: Option<Line>,
    /// The type on the right of the `⊢`. It is `None` for the commands and co-terms of λ̄μμ̃.
    pub right_type: Option<Line>,
    pub is_command: bool,
    /// Whether a `|` separates the context from the formula of the expression that is typed, as in `Γ | l : A ⊢ B`.
    pub has_bar: bool,
}

/// Joins the parts that are not empty, with spaces between them.
fn spaced<const N: usize>(pen: Pen, parts: [Line; N]) -> Line {
    Line::joined_without_empty(parts, &pen.sign(" "))
}

impl Judgement {
    /// Writes the sequent that this judgement has in `context`.
    pub fn in_context(self, pen: Pen, context: &SequentContext) -> Sequent {
        let gamma = context.left.line(pen);
        // Here `delta` is the context of co-variables, and not that of the type variables.
        let delta = context.right.line(pen);
        let domains = context.domains.clone().filter(|domains| !domains.is_empty());
        let gamma = match domains {
            Some(domains) => spaced(pen, [domains + pen.sign(";"), gamma]),
            None => gamma,
        };
        let turnstile = || pen.sign("⊢");
        // `beside` joins a context and a formula: with a `|` if the judgement has one, and otherwise with a comma.
        let beside = |one: Line, other: Line| match (self.has_bar, one.is_empty() || other.is_empty()) {
            (true, _) => spaced(pen, [one, pen.sign("|"), other]),
            (false, true) => one + other,
            (false, false) => one + pen.sign(", ") + other,
        };
        let typed = |ty: Line| self.subject.clone().map_or(ty.clone(), |subject| subject + pen.sign(" : ") + ty);
        Sequent::Turnstile(match (self.left_type.clone(), self.right_type.clone(), self.subject.clone()) {
            // A co-term gives `Γ | l : A ⊢ B`, or `Γ | e : A ⊢ Δ` in λ̄μμ̃.
            (Some(left_type), right_type, _) => {
                spaced(pen, [beside(gamma, typed(left_type)), turnstile(), right_type.unwrap_or(delta)])
            }
            // A command of λ̄μμ̃ gives `c : (Γ ⊢ Δ)`, or just `Γ ⊢ Δ` if terms are not shown.
            (None, None, Some(command)) => {
                command + pen.sign(" : (") + spaced(pen, [gamma, turnstile(), delta]) + pen.sign(")")
            }
            (None, None, None) => spaced(pen, [gamma, turnstile(), delta]),
            // A command of λJmse gives `Γ ─ c ⟶ A`.
            (None, Some(ty), Some(command)) if self.is_command => {
                return Sequent::Command { context: gamma, command, ty };
            }
            // A term gives `Γ ⊢ t : A`, or `Γ ⊢ t : A | Δ` if there are co-variables.
            (None, Some(ty), _) if delta.is_empty() => spaced(pen, [gamma, turnstile(), typed(ty)]),
            (None, Some(ty), _) => spaced(pen, [gamma, turnstile(), beside(typed(ty), delta)]),
        })
    }
}
