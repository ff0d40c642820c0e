//! This machine interprets the clauses of a translation. It turns a source expression into its translation, the
//! *image*.
//!
//! A *clause* is an equation such as `({c} : G, K) = (c : s(G), K)`. Each `(… : …)` on its right side is a *call*. The
//! expression before the colon is the call's *subject*. The arguments are the garbage `G`, a dummy that the successor
//! `s` wraps, and the continuation `K`. A *label*, or `Origin`, is a number that identifies a source node. Each image
//! node carries the label of the source node that it comes from.
//!
//! An argument is built where its parameter is used, and not before. So no de Bruijn index ever has to be shifted, and
//! the work is proportional to the image, whether a continuation is used many times or never.

mod annotation;
mod building;
mod calls;

use super::error::TranslationError;
use super::image::{Image, Successors, Tally, UnitCount};
use super::names::AddedNames;
use super::successor::Successor;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{ChildIndex, DeBruijnIndex, Depth, Expr, Form, Name, NodeRole, Origin, Provenance, Sort};
use crate::logic::theory::{ClauseBody, ClauseFunction, Clauses, NoType};
use crate::support::limit::Limit;
use crate::support::source::Span;

/// Why the clauses give no image.
#[derive(Clone, Debug, PartialEq)]
pub enum Stuck {
    /// No clause matches the subject. `call` is the place of the call in its theory, or `None` for the outermost call.
    NoClause { call: Option<Span>, subject: Expr, sort: Sort },
    /// The clauses keep calling one another without reaching a smaller subject.
    Endless { call: Option<Span> },
    /// A clause uses an image variable such as `g_a`, which belongs to the source variable `a`, but the clause that
    /// translated the binder of `a` has bound no `g_a`. The field is the prefix `g`, or `None` for `a` itself.
    Unbound(Option<Name>),
    /// The image needs more nodes than the machine may build.
    OutOfFuel,
}

impl From<Stuck> for TranslationError {
    fn from(stuck: Stuck) -> TranslationError {
        match stuck {
            Stuck::NoClause { .. } | Stuck::Unbound(_) => TranslationError::NoClause,
            Stuck::Endless { .. } => TranslationError::Endless,
            Stuck::OutOfFuel => TranslationError::Limit(Limit::Image),
        }
    }
}

impl From<NoType> for Stuck {
    fn from(error: NoType) -> Stuck {
        match error {
            NoType::NoClause(subject) => Stuck::NoClause { call: None, subject, sort: Sort::Type },
            NoType::Endless => Stuck::Endless { call: None },
        }
    }
}

/// The error is boxed to keep this type small, because a deep recursion holds many results on the stack.
type Built<I> = Result<I, Box<Stuck>>;

/// A variable of the image as a de Bruijn level, which is the number of binders above its own binder.
type VariableLevel = Depth;

/// A linked list of bindings, given as the index of its innermost binding in `Machine::bindings`.
type Environment = Option<usize>;

/// What a variable of a clause or of the source stands for.
#[derive(Clone, Copy)]
enum Value<'a> {
    /// A *tower* is a variable under zero or more successors, as in `s(s(g))`. The successors, or *units*, are only
    /// counted, so that passing a tower to another call costs nothing.
    Tower(VariableLevel, UnitCount),
    /// A variable that was passed as the last argument of a call, like `k` in `(t : g, k)`. It keeps the label of the
    /// clause that passed it.
    Continuation(VariableLevel, Origin),
    /// A term that the caller of [`Machine::colon`] has given as an argument. None of its de Bruijn indexes points
    /// outside it.
    Given(&'a Expr),
    /// An argument that has not been built yet, with the place in a clause where it was written.
    Unbuilt(&'a ClauseBody, ClauseSite<'a>),
    /// Several image variables that together stand for one source variable, as the garbage `g_a` and the continuation
    /// `k_a` stand for a co-variable `a`. Each has its prefix, such as `g`, and its index in the environment.
    Family(&'a [(Option<Name>, DeBruijnIndex)], Environment),
}

/// A place in the right side of a clause that is being used.
#[derive(Clone, Copy)]
struct ClauseSite<'a> {
    /// The index of the clause in `Machine::frames`.
    frame: usize,
    /// The values of the clause's variables that are in scope here.
    environment: Environment,
    /// The path, within the subject, of the source node that the image nodes built here are attributed to.
    owner: &'a [ChildIndex],
    /// The label of that source node.
    origin: Origin,
}

/// A clause that is being used.
struct ActiveClause {
    subject: Expr,
    sort: Sort,
    /// The number of source binders above the subject.
    depth: Depth,
    /// The label of the subject.
    origin: Origin,
    /// The size of the smallest subject among the calls that led to this one.
    smallest_subject_size: usize,
    /// How many calls in a row have failed to lower `smallest_subject_size`.
    calls_without_shrinking: u32,
}

impl ActiveClause {
    /// Returns the part of the subject at `path`, and its label. A part without a label takes the label of its nearest
    /// labelled ancestor.
    fn part(&self, path: &[ChildIndex]) -> (&Expr, Origin) {
        path.iter().fold((&self.subject, self.origin), |(expr, origin), child| {
            let part = &expr.children()[usize::from(*child)];
            let own_label = part.provenance().origin();
            let has_label = own_label != 0;
            (part, if has_label { own_label } else { origin })
        })
    }
}

/// The state of one run of a translation's clauses.
pub struct Machine<'a> {
    clauses: &'a Clauses,
    source: &'static Calculus,
    successor: Successor,
    /// The names that the translation adds to those of the source, such as the `s` of `s(G)`.
    names: AddedNames,
    /// The towers that have been built so far, kept so that towers over the same variable share their nodes.
    successors: Successors,
    /// The cells of all environments. Each holds a value and the rest of its environment.
    bindings: Vec<(Value<'a>, Environment)>,
    /// For each source binder in scope, outermost first, what its variable stands for.
    source_variables: Vec<Value<'a>>,
    /// The stack of the calls that are in progress, with the innermost last.
    frames: Vec<ActiveClause>,
    /// The number of binders of the image above the place that is being built.
    depth: Depth,
    /// How many more parts of right sides the machine may build.
    fuel: usize,
    /// How many more calls may be replaced by the right side of a clause. Later calls stay in the image as
    /// `(T : G, K)`.
    remaining_unfoldings: usize,
    /// Whether the image's binders are to be annotated. The source must then have its type on every node.
    is_annotating: bool,
    /// Whether the source's type annotations are copied to the image. This suits a translation that leaves types
    /// unchanged.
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
            source_variables: Vec::new(),
            frames: Vec::new(),
            depth: 0,
            fuel: 3 * fuel,
            remaining_unfoldings: usize::MAX,
            is_annotating: false,
            keeps_annotations: false,
        }
    }

    /// Makes the machine replace only this many calls by the right sides of their clauses.
    pub fn unfolding(self, remaining_unfoldings: usize) -> Machine<'a> {
        Machine { remaining_unfoldings, ..self }
    }

    /// Makes the machine write a type on each binder of the image.
    pub fn annotating(self) -> Machine<'a> {
        Machine { is_annotating: true, successors: Successors::new(self.successor, true), ..self }
    }

    /// Makes the machine copy the source's type annotations to the image.
    pub fn keeping_annotations(self) -> Machine<'a> {
        Machine { keeps_annotations: true, ..self }
    }

    /// Pushes the frame of the outermost call, whose subject is `expr`. Each variable that is bound outside `expr`
    /// stands for itself.
    fn start(&mut self, expr: &Expr) {
        self.depth = expr.needed_binder_count();
        self.source_variables = (0..expr.needed_binder_count()).map(|level| Value::Tower(level, 0)).collect();
        self.bindings.reserve(64);
        self.frames.reserve(16);
        let sort = self.source.sort_of(expr);
        let depth = expr.needed_binder_count();
        let origin = expr.provenance().origin();
        self.frames.push(ActiveClause {
            subject: expr.clone(),
            sort,
            depth,
            origin,
            smallest_subject_size: expr.size(),
            calls_without_shrinking: 0,
        });
    }

    /// Builds the image of `expr`, which the clauses write as `[[T]]`. A variable that is bound outside `expr` is also
    /// bound outside the image.
    pub fn image<I: Image>(&mut self, expr: &Expr) -> Result<I, Stuck> {
        self.start(expr);
        // `Bar` is the function `[[T]]`, which has no arguments. The paper writes it as a bar over `T`.
        self.enter(ClauseFunction::Bar, None, None).map_err(|stuck| *stuck)
    }

    /// Counts the calls that are unfolded in building the image, apart from the outermost call `[[T]]`.
    pub fn count_clauses(mut self, expr: &Expr) -> Result<usize, Stuck> {
        // A `Tally` only measures the image, so no term is built.
        self.image::<Tally>(expr)?;
        Ok(usize::MAX - self.remaining_unfoldings)
    }

    /// The colon translation `(T : …)` with the given arguments.
    pub fn colon(mut self, expr: &Expr, arguments: &[&'a Expr]) -> Result<Expr, Stuck> {
        self.start(expr);
        let parameters = arguments.iter().fold(None, |outer, given| self.bind(Value::Given(given), outer));
        self.enter(ClauseFunction::Colon(arguments.len()), parameters, None).map_err(|stuck| *stuck)
    }

    /// Returns the environment `outer` extended by one value.
    fn bind(&mut self, value: Value<'a>, outer: Environment) -> Environment {
        self.bindings.push((value, outer));
        Some(self.bindings.len() - 1)
    }

    /// Returns the value of a clause's variable. This cannot fail, because a clause with an unbound variable is
    /// rejected when it is parsed.
    fn look_up(&self, environment: Environment, index: DeBruijnIndex) -> Value<'a> {
        let rest_of = |cell_index: usize| self.bindings[cell_index].1;
        let cell_index = (0..index).fold(environment, |inner, _| inner.and_then(rest_of));
        self.bindings[cell_index.unwrap_or_default()].0
    }

    /// Turns an argument into a value without building it. For example, `s(G)` is a higher tower if `G` is a tower.
    fn value_of(&self, argument: &'a ClauseBody, site: &ClauseSite<'a>) -> Value<'a> {
        match argument {
            // `Own` is a parameter of the clause or a variable that its right side binds, and `Unit` is `s(G)`.
            ClauseBody::Own(index) => self.look_up(site.environment, *index),
            ClauseBody::Unit(garbage) => match self.value_of(garbage, site) {
                Value::Tower(level, height) => Value::Tower(level, height + 1),
                Value::Continuation(level, _) => Value::Tower(level, 1),
                Value::Given(_) | Value::Unbuilt(..) | Value::Family(..) => Value::Unbuilt(argument, *site),
            },
            _ => Value::Unbuilt(argument, *site),
        }
    }

    /// Builds what a value stands for, at the current place in the image.
    fn build_value<I: Image>(&mut self, value: Value<'a>) -> Built<I> {
        Ok(match value {
            Value::Tower(level, 0) => I::variable(self.depth - 1 - level),
            Value::Tower(level, height) => I::tower(&mut self.successors, self.depth - 1 - level, height),
            Value::Continuation(level, origin) => {
                I::node(Form::Bound(self.depth - 1 - level), [], Provenance::new(NodeRole::Plain, origin))
            }
            Value::Given(expr) => I::from_expr(expr),
            Value::Unbuilt(argument, site) => self.build(argument, &site, NodeRole::Plain)?,
            Value::Family(..) => self.family_member(value, None)?,
        })
    }

    /// Builds the image variable with this prefix, such as `g_a`. `variable_value` is the value of the source variable
    /// `a`.
    fn family_member<I: Image>(&mut self, variable_value: Value<'a>, prefix: Option<Name>) -> Built<I> {
        let member = match variable_value {
            Value::Family(members, environment) => members
                .iter()
                .find(|(member_prefix, _)| *member_prefix == prefix)
                .map(|(_, index)| self.look_up(environment, *index)),
            _ => prefix.is_none().then_some(variable_value),
        };
        self.build_value(member.ok_or(Stuck::Unbound(prefix))?)
    }

    /// Renumbers the de Bruijn indexes that point outside `expr`, so that they refer to the binders of the image.
    /// `expr` is a type or a part of the source, and lies under `depth` source binders.
    fn moved_into_image(&self, depth: Depth, expr: &Expr) -> Expr {
        let value_of_loose = |index: DeBruijnIndex| self.source_variables[(depth - 1 - index) as usize];
        expr.map_loose(&mut |index, inner_depth| match value_of_loose(index) {
            Value::Tower(level, _) | Value::Continuation(level, _) => bound(self.depth - 1 - level + inner_depth),
            // This source variable stands for something other than one image variable, so no index fits, and `_` is
            // shown.
            Value::Given(_) | Value::Unbuilt(..) | Value::Family(..) => free("_"),
        })
    }
}
