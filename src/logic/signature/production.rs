//! One *form* of a calculus, which is a constructor of its syntax, with all its *spellings*, the ways to write it.
//!
//! A theory file declares a form with a line such as `form cons: l ::= u :: l`. A *hole* is the place in a spelling of
//! a metavariable, here `u` or `l`.

use super::{Hole, Spelling, SpellingItem};
use crate::logic::syntax::{Form, FormStructure, Name, Sort};

/// A form as one `form` line of a theory declares it.
#[derive(Debug)]
pub struct Production {
    /// The form. Its bound variables have the names that the line gives them.
    pub form: Form,
    /// The sort of the form, and the sorts of its children and bound variables.
    pub structure: FormStructure,
    /// The metavariable that the line gives each *part*, or child, of the form.
    pub metavariables: Vec<Name>,
    /// All the spellings of the form. The first is the canonical one.
    pub spellings: Vec<Spelling>,
    /// The spelling in the paper's notation, such as `λx. t` for the canonical `\x. t`.
    pub paper_spelling: Spelling,
}

/// A form in one of its spellings.
#[derive(Clone, Copy, Debug)]
pub struct FormSpelling {
    pub production: &'static Production,
    pub spelling: &'static Spelling,
}

impl FormSpelling {
    /// The sort of the part that the spelling ends with, if it ends with a part.
    pub fn last_sort(self) -> Option<Sort> {
        let Hole::Part(child) = self.spelling.holes_after.last()? else { return None };
        Some(self.production.sort_of_part(*child))
    }
}

impl Production {
    pub fn sort(&self) -> Sort {
        self.structure.sort
    }

    pub fn sort_of_part(&self, child_index: usize) -> Sort {
        self.structure.parts[child_index].sort
    }

    /// The spelling that ASCII output uses.
    pub fn canonical(&self) -> &Spelling {
        &self.spellings[0]
    }

    /// Whether only a name can stand in a hole.
    pub fn takes_name(&self, hole: Hole) -> bool {
        match hole {
            Hole::Part(child) => self.structure.parts[child].must_be_variable,
            Hole::Binder(_) => true,
        }
    }

    /// The metavariable that the `form` line writes in a hole.
    pub fn metavariable_of(&self, hole: Hole) -> Name {
        match hole {
            Hole::Part(child) => self.metavariables[child],
            Hole::Binder(binder) => self.form.binder_names()[binder],
        }
    }

    /// Writes a spelling out with the metavariables of the line in its holes, as in `inl t`.
    pub fn written_with_metavariables(&self, spelling: &Spelling) -> String {
        let text = |(item, is_spaced): &(SpellingItem, bool)| {
            let text = match *item {
                // A sign is a fixed token of the spelling, such as `inl` or `::`.
                SpellingItem::Sign(sign) => sign,
                SpellingItem::Hole(hole) => self.metavariable_of(hole),
            };
            format!("{}{text}", if *is_spaced { " " } else { "" })
        };
        spelling.items.iter().map(text).collect()
    }
}
