//! The table of forms of a calculus: the sorts of their parts, and how each is written.
//!
//! The reader, the printer, the checker and the generators all work from this table, which comes from the `form` lines
//! of a theory.

mod spelling;
mod synonyms;

pub use spelling::{Fixity, Hole, Item, Precedence, SLOT, Side, Spelling, Stroke};
pub use synonyms::{SYNONYMS, usual_sign};

use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, Name, NameMap, NameSet, Sort, Structure};
use std::sync::OnceLock;

/// What a calculus can quantify over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Simple,
    /// Propositions
    Second,
    /// Operators too
    Omega,
    /// Individuals of declared domains too
    Higher,
}

/// One `form` line.
#[derive(Debug)]
pub struct Production {
    /// Its hints are the letters of the line.
    pub form: Form,
    pub structure: Structure,
    /// The letter of each part.
    pub letters: Vec<Name>,
    /// All its spellings. The first is the canonical one.
    pub spellings: Vec<Spelling>,
    /// How people see it.
    pub shown: Spelling,
}

/// A form in one of its spellings.
#[derive(Clone, Copy, Debug)]
pub struct Spelt {
    pub production: &'static Production,
    pub spelling: &'static Spelling,
}

#[derive(Debug)]
pub struct Signature {
    productions: Vec<&'static Production>,
    /// The spellings that the reader must know. It leaves out those that it gets from [`SYNONYMS`].
    spellings: Vec<Spelt>,
    by_number: Vec<Option<&'static Production>>,
    by_outline: NameMap<Vec<Spelt>>,
    /// The spellings that bind as an application does: first those that begin with a sign, and last those with none.
    applications: Vec<Spelt>,
    /// Every sign and word of its forms.
    signs: NameSet,
    /// The signs that end a slot in which an expression stands.
    closers: NameSet,
    pub level: Level,
    has_covariables: bool,
    /// The expressions of each sort and size, once they have been wanted.
    expressions: [[OnceLock<Vec<Expr>>; 4]; LARGEST_LISTED + 1],
}

/// [`Signature::expressions`] goes up to this size, and gives at most so many of each size.
pub const LARGEST_LISTED: usize = 12;
const MOST_LISTED: usize = 20_000;

/// Two signatures are equal if they have the same forms, however those are written.
impl PartialEq for Signature {
    fn eq(&self, other: &Signature) -> bool {
        std::ptr::eq(self, other)
            || self.level == other.level && self.productions.len() == other.productions.len() && self.includes(other)
    }
}

impl Spelt {
    /// The sort of the part that it ends with.
    pub fn last_sort(self) -> Option<Sort> {
        let Hole::Part(child) = self.spelling.after.last()? else { return None };
        Some(self.production.sort_of_part(*child))
    }
}

impl Production {
    pub fn sort(&self) -> Sort {
        self.structure.sort
    }

    pub fn sort_of_part(&self, child: usize) -> Sort {
        self.structure.parts[child].sort
    }

    pub fn canonical(&self) -> &Spelling {
        &self.spellings[0]
    }

    /// Whether only a name can stand in a hole.
    pub fn takes_name(&self, hole: Hole) -> bool {
        match hole {
            Hole::Part(child) => self.structure.parts[child].is_variable,
            Hole::Binder(_) => true,
        }
    }

    /// A spelling with the letters of the line in its holes, as in `inl t`.
    pub fn row(&self, spelling: &Spelling) -> String {
        let text = |(item, is_spaced): &(Item, bool)| {
            let text = match *item {
                Item::Sign(sign) => sign,
                Item::Hole(Hole::Part(child)) => self.letters[child],
                Item::Hole(Hole::Binder(binder)) => self.form.hints()[binder],
            };
            format!("{}{text}", if *is_spaced { " " } else { "" })
        };
        spelling.items.iter().map(text).collect()
    }
}

/// A spelling by synonyms is needed only if another form has taken one of those synonyms as a sign of its own.
fn needed_spellings(productions: &[&'static Production]) -> Vec<Spelt> {
    let spelt = |production: &&'static Production| {
        let production = *production;
        production.spellings.iter().map(move |spelling| Spelt { production, spelling })
    };
    let is_by_synonyms = |Spelt { production, spelling }: &Spelt| {
        !std::ptr::eq(*spelling, production.canonical()) && spelling.is_synonym_of(production.canonical())
    };
    let all = productions.iter().flat_map(spelt);
    let taken: NameSet = all.clone().filter(|own| !is_by_synonyms(own)).flat_map(|own| own.spelling.signs()).collect();
    let has_taken_synonym =
        |own: &Spelt| own.spelling.signs().any(|sign| sign != usual_sign(&sign) && taken.contains(&sign));
    all.filter(|own| !is_by_synonyms(own) || has_taken_synonym(own)).collect()
}

impl Signature {
    pub fn spellings(&self) -> &[Spelt] {
        &self.spellings
    }

    /// A signature is never freed, since terms are read and printed by it for as long as they live.
    pub fn new(productions: Vec<&'static Production>, has_domains: bool) -> &'static Signature {
        let mut by_number = vec![None; productions.iter().map(|own| own.form.number() + 1).max().unwrap_or(0)];
        let mut by_outline: NameMap<Vec<Spelt>> = NameMap::default();
        let mut applications: Vec<Spelt> = Vec::new();
        let mut signs = NameSet::default();
        let mut closers = NameSet::default();
        productions.iter().for_each(|production| by_number[production.form.number()] = Some(*production));
        let spellings = needed_spellings(&productions);
        for &spelt @ Spelt { production, spelling } in &spellings {
            spelling.outline.into_iter().for_each(|outline| by_outline.entry(outline).or_default().push(spelt));
            applications.extend(matches!(spelling.fixity, Fixity::Prefix | Fixity::Application).then_some(spelt));
            signs.extend(spelling.signs());
            let later = spelling.items.iter().skip_while(|(item, _)| matches!(item, Item::Hole(_)));
            for ((first, _), (second, _)) in later.clone().zip(later.skip(1)) {
                if let (Item::Hole(hole), Item::Sign(sign)) = (first, second) {
                    closers.extend((!production.takes_name(*hole)).then_some(*sign));
                }
            }
        }
        applications.sort_by_key(|spelt| (spelt.spelling.fixity != Fixity::Prefix, spelt.spelling.outline.is_none()));
        let has = |wanted: fn(Form) -> bool| productions.iter().any(|own| wanted(own.form));
        let has_quantifiers =
            has(|form| matches!(form, Form::Forall(_))) && has(|form| matches!(form, Form::TypeLam(_)));
        let has_operators = has(|form| matches!(form, Form::OpLam(_))) && has(|form| form == Form::OpApp);
        let level = match (has_quantifiers && has(|form| form == Form::Arrow), has_operators) {
            (false, _) => Level::Simple,
            (true, false) => Level::Second,
            (true, true) if has_domains => Level::Higher,
            (true, true) => Level::Omega,
        };
        let is_covariable = |own: &&Production| {
            let Structure { binders, parts, .. } = &own.structure;
            binders.contains(&Sort::CoTerm) || parts.iter().any(|part| part.is_variable && part.sort == Sort::CoTerm)
        };
        let has_covariables = productions.iter().any(is_covariable);
        Box::leak(Box::new(Signature {
            productions,
            spellings,
            by_number,
            by_outline,
            applications,
            signs,
            closers,
            level,
            has_covariables,
            expressions: Default::default(),
        }))
    }

    /// In the order of their lines.
    pub fn productions(&self) -> impl Iterator<Item = &'static Production> + Clone {
        self.productions.iter().copied()
    }

    /// `None` if the calculus lacks the form.
    #[inline]
    pub fn production(&self, form: Form) -> Option<&'static Production> {
        *self.by_number.get(form.number())?
    }

    #[inline]
    pub fn has(&self, form: Form) -> bool {
        self.production(form).is_some()
    }

    pub fn has_binder(&self, binder: fn(Name) -> Form) -> bool {
        self.has(binder(Name::default()))
    }

    /// Whether it has each form of the other, with the same sorts.
    pub fn includes(&self, other: &Signature) -> bool {
        other
            .productions()
            .all(|theirs| self.production(theirs.form).is_some_and(|own| own.structure == theirs.structure))
    }

    /// Whether it also writes each of those forms as the other does. λJm has the forms of λJ, but does not extend it.
    pub fn extends(&self, other: &Signature) -> bool {
        let is_spelt_alike = |theirs: &Production| {
            self.production(theirs.form).is_some_and(|own| own.canonical().outline == theirs.canonical().outline)
        };
        self.level >= other.level && self.includes(other) && other.productions().all(is_spelt_alike)
    }

    /// The forms that are written with an outline.
    #[inline]
    pub fn with_outline(&self, outline: Name) -> &[Spelt] {
        self.by_outline.get(&outline).map_or(&[], Vec::as_slice)
    }

    pub fn applications(&self) -> &[Spelt] {
        &self.applications
    }

    pub fn has_sign(&self, sign: Name) -> bool {
        self.signs.contains(&sign)
    }

    /// Whether a word is a sign of some form, and so can be no name. `mu` is a sign only where it starts a binder.
    pub fn is_keyword(&self, word: Name) -> bool {
        self.has_sign(word) && (word != "mu" || self.with_outline("mu _ .".into()).is_empty())
    }

    /// Whether a form would end a slot that it stands in, unless it is in parentheses.
    pub fn ends_slot(&self, spelling: &Spelling) -> bool {
        spelling.signs().next().is_some_and(|sign| self.closers.contains(&sign))
    }

    /// Whether some form makes an expression of this sort.
    pub fn has_forms(&self, sort: Sort) -> bool {
        self.productions().any(|own| own.sort() == sort)
    }

    pub fn has_covariables(&self) -> bool {
        self.has_covariables
    }

    /// Whether it has the lists that `[a, b]` is short for.
    pub fn has_lists(&self) -> bool {
        self.has(Form::Nil) && self.has(Form::Cons)
    }

    /// Whether a name can stand for something of this sort.
    pub fn has_variables(&self, sort: Sort) -> bool {
        matches!(sort, Sort::Term | Sort::Type) || sort == Sort::CoTerm && self.has_covariables
    }

    /// Whether it has the types that `¬A` and `⊤` are short for, and leaves their signs to them.
    pub fn has_negation(&self) -> bool {
        self.has(Form::Arrow)
            && self.has(Form::Bot)
            && !["~", "¬", "Top", "⊤"].iter().any(|sign| self.has_sign((*sign).into()))
    }

    /// The forms of a sort, other than variables.
    pub fn forms(&self, sort: Sort) -> Vec<Form> {
        self.productions().filter(|own| own.sort() == sort).map(|own| own.form).collect()
    }

    /// `None` if the calculus lacks the form.
    #[inline]
    pub fn sort_of(&self, form: Form) -> Option<Sort> {
        self.production(form).map(Production::sort)
    }

    /// The sort of a child, which a variable does not show by itself.
    #[inline]
    pub fn sort_of_child(&self, parent: Form, child: usize) -> Sort {
        self.production(parent).map_or(Sort::Term, |own| own.sort_of_part(child))
    }

    /// A part that cannot stand where it does, with the sort that must come there. The whole may be of any sort.
    pub fn ill_sorted_part<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, Sort)> {
        let whole = crate::logic::syntax::Part {
            sort: self.sort_of(expr.form()).unwrap_or(Sort::Term),
            is_variable: false,
            under: Vec::new(),
        };
        let mut scope: Vec<Sort> = Vec::new();
        // Each part comes with its place, and with the form above it and the depth of that.
        let mut pending = vec![(expr, &whole, expr.form(), 0)];
        while let Some((part, place, parent, depth)) = pending.pop() {
            scope.truncate(depth);
            scope.extend(place.under.iter().map(|binder| parent.sort_of_binder(*binder)));
            let production = self.production(part.form());
            let fits = match part.form() {
                Form::Bound(index) => scope.iter().nth_back(index as usize).is_none_or(|sort| *sort == place.sort),
                Form::Free(_) => self.has_variables(place.sort),
                form => {
                    form.is_stand_in() || !place.is_variable && production.is_some_and(|own| own.sort() == place.sort)
                }
            };
            if !fits {
                return Some((part, place.sort));
            }
            let places = production.iter().flat_map(|own| &own.structure.parts);
            pending.extend(
                part.children().iter().zip(places).map(|(child, place)| (child, place, part.form(), scope.len())),
            );
        }
        None
    }

    /// The name that the variables of a sort have in [`Signature::expressions`].
    pub fn variable_name(&self, sort: Sort) -> Name {
        match sort {
            Sort::CoTerm => "a".into(),
            Sort::Type => "X".into(),
            Sort::Term | Sort::Command => "y".into(),
        }
    }

    /// The expressions of a sort and a size, up to the names of their variables, which are all free.
    pub fn expressions(&self, sort: Sort, size: usize) -> &[Expr] {
        self.expressions[size][sort as usize].get_or_init(|| {
            let mut all =
                Vec::from_iter((size == 1 && self.has_variables(sort)).then(|| free(self.variable_name(sort))));
            for production in self.productions().filter(|own| own.sort() == sort && size > 0) {
                self.complete(production, &mut Vec::new(), size - 1, &mut all);
            }
            all
        })
    }

    /// The first of the smallest expressions of a sort.
    pub fn least(&self, sort: Sort) -> Option<&Expr> {
        (1..=LARGEST_LISTED).find_map(|size| self.expressions(sort, size).first())
    }

    /// Adds each way to give a form the rest of its children, with so many nodes in them.
    fn complete(&self, production: &Production, children: &mut Vec<Expr>, size: usize, all: &mut Vec<Expr>) {
        let Some(part) = production.structure.parts.get(children.len()) else {
            return all.extend((size == 0).then(|| Expr::built(production.form, |child| children[child].clone())));
        };
        let later = &production.structure.parts[children.len() + 1..];
        for own in 1..=if part.is_variable { size.min(1) } else { size } {
            if !self.can_fill(later, size - own) {
                continue;
            }
            for child in
                self.expressions(part.sort, own).iter().filter(|child| !part.is_variable || child.is_variable())
            {
                if all.len() >= MOST_LISTED {
                    return;
                }
                children.push(child.clone());
                self.complete(production, children, size - own, all);
                children.pop();
            }
        }
    }

    /// Whether some expressions for these parts have so many nodes in all.
    fn can_fill(&self, parts: &[crate::logic::syntax::Part], size: usize) -> bool {
        let Some((part, later)) = parts.split_first() else { return size == 0 };
        let fits = |own: usize| !self.expressions(part.sort, own).is_empty() && self.can_fill(later, size - own);
        (1..=if part.is_variable { size.min(1) } else { size }).any(fits)
    }
}
