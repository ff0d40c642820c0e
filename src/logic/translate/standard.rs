//! This file decides whether one λ-term β-reduces to another, `M →* N`, by the standardisation theorem.
//!
//! A *head step* contracts the weak-head redex. `M` reduces to `N` exactly when head steps take `M` to a term that has
//! the same root constructor as `N`, and whose children reduce to the children of `N`. On a typable term this search
//! ends. On an untypable term, the head steps at one node may go on for ever and hide a solution elsewhere. So the
//! number of head steps is capped, and the search is repeated with a growing cap.

use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::syntax::{ChildIndex, Expr, Form, Path};
use crate::support::limit::{NODES, with_stack_guard};
use rustc_hash::FxHashSet;

/// How many nodes the search may rewrite.
const FUEL: usize = 50_000_000;
/// The search remembers the terms that it has tried, which keeps them in memory. To limit that memory, it forgets those
/// terms each time that it has rewritten this many nodes.
const MAX_REMEMBERED_NODES: usize = 5_000_000;

struct Searcher {
    /// How many more nodes the search may rewrite.
    fuel: usize,
    /// The cap: the maximum number of head steps that this round of the search takes at one node.
    max_head_steps: usize,
    /// Whether this round has cut a branch short, in which case a reduction may exist even if the round finds none.
    was_capped: bool,
    /// The pairs `(from, to)` for which this round has found no reduction.
    failed: FxHashSet<(Expr, Expr)>,
    /// How many nodes have been rewritten since the search last forgot what it has tried.
    remembered_node_count: usize,
    /// The path from the root to the two subterms that are being compared.
    path: Vec<ChildIndex>,
    /// The paths of the β-steps that have been found so far.
    steps: Vec<Path>,
}

/// Searches for a standard reduction `from →* to`, and returns the path of each β-step.
pub fn search(from: &Expr, to: &Expr) -> SearchOutcome<Vec<Path>> {
    search_within(from, to, FUEL)
}

/// Searches for a standard reduction `from →* to`, and gives up after rewriting about `fuel` nodes.
pub fn search_within(from: &Expr, to: &Expr, fuel: usize) -> SearchOutcome<Vec<Path>> {
    // `was_capped` starts as true so that the first round runs. That round raises the cap from 2 to 8.
    let mut searcher = Searcher {
        fuel,
        max_head_steps: 2,
        was_capped: true,
        failed: FxHashSet::default(),
        remembered_node_count: 0,
        path: Vec::new(),
        steps: Vec::new(),
    };
    while searcher.was_capped && searcher.fuel > 0 {
        searcher.max_head_steps *= 4;
        searcher.was_capped = false;
        searcher.failed.clear();
        if searcher.reach(from, to) {
            return SearchOutcome::Yes(searcher.steps);
        }
    }
    if searcher.was_capped { SearchOutcome::Unknown } else { SearchOutcome::No }
}

/// Decides whether `from →* to`. Returns `None` if the search reaches its limit of work.
pub fn beta_reduces_to(from: &Expr, to: &Expr) -> Option<bool> {
    if soon_reduces(from, to) {
        return Some(true);
    }
    search(from, to).decision()
}

/// Whether a cheap search, which remembers nothing and gives up early, finds that `from →* to`. It usually does when
/// the two terms are the translations of a term and of its reduct. A result of `false` proves nothing.
pub fn soon_reduces(from: &Expr, to: &Expr) -> bool {
    fn reach(from: &Expr, to: &Expr, fuel: &mut usize) -> bool {
        if from == to {
            return true;
        }
        let mut child_pairs = from.children().iter().zip(to.children());
        // A standard reduction takes its head steps first, and its later steps never change the head. So the children
        // are worth comparing only if the two heads already agree.
        let heads_agree = has_same_root(from, to) && has_same_head(from, to);
        if heads_agree && with_stack_guard(|| child_pairs.all(|(from, to)| reach(from, to, fuel))) {
            return true;
        }
        *fuel = fuel.saturating_sub(from.size());
        *fuel > 0 && weak_head_reduct(from).is_some_and(|reduct| with_stack_guard(|| reach(&reduct, to, fuel)))
    }
    let mut fuel = from.size().saturating_mul(200);
    reach(from, to, &mut fuel)
}

/// Whether two terms have the same constructor at the root. Two `∀`s must also range over the same kind.
fn has_same_root(from: &Expr, to: &Expr) -> bool {
    from.form().eq_ignoring_names(to.form())
        && (!matches!(from.form(), Form::Forall(_)) || from.explicit_domain() == to.explicit_domain())
}

/// Whether the two terms have the same head, a variable or a kind of abstraction, with equally many arguments.
fn has_same_head(mut from: &Expr, mut to: &Expr) -> bool {
    while is_application(from) && from.form() == to.form() {
        // The `body` of an application is its first child, the function.
        from = from.body();
        to = to.body();
    }
    from.form().eq_ignoring_names(to.form())
}

fn is_application(term: &Expr) -> bool {
    matches!(term.form(), Form::App | Form::TypeApp | Form::TypeOperatorApp)
}

/// Turns `(λx.M) N P…` into `([N/x]M) P…`. Returns `None` for a term of any other shape.
fn weak_head_reduct(term: &Expr) -> Option<Expr> {
    let [function, argument] = term.children() else { return None };
    match (term.form(), function.form()) {
        (Form::App, Form::Lam(_))
        | (Form::TypeApp, Form::TypeLam(_))
        | (Form::TypeOperatorApp, Form::TypeOperatorLam(_)) => Some(function.body().instantiate(argument)),
        _ if is_application(term) => Some(term.with_child(0, &with_stack_guard(|| weak_head_reduct(function))?)),
        _ => None,
    }
}

/// Contracts the weak-head redex. Returns the path of that redex, and the resulting term.
pub fn head_step(term: &Expr) -> Option<(Path, Expr)> {
    let reduct = weak_head_reduct(term)?;
    // In `(λx.M) N P Q` the redex lies two applications down, so its path is `[0, 0]`.
    let functions = std::iter::successors(Some(term.body()), |function| function.children().first());
    Some((Path(functions.take_while(|function| is_application(function)).map(|_| 0).collect()), reduct))
}

impl Searcher {
    /// Appends the steps of `from →* to` to `steps`. If it finds none, it leaves `steps` as they were.
    fn reach(&mut self, from: &Expr, to: &Expr) -> bool {
        let earlier_step_count = self.steps.len();
        let mut term = from.clone();
        let mut tried = FxHashSet::default();
        while term != *to {
            let is_new = !self.failed.contains(&(term.clone(), to.clone())) && tried.insert(term.clone());
            let head_step_count = self.steps.len() - earlier_step_count;
            let is_at_limit = head_step_count >= self.max_head_steps || self.fuel == 0 || term.size() > NODES;
            if is_new && is_at_limit {
                self.was_capped = true;
            } else if is_new {
                if with_stack_guard(|| self.reach_in_children(&term, to)) {
                    return true;
                }
                if let Some((redex_path, reduct)) = head_step(&term) {
                    let rewritten_node_count = term.at(&redex_path).map_or(0, Expr::size) + redex_path.len();
                    self.fuel = self.fuel.saturating_sub(rewritten_node_count + self.path.len());
                    self.remembered_node_count += rewritten_node_count;
                    if self.remembered_node_count > MAX_REMEMBERED_NODES {
                        self.remembered_node_count = 0;
                        self.failed.clear();
                        tried.clear();
                    }
                    self.steps.push(Path([&self.path[..], &redex_path].concat()));
                    term = reduct;
                    continue;
                }
            }
            // The head steps have ended, met an earlier term or reached a limit, so all the terms on the way fail.
            self.failed.extend(tried.into_iter().map(|term| (term, to.clone())));
            self.steps.truncate(earlier_step_count);
            return false;
        }
        true
    }

    /// Appends the steps that reduce each child of `from` to the same child of `to`. It fails, and leaves `steps` as
    /// they were, if the roots differ or if it finds no reduction for some child.
    fn reach_in_children(&mut self, from: &Expr, to: &Expr) -> bool {
        // A comparison rewrites nothing, but it takes time, so it costs as much fuel as rewriting a few nodes.
        self.fuel = self.fuel.saturating_sub(8);
        let earlier_step_count = self.steps.len();
        let reached = has_same_root(from, to)
            && from.children().iter().zip(to.children()).enumerate().all(|(i, (from, to))| {
                self.path.push(i as ChildIndex);
                let reached = self.reach(from, to);
                self.path.pop();
                reached
            });
        if !reached {
            self.steps.truncate(earlier_step_count);
        }
        reached
    }
}
