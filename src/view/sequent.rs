//! The sequents of a derivation, as the paper writes them or with their formulas only.

use super::line::{Emphasis, Line, Target, Tone};
use super::pen::Pen;
use crate::calculus::Calculus;
use crate::notation::Printer;
use crate::syntax::{Expr, Form, Name, Sort};
use crate::typing::{Inference, InferenceId, Typing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// `Γ, x : A ⊢ t : B`
    Terms,
    /// `A → B, A ⊢ B`
    Formulas,
    /// The same with `Γ` for all that is in scope at this position.
    FormulasAbove(usize),
}

#[derive(Clone, Copy)]
pub struct Sequents<'a> {
    pub pen: Pen,
    pub calculus: &'static Calculus,
    /// Of a term whose names are apart.
    pub typing: &'a Typing,
    pub wording: Wording,
    /// The inferences whose active formula is the one that is cut on.
    pub cut: &'a [InferenceId],
    /// Definitions that are shown by name.
    pub names: &'a [(Name, Expr)],
}

/// A declaration of a context: the name, its type or domain, and whether it stands on the right.
type Declared = (Name, Expr, bool);

/// How many declarations a sequent spells out on one side.
const MOST_DECLARATIONS: usize = 4;

impl<'a> Sequents<'a> {
    /// With their terms, and nothing marked or abbreviated.
    pub fn new(pen: Pen, calculus: &'static Calculus, typing: &'a Typing) -> Sequents<'a> {
        Sequents { pen, calculus, typing, wording: Wording::Terms, cut: &[], names: &[] }
    }

    fn printer(&self) -> Printer {
        Printer { compact: true, ..self.pen.printer(self.calculus) }
    }

    fn formula(&self, ty: &Expr, columns: usize) -> Line {
        self.pen.brief(self.printer(), &ty.abbreviated(columns, self.names), Sort::Type, columns)
    }

    fn declaration(&self, (name, ty, _): &Declared, columns: usize) -> Line {
        match self.wording {
            Wording::Terms => {
                Line::of(name.as_str(), Tone::Variable) + Line::of(" : ", Tone::Sign) + self.formula(ty, columns)
            }
            _ => self.formula(ty, columns),
        }
    }

    /// The free names, as many as any screen can show.
    fn free(&self) -> Vec<Declared> {
        self.typing
            .context
            .iter()
            .take(100)
            .map(|(name, ty)| (*name, ty.clone(), self.typing.covariables.contains(name)))
            .collect()
    }

    /// `Γ = f : A → B, a : A`, for the free names. Empty if there are none.
    pub fn legend(&self, columns: usize) -> Line {
        let (free, mut line) = (self.free(), Line::default());
        let terms = Sequents { wording: Wording::Terms, ..*self };
        for (sign, is_right) in [("Γ = ", false), ("Δ = ", true)] {
            for (i, declared) in free.iter().filter(|(.., right)| *right == is_right).take(columns / 4).enumerate() {
                let gap = if line.0.is_empty() { "" } else { "   " };
                line += self.pen.say(if i == 0 { format!("{gap}{sign}") } else { ", ".to_owned() }, Tone::Sign);
                line += terms.declaration(declared, columns);
            }
        }
        line
    }

    /// The two sides of the context: the free names, then the innermost binders.
    fn context(&self, id: InferenceId, most: usize, columns: usize) -> [Vec<Line>; 2] {
        let (derivation, free) = (&self.typing.derivation, self.free());
        let is_shown =
            |binder: &&Inference| self.wording == Wording::Terms || !matches!(binder.expr.form(), Form::TypeLam(_));
        let declared = |binder: &Inference| {
            Some((binder.expr.hint(), binder.binds.clone()?, matches!(binder.expr.form(), Form::Mu(_))))
        };
        let first = if let Wording::FormulasAbove(position) = self.wording { position } else { 0 };
        let binders = derivation.binders(id).take_while(|binder| binder.position >= first);
        let bound: Vec<Declared> = binders.filter(is_shown).take(64).filter_map(declared).collect();
        [("Γ", false), ("Δ", true)].map(|(sign, is_right)| {
            let on_side = |declared: &&Declared| declared.2 == is_right;
            let (mut all, mut side): (Vec<&Declared>, Vec<Line>) = (Vec::new(), Vec::new());
            match self.wording {
                Wording::Formulas => all.extend(free.iter().filter(on_side)),
                Wording::FormulasAbove(_) if !is_right => side.push(self.pen.say(sign, Tone::Sign)),
                _ => side.extend(free.iter().find(on_side).map(|_| self.pen.say(sign, Tone::Sign))),
            }
            all.extend(bound.iter().rev().filter(on_side));
            let hidden = all.len().saturating_sub(most);
            side.extend((hidden > 0).then(|| self.pen.say("…", Tone::Sign)));
            let named = |(name, ty, right): &&Declared| (*name, derivation.named(id, ty), *right);
            side.extend(all[hidden..].iter().map(|declared| self.declaration(&named(declared), columns)));
            side
        })
    }

    /// The conclusion of an inference, shortened to fit in `columns`.
    pub fn line(&self, id: InferenceId, columns: usize) -> Line {
        // The term gives way first, then the context, and the formulas last.
        let attempts = [
            (columns / 6, columns, columns),
            (MOST_DECLARATIONS, columns / 2, columns),
            (2, columns / 3, columns),
            (1, columns / 4, columns),
            (0, columns / 5, columns),
            (0, columns / 5, columns / 2),
            (0, columns / 6, columns / 3),
            (0, 0, columns / 5),
        ];
        let mut line = Line::default();
        for (most, term, formula) in attempts {
            line = self.spelt(id, most, term.max(6), formula.max(5));
            if line.width() <= columns {
                break;
            }
        }
        self.pen.cut(line, columns).aimed(Target::Node(self.typing.derivation[id].position))
    }

    /// With at most so many declarations, and so many columns for the term and for each formula.
    fn spelt(&self, id: InferenceId, most: usize, term_columns: usize, columns: usize) -> Line {
        let (derivation, pen) = (&self.typing.derivation, self.pen);
        let (inference, sign) = (&derivation[id], |text: &str| pen.say(text, Tone::Sign));
        let formula = |ty: &Expr| self.formula(&derivation.named(id, ty), columns);
        let mark = if self.cut.contains(&id) { Emphasis::Doomed } else { Emphasis::None };
        let active = inference.unreduced.as_ref().or(inference.input.as_ref()).or(inference.output.as_ref());
        let active = active.map(|ty| formula(ty).emphasised(mark)).unwrap_or_default();
        let subject = || {
            let scope: Vec<Name> =
                derivation.binders(id).take(inference.expr.loose() as usize).map(|binder| binder.expr.hint()).collect();
            let scope: Vec<Name> = scope.into_iter().rev().collect();
            pen.brief(
                self.printer(),
                &inference.expr.abbreviated(term_columns, self.names).in_scope(&scope),
                Sort::Term,
                term_columns,
            )
        };
        let typed = |ty: Line| if self.wording == Wording::Terms { subject() + sign(" : ") + ty } else { ty };
        let [gamma, delta] =
            self.context(id, most, columns).map(|side| side.into_iter().reduce(|all, next| all + sign(", ") + next));
        let before =
            |gamma: Option<Line>, text: &str| gamma.map_or_else(|| sign(text.trim_start()), |gamma| gamma + sign(text));
        let is_command = inference.input.is_none() && self.calculus.sort_of(&inference.expr) == Sort::Command;
        let stoup = if self.wording == Wording::Terms { " | " } else { ", " };
        let left = |gamma: Option<Line>| {
            gamma.map_or_else(|| sign(stoup.trim_start_matches([',', ' '])), |gamma| gamma + sign(stoup))
        };
        match (&inference.input, &inference.output) {
            (Some(_), Some(output)) => left(gamma) + typed(active) + sign(" ⊢ ") + formula(output),
            (Some(_), None) => left(gamma) + typed(active) + sign(" ⊢ ") + delta.unwrap_or_default(),
            (None, None) if self.wording == Wording::Terms => {
                subject() + sign(" : (") + before(gamma, " ⊢ ") + delta.unwrap_or_default() + sign(")")
            }
            (None, None) => before(gamma, " ⊢ ") + delta.unwrap_or_default(),
            (None, Some(_)) if is_command && self.wording == Wording::Terms => {
                before(gamma, " ─ ") + subject() + sign(" ⟶ ") + active
            }
            (None, Some(_)) => {
                before(gamma, " ⊢ ") + typed(active) + delta.map(|delta| sign(stoup) + delta).unwrap_or_default()
            }
        }
    }
}
