//! The items of a file: declarations, definitions, exercises, and things to work on.

use super::{Builder, Pair, name, span};
use crate::notation::options::Options;
use crate::notation::surface::{Entry, Id, Sign, Syn, Variable};
use crate::source::{Diagnostic, Rule, Span};

/// Words that start a definition elsewhere. As the name of one with parameters, each is far more likely a slip.
const NOT_NAMES: [(&str, &str); 9] = [
    ("def", "def"),
    ("dfe", "def"),
    ("define", "def"),
    ("definition", "def"),
    ("val", "def"),
    ("type", "type"),
    ("tpye", "type"),
    ("let", "let"),
    ("letrec", "let"),
];

impl Builder<'_> {
    pub(super) fn item(&mut self, pair: Pair) -> Result<(), Diagnostic> {
        let rule = pair.as_rule();
        self.surface.has_new_spelling |= matches!(rule, Rule::definition | Rule::chain | Rule::proof);
        let entry = match rule {
            Rule::expr if !pair.as_str().trim().is_empty() => Entry::Work(self.expr(pair)?),
            Rule::definition => {
                refuse_misspelt_keyword(&pair)?;
                self.definition(pair).map(|(variable, value)| Entry::Def(variable, value))?
            }
            Rule::chain | Rule::proof => self.exercise(pair)?,
            _ => return self.declaration(pair),
        };
        self.surface.entries.push(entry);
        Ok(())
    }

    fn declaration(&mut self, pair: Pair) -> Result<(), Diagnostic> {
        let (rule, mut names, mut annotation) = (pair.as_rule(), Vec::new(), None);
        for inner in pair.into_inner() {
            match inner.as_rule() {
                Rule::calculus_id => self.surface.entries.push(Entry::Calculus(span(&inner))),
                Rule::kw_def => self.surface.has_new_spelling |= self.source.get(span(&inner)) == Some("let"),
                Rule::name => names.push(self.declare(&inner)),
                Rule::expr => annotation = Some(self.expr(inner)?),
                Rule::definition => {
                    let (variable, value) = self.definition(inner)?;
                    self.surface
                        .entries
                        .push(if rule == Rule::def { Entry::Def } else { Entry::Type }(variable, value));
                }
                _ => {}
            }
        }
        let entry = if rule == Rule::domain { Entry::Domain } else { Entry::Assume };
        self.surface.entries.extend(names.into_iter().map(|variable| entry(Variable { annotation, ..variable })));
        Ok(())
    }

    fn declare(&mut self, pair: &Pair) -> Variable {
        let name = name(pair.as_str());
        self.whole.insert(name);
        Variable { name, span: span(pair), annotation: None }
    }

    /// `f x : A = t` is `f = \x. (t : A)`.
    pub(super) fn definition(&mut self, pair: Pair) -> Result<(Variable, Id), Diagnostic> {
        let mut inner: Vec<Pair> = pair.into_inner().collect();
        // `let rec f = …` is as `let f = …`.
        let first = usize::from(inner[0].as_str() == "rec" && inner[1].as_rule() == Rule::name);
        let mut variable = self.declare(&inner[first]);
        let parameters =
            inner.iter().rposition(|pair| matches!(pair.as_rule(), Rule::name | Rule::variables)).unwrap_or(0);
        let rest: Vec<Id> = inner.drain(parameters + 1..).map(|pair| self.expr(pair)).collect::<Result<_, _>>()?;
        let (annotation, mut value) = (rest.first().copied().filter(|_| rest.len() == 2), rest[rest.len() - 1]);
        let parameters = self.variables(inner.into_iter().skip(first + 1))?;
        let whole = self.surface.span(value);
        if matches!(self.surface[value], Syn::Blank) {
            variable.annotation = annotation.filter(|_| parameters.is_empty());
            return Ok((variable, value));
        }
        match annotation {
            Some(ty) if !parameters.is_empty() => value = self.surface.add(Syn::Ascribed(value, ty), whole.clone()),
            annotation => variable.annotation = annotation,
        }
        for parameter in parameters.into_iter().rev() {
            self.surface.has_new_spelling = true;
            let span = parameter.span.start..whole.end;
            value = self.surface.add(Syn::Binder(Sign::Lambda, Box::new(parameter), value), span);
        }
        Ok((variable, value))
    }

    fn exercise(&mut self, pair: Pair) -> Result<Entry, Diagnostic> {
        let (rule, inner) = (pair.as_rule(), Vec::from_iter(pair.into_inner()));
        let (keyword, first) = (span(&inner[0]), self.expr(inner[3].clone())?);
        let options = Options::read(inner[2].clone(), 0, rule == Rule::proof)?;
        let name = Variable { name: name(inner[1].as_str()), span: span(&inner[1]), annotation: None };
        let mut answer = |pair: &Pair| (pair.as_rule() != Rule::blank).then(|| self.expr(pair.clone())).transpose();
        if rule == Rule::proof {
            return Ok(Entry::Proof {
                keyword,
                name,
                options,
                goal: first,
                proof: inner.get(4).map(answer).transpose()?.flatten(),
            });
        }
        let link = |pairs: &[Pair]| Ok((span(&pairs[0]), answer(&pairs[1])?));
        let links = inner[4..].chunks_exact(2).map(link).collect::<Result<Vec<(Span, Option<Id>)>, Diagnostic>>()?;
        Ok(Entry::Chain { keyword, name, options, first, links })
    }
}

fn refuse_misspelt_keyword(definition: &Pair) -> Result<(), Diagnostic> {
    let mut names = definition.clone().into_inner().take_while(|pair| pair.as_rule() == Rule::name);
    let Some((first, _)) = names.next().zip(names.next()) else { return Ok(()) };
    NOT_NAMES.iter().find(|(word, _)| word.eq_ignore_ascii_case(first.as_str())).map_or(Ok(()), |(_, meant)| {
        Err(Diagnostic::at(span(&first), format!("`{}` is no declaration; did you mean `{meant}`?", first.as_str())))
    })
}
