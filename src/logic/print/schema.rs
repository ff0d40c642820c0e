//! A rule, an equation or a line of a grammar, as it is shown to people.
//!
//! Such a text is kept as pieces, each of which is a metavariable, a word or some symbols. A typesetter can then give
//! each piece its own font, and the stepper can colour each metavariable, without searching the text.

use crate::logic::syntax::Name;
use std::fmt;
use std::ops::Add;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SchemaPiece {
    /// A metavariable, such as `t` or `l'`. It is shown with `′` for each `'`.
    Metavariable(Name),
    /// A keyword or the name of a function, such as `inl`.
    Word(Name),
    /// Symbols and spaces. Two such pieces never stand side by side.
    Signs(String),
}

/// A printed schema is a text in mathematical notation, such as `(λx. t) u → [u/x]t`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PrintedSchema(Vec<SchemaPiece>);

impl PrintedSchema {
    pub fn metavariable(name: Name) -> PrintedSchema {
        PrintedSchema(vec![SchemaPiece::Metavariable(name)])
    }

    /// A name of one character, such as the function `s`, is typeset like a metavariable.
    pub fn word(name: Name) -> PrintedSchema {
        let is_one_letter = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        PrintedSchema(vec![if is_one_letter { SchemaPiece::Metavariable(name) } else { SchemaPiece::Word(name) }])
    }

    pub fn signs(signs: &str) -> PrintedSchema {
        PrintedSchema::default() + signs
    }

    /// Joins schemas, with the signs of `separator` between them.
    pub fn joined(schemas: impl IntoIterator<Item = PrintedSchema>, separator: &str) -> PrintedSchema {
        schemas.into_iter().reduce(|all, next| all + separator + next).unwrap_or_default()
    }

    pub fn between(self, open: &str, close: &str) -> PrintedSchema {
        PrintedSchema::signs(open) + self + close
    }

    pub fn pieces(&self) -> &[SchemaPiece] {
        &self.0
    }
}

impl Add for PrintedSchema {
    type Output = PrintedSchema;

    fn add(mut self, other: PrintedSchema) -> PrintedSchema {
        for piece in other.0 {
            match piece {
                SchemaPiece::Signs(signs) => self = self + signs.as_str(),
                name => self.0.push(name),
            }
        }
        self
    }
}

/// Adding a string adds symbols and spaces.
impl Add<&str> for PrintedSchema {
    type Output = PrintedSchema;

    fn add(mut self, signs: &str) -> PrintedSchema {
        match self.0.last_mut() {
            Some(SchemaPiece::Signs(earlier)) => earlier.push_str(signs),
            _ if signs.is_empty() => {}
            _ => self.0.push(SchemaPiece::Signs(signs.to_owned())),
        }
        self
    }
}

impl fmt::Display for SchemaPiece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SchemaPiece::Metavariable(name) => f.write_str(&name.replace('\'', "′")),
            SchemaPiece::Word(word) => f.write_str(word),
            SchemaPiece::Signs(signs) => f.write_str(signs),
        }
    }
}

impl fmt::Display for PrintedSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| piece.fmt(f))
    }
}
