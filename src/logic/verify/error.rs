//! This file has the errors of `cutstep verify` that arise before any term is tried. A *trial* is the test of one
//! property on a sample of terms.

use crate::logic::calculus::Unsupported;
use crate::logic::notation::LookUpError;
use crate::logic::translate::{TranslationError, UnknownName};
use crate::support::source::text::unknown_name_message;
use std::fmt;

/// Why a trial cannot be set up. Properties, calculi and translations are given by their ids.
#[derive(Debug)]
pub enum TrialError {
    UnknownProperty {
        name: String,
        known: Vec<&'static str>,
    },
    UnknownTranslation(UnknownName),
    /// A calculus or a rule that was asked for does not exist.
    NotFound(LookUpError),
    /// `--lazy-pi` was given, and the calculus has no lazy version of the rule π.
    Unsupported(Unsupported),
    /// The options that were given do not suit this property.
    Unsuited {
        property: &'static str,
        why: Unsuited,
    },
    /// The chosen translation does not cover the calculus.
    NoImages(TranslationError),
    /// The user's term with this number, counted from 1, is too large.
    TermTooLarge(usize),
    /// The terms up to this size are too many to be counted and numbered.
    TooManyToNumber {
        calculus: &'static str,
        size: usize,
    },
    /// The sample has this many terms, which is more than one run can count.
    TooManyToTry {
        calculus: &'static str,
        terms: u128,
    },
}

/// How the options of a trial fail to suit its property.
#[derive(Debug)]
pub enum Unsuited {
    /// The property is stated by a `claim` in a theory file, and that text cannot be parsed in this calculus.
    Unreadable {
        calculus: &'static str,
        reason: String,
    },
    /// The property does not apply to this calculus or translation.
    OutOfScope {
        chosen: &'static str,
        applies_to: String,
    },
    /// The property is about types, and the calculus with this id has no typing rules.
    UntypedCalculus(&'static str),
    /// The default translation does not cover this calculus, and no other was chosen.
    NeedsTranslation {
        calculus: &'static str,
    },
    TakesNoLazyPi,
    TakesNoRules,
    TakesNoTranslation,
    /// The property takes neither `--with` nor `--garbage`, which chooses the successor `s` of a translation.
    TakesNoTranslationOrSuccessor,
    /// The user gave terms to try, but the property is not about a single term.
    TakesNoInput,
}

/// Why the value of `--size` or of `--shard` is invalid.
#[derive(Debug)]
pub enum OptionError {
    /// The size is not a number, or is above `largest`.
    Size { largest: usize },
    /// A shard is one computer's share of the terms, written `index/count`. Here `index` is not from 1 to `count`.
    ShardOutOfRange { index: u64, count: u64 },
    /// The shard is not written as two numbers `index/count`, or the count is 0.
    Shard,
}

impl fmt::Display for TrialError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TrialError::UnknownProperty { name, known } => {
                f.write_str(&unknown_name_message(name, "property", "properties", known))
            }
            TrialError::UnknownTranslation(unknown) => unknown.fmt(f),
            TrialError::NotFound(error) => error.fmt(f),
            TrialError::Unsupported(error) => error.fmt(f),
            TrialError::Unsuited { property, why } => write!(f, "`{property}` {why}"),
            TrialError::NoImages(error) => error.fmt(f),
            TrialError::TermTooLarge(number) => {
                write!(f, "term {number} is past the limit of 1,000 nodes for `verify`")
            }
            TrialError::TooManyToNumber { calculus, size } => {
                write!(f, "{calculus} has too many terms at size {size}: the limit is 2^128")
            }
            TrialError::TooManyToTry { calculus, terms } => {
                write!(f, "{terms} terms of {calculus} are too many to try: the limit for one run is 2^63")
            }
        }
    }
}

/// Each text is the rest of a sentence that starts with the property's id.
impl fmt::Display for Unsuited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unsuited::Unreadable { calculus, reason } => write!(f, "does not apply to {calculus}: {reason}"),
            Unsuited::OutOfScope { chosen, applies_to } => {
                write!(f, "does not apply to {chosen}; it applies to {applies_to}")
            }
            Unsuited::UntypedCalculus(calculus) => write!(f, "speaks of types, and {calculus} is untyped"),
            Unsuited::NeedsTranslation { calculus } => {
                write!(f, "needs a translation that covers {calculus}; name one with --with")
            }
            Unsuited::TakesNoLazyPi => f.write_str("does not take --lazy-pi"),
            Unsuited::TakesNoRules => f.write_str("is about no step, so it does not take --rules"),
            Unsuited::TakesNoTranslation => f.write_str("speaks of no translation, so it does not take --with"),
            Unsuited::TakesNoTranslationOrSuccessor => {
                f.write_str("speaks of no translation, so it takes neither --with nor --garbage")
            }
            Unsuited::TakesNoInput => f.write_str("is not about one term, so it takes no input"),
        }
    }
}

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            OptionError::Size { largest } => write!(f, "a size is a number of nodes, at most {largest}"),
            OptionError::ShardOutOfRange { index, count } => {
                write!(f, "shard {index} is out of range; the shards are 1 to {count}")
            }
            OptionError::Shard => f.write_str("a shard is I/N with I from 1 to N, as in 2/8"),
        }
    }
}

impl std::error::Error for TrialError {}
impl std::error::Error for OptionError {}
