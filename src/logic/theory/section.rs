//! This file turns the text of a theory into sections and their lines. The expressions of a line stay tokens, since
//! they cannot be read before the forms of the calculus are known.

use super::lines::{lines, text_of};
use crate::logic::syntax::Name;
use crate::logic::tokens::{self, Token, span_of};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Span};
use std::fmt::Display;

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

impl Word {
    pub(super) fn of(token: &Token) -> Word {
        Word { name: token.text, span: token.span() }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span.clone(), message)
    }

    /// Looks the word up with `find`, and reports a failure at the word's place.
    pub fn look_up<T, E: Display>(&self, find: impl FnOnce(&str) -> Result<T, E>) -> Result<T, Diagnostic> {
        find(&self.name).map_err(|error| self.error(error.to_string()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Calculus,
    Translation,
    /// The section only makes claims about a calculus or a translation that exists.
    About,
}

#[derive(Clone, Debug)]
pub struct SectionHeading {
    pub kind: SectionKind,
    pub id: Word,
    /// The calculus or translation that the section extends, or else the calculus that a translation is from.
    pub base: Option<Word>,
    pub is_extension: bool,
    /// The calculus that a translation goes to, if the heading names one.
    pub target: Option<Word>,
}

/// The rest of a line after its keyword and its name. It is never empty.
pub type Body = Vec<Token>;

#[derive(Clone, Debug)]
pub enum TheoryLine {
    Form(Word, Body),
    /// The calculus has declared domains (§5.2).
    Domains,
    Class {
        letter: Word,
        is_context: bool,
        body: Body,
    },
    Typing(Word, Body),
    Function(Body),
    Homomorphic(Word),
    Rule {
        id: Word,
        is_lazy: bool,
        body: Body,
    },
    /// A rule, and the sentence that it carries.
    Say(Word, Token),
    Without(Word),
    Rename([Word; 2]),
    /// A rule, and the calculus that has it.
    Take([Word; 2]),
    /// The lines that follow are for this calculus.
    From(Word),
    /// The calculi that a translation covers.
    Only(Vec<Word>),
    Abbreviation(Body),
    Clause(Body),
    /// `homomorphic [[t]]`
    HomomorphicImage,
    Type(Body),
    Variable {
        is_covariable: bool,
        body: Body,
    },
}

#[derive(Clone, Debug)]
pub struct Section {
    pub heading: SectionHeading,
    pub(super) lines: Vec<(TheoryLine, Span)>,
    /// The name and the body of each `claim` line.
    pub claims: Vec<(Word, Body)>,
}

/// The advice on how to write a line that starts with this keyword.
pub fn usage(keyword: &str) -> &'static str {
    match keyword {
        "calculus" => "a calculus starts `calculus ID` or `calculus ID extends ID`",
        "translation" => {
            "a translation starts `translation ID from CALCULUS`, perhaps with `to CALCULUS`, or `translation ID extends ID`"
        }
        "form" => "a form is `form NAME: t ::= ROW`, as in `form pair: t ::= <t, u>`",
        "class" | "context" => "write `class V ::= PATTERN | PATTERN` or `context D ::= _ | D t`",
        "typing" => "a typing rule is `typing NAME: PREMISE ; PREMISE => CONCLUSION`",
        "function" | "homomorphic" => "write `function name(PATTERN, …) = RIGHT` or `homomorphic name`",
        "rule" | "lazy" => "a rule is `rule NAME: LEFT => RIGHT`, and may end `if x not in T`",
        "say" => "write `say RULE: \"a sentence\"`",
        "without" | "rename" | "take" => "write `without NAME`, `rename NAME to NAME` or `take NAME from ID`",
        "about" => "write `about ID`, with the id of a calculus or a translation",
        "claim" => "a claim is `claim NAME: PREMISE ; PREMISE => CONCLUSION or CONCLUSION`",
        "domains" => "`domains` stands alone on its line",
        _ => "a clause is `LEFT = RIGHT`",
    }
}

/// A line, and the tokens of it that are still to be read.
struct LineCursor<'a> {
    line: &'a [Token],
    rest: &'a [Token],
}

impl LineCursor<'_> {
    fn misfit(&self) -> Diagnostic {
        let usage = usage(&self.line[0].text);
        match self.rest.first() {
            Some(token) => token.error(format!("`{}` does not fit here; {usage}", shorten(&token.text, 20))),
            None => Diagnostic::at(span_of(self.line), format!("this line stops too soon; {usage}")),
        }
    }

    /// Skips the next token if it has this text, and returns whether it did.
    fn passes(&mut self, text: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|token| token.is(text));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.passes(text) { Ok(()) } else { Err(self.misfit()) }
    }

    fn word(&mut self, length: usize) -> Result<Word, Diagnostic> {
        let (word, rest) = self.rest.split_at_checked(length).filter(|_| length > 0).ok_or_else(|| self.misfit())?;
        self.rest = rest;
        Ok(Word { name: text_of(word).into(), span: span_of(word) })
    }

    fn id(&mut self) -> Result<Word, Diagnostic> {
        let rest = self.rest;
        let is_in_id = |place: &usize| {
            let token = &rest[*place];
            let is_letter =
                token.kind == tokens::TokenKind::Word || token.is_among(&["-", "λ", "μ", "μ\u{303}", "'", "′"]);
            is_letter && (*place == 0 || rest[place - 1].touches(token))
        };
        self.word((0..rest.len()).take_while(is_in_id).count())
    }

    /// Reads an id, which this word or sign must follow.
    fn id_before(&mut self, text: &str) -> Result<Word, Diagnostic> {
        let id = self.id()?;
        self.expect(text).map(|()| id)
    }

    fn body(&mut self) -> Result<Body, Diagnostic> {
        if self.rest.is_empty() { Err(self.misfit()) } else { Ok(std::mem::take(&mut self.rest).to_vec()) }
    }

    fn end<T>(&self, read: T) -> Result<T, Diagnostic> {
        if self.rest.is_empty() { Ok(read) } else { Err(self.misfit()) }
    }

    fn heading(&mut self, kind: SectionKind) -> Result<SectionHeading, Diagnostic> {
        let id = self.id()?;
        let is_extension = kind != SectionKind::About && self.passes("extends");
        let base =
            (is_extension || kind == SectionKind::Translation && self.passes("from")).then(|| self.id()).transpose()?;
        let target =
            (kind == SectionKind::Translation && !is_extension && self.passes("to")).then(|| self.id()).transpose()?;
        self.end(SectionHeading { kind, id, base, is_extension, target })
    }

    fn line(&mut self, kind: SectionKind) -> Result<TheoryLine, Diagnostic> {
        let keyword = self.line[0].text;
        // In a translation, a function may have a keyword as its name.
        let is_call = self.rest.first().is_some_and(|next| next.is("("));
        let line = match keyword.as_str() {
            "def" => TheoryLine::Abbreviation(self.body()?),
            "type" => TheoryLine::Type(self.body()?),
            "variable" | "covariable" => {
                TheoryLine::Variable { is_covariable: keyword == "covariable", body: self.body()? }
            }
            "function" if kind == SectionKind::Calculus || !is_call => TheoryLine::Function(self.body()?),
            _ if is_call => return Ok(TheoryLine::Clause(self.line.to_vec())),
            "form" => TheoryLine::Form(self.id_before(":")?, self.body()?),
            "domains" => TheoryLine::Domains,
            "class" | "context" => {
                let letter = self.id_before("::")?;
                self.expect("=")?;
                TheoryLine::Class { letter, is_context: keyword == "context", body: self.body()? }
            }
            "typing" => {
                let name = self.word(self.rest.iter().take_while(|token| !token.is(":")).count())?;
                self.expect(":")?;
                TheoryLine::Typing(name, self.body()?)
            }
            "homomorphic" if kind == SectionKind::Translation => {
                let letter = self.body()?.into_iter().filter(|token| !token.is_among(&["[", "]", "⟦", "⟧"])).count();
                if letter != 1 || !self.line[1].is_among(&["[", "⟦"]) {
                    return Err(Diagnostic::at(span_of(self.line), "in a translation, write `homomorphic [[t]]`"));
                }
                TheoryLine::HomomorphicImage
            }
            "homomorphic" if self.rest.first().is_some_and(|next| next.is("@")) => {
                TheoryLine::Homomorphic(self.word(1)?)
            }
            "homomorphic" => TheoryLine::Homomorphic(self.id()?),
            "lazy" | "rule" => {
                let is_lazy = keyword == "lazy";
                is_lazy.then(|| self.expect("rule")).transpose()?;
                TheoryLine::Rule { id: self.id_before(":")?, is_lazy, body: self.body()? }
            }
            "say" => {
                let rule = self.id_before(":")?;
                let sentence = self.rest.first().filter(|token| token.kind == tokens::TokenKind::Quoted);
                let sentence = *sentence.ok_or_else(|| self.misfit())?;
                self.word(1).map(|_| TheoryLine::Say(rule, sentence))?
            }
            "without" => TheoryLine::Without(self.id()?),
            "rename" => TheoryLine::Rename([self.id_before("to")?, self.id()?]),
            "take" => TheoryLine::Take([self.id_before("from")?, self.id()?]),
            "from" => TheoryLine::From(self.id()?),
            "only" => {
                let mut ids = vec![self.id()?];
                while self.passes(",") {
                    ids.push(self.id()?);
                }
                TheoryLine::Only(ids)
            }
            _ => return Ok(TheoryLine::Clause(self.line.to_vec())),
        };
        self.end(line)
    }
}

impl TheoryLine {
    fn kind(&self) -> SectionKind {
        match self {
            TheoryLine::From(_)
            | TheoryLine::Only(_)
            | TheoryLine::Abbreviation(_)
            | TheoryLine::Clause(_)
            | TheoryLine::HomomorphicImage
            | TheoryLine::Type(_)
            | TheoryLine::Variable { .. } => SectionKind::Translation,
            _ => SectionKind::Calculus,
        }
    }
}

impl Section {
    fn add(&mut self, line: TheoryLine, span: Span) -> Result<(), Diagnostic> {
        let why = match (self.heading.kind, line.kind()) {
            (SectionKind::About, _) => "only `claim` lines can follow `about`",
            (SectionKind::Calculus, SectionKind::Translation) => {
                "this line belongs to a translation; a calculus has `rule NAME: LEFT => RIGHT`, and lines that start with `form`, `class`, `context`, `typing` or `function`"
            }
            (SectionKind::Translation, SectionKind::Calculus) => {
                "this line belongs to a calculus; start one with `calculus ID extends ID`"
            }
            _ => {
                self.lines.push((line, span));
                return Ok(());
            }
        };
        Err(Diagnostic::at(span, why))
    }
}

pub fn sections(text: &str) -> Result<Vec<Section>, Diagnostic> {
    let mut sections: Vec<Section> = Vec::new();
    for line in &lines(text)? {
        let mut cursor = LineCursor { line, rest: &line[1..] };
        let kind = match line[0].text.as_str() {
            _ if line.get(1).is_some_and(|next| next.is("(")) => None,
            "calculus" => Some(SectionKind::Calculus),
            "translation" => Some(SectionKind::Translation),
            "about" => Some(SectionKind::About),
            _ => None,
        };
        match (kind, sections.last_mut()) {
            (Some(kind), _) => {
                sections.push(Section { heading: cursor.heading(kind)?, lines: Vec::new(), claims: Vec::new() })
            }
            (None, Some(section)) if line[0].is("claim") && line.get(1).is_none_or(|next| !next.is("(")) => {
                section.claims.push((cursor.id_before(":")?, cursor.body()?))
            }
            (None, Some(section)) => section.add(cursor.line(section.heading.kind)?, span_of(line))?,
            (None, None) => {
                let why = "a theory starts with `calculus ID`, `calculus ID extends ID`, `translation ID from CALCULUS` or `about ID`";
                return Err(Diagnostic::at(span_of(line), why));
            }
        }
    }
    Ok(sections)
}
