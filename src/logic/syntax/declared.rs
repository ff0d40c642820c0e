//! The forms that a theory file adds to those of the paper, such as the pair `<t, u>`. A *form* is a constructor of the
//! syntax tree.
//!
//! Each declared form is interned and never freed. So if two calculi declare a form with the same name and structure,
//! they share that form.

use super::{Name, Sort};
use crate::support::work::locked;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::Mutex;

/// The index of a variable among those that one form binds. `case(t, x. u, y. v)` has the binders 0 and 1.
pub type BinderIndex = usize;

/// A child of a form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub sort: Sort,
    /// Only a variable may stand here, as for the `a` of `[a] t`.
    pub must_be_variable: bool,
    /// The form's variables that are in scope in this child, outermost first.
    pub under: Vec<BinderIndex>,
}

/// The abstract syntax of a form: its sort, its children and the variables that it binds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FormStructure {
    pub name: Name,
    pub sort: Sort,
    pub parts: Vec<Part>,
    /// The sort of each variable that the form binds.
    pub binders: Vec<Sort>,
}

/// A declared form, with a name for each variable that it binds.
#[derive(Debug, PartialEq, Eq)]
pub struct Declared {
    /// Forms are numbered in the order in which they were first declared.
    pub(super) number: usize,
    pub(super) structure: &'static FormStructure,
    pub(super) binder_names: Vec<Name>,
}

impl Declared {
    /// Interns a form. A structure that has not been seen before gets the next number.
    pub(super) fn new(structure: &FormStructure, binder_names: &[Name]) -> &'static Declared {
        static STRUCTURES: Mutex<FxHashMap<&FormStructure, usize>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));
        let mut known = locked(&STRUCTURES);
        let found = known.get_key_value(structure).map(|(structure, number)| (*structure, *number));
        let (structure, number) = found.unwrap_or_else(|| (Box::leak(Box::new(structure.clone())), known.len()));
        known.insert(structure, number);
        Declared { number, structure, binder_names: Vec::new() }.renamed(binder_names)
    }

    /// The same form with other binder names. Each choice of names is interned too.
    pub(super) fn renamed(&self, binder_names: &[Name]) -> &'static Declared {
        type FormsByNames = FxHashMap<(usize, Vec<Name>), &'static Declared>;
        static FORMS: Mutex<FormsByNames> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));
        let new_form = || &*Box::leak(Box::new(Declared { binder_names: binder_names.to_vec(), ..*self }));
        locked(&FORMS).entry((self.number, binder_names.to_vec())).or_insert_with(new_form)
    }
}
