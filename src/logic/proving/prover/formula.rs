//! The formulas that the prover works on. Each distinct subformula is stored once, and is referred to by its index. So
//! a formula with many repeated parts takes little room, even if its text would be exponentially long.

pub type FormulaId = usize;

pub const FALSUM: FormulaId = 0;

/// The main connective of a formula, with its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Atom,
    Falsum,
    And(FormulaId, FormulaId),
    Or(FormulaId, FormulaId),
    Implies(FormulaId, FormulaId),
}

pub struct Formulas {
    /// Each formula comes after its parts.
    pub shapes: Vec<Shape>,
}

impl Formulas {
    /// Tells for each formula whether it occurs negatively in the sequent. Only a negative formula can become a
    /// hypothesis in a proof of the sequent.
    pub fn negative_parts(&self, hypotheses: &[FormulaId], goal: FormulaId) -> Vec<bool> {
        let mut is_negative = vec![false; self.shapes.len()];
        let mut is_positive = is_negative.clone();
        hypotheses.iter().for_each(|hypothesis| is_negative[*hypothesis] = true);
        is_positive[goal] = true;
        // In reverse order, each formula is visited before its parts, and passes its polarities down to them.
        for (formula, shape) in self.shapes.iter().enumerate().rev() {
            let same = [is_negative[formula], is_positive[formula]];
            let flipped = [is_positive[formula], is_negative[formula]];
            let parts = match *shape {
                Shape::Atom | Shape::Falsum => continue,
                Shape::And(a, b) | Shape::Or(a, b) => [(a, same), (b, same)],
                Shape::Implies(a, b) => [(a, flipped), (b, same)],
            };
            for (part, [negative, positive]) in parts {
                is_negative[part] |= negative;
                is_positive[part] |= positive;
            }
        }
        is_negative
    }

    /// Tells for each formula whether one world of a Kripke model forces it. `has_atom` gives the world's atoms, and
    /// `is_forced_above` says whether every higher world forces a formula.
    pub fn forced(
        &self,
        has_atom: impl Fn(FormulaId) -> bool,
        is_forced_above: impl Fn(FormulaId) -> bool,
    ) -> Vec<bool> {
        let mut forces: Vec<bool> = Vec::with_capacity(self.shapes.len());
        for (formula, shape) in self.shapes.iter().enumerate() {
            forces.push(match *shape {
                Shape::Atom => has_atom(formula),
                Shape::Falsum => false,
                Shape::And(a, b) => forces[a] && forces[b],
                Shape::Or(a, b) => forces[a] || forces[b],
                Shape::Implies(a, b) => (!forces[a] || forces[b]) && is_forced_above(formula),
            });
        }
        forces
    }
}
