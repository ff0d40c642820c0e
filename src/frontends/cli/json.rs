//! Builds a JSON object directly as text. No tree of values is held, and the size of the output is known at all times.

use super::ast::{Tree, tree};
use super::output::check_output_size;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Sort};
use crate::support::limit::Limit;
use serde::Serialize;

/// A JSON object that is being written.
#[derive(Default)]
pub struct Object {
    /// The text of the object so far, without its braces.
    bytes: Vec<u8>,
    /// Whether each expression is given as a syntax tree as well as text, as `--ast` asks.
    pub has_trees: bool,
}

impl Object {
    pub fn new(has_trees: bool) -> Object {
        Object { bytes: Vec::new(), has_trees }
    }

    fn write_key(&mut self, key: &str) {
        if !self.bytes.is_empty() {
            self.bytes.push(b',');
        }
        self.write_value(key);
        self.bytes.push(b':');
    }

    fn write_value(&mut self, value: &(impl Serialize + ?Sized)) {
        // This cannot fail: strings, numbers and lists of them always serialise, and writing to a vector always
        // succeeds.
        serde_json::to_writer(&mut self.bytes, value).unwrap_or(());
    }

    /// Appends a key with its value. The value `&()` is written as `null`.
    pub fn put(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> &mut Object {
        self.write_key(key);
        self.write_value(value);
        self
    }

    /// Returns the syntax tree of an expression, or `None` if trees are not wanted.
    pub fn tree(&self, printer: Printer, expr: &Expr) -> Result<Option<Tree>, Limit> {
        self.has_trees.then(|| tree(printer, expr)).transpose()
    }

    /// Puts the text of an expression under `key`. If trees are wanted, its tree goes under `key` with `_ast` appended.
    pub fn expr(&mut self, key: &str, printer: Printer, expr: &Expr, sort: Sort) -> Result<&mut Object, Limit> {
        let text = printer.text_of(expr, sort);
        // The extra quarter leaves room for escapes, since each `\` of a term is doubled in JSON.
        self.bytes.reserve(text.len() + text.len() / 4);
        self.put(key, &text);
        if let Some(tree) = self.tree(printer, expr)? {
            self.put(&format!("{key}_ast"), &tree);
        }
        Ok(self)
    }

    pub fn list(&mut self, key: &str, list: List) -> &mut Object {
        self.write_key(key);
        self.bytes.push(b'[');
        self.bytes.extend(list.0.bytes);
        self.bytes.push(b']');
        self
    }

    /// Returns the finished object, with its braces and a newline.
    pub fn into_line(mut self) -> Vec<u8> {
        self.bytes.insert(0, b'{');
        self.bytes.extend(b"}\n");
        self.bytes
    }
}

/// A JSON array that refuses to grow past the limit on the size of the output. The `Object` inside serves only
/// as a buffer for the entries, without their brackets.
#[derive(Default)]
pub struct List(Object);

impl List {
    /// Adds an entry. If the entry would pass the limit, this returns an error and leaves the list as it was.
    pub fn push(&mut self, entry: &impl Serialize) -> Result<(), Limit> {
        let old_length = self.0.bytes.len();
        if old_length > 0 {
            self.0.bytes.push(b',');
        }
        self.0.write_value(entry);
        check_output_size(self.0.bytes.len()).inspect_err(|_| self.0.bytes.truncate(old_length))
    }
}
