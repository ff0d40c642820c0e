//! Sorting an expression of a theory into the forms of a calculus.

use super::parse::{Node, Syn, Word};
use crate::rewrite::{Append, Class};
use crate::signature::{Shape, Signature};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Form, Name, Sort};

pub enum Shaped {
    Letter(Word),
    Node(Form, Vec<Shaped>, Span),
    Substitution(Word, Box<[Shaped; 2]>, Span),
    Append(Append, Box<[Shaped; 2]>, Span),
}

type Sorted = Result<Shaped, Diagnostic>;

/// What a name matches, by its first letter. `T` has no one sort.
pub fn meaning(word: &Word) -> Result<(Option<Sort>, Class), Diagnostic> {
    let mut letters = word.name.chars();
    let meaning = match letters.next() {
        Some('t' | 'u' | 'v') => Some((Some(Sort::Term), Class::Any)),
        Some('V') => Some((Some(Sort::Term), Class::Value)),
        Some('x' | 'y' | 'z') => Some((Some(Sort::Term), Class::Variable)),
        Some('l' | 'e') => Some((Some(Sort::CoTerm), Class::Any)),
        Some('E') => Some((Some(Sort::CoTerm), Class::Context)),
        Some('a' | 'b') => Some((Some(Sort::CoTerm), Class::Variable)),
        Some('c') => Some((Some(Sort::Command), Class::Any)),
        Some('T') => Some((None, Class::Any)),
        Some('A' | 'B') => Some((Some(Sort::Type), Class::Any)),
        Some('X' | 'Y') => Some((Some(Sort::Type), Class::Variable)),
        _ => None,
    };
    meaning.filter(|_| letters.all(|c| c.is_numeric() || c == '\'')).ok_or_else(|| {
        let letters = "t u v V for terms, l e E for co-terms, c, T, x y z, a b, and A B X Y for types";
        Diagnostic::at(word.span.clone(), format!("`{}` is no letter of a pattern; those are {letters}", word.name))
    })
}

fn span_of(row: &[Node]) -> Span {
    row[0].span.start..row[row.len() - 1].span.end
}

fn written(form: Form) -> &'static str {
    match form {
        Form::Lam(_) => "λx. t",
        Form::App => "t u",
        Form::GApp => "t(u, l)",
        Form::Braces => "{c}",
        Form::Nil => "[]",
        Form::Cons => "u :: l",
        Form::Sel(_) => "(x) c",
        Form::Cut => "t l",
        Form::Mu(_) => "μa. c",
        Form::TypeLam(_) => "ΛX. t",
        Form::TypeApp => "t A",
        Form::TypeCons => "A :: l",
        Form::Forall(_) => "∀X. A",
        Form::OpLam(_) => "⋋X. A",
        Form::OpApp => "A B",
        _ => "A → B",
    }
}

/// `(x)`, which may start a selection.
fn lone(node: &Node) -> Option<Word> {
    let Syn::Group(parts) = &node.syn else { return None };
    let [Node { syn: Syn::Letter(name), span }] = &parts[..] else { return None };
    let word = Word { name: *name, span: span.clone() };
    meaning(&word).ok().is_none_or(|(_, class)| class == Class::Variable).then_some(word)
}

#[derive(Clone, Copy)]
pub struct Sorter {
    pub signature: Signature,
    /// The calculus, for messages.
    pub id: Name,
}

impl Sorter {
    /// The sort that an expression's outer form suggests.
    pub fn sort_of(self, node: &Node) -> Sort {
        match &node.syn {
            Syn::Letter(name) => {
                meaning(&Word { name: *name, span: 0..0 }).ok().and_then(|(sort, _)| sort).unwrap_or(Sort::Term)
            }
            Syn::Group(parts) if parts.len() == 1 => self.sort_of(&parts[0]),
            Syn::Substitution(_, sides) => self.sort_of(&sides[1]),
            Syn::Binder(form, x, _) => match form(x.name) {
                Form::Sel(_) => Sort::CoTerm,
                Form::Forall(_) | Form::OpLam(_) => Sort::Type,
                Form::Lam(_) if x.name.starts_with(['X', 'Y']) => Sort::Type,
                _ => Sort::Term,
            },
            Syn::Row(row) if self.sort_of(&row[0]) == Sort::Type => Sort::Type,
            Syn::Row(row) if self.signature.shape >= Shape::Multiary && lone(&row[0]).is_some() => Sort::CoTerm,
            Syn::Row(_) if self.signature.has_commands() => Sort::Command,
            Syn::Command(_) => Sort::Command,
            Syn::List(_) | Syn::Cons(_) | Syn::Append { .. } | Syn::Dotted(..) => Sort::CoTerm,
            Syn::Bot | Syn::Top | Syn::Arrow(_) | Syn::Not(_) => Sort::Type,
            _ => Sort::Term,
        }
    }

    fn lacks(self, span: &Span, form: &str) -> Diagnostic {
        Diagnostic::at(span.clone(), format!("{} has no form `{form}`", self.id))
    }

    /// Refuses a form that the calculus lacks, or that is of another sort.
    fn admit(self, form: Form, sort: Sort, span: &Span) -> Result<(), Diagnostic> {
        match self.signature.sort_of(form) {
            None => Err(self.lacks(span, written(form))),
            Some(found) if found != sort => Err(Diagnostic::at(
                span.clone(),
                format!("this is a {}, but a {} must come here", found.noun(), sort.noun()),
            )),
            Some(_) => Ok(()),
        }
    }

    fn node(self, form: Form, parts: &[&[Node]], sort: Sort, span: &Span) -> Sorted {
        self.admit(form, sort, span)?;
        let part = |(child, row): (usize, &&[Node])| self.row(row, self.signature.sort_of_child(form, child));
        Ok(Shaped::Node(form, parts.iter().enumerate().map(part).collect::<Result<_, _>>()?, span.clone()))
    }

    fn pair(self, form: Form, sides: &[Node; 2], sort: Sort, span: &Span) -> Sorted {
        self.node(form, &[&sides[..1], &sides[1..]], sort, span)
    }

    fn list_form(self, element: &Node) -> Form {
        if self.sort_of(element) == Sort::Type { Form::TypeCons } else { Form::Cons }
    }

    pub fn shaped(self, node: &Node, sort: Sort) -> Sorted {
        let (span, shape) = (&node.span, self.signature.shape);
        let one = std::slice::from_ref;
        match &node.syn {
            Syn::Letter(name) => Ok(Shaped::Letter(Word { name: *name, span: span.clone() })),
            Syn::Group(parts) if parts.len() == 1 => self.shaped(&parts[0], sort),
            Syn::Row(row) => self.row(row, sort),
            Syn::Binder(form, x, body) => match form(x.name) {
                Form::Sel(_) if shape != Shape::Classical => Err(self.lacks(span, "μ̃x. c")),
                Form::Lam(x) if sort == Sort::Type => self.node(Form::OpLam(x), &[one(body)], sort, span),
                form => self.node(form, &[one(body)], sort, span),
            },
            Syn::Dotted(x, body) if shape == Shape::General => self.node(Form::Sel(x.name), &[one(body)], sort, span),
            Syn::Braces(body) => self.node(Form::Braces, &[one(body)], sort, span),
            Syn::Command(_) if shape != Shape::Classical => Err(self.lacks(span, "⟨t | e⟩")),
            Syn::Command(sides) => self.pair(Form::Cut, sides, sort, span),
            Syn::Cons(sides) => self.pair(self.list_form(&sides[0]), sides, sort, span),
            Syn::List(elements) => match elements.split_first() {
                None => self.node(Form::Nil, &[], sort, span),
                Some((first, rest)) => {
                    let rest = Node { syn: Syn::List(rest.to_vec()), span: span.clone() };
                    self.node(self.list_form(first), &[one(first), one(&rest)], sort, span)
                }
            },
            Syn::Arrow(sides) => self.pair(Form::Arrow, sides, sort, span),
            Syn::Bot => self.node(Form::Bot, &[], sort, span),
            Syn::Not(a) => {
                self.pair(Form::Arrow, &[(**a).clone(), Node { syn: Syn::Bot, span: span.clone() }], sort, span)
            }
            Syn::Top => self.shaped(
                &Node { syn: Syn::Not(Box::new(Node { syn: Syn::Bot, span: span.clone() })), span: span.clone() },
                sort,
            ),
            Syn::Substitution(x, sides) => {
                let value = self.shaped(&sides[0], variable_sort(x)?)?;
                Ok(Shaped::Substitution(x.clone(), Box::new([value, self.shaped(&sides[1], sort)?]), span.clone()))
            }
            Syn::Append { sides, is_lazy } => self.append(sides, *is_lazy, sort, span),
            Syn::Dotted(..) => Err(self.lacks(span, "t(u, x. v)")),
            Syn::Group(_) => Err(Diagnostic::at(span.clone(), format!("a {} must come here", sort.noun()))),
            Syn::Colon(_) | Syn::Bar(_) | Syn::Drop(_) | Syn::Star(_) => Err(Diagnostic::at(
                span.clone(),
                format!("this is of a translation's target, but a {} of {} must come here", sort.noun(), self.id),
            )),
        }
    }

    fn append(self, [l, other]: &[Node; 2], is_lazy: bool, sort: Sort, span: &Span) -> Sorted {
        let is_generalised = self.signature.has_generalised_arguments();
        let other = match (&other.syn, self.signature.shape) {
            (_, Shape::Plain | Shape::Classical) => return Err(self.lacks(span, "l @ E")),
            _ if is_lazy && !is_generalised => return Err(self.lacks(span, "l @lazy S")),
            _ if sort != Sort::CoTerm => {
                return Err(Diagnostic::at(
                    span.clone(),
                    format!("`@` gives a co-term, but a {} must come here", sort.noun()),
                ));
            }
            (Syn::Group(pair), _) if is_generalised && pair.len() == 2 => {
                let pair = vec![self.shaped(&pair[0], Sort::Term)?, self.shaped(&pair[1], Sort::CoTerm)?];
                Shaped::Node(Form::Cons, pair, other.span.clone())
            }
            _ if is_generalised => {
                return Err(Diagnostic::at(other.span.clone(), "a generalised argument `(u, l)` must follow `@` here"));
            }
            _ => self.shaped(other, Sort::CoTerm)?,
        };
        Ok(Shaped::Append(
            Append { is_lazy, signature: self.signature },
            Box::new([self.shaped(l, sort)?, other]),
            span.clone(),
        ))
    }

    /// One thing, or several side by side.
    fn row(self, row: &[Node], sort: Sort) -> Sorted {
        let (span, shape) = (&span_of(row), self.signature.shape);
        let (function, argument) = row.split_at(row.len() - 1);
        let selection = (1..row.len() - usize::from(row.len() > 1)).find(|place| lone(&row[*place]).is_some());
        match (sort, shape, &argument[0].syn) {
            _ if function.is_empty() => self.shaped(&row[0], sort),
            (Sort::Type, ..) => self.node(Form::OpApp, &[function, argument], sort, span),
            (Sort::CoTerm, ..) => match lone(&row[0]) {
                Some(_) if matches!(shape, Shape::Classical | Shape::General) => Err(self.lacks(span, "(x) c")),
                Some(x) => self.node(Form::Sel(x.name), &[&row[1..]], sort, span),
                None => Err(Diagnostic::at(span.clone(), "a co-term must come here")),
            },
            (_, Shape::Plain, _) if self.sort_of(&argument[0]) == Sort::Type => {
                self.node(Form::TypeApp, &[function, argument], sort, span)
            }
            (_, Shape::Plain, _) => self.node(Form::App, &[function, argument], sort, span),
            (_, Shape::General | Shape::Multiary, Syn::Group(pair)) if pair.len() == 2 => {
                self.node(Form::GApp, &[function, &pair[..1], &pair[1..]], sort, span)
            }
            (_, Shape::General | Shape::Multiary | Shape::Classical, _) => Err(self.lacks(span, "t u")),
            // A selection takes all that follows it.
            (_, Shape::Explicit | Shape::Sequent, _) => {
                let (t, l) = row.split_at(selection.unwrap_or(row.len() - 1));
                self.node(Form::Cut, &[t, l], sort, span)
            }
        }
    }
}

/// The sort of the `x` of `[t/x]`.
pub fn variable_sort(x: &Word) -> Result<Sort, Diagnostic> {
    match meaning(x)? {
        (Some(sort), Class::Variable) => Ok(sort),
        _ => Err(Diagnostic::at(x.span.clone(), format!("a variable must come here, and `{}` is none", x.name))),
    }
}
