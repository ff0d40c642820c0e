//! This file parses the expressions of a claim, such as the two sides of `[[t]] =+> [[u]]`.
//!
//! Each expression is on one *side* of a translation: it belongs to the source calculus or to the target calculus. A
//! target expression may have *translated parts*, which the translation computes: `[[t]]`, `(T : G, K)`, `s(G)` and
//! `A*` (see [`Translated`]). Each translated part is parsed separately, and a generated metavariable stands for it
//! while the rest of the expression is parsed.

use super::{ClaimMetavariable, ClaimReader, Expression, Language, Translated, TranslationSide, separated};
use crate::logic::matcher::{BracketTable, Dialect, Phrase, TokenGrouper};
use crate::logic::rewrite::Class;
use crate::logic::syntax::{Name, Sort};
use crate::logic::theory::lines::text_of;
use crate::logic::theory::name_table::{fixed_meaning, variable_sort, wrong_sort_error};
use crate::logic::theory::reader::SchemaReader;
use crate::logic::theory::schema::{Callee, Schema, SchemaKind};
use crate::logic::theory::section::SpannedName;
use crate::logic::tokens::{Token, TokenKind, span_of};
use crate::support::source::Diagnostic;

/// The translated parts of an expression, each with the generated metavariable that stands for it.
type NamedParts = Vec<(Name, Translated)>;

/// If the tokens start with a bracket, counts the tokens up to and including its closing bracket.
fn length_of_group(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0_usize;
    let closes = |token: &Token| {
        depth += usize::from(token.is_among(&["(", "[", "⟦"]));
        depth = depth.saturating_sub(usize::from(token.is_among(&[")", "]", "⟧"])));
        depth == 0
    };
    tokens.first().filter(|first| first.is_among(&["(", "[", "⟦"]))?;
    tokens.iter().position(closes).map(|last| last + 1)
}

/// If the tokens start with `[[t]]`, returns its number of tokens and the tokens of `t`.
fn image_at(tokens: &[Token]) -> Option<(usize, &[Token])> {
    let length = length_of_group(tokens)?;
    match &tokens[..length] {
        [open, inside @ .., _] if open.is("⟦") => Some((length, inside)),
        [outer, inner, inside @ .., _, _] if outer.is("[") && inner.is("[") => {
            // The two brackets must close together, which they do not in `[[u/x]t/y]`.
            (length_of_group(&tokens[1..]) == Some(length - 2)).then_some((length, inside))
        }
        _ => None,
    }
}

/// How many tokens at the start are the id of a translation, as in `cgps-lean[[t]]`.
fn length_of_id(tokens: &[Token]) -> usize {
    let is_in_id = |pair: &&[Token]| (pair[0].kind == TokenKind::Word || pair[0].is("-")) && pair[0].touches(&pair[1]);
    let length = tokens.windows(2).take_while(is_in_id).count();
    // A lone metavariable is not an id: `t[[u]]` applies `t` to the translation of `u`.
    // `fixed_meaning` knows the metavariables that every calculus has, such as `t`, `x` and `A`.
    let is_id = length > 1 || length == 1 && fixed_meaning(tokens[0].text).is_none();
    if is_id && image_at(&tokens[length..]).is_some() { length } else { 0 }
}

impl Translated {
    fn is_type(&self) -> bool {
        matches!(self, Translated::Image(_, source) | Translated::Star(source) if source.schema.sort == Sort::Type)
    }
}

impl ClaimReader {
    pub(super) fn language(&self, side: TranslationSide) -> Language {
        if side == TranslationSide::Source { self.source } else { self.target }
    }

    /// Finds a metavariable that the claim has used already.
    pub(super) fn known_metavariable(&self, name: Name) -> Option<&ClaimMetavariable> {
        self.given.iter().chain(&self.formula.metavariables).find(|known| known.name == name)
    }

    /// If the tokens start with `A*` or `(A -> B)*`, returns the number of tokens before the `*`. Returns `None` if the
    /// syntax of the source calculus has its own use for `*`.
    fn length_of_starred(&self, tokens: &[Token]) -> Option<usize> {
        let is_type_metavariable = fixed_meaning(tokens[0].text).is_some_and(|(sort, _)| sort == Some(Sort::Type));
        let length = if is_type_metavariable { 1 } else { length_of_group(tokens).filter(|_| tokens[0].is("("))? };
        // A `*` means the translation of a type only if no form of the calculus is written with `*`.
        let is_star_unused = self.source.name_table.signature.with_outline(Name::from("*")).is_empty();
        (is_star_unused && tokens.get(length)?.is("*")).then_some(length)
    }

    /// Reads the translated part that the tokens start with, if there is one, and returns it with its length.
    fn read_translated_part(
        &mut self,
        tokens: &[Token],
        side: TranslationSide,
    ) -> Result<Option<(usize, Translated)>, Diagnostic> {
        if let Some(length) = self.length_of_starred(tokens) {
            self.formula.needs_translation = true;
            let ty = self.expression(&tokens[..length], TranslationSide::Source, Some(Sort::Type))?;
            return Ok(Some((length + 1, Translated::Star(ty))));
        }
        let id_length = length_of_id(tokens);
        if let Some((length, inside)) = image_at(&tokens[id_length..]) {
            let id = &tokens[..id_length];
            let id = (!id.is_empty()).then(|| SpannedName { name: text_of(id).into(), span: span_of(id) });
            self.formula.needs_translation |= id.is_none();
            self.formula.translations.extend(id.clone());
            let inside = self.expression(self.require_nonempty(inside, tokens)?, TranslationSide::Source, None)?;
            return Ok(Some((id_length + length, Translated::Image(id, inside))));
        }
        // Only `s(G)` and `(T : G, K)` are left, and both have parentheses.
        let is_successor =
            side == TranslationSide::Target && tokens[0].is("s") && tokens.get(1).is_some_and(|next| next.is("("));
        let group = &tokens[usize::from(is_successor)..];
        let Some(length) = length_of_group(group).filter(|_| group[0].is("(")) else { return Ok(None) };
        let inside = &group[1..length - 1];
        if is_successor {
            self.formula.needs_translation = true;
            // The expression is `s(G)`, where `G` is the extra argument, the garbage, that a translation passes along.
            let garbage = self.expression(self.require_nonempty(inside, tokens)?, TranslationSide::Target, None)?;
            return Ok(Some((1 + length, Translated::Successor(garbage))));
        }
        let [subject, arguments] = separated(inside, &[":"])[..] else { return Ok(None) };
        self.formula.needs_translation = true;
        let subject = self.expression(self.require_nonempty(subject, tokens)?, TranslationSide::Source, None)?;
        let argument =
            |part: &[Token]| self.expression(self.require_nonempty(part, tokens)?, TranslationSide::Target, None);
        let arguments = separated(arguments, &[","]).into_iter().map(argument).collect::<Result<_, _>>()?;
        Ok(Some((length, Translated::Colon(subject, arguments))))
    }

    /// Refuses an empty list of tokens. An empty list has no span, so the error points at the start of the `enclosing`
    /// tokens.
    pub(super) fn require_nonempty<'a>(
        &self,
        tokens: &'a [Token],
        enclosing: &[Token],
    ) -> Result<&'a [Token], Diagnostic> {
        if tokens.is_empty() { Err(enclosing[0].error("an expression is missing here")) } else { Ok(tokens) }
    }

    /// Decides which side an expression is on. It belongs to the target if it has a translated part, or a metavariable
    /// of the target, such as `u` after the premise `[[t]] =1> u`.
    pub(super) fn side_of(&self, tokens: &[Token]) -> TranslationSide {
        let starts_translated = |index: usize| {
            let rest = &tokens[index..];
            let group = length_of_group(rest).filter(|_| rest[0].is("("));
            image_at(rest).is_some()
                || self.length_of_starred(rest).is_some()
                || group.is_some_and(|length| separated(&rest[1..length - 1], &[":"]).len() == 2)
        };
        let is_of_target = |token: &Token| {
            self.known_metavariable(token.text).is_some_and(|known| known.side == TranslationSide::Target)
        };
        if (0..tokens.len()).any(starts_translated) || tokens.iter().any(is_of_target) {
            TranslationSide::Target
        } else {
            TranslationSide::Source
        }
    }

    /// Reads the translated parts of an expression. Returns the tokens with a generated metavariable in the place of
    /// each such part, and the parts with their metavariables.
    fn extract_translated_parts(
        &mut self,
        tokens: &[Token],
        side: TranslationSide,
    ) -> Result<(Vec<Token>, NamedParts), Diagnostic> {
        let mut outer_tokens = Vec::new();
        let mut translated = Vec::new();
        let mut index = 0;
        while index < tokens.len() {
            let Some((length, part)) = self.read_translated_part(&tokens[index..], side)? else {
                outer_tokens.push(tokens[index]);
                index += 1;
                continue;
            };
            if side == TranslationSide::Source {
                let why = "this is of a translation's target, but an expression of the source must come here";
                return Err(Diagnostic::at(span_of(&tokens[index..index + length]), why));
            }
            // The `#` keeps the generated name apart from any that a user can write. A name that starts with `A` is
            // parsed as a type.
            let prefix = if part.is_type() { "A" } else { "" };
            let name = Name::from(format!("{prefix}#{}", translated.len()));
            outer_tokens.push(Token {
                kind: TokenKind::Word,
                text: name,
                end: tokens[index + length - 1].end,
                ..tokens[index]
            });
            translated.push((name, part));
            index += length;
        }
        Ok((outer_tokens, translated))
    }

    /// Reads an expression, whose sort is guessed if `sort` is `None`. The claim then ranges over the expression's new
    /// metavariables too.
    pub(super) fn expression(
        &mut self,
        tokens: &[Token],
        side: TranslationSide,
        sort: Option<Sort>,
    ) -> Result<Expression, Diagnostic> {
        let (outer_tokens, translated) = self.extract_translated_parts(tokens, side)?;
        let name_table = self.language(side).name_table;
        let bracket_table = BracketTable::new(Dialect::Theory, &[name_table.signature], &[])
            .map_err(|_| Diagnostic::at(span_of(tokens), "two forms of this calculus cannot be told apart"))?;
        // `forest` holds the tokens grouped by their brackets, and `row` is the outermost sequence of those groups.
        let (forest, row) = TokenGrouper::whole(&bracket_table, &outer_tokens)?;
        let reader = SchemaReader::new(name_table, &forest, &[]);
        let phrase = Phrase::new(forest.row(row));
        let schema = reader.schema(phrase, sort.unwrap_or_else(|| reader.guess_sort(phrase)))?;
        self.record_metavariables(&schema, side)?;
        Ok(Expression { side, schema, translated, text: text_of(tokens) })
    }

    fn record_variable(&mut self, ident: &SpannedName) -> Result<(), Diagnostic> {
        let variable = (ident.name, variable_sort(ident)?);
        self.formula.variables.extend((!self.formula.variables.contains(&variable)).then_some(variable));
        Ok(())
    }

    /// Records the metavariables and the variables of a parsed expression, and refuses the constructs that a claim may
    /// not use, such as contexts.
    fn record_metavariables(&mut self, schema: &Schema, side: TranslationSide) -> Result<(), Diagnostic> {
        let bound_variables: Vec<SpannedName> = match &schema.kind {
            SchemaKind::Metavariable(name) => {
                return self.record_metavariable(&schema.spanned_name(*name), schema.sort, side);
            }
            SchemaKind::Node(form, _) => form.binder_names().iter().map(|name| schema.spanned_name(*name)).collect(),
            SchemaKind::Substitution(x, _) => vec![x.clone()],
            // This is a function that the calculus defines, such as the append `@`.
            SchemaKind::Call(Callee::Function(_), _) => Vec::new(),
            // This is a context with an expression in its hole.
            SchemaKind::Filled(..) => return Err(schema.error("a claim cannot have a context in it")),
            SchemaKind::Call(..) => {
                return Err(schema.error("a claim cannot have this; write out the λ-term that it stands for"));
            }
        };
        // Only the metavariable `T`, with variants such as `T1`, may be of any sort.
        let is_of_any_sort =
            |part: &&Schema| part.as_metavariable().and_then(fixed_meaning).is_some_and(|(sort, _)| sort.is_none());
        if let (SchemaKind::Node(..), Some(part)) = (&schema.kind, schema.parts().iter().find(is_of_any_sort)) {
            return Err(part.error("this letter may be of any sort, so it cannot be a part of a form"));
        }
        // A target expression may bind any name, such as the `m` of `\m. m K`. Only a metavariable such as `x` is
        // recorded as a variable of the claim.
        for ident in bound_variables
            .iter()
            .filter(|ident| side == TranslationSide::Source || fixed_meaning(ident.name).is_some())
        {
            self.record_variable(ident)?;
        }
        schema.parts().iter().try_for_each(|part| self.record_metavariables(part, side))
    }

    /// Checks that a metavariable has the sort that is needed where it stands, and records the metavariable if it is
    /// new. In the target, any name that is not a metavariable, such as `G` or `K`, is an ordinary free variable.
    fn record_metavariable(
        &mut self,
        ident: &SpannedName,
        needed: Sort,
        side: TranslationSide,
    ) -> Result<(), Diagnostic> {
        let name = ident.name;
        // A generated metavariable stands for a translated part, whose own metavariables have been recorded already.
        if name.contains('#') {
            return Ok(());
        }
        let untranslated_error = || ident.error(format!("`{name}` is of the source; translate it, as in `[[{name}]]`"));
        match (self.known_metavariable(name), fixed_meaning(name)) {
            (Some(known), _) if known.side == TranslationSide::Source && side == TranslationSide::Target => {
                return Err(untranslated_error());
            }
            (Some(known), _) if known.side != side => {
                return Err(ident.error(format!("`{name}` is of the target")));
            }
            (Some(ClaimMetavariable { sort: Some(actual_sort), .. }), _) if *actual_sort != needed => {
                return Err(wrong_sort_error(ident, *actual_sort, needed));
            }
            // A name of `Class::Variable`, such as `x` or `a`, stands for a variable and not for a whole expression.
            (_, Some((Some(actual_sort), Class::Variable))) if actual_sort != needed => {
                return Err(wrong_sort_error(ident, actual_sort, needed));
            }
            (_, Some((_, Class::Variable))) => return self.record_variable(ident),
            (None, None) if side == TranslationSide::Target => return Ok(()),
            (None, Some(_)) if side == TranslationSide::Target => return Err(untranslated_error()),
            _ => {}
        }
        if self.known_metavariable(name).is_none() {
            let (sort, class) = self.source.name_table.meaning(ident)?;
            let signature = self.source.name_table.signature;
            match sort {
                Some(actual_sort) if actual_sort != needed => {
                    return Err(wrong_sort_error(ident, actual_sort, needed));
                }
                Some(actual_sort) if !signature.has_forms(actual_sort) && !signature.has_variables(actual_sort) => {
                    let calculus = self.source.name_table.id;
                    return Err(ident.error(format!("`{name}` is a {}, and {calculus} has none", actual_sort.noun())));
                }
                _ => self.formula.metavariables.push(ClaimMetavariable { name, side, sort, class }),
            }
        }
        Ok(())
    }
}
