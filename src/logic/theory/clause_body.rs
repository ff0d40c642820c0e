//! The compiled right side of a translation's clause, such as `(\x. t : G, K) = [K (\w x. w [[t]]); G]`. `target.rs`
//! builds it from the clause's text, and the module `translate` runs it.
//!
//! The first argument on the left side, here `\x. t`, is the *subject*: a pattern for an expression of the source
//! calculus. The other arguments are *parameters*, here the continuation `K` and the *garbage* `G`, which is passed
//! along only to be discarded. `[[t]]` is the *image* of `t`, which is its whole translation.

use super::schema::Callee;
use super::types::TypeClauseBody;
use crate::logic::rewrite::Template;
use crate::logic::syntax::{BinderIndex, DeBruijnIndex, Form, Name, Path, Sort};
use crate::support::source::Span;

/// A function that the clauses of a translation define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClauseFunction {
    /// `[[T]]`, which the paper writes as `T` with a bar over it.
    Bar,
    /// `(T : …)`, with the number of its parameters.
    Colon(usize),
    /// `name(T, …)`, with the number of its parameters.
    Named(Name, usize),
}

impl ClauseFunction {
    /// Identifies the function of a call with this many arguments, counting the subject. Returns `None` for a callee
    /// that clauses do not define, such as `s`.
    pub(super) fn of(callee: Callee, arguments: usize) -> Option<ClauseFunction> {
        match callee {
            Callee::Bar => Some(ClauseFunction::Bar),
            Callee::Colon => Some(ClauseFunction::Colon(arguments - 1)),
            Callee::Named(name) => Some(ClauseFunction::Named(name, arguments - 1)),
            _ => None,
        }
    }

    pub fn parameters(self) -> usize {
        match self {
            ClauseFunction::Bar => 0,
            ClauseFunction::Colon(parameters) | ClauseFunction::Named(_, parameters) => parameters,
        }
    }
}

/// The right side of a clause. Its own variables are de Bruijn indices, and the clause's parameters count as the
/// outermost binders.
#[derive(Clone, Debug)]
pub enum ClauseBody {
    /// A parameter, or a variable that the right side binds.
    Own(DeBruijnIndex),
    /// The source variable at this path of the subject. If that variable is `a` and the prefix is `g`, this stands for
    /// `g_a`.
    Matched(Path, Option<Name>),
    Lam(Box<Abstraction>),
    App(Box<[ClauseBody; 2]>),
    TypeApp(Box<ClauseBody>, TypeClauseBody),
    /// A constructor of the target, if the target is not the λ-calculus.
    Node(Box<ClauseNode>),
    /// A type that is a part of a `Node`.
    Type(TypeClauseBody),
    /// `s(G)`
    Unit(Box<ClauseBody>),
    /// `[t; G]`, a term that discards `G` and reduces to `t`.
    Drop(Box<[ClauseBody; 2]>),
    /// `[value/x]body`, which is carried out while the image is built.
    Substitution(Box<[ClauseBody; 2]>),
    /// A call of a `def`, with its body and its arguments. The body can use no variable of the clause, only the
    /// arguments.
    Abbreviation(Box<ClauseBody>, Vec<ClauseBody>),
    Call(Box<Call>),
}

/// A `λ` or a `Λ` on the right side.
#[derive(Clone, Debug)]
pub struct Abstraction {
    pub form: Form,
    /// If the left side binds the same variable, this is the path of its node and its number among that node's
    /// variables.
    pub binder: Option<(Path, BinderIndex)>,
    /// Whether a β-step on this abstraction corresponds to a step of the source, and is not merely administrative. An
    /// abstraction is *key* in this sense if its variable is named like a source variable, such as `x` or `a`, or if
    /// its body is an abstraction that binds a variable of the left side. Both abstractions of `\w x. w [[t]]` are
    /// examples.
    pub is_key: bool,
    pub body: ClauseBody,
}

#[derive(Clone, Debug)]
pub struct ClauseNode {
    pub form: Form,
    /// There is one entry for each variable that the node binds. If the left side binds the same variable, the entry
    /// has the path of that binding node and the variable's index in it.
    pub binders: Vec<Option<(Path, BinderIndex)>>,
    pub parts: Vec<ClauseBody>,
}

/// A call of one of the translation's functions on the right side, such as `(l : G, K)`.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: ClauseFunction,
    pub subject: ClauseSubject,
    /// The sort of the subject. It is `None` if the subject is a metavariable `T` that matches every sort.
    pub sort: Option<Sort>,
    /// There is one entry for each source variable that is bound around the subject, outermost first. The entry says
    /// which variables of the right side stand for it.
    pub scope: Vec<ImageVariables>,
    /// The arguments after the subject. Each comes with the path of the source node that it is attributed to, which is
    /// the lowest node above all the parts that the argument translates.
    pub arguments: Vec<(ClauseBody, Path)>,
    /// Where the call is in the theory file.
    pub span: Span,
}

/// The variables of a clause that stand for one variable of the source.
#[derive(Clone, Debug)]
pub enum ImageVariables {
    /// One variable, with the same name as the source variable.
    Variable(DeBruijnIndex),
    /// Several variables, such as `g_a` and `k_a`, each with its prefix. The image of `a` itself has no prefix.
    Family(Vec<(Option<Name>, DeBruijnIndex)>),
}

/// The first argument of a call on the right side.
#[derive(Clone, Debug)]
pub enum ClauseSubject {
    /// The part at this path of the expression that the clause has matched.
    Part(Path),
    /// A source expression that is built from the matched parts.
    Built(Template),
}

impl ClauseBody {
    /// Lists this right side and all its parts, in pre-order.
    pub fn all(&self) -> Vec<&ClauseBody> {
        let parts: Vec<&ClauseBody> = match self {
            ClauseBody::Own(_) | ClauseBody::Matched(..) | ClauseBody::Type(_) => Vec::new(),
            ClauseBody::Node(node) => node.parts.iter().collect(),
            ClauseBody::Lam(abstraction) => vec![&abstraction.body],
            ClauseBody::Unit(body) | ClauseBody::TypeApp(body, _) => vec![body],
            ClauseBody::App(parts) | ClauseBody::Drop(parts) | ClauseBody::Substitution(parts) => {
                parts.iter().collect()
            }
            ClauseBody::Abbreviation(body, arguments) => arguments.iter().chain([&**body]).collect(),
            ClauseBody::Call(call) => call.arguments.iter().map(|(argument, _)| argument).collect(),
        };
        std::iter::once(self).chain(parts.into_iter().flat_map(ClauseBody::all)).collect()
    }

    /// Returns the path of the lowest source node that is a proper ancestor of every part that this body translates.
    pub(super) fn source_node_path(&self) -> Path {
        let parents = self.all().into_iter().filter_map(|part| match part {
            ClauseBody::Call(call) if let ClauseSubject::Part(path) = &call.subject => {
                Some(&path[..path.len().saturating_sub(1)])
            }
            _ => None,
        });
        let common_prefix =
            parents.reduce(|one, other| &one[..one.iter().zip(other).take_while(|(a, b)| a == b).count()]);
        Path(common_prefix.unwrap_or_default().to_vec())
    }
}
