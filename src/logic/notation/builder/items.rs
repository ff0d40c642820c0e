//! Building a [`ParsedFile`] from the items of a file, in order. An item is a declaration, an exercise, or an
//! expression to work on. A [`Phrase`] is a slice of an item that has yet to be parsed.

use super::scope::Meaning;
use super::{BuildInput, ExprResult, Goals, TreeBuilder};
use crate::logic::calculus::{Calculus, J};
use crate::logic::matcher::{Phrase, Root, RowId, Split, stray};
use crate::logic::notation::imported::Imported;
use crate::logic::notation::parsed_file::{
    Chain, ChainStep, ChainTerm, Definition, Exercise, ExerciseKind, Item, ParsedFile, Plausibility,
};
use crate::logic::notation::parsed_item::ParsedItem;
use crate::logic::notation::surface::Header;
use crate::logic::syntax::{Expr, Sort, TypingProblem};
use crate::support::limit::Limit;
use crate::support::source::{Diagnostic, Span};
use std::sync::Arc;

/// Reads the whole input in this calculus. `prelude` holds the built-in definitions, if the text uses them.
pub fn build_parsed_file(
    calculus: &'static Calculus,
    prelude: Option<&'static [Definition]>,
    input: BuildInput,
) -> Result<ParsedFile, Diagnostic> {
    let mut builder = TreeBuilder::new(calculus, prelude, input);
    // A domain is a kind of Fω. An answer that is being graded may use the domains of the sheet, the teacher's file.
    builder.scope.domains.extend(input.grading.sheet.iter().flat_map(|sheet| &sheet.domains));
    input.imports.files.iter().try_for_each(|file| builder.read_imported_declarations(file))?;
    builder.switch_to_text(input.surface, input.source);
    builder.parsed_file.warnings = input.surface.warnings.clone();
    builder.parsed_file.parse_errors = input.surface.parse_errors.clone();
    // New syntax is syntax that earlier releases of cutstep lacked.
    builder.parsed_file.has_new_syntax |=
        input.surface.has_new_syntax || input.imports.has_prelude || !input.imports.files.is_empty();
    let mut follows_expression = false;
    for item in &input.surface.items {
        let result = builder.parser.parse(item).and_then(|parsed| {
            // In a `.lam` file, a line after an expression may have been meant to continue that expression.
            if let ParsedItem::Work(line) = parsed
                && follows_expression
                && item.follows_line_end
            {
                builder.warn_of_continuation(line);
            }
            follows_expression = matches!(parsed, ParsedItem::Work(_));
            builder.choose_sheet_definitions(&parsed);
            builder.scope.used_definitions.clear();
            builder.read_item(&parsed)
        });
        match result {
            Err(error) if input.keeps_going => builder.parsed_file.parse_errors.push(error),
            other => other?,
        }
    }
    // This lets the type checker report an ill-kinded assumption even if no expression uses it.
    builder.record_ill_kinded_assumption();
    builder.put_prelude_first();
    Ok(ParsedFile {
        lists: input.surface.lists(),
        has_numerals: builder.numeral_node_count > 0,
        domains: builder.scope.domains,
        has_prelude: input.imports.has_prelude,
        ..builder.parsed_file
    })
}

/// Parses the input's row of tokens `row` as one expression of this sort.
pub fn build_expression(calculus: &'static Calculus, input: BuildInput, row: RowId, sort: Sort) -> ExprResult {
    TreeBuilder::new(calculus, None, input).expr(Phrase::new(input.surface.forest.row(row)), sort)
}

impl<'a> TreeBuilder<'a> {
    /// Reads the declarations of an imported file. Its expressions and exercises are ignored.
    fn read_imported_declarations(&mut self, file: &'a Imported) -> Result<(), Diagnostic> {
        self.switch_to_text(&file.surface, file.source);
        let declare = |item| match self.parser.parse(item)? {
            ParsedItem::Work(_) | ParsedItem::Chain { .. } | ParsedItem::Proof { .. } => Ok(()),
            declaration => self.read_item(&declaration),
        };
        file.surface.items.iter().try_for_each(declare).map_err(|error| file.error_at_import(error))
    }

    /// Parses the expressions of one item, and adds the item to the parsed file.
    fn read_item(&mut self, parsed: &ParsedItem<'a>) -> Result<(), Diagnostic> {
        match parsed {
            ParsedItem::Calculus | ParsedItem::Letters => {}
            ParsedItem::Domain(names) => names.iter().try_for_each(|name| self.declare_domain(name))?,
            ParsedItem::Assume(names, type_or_domain) => {
                for name in names {
                    let sort = self.assume(name, *type_or_domain)?;
                    let assumed = self.assumed.last().map(|(.., assumed)| assumed.clone());
                    self.parsed_file.definitions.push(Definition { name: name.text, sort, value: None, assumed });
                }
            }
            ParsedItem::Def { equation, .. } | ParsedItem::Type(equation) => {
                self.parsed_file.has_new_syntax |= matches!(parsed, ParsedItem::Def { has_keyword: false, .. });
                let sort = self.declare(equation, matches!(parsed, ParsedItem::Type(_)).then_some(Sort::Type))?;
                let name = equation.name.text;
                if let Some((_, Meaning::Defined { value, .. })) = self.meaning(name, sort) {
                    self.parsed_file.definitions.push(Definition {
                        name,
                        sort,
                        value: Some(value.clone()),
                        assumed: None,
                    });
                }
            }
            &ParsedItem::Work(phrase) => {
                let expr = self.read_work_item(phrase)?;
                self.add_item(expr, phrase);
            }
            ParsedItem::Chain { header, first, links } => {
                // The exercise may name a strategy that this calculus cannot follow.
                let strategy = header.options.strategy.map(|strategy| self.calculus.check_strategy(strategy));
                strategy.transpose().map_err(|error| header.name.error(error.to_string()))?;
                let first_term = self.chain_term(*first)?;
                let links = links.iter().map(|step| self.chain_step(step)).collect::<Result<_, _>>()?;
                let item_index = Some(self.add_item(first_term.term.clone(), *first));
                let must_end_normal = header.keyword.text.eq_ignore_ascii_case("eval");
                self.add_exercise(
                    header,
                    ExerciseKind::Chain(Chain { must_end_normal, first: first_term, steps: links }),
                    item_index,
                );
            }
            ParsedItem::Proof { header, goal, proof } => {
                let goal = self.written_type(*goal)?;
                // A proof that is only `?` is a missing answer, unless the user is about to build the proof from it.
                let is_blank = |phrase: &Phrase| phrase.only_tree().is_some_and(|tree| tree.is("?"));
                let proof = proof.filter(|phrase| !is_blank(phrase) || self.goals == Goals::InAnyTermOrWholeProof);
                let item_index = proof.map(|phrase| {
                    self.is_in_proof = true;
                    let proof = self.expr(phrase, Sort::Term).and_then(|proof| within_size_limit(proof, phrase));
                    self.is_in_proof = false;
                    proof.map(|proof| self.add_item(proof.ascribed(goal.clone()), phrase))
                });
                self.add_exercise(header, ExerciseKind::Proof { goal }, item_index.transpose()?);
            }
        }
        Ok(())
    }

    /// Adds an exercise. `item` is the index of its first term or its proof in [`ParsedFile::items`].
    fn add_exercise(&mut self, Header { keyword, name, options }: &Header, kind: ExerciseKind, item: Option<usize>) {
        self.parsed_file.exercises.push(Exercise {
            name: name.text,
            span: keyword.span().start..name.span().end,
            options: *options,
            uses: std::mem::take(&mut self.scope.used_definitions),
            kind,
            item,
            visible_definition_count: self.parsed_file.definitions.len(),
        });
    }

    /// Adds an expression to [`ParsedFile::items`], and returns its index.
    fn add_item(&mut self, expr: Expr, phrase: Phrase) -> usize {
        // Any assumption may be needed to fill a goal `?`, so an expression with goals keeps all the assumptions.
        let may_use_all = self.has_goals && expr.has_goals();
        let assumptions = if may_use_all { self.assumptions.clone() } else { self.assumptions.about(&expr) };
        let problem = TypingProblem { assumptions: Arc::new(assumptions), expr };
        let parsed_file = &mut self.parsed_file;
        parsed_file.items.push(Item {
            problem,
            span: phrase.span(),
            visible_definition_count: parsed_file.definitions.len(),
        });
        parsed_file.items.len() - 1
    }

    /// Reads one term of a chain, which is a written reduction such as `t =beta> u`.
    fn chain_term(&mut self, phrase: Phrase<'a>) -> Result<ChainTerm, Diagnostic> {
        Ok(ChainTerm { term: self.read_work_item(phrase)?, span: phrase.span(), unexpanded: None })
    }

    /// Reads one step of a chain: its operator, and the term after it unless that is `?`.
    fn chain_step(&mut self, (operator, next_term): &(Span, Option<Phrase<'a>>)) -> Result<ChainStep, Diagnostic> {
        Ok(ChainStep {
            operator: operator.clone(),
            next_term: next_term.map(|next_term| self.chain_term(next_term)).transpose()?,
        })
    }

    /// Reads an expression to work on, whose sort is guessed from its outer form.
    fn read_work_item(&mut self, phrase: Phrase<'a>) -> ExprResult {
        // A line such as `Assume f` gets a message about its keyword: an error if it does not parse, or else a warning.
        let keyword_message = self.misspelt_keyword(phrase);
        let expr = self.sort_of(phrase).and_then(|sort| match sort {
            Sort::CoTerm => self.read_lone_coterm(phrase),
            sort => self.expr(phrase, sort),
        });
        let expr = expr.map_err(|error| keyword_message.clone().unwrap_or(error))?;
        if let Some(Diagnostic { span: Some(span), message, .. }) = keyword_message {
            self.warn(span, message);
        }
        within_size_limit(expr, phrase)
    }

    /// Reads an item that is a co-term. In `l : A`, the type `A` is on the left of `⊢`, as in `Γ | l : A ⊢ B`.
    fn read_lone_coterm(&mut self, phrase: Phrase<'a>) -> ExprResult {
        // If the calculus is being detected, a lone co-term selects this calculus only when no other one fits.
        self.note_new_syntax(Plausibility::Fallback);
        let (l, ty) = match self.matcher().root(self.forest().without_parentheses(phrase), Sort::CoTerm)? {
            Root::Ascribed(l, ty) => (l, Some(ty)),
            _ => (phrase, None),
        };
        let l = self.expr(l, Sort::CoTerm)?;
        if !l.form().is_coterm() {
            return Err(phrase.error("a co-variable alone is nothing to work on; put it in a command"));
        }
        match ty {
            Some(ty) => Ok(l.ascribed(self.written_type(ty)?)),
            None => Ok(l),
        }
    }

    /// Guesses the sort of an item from its outer form. A type cannot be an item, so a type is treated as a term, and
    /// parsing it then fails.
    pub fn sort_of(&self, phrase: Phrase<'a>) -> Result<Sort, Diagnostic> {
        let bare = self.forest().without_parentheses(phrase);
        Ok(match self.matcher().sort_of(phrase) {
            // `x. v` is a co-term of λJ. As a whole item, it is more likely an abstraction whose λ was forgotten.
            Sort::CoTerm if self.calculus.is_based_on(&J) => match self.matcher().split(bare, None) {
                Split::Operator(index, _) if bare.trees[index].is(".") => {
                    return Err(stray(".".into(), bare.trees[index].span()));
                }
                _ => Sort::Term,
            },
            // `f a` has the shape of a command `t l`, but is meant as a term, so its error should suggest a term.
            Sort::Command if self.lambda_style_application(bare).is_some() => Sort::Term,
            Sort::Type => Sort::Term,
            sort => sort,
        })
    }
}

fn within_size_limit(expr: Expr, phrase: Phrase) -> ExprResult {
    Limit::Expression
        .check_node_count(expr.size())
        .map(|()| expr)
        .map_err(|limit| phrase.error(limit.to_string()).marked_as_too_large())
}
