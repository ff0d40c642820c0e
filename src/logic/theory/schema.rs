//! A *schema* is a parsed expression of a theory file, such as either side of `(\x. t) u => [u/x]t`.
//!
//! Besides the *forms* of the calculus, which are the constructors of its syntax, a schema may have metavariables,
//! substitutions and calls.

use super::section::SpannedName;
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Schema {
    pub kind: SchemaKind,
    /// Whether a term, a co-term, a command or a type is needed where the schema stands.
    pub sort: Sort,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SchemaKind {
    Metavariable(Name),
    /// A form with its parts. The form holds the names of the variables that it binds, such as the `x` of `\x. t`.
    Node(Form, Vec<Schema>),
    /// `D[t]`: the context `D`, which is an expression with a hole, with `t` in that hole.
    Filled(Name, Box<Schema>),
    /// `[value/x]body`
    Substitution(SpannedName, Box<[Schema; 2]>),
    Call(Callee, Vec<Schema>),
}

/// The function that a call names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A function that a calculus defines, such as the append `@`.
    Function(Name),
    /// `[[T]]`, the translation of `T`. In print, it is `T` with a bar over it.
    Bar,
    /// `(T : G, K)`, the colon notation for the translation of `T` with the continuation `K` and the *garbage*
    /// `G`, an extra argument that has no effect on the result.
    Colon,
    /// `name(T, G, K)`, a helper function that a translation defines by clauses.
    Named(Name),
    /// `A*`, the auxiliary translation of a type.
    Star,
    /// A call of an abbreviation that the theory file defines with `def`, or of the built-in `s`, which adds to the
    /// garbage. All the arguments of the call belong to the translation's target calculus.
    Abbreviation(Name),
    /// `[t; G]`, a λ-term that discards `G` and reduces to `t`.
    Drop,
}

impl Callee {
    /// Whether the first argument belongs to the translation's source calculus, as the `t` of `[[t]]` does, although
    /// the call stands in an expression of the target calculus.
    pub fn takes_source_expression(self) -> bool {
        !matches!(self, Callee::Abbreviation(_) | Callee::Drop)
    }
}

impl Schema {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span.clone(), message)
    }

    /// Pairs a name with the span of this schema, for an error about that name.
    pub fn spanned_name(&self, name: Name) -> SpannedName {
        SpannedName { name, span: self.span.clone() }
    }

    /// Returns the name if the whole schema is one metavariable.
    pub fn as_metavariable(&self) -> Option<Name> {
        if let SchemaKind::Metavariable(name) = self.kind { Some(name) } else { None }
    }

    pub fn parts(&self) -> &[Schema] {
        match &self.kind {
            SchemaKind::Metavariable(_) => &[],
            SchemaKind::Node(_, parts) | SchemaKind::Call(_, parts) => parts,
            SchemaKind::Filled(_, inside) => std::slice::from_ref(inside),
            SchemaKind::Substitution(_, sides) => &sides[..],
        }
    }

    /// Whether this metavariable is a whole argument of some call in the schema.
    pub fn passes_to_function(&self, metavariable: Name) -> bool {
        let is_call = matches!(self.kind, SchemaKind::Call(..));
        self.parts().iter().any(|part| {
            let is_whole_argument = is_call && part.as_metavariable() == Some(metavariable);
            is_whole_argument || part.passes_to_function(metavariable)
        })
    }

    /// The metavariables of the schema, from left to right.
    pub fn metavariables(&self) -> Vec<Name> {
        self.as_metavariable().into_iter().chain(self.parts().iter().flat_map(Schema::metavariables)).collect()
    }
}
