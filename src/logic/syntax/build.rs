//! Constructors and matchers for the built-in forms of expression. With them, code can follow the notation on paper:
//! `cut(t, cons(u, nil()))` builds `t (u :: [])`, and `as_cut` takes it apart again.

use super::{DeBruijnIndex, Expr, Form, Name};

pub fn leaf(form: Form) -> Expr {
    Expr::new(form, [])
}

/// The bound variable with this index. The nodes for small indexes are shared, so they need no allocation.
pub fn bound(index: DeBruijnIndex) -> Expr {
    thread_local! {
        static SMALL_INDEXES: Vec<Expr> = (0..64).map(|index| leaf(Form::Bound(index))).collect();
    }
    SMALL_INDEXES.with(|nodes| nodes.get(index as usize).cloned()).unwrap_or_else(|| leaf(Form::Bound(index)))
}

pub fn free(name: impl Into<Name>) -> Expr {
    leaf(Form::Free(name.into()))
}

pub fn lam(x: impl Into<Name>, t: Expr) -> Expr {
    Expr::new(Form::Lam(x.into()), [t])
}

pub fn app(t: Expr, u: Expr) -> Expr {
    Expr::new(Form::App, [t, u])
}

/// The generalised application `t(u, l)`.
pub fn generalised_app(t: Expr, u: Expr, l: Expr) -> Expr {
    Expr::new(Form::GeneralisedApp, [t, u, l])
}

/// The term `{c}`, which is made of the command `c`.
pub fn braces(c: Expr) -> Expr {
    Expr::new(Form::Braces, [c])
}

pub fn nil() -> Expr {
    leaf(Form::Nil)
}

pub fn cons(u: Expr, l: Expr) -> Expr {
    Expr::new(Form::Cons, [u, l])
}

/// The selection `(x) c`, which binds `x` to the term that it receives, and goes on with `c`.
pub fn selection(x: impl Into<Name>, c: Expr) -> Expr {
    Expr::new(Form::Selection(x.into()), [c])
}

/// The command `t l`, which passes the term `t` to the co-term `l`.
pub fn cut(t: Expr, l: Expr) -> Expr {
    Expr::new(Form::Cut, [t, l])
}

pub fn arrow(a: Expr, b: Expr) -> Expr {
    Expr::new(Form::Arrow, [a, b])
}

pub fn bot() -> Expr {
    leaf(Form::Bot)
}

/// `¬A` is `A → ⊥`.
pub fn not(a: Expr) -> Expr {
    arrow(a, bot())
}

/// `⊤` is `⊥ → ⊥`.
pub fn top() -> Expr {
    not(bot())
}

/// `Prop`, the kind of propositions.
pub fn prop() -> Expr {
    leaf(Form::Prop)
}

impl Expr {
    /// The two children, if the node has this form.
    #[inline]
    pub fn as_pair(&self, form: Form) -> Option<(&Expr, &Expr)> {
        self.pair().filter(|_| self.form() == form)
    }

    /// The body, if the node has the form that `binder` constructs, such as `Form::Lam`.
    #[inline]
    pub fn as_binder(&self, binder: fn(Name) -> Form) -> Option<&Expr> {
        let name = *self.binder_names().first()?;
        (binder(name) == self.form()).then(|| self.body())
    }

    /// The first child, which for a binder is its body.
    pub fn body(&self) -> &Expr {
        &self.children()[0]
    }

    pub fn as_cut(&self) -> Option<(&Expr, &Expr)> {
        self.as_pair(Form::Cut)
    }

    pub fn as_cons(&self) -> Option<(&Expr, &Expr)> {
        self.as_pair(Form::Cons)
    }

    pub fn as_lam(&self) -> Option<&Expr> {
        self.as_binder(Form::Lam)
    }

    pub fn as_selection(&self) -> Option<&Expr> {
        self.as_binder(Form::Selection)
    }

    pub fn as_braces(&self) -> Option<&Expr> {
        (self.form() == Form::Braces).then(|| self.body())
    }

    pub fn as_generalised_app(&self) -> Option<(&Expr, &Expr, &Expr)> {
        match self.children() {
            [t, u, l] if self.form() == Form::GeneralisedApp => Some((t, u, l)),
            _ => None,
        }
    }

    /// The type `A`, if this expression is `¬A`.
    pub fn as_not(&self) -> Option<&Expr> {
        self.as_pair(Form::Arrow).filter(|(_, b)| b.form() == Form::Bot).map(|(a, _)| a)
    }

    /// Whether the node is `λx.t` or `ΛX.t`.
    pub fn is_abstraction(&self) -> bool {
        self.form().is_abstraction()
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.form(), Form::Bound(_) | Form::Free(_))
    }

    /// Whether this co-term is an evaluation context `E`. Every co-term is one, except a selection `(x) c`.
    pub fn is_evaluation_context(&self) -> bool {
        !matches!(self.form(), Form::Selection(_))
    }

    /// The name of the first variable that the node binds, or `x` if it binds none.
    pub fn binder_name(&self) -> Name {
        self.binder_names().first().copied().unwrap_or_else(|| Name::from("x"))
    }

    /// A new binder over `body`, with the name and the annotation of this binder.
    pub fn rebind(&self, binder: fn(Name) -> Form, body: Expr) -> Expr {
        Expr::new(binder(self.binder_name()), [body]).annotated(self.binder_annotation().cloned())
    }
}
