//! What the grammar read, before any calculus has looked at it. Nodes live in one list, so no depth of nesting makes dropping recurse.

use super::layout::Layout;
use super::options::Options;
use crate::source::{Diagnostic, Span};
use crate::syntax::Name;

pub type Id = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Lambda,
    BigLambda,
    Operator,
    Forall,
    Mu,
    MuTilde,
    /// The `x.` of `t(u, x. v)`
    Dot,
}

/// A name where it is bound or declared.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub annotation: Option<Id>,
}

#[derive(Clone, Debug)]
pub enum Syn {
    Name(Name),
    /// `⌜4⌝`
    Numeral(u32),
    /// The `?` of `def NAME = ?`
    Blank,
    Bot,
    Top,
    Binder(Sign, Box<Variable>, Id),
    /// The value, then the body
    Let(Box<Variable>, Id, Id),
    /// Two or more things side by side
    Row(Box<[Id]>),
    Parens(Id),
    /// `(a, b)`
    Tuple(Box<[Id]>),
    Braces(Id),
    List(Box<[Id]>),
    /// `<a | b>`
    Command(Id, Id),
    Cons(Id, Id),
    Arrow(Id, Id),
    Not(Id),
    Ascribed(Id, Id),
}

#[derive(Debug)]
pub enum Entry {
    Calculus(Span),
    Domain(Variable),
    Assume(Variable),
    Def(Variable, Id),
    Type(Variable, Id),
    Work(Id),
    /// `eval` or `conf`: its name, its first term, and each operator with the term after it, if that is given.
    Chain {
        keyword: Span,
        name: Variable,
        options: Options,
        first: Id,
        links: Vec<(Span, Option<Id>)>,
    },
    /// `prove`: its name, its goal, and the proof if that is given.
    Proof {
        keyword: Span,
        name: Variable,
        options: Options,
        goal: Id,
        proof: Option<Id>,
    },
}

#[derive(Debug, Default)]
pub struct Surface {
    /// Each with its span. An input is far shorter than 4 GiB.
    nodes: Vec<(Syn, [u32; 2])>,
    pub entries: Vec<Entry>,
    pub warnings: Vec<Diagnostic>,
    /// It has a spelling that no stored file can have.
    pub has_new_spelling: bool,
}

impl Surface {
    /// A token makes about one node, and a list that grows by doubling would need three times the memory.
    pub fn after(Layout { tokens, warnings, .. }: &Layout) -> Surface {
        Surface { nodes: Vec::with_capacity(tokens + tokens / 8), warnings: warnings.clone(), ..Surface::default() }
    }

    pub fn add(&mut self, syn: Syn, span: Span) -> Id {
        self.nodes.push((syn, [span.start as u32, span.end as u32]));
        self.nodes.len() as Id - 1
    }

    pub fn span(&self, id: Id) -> Span {
        let [start, end] = self.nodes[id as usize].1;
        start as usize..end as usize
    }

    /// From the start of the first to the end of the last.
    pub fn span_of(&self, row: &[Id]) -> Span {
        self.span(row[0]).start..self.span(row[row.len() - 1]).end
    }

    /// What is inside any number of parentheses.
    pub fn bare(&self, mut id: Id) -> Id {
        while let Syn::Parens(inner) = self[id] {
            id = inner;
        }
        id
    }

    /// `(x)` or `(x : A)`, which may start a selection.
    pub fn lone(&self, id: Id) -> Option<Variable> {
        let Syn::Parens(inner) = self[id] else { return None };
        self.variable(inner)
    }

    /// `x` or `x : A`
    pub fn variable(&self, id: Id) -> Option<Variable> {
        let (id, annotation) = if let Syn::Ascribed(id, ty) = self[id] { (id, Some(ty)) } else { (id, None) };
        let Syn::Name(name) = self[id] else { return None };
        Some(Variable { name, span: self.span(id), annotation })
    }

    /// Each `[a, b]` and each `::`: where it starts, and whether it is the first kind. In the order of the text.
    pub fn lists(&self) -> Vec<(usize, bool)> {
        let list = |(syn, [start, _]): &(Syn, [u32; 2])| match syn {
            Syn::List(elements) if !elements.is_empty() => Some((*start as usize, true)),
            Syn::Cons(..) => Some((*start as usize, false)),
            _ => None,
        };
        let mut lists: Vec<(usize, bool)> = self.nodes.iter().filter_map(list).collect();
        lists.sort_unstable();
        lists
    }

    /// The first `(x)` that is an argument in λ and would start a selection in a sequent calculus.
    pub fn first_lone_argument(&self) -> Option<Id> {
        self.nodes.iter().find_map(|(syn, _)| match syn {
            Syn::Row(row) => row[1..row.len() - 1].iter().copied().find(|&id| self.lone(id).is_some()),
            _ => None,
        })
    }
}

impl std::ops::Index<Id> for Surface {
    type Output = Syn;

    fn index(&self, id: Id) -> &Syn {
        &self.nodes[id as usize].0
    }
}
