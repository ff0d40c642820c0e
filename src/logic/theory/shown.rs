//! This file prints the lines of a theory file in mathematical notation, so that `[[t']]` becomes `⟦t′⟧`.
//!
//! A *schema* is a parsed expression with metavariables. Its *forms*, which are the constructors of the calculus, are
//! printed by the ordinary printer of expressions. This file prints the rest: metavariables, substitutions and calls.

use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use crate::logic::print::{OutputSyntax, PrintedSchema, Sink, Style, SymbolKind, SymbolTag};
use crate::logic::signature::{Hole, HolePosition, Production, Signature, SpellingItem};
use crate::logic::syntax::{Expr, Form, Name, NodeRole, Origin, Provenance};
use crate::logic::tokens::is_word;
use crate::support::source::text::subscript;
use std::borrow::Cow;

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

/// Writes the conditions of a rule, as in `, if x ∉ u, l`. Each condition is a pair such as `[x, u]`, for `x ∉ u`.
pub fn conditions(conditions: &[[SpannedName; 2]]) -> PrintedSchema {
    let mut printed = PrintedSchema::default();
    for (index, on_one_variable) in conditions.chunk_by(|one, next| one[0].name == next[0].name).enumerate() {
        let (signs, word) = if index == 0 { (", ", "if") } else { (" ", "and") };
        let variable = PrintedSchema::metavariable(on_one_variable[0][0].name);
        let parts = on_one_variable.iter().map(|[_, part]| PrintedSchema::metavariable(part.name));
        printed = printed + signs + PrintedSchema::word(word.into()) + " ";
        printed = printed + variable + " ∉ " + PrintedSchema::joined(parts, ", ");
    }
    printed
}

/// Prints a form as an alternative of a grammar, with the metavariables that its `form` line gives it, as in `λx. t`.
pub fn alternative(production: &Production) -> PrintedSchema {
    let mut printed = PrintedSchema::default();
    for &(item, is_spaced) in &production.paper_spelling.items {
        let piece = match item {
            SpellingItem::Sign(word) if is_word(&word) => PrintedSchema::word(word),
            SpellingItem::Sign(sign) => PrintedSchema::signs(&sign),
            SpellingItem::Hole(hole) => PrintedSchema::metavariable(production.metavariable_of(hole)),
        };
        printed = printed + if is_spaced { " " } else { "" } + piece;
    }
    printed
}

/// Collects what the printer of expressions writes for the forms of a schema. The *origin* of a node is a number that
/// the printer passes on in its tags, and 0 means that there is none. A leaf whose origin is `n + 1` is a placeholder,
/// and is replaced by `operands[n]`.
#[derive(Default)]
struct SchemaSink {
    operands: Vec<PrintedSchema>,
    printed: PrintedSchema,
}

impl Sink for SchemaSink {
    type Tag = SymbolTag;

    fn piece(&mut self, text: Cow<'static, str>, tag: SymbolTag) {
        let piece = match (tag.symbol, tag.origin_position()) {
            (SymbolKind::Variable | SymbolKind::Type, Some(index)) => std::mem::take(&mut self.operands[index]),
            (SymbolKind::Variable | SymbolKind::Type, None) => PrintedSchema::metavariable(Name::from(&*text)),
            (SymbolKind::Keyword | SymbolKind::Domain, _) => PrintedSchema::word(Name::from(&*text)),
            _ => PrintedSchema::signs(&text),
        };
        self.printed = std::mem::take(&mut self.printed) + piece;
    }

    fn space(&mut self, _: bool, _: SymbolTag) {
        self.printed = std::mem::take(&mut self.printed) + " ";
    }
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

    pub fn print(self, schema: &Schema) -> PrintedSchema {
        match &schema.kind {
            SchemaKind::Metavariable(name) => PrintedSchema::metavariable(*name),
            SchemaKind::Node(..) => {
                let mut sink = SchemaSink::default();
                let expr = self.with_placeholders(schema, HolePosition::Slot, &mut sink.operands);
                Style::new(self.signature, OutputSyntax::Paper).write(&expr, schema.sort, &mut sink);
                sink.printed
            }
            // This is a context with its hole filled, such as `D[t]`.
            SchemaKind::Filled(context, inside) => {
                PrintedSchema::metavariable(*context) + self.print(inside).between("[", "]")
            }
            SchemaKind::Substitution(x, sides) => {
                let [value, body] = &**sides;
                (self.print(value) + "/" + PrintedSchema::metavariable(x.name)).between("[", "]") + self.operand(body)
            }
            SchemaKind::Call(callee, arguments) => self.call(*callee, arguments),
        }
    }

    /// Turns a schema into an expression for the ordinary printer. Each metavariable, substitution or call is printed
    /// into `operands`, and a placeholder takes its place. `position` says where the schema stands in the enclosing
    /// form, which decides whether it needs parentheses. A `Slot` is enclosed by signs, like the `c` of `{c}`, and
    /// needs none.
    fn with_placeholders(self, schema: &Schema, position: HolePosition, operands: &mut Vec<PrintedSchema>) -> Expr {
        let needs_parentheses = match &schema.kind {
            SchemaKind::Node(form, parts) => {
                let spelling = self.signature.production(*form).map(|production| &production.paper_spelling);
                let position_of = |child: usize| {
                    spelling.map_or(HolePosition::Slot, |spelling| spelling.position_of_hole(Hole::Part(child)))
                };
                return Expr::from_child_fn(*form, |child| {
                    self.with_placeholders(&parts[child], position_of(child), operands)
                });
            }
            SchemaKind::Substitution(..) => matches!(position, HolePosition::Left | HolePosition::Argument),
            _ => is_infix(schema) && position != HolePosition::Slot,
        };
        let printed = self.print(schema);
        operands.push(if needs_parentheses { printed.between("(", ")") } else { printed });
        Expr::new_with_provenance(
            Form::Free(Name::default()),
            [],
            Provenance::new(NodeRole::Plain, operands.len() as Origin),
        )
    }

    /// Prints a schema, in parentheses if it could not otherwise be an operand.
    fn operand(self, schema: &Schema) -> PrintedSchema {
        let is_compound = match &schema.kind {
            SchemaKind::Node(form, _) => {
                self.signature.production(*form).is_none_or(|production| !production.paper_spelling.is_atom())
            }
            _ => is_infix(schema),
        };
        if is_compound { self.print(schema).between("(", ")") } else { self.print(schema) }
    }

    /// Prints a call. In a translation, the first argument may belong to the source calculus, as the `t` of `[[t]]`
    /// does.
    pub fn call(self, callee: Callee, arguments: &[Schema]) -> PrintedSchema {
        let printer_of_first = if callee.takes_source_expression() { SchemaPrinter::of(self.source) } else { self };
        let first = printer_of_first.print(&arguments[0]);
        let others = arguments[1..].iter().map(|argument| self.print(argument));
        let rest = PrintedSchema::joined(others.clone(), ", ");
        match callee {
            Callee::Function(name) if let Some(variant) = name.strip_prefix('@') => {
                let right = if let [_, only] = arguments { self.operand(only) } else { rest.between("(", ")") };
                let variant = (!variant.is_empty()).then(|| PrintedSchema::word(variant.into()));
                self.operand(&arguments[0]) + " @" + variant.unwrap_or_default() + " " + right
            }
            Callee::Function(name) | Callee::Named(name) | Callee::Abbreviation(name) => {
                applied(name, std::iter::once(first).chain(others))
            }
            // `⟦t⟧` is the translation of `t`.
            Callee::Bar => first.between("⟦", "⟧"),
            // `(t : G, K)` is the translation of `t` with a dummy argument `G` and the continuation `K`.
            Callee::Colon => (first + " : " + rest).between("(", ")"),
            // `A*` is the auxiliary translation of a type.
            Callee::Star => printer_of_first.operand(&arguments[0]) + "*",
            // `[t; G]` is a λ-term that discards `G` and reduces to `t`.
            Callee::Drop => (first + "; " + rest).between("[", "]"),
        }
    }
}

/// Prints `function(first, second, …)`.
pub fn applied(function: Name, arguments: impl Iterator<Item = PrintedSchema>) -> PrintedSchema {
    PrintedSchema::word(function) + PrintedSchema::joined(arguments, ", ").between("(", ")")
}
