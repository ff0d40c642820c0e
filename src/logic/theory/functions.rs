//! This file reads the `function` and `homomorphic` lines of a calculus.
//!
//! The right side of a rule may call a function, such as the append `@`, which is defined by clauses such as
//! `function [] @ l' = l'`. `homomorphic name` adds a default clause, which keeps the constructor of the first argument
//! and recurses into its parts.
//!
//! A *sort* is term, co-term, command or type. Functions do not declare the sorts of their arguments and results, so
//! those are inferred before the clauses are parsed.

use super::atoms::split_at_sign;
use super::definition::{CalculusReader, FunctionLine, Inheritable};
use super::left::LeftSideReader;
use super::name_table::{FunctionWithSorts, fixed_meaning};
use super::reader::SchemaReader;
use super::schema::Callee;
use super::section::{Section, SpannedName, TheoryLine, usage};
use crate::logic::matcher::{Phrase, RowId, TokenForest, TokenGrouper};
use crate::logic::rewrite::{Function, FunctionClause};
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::Token;
use crate::support::source::Diagnostic;
use crate::support::source::text::count_with_noun;

/// The sort of a clause's result may depend on the sorts of another function, which are not known yet. So the inference
/// of sorts is repeated until nothing changes, for at most this many rounds.
const MOST_ROUNDS: usize = 4;

/// A clause whose brackets have been matched. It cannot be parsed further until the sorts of all functions are known.
pub struct UnreadClause {
    /// The tokens of the clause, grouped by their brackets.
    forest: TokenForest,
    /// The entry of `forest` that holds the outermost level of the clause.
    row: RowId,
}

/// The function that a clause defines, its arguments, and its right side.
type SplitClause<'a> = (Name, Vec<Phrase<'a>>, Phrase<'a>);

/// Splits `name(A, B) = RIGHT` or `A @ B = RIGHT`. The name must not be that of a metavariable, such as `t`.
fn split_clause<'a>(reader: &SchemaReader<'a>, unread: &'a UnreadClause) -> Result<SplitClause<'a>, Diagnostic> {
    let trees = unread.forest.row(unread.row);
    let usage_error = || Phrase::new(trees).error(usage("function"));
    let [left, right] =
        split_at_sign(trees, "=").filter(|[_, right]| !right.trees.is_empty()).ok_or_else(usage_error)?;
    // A metavariable either has a fixed meaning in every calculus, as `t` has, or gets its sort from this calculus.
    match reader.head(left) {
        Some((Callee::Function(name), _))
            if fixed_meaning(name).is_some() || reader.name_table.sort_of(name).is_some() =>
        {
            Err(left.error(format!("`{name}` is a letter of patterns, and so cannot name a function")))
        }
        Some((Callee::Function(name), parts)) if parts.iter().all(|part| !part.trees.is_empty()) => {
            Ok((name, parts, right))
        }
        _ => Err(usage_error()),
    }
}

impl Section {
    /// Chooses where to report an error about a function: at its first clause in this section, or else at the heading.
    pub fn location_of_function(&self, name: Name) -> SpannedName {
        // A clause defines the function if the name comes before its `=`. The name `@lazy` is several tokens, so the
        // token `@` counts as any name that starts with `@`.
        let defines = |body: &[Token]| {
            body.iter()
                .take_while(|token| !token.is("="))
                .any(|token| name.starts_with(&*token.text) && (token.text == name || token.is("@")))
        };
        let line = self.lines.iter().find(|(line, _)| matches!(line, TheoryLine::Function(body) if defines(body)));
        line.map_or(self.heading.id.clone(), |(_, span)| SpannedName { name, span: span.clone() })
    }
}

impl CalculusReader<'_> {
    pub(super) fn match_clause_brackets(&self, body: &[Token]) -> Result<UnreadClause, Diagnostic> {
        TokenGrouper::whole(&self.bracket_table, body).map(|(forest, row)| UnreadClause { forest, row })
    }

    /// Records the sorts of a clause. The sorts are ignored if an earlier clause of the function has the same sort of
    /// first argument, or another number of arguments.
    fn record_sorts(&mut self, name: Name, arguments: Vec<Sort>, result: Sort) {
        let is_homomorphic = self.lines.homomorphic.contains(&name);
        let new = || FunctionWithSorts { function: Function::new(name), sorts: Vec::new(), is_homomorphic };
        let sorts = &mut self.name_table.functions.entry(name).or_insert_with(new).sorts;
        let is_ignored = sorts.iter().any(|(known, _)| known[0] == arguments[0] || known.len() != arguments.len());
        if !is_ignored {
            sorts.push((arguments, result));
        }
    }

    /// Infers the sorts of each function. A function may accept several sorts of first argument. For each of those, the
    /// first clause decides the sorts of the other arguments and of the result.
    pub(super) fn infer_function_sorts(
        &mut self,
        clauses: &[UnreadClause],
        homomorphic: &[&SpannedName],
    ) -> Result<(), Diagnostic> {
        self.lines.homomorphic.extend(homomorphic.iter().map(|listed| listed.name));
        let round_count = if clauses.is_empty() { 1 } else { MOST_ROUNDS };
        for _ in 0..round_count {
            let inherited = self.lines.functions.iter().map(|Inheritable { line, .. }| {
                Ok((line.name, line.arguments.iter().map(|argument| argument.sort).collect(), line.right.sort))
            });
            let new_clauses = clauses.iter().map(|unread| {
                let reader = SchemaReader::new(&self.name_table, &unread.forest, self.others);
                let (name, arguments, right) = split_clause(&reader, unread)?;
                let sorts: Vec<Sort> = arguments.iter().map(|argument| reader.guess_sort(*argument)).collect();
                let result = if self.lines.homomorphic.contains(&name) { sorts[0] } else { reader.guess_sort(right) };
                Ok((name, sorts, result))
            });
            let all: Vec<(Name, Vec<Sort>, Sort)> = inherited.chain(new_clauses).collect::<Result<_, Diagnostic>>()?;
            let before = std::mem::take(&mut self.name_table.functions);
            all.into_iter().for_each(|(name, arguments, result)| self.record_sorts(name, arguments, result));
            let is_unchanged = |(name, function): (&Name, &FunctionWithSorts)| {
                before.get(name).is_some_and(|known| known.sorts == function.sorts)
            };
            if self.name_table.functions.iter().all(is_unchanged) {
                break;
            }
        }
        let keeps_sorts =
            |function: &FunctionWithSorts| function.sorts.iter().all(|(arguments, result)| arguments[0] == *result);
        homomorphic.iter().try_for_each(|listed| match self.name_table.functions.get(&listed.name) {
            Some(function) if keeps_sorts(function) => Ok(()),
            Some(_) => Err(listed.error(format!(
                "`{}` changes the sort of its first argument, so it cannot keep its form",
                listed.name
            ))),
            None => Err(listed.error(format!("no `function` line defines `{}`", listed.name))),
        })
    }

    /// Parses both sides of a clause. The sorts of all functions must have been inferred.
    pub(super) fn read_clause(&self, unread: &UnreadClause) -> Result<FunctionLine, Diagnostic> {
        let reader = SchemaReader::new(&self.name_table, &unread.forest, self.others);
        let (name, arguments, right) = split_clause(&reader, unread)?;
        let function = &self.name_table.functions[&name];
        let sorts =
            function.sorts_for(reader.guess_sort(arguments[0])).filter(|(sorts, _)| sorts.len() == arguments.len());
        let (sorts, result) = sorts.ok_or_else(|| {
            arguments[0]
                .error(format!("`{name}` has {} in its other clauses", count_with_noun(function.arity(), "argument")))
        })?;
        let arguments = arguments.iter().zip(sorts).map(|(argument, sort)| reader.schema(*argument, sort));
        Ok(FunctionLine { name, arguments: arguments.collect::<Result<_, _>>()?, right: reader.schema(right, result)? })
    }

    /// Compiles all the clauses, including the inherited ones, and gives each function its clauses.
    pub(super) fn define_functions(&self) -> Result<(), Diagnostic> {
        let compile = |FunctionLine { arguments, right, .. }: &FunctionLine| {
            let left = LeftSideReader::without_contexts(&self.name_table, arguments)?;
            let enclosing_binders = &[];
            let right = left.template(right, enclosing_binders)?;
            Ok(FunctionClause { sort: arguments[0].sort, right, left: left.side })
        };
        let all: Vec<FunctionClause> =
            self.lines.functions.iter().map(|entry| self.with_line(entry, compile)).collect::<Result<_, _>>()?;
        let mut all: Vec<(FunctionClause, &Inheritable<FunctionLine>)> =
            all.into_iter().zip(&self.lines.functions).collect();
        for (name, FunctionWithSorts { function, is_homomorphic, .. }) in &self.name_table.functions {
            let clauses = all.extract_if(.., |(_, entry)| entry.line.name == *name).map(|(clause, _)| clause);
            // A homomorphic function gets the signature, which lists the constructors, for its default clause.
            function.define(clauses.collect(), is_homomorphic.then_some(self.name_table.signature));
        }
        Ok(())
    }
}
