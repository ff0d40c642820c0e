//! A reduction follows a strategy until it reaches a normal form, a cycle or a limit.

use super::freezer::{FREEZING_THRESHOLD, Freezer};
use super::zipper::Zipper;
use super::{Redex, Rule, Rules, Strategy, machine};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::NODES;

pub const MAX_STEPS: u64 = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The strategy has no step left.
    Normal,
    /// The strategy came back to an earlier term.
    Cycle,
    /// The reduction ran out of steps, of room or of work.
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
    /// The most nodes that the term may have.
    room: usize,
    has_outgrown: bool,
    allowance: Option<u64>,
    /// Cycles are found by Brent's method, and this is the fingerprint at the last step whose number is a power of two.
    /// A deep term is costly to put together, so it is stored only once its fingerprint has recurred.
    checkpoint: Option<(u64, Option<Expr>)>,
    end: Option<Outcome>,
    /// The abstractions that have been taken off the root. It is `None` where they must stay in place.
    peeled: Option<Vec<Form>>,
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
            room: NODES,
            has_outgrown: false,
            allowance: None,
            checkpoint: None,
            end: None,
            peeled: None,
            freezer: None,
        };
        reduction.end = reduction.choose();
        reduction
    }

    /// Makes the reduction end with a limit where a step would give the term more than `nodes` nodes.
    pub fn within(self, nodes: usize) -> Reduction {
        Reduction { room: nodes.min(NODES), ..self }
    }

    /// Makes the reduction end with a limit once its work exceeds `nodes` nodes.
    pub fn spending(self, nodes: u64) -> Reduction {
        Reduction { allowance: Some(nodes), ..self }
    }

    /// The size limit that the next step would have passed, if that is what ended the reduction.
    pub fn outgrown(&self) -> Option<usize> {
        self.has_outgrown.then_some(self.room)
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

    pub fn term(&self) -> Expr {
        self.zipper.whole()
    }

    /// The last term, with the abstractions that were taken off its root put back.
    fn into_term(mut self) -> Expr {
        self.with_freezer(Freezer::thaw);
        let Reduction { zipper, peeled, .. } = self;
        let body = zipper.into_whole();
        let peeled = peeled.unwrap_or_default();
        let body = if peeled.is_empty() { body } else { body.closed(peeled.len() as Depth) };
        peeled.into_iter().rev().fold(body, |body, binder| Expr::new(binder, [body]))
    }

    fn with_freezer(&mut self, act: impl FnOnce(&mut Freezer, &mut Zipper, Depth)) {
        if let (Some(freezer), Some(peeled)) = (&mut self.freezer, &self.peeled) {
            act(freezer, &mut self.zipper, peeled.len() as Depth);
        }
    }

    /// Runs to the end by short cuts that keep neither the terms on the way nor the annotations. Freezing starts once
    /// the steps make more than `threshold` new nodes on average.
    pub fn finish_bare(mut self, threshold: u64) -> (Outcome, u64, Expr) {
        self.peeled = Some(Vec::new());
        self.freezer = Some(Freezer::new(threshold));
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
        if !self.zipper.contract(self.room - self.peeled.as_ref().map_or(0, Vec::len)) {
            self.has_outgrown = true;
            self.end = Some(Outcome::Limit);
            return false;
        }
        self.steps += 1;
        self.with_freezer(Freezer::after_step);
        self.end = self.choose();
        true
    }

    pub fn finish(&mut self) -> Outcome {
        while self.step() {}
        self.end.unwrap_or(Outcome::Limit)
    }

    /// Moves to the next redex, or returns the outcome if the reduction ends here.
    fn choose(&mut self) -> Option<Outcome> {
        let work_before = self.zipper.work;
        let count = self.zipper.count();
        if self.steps > 0 {
            self.nodes_made += self.zipper.work - work_before;
        }
        if count == 0 {
            return Some(Outcome::Normal);
        }
        self.peel();
        match self.strategy {
            Strategy::Outermost => self.zipper.seek(0),
            Strategy::Innermost => self.zipper.seek_innermost(),
            Strategy::Random(_) => self.zipper.seek(self.random.u64(..count as u64) as usize),
            weak if self.zipper.seek_by(weak) => {}
            _ => return Some(Outcome::Normal),
        }
        self.with_freezer(Freezer::before_step);
        if self.has_cycled() {
            return Some(Outcome::Cycle);
        }
        (self.steps >= self.max_steps || self.is_overworked()).then_some(Outcome::Limit)
    }

    /// Takes the abstractions off the root, since no step can remove them. Once their variables are constants, the
    /// parts that use them are closed, and steps need not copy those parts just to renumber them.
    fn peel(&mut self) {
        let Some(peeled) = self.peeled.as_mut().filter(|_| self.zipper.is_abstraction()) else { return };
        let mut body = self.zipper.whole();
        while body.is_abstraction() {
            peeled.push(body.form());
            body = body.body().clone();
        }
        self.zipper.restart(body.opened(peeled.len() as Depth));
        self.checkpoint = None;
    }

    fn has_cycled(&mut self) -> bool {
        let fingerprint = self.zipper.fingerprint();
        if let Some((_, term)) = self.checkpoint.as_mut().filter(|(seen, _)| *seen == fingerprint) {
            let now = self.zipper.whole();
            return term.replace(now.clone()) == Some(now);
        }
        if self.steps == 0 || self.steps.is_power_of_two() {
            self.checkpoint = Some((fingerprint, (self.zipper.depth() < 1000).then(|| self.zipper.whole())));
        }
        false
    }

    /// A term whose steps cost ever more would take days to reach the other limits. The allowance
    /// is 10 new nodes for each step that may be taken, and 100 more for each that has been.
    fn is_overworked(&self) -> bool {
        let usual = || self.max_steps.max(MAX_STEPS).saturating_mul(10).saturating_add(self.steps * 100);
        self.zipper.work > self.allowance.unwrap_or_else(usual)
    }
}

/// A short cut says what a reduction may skip when only its end is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    /// Nothing may be skipped, as when annotations must survive.
    None,
    /// The short cuts of `Bare` are tried, and their result is used only if it is a normal form. They may notice a cycle
    /// some steps late, so any other outcome is found again by the plain reduction.
    BareIfNormal,
    /// Annotations may be lost, and variables may be frozen.
    Bare,
    /// The only rule is β of the λ-calculus, so the environment machine may run. This includes `Bare`.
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
        // A random reduction can leave a cycle again, so it could reach a normal form where the plain one reports a cycle.
        Shortcut::BareIfNormal if matches!(strategy, Strategy::Random(_)) => false,
        _ => strategy.why_it_stops_early().is_none(),
    };
    if may_freeze {
        let end = start().finish_bare(FREEZING_THRESHOLD);
        if shortcut != Shortcut::BareIfNormal || end.0 == Outcome::Normal {
            return end;
        }
    }
    let mut reduction = start();
    (reduction.finish(), reduction.steps(), reduction.into_term())
}
