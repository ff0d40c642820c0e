//! Running the clauses of a theory.
//!
//! An argument is built where its parameter is used, and not before. So nothing is ever renumbered, and the work is
//! that of the image, even if a continuation is used many times or never.

use super::image::{Image, Successors};
use super::{Refusal, Translator};
use crate::limit::{Limit, NODES, deep};
use crate::source::Span;
use crate::syntax::build::bound;
use crate::syntax::{Depth, Expr, Form, Index, Mark, Name, Origin, Role, Sort};
use crate::theory::{Clauses, Function, Target};

/// Clauses that make this many calls in a row, none on anything smaller, are taken to go on for ever.
const MOST_STALLS: u32 = 100;

/// Why the clauses give no image.
#[derive(Clone, Debug, PartialEq)]
pub enum Stuck {
    /// With the call in its theory, unless it is the first.
    NoClause {
        call: Option<Span>,
        subject: Expr,
        sort: Sort,
    },
    Endless {
        call: Option<Span>,
    },
    OutOfFuel,
}

impl From<Stuck> for Refusal {
    fn from(stuck: Stuck) -> Refusal {
        match stuck {
            Stuck::NoClause { .. } => Refusal::NoClause,
            Stuck::Endless { .. } => Refusal::Endless,
            Stuck::OutOfFuel => Refusal::Limit(Limit::Image),
        }
    }
}

/// The innermost of a chain of bindings, as a place in the machine's stack.
type Environment = Option<usize>;

#[derive(Clone, Copy)]
enum Value<'a> {
    /// A variable of the image, by the number of binders above its own.
    Level(Depth),
    Later {
        target: &'a Target,
        call: usize,
        own: Environment,
    },
}

/// A clause that is being used.
struct Call {
    subject: Expr,
    sort: Sort,
    /// For the loose variables of the subject.
    source: Environment,
    origin: Origin,
    /// The smallest subject on the way here, and how many calls ago that was.
    smallest: usize,
    stalls: u32,
}

pub struct Machine<'a> {
    clauses: &'a Clauses,
    translator: Translator,
    successors: Successors,
    bindings: Vec<(Value<'a>, Environment)>,
    calls: Vec<Call>,
    depth: Depth,
    fuel: usize,
}

impl<'a> Machine<'a> {
    /// `fuel` is about the number of nodes that it may make.
    pub fn new(clauses: &'a Clauses, translator: Translator, fuel: usize) -> Machine<'a> {
        let successors = Successors::new(translator.successor, false);
        Machine { clauses, translator, successors, bindings: Vec::new(), calls: Vec::new(), depth: 0, fuel: 3 * fuel }
    }

    /// `[[T]]`
    pub fn image<I: Image>(mut self, expr: &Expr) -> Result<I, Stuck> {
        let (sort, origin) = (self.translator.source.sort_of(expr), expr.mark().origin());
        let call = Call { subject: expr.clone(), sort, source: None, origin, smallest: expr.size(), stalls: 0 };
        self.call(Function::Bar, call, None, None)
    }

    fn bind(&mut self, value: Value<'a>, outer: Environment) -> Environment {
        self.bindings.push((value, outer));
        Some(self.bindings.len() - 1)
    }

    /// The error is the index that is left when the bindings have run out.
    fn look_up(&self, mut environment: Environment, mut index: Index) -> Result<Value<'a>, Index> {
        while let Some((value, outer)) = environment.map(|place| self.bindings[place]) {
            if index == 0 {
                return Ok(value);
            }
            environment = outer;
            index -= 1;
        }
        Err(index)
    }

    fn call<I: Image>(
        &mut self,
        function: Function,
        call: Call,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Result<I, Stuck> {
        if call.stalls > MOST_STALLS || call.subject.size() > NODES {
            return Err(Stuck::Endless { call: span.cloned() });
        }
        let mut clauses = self.clauses.terms.iter().filter(|clause| clause.function == function);
        let clause = clauses
            .find(|clause| clause.sort.is_none_or(|sort| sort == call.sort) && clause.pattern.matches(&call.subject));
        let clause = clause.ok_or_else(|| Stuck::NoClause {
            call: span.cloned(),
            subject: call.subject.clone(),
            sort: call.sort,
        })?;
        let mark = Mark::new(if function == Function::Bar { Role::Bar } else { Role::Plain }, call.origin);
        self.calls.push(call);
        let image = self.build(&clause.target, self.calls.len() - 1, parameters, mark);
        self.calls.pop();
        image
    }

    fn variable<I: Image>(&mut self, environment: Environment, index: Index, mark: Mark) -> Result<I, Stuck> {
        match self.look_up(environment, index) {
            Ok(Value::Level(level)) => Ok(I::whole(bound(self.depth - 1 - level))),
            Err(loose) => Ok(I::whole(bound(self.depth + loose))),
            // A continuation belongs to the node whose clause wrote it, and garbage to the one that it ends up under.
            Ok(Value::Later { target, call, own }) => {
                let origin = if matches!(target, Target::Lam { .. }) { self.calls[call].origin } else { mark.origin() };
                self.build(target, call, own, Mark::new(Role::Plain, origin))
            }
        }
    }

    fn under<I: Image>(&mut self, body: impl FnOnce(&mut Self) -> Result<I, Stuck>) -> Result<I, Stuck> {
        self.depth += 1;
        let body = body(self);
        self.depth -= 1;
        body
    }

    fn spelt(&self, name: Name) -> Name {
        let names = self.translator.names;
        [("g", names.g), ("k", names.k), ("m", names.m), ("w", names.w)]
            .into_iter()
            .find(|(own, _)| name == *own)
            .map_or(name, |(_, spelt)| spelt)
    }

    /// `mark` is for the root of what is built.
    fn build<I: Image>(&mut self, target: &'a Target, call: usize, own: Environment, mark: Mark) -> Result<I, Stuck> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stuck::OutOfFuel)?;
        let height = self.bindings.len();
        let image = deep(|| self.node(target, call, own, mark));
        self.bindings.truncate(height);
        image
    }

    fn node<I: Image>(&mut self, target: &'a Target, call: usize, own: Environment, mark: Mark) -> Result<I, Stuck> {
        let (inside, plain) = (Mark::default(), Mark::new(Role::Plain, mark.origin()));
        let Call { subject, source, .. } = &self.calls[call];
        Ok(match target {
            Target::Own(index) => self.variable(own, *index, mark)?,
            Target::Matched(path) => match subject.at(path).unwrap_or(subject).form() {
                Form::Bound(index) => self.variable(*source, index, mark)?,
                free => I::whole(Expr::new(free, [])),
            },
            Target::Lam { name, binder, body } => {
                let (name, mark) = match binder.as_ref().and_then(|path| subject.at(path)) {
                    Some(binder) => (binder.hint(), Mark::new(Role::Key, mark.origin().max(binder.mark().origin()))),
                    None => (self.spelt(*name), mark),
                };
                let own = self.bind(Value::Level(self.depth), own);
                I::node(Form::Lam(name), [self.under(|this| this.build(body, call, own, inside))?], mark)
            }
            Target::App(parts) => {
                let function = self.build(&parts[0], call, own, inside)?;
                I::node(Form::App, [function, self.build(&parts[1], call, own, inside)?], plain)
            }
            Target::Unit(garbage) => {
                let garbage = self.build(garbage, call, own, inside)?;
                I::unit(&self.successors, garbage)
            }
            Target::Drop(parts) => {
                let kept = self.under(|this| this.build(&parts[0], call, own, inside))?;
                let kept = I::node(Form::Lam(self.translator.names.d), [kept], inside);
                I::node(
                    Form::App,
                    [kept, self.build(&parts[1], call, own, inside)?],
                    Mark::new(Role::Drop, mark.origin()),
                )
            }
            Target::Substitution(parts) => {
                let inner = self.bind(Value::Later { target: &parts[0], call, own }, own);
                self.build(&parts[1], call, inner, plain)?
            }
            Target::Call { function, subject: template, sort, scope, arguments, span } => {
                let caller = &self.calls[call];
                let subject = template.fill(subject);
                let mut next = Call {
                    sort: sort.unwrap_or(caller.sort),
                    source: caller.source,
                    origin: Some(subject.mark().origin()).filter(|origin| *origin != 0).unwrap_or(caller.origin),
                    smallest: caller.smallest.min(subject.size()),
                    stalls: if subject.size() < caller.smallest { 0 } else { caller.stalls + 1 },
                    subject,
                };
                for value in Vec::from_iter(scope.iter().flat_map(|index| self.look_up(own, *index))) {
                    next.source = self.bind(value, next.source);
                }
                let parameters =
                    arguments.iter().fold(None, |outer, target| self.bind(Value::Later { target, call, own }, outer));
                self.call(*function, next, parameters, Some(span))?
            }
        })
    }
}
