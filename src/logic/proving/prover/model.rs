//! Turns the worlds that the prover's search has found into a Kripke model that refutes the sequent.
//!
//! The model is first shrunk, by dropping the worlds and atoms that it does not need. It is then checked, by evaluating
//! the sequent in it. Last, the world in which the formula fails is found, for the explanation to the user.

use super::formula::{FormulaId, Shape};
use super::reading::FormulaTable;
use super::search::{self, WorldId};
use crate::logic::proving::Logic;
use crate::logic::syntax::Expr;
use std::collections::BTreeSet;

/// A model with more worlds than this is not reported, because its order relation could have millions of pairs.
const MOST_WORLDS: usize = 3_000;
/// The limit on the work of shrinking a model. Each attempt to drop a world or an atom evaluates every formula again.
const SHRINKING_FUEL: usize = 20_000_000;

#[derive(Clone, Debug)]
pub struct World {
    /// The atoms that this world forces.
    pub atoms: Vec<Expr>,
    /// The indexes of all the worlds that are higher than this one. Each index is greater than this world's own index.
    pub above: Vec<usize>,
}

/// The world in which a formula `A₁ → … → Aₙ → B` fails.
#[derive(Clone, Debug)]
pub struct FailingWorld {
    /// The index of the world in [`KripkeModel::worlds`].
    pub world: usize,
    /// The `Aᵢ`, which that world forces.
    pub holding: Vec<Expr>,
    /// The `B`, which that world does not force.
    pub failing: Expr,
    /// If `B` is a disjunction, this lists each disjunct of the form `C → D`, with a world that forces `C` and not `D`.
    pub implications: Vec<(Expr, usize)>,
}

/// A model whose first world forces every hypothesis of a sequent and none of its conclusions. A classical model has
/// only that world.
#[derive(Clone, Debug)]
pub struct KripkeModel {
    pub logic: Logic,
    pub worlds: Vec<World>,
    pub failure: FailingWorld,
}

/// A model whose atoms are given by their numbers in the prover's table of formulas.
#[derive(Clone)]
struct NumberedModel {
    /// For each world, the atoms that it forces.
    atoms: Vec<BTreeSet<FormulaId>>,
    /// For each world, the indexes of all the higher worlds.
    above: Vec<BTreeSet<usize>>,
}

impl NumberedModel {
    fn without_world(&self, dropped: usize) -> NumberedModel {
        let renumbered = |above: &BTreeSet<usize>| {
            above.iter().filter(|world| **world != dropped).map(|world| world - usize::from(*world > dropped)).collect()
        };
        let mut model = NumberedModel { atoms: self.atoms.clone(), above: self.above.iter().map(renumbered).collect() };
        model.atoms.remove(dropped);
        model.above.remove(dropped);
        model
    }

    /// Removes an atom from a world and from every world below it, since forcing must persist upwards.
    fn without_atom(&self, world: usize, atom: FormulaId) -> NumberedModel {
        let mut model = self.clone();
        for lower in (0..=world).filter(|lower| *lower == world || self.above[*lower].contains(&world)) {
            model.atoms[lower].remove(&atom);
        }
        model
    }

    /// Whether this is a Kripke model: `above` is transitive, a higher world has a greater index, and a higher world
    /// has all the atoms of a lower one.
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
pub struct SequentToRefute<'a> {
    pub table: &'a FormulaTable,
    pub hypotheses: &'a [FormulaId],
    pub conclusions: &'a [FormulaId],
}

impl SequentToRefute<'_> {
    /// Evaluates every formula in every world. The result is indexed by the world and then by the formula.
    fn forcing(&self, model: &NumberedModel) -> Vec<Vec<bool>> {
        let mut forcing: Vec<Vec<bool>> = vec![Vec::new(); model.atoms.len()];
        for world in (0..model.atoms.len()).rev() {
            crate::support::work::unwind_if_stopped();
            let is_forced_above =
                |formula: FormulaId| model.above[world].iter().all(|higher| forcing[*higher][formula]);
            forcing[world] = self.table.formulas.forced(|atom| model.atoms[world].contains(&atom), is_forced_above);
        }
        forcing
    }

    fn is_refuted_by(&self, model: &NumberedModel) -> bool {
        self.forcing(model).first().is_some_and(|root| {
            self.hypotheses.iter().all(|formula| root[*formula])
                && !self.conclusions.iter().any(|formula| root[*formula])
        })
    }

    /// Makes a model of `root` and the worlds above it, with `root` first. Returns `None` if there are too many worlds.
    fn model_from_root(&self, worlds: &[search::FoundWorld], root: WorldId) -> Option<NumberedModel> {
        let mut reached = BTreeSet::from([root]);
        // The search finds a world after the worlds above it, so one pass down the ids reaches all the higher worlds.
        for id in (0..=root).rev() {
            if reached.contains(&id) {
                reached.extend(&worlds[id].next);
            }
        }
        if reached.len() > MOST_WORLDS {
            return None;
        }
        // The model numbers the worlds the other way round: a world's index is its place in this descending list.
        let ids: Vec<WorldId> = reached.into_iter().rev().collect();
        let all_atoms = self.table.atoms();
        let atoms = ids.iter().map(|id| all_atoms.iter().copied().filter(|atom| worlds[*id].forces[*atom]).collect());
        let mut above: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); ids.len()];
        for (index, id) in ids.iter().enumerate().rev() {
            // `next` lists the worlds just above this one. A binary search in `ids` gives the index of each.
            let next_indexes = worlds[*id].next.iter().map(|next| ids.partition_point(|other| other > next));
            above[index] = next_indexes.flat_map(|next| above[next].iter().copied().chain([next])).collect();
        }
        Some(NumberedModel { atoms: atoms.collect(), above })
    }

    /// Drops each world and then each atom that the refutation can do without.
    fn shrunk(&self, mut model: NumberedModel) -> NumberedModel {
        let pair_count: usize = model.above.iter().map(|above| above.len() + 1).sum();
        let mut remaining_tries = SHRINKING_FUEL / (pair_count * self.table.types.len());
        let mut keep_if_refuting = |model: &mut NumberedModel, shrink: &dyn Fn(&NumberedModel) -> NumberedModel| {
            let Some(fewer_tries) = remaining_tries.checked_sub(1) else { return };
            remaining_tries = fewer_tries;
            let smaller = shrink(model);
            if self.is_refuted_by(&smaller) {
                *model = smaller;
            }
        };
        for world in (1..model.atoms.len()).rev() {
            keep_if_refuting(&mut model, &|model| model.without_world(world));
        }
        for world in 0..model.atoms.len() {
            for atom in model.atoms[world].clone() {
                keep_if_refuting(&mut model, &|model| model.without_atom(world, atom));
            }
        }
        model
    }

    /// Follows the goal down to the part that fails. At `a → b` it moves up to a world that forces `a` and not `b`, and
    /// at `a ∧ b` it takes a conjunct that the world does not force.
    fn failing_world(&self, model: &NumberedModel) -> Option<FailingWorld> {
        let forcing = self.forcing(model);
        let shapes = &self.table.formulas.shapes;
        // Only a formula that the prover has added itself has no type.
        let ty = |formula: FormulaId| self.table.types[formula].clone();
        let refuting_world = |world: usize, a: FormulaId, b: FormulaId| {
            [world]
                .into_iter()
                .chain(model.above[world].iter().copied())
                .find(|candidate| forcing[*candidate][a] && !forcing[*candidate][b])
        };
        let mut world = 0;
        let mut failing = *self.conclusions.last()?;
        let mut holding: Vec<Expr> = Vec::new();
        loop {
            failing = match shapes[failing] {
                Shape::Implies(a, b) => {
                    world = refuting_world(world, a, b)?;
                    holding.extend(ty(a));
                    b
                }
                Shape::And(a, b) if forcing[world][a] => b,
                Shape::And(a, _) => a,
                Shape::Atom | Shape::Falsum | Shape::Or(..) => break,
            };
        }
        let disjuncts = if let Shape::Or(a, b) = shapes[failing] { vec![a, b] } else { Vec::new() };
        let implication = |disjunct: FormulaId| match shapes[disjunct] {
            Shape::Implies(a, b) => ty(disjunct).zip(refuting_world(world, a, b)),
            _ => None,
        };
        Some(FailingWorld {
            world,
            holding,
            failing: ty(failing)?,
            implications: disjuncts.into_iter().filter_map(implication).collect(),
        })
    }

    /// Makes the shrunk and checked model from the search's worlds. Returns `None` if the model is too large, or does
    /// not refute the sequent.
    pub fn countermodel(&self, logic: Logic, worlds: &[search::FoundWorld], root: WorldId) -> Option<KripkeModel> {
        let whole = self.model_from_root(worlds, root)?;
        let single_world =
            |atoms: &BTreeSet<FormulaId>| NumberedModel { atoms: vec![atoms.clone()], above: vec![BTreeSet::new()] };
        // A single world that refutes the sequent is preferred, and classical logic accepts nothing else.
        let classical = whole.atoms.iter().map(single_world).find(|model| self.is_refuted_by(model));
        let model = match classical {
            Some(one_world) => self.shrunk(one_world),
            None if logic == Logic::Classical => return None,
            None => self.shrunk(whole),
        };
        if !model.is_ordered() || !self.is_refuted_by(&model) {
            return None;
        }
        let world = |(atoms, above): (&BTreeSet<FormulaId>, &BTreeSet<usize>)| World {
            atoms: atoms.iter().filter_map(|atom| self.table.types[*atom].clone()).collect(),
            above: above.iter().copied().collect(),
        };
        Some(KripkeModel {
            logic,
            worlds: model.atoms.iter().zip(&model.above).map(world).collect(),
            failure: self.failing_world(&model)?,
        })
    }
}
