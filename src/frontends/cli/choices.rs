//! Options whose value is one of a list of names, such as `--strategy outermost`.
//!
//! clap gets the list only for the help and the shells' completions. The value is parsed by a function of cutstep's,
//! whose errors suggest the name that was meant.

use crate::logic::calculus::Calculus;
use crate::logic::translate::{NO_TRANSLATION, Translation};
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};
use std::convert::Infallible;
use std::ffi::OsStr;

/// The parser of an option that takes one of `names`.
#[derive(Clone)]
pub struct OneOf<P> {
    names: Vec<&'static str>,
    parser: P,
}

pub fn one_of<P: TypedValueParser>(names: impl IntoIterator<Item = &'static str>, parser: P) -> OneOf<P> {
    OneOf { names: names.into_iter().collect(), parser }
}

impl<P: TypedValueParser> TypedValueParser for OneOf<P> {
    type Value = P::Value;

    fn parse_ref(&self, command: &Command, argument: Option<&Arg>, text: &OsStr) -> Result<P::Value, clap::Error> {
        self.parser.parse_ref(command, argument, text)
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

/// Makes the parser of an option that names a calculus. The help lists the built-in calculi.
pub fn calculus() -> impl TypedValueParser<Value = Id> {
    one_of(Calculus::built_in().map(|calculus| calculus.id), accept_any_id)
}

/// Makes the parser of an option that names a translation. The value `none` ([`NO_TRANSLATION`]) asks for no
/// translated term to be shown.
pub fn translation() -> impl TypedValueParser<Value = Id> {
    one_of(Translation::built_in().map(|translation| translation.id).chain([NO_TRANSLATION]), accept_any_id)
}

/// Makes the parser of the argument that names a property for `verify`, such as `confluence`.
pub fn property() -> impl TypedValueParser<Value = Id> {
    one_of(crate::logic::verify::Property::ids(), accept_any_id)
}
