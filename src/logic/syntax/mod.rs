//! One immutable, shared tree for the terms, co-terms, commands, types and domains (kinds) of every calculus.
//!
//! Bound variables are de Bruijn indexes, and the binders of terms, co-terms and types are all counted together. A
//! binder keeps the user's name only for printing, so `==` is α-equality.

pub mod build;
mod declared;
mod excerpt;
mod expr;
mod form;
mod located;
mod loose;
mod name;
mod path;
mod problem;
mod provenance;
mod sort;
mod subst;

pub use declared::{BinderIndex, FormStructure, Part};
pub use expr::{Annotations, Expr};
pub use form::{DeBruijnIndex, Depth, Form};
pub use located::LocatedExpr;
pub use name::{Name, NameMap, NameSet};
pub use path::{ChildIndex, Path};
pub use problem::{Assumptions, IllKindedAssumption, TypingProblem};
pub use provenance::{NodeRole, Origin, Provenance};
pub use sort::Sort;
