//! Running the clauses of a theory.
//!
//! An argument is built where its parameter is used, and not before. So nothing is ever renumbered, and the work is
//! that of the image, even if a continuation is used many times or never.

mod annotation;

use super::image::{Image, Successors, Tally, Units};
use super::{Refusal, Translator};
use crate::limit::{Limit, NODES, deep};
use crate::source::Span;
use crate::syntax::build::{bound, free, top};
use crate::syntax::{Child, Depth, Expr, Form, Index, Mark, Name, Origin, Role, Sort};
use crate::theory::{Call, Clauses, Function, NoType, Subject, Target};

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

impl From<NoType> for Stuck {
    fn from(fault: NoType) -> Stuck {
        match fault {
            NoType::NoClause(subject) => Stuck::NoClause { call: None, subject, sort: Sort::Type },
            NoType::Endless => Stuck::Endless { call: None },
        }
    }
}

/// A variable of the image, by the number of binders above its own.
type Level = Depth;

/// The innermost of a chain of bindings, as a place in the machine's stack of them.
type Environment = Option<usize>;

/// What a variable of a clause or of the source stands for.
#[derive(Clone, Copy)]
enum Value<'a> {
    /// So many successors over a variable. They are counted, so that passing a tower on costs nothing.
    Tower(Level, Units),
    /// A variable that was passed as a last argument. It keeps the label of the clause that passed it.
    Continuation(Level, Origin),
    /// A term without loose variables, as the lemmas have.
    Given(&'a Expr),
    Later(&'a Target, Site<'a>),
}

/// A place in the right side of a clause that is being used.
#[derive(Clone, Copy)]
struct Site<'a> {
    frame: usize,
    own: Environment,
    /// The part of the subject that owns what is built here, and its label.
    owner: &'a [Child],
    origin: Origin,
}

/// A clause that is being used.
struct Frame {
    subject: Expr,
    sort: Sort,
    /// The number of source binders above the subject.
    depth: Depth,
    origin: Origin,
    /// The smallest subject on the way here, and how many calls ago that was.
    smallest: usize,
    stalls: u32,
}

impl Frame {
    /// The part at a path, and its label: its own, or else that of the nearest node above it that has one.
    fn part(&self, path: &[Child]) -> (&Expr, Origin) {
        path.iter().fold((&self.subject, self.origin), |(expr, origin), child| {
            let part = &expr.children()[usize::from(*child)];
            (part, Some(part.mark().origin()).filter(|own| *own != 0).unwrap_or(origin))
        })
    }
}

pub struct Machine<'a> {
    clauses: &'a Clauses,
    translator: Translator,
    successors: Successors,
    bindings: Vec<(Value<'a>, Environment)>,
    /// For each source binder in scope, outermost first, what its variable stands for.
    sources: Vec<Value<'a>>,
    frames: Vec<Frame>,
    /// The number of binders of the image above the place that is being built.
    depth: Depth,
    fuel: usize,
    /// Clauses that may still be unfolded.
    allowance: usize,
    /// The source has its type on every node, and the image's binders are to get theirs.
    is_annotating: bool,
}

impl<'a> Machine<'a> {
    /// `fuel` is about the number of nodes that it may make.
    pub fn new(clauses: &'a Clauses, translator: Translator, fuel: usize) -> Machine<'a> {
        Machine {
            clauses,
            translator,
            successors: Successors::new(translator.successor, false),
            bindings: Vec::new(),
            sources: Vec::new(),
            frames: Vec::new(),
            depth: 0,
            fuel: 3 * fuel,
            allowance: usize::MAX,
            is_annotating: false,
        }
    }

    pub fn unfolding(self, allowance: usize) -> Machine<'a> {
        Machine { allowance, ..self }
    }

    pub fn annotating(self) -> Machine<'a> {
        Machine { is_annotating: true, successors: Successors::new(self.translator.successor, true), ..self }
    }

    fn root(&mut self, expr: &Expr) -> Frame {
        self.depth = expr.loose();
        self.sources = (0..expr.loose()).map(|level| Value::Tower(level, 0)).collect();
        self.bindings.reserve(64);
        self.frames.reserve(16);
        let is_coterm = matches!(expr.form(), Form::Nil | Form::Cons | Form::TypeCons | Form::Sel(_));
        let sort = if is_coterm { Sort::CoTerm } else { self.translator.source.sort_of(expr) };
        let (depth, origin) = (expr.loose(), expr.mark().origin());
        Frame { subject: expr.clone(), sort, depth, origin, smallest: expr.size(), stalls: 0 }
    }

    /// `[[T]]`. Loose variables stay loose.
    pub fn image<I: Image>(&mut self, expr: &Expr) -> Result<I, Stuck> {
        let root = self.root(expr);
        self.enter(Function::Bar, root, None, None)
    }

    /// How many clauses `[[T]]` takes after the first.
    pub fn clauses_of(mut self, expr: &Expr) -> Result<usize, Stuck> {
        self.image::<Tally>(expr)?;
        Ok(usize::MAX - self.allowance)
    }

    /// `(T : …)`
    pub fn colon(mut self, expr: &Expr, arguments: &[&'a Expr]) -> Result<Expr, Stuck> {
        let root = self.root(expr);
        let parameters = arguments.iter().fold(None, |outer, given| self.bind(Value::Given(given), outer));
        self.enter(Function::Colon(arguments.len()), root, parameters, None)
    }

    fn bind(&mut self, value: Value<'a>, outer: Environment) -> Environment {
        self.bindings.push((value, outer));
        Some(self.bindings.len() - 1)
    }

    /// A clause was read only if each of its variables is bound.
    fn look_up(&self, environment: Environment, index: Index) -> Value<'a> {
        let place = (0..index).fold(environment, |inner, _| inner.and_then(|place| self.bindings[place].1));
        self.bindings[place.unwrap_or_default()].0
    }

    fn value_of(&self, target: &'a Target, site: Site<'a>) -> Value<'a> {
        match target {
            Target::Own(index) => self.look_up(site.own, *index),
            Target::Unit(garbage) => match self.value_of(garbage, site) {
                Value::Tower(level, height) => Value::Tower(level, height + 1),
                Value::Continuation(level, _) => Value::Tower(level, 1),
                Value::Given(_) | Value::Later(..) => Value::Later(target, site),
            },
            _ => Value::Later(target, site),
        }
    }

    fn value<I: Image>(&mut self, value: Value<'a>) -> Result<I, Stuck> {
        Ok(match value {
            Value::Tower(level, 0) => I::whole(bound(self.depth - 1 - level)),
            Value::Tower(level, height) => I::tower(&mut self.successors, self.depth - 1 - level, height),
            Value::Continuation(level, origin) => {
                I::node(Form::Bound(self.depth - 1 - level), [], Mark::new(Role::Plain, origin))
            }
            Value::Given(expr) => I::whole(expr.clone()),
            Value::Later(target, site) => self.build(target, site, Role::Plain)?,
        })
    }

    /// A type or source text from under so many source binders, in the scope of the image.
    fn moved(&self, depth: Depth, expr: &Expr) -> Expr {
        expr.map_loose(&mut |loose, under| match self.sources[(depth - 1 - loose) as usize] {
            Value::Tower(level, _) | Value::Continuation(level, _) => bound(self.depth - 1 - level + under),
            // A clause has substituted for it, which source text cannot show.
            Value::Given(_) | Value::Later(..) => free("_"),
        })
    }

    /// A call as it stands, in colon notation. That has room for two arguments.
    fn folded<I: Image>(&mut self, function: Function, frame: &Frame, parameters: Environment) -> Result<I, Stuck> {
        let mark = Mark::new(Role::Plain, frame.origin);
        let source = match frame.subject.form() {
            form @ Form::Free(_) => I::node(form, [], mark),
            _ => I::whole(self.moved(frame.depth, &frame.subject)),
        };
        let mut argument = |index: Index| self.value::<I>(self.look_up(parameters, index));
        Ok(match function {
            Function::Bar | Function::Colon(0) | Function::Named(_, 0) => I::node(Form::Bar, [source], mark),
            Function::Colon(1) | Function::Named(_, 1) => I::node(Form::Colon, [source, argument(0)?], mark),
            Function::Colon(_) | Function::Named(..) => {
                I::node(Form::Colon, [source, argument(1)?, argument(0)?], mark)
            }
        })
    }

    /// Uses the first clause that matches.
    fn enter<I: Image>(
        &mut self,
        function: Function,
        frame: Frame,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Result<I, Stuck> {
        if frame.stalls > MOST_STALLS || frame.stalls > 0 && frame.subject.size() > NODES {
            return Err(Stuck::Endless { call: span.cloned() });
        }
        let mut clauses = self.clauses.terms.iter().filter(|clause| clause.function == function);
        let Some(clause) = clauses
            .find(|clause| clause.sort.is_none_or(|sort| sort == frame.sort) && clause.pattern.matches(&frame.subject))
        else {
            // Which clause it is may depend on a part that is not shown.
            if !frame.subject.find(|part, _| Some(part.form().is_stand_in())).is_empty() {
                return self.folded(function, &frame, parameters);
            }
            return Err(Stuck::NoClause { call: span.cloned(), subject: frame.subject, sort: frame.sort });
        };
        let site = Site { frame: self.frames.len(), own: parameters, owner: &[], origin: frame.origin };
        self.frames.push(frame);
        let image = self.build(&clause.target, site, if function == Function::Bar { Role::Bar } else { Role::Plain });
        self.frames.pop();
        image
    }

    /// Takes one clause from the allowance, if there is one and the subject is shown. A named function costs none.
    fn unfolds(&mut self, function: Function, subject: &Expr) -> bool {
        if subject.form().is_stand_in() || matches!(function, Function::Named(..) | Function::Colon(3..)) {
            return !subject.form().is_stand_in();
        }
        self.allowance.checked_sub(1).map(|left| self.allowance = left).is_some()
    }

    fn call<I: Image>(&mut self, call: &'a Call, site: Site<'a>) -> Result<I, Stuck> {
        let caller = &self.frames[site.frame];
        let (subject, origin) = match &call.subject {
            Subject::Part(path) => {
                let (part, origin) = caller.part(path);
                (part.clone(), origin)
            }
            Subject::Built(template) => (template.fill(&caller.subject), site.origin),
        };
        let outer = caller.depth as usize;
        let frame = Frame {
            sort: call.sort.unwrap_or(caller.sort),
            depth: caller.depth + call.scope.len() as Depth,
            origin,
            smallest: caller.smallest.min(subject.size()),
            stalls: if subject.size() < caller.smallest { 0 } else { caller.stalls + 1 },
            subject,
        };
        let mut parameters: Environment = None;
        for (place, (argument, owner)) in call.arguments.iter().enumerate() {
            let origin = self.frames[site.frame].part(owner).1;
            let value = match self.value_of(argument, Site { owner, origin, ..site }) {
                Value::Tower(level, 0) if place + 1 == call.arguments.len() => Value::Continuation(level, site.origin),
                value => value,
            };
            parameters = self.bind(value, parameters);
        }
        // A continuation is built inside source binders that it does not see, so their slots may be in use.
        let hidden = self.bindings.len();
        for (slot, index) in (outer..).zip(&call.scope) {
            let value = self.look_up(site.own, *index);
            self.sources.resize(self.sources.len().max(slot + 1), value);
            let earlier = std::mem::replace(&mut self.sources[slot], value);
            self.bind(earlier, None);
        }
        let image = if self.unfolds(call.function, &frame.subject) {
            self.enter(call.function, frame, parameters, Some(&call.span))
        } else {
            self.folded(call.function, &frame, parameters)
        };
        (0..call.scope.len()).for_each(|place| self.sources[outer + place] = self.bindings[hidden + place].0);
        image
    }

    /// Under one more binder of the image.
    fn inside<I: Image>(&mut self, target: &'a Target, site: Site<'a>) -> Result<I, Stuck> {
        self.depth += 1;
        let body = self.build(target, site, Role::Plain);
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

    /// `role` is that of an abstraction at the root of what is built.
    fn build<I: Image>(&mut self, target: &'a Target, site: Site<'a>, role: Role) -> Result<I, Stuck> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stuck::OutOfFuel)?;
        if let Target::Own(index) = target {
            return self.value(self.look_up(site.own, *index));
        }
        let height = self.bindings.len();
        let image = deep(|| self.node(target, site, role));
        self.bindings.truncate(height);
        image
    }

    fn node<I: Image>(&mut self, target: &'a Target, site: Site<'a>, role: Role) -> Result<I, Stuck> {
        let (frame, plain) = (&self.frames[site.frame], Mark::new(Role::Plain, site.origin));
        Ok(match target {
            Target::Own(_) | Target::Unit(_) => match (self.value_of(target, site), target) {
                (Value::Later(..), Target::Unit(garbage)) => {
                    let garbage = self.build(garbage, site, Role::Plain)?;
                    I::unit(&self.successors, garbage)
                }
                (value, _) => self.value(value)?,
            },
            Target::Matched(path) => match frame.part(path) {
                (part, _) if let Form::Bound(index) = part.form() => {
                    self.value(self.sources[(frame.depth - 1 - index) as usize])?
                }
                (part, origin) => I::node(part.form(), [], Mark::new(Role::Plain, origin)),
            },
            Target::Lam { form, binder, is_key, body } => {
                let (owner, origin) = frame.part(binder.as_deref().unwrap_or(site.owner));
                let name = form.binds().unwrap_or_else(|| owner.hint());
                let annotation = self.annotation(name, binder.is_some(), owner, frame.depth);
                let form = form.renamed(if binder.is_some() { owner.hint() } else { self.spelt(name) });
                let own = self.bind(Value::Tower(self.depth, 0), site.own);
                let body = self.inside::<I>(body, Site { own, ..site })?;
                I::node(form, [body], Mark::new(if *is_key { Role::Key } else { role }, origin)).annotated(annotation)
            }
            Target::App(parts) => {
                let function = self.build(&parts[0], site, Role::Plain)?;
                I::node(Form::App, [function, self.build(&parts[1], site, Role::Plain)?], plain)
            }
            Target::TypeApp(function, ty) => {
                let ty = self.moved(frame.depth, &self.clauses.types.built(ty, &frame.subject)?);
                I::node(Form::TypeApp, [self.build(function, site, Role::Plain)?, I::whole(ty)], plain)
            }
            Target::Drop(parts) => {
                let kept: I = I::node(Form::Lam(self.translator.names.d), [self.inside(&parts[0], site)?], plain);
                let parts = [kept.annotated(self.is_annotating.then(top)), self.build(&parts[1], site, Role::Plain)?];
                I::node(Form::App, parts, Mark::new(Role::Drop, site.origin))
            }
            Target::Substitution(parts) => {
                let own = self.bind(Value::Later(&parts[0], site), site.own);
                self.build(&parts[1], Site { own, ..site }, Role::Plain)?
            }
            Target::Abbreviation(body, arguments) => {
                let own =
                    arguments.iter().fold(None, |outer, argument| self.bind(self.value_of(argument, site), outer));
                self.build(body, Site { own, ..site }, role)?
            }
            Target::Call(call) => self.call(call, site)?,
        })
    }
}
