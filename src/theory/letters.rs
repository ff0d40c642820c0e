//! What a left side binds and names, and how a right side may use that.

use super::parse::{Node, Word};
use super::shape::{Shaped, Sorter, meaning, variable_sort};
use crate::rewrite::{Absence, Class, Move, Pattern, Template};
use crate::source::Diagnostic;
use crate::syntax::{Child, Depth, Index, Name, Path, Sort};

/// A letter or a bound variable of a left side.
#[derive(Clone)]
pub struct Letter {
    pub name: Name,
    pub path: Path,
    /// `None` for a `T` that is the whole left side.
    pub sort: Option<Sort>,
    pub class: Class,
    /// The variables that the pattern binds around it, outermost first.
    pub scope: Vec<Name>,
}

pub struct Left {
    sorter: Sorter,
    pub letters: Vec<Letter>,
    pub binders: Vec<Letter>,
    /// Each variable with a letter in which it is known not to occur.
    absent: Vec<[Name; 2]>,
}

/// The variables that a right side binds around a place, outermost first.
pub type Scope = [(Name, Sort)];

fn index_in(mut names: impl DoubleEndedIterator<Item = Name>, name: Name) -> Option<Index> {
    names.by_ref().rev().position(|known| known == name).map(|index| index as Index)
}

fn misplaced(word: &Word, found: Sort, needed: Sort) -> Diagnostic {
    Diagnostic::at(
        word.span.clone(),
        format!("`{}` is a {}, but a {} must come here", word.name, found.noun(), needed.noun()),
    )
}

impl Left {
    pub fn empty(sorter: Sorter) -> Left {
        Left { sorter, letters: Vec::new(), binders: Vec::new(), absent: Vec::new() }
    }

    pub fn read(sorter: Sorter, node: &Node) -> Result<(Left, Pattern), Diagnostic> {
        let mut left = Left::empty(sorter);
        let sort = sorter.sort_of(node);
        let pattern = left.pattern(&sorter.shaped(node, sort)?, sort, &Path::default(), &[])?;
        Ok((left, pattern))
    }

    pub fn letter(&self, name: Name) -> Option<&Letter> {
        self.letters.iter().find(|letter| letter.name == name)
    }

    pub fn binder(&self, name: Name) -> Option<&Letter> {
        self.binders.iter().find(|binder| binder.name == name)
    }

    /// A name that is new on the left, where something of this sort must come.
    fn introduced(&self, word: &Word, sort: Sort, path: &Path, scope: &[Name]) -> Result<Letter, Diagnostic> {
        let (own, class) = meaning(word)?;
        let error = |message: String| Err(Diagnostic::at(word.span.clone(), message));
        match own {
            _ if self.letter(word.name).or(self.binder(word.name)).is_some() => {
                error(format!("`{0}` is on the left already; for another, write `{0}'`", word.name))
            }
            Some(own) if own != sort => Err(misplaced(word, own, sort)),
            _ if class == Class::Variable && !self.sorter.signature.has_variables(sort) => {
                error(format!("`{}` is a co-variable, and {} has none", word.name, self.sorter.id))
            }
            _ if self.sorter.signature.forms(sort).is_empty() => {
                error(format!("`{}` is a {}, and {} has none", word.name, sort.noun(), self.sorter.id))
            }
            _ => {
                let sort = Some(sort).filter(|_| own.is_some() || !path.is_empty());
                Ok(Letter { name: word.name, path: path.clone(), sort, class, scope: scope.to_vec() })
            }
        }
    }

    fn pattern(&mut self, shaped: &Shaped, sort: Sort, path: &Path, scope: &[Name]) -> Result<Pattern, Diagnostic> {
        match shaped {
            Shaped::Letter(word) => match index_in(scope.iter().copied(), word.name) {
                Some(_) if variable_sort(word)? != sort => Err(misplaced(word, variable_sort(word)?, sort)),
                Some(index) => Ok(Pattern::Bound(index)),
                None => {
                    self.letters.push(self.introduced(word, sort, path, scope)?);
                    Ok(Pattern::Letter(meaning(word)?.1))
                }
            },
            Shaped::Node(form, parts, span) => {
                if let Some(word) = form.binds().map(|name| Word { name, span: span.clone() }) {
                    variable_sort(&word)?;
                    self.binders.push(self.introduced(&word, form.variable_sort(), path, scope)?);
                }
                let scope: Vec<Name> = scope.iter().copied().chain(form.binds()).collect();
                let signature = self.sorter.signature;
                let part = |(child, part): (usize, &Shaped)| {
                    self.pattern(part, signature.sort_of_child(*form, child), &path.join(&[child as Child]), &scope)
                };
                Ok(Pattern::Node(*form, parts.iter().enumerate().map(part).collect::<Result<_, _>>()?))
            }
            Shaped::Substitution(.., span) | Shaped::Append(.., span) => {
                Err(Diagnostic::at(span.clone(), "a substitution or `@` can stand only on the right"))
            }
        }
    }

    /// `x not in T`
    pub fn condition(&mut self, [x, part]: &[Word; 2]) -> Result<Absence, Diagnostic> {
        let letter = self.letter(part.name).ok_or_else(|| lacked(part))?;
        let index = index_in(letter.scope.iter().copied(), x.name);
        let (index, binder) = index.zip(self.binder(x.name)).ok_or_else(|| {
            Diagnostic::at(x.span.clone(), format!("the left side binds no `{}` around `{}`", x.name, part.name))
        })?;
        let absence = Absence { binder: binder.path.clone(), part: letter.path.clone(), index };
        self.absent.push([x.name, part.name]);
        Ok(absence)
    }

    fn moved(letter: &Letter, scope: &Scope) -> Move {
        let inner = letter.scope.iter().rev().map(|x| index_in(scope.iter().map(|(name, _)| *name), *x));
        Move::new(inner.collect(), scope.len() as Depth)
    }

    /// The scope with one more variable. One of the left side keeps its sort.
    fn binding(&self, word: &Word, sort: Sort, scope: &Scope) -> Result<Vec<(Name, Sort)>, Diagnostic> {
        if self.letter(word.name).is_some() {
            return Err(Diagnostic::at(
                word.span.clone(),
                format!("`{}` stands for a part, and cannot be bound", word.name),
            ));
        }
        match self.binder(word.name).and_then(|binder| binder.sort) {
            Some(own) if own != sort => Err(misplaced(word, own, sort)),
            _ => Ok([scope, &[(word.name, sort)]].concat()),
        }
    }

    fn part(&self, word: &Word, sort: Sort, scope: &Scope) -> Result<Template, Diagnostic> {
        if let Some(index) = index_in(scope.iter().map(|(name, _)| *name), word.name) {
            let own = scope[scope.len() - 1 - index as usize].1;
            return if own == sort { Ok(Template::Bound(index)) } else { Err(misplaced(word, own, sort)) };
        }
        let escapes = |message: String| Diagnostic::at(word.span.clone(), message);
        let letter = self.letter(word.name).ok_or_else(|| match self.binder(word.name) {
            Some(_) => escapes(format!("`{}` would escape its binder here", word.name)),
            None => lacked(word),
        })?;
        let is_loose = |x: &&Name| scope.iter().all(|(name, _)| name != *x) && !self.absent.contains(&[**x, word.name]);
        // A type has no variables of terms in it.
        let may_occur =
            |x: &&Name| letter.sort != Some(Sort::Type) || self.binder(**x).is_some_and(|x| x.sort == letter.sort);
        match (letter.scope.iter().filter(may_occur).find(is_loose), letter.sort) {
            (Some(x), _) => Err(escapes(format!(
                "`{x}` may occur in `{0}`, and would escape its binder here; bind it, substitute for it, or add `if {x} not in {0}`",
                word.name
            ))),
            (_, Some(own)) if own != sort => Err(misplaced(word, own, sort)),
            _ => Ok(Template::Part(letter.path.clone(), Left::moved(letter, scope))),
        }
    }

    pub fn template(&self, shaped: &Shaped, sort: Sort, scope: &Scope) -> Result<Template, Diagnostic> {
        Ok(match shaped {
            Shaped::Letter(word) => self.part(word, sort, scope)?,
            Shaped::Node(form, parts, span) => {
                let bind = |name: Name| self.binding(&Word { name, span: span.clone() }, form.variable_sort(), scope);
                let inner = form.binds().map_or_else(|| Ok(scope.to_vec()), bind)?;
                let part =
                    |(child, part)| self.template(part, self.sorter.signature.sort_of_child(*form, child), &inner);
                let mut parts: Vec<Template> = parts.iter().enumerate().map(part).collect::<Result<_, _>>()?;
                match form.binds().and_then(|name| self.binder(name)) {
                    Some(binder) => Template::Rebound {
                        form: *form,
                        binder: binder.path.clone(),
                        moved: Left::moved(binder, scope),
                        body: Box::new(parts.remove(0)),
                    },
                    None => Template::Node(*form, parts),
                }
            }
            Shaped::Substitution(x, sides, _) => {
                let own = variable_sort(x)?;
                let body = self.template(&sides[1], sort, &self.binding(x, own, scope)?)?;
                Template::Substitution { value: Box::new(self.template(&sides[0], own, scope)?), body: Box::new(body) }
            }
            Shaped::Append(append, sides, _) => {
                let [l, other] = sides.each_ref().map(|side| self.template(side, Sort::CoTerm, scope));
                Template::Append(*append, Box::new([l?, other?]))
            }
        })
    }
}

pub fn lacked(word: &Word) -> Diagnostic {
    Diagnostic::at(word.span.clone(), format!("the left side has no `{}`", word.name))
}
