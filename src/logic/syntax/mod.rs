//! One immutable, shared tree for the terms, co-terms, commands, types and domains of every calculus.
//!
//! Bound variables are de Bruijn indexes, in one space for terms, co-terms and types. Binders keep
//! the user's names as hints only, so α-equality is equality.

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
