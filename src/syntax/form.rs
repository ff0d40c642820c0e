//! The forms that a node can have.

use super::Name;
use std::mem::discriminant;

/// A de Bruijn index: how many binders lie between a variable and its own.
pub type Index = u32;
/// A number of enclosing binders.
pub type Depth = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bound(Index),
    Free(Name),
    /// `λx.t`
    Lam(Name),
    /// `t u`
    App,
    /// `t(u, l)`, and `t(u, x.v)` with the binder as its last child
    GApp,
    /// `{c}`
    Braces,
    /// `[]`
    Nil,
    /// `u :: l`
    Cons,
    /// `(x)c`, `(x)v`, `x.v` and `μ̃x.c`
    Sel(Name),
    /// `t l` and `⟨t | e⟩`
    Cut,
    /// `μa.c`
    Mu(Name),
    /// `ΛX.t`
    TypeLam(Name),
    /// `t A`
    TypeApp,
    /// `A :: l`
    TypeCons,
    /// `⊥`
    Bot,
    /// `A → B`, between types or between domains
    Arrow,
    /// `∀X:D.A`
    Forall(Name),
    /// The operator `⋋X.A`
    OpLam(Name),
    /// `A B`
    OpApp,
    /// The domain of propositions
    Prop,
    /// A type that the checker has yet to find. It may mention eigenvariables below `scope`.
    Unknown {
        id: u32,
        scope: Depth,
    },
    /// A name, which no user can write, for the variable that is bound at this depth of the term.
    Eigen(Depth),
    /// A part that a view leaves out, with the letter that stands for it, if it has one.
    Hole(Name),
    /// A part that goes by the name of its `def` or `type`. Only views have it.
    Defined(Name),
    /// A Church numeral that goes by its number. Only views have it.
    Numeral(u32),
    /// `(T : G, K)` or `(T : K)`, not unfolded. Only views have it.
    Colon,
    /// `t̄` or `A*`, not unfolded. Only views have it.
    Bar,
}

/// The syntactic classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Term,
    CoTerm,
    Command,
    Type,
}

impl Sort {
    pub fn noun(self) -> &'static str {
        match self {
            Sort::Term => "term",
            Sort::CoTerm => "co-term",
            Sort::Command => "command",
            Sort::Type => "type",
        }
    }
}

impl Form {
    /// Its name in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Form::Bound(_) | Form::Free(_) | Form::Unknown { .. } | Form::Eigen(_) => "variable",
            Form::Lam(_) => "lambda",
            Form::App => "application",
            Form::GApp => "generalised-application",
            Form::Braces => "braces",
            Form::Nil => "nil",
            Form::Cons => "cons",
            Form::Sel(_) => "selection",
            Form::Cut => "cut",
            Form::Mu(_) => "mu",
            Form::TypeLam(_) => "type-lambda",
            Form::TypeApp => "type-application",
            Form::TypeCons => "type-cons",
            Form::Bot => "bottom",
            Form::Arrow => "arrow",
            Form::Forall(_) => "forall",
            Form::OpLam(_) => "operator",
            Form::OpApp => "operator-application",
            Form::Prop => "prop",
            Form::Hole(_) | Form::Defined(_) | Form::Numeral(_) | Form::Colon | Form::Bar => "abbreviation",
        }
    }

    /// Whether it builds a co-term. A co-variable does not show that it is one.
    pub fn is_coterm(self) -> bool {
        matches!(self, Form::Nil | Form::Cons | Form::TypeCons | Form::Sel(_))
    }

    /// How many children a node of this form has in a term or a type.
    pub fn arity(self) -> usize {
        match self {
            Form::GApp => 3,
            Form::App | Form::Cons | Form::Cut | Form::TypeApp | Form::TypeCons | Form::Arrow | Form::OpApp => 2,
            form => usize::from(form == Form::Braces || form.binds().is_some()),
        }
    }

    /// The sort of a binder's variable.
    pub fn variable_sort(self) -> Sort {
        match self {
            Form::Mu(_) => Sort::CoTerm,
            Form::TypeLam(_) | Form::Forall(_) | Form::OpLam(_) => Sort::Type,
            _ => Sort::Term,
        }
    }

    /// The hint of a binder. Its body is child 0.
    pub fn binds(self) -> Option<Name> {
        match self {
            Form::Lam(x) | Form::Sel(x) | Form::Mu(x) | Form::TypeLam(x) | Form::Forall(x) | Form::OpLam(x) => Some(x),
            _ => None,
        }
    }

    /// Whether it stands for a part that is not spelt out.
    pub fn is_stand_in(self) -> bool {
        matches!(self, Form::Hole(_) | Form::Defined(_) | Form::Numeral(_))
    }

    /// Whether it builds a type from other types.
    pub fn is_compound_type(self) -> bool {
        matches!(self, Form::Arrow | Form::Forall(_) | Form::OpLam(_) | Form::OpApp)
    }

    /// How many binders deeper its children are.
    pub fn scope(self) -> Depth {
        Depth::from(self.binds().is_some())
    }

    /// The same binder under another name.
    pub fn renamed(self, x: Name) -> Form {
        match self {
            Form::Lam(_) => Form::Lam(x),
            Form::Sel(_) => Form::Sel(x),
            Form::Mu(_) => Form::Mu(x),
            Form::TypeLam(_) => Form::TypeLam(x),
            Form::Forall(_) => Form::Forall(x),
            Form::OpLam(_) => Form::OpLam(x),
            other => other,
        }
    }

    /// Equality that ignores a binder's hint.
    #[inline]
    pub fn matches(self, other: Form) -> bool {
        discriminant(&self) == discriminant(&other) && (self.binds().is_some() || self == other)
    }

    /// A number that agrees on forms that match.
    pub fn code(self) -> u64 {
        use std::hash::BuildHasher;
        let payload = match self {
            Form::Bound(n) | Form::Eigen(n) | Form::Unknown { id: n, .. } => u64::from(n),
            Form::Free(x) => x.code(),
            _ => 0,
        };
        rustc_hash::FxBuildHasher.hash_one((discriminant(&self), payload))
    }
}
