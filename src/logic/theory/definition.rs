//! A `CalculusDefinition` holds all that a theory file gives a calculus besides its syntax: classes, functions,
//! reduction rules and typing rules.
//!
//! A *class* is a metavariable that matches only some expressions, as in `class V ::= x | \x. t`. A *context* is a
//! class of expressions with one hole. A *schema* is a parsed expression with metavariables.
//!
//! A calculus may extend another, its *base*, and add to a class or a function that an inherited rule uses. The base's
//! compiled rules would not see the addition. So a definition keeps its lines as schemas, and an extension compiles
//! them all again.

use super::name_table::NameTable;
use super::schema::{Callee, Schema};
use super::section::{LineTokens, Section, SpannedName};
use super::shown::{self, SchemaPrinter};
use super::typing_rules::TypingRules;
use crate::logic::matcher::BracketTable;
use crate::logic::print::PrintedSchema;
use crate::logic::rewrite::Rules;
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::Token;
use crate::support::source::Diagnostic;

/// A line that may be inherited from the base. The spans of an inherited line may refer to another file.
#[derive(Clone, Debug)]
pub struct Inheritable<T> {
    pub line: T,
    pub is_inherited: bool,
}

/// A class or a context, with all its patterns.
#[derive(Clone, Debug)]
pub struct ClassLine {
    pub metavariable: SpannedName,
    pub sort: Sort,
    /// The sort of a context's hole. A class has no hole, and so has `None`.
    pub sort_of_hole: Option<Sort>,
    /// The patterns between the `|`s of the line.
    pub alternatives: Vec<Inheritable<Schema>>,
}

/// One clause `name(ARGUMENTS) = RIGHT` of a function.
#[derive(Clone, Debug)]
pub struct FunctionLine {
    pub name: Name,
    pub arguments: Vec<Schema>,
    pub right: Schema,
}

/// One reduction rule, parsed but not yet compiled.
#[derive(Clone, Debug)]
pub struct RuleLine {
    pub id: Name,
    /// The text that follows `rule NAME:` in the file.
    pub text: Name,
    /// The tokens of `text`. A calculus that copies the rule with `take` parses them again, with its own syntax.
    pub(super) body: LineTokens,
    pub sides: [Schema; 2],
    /// The `x` and the `T` of each condition `x not in T`.
    pub(super) conditions: Vec<[SpannedName; 2]>,
    /// The sentence that explains a step by this rule, from a `say` line. The token includes the quotation marks.
    pub(super) sentence: Option<Token>,
}

/// The parsed lines of a calculus, including those that it inherits.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub classes: Vec<ClassLine>,
    /// The clauses of an extension come before those of its base.
    pub functions: Vec<Inheritable<FunctionLine>>,
    /// The functions that recurse into the parts of an argument which no clause matches.
    pub homomorphic: Vec<Name>,
    pub rules: Vec<Inheritable<RuleLine>>,
    /// The `lazy rule` lines. Each replaces the rule of the same name when the user asks for `--lazy-pi`.
    pub lazy: Vec<Inheritable<RuleLine>>,
}

#[derive(Debug)]
pub struct CalculusDefinition {
    pub name_table: NameTable,
    pub lines: Lines,
    pub rules: Rules,
    /// The rules, with each `lazy rule` in the place of the rule of the same name. It is `None` if the calculus has no
    /// `lazy rule`.
    pub lazy: Option<Rules>,
    pub typing: TypingRules,
}

/// A calculus that a `calculus` section of a theory file extends, or takes a rule from.
#[derive(Clone, Copy)]
pub struct Ancestor {
    pub definition: &'static CalculusDefinition,
    /// The built-in variant of that calculus whose rule π is lazy (§3.3 of the paper), if it has one.
    pub lazy: Option<&'static CalculusDefinition>,
}

/// The state of reading one `calculus` section.
pub(super) struct CalculusReader<'a> {
    pub section: &'a Section,
    /// The table with which the parser matches the brackets and keywords of the calculus.
    pub bracket_table: BracketTable,
    /// The syntax of other calculi, so that an error can name a construct that this calculus lacks.
    pub others: &'a [&'static Signature],
    /// Looks up another calculus that the section names.
    pub find: &'a dyn Fn(&SpannedName) -> Result<Ancestor, Diagnostic>,
    pub name_table: NameTable,
    pub lines: Lines,
}

impl<T> Inheritable<T> {
    pub fn written_here(line: T) -> Inheritable<T> {
        Inheritable { line, is_inherited: false }
    }
}

fn mark_inherited<T>(lines: &mut [Inheritable<T>]) {
    lines.iter_mut().for_each(|entry| entry.is_inherited = true);
}

/// One line of a printed grammar, such as `V ::= x | λx. t`.
pub struct GrammarLine {
    pub metavariable: Name,
    pub alternatives: Vec<PrintedSchema>,
}

impl CalculusDefinition {
    /// Prints the grammar, with one line for each sort and each class.
    pub fn grammar(&self) -> Vec<GrammarLine> {
        let signature = self.name_table.signature;
        let printer = SchemaPrinter::of(self.name_table.signature);
        // Each pair has the metavariables for an expression and for a variable of one sort. The sorts are terms,
        // co-terms, commands (which have no variables) and types.
        let grammar = [("t", "x"), ("l", "a"), ("c", ""), ("A", "X")]
            .into_iter()
            .zip(Sort::ALL)
            .filter(|(_, sort)| signature.has_forms(*sort));
        let grammar = grammar.map(|((metavariable, variable), sort)| {
            let variable = signature.has_variables(sort).then(|| PrintedSchema::metavariable(variable.into()));
            let forms = signature.productions().filter(|production| production.sort() == sort).map(shown::alternative);
            // A calculus with co-variables calls its co-terms `e`, as λ̄μμ̃ does.
            let metavariable = if sort == Sort::CoTerm && signature.has_variables(sort) { "e" } else { metavariable };
            GrammarLine { metavariable: metavariable.into(), alternatives: variable.into_iter().chain(forms).collect() }
        });
        let classes = self.lines.classes.iter().map(|class| GrammarLine {
            metavariable: class.metavariable.name,
            alternatives: class.alternatives.iter().map(|entry| printer.print(&entry.line)).collect(),
        });
        grammar.chain(classes).collect()
    }

    /// Prints the two sides of each clause of the calculus's functions, in the paper's notation.
    pub fn function_clauses(&self) -> Vec<[PrintedSchema; 2]> {
        let printer = SchemaPrinter::of(self.name_table.signature);
        let clause = |Inheritable { line, .. }: &Inheritable<FunctionLine>| {
            [printer.call(Callee::Function(line.name), &line.arguments), printer.print(&line.right)]
        };
        self.lines.functions.iter().map(clause).collect()
    }
}

impl Ancestor {
    /// Returns the ancestor's lazy rules: the rules in which its lazy variant differs, and its own `lazy rule` lines.
    pub(super) fn lazy_lines(self) -> Vec<Inheritable<RuleLine>> {
        let lines = &self.definition.lines;
        let differs =
            |variant: &&Inheritable<RuleLine>| lines.rules.iter().all(|rule| rule.line.text != variant.line.text);
        let rules_of_lazy_variant = self.lazy.iter().flat_map(|variant| &variant.lines.rules);
        rules_of_lazy_variant.filter(differs).chain(&lines.lazy).cloned().collect()
    }

    /// Returns a copy of the ancestor's lines, each marked as inherited.
    pub(super) fn lines_to_inherit(self) -> Lines {
        let mut lines = Lines { lazy: self.lazy_lines(), ..self.definition.lines.clone() };
        lines.classes.iter_mut().for_each(|class| mark_inherited(&mut class.alternatives));
        mark_inherited(&mut lines.functions);
        mark_inherited(&mut lines.rules);
        mark_inherited(&mut lines.lazy);
        lines
    }
}

impl CalculusReader<'_> {
    /// Calls `work` on a line. An error in an inherited line is reported at the section's heading, since the line
    /// itself may be in another file.
    pub fn with_line<T, R>(
        &self,
        entry: &Inheritable<T>,
        work: impl FnOnce(&T) -> Result<R, Diagnostic>,
    ) -> Result<R, Diagnostic> {
        work(&entry.line).map_err(|error| match entry.is_inherited {
            true => self.section.heading.id.error(format!("in a line that it inherits, {}", error.message)),
            false => error,
        })
    }
}
