//! How a source wrote a term: by which definitions, with which kind of list, and with which names of its own.

use super::document::Document;
use crate::calculus::Calculus;
use crate::source::Source;
use crate::syntax::{Expr, Form, Name, NameSet, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

/// The short ways to write a term and its reducts. Each reads back under the declarations of the source.
#[derive(Clone, Debug)]
pub struct Written {
    calculus: &'static Calculus,
    /// For each value, the definitions that have it, the likeliest last.
    definitions: FxHashMap<Expr, Vec<(Name, Expr)>>,
    /// `[a, b]` for `a :: b :: []`.
    pub lists: bool,
    /// `λs z. z` is also "false" and `λs z. s z` an identity, so 0 and 1 go by number only among other numerals.
    least_numeral: u32,
    /// Every name that the term or its definitions have.
    names: NameSet,
}

fn names_in(expr: &Expr) -> NameSet {
    let mut names = NameSet::default();
    expr.visit_all(|part| match part.form() {
        Form::Free(name) => drop(names.insert(name)),
        form => names.extend(form.hints()),
    });
    names
}

/// Whether two α-equal expressions also call their variables the same, as far as a quick look tells.
fn has_same_hints(one: &Expr, other: &Expr) -> bool {
    one.size() > 200
        || one.form() == other.form() && one.children().iter().zip(other.children()).all(|(a, b)| has_same_hints(a, b))
}

impl Written {
    /// For a term that no source wrote, such as a conversion. Only its numerals are shortened.
    pub fn with_numerals(calculus: &'static Calculus, term: &Expr) -> Written {
        Written { calculus, definitions: FxHashMap::default(), lists: false, least_numeral: 2, names: names_in(term) }
    }

    /// For the term of a document with this many before it.
    pub fn of(source: &Source, document: &Document, item: usize) -> Written {
        let (calculus, item) = (document.calculus, &document.items[item]);
        let mut written = Written::with_numerals(calculus, &item.problem.expr);
        let free: NameSet = item.problem.expr.free_names().into_iter().collect();
        let mut hidden = FxHashSet::default();
        let visible = document.definitions[..item.declared].iter().rev().filter_map(|definition| {
            // Without quantifiers, types have names of their own.
            let is_apart = definition.sort == Sort::Type && !calculus.has_quantifiers();
            let is_visible = hidden.insert((definition.name, is_apart)) && !free.contains(&definition.name);
            Some((definition.name, definition.value.clone().filter(|_| is_visible)?))
        });
        let mut visible: Vec<(Name, Expr)> = visible.collect();
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
        let words = source.text[item.span.clone()].split(|c| !is_in_name(c));
        let used: FxHashSet<&str> = words.take(if visible.is_empty() { 0 } else { 10_000 }).collect();
        visible.reverse();
        visible.sort_by_key(|(name, _)| used.contains(name.as_str()));
        let is_numeral = |(_, value): &(Name, Expr)| calculus.as_numeral(value).is_some_and(|n| n >= 2);
        if document.has_numerals || visible.iter().any(is_numeral) {
            written.least_numeral = 0;
        }
        for (name, value) in visible {
            written.names.insert(name);
            // A name for a name is no shorter.
            if value.size() > 1 {
                written.definitions.entry(value.clone()).or_default().push((name, value));
            }
        }
        // The term's own lists decide; one that has none follows its file.
        let own = document.lists.iter().filter(|(start, _)| item.span.contains(start));
        let in_file = || document.lists.iter().any(|(_, is_bracketed)| *is_bracketed);
        written.lists = own.map(|(_, is_bracketed)| *is_bracketed).max().unwrap_or_else(in_file);
        written
    }

    /// Whether the user has this name, so that nothing of ours may be called so.
    pub fn has_name(&self, name: &str) -> bool {
        self.names.contains(&Name::from(name))
    }

    /// A name of ours, with primes until it is none of the user's.
    pub fn primed(&self, name: &str) -> Name {
        let mut name = name.replace('′', "'");
        while self.has_name(&name) {
            name.push('\'');
        }
        name.into()
    }

    /// What stands for a part that equals a definition or is a numeral.
    pub fn stand_in(&self, part: &Expr) -> Option<Form> {
        let numeral = || self.calculus.as_numeral(part).filter(|n| *n >= self.least_numeral);
        match self.definition_of(part) {
            // `false` and `nil` are the numeral 0 too, so the names of the bound variables decide.
            Some((_, value))
                if !has_same_hints(value, part) && self.is_spelt_as_numeral(part) && numeral().is_some() =>
            {
                numeral().map(Form::Numeral)
            }
            Some((name, _)) => Some(Form::Defined(*name)),
            None => numeral().map(Form::Numeral),
        }
    }

    fn is_spelt_as_numeral(&self, part: &Expr) -> bool {
        self.calculus.as_numeral(part).is_some_and(|n| n < 2 && has_same_hints(&self.calculus.numeral(n), part))
    }

    fn definition_of(&self, part: &Expr) -> Option<&(Name, Expr)> {
        let equal = self.definitions.get(part)?;
        equal.iter().rfind(|(_, value)| has_same_hints(value, part)).or(equal.last())
    }

    /// The expression and its annotations, with every part that has a shorter way written so.
    pub fn shortened(&self, expr: &Expr) -> Expr {
        expr.rewrite(|part, _| {
            let stand_in = Expr::marked(self.stand_in(part)?, [], part.mark());
            let implied = self.definition_of(part).map_or(&[][..], |(_, value)| value.ascriptions());
            let ascriptions = part.ascriptions().iter().filter(|ty| !implied.contains(ty));
            Some(ascriptions.fold(stand_in, |stand_in, ty| stand_in.ascribed(self.shortened(ty))))
        })
    }
}
