//! From the text of a theory to its sections, their lines, and the expressions in those. No calculus is known yet.

use super::lines::lines;
use crate::source::text::shorten;
use crate::source::{Diagnostic, Grammar, Rule, Span};
use crate::syntax::{Form, Name};
use pest::Parser;
use pest::error::InputLocation;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

impl Word {
    pub fn error(&self, message: String) -> Diagnostic {
        Diagnostic::at(self.span.clone(), message)
    }

    /// What it names, or the look-up's error at its place.
    pub fn look_up<T>(&self, find: impl FnOnce(&str) -> Result<T, String>) -> Result<T, Diagnostic> {
        find(&self.name).map_err(|message| self.error(message))
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub syn: Syn,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Syn {
    Letter(Name),
    Bot,
    Top,
    Binder(fn(Name) -> Form, Word, Box<Node>),
    /// The `x. v` of `t(u, x. v)`
    Dotted(Word, Box<Node>),
    /// Two or more things side by side
    Row(Vec<Node>),
    /// `(a)` or `(a, b)`
    Group(Vec<Node>),
    /// `(T : G, K)`, with `T` first
    Colon(Vec<Node>),
    Bar(Box<Node>),
    Braces(Box<Node>),
    List(Vec<Node>),
    Command(Box<[Node; 2]>),
    Cons(Box<[Node; 2]>),
    Arrow(Box<[Node; 2]>),
    Append {
        sides: Box<[Node; 2]>,
        is_lazy: bool,
    },
    /// `[t; G]`
    Drop(Box<[Node; 2]>),
    /// `[value/x]body`
    Substitution(Word, Box<[Node; 2]>),
    Not(Box<Node>),
    Star(Box<Node>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Calculus,
    Translation,
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub kind: Kind,
    pub id: Word,
    /// What it extends, or for a translation the calculus that it is from.
    pub base: Option<Word>,
    pub is_extension: bool,
}

#[derive(Clone, Debug)]
pub enum Line {
    Rule {
        id: Word,
        is_lazy: bool,
        sides: [Node; 2],
        conditions: Vec<[Word; 2]>,
        text: String,
    },
    Without(Word),
    Rename([Word; 2]),
    /// A rule, and the calculus that has it.
    Take([Word; 2]),
    /// The lines that follow are for this calculus.
    From(Word),
    /// The calculi that a translation covers.
    Only(Vec<Word>),
    Abbreviation([Node; 2]),
    Clause([Node; 2]),
    Type([Node; 2]),
    Variable {
        is_covariable: bool,
        sides: [Node; 2],
    },
}

#[derive(Clone, Debug)]
pub struct Section {
    pub heading: Heading,
    pub(super) lines: Vec<(Line, Span)>,
}

/// Reads the pairs of one line, which starts at this offset of its file.
#[derive(Clone, Copy)]
struct Reader(usize);

fn joined(syn: Syn, first: &Span, last: &Span) -> Node {
    Node { syn, span: first.start..last.end }
}

impl Reader {
    fn span(self, pair: &Pair) -> Span {
        self.0 + pair.as_span().start()..self.0 + pair.as_span().start() + pair.as_str().trim_end().len()
    }

    fn word(self, pair: &Pair) -> Word {
        Word { name: pair.as_str().replace(['′', '’'], "'").into(), span: self.span(pair) }
    }

    fn words(self, pair: &Pair, rule: Rule) -> Vec<Word> {
        pair.clone().into_inner().filter(|inner| inner.as_rule() == rule).map(|inner| self.word(&inner)).collect()
    }

    fn patterns(self, pair: &Pair) -> Result<Vec<Node>, Diagnostic> {
        pair.clone()
            .into_inner()
            .filter(|inner| inner.as_rule() == Rule::pattern)
            .map(|inner| self.node(&inner))
            .collect()
    }

    /// The grammar has counted them.
    fn exactly<T, const N: usize>(self, pair: &Pair, all: Vec<T>) -> Result<[T; N], Diagnostic> {
        all.try_into().map_err(|_| Diagnostic::at(self.span(pair), "something is missing here"))
    }

    fn sides<const N: usize>(self, pair: &Pair) -> Result<[Node; N], Diagnostic> {
        self.exactly(pair, self.patterns(pair)?)
    }

    fn only(self, pair: &Pair) -> Result<Box<Node>, Diagnostic> {
        self.sides(pair).map(|[only]| Box::new(only))
    }

    fn node(self, pair: &Pair) -> Result<Node, Diagnostic> {
        let span = self.span(pair);
        let syn = match pair.as_rule() {
            Rule::pattern => return self.chain(pair),
            Rule::pattern_binder => return self.binder(pair),
            Rule::pattern_group => self.group(pair)?,
            Rule::pattern_braces => Syn::Braces(self.only(pair)?),
            Rule::pattern_bar => Syn::Bar(self.only(pair)?),
            Rule::pattern_command => Syn::Command(Box::new(self.sides(pair)?)),
            Rule::pattern_list if has(pair, Rule::semicolon) => Syn::Drop(Box::new(self.sides(pair)?)),
            Rule::pattern_list => match &self.patterns(pair)?[..] {
                [Node { syn: Syn::List(inner), .. }] if inner.len() == 1 => Syn::Bar(Box::new(inner[0].clone())),
                elements => Syn::List(elements.to_vec()),
            },
            Rule::bot => Syn::Bot,
            Rule::top => Syn::Top,
            _ => Syn::Letter(self.word(pair).name),
        };
        Ok(Node { syn, span })
    }

    fn chain(self, pair: &Pair) -> Result<Node, Diagnostic> {
        let inner: Vec<Pair> = pair.clone().into_inner().collect();
        let left = self.row(&inner[0])?;
        let [_, operator, right] = &inner[..] else { return Ok(left) };
        let sides = Box::new([left, self.node(right)?]);
        let syn = match operator.as_rule() {
            Rule::cons => Syn::Cons(sides),
            Rule::arrow => Syn::Arrow(sides),
            other => Syn::Append { sides, is_lazy: other == Rule::lazy_append },
        };
        Ok(Node { syn, span: self.span(pair) })
    }

    /// From tight to loose: `*`, substitutions, juxtaposition, `¬`.
    fn row(self, pair: &Pair) -> Result<Node, Diagnostic> {
        let whole = |mut row: Vec<Node>| {
            row.reverse();
            let span = row.first()?.span.start..row.last()?.span.end;
            if row.len() == 1 { row.pop() } else { Some(Node { syn: Syn::Row(row), span }) }
        };
        let mut row: Vec<Node> = Vec::new();
        let mut stars: Vec<Span> = Vec::new();
        for part in pair.clone().into_inner().rev() {
            let span = self.span(&part);
            let nothing_after =
                || Diagnostic::at(span.clone(), format!("something must come after `{}`", part.as_str()));
            let node = match part.as_rule() {
                Rule::star => {
                    stars.push(span);
                    continue;
                }
                Rule::not => {
                    let operand = whole(std::mem::take(&mut row)).ok_or_else(nothing_after)?;
                    joined(Syn::Not(Box::new(operand.clone())), &span, &operand.span)
                }
                Rule::pattern_list if has(&part, Rule::slash) => {
                    let body = row.pop().ok_or_else(nothing_after)?;
                    let [variable] = self.exactly(&part, self.words(&part, Rule::letter))?;
                    joined(Syn::Substitution(variable, Box::new([*self.only(&part)?, body.clone()])), &span, &body.span)
                }
                _ => self.node(&part)?,
            };
            row.push(stars.drain(..).rev().fold(node, |node, star| joined(Syn::Star(Box::new(node)), &span, &star)));
        }
        whole(row)
            .filter(|_| stars.is_empty())
            .ok_or_else(|| Diagnostic::at(self.span(pair), "a type must come before `*`"))
    }

    fn binder(self, pair: &Pair) -> Result<Node, Diagnostic> {
        let form: fn(Name) -> Form = match pair.clone().into_inner().next().map(|sign| sign.as_rule()) {
            Some(Rule::big_lambda) => Form::TypeLam,
            Some(Rule::forall) => Form::Forall,
            Some(Rule::operator) => Form::OpLam,
            Some(Rule::mu_tilde) => Form::Sel,
            Some(Rule::mu) => Form::Mu,
            _ => Form::Lam,
        };
        let bind = |body: Node, variable: Word| Node {
            syn: Syn::Binder(form, variable, Box::new(body)),
            span: self.span(pair),
        };
        Ok(self.words(pair, Rule::letter).into_iter().rev().fold(*self.only(pair)?, bind))
    }

    fn group(self, pair: &Pair) -> Result<Syn, Diagnostic> {
        let mut parts: Vec<Node> = Vec::new();
        let mut variable: Option<Word> = None;
        for inner in pair.clone().into_inner() {
            match (inner.as_rule(), variable.take()) {
                (Rule::colon, _) => {}
                (Rule::dot, _) => match parts.pop() {
                    Some(Node { syn: Syn::Letter(name), span }) => variable = Some(Word { name, span }),
                    _ => return Err(Diagnostic::at(self.span(&inner), "only a variable can come before this `.`")),
                },
                (_, Some(x)) => parts.push(joined(
                    Syn::Dotted(x.clone(), Box::new(self.node(&inner)?)),
                    &x.span,
                    &self.span(&inner),
                )),
                (_, None) => parts.push(self.node(&inner)?),
            }
        }
        Ok(if has(pair, Rule::colon) { Syn::Colon(parts) } else { Syn::Group(parts) })
    }

    fn heading(self, pair: &Pair) -> Heading {
        let mut words = self.words(pair, Rule::id);
        let kind = if has(pair, Rule::kw_calculus) { Kind::Calculus } else { Kind::Translation };
        Heading { kind, id: words.remove(0), base: words.pop(), is_extension: has(pair, Rule::kw_extends) }
    }

    fn line(self, pair: &Pair) -> Result<Line, Diagnostic> {
        let ids = self.words(pair, Rule::id);
        Ok(match pair.as_rule() {
            Rule::rule_line => {
                let conditions = pair.clone().into_inner().filter(|inner| inner.as_rule() == Rule::condition);
                let conditions =
                    conditions.map(|condition| self.exactly(&condition, self.words(&condition, Rule::letter)));
                let sides: [Node; 2] = self.sides(pair)?;
                let text: Vec<&str> =
                    pair.as_str()[sides[0].span.start - self.span(pair).start..].split_whitespace().collect();
                let [id] = self.exactly(pair, ids)?;
                Line::Rule {
                    id,
                    is_lazy: has(pair, Rule::kw_lazy),
                    conditions: conditions.collect::<Result<_, _>>()?,
                    text: text.join(" "),
                    sides,
                }
            }
            Rule::without => self.exactly(pair, ids).map(|[id]| Line::Without(id))?,
            Rule::rename => Line::Rename(self.exactly(pair, ids)?),
            Rule::take => Line::Take(self.exactly(pair, ids)?),
            Rule::from => self.exactly(pair, ids).map(|[id]| Line::From(id))?,
            Rule::only => Line::Only(ids),
            Rule::abbreviation => Line::Abbreviation(self.sides(pair)?),
            Rule::type_clause => Line::Type(self.sides(pair)?),
            Rule::variable_type => {
                Line::Variable { is_covariable: has(pair, Rule::kw_covariable), sides: self.sides(pair)? }
            }
            _ => Line::Clause(self.sides(pair)?),
        })
    }
}

fn has(pair: &Pair, rule: Rule) -> bool {
    pair.clone().into_inner().any(|inner| inner.as_rule() == rule)
}

fn misread(line: &str, start: usize, location: &InputLocation) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = *location;
    let usage = match line.split(' ').next() {
        Some("calculus") => "a calculus starts `calculus ID extends ID`",
        Some("translation") => "a translation starts `translation ID from CALCULUS` or `translation ID extends ID`",
        Some("rule" | "lazy") => "a rule is `rule NAME: LEFT => RIGHT`, and may end `if x not in T`",
        Some("without" | "rename" | "take") => "write `without NAME`, `rename NAME to NAME` or `take NAME from ID`",
        _ => "a clause is `LEFT = RIGHT`",
    };
    match line[at..].split(' ').next().filter(|word| !word.is_empty()) {
        Some(word) => Diagnostic::at(
            start + at..start + at + word.len(),
            format!("`{}` does not fit here; {usage}", shorten(word, 20)),
        ),
        None => Diagnostic::at(start..start + line.len(), format!("this line stops too soon; {usage}")),
    }
}

pub fn sections(text: &str) -> Result<Vec<Section>, Diagnostic> {
    let (blanked, spans) = lines(text)?;
    let mut sections: Vec<Section> = Vec::new();
    for span in spans {
        let (line, reader) = (&blanked[span.clone()], Reader(span.start));
        let pairs =
            Grammar::parse(Rule::theory_line, line).map_err(|error| misread(line, span.start, &error.location))?;
        for pair in pairs.take(1) {
            match sections.last_mut() {
                _ if pair.as_rule() == Rule::heading => {
                    sections.push(Section { heading: reader.heading(&pair), lines: Vec::new() })
                }
                Some(section) => section.lines.push((reader.line(&pair)?, span.clone())),
                None => {
                    return Err(Diagnostic::at(
                        span,
                        "a theory starts with `calculus ID extends ID` or `translation ID from CALCULUS`",
                    ));
                }
            }
        }
    }
    Ok(sections)
}
