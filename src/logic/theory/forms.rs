//! This file reads the `form` lines of a calculus. A *form* is a constructor of the syntax, and the forms of a calculus
//! make its *signature*.
//!
//! In `form lambda: t ::= \x. t ; binds x in t ; shown λx. t`, the text `\x. t` is a *row*, which gives one spelling of
//! the form. A row consists of metavariables, and of *signs*, which are literal tokens such as `\` and `.`. The options
//! follow the row, each after a `;`.

use super::name_table::{HOLE, fixed_meaning};
use super::section::{Section, SpannedName, TheoryLine, usage};
use crate::logic::matcher::{BracketTable, Dialect, OutlineClash};
use crate::logic::rewrite::Class;
use crate::logic::signature::{
    FormSpelling, Hole, Precedence, Production, Signature, Spelling, SpellingItem, TypeLevel, usual_sign,
};
use crate::logic::syntax::{BinderIndex, Form, FormStructure, Name, Part, Sort};
use crate::logic::tokens::{Token, TokenKind, span_of};
use crate::support::source::Diagnostic;
use crate::support::source::text::is_unsafe_to_print;

/// The maximum number of metavariables in one form, counting its *parts* (its children) and its bound variables.
const MOST_PARTS: usize = 16;
/// The maximum number of forms in one calculus.
const MOST_FORMS: usize = 200;

/// The options of a `form` line.
#[derive(Default)]
struct FormOptions<'a> {
    /// Each bound variable, paired with a part that it is bound over.
    binds: Vec<[&'a Token; 2]>,
    /// The precedence and the associativity, from `left N` or `right N`.
    precedence: Option<Precedence>,
    /// The row in which the form is displayed.
    shown: Option<&'a [Token]>,
    /// Further rows that the parser accepts.
    also: Vec<&'a [Token]>,
}

/// Whether a metavariable stands only for variables, as `x` does and `t` does not. `fixed_meaning` says what a
/// metavariable stands for in every calculus, and gives `None` for any other token.
fn is_variable(token: &Token) -> bool {
    fixed_meaning(token.text).is_some_and(|(_, class)| class == Class::Variable)
}

fn sort_of(metavariable: &Token) -> Result<Sort, Diagnostic> {
    fixed_meaning(metavariable.text).and_then(|(sort, _)| sort).ok_or_else(|| {
        let allowed = "`t` for a term, `l` for a co-term, `c` for a command or `A` for a type";
        metavariable.error(format!("`{}` has no sort; write {allowed}", metavariable.text))
    })
}

impl<'a> FormOptions<'a> {
    /// Reads one option, which is the text after one `;`.
    fn add(&mut self, option: &'a [Token]) -> Result<(), Diagnostic> {
        let [keyword, rest @ ..] = option else { return Ok(()) };
        match (keyword.text.as_str(), rest) {
            ("binds", [_, ..]) => self.add_binders(option)?,
            ("left" | "right", _) => {
                let number = if let [number] = rest { number.text.parse().ok() } else { None };
                let number = number.filter(|number| (1..=9).contains(number)).ok_or_else(|| {
                    Diagnostic::at(
                        span_of(option),
                        format!("`{}` takes a number from 1 to 9, where 1 is loosest", keyword.text),
                    )
                })?;
                self.precedence = Some(Precedence { number, groups_left: keyword.is("left") });
            }
            ("shown", [_, ..]) => self.shown = Some(rest),
            ("also", [_, ..]) => self.also.push(rest),
            _ => {
                let options = "`binds x in t`, `left N`, `right N`, `shown ROW` or `also ROW`";
                return Err(keyword.error(format!("after a `;` comes {options}; so `;` can be no sign of a form")));
            }
        }
        Ok(())
    }

    /// Reads a `binds` option, such as `binds x in u, y in v`, `binds x, y in u` or `binds x in t, u`.
    fn add_binders(&mut self, option: &'a [Token]) -> Result<(), Diagnostic> {
        let usage_error = || Diagnostic::at(span_of(option), "write `binds x in t`, or `binds x in u, y in v`");
        let mut variables: Vec<&Token> = Vec::new();
        let mut follows_part = false;
        for token in option[1..].iter().filter(|token| !token.is_among(&[",", "and", "in"])) {
            match fixed_meaning(token.text) {
                Some((_, Class::Variable)) => {
                    // A variable after a part starts a new group, as `y` does in `binds x in u, y in v`.
                    if std::mem::take(&mut follows_part) {
                        variables.clear();
                    }
                    variables.push(token);
                }
                Some(_) if !variables.is_empty() => {
                    follows_part = true;
                    self.binds.extend(variables.iter().map(|variable| [*variable, token]));
                }
                None if token.kind == TokenKind::Word => {
                    let allowed = "x y z are variables, a b co-variables, t u v terms, l co-terms and c commands";
                    return Err(token.error(format!("`{}` is no letter of a row; {allowed}", token.text)));
                }
                _ => return Err(usage_error()),
            }
        }
        if follows_part { Ok(()) } else { Err(usage_error()) }
    }
}

/// The metavariables in the row of a form: those for its parts, and those for the variables that it binds.
struct RowMetavariables<'a> {
    parts: Vec<&'a Token>,
    binders: Vec<&'a Token>,
}

impl<'a> RowMetavariables<'a> {
    fn of(row: &'a [Token], options: &FormOptions) -> Result<RowMetavariables<'a>, Diagnostic> {
        let metavariables = row.iter().filter(|token| fixed_meaning(token.text).is_some());
        let is_binder = |token: &&Token| options.binds.iter().any(|[variable, _]| variable.text == token.text);
        let (binders, parts): (Vec<&Token>, Vec<&Token>) = metavariables.partition(is_binder);
        let is_missing = |named: &&&Token| row.iter().all(|token| token.text != named.text);
        match options.binds.iter().flatten().find(is_missing) {
            Some(named) => Err(named.error(format!("the row has no `{}`", named.text))),
            None if parts.len() + binders.len() > MOST_PARTS => {
                Err(Diagnostic::at(span_of(row), format!("this is past the limit of {MOST_PARTS} letters in a form")))
            }
            None => Ok(RowMetavariables { parts, binders }),
        }
    }

    /// Says which part or which bound variable of the form a metavariable stands for.
    fn hole(&self, name: Name) -> Option<Hole> {
        let index = |tokens: &[&Token]| tokens.iter().position(|token| token.text == name);
        index(&self.parts).map(Hole::Part).or(index(&self.binders).map(Hole::Binder))
    }

    /// Builds the form's abstract syntax: the sort of each part, and the variables that are bound over it.
    fn structure(&self, name: Name, sort: Sort, options: &FormOptions) -> Result<FormStructure, Diagnostic> {
        let part = |metavariable: &&Token| {
            let part_sort = sort_of(metavariable)?;
            if sort == Sort::Type && part_sort != Sort::Type {
                return Err(metavariable.error(format!(
                    "`{}` is a {}, and a type has only types as parts",
                    metavariable.text,
                    part_sort.noun()
                )));
            }
            let is_bound_over_part = |binder: &BinderIndex| {
                options
                    .binds
                    .iter()
                    .any(|[x, part]| x.text == self.binders[*binder].text && part.text == metavariable.text)
            };
            Ok(Part {
                sort: part_sort,
                must_be_variable: is_variable(metavariable),
                under: (0..self.binders.len()).filter(is_bound_over_part).collect(),
            })
        };
        let binders: Vec<Sort> = self.binders.iter().map(|token| sort_of(token)).collect::<Result<_, _>>()?;
        let non_type_binder = self.binders.iter().zip(&binders).find(|(_, binder_sort)| **binder_sort != Sort::Type);
        if sort == Sort::Type
            && let Some((metavariable, _)) = non_type_binder
        {
            return Err(metavariable.error("a type can bind only a type variable, such as `X`"));
        }
        Ok(FormStructure { name, sort, parts: self.parts.iter().map(part).collect::<Result<_, _>>()?, binders })
    }

    /// Turns a row into a spelling. The row must have each metavariable of the form exactly once.
    fn spelling(&self, row: &[Token], precedence: Option<Precedence>) -> Result<Spelling, Diagnostic> {
        // Each item is paired with whether a space comes before it. A `Hole` is the place of a metavariable.
        let mut items: Vec<(SpellingItem, bool)> = Vec::new();
        for (index, token) in row.iter().enumerate() {
            let item = match self.hole(token.text).map(SpellingItem::Hole) {
                Some(hole) if items.iter().any(|(known, _)| *known == hole) => {
                    return Err(
                        token.error(format!("`{0}` is in this row already; for another, write `{0}'`", token.text))
                    );
                }
                Some(hole) => hole,
                None => SpellingItem::Sign(checked_sign(token, row.get(index + 1))?),
            };
            let has_space_before = index > 0 && !row[index - 1].touches(token);
            items.push((item, has_space_before));
        }
        let error = |why: String| Err(Diagnostic::at(span_of(row), why));
        let is_missing = |metavariable: &&&Token| row.iter().all(|token| token.text != metavariable.text);
        match (self.parts.iter().chain(&self.binders).find(is_missing), &items[..]) {
            (Some(metavariable), _) => error(format!("this spelling lacks the `{}` of the form", metavariable.text)),
            (_, [(SpellingItem::Hole(_), _)]) => {
                error("a form needs a sign or a second part, or nothing would show it".to_owned())
            }
            // A row that starts with a bound variable, such as `x. v`, gets the loosest precedence by default. Its body
            // then extends as far to the right as possible, as that of a `λ` does.
            (_, [(SpellingItem::Hole(Hole::Binder(_)), _), ..]) => {
                Ok(Spelling::new(items, precedence.or(Some(Precedence { number: 1, groups_left: false }))))
            }
            _ => Ok(Spelling::new(items, precedence)),
        }
    }
}

/// Checks that a token may be a sign of a form, and returns its text.
fn checked_sign(token: &Token, next: Option<&Token>) -> Result<Name, Diagnostic> {
    let is_turnstile = token.is("⊢") || token.is("|") && next.is_some_and(|next| next.is("-") && token.touches(next));
    // `usual_sign` replaces a synonym by its usual sign, such as `→` by `->`. `HOLE` is the `_` of `context D ::= _ u`.
    let why = match usual_sign(&token.text) {
        _ if fixed_meaning(token.text).is_some() => format!("the first row of this form has no `{}`", token.text),
        _ if is_turnstile => "`|-` can be no sign of a form, since typing rules need it".to_owned(),
        ":" | "=>" | HOLE => format!("`{}` can be no sign of a form, since the lines of a theory need it", token.text),
        _ if !matches!(token.kind, TokenKind::Word | TokenKind::Sign)
            || token.is("\"")
            || token.text.chars().any(is_unsafe_to_print) =>
        {
            "this can be no sign of a form".to_owned()
        }
        _ => return Ok(token.text),
    };
    Err(token.error(why))
}

/// Reads the text after `form NAME:`. A *production* is a form together with its spellings.
fn read_production(name: &SpannedName, body: &[Token]) -> Result<Production, Diagnostic> {
    let mut chunks = body.split(|token| token.is(";"));
    let (head, row) = match chunks.next().unwrap_or_default() {
        [head, colons, equals, row @ ..] if colons.is("::") && equals.is("=") && !row.is_empty() => (head, row),
        _ => return Err(Diagnostic::at(span_of(body), usage("form"))),
    };
    let mut options = FormOptions::default();
    chunks.try_for_each(|option| options.add(option))?;
    let metavariables = RowMetavariables::of(row, &options)?;
    let rows = [row].into_iter().chain(options.shown).chain(options.also.iter().copied());
    let spellings: Vec<Spelling> =
        rows.map(|row| metavariables.spelling(row, options.precedence)).collect::<Result<_, _>>()?;
    let structure = metavariables.structure(name.name, sort_of(head)?, &options)?;
    let texts = |tokens: &[&Token]| tokens.iter().map(|token| token.text).collect::<Vec<Name>>();
    Ok(Production {
        form: Form::declared(&structure, &texts(&metavariables.binders)),
        structure,
        metavariables: texts(&metavariables.parts),
        // The screen shows a form as its option `shown` spells it, which is the second spelling, or else in the first.
        paper_spelling: spellings[usize::from(options.shown.is_some())].clone(),
        spellings,
    })
}

impl Section {
    /// The names of the section's `form` lines.
    pub fn form_names(&self) -> impl DoubleEndedIterator<Item = &SpannedName> {
        self.lines.iter().filter_map(|(line, _)| if let TheoryLine::Form(name, _) = line { Some(name) } else { None })
    }

    /// Chooses where to report an error about these forms: at the section's last line that declares one of them, or
    /// else at the heading.
    pub fn location_of_forms(&self, forms: &[Form]) -> &SpannedName {
        self.form_names().rfind(|name| forms.iter().any(|form| name.name == form.id())).unwrap_or(&self.heading.id)
    }

    /// Builds the signature of the section's calculus. `base` is the signature of the calculus that it extends, if
    /// there is one.
    pub fn signature(&self, base: Option<&'static Signature>) -> Result<&'static Signature, Diagnostic> {
        // A `domains` line says that type variables are declared with their kinds, as in higher-order logic.
        let has_domains = self.lines.iter().any(|(line, _)| matches!(line, TheoryLine::Domains));
        if let Some(base) = base.filter(|_| !has_domains && self.form_names().next().is_none()) {
            return Ok(base);
        }
        let mut productions: Vec<&'static Production> = base.into_iter().flat_map(Signature::productions).collect();
        for (line, _) in &self.lines {
            let TheoryLine::Form(name, body) = line else { continue };
            let new: &'static Production = Box::leak(Box::new(read_production(name, body)?));
            match productions.iter().position(|known| known.structure.name == name.name) {
                // A form may be declared again with the same structure, to give it other spellings.
                Some(index) if productions[index].structure == new.structure => productions[index] = new,
                Some(index) => {
                    let row = productions[index].written_with_metavariables(productions[index].canonical());
                    return Err(name.error(format!("the name `{}` is taken, by the form `{row}`", name.name)));
                }
                None if productions.len() == MOST_FORMS => {
                    return Err(name.error(format!("this is past the limit of {MOST_FORMS} forms in a calculus")));
                }
                None => productions.push(new),
            }
        }
        Ok(Signature::new(productions, has_domains || base.is_some_and(|base| base.level == TypeLevel::Higher)))
    }

    /// Builds the table with which the parser matches the signs of these forms. It is an error if the signs of two
    /// forms cannot be told apart. `others` has the signatures of other calculi, so that an error can say which
    /// calculus has a form that this one lacks.
    pub(super) fn bracket_table(
        &self,
        signature: &Signature,
        others: &[&Signature],
    ) -> Result<BracketTable, Diagnostic> {
        BracketTable::new(Dialect::Theory, &[signature], others).map_err(
            |OutlineClash { form_spelling: one, other }| {
                let row = |FormSpelling { production, spelling }: FormSpelling| {
                    production.written_with_metavariables(spelling)
                };
                let forms: Vec<Form> =
                    [one].into_iter().chain(other).map(|clashing| clashing.production.form).collect();
                let first = row(one);
                // If `other` is `None`, the clash is with plain parentheses.
                let second = other.map_or("(t)".to_owned(), row);
                let why = "the signs of one are the first signs of the other, so a reader could not tell where it ends";
                self.location_of_forms(&forms).error(format!("`{first}` and `{second}` cannot be told apart: {why}"))
            },
        )
    }
}
