//! From the schema of a left side to its patterns, and to the places of its letters.

use super::alphabet::{Alphabet, HOLE, misplaced, variable_sort};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::Word;
use crate::logic::rewrite::{Absence, Address, Binders, Class, LeftSide, Move, Pattern, Repeat};
use crate::logic::syntax::{Binder, Child, Form, Index, Name, Sort};
use crate::support::source::Diagnostic;

/// A letter of a left side that stands for a part or a context.
#[derive(Clone)]
pub struct Letter {
    pub name: Name,
    pub address: Address,
    /// `None` for a `T` that is the whole left side.
    pub sort: Option<Sort>,
    pub class: Class,
    /// Its number among the contexts of the left side, if it is one.
    pub context: Option<usize>,
    /// What the pattern binds around it, outermost first.
    pub scope: Vec<Binders>,
    /// How many variables the text binds before it.
    variables_before: usize,
}

/// A variable that a left side binds.
#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    pub node: Address,
    pub binder: Binder,
    pub sort: Sort,
    /// What the pattern binds around its node, outermost first.
    pub scope: Vec<Binders>,
}

pub struct Left<'a> {
    pub alphabet: &'a Alphabet,
    pub side: LeftSide,
    pub letters: Vec<Letter>,
    pub variables: Vec<Variable>,
    /// What is bound around a letter, and is known not to occur in it.
    pub absent: Vec<(Binders, Name)>,
    /// It is a pattern of a class or a context. Its letters name nothing, and so are independent.
    is_alternative: bool,
}

pub fn lacked(word: &Word) -> Diagnostic {
    word.error(format!("the left side has no `{}`", word.name))
}

/// The error for something that only a right side can have.
pub fn unfit(schema: &Schema, alphabet: &Alphabet) -> Diagnostic {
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

impl<'a> Left<'a> {
    fn empty(alphabet: &'a Alphabet, is_alternative: bool) -> Left<'a> {
        let side = LeftSide::default();
        Left { alphabet, side, letters: Vec::new(), variables: Vec::new(), absent: Vec::new(), is_alternative }
    }

    /// A rule has one schema, and a clause of a function one for each argument.
    pub fn of(alphabet: &'a Alphabet, schemas: &[Schema]) -> Result<Left<'a>, Diagnostic> {
        let mut left = Left::empty(alphabet, false);
        for (root, schema) in schemas.iter().enumerate() {
            let pattern = left.pattern(schema, &Address { root, ..Address::default() }, &[])?;
            left.side.patterns.push(pattern);
        }
        Ok(left)
    }

    /// The same for a clause, whose first match must be the only one.
    pub fn without_contexts(alphabet: &'a Alphabet, schemas: &[Schema]) -> Result<Left<'a>, Diagnostic> {
        let left = Left::of(alphabet, schemas)?;
        match left.side.contexts.is_empty() {
            true => Ok(left),
            false => {
                Err(schemas[0].error("a context matches in several ways, so only a rule can have one on its left"))
            }
        }
    }

    /// One pattern of a class or a context. What stands for the hole matches anything.
    pub fn alternative(alphabet: &Alphabet, schema: &Schema) -> Result<Pattern, Diagnostic> {
        Left::empty(alphabet, true).pattern(schema, &Address::default(), &[])
    }

    pub fn letter(&self, name: Name) -> Option<&Letter> {
        self.letters.iter().find(|letter| letter.name == name)
    }

    pub fn variable(&self, name: Name) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    pub fn has_name(&self, name: Name) -> bool {
        self.letter(name).is_some() || self.variable(name).is_some()
    }

    fn pattern(&mut self, schema: &Schema, address: &Address, scope: &[Binders]) -> Result<Pattern, Diagnostic> {
        match &schema.kind {
            SchemaKind::Letter(name) => self.name(&schema.word(*name), schema.sort, address, scope),
            SchemaKind::Node(form, parts) => {
                (0..form.hints().len()).try_for_each(|binder| self.bind(schema, *form, binder, address, scope))?;
                let part = |(child, part): (usize, &Schema)| {
                    let scope: Vec<Binders> =
                        scope.iter().copied().chain(form.hints_over(child).map(Binders::One)).collect();
                    let address = Address { root: address.root, path: address.path.join(&[child as Child]) };
                    let pattern = self.pattern(part, &address, &scope)?;
                    self.refuse_in_variable_place(
                        *form,
                        child,
                        part,
                        matches!(pattern, Pattern::Letter(Class::Variable) | Pattern::Bound(_)),
                    )?;
                    Ok(pattern)
                };
                Ok(Pattern::Node(*form, parts.iter().enumerate().map(part).collect::<Result<_, Diagnostic>>()?))
            }
            SchemaKind::Filled(name, inside) => self.filled(&schema.word(*name), inside, address, scope),
            SchemaKind::Substitution(..) | SchemaKind::Call(..) => Err(unfit(schema, self.alphabet)),
        }
    }

    /// Refuses what may be no variable where a form has a place for a variable, as `[a] t` has.
    pub(super) fn refuse_in_variable_place(
        &self,
        form: Form,
        child: usize,
        part: &Schema,
        is_variable: bool,
    ) -> Result<(), Diagnostic> {
        match self.alphabet.signature.production(form) {
            Some(production) if production.structure.parts[child].is_variable && !is_variable => Err(part
                .error(format!("only a variable can stand here, as in `{}`", production.row(production.canonical())))),
            _ => Ok(()),
        }
    }

    fn bind(
        &mut self,
        schema: &Schema,
        form: Form,
        binder: Binder,
        node: &Address,
        scope: &[Binders],
    ) -> Result<(), Diagnostic> {
        let word = schema.word(form.hints()[binder]);
        let sort = form.sort_of_binder(binder);
        let own = variable_sort(&word)?;
        let is_over_same_part = |child: usize| {
            let over = form.binders_over(child);
            over.contains(&binder) && over.iter().any(|other| *other != binder && form.hints()[*other] == word.name)
        };
        let is_taken = self.letter(word.name).is_some() || scope.contains(&Binders::One(word.name));
        if is_taken || (0..form.arity()).any(is_over_same_part) {
            return Err(word.error(format!("`{0}` is on the left already; for another, write `{0}'`", word.name)));
        }
        self.variables.push(Variable { name: word.name, node: node.clone(), binder, sort, scope: scope.to_vec() });
        if own == sort { Ok(()) } else { Err(misplaced(&word, own, sort)) }
    }

    fn name(&mut self, word: &Word, sort: Sort, address: &Address, scope: &[Binders]) -> Result<Pattern, Diagnostic> {
        let mut variables = scope.iter().rev().filter(|binders| matches!(binders, Binders::One(_)));
        if let Some(index) = variables.position(|binders| *binders == Binders::One(word.name)) {
            let own = variable_sort(word)?;
            return if own == sort { Ok(Pattern::Bound(index as Index)) } else { Err(misplaced(word, own, sort)) };
        }
        if self.is_alternative && (word.name == HOLE || self.alphabet.context(word.name).is_some()) {
            return Ok(Pattern::Letter(Class::Any));
        }
        let (own, class) = self.alphabet.meaning(word)?;
        let Alphabet { signature, id, .. } = self.alphabet;
        let name = word.name;
        match own.or(self.letter(name).and_then(|earlier| earlier.sort)) {
            _ if self.variable(name).is_some() => {
                return Err(word.error(format!("`{name}` is on the left already; for another, write `{name}'`")));
            }
            Some(own) if own != sort => return Err(misplaced(word, own, sort)),
            _ if class == Class::Variable && !signature.has_variables(sort) => {
                return Err(word.error(format!("`{name}` is a co-variable, and {id} has none")));
            }
            _ if !signature.has_variables(sort) && !signature.has_forms(sort) => {
                return Err(word.error(format!("`{name}` is a {}, and {id} has none", sort.noun())));
            }
            _ => {}
        }
        let sort = Some(sort).filter(|_| own.is_some() || *address != Address::default());
        self.add(Letter { sort, class, ..self.letter_at(name, address, scope) });
        Ok(Pattern::Letter(class))
    }

    fn letter_at(&self, name: Name, address: &Address, scope: &[Binders]) -> Letter {
        let address = address.clone();
        let scope = scope.to_vec();
        let variables_before = self.variables.len();
        Letter { name, address, sort: None, class: Class::Any, context: None, scope, variables_before }
    }

    /// A letter that occurs twice stands for equal parts, so it has only the variables that are bound around both.
    fn add(&mut self, letter: Letter) {
        let Some(first) = self.letter(letter.name).cloned() else { return self.letters.push(letter) };
        let only_later = letter.scope.iter().filter(|binders| !first.scope.contains(binders));
        let both: Vec<Binders> = first.scope.iter().chain(only_later).copied().collect();
        let only_first = first.scope.iter().filter(|binders| !letter.scope.contains(binders));
        self.absent.extend(only_first.map(|binders| (*binders, letter.name)));
        self.side.repeats.push(Repeat([first, letter].map(|own| (own.address, Move::new(&own.scope, &both)))));
    }

    fn filled(
        &mut self,
        word: &Word,
        inside: &Schema,
        address: &Address,
        scope: &[Binders],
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
        self.letters.push(Letter {
            sort: Some(context.sort),
            context: Some(number),
            ..self.letter_at(word.name, address, scope)
        });
        let scope: Vec<Binders> =
            scope.iter().copied().chain(context.may_bind().then_some(Binders::OfContext(number))).collect();
        let inside = self.pattern(inside, &Address { root: 1 + number, ..Address::default() }, &scope)?;
        Ok(Pattern::Filled(context, Box::new(inside)))
    }

    /// `x not in T`
    pub fn add_condition(&mut self, [x, part]: &[Word; 2]) -> Result<(), Diagnostic> {
        let letter = self.letter(part.name).ok_or_else(|| lacked(part))?;
        let place = letter.scope.iter().position(|binders| *binders == Binders::One(x.name));
        let variable = self.variables[..letter.variables_before].iter().rfind(|variable| variable.name == x.name);
        let (place, variable) = place
            .zip(variable)
            .ok_or_else(|| x.error(format!("the left side binds no `{}` around `{}`", x.name, part.name)))?;
        self.side.absences.push(Absence {
            binder: (variable.node.clone(), variable.binder),
            part: letter.address.clone(),
            between: letter.scope[place + 1..].to_vec(),
            context: letter.context,
        });
        self.absent.push((Binders::One(x.name), part.name));
        Ok(())
    }
}
