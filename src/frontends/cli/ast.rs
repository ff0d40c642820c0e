//! Writes an expression as the JSON tree that `--ast` asks for.
//!
//! Each node is an object with its `form`, which is its constructor, and with its `children` if it has any. The writer
//! keeps its own stack, since recursion would overflow on a very deep term.

use super::output::check_output_size;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Form, Name};
use crate::support::limit::Limit;
use serde_json::value::RawValue;

/// An estimate of the JSON's size for each node, by which a huge tree is refused before any of it is written.
const BYTES_PER_NODE: usize = 40;

/// The finished JSON text of a tree.
pub type Tree = Box<RawValue>;

/// An entry of the writer's stack.
enum PendingOutput<'a> {
    Node(&'a Expr),
    Text(&'static str),
    /// The scope of a binder with this name begins.
    Bind(Name),
    /// The scope of the innermost binder ends.
    Unbind,
}

/// Appends a JSON array of `nodes`, or nothing if there are none. `prefix` is the text up to and including the `[`.
fn push_array<'a>(prefix: &'static str, nodes: &'a [Expr], outputs: &mut Vec<PendingOutput<'a>>) {
    for (i, node) in nodes.iter().enumerate() {
        outputs.extend([PendingOutput::Text(if i == 0 { prefix } else { "," }), PendingOutput::Node(node)]);
    }
    outputs.extend((!nodes.is_empty()).then_some(PendingOutput::Text("]")));
}

/// Builds the JSON tree of an expression, with the same names and annotations as the printer's text.
pub fn tree(printer: Printer, expr: &Expr) -> Result<Tree, Limit> {
    check_output_size(expr.size().saturating_mul(BYTES_PER_NODE))?;
    let renamed = printer.with_binders_renamed_apart(expr);
    let mut json = String::new();
    let mut names_in_scope = Vec::<Name>::new();
    let mut pending = vec![PendingOutput::Node(&renamed)];
    while let Some(output) = pending.pop() {
        let node = match output {
            PendingOutput::Node(node) => node,
            PendingOutput::Text(text) => {
                json += text;
                continue;
            }
            PendingOutput::Bind(name) => {
                names_in_scope.push(name);
                continue;
            }
            PendingOutput::Unbind => {
                names_in_scope.pop();
                continue;
            }
        };
        json += &format!(r#"{{"form":"{}""#, node.form().id());
        // A variable, or a binder of one variable, gets a `name`. A binder of several variables gets `names` instead.
        let name = match node.form() {
            Form::Free(name) => Some(name),
            Form::Bound(index) => {
                json += &format!(r#","index":{index}"#);
                names_in_scope.iter().rev().nth(index as usize).copied()
            }
            form if form.binder_names().len() == 1 => form.binder_names().first().copied(),
            _ => None,
        };
        if node.binder_names().len() > 1 {
            json += &format!(
                r#","names":{}"#,
                serde_json::Value::from_iter(node.binder_names().iter().map(|name| name.as_str()))
            );
        }
        if let Some(name) = name {
            json += &format!(r#","name":{}"#, serde_json::Value::from(name.as_str()));
        }
        check_output_size(json.len())?;
        // The annotation of a `∀` is the domain (the kind) of its variable, and is written even if other annotations
        // are not. Only the default domain `Prop` is left out.
        let annotation = if let Form::Forall(_) = node.form() {
            node.explicit_domain()
        } else {
            node.binder_annotation().filter(|_| printer.annotated)
        };
        // The rest of the node is listed in the order of output, and then goes on the stack in reverse.
        let mut outputs: Vec<PendingOutput> = annotation
            .into_iter()
            .flat_map(|ty| [PendingOutput::Text(r#","annotation":"#), PendingOutput::Node(ty)])
            .collect();
        // An ascribed type is the `A` of `(t : A)`.
        push_array(r#","ascribed":["#, if printer.annotated { node.ascriptions() } else { &[] }, &mut outputs);
        for (child_index, child) in node.children().iter().enumerate() {
            outputs.push(PendingOutput::Text(if child_index == 0 { r#","children":["# } else { "," }));
            let names_bound_in_child = || node.form().binder_names_over(child_index);
            outputs.extend(names_bound_in_child().map(PendingOutput::Bind));
            outputs.push(PendingOutput::Node(child));
            outputs.extend(names_bound_in_child().map(|_| PendingOutput::Unbind));
        }
        outputs.push(PendingOutput::Text(if node.children().is_empty() { "}" } else { "]}" }));
        pending.extend(outputs.into_iter().rev());
    }
    RawValue::from_string(json).map_err(|_| Limit::Output)
}
