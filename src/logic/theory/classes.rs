//! This file reads the `class` and `context` lines of a calculus.
//!
//! The line `class V ::= x | \x. t` makes the metavariable `V` match only the expressions that match one of its
//! patterns. The line `context D ::= _ | D t` defines a set of expressions with one hole `_`, so that a rule can have
//! the pattern `D[u]`. A `...` among the patterns stands for the patterns that the class or context had before.
//!
//! The lines do not declare a *sort* (term, co-term, command or type), so the sorts are inferred before the patterns
//! are parsed into *schemas*, which are expressions with metavariables.

use super::atoms::separated;
use super::definition::{CalculusReader, ClassLine, Inheritable};
use super::left::LeftSideReader;
use super::name_table::{HOLE, NameTable};
use super::reader::SchemaReader;
use super::schema::{Schema, SchemaKind};
use super::section::SpannedName;
use super::shown::SchemaPrinter;
use crate::logic::matcher::{Phrase, RowId, TokenForest, TokenGrouper};
use crate::logic::rewrite::{Class, Context, DefinedClass, HolePathSegment, Pattern};
use crate::logic::syntax::{Name, NameMap, Sort};
use crate::logic::tokens::Token;
use crate::support::source::Diagnostic;

/// A `class` or `context` line whose patterns cannot be read before the sorts of all classes are known.
pub struct UnreadClass {
    metavariable: SpannedName,
    /// Whether the line has `...`, and so keeps the patterns that its metavariable already had.
    keeps_old_patterns: bool,
    /// The tokens after `::=`, grouped by their brackets.
    forest: TokenForest,
    /// The entry of `forest` that holds the outermost level of those tokens.
    row: RowId,
}

impl ClassLine {
    /// Enters the class or context in the name table, with its present sorts and as yet no patterns.
    fn register(&self, name_table: &mut NameTable) {
        let name = self.metavariable.name;
        name_table.classes.remove(&name);
        name_table.contexts.remove(&name);
        match self.sort_of_hole {
            Some(hole) => drop(name_table.contexts.insert(name, Context::new(name, self.sort, hole))),
            None => drop(name_table.classes.insert(name, DefinedClass::new(name, self.sort))),
        }
    }
}

/// Removes `...` and the `|` beside it from the tokens. Returns `None` if they have no `...`.
fn without_dots(body: &[Token]) -> Option<Vec<Token>> {
    let three_dots = body.windows(3).position(|dots| dots.iter().all(|dot| dot.is("."))).map(|index| (index, 3));
    let (index, length) = three_dots.or(body.iter().position(|token| token.is("…")).map(|index| (index, 1)))?;
    Some(match (&body[..index], &body[index + length..]) {
        (before, [bar, after @ ..]) | ([before @ .., bar], after) if bar.is("|") => [before, after].concat(),
        (before, after) => [before, after].concat(),
    })
}

impl UnreadClass {
    fn alternatives(&self) -> Vec<Phrase<'_>> {
        let trees = self.forest.row(self.row);
        if trees.is_empty() { Vec::new() } else { separated(trees, "|") }
    }
}

/// Returns the sort of each hole in a pattern. The name of a context counts as a hole, since it contains one.
fn sorts_of_holes(name_table: &NameTable, schema: &Schema) -> Vec<Sort> {
    match schema.as_metavariable() {
        Some(name) if name == HOLE => vec![schema.sort],
        Some(name) => Vec::from_iter(name_table.context(name).map(|context| context.sort_of_hole)),
        None => schema.parts().iter().flat_map(|part| sorts_of_holes(name_table, part)).collect(),
    }
}

impl CalculusReader<'_> {
    /// Registers the metavariable of a `class` or `context` line, and leaves its patterns to be read later.
    pub(super) fn declare_class(
        &mut self,
        metavariable: &SpannedName,
        is_context: bool,
        body: &[Token],
    ) -> Result<UnreadClass, Diagnostic> {
        let name = metavariable.name;
        if name.chars().count() != 1 || !name.starts_with(char::is_uppercase) || name == "T" {
            return Err(metavariable.error("the name of a class or a context is one capital letter, and not `T`"));
        }
        if self.name_table.signature.has_sign(name) {
            return Err(metavariable.error(format!("`{name}` is a word of a form, and so cannot name a class")));
        }
        let body_without_dots = without_dots(body);
        let (forest, row) = TokenGrouper::whole(&self.bracket_table, body_without_dots.as_deref().unwrap_or(body))?;
        let classes = &mut self.lines.classes;
        match classes.iter().find(|known| known.metavariable.name == name) {
            // A line with `...` extends a known class, or a known context, whose entry stays as it is.
            Some(known) if body_without_dots.is_some() && known.sort_of_hole.is_some() == is_context => {}
            _ if body_without_dots.is_some() => {
                let kind = if is_context { "context" } else { "class" };
                return Err(metavariable.error(format!(
                    "`...` keeps the patterns that a {kind} had, and there is no {kind} `{name}` yet"
                )));
            }
            _ => {
                classes.retain(|known| known.metavariable.name != name);
                // Both sorts start as `Term`, and `infer_class_sorts` corrects them.
                let sort_of_hole = is_context.then_some(Sort::Term);
                classes.push(ClassLine {
                    metavariable: metavariable.clone(),
                    sort: Sort::Term,
                    sort_of_hole,
                    alternatives: Vec::new(),
                });
            }
        }
        Ok(UnreadClass {
            metavariable: metavariable.clone(),
            keeps_old_patterns: body_without_dots.is_some(),
            forest,
            row,
        })
    }

    /// Guesses the sort of a line's metavariable, and that of its hole, from its patterns and from the sorts that are
    /// known so far.
    fn guess_sorts(&self, unread: &UnreadClass) -> Option<(Sort, Option<Sort>)> {
        let reader = SchemaReader::new(&self.name_table, &unread.forest, self.others);
        // The patterns `_` and `D` say nothing about the sort of `D` itself.
        let shows_no_sort =
            |phrase: &&Phrase| phrase.name().is_some_and(|name| name == HOLE || name == unread.metavariable.name);
        let alternatives = unread.alternatives();
        let sort = reader.guess_sort(*alternatives.iter().find(|phrase| !shows_no_sort(phrase))?);
        let schemas = alternatives.iter().filter_map(|phrase| reader.schema(*phrase, sort).ok());
        // A pattern with `_` is preferred, because a pattern that names a context gives only the current guess at the
        // sort of that context's hole.
        let has_literal_hole = |schema: &Schema| schema.metavariables().iter().any(|name| *name == HOLE);
        let hole = schemas
            .min_by_key(|schema| !has_literal_hole(schema))
            .and_then(|schema| sorts_of_holes(&self.name_table, &schema).pop());
        Some((sort, hole))
    }

    /// Infers the sort of each class and context. A line may use the metavariables of later lines, so the guesses are
    /// repeated until nothing changes.
    pub(super) fn infer_class_sorts(&mut self, lines: &[UnreadClass]) {
        self.lines.classes.iter().for_each(|class| class.register(&mut self.name_table));
        // Each line has at most two sorts to settle, which bounds the number of rounds.
        for _ in 0..=2 * self.lines.classes.len() {
            let mut has_changed = false;
            for unread in lines.iter().filter(|unread| !unread.keeps_old_patterns) {
                let Some((sort, hole)) = self.guess_sorts(unread) else { continue };
                for class in
                    self.lines.classes.iter_mut().filter(|class| class.metavariable.span == unread.metavariable.span)
                {
                    // A class stays without a hole. A context keeps the old sort of its hole if there is no new guess.
                    let sorts = (sort, class.sort_of_hole.map(|known| hole.unwrap_or(known)));
                    if class.metavariable.name == unread.metavariable.name && sorts != (class.sort, class.sort_of_hole)
                    {
                        (class.sort, class.sort_of_hole) = sorts;
                        class.register(&mut self.name_table);
                        has_changed = true;
                    }
                }
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Parses the patterns of a line, once all the sorts are known.
    pub(super) fn read_class(&mut self, unread: &UnreadClass) -> Result<(), Diagnostic> {
        let reader = SchemaReader::new(&self.name_table, &unread.forest, self.others);
        for class in self.lines.classes.iter_mut().filter(|class| class.metavariable.name == unread.metavariable.name) {
            if !unread.keeps_old_patterns {
                class.alternatives.clear();
            }
            for phrase in unread.alternatives() {
                if phrase.trees.is_empty() {
                    return Err(unread.metavariable.error("a pattern is missing beside a `|` of this line"));
                }
                class.alternatives.push(Inheritable::written_here(reader.schema(phrase, class.sort)?));
            }
        }
        Ok(())
    }

    /// Compiles the patterns of a class. A pattern that is only the name of another class is replaced by that class's
    /// patterns. `visited` lists the classes that have been expanded so far, starting with the one being defined.
    fn patterns(&self, class: &ClassLine, visited: &mut Vec<Name>) -> Result<Vec<Pattern>, Diagnostic> {
        let mut patterns: Vec<Pattern> = Vec::new();
        visited.push(class.metavariable.name);
        for entry in &class.alternatives {
            let pattern =
                self.with_line(entry, |schema| match sorts_of_holes(&self.name_table, schema).is_empty() {
                    true => LeftSideReader::alternative(&self.name_table, schema),
                    false => Err(schema.error("this pattern has a hole, and only those of a `context` line can")),
                })?;
            match pattern {
                Pattern::Metavariable(Class::Defined(named_class)) if named_class.name == visited[0] => {
                    let why = format!(
                        "this makes `{0}` a pattern of `{0}`, so matching would go on for ever",
                        named_class.name
                    );
                    return self.with_line(entry, |schema| Err(schema.error(why)));
                }
                Pattern::Metavariable(Class::Defined(named_class)) => {
                    let inner = self.lines.classes.iter().find(|inner| {
                        inner.metavariable.name == named_class.name && !visited.contains(&named_class.name)
                    });
                    if let Some(inner) = inner {
                        patterns.extend(self.patterns(inner, visited)?);
                    }
                }
                pattern => patterns.push(pattern),
            }
        }
        Ok(patterns)
    }

    /// Lists the segments of the path from the root of a pattern to its one hole.
    fn hole_path_segments(&self, schema: &Schema, pattern: &Pattern) -> Result<Vec<HolePathSegment>, Diagnostic> {
        let child_with_hole = schema.parts().iter().position(|part| !sorts_of_holes(&self.name_table, part).is_empty());
        let (first, child, inner) = match (&schema.kind, pattern, child_with_hole) {
            (SchemaKind::Node(..), Pattern::Node(form, parts), Some(child)) => {
                // The frame is the node's pattern with the child that holds the hole left unconstrained.
                let mut frame = parts.clone();
                frame[child] = Pattern::Metavariable(Class::Any);
                (HolePathSegment::Into(Pattern::Node(*form, frame), child), child, &parts[child])
            }
            // In `D[p]`, the path goes through the context `D`, and then on into `p`, the only part of the schema.
            (_, Pattern::Filled(context, inside), _) => (HolePathSegment::Through(context.name), 0, &**inside),
            _ => {
                // The path ends at `_`, or at the name of a context. The path then goes on down to that context's hole.
                return match schema.as_metavariable().and_then(|name| self.name_table.context(name)) {
                    Some(context) if context.sort != schema.sort => Err(super::name_table::wrong_sort_error(
                        &schema.spanned_name(context.name),
                        context.sort,
                        schema.sort,
                    )),
                    context => Ok(Vec::from_iter(context.map(|context| HolePathSegment::Through(context.name)))),
                };
            }
        };
        Ok([first].into_iter().chain(self.hole_path_segments(&schema.parts()[child], inner)?).collect())
    }

    /// Checks that a pattern of a context has exactly one hole, of this sort, and returns the path to the hole.
    fn checked_hole_path_segments(&self, schema: &Schema, sort: Sort) -> Result<Vec<HolePathSegment>, Diagnostic> {
        match sorts_of_holes(&self.name_table, schema)[..] {
            [hole_sort] if hole_sort == sort => {
                self.hole_path_segments(schema, &LeftSideReader::alternative(&self.name_table, schema)?)
            }
            [hole_sort] => Err(schema.error(format!(
                "the hole of this pattern is a {}, but that of another is a {}",
                hole_sort.noun(),
                sort.noun()
            ))),
            [] => Err(schema
                .error("this pattern has no hole; each pattern of a context has one `_`, or one letter of a context")),
            _ => Err(schema.error("this pattern has several holes, and a context has one")),
        }
    }

    /// Gives each class its patterns, and each context the automaton that finds the places where its hole can be.
    pub(super) fn define_classes(&self) -> Result<(), Diagnostic> {
        let mut segments_by_context: NameMap<Vec<Vec<HolePathSegment>>> = NameMap::default();
        for class in &self.lines.classes {
            let Some(hole) = class.sort_of_hole else {
                let printer = SchemaPrinter::of(self.name_table.signature);
                let texts = class.alternatives.iter().map(|entry| printer.print(&entry.line).to_string());
                self.name_table.classes[&class.metavariable.name]
                    .define(self.patterns(class, &mut Vec::new())?, texts.collect());
                continue;
            };
            let segments = class
                .alternatives
                .iter()
                .map(|entry| self.with_line(entry, |schema| self.checked_hole_path_segments(schema, hole)));
            segments_by_context.insert(class.metavariable.name, segments.collect::<Result<_, _>>()?);
        }
        for ClassLine { metavariable, alternatives, .. } in
            self.lines.classes.iter().filter(|class| class.sort_of_hole.is_some())
        {
            let name = metavariable.name;
            let is_written_here = alternatives.iter().all(|entry| !entry.is_inherited);
            self.name_table.contexts[&name].define(&segments_by_context).ok_or_else(|| {
                let why = format!("the context `{name}` has frames inside its own hole, so it unfolds for ever; write `{name} ::= _ | F[{name}]`, and not `{name}[F]`");
                if is_written_here { metavariable } else { &self.section.heading.id }.error(why)
            })?;
        }
        Ok(())
    }
}
