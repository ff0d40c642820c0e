//! One sequent, as the paper writes it or with its formulas only.

use crate::presentation::document::{Line, Pen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// Terms and formulas, as in `Γ, x : A ⊢ t : B`.
    Terms,
    /// Formulas only, as in `A → B, A ⊢ B`.
    Formulas,
    /// Formulas only, with `Γ` for all that is in scope at the conclusion, as in a figure of cut elimination.
    Figure,
}

#[derive(Clone)]
pub enum Sequent {
    /// A sequent that is written in one row, around a `⊢`.
    Turnstile(Line),
    /// The command of λJmse, which the paper sets over an arrow from its context to its type.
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

    pub fn map(self, change: impl Fn(Line) -> Line) -> Sequent {
        match self {
            Sequent::Turnstile(line) => Sequent::Turnstile(change(line)),
            Sequent::Command { context, command, ty } => {
                Sequent::Command { context: change(context), command: change(command), ty: change(ty) }
            }
        }
    }
}

/// One side of a context: a letter for its older declarations, and then those that are spelt out.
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
    /// The `Δ` of §5.2, where it is shown.
    pub domains: Option<Line>,
}

/// What a sequent is about.
pub struct Judgement {
    /// The expression that is typed. It is `None` where only formulas are shown.
    pub subject: Option<Line>,
    /// The type that a co-term takes.
    pub input: Option<Line>,
    pub output: Option<Line>,
    pub is_command: bool,
    /// Whether the active formula is set off by a bar.
    pub has_bar: bool,
}

fn spaced<const N: usize>(pen: Pen, parts: [Line; N]) -> Line {
    Line::joined(parts.into_iter().filter(|part| !part.is_empty()), &pen.sign(" "))
}

impl Judgement {
    pub fn under(self, pen: Pen, context: &SequentContext) -> Sequent {
        let gamma = context.left.line(pen);
        let delta = context.right.line(pen);
        let domains = context.domains.clone().filter(|domains| !domains.is_empty());
        let gamma = domains.map_or(gamma.clone(), |domains| spaced(pen, [domains + pen.sign(";"), gamma]));
        let turnstile = || pen.sign("⊢");
        let beside = |one: Line, other: Line| match (self.has_bar, one.is_empty() || other.is_empty()) {
            (true, _) => spaced(pen, [one, pen.sign("|"), other]),
            (false, true) => one + other,
            (false, false) => one + pen.sign(", ") + other,
        };
        let typed = |ty: Line| self.subject.clone().map_or(ty.clone(), |subject| subject + pen.sign(" : ") + ty);
        Sequent::Turnstile(match (self.input.clone(), self.output.clone(), self.subject.clone()) {
            (Some(input), output, _) => {
                spaced(pen, [beside(gamma, typed(input)), turnstile(), output.unwrap_or(delta)])
            }
            (None, None, Some(command)) => {
                command + pen.sign(" : (") + spaced(pen, [gamma, turnstile(), delta]) + pen.sign(")")
            }
            (None, None, None) => spaced(pen, [gamma, turnstile(), delta]),
            (None, Some(ty), Some(command)) if self.is_command => {
                return Sequent::Command { context: gamma, command, ty };
            }
            (None, Some(ty), _) if delta.is_empty() => spaced(pen, [gamma, turnstile(), typed(ty)]),
            (None, Some(ty), _) => spaced(pen, [gamma, turnstile(), beside(typed(ty), delta)]),
        })
    }
}
