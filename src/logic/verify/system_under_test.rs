//! This file defines the system under test: the calculus, the rules and the translation for which a claim is tested.

use crate::logic::calculus::{Calculus, Unsupported};
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::{Depth, Expr, Path, TypingProblem};
use crate::logic::translate::{Successor, Translation, TranslationError, Translator, convert};
use crate::logic::typing::Typing;

/// The command-line options that change the system under test.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variant<'a> {
    /// The names of the rules whose steps are tested. If the list is empty, all rules are tested.
    pub rules: &'a [String],
    pub translation: Option<&'static Translation>,
    /// The λ-term `s` that the translation wraps around its dummy argument, as chosen by `--garbage`.
    pub successor: Option<Successor>,
    /// Whether to use the lazy versions of the rule π and of `@`, the function that appends two co-terms. The lazy
    /// versions stop at the first co-term of the form `(x) c`, whereas the usual versions go on inside `c`.
    pub is_lazy: bool,
}

/// The functions that the claims are about. They are function pointers so that a unit test can replace one by a faulty
/// version, and see that the claim then fails.
#[derive(Clone, Copy)]
pub struct Definitions {
    pub convert: fn(&Expr, &'static Calculus, &Calculus) -> Result<Expr, TranslationError>,
    /// The append `l @ l'` of two co-terms. The flag chooses the lazy version.
    pub append: fn(&Calculus, &Expr, &Expr, bool) -> Expr,
    /// The translation `(T : G, K)` of an expression `T`, given the dummy argument `G` and the continuation `K`.
    pub colon: fn(Translator, &Expr, &[&Expr]) -> Option<Expr>,
    /// The translation `A*` of a type.
    pub star: fn(&Translation, &Expr) -> Expr,
    /// The translation of a typed term, with its translated type and context.
    pub typed_image: fn(Translator, &Typing) -> Result<Option<TypingProblem>, TranslationError>,
    /// The translation of a term.
    pub image: fn(Translator, &Expr) -> Result<Expr, TranslationError>,
    /// The paths of the β-steps by which the translated term follows one step of the term.
    pub witness: fn(Translator, &Expr, &Redex) -> Result<Vec<Path>, TranslationError>,
    /// The substitution of a value for the variable of a binder's body.
    pub instantiate: fn(&Expr, &Expr) -> Expr,
    /// The shifting of de Bruijn indexes under more binders.
    pub shift: fn(&Expr, Depth) -> Expr,
    pub lazy_rules: fn(&Calculus) -> Result<Rules, Unsupported>,
}

/// The real functions, which follow the paper that defines λJmse (Espírito Santo, Matthes and Pinto, 2009).
pub const PAPER: Definitions = Definitions {
    convert,
    append: Calculus::append,
    colon: Translator::colon,
    star: Translation::star,
    typed_image: Translator::typed_image,
    image: Translator::image,
    witness: Translator::proposed,
    instantiate: Expr::instantiate,
    shift: Expr::shift,
    lazy_rules: Calculus::lazy_rules,
};

#[derive(Clone, Copy)]
pub struct SystemUnderTest {
    pub calculus: &'static Calculus,
    /// All the rules of the calculus, with the lazy π in the place of π if that was chosen.
    pub rules: Rules,
    /// The rules that `--rules` has chosen, if only their steps are tested.
    pub selected_rules: Option<Rules>,
    /// Whether the lazy versions of π and `@` are tested.
    pub is_lazy: bool,
    /// This is `None` if the claim involves no translation, or if the calculus has none.
    pub translator: Option<Translator>,
    pub definitions: Definitions,
}

impl SystemUnderTest {
    pub fn tested_rules(&self) -> Rules {
        self.selected_rules.unwrap_or(self.rules)
    }

    /// Lists each redex of the tested rules, with the whole term after its step.
    pub fn steps<'a>(&self, term: &'a Expr) -> impl Iterator<Item = (Redex, Expr)> + use<'a> {
        self.tested_rules().redexes(term).map(|redex| {
            let reduct = redex.contract(term);
            (redex, reduct)
        })
    }

    /// Appends two co-terms, `l @ other`, with the lazy `@` if that was chosen.
    pub fn append(&self, l: &Expr, other: &Expr) -> Expr {
        (self.definitions.append)(self.calculus, l, other, self.is_lazy)
    }

    /// Converts an expression to another calculus. Returns `None` if the result is past the size limit, or if a term of
    /// λ̄μμ̃ is not intuitionistic.
    pub fn convert(&self, expr: &Expr, from: &'static Calculus, to: &Calculus) -> Option<Expr> {
        (self.definitions.convert)(expr, from, to).ok()
    }
}
