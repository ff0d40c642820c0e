//! An *atom* is an expression of a theory file that is not built by a constructor of the calculus. It is a
//! metavariable, a context `D[t]` with its hole filled, a substitution `[u/x]t`, or a call of a function.
//!
//! This file also splits a sequence of token trees into *phrases*, which are shorter sequences.

use super::schema::Callee;
use crate::logic::matcher::{Phrase, TokenForest, TokenTree, TokenTreeKind};
use crate::logic::syntax::Name;

/// `A*` is a translation of the type `A`. Its `*` is replaced by this word before parsing, so that a calculus can still
/// use `*` as an operator.
pub const STAR: &str = "⋆";
/// The text of the token tree for `@lazy`, the lazy variant of the append function `@`.
pub const LAZY_APPEND: &str = "@ lazy";

pub enum Atom<'a> {
    /// A metavariable or a variable.
    Name(Name),
    /// `D[t]`
    Filled(Name, Phrase<'a>),
    /// `[value/variable]body`
    Substitution { value: Phrase<'a>, variable: &'a TokenTree, body: Phrase<'a> },
    /// A call of a function, such as `l @ E`, with its one or more arguments.
    Call(Callee, Vec<Phrase<'a>>),
}

/// Splits the token trees at each `sign`.
pub fn separated<'a>(trees: &'a [TokenTree], sign: &str) -> Vec<Phrase<'a>> {
    trees.split(|tree| tree.is(sign)).map(Phrase::new).collect()
}

/// Splits the token trees in two at the first `sign`.
pub fn split_at_sign<'a>(trees: &'a [TokenTree], sign: &str) -> Option<[Phrase<'a>; 2]> {
    let index = trees.iter().position(|tree| tree.is(sign))?;
    Some([Phrase::new(&trees[..index]), Phrase::new(&trees[index + 1..])])
}

/// If a token tree is a pair of parentheses, returns the phrases between its commas. The token tree's text is `( _ )`,
/// where `_` marks a slot for the content. In a calculus with the syntax `t(u, l)`, the commas have been matched
/// already, and the text is `( _ , _ )`.
pub fn arguments<'a>(forest: &'a TokenForest, tree: &TokenTree) -> Option<Vec<Phrase<'a>>> {
    let inside = tree.text.strip_prefix("( _")?.strip_suffix(" )").filter(|_| tree.kind == TokenTreeKind::Outline)?;
    // `inside` is empty for `( _ )`, and is ` , _` for `( _ , _ )`. Any other sign in it makes this another form.
    let has_only_commas = inside.split(" , _").all(str::is_empty);
    has_only_commas.then(|| forest.slots(tree).flat_map(|slot| separated(slot, ",")).collect())
}
