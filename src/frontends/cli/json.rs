//! One JSON object, written as it grows, so that its size is known and no tree of values is held.

use super::ast::{Tree, tree};
use super::output::admit_output;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Sort};
use crate::support::limit::Limit;
use serde::Serialize;

#[derive(Default)]
pub struct Object {
    /// The text of the object so far, without its braces.
    bytes: Vec<u8>,
    /// Whether each expression is given as a tree too.
    pub has_trees: bool,
}

impl Object {
    pub fn new(has_trees: bool) -> Object {
        Object { bytes: Vec::new(), has_trees }
    }

    fn key(&mut self, key: &str) {
        if !self.bytes.is_empty() {
            self.bytes.push(b',');
        }
        self.value(key);
        self.bytes.push(b':');
    }

    fn value(&mut self, value: &(impl Serialize + ?Sized)) {
        // This cannot fail: strings, numbers and lists of them always serialise, and writing to a vector always
        // succeeds.
        serde_json::to_writer(&mut self.bytes, value).unwrap_or(());
    }

    pub fn put(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> &mut Object {
        self.key(key);
        self.value(value);
        self
    }

    pub fn tree(&self, printer: Printer, expr: &Expr) -> Result<Option<Tree>, Limit> {
        self.has_trees.then(|| tree(printer, expr)).transpose()
    }

    /// Puts the text of an expression under `key`. If trees are wanted, its tree goes under `key` with `_ast` appended.
    pub fn expr(&mut self, key: &str, printer: Printer, expr: &Expr, sort: Sort) -> Result<&mut Object, Limit> {
        let text = printer.text_of(expr, sort);
        self.bytes.reserve(text.len() + text.len() / 4);
        self.put(key, &text);
        if let Some(tree) = self.tree(printer, expr)? {
            self.put(&format!("{key}_ast"), &tree);
        }
        Ok(self)
    }

    pub fn list(&mut self, key: &str, list: List) -> &mut Object {
        self.key(key);
        self.bytes.push(b'[');
        self.bytes.extend(list.0.bytes);
        self.bytes.push(b']');
        self
    }

    pub fn into_line(mut self) -> Vec<u8> {
        self.bytes.insert(0, b'{');
        self.bytes.extend(b"}\n");
        self.bytes
    }
}

/// A list of objects, within the limit on output.
#[derive(Default)]
pub struct List(Object);

impl List {
    /// Adds an entry. If the entry is past the limit on output, the list stays as it was.
    pub fn push(&mut self, entry: &impl Serialize) -> Result<(), Limit> {
        let before = self.0.bytes.len();
        self.0.bytes.extend((before > 0).then_some(b','));
        self.0.value(entry);
        admit_output(self.0.bytes.len()).inspect_err(|_| self.0.bytes.truncate(before))
    }
}
