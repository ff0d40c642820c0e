//! Theory files: rules and translations as the paper writes them. `docs/theories.md` has the format.
//!
//! Reading goes `lines` → `parse` → `shape`, which sorts an expression into the forms of a calculus. Then `letters`
//! makes patterns and templates of it, for `rules` and for `clauses`.

mod clauses;
mod letters;
mod lines;
mod parse;
mod rules;
mod schema;
mod shape;
mod target;
mod types;

pub use clauses::{Clauses, Part};
pub use parse::{Kind, Section, Word, sections};
pub use rules::RuleSet;
pub use target::{Abstraction, Call, Function, Subject, Target};
pub use types::{NoType, TypeTarget};
