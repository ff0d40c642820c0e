//! The subformulas of a problem, each kept once and known by its number. A formula that doubles at each level stays small.

pub type FormulaId = usize;

pub const FALSUM: FormulaId = 0;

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
    /// For each formula, whether it stands negatively in a sequent, and so can come to be a hypothesis.
    pub fn negative_parts(&self, hypotheses: &[FormulaId], goal: FormulaId) -> Vec<bool> {
        let mut is_negative = vec![false; self.shapes.len()];
        let mut is_positive = is_negative.clone();
        hypotheses.iter().for_each(|hypothesis| is_negative[*hypothesis] = true);
        is_positive[goal] = true;
        for (formula, shape) in self.shapes.iter().enumerate().rev() {
            let signs = [is_negative[formula], is_positive[formula]];
            let parts = match *shape {
                Shape::Atom | Shape::Falsum => continue,
                Shape::And(a, b) | Shape::Or(a, b) => [(a, signs), (b, signs)],
                Shape::Implies(a, b) => [(a, [signs[1], signs[0]]), (b, signs)],
            };
            for (part, [negative, positive]) in parts {
                is_negative[part] |= negative;
                is_positive[part] |= positive;
            }
        }
        is_negative
    }

    /// For each formula, whether a world forces it. `has_atom` gives the world's atoms, and `is_forced_above` says
    /// whether every higher world forces a formula.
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
