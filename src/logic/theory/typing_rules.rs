//! This file defines the typing rules of a calculus as data. The type checker and the generators of typed terms both
//! use them.
//!
//! Each *form*, which is a constructor of the syntax, has one rule, with one premise for each child. In
//! `x : A |- t : B => |- \x. t : A -> B`, `A` and `B` are metavariables for types.

use crate::logic::print::PrintedSchema;
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Sort};

/// The types that a sequent gives its expression. Inside a rule, `Bound(i)` stands for the rule's `i`th metavariable.
#[derive(Clone, Debug, Default)]
pub struct SequentTypes {
    /// The type on the left of `⊢`, which only a co-term has.
    pub left: Option<Expr>,
    /// The type on the right of `⊢`. In a classical calculus only a term has one.
    pub right: Option<Expr>,
}

impl SequentTypes {
    pub fn of_term(ty: &Expr) -> SequentTypes {
        SequentTypes { left: None, right: Some(ty.clone()) }
    }

    /// Returns the same types with another type on the left.
    pub fn with_left(&self, left: &Expr) -> SequentTypes {
        SequentTypes { left: Some(left.clone()), right: self.right.clone() }
    }
}

/// What a rule requires of one child of its form.
#[derive(Clone, Debug)]
pub enum Premise {
    /// The child must be derivable with these types.
    Sequent(SequentTypes),
    /// The child is a variable, which must have this type.
    Lookup(Expr),
    /// The child is itself a type, and the metavariable with this index stands for it.
    Type(DeBruijnIndex),
}

#[derive(Clone, Debug, Default)]
pub struct TypingRule {
    /// The rule's name, as derivations show it. A rule without a name is not displayed.
    pub name: Option<&'static str>,
    /// How many metavariables the rule's types have.
    pub metavariable_count: usize,
    pub conclusion: SequentTypes,
    /// The type of each variable that the form binds.
    pub binders: Vec<Expr>,
    /// The premise for each child. A rule for a variable or a quantifier has none, since the checker knows those rules.
    pub premises: Vec<Premise>,
    /// The premises and the conclusion in the paper's notation.
    pub shown: (Vec<PrintedSchema>, PrintedSchema),
}

#[derive(Clone, Debug, Default)]
pub struct TypingRules {
    /// The rule for each form, indexed by the form's number.
    pub(super) forms: Vec<Option<&'static TypingRule>>,
    /// The rule for a variable, indexed by the variable's sort.
    pub(super) variables: [Option<&'static TypingRule>; 4],
    /// This table says, for each sort, whether its sequents have a type on the right of `⊢`. An entry is `None` until a
    /// rule has a sequent about that sort.
    pub(super) has_right: [Option<bool>; 4],
}

impl TypingRule {
    /// Finds the premise whose type the rule eliminates or cuts on, such as `|- t : A -> B` in the rule for `t u`. A
    /// premise is passed over if its type is just a metavariable of the conclusion, and the first other premise is
    /// taken. The index counts only the premises that are sequents.
    pub fn principal_premise(&self) -> Option<usize> {
        let concluded_types = [&self.conclusion.left, &self.conclusion.right];
        let is_metavariable_of_conclusion = |ty: &Expr| match ty.form() {
            // In a rule's types, a de Bruijn index that no binder binds (a *loose* one) is a metavariable.
            Form::Bound(index) => {
                concluded_types.iter().copied().flatten().any(|concluded| concluded.has_loose_index(index))
            }
            _ => false,
        };
        let mut sequents = self
            .premises
            .iter()
            .filter_map(|premise| if let Premise::Sequent(types) = premise { Some(types) } else { None });
        sequents.position(|types| {
            // The type of a premise is its left type if it is about a co-term, and otherwise its right type.
            let premise_type = types.left.as_ref().or(types.right.as_ref());
            premise_type.is_some_and(|ty| !is_metavariable_of_conclusion(ty))
        })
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

    /// Whether two calculi have the same typing rules for their forms, whatever the rules are called.
    pub fn is_like(&self, other: &TypingRules) -> bool {
        let shown = |rules: &TypingRules| rules.forms.iter().flatten().map(|rule| &rule.shown).collect::<Vec<_>>();
        std::ptr::eq(self, other) || shown(self) == shown(other)
    }

    /// Whether the sequents about this sort have a type on the right of `⊢`.
    pub fn has_right(&self, sort: Sort) -> bool {
        self.has_right[sort as usize].unwrap_or(sort == Sort::Term)
    }
}
