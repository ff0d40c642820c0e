//! What is on trial: a calculus, its rules, a translation and the paper's maps.

use crate::logic::calculus::{Calculus, Unsupported};
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::{Depth, Expr, Path, Problem};
use crate::logic::translate::{NoImage, Successor, Translation, Translator, convert};
use crate::logic::typing::Typing;

/// The options of a trial that the command line may set.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variant<'a> {
    /// The names of the rules whose steps are on trial, if not all are.
    pub rules: &'a [String],
    pub translation: Option<&'static Translation>,
    pub successor: Option<Successor>,
    pub is_lazy: bool,
}

/// The definitions that claims speak of. They are values so that a test can break one, and see its claim fail.
#[derive(Clone, Copy)]
pub struct Definitions {
    pub convert: fn(&Expr, &'static Calculus, &Calculus) -> Result<Expr, NoImage>,
    pub append: fn(&Calculus, &Expr, &Expr, bool) -> Expr,
    pub colon: fn(Translator, &Expr, &[&Expr]) -> Option<Expr>,
    pub star: fn(&Translation, &Expr) -> Expr,
    pub typed_image: fn(Translator, &Typing) -> Result<Option<Problem>, NoImage>,
    pub image: fn(Translator, &Expr) -> Result<Expr, NoImage>,
    pub witness: fn(Translator, &Expr, &Redex) -> Result<Vec<Path>, NoImage>,
    pub instantiate: fn(&Expr, &Expr) -> Expr,
    pub shift: fn(&Expr, Depth) -> Expr,
    pub lazy_rules: fn(&Calculus) -> Result<Rules, Unsupported>,
}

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
pub struct Subject {
    pub calculus: &'static Calculus,
    pub rules: Rules,
    /// The rules that `--rules` has chosen, if only their steps are on trial.
    pub only: Option<Rules>,
    pub is_lazy: bool,
    /// `None` if the claim speaks of no translation, or the calculus has none.
    pub translator: Option<Translator>,
    pub definitions: Definitions,
}

impl Subject {
    /// The rules whose steps are on trial.
    pub fn chosen(&self) -> Rules {
        self.only.unwrap_or(self.rules)
    }

    /// Each redex of the rules on trial, with the whole term after its step.
    pub fn steps<'a>(&self, term: &'a Expr) -> impl Iterator<Item = (Redex, Expr)> + use<'a> {
        self.chosen().redexes(term).map(|redex| {
            let reduct = redex.contract(term);
            (redex, reduct)
        })
    }

    pub fn append(&self, l: &Expr, other: &Expr) -> Expr {
        (self.definitions.append)(self.calculus, l, other, self.is_lazy)
    }

    /// The expression in another calculus, or `None` if it is past the size limit or outside the intuitionistic
    /// fragment.
    pub fn convert(&self, expr: &Expr, from: &'static Calculus, to: &Calculus) -> Option<Expr> {
        (self.definitions.convert)(expr, from, to).ok()
    }
}
