//! This file runs the proof of the simulation theorem, in §4.2 of the paper, as a program. Given a step `t → u`, it
//! lists the β-steps that lead from the *image* (the translation) `t̄` to `ū`.
//!
//! `(T : G, K)` is the translation of `T` with the garbage `G` and the continuation `K`. `s(G)` is `G` with one more
//! *unit* of garbage, and reduces to `G`. `[t; G]` is a redex that reduces to `t`. An *item* is a numbered part of the
//! lemma before the theorem. A parameter `at` is the path in the image where the β-steps are to be taken.
//!
//! The proof only proposes β-steps. `simulate` replays them, and accepts them only if they lead to `ū`.

use super::step_kind::StepKind;
use super::successor::Successor;
use super::translator::Translator;
use super::{TranslationError, convert};
use crate::logic::calculus::{Calculus, JMS, JMSE};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{ChildIndex, DeBruijnIndex, Expr, Form, NodeRole, Path};
use crate::support::limit::{Limit, OUTPUT_BYTES};

/// The path of a β-step in the image. The step's kind is given only where `StepKind::of` would classify the redex
/// wrongly.
pub type Proposal = (Path, Option<StepKind>);

/// These are the indexes of the two children of an application, and of the one child of an abstraction.
const FUNCTION: ChildIndex = 0;
const ARGUMENT: ChildIndex = 1;
const BODY: ChildIndex = 0;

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
            // The calculi with quantifiers have several β-rules, and call this one β₁.
            "beta" | "beta1" => Some(ProofCase::Beta),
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

/// Counts the substitutions that a rule of λ, λJ, λJm or λJms carries out at once. In λJmse each of them takes a σ-step
/// of its own. Here `beta2` is the second β-rule of λJm, and not the rule for type abstraction.
fn implicit_substitution_count(source: &Calculus, rule_id: &str) -> usize {
    match rule_id {
        "beta" | "beta1" if !source.is_based_on(&JMS) => 2,
        "beta2" => 1,
        // The other rules, such as π and μ, substitute nothing.
        _ => 0,
    }
}

/// The β-steps that the proof has proposed so far.
struct WitnessBuilder {
    translator: Translator,
    steps: Vec<Proposal>,
    /// The total length of the proposed paths plus the total size of the images built so far. `charge_work` limits it.
    work: usize,
}

/// Returns the path of each occurrence of the variable with this de Bruijn index, from left to right.
fn occurrences(expr: &Expr, index: DeBruijnIndex) -> Vec<Path> {
    expr.find_outermost(|part, depth| {
        part.may_have_loose_index(index + depth).then(|| part.form() == Form::Bound(index + depth))
    })
}

/// Returns the `l` of the command `t (u :: l)`.
fn coterm_after_argument(command: &Expr) -> &Expr {
    &command.children()[1].children()[1]
}

/// Builds the image of `expr`. If `T` is the part of `expr` at `path`, the result also has the path of `(T : G, K)` in
/// that image.
pub fn locate(
    translator: Translator,
    expr: &Expr,
    path: &[ChildIndex],
) -> Result<(Expr, Option<Path>), TranslationError> {
    let (image, at) = expr.follow(path, |expr| translator.image(expr))?;
    // `follow` finds the outermost image node that comes from `T`. If `T` is a term `t` and that node is
    // `t̄ = λgk.(t : g, k)`, the path must go on under those binders.
    let binders: &[ChildIndex] = if translator.translation.has_garbage { &[BODY, BODY] } else { &[BODY] };
    let is_image_of_term =
        |at: &Path| image.at(at).is_some_and(|part| part.provenance().role() == NodeRole::ImageOfTerm);
    let at = at.map(|at| if is_image_of_term(&at) { at.join(binders) } else { at });
    Ok((image, at))
}

/// Proposes the β-steps from the image of `expr` to the image of its reduct.
pub fn witness(translator: Translator, expr: &Expr, redex: &Redex) -> Result<Vec<Proposal>, TranslationError> {
    // This is the translation's source calculus, except that a term of λ̄μμ̃ is translated as a term of λJmse.
    let source = translator.clause_calculus();
    let jmse_translator = Translator { source: if source.is_based_on(&JMSE) { source } else { &JMSE }, ..translator };
    let mut builder = WitnessBuilder { translator: jmse_translator, steps: Vec::new(), work: 0 };
    if source.is_based_on(&JMSE) {
        // `twin` converts a term of λ̄μμ̃ to λJmse, and leaves any other term as it is.
        builder.step(&translator.twin(expr)?, &redex.path)?;
    } else {
        builder.through_embeddings(translator, expr, redex)?;
    }
    Ok(builder.steps)
}

impl WitnessBuilder {
    /// Proposes the β-steps for a step of λ, λJ, λJm or λJms, by embedding the term in λJmse (§3.2).
    ///
    /// In λJmse the step becomes several steps. First comes the same rule, and then a σ-step for each substitution that
    /// the rule carries out. Last come π- and ε-steps, which remove each `[]` that the embedding of the reduct does not
    /// have.
    fn through_embeddings(
        &mut self,
        translator: Translator,
        expr: &Expr,
        redex: &Redex,
    ) -> Result<(), TranslationError> {
        let embed = |expr: &Expr| convert(expr, translator.source, &JMSE);
        // The steps start from an unlabelled embedding. `follow` finds a redex by labelling it, and `step` calls
        // `follow` again, so a label that was left from the first call would be found by mistake.
        let mut term = embed(expr)?;
        let path = expr.follow(&redex.path, embed)?.1.unwrap_or_default();
        // An application is embedded as a term `{c}`, and the redex is then the command `c`.
        let path = if term.at(&path).is_some_and(|part| part.form() == Form::Braces) { path.join(&[0]) } else { path };
        for _ in 0..=implicit_substitution_count(translator.source, redex.rule.id) {
            term = self.step(&term, &path)?;
        }
        self.remove_needless_nils(term)
    }

    /// Proposes the β-steps for each π-redex `{t l} []` and each ε-redex `{t []}` of `term`, until none is left.
    fn remove_needless_nils(&mut self, mut term: Expr) -> Result<(), TranslationError> {
        let rules = JMSE.rules();
        let ends_in_nil = |command: &Expr| command.as_cut().is_some_and(|(_, l)| l.form() == Form::Nil);
        loop {
            let is_needless_nil_redex = |part: &Expr| {
                ends_in_nil(part.as_braces().unwrap_or(part)) && rules.redexes_at_root(part).next().is_some()
            };
            let redex_paths =
                term.find_outermost(|part, _| (rules.redex_count(part) > 0).then(|| is_needless_nil_redex(part)));
            if redex_paths.is_empty() {
                return Ok(());
            }
            term = redex_paths.iter().try_fold(term, |term, path| self.step(&term, path))?;
        }
    }

    /// Proposes the β-steps for one step of λJmse or of an extension, and returns the reduct. If `path` holds no redex,
    /// or the redex is not found in the image, it proposes nothing and returns `term`.
    fn step(&mut self, term: &Expr, path: &[ChildIndex]) -> Result<Expr, TranslationError> {
        let translator = self.translator;
        let (Some(redex), Some(source_redex)) = (translator.source.rules().at(term, path), term.at(path)) else {
            return Ok(term.clone());
        };
        let (image, at) = locate(translator, term, path)?;
        self.charge_work(image.size())?;
        let Some(at) = at else { return Ok(term.clone()) };
        let Some(image_of_redex) = image.at(&at) else { return Ok(term.clone()) };
        // `is_applied` matters only for μ, whose redex is a co-term that may be the `l` of a command `t l`.
        let is_applied = term.ancestors(path).last().is_some_and(|(parent, _)| parent.form() == Form::Cut);
        match ProofCase::of_rule(redex.rule.id) {
            Some(ProofCase::Beta) => self.case_beta(&at, source_redex)?,
            Some(ProofCase::Pi) => self.case_pi(&at, source_redex)?,
            Some(ProofCase::Sigma) => self.case_sigma(&at, image_of_redex, source_redex.body())?,
            Some(ProofCase::Mu) => self.case_mu(&at, image_of_redex, source_redex, is_applied)?,
            Some(ProofCase::Epsilon) => self.item_4(&at, source_redex.body())?,
            Some(ProofCase::Beta2) => self.case_beta2(&at, source_redex)?,
            Some(ProofCase::Beta0) => self.propose(&at, &[])?,
            None => {}
        }
        Ok(redex.contract(term))
    }

    /// The case of β. With `L = (l : G, K)`, the image `((λx.t) (u :: l) : G, K)` is `[(λm. m L ū) (λwx. w t̄); G]`. It
    /// reduces to `(λx. L t̄) ū`, and item 5 then applies to `L t̄`.
    fn case_beta(&mut self, at: &Path, command: &Expr) -> Result<(), Limit> {
        self.pass_value(at)?;
        self.propose(at, &[FUNCTION])?;
        self.item_5(&at.join(&[FUNCTION, BODY]), coterm_after_argument(command))
    }

    /// The case of β for types. With `L = (l : G, K)`, the image `((ΛX.t) (B :: l) : G, K)` is
    /// `[(λm. L (m B*)) (ΛX. t̄); G]`. It reduces to `L [B*/X]t̄`, and item 5 then applies.
    fn case_beta2(&mut self, at: &Path, command: &Expr) -> Result<(), Limit> {
        self.pass_value(at)?;
        self.propose(at, &[ARGUMENT])?;
        self.item_5(at, coterm_after_argument(command))
    }

    /// The case of π, which is item 7. `command` is `{t l} E`, where `E` is a co-term that is not a selection `(x) c`.
    /// Its image differs from the image of its reduct only in that the inner command `t l` gets `s(G)` in place of `G`.
    /// Item 4 removes that unit.
    fn case_pi(&mut self, at: &Path, command: &Expr) -> Result<(), TranslationError> {
        // `body` gives the first child, so this goes from `{t l} E` to `{t l}`, and then to `t l`.
        let inner_command = command.body().body();
        self.item_4(at, inner_command)
    }

    /// The case of σ, which turns `t (x) c` into `[t/x]c`. `image` is `(λx. (c : G, K)) t̄`.
    fn case_sigma(&mut self, at: &Path, image: &Expr, t: &Expr) -> Result<(), TranslationError> {
        self.propose(at, &[])?;
        // `body` gives the first child, so this goes to the function `λx. (c : G, K)`, and then under its binder.
        self.item_1(at, image.body().body(), t)
    }

    /// The case of μ, which turns `(x) x l` into `l`. `is_applied` says that this selection is the co-term of a command
    /// `t (x) x l`. The image is then `(l : G, K) t̄` after item 6, and item 5 reduces that to `(t l : G, K)`.
    fn case_mu(&mut self, at: &Path, image: &Expr, selection: &Expr, is_applied: bool) -> Result<(), TranslationError> {
        self.item_6(at, image, selection)?;
        if is_applied {
            self.item_5(&at.up(1), &selection.body().children()[1])?;
        }
        Ok(())
    }

    /// Item 1: `[t̄/x](T : G, K) →* ([t/x]T : G, K)`. Each `x s(G) K` of `before` has become `t̄ s(G) K`, which reduces
    /// to `(t : G, K)`. `before` is `(T : G, K)` before the substitution.
    fn item_1(&mut self, at: &Path, before: &Expr, t: &Expr) -> Result<(), TranslationError> {
        let garbage_paths = self.paths_of_garbage(t)?;
        // `x` is applied to `K`, and first to `s(G)` if the translation has garbage.
        let argument_count = 1 + usize::from(self.translator.translation.has_garbage);
        // The occurrences are taken from right to left. The `K` of one occurrence may hold others, and reducing
        // `t̄ s(G) K` moves that `K`, which would make their paths wrong.
        for occurrence in occurrences(before, 0).iter().rev() {
            let application = at.join(&occurrence.up(argument_count));
            self.pass_garbage_and_continuation(&application)?;
            self.spend_unit(&application, &garbage_paths)?;
        }
        Ok(())
    }

    /// Item 4: `(T : s(G), K) →⁺ (T : G, K)`.
    fn item_4(&mut self, at: &Path, t: &Expr) -> Result<(), TranslationError> {
        Ok(self.spend_unit(at, &self.paths_of_garbage(t)?)?)
    }

    /// Item 5: `(l : G, K) t̄ →* (t l : G, K)`.
    fn item_5(&mut self, at: &Path, l: &Expr) -> Result<(), Limit> {
        // If `l` is a selection `(x) c`, the two sides are already equal.
        if !l.is_evaluation_context() {
            return Ok(());
        }
        // The redex is `(λw. …) t̄`, which is administrative. After a μ-step, that `λw` is the former `λx` of the
        // selection. Its provenance still says that it simulates a source rule, so the step's kind must be given here.
        self.steps.push((at.clone(), Some(StepKind::Admin)));
        self.pass_garbage_and_continuation(at)
    }

    /// Item 6: `λx. (x l : G, K) →⁺ (l : G, K)`, where `image` is the left side. Unless `l` is a selection, the left
    /// side is `λx. x s(G) K′`.
    fn item_6(&mut self, at: &Path, image: &Expr, selection: &Expr) -> Result<(), TranslationError> {
        let command = selection.body();
        if !command.children()[1].is_evaluation_context() {
            self.case_sigma(&at.join(&[BODY]), image.body(), command.body())?;
        } else if self.translator.translation.has_garbage {
            // This is the path of `s(G)` in `λx. x s(G) K′`.
            self.spend_unit(at, &[Path(vec![BODY, FUNCTION, ARGUMENT])])?;
        }
        Ok(())
    }

    /// Proposes the steps of `[(λm. M) V; G] →⁺ [V/m]M`.
    fn pass_value(&mut self, at: &Path) -> Result<(), Limit> {
        if self.translator.translation.has_garbage {
            self.propose(at, &[])?;
        }
        self.propose(at, &[])
    }

    /// Counts some work, and fails once the total is past the limit for one witness.
    fn charge_work(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work;
        if self.work > OUTPUT_BYTES / 8 { Err(Limit::Witness) } else { Ok(()) }
    }

    /// Proposes one β-step, whose redex is at the path `below` within the part at `at`.
    fn propose(&mut self, at: &Path, below: &[ChildIndex]) -> Result<(), Limit> {
        self.steps.push((at.join(below), None));
        // The 16 stands for the fixed cost of storing a step, however short its path is.
        self.charge_work(at.len() + below.len() + 16)
    }

    /// Returns the path of each occurrence of `G` in `(t : G, K)`.
    fn paths_of_garbage(&self, t: &Expr) -> Result<Vec<Path>, TranslationError> {
        if !self.translator.translation.has_garbage {
            return Ok(Vec::new());
        }
        // The image is `λg k. (t : g, k)`, so under its two binders `g` has the de Bruijn index 1.
        Ok(occurrences(self.translator.image(t)?.body().body(), 1))
    }

    /// Proposes the steps of `s(G) →⁺ G` at each of these places below `at`.
    fn spend_unit(&mut self, at: &Path, places: &[Path]) -> Result<(), Limit> {
        // `s` is the identity, or with `Successor::Unit` it is `λx. (λd. x) (λz.z)`, which needs a second β-step.
        let steps_per_unit = if self.translator.successor == Successor::Unit { 2 } else { 1 };
        places.iter().try_for_each(|place| (0..steps_per_unit).try_for_each(|_| self.propose(at, place)))
    }

    /// Proposes the steps of `t̄ G K →⁺ (t : G, K)`.
    fn pass_garbage_and_continuation(&mut self, at: &Path) -> Result<(), Limit> {
        if self.translator.translation.has_garbage {
            self.propose(at, &[FUNCTION])?;
        }
        self.propose(at, &[])
    }
}
