//! The `typing` lines of a calculus, in the shape in which the checker and the generators use them.

use super::alphabet::{misplaced, variable_sort};
use super::definition::Reading;
use super::schema::{Schema, SchemaKind};
use super::section::{Word, usage};
use super::sequent::{Hypothesis, Judged, Sequent};
use super::shown::Shower;
use crate::logic::signature::Production;
use crate::logic::syntax::build::bound;
use crate::logic::syntax::{Expr, Form, Index, Name, Sort};
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// The name of a rule that the derivation does not show, such as that of the `x. v` of λJ.
const UNNAMED: &str = "_";

/// The types that a sequent singles out. In those of a rule, `Bound(i)` stands for its `i`th letter.
#[derive(Clone, Debug, Default)]
pub struct Types {
    /// Only a co-term has one.
    pub left: Option<Expr>,
    /// In a classical calculus only a term has one.
    pub right: Option<Expr>,
}

impl Types {
    pub fn of_term(ty: &Expr) -> Types {
        Types { left: None, right: Some(ty.clone()) }
    }

    pub fn with_left(&self, left: &Expr) -> Types {
        Types { left: Some(left.clone()), right: self.right.clone() }
    }
}

#[derive(Clone, Debug)]
pub enum Premise {
    Sequent(Types),
    /// The child is a variable, which must have this type.
    Lookup(Expr),
    /// The child is a type, and this letter stands for it.
    Type(Index),
}

#[derive(Clone, Debug, Default)]
pub struct TypingRule {
    pub name: Option<&'static str>,
    /// How many letters its types have.
    pub letters: usize,
    pub conclusion: Types,
    /// The type of each variable that the form binds.
    pub binders: Vec<Expr>,
    /// One for each child. A rule for a variable or a quantifier has none, since the checker knows those itself.
    pub premises: Vec<Premise>,
    /// Its premises and its conclusion in the paper's notation.
    pub shown: (Vec<String>, String),
}

#[derive(Clone, Debug, Default)]
pub struct TypingRules {
    /// By the number of a form.
    forms: Vec<Option<&'static TypingRule>>,
    /// By the sort of a variable.
    variables: [Option<&'static TypingRule>; 4],
    /// By sort, whether its sequents have a type on the right, once a line has shown that.
    has_right: [Option<bool>; 4],
}

impl TypingRule {
    /// Among the premises that are sequents, the first whose type is no part of the conclusion. The rule eliminates
    /// that type, or cuts on it.
    pub fn principal_premise(&self) -> Option<usize> {
        let concluded = [&self.conclusion.left, &self.conclusion.right];
        let is_kept = |ty: &Expr| matches!(ty.form(), Form::Bound(letter) if concluded.iter().copied().flatten().any(|own| own.mentions(letter)));
        let mut sequents = self
            .premises
            .iter()
            .filter_map(|premise| if let Premise::Sequent(types) = premise { Some(types) } else { None });
        sequents.position(|types| types.left.as_ref().or(types.right.as_ref()).is_some_and(|ty| !is_kept(ty)))
    }
}

impl TypingRules {
    /// Whether the calculus is untyped.
    pub fn is_empty(&self) -> bool {
        self.forms.is_empty() && self.variables.iter().all(Option::is_none)
    }

    pub fn all(&self) -> impl Iterator<Item = &'static TypingRule> {
        self.variables.iter().chain(&self.forms).copied().flatten()
    }

    #[inline]
    pub fn of_form(&self, form: Form) -> Option<&'static TypingRule> {
        *self.forms.get(form.number())?
    }

    pub fn of_variable(&self, sort: Sort) -> Option<&'static TypingRule> {
        self.variables[sort as usize]
    }

    /// Whether the two have the same rules, whatever those are called.
    pub fn is_like(&self, other: &TypingRules) -> bool {
        let shown = |rules: &TypingRules| rules.forms.iter().flatten().map(|rule| &rule.shown).collect::<Vec<_>>();
        std::ptr::eq(self, other) || shown(self) == shown(other)
    }

    pub fn has_right(&self, sort: Sort) -> bool {
        self.has_right[sort as usize].unwrap_or(sort == Sort::Term)
    }

    fn agree_with(&mut self, Judged { subject, right, .. }: &Judged) -> Result<(), Diagnostic> {
        let (own, theirs) = if right.is_some() { ("a type", "none") } else { ("no type", "one") };
        match *self.has_right[subject.sort as usize].get_or_insert(right.is_some()) == right.is_some() {
            true => Ok(()),
            false => Err(subject.error(format!(
                "this {} has {own} on the right of `|-`, but in another sequent it has {theirs}",
                subject.sort.noun()
            ))),
        }
    }
}

/// Makes the rule for one form from its sequents.
struct Maker<'a> {
    production: &'static Production,
    /// The form as the conclusion has it, and the letter of each part.
    form: Form,
    parts: Vec<Word>,
    letters: Vec<Name>,
    sequents: &'a [Sequent],
}

impl Maker<'_> {
    fn letter(&mut self, name: Name) -> Index {
        self.letters.extend((!self.letters.contains(&name)).then_some(name));
        self.letters.iter().position(|known| *known == name).unwrap_or(0) as Index
    }

    fn ty(&mut self, schema: &Schema) -> Result<Expr, Diagnostic> {
        match &schema.kind {
            SchemaKind::Letter(name) if name.starts_with(char::is_uppercase) && name.chars().skip(1).all(|c| !c.is_alphabetic()) => {
                Ok(bound(self.letter(*name)))
            }
            SchemaKind::Letter(name) => Err(schema.error(format!("`{name}` is no type; write a capital letter, or declare it with `form`"))),
            SchemaKind::Node(form, parts) if form.hints().is_empty() => {
                let parts: Vec<Expr> = parts.iter().map(|part| self.ty(part)).collect::<Result<_, _>>()?;
                Ok(Expr::built(*form, |child| parts[child].clone()))
            }
            _ => Err(schema.error("a typing line can have no binder, substitution or function in a type; the checker has its own rules for `forall`")),
        }
    }

    fn types(&mut self, Judged { left, right, .. }: &Judged) -> Result<Types, Diagnostic> {
        let mut ty = |schema: &Option<Schema>| schema.as_ref().map(|schema| self.ty(schema)).transpose();
        Ok(Types { left: ty(left)?, right: ty(right)? })
    }

    /// The premise for a child. The types of the variables that are bound over it go into `binders`.
    fn premise(&mut self, child: usize, binders: &mut [Option<Expr>]) -> Result<Premise, Diagnostic> {
        let part = self.parts[child].clone();
        let sequents = self.sequents;
        let structure = &self.production.structure.parts[child];
        let is_of = |[x, _]: &&Hypothesis, name: Name| x.letter() == Some(name);
        let mut own = sequents.iter().filter_map(|sequent| Some((sequent, sequent.judged.as_ref()?)));
        let Some((sequent, judged)) = own.find(|(_, judged)| judged.subject.letter() == Some(part.name)) else {
            let looked_up = sequents.iter().flat_map(|sequent| &sequent.hypotheses).find(|own| is_of(own, part.name));
            return match looked_up {
                _ if structure.sort == Sort::Type && structure.under.is_empty() => {
                    Ok(Premise::Type(self.letter(part.name)))
                }
                Some([_, ty]) if structure.is_variable && structure.under.is_empty() => {
                    self.ty(ty).map(Premise::Lookup)
                }
                _ => Err(part.error(format!("no premise gives `{}` a type", part.name))),
            };
        };
        if judged.subject.sort != structure.sort {
            return Err(misplaced(&judged.subject.word(part.name), structure.sort, judged.subject.sort));
        }
        let over: Vec<Name> = self.form.hints_over(child).collect();
        if let Some([x, _]) = sequent.hypotheses.iter().find(|own| !over.iter().any(|name| is_of(own, *name))) {
            return Err(x.error(format!("the conclusion does not bind this variable over `{}`", part.name)));
        }
        for (binder, name) in self.form.binders_over(child).iter().zip(over) {
            let missing = || {
                Diagnostic::at(
                    sequent.span.clone(),
                    format!("`{name}` is bound over `{}`, so this premise must start `{name} : A`", part.name),
                )
            };
            let [_, written] = sequent.hypotheses.iter().find(|own| is_of(own, name)).ok_or_else(missing)?;
            let ty = self.ty(written)?;
            if *binders[*binder].get_or_insert(ty.clone()) != ty {
                return Err(written.error(format!("`{name}` has another type in an earlier premise")));
            }
        }
        self.types(judged).map(Premise::Sequent)
    }

    /// Refuses a premise that is about no part, or about one that has a premise already.
    fn refuse_strays(&self, premises: &[Sequent]) -> Result<(), Diagnostic> {
        let mut unused: Vec<Name> = self.parts.iter().map(|part| part.name).collect();
        for premise in premises {
            let looked_up = premise.hypotheses.iter().map(|[x, _]| x).filter(|_| premise.judged.is_none());
            for subject in looked_up.chain(premise.judged.as_ref().map(|judged| &judged.subject)) {
                let place = unused.iter().position(|name| subject.letter() == Some(*name));
                unused.remove(place.ok_or_else(|| {
                    subject.error("each premise is about one letter of the conclusion, and each letter has one premise")
                })?);
            }
        }
        Ok(())
    }

    fn rule(mut self, conclusion: &Judged) -> Result<TypingRule, Diagnostic> {
        let (premises, own) = self.sequents.split_at(self.sequents.len() - 1);
        self.refuse_strays(premises)?;
        let mut binders: Vec<Option<Expr>> = vec![None; self.form.hints().len()];
        let types = self.types(conclusion)?;
        // The conclusion is among the sequents only for the variables that it may look up.
        let premises =
            (0..self.parts.len()).map(|child| self.premise(child, &mut binders)).collect::<Result<_, _>>()?;
        let binders = binders
            .into_iter()
            .collect::<Option<Vec<Expr>>>()
            .filter(|_| self.form.binders().all(|(_, sort)| sort != Sort::Type));
        let binders = binders.ok_or_else(|| {
            Diagnostic::at(own[0].span.clone(), "a typing line cannot type a form that binds a variable of a type or in one; the checker has its own rules for `forall`")
        })?;
        Ok(TypingRule { letters: self.letters.len(), conclusion: types, binders, premises, ..TypingRule::default() })
    }
}

/// Refuses a rule for a variable that does more than look it up.
fn refuse_other_axiom(sequents: &[Sequent], x: Name, conclusion: &Judged) -> Result<(), Diagnostic> {
    let active = conclusion.left.as_ref().or(conclusion.right.as_ref()).and_then(Schema::letter);
    let hypotheses: Vec<&Hypothesis> = sequents.iter().flat_map(|sequent| &sequent.hypotheses).collect();
    let has_others = sequents.iter().filter(|sequent| sequent.judged.is_some()).count() > 1;
    match hypotheses[..] {
        [[own, ty]] if own.letter() == Some(x) && active.is_some() && ty.letter() == active && !has_others => Ok(()),
        _ => Err(conclusion.subject.error("the rule for a variable only looks it up, as `x : A => |- x : A` does")),
    }
}

/// The rules for `∀` are the checker's own, and their lines only name and show them.
fn refuse_other_quantifier_rule(sequents: &[Sequent], conclusion: &Judged) -> Result<(), Diagnostic> {
    let mut types =
        sequents.iter().flat_map(|sequent| &sequent.judged).flat_map(|own| own.left.iter().chain(&own.right));
    match types.any(|ty| matches!(ty.kind, SchemaKind::Node(Form::Forall(_), _))) {
        true => Ok(()),
        false => Err(conclusion
            .subject
            .error("this form introduces or eliminates `forall X. A`, and no typing line can change that")),
    }
}

impl Reading<'_> {
    /// The premises, and then the conclusion.
    fn sequents(&self, body: &[Token]) -> Result<Vec<Sequent>, Diagnostic> {
        let arrow = body.iter().rposition(|token| token.is_among(&["=>", "⇒"]));
        let premises =
            arrow.filter(|place| *place > 0).into_iter().flat_map(|place| body[..place].split(|token| token.is(";")));
        let all = premises.chain([&body[arrow.map_or(0, |place| place + 1)..]]);
        let misread = || Diagnostic::at(span_of(body), usage("typing"));
        let is_one = |tokens: &[Token]| !tokens.is_empty() && !tokens.iter().any(|token| token.is(";"));
        all.map(|tokens| if is_one(tokens) { self.sequent(tokens) } else { Err(misread()) }).collect()
    }

    fn rule_of_form(&self, sequents: &[Sequent], conclusion: &Judged, form: Form) -> Result<TypingRule, Diagnostic> {
        let subject = &conclusion.subject;
        let misread =
            || subject.error("a conclusion has one form, with a letter of its own for each part and each variable");
        let parts = subject.parts().iter().map(|part| part.letter().map(|name| part.word(name)));
        let parts: Vec<Word> = parts.collect::<Option<_>>().ok_or_else(misread)?;
        if (1..parts.len()).any(|place| parts[..place].iter().any(|earlier| earlier.name == parts[place].name)) {
            return Err(misread());
        }
        if matches!(form, Form::TypeLam(_) | Form::TypeApp | Form::TypeCons) {
            return refuse_other_quantifier_rule(sequents, conclusion).map(|()| TypingRule::default());
        }
        let production = self.alphabet.signature.production(form).ok_or_else(misread)?;
        Maker { production, form, parts, letters: Vec::new(), sequents }.rule(conclusion)
    }

    pub(super) fn add_typing_rule(
        &self,
        rules: &mut TypingRules,
        name: &Word,
        body: &[Token],
    ) -> Result<(), Diagnostic> {
        let sequents = self.sequents(body)?;
        sequents.iter().flat_map(|sequent| &sequent.judged).try_for_each(|judged| rules.agree_with(judged))?;
        let conclusion = sequents.last().and_then(|last| last.judged.as_ref());
        let conclusion = conclusion.ok_or_else(|| {
            Diagnostic::at(span_of(body), format!("this conclusion has no `|-`; {}", usage("typing")))
        })?;
        let subject = &conclusion.subject;
        let (place, rule) = match subject.kind {
            SchemaKind::Node(form, _) => {
                rules.forms.resize(rules.forms.len().max(form.number() + 1), None);
                (&mut rules.forms[form.number()], self.rule_of_form(&sequents, conclusion, form)?)
            }
            SchemaKind::Letter(x) if variable_sort(&subject.word(x))? == subject.sort => {
                refuse_other_axiom(&sequents, x, conclusion)?;
                (&mut rules.variables[subject.sort as usize], TypingRule::default())
            }
            _ => return Err(subject.error("a conclusion is about a form or a variable")),
        };
        let mut shown: Vec<String> =
            sequents.iter().map(|sequent| sequent.shown(Shower::of(self.alphabet.signature))).collect();
        let shown_conclusion = shown.pop().unwrap_or_default();
        let name = (name.name != UNNAMED).then_some(name.name.as_str());
        *place = Some(Box::leak(Box::new(TypingRule { name, shown: (shown, shown_conclusion), ..rule })));
        Ok(())
    }
}
