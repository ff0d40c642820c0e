//! A schema is an expression of a theory: the forms of a calculus, with letters, substitutions and calls among them.

use super::section::Word;
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Schema {
    pub kind: SchemaKind,
    /// The sort that the schema's place asks for.
    pub sort: Sort,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SchemaKind {
    Letter(Name),
    /// The hints of the form are the letters that it binds.
    Node(Form, Vec<Schema>),
    /// `D[t]`
    Filled(Name, Box<Schema>),
    /// `[value/x]body`
    Substitution(Word, Box<[Schema; 2]>),
    Call(Callee, Vec<Schema>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A function of a calculus, such as `@`.
    Function(Name),
    /// `[[T]]`
    Bar,
    /// `(T : G, K)`
    Colon,
    /// `name(T, G, K)`, a function of a translation.
    Named(Name),
    /// `A*`
    Star,
    /// `s(G)`, or a call of a `def`. All its arguments are of the target.
    Abbreviation(Name),
    /// `[t; G]`
    Drop,
}

impl Callee {
    /// Whether the first argument belongs to the source, even where the call stands in the target.
    pub fn has_subject(self) -> bool {
        !matches!(self, Callee::Abbreviation(_) | Callee::Drop)
    }
}

impl Schema {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span.clone(), message)
    }

    /// A name with the span of this schema, for an error about that name.
    pub fn word(&self, name: Name) -> Word {
        Word { name, span: self.span.clone() }
    }

    pub fn letter(&self) -> Option<Name> {
        if let SchemaKind::Letter(name) = self.kind { Some(name) } else { None }
    }

    pub fn parts(&self) -> &[Schema] {
        match &self.kind {
            SchemaKind::Letter(_) => &[],
            SchemaKind::Node(_, parts) | SchemaKind::Call(_, parts) => parts,
            SchemaKind::Filled(_, inside) => std::slice::from_ref(inside),
            SchemaKind::Substitution(_, sides) => &sides[..],
        }
    }

    /// Whether this letter is a whole argument of some call in the schema.
    pub fn passes_to_function(&self, letter: Name) -> bool {
        let is_call = matches!(self.kind, SchemaKind::Call(..));
        self.parts().iter().any(|part| is_call && part.letter() == Some(letter) || part.passes_to_function(letter))
    }

    /// The letters of the schema, from left to right.
    pub fn letters(&self) -> Vec<Name> {
        self.letter().into_iter().chain(self.parts().iter().flat_map(Schema::letters)).collect()
    }
}
