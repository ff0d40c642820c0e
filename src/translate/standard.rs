//! Deciding `M →* N` by standardisation, where there is no proof to follow.
//!
//! `M` reduces to `N` exactly when some weak-head reduct of `M` has the outer form of `N` and its
//! children reduce to those of `N`. On a typable term the search ends. On others a wrong branch may
//! not, so it is run with a growing cap on the head steps at each node.

use crate::limit::{NODES, deep};
use crate::syntax::{Child, Expr, Form, Path};
use rustc_hash::FxHashSet;

/// Nodes that the search may rewrite.
const FUEL: usize = 50_000_000;

pub enum Search {
    Found(Vec<Path>),
    /// There is no path.
    Exhausted,
    OutOfFuel,
}

struct Searcher {
    fuel: usize,
    cap: usize,
    was_capped: bool,
    failed: FxHashSet<(Expr, Expr)>,
    path: Vec<Child>,
    steps: Vec<Path>,
}

pub fn search(from: &Expr, to: &Expr) -> Search {
    let mut searcher = Searcher {
        fuel: FUEL,
        cap: 2,
        was_capped: true,
        failed: FxHashSet::default(),
        path: Vec::new(),
        steps: Vec::new(),
    };
    while searcher.was_capped && searcher.fuel > 0 {
        (searcher.cap, searcher.was_capped) = (searcher.cap * 4, false);
        searcher.failed.clear();
        if searcher.reach(from, to) {
            return Search::Found(searcher.steps);
        }
    }
    if searcher.was_capped { Search::OutOfFuel } else { Search::Exhausted }
}

/// The weak-head redex: how many applications lie above it, and the term after it.
pub fn head_step(term: &Expr) -> Option<(Path, Expr)> {
    let mut path = Path::default();
    let (mut function, mut argument) = term.as_pair(Form::App)?;
    while let Some(inner) = function.as_pair(Form::App) {
        (function, argument) = inner;
        path.0.push(0);
    }
    let reduct = term.replace(&path, function.as_lam()?.instantiate(argument));
    Some((path, reduct))
}

impl Searcher {
    /// On failure, leaves the steps as it found them.
    fn reach(&mut self, from: &Expr, to: &Expr) -> bool {
        let (start, mut term, mut tried) = (self.steps.len(), from.clone(), FxHashSet::default());
        while term != *to {
            let is_new = !self.failed.contains(&(term.clone(), to.clone())) && tried.insert(term.clone());
            if is_new && (tried.len() > self.cap || self.fuel == 0 || term.size() > NODES) {
                self.was_capped = true;
            } else if is_new {
                if deep(|| self.reach_inside(&term, to)) {
                    return true;
                }
                if let Some((head, reduct)) = head_step(&term) {
                    self.fuel =
                        self.fuel.saturating_sub(term.at(&head).map_or(0, Expr::size) + head.len() + self.path.len());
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
        let reached = from.form().matches(to.form())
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
