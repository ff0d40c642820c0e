//! This file evaluates an expression of a claim, such as `[[ [t/x]u ]]`, once its metavariables have values.
//!
//! `[[t]]` is the translation of `t`. Each expression belongs to one *side* of that translation: the source calculus or
//! the target calculus.

use crate::logic::calculus::Calculus;
use crate::logic::library::ReadClaim;
use crate::logic::syntax::build::{cons, free};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Sort};
use crate::logic::theory::claim::{ClaimMetavariable, Expression, Translated, TranslationSide};
use crate::logic::theory::{Callee, Schema, SchemaKind};
use crate::logic::translate::TranslationError;
use crate::logic::verify::system_under_test::SystemUnderTest;
use std::sync::Arc;

/// A value with more nodes than this leaves the check undecided. Such a value comes from a function of the theory that
/// does not terminate, or that copies without end.
const LARGEST_VALUE: usize = 1_000_000;

/// The metavariables that have values so far. No value has a de Bruijn index that points outside it.
#[derive(Clone, Default)]
pub struct Instance<'a> {
    pub values: Vec<(&'a ClaimMetavariable, Expr)>,
    /// The variables of the claim, such as `x`, each with the name that has been chosen for it. A variable that is not
    /// listed stands for its own name.
    pub variables: Vec<(Name, Name)>,
    /// The typing context, which all statements of the claim share.
    pub assumptions: Arc<Assumptions>,
}

/// Why an expression has no value.
pub enum NoValue {
    /// The expression asks for the translation of a term of λ̄μμ̃ that is not intuitionistic, and so has no
    /// translation.
    Classical,
    /// The value is past a limit, or the expression uses something that cannot be evaluated here.
    Undecided,
}

/// A claim, the calculus and translation that it is tested for, and the values of its metavariables.
pub struct Evaluator<'a> {
    pub claim: &'a ReadClaim,
    pub system: &'a SystemUnderTest,
    pub instance: &'a Instance<'a>,
}

impl Instance<'_> {
    pub fn value_of(&self, name: Name) -> Option<&Expr> {
        self.values.iter().find(|(metavariable, _)| metavariable.name == name).map(|(_, value)| value)
    }
}

/// Computes `[value/variable]body`, where the variable is a free name.
fn substituted(body: &Expr, variable: Name, value: &Expr) -> Expr {
    body.rewrite(|part, _| (part.form() == Form::Free(variable)).then(|| value.clone()))
}

impl From<TranslationError> for NoValue {
    fn from(error: TranslationError) -> NoValue {
        if let TranslationError::NotIntuitionistic(_) = error { NoValue::Classical } else { NoValue::Undecided }
    }
}

impl Evaluator<'_> {
    pub fn calculus(&self, side: TranslationSide) -> &'static Calculus {
        if side == TranslationSide::Source { self.system.calculus } else { self.claim.target }
    }

    /// Returns the variable that a name in the claim stands for. A name that the claim binds only in the target
    /// calculus, such as the `m` of `\m. m K`, gets a suffix, so that it cannot capture a free `m` in a metavariable's
    /// value.
    pub fn variable(&self, name: Name) -> Name {
        if let Some((_, chosen)) = self.instance.variables.iter().find(|(declared, _)| *declared == name) {
            return *chosen;
        }
        let is_of_claim = self.claim.formula.variables.iter().any(|(declared, _)| *declared == name);
        if is_of_claim || name.starts_with(char::is_uppercase) { name } else { format!("{name}_").into() }
    }

    /// Evaluates a part that applies a translation: `[[t]]`, `(T : G, K)`, the type `A*`, or the garbage `s(G)`.
    /// `(T : G, K)` is the translation of `T` with the continuation `K` and the *garbage* `G`, a dummy argument.
    fn translated(&self, part: &Translated) -> Result<Expr, NoValue> {
        let default_translator = self.claim.translator.ok_or(NoValue::Undecided);
        match part {
            Translated::Image(id, source) => {
                // The claim may name another translation than the tested one for this part.
                let named =
                    id.as_ref().and_then(|id| self.claim.others.iter().find(|(other, _)| other.name == id.name));
                let translator = named.map_or(default_translator, |(_, translator)| Ok(*translator))?;
                let value = self.value(source)?;
                Ok(if source.schema.sort == Sort::Type {
                    translator.translation.bar(&value)
                } else {
                    translator.image(&value)?
                })
            }
            Translated::Colon(source, arguments) => {
                let translator = default_translator?;
                let arguments: Vec<Expr> =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Result<_, _>>()?;
                // `twin` converts an expression of λ̄μμ̃ to λJmse if the translation needs that.
                let source_value = translator.twin(&self.value(source)?)?;
                (self.system.definitions.colon)(translator, &source_value, &Vec::from_iter(&arguments))
                    .ok_or(NoValue::Undecided)
            }
            Translated::Star(ty) => {
                Ok((self.system.definitions.star)(default_translator?.translation, &self.value(ty)?))
            }
            Translated::Successor(garbage) => Ok(default_translator?.successor.of(&self.value(garbage)?)),
        }
    }

    /// Applies the function with this name, which the calculus defines. `first` is the first argument as the claim
    /// writes it.
    fn call(&self, side: TranslationSide, name: Name, first: &Schema, arguments: &[Expr]) -> Result<Expr, NoValue> {
        // Appending co-terms with `@` goes through `SystemUnderTest::append`, which uses the lazy version if
        // `--lazy-pi` was given.
        let is_append = side == TranslationSide::Source && name == "@" && first.sort == Sort::CoTerm;
        match arguments {
            [l, other] if is_append => return Ok(self.system.append(l, other)),
            // With three arguments, the call is `l @ (u :: rest)`.
            [l, u, rest] if is_append => return Ok(self.system.append(l, &cons(u.clone(), rest.clone()))),
            _ => {}
        }
        let calculus = self.calculus(side);
        let function = calculus.definition().name_table.functions.get(&name).ok_or(NoValue::Undecided)?.function;
        // The metavariable `T` is parsed as a term, but may stand for a co-term or a command. So the sort is taken from
        // the value.
        let sort = if first.sort == Sort::Term { calculus.sort_of(&arguments[0]) } else { first.sort };
        Ok(function.of(sort, &Vec::from_iter(arguments)))
    }

    /// Evaluates a part of the expression `whole`. A schema is a syntax tree that may contain metavariables.
    fn of_schema(&self, whole: &Expression, schema: &Schema) -> Result<Expr, NoValue> {
        let parts: Vec<Expr> =
            schema.parts().iter().map(|part| self.of_schema(whole, part)).collect::<Result<_, _>>()?;
        let value = match &schema.kind {
            // The parser has replaced each translated part, such as `[[t]]`, by a metavariable of its own.
            SchemaKind::Metavariable(name) => {
                match whole.translated.iter().find(|(metavariable, _)| metavariable == name) {
                    Some((_, part)) => self.translated(part)?,
                    None => self.instance.value_of(*name).cloned().unwrap_or_else(|| free(self.variable(*name))),
                }
            }
            // The children were evaluated with free names. Those that this node binds become de Bruijn indexes.
            SchemaKind::Node(form, _) => Expr::from_child_fn(*form, |child_index| {
                let bound_names: Vec<Name> =
                    form.binder_names_over(child_index).map(|name| self.variable(name)).collect();
                parts[child_index].abstracted(&bound_names)
            }),
            // The parts of `[t/x]u` are `t` and then `u`.
            SchemaKind::Substitution(x, _) => substituted(&parts[1], self.variable(x.name), &parts[0]),
            SchemaKind::Call(Callee::Function(name), schemas) => self.call(whole.side, *name, &schemas[0], &parts)?,
            SchemaKind::Call(..) | SchemaKind::Filled(..) => return Err(NoValue::Undecided),
        };
        if value.size() > LARGEST_VALUE { Err(NoValue::Undecided) } else { Ok(value) }
    }

    pub fn value(&self, expression: &Expression) -> Result<Expr, NoValue> {
        self.of_schema(expression, &expression.schema)
    }
}
