//! This file splits a theory file into sections, and classifies the lines of each section by their keywords.
//!
//! A *section* starts with a heading such as `calculus mine extends jmse`, and defines one calculus or one translation.
//! The expressions in a line stay tokens here. They cannot be parsed until the *forms* of the calculus, which are the
//! constructors of its syntax, are known. `docs/theories.md` describes each kind of line.

use super::lines::{lines, text_of};
use crate::logic::syntax::Name;
use crate::logic::tokens::{self, Token, span_of};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Span};
use std::fmt::Display;

/// A name with its span in the file, so that an error can point at it.
#[derive(Clone, Debug)]
pub struct SpannedName {
    pub name: Name,
    pub span: Span,
}

impl SpannedName {
    pub(super) fn of(token: &Token) -> SpannedName {
        SpannedName { name: token.text, span: token.span() }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span.clone(), message)
    }

    /// Looks the name up with `find`. An error from `find` is reported at the name's span.
    pub fn look_up<T, E: Display>(&self, find: impl FnOnce(&str) -> Result<T, E>) -> Result<T, Diagnostic> {
        find(&self.name).map_err(|error| self.error(error.to_string()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Calculus,
    Translation,
    /// The section starts `about ID`. It only states claims about a calculus or a translation that is defined
    /// elsewhere.
    About,
}

#[derive(Clone, Debug)]
pub struct SectionHeading {
    pub kind: SectionKind,
    pub id: SpannedName,
    /// The id after `extends` or `from`. After `from`, it is the source calculus of a translation.
    pub base: Option<SpannedName>,
    /// Whether the heading has `extends`.
    pub is_extension: bool,
    /// The id after `to`, which is the target calculus of a translation.
    pub target: Option<SpannedName>,
}

/// The rest of a line after its keyword and its name. It is never empty.
pub type LineTokens = Vec<Token>;

/// One line of a section, other than a claim. Most variants hold the name after the keyword, and the rest of the line.
#[derive(Clone, Debug)]
pub enum TheoryLine {
    /// `form pair: t ::= <t, u>`
    Form(SpannedName, LineTokens),
    /// `domains` says that type variables are declared with their kinds (§5.2 of the paper on λJmse).
    Domains,
    /// `class V ::= x | \x. t` or `context D ::= _ | D t`
    Class { metavariable: SpannedName, is_context: bool, body: LineTokens },
    /// `typing NAME: PREMISES => CONCLUSION`
    Typing(SpannedName, LineTokens),
    /// `function name(PATTERN, …) = RIGHT`
    Function(LineTokens),
    /// `homomorphic name` makes a function recurse into the parts of any argument that its clauses do not match.
    Homomorphic(SpannedName),
    /// `rule NAME: LEFT => RIGHT`. A `lazy rule` replaces the rule of the same name when the user asks for `--lazy-pi`.
    Rule { id: SpannedName, is_lazy: bool, body: LineTokens },
    /// `say RULE: "…"` gives the sentence that explains a step by that rule.
    Say(SpannedName, Token),
    /// `without RULE` removes an inherited rule.
    Without(SpannedName),
    /// `rename OLD to NEW` renames a rule.
    Rename([SpannedName; 2]),
    /// `take RULE from CALCULUS` copies a rule.
    Take([SpannedName; 2]),
    /// `from CALCULUS` says that the following clauses translate that calculus.
    From(SpannedName),
    /// `only ID, ID` restricts a translation to these source calculi.
    Only(Vec<SpannedName>),
    /// `def name(A, …) = RIGHT`
    Abbreviation(LineTokens),
    /// One equation of a translation, such as `[[t u]] = [[t]] [[u]]`, where `[[t]]` is the translation of `t`.
    Clause(LineTokens),
    /// `homomorphic [[t]]` translates each remaining form to the target's form of the same name.
    HomomorphicImage,
    /// An equation that translates types, such as `type [[A]] = A`.
    Type(LineTokens),
    /// `variable A = …` or `covariable A = …` gives the type that a variable of type `A` has after translation.
    Variable { is_covariable: bool, body: LineTokens },
}

#[derive(Clone, Debug)]
pub struct Section {
    pub heading: SectionHeading,
    pub(super) lines: Vec<(TheoryLine, Span)>,
    /// The name and the body of each `claim` line.
    pub claims: Vec<(SpannedName, LineTokens)>,
}

/// Returns the advice on how to write a line that starts with this keyword.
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

/// A line, with the tokens that are still to be read.
struct LineCursor<'a> {
    line: &'a [Token],
    rest: &'a [Token],
}

impl LineCursor<'_> {
    fn usage_error(&self) -> Diagnostic {
        let usage = usage(&self.line[0].text);
        match self.rest.first() {
            Some(token) => token.error(format!("`{}` does not fit here; {usage}", shorten(&token.text, 20))),
            None => Diagnostic::at(span_of(self.line), format!("this line stops too soon; {usage}")),
        }
    }

    /// Skips the next token if it has this text, and returns whether it did.
    fn skip_if_next(&mut self, text: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|token| token.is(text));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.skip_if_next(text) { Ok(()) } else { Err(self.usage_error()) }
    }

    /// Joins the next `length` tokens into one name.
    fn spanned_name(&mut self, length: usize) -> Result<SpannedName, Diagnostic> {
        let (name_tokens, rest) =
            self.rest.split_at_checked(length).filter(|_| length > 0).ok_or_else(|| self.usage_error())?;
        self.rest = rest;
        Ok(SpannedName { name: text_of(name_tokens).into(), span: span_of(name_tokens) })
    }

    /// Reads an id such as `lambda-mu`, which may consist of several tokens with no space between them.
    fn id(&mut self) -> Result<SpannedName, Diagnostic> {
        let rest = self.rest;
        let is_in_id = |index: &usize| {
            let token = &rest[*index];
            let may_be_in_id =
                token.kind == tokens::TokenKind::Word || token.is_among(&["-", "λ", "μ", "μ\u{303}", "'", "′"]);
            may_be_in_id && (*index == 0 || rest[index - 1].touches(token))
        };
        self.spanned_name((0..rest.len()).take_while(is_in_id).count())
    }

    /// Reads an id, and then expects a token with this text.
    fn id_before(&mut self, text: &str) -> Result<SpannedName, Diagnostic> {
        let id = self.id()?;
        self.expect(text).map(|()| id)
    }

    fn body(&mut self) -> Result<LineTokens, Diagnostic> {
        if self.rest.is_empty() { Err(self.usage_error()) } else { Ok(std::mem::take(&mut self.rest).to_vec()) }
    }

    /// Returns `parsed` if the whole line has been read, and otherwise an error.
    fn expect_end<T>(&self, parsed: T) -> Result<T, Diagnostic> {
        if self.rest.is_empty() { Ok(parsed) } else { Err(self.usage_error()) }
    }

    /// Reads the rest of a heading, such as `mine extends jmse` or `cps from jmse to lambda`.
    fn heading(&mut self, kind: SectionKind) -> Result<SectionHeading, Diagnostic> {
        let id = self.id()?;
        let is_extension = kind != SectionKind::About && self.skip_if_next("extends");
        let has_base = is_extension || (kind == SectionKind::Translation && self.skip_if_next("from"));
        let base = has_base.then(|| self.id()).transpose()?;
        let has_target = kind == SectionKind::Translation && !is_extension && self.skip_if_next("to");
        let target = has_target.then(|| self.id()).transpose()?;
        self.expect_end(SectionHeading { kind, id, base, is_extension, target })
    }

    /// Reads a line of a section of this kind. A line that starts with no keyword is a clause of a translation.
    fn line(&mut self, kind: SectionKind) -> Result<TheoryLine, Diagnostic> {
        let keyword = self.line[0].text;
        // A translation may define a function whose name is a keyword. So a line such as `rule(t) = …`, where `(`
        // follows the first word, is a clause.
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
                let metavariable = self.id_before("::")?;
                self.expect("=")?;
                TheoryLine::Class { metavariable, is_context: keyword == "context", body: self.body()? }
            }
            "typing" => {
                let name = self.spanned_name(self.rest.iter().take_while(|token| !token.is(":")).count())?;
                self.expect(":")?;
                TheoryLine::Typing(name, self.body()?)
            }
            "homomorphic" if kind == SectionKind::Translation => {
                // The body must be one metavariable in brackets, as in `[[t]]` or `⟦t⟧`.
                let name_count =
                    self.body()?.into_iter().filter(|token| !token.is_among(&["[", "]", "⟦", "⟧"])).count();
                if name_count != 1 || !self.line[1].is_among(&["[", "⟦"]) {
                    return Err(Diagnostic::at(span_of(self.line), "in a translation, write `homomorphic [[t]]`"));
                }
                TheoryLine::HomomorphicImage
            }
            // `@` names the function that appends co-terms. It is not a word, so `id` would refuse it.
            "homomorphic" if self.rest.first().is_some_and(|next| next.is("@")) => {
                TheoryLine::Homomorphic(self.spanned_name(1)?)
            }
            "homomorphic" => TheoryLine::Homomorphic(self.id()?),
            "lazy" | "rule" => {
                let is_lazy = keyword == "lazy";
                if is_lazy {
                    self.expect("rule")?;
                }
                TheoryLine::Rule { id: self.id_before(":")?, is_lazy, body: self.body()? }
            }
            "say" => {
                let rule = self.id_before(":")?;
                let sentence = self.rest.first().filter(|token| token.kind == tokens::TokenKind::Quoted);
                let sentence = *sentence.ok_or_else(|| self.usage_error())?;
                self.rest = &self.rest[1..];
                TheoryLine::Say(rule, sentence)
            }
            "without" => TheoryLine::Without(self.id()?),
            "rename" => TheoryLine::Rename([self.id_before("to")?, self.id()?]),
            "take" => TheoryLine::Take([self.id_before("from")?, self.id()?]),
            "from" => TheoryLine::From(self.id()?),
            "only" => {
                let mut ids = vec![self.id()?];
                while self.skip_if_next(",") {
                    ids.push(self.id()?);
                }
                TheoryLine::Only(ids)
            }
            _ => return Ok(TheoryLine::Clause(self.line.to_vec())),
        };
        self.expect_end(line)
    }
}

impl TheoryLine {
    /// The kind of section in which this line may stand.
    fn section_kind(&self) -> SectionKind {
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
    /// Adds a line, or refuses it if it belongs in another kind of section.
    fn add(&mut self, line: TheoryLine, span: Span) -> Result<(), Diagnostic> {
        let why = match (self.heading.kind, line.section_kind()) {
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

/// Splits the text of a theory file into its sections.
pub fn sections(text: &str) -> Result<Vec<Section>, Diagnostic> {
    let mut sections: Vec<Section> = Vec::new();
    for line in &lines(text)? {
        let mut cursor = LineCursor { line, rest: &line[1..] };
        // A line such as `about(t) = …` or `claim(t) = …` is a clause of a function, and not a heading or a claim.
        let is_call = line.get(1).is_some_and(|next| next.is("("));
        let kind = match line[0].text.as_str() {
            _ if is_call => None,
            "calculus" => Some(SectionKind::Calculus),
            "translation" => Some(SectionKind::Translation),
            "about" => Some(SectionKind::About),
            _ => None,
        };
        match (kind, sections.last_mut()) {
            (Some(kind), _) => {
                sections.push(Section { heading: cursor.heading(kind)?, lines: Vec::new(), claims: Vec::new() })
            }
            (None, Some(section)) if line[0].is("claim") && !is_call => {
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
