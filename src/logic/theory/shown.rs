//! This file writes the lines of a theory in the paper's notation. The printer of expressions writes the forms in them.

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

/// The symbol of a rule, such as `β₁` for `beta1`. An id that is no Greek letter is its own symbol.
pub fn symbol(id: &str) -> String {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    match RULE_SYMBOLS.iter().find(|(name, _)| *name == stem) {
        Some((_, letter)) => format!("{letter}{}", id[stem.len()..].parse().map(subscript).unwrap_or_default()),
        None => id.to_owned(),
    }
}

pub fn letter(name: &str) -> String {
    name.replace('\'', "′")
}

/// Writes the conditions of a rule, as in `, if x ∉ u, l`.
pub fn conditions(conditions: &[[Word; 2]]) -> String {
    let of_one = |same: &[[Word; 2]]| {
        let parts: Vec<String> = same.iter().map(|[_, part]| letter(&part.name)).collect();
        format!("{} ∉ {}", letter(&same[0][0].name), parts.join(", "))
    };
    let all: Vec<String> = conditions.chunk_by(|one, next| one[0].name == next[0].name).map(of_one).collect();
    if all.is_empty() { String::new() } else { format!(", if {}", all.join(" and ")) }
}

#[derive(Clone, Copy)]
pub struct SchemaPrinter {
    /// The forms at the root of a schema.
    pub signature: &'static Signature,
    /// The forms of the subject of a call.
    pub source: &'static Signature,
}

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
                format!("[{}/{}]{}", self.text(&sides[0]), letter(&x.name), self.atom(&sides[1]))
            }
            SchemaKind::Call(callee, arguments) => self.call(*callee, arguments),
        }
    }

    /// Turns a schema into an expression for the printer. Each part that is no form becomes a name that holds its text.
    fn expr(self, schema: &Schema, side: HolePosition) -> Expr {
        let needs_parentheses = match &schema.kind {
            SchemaKind::Node(form, parts) => {
                let shown = self.signature.production(*form).map(|production| &production.shown);
                let side = |child: usize| shown.map_or(HolePosition::Slot, |shown| shown.side_of(Hole::Part(child)));
                let form = form.renamed_by(|name, _| letter(&name).into());
                return Expr::built(form, |child| self.expr(&parts[child], side(child)));
            }
            SchemaKind::Substitution(..) => matches!(side, HolePosition::Left | HolePosition::Argument),
            _ => is_infix(schema) && side != HolePosition::Slot,
        };
        let text = self.text(schema);
        free(if needs_parentheses { format!("({text})") } else { text }.as_str())
    }

    fn atom(self, schema: &Schema) -> String {
        let is_compound = match &schema.kind {
            SchemaKind::Node(form, _) => {
                self.signature.production(*form).is_none_or(|production| !production.shown.is_atom())
            }
            _ => is_infix(schema),
        };
        if is_compound { format!("({})", self.text(schema)) } else { self.text(schema) }
    }

    pub fn call(self, callee: Callee, arguments: &[Schema]) -> String {
        let of_first = if callee.has_subject() { SchemaPrinter::of(self.source) } else { self };
        let first = of_first.text(&arguments[0]);
        let others: Vec<String> = arguments[1..].iter().map(|argument| self.text(argument)).collect();
        let rest = others.join(", ");
        match callee {
            Callee::Function(name) if name.starts_with('@') => {
                let right = if let [_, only] = arguments { self.atom(only) } else { format!("({rest})") };
                format!("{} {name} {right}", self.atom(&arguments[0]))
            }
            Callee::Function(name) | Callee::Named(name) | Callee::Abbreviation(name) => {
                format!("{name}({})", [&[first], &others[..]].concat().join(", "))
            }
            Callee::Bar => format!("⟦{first}⟧"),
            Callee::Colon => format!("({first} : {rest})"),
            Callee::Star => format!("{}*", of_first.atom(&arguments[0])),
            Callee::Drop => format!("[{first}; {rest}]"),
        }
    }
}
