//! This file defines the error for an unknown name of a translation or of a successor. The *successor* is the λ-term
//! `s` that the continuation-and-garbage-passing translation wraps around its dummy argument, the *garbage*. The option
//! `--garbage` chooses the successor.

use crate::support::source::text::{shorten, unknown_name_message};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnknownName {
    Translation { name: String, known: Vec<&'static str> },
    Successor(String),
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            UnknownName::Translation { name, known } => {
                f.write_str(&unknown_name_message(name, "translation", "translations", known))
            }
            UnknownName::Successor(name) => {
                write!(f, "there is no successor `{}`; the successors are identity and unit", shorten(name, 30))
            }
        }
    }
}

impl std::error::Error for UnknownName {}
