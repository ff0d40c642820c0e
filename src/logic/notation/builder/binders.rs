//! Parsing a constructor that binds variables, such as `\x : A. t`.
//!
//! A [`Binding`] records such a node while its children are parsed. Its variables come into scope before each child
//! that they are bound in, and leave the scope after that child.

use super::TreeBuilder;
use super::agenda::{Agenda, Binding, BuildTask};
use super::scope::Meaning;
use crate::logic::matcher::{MatchedForm, Variable};
use crate::logic::notation::letters::letters_of;
use crate::logic::notation::parsed_file::Plausibility;
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::Diagnostic;
use smallvec::SmallVec;

/// Whether a name such as `xy` could be meant as several names. `x1` and `x'` could not.
fn has_several_letters(name: Name) -> bool {
    !name.bytes().skip(1).all(|byte| byte.is_ascii_digit()) && letters_of(&name).nth(1).is_some()
}

impl<'a> TreeBuilder<'a> {
    /// Pushes the tasks that parse the children of a binding form, and then build its node.
    pub fn open_binding(&mut self, matched: MatchedForm<'a>, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        self.start_binding(matched.form(), matched.binders, agenda)?;
        // The tasks form a stack, so they are pushed in the reverse of the order in which they run.
        for (child_index, part) in matched.parts.iter().enumerate().rev() {
            let sort = matched.production.sort_of_part(child_index);
            agenda.tasks.extend([
                BuildTask::Leave(child_index),
                BuildTask::Read(*part, sort),
                BuildTask::Enter(child_index),
            ]);
        }
        Ok(())
    }

    /// Starts a binding, reads its annotation, and pushes the task that will build its node. The caller must then push
    /// the tasks for the children.
    pub fn start_binding(
        &mut self,
        mut form: Form,
        variables: SmallVec<[Variable<'a>; 1]>,
        agenda: &mut Agenda<'a>,
    ) -> Result<(), Diagnostic> {
        let written_annotation = variables.iter().find_map(|variable| variable.annotation);
        // `\X : Prop. t` is annotated with a kind, so it means `ΛX. t`.
        if let Form::Lam(x) = form
            && written_annotation.is_some_and(|annotation| self.is_domain(annotation))
        {
            // Earlier releases lacked this spelling. `Good` means that it casts no doubt on the choice of calculus.
            self.note_new_syntax(Plausibility::Good);
            form = Form::TypeLam(x);
        }
        for (binder, variable) in variables.iter().enumerate() {
            // Only a co-variable may be named `*`.
            self.reject_misplaced_star(variable.name, &variable.span(), form.sort_of_binder(binder))?;
        }
        let annotation = match written_annotation {
            Some(written_annotation) if variables.len() > 1 => {
                return Err(written_annotation.error("only a form with one variable can have a type written on that; give the type to a part, as in `(t : A)`"));
            }
            Some(written_annotation) if form.sort_of_binder(0) == Sort::Type => Some(self.domain(written_annotation)?),
            Some(written_annotation) => Some(self.written_type(written_annotation)?),
            None => None,
        };
        agenda.bindings.push(Binding { form, annotation, variables, earlier_free_use_count: 0 });
        agenda.tasks.push(BuildTask::BuildBinding);
        Ok(())
    }

    /// Brings into scope the variables that are bound in one child.
    pub fn enter_child(&mut self, binding: &mut Binding<'a>, child_index: usize) {
        let form = binding.form;
        let may_be_type =
            matches!(form, Form::Lam(_)) && binding.annotation.is_none() && self.calculus.has_quantifiers();
        binding.earlier_free_use_count = self.scope.free_use_count;
        for &binder in form.binders_over(child_index) {
            let variable = &binding.variables[binder];
            let sort = form.sort_of_binder(binder);
            self.push_meaning(
                variable.name,
                sort,
                Meaning::Bound { depth: self.scope.depth, is_used: false, may_be_type },
            );
            // A long name is recorded for the warning that `λxy. x` binds only one variable.
            if has_several_letters(variable.name) {
                self.scope.long_binders.push((variable.name, variable.span(), sort));
            }
            self.scope.depth += 1;
        }
    }

    /// Takes the variables that are bound in one child out of scope. A `λ` whose variable was used as a type becomes a
    /// `Λ` here.
    pub fn leave_child(&mut self, binding: &mut Binding<'a>, child_index: usize) {
        let form = binding.form;
        for &binder in form.binders_over(child_index).iter().rev() {
            let name = binding.variables[binder].name;
            let span = binding.variables[binder].span();
            self.scope.depth -= 1;
            self.scope.long_binders.pop_if(|_| has_several_letters(name));
            match self.pop_meaning(name, form.sort_of_binder(binder)) {
                _ if !matches!(form, Form::Lam(_)) => {}
                Some((Sort::Type, _)) => {
                    self.note_new_syntax(Plausibility::Good);
                    binding.form = Form::TypeLam(name);
                }
                // In a calculus without quantifiers, `\A. \x : A. x` parses, but its first λ was probably meant as a
                // `Λ`.
                Some((_, Meaning::Bound { is_used: false, .. }))
                    if self.scope.is_free_type_since(name, binding.earlier_free_use_count) =>
                {
                    // Detection of the calculus will now choose this calculus only if no other one fits.
                    self.parsed_file.plausibility = self.parsed_file.plausibility.max(Plausibility::Fallback);
                    let id = self.calculus.id;
                    self.warn(span, format!("`{name}` is used only in types, but {id} has no `Λ`, so this binds a term and the type is free"));
                }
                _ => {}
            }
        }
    }
}
