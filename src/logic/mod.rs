//! The calculus: its syntax, its steps, its types and its translations, and the claims and proofs about them.
//!
//! Each module uses only the modules that are declared before it here.

pub mod syntax;

pub mod tokens;

pub mod signature;

pub mod matcher;

pub mod print;

pub mod rewrite;

pub mod theory;

pub mod calculus;

pub mod typing;

pub mod notation;

pub mod translate;

pub mod library;

pub mod verify;

pub mod proving;

pub mod exercise;
