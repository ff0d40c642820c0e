//! The terms of a calculus, closed or over some free variables, counted by size and made from their numbers.

use super::names::readable;
use super::parts::variable_sort;
use crate::calculus::{Calculus, Level, Shape};
use crate::syntax::build::{bound, free, leaf};
use crate::syntax::{Expr, Form, Index, Name, Sort};

/// A number of terms, or the number of one among them.
pub type Count = u128;

const MAX_SIZE: usize = 64;
pub const MOST_FREE: usize = 9;
const SORTS: [Sort; 4] = [Sort::Term, Sort::CoTerm, Sort::Command, Sort::Type];

pub fn read_size(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|size| *size <= MAX_SIZE).ok_or(format!("a size is a number of nodes, at most {MAX_SIZE}"))
}

/// A form with the sorts of its children.
type Production = (Form, &'static [Sort]);

/// The forms of a sort, apart from variables.
fn grammar(calculus: &Calculus, sort: Sort) -> Vec<Production> {
    use Sort::{CoTerm, Command, Term, Type};
    let (x, shape, quantifies) = (Name::default(), calculus.shape, calculus.has_quantifiers());
    let all: &[(Sort, bool, Production)] = &[
        (Term, true, (Form::Lam(x), &[Term])),
        (Term, quantifies, (Form::TypeLam(x), &[Term])),
        (Term, shape == Shape::Plain, (Form::App, &[Term, Term])),
        (Term, shape == Shape::Plain && quantifies, (Form::TypeApp, &[Term, Type])),
        (Term, matches!(shape, Shape::General | Shape::Multiary), (Form::GApp, &[Term, Term, CoTerm])),
        (Term, shape == Shape::Explicit, (Form::Cut, &[Term, CoTerm])),
        (Term, shape == Shape::Sequent, (Form::Braces, &[Command])),
        (Term, shape == Shape::Classical, (Form::Mu(x), &[Command])),
        (CoTerm, shape == Shape::Sequent, (Form::Nil, &[])),
        (CoTerm, shape >= Shape::Multiary, (Form::Cons, &[Term, CoTerm])),
        (CoTerm, quantifies, (Form::TypeCons, &[Type, CoTerm])),
        (CoTerm, true, (Form::Sel(x), if calculus.has_commands() { &[Command] } else { &[Term] })),
        (Command, calculus.has_commands(), (Form::Cut, &[Term, CoTerm])),
        (Type, quantifies, (Form::Bot, &[])),
        (Type, quantifies, (Form::Arrow, &[Type, Type])),
        (Type, quantifies, (Form::Forall(x), &[Type])),
        (Type, calculus.level >= Level::Omega, (Form::OpLam(x), &[Type])),
        (Type, calculus.level >= Level::Omega, (Form::OpApp, &[Type, Type])),
    ];
    all.iter().filter(|(of, is_present, _)| *of == sort && *is_present).map(|(.., production)| *production).collect()
}

/// How many variables are in scope. No calculus has both co-variables and type variables.
#[derive(Clone, Copy, Default)]
struct Scope {
    terms: usize,
    others: usize,
}

impl Scope {
    fn under(self, form: Form) -> Scope {
        match variable_sort(form) {
            None => self,
            Some(Sort::Term) => Scope { terms: self.terms + 1, ..self },
            Some(_) => Scope { others: self.others + 1, ..self },
        }
    }

    fn variables(self, sort: Sort) -> usize {
        if sort == Sort::Term { self.terms } else { self.others }
    }
}

pub struct Terms {
    largest: usize,
    /// How many free variables a term may use.
    free: usize,
    grammar: [Vec<Production>; 4],
    /// The sort of the variables that are not terms.
    other: Option<Sort>,
    /// By size, scope and sort. A count that overflows stays at the maximum.
    counts: Vec<[Count; 4]>,
}

impl Terms {
    /// For the sizes up to `largest`. The error says that there are too many to number.
    pub fn new(calculus: &Calculus, largest: usize) -> Result<Terms, String> {
        Terms::open(calculus, largest, 0)
    }

    /// The same, with the free variables `x1` to `x{free}` in scope.
    pub fn open(calculus: &Calculus, largest: usize, free: usize) -> Result<Terms, String> {
        let other =
            calculus.has_covariables().then_some(Sort::CoTerm).or(calculus.has_quantifiers().then_some(Sort::Type));
        let grammar = SORTS.map(|sort| grammar(calculus, sort));
        let mut all = Terms { largest, free, grammar, other, counts: Vec::new() };
        let most_others = if other.is_some() { largest } else { 0 };
        all.counts = vec![[0; 4]; (largest + 1).pow(2) * (most_others + 1)];
        for size in 1..=largest {
            // Each variable in scope has cost a node.
            for terms in 0..=largest - size {
                for others in 0..=most_others.min(largest - size - terms) {
                    let scope = Scope { terms, others };
                    let cell = all.cell(size, scope);
                    all.counts[cell] = SORTS.map(|sort| all.sum(sort, size, scope));
                }
            }
        }
        if all.up_to(largest) == Count::MAX {
            return Err(format!("{} has too many terms at size {largest}: the limit is 2^128", calculus.id));
        }
        Ok(all)
    }

    pub fn of_size(&self, size: usize) -> Count {
        self.count(Sort::Term, size, Scope::default())
    }

    pub fn up_to(&self, size: usize) -> Count {
        (1..=size).map(|size| self.of_size(size)).fold(0, Count::saturating_add)
    }

    /// The term of this size that has `number` others before it. There must be one.
    pub fn nth(&self, size: usize, number: Count) -> Expr {
        self.make(Sort::Term, size, Scope::default(), &mut Vec::with_capacity(size), number)
    }

    /// The same among the terms of all sizes, smallest first.
    pub fn nth_of_any_size(&self, mut number: Count) -> Expr {
        let size = choose(1..=self.largest, |size| self.of_size(*size), &mut number);
        self.nth(size, number)
    }

    fn cell(&self, size: usize, scope: Scope) -> usize {
        (scope.others * (self.largest + 1) + scope.terms) * (self.largest + 1) + size
    }

    fn count(&self, sort: Sort, size: usize, scope: Scope) -> Count {
        self.counts[self.cell(size, scope)][sort as usize]
    }

    fn variables(&self, sort: Sort, size: usize, scope: Scope) -> Count {
        let has_variables = sort == Sort::Term || Some(sort) == self.other;
        if size == 1 && has_variables {
            (scope.variables(sort) + if sort == Sort::Term { self.free } else { 0 }) as Count
        } else {
            0
        }
    }

    fn sum(&self, sort: Sort, size: usize, scope: Scope) -> Count {
        let by_form = self.grammar[sort as usize].iter().map(|production| self.with_form(production, size, scope));
        by_form.fold(self.variables(sort, size, scope), Count::saturating_add)
    }

    fn with_form(&self, (form, children): &Production, size: usize, scope: Scope) -> Count {
        self.rows(children, size - 1, scope.under(*form))
    }

    /// The rows of expressions of these sorts whose sizes add up to `size`.
    fn rows(&self, sorts: &[Sort], size: usize, scope: Scope) -> Count {
        match sorts {
            [] => Count::from(size == 0),
            [only] => self.count(*only, size, scope),
            _ => (1..size).map(|first| self.rows_from(sorts, first, size, scope)).fold(0, Count::saturating_add),
        }
    }

    /// Those of them whose first has the size `first`.
    fn rows_from(&self, sorts: &[Sort], first: usize, size: usize, scope: Scope) -> Count {
        self.count(sorts[0], first, scope).saturating_mul(self.rows(&sorts[1..], size - first, scope))
    }

    /// `binders` has the sort of each variable in scope, outermost first.
    fn make(&self, sort: Sort, size: usize, scope: Scope, binders: &mut Vec<Sort>, mut number: Count) -> Expr {
        let variables = self.variables(sort, size, scope);
        if number < variables {
            if let Some(place) = number.checked_sub(scope.variables(sort) as Count) {
                return free(format!("x{}", place + 1).as_str());
            }
            let indexes = (0..).zip(binders.iter().rev()).filter(|(_, found)| **found == sort);
            return bound(choose(indexes, |_| 1, &mut number).0 as Index);
        }
        number -= variables;
        let productions = self.grammar[sort as usize].iter();
        let &(form, sorts) = choose(productions, |production| self.with_form(production, size, scope), &mut number);
        let (variable, inner, outer) = (variable_sort(form), scope.under(form), binders.len());
        let form = variable.map_or(form, |sort| form.renamed(readable(sort, scope.variables(sort))));
        binders.extend(variable);
        let mut left = size - 1;
        let mut child = |i: usize| {
            let (sorts, total) = (&sorts[i..], left);
            if let [last] = sorts {
                return self.make(*last, left, inner, binders, number);
            }
            let size = choose(1..total, |first| self.rows_from(sorts, *first, total, inner), &mut number);
            left -= size;
            let rests = self.rows(&sorts[1..], left, inner);
            let own = number / rests;
            number -= own * rests;
            self.make(sorts[0], size, inner, binders, own)
        };
        let expr = match sorts.len() {
            0 => leaf(form),
            1 => Expr::new(form, [child(0)]),
            2 => Expr::new(form, [child(0), child(1)]),
            _ => Expr::new(form, [child(0), child(1), child(2)]),
        };
        binders.truncate(outer);
        expr
    }
}

/// The group in which `number` falls. It becomes the number within that group.
fn choose<T>(mut groups: impl Iterator<Item = T>, count: impl Fn(&T) -> Count, number: &mut Count) -> T {
    let found = groups.find(|group| number.checked_sub(count(group)).map(|rest| *number = rest).is_none());
    found.expect("a term's number is less than the count of its groups")
}
