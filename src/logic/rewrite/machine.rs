//! This file normalises a term of the plain λ-calculus quickly, with a call-by-name environment machine (a Krivine
//! machine that also goes under `λ`).
//!
//! The machine takes exactly the leftmost-outermost β-steps, but substitutes nothing and builds only the normal form.
//! It never builds the intermediate terms, so it cannot notice a cycle or report the last term. At a limit the machine
//! gives up, and the caller runs a `Reduction` instead, which rewrites the term one step at a time.

use crate::logic::syntax::build::bound;
use crate::logic::syntax::{DeBruijnIndex, Depth, Expr, Form};
use crate::support::limit::NODES;

/// The machine may make this many transitions for each β-step, besides those that build the result. Each link that a
/// look-up follows counts as a transition.
const TRANSITIONS_PER_STEP: u64 = 50;
/// The machine gives up once it holds more bindings than this, which bounds its memory.
const MOST_BINDINGS: usize = 30_000_000;

/// An environment is a linked list of bindings. It is represented by the index of its newest binding in `bindings`.
type Environment = u32;

/// An expression with its environment. A closure with no expression stands for a variable that a `λ` of the result
/// binds. Its second field is then the number of binders around that `λ`.
#[derive(Clone, Copy)]
struct Closure<'a>(Option<&'a Expr>, Environment);

/// A continuation says what to do with the next normal form.
enum Continuation<'a> {
    /// Make the normal form the body of a copy of this abstraction.
    Abstract(&'a Expr),
    /// Apply this function to the normal form. The number is the `arguments_start` to restore, where the function's
    /// other arguments start.
    Apply(Expr, u32),
}

/// A binding of one variable. `value` and `inner` are the two fields of the closure that the variable is bound to.
#[derive(Clone, Copy)]
struct EnvironmentEntry<'a> {
    value: Option<&'a Expr>,
    inner: Environment,
    /// The environment that this binding extends.
    older: Environment,
}

struct EnvironmentMachine<'a> {
    bindings: Vec<EnvironmentEntry<'a>>,
    /// The stack of arguments that have yet to be consumed, with the next one last.
    arguments: Vec<Closure<'a>>,
    /// The arguments of the term that is being reduced start at this index of `arguments`. Those before it belong to
    /// enclosing applications.
    arguments_start: usize,
    pending: Vec<Continuation<'a>>,
    /// How many binders of the result enclose the term that is being reduced.
    depth: Depth,
    /// A lower bound on the number of nodes in the result.
    result_size: usize,
    steps_left: u64,
    transitions_left: u64,
}

/// Returns the normal form of a λ-term and the number of steps to it, or `None` past `max_steps` or another limit.
pub fn normalise(term: &Expr, max_steps: u64) -> Option<(Expr, u64)> {
    normalise_within(term, max_steps, NODES)
}

/// Works as [`normalise`] does, but the normal form may have at most `max_size` nodes.
pub fn normalise_within(term: &Expr, max_steps: u64, max_size: usize) -> Option<(Expr, u64)> {
    let mut machine = EnvironmentMachine {
        // The entry at index 0 is a dummy, which stands for the empty environment.
        bindings: vec![EnvironmentEntry { value: None, inner: 0, older: 0 }],
        arguments: Vec::new(),
        arguments_start: 0,
        pending: Vec::new(),
        depth: 0,
        result_size: 0,
        steps_left: max_steps,
        transitions_left: max_steps.saturating_mul(TRANSITIONS_PER_STEP).saturating_add(4 * max_size as u64),
    };
    let mut closure = Closure(Some(term), 0);
    loop {
        let mut normal = machine.reduce_to_head_variable(closure)?;
        // With no argument left to apply it to, `normal` is complete, and goes into the term that encloses it.
        while machine.arguments.len() == machine.arguments_start {
            normal = match machine.pending.pop() {
                None => return (normal.size() <= max_size).then_some((normal, max_steps - machine.steps_left)),
                Some(Continuation::Abstract(binder)) => {
                    machine.depth -= 1;
                    Expr::new(binder.form(), [normal])
                }
                Some(Continuation::Apply(function, outer_arguments_start)) => {
                    machine.arguments_start = outer_arguments_start as usize;
                    Expr::new(Form::App, [function, normal])
                }
            };
        }
        // The head has another argument, which is normalised next. That adds at least two nodes to the result: the
        // application and the argument.
        machine.result_size += 2;
        machine.pending.push(Continuation::Apply(normal, machine.arguments_start as u32));
        closure = machine.arguments.pop().filter(|_| machine.result_size <= max_size)?;
        machine.arguments_start = machine.arguments.len();
        // A binding refers only to older bindings. So if this closure was the last argument on the stack, nothing can
        // reach the bindings that are newer than its environment, and they are freed.
        if let (Closure(Some(_), environment), 0) = (closure, machine.arguments_start) {
            machine.bindings.truncate(environment as usize + 1);
        }
    }
}

impl<'a> EnvironmentMachine<'a> {
    /// Takes head steps, and returns the variable that is then at the head.
    fn reduce_to_head_variable(&mut self, mut closure: Closure<'a>) -> Option<Expr> {
        while let Closure(Some(mut expr), mut environment) = closure {
            closure = loop {
                self.transitions_left = self.transitions_left.checked_sub(1)?;
                match expr.form() {
                    Form::App => {
                        let (function, argument) = expr.pair()?;
                        // An argument that is a variable is looked up at once. Otherwise variables would be bound to
                        // variables, and later look-ups would follow ever longer chains.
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
        // The closure stands for a variable of the result. The variable's de Bruijn level is turned into a de Bruijn
        // index.
        Some(bound(self.depth - 1 - closure.1))
    }

    /// Finds the closure that a variable is bound to. Returns `None` if the machine runs out of transitions.
    #[inline]
    fn look_up(&mut self, index: DeBruijnIndex, environment: Environment) -> Option<Closure<'a>> {
        self.transitions_left = self.transitions_left.checked_sub(u64::from(index))?;
        let entry = (0..index).fold(environment, |entry, _| self.bindings[entry as usize].older);
        let EnvironmentEntry { value, inner, .. } = self.bindings[entry as usize];
        Some(Closure(value, inner))
    }

    /// Binds an abstraction's variable to the next argument, which is a β-step. With no argument, the abstraction
    /// becomes part of the result.
    #[inline]
    fn bind(&mut self, abstraction: &'a Expr, environment: Environment) -> Option<Environment> {
        let Closure(value, inner) = if self.arguments.len() > self.arguments_start {
            self.steps_left = self.steps_left.checked_sub(1)?;
            self.arguments.pop()?
        } else {
            self.pending.push(Continuation::Abstract(abstraction));
            self.depth += 1;
            self.result_size += 1;
            Closure(None, self.depth - 1)
        };
        self.bindings.push(EnvironmentEntry { value, inner, older: environment });
        (self.bindings.len() <= MOST_BINDINGS).then_some(self.bindings.len() as Environment - 1)
    }
}
