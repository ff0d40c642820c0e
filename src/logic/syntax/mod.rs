//! One immutable, shared tree for the terms, co-terms, commands, types and domains (kinds) of every calculus.
//!
//! Bound variables are de Bruijn indexes, and the binders of terms, co-terms and types are all counted together. A
//! binder keeps the user's name only as a *hint* for printing, so `==` is α-equality.

pub mod build;
mod declared;
mod excerpt;
mod expr;
mod form;
mod loose;
mod mark;
mod name;
mod path;
mod problem;
mod sort;
mod spot;
mod subst;

pub use declared::{Binder, Part, Structure};
pub use expr::{Expr, Note};
pub use form::{Depth, Form, Index};
pub use mark::{Mark, Origin, Role};
pub use name::{Name, NameMap, NameSet};
pub use path::{Child, Path};
pub use problem::{Assumptions, Problem, WithoutDomain};
pub use sort::Sort;
pub use spot::Spot;
