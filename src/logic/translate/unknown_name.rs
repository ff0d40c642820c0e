//! This file defines the error for an unknown name of a translation or of a successor. The *successor* is the λ-term
//! `s` that the CGPS translation wraps around its dummy argument, and `--garbage` chooses it.

use crate::support::source::text::{near_miss, shorten};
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
                write!(f, "there is no translation `{}`; ", shorten(name, 30))?;
                match near_miss(name, known.iter().copied()) {
                    Some(meant) => write!(f, "did you mean `{meant}`?"),
                    None => write!(f, "the translations are {}", known.join(", ")),
                }
            }
            UnknownName::Successor(name) => {
                write!(f, "there is no successor `{}`; the successors are identity and unit", shorten(name, 30))
            }
        }
    }
}

impl std::error::Error for UnknownName {}
