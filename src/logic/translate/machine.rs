//! The machine that runs the clauses of a translation.
//!
//! An argument is built where its parameter is used, and not before. So no variable is ever renumbered, and the work is
//! proportional to the image, whether a continuation is used many times or never.

mod annotation;
mod building;
mod calls;

use super::image::{Image, Successors, Tally, Units};
use super::names::AddedNames;
use super::refusal::NoImage;
use super::successor::Successor;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Child, Depth, Expr, Form, Index, Mark, Name, Origin, Role, Sort};
use crate::logic::theory::{ClauseBody, ClauseFunction, Clauses, NoType};
use crate::support::limit::Limit;
use crate::support::source::Span;

/// Why the clauses give no image.
#[derive(Clone, Debug, PartialEq)]
pub enum Stuck {
    /// No clause matches the subject. `call` is the place of the call in its theory, or `None` for the outermost call.
    NoClause {
        call: Option<Span>,
        subject: Expr,
        sort: Sort,
    },
    Endless {
        call: Option<Span>,
    },
    /// A clause uses `g_a` with this prefix, or `a` itself, and the clause for the binder of `a` has not bound that.
    Unbound(Option<Name>),
    OutOfFuel,
}

impl From<Stuck> for NoImage {
    fn from(stuck: Stuck) -> NoImage {
        match stuck {
            Stuck::NoClause { .. } | Stuck::Unbound(_) => NoImage::NoClause,
            Stuck::Endless { .. } => NoImage::Endless,
            Stuck::OutOfFuel => NoImage::Limit(Limit::Image),
        }
    }
}

impl From<NoType> for Stuck {
    fn from(fault: NoType) -> Stuck {
        match fault {
            NoType::NoClause(subject) => Stuck::NoClause { call: None, subject, sort: Sort::Type },
            NoType::Endless => Stuck::Endless { call: None },
        }
    }
}

/// The error is boxed so that a result is small, since the stack holds many.
type Built<I> = Result<I, Box<Stuck>>;

/// A variable of the image, by the number of binders above its own.
type VariableLevel = Depth;

/// The innermost of a chain of bindings, as a place in the machine's stack of them.
type Environment = Option<usize>;

/// What a variable of a clause or of the source stands for.
#[derive(Clone, Copy)]
enum Value<'a> {
    /// A variable under a number of successors. The successors are only counted, so that passing a tower on costs
    /// nothing.
    Tower(VariableLevel, Units),
    /// A variable that was passed as a last argument. It keeps the label of the clause that passed it.
    Continuation(VariableLevel, Origin),
    /// A term without loose variables, which a claim has given as an argument of `(T : …)`.
    Given(&'a Expr),
    /// An argument that has not been built yet, with the place in its clause.
    Later(&'a ClauseBody, ClauseSite<'a>),
    /// The variables of the image that belong to one variable of the source, as `g_a` and `k_a` belong to `a`, with the
    /// environment that binds them.
    Family(&'a [(Option<Name>, Index)], Environment),
}

/// A place in the right side of a clause that is being used.
#[derive(Clone, Copy)]
struct ClauseSite<'a> {
    frame: usize,
    environment: Environment,
    /// The part of the subject that owns what is built here, and its label.
    owner: &'a [Child],
    origin: Origin,
}

/// A clause that is being used.
struct ActiveClause {
    subject: Expr,
    sort: Sort,
    /// The number of source binders above the subject.
    depth: Depth,
    origin: Origin,
    /// The size of the smallest subject among the calls that led to this one.
    smallest: usize,
    /// How many calls have been made since the subject last became smaller than that.
    stalls: u32,
}

impl ActiveClause {
    /// The part of the subject at a path, with its label. A part without a label takes that of its nearest labelled
    /// ancestor.
    fn part(&self, path: &[Child]) -> (&Expr, Origin) {
        path.iter().fold((&self.subject, self.origin), |(expr, origin), child| {
            let part = &expr.children()[usize::from(*child)];
            (part, Some(part.mark().origin()).filter(|label| *label != 0).unwrap_or(origin))
        })
    }
}

pub struct Machine<'a> {
    clauses: &'a Clauses,
    source: &'static Calculus,
    successor: Successor,
    names: AddedNames,
    successors: Successors,
    bindings: Vec<(Value<'a>, Environment)>,
    /// For each source binder in scope, outermost first, what its variable stands for.
    sources: Vec<Value<'a>>,
    frames: Vec<ActiveClause>,
    /// The number of binders of the image above the place that is being built.
    depth: Depth,
    fuel: usize,
    /// How many more clauses may be unfolded. The calls after those stay in colon notation.
    allowance: usize,
    /// Whether the image's binders are to be annotated. The source must then have its type on every node.
    is_annotating: bool,
    /// Whether the annotations of the source are copied to the image, which is right for a map that keeps types.
    keeps_annotations: bool,
}

impl<'a> Machine<'a> {
    /// `fuel` is roughly the number of nodes that the machine may make.
    pub fn new(
        clauses: &'a Clauses,
        source: &'static Calculus,
        successor: Successor,
        names: AddedNames,
        fuel: usize,
    ) -> Machine<'a> {
        Machine {
            clauses,
            source,
            successor,
            names,
            successors: Successors::new(successor, false),
            bindings: Vec::new(),
            sources: Vec::new(),
            frames: Vec::new(),
            depth: 0,
            fuel: 3 * fuel,
            allowance: usize::MAX,
            is_annotating: false,
            keeps_annotations: false,
        }
    }

    pub fn unfolding(self, allowance: usize) -> Machine<'a> {
        Machine { allowance, ..self }
    }

    pub fn annotating(self) -> Machine<'a> {
        Machine { is_annotating: true, successors: Successors::new(self.successor, true), ..self }
    }

    pub fn keeping_annotations(self) -> Machine<'a> {
        Machine { keeps_annotations: true, ..self }
    }

    fn start(&mut self, expr: &Expr) {
        self.depth = expr.loose();
        self.sources = (0..expr.loose()).map(|level| Value::Tower(level, 0)).collect();
        self.bindings.reserve(64);
        self.frames.reserve(16);
        let sort = self.source.sort_of(expr);
        let depth = expr.loose();
        let origin = expr.mark().origin();
        self.frames.push(ActiveClause { subject: expr.clone(), sort, depth, origin, smallest: expr.size(), stalls: 0 });
    }

    /// The image `[[T]]`. A loose variable of `T` stays loose in it.
    pub fn image<I: Image>(&mut self, expr: &Expr) -> Result<I, Stuck> {
        self.start(expr);
        self.enter(ClauseFunction::Bar, None, None).map_err(|stuck| *stuck)
    }

    /// How many clauses `[[T]]` takes after the first.
    pub fn clauses_of(mut self, expr: &Expr) -> Result<usize, Stuck> {
        self.image::<Tally>(expr)?;
        Ok(usize::MAX - self.allowance)
    }

    /// The colon translation `(T : …)` with the given arguments.
    pub fn colon(mut self, expr: &Expr, arguments: &[&'a Expr]) -> Result<Expr, Stuck> {
        self.start(expr);
        let parameters = arguments.iter().fold(None, |outer, given| self.bind(Value::Given(given), outer));
        self.enter(ClauseFunction::Colon(arguments.len()), parameters, None).map_err(|stuck| *stuck)
    }

    fn bind(&mut self, value: Value<'a>, outer: Environment) -> Environment {
        self.bindings.push((value, outer));
        Some(self.bindings.len() - 1)
    }

    /// The look-up cannot fail, because the reader of theories refuses a clause that has an unbound variable.
    fn look_up(&self, environment: Environment, index: Index) -> Value<'a> {
        let place = (0..index).fold(environment, |inner, _| inner.and_then(|place| self.bindings[place].1));
        self.bindings[place.unwrap_or_default()].0
    }

    fn value_of(&self, target: &'a ClauseBody, site: &ClauseSite<'a>) -> Value<'a> {
        match target {
            ClauseBody::Own(index) => self.look_up(site.environment, *index),
            ClauseBody::Unit(garbage) => match self.value_of(garbage, site) {
                Value::Tower(level, height) => Value::Tower(level, height + 1),
                Value::Continuation(level, _) => Value::Tower(level, 1),
                Value::Given(_) | Value::Later(..) | Value::Family(..) => Value::Later(target, *site),
            },
            _ => Value::Later(target, *site),
        }
    }

    fn value<I: Image>(&mut self, value: Value<'a>) -> Built<I> {
        Ok(match value {
            Value::Tower(level, 0) => I::variable(self.depth - 1 - level),
            Value::Tower(level, height) => I::tower(&mut self.successors, self.depth - 1 - level, height),
            Value::Continuation(level, origin) => {
                I::node(Form::Bound(self.depth - 1 - level), [], Mark::new(Role::Plain, origin))
            }
            Value::Given(expr) => I::whole(expr),
            Value::Later(target, site) => self.build(target, &site, Role::Plain)?,
            Value::Family(..) => self.member(value, None)?,
        })
    }

    /// The variable with this prefix that belongs to a bound variable of the source.
    fn member<I: Image>(&mut self, owner: Value<'a>, prefix: Option<Name>) -> Built<I> {
        let member = match owner {
            Value::Family(members, environment) => members
                .iter()
                .find(|(member_prefix, _)| *member_prefix == prefix)
                .map(|(_, index)| self.look_up(environment, *index)),
            _ => prefix.is_none().then_some(owner),
        };
        self.value(member.ok_or(Stuck::Unbound(prefix))?)
    }

    /// Moves a type, or a part of the source, from under `depth` source binders into the scope of the image.
    fn moved(&self, depth: Depth, expr: &Expr) -> Expr {
        expr.map_loose(&mut |loose, under| match self.sources[(depth - 1 - loose) as usize] {
            Value::Tower(level, _) | Value::Continuation(level, _) => bound(self.depth - 1 - level + under),
            // A clause has substituted for this variable, and the text of the source cannot show that.
            Value::Given(_) | Value::Later(..) | Value::Family(..) => free("_"),
        })
    }
}
