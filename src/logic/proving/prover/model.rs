//! A Kripke model that refutes a sequent: made small, checked by forcing, and with the place where the formula fails.

use super::formula::{Formula, Shape};
use super::reading::Reading;
use super::search::{self, WorldId};
use crate::logic::proving::Logic;
use crate::logic::syntax::Expr;
use std::collections::BTreeSet;

/// A larger model is not given, since its order alone would have millions of pairs.
const MOST_WORLDS: usize = 3_000;
/// Each try to drop a world or an atom forces every formula again, so only so much forcing is spent on that.
const SHRINKING_FUEL: usize = 20_000_000;

#[derive(Clone, Debug)]
pub struct World {
    pub atoms: Vec<Expr>,
    /// All the worlds that are higher than this one. Each comes after it in the model.
    pub above: Vec<usize>,
}

/// The place where a formula `A₁ → … → Aₙ → B` fails.
#[derive(Clone, Debug)]
pub struct Failure {
    pub world: usize,
    /// The `Aᵢ`, which that world forces.
    pub holding: Vec<Expr>,
    /// The `B`, which it does not.
    pub failing: Expr,
    /// If `B` is a disjunction: each implication in it, with a world that forces its left side and not its right side.
    pub implications: Vec<(Expr, usize)>,
}

/// The first world forces the hypotheses, and no conclusion. A classical model has no other world.
#[derive(Clone, Debug)]
pub struct Model {
    pub logic: Logic,
    pub worlds: Vec<World>,
    pub failure: Failure,
}

/// A model by the prover's numbers.
#[derive(Clone)]
struct Frame {
    atoms: Vec<BTreeSet<Formula>>,
    above: Vec<BTreeSet<usize>>,
}

impl Frame {
    fn without_world(&self, dropped: usize) -> Frame {
        let renumbered = |above: &BTreeSet<usize>| {
            above.iter().filter(|world| **world != dropped).map(|world| world - usize::from(*world > dropped)).collect()
        };
        let mut frame = Frame { atoms: self.atoms.clone(), above: self.above.iter().map(renumbered).collect() };
        frame.atoms.remove(dropped);
        frame.above.remove(dropped);
        frame
    }

    /// An atom that a world lacks is lacked below it too.
    fn without_atom(&self, world: usize, atom: Formula) -> Frame {
        let mut frame = self.clone();
        for lower in (0..=world).filter(|lower| *lower == world || self.above[*lower].contains(&world)) {
            frame.atoms[lower].remove(&atom);
        }
        frame
    }

    /// Whether `above` is an order that goes forward in the list, along which no atom is lost.
    fn is_ordered(&self) -> bool {
        let is_higher = |world: usize, higher: usize| {
            higher > world
                && self.above[higher].is_subset(&self.above[world])
                && self.atoms[world].is_subset(&self.atoms[higher])
        };
        self.above.iter().enumerate().all(|(world, above)| above.iter().all(|higher| is_higher(world, *higher)))
    }
}

/// The sequent that a model must refute. Its last conclusion is its goal.
pub struct Claim<'a> {
    pub reading: &'a Reading,
    pub hypotheses: &'a [Formula],
    pub conclusions: &'a [Formula],
}

impl Claim<'_> {
    /// For each world and each formula, whether the one forces the other.
    fn forcing(&self, frame: &Frame) -> Vec<Vec<bool>> {
        let mut forcing: Vec<Vec<bool>> = vec![Vec::new(); frame.atoms.len()];
        for world in (0..frame.atoms.len()).rev() {
            crate::support::work::check();
            let is_forced_above = |formula: Formula| frame.above[world].iter().all(|higher| forcing[*higher][formula]);
            forcing[world] = self.reading.formulas.forced(|atom| frame.atoms[world].contains(&atom), is_forced_above);
        }
        forcing
    }

    fn is_refuted_by(&self, frame: &Frame) -> bool {
        self.forcing(frame).first().is_some_and(|root| {
            self.hypotheses.iter().all(|own| root[*own]) && !self.conclusions.iter().any(|own| root[*own])
        })
    }

    /// The worlds from a root up, the root first.
    fn frame(&self, worlds: &[search::World], root: WorldId) -> Option<Frame> {
        let mut reached = BTreeSet::from([root]);
        for id in (0..=root).rev() {
            if reached.contains(&id) {
                reached.extend(&worlds[id].next);
            }
        }
        let ids: Vec<WorldId> = Some(reached).filter(|all| all.len() <= MOST_WORLDS)?.into_iter().rev().collect();
        let all_atoms = self.reading.atoms();
        let atoms = ids.iter().map(|id| all_atoms.iter().copied().filter(|atom| worlds[*id].forces[*atom]).collect());
        let mut above: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); ids.len()];
        for (place, id) in ids.iter().enumerate().rev() {
            let next = worlds[*id].next.iter().map(|next| ids.partition_point(|other| other > next));
            above[place] = next.flat_map(|next| above[next].iter().copied().chain([next])).collect();
        }
        Some(Frame { atoms: atoms.collect(), above })
    }

    /// Drops each world and then each atom that the refutation can do without.
    fn shrunk(&self, mut frame: Frame) -> Frame {
        let pairs: usize = frame.above.iter().map(|above| above.len() + 1).sum();
        let mut tries = SHRINKING_FUEL / (pairs * self.reading.types.len());
        let mut keep_if_refuting = |frame: &mut Frame, smaller: &dyn Fn(&Frame) -> Frame| {
            let Some(left) = tries.checked_sub(1) else { return };
            tries = left;
            let smaller = smaller(frame);
            if self.is_refuted_by(&smaller) {
                *frame = smaller;
            }
        };
        for world in (1..frame.atoms.len()).rev() {
            keep_if_refuting(&mut frame, &|frame| frame.without_world(world));
        }
        for world in 0..frame.atoms.len() {
            for atom in frame.atoms[world].clone() {
                keep_if_refuting(&mut frame, &|frame| frame.without_atom(world, atom));
            }
        }
        frame
    }

    fn failure(&self, frame: &Frame) -> Option<Failure> {
        let forcing = self.forcing(frame);
        let shapes = &self.reading.formulas.shapes;
        let ty = |formula: Formula| self.reading.types[formula].clone();
        let refuting = |world: usize, a: Formula, b: Formula| {
            [world]
                .into_iter()
                .chain(frame.above[world].iter().copied())
                .find(|own| forcing[*own][a] && !forcing[*own][b])
        };
        let mut world = 0;
        let mut failing = *self.conclusions.last()?;
        let mut holding: Vec<Expr> = Vec::new();
        loop {
            failing = match shapes[failing] {
                Shape::Implies(a, b) => {
                    world = refuting(world, a, b)?;
                    holding.extend(ty(a));
                    b
                }
                Shape::And(a, b) => [a, b][usize::from(forcing[world][a])],
                Shape::Atom | Shape::Falsum | Shape::Or(..) => break,
            };
        }
        let sides = if let Shape::Or(a, b) = shapes[failing] { vec![a, b] } else { Vec::new() };
        let implication = |side: Formula| match shapes[side] {
            Shape::Implies(a, b) => ty(side).zip(refuting(world, a, b)),
            _ => None,
        };
        Some(Failure {
            world,
            holding,
            failing: ty(failing)?,
            implications: sides.into_iter().filter_map(implication).collect(),
        })
    }

    /// The model of the search's worlds. It is `None` if that is too large, or if forcing does not bear it out.
    pub fn refuted_by(&self, logic: Logic, worlds: &[search::World], root: WorldId) -> Option<Model> {
        let whole = self.frame(worlds, root)?;
        let alone = |atoms: &BTreeSet<Formula>| Frame { atoms: vec![atoms.clone()], above: vec![BTreeSet::new()] };
        let classical = whole.atoms.iter().map(alone).find(|frame| self.is_refuted_by(frame));
        let frame = self.shrunk(classical.or((logic != Logic::Classical).then_some(whole))?);
        if !frame.is_ordered() || !self.is_refuted_by(&frame) {
            return None;
        }
        let world = |(atoms, above): (&BTreeSet<Formula>, &BTreeSet<usize>)| World {
            atoms: atoms.iter().filter_map(|atom| self.reading.types[*atom].clone()).collect(),
            above: above.iter().copied().collect(),
        };
        Some(Model {
            logic,
            worlds: frame.atoms.iter().zip(&frame.above).map(world).collect(),
            failure: self.failure(&frame)?,
        })
    }
}
