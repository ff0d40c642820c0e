//! This file computes the *bound* of a term: the length of the longest β-reduction of its translation, the *image*.
//!
//! No search is needed, because one strategy is known to give the longest reduction. That strategy contracts the
//! leftmost redex, but first normalises any argument that the redex would erase. Only the count of steps is wanted, so
//! an abstract machine with environments runs the strategy, and nothing is substituted. A *move* is one transition of
//! that machine, and a *step* is one β-step of the image.

use crate::logic::syntax::{Expr, Form, NodeRole};
use rustc_hash::FxHashMap;

/// How many moves the machine may take to compute one bound.
pub const BOUND_FUEL: u64 = 40_000_000;

/// An index into the machine's bindings. 0 is the empty environment.
type Environment = u32;

/// An expression, with values for the variables that are bound outside it.
type Closure<'a> = (&'a Expr, Environment);

/// The address of an expression, and its environment.
type ClosureKey = (usize, Environment);

/// A count of steps is cached only if finding it took more than this many moves.
const MIN_MOVES_TO_CACHE: u64 = 100;

/// The known counts of steps for garbage, which is a dummy argument of the form `s(…s(g))`. An image erases `s(g)`,
/// then `s(s(g))`, and so on, so counting each of these from the start would take quadratic time.
#[derive(Default)]
struct GarbageCache {
    step_counts: FxHashMap<ClosureKey, u64>,
    /// The closures that the machine is still working on, with the innermost last.
    unfinished: Vec<CountInProgress>,
}

/// A closure whose steps are being counted. The fields after `key` hold the height of the machine's stack and its two
/// counters when this counting began.
struct CountInProgress {
    key: ClosureKey,
    stack_height: usize,
    step_count: u64,
    move_count: u64,
}

impl GarbageCache {
    /// Returns the number of steps of a closure that is applied to no arguments, if that number is cached. Otherwise it
    /// starts to count the closure's steps.
    fn known_steps_or_start_counting(&mut self, closure: CountInProgress) -> Option<u64> {
        let known = self.step_counts.get(&closure.key).copied();
        self.unfinished.extend(known.is_none().then_some(closure));
        known
    }

    /// Ends the count for each closure that the machine has finished. A closure is finished once the machine takes up
    /// an entry that was already on the stack when the counting began.
    fn record_finished(&mut self, stack_height: usize, step_count: u64, move_count: u64) {
        while let Some(finished) = self.unfinished.pop_if(|closure| closure.stack_height >= stack_height) {
            if move_count - finished.move_count > MIN_MOVES_TO_CACHE {
                self.step_counts.insert(finished.key, step_count - finished.step_count);
            }
        }
    }
}

/// The length of the longest β-reduction of an image, or `None` if the fuel runs out or the length is huge.
pub fn longest_reduction_length(image: &Expr, fuel: u64) -> Option<u64> {
    // Each binding has a value and the rest of its environment. The value is `None` if the abstraction that made the
    // binding was not applied to an argument.
    let mut bindings: Vec<(Option<Closure>, Environment)> = vec![(None, 0)];
    // This caches, for the large bodies of abstractions, whether the body uses the abstraction's variable.
    let mut uses_variable_by_address: FxHashMap<usize, bool> = FxHashMap::default();
    // This is the machine's stack. It holds the closures whose steps are still to be counted.
    let mut pending: Vec<Closure> = vec![(image, 0)];
    // These are the arguments that the current closure is applied to, each with the kind of its application.
    let mut arguments: Vec<(Form, Closure)> = Vec::new();
    let mut step_count: u64 = 0;
    let mut move_count: u64 = 0;
    let mut next_check: u64 = 0;
    let mut garbage_cache = GarbageCache::default();
    while let Some((expr, environment)) = pending.pop() {
        let height_before_pop = pending.len() + 1;
        garbage_cache.record_finished(height_before_pop, step_count, move_count);
        move_count += 1;
        // Now and then the machine checks whether the user has stopped the work, and whether its fuel has run out.
        if move_count > next_check {
            crate::support::work::unwind_if_stopped();
            if move_count >= fuel {
                return None;
            }
            next_check = move_count + (1 << 16);
        }
        // The steps of garbage `s(…)` that is applied to nothing may have been counted before.
        if expr.provenance().role() == NodeRole::GarbageUnit
            && arguments.is_empty()
            && let Some(known_step_count) = garbage_cache.known_steps_or_start_counting(CountInProgress {
                key: (expr.address(), environment),
                stack_height: pending.len(),
                step_count,
                move_count,
            })
        {
            // A count that comes near to overflowing is given up, like one that runs out of fuel.
            step_count = step_count.checked_add(known_step_count).filter(|step_count| *step_count < u64::MAX / 2)?;
            continue;
        }
        // This replaces a variable by its value, or by `None` if it has none. A long look-up costs extra moves.
        let mut resolve = |(expr, environment): (_, Environment)| match Expr::form(expr) {
            Form::Bound(index) => {
                move_count += u64::from(index / 4);
                bindings[(0..index).fold(environment, |outer, _| bindings[outer as usize].1) as usize].0
            }
            _ => Some((expr, environment)),
        };
        match (expr.form(), expr.children(), arguments.last().map(|(form, _)| *form)) {
            (form @ (Form::App | Form::TypeApp | Form::TypeOperatorApp), [function, argument], _) => {
                // An argument that is a variable without a value has no steps, and is kept as it is.
                arguments.push((form, resolve((argument, environment)).unwrap_or((argument, environment))));
                pending.push((function, environment));
            }
            // An abstraction meets its argument, which is one β-step.
            (Form::Lam(_), [body], Some(Form::App))
            | (Form::TypeLam(_), [body], Some(Form::TypeApp))
            | (Form::TypeOperatorLam(_), [body], Some(Form::TypeOperatorApp)) => {
                let argument = arguments.pop().map(|(_, argument)| argument);
                step_count += 1;
                let is_used = if body.size() < 32 {
                    body.has_loose_index(0)
                } else {
                    *uses_variable_by_address.entry(body.address()).or_insert_with(|| body.has_loose_index(0))
                };
                // The longest reduction normalises an unused argument before it erases that argument.
                pending.extend(argument.filter(|_| !is_used));
                bindings.push((argument, environment));
                pending.push((body, bindings.len() as Environment - 1));
            }
            (Form::Bound(_), ..) if let Some(value) = resolve((expr, environment)) => pending.push(value),
            // No redex can arise at the head, so the children and the waiting arguments reduce independently.
            (form, parts, _) => {
                pending.extend(arguments.drain(..).map(|(_, argument)| argument));
                let binds_variable = !form.binder_names().is_empty();
                bindings.extend(binds_variable.then_some((None, environment)));
                let inner_environment = if binds_variable { bindings.len() as Environment - 1 } else { environment };
                pending.extend(parts.iter().map(|part| (part, inner_environment)));
            }
        }
    }
    Some(step_count)
}
