//! Options whose value is one of a list of names, such as `--strategy outermost`.
//!
//! clap gets the list only for the help and the shells' completions. The value is parsed by our own function, because
//! its errors suggest the name that was meant.

use crate::logic::translate::NO_TRANSLATION;
use clap::builder::{PossibleValue, TypedValueParser};
use std::convert::Infallible;
use std::ffi::OsStr;

/// The parser of an option that takes one of `names`. `find` parses the value, and `E` is its error.
pub struct OneOf<T, E> {
    names: Vec<&'static str>,
    find: fn(&str) -> Result<T, E>,
}

pub fn one_of<T, E>(names: impl IntoIterator<Item = &'static str>, find: fn(&str) -> Result<T, E>) -> OneOf<T, E> {
    OneOf { names: names.into_iter().collect(), find }
}

// A derived `Clone` would require the error to be `Clone` too.
impl<T, E> Clone for OneOf<T, E> {
    fn clone(&self) -> Self {
        OneOf { names: self.names.clone(), find: self.find }
    }
}

impl<T, E> TypedValueParser for OneOf<T, E>
where
    T: Clone + Send + Sync + 'static,
    E: Into<Box<dyn std::error::Error + Send + Sync>> + 'static,
{
    type Value = T;

    fn parse_ref(&self, command: &clap::Command, argument: Option<&clap::Arg>, text: &OsStr) -> Result<T, clap::Error> {
        self.find.parse_ref(command, argument, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}

/// The name of a calculus, a translation or a property. Any name is accepted at first, because it may be defined in a
/// theory file that `--load` has yet to read.
pub type Id = &'static str;

fn accept_any_id(name: &str) -> Result<Id, Infallible> {
    // A `Name` is interned, which gives its text a static lifetime.
    Ok(crate::logic::syntax::Name::from(name).as_str())
}

/// Makes the parser of an option that names a calculus. The help lists the built-in ones.
pub fn calculus() -> OneOf<Id, Infallible> {
    one_of(crate::logic::calculus::Calculus::built_in().map(|calculus| calculus.id), accept_any_id)
}

pub fn translation() -> OneOf<Id, Infallible> {
    one_of(
        crate::logic::translate::Translation::built_in().map(|translation| translation.id).chain([NO_TRANSLATION]),
        accept_any_id,
    )
}

/// Makes the parser of the argument that names a property for `verify`, such as `confluence`.
pub fn property() -> OneOf<Id, Infallible> {
    one_of(crate::logic::verify::Property::ids(), accept_any_id)
}
