//! An expression as a JSON tree. It is written without recursion, since a term may be very deep.

use super::output::admit_output;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Form, Name};
use crate::support::limit::Limit;
use serde_json::value::RawValue;

/// About how many bytes a node takes.
const BYTES_PER_NODE: usize = 40;

pub type Tree = Box<RawValue>;

enum PendingOutput<'a> {
    Node(&'a Expr),
    Text(&'static str),
    Bind(Name),
    Unbind,
}

fn list<'a>(key: &'static str, parts: &'a [Expr], pieces: &mut Vec<PendingOutput<'a>>) {
    for (i, part) in parts.iter().enumerate() {
        pieces.extend([PendingOutput::Text(if i == 0 { key } else { "," }), PendingOutput::Node(part)]);
    }
    pieces.extend((!parts.is_empty()).then_some(PendingOutput::Text("]")));
}

/// The JSON tree of an expression, with the same names and annotations as the printer's text.
pub fn tree(printer: Printer, expr: &Expr) -> Result<Tree, Limit> {
    admit_output(expr.size().saturating_mul(BYTES_PER_NODE))?;
    let named = printer.named(expr);
    let mut json = String::new();
    let mut scope = Vec::<Name>::new();
    let mut pending = vec![PendingOutput::Node(&named)];
    while let Some(piece) = pending.pop() {
        let node = match piece {
            PendingOutput::Node(node) => node,
            PendingOutput::Text(text) => {
                json += text;
                continue;
            }
            PendingOutput::Bind(name) => {
                scope.push(name);
                continue;
            }
            PendingOutput::Unbind => {
                scope.pop();
                continue;
            }
        };
        json += &format!(r#"{{"form":"{}""#, node.form().id());
        let name = match node.form() {
            Form::Free(name) => Some(name),
            Form::Bound(index) => {
                json += &format!(r#","index":{index}"#);
                scope.iter().rev().nth(index as usize).copied()
            }
            form => form.hints().first().copied().filter(|_| form.hints().len() == 1),
        };
        if node.hints().len() > 1 {
            json +=
                &format!(r#","names":{}"#, serde_json::Value::from_iter(node.hints().iter().map(|name| name.as_str())));
        }
        json.extend(name.map(|name| format!(r#","name":{}"#, serde_json::Value::from(name.as_str()))));
        admit_output(json.len())?;
        let annotation = if let Form::Forall(_) = node.form() {
            node.domain()
        } else {
            node.annotation().filter(|_| printer.annotated)
        };
        let mut pieces: Vec<PendingOutput> = annotation
            .into_iter()
            .flat_map(|ty| [PendingOutput::Text(r#","annotation":"#), PendingOutput::Node(ty)])
            .collect();
        list(r#","ascribed":["#, if printer.annotated { node.ascriptions() } else { &[] }, &mut pieces);
        for (child, part) in node.children().iter().enumerate() {
            pieces.push(PendingOutput::Text(if child == 0 { r#","children":["# } else { "," }));
            pieces.extend(node.form().hints_over(child).map(PendingOutput::Bind).chain([PendingOutput::Node(part)]));
            pieces.extend(node.form().hints_over(child).map(|_| PendingOutput::Unbind));
        }
        pieces.push(PendingOutput::Text(if node.children().is_empty() { "}" } else { "]}" }));
        pending.extend(pieces.into_iter().rev());
    }
    RawValue::from_string(json).map_err(|_| Limit::Output)
}
