//! The name table of a calculus says what each name in the lines of its theory file stands for.
//!
//! The first character of a metavariable, such as `t` or `u'`, fixes its *sort*: term, co-term, command or type. A
//! *class* is a metavariable that matches only some expressions, as `V` does after `class V ::= x | \x. t`. A *context*
//! is a metavariable for an expression with one hole, as in `D[t]`. A name may also be that of a function.

use super::section::SpannedName;
use crate::logic::rewrite::{Class, Context, DefinedClass, Function};
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, NameMap, Sort};
use crate::support::source::Diagnostic;

/// The token that stands for the hole in a `context` line.
pub const HOLE: &str = "_";

/// A function, with the sorts of its arguments and results.
#[derive(Clone, Debug)]
pub struct FunctionWithSorts {
    pub function: &'static Function,
    /// Each entry has the sorts of the arguments and the sort of the result. There is one entry for each sort of first
    /// argument that some clause accepts.
    pub sorts: Vec<(Vec<Sort>, Sort)>,
    /// Whether the function recurses into the parts of a first argument that no clause matches. Such a function accepts
    /// any sort.
    pub is_homomorphic: bool,
}

#[derive(Clone, Debug)]
pub struct NameTable {
    /// The constructors of the calculus's syntax.
    pub signature: &'static Signature,
    /// The id of the calculus, for messages.
    pub id: Name,
    /// The classes, keyed by their name without digits or primes.
    pub classes: NameMap<&'static DefinedClass>,
    pub contexts: NameMap<&'static Context>,
    pub functions: NameMap<FunctionWithSorts>,
}

/// Strips the digits and primes from a name, so that `t1'` gives `t`. A generated name such as `A#1` gives `A`. Returns
/// `None` for any other name of several characters.
fn stem(name: Name) -> Option<&'static str> {
    let (first, rest) = name.as_str().split_at(name.chars().next()?.len_utf8());
    rest.chars().all(|c| c.is_numeric() || c == '\'' || c == '#').then_some(first)
}

/// Returns the sort and the class that a metavariable has in every calculus, or `None` if the name is not such a
/// metavariable. `T` has no fixed sort.
pub fn fixed_meaning(name: Name) -> Option<(Option<Sort>, Class)> {
    Some(match stem(name)? {
        "t" | "u" | "v" | "V" => (Some(Sort::Term), Class::Any),
        "x" | "y" | "z" => (Some(Sort::Term), Class::Variable),
        "l" | "e" | "E" => (Some(Sort::CoTerm), Class::Any),
        "a" | "b" => (Some(Sort::CoTerm), Class::Variable),
        "c" => (Some(Sort::Command), Class::Any),
        "T" => (None, Class::Any),
        "A" | "B" | "C" => (Some(Sort::Type), Class::Any),
        "X" | "Y" => (Some(Sort::Type), Class::Variable),
        _ => return None,
    })
}

/// Returns the sort of a metavariable that stands for a variable, such as the `x` of `[t/x]`. Any other name is an
/// error.
pub fn variable_sort(x: &SpannedName) -> Result<Sort, Diagnostic> {
    match fixed_meaning(x.name) {
        Some((Some(sort), Class::Variable)) => Ok(sort),
        _ => {
            Err(x.error(format!("a variable must come here, and `{}` is none; those are x y z, a b, and X Y", x.name)))
        }
    }
}

/// Makes the error for a metavariable of one sort that stands where another sort is needed.
pub fn wrong_sort_error(ident: &SpannedName, found: Sort, needed: Sort) -> Diagnostic {
    ident.error(format!("`{}` is a {}, but a {} must come here", ident.name, found.noun(), needed.noun()))
}

impl FunctionWithSorts {
    pub fn arity(&self) -> usize {
        self.sorts.first().map_or(1, |(arguments, _)| arguments.len())
    }

    /// Returns the sorts of the arguments and of the result, for a call whose first argument has the sort `first`.
    pub fn sorts_for(&self, first: Sort) -> Option<(Vec<Sort>, Sort)> {
        let declared = self.sorts.iter().find(|(arguments, _)| arguments[0] == first).cloned();
        if declared.is_some() || !self.is_homomorphic {
            return declared;
        }
        // The function rebuilds its first argument from the results for the parts, so the result has that same sort.
        let (arguments, _) = self.sorts.first()?;
        Some(([&[first], &arguments[1..]].concat(), first))
    }
}

impl NameTable {
    pub fn new(signature: &'static Signature, id: Name) -> NameTable {
        NameTable {
            signature,
            id,
            classes: NameMap::default(),
            contexts: NameMap::default(),
            functions: NameMap::default(),
        }
    }

    /// The context that a name such as `F'` ranges over.
    pub fn context(&self, name: Name) -> Option<&'static Context> {
        self.contexts.get(&stem(name)?.into()).copied()
    }

    /// The class that a name such as `V1` ranges over.
    pub fn class(&self, name: Name) -> Option<&'static DefinedClass> {
        self.classes.get(&stem(name)?.into()).copied()
    }

    /// Returns the sort of a metavariable, whether it is a class, a context or a metavariable with a fixed meaning.
    pub fn sort_of(&self, name: Name) -> Option<Sort> {
        let defined = self.class(name).map(|class| class.sort).or(self.context(name).map(|context| context.sort));
        defined.or_else(|| fixed_meaning(name)?.0)
    }

    /// Returns the sort and the class that a metavariable matches in a pattern. If the name cannot stand there, the
    /// error says why.
    pub fn meaning(&self, ident: &SpannedName) -> Result<(Option<Sort>, Class), Diagnostic> {
        let name = ident.name;
        let why = match (self.class(name), fixed_meaning(name)) {
            (Some(class), _) => return Ok((Some(class.sort), Class::Defined(class))),
            _ if self.context(name).is_some() => {
                format!("`{name}` is a context; say what is in its hole, as in `{name}[t]`")
            }
            // `V` and `E` are reserved for the classes of values and of evaluation contexts. A pattern can use them
            // only if its calculus defines them.
            _ if let Some(class_name @ ("V" | "E")) = stem(name) => {
                format!("{} has no class `{class_name}`; give it one with `class {class_name} ::= …`", self.id)
            }
            (_, Some(meaning)) => return Ok(meaning),
            _ if name == HOLE => "a hole `_` can stand only in a `context` line".to_owned(),
            _ => {
                let allowed = "t u v for terms, l e for co-terms, c, T, x y z, a b, A B C X Y for types, and the letters of classes such as V and E";
                format!("`{name}` is no letter of a pattern; those are {allowed}")
            }
        };
        Err(ident.error(why))
    }
}
