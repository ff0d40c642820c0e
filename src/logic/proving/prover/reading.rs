//! Converts types into the prover's numbered formulas. A type whose connective the logic lacks, such as `∀X. A`, is
//! treated as an atom.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};
use crate::logic::proving::Logic;
use crate::logic::syntax::build::bot;
use crate::logic::syntax::{Expr, Form};
use crate::support::limit::with_stack_guard;
use rustc_hash::FxHashMap;

/// The formulas of one sequent, with the maps that give equal formulas the same number.
pub struct FormulaTable {
    logic: Logic,
    pub formulas: Formulas,
    /// For each formula, the type that it was converted from. A formula that the prover has added itself has none.
    pub types: Vec<Option<Expr>>,
    /// The number of each formula that has a connective.
    compounds: FxHashMap<Shape, FormulaId>,
    formula_of_type: FxHashMap<Expr, FormulaId>,
}

impl FormulaTable {
    /// Makes a table whose only formula is `⊥`, which has the number `FALSUM`.
    pub fn new(logic: Logic) -> FormulaTable {
        FormulaTable {
            logic,
            formulas: Formulas { shapes: vec![Shape::Falsum] },
            types: vec![Some(bot())],
            compounds: FxHashMap::default(),
            formula_of_type: FxHashMap::default(),
        }
    }

    fn add(&mut self, shape: Shape, ty: Option<&Expr>) -> FormulaId {
        self.formulas.shapes.push(shape);
        self.types.push(ty.cloned());
        self.types.len() - 1
    }

    /// Returns the number of the formula with this connective and these parts, and adds the formula if it is new.
    pub fn compound(&mut self, shape: Shape, ty: Option<&Expr>) -> FormulaId {
        if let Some(known) = self.compounds.get(&shape) {
            return *known;
        }
        let formula = self.add(shape, ty);
        self.compounds.insert(shape, formula);
        formula
    }

    /// Returns the number of the formula for a type, and adds the formula and its parts if they are new.
    pub fn formula(&mut self, ty: &Expr) -> FormulaId {
        if let Some(known) = self.formula_of_type.get(ty) {
            return *known;
        }
        // In any logic but the intuitionistic one, `∧`, `∨` and `⊥` are treated as atoms.
        let has_all_connectives = self.logic == Logic::Intuitionistic;
        let connective: Option<fn(FormulaId, FormulaId) -> Shape> = match ty.form() {
            Form::Arrow => Some(Shape::Implies),
            form if has_all_connectives && form.id() == "and" => Some(Shape::And),
            form if has_all_connectives && form.id() == "or" => Some(Shape::Or),
            _ => None,
        };
        let formula = match connective.zip(ty.pair()) {
            Some((connective, (a, b))) => {
                let shape = with_stack_guard(|| connective(self.formula(a), self.formula(b)));
                self.compound(shape, Some(ty))
            }
            None if has_all_connectives && ty.form() == Form::Bot => FALSUM,
            None => self.add(Shape::Atom, Some(ty)),
        };
        self.formula_of_type.insert(ty.clone(), formula);
        formula
    }

    pub fn atoms(&self) -> Vec<FormulaId> {
        (0..self.types.len()).filter(|formula| self.formulas.shapes[*formula] == Shape::Atom).collect()
    }
}
