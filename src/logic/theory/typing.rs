//! This file reads the `typing` lines of a calculus, such as `typing RIntro: x : A |- t : B => |- \x. t : A -> B`.
//!
//! The premises come before `=>`, and the conclusion after it. The *subject* of a sequent is the expression that it
//! types. The subject of the conclusion is one *form*, which is a constructor of the syntax, here `\x. t`. A *schema*
//! is a parsed expression with metavariables.

use super::definition::CalculusReader;
use super::name_table::{variable_sort, wrong_sort_error};
use super::schema::{Schema, SchemaKind};
use super::section::{SpannedName, usage};
use super::sequent::{Hypothesis, Judgement, SequentSchema};
use super::shown::SchemaPrinter;
use super::typing_rules::{Premise, SequentTypes, TypingRule, TypingRules};
use crate::logic::print::PrintedSchema;
use crate::logic::signature::Production;
use crate::logic::syntax::build::bound;
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Name, Sort};
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// A rule with this name is not shown in derivations. λJ uses it for the `x. v` in `t(u, x. v)`, which has no rule of
/// its own in the paper.
const UNNAMED: &str = "_";

impl TypingRules {
    /// Checks that the sequents about one sort of subject either all have a type on the right of `|-`, or all have
    /// none.
    fn check_right_type_is_consistent(
        &mut self,
        Judgement { subject, right, .. }: &Judgement,
    ) -> Result<(), Diagnostic> {
        let (here, elsewhere) = if right.is_some() { ("a type", "none") } else { ("no type", "one") };
        let sort_has_right_type = *self.has_right[subject.sort as usize].get_or_insert(right.is_some());
        match sort_has_right_type == right.is_some() {
            true => Ok(()),
            false => Err(subject.error(format!(
                "this {} has {here} on the right of `|-`, but in another sequent it has {elsewhere}",
                subject.sort.noun()
            ))),
        }
    }
}

/// Whether a hypothesis `x : A` is about the variable with this name.
fn declares([x, _]: &Hypothesis, name: Name) -> bool {
    x.as_metavariable() == Some(name)
}

/// Makes the rule for one form from its sequents.
struct TypingRuleBuilder<'a> {
    /// The declaration of the form, which gives the sort of each part.
    production: &'static Production,
    /// The form in the conclusion, whose bound variables have the names that this line gives them.
    form: Form,
    /// The metavariable that the conclusion has for each part of the form.
    parts: Vec<SpannedName>,
    /// The metavariables for types that have been met so far.
    type_metavariables: Vec<Name>,
    /// The premises, and then the conclusion.
    sequents: &'a [SequentSchema],
}

impl TypingRuleBuilder<'_> {
    /// Returns the index of a type's metavariable in `type_metavariables`, and adds it first if it is new.
    fn metavariable_index(&mut self, name: Name) -> DeBruijnIndex {
        if !self.type_metavariables.contains(&name) {
            self.type_metavariables.push(name);
        }
        self.type_metavariables.iter().position(|known| *known == name).unwrap_or(0) as DeBruijnIndex
    }

    /// Turns the schema of a type into an expression, in which `Bound(i)` stands for the `i`th metavariable.
    fn compile_type(&mut self, schema: &Schema) -> Result<Expr, Diagnostic> {
        // A type metavariable is one capital letter, perhaps followed by digits or primes, such as `A` or `B1'`.
        let is_type_name =
            |name: &Name| name.starts_with(char::is_uppercase) && name.chars().skip(1).all(|c| !c.is_alphabetic());
        let binds_nothing = |form: &Form| form.binder_names().is_empty();
        match &schema.kind {
            SchemaKind::Metavariable(name) if is_type_name(name) => Ok(bound(self.metavariable_index(*name))),
            SchemaKind::Metavariable(name) => Err(schema.error(format!("`{name}` is no type; write a capital letter, or declare it with `form`"))),
            SchemaKind::Node(form, parts) if binds_nothing(form) => {
                let parts: Vec<Expr> = parts.iter().map(|part| self.compile_type(part)).collect::<Result<_, _>>()?;
                Ok(Expr::from_child_fn(*form, |child| parts[child].clone()))
            }
            _ => Err(schema.error("a typing line can have no binder, substitution or function in a type; the checker has its own rules for `forall`")),
        }
    }

    fn compile_types(&mut self, Judgement { left, right, .. }: &Judgement) -> Result<SequentTypes, Diagnostic> {
        let mut ty = |schema: &Option<Schema>| schema.as_ref().map(|schema| self.compile_type(schema)).transpose();
        Ok(SequentTypes { left: ty(left)?, right: ty(right)? })
    }

    /// Builds the premise for a part that is the subject of no sequent. Such a part must be a type, or else a variable
    /// that a hypothesis declares, as the `a` is in `|- t : A ; a : A => |- [a] t`.
    fn premise_without_sequent(&mut self, child: usize) -> Result<Premise, Diagnostic> {
        let part = self.parts[child].clone();
        let structure = &self.production.structure.parts[child];
        let is_under_binder = !structure.under.is_empty();
        let mut hypotheses = self.sequents.iter().flat_map(|sequent| &sequent.hypotheses);
        match hypotheses.find(|hypothesis| declares(hypothesis, part.name)) {
            _ if structure.sort == Sort::Type && !is_under_binder => {
                Ok(Premise::Type(self.metavariable_index(part.name)))
            }
            Some([_, ty]) if structure.must_be_variable && !is_under_binder => {
                self.compile_type(ty).map(Premise::Lookup)
            }
            _ => Err(part.error(format!("no premise gives `{}` a type", part.name))),
        }
    }

    /// Builds the premise for one part of the form. The types of the variables that are bound over that part are
    /// written into `binders`.
    fn premise(&mut self, child: usize, binders: &mut [Option<Expr>]) -> Result<Premise, Diagnostic> {
        let part = self.parts[child].clone();
        let sequents = self.sequents;
        let structure = &self.production.structure.parts[child];
        let mut judgements = sequents.iter().filter_map(|sequent| Some((sequent, sequent.judgement.as_ref()?)));
        let Some((sequent, judgement)) =
            judgements.find(|(_, judgement)| judgement.subject.as_metavariable() == Some(part.name))
        else {
            return self.premise_without_sequent(child);
        };
        if judgement.subject.sort != structure.sort {
            return Err(wrong_sort_error(
                &judgement.subject.spanned_name(part.name),
                structure.sort,
                judgement.subject.sort,
            ));
        }
        // The hypotheses of the premise must declare exactly the variables that the form binds over this part.
        let bound_names: Vec<Name> = self.form.binder_names_over(child).collect();
        if let Some([x, _]) =
            sequent.hypotheses.iter().find(|hypothesis| !bound_names.iter().any(|name| declares(hypothesis, *name)))
        {
            return Err(x.error(format!("the conclusion does not bind this variable over `{}`", part.name)));
        }
        for (binder, name) in self.form.binders_over(child).iter().zip(bound_names) {
            let missing = || {
                Diagnostic::at(
                    sequent.span.clone(),
                    format!("`{name}` is bound over `{}`, so this premise must start `{name} : A`", part.name),
                )
            };
            let [_, declared_type] =
                sequent.hypotheses.iter().find(|hypothesis| declares(hypothesis, name)).ok_or_else(missing)?;
            let ty = self.compile_type(declared_type)?;
            if *binders[*binder].get_or_insert(ty.clone()) != ty {
                return Err(declared_type.error(format!("`{name}` has another type in an earlier premise")));
            }
        }
        self.compile_types(judgement).map(Premise::Sequent)
    }

    /// Refuses a premise whose subject is not a part of the form, and a second premise for the same part.
    fn refuse_stray_premises(&self, premises: &[SequentSchema]) -> Result<(), Diagnostic> {
        let mut unused: Vec<Name> = self.parts.iter().map(|part| part.name).collect();
        for premise in premises {
            // A premise with no `|-`, such as `a : A`, is about the variables that it declares.
            let looked_up = premise.hypotheses.iter().map(|[x, _]| x).filter(|_| premise.judgement.is_none());
            for subject in looked_up.chain(premise.judgement.as_ref().map(|judgement| &judgement.subject)) {
                let index = unused.iter().position(|name| subject.as_metavariable() == Some(*name));
                unused.remove(index.ok_or_else(|| {
                    subject.error("each premise is about one letter of the conclusion, and each letter has one premise")
                })?);
            }
        }
        Ok(())
    }

    fn rule(mut self, conclusion: &Judgement) -> Result<TypingRule, Diagnostic> {
        let (premises, last) = self.sequents.split_at(self.sequents.len() - 1);
        self.refuse_stray_premises(premises)?;
        let mut binders: Vec<Option<Expr>> = vec![None; self.form.binder_names().len()];
        let types = self.compile_types(conclusion)?;
        // `self.sequents` includes the conclusion, because a part that is a variable may get its type from the
        // conclusion's hypotheses.
        let premises =
            (0..self.parts.len()).map(|child| self.premise(child, &mut binders)).collect::<Result<_, _>>()?;
        // Two kinds of form are refused. One binds a type variable. The other binds a variable that gets its type from
        // no premise, so that its entry in `binders` is still `None`.
        let binders = binders
            .into_iter()
            .collect::<Option<Vec<Expr>>>()
            .filter(|_| self.form.binders().all(|(_, sort)| sort != Sort::Type));
        let binders = binders.ok_or_else(|| {
            Diagnostic::at(last[0].span.clone(), "a typing line cannot type a form that binds a variable of a type or in one; the checker has its own rules for `forall`")
        })?;
        Ok(TypingRule {
            metavariable_count: self.type_metavariables.len(),
            conclusion: types,
            binders,
            premises,
            ..TypingRule::default()
        })
    }
}

/// Refuses any rule for a variable other than the usual axiom, as in `x : A => |- x : A`.
fn require_usual_axiom(sequents: &[SequentSchema], x: Name, conclusion: &Judgement) -> Result<(), Diagnostic> {
    // A co-variable has its type on the left of `|-`, and a variable has it on the right.
    let concluded_type = conclusion.left.as_ref().or(conclusion.right.as_ref()).and_then(Schema::as_metavariable);
    let hypotheses: Vec<&Hypothesis> = sequents.iter().flat_map(|sequent| &sequent.hypotheses).collect();
    let has_other_sequents = sequents.iter().filter(|sequent| sequent.judgement.is_some()).count() > 1;
    match hypotheses[..] {
        [[variable, ty]]
            if variable.as_metavariable() == Some(x)
                && concluded_type.is_some()
                && ty.as_metavariable() == concluded_type
                && !has_other_sequents =>
        {
            Ok(())
        }
        _ => Err(conclusion.subject.error("the rule for a variable only looks it up, as `x : A => |- x : A` does")),
    }
}

/// Refuses a line for `ΛX. t`, `t B` or `B :: l` that has no `∀` in it. The checker has built-in rules for these forms,
/// so their lines only give the name and the text to display.
fn require_forall_in_rule(sequents: &[SequentSchema], conclusion: &Judgement) -> Result<(), Diagnostic> {
    let mut types = sequents
        .iter()
        .flat_map(|sequent| &sequent.judgement)
        .flat_map(|judgement| judgement.left.iter().chain(&judgement.right));
    match types.any(|ty| matches!(ty.kind, SchemaKind::Node(Form::Forall(_), _))) {
        true => Ok(()),
        false => Err(conclusion
            .subject
            .error("this form introduces or eliminates `forall X. A`, and no typing line can change that")),
    }
}

impl CalculusReader<'_> {
    /// Reads the premises of a `typing` line, and then its conclusion.
    fn sequents(&self, body: &[Token]) -> Result<Vec<SequentSchema>, Diagnostic> {
        let arrow = body.iter().rposition(|token| token.is_among(&["=>", "⇒"]));
        let premises =
            arrow.filter(|index| *index > 0).into_iter().flat_map(|index| body[..index].split(|token| token.is(";")));
        let conclusion_start = arrow.map_or(0, |index| index + 1);
        let all = premises.chain([&body[conclusion_start..]]);
        let usage_error = || Diagnostic::at(span_of(body), usage("typing"));
        let is_one_sequent = |tokens: &[Token]| !tokens.is_empty() && !tokens.iter().any(|token| token.is(";"));
        all.map(|tokens| if is_one_sequent(tokens) { self.sequent(tokens) } else { Err(usage_error()) }).collect()
    }

    /// Builds the rule whose conclusion is about this form, such as `\x. t`.
    fn rule_of_form(
        &self,
        sequents: &[SequentSchema],
        conclusion: &Judgement,
        form: Form,
    ) -> Result<TypingRule, Diagnostic> {
        let subject = &conclusion.subject;
        let shape_error =
            || subject.error("a conclusion has one form, with a letter of its own for each part and each variable");
        let parts = subject.parts().iter().map(|part| part.as_metavariable().map(|name| part.spanned_name(name)));
        let parts: Vec<SpannedName> = parts.collect::<Option<_>>().ok_or_else(shape_error)?;
        let repeats_earlier = |index: usize| parts[..index].iter().any(|earlier| earlier.name == parts[index].name);
        if (1..parts.len()).any(repeats_earlier) {
            return Err(shape_error());
        }
        if matches!(form, Form::TypeLam(_) | Form::TypeApp | Form::TypeCons) {
            return require_forall_in_rule(sequents, conclusion).map(|()| TypingRule::default());
        }
        let production = self.name_table.signature.production(form).ok_or_else(shape_error)?;
        TypingRuleBuilder { production, form, parts, type_metavariables: Vec::new(), sequents }.rule(conclusion)
    }

    /// Reads a `typing` line into `rules`. The new rule replaces any earlier rule for the same form or sort of
    /// variable.
    pub(super) fn add_typing_rule(
        &self,
        rules: &mut TypingRules,
        name: &SpannedName,
        body: &[Token],
    ) -> Result<(), Diagnostic> {
        let sequents = self.sequents(body)?;
        sequents
            .iter()
            .flat_map(|sequent| &sequent.judgement)
            .try_for_each(|judgement| rules.check_right_type_is_consistent(judgement))?;
        let conclusion = sequents.last().and_then(|last| last.judgement.as_ref());
        let conclusion = conclusion.ok_or_else(|| {
            Diagnostic::at(span_of(body), format!("this conclusion has no `|-`; {}", usage("typing")))
        })?;
        let subject = &conclusion.subject;
        let (slot, rule) = match subject.kind {
            SchemaKind::Node(form, _) => {
                rules.forms.resize(rules.forms.len().max(form.number() + 1), None);
                (&mut rules.forms[form.number()], self.rule_of_form(&sequents, conclusion, form)?)
            }
            SchemaKind::Metavariable(x) if variable_sort(&subject.spanned_name(x))? == subject.sort => {
                require_usual_axiom(&sequents, x, conclusion)?;
                (&mut rules.variables[subject.sort as usize], TypingRule::default())
            }
            _ => return Err(subject.error("a conclusion is about a form or a variable")),
        };
        let mut shown_premises: Vec<PrintedSchema> =
            sequents.iter().map(|sequent| sequent.shown(SchemaPrinter::of(self.name_table.signature))).collect();
        let shown_conclusion = shown_premises.pop().unwrap_or_default();
        let name = (name.name != UNNAMED).then_some(name.name.as_str());
        *slot = Some(Box::leak(Box::new(TypingRule { name, shown: (shown_premises, shown_conclusion), ..rule })));
        Ok(())
    }
}
