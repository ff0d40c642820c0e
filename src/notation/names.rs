//! Names for binders. A binder keeps its hint unless that would capture, or put it at the wrong level.
//!
//! The first walk links each variable's uses in order. The second then knows, at a binder, whether
//! the present holder of its name is used again before the binder ends. Both are linear.

use crate::syntax::{Depth, Expr, Form, Name, NameMap, Note};

/// What the names have to get right.
#[derive(Clone, Copy, Debug, Default)]
pub struct Apart {
    /// The case of a name may decide between a term and a type.
    pub levels: bool,
    /// Annotations will be printed.
    pub annotations: bool,
}

/// The numbers below this are tried for every binder whose hint is taken.
pub const FEW_NUMBERS: usize = 20;

type Variable = usize;
/// A use of a variable, numbered in the order of the walk.
type Use = u32;
const NEVER: Use = Use::MAX;
/// The depth at which the variable at the head of an expression is bound, if it is.
type Head = Option<Depth>;

/// A binder's name, and the variable that had it before.
type Given = (Name, Option<Variable>);

enum Visit<'a> {
    /// The head is passed down a spine, so that each is walked once.
    Enter(&'a Expr, Option<Head>),
    Leave(&'a Expr),
}

#[derive(Default)]
struct Namer {
    options: Apart,
    /// No binder may hide another name.
    hides_none: bool,
    /// For each use, the next one of the same variable.
    next: Vec<Use>,
    /// For each variable, its next use; in the first walk, its first.
    upcoming: Vec<Use>,
    last: Vec<Use>,
    /// For each binder in pre-order, its variable and the first use after its body.
    binders: Vec<(Variable, Use)>,
    free: NameMap<Variable>,
    scope: Vec<Variable>,
    /// Who each name means at this point.
    holders: NameMap<Variable>,
    uses_passed: usize,
    binders_passed: usize,
    /// Where the search for a number goes on once the small ones are taken.
    high_number: usize,
}

/// The same expression, with hints that can be printed as they are.
pub fn apart(expr: &Expr, options: Apart) -> Expr {
    apart_from(expr, options, None)
}

/// With names that are `taken`, no binder has one of them, and none hides another name.
pub(super) fn apart_from(expr: &Expr, options: Apart, taken: Option<&[Name]>) -> Expr {
    let mut namer = Namer { options, hides_none: taken.is_some(), high_number: FEW_NUMBERS, ..Namer::default() };
    for name in taken.into_iter().flatten() {
        namer.variable(Form::Free(*name));
    }
    namer.link(expr);
    namer.holders = namer.free.clone();
    if namer.binders.is_empty() { expr.clone() } else { namer.rename(expr) }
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
            Form::Free(name) | Form::Defined(name) => self.free.get(&name).copied().or_else(|| {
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
        // A part to visit, or else the binder whose body ends here.
        let mut pending: Vec<Result<&Expr, usize>> = vec![Ok(expr)];
        while let Some(next) = pending.pop() {
            let expr = match next {
                Ok(expr) => expr,
                Err(binder) => {
                    self.scope.pop();
                    self.binders[binder].1 = self.next.len() as Use;
                    continue;
                }
            };
            if self.shows_note(expr) {
                expr.noted().for_each(|ty| self.link(ty));
            }
            if let Some(variable) = self.variable(expr.form()) {
                let this = self.next.len() as Use;
                self.next.push(NEVER);
                match std::mem::replace(&mut self.last[variable], this) {
                    NEVER => self.upcoming[variable] = this,
                    last => self.next[last as usize] = this,
                }
            } else if expr.form().binds().is_some() {
                let variable = self.new_variable();
                pending.push(Err(self.binders.len()));
                self.binders.push((variable, NEVER));
                self.scope.push(variable);
            }
            pending.extend(expr.children().iter().rev().map(Ok));
        }
    }

    fn rename(&mut self, expr: &Expr) -> Expr {
        let (mut pending, mut done): (Vec<Visit>, Vec<Option<Expr>>) = (vec![Visit::Enter(expr, None)], Vec::new());
        let (mut names, mut notes): (Vec<Given>, Vec<Option<Note>>) = (Vec::new(), Vec::new());
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(expr, head) => {
                    if self.shows_note(expr) {
                        notes.push(expr.note().map(|note| note.map(|ty| self.rename(ty))));
                    }
                    let is_wanted = self.options.levels && is_on_spine(expr.form());
                    let head = is_wanted.then(|| head.unwrap_or_else(|| head_of(expr, self.scope.len())));
                    names.extend(self.enter(expr.form(), head == Some(Some(self.scope.len() as Depth))));
                    pending.push(Visit::Leave(expr));
                    let children = expr.children().iter().enumerate().rev();
                    pending.extend(children.map(|(i, child)| Visit::Enter(child, head.filter(|_| i == 0))));
                }
                Visit::Leave(expr) => {
                    let name =
                        expr.form().binds().and_then(|_| names.pop()).map(|(name, hidden)| self.leave(name, hidden));
                    let form = name.map_or(expr.form(), |name| expr.form().renamed(name));
                    let note = self.shows_note(expr).then(|| notes.pop()).flatten().flatten();
                    // `None` stands for a part in which nothing changed.
                    let first = done.len() - expr.children().len();
                    let is_changed = form != expr.form() || note.is_some() || done[first..].iter().any(Option::is_some);
                    let renamed = is_changed.then(|| {
                        let child = |i: usize, child: &Expr| done[first + i].take().unwrap_or_else(|| child.clone());
                        expr.remake(form, note.or_else(|| expr.note().cloned()), expr.mark(), child)
                    });
                    done.truncate(first);
                    done.push(renamed);
                }
            }
        }
        done.pop().flatten().unwrap_or_else(|| expr.clone())
    }

    /// Passes a use; or names a binder.
    fn enter(&mut self, form: Form, is_head: bool) -> Option<Given> {
        if let Some(variable) = self.variable(form) {
            self.upcoming[variable] = self.next[self.uses_passed];
            self.uses_passed += 1;
        }
        let hint = form.binds()?;
        let (variable, end) = self.binders[self.binders_passed];
        let name = self.choose(if is_head { with_case(hint, matches!(form, Form::OpLam(_))) } else { hint }, form, end);
        self.binders_passed += 1;
        self.scope.push(variable);
        Some((name, self.holders.insert(name, variable)))
    }

    fn leave(&mut self, name: Name, hidden: Option<Variable>) -> Name {
        self.scope.pop();
        match hidden {
            Some(hidden) => self.holders.insert(name, hidden),
            None => self.holders.remove(&name),
        };
        name
    }

    fn choose(&mut self, hint: Name, form: Form, end: Use) -> Name {
        // A type's own binders come into no context, and every `μ` of the fragment is `μ*`.
        let hides_none = self.hides_none && !form.is_compound_type() && hint != "*";
        let is_free =
            |name: &Name| self.holders.get(name).is_none_or(|&holder| !hides_none && self.upcoming[holder] >= end);
        // `\Lambda x.` would read as `Λx.`
        if is_free(&hint) && hint != "Lambda" {
            return hint;
        }
        let mut numbered = (1..FEW_NUMBERS).chain(self.high_number..).map(|number| (number, numbered(hint, number)));
        let (number, name) = numbered.find(|(_, name)| is_free(name)).unwrap_or((0, hint));
        self.high_number = self.high_number.max(number + 1);
        name
    }
}

/// A hint with another number.
pub fn numbered(hint: Name, number: usize) -> Name {
    let stem = match hint.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "*" => "a",
        "" => "x",
        stem => stem,
    };
    format!("{stem}{number}").into()
}

/// The depth of the binder of the variable at the head of `expr`, below its abstractions and applications.
fn head_of(mut expr: &Expr, mut depth: usize) -> Head {
    while is_on_spine(expr.form()) {
        (depth, expr) = (depth + expr.form().scope() as usize, expr.body());
    }
    if let Form::Bound(index) = expr.form() { (depth as Depth).checked_sub(index + 1) } else { None }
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
