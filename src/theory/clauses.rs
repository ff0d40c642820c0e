//! The lines of a translation, and which of them serve a calculus.

use super::letters::Left;
use super::parse::{Line, Node, Section, Syn, Word};
use super::schema::schema;
use super::shape::Sorter;
use super::target::{Abbreviation, Function, Right, Target, call, parameters};
use super::types::{TypeClauses, type_clause};
use crate::rewrite::{Class, Pattern};
use crate::signature::Signature;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Expr, Sort};

#[derive(Clone, Debug)]
pub struct Clause {
    pub function: Function,
    /// `None` if the pattern is `T`.
    pub sort: Option<Sort>,
    pub pattern: Pattern,
    pub target: Target,
    /// In the paper's notation.
    pub schema: [String; 2],
    /// It comes from the translation that this one extends, and so from another text.
    pub is_inherited: bool,
}

/// A translation of one calculus.
#[derive(Clone, Debug, Default)]
pub struct Clauses {
    /// The first that matches is used.
    pub terms: Vec<Clause>,
    pub types: TypeClauses,
}

impl Clauses {
    /// The clause that a call uses.
    #[inline]
    pub fn answering(&self, function: Function, sort: Sort, subject: &Expr) -> Option<&Clause> {
        let mut clauses = self.terms.iter().filter(|clause| clause.function == function);
        clauses.find(|clause| clause.sort.is_none_or(|own| own == sort) && clause.pattern.matches(subject))
    }
}

type Placed = (Line, Span);

/// Lines that were written for one calculus.
#[derive(Clone, Debug)]
pub struct Part {
    home: Signature,
    /// They come before any `from` line, and so serve each calculus whose forms they fit.
    is_shared: bool,
    /// The heading of the translation that inherits them, where a fault of theirs is laid.
    pub heir: Option<Span>,
    lines: Vec<Placed>,
}

impl Section {
    /// The calculi that its `from` lines name.
    pub fn sources(&self) -> impl Iterator<Item = &Word> {
        self.lines.iter().filter_map(|(line, _)| if let Line::From(id) = line { Some(id) } else { None })
    }

    /// The calculi that its `only` lines name.
    pub fn only(&self) -> impl Iterator<Item = &Word> {
        self.lines.iter().flat_map(|(line, _)| if let Line::Only(ids) = line { &ids[..] } else { &[] })
    }

    /// In the order in which they are tried. `signatures` has one for the heading, and then one for each of `sources`.
    pub fn parts(&self, signatures: &[Signature]) -> Vec<Part> {
        let lines = self.lines.split(|(line, _)| matches!(line, Line::From(_)));
        let part = |(place, (lines, home)): (usize, (&[Placed], &Signature))| Part {
            home: *home,
            is_shared: place == 0,
            heir: None,
            lines: lines.to_vec(),
        };
        let mut parts: Vec<Part> = lines.zip(signatures).enumerate().map(part).collect();
        parts.rotate_left(1);
        parts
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

fn abbreviation(sorter: Sorter, [left, right]: &[Node; 2]) -> Result<Abbreviation, Diagnostic> {
    let Ok((Function::Named(name, _), parts)) = head(left) else {
        return Err(Diagnostic::at(left.span.clone(), "write `def name(A, …) = …`, where the name is not `s`"));
    };
    let left = &Left::empty(sorter);
    let reader = Right { sorter, left, pattern: &Pattern::Letter(Class::Any), functions: &[], abbreviations: &[] };
    Ok(Abbreviation { name, arity: parts.len(), body: reader.target(right, &parameters(parts, left)?)? })
}

struct Reader {
    sorter: Sorter,
    functions: Vec<Function>,
    abbreviations: Vec<Abbreviation>,
    clauses: Clauses,
}

impl Reader {
    fn clause(&self, part: &Part, sides @ [left, right]: &[Node; 2]) -> Result<Option<Clause>, Diagnostic> {
        let Reader { sorter, functions, abbreviations, .. } = self;
        let (function, parts) = head(left)?;
        let sort = sorter.sort_of(&parts[0]);
        // `t l` is a command in one calculus and a term in another.
        if sort != (Sorter { signature: part.home, ..*sorter }).sort_of(&parts[0]) {
            return Ok(None);
        }
        let (letters, pattern) = Left::read(*sorter, &parts[0])?;
        let reader = Right { sorter: *sorter, left: &letters, pattern: &pattern, functions, abbreviations };
        let target = reader.target(right, &parameters(&parts[1..], &letters)?)?;
        let is_any = letters.letters.first().is_some_and(|letter| letter.sort.is_none());
        let (schema, is_inherited) = (sides.each_ref().map(schema), part.heir.is_some());
        Ok(Some(Clause { function, sort: (!is_any).then_some(sort), pattern, target, schema, is_inherited }))
    }

    fn add(&mut self, part: &Part, line: &Line, span: &Span) -> Result<(), Diagnostic> {
        let types = &mut self.clauses.types;
        let (function, a, right) = match line {
            Line::Clause(sides) => return self.clause(part, sides).map(|clause| self.clauses.terms.extend(clause)),
            Line::Type([Node { syn: Syn::Bar(a), .. }, right]) => (&mut types.bar, &**a, right),
            Line::Type([Node { syn: Syn::Star(a), .. }, right]) => (&mut types.star, &**a, right),
            Line::Type([left, _]) => return Err(Diagnostic::at(left.span.clone(), "`type` defines `[[A]]` or `A*`")),
            Line::Variable { is_covariable: true, sides: [a, right] } => (&mut types.covariable, a, right),
            Line::Variable { is_covariable: false, sides: [a, right] } => (&mut types.variable, a, right),
            Line::From(_) | Line::Only(_) | Line::Abbreviation(_) => return Ok(()),
            Line::Rule { .. } | Line::Without(_) | Line::Rename(_) | Line::Take(_) => {
                let why = "a rule belongs to a calculus; start one with `calculus ID extends ID`";
                return Err(Diagnostic::at(span.clone(), why));
            }
        };
        function.push(type_clause(self.sorter, a, right)?);
        Ok(())
    }
}

impl Part {
    /// One for a calculus with quantifiers also serves those that quantify over more.
    fn serves(&self, source: Signature) -> bool {
        self.is_shared || self.home.shape == source.shape && self.home.level <= source.level
    }
}

impl Clauses {
    /// Those of the parts that serve the calculus with this id and these forms.
    pub fn of(parts: &[Part], id: &str, signature: Signature) -> Result<Clauses, Diagnostic> {
        let sorter = Sorter { signature, id: id.into() };
        let mut reader =
            Reader { sorter, functions: Vec::new(), abbreviations: Vec::new(), clauses: Clauses::default() };
        let serving = parts.iter().filter(|part| part.serves(signature));
        let lines = serving.flat_map(|part| part.lines.iter().map(move |(line, span)| (part, line, span)));
        for (_, line, _) in lines.clone() {
            match line {
                Line::Clause([left, _]) => reader.functions.push(head(left)?.0),
                Line::Abbreviation(sides) => reader.abbreviations.push(abbreviation(sorter, sides)?),
                _ => {}
            }
        }
        for (part, line, span) in lines {
            match reader.add(part, line, span) {
                Err(_) if part.is_shared && part.home != signature => {}
                Err(error) if let Some(heir) = &part.heir => {
                    return Err(Diagnostic::at(
                        heir.clone(),
                        format!("in a clause that it inherits, {}", error.message),
                    ));
                }
                added => added?,
            }
        }
        Ok(reader.clauses)
    }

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
