//! The proof of the simulation theorem (§4.2), run as a program. "Item" means an item of the lemma before that theorem.
//!
//! The proof only proposes β-steps. `simulate` replays them, and accepts them only if they lead to the second image.

use super::step_kind::StepKind;
use super::successor::Successor;
use super::translator::Translator;
use super::{NoImage, convert};
use crate::logic::calculus::{Calculus, JMS, JMSE};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Child, Expr, Form, Index, Path, Role};
use crate::support::limit::{Limit, OUTPUT_BYTES};

/// Where to take a β-step, and its kind if the marks in the image would not give it.
pub type Proposal = (Path, Option<StepKind>);

/// The children of an application, and of an abstraction.
const FUNCTION: Child = 0;
const ARGUMENT: Child = 1;
const BODY: Child = 0;

/// The cases of the proof, one for each rule of λJmse and its extensions.
#[derive(Clone, Copy)]
enum ProofCase {
    Beta,
    Pi,
    Sigma,
    Mu,
    Epsilon,
    /// The β-rule for a type abstraction (§5.1).
    Beta2,
    /// The β-rule for a type operator (§5.2).
    Beta0,
}

impl ProofCase {
    /// The case for the rule with this id, or `None` if the proof does not cover that rule.
    fn of_rule(id: &str) -> Option<ProofCase> {
        match id {
            "beta" => Some(ProofCase::Beta),
            "pi" => Some(ProofCase::Pi),
            "sigma" => Some(ProofCase::Sigma),
            "mu" => Some(ProofCase::Mu),
            "epsilon" => Some(ProofCase::Epsilon),
            "beta2" => Some(ProofCase::Beta2),
            "beta0" => Some(ProofCase::Beta0),
            _ => None,
        }
    }
}

/// How many substitutions a rule of λ, λJ, λJm or λJms carries out at once, each of which is a σ-step in λJmse. The
/// result is `None` for a rule that §3.2 does not cover. Here `beta2` is the second β-rule of λJm, not that of §5.1.
fn implicit_substitutions(source: &Calculus, rule_id: &str) -> Option<usize> {
    match rule_id {
        "beta" | "beta1" if !source.is_kin_of(&JMS) => Some(2),
        "beta2" => Some(1),
        "beta" | "pi" | "sigma" | "mu" => Some(0),
        _ => None,
    }
}

/// The β-steps that the proof has proposed so far.
struct WitnessBuilder {
    translator: Translator,
    steps: Vec<Proposal>,
    /// The lengths of the paths and the sizes of the images that have been made so far, added up.
    work: usize,
}

/// Where the variable `index` stands in `expr`, left to right.
fn occurrences(expr: &Expr, index: Index) -> Vec<Path> {
    expr.find(|part, depth| part.may_mention(index + depth).then(|| part.form() == Form::Bound(index + depth)))
}

/// The `l` of `t (u :: l)`.
fn rest_of(command: &Expr) -> &Expr {
    &command.children()[1].children()[1]
}

/// The image of `expr`, and where in it `(T : G, K)` stands for the part `T` at `path`.
pub fn locate(translator: Translator, expr: &Expr, path: &[Child]) -> Result<(Expr, Option<Path>), NoImage> {
    let (image, at) = expr.follow(path, |expr| translator.image(expr))?;
    // The `λgk.` of `t̄` comes from `t` too, but lies outside `(t : g, k)`.
    let binders: &[Child] = if translator.translation.has_garbage { &[BODY, BODY] } else { &[BODY] };
    let is_bar = |at: &Path| image.at(at).is_some_and(|part| part.mark().role() == Role::Bar);
    let at = at.map(|at| if is_bar(&at) { at.join(binders) } else { at });
    Ok((image, at))
}

/// The β-steps from the image of `expr` to the image of its reduct.
pub fn witness(translator: Translator, expr: &Expr, redex: &Redex) -> Result<Vec<Proposal>, NoImage> {
    let source = translator.via();
    let sequent = Translator { source: if source.is_kin_of(&JMSE) { source } else { &JMSE }, ..translator };
    let mut proof = WitnessBuilder { translator: sequent, steps: Vec::new(), work: 0 };
    if source.is_kin_of(&JMSE) {
        proof.step(&translator.twin(expr)?, &redex.path)?;
    } else {
        proof.through_embeddings(translator, expr, redex)?;
    }
    Ok(proof.steps)
}

impl WitnessBuilder {
    /// The simulations of §3.2, joined: the same step in λJmse, the σ-steps that an implicit
    /// substitution stands for, and the π- and ε-steps that remove a `[]` which `e` would not have written.
    fn through_embeddings(&mut self, from: Translator, expr: &Expr, redex: &Redex) -> Result<(), NoImage> {
        let embed = |expr: &Expr| convert(expr, from.source, &JMSE);
        // The term is embedded again without `follow`'s label, since `step` puts the same label on a part of its own.
        let mut term = embed(expr)?;
        let path = expr.follow(&redex.path, embed)?.1.unwrap_or_default();
        let path = if term.at(&path).is_some_and(|part| part.form() == Form::Braces) { path.join(&[0]) } else { path };
        let Some(substitutions) = implicit_substitutions(from.source, redex.rule.id) else { return Ok(()) };
        for _ in 0..=substitutions {
            term = self.step(&term, &path)?;
        }
        let rules = JMSE.rules();
        let passes_nothing = |command: &Expr| command.as_cut().is_some_and(|(_, l)| l.form() == Form::Nil);
        loop {
            let is_spare =
                |part: &Expr| passes_nothing(part.as_braces().unwrap_or(part)) && rules.matching(part).next().is_some();
            let spare = term.find(|part, _| (rules.count(part) > 0).then(|| is_spare(part)));
            if spare.is_empty() {
                return Ok(());
            }
            term = spare.iter().try_fold(term, |term, path| self.step(&term, path))?;
        }
    }

    /// Proposes the β-steps for one step of λJmse or of an extension, and returns the reduct.
    fn step(&mut self, term: &Expr, path: &[Child]) -> Result<Expr, NoImage> {
        let translator = self.translator;
        let (Some(redex), Some(part)) = (translator.source.rules().at(term, path), term.at(path)) else {
            return Ok(term.clone());
        };
        let (image, at) = locate(translator, term, path)?;
        self.spend(image.size())?;
        let Some((at, here)) = at.and_then(|at| image.at(&at).map(|here| (at.clone(), here))) else {
            return Ok(term.clone());
        };
        let is_applied = term.ancestors(path).last().is_some_and(|(parent, _)| parent.form() == Form::Cut);
        match ProofCase::of_rule(redex.rule.id) {
            Some(ProofCase::Beta) => self.case_beta(&at, part)?,
            Some(ProofCase::Pi) => self.case_pi(&at, part)?,
            Some(ProofCase::Sigma) => self.case_sigma(&at, here, part.body())?,
            Some(ProofCase::Mu) => self.case_mu(&at, here, part, is_applied)?,
            Some(ProofCase::Epsilon) => self.item_4(&at, part.body())?,
            Some(ProofCase::Beta2) => self.case_beta2(&at, part)?,
            Some(ProofCase::Beta0) => self.push(&at, &[])?,
            None => {}
        }
        Ok(redex.contract(term))
    }

    /// `((λx.t) (u :: l) : G, K)` is `[(λm. m L ū) (λwx. w t̄); G]`, where `L` is `(l : G, K)`. It goes to `(λx. L t̄) ū`.
    fn case_beta(&mut self, at: &Path, command: &Expr) -> Result<(), Limit> {
        self.pass_value(at)?;
        self.push(at, &[FUNCTION])?;
        self.item_5(&at.join(&[FUNCTION, BODY]), rest_of(command))
    }

    /// `((ΛX.t) (B :: l) : G, K)` is `[(λm. L (m B*)) (ΛX. t̄); G]`. It goes to `L [B*/X]t̄`.
    fn case_beta2(&mut self, at: &Path, command: &Expr) -> Result<(), Limit> {
        self.pass_value(at)?;
        self.push(at, &[ARGUMENT])?;
        self.item_5(at, rest_of(command))
    }

    /// Item 7: in `({t l} E : G, K)` the inner command has `s(G)`, and its reduct is the same with `G`.
    fn case_pi(&mut self, at: &Path, command: &Expr) -> Result<(), NoImage> {
        let inner = command.body().body();
        self.item_4(at, inner)
    }

    /// The case of σ, where `image` is `(λx. (c : G, K)) t̄`.
    fn case_sigma(&mut self, at: &Path, image: &Expr, t: &Expr) -> Result<(), NoImage> {
        self.push(at, &[])?;
        self.item_1(at, image.body().body(), t)
    }

    /// A selection that is the co-term of a command is applied to `t̄` there, and its reduct need not be.
    fn case_mu(&mut self, at: &Path, image: &Expr, selection: &Expr, is_applied: bool) -> Result<(), NoImage> {
        self.item_6(at, image, selection)?;
        if is_applied {
            self.item_5(&at.up(1), &selection.body().children()[1])?;
        }
        Ok(())
    }

    /// Item 1: `[t̄/x](T : G, K) →* ([t/x]T : G, K)`. Each `x s(G) K` of `before` has become `t̄ s(G) K`, which reduces
    /// to `(t : G, K)`.
    fn item_1(&mut self, at: &Path, before: &Expr, t: &Expr) -> Result<(), NoImage> {
        let garbage = self.garbage_in(t)?;
        let arguments = 1 + usize::from(self.translator.translation.has_garbage);
        // The innermost occurrence comes first, because a `K` may hold other occurrences, which move when that `K`
        // does.
        for x in occurrences(before, 0).iter().rev() {
            let call = at.join(&x.up(arguments));
            self.enter(&call)?;
            self.spend_unit(&call, &garbage)?;
        }
        Ok(())
    }

    /// Item 4: `(T : s(G), K) →⁺ (T : G, K)`.
    fn item_4(&mut self, at: &Path, t: &Expr) -> Result<(), NoImage> {
        Ok(self.spend_unit(at, &self.garbage_in(t)?)?)
    }

    /// Item 5: `(l : G, K) t̄ →* (t l : G, K)`.
    fn item_5(&mut self, at: &Path, l: &Expr) -> Result<(), Limit> {
        if !l.is_evaluation_context() {
            return Ok(());
        }
        // After a μ-step this `λw` is the former `λx` of the selection. It is still marked as a key, so the kind is
        // given here.
        self.steps.push((at.clone(), Some(StepKind::Admin)));
        self.enter(at)
    }

    /// Item 6: `λx. (x l : G, K) →⁺ (l : G, K)`, where `image` is the left side. Unless `l` is a selection, the left
    /// side is `λx. x s(G) K′`.
    fn item_6(&mut self, at: &Path, image: &Expr, selection: &Expr) -> Result<(), NoImage> {
        let command = selection.body();
        if !command.children()[1].is_evaluation_context() {
            self.case_sigma(&at.join(&[BODY]), image.body(), command.body())?;
        } else if self.translator.translation.has_garbage {
            self.spend_unit(at, &[Path(vec![BODY, FUNCTION, ARGUMENT])])?;
        }
        Ok(())
    }

    /// Proposes the steps of `[(λm. M) V; G] →⁺ [V/m]M`.
    fn pass_value(&mut self, at: &Path) -> Result<(), Limit> {
        if self.translator.translation.has_garbage {
            self.push(at, &[])?;
        }
        self.push(at, &[])
    }

    fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work;
        if self.work > OUTPUT_BYTES / 8 { Err(Limit::Witness) } else { Ok(()) }
    }

    fn push(&mut self, at: &Path, below: &[Child]) -> Result<(), Limit> {
        self.steps.push((at.join(below), None));
        self.spend(at.len() + below.len() + 16)
    }

    /// Where `G` stands in `(T : G, K)`.
    fn garbage_in(&self, t: &Expr) -> Result<Vec<Path>, NoImage> {
        if !self.translator.translation.has_garbage {
            return Ok(Vec::new());
        }
        Ok(occurrences(self.translator.image(t)?.body().body(), 1))
    }

    /// Proposes the steps of `s(G) →⁺ G` at each of these places below `at`.
    fn spend_unit(&mut self, at: &Path, places: &[Path]) -> Result<(), Limit> {
        let steps = if self.translator.successor == Successor::Unit { 2 } else { 1 };
        places.iter().try_for_each(|place| (0..steps).try_for_each(|_| self.push(at, place)))
    }

    /// Proposes the steps of `t̄ G K →⁺ (t : G, K)`.
    fn enter(&mut self, at: &Path) -> Result<(), Limit> {
        if self.translator.translation.has_garbage {
            self.push(at, &[FUNCTION])?;
        }
        self.push(at, &[])
    }
}
