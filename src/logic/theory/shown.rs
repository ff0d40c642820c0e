//! This file prints the lines of a theory file in the paper's notation, so that `[[t']]` becomes `⟦t′⟧`.
//!
//! A *schema* is a parsed expression with metavariables, called *letters*. Its *forms*, which are the constructors of
//! the calculus, are printed by the ordinary printer of expressions. This file prints the rest: letters, substitutions
//! and calls.

use super::schema::{Callee, Schema, SchemaKind};
use super::section::Word;
use crate::logic::print::{Script, Style};
use crate::logic::signature::{Hole, HolePosition, Signature};
use crate::logic::syntax::Expr;
use crate::logic::syntax::build::free;
use crate::support::source::text::subscript;

const RULE_SYMBOLS: [(&str, &str); 10] = [
    ("mu-tilde", "μ̃"),
    ("beta", "β"),
    ("pi", "π"),
    ("sigma", "σ"),
    ("mu", "μ"),
    ("epsilon", "ε"),
    ("eta", "η"),
    ("delta", "δ"),
    ("theta", "θ"),
    ("rho", "ρ"),
];

/// Returns the symbol of a rule, such as `β₁` for `beta1`. An id that does not name a Greek letter is its own symbol.
pub fn symbol(id: &str) -> String {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    match RULE_SYMBOLS.iter().find(|(name, _)| *name == stem) {
        Some((_, letter)) => format!("{letter}{}", id[stem.len()..].parse().map(subscript).unwrap_or_default()),
        None => id.to_owned(),
    }
}

/// Prints a letter, with `′` for each `'`.
pub fn letter(name: &str) -> String {
    name.replace('\'', "′")
}

/// Writes the conditions of a rule, as in `, if x ∉ u, l`.
pub fn conditions(conditions: &[[Word; 2]]) -> String {
    let for_one_variable = |same: &[[Word; 2]]| {
        let parts: Vec<String> = same.iter().map(|[_, part]| letter(&part.name)).collect();
        format!("{} ∉ {}", letter(&same[0][0].name), parts.join(", "))
    };
    let all: Vec<String> = conditions.chunk_by(|one, next| one[0].name == next[0].name).map(for_one_variable).collect();
    if all.is_empty() { String::new() } else { format!(", if {}", all.join(" and ")) }
}

#[derive(Clone, Copy)]
pub struct SchemaPrinter {
    /// The forms of the calculus that the schema belongs to. In a translation, that is the target calculus.
    pub signature: &'static Signature,
    /// The forms of a translation's source calculus, which are used inside a call such as `[[t u]]`.
    pub source: &'static Signature,
}

/// Whether the schema is a call of the append `@` or `@lazy`, which is written between its arguments.
fn is_infix(schema: &Schema) -> bool {
    matches!(schema.kind, SchemaKind::Call(Callee::Function(name), _) if name.starts_with('@'))
}

impl SchemaPrinter {
    pub fn of(signature: &'static Signature) -> SchemaPrinter {
        SchemaPrinter { signature, source: signature }
    }

    pub fn text(self, schema: &Schema) -> String {
        match &schema.kind {
            SchemaKind::Letter(name) => letter(name),
            SchemaKind::Node(..) => {
                Style::new(self.signature, Script::Paper).text(&self.expr(schema, HolePosition::Slot), schema.sort)
            }
            SchemaKind::Filled(context, inside) => format!("{}[{}]", letter(context), self.text(inside)),
            SchemaKind::Substitution(x, sides) => {
                format!("[{}/{}]{}", self.text(&sides[0]), letter(&x.name), self.operand(&sides[1]))
            }
            SchemaKind::Call(callee, arguments) => self.call(*callee, arguments),
        }
    }

    /// Turns a schema into an expression for the ordinary printer. Each letter, substitution or call becomes a free
    /// variable whose name is its printed text. `position` says where the schema stands in the enclosing form, which
    /// decides whether it needs parentheses. A `Slot` is enclosed by signs, like the `c` of `{c}`, and needs none.
    fn expr(self, schema: &Schema, position: HolePosition) -> Expr {
        let needs_parentheses = match &schema.kind {
            SchemaKind::Node(form, parts) => {
                let spelling = self.signature.production(*form).map(|production| &production.shown);
                let position_of = |child: usize| {
                    spelling.map_or(HolePosition::Slot, |spelling| spelling.position_of_hole(Hole::Part(child)))
                };
                let form = form.renamed_by(|name, _| letter(&name).into());
                return Expr::built(form, |child| self.expr(&parts[child], position_of(child)));
            }
            SchemaKind::Substitution(..) => matches!(position, HolePosition::Left | HolePosition::Argument),
            _ => is_infix(schema) && position != HolePosition::Slot,
        };
        let text = self.text(schema);
        free(if needs_parentheses { format!("({text})") } else { text }.as_str())
    }

    /// Prints a schema, in parentheses if it could not otherwise be an operand.
    fn operand(self, schema: &Schema) -> String {
        let is_compound = match &schema.kind {
            SchemaKind::Node(form, _) => {
                self.signature.production(*form).is_none_or(|production| !production.shown.is_atom())
            }
            _ => is_infix(schema),
        };
        if is_compound { format!("({})", self.text(schema)) } else { self.text(schema) }
    }

    /// Prints a call. In a translation, the first argument may belong to the source calculus, as the `t` of `[[t]]`
    /// does.
    pub fn call(self, callee: Callee, arguments: &[Schema]) -> String {
        let printer_of_first = if callee.takes_source_expression() { SchemaPrinter::of(self.source) } else { self };
        let first = printer_of_first.text(&arguments[0]);
        let others: Vec<String> = arguments[1..].iter().map(|argument| self.text(argument)).collect();
        let rest = others.join(", ");
        match callee {
            Callee::Function(name) if name.starts_with('@') => {
                let right = if let [_, only] = arguments { self.operand(only) } else { format!("({rest})") };
                format!("{} {name} {right}", self.operand(&arguments[0]))
            }
            Callee::Function(name) | Callee::Named(name) | Callee::Abbreviation(name) => {
                format!("{name}({})", [&[first], &others[..]].concat().join(", "))
            }
            Callee::Bar => format!("⟦{first}⟧"),
            Callee::Colon => format!("({first} : {rest})"),
            Callee::Star => format!("{}*", printer_of_first.operand(&arguments[0])),
            Callee::Drop => format!("[{first}; {rest}]"),
        }
    }
}
