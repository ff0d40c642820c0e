//! Names for binders. A binder keeps its hint unless that would capture, or put it at the wrong level.
//!
//! The first walk links each variable's uses in order. The second then knows, at a binder, whether
//! the present holder of its name is used again before the binder ends. Both are linear.

use crate::calculus::Calculus;
use crate::limit::deep;
use crate::syntax::{Expr, Form, Name, Note, Problem};
use ustr::UstrMap;

/// What the names have to get right.
#[derive(Clone, Copy, Debug, Default)]
pub struct Apart {
    /// The case of a name may decide between a term and a type.
    pub levels: bool,
    /// Annotations will be printed.
    pub annotations: bool,
}

type Variable = usize;
/// A use of a variable, numbered in the order of the walk.
type Use = u32;
const NEVER: Use = Use::MAX;
/// The depth at which the variable at the head of an expression is bound, if it is.
type Head = Option<usize>;

#[derive(Default)]
struct Namer {
    options: Apart,
    /// No `Λ` may hide another name.
    shows_types: bool,
    /// For each use, the next one of the same variable.
    next: Vec<Use>,
    /// For each variable, its next use; in the first walk, its first.
    upcoming: Vec<Use>,
    last: Vec<Use>,
    /// For each binder in pre-order, its variable and the first use after its body.
    binders: Vec<(Variable, Use)>,
    free: UstrMap<Variable>,
    scope: Vec<Variable>,
    /// Who each name means at this point.
    holders: UstrMap<Variable>,
    uses_passed: usize,
    binders_passed: usize,
    /// Where the search for a number goes on once the small ones are taken.
    high_number: usize,
}

/// The same expression, with hints that can be printed as they are.
pub fn apart(expr: &Expr, options: Apart) -> Expr {
    apart_from(expr, options, None)
}

/// The same, and no `Λ` has the name of another or of a type in the context: a derivation shows types that the term does not.
pub fn for_derivation(calculus: &Calculus, problem: &Problem) -> Problem {
    let levels = calculus.has_quantifiers();
    let types = problem.assumptions.types.values().chain(problem.expr.ascriptions());
    let taken = levels.then(|| types.flat_map(Expr::free_names).collect());
    Problem { expr: apart_from(&problem.expr, Apart { levels, annotations: false }, taken), ..problem.clone() }
}

fn apart_from(expr: &Expr, options: Apart, types_shown: Option<Vec<Name>>) -> Expr {
    let mut namer = Namer { options, shows_types: types_shown.is_some(), high_number: 20, ..Namer::default() };
    for name in types_shown.into_iter().flatten() {
        namer.variable(Form::Free(name));
    }
    namer.link(expr);
    namer.holders = namer.free.clone();
    if namer.binders.is_empty() { None } else { namer.rename(expr, None) }.unwrap_or_else(|| expr.clone())
}

impl Namer {
    fn new_variable(&mut self) -> Variable {
        self.upcoming.push(NEVER);
        self.last.push(NEVER);
        self.last.len() - 1
    }

    fn variable(&mut self, form: Form) -> Option<Variable> {
        match form {
            Form::Bound(index) => self.scope.iter().rev().nth(index as usize).copied(),
            // A binder may be called `Prop`, and would then hide the domain.
            Form::Prop => self.variable(Form::Free("Prop".into())),
            Form::Free(name) => self.free.get(&name).copied().or_else(|| {
                let variable = self.new_variable();
                self.free.insert(name, variable);
                Some(variable)
            }),
            _ => None,
        }
    }

    /// A `∀` shows its domain even without annotations, unless that is `Prop`.
    fn shows_note(&self, expr: &Expr) -> bool {
        if let Form::Forall(_) = expr.form() { expr.domain().is_some() } else { self.options.annotations }
    }

    fn link(&mut self, expr: &Expr) {
        if self.shows_note(expr) {
            deep(|| expr.noted().for_each(|ty| self.link(ty)));
        }
        if let Some(variable) = self.variable(expr.form()) {
            let this = self.next.len() as Use;
            self.next.push(NEVER);
            match std::mem::replace(&mut self.last[variable], this) {
                NEVER => self.upcoming[variable] = this,
                last => self.next[last as usize] = this,
            }
        } else if expr.form().binds().is_some() {
            let (binder, variable) = (self.binders.len(), self.new_variable());
            self.binders.push((variable, NEVER));
            self.scope.push(variable);
            deep(|| self.link(expr.body()));
            self.scope.pop();
            self.binders[binder].1 = self.next.len() as Use;
        } else {
            deep(|| expr.children().iter().for_each(|child| self.link(child)));
        }
    }

    /// `None` if nothing changes. `head` is passed down a spine, so that each is walked once.
    fn rename(&mut self, expr: &Expr, head: Option<Head>) -> Option<Expr> {
        let head = (self.options.levels && is_on_spine(expr.form()))
            .then(|| head.unwrap_or_else(|| head_of(expr, self.scope.len())));
        let mut note: Option<Note> = None;
        if self.shows_note(expr) {
            note = deep(|| expr.note().map(|note| note.map(|ty| self.rename(ty, None).unwrap_or_else(|| ty.clone()))));
        }
        let (mut form, mut children) = (expr.form(), [None, None, None]);
        if let Some(variable) = self.variable(form) {
            self.upcoming[variable] = self.next[self.uses_passed];
            self.uses_passed += 1;
        } else if let Some(hint) = form.binds() {
            let (variable, end) = self.binders[self.binders_passed];
            self.binders_passed += 1;
            let name = self.choose(
                if head == Some(Some(self.scope.len())) {
                    with_case(hint, matches!(form, Form::OpLam(_)))
                } else {
                    hint
                },
                form,
                end,
            );
            let hidden = self.holders.insert(name, variable);
            self.scope.push(variable);
            children[0] = deep(|| self.rename(expr.body(), head));
            self.scope.pop();
            match hidden {
                Some(hidden) => self.holders.insert(name, hidden),
                None => self.holders.remove(&name),
            };
            form = form.renamed(name);
        } else {
            for (i, child) in expr.children().iter().enumerate() {
                children[i] = deep(|| self.rename(child, head.filter(|_| i == 0)));
            }
        }
        (form != expr.form() || note.is_some() || children.iter().any(Option::is_some)).then(|| {
            let note = note.or_else(|| expr.note().cloned());
            expr.remake(form, note, expr.mark(), |i, child| children[i].take().unwrap_or_else(|| child.clone()))
        })
    }

    fn choose(&mut self, hint: Name, form: Form, end: Use) -> Name {
        let hides_none = self.shows_types && matches!(form, Form::TypeLam(_));
        let is_free =
            |name: &Name| self.holders.get(name).is_none_or(|&holder| !hides_none && self.upcoming[holder] >= end);
        // `\Lambda x.` would read as `Λx.`
        if is_free(&hint) && hint != "Lambda" {
            return hint;
        }
        let stem = match hint.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "*" => "a",
            "" => "x",
            stem => stem,
        };
        let mut numbered =
            (1..20).chain(self.high_number..).map(|number| (number, Name::from(&format!("{stem}{number}"))));
        let (number, name) = numbered.find(|(_, name)| is_free(name)).unwrap_or((0, hint));
        self.high_number = self.high_number.max(number + 1);
        name
    }
}

/// The depth of the binder of the variable at the head of `expr`, below its abstractions and applications.
fn head_of(mut expr: &Expr, mut depth: usize) -> Head {
    while is_on_spine(expr.form()) {
        (depth, expr) = (depth + expr.form().scope() as usize, expr.body());
    }
    if let Form::Bound(index) = expr.form() { depth.checked_sub(index as usize + 1) } else { None }
}

fn is_on_spine(form: Form) -> bool {
    matches!(form, Form::Lam(_) | Form::OpLam(_) | Form::App | Form::TypeApp | Form::OpApp)
}

fn with_case(hint: Name, upper: bool) -> Name {
    match (hint.starts_with(char::is_uppercase), upper) {
        (false, true) => "X".into(),
        (true, false) => "x".into(),
        _ => hint,
    }
}
