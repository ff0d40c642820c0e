//! This file compiles the left side of a rule or a clause into patterns, and records where each letter lies in them.
//!
//! The input is a *schema*, which is a parsed expression with metavariables. Those are called *letters*. In
//! `(\x. t) u`, the letters `t` and `u` stand for parts, and `x` is a variable that the left side binds. A *class* is a
//! letter that matches only some expressions, such as `V` for values. A *context* is a letter for an expression with
//! one hole, such as `D` in `D[t]`. A *form* is a constructor of the syntax.

use super::name_table::{HOLE, NameTable, variable_sort, wrong_sort_error};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use crate::logic::rewrite::{
    BinderGroup, Class, EqualityCondition, FreshnessCondition, LeftSide, MetavariableAddress, Pattern, Reindexing,
};
use crate::logic::syntax::{BinderIndex, ChildIndex, DeBruijnIndex, Form, Name, Sort};
use crate::support::source::Diagnostic;

/// A letter of a left side that stands for a part or a context.
#[derive(Clone)]
pub struct LeftLetter {
    pub name: Name,
    /// Where to find the letter's part in a matched expression.
    pub address: MetavariableAddress,
    /// The sort of the letter. It is `None` if the whole left side is the letter `T`, which matches every sort.
    pub sort: Option<Sort>,
    pub class: Class,
    /// The letter's number among the contexts of the left side, if it is a context.
    pub context: Option<usize>,
    /// The variables that the pattern binds around the letter, outermost first.
    pub scope: Vec<BinderGroup>,
    /// How many entries `LeftSideReader::variables` had when this letter was met. One name may be bound several times
    /// in a pattern, and the binder around this letter is the last of that name among those entries.
    variables_before: usize,
}

/// A variable that a left side binds.
#[derive(Clone)]
pub struct LeftVariable {
    pub name: Name,
    /// The address of the node that binds the variable. `binder` is the variable's index among those of that node.
    pub node: MetavariableAddress,
    pub binder: BinderIndex,
    pub sort: Sort,
    /// The variables that the pattern binds around this variable's node, outermost first.
    pub scope: Vec<BinderGroup>,
}

/// A left side that is being read, with the letters and the variables that its right side may use.
pub struct LeftSideReader<'a> {
    pub alphabet: &'a NameTable,
    /// The patterns and the conditions that have been compiled so far.
    pub side: LeftSide,
    pub letters: Vec<LeftLetter>,
    pub variables: Vec<LeftVariable>,
    /// A pair `(binders, letter)` says that the variables of `binders` do not occur in the letter's part, although they
    /// are bound around it. The right side may then move the part out from under them.
    pub absent: Vec<(BinderGroup, Name)>,
    /// Whether the pattern is one alternative of a `class` or `context` line. No right side refers to its letters, and
    /// a repeated letter need not match equal parts.
    is_alternative: bool,
}

pub fn not_on_left_error(word: &SpannedName) -> Diagnostic {
    word.error(format!("the left side has no `{}`", word.name))
}

/// Makes the error for a substitution or a call in a place where it is not allowed.
pub fn not_a_pattern_error(schema: &Schema, alphabet: &NameTable) -> Diagnostic {
    match schema.kind {
        SchemaKind::Substitution(..) | SchemaKind::Call(Callee::Function(_), _) => {
            schema.error("a substitution, `@` or another function can stand only on the right")
        }
        _ => schema.error(format!(
            "this is of a translation's target, but a {} of {} must come here",
            schema.sort.noun(),
            alphabet.id
        )),
    }
}

impl<'a> LeftSideReader<'a> {
    fn empty(alphabet: &'a NameTable, is_alternative: bool) -> LeftSideReader<'a> {
        let side = LeftSide::default();
        LeftSideReader {
            alphabet,
            side,
            letters: Vec::new(),
            variables: Vec::new(),
            absent: Vec::new(),
            is_alternative,
        }
    }

    /// Reads a left side. A rule has one schema, and a clause of a function has one for each argument.
    pub fn of(alphabet: &'a NameTable, schemas: &[Schema]) -> Result<LeftSideReader<'a>, Diagnostic> {
        let mut left = LeftSideReader::empty(alphabet, false);
        for (root, schema) in schemas.iter().enumerate() {
            let pattern = left.pattern(schema, &MetavariableAddress { root, ..MetavariableAddress::default() }, &[])?;
            left.side.patterns.push(pattern);
        }
        Ok(left)
    }

    /// Reads the left side of a clause. A clause must match in only one way, so it can have no context.
    pub fn without_contexts(alphabet: &'a NameTable, schemas: &[Schema]) -> Result<LeftSideReader<'a>, Diagnostic> {
        let left = LeftSideReader::of(alphabet, schemas)?;
        match left.side.contexts.is_empty() {
            true => Ok(left),
            false => {
                Err(schemas[0].error("a context matches in several ways, so only a rule can have one on its left"))
            }
        }
    }

    /// Reads one pattern of a class or a context. The letter that stands for the hole matches anything.
    pub fn alternative(alphabet: &NameTable, schema: &Schema) -> Result<Pattern, Diagnostic> {
        LeftSideReader::empty(alphabet, true).pattern(schema, &MetavariableAddress::default(), &[])
    }

    pub fn letter(&self, name: Name) -> Option<&LeftLetter> {
        self.letters.iter().find(|letter| letter.name == name)
    }

    pub fn variable(&self, name: Name) -> Option<&LeftVariable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    pub fn has_name(&self, name: Name) -> bool {
        self.letter(name).is_some() || self.variable(name).is_some()
    }

    /// Compiles the part of a left side that lies at `address`, under the binders `scope`.
    fn pattern(
        &mut self,
        schema: &Schema,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        match &schema.kind {
            SchemaKind::Metavariable(name) => self.pattern_of_name(&schema.word(*name), schema.sort, address, scope),
            SchemaKind::Node(form, parts) => {
                let binder_count = form.binder_names().len();
                (0..binder_count).try_for_each(|binder| self.bind(schema, *form, binder, address, scope))?;
                let part = |(child, part): (usize, &Schema)| {
                    let scope: Vec<BinderGroup> =
                        scope.iter().copied().chain(form.hints_over(child).map(BinderGroup::One)).collect();
                    let address =
                        MetavariableAddress { root: address.root, path: address.path.join(&[child as ChildIndex]) };
                    let pattern = self.pattern(part, &address, &scope)?;
                    let is_variable = matches!(pattern, Pattern::Metavariable(Class::Variable) | Pattern::Bound(_));
                    self.require_variable_if_form_does(*form, child, part, is_variable)?;
                    Ok(pattern)
                };
                Ok(Pattern::Node(*form, parts.iter().enumerate().map(part).collect::<Result<_, Diagnostic>>()?))
            }
            SchemaKind::Filled(name, inside) => self.pattern_of_context(&schema.word(*name), inside, address, scope),
            SchemaKind::Substitution(..) | SchemaKind::Call(..) => Err(not_a_pattern_error(schema, self.alphabet)),
        }
    }

    /// Some forms take only a variable as one of their parts, as λμ's `[a] t` does for `a`. This refuses anything else
    /// there.
    pub(super) fn require_variable_if_form_does(
        &self,
        form: Form,
        child: usize,
        part: &Schema,
        is_variable: bool,
    ) -> Result<(), Diagnostic> {
        match self.alphabet.signature.production(form) {
            Some(production) if production.structure.parts[child].must_be_variable && !is_variable => {
                Err(part.error(format!(
                    "only a variable can stand here, as in `{}`",
                    production.written_with_metavariables(production.canonical())
                )))
            }
            _ => Ok(()),
        }
    }

    /// Checks and records a variable that a node of the pattern binds.
    fn bind(
        &mut self,
        schema: &Schema,
        form: Form,
        binder: BinderIndex,
        node: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<(), Diagnostic> {
        let word = schema.word(form.binder_names()[binder]);
        let sort = form.sort_of_binder(binder);
        let letter_sort = variable_sort(&word)?;
        // A form with several variables may not bind one name twice over the same part.
        let is_bound_twice_over = |child: usize| {
            let over = form.binders_over(child);
            over.contains(&binder)
                && over.iter().any(|other| *other != binder && form.binder_names()[*other] == word.name)
        };
        let is_taken = self.letter(word.name).is_some() || scope.contains(&BinderGroup::One(word.name));
        if is_taken || (0..form.arity()).any(is_bound_twice_over) {
            return Err(word.error(format!("`{0}` is on the left already; for another, write `{0}'`", word.name)));
        }
        self.variables.push(LeftVariable { name: word.name, node: node.clone(), binder, sort, scope: scope.to_vec() });
        if letter_sort == sort { Ok(()) } else { Err(wrong_sort_error(&word, letter_sort, sort)) }
    }

    /// Compiles a name, which is either a variable that the pattern binds or a letter.
    fn pattern_of_name(
        &mut self,
        word: &SpannedName,
        sort: Sort,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        let mut variables = scope.iter().rev().filter(|binders| matches!(binders, BinderGroup::One(_)));
        if let Some(index) = variables.position(|binders| *binders == BinderGroup::One(word.name)) {
            let letter_sort = variable_sort(word)?;
            return if letter_sort == sort {
                Ok(Pattern::Bound(index as DeBruijnIndex))
            } else {
                Err(wrong_sort_error(word, letter_sort, sort))
            };
        }
        if self.is_alternative && (word.name == HOLE || self.alphabet.context(word.name).is_some()) {
            return Ok(Pattern::Metavariable(Class::Any));
        }
        let (letter_sort, class) = self.alphabet.meaning(word)?;
        let NameTable { signature, id, .. } = self.alphabet;
        let name = word.name;
        match letter_sort.or(self.letter(name).and_then(|earlier| earlier.sort)) {
            _ if self.variable(name).is_some() => {
                return Err(word.error(format!("`{name}` is on the left already; for another, write `{name}'`")));
            }
            Some(letter_sort) if letter_sort != sort => return Err(wrong_sort_error(word, letter_sort, sort)),
            _ if class == Class::Variable && !signature.has_variables(sort) => {
                return Err(word.error(format!("`{name}` is a co-variable, and {id} has none")));
            }
            _ if !signature.has_variables(sort) && !signature.has_forms(sort) => {
                return Err(word.error(format!("`{name}` is a {}, and {id} has none", sort.noun())));
            }
            _ => {}
        }
        // `T` takes its sort from the place where it stands. At the root nothing fixes one, so `T` matches every sort.
        let is_at_root = *address == MetavariableAddress::default();
        let sort = (letter_sort.is_some() || !is_at_root).then_some(sort);
        self.add_letter(LeftLetter { sort, class, ..self.letter_at(name, address, scope) });
        Ok(Pattern::Metavariable(class))
    }

    /// Makes the entry for a letter at this place. The caller fills in its sort and its class or context.
    fn letter_at(&self, name: Name, address: &MetavariableAddress, scope: &[BinderGroup]) -> LeftLetter {
        let address = address.clone();
        let scope = scope.to_vec();
        let variables_before = self.variables.len();
        LeftLetter { name, address, sort: None, class: Class::Any, context: None, scope, variables_before }
    }

    /// Records a letter. If the letter has occurred before, this adds the condition that both occurrences match equal
    /// parts. Equal parts can use only the variables that are bound around both.
    fn add_letter(&mut self, letter: LeftLetter) {
        let Some(first) = self.letter(letter.name).cloned() else { return self.letters.push(letter) };
        let only_later = letter.scope.iter().filter(|binders| !first.scope.contains(binders));
        let both: Vec<BinderGroup> = first.scope.iter().chain(only_later).copied().collect();
        let only_first = first.scope.iter().filter(|binders| !letter.scope.contains(binders));
        self.absent.extend(only_first.map(|binders| (*binders, letter.name)));
        self.side.equality_conditions.push(EqualityCondition(
            [first, letter].map(|occurrence| (occurrence.address, Reindexing::new(&occurrence.scope, &both))),
        ));
    }

    /// Compiles `D[inside]`, where `word` is `D`.
    fn pattern_of_context(
        &mut self,
        word: &SpannedName,
        inside: &Schema,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        let context =
            self.alphabet.context(word.name).ok_or_else(|| word.error(format!("`{}` is no context", word.name)))?;
        if self.letter(word.name).is_some() && !self.is_alternative {
            return Err(
                word.error(format!("the context `{0}` is on the left already; for another, write `{0}'`", word.name))
            );
        }
        let number = self.side.contexts.len();
        self.side.contexts.push(address.clone());
        self.letters.push(LeftLetter {
            sort: Some(context.sort),
            context: Some(number),
            ..self.letter_at(word.name, address, scope)
        });
        let scope: Vec<BinderGroup> =
            scope.iter().copied().chain(context.may_bind().then_some(BinderGroup::OfContext(number))).collect();
        // The depth of the hole varies, so the addresses in it start from a root of their own.
        let inside =
            self.pattern(inside, &MetavariableAddress { root: 1 + number, ..MetavariableAddress::default() }, &scope)?;
        Ok(Pattern::Filled(context, Box::new(inside)))
    }

    /// Adds the condition `x not in T`.
    pub fn add_condition(&mut self, [x, part]: &[SpannedName; 2]) -> Result<(), Diagnostic> {
        let letter = self.letter(part.name).ok_or_else(|| not_on_left_error(part))?;
        let index_in_scope = letter.scope.iter().position(|binders| *binders == BinderGroup::One(x.name));
        let variable = self.variables[..letter.variables_before].iter().rfind(|variable| variable.name == x.name);
        let (index_in_scope, variable) = index_in_scope
            .zip(variable)
            .ok_or_else(|| x.error(format!("the left side binds no `{}` around `{}`", x.name, part.name)))?;
        self.side.freshness_conditions.push(FreshnessCondition {
            binder: (variable.node.clone(), variable.binder),
            part: letter.address.clone(),
            between: letter.scope[index_in_scope + 1..].to_vec(),
            context: letter.context,
        });
        self.absent.push((BinderGroup::One(x.name), part.name));
        Ok(())
    }
}
