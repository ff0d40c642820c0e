//! The bound: the length of the longest β-reduction of an image.
//!
//! The maximal strategy finds it without search: contract the leftmost redex, but first count the
//! steps of an argument that it would erase. Only the count is wanted, so nothing is substituted.

use crate::syntax::{Expr, Form};
use rustc_hash::FxHashMap;

/// Moves of the machine.
pub const BOUND_FUEL: u64 = 40_000_000;

/// An index into the machine's bindings. 0 is the empty environment.
type Environment = u32;

/// An expression with values for its loose variables.
type Closure<'a> = (&'a Expr, Environment);

/// `None` if the fuel runs out.
pub fn bound(image: &Expr, fuel: u64) -> Option<u64> {
    // A binding without a value is a variable that nothing replaces.
    let mut bindings: Vec<(Option<Closure>, Environment)> = vec![(None, 0)];
    let mut is_used: FxHashMap<usize, bool> = FxHashMap::default();
    let (mut pending, mut arguments): (Vec<Closure>, Vec<(Form, Closure)>) = (vec![(image, 0)], Vec::new());
    let (mut steps, mut moves, mut next_check) = (0, 0, 0);
    while let Some((expr, environment)) = pending.pop() {
        moves += 1;
        if moves > next_check {
            crate::work::check();
            next_check = Some(moves + (1 << 16)).filter(|_| moves < fuel)?;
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
                // A variable that nothing replaces has no steps, and stays so in its own environment.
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
            // The head is stuck, so its parts and its arguments reduce each on its own.
            (form, parts, _) => {
                pending.extend(arguments.drain(..).map(|(_, argument)| argument));
                bindings.extend(form.binds().map(|_| (None, environment)));
                let inner = if form.binds().is_some() { bindings.len() as Environment - 1 } else { environment };
                pending.extend(parts.iter().map(|part| (part, inner)));
            }
        }
    }
    Some(steps)
}
