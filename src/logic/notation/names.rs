//! Names for binders. A binder keeps its hint unless that would capture, or put it at the wrong level.
//!
//! One walk links each variable's uses in order, and lists the binders. Going through that list, the namer then knows
//! at each binder whether the present holder of its name is used again within the binder. Both are linear.

use crate::logic::calculus::Calculus;
use crate::logic::signature::Signature;
use crate::logic::syntax::{Depth, Expr, Form, Name, NameMap, Note};
use std::ops::Range;

/// What the names have to get right.
#[derive(Clone, Copy, Debug, Default)]
pub struct Apart {
    /// The case of a name may decide between a term and a type.
    pub levels: bool,
    /// Annotations will be printed.
    pub annotations: bool,
    /// No name may be a word of one of its forms.
    pub signature: Option<&'static Signature>,
}

impl Apart {
    pub fn in_calculus(calculus: &Calculus) -> Apart {
        Apart { levels: calculus.has_quantifiers(), annotations: false, signature: Some(calculus.signature()) }
    }
}

/// The numbers below this are tried for every binder whose hint is taken.
pub const FEW_NUMBERS: usize = 20;

type Variable = usize;
/// A use of a variable, numbered in the order of the walk.
type Use = u32;
const NEVER: Use = Use::MAX;
/// The depth at which the variable at the head of an expression is bound, if it is.
type Head = Option<Depth>;

/// One variable that a node binds. Those of a node follow each other, and the nodes are in pre-order.
struct Binder {
    variable: Variable,
    /// Its hint, until a name has been chosen.
    name: Name,
    form: Form,
    /// Its place among the variables of its node.
    place: u8,
    /// The uses from the first part that it is bound over to the last.
    uses: Range<Use>,
    is_named: bool,
}

/// What happens to the binder with this number.
#[derive(Clone, Copy)]
enum Event {
    ComesIntoScope(u32),
    LeavesScope(u32),
}

enum Task<'a> {
    /// The head is passed down a spine, so that each spine is walked once.
    Part(&'a Expr, Option<Head>),
    Scope(Event),
}

/// All that the choice of names must know of an expression.
#[derive(Default)]
struct Survey {
    options: Apart,
    /// For each use, the next one of the same variable.
    next: Vec<Use>,
    /// For each variable, its first use and its last.
    first: Vec<Use>,
    last: Vec<Use>,
    binders: Vec<Binder>,
    events: Vec<Event>,
    free: NameMap<Variable>,
    scope: Vec<Variable>,
    /// How many binders there are up to the last one whose name is not its hint.
    changed: usize,
}

/// The same expression, with hints that can be printed as they are.
pub fn apart(expr: &Expr, options: Apart) -> Expr {
    apart_from(expr, options, None)
}

/// With names that are `taken`, no binder has one of them, and none hides another name.
pub(super) fn apart_from(expr: &Expr, options: Apart, taken: Option<&[Name]>) -> Expr {
    let mut survey = Survey { options, ..Survey::default() };
    for name in taken.into_iter().flatten() {
        survey.free_variable(*name);
    }
    survey.walk(expr);
    survey.choose_names(taken.is_some());
    options.renamed(expr, &mut survey.binders[..survey.changed].iter())
}

impl Survey {
    fn new_variable(&mut self) -> Variable {
        self.first.push(NEVER);
        self.last.push(NEVER);
        self.last.len() - 1
    }

    fn free_variable(&mut self, name: Name) -> Variable {
        self.free.get(&name).copied().unwrap_or_else(|| {
            let variable = self.new_variable();
            self.free.insert(name, variable);
            variable
        })
    }

    #[inline]
    fn note_use(&mut self, form: Form) {
        let variable = match form {
            Form::Bound(index) if let Some(variable) = self.scope.iter().rev().nth(index as usize) => *variable,
            // A binder may be called `Prop`, and would then hide the domain.
            Form::Prop => self.free_variable("Prop".into()),
            Form::Free(name) | Form::Defined(name) => self.free_variable(name),
            _ => return,
        };
        let this = self.next.len() as Use;
        self.next.push(NEVER);
        match std::mem::replace(&mut self.last[variable], this) {
            NEVER => self.first[variable] = this,
            last => self.next[last as usize] = this,
        }
    }

    fn walk(&mut self, expr: &Expr) {
        let mut pending: Vec<Task> = vec![Task::Part(expr, None)];
        while let Some(task) = pending.pop() {
            match task {
                Task::Part(expr, head) => self.enter(expr, head, &mut pending),
                Task::Scope(event) => self.note_event(event),
            }
        }
    }

    fn note_event(&mut self, event: Event) {
        let now = self.next.len() as Use;
        match event {
            Event::ComesIntoScope(number) => {
                let binder = &mut self.binders[number as usize];
                binder.uses.start = binder.uses.start.min(now);
                self.scope.push(binder.variable);
            }
            Event::LeavesScope(number) => {
                self.binders[number as usize].uses.end = now;
                self.scope.pop();
            }
        }
        self.events.push(event);
    }

    #[inline]
    fn enter<'a>(&mut self, expr: &'a Expr, head: Option<Head>, pending: &mut Vec<Task<'a>>) {
        let form = expr.form();
        let depth = self.scope.len();
        if self.options.shows_note(expr) {
            expr.noted().for_each(|ty| self.walk(ty));
        }
        if expr.children().is_empty() {
            return self.note_use(form);
        }
        let head = (self.options.levels && is_on_spine(form)).then(|| head.unwrap_or_else(|| head_of(expr, depth)));
        let parts = expr.children().iter().enumerate().rev();
        let parts = parts.map(|(child, part)| (child, Task::Part(part, head.filter(|_| child == 0))));
        if form.hints().is_empty() {
            return parts.for_each(|(_, part)| pending.push(part));
        }
        let first = self.binders.len() as u32;
        self.add_binders(form, head == Some(Some(depth as Depth)));
        for (child, part) in parts {
            let over = form.binders_over(child).iter().map(|own| first + *own as u32);
            pending.extend(over.clone().map(|number| Task::Scope(Event::LeavesScope(number))));
            pending.push(part);
            pending.extend(over.rev().map(|number| Task::Scope(Event::ComesIntoScope(number))));
        }
    }

    /// The case of a variable that is at the head of its own body says whether the node is a term or a type.
    fn add_binders(&mut self, form: Form, is_at_head: bool) {
        for (place, &hint) in (0..).zip(form.hints()) {
            let name = if is_at_head { with_case(hint, matches!(form, Form::OpLam(_))) } else { hint };
            let variable = self.new_variable();
            self.binders.push(Binder { variable, name, form, place, uses: NEVER..NEVER, is_named: false });
        }
    }

    fn choose_names(&mut self, hides_none: bool) {
        let mut namer = Namer {
            signature: self.options.signature,
            hides_none,
            next: &self.next,
            upcoming: &mut self.first,
            holders: std::mem::take(&mut self.free),
            high_number: FEW_NUMBERS,
        };
        // The name of each variable in scope, and the variable that had it before.
        let mut hidden: Vec<(Name, Option<Variable>)> = Vec::new();
        for event in &self.events {
            match *event {
                Event::ComesIntoScope(number) => {
                    let number = number as usize;
                    let Binder { variable, mut name, form, place, is_named, .. } = self.binders[number];
                    if !is_named {
                        let hints = form.hints();
                        let first = number - usize::from(place);
                        name = namer.choose(&self.binders[number], &self.binders[first..first + hints.len()]);
                        (self.binders[number].name, self.binders[number].is_named) = (name, true);
                        if name != hints[usize::from(place)] {
                            self.changed = self.changed.max(number + 1);
                        }
                    }
                    hidden.push((name, namer.holders.insert(name, variable)));
                }
                Event::LeavesScope(_) => match hidden.pop() {
                    Some((name, Some(hidden))) => drop(namer.holders.insert(name, hidden)),
                    Some((name, None)) => drop(namer.holders.remove(&name)),
                    None => {}
                },
            }
        }
    }
}

struct Namer<'a> {
    signature: Option<&'static Signature>,
    /// No binder may hide another name.
    hides_none: bool,
    next: &'a [Use],
    /// For each variable, the first use that is not known to lie before the present binder.
    upcoming: &'a mut [Use],
    /// Who each name means at this point.
    holders: NameMap<Variable>,
    /// Where the search for a number goes on once the small ones are taken.
    high_number: usize,
}

impl Namer<'_> {
    fn is_used_in(&mut self, variable: Variable, uses: &Range<Use>) -> bool {
        let upcoming = &mut self.upcoming[variable];
        while *upcoming < uses.start {
            *upcoming = self.next[*upcoming as usize];
        }
        *upcoming < uses.end
    }

    /// `all` are the variables that its node binds.
    fn choose(&mut self, binder: &Binder, all: &[Binder]) -> Name {
        let Binder { name: hint, form, .. } = *binder;
        // A type's own binders come into no context, and every `μ` of the fragment is `μ*`.
        let hides_none = self.hides_none && !form.is_compound_type() && hint != "*";
        // The two variables of `case(t, x. u, x. v)` may have one name, since they are over different parts.
        let meets = |other: &Binder| {
            let both = [binder.place, other.place].map(usize::from);
            (0..form.arity()).any(|child| both.iter().all(|own| form.binders_over(child).contains(own)))
        };
        let high_number = self.high_number;
        let mut is_free = |name: Name| {
            self.holders.get(&name).copied().is_none_or(|holder| !hides_none && !self.is_used_in(holder, &binder.uses))
                && !all.iter().any(|other| other.is_named && other.name == name && meets(other))
                && !self.signature.is_some_and(|signature| signature.is_keyword(name))
        };
        // `\Lambda x.` would read as `Λx.`
        if is_free(hint) && hint != "Lambda" {
            return hint;
        }
        let mut numbered = (1..FEW_NUMBERS).chain(high_number..).map(|number| (number, numbered(hint, number)));
        let (number, name) = numbered.find(|(_, name)| is_free(*name)).unwrap_or((0, hint));
        self.high_number = high_number.max(number + 1);
        name
    }
}

enum Visit<'a> {
    Enter(&'a Expr),
    /// With the form that has the new names.
    Leave(&'a Expr, Form),
}

impl Apart {
    /// A `∀` shows its domain even without annotations, unless that is `Prop`.
    #[inline]
    fn shows_note(self, expr: &Expr) -> bool {
        if let Form::Forall(_) = expr.form() { expr.domain().is_some() } else { self.annotations }
    }

    /// The expression with the names of these binders, in the order of the survey. Any binders after them keep their hints.
    fn renamed(self, expr: &Expr, binders: &mut std::slice::Iter<Binder>) -> Expr {
        // In `done`, `None` stands for a part in which nothing changed.
        let mut pending: Vec<Visit> = vec![Visit::Enter(expr)];
        let mut done: Vec<Option<Expr>> = Vec::new();
        let mut notes: Vec<Option<Note>> = Vec::new();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(expr) if binders.len() == 0 || expr.size() == 1 && expr.note().is_none() => {
                    done.push(None)
                }
                Visit::Enter(expr) => {
                    if self.shows_note(expr) {
                        notes.push(expr.note().map(|note| note.map(|ty| self.renamed(ty, binders))));
                    }
                    let form = expr.form().renamed_by(|hint, _| binders.next().map_or(hint, |binder| binder.name));
                    pending.push(Visit::Leave(expr, form));
                    expr.children().iter().rev().for_each(|part| pending.push(Visit::Enter(part)));
                }
                Visit::Leave(expr, form) => {
                    let note = self.shows_note(expr).then(|| notes.pop()).flatten().flatten();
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
        (depth, expr) = (depth + expr.form().scope(0) as usize, expr.body());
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
