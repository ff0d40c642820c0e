//! A short cut for the plain λ-calculus: a call-by-name environment machine.
//!
//! The machine takes exactly the leftmost-outermost β-steps, but substitutes nothing and builds only the normal form.
//! It never sees the terms on the way, so it leaves cycles and limits to the stepping engine.

use crate::logic::syntax::build::bound;
use crate::logic::syntax::{Depth, Expr, Form, Index};
use crate::support::limit::NODES;

/// The machine may make this many moves for each β-step, besides the moves that write the result.
const MOVES_PER_STEP: u64 = 50;
const MOST_BINDINGS: usize = 30_000_000;

/// An environment is the index of its newest binding.
type Environment = u32;

/// An expression with its environment. A closure with no expression is a variable of the result, and its number is the
/// depth of that variable's binder.
#[derive(Clone, Copy)]
struct Closure<'a>(Option<&'a Expr>, Environment);

/// A continuation says what to do with the next normal form.
enum Continuation<'a> {
    Abstract(&'a Expr),
    /// Apply this function to the normal form, and go on with the arguments above this height of the stack.
    Apply(Expr, u32),
}

/// The two fields of a closure, and then the environment that the binding extends.
type EnvironmentEntry<'a> = (Option<&'a Expr>, Environment, Environment);

struct EnvironmentMachine<'a> {
    bindings: Vec<EnvironmentEntry<'a>>,
    arguments: Vec<Closure<'a>>,
    /// The arguments of the present head lie above this height of the stack.
    floor: usize,
    pending: Vec<Continuation<'a>>,
    /// How many binders of the result enclose the present head.
    depth: Depth,
    /// A lower bound on the number of nodes in the result.
    written: usize,
    steps_left: u64,
    moves_left: u64,
}

/// The normal form of a λ-term, and the number of steps to it. Returns `None` past `max_steps` or another limit.
pub fn normalise(term: &Expr, max_steps: u64) -> Option<(Expr, u64)> {
    normalise_within(term, max_steps, NODES)
}

/// Works as [`normalise`] does, but the normal form may have at most `room` nodes.
pub fn normalise_within(term: &Expr, max_steps: u64, room: usize) -> Option<(Expr, u64)> {
    let mut machine = EnvironmentMachine {
        bindings: vec![(None, 0, 0)],
        arguments: Vec::new(),
        floor: 0,
        pending: Vec::new(),
        depth: 0,
        written: 0,
        steps_left: max_steps,
        moves_left: max_steps.saturating_mul(MOVES_PER_STEP).saturating_add(4 * room as u64),
    };
    let mut closure = Closure(Some(term), 0);
    loop {
        let mut normal = machine.head(closure)?;
        while machine.arguments.len() == machine.floor {
            normal = match machine.pending.pop() {
                None => return (normal.size() <= room).then_some((normal, max_steps - machine.steps_left)),
                Some(Continuation::Abstract(binder)) => {
                    machine.depth -= 1;
                    Expr::new(binder.form(), [normal])
                }
                Some(Continuation::Apply(function, below)) => {
                    machine.floor = below as usize;
                    Expr::new(Form::App, [function, normal])
                }
            };
        }
        machine.written += 2;
        machine.pending.push(Continuation::Apply(normal, machine.floor as u32));
        closure = machine.arguments.pop().filter(|_| machine.written <= room)?;
        machine.floor = machine.arguments.len();
        // A binding refers only to older bindings. So if no other closure waits, all the bindings that are newer than
        // this closure's environment can be freed.
        if let (Closure(Some(_), environment), 0) = (closure, machine.floor) {
            machine.bindings.truncate(environment as usize + 1);
        }
    }
}

impl<'a> EnvironmentMachine<'a> {
    /// Takes head steps, and returns the variable that is then at the head.
    fn head(&mut self, mut closure: Closure<'a>) -> Option<Expr> {
        while let Closure(Some(mut expr), mut environment) = closure {
            closure = loop {
                self.moves_left = self.moves_left.checked_sub(1)?;
                match expr.form() {
                    Form::App => {
                        let (function, argument) = expr.pair()?;
                        // A variable is looked up at once, so that no chain of variables ever forms.
                        let argument = match argument.form() {
                            Form::Bound(index) => self.look_up(index, environment)?,
                            _ => Closure(Some(argument), environment),
                        };
                        self.arguments.push(argument);
                        expr = function;
                    }
                    Form::Lam(_) => (expr, environment) = (expr.only_child()?, self.bind(expr, environment)?),
                    Form::Bound(index) => break self.look_up(index, environment)?,
                    _ => return Some(expr.clone()),
                }
            };
            if self.arguments.len() > NODES / 2 {
                return None;
            }
        }
        Some(bound(self.depth - 1 - closure.1))
    }

    #[inline]
    fn look_up(&mut self, index: Index, environment: Environment) -> Option<Closure<'a>> {
        self.moves_left = self.moves_left.checked_sub(u64::from(index))?;
        let place = (0..index).fold(environment, |place, _| self.bindings[place as usize].2);
        let (value, inner, _) = self.bindings[place as usize];
        Some(Closure(value, inner))
    }

    /// Binds an abstraction's variable to the next argument, which is a β-step. With no argument, the abstraction
    /// becomes part of the result.
    #[inline]
    fn bind(&mut self, abstraction: &'a Expr, environment: Environment) -> Option<Environment> {
        let Closure(value, inner) = if self.arguments.len() > self.floor {
            self.steps_left = self.steps_left.checked_sub(1)?;
            self.arguments.pop()?
        } else {
            self.pending.push(Continuation::Abstract(abstraction));
            self.depth += 1;
            self.written += 1;
            Closure(None, self.depth - 1)
        };
        self.bindings.push((value, inner, environment));
        (self.bindings.len() <= MOST_BINDINGS).then_some(self.bindings.len() as Environment - 1)
    }
}
