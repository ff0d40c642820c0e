//! Random typed terms of any calculus, grown from its `typing` lines. This generator serves the calculi that `typed`
//! does not know, and the claims that ask for a closed typed term.

use super::grown::{SPARE_DEPTH, candidates, numbered_free_name, shares};
use super::names::{hint, one_in};
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Assumptions, Expr, Form, Index, Name, Problem, Sort};
use crate::logic::theory::{Premise, SequentTypes, TypingRule};
use fastrand::Rng;

/// How many rules one typed term may try, for each node that it is to have.
const TRIES_PER_NODE: usize = 200;

/// What each letter of a typing rule stands for.
type Letters = Vec<Option<Expr>>;

/// Whether a type has the shape that a rule gives it. The letters of the shape get their values.
fn fits(shape: &Expr, ty: &Expr, letters: &mut Letters) -> bool {
    match shape.form() {
        Form::Bound(letter) => letters[letter as usize].get_or_insert_with(|| ty.clone()) == ty,
        form => {
            form.matches(ty.form())
                && shape.children().iter().zip(ty.children()).all(|(shape, ty)| fits(shape, ty, letters))
        }
    }
}

/// This generator reads the typing rules from the conclusion up, and so never asks the checker.
struct TypedGrower<'a> {
    rng: &'a mut Rng,
    calculus: &'a Calculus,
    /// Each bound variable with its type, outermost first.
    scope: Vec<(Sort, Expr)>,
    assumed: Vec<(Name, Sort, Expr)>,
    tries: usize,
    /// Whether a variable may be assumed where none in scope has the type that is needed.
    may_assume: bool,
}

impl TypedGrower<'_> {
    fn ty(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(..=size);
        let forms = candidates(self.rng, self.calculus.signature(), Sort::Type, size);
        let is_usable = |production: &&Production| {
            production.form.hints().is_empty()
                && production.form != Form::OpApp
                && (size > 1 || production.form.arity() == 0)
        };
        match forms.into_iter().find(is_usable).filter(|_| size > 1 || !self.may_assume || self.rng.bool()) {
            Some(production) => Expr::built(production.form, |_| self.ty(size - 1)),
            None => free(numbered_free_name(Sort::Type, self.rng.usize(..2))),
        }
    }

    /// The type that a rule's shape stands for. A letter that the goal leaves open mostly gets a type that is already
    /// in use, so that the variables in scope fit.
    fn instance(&mut self, shape: &Expr, letters: &mut Letters, goal: &Expr, size: usize) -> Expr {
        let Form::Bound(letter) = shape.form() else {
            return shape.map_children(|_, part| self.instance(part, letters, goal, size));
        };
        let chosen = || match self.rng.u8(..3) {
            _ if size <= 1 => goal.clone(),
            0 if let Some((_, ty)) = self.rng.choice(&self.scope) => ty.clone(),
            1 => goal.clone(),
            _ => self.ty(3),
        };
        letters[letter as usize].get_or_insert_with(chosen).clone()
    }

    fn variable(&mut self, sort: Sort, ty: &Expr) -> Option<Expr> {
        let fitting = (0..).zip(self.scope.iter().rev()).filter(|(_, binding)| binding.0 == sort && binding.1 == *ty);
        let fitting: Vec<Index> = fitting.map(|(index, _)| index).collect();
        self.rng.choice(fitting).map(bound).or_else(|| self.may_assume.then(|| self.assume(sort, ty)))
    }

    fn assume(&mut self, sort: Sort, ty: &Expr) -> Expr {
        let known = self
            .assumed
            .iter()
            .find(|(_, assumed_sort, assumed)| *assumed_sort == sort && assumed == ty)
            .map(|(name, ..)| *name);
        let name = known.unwrap_or(numbered_free_name(sort, self.assumed.len()));
        self.assumed.extend(known.is_none().then(|| (name, sort, ty.clone())));
        free(name)
    }

    /// Gives the open letters of a rule values under which its first premise has a part of some constant's type. A
    /// constant such as `head` is otherwise hardly ever applied.
    fn aim_at_a_constant(&mut self, rule: &TypingRule, letters: &mut Letters) {
        let Some(Premise::Sequent(SequentTypes { right: Some(shape), .. })) = rule.premises.first() else { return };
        let constants =
            self.calculus.typing().all().filter(|constant| constant.premises.is_empty() && constant.letters == 0);
        let mut fitting: Vec<Letters> = Vec::new();
        for ty in constants.filter_map(|constant| constant.conclusion.right.as_ref()) {
            ty.visit_all(|part| {
                let mut extended = letters.clone();
                fitting.extend(fits(shape, part, &mut extended).then_some(extended));
            });
        }
        if let Some(chosen) = self.rng.choice(fitting) {
            *letters = chosen;
        }
    }

    fn by_rule(
        &mut self,
        production: &Production,
        rule: &TypingRule,
        goal: &SequentTypes,
        size: usize,
        spare: usize,
    ) -> Option<Expr> {
        let letters = &mut vec![None; rule.letters];
        let mut sides = [(&rule.conclusion.left, &goal.left), (&rule.conclusion.right, &goal.right)].into_iter();
        if !sides.all(|(shape, ty)| shape.as_ref().zip(ty.as_ref()).is_none_or(|(shape, ty)| fits(shape, ty, letters)))
        {
            return None;
        }
        self.tries = self.tries.checked_sub(1)?;
        if !self.may_assume && !one_in(self.rng, 4) {
            self.aim_at_a_constant(rule, letters);
        }
        let at_hand = &goal.right.clone().or(goal.left.clone()).unwrap_or_else(|| self.ty(2));
        let binders: Vec<Expr> =
            rule.binders.iter().map(|shape| self.instance(shape, letters, at_hand, size)).collect();
        let form = production.form.renamed_by(|_, sort| hint(self.rng, sort));
        let mut children: Vec<Expr> = Vec::new();
        for (child, share) in shares(self.rng, production, size).into_iter().enumerate() {
            let sort = production.sort_of_part(child);
            let outer = self.scope.len();
            self.scope.extend(
                form.binders_over(child).iter().map(|binder| (form.sort_of_binder(*binder), binders[*binder].clone())),
            );
            let made = match &rule.premises[child] {
                Premise::Sequent(SequentTypes { left, right }) => {
                    let [left, right] = [left, right]
                        .map(|shape| shape.as_ref().map(|shape| self.instance(shape, letters, at_hand, size)));
                    self.proof(
                        sort,
                        &SequentTypes { left, right },
                        if production.structure.parts[child].is_variable { 0 } else { share },
                        spare,
                    )
                }
                Premise::Lookup(shape) => {
                    let ty = self.instance(shape, letters, at_hand, size);
                    self.variable(sort, &ty)
                }
                Premise::Type(letter) => Some(self.instance(&bound(*letter), letters, at_hand, size)),
            };
            self.scope.truncate(outer);
            children.push(made?);
        }
        Some(Expr::built(form, |child| children[child].clone()))
    }

    fn proof(&mut self, sort: Sort, goal: &SequentTypes, size: usize, spare: usize) -> Option<Expr> {
        let signature = self.calculus.signature();
        let active = goal.left.as_ref().or(goal.right.as_ref()).filter(|_| signature.has_variables(sort));
        let is_leaf = self.may_assume && active.is_some() && (size == 0 || size == 1 && self.rng.bool());
        if let Some(ty) = active.filter(|_| !self.may_assume && size <= 1 && self.rng.bool())
            && let Some(variable) = self.variable(sort, ty)
        {
            return Some(variable);
        }
        let spare = if size <= 1 { spare.checked_sub(1) } else { Some(spare) }.filter(|_| !is_leaf);
        let rule_of = |production: &'static Production| {
            let rule = self.calculus.typing().of_form(production.form)?;
            (rule.premises.len() == production.form.arity()).then_some((production, rule))
        };
        let mut rules: Vec<(&Production, &TypingRule)> =
            candidates(self.rng, signature, sort, size).into_iter().filter_map(rule_of).collect();
        // A rule that builds the very connective of the goal makes a redex with the rule that has asked for it.
        if size > 1 && self.may_assume && !one_in(self.rng, 3) {
            let active = |types: &SequentTypes| types.left.clone().or(types.right.clone());
            rules.sort_by_key(|(_, rule)| active(&rule.conclusion).is_none_or(|shape| shape.is_variable()));
        }
        // A form that has every type, such as an error, would end most closed terms, so it comes last.
        let has_any_type = |rule: &TypingRule| {
            rule.premises.is_empty() && rule.conclusion.right.as_ref().is_some_and(Expr::is_variable)
        };
        if !self.may_assume && !one_in(self.rng, 8) {
            rules.sort_by_key(|(_, rule)| has_any_type(rule));
        }
        // A closed term of a function type may need an abstraction, however little of its size is left.
        let may_end =
            |production: &Production| production.form.arity() == 0 || !self.may_assume && production.form.arity() == 1;
        rules.retain(|(production, _)| size > 1 || active.is_none() || may_end(production));
        let node = spare.and_then(|spare| {
            rules.into_iter().find_map(|(production, rule)| self.by_rule(production, rule, goal, size, spare))
        });
        node.or_else(|| self.variable(sort, active?))
    }
}

/// A term of roughly `size` nodes. Its root has its type, and its free names are assumed. If it is to be closed, it
/// has a free name only where no closed term was found for its type.
pub fn proved(rng: &mut Rng, calculus: &Calculus, size: usize, is_closed: bool) -> Problem {
    let tries = if is_closed { TRIES_PER_NODE / 10 } else { TRIES_PER_NODE } * size;
    let mut grower =
        TypedGrower { rng, calculus, scope: Vec::new(), assumed: Vec::new(), tries, may_assume: !is_closed };
    let ty = grower.ty(4);
    let expr = grower.proof(Sort::Term, &SequentTypes::of_term(&ty), size, SPARE_DEPTH);
    let expr = expr.unwrap_or_else(|| grower.assume(Sort::Term, &ty));
    let used = expr.free_names();
    let types = grower.assumed.into_iter().filter(|(name, ..)| used.contains(name)).map(|(name, _, ty)| (name, ty));
    Problem {
        expr: expr.ascribed(ty),
        assumptions: Assumptions { types: types.collect(), ..Assumptions::default() }.into(),
    }
}
