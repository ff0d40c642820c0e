//! Classifying the *items* of a file. An item is a declaration, a definition, an exercise, or an expression to work on.
//!
//! The input is a list of *pieces*, each a token or a bracketed group. The expressions within an item are not parsed
//! yet, and each stays a *phrase*, a slice of those pieces.

use super::surface::{Header, ItemStart, Surface, SurfaceItem};
use crate::logic::matcher::{PARENTHESES, Phrase, TokenForest, TokenTree, TokenTreeKind, Variable};
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Span};

/// Words that start a definition in other languages, or misspell a keyword, each with the keyword that was probably
/// meant. Such a word is far more likely a slip than the name of a definition with parameters.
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
    /// The line `letters`, which makes each letter a name.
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

/// The error for a declaration that is not written as it must be.
pub fn misdeclared(keyword: &str, span: Span) -> Diagnostic {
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

/// Makes a phrase of the pieces. If there are none, the error points to the offset `after`, where the expression should
/// have come.
fn expression(pieces: &[TokenTree], after: usize) -> Result<Phrase<'_>, Diagnostic> {
    if pieces.is_empty() {
        Err(Diagnostic::at(after..after, "an expression is missing here"))
    } else {
        Ok(Phrase::new(pieces))
    }
}

/// The pieces as an expression, or `None` if they are the `?` of a missing answer.
fn answer(pieces: &[TokenTree], after: usize) -> Result<Option<Phrase<'_>>, Diagnostic> {
    match pieces {
        [blank] if blank.is("?") => Ok(None),
        [blank, next, ..] if blank.is("?") => {
            Err(Diagnostic::at(next.span(), "a `?` stands alone for an answer; put a remark after `--`"))
        }
        _ => expression(pieces, after).map(Some),
    }
}

/// Parses the items of one text.
#[derive(Clone, Copy)]
pub struct ItemParser<'a> {
    pub surface: &'a Surface,
    pub source: &'a str,
}

/// Parses the parameters of a definition, each a name or a group such as `(x y : A)`. The error is the first piece that
/// is not a parameter.
fn parameters<'a>(nest: &'a TokenForest, pieces: &'a [TokenTree]) -> Result<Vec<Variable<'a>>, &'a TokenTree> {
    let mut variables: Vec<Variable> = Vec::new();
    for piece in pieces {
        let inside = nest.inside(piece).trees;
        let name_count = inside.iter().take_while(|name| name.name().is_some()).count();
        match &inside[name_count..] {
            _ if piece.name().is_some() => variables.push(Variable::new(piece)),
            [colon, ty @ ..] if piece.is(PARENTHESES) && name_count > 0 && colon.is(":") && !ty.is_empty() => {
                let annotation = Some(Phrase::new(ty));
                variables
                    .extend(inside[..name_count].iter().map(|name| Variable { annotation, ..Variable::new(name) }));
            }
            _ => return Err(piece),
        }
    }
    Ok(variables)
}

pub fn is_declaration_keyword(piece: &TokenTree) -> bool {
    DECLARATION_KEYWORDS.iter().any(|keyword| piece.is_word(keyword))
}

/// Whether a piece is a plain `=`, and not an operator that the calculus declares.
fn is_equals(piece: &TokenTree) -> bool {
    piece.kind == TokenTreeKind::Punctuation && piece.text == "="
}

impl<'a> ItemParser<'a> {
    /// Parses some pieces as an equation. The outer error is for an equation that is faulty. The inner error says that
    /// the pieces are not an equation at all, and holds the first piece that shows this.
    fn equation(
        self,
        pieces: &'a [TokenTree],
    ) -> Result<Result<DefiningEquation<'a>, Option<&'a TokenTree>>, Diagnostic> {
        // `let rec f = …` means the same as `let f = …`.
        let has_rec = matches!(pieces, [first, second, ..] if first.is_word("rec") && second.name().is_some());
        let rest = &pieces[usize::from(has_rec)..];
        let Some(equals_index) = rest.iter().position(|piece| piece.is("=")) else {
            return Ok(Err(rest.iter().find(|piece| piece.name().is_none())));
        };
        if rest[0].name().is_none() {
            return Ok(Err(rest.first()));
        }
        let colon_index = rest[..equals_index].iter().position(|piece| piece.is(":"));
        let parameters = match parameters(&self.surface.nest, &rest[1..colon_index.unwrap_or(equals_index)]) {
            Ok(parameters) => parameters,
            Err(piece) => return Ok(Err(Some(piece))),
        };
        self.refuse_equals(pieces, usize::from(has_rec) + equals_index + 1)?;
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
    pub fn equations(self, piece: &'a TokenTree) -> Result<Vec<DefiningEquation<'a>>, Diagnostic> {
        let equations =
            self.surface.nest.inside(piece).trees.split(|piece| piece.is(";")).filter(|pieces| !pieces.is_empty());
        let malformed_error = |culprit: Option<&TokenTree>| {
            Diagnostic::at(
                culprit.unwrap_or(piece).span(),
                "a `let` takes a name, an `=` and a value, as in `let id = \\x. x in id a`",
            )
        };
        equations.map(|pieces| self.equation(pieces)?.map_err(malformed_error)).collect()
    }

    /// Refuses any `=` at or after `from`. Such an `=` means that the start of a definition is misspelt, or that the
    /// end of the previous item is missing.
    fn refuse_equals(self, pieces: &[TokenTree], from: usize) -> Result<(), Diagnostic> {
        let Some(equals_index) = (from..pieces.len()).find(|index| is_equals(&pieces[*index])) else {
            return Ok(());
        };
        let equals_span = pieces[equals_index].span();
        // The last line break before the `=` is probably where a new definition was meant to start.
        let gap = |neighbours: &[TokenTree]| {
            self.source.get(neighbours[0].span().end..neighbours[1].span().start).unwrap_or_default()
        };
        let Some(neighbours) = pieces[..equals_index].windows(2).rfind(|neighbours| gap(neighbours).contains('\n'))
        else {
            let is_in_chain = pieces[0].is_word("eval") || pieces[0].is_word("conf");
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

    /// Parses an item that starts with a keyword such as `def` or `assume`. `rest` is the pieces after the keyword.
    fn declaration(self, keyword: &TokenTree, rest: &'a [TokenTree]) -> Result<ParsedItem<'a>, Diagnostic> {
        let end = rest.last().unwrap_or(keyword).span().end;
        let malformed_error = |culprit: Option<&TokenTree>| match culprit {
            // A keyword of the calculus stands where a name must come, as in `def inl = …`.
            Some(word) if word.kind == TokenTreeKind::Outline && word.text.starts_with(char::is_alphabetic) => {
                let reserved = word.text.split(' ').next().unwrap_or_default();
                Diagnostic::at(word.span(), format!("`{reserved}` is reserved, and cannot be a name here"))
            }
            _ => misdeclared(&keyword.text, culprit.map_or(end..end, TokenTree::span)),
        };
        let list_length = rest.iter().take_while(|piece| piece.name().is_some() || piece.is(",")).count();
        let names: Vec<&TokenTree> = rest[..list_length].iter().filter(|piece| piece.name().is_some()).collect();
        match (keyword.text.as_str(), &rest[list_length..]) {
            ("def", _) => {
                Ok(ParsedItem::Def { equation: self.equation(rest)?.map_err(malformed_error)?, has_keyword: true })
            }
            ("type", _) => Ok(ParsedItem::Type(self.equation(rest)?.map_err(malformed_error)?)),
            ("letters", _) if rest.is_empty() => Ok(ParsedItem::Letters),
            ("letters", _) => Err(malformed_error(rest.first())),
            ("domain", []) if !names.is_empty() => Ok(ParsedItem::Domain(names)),
            ("assume", [colon, ty @ ..]) if !names.is_empty() && colon.is(":") => {
                self.refuse_equals(rest, list_length)?;
                Ok(ParsedItem::Assume(names, expression(ty, colon.span().end)?))
            }
            (_, after) => Err(malformed_error(after.first())),
        }
    }

    /// Parses the pieces after the `:` of an exercise. `end` is the offset of the item's end, for use in errors.
    fn exercise(self, header: &'a Header, pieces: &'a [TokenTree], end: usize) -> Result<ParsedItem<'a>, Diagnostic> {
        let start = pieces.first().map_or(end, |first| first.span().start);
        if header.is_proof() {
            let equals_index = pieces.iter().position(|piece| piece.is("=")).unwrap_or(pieces.len());
            self.refuse_equals(pieces, equals_index + 1)?;
            let proof = pieces
                .get(equals_index)
                .map(|sign| expression(&pieces[equals_index + 1..], sign.span().end))
                .transpose()?;
            let goal = expression(&pieces[..equals_index], start)?;
            return Ok(ParsedItem::Proof { header, goal, proof });
        }
        let is_operator = |piece: &TokenTree| piece.kind == TokenTreeKind::Marker;
        let mut terms = pieces.split(is_operator);
        let first = expression(terms.next().unwrap_or_default(), start)?;
        let link =
            |(operator, term): (&TokenTree, &'a [TokenTree])| Ok((operator.span(), answer(term, operator.span().end)?));
        let links = pieces.iter().filter(|piece| is_operator(piece)).zip(terms).map(link);
        Ok(ParsedItem::Chain { header, first, links: links.collect::<Result<_, Diagnostic>>()? })
    }

    /// Finds what kind of item this is, and splits it into its main parts.
    pub fn parse(self, item: &'a SurfaceItem) -> Result<ParsedItem<'a>, Diagnostic> {
        let pieces = self.surface.nest.row(item.row);
        match (&item.start_kind, pieces) {
            (ItemStart::Calculus(_), _) => Ok(ParsedItem::Calculus),
            (ItemStart::Exercise(header), _) => self.exercise(header, pieces, item.span.end),
            (_, [keyword, rest @ ..]) if is_declaration_keyword(keyword) => self.declaration(keyword, rest),
            _ if !pieces.iter().any(is_equals) => expression(pieces, item.span.end).map(ParsedItem::Work),
            _ => {
                // The item has an `=` and no keyword, so it should be a definition such as `id = \x. x`.
                refuse_misspelt_keyword(pieces)?;
                match self.equation(pieces)? {
                    Ok(equation) => Ok(ParsedItem::Def { equation, has_keyword: false }),
                    Err(_) => self.refuse_equals(pieces, 0).map(|()| ParsedItem::Work(Phrase::new(pieces))),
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
fn refuse_misspelt_keyword(pieces: &[TokenTree]) -> Result<(), Diagnostic> {
    let [first, second, ..] = pieces else { return Ok(()) };
    let Some((word, _)) = first.name().zip(second.name()) else { return Ok(()) };
    MISTAKEN_KEYWORDS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&word))
        .map_or(Ok(()), |(_, meant)| Err(misspelt_keyword_error(first, meant)))
}
