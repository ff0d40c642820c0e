//! Parsing types and domains, and deciding whether a [`Phrase`] (a slice of the input) is a term, a type or a domain.
//! A *domain* is a kind, such as `Prop` or `Prop -> Prop`.

use super::scope::sort_by_case;
use super::{ExprResult, TreeBuilder};
use crate::logic::calculus::{Calculus, TypeLevel};
use crate::logic::matcher::{FormMatcher, PARENTHESES, Phrase, Root, Split, Variable, Vocabulary};
use crate::logic::syntax::build::{arrow, free, prop};
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::limit::{Limit, with_stack_guard};
use crate::support::source::{Diagnostic, Span};

/// Whether a name is a spelling of `Prop`, the domain of propositions.
pub fn is_prop(name: Name) -> bool {
    matches!(name.as_str(), "Prop" | "PROP" | "*")
}

/// The matcher, which finds the syntactic form of a phrase, asks these questions about the names in the phrase.
impl Vocabulary for TreeBuilder<'_> {
    fn sort_of_atom(&self, atom: Phrase) -> Sort {
        atom.name().map_or(Sort::Term, |name| self.declared_sort(name))
    }

    /// For a name that `binder` binds, the binder's annotation decides. With no annotation, a capital makes it a type.
    fn is_type(&self, name: Name, binder: Option<&Variable>) -> bool {
        match binder {
            Some(Variable { annotation: Some(annotation), .. }) => self.is_domain(*annotation),
            Some(_) => sort_by_case(name) == Sort::Type,
            None => self.sort_of_name(name) == Sort::Type,
        }
    }
}

/// Answers the matcher's questions about names inside a definition, where the definition's parameters are bound too.
struct WithParameters<'s, 'a>(&'s TreeBuilder<'a>, &'s [Variable<'a>]);

impl Vocabulary for WithParameters<'_, '_> {
    fn sort_of_atom(&self, atom: Phrase) -> Sort {
        self.0.sort_of_atom(atom)
    }

    fn is_type(&self, name: Name, binder: Option<&Variable>) -> bool {
        Vocabulary::is_type(self.0, name, binder.or(self.1.iter().rfind(|parameter| parameter.name == name)))
    }
}

impl<'a> TreeBuilder<'a> {
    /// Reads a whole type, and checks it against the size limit.
    pub fn written_type(&mut self, phrase: Phrase<'a>) -> ExprResult {
        let ty = self.expr(phrase, Sort::Type)?;
        Limit::Type
            .check_node_count(ty.size())
            .map_err(|limit| phrase.error(limit.to_string()).marked_as_too_large())?;
        Ok(ty)
    }

    /// The sort with which a name was declared, for a name that stands outside any type. An undeclared name is a term.
    pub fn declared_sort(&self, name: Name) -> Sort {
        let declared = self.meaning(name, Sort::Term).map(|(sort, _)| *sort);
        declared.or_else(|| Some(self.in_sheet(name, Sort::Term)?.sort)).unwrap_or(Sort::Term)
    }

    /// Whether an argument is a type.
    pub fn is_type(&self, phrase: Phrase<'a>) -> bool {
        self.is_type_with(&[], phrase)
    }

    /// Whether the value of a definition with these parameters is a type.
    pub fn is_type_with(&self, parameters: &[Variable<'a>], value: Phrase<'a>) -> bool {
        let signature = self.calculus.signature();
        // `TypeApp` is `t B` and `TypeCons` is `B :: l`, where `B` is a type.
        let has_type_arguments = signature.has(Form::TypeApp) || signature.has(Form::TypeCons);
        (has_type_arguments || self.calculus.has_quantifiers())
            && FormMatcher { signature, forest: self.forest(), vocabulary: &WithParameters(self, parameters) }
                .is_type(value)
    }

    /// Fails if a name that must be a type is a domain, such as `Prop`.
    pub fn reject_domain(&self, name: Name, span: &Span) -> Result<(), Diagnostic> {
        if !self.is_domain_name(name) {
            return Ok(());
        }
        self.require(span.clone(), "domains", Calculus::has_quantifiers)?;
        Err(Diagnostic::at(span.clone(), format!("`{name}` is a domain, but a type must come here")))
    }

    pub fn domain(&mut self, phrase: Phrase<'a>) -> ExprResult {
        let phrase = self.forest().without_parentheses(phrase);
        match (phrase.name(), self.matcher().root(phrase, Sort::Type)?) {
            (Some(name), _) if self.scope.domains.contains(&name) => Ok(free(name)),
            (Some(name), _) if self.is_domain_name(name) || matches!(name.as_str(), "Type" | "Set") => Ok(prop()),
            (Some(name), _) => {
                self.require(phrase.span(), "domain variables", |calculus| calculus.level() == TypeLevel::Higher)?;
                Err(phrase.error(format!("a domain must come here; declare this one with `domain {name}`")))
            }
            // `¬A` is matched as an arrow too, but its right side has no text, and it is not a domain.
            (_, Root::Form(sides)) if sides.production.form == Form::Arrow && !sides.parts[1].trees.is_empty() => {
                self.require(phrase.span(), "type operators", Calculus::has_type_operators)?;
                with_stack_guard(|| Ok(arrow(self.domain(sides.parts[0])?, self.domain(sides.parts[1])?)))
            }
            _ => {
                Err(phrase
                    .error(format!("a domain such as `Prop` must come here, and `{}` is not one", self.text(phrase))))
            }
        }
    }

    /// Whether a name is `Prop` or a declared domain, and no binder or declaration hides it.
    fn is_domain_name(&self, name: Name) -> bool {
        (is_prop(name) || self.scope.domains.contains(&name)) && self.meaning(name, Sort::Type).is_none()
    }

    /// Whether the phrase after a `:` is a domain. The last name of the phrase decides, so `Nat -> Prop` is a domain,
    /// and `A -> B` is not.
    pub fn is_domain<'p>(&self, mut phrase: Phrase<'p>) -> bool
    where
        'a: 'p,
    {
        // A calculus without quantifiers has no domains. Otherwise each iteration enters one pair of parentheses.
        while self.calculus.has_quantifiers() {
            let is_arrow = || matches!(self.matcher().split(phrase, Some(Sort::Type)), Split::Operator(..));
            // Each tree is a token or a group of tokens, such as `(…)` or the prefix `forall X.`.
            let last = match phrase.trees {
                [only] => only,
                // A phrase with a `forall` is a type, whatever its last name is.
                [.., sign, last]
                    if sign.is("->") && is_arrow() && !phrase.trees.iter().any(|tree| tree.is("forall _ .")) =>
                {
                    last
                }
                _ => return false,
            };
            if !last.is(PARENTHESES) {
                return last.name().is_some_and(|name| self.is_domain_name(name));
            }
            phrase = self.forest().inside(last);
        }
        false
    }
}
