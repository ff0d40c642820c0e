//! The bound: the length of the longest β-reduction of an image.
//!
//! The maximal strategy finds it without search: contract the leftmost redex, but first count the
//! steps of an argument that it would erase. Only the count is wanted, so nothing is substituted.

use crate::logic::syntax::{Expr, Form, Role};
use rustc_hash::FxHashMap;

/// How many moves the search for one bound may take.
pub const BOUND_FUEL: u64 = 40_000_000;

/// An index into the machine's bindings. 0 is the empty environment.
type Environment = u32;

/// An expression with values for its loose variables.
type Closure<'a> = (&'a Expr, Environment);

/// The address of an expression, and its environment.
type ClosureKey = (usize, Environment);

/// A count that took fewer moves is not worth keeping.
const FEWEST_MOVES_CACHED: u64 = 100;

/// The counts of steps that are known for towers of garbage. A tower is dropped again and again, each time a little
/// higher, so counting its steps anew would take quadratic time.
#[derive(Default)]
struct GarbageCache {
    counted: FxHashMap<ClosureKey, u64>,
    open: Vec<Counting>,
}

/// A closure that is being counted, and where the machine stood before it.
struct Counting {
    key: ClosureKey,
    pending: usize,
    steps: u64,
    moves: u64,
}

impl GarbageCache {
    /// The steps of a closure that has no arguments, if they are known. If they are not, the cache starts to count
    /// them.
    fn steps_of(&mut self, closure: Counting) -> Option<u64> {
        let known = self.counted.get(&closure.key).copied();
        self.open.extend(known.is_none().then_some(closure));
        known
    }

    /// Ends the count of each closure that is finished, which it is once the stack of pending closures has shrunk back.
    fn note(&mut self, pending: usize, steps: u64, moves: u64) {
        while let Some(done) = self.open.pop_if(|closure| closure.pending >= pending) {
            self.counted.extend((moves - done.moves > FEWEST_MOVES_CACHED).then_some((done.key, steps - done.steps)));
        }
    }
}

/// The length of the longest β-reduction of an image, or `None` if the fuel runs out.
pub fn bound(image: &Expr, fuel: u64) -> Option<u64> {
    // A binding without a value is a variable that nothing replaces.
    let mut bindings: Vec<(Option<Closure>, Environment)> = vec![(None, 0)];
    let mut is_used: FxHashMap<usize, bool> = FxHashMap::default();
    let mut pending: Vec<Closure> = vec![(image, 0)];
    let mut arguments: Vec<(Form, Closure)> = Vec::new();
    let mut steps: u64 = 0;
    let mut moves: u64 = 0;
    let mut next_check: u64 = 0;
    let mut garbage = GarbageCache::default();
    while let Some((expr, environment)) = pending.pop() {
        garbage.note(pending.len() + 1, steps, moves);
        moves += 1;
        if moves > next_check {
            crate::support::work::check();
            next_check = Some(moves + (1 << 16)).filter(|_| moves < fuel)?;
        }
        if expr.mark().role() == Role::Unit
            && arguments.is_empty()
            && let Some(known) =
                garbage.steps_of(Counting { key: (expr.address(), environment), pending: pending.len(), steps, moves })
        {
            steps = steps.checked_add(known).filter(|steps| *steps < u64::MAX / 2)?;
            continue;
        }
        let mut resolve = |(expr, environment): (_, Environment)| match Expr::form(expr) {
            Form::Bound(index) => {
                moves += u64::from(index / 4);
                bindings[(0..index).fold(environment, |outer, _| bindings[outer as usize].1) as usize].0
            }
            _ => Some((expr, environment)),
        };
        match (expr.form(), expr.children(), arguments.last().map(|(form, _)| *form)) {
            (form @ (Form::App | Form::TypeApp | Form::OpApp), [function, argument], _) => {
                // An argument that is a variable without a value has no steps, and is kept as it is.
                arguments.push((form, resolve((argument, environment)).unwrap_or((argument, environment))));
                pending.push((function, environment));
            }
            (Form::Lam(_), [body], Some(Form::App))
            | (Form::TypeLam(_), [body], Some(Form::TypeApp))
            | (Form::OpLam(_), [body], Some(Form::OpApp)) => {
                let argument = arguments.pop().map(|(_, argument)| argument);
                steps += 1;
                let is_used = if body.size() < 32 {
                    body.mentions(0)
                } else {
                    *is_used.entry(body.address()).or_insert_with(|| body.mentions(0))
                };
                pending.extend(argument.filter(|_| !is_used));
                bindings.push((argument, environment));
                pending.push((body, bindings.len() as Environment - 1));
            }
            (Form::Bound(_), ..) if let Some(value) = resolve((expr, environment)) => pending.push(value),
            // The head is stuck, so each of its parts and of its arguments reduces independently.
            (form, parts, _) => {
                pending.extend(arguments.drain(..).map(|(_, argument)| argument));
                let binds = !form.hints().is_empty();
                bindings.extend(binds.then_some((None, environment)));
                let inner = if binds { bindings.len() as Environment - 1 } else { environment };
                pending.extend(parts.iter().map(|part| (part, inner)));
            }
        }
    }
    Some(steps)
}
