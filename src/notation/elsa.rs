//! The `.lc` files of the checker elsa. Layout means nothing in them, and a chain sees every `let`.

use super::document::{Chain, Definition, Document, Exercise, Item, Line, Link, Task};
use super::lexer::Lexer;
use super::parse::{Pair, span, with_stack_for};
use crate::calculus::LAMBDA;
use crate::limit::{Limit, OPEN_BRACKETS, deep};
use crate::source::{Diagnostic, Grammar, Rule, Source, haskell_comment};
use crate::syntax::build::{app, bound, free, lam};
use crate::syntax::{Depth, Expr, Form, Name, NameMap, Sort};
use pest::Parser;
use pest::error::InputLocation;

pub fn is_elsas(source: &Source) -> bool {
    let mut text = source.text.trim_start();
    // The lexer takes `{--` for a brace.
    while let Some(length) = text.starts_with("{-").then(|| haskell_comment(text, 0).ok()).flatten() {
        text = text[length..].trim_start();
    }
    source.has_ending("lc")
        && Lexer::new(text).next().is_some_and(|first| matches!(&text[first.span], "let" | "eval" | "conf"))
}

/// The text with spaces for its comments and white space, and how deep its brackets nest.
fn blanked(text: &str) -> Result<(String, usize), Diagnostic> {
    let (mut out, mut open, mut depth) = (String::with_capacity(text.len()), Vec::new(), 0);
    while let Some(c) = text[out.len()..].chars().next() {
        let (at, rest) = (out.len(), &text[out.len()..]);
        let blank = match c {
            '-' if rest.starts_with("--") => rest.find('\n').unwrap_or(rest.len()),
            '{' if rest.starts_with("{-") => haskell_comment(text, at)?,
            _ if c.is_whitespace() => c.len_utf8(),
            _ => 0,
        };
        out.extend(std::iter::repeat_n(if blank > 0 { ' ' } else { c }, blank.max(1)));
        match c {
            '(' if open.len() == OPEN_BRACKETS => return Err(Diagnostic::at(at..at + 1, Limit::Brackets.to_string())),
            '(' => open.push(at),
            ')' if open.pop().is_none() => return Err(Diagnostic::at(at..at + 1, "this `)` closes nothing")),
            _ => {}
        }
        depth = depth.max(open.len());
    }
    open.pop()
        .map_or(Ok((out, depth)), |at| Err(Diagnostic::at(at..at + 1, "this `(` is never closed; a `)` is missing")))
}

#[derive(Default)]
struct Builder {
    lets: NameMap<Expr>,
    /// The depths at which each name is bound.
    scope: NameMap<Vec<Depth>>,
    depth: Depth,
}

impl Builder {
    /// With the names of `let`s as free variables.
    fn folded(&mut self, term: Pair) -> Result<Expr, Diagnostic> {
        let (whole, mut row): (_, Option<Expr>) = (span(&term), None);
        // Each open binder, with what stands before it in its row.
        let mut binders: Vec<(Name, Option<Expr>)> = Vec::new();
        let applied = |head: Option<Expr>, part: Expr| Some(head.into_iter().fold(part, |part, head| app(head, part)));
        for part in term.into_inner() {
            match part.as_rule() {
                Rule::elsa_binder => {
                    for name in part.into_inner().map(|name| Name::from(name.as_str())) {
                        self.scope.entry(name).or_default().push(self.depth);
                        self.depth += 1;
                        binders.push((name, row.take()));
                    }
                }
                Rule::elsa_name => {
                    let depth = self.scope.get(&part.as_str().into()).and_then(|depths| depths.last());
                    row =
                        applied(row, depth.map_or_else(|| free(part.as_str()), |depth| bound(self.depth - 1 - depth)));
                }
                _ => row = applied(row, deep(|| self.folded(part))?),
            }
        }
        for (name, before) in binders.into_iter().rev() {
            self.scope.entry(name).or_default().pop();
            self.depth -= 1;
            row = row.and_then(|body| applied(before, lam(name, body)));
        }
        row.ok_or_else(|| Diagnostic::at(whole, "a body must come after this `->`"))
    }

    fn line(&mut self, term: Pair) -> Result<Line, Diagnostic> {
        let (span, folded) = (span(&term), self.folded(term)?);
        let term = folded
            .rewrite(|part, _| if let Form::Free(name) = part.form() { self.lets.get(&name).cloned() } else { None });
        Limit::Expression.admit(term.size()).map_err(|limit| Diagnostic::at(span.clone(), limit.to_string()))?;
        Ok(Line { term, span, folded: Some(folded) })
    }

    fn definition(&mut self, parts: &[Pair]) -> Result<Definition, Diagnostic> {
        let (name, line) = (Name::from(parts[0].as_str()), self.line(parts[1].clone())?);
        if let Some(unbound) = line.folded.iter().flat_map(Expr::free_names).find(|name| !self.lets.contains_key(name))
        {
            return Err(Diagnostic::at(line.span, format!("`{unbound}` is neither bound here nor an earlier `let`")));
        }
        if self.lets.insert(name, line.term.clone()).is_some() {
            return Err(Diagnostic::at(span(&parts[0]), format!("two `let`s are named `{name}`")));
        }
        Ok(Definition { name, sort: Sort::Term, value: Some(line.term), assumed: None })
    }

    fn chain(&mut self, parts: &[Pair]) -> Result<Chain, Diagnostic> {
        let first = self.line(parts[2].clone())?;
        let link = |pair: &[Pair]| {
            let line = (pair[1].as_rule() != Rule::blank).then(|| self.line(pair[1].clone())).transpose()?;
            Ok(Link { operator: span(&pair[0]), line })
        };
        let links = parts[3..].chunks_exact(2).map(link).collect::<Result<_, Diagnostic>>()?;
        Ok(Chain { must_end_normal: parts[0].as_str() == "eval", first, links })
    }
}

pub fn read(source: &Source) -> Result<Document, Diagnostic> {
    let (text, depth) = blanked(&source.text)?;
    let pairs = with_stack_for(depth, || Grammar::parse(Rule::elsa_file, &text)).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let message = "this cannot stand here; elsa's files have `let NAME = t`, `eval NAME : t =b> t …` and terms such as `\\x y -> x`";
        Diagnostic::at(at..at, message)
    })?;
    let (mut builder, mut document) = (Builder::default(), Document::empty(&LAMBDA));
    let items = |rule: Rule| {
        pairs.clone().filter(move |item| item.as_rule() == rule).map(|item| Vec::from_iter(item.into_inner()))
    };
    document.definitions = items(Rule::elsa_let).map(|parts| builder.definition(&parts)).collect::<Result<_, _>>()?;
    for parts in items(Rule::elsa_chain) {
        let (chain, declared) = (builder.chain(&parts)?, document.definitions.len());
        document.items.push(Item {
            problem: chain.first.term.clone().into(),
            span: chain.first.span.clone(),
            declared,
        });
        document.exercises.push(Exercise {
            name: parts[1].as_str().into(),
            span: span(&parts[0]).start..span(&parts[1]).end,
            end: span(&parts[parts.len() - 1]).end,
            task: Task::Chain(chain),
            item: Some(document.items.len() - 1),
            declared,
        });
    }
    Ok(document)
}
