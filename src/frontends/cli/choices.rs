//! An argument that is one of some names. It is read by our own look-up, whose errors say what was meant, and its
//! names are offered by the shells' completions.

use crate::logic::translate::NO_TRANSLATION;
use clap::builder::{PossibleValue, TypedValueParser};
use std::ffi::OsStr;

#[derive(Clone)]
pub struct OneOf<T> {
    names: Vec<&'static str>,
    find: fn(&str) -> Result<T, String>,
}

pub fn one_of<T>(names: impl IntoIterator<Item = &'static str>, find: fn(&str) -> Result<T, String>) -> OneOf<T> {
    OneOf { names: names.into_iter().collect(), find }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for OneOf<T> {
    type Value = T;

    fn parse_ref(&self, command: &clap::Command, argument: Option<&clap::Arg>, text: &OsStr) -> Result<T, clap::Error> {
        self.find.parse_ref(command, argument, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}

/// A name that is looked up only once the theories have been loaded.
pub type Id = &'static str;

fn id(name: &str) -> Result<Id, String> {
    Ok(crate::logic::syntax::Name::from(name).as_str())
}

pub fn calculus() -> OneOf<Id> {
    one_of(crate::logic::calculus::Calculus::built_in().map(|calculus| calculus.id), id)
}

pub fn translation() -> OneOf<Id> {
    one_of(
        crate::logic::translate::Translation::built_in().map(|translation| translation.id).chain([NO_TRANSLATION]),
        id,
    )
}

pub fn property() -> OneOf<Id> {
    one_of(crate::logic::verify::Property::ids(), id)
}
