//! The right side of a clause: a term of the target, with calls.

use super::letters::{Left, lacked};
use super::parse::{Node, Syn, Word};
use super::shape::{Sorter, variable_sort};
use super::types::{TypeTarget, type_target};
use crate::rewrite::{Class, Pattern, Template};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Form, Index, Name, Path, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// `[[T]]`
    Bar,
    /// `(T : …)`, with so many parameters
    Colon(usize),
    /// `name(T, …)`
    Named(Name, usize),
}

impl Function {
    pub fn parameters(self) -> usize {
        match self {
            Function::Bar => 0,
            Function::Colon(parameters) | Function::Named(_, parameters) => parameters,
        }
    }
}

/// A variable of the clause is given by how many others are bound between it and its binder. The parameters are
/// outermost.
#[derive(Clone, Debug)]
pub enum Target {
    Own(Index),
    /// The variable that the left side matched here.
    Matched(Path),
    Lam(Box<Abstraction>),
    App(Box<[Target; 2]>),
    TypeApp(Box<Target>, TypeTarget),
    /// `s(G)`
    Unit(Box<Target>),
    /// `[t; G]`
    Drop(Box<[Target; 2]>),
    /// `[value/x]body`, which is done at once
    Substitution(Box<[Target; 2]>),
    /// The body of a `def`, which sees only these arguments.
    Abbreviation(Box<Target>, Vec<Target>),
    Call(Box<Call>),
}

#[derive(Clone, Debug)]
pub struct Abstraction {
    pub form: Form,
    /// Where the left side binds its variable, if it does.
    pub binder: Option<Path>,
    /// Its β-step does a source rule's own work: it binds a variable of the source, or comes just before one that does.
    pub is_key: bool,
    pub body: Target,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub function: Function,
    pub subject: Subject,
    /// `None` for a `T` that is the whole left side.
    pub sort: Option<Sort>,
    /// The subject is under binders for these variables of the clause, outermost first.
    pub scope: Vec<Index>,
    /// Each with the path of its owner: the nearest source node above all the parts that the argument translates.
    pub arguments: Vec<(Target, Path)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Subject {
    Part(Path),
    Built(Template),
}

impl Target {
    /// Itself and all its parts.
    pub fn all(&self) -> Vec<&Target> {
        let parts: Vec<&Target> = match self {
            Target::Own(_) | Target::Matched(_) => Vec::new(),
            Target::Lam(abstraction) => vec![&abstraction.body],
            Target::Unit(body) | Target::TypeApp(body, _) => vec![body],
            Target::App(parts) | Target::Drop(parts) | Target::Substitution(parts) => parts.iter().collect(),
            Target::Abbreviation(body, arguments) => arguments.iter().chain([&**body]).collect(),
            Target::Call(call) => call.arguments.iter().map(|(argument, _)| argument).collect(),
        };
        std::iter::once(self).chain(parts.into_iter().flat_map(Target::all)).collect()
    }

    fn owner(&self) -> Path {
        let parents = self.all().into_iter().filter_map(|part| match part {
            Target::Call(call) if let Subject::Part(path) = &call.subject => {
                Some(&path[..path.len().saturating_sub(1)])
            }
            _ => None,
        });
        let shared = parents.reduce(|one, other| &one[..one.iter().zip(other).take_while(|(a, b)| a == b).count()]);
        Path(shared.unwrap_or_default().to_vec())
    }
}

/// The function that an expression calls, its subject, and the rest of its arguments.
pub fn call(row: &[Node]) -> Option<(Function, &[Node])> {
    match row {
        [Node { syn: Syn::Bar(subject), .. }] => Some((Function::Bar, std::slice::from_ref(subject))),
        [Node { syn: Syn::Colon(parts), .. }] => Some((Function::Colon(parts.len() - 1), parts)),
        [Node { syn: Syn::Row(row), .. }] => call(row),
        [Node { syn: Syn::Letter(name), .. }, Node { syn: Syn::Group(parts), .. }] => {
            Some((Function::Named(*name, parts.len() - 1), parts))
        }
        _ => None,
    }
}

fn letters_in(node: &Node, found: &mut Vec<Name>) {
    let parts: &[Node] = match &node.syn {
        Syn::Letter(name) => return found.push(*name),
        Syn::Bot | Syn::Top => &[],
        Syn::Row(parts) | Syn::Group(parts) | Syn::Colon(parts) | Syn::List(parts) => parts,
        Syn::Binder(.., part)
        | Syn::Dotted(_, part)
        | Syn::Bar(part)
        | Syn::Braces(part)
        | Syn::Not(part)
        | Syn::Star(part) => std::slice::from_ref(part),
        Syn::Command(sides)
        | Syn::Cons(sides)
        | Syn::Arrow(sides)
        | Syn::Drop(sides)
        | Syn::Substitution(_, sides)
        | Syn::Append { sides, .. } => &sides[..],
    };
    parts.iter().for_each(|part| letters_in(part, found));
}

/// The names that stand for a function's parameters.
pub fn parameters(nodes: &[Node], left: &Left) -> Result<Vec<Name>, Diagnostic> {
    let mut names: Vec<Name> = Vec::new();
    for node in nodes {
        match node.syn {
            Syn::Letter(name) if !names.contains(&name) && left.letter(name).or(left.binder(name)).is_none() => {
                names.push(name)
            }
            _ => {
                return Err(Diagnostic::at(
                    node.span.clone(),
                    "a parameter is a name that the clause has for nothing else",
                ));
            }
        }
    }
    Ok(names)
}

/// `def name(A, …) = body`
pub struct Abbreviation {
    pub name: Name,
    pub arity: usize,
    pub body: Target,
}

/// Reads the right side of one clause.
pub struct Right<'a> {
    pub sorter: Sorter,
    pub left: &'a Left,
    pub pattern: &'a Pattern,
    pub functions: &'a [Function],
    pub abbreviations: &'a [Abbreviation],
}

impl Right<'_> {
    fn is_function(&self, node: &Node, scope: &[Name]) -> bool {
        let Syn::Letter(name) = node.syn else { return false };
        let is_named = |function: &Function| matches!(function, Function::Named(known, _) if *known == name);
        let is_defined = self.functions.iter().any(is_named) || self.abbreviations.iter().any(|own| own.name == name);
        (is_defined || name == "s") && !scope.contains(&name)
    }

    pub fn target(&self, node: &Node, scope: &[Name]) -> Result<Target, Diagnostic> {
        let both = |[one, other]: &[Node; 2], inner: &[Name]| {
            Ok::<_, Diagnostic>(Box::new([self.target(one, scope)?, self.target(other, inner)?]))
        };
        match &node.syn {
            Syn::Letter(name) => self.variable(&Word { name: *name, span: node.span.clone() }, scope),
            Syn::Group(parts) if parts.len() == 1 => self.target(&parts[0], scope),
            Syn::Binder(form, x, body) if matches!(form(x.name), Form::Lam(_) | Form::TypeLam(_)) => {
                self.abstraction(form(x.name), x, body, scope)
            }
            Syn::Drop(sides) => Ok(Target::Drop(both(sides, scope)?)),
            Syn::Substitution(x, sides) if !self.is_type_variable(x.name) => {
                Ok(Target::Substitution(both(sides, &[scope, &[x.name]].concat())?))
            }
            Syn::Bar(_) | Syn::Colon(_) => self.call(std::slice::from_ref(node), scope),
            Syn::Row(row) => self.row(row, scope),
            _ => Err(Diagnostic::at(
                node.span.clone(),
                "the right side of a clause is a λ-term, which has no such form; translate it, as in `[[t]]`",
            )),
        }
    }

    fn is_type_variable(&self, name: Name) -> bool {
        self.left.binder(name).is_some_and(|binder| binder.sort == Some(Sort::Type))
    }

    fn abstraction(&self, form: Form, x: &Word, body: &Node, scope: &[Name]) -> Result<Target, Diagnostic> {
        if matches!(form, Form::TypeLam(_)) != self.is_type_variable(x.name) {
            return Err(Diagnostic::at(
                x.span.clone(),
                "`Λ` binds the type variables that the left side binds, and no others",
            ));
        }
        let body = self.target(body, &[scope, &[x.name]].concat())?;
        let binds_source = |inner: &Abstraction| matches!(inner.form, Form::Lam(_)) && inner.binder.is_some();
        let is_key = variable_sort(x).is_ok() || matches!(&body, Target::Lam(inner) if binds_source(inner));
        let binder = self.left.binder(x.name).map(|binder| binder.path.clone());
        Ok(Target::Lam(Box::new(Abstraction { form, binder, is_key, body })))
    }

    /// A type as an argument is `B`, `B*` or `[[B]]`, for a letter that no binder of the left side is around.
    fn is_type(&self, node: &Node) -> bool {
        match &node.syn {
            Syn::Star(inside) | Syn::Bar(inside) => self.is_type(inside),
            Syn::Letter(name) => {
                self.left.letter(*name).is_some_and(|letter| letter.sort == Some(Sort::Type) && letter.scope.is_empty())
            }
            _ => false,
        }
    }

    fn row(&self, row: &[Node], scope: &[Name]) -> Result<Target, Diagnostic> {
        let is_call = matches!(row, [.., name, Node { syn: Syn::Group(_), .. }] if self.is_function(name, scope));
        let (function, argument) = row.split_at(row.len() - 1 - usize::from(is_call));
        if !function.is_empty() && self.is_type(&argument[0]) {
            return Ok(Target::TypeApp(Box::new(self.row(function, scope)?), type_target(self.left, &argument[0])?));
        }
        let argument = if is_call { self.call(argument, scope) } else { self.target(&argument[0], scope) };
        if function.is_empty() { argument } else { Ok(Target::App(Box::new([self.row(function, scope)?, argument?]))) }
    }

    fn variable(&self, word: &Word, scope: &[Name]) -> Result<Target, Diagnostic> {
        let error = |message: String| Err(Diagnostic::at(word.span.clone(), message));
        match (scope.iter().rev().position(|name| *name == word.name), self.left.letter(word.name)) {
            (_, letter)
                if self.is_type_variable(word.name) || letter.is_some_and(|letter| letter.sort == Some(Sort::Type)) =>
            {
                error(format!("`{}` is a type, and a term must come here", word.name))
            }
            (Some(index), _) => Ok(Target::Own(index as Index)),
            (_, Some(letter)) if letter.class != Class::Variable => error(format!(
                "`{0}` is a part of the source, not a term of the target; translate it, as in `[[{0}]]`",
                word.name
            )),
            (_, Some(letter)) if letter.scope.is_empty() => Ok(Target::Matched(letter.path.clone())),
            (_, Some(_)) => error(format!(
                "`{0}` may be a variable that the left side binds; translate it, as in `[[{0}]]`",
                word.name
            )),
            _ if self.left.binder(word.name).is_some() => {
                error(format!("`{}` would escape its binder here", word.name))
            }
            _ => Err(lacked(word)),
        }
    }

    /// The variables of the clause that a subject can have. Only those are put around it, so that a part of the left
    /// side need not be renumbered.
    fn around(&self, subject: &Node, scope: &[Name]) -> Vec<((Name, Sort), Index)> {
        let mut names = Vec::new();
        letters_in(subject, &mut names);
        let is_needed = |x: &Name| {
            names.iter().any(|name| name == x || self.left.letter(*name).is_some_and(|letter| letter.scope.contains(x)))
        };
        let fresh = scope.iter().copied().filter(|x| self.left.binder(*x).or(self.left.letter(*x)).is_none());
        let bound = |name: Name| {
            let index = scope.iter().rev().position(|own| *own == name)? as Index;
            Some(((name, variable_sort(&Word { name, span: 0..0 }).ok()?), index))
        };
        self.left.binders.iter().map(|binder| binder.name).chain(fresh).filter(is_needed).filter_map(bound).collect()
    }

    fn call(&self, row: &[Node], scope: &[Name]) -> Result<Target, Diagnostic> {
        let span = row[0].span.start..row[row.len() - 1].span.end;
        let Some((function, all @ [subject, arguments @ ..])) = call(row) else {
            return Err(Diagnostic::at(span, "this is no call"));
        };
        let targets = |nodes: &[Node]| nodes.iter().map(|node| self.target(node, scope)).collect::<Result<Vec<_>, _>>();
        if function == Function::Named("s".into(), 0) {
            return Ok(Target::Unit(Box::new(self.target(subject, scope)?)));
        }
        if let Some(own) = self.abbreviations.iter().find(|own| function == Function::Named(own.name, own.arity - 1)) {
            return Ok(Target::Abbreviation(Box::new(own.body.clone()), targets(all)?));
        }
        if !self.functions.contains(&function) {
            let why = format!("no clause defines this function with {} parameters after its subject", arguments.len());
            return Err(Diagnostic::at(span, why));
        }
        let (binders, indexes): (Vec<(Name, Sort)>, Vec<Index>) = self.around(subject, scope).into_iter().unzip();
        let sort = match subject.syn {
            Syn::Letter(name) if let Some(letter) = self.left.letter(name) => letter.sort,
            _ => Some(self.sorter.sort_of(subject)),
        };
        let read_as = sort.unwrap_or(Sort::Term);
        let template = self.left.template(&self.sorter.shaped(subject, read_as)?, read_as, &binders)?;
        let subject = template.place_in(self.pattern).map_or(Subject::Built(template), Subject::Part);
        let owned = |argument: Target| {
            let owner = argument.owner();
            (argument, owner)
        };
        let arguments = targets(arguments)?.into_iter().map(owned).collect();
        Ok(Target::Call(Box::new(Call { function, subject, sort, scope: indexes, arguments, span })))
    }
}
