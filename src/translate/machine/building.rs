//! Building the right side of a clause. Each node gets the label of the source node that owns it.

use super::{Machine, Site, Stuck, Value};
use crate::limit::deep;
use crate::syntax::build::top;
use crate::syntax::{Form, Mark, Name, Role};
use crate::theory::Target;
use crate::translate::image::Image;

impl<'a> Machine<'a> {
    /// Under one more binder of the image.
    fn inside<I: Image>(&mut self, target: &'a Target, site: Site<'a>) -> Result<I, Stuck> {
        self.depth += 1;
        let body = self.build(target, site, Role::Plain);
        self.depth -= 1;
        body
    }

    /// A clause's `g`, `k`, `m` and `w` give way to a user's names.
    fn spelt(&self, name: Name) -> Name {
        let names = self.translator.names;
        [("g", names.g), ("k", names.k), ("m", names.m), ("w", names.w)]
            .into_iter()
            .find(|(own, _)| name == *own)
            .map_or(name, |(_, spelt)| spelt)
    }

    /// `role` is that of an abstraction at the root of what is built.
    pub(super) fn build<I: Image>(&mut self, target: &'a Target, site: Site<'a>, role: Role) -> Result<I, Stuck> {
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
