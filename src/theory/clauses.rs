//! The lines of a translation: clauses for terms, and for types.

use super::letters::{Left, lacked};
use super::parse::{Line, Node, Section, Syn, Word};
use super::schema::schema;
use super::shape::Sorter;
use crate::rewrite::{Pattern, Template};
use crate::signature::Signature;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Form, Index, Name, Path, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// `[[T]]`
    Bar,
    /// `(T : …)`, with so many parameters
    Colon(usize),
    /// `name(T, …)`
    Named(Name, usize),
}

/// A right side. A variable of the clause is given by how many others are bound between it and its binder. The
/// parameters are outermost.
#[derive(Clone, Debug)]
pub enum Target {
    Own(Index),
    /// The variable that the left side matched here.
    Matched(Path),
    /// With the place where the left side binds its variable, if it does.
    Lam {
        name: Name,
        binder: Option<Path>,
        body: Box<Target>,
    },
    App(Box<[Target; 2]>),
    /// `s(G)`
    Unit(Box<Target>),
    /// `[t; G]`
    Drop(Box<[Target; 2]>),
    /// `[value/x]body`, which is done at once
    Substitution(Box<[Target; 2]>),
    /// The subject is built under binders for these variables of the clause, outermost first.
    Call {
        function: Function,
        subject: Template,
        sort: Option<Sort>,
        scope: Vec<Index>,
        arguments: Vec<Target>,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub function: Function,
    /// `None` if the pattern is `T`.
    pub sort: Option<Sort>,
    pub pattern: Pattern,
    pub target: Target,
    /// In the paper's notation.
    pub schema: [String; 2],
}

#[derive(Clone, Debug)]
pub enum TypeTarget {
    Part(Path),
    Bot,
    Arrow(Box<[TypeTarget; 2]>),
    Bar(Box<TypeTarget>),
    Star(Box<TypeTarget>),
}

#[derive(Clone, Debug, Default)]
pub struct TypeClauses {
    pub bar: Vec<(Pattern, TypeTarget)>,
    pub star: Vec<(Pattern, TypeTarget)>,
    pub variable: Vec<(Pattern, TypeTarget)>,
    pub covariable: Vec<(Pattern, TypeTarget)>,
}

#[derive(Clone, Debug, Default)]
pub struct Clauses {
    /// The first that matches is used.
    pub terms: Vec<Clause>,
    /// How many of them are the section's own.
    pub own: usize,
    pub types: TypeClauses,
}

impl Clauses {
    /// The clauses for terms, without those that an earlier one with the same left side replaces.
    pub fn in_use(&self) -> impl Iterator<Item = &Clause> {
        let is_replaced = |place: usize, Clause { function, sort, pattern, .. }: &Clause| {
            let mut earlier = self.terms[..place].iter();
            earlier.any(|other| other.function == *function && other.sort == *sort && other.pattern == *pattern)
        };
        self.terms
            .iter()
            .enumerate()
            .filter(move |(place, clause)| !is_replaced(*place, clause))
            .map(|(_, clause)| clause)
    }
}

impl Target {
    pub fn parts(&self) -> &[Target] {
        match self {
            Target::Own(_) | Target::Matched(_) => &[],
            Target::Lam { body, .. } | Target::Unit(body) => std::slice::from_ref(body),
            Target::App(parts) | Target::Drop(parts) | Target::Substitution(parts) => &parts[..],
            Target::Call { arguments, .. } => arguments,
        }
    }

    pub fn has_unit(&self) -> bool {
        matches!(self, Target::Unit(_)) || self.parts().iter().any(Target::has_unit)
    }
}

/// The function that an expression calls, its subject, and the rest of its arguments.
fn call(row: &[Node]) -> Option<(Function, &[Node])> {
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

/// Reads the right side of one clause.
struct Right<'a> {
    sorter: Sorter,
    left: &'a Left,
    functions: &'a [Function],
}

impl Right<'_> {
    fn is_function(&self, node: &Node, scope: &[Name]) -> bool {
        let Syn::Letter(name) = node.syn else { return false };
        let is_defined =
            self.functions.iter().any(|function| matches!(function, Function::Named(known, _) if *known == name));
        (is_defined || name == "s") && !scope.contains(&name)
    }

    fn target(&self, node: &Node, scope: &[Name]) -> Result<Target, Diagnostic> {
        let with = |name: Name| [scope, &[name]].concat();
        let both = |[one, other]: &[Node; 2], inner: &[Name]| {
            Ok::<_, Diagnostic>(Box::new([self.target(one, scope)?, self.target(other, inner)?]))
        };
        match &node.syn {
            Syn::Letter(name) => self.variable(&Word { name: *name, span: node.span.clone() }, scope),
            Syn::Group(parts) if parts.len() == 1 => self.target(&parts[0], scope),
            Syn::Binder(form, x, body) if matches!(form(x.name), Form::Lam(_)) => {
                let binder = self.left.binder(x.name).map(|binder| binder.path.clone());
                Ok(Target::Lam { name: x.name, binder, body: Box::new(self.target(body, &with(x.name))?) })
            }
            Syn::Drop(sides) => Ok(Target::Drop(both(sides, scope)?)),
            Syn::Substitution(x, sides) => Ok(Target::Substitution(both(sides, &with(x.name))?)),
            Syn::Bar(_) | Syn::Colon(_) => self.call(std::slice::from_ref(node), scope),
            Syn::Row(row) => self.row(row, scope),
            _ => Err(Diagnostic::at(
                node.span.clone(),
                "the right side of a clause is a λ-term, which has no such form; translate it, as in `[[t]]`",
            )),
        }
    }

    fn row(&self, row: &[Node], scope: &[Name]) -> Result<Target, Diagnostic> {
        let is_call = matches!(row, [.., name, Node { syn: Syn::Group(_), .. }] if self.is_function(name, scope));
        let (function, argument) = row.split_at(row.len() - 1 - usize::from(is_call));
        let argument = if is_call { self.call(argument, scope) } else { self.target(&argument[0], scope) };
        if function.is_empty() { argument } else { Ok(Target::App(Box::new([self.row(function, scope)?, argument?]))) }
    }

    fn variable(&self, word: &Word, scope: &[Name]) -> Result<Target, Diagnostic> {
        let error = |message: String| Err(Diagnostic::at(word.span.clone(), message));
        match (scope.iter().rev().position(|name| *name == word.name), self.left.letter(word.name)) {
            (Some(index), _) => Ok(Target::Own(index as Index)),
            (_, Some(letter)) if letter.class != crate::rewrite::Class::Variable => error(format!(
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

    fn call(&self, row: &[Node], scope: &[Name]) -> Result<Target, Diagnostic> {
        let span = row[0].span.start..row[row.len() - 1].span.end;
        let Some((function, [subject, arguments @ ..])) = call(row) else {
            return Err(Diagnostic::at(span, "this is no call"));
        };
        if function == Function::Named("s".into(), 0) {
            return Ok(Target::Unit(Box::new(self.target(subject, scope)?)));
        }
        if !self.functions.contains(&function) {
            return Err(Diagnostic::at(
                span,
                format!("no clause defines this function with {} parameters after its subject", arguments.len()),
            ));
        }
        // Only the variables that the subject can have are put around it, so that its parts need not be renumbered.
        let mut names = Vec::new();
        letters_in(subject, &mut names);
        let needed = |x: Name| {
            names
                .iter()
                .any(|name| *name == x || self.left.letter(*name).is_some_and(|letter| letter.scope.contains(&x)))
        };
        let visible = self.left.binders.iter().filter(|binder| needed(binder.name));
        let around: Vec<((Name, Sort), Index)> = visible
            .filter_map(|binder| {
                Some(((binder.name, binder.sort?), scope.iter().rev().position(|name| *name == binder.name)? as Index))
            })
            .collect();
        let (binders, indexes): (Vec<(Name, Sort)>, Vec<Index>) = around.into_iter().unzip();
        let sort = match subject.syn {
            Syn::Letter(name) if let Some(letter) = self.left.letter(name) => letter.sort,
            _ => Some(self.sorter.sort_of(subject)),
        };
        let read_as = sort.unwrap_or(Sort::Term);
        let subject = self.left.template(&self.sorter.shaped(subject, read_as)?, read_as, &binders)?;
        let arguments = arguments.iter().map(|argument| self.target(argument, scope)).collect::<Result<_, _>>()?;
        Ok(Target::Call { function, subject, sort, scope: indexes, arguments, span })
    }
}

fn head(left: &Node) -> Result<(Function, &[Node]), Diagnostic> {
    let head = call(std::slice::from_ref(left))
        .filter(|(function, _)| !matches!(function, Function::Named(name, _) if *name == "s"));
    head.ok_or_else(|| {
        Diagnostic::at(
            left.span.clone(),
            "a clause defines `[[T]]`, `(T : …)` or `name(T, …)`, where the name is not `s`",
        )
    })
}

fn clause(sorter: Sorter, sides @ [left, right]: &[Node; 2], functions: &[Function]) -> Result<Clause, Diagnostic> {
    let (function, parts) = head(left)?;
    let (letters, pattern) = Left::read(sorter, &parts[0])?;
    let mut parameters: Vec<Name> = Vec::new();
    for parameter in &parts[1..] {
        match parameter.syn {
            Syn::Letter(name)
                if !parameters.contains(&name) && letters.letter(name).or(letters.binder(name)).is_none() =>
            {
                parameters.push(name)
            }
            _ => {
                return Err(Diagnostic::at(
                    parameter.span.clone(),
                    "a parameter is a name that the clause has for nothing else",
                ));
            }
        }
    }
    let is_any = letters.letters.first().is_some_and(|letter| letter.sort.is_none());
    let target = Right { sorter, left: &letters, functions }.target(right, &parameters)?;
    Ok(Clause {
        function,
        sort: (!is_any).then(|| sorter.sort_of(&parts[0])),
        pattern,
        target,
        schema: sides.each_ref().map(schema),
    })
}

fn type_target(left: &Left, node: &Node) -> Result<TypeTarget, Diagnostic> {
    let inside = |node: &Node| type_target(left, node);
    let not = |a: TypeTarget| TypeTarget::Arrow(Box::new([a, TypeTarget::Bot]));
    Ok(match &node.syn {
        Syn::Letter(name) => TypeTarget::Part(
            left.letter(*name).ok_or_else(|| lacked(&Word { name: *name, span: node.span.clone() }))?.path.clone(),
        ),
        Syn::Group(parts) if parts.len() == 1 => inside(&parts[0])?,
        Syn::Bot => TypeTarget::Bot,
        Syn::Top => not(TypeTarget::Bot),
        Syn::Not(a) => not(inside(a)?),
        Syn::Arrow(sides) => TypeTarget::Arrow(Box::new([inside(&sides[0])?, inside(&sides[1])?])),
        Syn::Bar(a) => TypeTarget::Bar(Box::new(inside(a)?)),
        Syn::Star(a) => TypeTarget::Star(Box::new(inside(a)?)),
        _ => return Err(Diagnostic::at(node.span.clone(), "a type must come here")),
    })
}

fn type_clause(sorter: Sorter, subject: &Node, right: &Node) -> Result<(Pattern, TypeTarget), Diagnostic> {
    if sorter.sort_of(subject) != Sort::Type {
        return Err(Diagnostic::at(subject.span.clone(), "a type must come here, such as `A`, `X` or `A -> B`"));
    }
    let (left, pattern) = Left::read(sorter, subject)?;
    Ok((pattern, type_target(&left, right)?))
}

impl Section {
    /// Its own clauses, and then those that it inherits. `source` is the id of the calculus, and its forms.
    pub fn clauses(&self, (id, signature): (&str, Signature), inherited: &Clauses) -> Result<Clauses, Diagnostic> {
        let sorter = Sorter { signature, id: id.into() };
        let mut functions: Vec<Function> = inherited.terms.iter().map(|clause| clause.function).collect();
        for (line, _) in &self.lines {
            if let Line::Clause([left, _]) = line {
                functions.push(head(left)?.0);
            }
        }
        let mut own = Clauses::default();
        for (line, span) in &self.lines {
            let types = &mut own.types;
            match line {
                Line::Clause(sides) => own.terms.push(clause(sorter, sides, &functions)?),
                Line::Type([Node { syn: Syn::Bar(a), .. }, right]) => types.bar.push(type_clause(sorter, a, right)?),
                Line::Type([Node { syn: Syn::Star(a), .. }, right]) => types.star.push(type_clause(sorter, a, right)?),
                Line::Type([left, _]) => {
                    return Err(Diagnostic::at(left.span.clone(), "`type` defines `[[A]]` or `A*`"));
                }
                Line::Variable { is_covariable: true, sides: [a, right] } => {
                    types.covariable.push(type_clause(sorter, a, right)?)
                }
                Line::Variable { is_covariable: false, sides: [a, right] } => {
                    types.variable.push(type_clause(sorter, a, right)?)
                }
                Line::Rule { .. } | Line::Without(_) | Line::Rename(_) | Line::Take(_) => {
                    return Err(Diagnostic::at(
                        span.clone(),
                        "a rule belongs to a calculus; start one with `calculus ID extends ID`",
                    ));
                }
            }
        }
        own.own = own.terms.len();
        own.terms.extend_from_slice(&inherited.terms);
        own.types.bar.extend_from_slice(&inherited.types.bar);
        own.types.star.extend_from_slice(&inherited.types.star);
        own.types.variable.extend_from_slice(&inherited.types.variable);
        own.types.covariable.extend_from_slice(&inherited.types.covariable);
        Ok(own)
    }
}
