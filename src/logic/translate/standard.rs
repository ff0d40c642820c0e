//! Deciding `M →* N` by standardisation, where there is no proof to follow.
//!
//! `M` reduces to `N` exactly when some weak-head reduct of `M` has the outer form of `N` and its children reduce to
//! those of `N`. On a typable term the search ends. On an untypable term a wrong branch may not end, so the search is
//! repeated with a growing cap on the head steps at each node.

use crate::logic::rewrite::search::Found;
use crate::logic::syntax::{Child, Expr, Form, Path};
use crate::support::limit::{NODES, deep};
use rustc_hash::FxHashSet;

/// How many nodes the search may rewrite.
const FUEL: usize = 50_000_000;
/// The search forgets the terms that it has tried after rewriting this many nodes, because those terms keep them alive.
const MOST_REMEMBERED: usize = 5_000_000;

struct Searcher {
    fuel: usize,
    /// The most head steps that this round of the search takes at one node.
    cap: usize,
    was_capped: bool,
    failed: FxHashSet<(Expr, Expr)>,
    /// The nodes that have been rewritten since the search last forgot what it has tried.
    remembered: usize,
    path: Vec<Child>,
    steps: Vec<Path>,
}

/// The paths of the β-steps of a standard reduction `from →* to`.
pub fn search(from: &Expr, to: &Expr) -> Found<Vec<Path>> {
    search_within(from, to, FUEL)
}

pub fn search_within(from: &Expr, to: &Expr, fuel: usize) -> Found<Vec<Path>> {
    let mut searcher = Searcher {
        fuel,
        cap: 2,
        was_capped: true,
        failed: FxHashSet::default(),
        remembered: 0,
        path: Vec::new(),
        steps: Vec::new(),
    };
    while searcher.was_capped && searcher.fuel > 0 {
        searcher.cap *= 4;
        searcher.was_capped = false;
        searcher.failed.clear();
        if searcher.reach(from, to) {
            return Found::Yes(searcher.steps);
        }
    }
    if searcher.was_capped { Found::Unknown } else { Found::No }
}

/// Whether `from →* to`, without the path. `None` if the fuel runs out.
pub fn reduces(from: &Expr, to: &Expr) -> Option<bool> {
    if soon_reduces(from, to) {
        return Some(true);
    }
    search(from, to).decision()
}

/// Whether a cheap form of the search, with no memory and little fuel, finds that `from →* to`. That is enough for most
/// steps. A result of `false` proves nothing.
pub fn soon_reduces(from: &Expr, to: &Expr) -> bool {
    fn reach(from: &Expr, to: &Expr, fuel: &mut usize) -> bool {
        if from == to {
            return true;
        }
        let mut pairs = from.children().iter().zip(to.children());
        // Head steps come first, and the steps after them keep the head.
        let is_alike = has_outer_form(from, to) && has_same_head(from, to);
        if is_alike && deep(|| pairs.all(|(from, to)| reach(from, to, fuel))) {
            return true;
        }
        *fuel = fuel.saturating_sub(from.size());
        *fuel > 0 && weak_head_reduct(from).is_some_and(|reduct| deep(|| reach(&reduct, to, fuel)))
    }
    reach(from, to, &mut from.size().saturating_mul(200))
}

fn has_outer_form(from: &Expr, to: &Expr) -> bool {
    from.form().matches(to.form()) && (!matches!(from.form(), Form::Forall(_)) || from.domain() == to.domain())
}

/// Whether the two are the same variable, or the same kind of abstraction, applied to as many arguments.
fn has_same_head(mut from: &Expr, mut to: &Expr) -> bool {
    while is_application(from) && from.form() == to.form() {
        from = from.body();
        to = to.body();
    }
    from.form().matches(to.form())
}

fn is_application(term: &Expr) -> bool {
    matches!(term.form(), Form::App | Form::TypeApp | Form::OpApp)
}

fn weak_head_reduct(term: &Expr) -> Option<Expr> {
    let [function, argument] = term.children() else { return None };
    match (term.form(), function.form()) {
        (Form::App, Form::Lam(_)) | (Form::TypeApp, Form::TypeLam(_)) | (Form::OpApp, Form::OpLam(_)) => {
            Some(function.body().instantiate(argument))
        }
        _ if is_application(term) => Some(term.with_child(0, &deep(|| weak_head_reduct(function))?)),
        _ => None,
    }
}

/// The path of the weak-head redex, and the whole term after that redex is contracted.
pub fn head_step(term: &Expr) -> Option<(Path, Expr)> {
    let reduct = weak_head_reduct(term)?;
    let above = std::iter::successors(Some(term.body()), |function| function.children().first());
    Some((Path(above.take_while(|function| is_application(function)).map(|_| 0).collect()), reduct))
}

impl Searcher {
    /// Appends the steps of `from →* to` to `steps`. If it finds none, it leaves `steps` as they were.
    fn reach(&mut self, from: &Expr, to: &Expr) -> bool {
        let start = self.steps.len();
        let mut term = from.clone();
        let mut tried = FxHashSet::default();
        while term != *to {
            let is_new = !self.failed.contains(&(term.clone(), to.clone())) && tried.insert(term.clone());
            let head_steps = self.steps.len() - start;
            if is_new && (head_steps >= self.cap || self.fuel == 0 || term.size() > NODES) {
                self.was_capped = true;
            } else if is_new {
                if deep(|| self.reach_inside(&term, to)) {
                    return true;
                }
                if let Some((head, reduct)) = head_step(&term) {
                    let rewritten = term.at(&head).map_or(0, Expr::size) + head.len();
                    self.fuel = self.fuel.saturating_sub(rewritten + self.path.len());
                    self.remembered += rewritten;
                    if self.remembered > MOST_REMEMBERED {
                        self.remembered = 0;
                        self.failed.clear();
                        tried.clear();
                    }
                    self.steps.push(Path([&self.path[..], &head].concat()));
                    term = reduct;
                    continue;
                }
            }
            self.failed.extend(tried.into_iter().map(|term| (term, to.clone())));
            self.steps.truncate(start);
            return false;
        }
        true
    }

    fn reach_inside(&mut self, from: &Expr, to: &Expr) -> bool {
        self.fuel = self.fuel.saturating_sub(8);
        let start = self.steps.len();
        let reached = has_outer_form(from, to)
            && from.children().iter().zip(to.children()).enumerate().all(|(i, (from, to))| {
                self.path.push(i as Child);
                let reached = self.reach(from, to);
                self.path.pop();
                reached
            });
        if !reached {
            self.steps.truncate(start);
        }
        reached
    }
}
