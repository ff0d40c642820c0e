//! This module parses theory files. A *theory* defines calculi and translations in the paper's notation, with lines
//! such as `form cons: l ::= u :: l` and `rule beta: (\x. t) u => [u/x]t`. `docs/theories.md` has the format.
//!
//! The work has four stages. First, `lines` and `section` split the text into one section for each calculus or
//! translation. Second, `forms` reads the *forms* of a calculus, which are the constructors of its syntax. Third,
//! `reader` uses the forms to parse each expression into a *schema*, which is an expression with metavariables. Last,
//! `left` compiles the left side of a rule into a pattern to match, and `right` compiles its right side into a
//! template to fill in. The module `rewrite` runs both.

mod atoms;
mod calculus;
pub mod claim;
mod classes;
mod clause_body;
mod clause_reader;
mod clauses;
mod definition;
mod forms;
mod functions;
mod homomorphic;
mod left;
mod lines;
mod name_table;
mod reader;
mod right;
mod rules;
mod schema;
mod section;
mod sequent;
mod shown;
mod target;
mod translation_part;
mod types;
mod typing;
mod typing_rules;

#[cfg(test)]
mod tests;

pub use clause_body::{Abstraction, Call, ClauseBody, ClauseFunction, ClauseNode, ClauseSubject, ImageVariables};
pub use clauses::Clauses;
pub use definition::{Ancestor, CalculusDefinition, GrammarLine};
pub use schema::{Callee, Schema, SchemaKind};
pub use section::{LineTokens, Section, SectionKind, SpannedName, sections};
pub use translation_part::TranslationPart;
pub use types::{NoType, TypeClauseBody};
pub use typing_rules::{Premise, SequentTypes, TypingRule, TypingRules};
