//! Showing a term with the abbreviations that its file used.
//!
//! The parser expands each definition and numeral, so `add 2 2` becomes a large λ-term. [`Abbreviations`] recognises
//! those parts in the term and in its reducts, so that they can be shown as `add` and `⌜2⌝` again.

use super::operator_names::{LARGEST_SEARCHED_TYPE, TypeOperator, normal_type};
use super::parsed_file::{Item, ParsedFile};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Expr, Form, Name, NameSet, Sort};
use crate::support::source::Source;
use rustc_hash::{FxHashMap, FxHashSet};

/// The abbreviations with which a term and its reducts can be shown. Each abbreviation can be parsed again under the
/// declarations of the term's file.
#[derive(Clone, Debug)]
pub struct Abbreviations {
    calculus: &'static Calculus,
    /// For each value, the definitions that have that value. The preferred definition comes last. It is one whose name
    /// the term's text uses, or else the latest.
    definitions: FxHashMap<Expr, Vec<(Name, Expr)>>,
    /// The parts that the user wrote in full, although they have an abbreviation. These parts are shown in full too.
    /// Keys are compared up to α-equality, so each entry lists the variants with the user's own variable names.
    spelt_out: FxHashMap<Expr, Vec<Expr>>,
    /// The `type` declarations that have parameters, such as `List`, the largest first.
    operators: Vec<TypeOperator>,
    /// Whether `a :: b :: []` is written `[a, b]`.
    pub lists: bool,
    /// The least numeral that is shown as a number. The numeral 0 also means "false", and 1 is an identity function, so
    /// this field is normally 2. It is 0 if the file writes or defines a numeral.
    least_numeral: u32,
    /// Every name that occurs in the term, and the name of every definition that the term can see.
    names: NameSet,
}

/// A term with more nodes than this is not searched for the parts that it spells out.
const LARGEST_SEARCHED_TERM: usize = 5_000;

fn names_in(expr: &Expr) -> NameSet {
    let mut names = NameSet::default();
    expr.visit_all(|part| match part.form() {
        Form::Free(name) => drop(names.insert(name)),
        form => names.extend(form.binder_names()),
    });
    names
}

/// Whether two α-equal expressions also give their variables the same names. The answer for a large expression is
/// always yes.
fn has_same_binder_names(one: &Expr, other: &Expr) -> bool {
    one.size() > 200
        || one.form() == other.form()
            && one.children().iter().zip(other.children()).all(|(a, b)| has_same_binder_names(a, b))
}

/// The name and value of each definition that is in scope at an *item* (one of the file's terms), in the order of the
/// file. A definition is left out if a later declaration hides it, or if its name is free in the item.
fn visible_definitions(file: &ParsedFile, item: &Item) -> Vec<(Name, Expr)> {
    let free: NameSet = item.problem.expr.free_names().into_iter().collect();
    let mut seen = FxHashSet::default();
    let latest_first = file.definitions[..item.visible_definition_count].iter().rev().filter_map(|definition| {
        // In a calculus without quantifiers, a type and a term may have the same name, and neither hides the other.
        let has_own_namespace = definition.sort == Sort::Type && !file.calculus.has_quantifiers();
        let is_visible = seen.insert((definition.name, has_own_namespace)) && !free.contains(&definition.name);
        let value = definition.value.clone()?;
        is_visible.then_some((definition.name, value))
    });
    let mut visible: Vec<(Name, Expr)> = latest_first.collect();
    visible.reverse();
    visible
}

impl Abbreviations {
    /// The abbreviations for a term that comes from no file, such as one that was converted from another calculus. Only
    /// its numerals are shortened.
    pub fn with_numerals(calculus: &'static Calculus, term: &Expr) -> Abbreviations {
        Abbreviations {
            calculus,
            definitions: FxHashMap::default(),
            spelt_out: FxHashMap::default(),
            operators: Vec::new(),
            lists: false,
            least_numeral: 2,
            names: names_in(term),
        }
    }

    /// The abbreviations for the file's item with this index.
    pub fn of(source: &Source, file: &ParsedFile, item_index: usize) -> Abbreviations {
        let calculus = file.calculus;
        let item = &file.items[item_index];
        let mut abbreviations = Abbreviations::with_numerals(calculus, &item.problem.expr);
        let mut visible = visible_definitions(file, item);
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
        let words = source.text[item.span.clone()].split(|c| !is_in_name(c));
        let used_words: FxHashSet<&str> = words.take(10_000).collect();
        // The names that the term's text uses go last, which makes them the preferred ones.
        visible.sort_by_key(|(name, _)| used_words.contains(name.as_str()));
        let is_numeral = |(_, value): &(Name, Expr)| calculus.as_numeral(value).is_some_and(|n| n >= 2);
        if file.has_numerals || visible.iter().any(is_numeral) {
            abbreviations.least_numeral = 0;
        }
        for (name, value) in visible {
            abbreviations.names.insert(name);
            // The type checker shows types in normal form, so a type is also recognised in that form.
            let is_type = calculus.has_type_operators() && value.form().is_compound_type();
            let normal = is_type.then(|| normal_type(calculus, &value)).flatten();
            abbreviations.operators.extend(normal.as_ref().and_then(|normal| TypeOperator::new(name, normal)));
            // A definition whose value is a single node shortens nothing.
            for value in normal.into_iter().chain([value]).filter(|value| value.size() > 1) {
                abbreviations.definitions.entry(value.clone()).or_default().push((name, value));
            }
        }
        abbreviations.operators.sort_by_key(|operator| std::cmp::Reverse(operator.size()));
        if item.problem.expr.size() <= LARGEST_SEARCHED_TERM {
            abbreviations.record_spelt_out(&item.problem.expr, &used_words);
        }
        // Lists are shown as `[a, b]` if the term writes any of its own lists that way. A term without lists follows
        // the rest of its file.
        let lists_in_item = file.lists.iter().filter(|(start, _)| item.span.contains(start));
        let in_file = || file.lists.iter().any(|(_, is_bracketed)| *is_bracketed);
        abbreviations.lists = lists_in_item.map(|(_, is_bracketed)| *is_bracketed).max().unwrap_or_else(in_file);
        abbreviations
    }

    /// Records the parts that the user wrote in full. The parser has expanded all abbreviations, so these parts have to
    /// be guessed.
    ///
    /// A part is taken to come from a definition or a numeral if its bound variables have the same names as in that
    /// definition or numeral. The name or number must also be among `words`, the words of the term's text, unless the
    /// part lies inside another definition.
    fn record_spelt_out(&mut self, term: &Expr, words: &FxHashSet<&str>) {
        let mut pending: Vec<(&Expr, bool)> = vec![(term, false)];
        while let Some((part, is_in_definition)) = pending.pop() {
            let is_mentioned = |word: &str| is_in_definition || words.contains(word);
            let mut equal_definitions = self.definitions.get(part).into_iter().flatten();
            let is_from_definition =
                equal_definitions.any(|(name, value)| has_same_binder_names(value, part) && is_mentioned(name));
            let is_from_numeral =
                |n: u32| is_mentioned(&n.to_string()) && has_same_binder_names(&self.calculus.numeral(n), part);
            if self.calculus.as_numeral(part).is_some_and(is_from_numeral) {
                continue;
            }
            if !is_from_definition && self.abbreviation_of(part).is_some() && !part.form().is_compound_type() {
                self.spelt_out.entry(part.clone()).or_default().push(part.clone());
            }
            pending.extend(part.children().iter().map(|child| (child, is_in_definition || is_from_definition)));
        }
    }

    /// Adds one more name for a part.
    pub fn with_definition(mut self, name: Name, value: Expr) -> Abbreviations {
        self.names.insert(name);
        self.spelt_out.remove(&value);
        let equal_definitions = self.definitions.entry(value.clone()).or_default();
        equal_definitions.retain(|(other, _)| *other != name);
        equal_definitions.push((name, value));
        self
    }

    /// Abbreviates a normalised type. Each part that is an instance of a `type` with parameters becomes an application,
    /// such as `List A`.
    pub fn with_operators(&self, ty: &Expr) -> Expr {
        if self.operators.is_empty() || ty.size() > LARGEST_SEARCHED_TYPE {
            return ty.clone();
        }
        ty.rewrite(|part, _| match self.abbreviation_of(part) {
            Some(_) => Some(part.clone()),
            None => self.operators.iter().find_map(|operator| operator.abbreviate(part, |ty| self.with_operators(ty))),
        })
    }

    /// Whether the user's text has this name. A generated name must avoid all such names.
    pub fn has_name(&self, name: &str) -> bool {
        self.names.contains(&Name::from(name))
    }

    /// A generated name, with primes added until it differs from all the user's names.
    pub fn primed(&self, name: &str) -> Name {
        let mut name = name.replace('′', "'");
        while self.has_name(&name) {
            name.push('\'');
        }
        name.into()
    }

    /// The leaf that is shown for a part, if the part equals a definition or is a numeral.
    pub fn abbreviation_of(&self, part: &Expr) -> Option<Form> {
        let variants_in_full = self.spelt_out.get(part);
        if variants_in_full.is_some_and(|variants| variants.iter().any(|variant| has_same_binder_names(variant, part)))
        {
            return None;
        }
        let numeral = || self.calculus.as_numeral(part).filter(|n| *n >= self.least_numeral);
        let is_spelt_as_numeral = |n: u32| n < 2 && has_same_binder_names(&self.calculus.numeral(n), part);
        match self.definition_of(part) {
            // `false` and `nil` are α-equal to the numeral 0. The part is shown as a number if its bound variables are
            // named as in the numeral, and not as in the definition.
            Some((_, value)) if !has_same_binder_names(value, part) && numeral().is_some_and(is_spelt_as_numeral) => {
                numeral().map(Form::Numeral)
            }
            Some((name, _)) => Some(Form::DefinitionName(*name)),
            None => numeral().map(Form::Numeral),
        }
    }

    /// The definition to show for a part. A definition that names its variables as the part does is preferred.
    fn definition_of(&self, part: &Expr) -> Option<&(Name, Expr)> {
        let equal_definitions = self.definitions.get(part)?;
        equal_definitions.iter().rfind(|(_, value)| has_same_binder_names(value, part)).or(equal_definitions.last())
    }

    /// The expression with each part that has an abbreviation replaced by that abbreviation, also in annotations.
    pub fn shortened(&self, expr: &Expr) -> Expr {
        expr.rewrite(|part, _| {
            let leaf = Expr::new_with_provenance(self.abbreviation_of(part)?, [], part.provenance());
            // An ascription that is part of the definition is not repeated on the definition's name.
            let implied = self.definition_of(part).map_or(&[][..], |(_, value)| value.ascriptions());
            let ascriptions = part.ascriptions().iter().filter(|ty| !implied.contains(ty));
            Some(ascriptions.fold(leaf, |leaf, ty| leaf.ascribed(self.shortened(ty))))
        })
    }
}
