//! This file reads the lines of a translation that apply to one source calculus, and compiles them into clauses.
//!
//! A *clause* is an equation such as `[[t u]] = [[t]] [[u]]`, where `[[t]]` is the translation of `t`. Its *subject* is
//! the source expression that it matches. Types are translated by the two functions `[[A]]` and `A*`. A *part* is the
//! group of lines that were written for one calculus, and a *form* is a constructor of a calculus's syntax.

use super::atoms::{STAR, split_at_sign};
use super::clause_body::{ClauseBody, ClauseFunction};
use super::clauses::{Clause, Clauses};
use super::homomorphic;
use super::left::LeftSideReader;
use super::name_table::NameTable;
use super::reader::{SchemaReader, Translating};
use super::rules::split_conditions;
use super::schema::{Callee, Schema, SchemaKind};
use super::section::{SpannedName, TheoryLine, usage};
use super::shown::{self, SchemaPrinter};
use super::target::{Abbreviation, ClauseBodyReader, SUCCESSOR, parameters, prefix_and_owner};
use super::translation_part::TranslationPart;
use super::types::type_clause;
use crate::logic::matcher::{BracketTable, Dialect, Phrase, RowId, TokenForest, TokenGrouper};
use crate::logic::print::PrintedSchema;
use crate::logic::rewrite::{Class, Pattern};
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::{Diagnostic, Span};

/// A line `LEFT = RIGHT` of a translation, with its brackets matched and its conditions split off.
struct Equation<'a> {
    part: &'a TranslationPart,
    line: &'a TheoryLine,
    /// The tokens of the line, grouped by their brackets.
    forest: TokenForest,
    /// The entry of `forest` that holds the outermost level of the line.
    row: RowId,
    /// The `x` and the `T` of each condition `x not in T`.
    conditions: Vec<[SpannedName; 2]>,
}

/// Reads the lines that apply to one source calculus.
struct ClauseReader<'a> {
    source: &'a NameTable,
    target: &'static Signature,
    /// Whether the translation goes to a calculus other than the λ-calculus.
    has_non_lambda_target: bool,
    /// The forms of other calculi, so that an error can name a form that the source lacks.
    others: &'a [&'static Signature],
    /// The functions that the clauses define. `function_names` lists the names among them, for the parser.
    functions: Vec<ClauseFunction>,
    function_names: Vec<Name>,
    /// The `def` lines that have been read. `abbreviation_names` lists their names and the built-in `s`, for the
    /// parser.
    abbreviations: Vec<Abbreviation>,
    abbreviation_names: Vec<Name>,
    clauses: Clauses,
}

/// Replaces the `*` of each `A*` by the word `STAR`. The source calculus may also use `*` in a form, as in `A * B`. A
/// `*` is then replaced only if it has no space before it, and no operand directly after it.
fn with_postfix_stars_replaced(body: &[Token], source: &Signature) -> Vec<Token> {
    let starred = |(index, token): (usize, &Token)| {
        let is_postfix = || {
            let is_operand =
                |next: &Token| token.touches(next) && (next.kind == TokenKind::Word || next.is_among(&["(", "[", "~"]));
            index > 0 && body[index - 1].touches(token) && !body.get(index + 1).is_some_and(is_operand)
        };
        let is_star = token.is("*") && (!source.has_sign(token.text) || is_postfix());
        if is_star { Token { kind: TokenKind::Word, text: STAR.into(), ..*token } } else { *token }
    };
    body.iter().enumerate().map(starred).collect()
}

impl Equation<'_> {
    fn sides(&self) -> Result<[Phrase<'_>; 2], Diagnostic> {
        let trees = self.forest.row(self.row);
        let sides = split_at_sign(trees, "=").filter(|sides| sides.iter().all(|side| !side.trees.is_empty()));
        sides.ok_or_else(|| Phrase::new(trees).error(format!("this line lacks a side; {}", usage(""))))
    }
}

impl ClauseReader<'_> {
    /// Makes the parser for one line. `types` lists the metavariables that the line's left side binds to types.
    fn reader<'r>(&'r self, forest: &'r TokenForest, types: &'r [Name]) -> SchemaReader<'r> {
        let functions = &self.function_names[..];
        let abbreviations = &self.abbreviation_names[..];
        let translating = Some(Translating {
            target: self.target,
            has_non_lambda_target: self.has_non_lambda_target,
            functions,
            abbreviations,
            types,
        });
        SchemaReader { translating, ..SchemaReader::new(self.source, forest, self.others) }
    }

    /// Parses the left side of a line into the function that it defines and the arguments.
    fn head<'r>(&'r self, equation: &'r Equation) -> Result<(Callee, ClauseFunction, Vec<Phrase<'r>>), Diagnostic> {
        let [left, _] = equation.sides()?;
        // The callee is `[[…]]`, `(… : …)` or a name. `SUCCESSOR` is the built-in name `s`, which no line may define.
        let head = self
            .reader(&equation.forest, &[])
            .head(left)
            .filter(|(callee, _)| *callee != Callee::Named(SUCCESSOR.into()));
        let head = head.filter(|(_, arguments)| arguments.iter().all(|argument| !argument.trees.is_empty()));
        let head = head
            .and_then(|(callee, arguments)| Some((callee, ClauseFunction::of(callee, arguments.len())?, arguments)));
        head.ok_or_else(|| match equation.line {
            TheoryLine::Abbreviation(_) => left.error("write `def name(A, …) = …`, where the name is not `s`"),
            _ => left.error("a clause defines `[[T]]`, `(T : …)` or `name(T, …)`, where the name is not `s`"),
        })
    }

    /// Reads the right side of a line. It may use the metavariables of `left` and the `parameters`.
    fn read_right_side(
        &self,
        equation: &Equation,
        left: &LeftSideReader,
        parameters: &[SpannedName],
    ) -> Result<(Schema, ClauseBody), Diagnostic> {
        let outside_binders = left.metavariables.iter().filter(|entry| entry.scope.is_empty());
        let types = outside_binders.filter(|entry| entry.sort == Some(Sort::Type));
        let types: Vec<Name> = types.map(|entry| entry.name).collect();
        let scope: Vec<Name> = parameters.iter().map(|parameter| parameter.name).collect();
        let reader = SchemaReader { is_target: true, scope: &scope, ..self.reader(&equation.forest, &types) };
        let schema = reader.target_schema(equation.sides()?[1])?;
        let is_def = matches!(equation.line, TheoryLine::Abbreviation(_));
        // The body of a `def` may call no function and no other `def`.
        let (functions, abbreviations) =
            if is_def { (&[][..], &[][..]) } else { (&self.functions[..], &self.abbreviations[..]) };
        ClauseBodyReader { left, functions, abbreviations, has_non_lambda_target: self.has_non_lambda_target }
            .compile(&schema, &scope)
            .map(|body| (schema, body))
    }

    /// Records the function that a clause defines, so that any other clause can call it. A `def` is read in full here.
    fn declare_function(&mut self, equation: &Equation) -> Result<(), Diagnostic> {
        let (callee, function, parts) = self.head(equation)?;
        match (equation.line, callee) {
            (TheoryLine::Abbreviation(_), Callee::Named(name)) => {
                let left = LeftSideReader::of(self.source, &[])?;
                let parameters = parameters(&parts, &left)?;
                let (right, body) = self.read_right_side(equation, &left, &parameters)?;
                let metavariables = parameters.iter().map(|parameter| PrintedSchema::metavariable(parameter.name));
                self.clauses
                    .shown_definitions
                    .push([shown::applied(name, metavariables), self.printer().print(&right)]);
                // `function.parameters()` leaves out the first argument, which in a clause is the subject.
                self.abbreviations.push(Abbreviation { name, arity: function.parameters() + 1, body });
                self.abbreviation_names.push(name);
            }
            (TheoryLine::Abbreviation(_), _) => {
                return Err(parts[0].error("write `def name(A, …) = …`, where the name is not `s`"));
            }
            (_, callee) => {
                self.function_names.extend(if let Callee::Named(name) = callee { Some(name) } else { None });
                self.functions.push(function);
            }
        }
        Ok(())
    }

    /// Reads a clause for expressions. Returns `None` if the clause does not apply to this source calculus.
    fn clause(&self, equation: &Equation) -> Result<Option<Clause>, Diagnostic> {
        let (callee, function, parts) = self.head(equation)?;
        let reader = self.reader(&equation.forest, &[]);
        let sort = reader.guess_sort(parts[0]);
        // The same pattern can have different sorts: `t l` is a command in λJmse, but a term in λJms. A clause is
        // skipped if its subject has another sort here than in the calculus that it was written for.
        if sort != (SchemaReader { name_table: equation.part.written_for, ..reader }).guess_sort(parts[0]) {
            return Ok(None);
        }
        let subject = reader.schema(parts[0], sort)?;
        let mut left = LeftSideReader::without_contexts(self.source, std::slice::from_ref(&subject))?;
        equation.conditions.iter().try_for_each(|condition| left.add_condition(condition))?;
        let parameters = parameters(&parts[1..], &left)?;
        let (right, body) = self.read_right_side(equation, &left, &parameters)?;
        let as_schema = |parameter: &SpannedName| Schema {
            kind: SchemaKind::Metavariable(parameter.name),
            sort: Sort::Term,
            span: parameter.span.clone(),
        };
        let arguments: Vec<Schema> = [subject].into_iter().chain(parameters.iter().map(as_schema)).collect();
        let printer = self.printer();
        // The subject is the lone metavariable `T`, as in `[[T]] = …`.
        let matches_every_sort =
            left.side.patterns[0] == Pattern::Metavariable(Class::Any) && left.metavariables[0].sort.is_none();
        Ok(Some(Clause {
            function,
            sort: (!matches_every_sort).then_some(sort),
            left: left.side,
            body,
            schema: [printer.call(callee, &arguments), printer.print(&right) + shown::conditions(&equation.conditions)],
            is_inherited: equation.part.inheriting_heading.is_some(),
        }))
    }

    fn printer(&self) -> SchemaPrinter {
        SchemaPrinter { signature: self.target, source: self.source.signature }
    }

    /// Adds the clauses that the line `homomorphic [[t]]` stands for. Each translates a form to the target's form of
    /// the same name.
    fn add_homomorphic_clauses(&mut self, part: &TranslationPart, span: &Span) -> Result<(), Diagnostic> {
        for [subject, right] in homomorphic::clauses(self.source.signature, self.target, span) {
            let sort = Some(subject.sort);
            let arguments = [subject];
            let left = LeftSideReader::without_contexts(self.source, &arguments)?;
            let body = ClauseBodyReader {
                left: &left,
                functions: &self.functions,
                abbreviations: &[],
                has_non_lambda_target: self.has_non_lambda_target,
            }
            .compile(&right, &[])?;
            // `Bar` is the function `[[…]]`, which the paper writes as a bar over its argument.
            let schema = [self.printer().call(Callee::Bar, &arguments), self.printer().print(&right)];
            let is_inherited = part.inheriting_heading.is_some();
            self.clauses.terms.push(Clause {
                function: ClauseFunction::Bar,
                sort,
                left: left.side,
                body,
                schema,
                is_inherited,
            });
        }
        Ok(())
    }

    /// Reads a line, and adds it to the clauses for expressions or to those for types.
    fn add(&mut self, equation: &Equation) -> Result<(), Diagnostic> {
        match equation.line {
            TheoryLine::Clause(_) => self.clause(equation).map(|clause| self.clauses.terms.extend(clause)),
            _ => self.add_type_clause(equation),
        }
    }

    /// Reads a `type`, `variable` or `covariable` line. A `def` line is skipped, as `declare_function` has read it.
    fn add_type_clause(&mut self, equation: &Equation) -> Result<(), Diagnostic> {
        let [left, right] = equation.sides()?;
        let reader = self.reader(&equation.forest, &[]);
        // In `covariable g_a : A = …`, the prefix is `g`, and the left side proper is `A`.
        let (prefix, left) = match (equation.line, left.trees) {
            (TheoryLine::Variable { .. }, [name, colon, ty @ ..]) if colon.is(":") => {
                let name_error = || Diagnostic::at(name.span(), "a name such as `g_a` must come before this `:`");
                (
                    Some(prefix_and_owner(name.text).ok_or_else(name_error)?[0]),
                    Phrase::new(if ty.is_empty() { left.trees } else { ty }),
                )
            }
            _ => (None, left),
        };
        // A `type` line defines `[[A]]` (`Callee::Bar`) or `A*` (`Callee::Star`). The other lines have no callee.
        let (callee, subject) = match (equation.line, reader.head(left)) {
            (TheoryLine::Abbreviation(_), _) => return Ok(()),
            (TheoryLine::Type(_), Some((callee @ (Callee::Bar | Callee::Star), parts))) => (Some(callee), parts[0]),
            (TheoryLine::Type(_), _) => return Err(left.error("`type` defines `[[A]]` or `A*`")),
            _ => (None, left),
        };
        if subject.trees.is_empty() || reader.guess_sort(subject) != Sort::Type {
            return Err(left.error("a type must come here, such as `A`, `X` or `A -> B`"));
        }
        let subject = reader.schema(subject, Sort::Type)?;
        let right = SchemaReader { is_target: true, ..reader }.schema(right, Sort::Type)?;
        let clause = type_clause(self.source, &subject, &right)?;
        let source_printer = SchemaPrinter::of(self.source.signature);
        let shown_left = match (callee, equation.line) {
            (Some(callee), _) => source_printer.call(callee, std::slice::from_ref(&subject)),
            (None, line) => {
                let variable = if matches!(line, TheoryLine::Variable { is_covariable: true, .. }) { "a" } else { "x" };
                let prefix = prefix.map(|prefix| format!("{prefix}_")).unwrap_or_default();
                PrintedSchema::word(format!("{prefix}{variable}").into()) + " : " + source_printer.print(&subject)
            }
        };
        // Of two lines with the same left side, only the first is ever used, so only the first is shown.
        if self.clauses.shown_types.iter().all(|[earlier, _]| *earlier != shown_left) {
            self.clauses.shown_types.push([shown_left, self.printer().print(&right)]);
        }
        let types = &mut self.clauses.types;
        match (callee, equation.line) {
            (Some(Callee::Bar), _) => types.bar.push(clause),
            (Some(_), _) => types.star.push(clause),
            (None, TheoryLine::Variable { is_covariable, .. }) if let Some(prefix) = prefix => {
                // A family holds the types of the added variables with one prefix, such as `g_a` and `g_b`.
                types.family(prefix, *is_covariable).push(clause)
            }
            (None, TheoryLine::Variable { is_covariable: true, .. }) => types.covariable.push(clause),
            (None, _) => types.variable.push(clause),
        }
        Ok(())
    }
}

/// Collects the equations of the parts that apply to the calculus `source`, and matches their brackets.
fn equations<'a>(
    parts: &'a [TranslationPart],
    source: &Signature,
    bracket_table: &BracketTable,
) -> Result<Vec<Equation<'a>>, Diagnostic> {
    let mut equations: Vec<Equation> = Vec::new();
    for part in parts.iter().filter(|part| part.applies_to(source)) {
        for (line, _) in &part.lines {
            let (body, conditions) = match line {
                TheoryLine::Clause(body) => split_conditions(body),
                TheoryLine::Abbreviation(body) | TheoryLine::Type(body) | TheoryLine::Variable { body, .. } => {
                    (&body[..], Vec::new())
                }
                _ => continue,
            };
            let tokens = with_postfix_stars_replaced(body, source);
            let grouped = part.skip_or_report(source, TokenGrouper::whole(bracket_table, &tokens))?;
            equations.extend(grouped.map(|(forest, row)| Equation { part, line, forest, row, conditions }));
        }
    }
    Ok(equations)
}

impl Clauses {
    /// Reads the clauses of the parts that apply to the calculus `source`. `others` has the forms of other calculi, so
    /// that an error can name a form that `source` lacks.
    pub fn of(
        parts: &[TranslationPart],
        source: &NameTable,
        target: &'static Signature,
        has_non_lambda_target: bool,
        others: &[&'static Signature],
    ) -> Result<Clauses, Diagnostic> {
        let signature = source.signature;
        let others: Vec<&Signature> =
            parts.iter().map(|part| part.written_for.signature).chain(others.iter().copied()).collect();
        // The bracket table covers both calculi. If their notations clash, the source's notation takes precedence.
        let bracket_table = BracketTable::new(Dialect::Theory, &[signature, target], &others)
            .or_else(|_| BracketTable::new(Dialect::Theory, &[signature], &[&[target], &others[..]].concat()))
            .map_err(|_| Diagnostic::without_place("two forms of this calculus cannot be told apart"))?;
        let mut clause_reader = ClauseReader {
            source,
            target,
            has_non_lambda_target,
            others: &others,
            functions: Vec::new(),
            function_names: Vec::new(),
            abbreviations: Vec::new(),
            abbreviation_names: vec![SUCCESSOR.into()],
            clauses: Clauses::default(),
        };
        let equations = equations(parts, signature, &bracket_table)?;
        // A clause may call a function that a later line defines, so all the functions are declared first.
        let defines_function =
            |equation: &&Equation| matches!(equation.line, TheoryLine::Clause(_) | TheoryLine::Abbreviation(_));
        for equation in equations.iter().filter(defines_function) {
            equation.part.skip_or_report(signature, clause_reader.declare_function(equation))?;
        }
        let mut applicable = parts.iter().filter(|part| part.applies_to(signature));
        let homomorphic_line = applicable.find_map(|part| {
            Some((part, &part.lines.iter().find(|(line, _)| matches!(line, TheoryLine::HomomorphicImage))?.1))
        });
        clause_reader.functions.extend(homomorphic_line.map(|_| ClauseFunction::Bar));
        for equation in &equations {
            equation.part.skip_or_report(signature, clause_reader.add(equation))?;
        }
        // The generated clauses come last, so that a written clause for the same form is preferred.
        homomorphic_line.map_or(Ok(()), |(part, span)| clause_reader.add_homomorphic_clauses(part, span))?;
        // A unit is an application `s(G)`, which adds one layer to the dummy argument `G` of a translation.
        let has_units = clause_reader
            .clauses
            .in_use()
            .flat_map(|clause| clause.body.all())
            .any(|node| matches!(node, ClauseBody::Unit(_)));
        Ok(Clauses { has_units, ..clause_reader.clauses })
    }
}
