//! The name of the typing rule that concludes with each form, as each figure of the paper has it.

use crate::syntax::Form;

type Name = Option<&'static str>;

pub fn natural(form: Form) -> Name {
    Some(match form {
        Form::Lam(_) => "Intro",
        Form::App => "Elim",
        Form::TypeLam(_) => "RIntro2",
        Form::TypeApp => "Elim2",
        _ => "Ax",
    })
}

/// The binder of `t(u, x.v)` has no rule of its own.
pub fn generalised(form: Form) -> Name {
    match form {
        Form::GApp => Some("GApp"),
        Form::Sel(_) => None,
        _ => natural(form),
    }
}

pub fn multiary(form: Form) -> Name {
    if form == Form::GApp { Some("GMApp") } else { explicit(form) }
}

pub fn explicit(form: Form) -> Name {
    match form {
        Form::Bound(_) | Form::Free(_) => Some("Ax"),
        Form::Sel(_) => Some("Sel"),
        _ => sequent(form),
    }
}

pub fn sequent(form: Form) -> Name {
    Some(match form {
        Form::Nil => "LAx",
        Form::Cons => "LIntro",
        Form::Sel(_) => "LSel",
        Form::Lam(_) => "RIntro",
        Form::Braces | Form::Mu(_) => "RSel",
        Form::Cut => "Cut",
        Form::TypeLam(_) => "RIntro2",
        Form::TypeCons => "LIntro2",
        _ => "RAx",
    })
}

pub fn natural_with_operators(form: Form) -> Name {
    match form {
        Form::Lam(_) => Some("I⊃"),
        Form::App => Some("E⊃"),
        Form::TypeLam(_) => Some("I∀"),
        Form::TypeApp => Some("E∀"),
        _ => natural(form),
    }
}

pub fn sequent_with_operators(form: Form) -> Name {
    match form {
        Form::Cons => Some("L⊃"),
        Form::Lam(_) => Some("R⊃"),
        Form::TypeCons => Some("L∀"),
        Form::TypeLam(_) => Some("R∀"),
        _ => sequent(form),
    }
}
