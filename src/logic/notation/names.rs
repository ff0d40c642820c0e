//! Choosing the names with which binders are printed.
//!
//! A binder keeps the name that the user gave it, unless that name would capture a variable. The name then gets a
//! number, as in `x1`. A name also changes if its case would make the parser take a term for a type, or a type for a
//! term.
//!
//! A first pass numbers the uses of variables, links each use to the next use of the same variable, and lists the
//! binders. A second pass names the binders in order. A binder can take a name if the variable that currently holds the
//! name is not used within the binder's scope. Both passes take linear time.

use crate::logic::calculus::Calculus;
use crate::logic::signature::Signature;
use crate::logic::syntax::{Annotations, Depth, Expr, Form, Name, NameMap};
use std::ops::Range;

/// The facts that the choice of names must take into account.
#[derive(Clone, Copy, Debug, Default)]
pub struct NamingOptions {
    /// The calculus has quantifiers, so the parser may use the case of a name to tell a term from a type.
    pub case_decides_sort: bool,
    /// Annotations will be printed.
    pub annotations: bool,
    /// No binder may be named by a keyword of this signature.
    pub signature: Option<&'static Signature>,
}

impl NamingOptions {
    pub fn in_calculus(calculus: &Calculus) -> NamingOptions {
        NamingOptions {
            case_decides_sort: calculus.has_quantifiers(),
            annotations: false,
            signature: Some(calculus.signature()),
        }
    }
}

/// When a name is taken, the suffixes below this number are tried first. After them, the search goes on from the last
/// large suffix that was chosen, so that many binders with one name do not take quadratic time.
const SMALL_SUFFIXES: usize = 20;

/// The number of a variable, free or bound, in the order in which the first pass meets it.
type VariableId = usize;
/// A use of a variable, numbered in the order of the walk.
type Use = u32;
/// The marker for a variable that has no use, or no further use.
const NO_USE: Use = Use::MAX;
/// The depth at which the variable at the head of an expression is bound, or `None` if the head is not a bound
/// variable.
type Head = Option<Depth>;

/// One variable that a node binds. The variables of one node are listed together, and the nodes are in pre-order.
struct BoundVariable {
    variable: VariableId,
    /// The original name, until the second pass replaces it with the chosen name.
    name: Name,
    /// The form of the node that binds the variable.
    form: Form,
    /// The variable's index among the variables of its node.
    index_in_node: u8,
    /// The uses that lie in the variable's scope, from the first child in that scope to the last.
    uses: Range<Use>,
    /// The second pass has chosen the variable's name.
    is_named: bool,
}

/// A change of scope during the walk. The number is the index of a variable in the list of binders.
#[derive(Clone, Copy)]
enum ScopeEvent {
    ComesIntoScope(u32),
    LeavesScope(u32),
}

/// A step of the first pass.
enum WalkTask<'a> {
    /// A part to walk, with its head if that is known already. The nodes on a spine (a path of abstractions and
    /// applications) share one head, so the head is found only once.
    Part(&'a Expr, Option<Head>),
    Scope(ScopeEvent),
}

/// The result of the first pass: the binders of an expression and the uses of its variables.
#[derive(Default)]
struct UseTable {
    options: NamingOptions,
    /// For each use, the next use of the same variable.
    next_use: Vec<Use>,
    /// For each variable, its first use.
    first_use: Vec<Use>,
    /// For each variable, its last use so far.
    last_use: Vec<Use>,
    binders: Vec<BoundVariable>,
    /// Each change of scope, in order. The second pass replays these events instead of walking the expression again.
    events: Vec<ScopeEvent>,
    /// The variable of each free name.
    free: NameMap<VariableId>,
    /// The bound variables around the current part, outermost first.
    scope: Vec<VariableId>,
    /// The binders from this index on all keep their names, so the renaming can stop there.
    changed_prefix_length: usize,
}

/// Renames the binders of an expression, so that printing each binder by its name captures no variable.
pub fn renamed_apart(expr: &Expr, options: NamingOptions) -> Expr {
    renamed_avoiding(expr, options, None)
}

/// Renames the binders so that none captures a variable. If `taken` is given, no binder gets one of those names, and no
/// binder shadows another name at all.
pub(super) fn renamed_avoiding(expr: &Expr, options: NamingOptions, taken: Option<&[Name]>) -> Expr {
    let mut table = UseTable { options, ..UseTable::default() };
    for name in taken.into_iter().flatten() {
        table.free_variable(*name);
    }
    table.walk(expr);
    table.choose_names(taken.is_some());
    options.renamed(expr, &mut table.binders[..table.changed_prefix_length].iter())
}

impl UseTable {
    fn new_variable(&mut self) -> VariableId {
        self.first_use.push(NO_USE);
        self.last_use.push(NO_USE);
        self.last_use.len() - 1
    }

    fn free_variable(&mut self, name: Name) -> VariableId {
        self.free.get(&name).copied().unwrap_or_else(|| {
            let variable = self.new_variable();
            self.free.insert(name, variable);
            variable
        })
    }

    /// Records a use, if this leaf is a variable or another name.
    #[inline]
    fn record_use(&mut self, form: Form) {
        let variable = match form {
            Form::Bound(index) if let Some(variable) = self.scope.iter().rev().nth(index as usize) => *variable,
            // A binder may be called `Prop`, and would then hide the domain (the kind) `Prop`.
            Form::Prop => self.free_variable("Prop".into()),
            Form::Free(name) | Form::DefinitionName(name) => self.free_variable(name),
            _ => return,
        };
        let this_use = self.next_use.len() as Use;
        self.next_use.push(NO_USE);
        match std::mem::replace(&mut self.last_use[variable], this_use) {
            NO_USE => self.first_use[variable] = this_use,
            last => self.next_use[last as usize] = this_use,
        }
    }

    /// Makes the first pass over an expression.
    fn walk(&mut self, expr: &Expr) {
        let mut pending: Vec<WalkTask> = vec![WalkTask::Part(expr, None)];
        while let Some(task) = pending.pop() {
            match task {
                WalkTask::Part(expr, head) => self.enter(expr, head, &mut pending),
                WalkTask::Scope(event) => self.record_event(event),
            }
        }
    }

    fn record_event(&mut self, event: ScopeEvent) {
        let use_count = self.next_use.len() as Use;
        match event {
            ScopeEvent::ComesIntoScope(binder_index) => {
                let binder = &mut self.binders[binder_index as usize];
                // The range starts as `NO_USE`, the largest number, so `min` keeps the first entry into scope.
                binder.uses.start = binder.uses.start.min(use_count);
                self.scope.push(binder.variable);
            }
            ScopeEvent::LeavesScope(binder_index) => {
                self.binders[binder_index as usize].uses.end = use_count;
                self.scope.pop();
            }
        }
        self.events.push(event);
    }

    /// Records what one node binds or uses, and pushes the tasks for its children.
    #[inline]
    fn enter<'a>(&mut self, expr: &'a Expr, head: Option<Head>, pending: &mut Vec<WalkTask<'a>>) {
        let form = expr.form();
        let depth = self.scope.len();
        if self.options.shows_annotations(expr) {
            expr.annotation_types().for_each(|ty| self.walk(ty));
        }
        if expr.children().is_empty() {
            return self.record_use(form);
        }
        let needs_head = self.options.case_decides_sort && is_on_spine(form);
        let head = needs_head.then(|| head.unwrap_or_else(|| head_of(expr, depth)));
        // The spine goes on in child 0, so only that child inherits the head.
        let parts = expr.children().iter().enumerate().rev();
        let parts =
            parts.map(|(child_index, part)| (child_index, WalkTask::Part(part, head.filter(|_| child_index == 0))));
        if form.binder_names().is_empty() {
            return parts.for_each(|(_, part)| pending.push(part));
        }
        let first_index = self.binders.len() as u32;
        let binds_own_head = head == Some(Some(depth as Depth));
        self.add_binders(form, binds_own_head);
        // `pending` is a stack, so the tasks are pushed in reverse order.
        for (child_index, part) in parts {
            let in_scope =
                form.binders_over(child_index).iter().map(|index_in_node| first_index + *index_in_node as u32);
            pending.extend(in_scope.clone().map(|index| WalkTask::Scope(ScopeEvent::LeavesScope(index))));
            pending.push(part);
            pending.extend(in_scope.rev().map(|index| WalkTask::Scope(ScopeEvent::ComesIntoScope(index))));
        }
    }

    /// Lists the variables that a node binds. If a variable is the head of its own body, the parser decides by the
    /// variable's case: `\x. x` is a term, and `\X. X` is a type operator. So such a variable gets the case that fits
    /// the node.
    fn add_binders(&mut self, form: Form, binds_own_head: bool) {
        let is_type_operator = matches!(form, Form::TypeOperatorLam(_));
        for (index_in_node, &original) in (0..).zip(form.binder_names()) {
            let name = if binds_own_head { with_case(original, is_type_operator) } else { original };
            let variable = self.new_variable();
            self.binders.push(BoundVariable {
                variable,
                name,
                form,
                index_in_node,
                uses: NO_USE..NO_USE,
                is_named: false,
            });
        }
    }

    /// Makes the second pass, which gives each binder its name.
    fn choose_names(&mut self, forbids_shadowing: bool) {
        let mut chooser = NameChooser {
            signature: self.options.signature,
            forbids_shadowing,
            next_use: &self.next_use,
            upcoming: &mut self.first_use,
            holders: std::mem::take(&mut self.free),
            next_large_suffix: SMALL_SUFFIXES,
        };
        // The name of each variable in scope, with the variable that had that name before.
        let mut hidden: Vec<(Name, Option<VariableId>)> = Vec::new();
        for event in &self.events {
            match *event {
                ScopeEvent::ComesIntoScope(index) => {
                    let index = index as usize;
                    let BoundVariable { variable, mut name, form, index_in_node, is_named, .. } = self.binders[index];
                    // A variable that is bound over several children comes into scope several times.
                    if !is_named {
                        let original_names = form.binder_names();
                        let first_index = index - usize::from(index_in_node);
                        let siblings = &self.binders[first_index..first_index + original_names.len()];
                        name = chooser.choose(&self.binders[index], siblings);
                        self.binders[index].name = name;
                        self.binders[index].is_named = true;
                        if name != original_names[usize::from(index_in_node)] {
                            self.changed_prefix_length = self.changed_prefix_length.max(index + 1);
                        }
                    }
                    hidden.push((name, chooser.holders.insert(name, variable)));
                }
                ScopeEvent::LeavesScope(_) => match hidden.pop() {
                    Some((name, Some(holder))) => drop(chooser.holders.insert(name, holder)),
                    Some((name, None)) => drop(chooser.holders.remove(&name)),
                    None => {}
                },
            }
        }
    }
}

/// The state of the second pass.
struct NameChooser<'a> {
    signature: Option<&'static Signature>,
    /// No binder may shadow another name, even one that is not used in the binder's scope.
    forbids_shadowing: bool,
    /// For each use, the next use of the same variable.
    next_use: &'a [Use],
    /// For each variable, the first use that is not known to lie before the current binder.
    upcoming: &'a mut [Use],
    /// The variable that each name means at this point.
    holders: NameMap<VariableId>,
    /// Where the search for a numeric suffix goes on once the small numbers are taken.
    next_large_suffix: usize,
}

impl NameChooser<'_> {
    /// Whether a variable has a use in this range. The ranges come in order, so the earlier uses are skipped for good.
    fn is_used_in(&mut self, variable: VariableId, uses: &Range<Use>) -> bool {
        let upcoming = &mut self.upcoming[variable];
        while *upcoming < uses.start {
            *upcoming = self.next_use[*upcoming as usize];
        }
        *upcoming < uses.end
    }

    /// Chooses the name of a binder. `siblings` are all the variables that the binder's node binds.
    fn choose(&mut self, binder: &BoundVariable, siblings: &[BoundVariable]) -> Name {
        let BoundVariable { name: preferred, form, .. } = *binder;
        // Two kinds of binder are exempt from the ban on shadowing. A binder inside a type never appears in the context
        // of a derivation. A binder of `*` must keep its name, because in the intuitionistic fragment every `μ` binds
        // the one co-variable `*`.
        let forbids_shadowing = self.forbids_shadowing && !form.is_compound_type() && preferred != "*";
        // The two variables of `case(t, x. u, x. v)` may have one name, because no child is in the scope of both.
        let shares_scope_with = |other: &BoundVariable| {
            let both = [binder.index_in_node, other.index_in_node].map(usize::from);
            (0..form.arity()).any(|child| both.iter().all(|index| form.binders_over(child).contains(index)))
        };
        let next_large_suffix = self.next_large_suffix;
        let mut is_available = |name: Name| {
            let holder = self.holders.get(&name).copied();
            let may_shadow = holder.is_none_or(|holder| !forbids_shadowing && !self.is_used_in(holder, &binder.uses));
            let is_name_of_sibling =
                || siblings.iter().any(|other| other.is_named && other.name == name && shares_scope_with(other));
            let is_keyword = || self.signature.is_some_and(|signature| signature.is_keyword(name));
            may_shadow && !is_name_of_sibling() && !is_keyword()
        };
        // A variable named `Lambda` is always renamed, because the parser takes `\Lambda x.` for the LaTeX of `Λx.`.
        if is_available(preferred) && preferred != "Lambda" {
            return preferred;
        }
        let mut candidates =
            (1..SMALL_SUFFIXES).chain(next_large_suffix..).map(|number| (number, numbered(preferred, number)));
        let (number, name) = candidates.find(|(_, name)| is_available(*name)).unwrap_or((0, preferred));
        self.next_large_suffix = next_large_suffix.max(number + 1);
        name
    }
}

/// A step of rebuilding the expression with the chosen names.
enum RenameTask<'a> {
    Enter(&'a Expr),
    /// Rebuilds a node after its children. The form has the new names.
    Leave(&'a Expr, Form),
}

impl NamingOptions {
    /// Whether the annotations of a node will be printed. A `∀` always shows its domain, unless the domain is `Prop`.
    #[inline]
    fn shows_annotations(self, expr: &Expr) -> bool {
        if let Form::Forall(_) = expr.form() { expr.explicit_domain().is_some() } else { self.annotations }
    }

    /// Gives the binders of the expression their chosen names. `binders` lists them in the order of the first pass, and
    /// may end early, in which case the remaining binders keep their names.
    fn renamed(self, expr: &Expr, binders: &mut std::slice::Iter<BoundVariable>) -> Expr {
        // `done` holds the results for the finished children of the open nodes, with `None` for a part in which nothing
        // changed. `renamed_annotations` holds the renamed annotations of those nodes.
        let mut pending: Vec<RenameTask> = vec![RenameTask::Enter(expr)];
        let mut done: Vec<Option<Expr>> = Vec::new();
        let mut renamed_annotations: Vec<Option<Annotations>> = Vec::new();
        while let Some(task) = pending.pop() {
            match task {
                // Nothing changes once the binders have run out, or in a leaf without annotations.
                RenameTask::Enter(expr) if binders.len() == 0 || expr.size() == 1 && expr.annotations().is_none() => {
                    done.push(None)
                }
                RenameTask::Enter(expr) => {
                    if self.shows_annotations(expr) {
                        let rename_types = |annotations: &Annotations| annotations.map(|ty| self.renamed(ty, binders));
                        renamed_annotations.push(expr.annotations().map(rename_types));
                    }
                    let form =
                        expr.form().map_binder_names(|name, _| binders.next().map_or(name, |binder| binder.name));
                    pending.push(RenameTask::Leave(expr, form));
                    expr.children().iter().rev().for_each(|part| pending.push(RenameTask::Enter(part)));
                }
                RenameTask::Leave(expr, form) => {
                    let annotations =
                        if self.shows_annotations(expr) { renamed_annotations.pop().flatten() } else { None };
                    let first = done.len() - expr.children().len();
                    let is_changed =
                        form != expr.form() || annotations.is_some() || done[first..].iter().any(Option::is_some);
                    let renamed = is_changed.then(|| {
                        let child = |i: usize, child: &Expr| done[first + i].take().unwrap_or_else(|| child.clone());
                        expr.rebuilt(
                            form,
                            annotations.or_else(|| expr.annotations().cloned()),
                            expr.provenance(),
                            child,
                        )
                    });
                    done.truncate(first);
                    done.push(renamed);
                }
            }
        }
        done.pop().flatten().unwrap_or_else(|| expr.clone())
    }
}

/// The name with `number` in place of any digits that it ends with.
fn numbered(name: Name, number: usize) -> Name {
    let stem = match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "*" => "a",
        "" => "x",
        stem => stem,
    };
    format!("{stem}{number}").into()
}

/// Finds the head variable of `expr`, below its abstractions and applications, and returns the depth at which it is
/// bound. `depth` is the number of binders above `expr`.
fn head_of(mut expr: &Expr, mut depth: usize) -> Head {
    while is_on_spine(expr.form()) {
        depth += expr.form().binder_count_over(0) as usize;
        expr = expr.body();
    }
    if let Form::Bound(index) = expr.form() { (depth as Depth).checked_sub(index + 1) } else { None }
}

fn is_on_spine(form: Form) -> bool {
    matches!(form, Form::Lam(_) | Form::TypeOperatorLam(_) | Form::App | Form::TypeApp | Form::TypeOperatorApp)
}

/// The name itself if its first letter has the wanted case, or else `X` or `x`.
fn with_case(name: Name, is_upper_case: bool) -> Name {
    match (name.starts_with(char::is_uppercase), is_upper_case) {
        (false, true) => "X".into(),
        (true, false) => "x".into(),
        _ => name,
    }
}
