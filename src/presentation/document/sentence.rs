//! Describes a reduction step in one English sentence, such as "σ puts a for the one x in f (x :: []); its towers move
//! there, and the variable's extra unit is spent."
//!
//! The first half says what the rule does to the term. The second half says what happens to the garbage, the extra
//! argument `G` that the CGPS translation passes beside the continuation `K`. A *unit* of garbage is one application
//! `s(G)`, and a *tower* is the units that one node of the term contributes. `(t : G, K)` is the translation of `t`,
//! and `[t; G]` is a λ-term that drops `G` and continues as `t`.
//!
//! *The paper* is the article by Espírito Santo, Matthes and Pinto that defines λJmse and its CGPS translation.

use super::line::{Line, TextKind};
use super::step::{DescribedStep, Renaming};
use crate::logic::notation::SymbolKind;
use crate::logic::rewrite::{Redex, SentencePiece};
use crate::logic::syntax::build::bound;
use crate::logic::syntax::{BinderIndex, ChildIndex, DeBruijnIndex, Expr, Form, Name};
use crate::logic::translate::{CGPS, Simulation, SimulationVerdict, Translator};
use crate::support::source::text::safe_to_print;

/// If a subterm is wider than this many columns, the sentence calls it by the rule's metavariable.
const WIDEST_QUOTED: usize = 14;

/// This many columns of text fit in the two rows that a small screen has for the sentence.
const LONGEST_SENTENCE: usize = 146;

/// What a step does to the towers under the CGPS translation.
#[derive(Clone, Copy)]
enum TowerChange {
    /// An abstraction is used up, so its image `[K v; G]` drops the garbage `G`.
    Abstraction,
    /// The braces, or the nested application, that added a unit to `G` are gone.
    Nesting,
    /// A term `t` is substituted for a variable `x`, so the variable's image `x s(G) K` becomes `(t : G, K)`. The
    /// number counts the occurrences of `x`.
    Substitution(usize),
    /// The step has the effects of both `Abstraction` and `Substitution`.
    Call,
    /// A *selection* is a co-term `(x) c`, which calls the term that it receives `x`. The selection `(x) x l`, which
    /// only passed its term on to `l`, is gone with its variable.
    Variable,
    /// No tower changes, or the change is not known.
    Nothing,
}

/// The text of a sentence with `{}` placeholders, and the expressions that fill them.
type Template = (&'static str, Vec<Line>);

struct SentenceBuilder<'a, 'b> {
    step: &'a DescribedStep<'b>,
    redex: &'a Expr,
}

impl SentenceBuilder<'_, '_> {
    /// Writes the subexpression at `path`. All paths here start at the redex, so `[1, 0]` is the first child of the
    /// redex's second child.
    fn quote_part(&self, path: &[ChildIndex]) -> Line {
        self.step.quoted(path, WIDEST_QUOTED)
    }

    /// Writes the name of the first variable that the node at the path `node` binds.
    fn variable(&self, node: &[ChildIndex]) -> Line {
        self.nth_variable(node, 0)
    }

    /// Writes the name of a variable that is bound by the node at the path `node`. If that node is shown as a defined
    /// name or a numeral, the variable is not on the screen, so it is called "first variable".
    fn nth_variable(&self, node: &[ChildIndex], binder: BinderIndex) -> Line {
        if self.step.is_hidden(node) {
            return self.step.formatter.pen.plain("first variable");
        }
        let located = self.step.located_redex.locate_below(node);
        let form = located.expr.form();
        // The variable is looked up in a child over which it is bound, by the de Bruijn index that it has there.
        let index_in = |child_index: usize| {
            Some((child_index, form.binders_over(child_index).iter().rev().position(|other| *other == binder)?))
        };
        let Some((child_index, index)) = (0..form.arity()).find_map(index_in) else { return Line::default() };
        let scope = located.locate_below(&[child_index as ChildIndex]).scope;
        match self.step.formatter.with_loose_variables_named(&bound(index as DeBruijnIndex), &scope).form() {
            Form::Free(name) => self.name(name),
            _ => self.name("x".into()),
        }
    }

    fn name(&self, name: Name) -> Line {
        self.step.formatter.pen.truncated(Line::of(name.as_str(), TextKind::Math(SymbolKind::Variable)), WIDEST_QUOTED)
    }

    fn renaming_sentence(&self, Renaming { old, new }: Renaming) -> Line {
        let pen = self.step.formatter.pen;
        let renamed = pen.plain(" It renames ") + self.name(old) + pen.plain(" to ") + self.name(new);
        renamed + pen.plain(", so as not to capture the other ") + self.name(old) + pen.plain(".")
    }

    /// Counts the occurrences of the variable that the node at the path `binder` binds.
    fn count_uses(&self, binder: &[ChildIndex]) -> usize {
        let is_use = |part: &Expr, depth| part.may_have_loose_index(depth).then(|| part.form() == Form::Bound(depth));
        self.redex.at(binder).map_or(0, |binder| binder.body().find_outermost(is_use).len())
    }

    /// Writes one piece of the sentence that a theory file (a user's definition of a calculus) gives for its rule.
    fn write_piece(&self, piece: &SentencePiece) -> Line {
        match piece {
            SentencePiece::Words(words) => self.step.formatter.pen.plain(safe_to_print(words)),
            SentencePiece::Part(address) => self.quote_part(&self.step.redex.path_of(address)),
            SentencePiece::Variable(node, binder) => self.nth_variable(&self.step.redex.path_of(node), *binder),
        }
    }

    fn is_rule_from_paper(&self) -> bool {
        self.step.formatter.calculus.has_rule_from_paper(self.step.redex.rule)
    }

    /// Whether the paper has a rule of the same name that gives the same result on this redex. An example is a calculus
    /// that restricts β to values. The paper's wording is then right for the step.
    fn restricts_rule_from_paper(&self) -> bool {
        let rule = self.step.redex.rule;
        let result = rule.try_to_contract(self.redex, &self.step.redex.hole_paths).ok();
        let does_the_same =
            |paper_redex: Redex| paper_redex.rule.id == rule.id && Some(paper_redex.contractum(self.redex)) == result;
        // The spectrum base is the paper's calculus, such as λ or λJmse, on which this calculus is built.
        let spectrum_base = self.step.formatter.calculus.spectrum_base();
        spectrum_base.is_some_and(|base| base.rules().redexes_at_root(self.redex).any(does_the_same))
    }

    /// Returns the first half of the sentence, and the step's effect on the towers. A rule of the paper is recognised
    /// by the shape of its redex: the form at the root, and the forms of the root's children.
    fn describe_rule(&self) -> (Template, TowerChange) {
        let forms: Vec<Form> = self.redex.children().iter().map(Expr::form).collect();
        let (words, quoted, change) = match (self.redex.form(), &forms[..]) {
            _ if !self.step.redex.rule.sentence.is_empty() => {
                let said = self.step.redex.rule.sentence.iter().map(|piece| self.write_piece(piece));
                ("{}", vec![said.fold(Line::default(), |line, piece| line + piece)], TowerChange::Nothing)
            }
            _ if !self.is_rule_from_paper() && !self.restricts_rule_from_paper() => {
                ("rewrites {} by the rule {}", vec![self.quote_part(&[]), self.step.schema()], TowerChange::Nothing)
            }
            // The redex is `t (x) c`.
            (Form::Cut, [_, Form::Selection(_)]) => return self.describe_substitution(),
            // The redex is `(λx. t) (u :: l)`.
            (Form::Cut, [Form::Lam(_), _]) => (
                "takes the first argument, {}, and lines it up for the {} of {}",
                vec![self.quote_part(&[1, 0]), self.variable(&[0]), self.quote_part(&[0])],
                TowerChange::Abstraction,
            ),
            (Form::Cut, [Form::TypeLam(_), _]) => (
                "puts the type {} for the {} of {}",
                vec![self.quote_part(&[1, 0]), self.variable(&[0]), self.quote_part(&[0])],
                TowerChange::Abstraction,
            ),
            // The redex is `{t l} l′`.
            (Form::Cut, [Form::Braces, _]) => (
                "drops the inner braces and joins {} onto the end of {}",
                vec![self.quote_part(&[1]), self.quote_part(&[0, 0, 1])],
                TowerChange::Nesting,
            ),
            (Form::Cut, [Form::Mu(_), _]) => (
                "sends {} to wherever {} returns to {}",
                vec![self.quote_part(&[1]), self.quote_part(&[0, 0]), self.variable(&[0])],
                TowerChange::Nesting,
            ),
            (Form::Cut, [Form::Cut, _]) => (
                "joins {} onto the end of {}",
                vec![self.quote_part(&[1]), self.quote_part(&[0, 1])],
                TowerChange::Nesting,
            ),
            // The redex is like `t(u, x.v)(u′, y.v′)`.
            (Form::GeneralisedApp, [Form::GeneralisedApp, ..]) => (
                "moves the outer argument, {}, into what follows the call of {}",
                vec![self.quote_part(&[1]), self.quote_part(&[0, 0])],
                TowerChange::Nesting,
            ),
            (Form::GeneralisedApp, [Form::Lam(_), _, Form::Selection(_)]) => (
                "puts {} for the {} of {}, and the result for {}",
                vec![self.quote_part(&[1]), self.variable(&[0]), self.quote_part(&[0]), self.variable(&[2])],
                TowerChange::Call,
            ),
            (Form::App | Form::GeneralisedApp, [Form::Lam(_), ..]) => (
                "puts {} for the {} of {}",
                vec![self.quote_part(&[1]), self.variable(&[0]), self.quote_part(&[0])],
                TowerChange::Call,
            ),
            (Form::TypeApp | Form::TypeOperatorApp, _) => (
                "puts the type {} for the {} of {}",
                vec![self.quote_part(&[1]), self.variable(&[0]), self.quote_part(&[0])],
                TowerChange::Nothing,
            ),
            // The redex is `(x) x l`.
            (Form::Selection(_), _) => (
                "removes the selection of {}, which only passes its term on",
                vec![if self.step.is_hidden(&[]) { self.quote_part(&[]) } else { self.variable(&[]) }],
                TowerChange::Variable,
            ),
            // The redex is `{t []}`.
            (Form::Braces, _) => {
                ("unwraps {}, which is applied to nothing", vec![self.quote_part(&[0, 0])], TowerChange::Nesting)
            }
            (Form::Mu(_), _) => {
                ("unwraps {}, which only returns", vec![self.quote_part(&[0, 0])], TowerChange::Nesting)
            }
            _ => ("rewrites {}", vec![self.quote_part(&[])], TowerChange::Nothing),
        };
        ((words, quoted), change)
    }

    /// Describes the step at a redex `t (x) c`, which substitutes `t` for `x` in `c`.
    fn describe_substitution(&self) -> (Template, TowerChange) {
        let use_count = self.count_uses(&[1]);
        let mut quoted = vec![self.quote_part(&[0]), self.variable(&[1]), self.quote_part(&[1, 0])];
        let words = match use_count {
            _ if self.step.is_hidden(&[1]) => {
                quoted = vec![self.quote_part(&[0]), self.quote_part(&[1])];
                "puts {} for the variable that {} selects"
            }
            0 => "throws {} away, since {} does not occur in {}",
            1 => "puts {} for the one {} in {}",
            _ => {
                quoted.insert(1, self.step.formatter.pen.plain(use_count.to_string()));
                "copies {} to the {} places of {} in {}"
            }
        };
        ((words, quoted), TowerChange::Substitution(use_count))
    }

    /// Returns the second half of the sentence, which says what happens to the towers.
    fn describe_tower_change(&self, change: TowerChange, simulation: &Simulation) -> &'static str {
        // The ledger counts the units that all the simulating β-steps copy, drop and spend.
        let ledger = simulation.ledger(usize::MAX);
        let [units_before, units_after] = simulation.units;
        match change {
            TowerChange::Abstraction if ledger.dropped == 0 => "the function is used up, but it had no tower to lose",
            TowerChange::Abstraction if ledger.copied > 0 => {
                "its tower goes, but the braces now raise the towers of its body"
            }
            TowerChange::Abstraction => "the function is used up, and its tower goes with it",
            TowerChange::Nesting => "with one level of nesting less, each tower that it raised loses a unit",
            TowerChange::Substitution(0) => "its towers go with it",
            TowerChange::Substitution(1) => "its towers move there, and the variable's extra unit is spent",
            TowerChange::Substitution(_) => "each copy brings its own towers, and each variable's extra unit is spent",
            TowerChange::Call if units_after > units_before => {
                "the abstraction's tower goes, but the copies bring towers of their own"
            }
            TowerChange::Call => "the abstraction's tower goes, and each variable's extra unit",
            TowerChange::Variable => "the variable goes, and its extra unit is spent",
            TowerChange::Nothing => "types carry no garbage, so no unit moves",
        }
    }
}

/// Writes the rule's symbol and then `words`, in which each `{}` is replaced by the next of `quoted`.
pub(super) fn fill_template(step: &DescribedStep, words: &str, quoted: Vec<Line>) -> Line {
    let pen = step.formatter.pen;
    let insertions = std::iter::once(pen.text(step.redex.rule.symbol, TextKind::Rule) + Line::blank(1)).chain(quoted);
    insertions.zip(words.split("{}")).fold(Line::default(), |line, (quoted, words)| line + quoted + pen.plain(words))
}

/// Describes a step. The half about garbage is added only if `simulated` is given. Towers are explained only for a
/// rule of the paper under CGPS, since the explanations may be false elsewhere.
pub fn sentence(step: &DescribedStep, simulated: Option<(Translator, &Simulation)>) -> Line {
    let pen = step.formatter.pen;
    let builder = SentenceBuilder { step, redex: &step.located_redex.expr };
    let ((words, quoted), change) = builder.describe_rule();
    let line = fill_template(step, words, quoted);
    if let Some(renaming) = step.renaming() {
        let renames = pen.plain(".") + builder.renaming_sentence(renaming);
        // If the two sentences do not fit together, the first sentence is shortened. The sentence on renaming is kept,
        // because renaming is the more surprising event.
        let is_too_long = line.width() + renames.width() > LONGEST_SENTENCE;
        let first_sentence = if is_too_long { fill_template(step, "takes its step", Vec::new()) } else { line };
        return first_sentence + renames;
    }
    let second_half = simulated.and_then(|(translator, simulation)| match simulation.verdict {
        // `Collapsed` means that the step leaves the translation (the image) unchanged. `Strict` means that one or more
        // β-steps of the image simulate the step.
        SimulationVerdict::Collapsed => Some("the image has nothing to spend on that, and stands still"),
        SimulationVerdict::Strict
            if *translator.translation == CGPS
                && translator.has_units()
                && builder.is_rule_from_paper()
                && step.redex.rule.sentence.is_empty() =>
        {
            Some(builder.describe_tower_change(change, simulation))
        }
        SimulationVerdict::Strict | SimulationVerdict::Fails | SimulationVerdict::Unknown => None,
    });
    line + pen.plain(second_half.map_or(".".to_owned(), |second_half| format!("; {second_half}.")))
}
