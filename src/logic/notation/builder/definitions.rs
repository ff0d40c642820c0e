//! Parsing the definitions that `def`, `type` and `let` make, and looking up those of the prelude, the built-in
//! definitions. A definition is only an abbreviation: each use of its name is replaced by its value.

use super::agenda::{Agenda, BuildTask};
use super::scope::Defining;
use super::{ExprResult, TreeBuilder};
use crate::logic::calculus::Calculus;
use crate::logic::matcher::{Phrase, Variable};
use crate::logic::notation::parsed_file::{Definition, Plausibility};
use crate::logic::notation::parsed_item::DefiningEquation;
use crate::logic::notation::prelude_names::Z_COMBINATOR;
use crate::logic::syntax::build::{bound, lam};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::source::Diagnostic;
use smallvec::smallvec;

impl<'a> TreeBuilder<'a> {
    /// Reads a `def` or a `type`, and returns the sort of its value. If `sort` is `None`, the sort is guessed.
    pub fn declare(&mut self, equation: &DefiningEquation<'a>, sort: Option<Sort>) -> Result<Sort, Diagnostic> {
        // An exercise may require the student to give this definition, as in `def two = ?`.
        if sort.is_none() && self.is_required_definition(equation) {
            return self.declare_required_definition(equation);
        }
        self.warn_if_late(equation.name, sort.unwrap_or(Sort::Term));
        // The type checker must not give this name to a type variable that it infers.
        self.reserve([equation.name.text]);
        let may_recur = false;
        self.read_definition(equation, sort, may_recur)
    }

    /// Puts the definitions of a `let … in t` in scope, and schedules the parsing of `t`.
    pub fn read_let_in(&mut self, phrase: Phrase<'a>, sort: Sort, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        for equation in self.parser.equations(&phrase.trees[0])? {
            let may_recur = true;
            let defined_sort = self.read_definition(&equation, None, may_recur)?;
            agenda.tasks.push(BuildTask::EndLet(equation.name.text, defined_sort));
        }
        agenda.tasks.push(BuildTask::Read(phrase.slice(1..phrase.trees.len()), sort));
        Ok(())
    }

    /// Reads an abbreviation, puts it in scope, and returns its sort. If `sort` is `None`, the sort is guessed.
    /// `may_recur` is set for a `let … in`, whose value may use the name that it defines.
    fn read_definition(
        &mut self,
        equation: &DefiningEquation<'a>,
        sort: Option<Sort>,
        may_recur: bool,
    ) -> Result<Sort, Diagnostic> {
        let blank_error = || Diagnostic::at(equation.name.span(), "a `?` can stand only for the answer to an exercise");
        let value = equation.value.ok_or_else(blank_error)?;
        let sort = match sort {
            Some(sort) => sort,
            None if self.is_type_with(&equation.parameters, value) => Sort::Type,
            None if equation.parameters.is_empty() => self.sort_of(value)?,
            None => Sort::Term,
        };
        let value = self.value_of(equation, value, sort, may_recur)?;
        self.define(equation.name.text, sort, value);
        Ok(sort)
    }

    /// Runs the tasks of `body`, which parse a value, and wraps that value in an abstraction for each parameter.
    fn read_under_parameters(
        &mut self,
        parameters: &[Variable<'a>],
        body: Vec<BuildTask<'a>>,
        sort: Sort,
    ) -> ExprResult {
        let Some(first) = parameters.first() else {
            return self.run_agenda(Agenda { tasks: body, ..Agenda::default() });
        };
        self.note_new_syntax(Plausibility::Good);
        if sort == Sort::Type {
            self.require(first.span(), "type operators", Calculus::has_type_operators)?;
        } else if !self.calculus.signature().has_binder(Form::Lam) {
            let message = format!("a parameter stands for an abstraction, and {} has no `\\x. t`", self.calculus.id);
            return Err(Diagnostic::at(first.span(), message));
        }
        let mut agenda = Agenda::default();
        let checkpoint = self.scope.checkpoint();
        for parameter in parameters {
            let name = parameter.name;
            let form = if sort == Sort::Type { Form::TypeOperatorLam(name) } else { Form::Lam(name) };
            self.start_binding(form, smallvec![*parameter], &mut agenda)
                .inspect_err(|_| self.scope.unwind(checkpoint))?;
            // The parameter is in scope in the abstraction's body, which is its child 0.
            if let Some(binding) = agenda.bindings.last_mut() {
                self.enter_child(binding, 0);
            }
            agenda.tasks.push(BuildTask::Leave(0));
        }
        agenda.tasks.extend(body);
        self.run_agenda(agenda).inspect_err(|_| self.scope.unwind(checkpoint))
    }

    /// Reads the value of an equation, with its parameters and its annotation. `may_recur` is set for a `let … in`,
    /// whose value may use the name that it defines.
    pub fn value_of(
        &mut self,
        equation: &DefiningEquation<'a>,
        value: Phrase<'a>,
        sort: Sort,
        may_recur: bool,
    ) -> ExprResult {
        let name = equation.name.text;
        let DefiningEquation { parameters, annotation, .. } = equation;
        if let Some(domain) = annotation.filter(|_| sort == Sort::Type) {
            return Err(domain.error(
                "the domain of an abbreviation is inferred; to state it, annotate its binders, as in `\\X : Prop. A`",
            ));
        }
        let outer_meaning_count = self.count_meanings(name, sort);
        let open_definitions = self.scope.defining.entry(name).or_default();
        // Recursion needs the Y combinator, which exists only if the calculus has the forms of one of the paper's.
        let may_recur = may_recur && sort == Sort::Term && self.calculus.spectrum_base().is_some();
        // Inside its own value, the defined name is parsed as a free name such as `#0f`, which no user can write.
        let self_reference = may_recur.then(|| Name::from(&format!("#{}{name}", open_definitions.len())));
        open_definitions.push(Defining { self_reference, is_recursive: false, outer_meaning_count });
        // In `f x : B = t`, the type `B` is ascribed to `t`. With no parameters, `B` is ascribed to the finished value
        // below.
        let body_ascription = annotation.filter(|_| !parameters.is_empty()).map(|ty| BuildTask::Ascribe(ty, sort));
        let body_tasks = body_ascription.into_iter().chain([BuildTask::Read(value, sort)]).collect();
        let expr = self.read_under_parameters(parameters, body_tasks, sort);
        let is_recursive = self.scope.end_definition(name).is_some_and(|defining| defining.is_recursive);
        let mut expr = expr?;
        if let Some(self_reference) = self_reference.filter(|_| is_recursive) {
            self.note_new_syntax(Plausibility::Good);
            expr = self.with_y_combinator(name, self_reference, &expr);
        }
        // A selection is the co-term `(x) c`, which binds `x`. In `def l = (x) c`, the value may have been meant as an
        // application instead, so the detection of the calculus takes this one only if no other fits.
        if sort == Sort::CoTerm && matches!(expr.form(), Form::Selection(_)) && !self.calculus.has_covariables() {
            self.note_new_syntax(Plausibility::Fallback);
        }
        match *annotation {
            Some(ty) if parameters.is_empty() => self.ascribe(expr, sort, ty),
            _ => Ok(expr),
        }
    }

    /// Builds `Y (λf. t)` for a definition `let f = t` in which `t` uses `f`. `self_reference` is the free name that
    /// stands for `f` in `value`.
    fn with_y_combinator(&self, name: Name, self_reference: Name, value: &Expr) -> Expr {
        let body =
            value.shift(1).rewrite(|part, depth| (part.form() == Form::Free(self_reference)).then(|| bound(depth)));
        self.calculus.y_combinator().map_or(value.clone(), |y| self.calculus.apply(&y, &lam(name, body)))
    }

    /// The prelude's definition of a name, if the prelude is in use and defines the name.
    pub fn in_prelude(&self, name: Name) -> Option<&'static Definition> {
        let definition = self.scope.prelude?.iter().find(|definition| definition.name == name);
        // An old recorded session is parsed with the prelude of its time, which had no `Z`.
        definition.filter(|_| !self.is_from_old_session || name != Z_COMBINATOR)
    }

    /// Adds the prelude's definitions before those of the file, so that a part of a term can be shown as a name such as
    /// `add`. Nothing is added unless the text uses the prelude. The one-letter combinators are added only if the text
    /// uses such a combinator, since otherwise every `λx.x` would be shown as `I`.
    pub fn put_prelude_first(&mut self) {
        let is_combinator = |name: &Name| name.len() == 1;
        let used_names = &self.scope.used_of_prelude;
        let is_added = |definition: &&Definition| {
            used_names.iter().any(|name| is_combinator(name) || !is_combinator(&definition.name))
        };
        let added: Vec<Definition> = self.scope.prelude.into_iter().flatten().filter(is_added).cloned().collect();
        // Each item and exercise counts the definitions before it, so those counts grow.
        self.parsed_file.items.iter_mut().for_each(|item| item.visible_definition_count += added.len());
        self.parsed_file.exercises.iter_mut().for_each(|exercise| exercise.visible_definition_count += added.len());
        self.parsed_file.definitions.splice(0..0, added);
    }
}
