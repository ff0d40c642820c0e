//! An expression as a JSON tree. It is written without recursion, since a term may be very deep.

use super::json::admit;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Form, Name};
use crate::support::limit::Limit;
use serde_json::value::RawValue;

/// About how many bytes a node takes.
const NODE: usize = 40;

pub type Tree = Box<RawValue>;

enum Task<'a> {
    Node(&'a Expr),
    Text(&'static str),
    Bind(Name),
    Unbind,
}

fn list<'a>(key: &'static str, parts: &'a [Expr], tasks: &mut Vec<Task<'a>>) {
    for (i, part) in parts.iter().enumerate() {
        tasks.extend([Task::Text(if i == 0 { key } else { "," }), Task::Node(part)]);
    }
    tasks.extend((!parts.is_empty()).then_some(Task::Text("]")));
}

/// It has the names and the annotations that the printer's text has.
pub fn tree(printer: Printer, expr: &Expr) -> Result<Tree, Limit> {
    admit(expr.size().saturating_mul(NODE))?;
    let named = printer.named(expr);
    let mut json = String::new();
    let mut scope = Vec::<Name>::new();
    let mut pending = vec![Task::Node(&named)];
    while let Some(task) = pending.pop() {
        let node = match task {
            Task::Node(node) => node,
            Task::Text(text) => {
                json += text;
                continue;
            }
            Task::Bind(name) => {
                scope.push(name);
                continue;
            }
            Task::Unbind => {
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
        admit(json.len())?;
        let annotation = if let Form::Forall(_) = node.form() {
            node.domain()
        } else {
            node.annotation().filter(|_| printer.annotated)
        };
        let mut tasks: Vec<Task> =
            annotation.into_iter().flat_map(|ty| [Task::Text(r#","annotation":"#), Task::Node(ty)]).collect();
        list(r#","ascribed":["#, if printer.annotated { node.ascriptions() } else { &[] }, &mut tasks);
        for (child, part) in node.children().iter().enumerate() {
            tasks.push(Task::Text(if child == 0 { r#","children":["# } else { "," }));
            tasks.extend(node.form().hints_over(child).map(Task::Bind).chain([Task::Node(part)]));
            tasks.extend(node.form().hints_over(child).map(|_| Task::Unbind));
        }
        tasks.push(Task::Text(if node.children().is_empty() { "}" } else { "]}" }));
        pending.extend(tasks.into_iter().rev());
    }
    RawValue::from_string(json).map_err(|_| Limit::Output)
}
