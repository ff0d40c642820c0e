//! Theory files: calculi and translations as the paper writes them. `docs/theories.md` has the format.
//!
//! A text is split into `lines`, and those into a `section` for each calculus or translation. The `forms` of a calculus
//! come first, since the `reader` needs them to make a `schema` of each expression. Then `left` and `right` make
//! patterns and templates of the schemas, for the `definition` of a calculus and the `clauses` of a translation.

mod alphabet;
mod atoms;
mod calculus;
pub mod claim;
mod classes;
mod clauses;
mod definition;
mod forms;
mod functions;
mod homomorphic;
mod left;
mod lines;
mod reader;
mod right;
mod rules;
mod schema;
mod section;
mod sequent;
mod shown;
mod target;
mod types;
mod typing;
mod typing_rules;

#[cfg(test)]
mod tests;

pub use clauses::{Clauses, TranslationPart};
pub use definition::{Ancestor, CalculusDefinition};
pub use schema::{Callee, Schema, SchemaKind};
pub use section::{Body, Section, SectionKind, Word, sections};
pub use target::{Abstraction, Call, ClauseBody, ClauseFunction, ClauseNode, ClauseSubject, ImageVariables};
pub use types::{NoType, TypeTarget};
pub use typing_rules::{Premise, SequentTypes, TypingRule, TypingRules};
