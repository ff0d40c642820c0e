//! This file compiles the left side of a rule or a clause into patterns, and records each metavariable's address.
//!
//! The input is a *schema*, which is a parsed expression with metavariables. In `(\x. t) u`, the metavariables `t` and
//! `u` stand for parts, and `x` is a variable that the left side binds. A *class* is a metavariable that matches only
//! some expressions, such as `V` for values. A *context* is a metavariable for an expression with one hole, such as `D`
//! in `D[t]`. A *form* is a constructor of the syntax.

use super::name_table::{HOLE, NameTable, variable_sort, wrong_sort_error};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use crate::logic::rewrite::{
    BinderGroup, Class, EqualityCondition, FreshnessCondition, LeftSide, MetavariableAddress, Pattern, Reindexing,
};
use crate::logic::syntax::{BinderIndex, ChildIndex, DeBruijnIndex, Form, Name, Sort};
use crate::support::source::Diagnostic;

/// A metavariable of a left side that stands for a part or a context.
#[derive(Clone)]
pub struct LeftMetavariable {
    pub name: Name,
    /// Where to find the metavariable's part in a matched expression.
    pub address: MetavariableAddress,
    /// The sort of the metavariable. It is `None` if the whole left side is the metavariable `T`, which matches
    /// expressions of every sort.
    pub sort: Option<Sort>,
    pub class: Class,
    /// The metavariable's number among the contexts of the left side, if it is a context.
    pub context: Option<usize>,
    /// The variables that the pattern binds around the metavariable, outermost first.
    pub scope: Vec<BinderGroup>,
    /// How many entries `LeftSideReader::variables` had when this metavariable was met. If the pattern binds one name
    /// several times, the last such entry with that name is the binder around this metavariable.
    variables_before: usize,
}

/// A variable that a left side binds.
#[derive(Clone)]
pub struct LeftVariable {
    pub name: Name,
    /// The address of the node that binds the variable.
    pub node: MetavariableAddress,
    /// The variable's index among the variables that its node binds.
    pub binder: BinderIndex,
    pub sort: Sort,
    /// The variables that the pattern binds around this variable's node, outermost first.
    pub scope: Vec<BinderGroup>,
}

/// A left side that is being read, with the metavariables and the variables that its right side may use.
pub struct LeftSideReader<'a> {
    pub name_table: &'a NameTable,
    /// The patterns and the conditions that have been compiled so far.
    pub side: LeftSide,
    pub metavariables: Vec<LeftMetavariable>,
    pub variables: Vec<LeftVariable>,
    /// A pair `(binders, metavariable)` says that the variables of `binders` do not occur in the metavariable's part,
    /// although they are bound around it. The right side may then move the part out from under them.
    pub absent: Vec<(BinderGroup, Name)>,
    /// Whether the pattern is one alternative of a `class` or `context` line. No right side refers to its
    /// metavariables, and a repeated metavariable need not match equal parts.
    is_alternative: bool,
}

pub fn not_on_left_error(ident: &SpannedName) -> Diagnostic {
    ident.error(format!("the left side has no `{}`", ident.name))
}

/// Makes the error for a substitution or a call in a place where it is not allowed.
pub fn not_a_pattern_error(schema: &Schema, name_table: &NameTable) -> Diagnostic {
    match schema.kind {
        SchemaKind::Substitution(..) | SchemaKind::Call(Callee::Function(_), _) => {
            schema.error("a substitution, `@` or another function can stand only on the right")
        }
        _ => schema.error(format!(
            "this is of a translation's target, but a {} of {} must come here",
            schema.sort.noun(),
            name_table.id
        )),
    }
}

impl<'a> LeftSideReader<'a> {
    fn empty(name_table: &'a NameTable, is_alternative: bool) -> LeftSideReader<'a> {
        let side = LeftSide::default();
        LeftSideReader {
            name_table,
            side,
            metavariables: Vec::new(),
            variables: Vec::new(),
            absent: Vec::new(),
            is_alternative,
        }
    }

    /// Reads a left side. A rule has one schema, and a clause of a function has one for each argument.
    pub fn of(name_table: &'a NameTable, schemas: &[Schema]) -> Result<LeftSideReader<'a>, Diagnostic> {
        let mut left = LeftSideReader::empty(name_table, false);
        for (root, schema) in schemas.iter().enumerate() {
            let pattern = left.pattern(schema, &MetavariableAddress { root, ..MetavariableAddress::default() }, &[])?;
            left.side.patterns.push(pattern);
        }
        Ok(left)
    }

    /// Reads the left side of a clause. A clause must match in only one way, so it can have no context.
    pub fn without_contexts(name_table: &'a NameTable, schemas: &[Schema]) -> Result<LeftSideReader<'a>, Diagnostic> {
        let left = LeftSideReader::of(name_table, schemas)?;
        match left.side.contexts.is_empty() {
            true => Ok(left),
            false => {
                Err(schemas[0].error("a context matches in several ways, so only a rule can have one on its left"))
            }
        }
    }

    /// Reads one pattern of a class or a context. The metavariable that stands for the hole matches anything.
    pub fn alternative(name_table: &NameTable, schema: &Schema) -> Result<Pattern, Diagnostic> {
        LeftSideReader::empty(name_table, true).pattern(schema, &MetavariableAddress::default(), &[])
    }

    pub fn metavariable(&self, name: Name) -> Option<&LeftMetavariable> {
        self.metavariables.iter().find(|known| known.name == name)
    }

    pub fn variable(&self, name: Name) -> Option<&LeftVariable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    pub fn has_name(&self, name: Name) -> bool {
        self.metavariable(name).is_some() || self.variable(name).is_some()
    }

    /// Compiles the part of a left side that lies at `address`, under the binders `scope`.
    fn pattern(
        &mut self,
        schema: &Schema,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        match &schema.kind {
            SchemaKind::Metavariable(name) => {
                self.pattern_of_name(&schema.spanned_name(*name), schema.sort, address, scope)
            }
            SchemaKind::Node(form, parts) => {
                let binder_count = form.binder_names().len();
                (0..binder_count).try_for_each(|binder| self.bind(schema, *form, binder, address, scope))?;
                let part = |(child, part): (usize, &Schema)| {
                    let scope: Vec<BinderGroup> =
                        scope.iter().copied().chain(form.binder_names_over(child).map(BinderGroup::One)).collect();
                    let address =
                        MetavariableAddress { root: address.root, path: address.path.join(&[child as ChildIndex]) };
                    let pattern = self.pattern(part, &address, &scope)?;
                    let is_variable = matches!(pattern, Pattern::Metavariable(Class::Variable) | Pattern::Bound(_));
                    self.require_variable_if_form_does(*form, child, part, is_variable)?;
                    Ok(pattern)
                };
                Ok(Pattern::Node(*form, parts.iter().enumerate().map(part).collect::<Result<_, Diagnostic>>()?))
            }
            SchemaKind::Filled(name, inside) => {
                self.pattern_of_context(&schema.spanned_name(*name), inside, address, scope)
            }
            SchemaKind::Substitution(..) | SchemaKind::Call(..) => Err(not_a_pattern_error(schema, self.name_table)),
        }
    }

    /// Some forms take only a variable as one of their parts, as λμ's `[a] t` does for `a`. This method refuses any
    /// other expression as such a part.
    pub(super) fn require_variable_if_form_does(
        &self,
        form: Form,
        child: usize,
        part: &Schema,
        is_variable: bool,
    ) -> Result<(), Diagnostic> {
        match self.name_table.signature.production(form) {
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
        let ident = schema.spanned_name(form.binder_names()[binder]);
        let sort = form.sort_of_binder(binder);
        let actual_sort = variable_sort(&ident)?;
        // A form with several variables may not bind one name twice over the same part.
        let is_bound_twice_over = |child: usize| {
            let over = form.binders_over(child);
            over.contains(&binder)
                && over.iter().any(|other| *other != binder && form.binder_names()[*other] == ident.name)
        };
        let is_taken = self.metavariable(ident.name).is_some() || scope.contains(&BinderGroup::One(ident.name));
        if is_taken || (0..form.arity()).any(is_bound_twice_over) {
            return Err(ident.error(format!("`{0}` is on the left already; for another, write `{0}'`", ident.name)));
        }
        self.variables.push(LeftVariable { name: ident.name, node: node.clone(), binder, sort, scope: scope.to_vec() });
        if actual_sort == sort { Ok(()) } else { Err(wrong_sort_error(&ident, actual_sort, sort)) }
    }

    /// Compiles a name, which is either a variable that the pattern binds or a metavariable.
    fn pattern_of_name(
        &mut self,
        ident: &SpannedName,
        sort: Sort,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        // `One` is a single named variable. The variables that a context binds do not count towards the index.
        let mut variables = scope.iter().rev().filter(|binders| matches!(binders, BinderGroup::One(_)));
        if let Some(index) = variables.position(|binders| *binders == BinderGroup::One(ident.name)) {
            let actual_sort = variable_sort(ident)?;
            return if actual_sort == sort {
                Ok(Pattern::Bound(index as DeBruijnIndex))
            } else {
                Err(wrong_sort_error(ident, actual_sort, sort))
            };
        }
        if self.is_alternative && (ident.name == HOLE || self.name_table.context(ident.name).is_some()) {
            return Ok(Pattern::Metavariable(Class::Any));
        }
        let (actual_sort, class) = self.name_table.meaning(ident)?;
        let NameTable { signature, id, .. } = self.name_table;
        let name = ident.name;
        match actual_sort.or(self.metavariable(name).and_then(|earlier| earlier.sort)) {
            _ if self.variable(name).is_some() => {
                return Err(ident.error(format!("`{name}` is on the left already; for another, write `{name}'`")));
            }
            Some(actual_sort) if actual_sort != sort => return Err(wrong_sort_error(ident, actual_sort, sort)),
            _ if class == Class::Variable && !signature.has_variables(sort) => {
                return Err(ident.error(format!("`{name}` is a co-variable, and {id} has none")));
            }
            _ if !signature.has_variables(sort) && !signature.has_forms(sort) => {
                return Err(ident.error(format!("`{name}` is a {}, and {id} has none", sort.noun())));
            }
            _ => {}
        }
        // `T` takes its sort from the place where it stands. At the root nothing fixes one, so `T` matches every sort.
        let is_at_root = *address == MetavariableAddress::default();
        let sort = (actual_sort.is_some() || !is_at_root).then_some(sort);
        self.add_metavariable(LeftMetavariable { sort, class, ..self.metavariable_at(name, address, scope) });
        Ok(Pattern::Metavariable(class))
    }

    /// Makes the entry for a metavariable at this place. The caller fills in its sort and its class or context.
    fn metavariable_at(&self, name: Name, address: &MetavariableAddress, scope: &[BinderGroup]) -> LeftMetavariable {
        let address = address.clone();
        let scope = scope.to_vec();
        let variables_before = self.variables.len();
        LeftMetavariable { name, address, sort: None, class: Class::Any, context: None, scope, variables_before }
    }

    /// Records a metavariable. If the metavariable has occurred before, this adds the condition that both occurrences
    /// match equal parts. Equal parts can use only the variables that are bound around both.
    fn add_metavariable(&mut self, metavariable: LeftMetavariable) {
        let Some(first) = self.metavariable(metavariable.name).cloned() else {
            return self.metavariables.push(metavariable);
        };
        let only_later = metavariable.scope.iter().filter(|binders| !first.scope.contains(binders));
        let both: Vec<BinderGroup> = first.scope.iter().chain(only_later).copied().collect();
        let only_first = first.scope.iter().filter(|binders| !metavariable.scope.contains(binders));
        self.absent.extend(only_first.map(|binders| (*binders, metavariable.name)));
        self.side.equality_conditions.push(EqualityCondition(
            [first, metavariable].map(|occurrence| (occurrence.address, Reindexing::new(&occurrence.scope, &both))),
        ));
    }

    /// Compiles `D[inside]`, where `ident` is `D`.
    fn pattern_of_context(
        &mut self,
        ident: &SpannedName,
        inside: &Schema,
        address: &MetavariableAddress,
        scope: &[BinderGroup],
    ) -> Result<Pattern, Diagnostic> {
        let context = self
            .name_table
            .context(ident.name)
            .ok_or_else(|| ident.error(format!("`{}` is no context", ident.name)))?;
        if self.metavariable(ident.name).is_some() && !self.is_alternative {
            return Err(
                ident.error(format!("the context `{0}` is on the left already; for another, write `{0}'`", ident.name))
            );
        }
        let number = self.side.contexts.len();
        self.side.contexts.push(address.clone());
        self.metavariables.push(LeftMetavariable {
            sort: Some(context.sort),
            context: Some(number),
            ..self.metavariable_at(ident.name, address, scope)
        });
        let scope: Vec<BinderGroup> =
            scope.iter().copied().chain(context.may_bind().then_some(BinderGroup::OfContext(number))).collect();
        // The depth of the hole varies, so the addresses in it start from a root of their own. Root 0 is the whole
        // left side, and the holes of the contexts follow it.
        let inside =
            self.pattern(inside, &MetavariableAddress { root: 1 + number, ..MetavariableAddress::default() }, &scope)?;
        Ok(Pattern::Filled(context, Box::new(inside)))
    }

    /// Adds the condition `x not in T`.
    pub fn add_condition(&mut self, [x, part]: &[SpannedName; 2]) -> Result<(), Diagnostic> {
        let metavariable = self.metavariable(part.name).ok_or_else(|| not_on_left_error(part))?;
        let index_in_scope = metavariable.scope.iter().position(|binders| *binders == BinderGroup::One(x.name));
        let variable = self.variables[..metavariable.variables_before].iter().rfind(|variable| variable.name == x.name);
        let (index_in_scope, variable) = index_in_scope
            .zip(variable)
            .ok_or_else(|| x.error(format!("the left side binds no `{}` around `{}`", x.name, part.name)))?;
        self.side.freshness_conditions.push(FreshnessCondition {
            binder: (variable.node.clone(), variable.binder),
            part: metavariable.address.clone(),
            between: metavariable.scope[index_in_scope + 1..].to_vec(),
            context: metavariable.context,
        });
        self.absent.push((BinderGroup::One(x.name), part.name));
        Ok(())
    }
}
