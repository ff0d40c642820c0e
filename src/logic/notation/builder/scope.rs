//! The names that are in scope while a text is parsed, and what each stands for.

use crate::logic::notation::parsed_file::Definition;
use crate::logic::syntax::{Depth, Expr, Name, NameMap, NameSet, Sort};
use crate::support::source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub enum Meaning {
    /// A bound variable, whose binder stands under `depth` other binders.
    Bound {
        depth: Depth,
        is_used: bool,
        /// The name is bound by a `λ` with no annotation, which becomes a `Λ` if the name is first used as a type.
        may_be_type: bool,
    },
    /// An abbreviation, which was defined under `depth` binders.
    Defined {
        value: Expr,
        depth: Depth,
        /// The depth of the last use, and the value shifted to that depth. Uses at the same depth share this value.
        last_shifted: (Depth, Expr),
    },
    /// A free name that `assume` has declared.
    Assumed,
}

/// The key under which a name is looked up: the name, and whether it is in the namespace of types. Only a calculus
/// without quantifiers has that namespace, so only there may a type and a term have the same name.
pub type NameKey = (Name, bool);

/// A definition whose value is being read.
pub struct Defining {
    /// The free name that stands for the definition inside its own value, if the definition may recurse. The name
    /// starts with `#`, so it cannot clash with a user's name.
    pub self_reference: Option<Name>,
    /// The value has used the name that is being defined.
    pub is_recursive: bool,
    /// How many meanings the defined name had before this definition.
    pub outer_meaning_count: usize,
}

/// All that the parser knows about names at one point of the text.
#[derive(Default)]
pub struct Scope {
    /// The number of binders around the current point.
    pub depth: Depth,
    /// The key of each meaning that is in scope, in the order in which the meanings came into scope.
    pub order: Vec<NameKey>,
    /// The meanings of each name, the innermost last.
    pub meanings: FxHashMap<NameKey, Vec<(Sort, Meaning)>>,
    /// For each free name, its sort and the value of `free_use_count` at its last use.
    pub free: FxHashMap<NameKey, (Sort, usize)>,
    /// The number of uses of free names so far.
    pub free_use_count: usize,
    /// For each free name, the one node that all the uses of the name share.
    pub leaves: NameMap<Expr>,
    /// The definitions of each name that are being read, the innermost last.
    pub defining: NameMap<Vec<Defining>>,
    /// The names of the kinds that have been declared, as in `domain Nat`.
    pub domains: NameSet,
    /// The binders in scope whose names have several letters. They are kept for the warning that `λxy. x` binds only
    /// one name.
    pub long_binders: Vec<(Name, Span, Sort)>,
    /// The built-in definitions, if the text uses them.
    pub prelude: Option<&'static [Definition]>,
    /// The current name is `Z`, and is not applied. Such a `Z` is a free name, and not the prelude's combinator.
    pub is_at_unapplied_z: bool,
    /// The definitions of the prelude that the text has used.
    pub used_of_prelude: NameSet,
    /// The definitions that the current item (a top-level term or declaration) has used.
    pub used_definitions: NameSet,
    /// A warning has said already that the prelude would define a free name.
    pub has_suggested_prelude: bool,
    /// A warning has said already that an unindented line is a separate term.
    pub has_warned_of_continuation: bool,
}

/// The state of the scope at one moment, to which [`Scope::unwind`] can return.
#[derive(Clone, Copy)]
pub struct ScopeCheckpoint {
    meaning_count: usize,
    depth: Depth,
    long_binder_count: usize,
}

impl Scope {
    pub fn new(prelude: Option<&'static [Definition]>) -> Scope {
        Scope { prelude, ..Scope::default() }
    }

    pub fn checkpoint(&self) -> ScopeCheckpoint {
        ScopeCheckpoint {
            meaning_count: self.order.len(),
            depth: self.depth,
            long_binder_count: self.long_binders.len(),
        }
    }

    /// Forgets what has come into scope since a checkpoint. A parse error leaves its binders in scope, and the next
    /// expression of the file must not see them.
    pub fn unwind(&mut self, checkpoint: ScopeCheckpoint) {
        for key in self.order.drain(checkpoint.meaning_count.min(self.order.len())..) {
            self.meanings.entry(key).or_default().pop();
        }
        self.depth = checkpoint.depth;
        self.long_binders.truncate(checkpoint.long_binder_count);
    }

    /// Whether a name has been used as a free type since `free_use_count` had the value `earlier_count`.
    pub fn is_free_type_since(&self, name: Name, earlier_count: usize) -> bool {
        // The `true` in the key selects the namespace of types.
        self.free_use_count > earlier_count
            && self.free.get(&(name, true)).is_some_and(|(_, last_use)| *last_use > earlier_count)
    }

    /// Removes and returns the innermost entry of `defining` for a name, once its value has been read.
    pub fn end_definition(&mut self, name: Name) -> Option<Defining> {
        let definitions = self.defining.get_mut(&name)?;
        let ended = definitions.pop();
        if definitions.is_empty() {
            self.defining.remove(&name);
        }
        ended
    }
}

/// The sort of a name about which nothing else is known. The name is a type if it starts with a capital.
pub fn sort_by_case(name: Name) -> Sort {
    if name.starts_with(char::is_uppercase) { Sort::Type } else { Sort::Term }
}
