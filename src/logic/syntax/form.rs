//! The forms that a node can have. A *form* is a constructor of the syntax tree, without its children.
//!
//! A *domain* is a kind, such as `Prop` or `Prop → Prop`. A *view* is a copy of an expression that is made only to be
//! shown, and may have parts abbreviated or left out.

use super::declared::Declared;
use super::{BinderIndex, FormStructure, Name, Sort};
use std::mem::discriminant;

/// A de Bruijn index: the number of binders between a variable and the binder that binds it.
pub type DeBruijnIndex = u32;
/// A number of enclosing binders.
pub type Depth = u32;

/// A constructor of the syntax tree. The `Name` in a form that binds a variable is the name with which that variable is
/// printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bound(DeBruijnIndex),
    Free(Name),
    /// `λx.t`
    Lam(Name),
    /// `t u`
    App,
    /// The generalised application `t(u, l)`. In `t(u, x.v)`, the last child is the selection `x.v`.
    GeneralisedApp,
    /// `{c}`
    Braces,
    /// `[]`
    Nil,
    /// `u :: l`
    Cons,
    /// A selection, which the various calculi write `(x)c`, `(x)v`, `x.v` or `μ̃x.c`
    Selection(Name),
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
    /// The type operator `⋋X.A`, a function from types to types
    TypeOperatorLam(Name),
    /// `A B`
    TypeOperatorApp,
    /// A form that a theory file declares, such as a pair, and that the paper which defines λJmse does not have.
    Declared(&'static Declared),
    /// `?`, a part that is yet to be found. On the screen, goals are numbered from 1, but equality ignores the number.
    Goal(u32),
    /// `Prop`, the domain of propositions
    Prop,
    /// A unification variable of the type checker. Its solution may mention only the eigenvariables of the outermost
    /// `scope` binders.
    Unknown {
        id: u32,
        scope: Depth,
    },
    /// An eigenvariable: a constant that stands for the variable which is bound at this depth of the term.
    Eigenvariable(Depth),
    /// A part that a view leaves out. The part is shown as this name, or as `…` if the name is empty.
    Elided(Name),
    /// A part that is shown as the name of its `def` or `type`. This form occurs only in views.
    DefinitionName(Name),
    /// A Church numeral that is shown as its number. This form occurs only in views.
    Numeral(u32),
    /// `(T : G, K)` or `(T : K)`: the translation of `T` with the garbage argument `G` and the continuation `K`, not
    /// yet computed. This form occurs only in views.
    PendingColon,
    /// The translation `t̄` of a term or `A*` of a type, not yet computed. This form occurs only in views.
    PendingImage,
}

impl Form {
    /// Lists the forms of the paper. Each comes with its sort, followed by the sorts of its children. A form whose
    /// sorts differ between calculi is listed once for each choice.
    fn paper_forms(x: Name) -> [(Form, &'static [Sort]); 19] {
        use Sort::{CoTerm, Command, Term, Type};
        [
            (Form::Lam(x), &[Term, Term]),
            (Form::TypeLam(x), &[Term, Term]),
            (Form::App, &[Term, Term, Term]),
            (Form::TypeApp, &[Term, Term, Type]),
            (Form::GeneralisedApp, &[Term, Term, Term, CoTerm]),
            (Form::Cut, &[Term, Term, CoTerm]),
            (Form::Cut, &[Command, Term, CoTerm]),
            (Form::Braces, &[Term, Command]),
            (Form::Mu(x), &[Term, Command]),
            (Form::Nil, &[CoTerm]),
            (Form::Cons, &[CoTerm, Term, CoTerm]),
            (Form::TypeCons, &[CoTerm, Type, CoTerm]),
            (Form::Selection(x), &[CoTerm, Term]),
            (Form::Selection(x), &[CoTerm, Command]),
            (Form::Bot, &[Type]),
            (Form::Arrow, &[Type, Type, Type]),
            (Form::Forall(x), &[Type, Type]),
            (Form::TypeOperatorLam(x), &[Type, Type]),
            (Form::TypeOperatorApp, &[Type, Type, Type]),
        ]
    }

    /// Makes the form that a theory declares. If a form of the paper has the same name and structure, the paper's form
    /// is returned.
    pub fn declared(structure: &FormStructure, binder_names: &[Name]) -> Form {
        let sorts: Vec<Sort> =
            [structure.sort].into_iter().chain(structure.parts.iter().map(|part| part.sort)).collect();
        let is_same_form = |(form, theirs): &(Form, &[Sort])| {
            structure.name == form.id()
                && sorts == *theirs
                && structure.parts.iter().all(|part| !part.must_be_variable)
                && structure.binders.iter().copied().eq(form.binders().map(|(_, sort)| sort))
        };
        let paper_forms = Form::paper_forms(binder_names.first().copied().unwrap_or_default());
        paper_forms
            .into_iter()
            .find(is_same_form)
            .map_or_else(|| Form::Declared(Declared::new(structure, binder_names)), |(form, _)| form)
    }

    /// A small number that identifies the kind of form, and serves as an index into tables. Declared forms are numbered
    /// after the paper's.
    #[inline]
    pub fn number(self) -> usize {
        match self {
            Form::Lam(_) => 1,
            Form::TypeLam(_) => 2,
            Form::App => 3,
            Form::TypeApp => 4,
            Form::GeneralisedApp => 5,
            Form::Cut => 6,
            Form::Braces => 7,
            Form::Mu(_) => 8,
            Form::Nil => 9,
            Form::Cons => 10,
            Form::TypeCons => 11,
            Form::Selection(_) => 12,
            Form::Bot => 13,
            Form::Arrow => 14,
            Form::Forall(_) => 15,
            Form::TypeOperatorLam(_) => 16,
            Form::TypeOperatorApp => 17,
            Form::Declared(declared) => 18 + declared.number,
            // The other forms, such as variables and goals, are in no calculus's table of forms, so they can share a
            // number.
            _ => 0,
        }
    }

    /// Whether the form is built in. A form that a theory adds is not.
    pub fn is_built_in_form(self) -> bool {
        !matches!(self, Form::Declared(_))
    }

    /// The name of the form in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Form::Bound(_) | Form::Free(_) | Form::Unknown { .. } | Form::Eigenvariable(_) => "variable",
            Form::Lam(_) => "lambda",
            Form::App => "application",
            Form::GeneralisedApp => "generalised-application",
            Form::Braces => "braces",
            Form::Nil => "nil",
            Form::Cons => "cons",
            Form::Selection(_) => "selection",
            Form::Cut => "cut",
            Form::Mu(_) => "mu",
            Form::TypeLam(_) => "type-lambda",
            Form::TypeApp => "type-application",
            Form::TypeCons => "type-cons",
            Form::Bot => "bottom",
            Form::Arrow => "arrow",
            Form::Forall(_) => "forall",
            Form::TypeOperatorLam(_) => "operator",
            Form::TypeOperatorApp => "operator-application",
            Form::Declared(declared) => declared.structure.name.as_str(),
            Form::Goal(_) => "goal",
            Form::Prop => "prop",
            Form::Elided(_) | Form::DefinitionName(_) | Form::Numeral(_) | Form::PendingColon | Form::PendingImage => {
                "abbreviation"
            }
        }
    }

    /// Whether the form builds a co-term. The answer is false for a co-variable, whose form does not show its sort.
    pub fn is_coterm(self) -> bool {
        match self {
            Form::Declared(declared) => declared.structure.sort == Sort::CoTerm,
            form => matches!(form, Form::Nil | Form::Cons | Form::TypeCons | Form::Selection(_)),
        }
    }

    /// How many children a node of this form has in a term or a type.
    #[inline]
    pub fn arity(self) -> usize {
        match self {
            Form::GeneralisedApp => 3,
            Form::App
            | Form::Cons
            | Form::Cut
            | Form::TypeApp
            | Form::TypeCons
            | Form::Arrow
            | Form::TypeOperatorApp => 2,
            Form::Declared(declared) => declared.structure.parts.len(),
            // `{c}` and the binders have one child, and the remaining forms are leaves.
            form => usize::from(form == Form::Braces || !form.binder_names().is_empty()),
        }
    }

    /// The name of each variable that the form binds.
    #[inline]
    pub fn binder_names(&self) -> &[Name] {
        match self {
            Form::Lam(x)
            | Form::Selection(x)
            | Form::Mu(x)
            | Form::TypeLam(x)
            | Form::Forall(x)
            | Form::TypeOperatorLam(x) => std::slice::from_ref(x),
            Form::Declared(declared) => &declared.binder_names,
            _ => &[],
        }
    }

    /// The sort of one of the variables that the form binds.
    pub fn sort_of_binder(self, binder: BinderIndex) -> Sort {
        match self {
            Form::Mu(_) => Sort::CoTerm,
            Form::TypeLam(_) | Form::Forall(_) | Form::TypeOperatorLam(_) => Sort::Type,
            Form::Declared(declared) => declared.structure.binders[binder],
            _ => Sort::Term,
        }
    }

    /// The name and the sort of each variable that the form binds.
    pub fn binders(self) -> impl Iterator<Item = (Name, Sort)> {
        (0..self.binder_names().len()).map(move |binder| (self.binder_names()[binder], self.sort_of_binder(binder)))
    }

    /// Whether the form is `λx.t` or `ΛX.t`.
    pub fn is_abstraction(self) -> bool {
        matches!(self, Form::Lam(_) | Form::TypeLam(_))
    }

    /// Whether the form is one of the paper's binders of a type variable: `Λ`, `∀` or `⋋`.
    pub fn binds_type(self) -> bool {
        matches!(self, Form::TypeLam(_) | Form::Forall(_) | Form::TypeOperatorLam(_))
    }

    /// The form's variables that are in scope in the child with this index, outermost first. In `case(t, x. u, y. v)`,
    /// the child `t` has none, and `u` has `x`.
    #[inline]
    pub fn binders_over(self, child_index: usize) -> &'static [BinderIndex] {
        match self {
            Form::Declared(declared) => &declared.structure.parts[child_index].under,
            form if form.binder_names().is_empty() => &[],
            _ => &[0],
        }
    }

    /// The names of the form's variables that are in scope in the child with this index.
    pub fn binder_names_over(self, child_index: usize) -> impl DoubleEndedIterator<Item = Name> {
        self.binders_over(child_index).iter().map(move |binder| self.binder_names()[*binder])
    }

    /// The sorts of the form's variables that are in scope in the child with this index.
    pub fn sorts_over(self, child_index: usize) -> impl Iterator<Item = Sort> {
        self.binders_over(child_index).iter().map(move |binder| self.sort_of_binder(*binder))
    }

    /// How many of the form's variables are bound over a child.
    #[inline]
    pub fn binder_count_over(self, child_index: usize) -> Depth {
        self.binders_over(child_index).len() as Depth
    }

    /// This form with other binder names.
    #[inline]
    pub fn renamed(self, binder_names: &[Name]) -> Form {
        match self {
            Form::Lam(_) => Form::Lam(binder_names[0]),
            Form::Selection(_) => Form::Selection(binder_names[0]),
            Form::Mu(_) => Form::Mu(binder_names[0]),
            Form::TypeLam(_) => Form::TypeLam(binder_names[0]),
            Form::Forall(_) => Form::Forall(binder_names[0]),
            Form::TypeOperatorLam(_) => Form::TypeOperatorLam(binder_names[0]),
            Form::Declared(declared) if declared.binder_names != binder_names => {
                Form::Declared(declared.renamed(binder_names))
            }
            other => other,
        }
    }

    /// This form with a new name for each bound variable. `new_name` gets the variable's old name and its sort.
    pub fn map_binder_names(self, mut new_name: impl FnMut(Name, Sort) -> Name) -> Form {
        match self.binder_names() {
            [] => self,
            &[only] => self.renamed(&[new_name(only, self.sort_of_binder(0))]),
            _ => self.renamed(&Vec::from_iter(self.binders().map(|(old, sort)| new_name(old, sort)))),
        }
    }

    /// Whether the form is a leaf that a view shows in place of a larger part.
    pub fn is_stand_in(self) -> bool {
        matches!(self, Form::Elided(_) | Form::DefinitionName(_) | Form::Numeral(_))
    }

    /// Whether the form builds a type from other types.
    pub fn is_compound_type(self) -> bool {
        match self {
            Form::Declared(declared) => declared.structure.sort == Sort::Type && self.arity() > 0,
            form => matches!(form, Form::Arrow | Form::Forall(_) | Form::TypeOperatorLam(_) | Form::TypeOperatorApp),
        }
    }

    /// Whether the two forms are the same constructor, whatever data they hold. So `Bound(0)` is like `Bound(1)`.
    #[inline(always)]
    pub fn is_like(self, other: Form) -> bool {
        match (self, other) {
            (Form::Declared(one), Form::Declared(other)) => one.number == other.number,
            _ => discriminant(&self) == discriminant(&other),
        }
    }

    /// Whether the two forms are equal apart from their binder names.
    #[inline]
    pub fn eq_ignoring_names(self, other: Form) -> bool {
        // A form with a number of its own can differ only in its binder names. Any other form, such as `Bound(0)`, must
        // have equal data too, except that the number of a goal is ignored.
        self.is_like(other) && (self.number() != 0 || self == other || matches!(self, Form::Goal(_)))
    }

    /// A hash that is equal for forms that are equal apart from their binder names.
    #[inline]
    pub fn shape_hash(self) -> u64 {
        use std::hash::BuildHasher;
        let payload = match self {
            Form::Bound(n) | Form::Eigenvariable(n) | Form::Unknown { id: n, .. } => u64::from(n),
            Form::Free(x) => x.code(),
            Form::Declared(declared) => declared.structure.name.code(),
            _ => 0,
        };
        rustc_hash::FxBuildHasher.hash_one((discriminant(&self), payload))
    }
}
