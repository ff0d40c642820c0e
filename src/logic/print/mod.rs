//! The printer of expressions. It writes terms, and the patterns of rules, as the table of forms of their calculus
//! spells them.
//!
//! The output is a stream of pieces of text, which goes to a [`Sink`]. Each piece has a *tag* that says which node it
//! shows, so that a screen can highlight a part. The stream also says where a line may break.
//!
//! The printer uses the names of binders as they are, so the caller must first rename any binder that would capture a
//! variable.

use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::{Expr, Form, Name, NodeRole, Origin, Provenance, Sort};

mod abbreviations;
mod agenda;
mod compact;
mod forms;
pub mod greek;
mod parentheses;
mod schema;
mod sink;

pub use schema::{PrintedSchema, SchemaPiece};
pub use sink::{Sink, SymbolKind, SymbolTag};

/// These words begin a declaration if they come first in an item of a file. A variable with such a name needs
/// parentheses there.
pub const DECLARATION_KEYWORDS: [&str; 6] = ["calculus", "letters", "domain", "assume", "def", "type"];

/// The characters and the abbreviations in which an expression is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputSyntax {
    /// ASCII with no abbreviations, so that `\x y. t` is written `\x. \y. t`. JSON output uses this syntax.
    Canonical,
    /// ASCII with abbreviations, as in `\x y. t` and `~A`.
    Ascii,
    /// The paper's symbols with abbreviations, as in `λx y. t` and `¬A`.
    Paper,
}

/// The settings under which an expression is printed.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The table of the calculus's forms, which says how each is written.
    pub signature: &'static Signature,
    /// The table for the forms that `signature` lacks. A partly computed image (the translation of a term) has forms of
    /// both the source calculus and the target calculus.
    pub fallback: &'static Signature,
    pub syntax: OutputSyntax,
    /// Implication is written with the paper's `⊃`, and not with `→`.
    pub horseshoe: bool,
    /// The annotations of binders and the ascriptions are written.
    pub annotated: bool,
    /// Images are written with the paper's abbreviations `s(G)`, `[t; G]` and `x̄`. Here `G` is *garbage*, an extra
    /// argument that has no effect on the result. The parser does not accept such text.
    pub abbreviates_garbage: bool,
    /// The name that is written for the `s` of `s(G)`.
    pub successor: &'static str,
    /// `a :: b :: []` is written `[a, b]`.
    pub lists: bool,
}

impl Style {
    pub fn new(signature: &'static Signature, syntax: OutputSyntax) -> Style {
        Style {
            signature,
            fallback: signature,
            syntax,
            horseshoe: false,
            annotated: false,
            abbreviates_garbage: false,
            successor: "s",
            lists: false,
        }
    }

    /// Prints an expression on one line.
    pub fn text(self, expr: &Expr, sort: Sort) -> String {
        let mut text = String::with_capacity(expr.size() * 3);
        self.write(expr, sort, &mut text);
        text
    }

    /// Prints an expression of this sort to a sink.
    pub fn write(self, expr: &Expr, sort: Sort, sink: &mut impl Sink) {
        // If the whole expression is the image of a variable, it is spelt out, because a lone `x̄` would tell the user
        // nothing. To turn the abbreviation off, the root loses its role `ImageOfTerm`.
        let spelt_out = (expr.provenance().role() == NodeRole::ImageOfTerm)
            .then(|| expr.with_provenance(Provenance::new(NodeRole::Plain, expr.provenance().origin())));
        let expr = spelt_out.as_ref().unwrap_or(expr);
        let root = PrintedNode {
            expr,
            sort,
            position: 0,
            origin: expr.provenance().origin(),
            surroundings: Surroundings::default(),
        };
        let mut writer = ExprWriter {
            style: self,
            has_negation: self.syntax != OutputSyntax::Canonical && self.signature.has_negation(),
            sink,
            scope: Vec::new(),
            is_at_start: sort != Sort::Type,
            agenda: Vec::new(),
            earlier_task_count: 0,
        };
        writer.write_ascribed(root, writer.ascriptions(root).len());
        writer.finish();
    }
}

/// What is around a node in the text, up to the nearest parentheses.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// More text follows the node, and a binder at the end of the node would swallow that text.
    is_followed: bool,
    /// The node lies between two symbols of a form, as `t` does in `<t | e>`.
    is_in_slot: bool,
    /// The node continues a chain of applications or operators, as `b :: l` does in `a :: b :: l`. The whole chain is
    /// one group for line breaking.
    continues_chain: bool,
}

/// An expression, with its sort and its place in the tree and in the text.
#[derive(Clone, Copy)]
struct PrintedNode<'a> {
    expr: &'a Expr,
    sort: Sort,
    /// How many nodes come before this one, in pre-order. It is computed only for a sink that keeps tags.
    position: usize,
    /// Which node of a larger or untranslated expression this node came from, or 0 if that is not recorded.
    origin: Origin,
    surroundings: Surroundings,
}

impl PrintedNode<'_> {
    fn tag(self, symbol: SymbolKind) -> SymbolTag {
        SymbolTag { symbol, position: self.position, node_count: 1, origin: self.origin }
    }
}

/// A step of printing. It may have to wait on the agenda, the printer's explicit stack.
enum PrintTask<'e, Tag> {
    /// Writes a node with no parentheses around it, and without its ascriptions.
    Bare(PrintedNode<'e>),
    Piece(&'static str, Tag),
    /// A space, with whether it is firm. If a group does not fit on one line, all its firm spaces become line breaks.
    Space(bool, Tag),
    /// Starts a group of pieces, whose spaces break together. `Close` ends the group.
    Open,
    Close,
    /// Brings a name into scope.
    Bind(Name),
    /// Takes this many names out of scope.
    Unbind(usize),
}

/// The state of printing one expression to a sink.
struct ExprWriter<'s, 'e, S: Sink> {
    style: Style,
    /// `A → ⊥` is written `¬A`.
    has_negation: bool,
    sink: &'s mut S,
    /// The names of the binders above the current node, outermost first.
    scope: Vec<Name>,
    /// Nothing has been written yet, so a variable named `def` or `type` would be parsed as a keyword.
    is_at_start: bool,
    /// The tasks that wait to be performed.
    agenda: Vec<PrintTask<'e, S::Tag>>,
    /// How many tasks were on the agenda before the current form added its tasks.
    earlier_task_count: usize,
}

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// The child with this index, ready to be printed.
    fn child(&self, node: PrintedNode<'e>, child_index: usize) -> PrintedNode<'e> {
        let sort = match node.expr.form() {
            // The pending translation `⟦t⟧` is in no table of forms. It has the sort of what it holds.
            Form::PendingImage => node.sort,
            form => self.production(form).map_or(Sort::Term, |production| production.sort_of_part(child_index)),
        };
        self.child_of_sort(node, child_index, sort)
    }

    /// The child with this index, for a caller that knows the child's sort already.
    #[inline(always)]
    fn child_of_sort(&self, node: PrintedNode<'e>, child_index: usize, sort: Sort) -> PrintedNode<'e> {
        let (earlier_siblings, rest) = node.expr.children().split_at(child_index);
        let mut child =
            PrintedNode { expr: &rest[0], sort, position: 0, origin: 0, surroundings: Surroundings::default() };
        if S::HAS_TAGS {
            let own_origin = child.expr.provenance().origin();
            child.origin = if own_origin == 0 { node.origin } else { own_origin };
            child.position = node.position + 1 + earlier_siblings.iter().map(Expr::size).sum::<usize>();
        }
        child
    }

    /// The entry for a form in the main table of forms, or else in the fallback table.
    #[inline]
    fn production(&self, form: Form) -> Option<&'static Production> {
        self.style.signature.production(form).or_else(|| self.style.fallback.production(form))
    }

    /// Writes a piece of text, tagged as a symbol of this node.
    #[inline(always)]
    fn put(&mut self, node: PrintedNode<'e>, symbol: SymbolKind, text: &'static str) {
        self.schedule(PrintTask::Piece(text, node.tag(symbol).into()));
    }

    /// Writes punctuation, such as a bracket or a `::`, that belongs to this node.
    fn sign(&mut self, node: PrintedNode<'e>, text: &'static str) {
        self.put(node, SymbolKind::Sign, text);
    }

    #[inline(always)]
    fn space(&mut self, node: PrintedNode<'e>, is_firm: bool) {
        self.schedule(PrintTask::Space(is_firm, node.tag(SymbolKind::Sign).into()));
    }

    /// Chooses between the paper's sign and its ASCII spelling.
    fn paper_or_ascii(&self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.style.syntax == OutputSyntax::Paper { paper } else { ascii }
    }

    fn abbreviates(&self) -> bool {
        self.style.syntax != OutputSyntax::Canonical
    }

    /// Makes one group for line breaking out of all that `inside` writes.
    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.schedule(PrintTask::Open);
        inside(self);
        self.schedule(PrintTask::Close);
    }

    fn write_between(
        &mut self,
        node: PrintedNode<'e>,
        [open, close]: [&'static str; 2],
        inside: impl FnOnce(&mut Self),
    ) {
        self.sign(node, open);
        inside(self);
        self.sign(node, close);
    }

    /// The types `A` of `(t : A)` to write for a node. There are none if the style hides annotations.
    fn ascriptions(&self, node: PrintedNode<'e>) -> &'e [Expr] {
        if self.style.annotated { node.expr.ascriptions() } else { &[] }
    }

    /// Writes the node with its `count` ascriptions. Two ascriptions are written `(t : A) : B`.
    #[inline(always)]
    fn write_ascribed(&mut self, node: PrintedNode<'e>, count: usize) {
        (1..count).for_each(|_| self.sign(node, "("));
        self.schedule(PrintTask::Bare(node));
        for (i, ty) in self.ascriptions(node).iter().enumerate() {
            self.write_annotation(node, ty);
            if i + 1 < count {
                self.sign(node, ")");
            }
        }
    }

    fn write_annotation(&mut self, node: PrintedNode<'e>, ty: &'e Expr) {
        self.sign(node, " :");
        self.space(node, false);
        // An annotation is not a child, so it has no pre-order position. Its text is tagged with a position beyond that
        // of any node.
        self.write_node(PrintedNode {
            expr: ty,
            sort: Sort::Type,
            position: usize::MAX / 2,
            surroundings: Surroundings::default(),
            ..node
        });
    }

    fn write_node(&mut self, node: PrintedNode<'e>) {
        self.write_enclosed(node, false);
    }

    /// Writes a node, in parentheses if `parenthesised` is set or the node has ascriptions.
    #[inline(always)]
    fn write_enclosed(&mut self, node: PrintedNode<'e>, parenthesised: bool) {
        match self.ascriptions(node).len() {
            0 if !parenthesised => self.schedule(PrintTask::Bare(node)),
            count => {
                self.put(node, SymbolKind::Parenthesis, "(");
                self.write_ascribed(PrintedNode { surroundings: Surroundings::default(), ..node }, count);
                self.put(node, SymbolKind::Parenthesis, ")");
            }
        }
    }

    /// The name of a variable or another named leaf. Any other form gives `?`.
    fn name_of(&self, form: Form) -> &'static str {
        match form {
            Form::Free(name) | Form::Elided(name) | Form::DefinitionName(name) => name.as_str(),
            Form::Bound(index) => self.scope.iter().rev().nth(index as usize).map_or("?", |name| name.as_str()),
            _ => "?",
        }
    }
}
