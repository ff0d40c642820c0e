//! Classifying the *items* of a file. An item is a declaration, a definition, an exercise, or an expression to work on.
//!
//! The input is a list of token trees. The expressions within an item are not parsed yet, so each stays a [`Phrase`],
//! which is a slice of those trees.

use super::surface::{Header, ItemStart, Surface, SurfaceItem};
use crate::logic::matcher::{PARENTHESES, Phrase, TokenForest, TokenTree, TokenTreeKind, Variable};
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Span};

/// Words that start a definition in other languages, or misspell a keyword, each with the keyword that was probably
/// meant. Such a word is far more likely a mistake than the name of a definition with parameters.
const MISTAKEN_KEYWORDS: [(&str, &str); 9] = [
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

/// A definition `f x (y : A) : B = t`, which means `f = \x. \y : A. (t : B)`.
pub struct DefiningEquation<'a> {
    pub name: &'a TokenTree,
    pub parameters: Vec<Variable<'a>>,
    /// The type before the `=`.
    pub annotation: Option<Phrase<'a>>,
    /// The value is `None` if it is written `?`.
    pub value: Option<Phrase<'a>>,
}

/// An item, split into its main parts.
pub enum ParsedItem<'a> {
    /// `calculus jmse`
    Calculus,
    /// The line `letters`, which makes each letter a name, so that `xy` means `x y`.
    Letters,
    /// `domain Nat`, which declares kinds.
    Domain(Vec<&'a TokenTree>),
    /// `assume f g : A -> B`
    Assume(Vec<&'a TokenTree>, Phrase<'a>),
    /// `def id = \x. x`, where the keyword may be left out.
    Def { equation: DefiningEquation<'a>, has_keyword: bool },
    /// `type N = A -> A`
    Type(DefiningEquation<'a>),
    /// A term, a command or a co-term to work on.
    Work(Phrase<'a>),
    /// A written reduction, such as `eval e : t =beta> u`. Each link is the span of an operator and the term after it,
    /// which is `None` if it is `?`.
    Chain { header: &'a Header, first: Phrase<'a>, links: Vec<(Span, Option<Phrase<'a>>)> },
    /// An exercise `prove NAME : A = t`, where `A` is the goal. The proof may be `?`, and is `None` if there is no `=`.
    Proof { header: &'a Header, goal: Phrase<'a>, proof: Option<Phrase<'a>> },
}

pub fn malformed_declaration_error(keyword: &str, span: Span) -> Diagnostic {
    let example = match keyword {
        "calculus" => "calculus jmse",
        "letters" => "letters",
        "domain" => "domain Nat",
        "assume" => "assume f : A -> B",
        "type" => "type N = A -> A",
        _ => "def id = \\x. x",
    };
    Diagnostic::at(span, format!("at the start of an item `{keyword}` is a declaration, written as in `{example}`"))
}

/// The diagnostic for a word that was probably meant as the keyword of a declaration.
pub fn misspelt_keyword_error(word: &TokenTree, meant: &str) -> Diagnostic {
    Diagnostic::at(word.span(), format!("`{}` is no declaration; did you mean `{meant}`?", word.text))
}

/// Makes a phrase of the trees. If there are none, the error points to the offset `after`, where the expression should
/// have come.
fn expression(trees: &[TokenTree], after: usize) -> Result<Phrase<'_>, Diagnostic> {
    if trees.is_empty() {
        Err(Diagnostic::at(after..after, "an expression is missing here"))
    } else {
        Ok(Phrase::new(trees))
    }
}

/// The trees as an expression, or `None` if they are the `?` of a missing answer.
fn answer(trees: &[TokenTree], after: usize) -> Result<Option<Phrase<'_>>, Diagnostic> {
    match trees {
        [blank] if blank.is("?") => Ok(None),
        [blank, next, ..] if blank.is("?") => {
            Err(Diagnostic::at(next.span(), "a `?` stands alone for an answer; put a remark after `--`"))
        }
        _ => expression(trees, after).map(Some),
    }
}

/// Parses the items of one text.
#[derive(Clone, Copy)]
pub struct ItemParser<'a> {
    pub surface: &'a Surface,
    pub source: &'a str,
}

/// Parses the parameters of a definition, each a name or a group such as `(x y : A)`. The error is the first tree that
/// is not a parameter.
fn parameters<'a>(forest: &'a TokenForest, trees: &'a [TokenTree]) -> Result<Vec<Variable<'a>>, &'a TokenTree> {
    let mut variables: Vec<Variable> = Vec::new();
    for tree in trees {
        let inside = forest.inside(tree).trees;
        let name_count = inside.iter().take_while(|name| name.name().is_some()).count();
        match &inside[name_count..] {
            _ if tree.name().is_some() => variables.push(Variable::new(tree)),
            [colon, ty @ ..] if tree.is(PARENTHESES) && name_count > 0 && colon.is(":") && !ty.is_empty() => {
                let annotation = Some(Phrase::new(ty));
                variables
                    .extend(inside[..name_count].iter().map(|name| Variable { annotation, ..Variable::new(name) }));
            }
            _ => return Err(tree),
        }
    }
    Ok(variables)
}

pub fn is_declaration_keyword(tree: &TokenTree) -> bool {
    DECLARATION_KEYWORDS.iter().any(|keyword| tree.is_word(keyword))
}

/// Whether a tree is a plain `=`, and not an operator that the calculus declares.
fn is_equals(tree: &TokenTree) -> bool {
    tree.kind == TokenTreeKind::Punctuation && tree.text == "="
}

impl<'a> ItemParser<'a> {
    /// Parses token trees as an equation. The outer error is for a malformed equation. The inner error says that the
    /// trees are not an equation at all, and holds the first tree that does not fit.
    fn equation(
        self,
        trees: &'a [TokenTree],
    ) -> Result<Result<DefiningEquation<'a>, Option<&'a TokenTree>>, Diagnostic> {
        // `let rec f = …` means the same as `let f = …`.
        let has_rec = matches!(trees, [first, second, ..] if first.is_word("rec") && second.name().is_some());
        let name_index = if has_rec { 1 } else { 0 };
        let rest = &trees[name_index..];
        let Some(equals_index) = rest.iter().position(|tree| tree.is("=")) else {
            return Ok(Err(rest.iter().find(|tree| tree.name().is_none())));
        };
        if rest[0].name().is_none() {
            return Ok(Err(rest.first()));
        }
        let colon_index = rest[..equals_index].iter().position(|tree| tree.is(":"));
        let parameters = match parameters(&self.surface.forest, &rest[1..colon_index.unwrap_or(equals_index)]) {
            Ok(parameters) => parameters,
            Err(tree) => return Ok(Err(Some(tree))),
        };
        let value_index = name_index + equals_index + 1;
        self.reject_equals(trees, value_index)?;
        let annotation = colon_index
            .map(|colon_index| expression(&rest[colon_index + 1..equals_index], rest[colon_index].span().end))
            .transpose()?;
        Ok(Ok(DefiningEquation {
            name: &rest[0],
            parameters,
            annotation,
            value: answer(&rest[equals_index + 1..], rest[equals_index].span().end)?,
        }))
    }

    /// The equations of a `let … in`.
    pub fn equations(self, tree: &'a TokenTree) -> Result<Vec<DefiningEquation<'a>>, Diagnostic> {
        let equations =
            self.surface.forest.inside(tree).trees.split(|tree| tree.is(";")).filter(|trees| !trees.is_empty());
        let malformed_error = |culprit: Option<&TokenTree>| {
            Diagnostic::at(
                culprit.unwrap_or(tree).span(),
                "a `let` takes a name, an `=` and a value, as in `let id = \\x. x in id a`",
            )
        };
        equations.map(|trees| self.equation(trees)?.map_err(malformed_error)).collect()
    }

    /// Fails if there is an `=` at or after the index `from`. Such an `=` means that the start of a definition is
    /// misspelt, or that the end of the previous item is missing.
    fn reject_equals(self, trees: &[TokenTree], from: usize) -> Result<(), Diagnostic> {
        let Some(equals_index) = (from..trees.len()).find(|index| is_equals(&trees[*index])) else {
            return Ok(());
        };
        let equals_span = trees[equals_index].span();
        // The last line break before the `=` is probably where a new definition was meant to start.
        let gap = |neighbours: &[TokenTree]| {
            self.source.get(neighbours[0].span().end..neighbours[1].span().start).unwrap_or_default()
        };
        let Some(neighbours) = trees[..equals_index].windows(2).rfind(|neighbours| gap(neighbours).contains('\n'))
        else {
            let is_in_chain = trees[0].is_word("eval") || trees[0].is_word("conf");
            let message = match is_in_chain {
                true => "this starts no operator of a chain; one is written as in `=beta>`, with no space in it",
                false => {
                    "an `=` can follow only a name and its parameters, at the start of an item; end the item before it with `;`"
                }
            };
            return Err(Diagnostic::at(equals_span, message));
        };
        let next =
            shorten(self.source.get(neighbours[1].span().start..equals_span.start).unwrap_or_default().trim(), 30);
        let message = match is_declaration_keyword(&neighbours[1]) {
            true => format!("the next line is indented, so `{next}` continues this one; end this line with `;`"),
            false => format!("a `;` is missing here, before the definition of `{next}`"),
        };
        Err(Diagnostic::at(neighbours[0].span().end..neighbours[0].span().end, message))
    }

    /// Parses an item that starts with a keyword such as `def` or `assume`. `rest` is the trees after the keyword.
    fn declaration(self, keyword: &TokenTree, rest: &'a [TokenTree]) -> Result<ParsedItem<'a>, Diagnostic> {
        let end = rest.last().unwrap_or(keyword).span().end;
        let malformed_error = |culprit: Option<&TokenTree>| match culprit {
            // A keyword of the calculus stands where a name must come, as in `def inl = …`. The text of an `Outline`
            // has all the keywords and symbols of one construct, so only its first word is quoted.
            Some(word) if word.kind == TokenTreeKind::Outline && word.text.starts_with(char::is_alphabetic) => {
                let reserved = word.text.split(' ').next().unwrap_or_default();
                Diagnostic::at(word.span(), format!("`{reserved}` is reserved, and cannot be a name here"))
            }
            _ => malformed_declaration_error(&keyword.text, culprit.map_or(end..end, TokenTree::span)),
        };
        let list_length = rest.iter().take_while(|tree| tree.name().is_some() || tree.is(",")).count();
        let names: Vec<&TokenTree> = rest[..list_length].iter().filter(|tree| tree.name().is_some()).collect();
        match (keyword.text.as_str(), &rest[list_length..]) {
            ("def", _) => {
                Ok(ParsedItem::Def { equation: self.equation(rest)?.map_err(malformed_error)?, has_keyword: true })
            }
            ("type", _) => Ok(ParsedItem::Type(self.equation(rest)?.map_err(malformed_error)?)),
            ("letters", _) if rest.is_empty() => Ok(ParsedItem::Letters),
            ("letters", _) => Err(malformed_error(rest.first())),
            ("domain", []) if !names.is_empty() => Ok(ParsedItem::Domain(names)),
            ("assume", [colon, ty @ ..]) if !names.is_empty() && colon.is(":") => {
                self.reject_equals(rest, list_length)?;
                Ok(ParsedItem::Assume(names, expression(ty, colon.span().end)?))
            }
            (_, after) => Err(malformed_error(after.first())),
        }
    }

    /// Parses the trees after the `:` of an exercise. `end` is the offset of the item's end, for use in errors.
    fn exercise(self, header: &'a Header, trees: &'a [TokenTree], end: usize) -> Result<ParsedItem<'a>, Diagnostic> {
        let start = trees.first().map_or(end, |first| first.span().start);
        if header.is_proof() {
            let equals_index = trees.iter().position(|tree| tree.is("=")).unwrap_or(trees.len());
            self.reject_equals(trees, equals_index + 1)?;
            let proof = trees
                .get(equals_index)
                .map(|sign| expression(&trees[equals_index + 1..], sign.span().end))
                .transpose()?;
            let goal = expression(&trees[..equals_index], start)?;
            return Ok(ParsedItem::Proof { header, goal, proof });
        }
        // An operator such as `=beta>` has already been made into a single token tree, of the kind `Marker`.
        let is_operator = |tree: &TokenTree| tree.kind == TokenTreeKind::Marker;
        let mut terms = trees.split(is_operator);
        let first = expression(terms.next().unwrap_or_default(), start)?;
        let step =
            |(operator, term): (&TokenTree, &'a [TokenTree])| Ok((operator.span(), answer(term, operator.span().end)?));
        let links = trees.iter().filter(|tree| is_operator(tree)).zip(terms).map(step);
        Ok(ParsedItem::Chain { header, first, links: links.collect::<Result<_, Diagnostic>>()? })
    }

    /// Finds what kind of item this is, and splits it into its main parts.
    pub fn parse(self, item: &'a SurfaceItem) -> Result<ParsedItem<'a>, Diagnostic> {
        let trees = self.surface.forest.row(item.row);
        match (&item.start_kind, trees) {
            (ItemStart::Calculus(_), _) => Ok(ParsedItem::Calculus),
            (ItemStart::Exercise(header), _) => self.exercise(header, trees, item.span.end),
            (_, [keyword, rest @ ..]) if is_declaration_keyword(keyword) => self.declaration(keyword, rest),
            _ if !trees.iter().any(is_equals) => expression(trees, item.span.end).map(ParsedItem::Work),
            _ => {
                // The item has an `=` and no keyword, so it should be a definition such as `id = \x. x`.
                reject_misspelt_keyword(trees)?;
                match self.equation(trees)? {
                    Ok(equation) => Ok(ParsedItem::Def { equation, has_keyword: false }),
                    Err(_) => self.reject_equals(trees, 0).map(|()| ParsedItem::Work(Phrase::new(trees))),
                }
            }
        }
    }

    /// All the items that parse without an error.
    pub fn all(self) -> impl Iterator<Item = ParsedItem<'a>> {
        self.surface.items.iter().filter_map(move |item| self.parse(item).ok())
    }
}

impl<'a> ParsedItem<'a> {
    /// The names that the item declares.
    pub fn names(&self) -> Vec<&'a TokenTree> {
        match self {
            ParsedItem::Domain(names) | ParsedItem::Assume(names, _) => names.clone(),
            ParsedItem::Def { equation, .. } | ParsedItem::Type(equation) => vec![equation.name],
            _ => Vec::new(),
        }
    }
}

/// Fails for an item such as `define id = …`, which would otherwise define `define` with the parameter `id`.
fn reject_misspelt_keyword(trees: &[TokenTree]) -> Result<(), Diagnostic> {
    let [first, second, ..] = trees else { return Ok(()) };
    let Some((word, _)) = first.name().zip(second.name()) else { return Ok(()) };
    MISTAKEN_KEYWORDS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&word))
        .map_or(Ok(()), |(_, meant)| Err(misspelt_keyword_error(first, meant)))
}
