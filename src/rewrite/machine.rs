//! A short cut for the plain λ-calculus: a call-by-name environment machine.
//!
//! It takes exactly the leftmost-outermost β-steps, but substitutes nothing and builds only the
//! normal form. It sees no terms on the way, so cycles and limits are left to the stepping engine.

use crate::limit::NODES;
use crate::syntax::build::bound;
use crate::syntax::{Depth, Expr, Form};

/// Moves that are allowed for each step, beyond those that write the result.
const MOVES_PER_STEP: u64 = 50;
/// Bindings are never freed.
const MOST_BINDINGS: usize = 30_000_000;

/// An index into the bindings.
type Environment = u32;

/// An expression in an environment; without one, the variable of the result's binder at this depth.
#[derive(Clone, Copy)]
struct Closure<'a>(Option<&'a Expr>, Environment);

/// What is to be done with the next normal form.
enum Then<'a> {
    Abstract(&'a Expr),
    /// Apply this to it, and go on with the arguments above this height of the stack.
    Apply(Expr, usize),
}

/// The normal form of a term of λ, and the number of steps. `None` past `max_steps` or a budget.
pub fn normalise(term: &Expr, max_steps: u64) -> Option<(Expr, u64)> {
    let mut bindings: Vec<(Option<&Expr>, Environment, Environment)> = vec![(None, 0, 0)];
    let (mut arguments, mut pending): (Vec<Closure>, Vec<Then>) = (Vec::new(), Vec::new());
    let (mut steps, mut moves, mut written, mut depth): (u64, u64, usize, Depth) = (0, 0, 0, 0);
    let allowed = max_steps.saturating_mul(MOVES_PER_STEP).saturating_add(4 * NODES as u64);
    // The arguments of the present head lie above `floor`.
    let (mut closure, mut floor) = (Closure(Some(term), 0), 0);
    loop {
        let mut normal = loop {
            let Closure(Some(expr), environment) = closure else { break bound(depth - 1 - closure.1) };
            // A variable is looked up at once, so that no chain of them ever forms.
            let mut close = |expr| match Expr::form(expr) {
                Form::Bound(index) => {
                    moves += u64::from(index);
                    let (value, inner, _) =
                        bindings[(0..index).fold(environment, |at, _| bindings[at as usize].2) as usize];
                    Closure(value, inner)
                }
                _ => Closure(Some(expr), environment),
            };
            match (expr.form(), expr.children()) {
                (Form::App, [function, argument]) => {
                    arguments.push(close(argument));
                    closure = close(function);
                }
                (Form::Lam(_), [body]) => {
                    let Closure(value, inner) = if arguments.len() > floor {
                        steps += 1;
                        arguments.pop()?
                    } else {
                        pending.push(Then::Abstract(expr));
                        (depth, written) = (depth + 1, written + 1);
                        Closure(None, depth - 1)
                    };
                    bindings.push((value, inner, environment));
                    closure = Closure(Some(body), bindings.len() as Environment - 1);
                    if steps > max_steps || bindings.len() > MOST_BINDINGS {
                        return None;
                    }
                }
                (Form::Bound(_), _) => closure = close(expr),
                _ => break expr.clone(),
            }
            moves += 1;
            if moves > allowed || arguments.len() > NODES / 2 {
                return None;
            }
        };
        written += 2;
        while arguments.len() == floor {
            normal = match pending.pop() {
                None => return (normal.size() <= NODES).then_some((normal, steps)),
                Some(Then::Abstract(binder)) => {
                    depth -= 1;
                    Expr::new(binder.form(), [normal])
                }
                Some(Then::Apply(function, below)) => {
                    floor = below;
                    Expr::new(Form::App, [function, normal])
                }
            };
        }
        pending.push(Then::Apply(normal, floor));
        closure = arguments.pop().filter(|_| written <= NODES)?;
        floor = arguments.len();
    }
}
