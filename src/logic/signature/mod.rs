//! The *signature* of a calculus is its table of forms. A *form* is a constructor of the syntax tree, such as `u :: l`,
//! and comes from a `form` line of a theory file. The parser, the printer, the type checker and the generators of terms
//! all work from this table.
//!
//! A *spelling* is one way to write a form. Its fixed symbols and keywords are its *signs*, and a gap between two signs
//! is a *slot*. Its *outline* is the signs with a `_` for each slot, as in `if _ then _ else`.

mod listing;
mod production;
mod spelling;
mod synonyms;

pub use production::{FormSpelling, Production};
pub use spelling::{Fixity, Hole, HolePosition, Precedence, PrintInstruction, SLOT, Spelling, SpellingItem};
pub use synonyms::{SYNONYMS, usual_sign};

use crate::logic::syntax::{Expr, Form, FormStructure, Name, NameMap, NameSet, Part, Sort};
use std::sync::OnceLock;

/// What a calculus can quantify over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypeLevel {
    /// The calculus has no quantifiers.
    Simple,
    /// The calculus quantifies over propositions.
    Second,
    /// The calculus also quantifies over type operators.
    Omega,
    /// The calculus also quantifies over the individuals of declared domains.
    Higher,
}

#[derive(Debug)]
pub struct Signature {
    /// A *production* is a form with its sorts and its spellings. The productions are in the order of the `form` lines.
    productions: Vec<&'static Production>,
    /// The spellings that the parser must know, as [`needed_spellings`] chooses them.
    spellings: Vec<FormSpelling>,
    /// The production of each form, at the index [`Form::number`].
    by_number: Vec<Option<&'static Production>>,
    /// The spellings that have each outline.
    by_outline: NameMap<Vec<FormSpelling>>,
    /// The spellings that bind as tightly as an application. Prefix spellings come first, and spellings with no sign
    /// last.
    applications: Vec<FormSpelling>,
    /// Every sign and word of the signature's forms.
    signs: NameSet,
    /// The signs that end a slot which holds an expression, such as `then`.
    closers: NameSet,
    pub level: TypeLevel,
    has_covariables: bool,
    /// The expressions of each size and sort, listed when they are first asked for.
    expressions: [[OnceLock<Vec<Expr>>; 4]; LARGEST_LISTED_SIZE + 1],
}

/// [`Signature::expressions`] lists expressions up to this size.
const LARGEST_LISTED_SIZE: usize = 12;

/// Two signatures are equal if they have the same forms, however those are written.
impl PartialEq for Signature {
    fn eq(&self, other: &Signature) -> bool {
        std::ptr::eq(self, other)
            || self.level == other.level && self.productions.len() == other.productions.len() && self.includes(other)
    }
}

/// Chooses the spellings that the parser must know. The parser replaces a synonym such as `→` by its usual sign `->`,
/// so it needs no entry for `A → B`. The exception is a synonym that another form uses as a sign of its own, because
/// the parser does not replace that synonym.
fn needed_spellings(productions: &[&'static Production]) -> Vec<FormSpelling> {
    let spellings_of = |production: &&'static Production| {
        let production = *production;
        production.spellings.iter().map(move |spelling| FormSpelling { production, spelling })
    };
    let differs_only_by_synonyms = |FormSpelling { production, spelling }: &FormSpelling| {
        !std::ptr::eq(*spelling, production.canonical()) && spelling.is_synonym_of(production.canonical())
    };
    let all = productions.iter().flat_map(spellings_of);
    let distinct = all.clone().filter(|form_spelling| !differs_only_by_synonyms(form_spelling));
    let own_signs: NameSet = distinct.flat_map(|FormSpelling { spelling, .. }| spelling.signs()).collect();
    let has_synonym_that_is_own_sign = |FormSpelling { spelling, .. }: &FormSpelling| {
        spelling.signs().any(|sign| sign != usual_sign(&sign) && own_signs.contains(&sign))
    };
    all.filter(|form_spelling| !differs_only_by_synonyms(form_spelling) || has_synonym_that_is_own_sign(form_spelling))
        .collect()
}

/// The signs of a spelling that end a slot with an expression in it, such as the `|` and the `>` of `<t | e>`. The `.`
/// of `\x. t` is not among them, because its slot holds only a name.
fn closers_of(FormSpelling { production, spelling }: FormSpelling) -> impl Iterator<Item = Name> {
    let from_first_sign = spelling.items.iter().skip_while(|(item, _)| matches!(item, SpellingItem::Hole(_)));
    from_first_sign.clone().zip(from_first_sign.skip(1)).filter_map(move |neighbours| match neighbours {
        ((SpellingItem::Hole(hole), _), (SpellingItem::Sign(sign), _)) if !production.takes_name(*hole) => Some(*sign),
        _ => None,
    })
}

/// The level that these forms reach. `has_domains` says that the calculus lets a file declare domains of individuals.
fn level_of(productions: &[&'static Production], has_domains: bool) -> TypeLevel {
    let has = |wanted: fn(Form) -> bool| productions.iter().any(|production| wanted(production.form));
    let has_quantifiers = has(|form| matches!(form, Form::Forall(_))) && has(|form| matches!(form, Form::TypeLam(_)));
    let has_operators =
        has(|form| matches!(form, Form::TypeOperatorLam(_))) && has(|form| form == Form::TypeOperatorApp);
    match (has_quantifiers && has(|form| form == Form::Arrow), has_operators) {
        (false, _) => TypeLevel::Simple,
        (true, false) => TypeLevel::Second,
        (true, true) if has_domains => TypeLevel::Higher,
        (true, true) => TypeLevel::Omega,
    }
}

impl Signature {
    /// The spellings that the parser must know.
    pub fn spellings(&self) -> &[FormSpelling] {
        &self.spellings
    }

    /// Makes a signature and leaks it, because terms may be parsed and printed with it until the program ends.
    pub fn new(productions: Vec<&'static Production>, has_domains: bool) -> &'static Signature {
        let mut by_number =
            vec![None; productions.iter().map(|production| production.form.number() + 1).max().unwrap_or(0)];
        let mut by_outline: NameMap<Vec<FormSpelling>> = NameMap::default();
        let mut applications: Vec<FormSpelling> = Vec::new();
        let mut signs = NameSet::default();
        let mut closers = NameSet::default();
        productions.iter().for_each(|production| by_number[production.form.number()] = Some(*production));
        let spellings = needed_spellings(&productions);
        for &form_spelling @ FormSpelling { spelling, .. } in &spellings {
            spelling.outline.into_iter().for_each(|outline| by_outline.entry(outline).or_default().push(form_spelling));
            if matches!(spelling.fixity, Fixity::Prefix | Fixity::Application) {
                applications.push(form_spelling);
            }
            signs.extend(spelling.signs());
            closers.extend(closers_of(form_spelling));
        }
        applications.sort_by_key(|FormSpelling { spelling, .. }| {
            (spelling.fixity != Fixity::Prefix, spelling.outline.is_none())
        });
        let level = level_of(&productions, has_domains);
        let uses_covariable = |production: &&Production| {
            let FormStructure { binders, parts, .. } = &production.structure;
            binders.contains(&Sort::CoTerm)
                || parts.iter().any(|part| part.must_be_variable && part.sort == Sort::CoTerm)
        };
        let has_covariables = productions.iter().any(uses_covariable);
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

    /// The productions, in the order of their `form` lines.
    pub fn productions(&self) -> impl Iterator<Item = &'static Production> + Clone {
        self.productions.iter().copied()
    }

    /// The production of a form, or `None` if the calculus lacks the form.
    #[inline]
    pub fn production(&self, form: Form) -> Option<&'static Production> {
        *self.by_number.get(form.number())?
    }

    #[inline]
    pub fn has(&self, form: Form) -> bool {
        self.production(form).is_some()
    }

    /// Whether the calculus has the form that `binder` constructs, such as `Form::Lam`.
    pub fn has_binder(&self, binder: fn(Name) -> Form) -> bool {
        self.has(binder(Name::default()))
    }

    /// Whether this signature has each form of the other, with the same sorts.
    pub fn includes(&self, other: &Signature) -> bool {
        other
            .productions()
            .all(|theirs| self.production(theirs.form).is_some_and(|ours| ours.structure == theirs.structure))
    }

    /// Whether this signature has all the forms of the other, and writes them in the same way. For example, λJm
    /// includes λJ but does not extend it, because λJm writes `(x) v` where λJ writes `x. v`.
    pub fn extends(&self, other: &Signature) -> bool {
        let is_spelt_alike = |theirs: &Production| {
            self.production(theirs.form).is_some_and(|ours| ours.canonical().outline == theirs.canonical().outline)
        };
        self.level >= other.level && self.includes(other) && other.productions().all(is_spelt_alike)
    }

    /// The spellings that have this outline.
    #[inline]
    pub fn with_outline(&self, outline: Name) -> &[FormSpelling] {
        self.by_outline.get(&outline).map_or(&[], Vec::as_slice)
    }

    /// The spellings that bind as tightly as an application, in the order in which the parser tries them.
    pub fn applications(&self) -> &[FormSpelling] {
        &self.applications
    }

    /// Whether some form of the signature is written with this sign or word.
    pub fn has_sign(&self, sign: Name) -> bool {
        self.signs.contains(&sign)
    }

    /// Whether a word is a sign of some form, and so cannot be a name. The `mu` of `mu a. c` is an exception. It may
    /// also be a name, because the parser recognises the binder by the `a.` that follows.
    pub fn is_keyword(&self, word: Name) -> bool {
        self.has_sign(word) && (word != "mu" || self.with_outline("mu _ .".into()).is_empty())
    }

    /// Whether a spelling needs parentheses inside a slot, because its first sign would end the slot. For example, an
    /// operator `t | u` would need them inside `<t | e>`.
    pub fn would_close_slot(&self, spelling: &Spelling) -> bool {
        spelling.signs().next().is_some_and(|sign| self.closers.contains(&sign))
    }

    /// Whether some form makes an expression of this sort.
    pub fn has_forms(&self, sort: Sort) -> bool {
        self.productions().any(|production| production.sort() == sort)
    }

    pub fn has_covariables(&self) -> bool {
        self.has_covariables
    }

    /// Whether the signature has the forms `[]` and `u :: l`, which `[a, b]` is short for.
    pub fn has_lists(&self) -> bool {
        self.has(Form::Nil) && self.has(Form::Cons)
    }

    /// Whether a name can stand for something of this sort.
    pub fn has_variables(&self, sort: Sort) -> bool {
        matches!(sort, Sort::Term | Sort::Type) || sort == Sort::CoTerm && self.has_covariables
    }

    /// Whether `¬A` and `⊤` can abbreviate `A → ⊥` and `⊥ → ⊥`. The signature must have `→` and `⊥`, and none of its
    /// forms may use `¬` or `⊤` itself.
    pub fn has_negation(&self) -> bool {
        self.has(Form::Arrow)
            && self.has(Form::Bot)
            && !["~", "¬", "Top", "⊤"].iter().any(|sign| self.has_sign((*sign).into()))
    }

    /// The forms of a sort, other than variables.
    pub fn forms(&self, sort: Sort) -> Vec<Form> {
        self.productions().filter(|production| production.sort() == sort).map(|production| production.form).collect()
    }

    /// The sort of a form, or `None` if the calculus lacks the form.
    #[inline]
    pub fn sort_of(&self, form: Form) -> Option<Sort> {
        self.production(form).map(Production::sort)
    }

    /// The sort that a parent form requires of one of its children. This is how to find the sort of a variable, since
    /// the form of a variable does not show its sort.
    #[inline]
    pub fn sort_of_child(&self, parent: Form, child_index: usize) -> Sort {
        self.production(parent).map_or(Sort::Term, |production| production.sort_of_part(child_index))
    }

    /// Finds a part that has the wrong sort for its place, or a form that the calculus lacks. Returns the part, and the
    /// sort that must come there. The whole expression may be of any sort.
    pub fn ill_sorted_part<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, Sort)> {
        let whole =
            Part { sort: self.sort_of(expr.form()).unwrap_or(Sort::Term), must_be_variable: false, under: Vec::new() };
        // `scope` has the sort of each variable that is bound above the current part, outermost first.
        let mut scope: Vec<Sort> = Vec::new();
        // Each part comes with what its parent requires of it, the parent's form, and the number of binders above the
        // parent.
        let mut pending = vec![(expr, &whole, expr.form(), 0)];
        while let Some((part, required, parent, depth)) = pending.pop() {
            scope.truncate(depth);
            scope.extend(required.under.iter().map(|binder| parent.sort_of_binder(*binder)));
            let production = self.production(part.form());
            let fits = match part.form() {
                Form::Bound(index) => scope.iter().nth_back(index as usize).is_none_or(|sort| *sort == required.sort),
                Form::Free(_) => self.has_variables(required.sort),
                // A stand-in is a leaf such as `…` or a definition's name, which a view shows for a larger part.
                form if form.is_stand_in() => true,
                _ if required.must_be_variable => false,
                _ => production.is_some_and(|production| production.sort() == required.sort),
            };
            if !fits {
                return Some((part, required.sort));
            }
            let requirements = production.iter().flat_map(|production| &production.structure.parts);
            pending.extend(
                part.children()
                    .iter()
                    .zip(requirements)
                    .map(|(child, required)| (child, required, part.form(), scope.len())),
            );
        }
        None
    }
}
