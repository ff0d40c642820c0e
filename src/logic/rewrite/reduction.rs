//! A reduction follows a strategy until it reaches a normal form, a cycle or a limit.
//!
//! The term is held in a zipper, whose *focus* is the part where the next step happens. *Work* is the number of nodes
//! that the steps have made or visited. To *freeze* a bound variable is to replace it by a constant for a while, so
//! that steps need not renumber its de Bruijn index; `freezer.rs` has the details.

use super::freezer::{FREEZING_THRESHOLD, Freezer};
use super::zipper::Zipper;
use super::{Redex, Rule, Rules, Strategy, machine};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::NODES;

/// The default limit on the number of steps of a reduction.
pub const MAX_STEPS: u64 = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The strategy has no step left.
    Normal,
    /// The strategy came back to an earlier term.
    Cycle,
    /// The reduction reached its limit on steps, on the size of the term, or on work.
    Limit,
    /// The steps that were asked for have been taken.
    Stopped,
}

impl Outcome {
    pub fn id(self) -> &'static str {
        match self {
            Outcome::Normal => "normal",
            Outcome::Cycle => "cycle",
            Outcome::Limit => "limit",
            Outcome::Stopped => "stopped",
        }
    }
}

/// A reduction under way. Between steps, its focus is on the next redex.
pub struct Reduction {
    zipper: Zipper,
    strategy: Strategy,
    random: fastrand::Rng,
    steps: u64,
    nodes_made: u64,
    max_steps: u64,
    /// The maximum size of the term, in nodes.
    max_size: usize,
    /// Whether the reduction ended because the next step would have made the term too large.
    has_exceeded_size: bool,
    /// The limit on work, if the caller has set one.
    work_limit: Option<u64>,
    /// Cycles are found by Brent's method, which compares each term with the term at the last step whose number is a
    /// power of two. This field has the hash of that earlier term, and the term itself if the zipper was shallow.
    /// Rebuilding a term from a deep zipper is costly, so such a term is stored only once its hash has recurred.
    checkpoint: Option<(u64, Option<Expr>)>,
    /// The outcome, once the reduction has ended.
    end: Option<Outcome>,
    /// The abstractions that `strip_root_abstractions` has removed. The field is `None` if this reduction may not
    /// remove any.
    stripped: Option<Vec<Form>>,
    /// The freezer, if this reduction may freeze variables.
    freezer: Option<Freezer>,
}

impl Reduction {
    pub fn new(rules: Rules, expr: Expr, strategy: Strategy, max_steps: u64) -> Reduction {
        let seed = if let Strategy::Random(seed) = strategy { seed } else { 0 };
        let zipper = Zipper::new(rules, expr);
        let random = fastrand::Rng::with_seed(seed);
        let mut reduction = Reduction {
            zipper,
            strategy,
            random,
            steps: 0,
            nodes_made: 0,
            max_steps,
            max_size: NODES,
            has_exceeded_size: false,
            work_limit: None,
            checkpoint: None,
            end: None,
            stripped: None,
            freezer: None,
        };
        reduction.end = reduction.move_to_next_redex();
        reduction
    }

    /// Makes the reduction end with `Outcome::Limit` where a step would give the term more than `nodes` nodes.
    pub fn within(self, nodes: usize) -> Reduction {
        Reduction { max_size: nodes.min(NODES), ..self }
    }

    /// Makes the reduction end with `Outcome::Limit` once its work exceeds `nodes` nodes.
    pub fn with_work_limit(self, nodes: u64) -> Reduction {
        Reduction { work_limit: Some(nodes), ..self }
    }

    /// Returns the limit on the term's size, if the reduction ended because the next step would have exceeded it.
    pub fn exceeded_size_limit(&self) -> Option<usize> {
        self.has_exceeded_size.then_some(self.max_size)
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many nodes the steps have made or looked at.
    pub fn work(&self) -> u64 {
        self.zipper.work
    }

    /// Roughly how many nodes the steps have made. Unlike `work`, this leaves out the walks to the redexes.
    pub fn nodes_made(&self) -> u64 {
        self.nodes_made
    }

    /// The term after the steps so far.
    pub fn term(&self) -> Expr {
        // Thawing turns the constants back into variables, starting from the constant with the number 0.
        self.freezer.as_ref().map_or_else(|| self.zipper.whole(), |freezer| freezer.thawed(&self.zipper, 0))
    }

    /// Lets the later steps freeze variables, if the rules and the strategy allow that. The steps stay the same, and so
    /// do the annotations, but a cycle may be noticed at a later step. Freezing starts once the steps make more than
    /// `threshold` new nodes on average.
    pub fn start_freezing(&mut self, threshold: u64) {
        if self.zipper.rules.allow_freezing() && self.strategy.why_it_stops_early().is_none() {
            self.freezer = Some(Freezer::new(threshold, self.zipper.work));
        }
    }

    pub fn has_frozen(&self) -> bool {
        self.freezer.as_ref().is_some_and(|freezer| freezer.has_frozen)
    }

    /// The last term, with the abstractions that were taken off its root put back.
    fn into_term(mut self) -> Expr {
        self.with_freezer(Freezer::thaw);
        let Reduction { zipper, stripped, .. } = self;
        let body = zipper.into_whole();
        let stripped = stripped.unwrap_or_default();
        let body = if stripped.is_empty() { body } else { body.without_eigenvariables(stripped.len() as Depth) };
        stripped.into_iter().rev().fold(body, |body, binder| Expr::new(binder, [body]))
    }

    /// Calls `action` if freezing is on. The last argument of `action` is the number of stripped abstractions, whose
    /// variables have taken the first numbers for constants.
    fn with_freezer(&mut self, action: impl FnOnce(&mut Freezer, &mut Zipper, Depth)) {
        if let Some(freezer) = &mut self.freezer {
            action(freezer, &mut self.zipper, self.stripped.as_ref().map_or(0, Vec::len) as Depth);
        }
    }

    /// Runs to the end, and returns the outcome, the number of steps and the last term. This is faster than `finish`,
    /// but may lose type annotations. Freezing starts once the steps make more than `threshold` new nodes on average.
    pub fn finish_with_freezing(mut self, threshold: u64) -> (Outcome, u64, Expr) {
        self.stripped = Some(Vec::new());
        self.freezer = Some(Freezer::new(threshold, 0));
        (self.finish(), self.steps, self.into_term())
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.end
    }

    /// The redex of the next step, unless the reduction has ended.
    pub fn next_redex(&self) -> Option<Redex> {
        Some(Redex { path: self.zipper.path(), ..self.zipper.redex().filter(|_| self.end.is_none())? })
    }

    pub fn next_rule(&self) -> Option<&'static Rule> {
        self.zipper.redex().filter(|_| self.end.is_none()).map(|redex| redex.rule)
    }

    /// Takes the next step. Returns false if the reduction has ended without taking one.
    pub fn step(&mut self) -> bool {
        if self.end.is_some() {
            return false;
        }
        // The stripped abstractions count towards the size of the term.
        let max_body_size = self.max_size - self.stripped.as_ref().map_or(0, Vec::len);
        if !self.zipper.contract(max_body_size) {
            self.has_exceeded_size = true;
            self.end = Some(Outcome::Limit);
            return false;
        }
        self.steps += 1;
        self.with_freezer(Freezer::after_step);
        self.end = self.move_to_next_redex();
        true
    }

    pub fn finish(&mut self) -> Outcome {
        while self.step() {}
        self.end.unwrap_or(Outcome::Limit)
    }

    /// Moves to the next redex, or returns the outcome if the reduction ends here.
    fn move_to_next_redex(&mut self) -> Option<Outcome> {
        let work_before = self.zipper.work;
        // Counting visits only the nodes that have no cached count, which are those that the last step has made.
        let redex_count = self.zipper.count();
        if self.steps > 0 {
            self.nodes_made += self.zipper.work - work_before;
        }
        if redex_count == 0 {
            return Some(Outcome::Normal);
        }
        self.strip_root_abstractions();
        match self.strategy {
            // `seek(n)` moves to the redex that has `n` others before it.
            Strategy::Outermost => self.zipper.seek(0),
            Strategy::Innermost => self.zipper.seek_innermost(),
            Strategy::Random(_) => self.zipper.seek(self.random.u64(..redex_count as u64) as usize),
            // Call by name, call by value and head reduction may find no step although redexes are left.
            partial_strategy if self.zipper.seek_by(partial_strategy) => {}
            _ => return Some(Outcome::Normal),
        }
        self.with_freezer(Freezer::before_step);
        if self.has_cycled() {
            return Some(Outcome::Cycle);
        }
        (self.steps >= self.max_steps || self.exceeds_work_limit()).then_some(Outcome::Limit)
    }

    /// Takes the abstractions off the root, since no step can remove them, and turns their variables into constants. A
    /// part that uses only those variables is then closed, so a step can move it without copying it to renumber its de
    /// Bruijn indices.
    fn strip_root_abstractions(&mut self) {
        let Some(stripped) = self.stripped.as_mut().filter(|_| self.zipper.is_abstraction()) else { return };
        let mut body = self.zipper.whole();
        while body.is_abstraction() {
            stripped.push(body.form());
            body = body.body().clone();
        }
        // The constants are called eigenvariables. `into_term` turns them back into de Bruijn indices.
        self.zipper.restart(body.with_eigenvariables(stripped.len() as Depth));
        self.checkpoint = None;
    }

    /// Whether the term equals the one at the checkpoint. Also sets a new checkpoint when the number of steps is 0 or a
    /// power of two.
    fn has_cycled(&mut self) -> bool {
        let fingerprint = self.zipper.fingerprint();
        if let Some((_, term)) = self.checkpoint.as_mut().filter(|(seen, _)| *seen == fingerprint) {
            let now = self.zipper.whole();
            // Equal hashes do not prove a cycle. The current term is compared with the stored term, and then replaces
            // it.
            let earlier = term.replace(now.clone());
            return earlier == Some(now);
        }
        if self.steps == 0 || self.steps.is_power_of_two() {
            let is_cheap_to_rebuild = self.zipper.depth() < 1000;
            self.checkpoint = Some((fingerprint, is_cheap_to_rebuild.then(|| self.zipper.whole())));
        }
        false
    }

    /// Whether the work is past its limit. Without this limit, a term whose steps cost ever more could run for days
    /// before it reached the limit on steps or on size. By default, the limit is 10 nodes for each step that may be
    /// taken, and 100 more for each step that has been taken.
    fn exceeds_work_limit(&self) -> bool {
        let usual = || self.max_steps.max(MAX_STEPS).saturating_mul(10).saturating_add(self.steps * 100);
        self.zipper.work > self.work_limit.unwrap_or_else(usual)
    }
}

/// A shortcut says which optimisations a reduction may use when the caller wants only its last term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    /// No optimisation is used, as when type annotations must survive.
    None,
    /// The reduction is first run with freezing, and that result is used if it is a normal form. Freezing may delay the
    /// step at which a cycle is noticed, so for any other outcome the reduction is run again without freezing.
    FreezingIfNormal,
    /// Variables may be frozen, and type annotations may be lost.
    Freezing,
    /// The only rule is β of the λ-calculus, so the environment machine of `machine.rs` may run. If the machine gives
    /// up, variables may be frozen.
    PlainBeta,
}

/// Runs a whole reduction, and returns its outcome, its number of steps and its last term.
pub fn reduce(
    rules: Rules,
    expr: &Expr,
    strategy: Strategy,
    max_steps: u64,
    shortcut: Shortcut,
) -> (Outcome, u64, Expr) {
    if shortcut == Shortcut::PlainBeta
        && strategy == Strategy::Outermost
        && let Some((normal, steps)) = machine::normalise(expr, max_steps)
    {
        return (Outcome::Normal, steps, normal);
    }
    let start = || Reduction::new(rules, expr.clone(), strategy, max_steps);
    let may_freeze = match shortcut {
        Shortcut::None => false,
        // The plain reduction stops at the first cycle that it notices. With freezing, the cycle may go unnoticed, and
        // random steps may then leave the cycle and reach a normal form. The two outcomes would differ.
        Shortcut::FreezingIfNormal if matches!(strategy, Strategy::Random(_)) => false,
        // Freezing needs a strategy that stops only at a normal form, unlike call by name, for example.
        _ => strategy.why_it_stops_early().is_none(),
    };
    if may_freeze {
        let (outcome, steps, last_term) = start().finish_with_freezing(FREEZING_THRESHOLD);
        if shortcut != Shortcut::FreezingIfNormal || outcome == Outcome::Normal {
            return (outcome, steps, last_term);
        }
    }
    let mut reduction = start();
    (reduction.finish(), reduction.steps(), reduction.into_term())
}
