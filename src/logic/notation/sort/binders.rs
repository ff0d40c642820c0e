//! The variables that a form binds, from its opening to its end.

use super::Sorter;
use super::expressions::{Agenda, Task};
use super::scope::Meaning;
use crate::logic::matcher::{Instance, Variable};
use crate::logic::notation::document::Fit;
use crate::logic::notation::letters::letters_of;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::source::Diagnostic;
use smallvec::SmallVec;

/// A node that binds, whose parts are being read.
pub struct Binding<'a> {
    /// A `λ` may still turn out to be a `Λ`.
    pub form: Form,
    pub annotation: Option<Expr>,
    variables: SmallVec<[Variable<'a>; 1]>,
    /// How many uses of free names came before its body.
    entered: usize,
}

fn is_long(name: Name) -> bool {
    !name.bytes().skip(1).all(|byte| byte.is_ascii_digit()) && letters_of(&name).nth(1).is_some()
}

impl<'a> Sorter<'a> {
    pub fn open_binding(&mut self, instance: Instance<'a>, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        self.start_binding(instance.form(), instance.binders, agenda)?;
        for (child, part) in instance.parts.iter().enumerate().rev() {
            let sort = instance.production.sort_of_part(child);
            agenda.tasks.extend([Task::Leave(child), Task::Read(*part, sort), Task::Enter(child)]);
        }
        Ok(())
    }

    /// Reads the annotation. The tasks for the parts are to go on top of the one that this leaves.
    pub fn start_binding(
        &mut self,
        mut form: Form,
        variables: SmallVec<[Variable<'a>; 1]>,
        agenda: &mut Agenda<'a>,
    ) -> Result<(), Diagnostic> {
        let written = variables.iter().find_map(|variable| variable.annotation);
        if let (Form::Lam(x), true) = (form, written.is_some_and(|annotation| self.is_domain(annotation))) {
            self.note_new(Fit::Good);
            form = Form::TypeLam(x);
        }
        for (binder, variable) in variables.iter().enumerate() {
            self.check_star(variable.name, &variable.span(), form.sort_of_binder(binder))?;
        }
        let annotation = match written {
            Some(written) if variables.len() > 1 => {
                return Err(written.error("only a form with one variable can have a type written on that; give the type to a part, as in `(t : A)`"));
            }
            Some(written) if form.sort_of_binder(0) == Sort::Type => Some(self.domain(written)?),
            Some(written) => Some(self.written_type(written)?),
            None => None,
        };
        agenda.bindings.push(Binding { form, annotation, variables, entered: 0 });
        agenda.tasks.push(Task::BuildBinding);
        Ok(())
    }

    pub fn enter(&mut self, binding: &mut Binding<'a>, child: usize) -> Result<(), Diagnostic> {
        let form = binding.form;
        let may_be_type =
            matches!(form, Form::Lam(_)) && binding.annotation.is_none() && self.calculus.has_quantifiers();
        binding.entered = self.scope.clock;
        for &binder in form.binders_over(child) {
            let variable = &binding.variables[binder];
            let sort = form.sort_of_binder(binder);
            self.push(variable.name, sort, Meaning::Bound { depth: self.scope.depth, is_used: false, may_be_type });
            self.scope.long_binders.extend(is_long(variable.name).then(|| (variable.name, variable.span(), sort)));
            self.scope.depth += 1;
        }
        Ok(())
    }

    pub fn leave(&mut self, binding: &mut Binding<'a>, child: usize) {
        let form = binding.form;
        for &binder in form.binders_over(child).iter().rev() {
            let name = binding.variables[binder].name;
            let span = binding.variables[binder].span();
            self.scope.depth -= 1;
            self.scope.long_binders.pop_if(|_| is_long(name));
            match self.pop(name, form.sort_of_binder(binder)) {
                _ if !matches!(form, Form::Lam(_)) => {}
                Some((Sort::Type, _)) => {
                    self.note_new(Fit::Good);
                    binding.form = Form::TypeLam(name);
                }
                Some((_, Meaning::Bound { is_used: false, .. }))
                    if self.scope.is_free_type_since(name, binding.entered) =>
                {
                    self.document.fit = self.document.fit.max(Fit::Fallback);
                    let id = self.calculus.id;
                    self.warn(span, format!("`{name}` is used only in types, but {id} has no `Λ`, so this binds a term and the type is free"));
                }
                _ => {}
            }
        }
    }
}
