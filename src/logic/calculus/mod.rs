//! A calculus: all that its theory gives it.

mod built_in;
mod kin;
mod numeral;

pub use crate::logic::signature::Level;
pub use built_in::{
    ALL, EXTENSIONS, J, JM, JMS, JMSE, JMSE_2, JMSE_SUMS, LAMBDA, LAMBDA_2, LAMBDA_MU, LAMBDA_SUMS, LAMBDA_W, LMMT,
    SPECTRUM, VARIANTS,
};
#[cfg(test)]
pub use built_in::{LAMBDA_H, W_JMSE};
pub use numeral::NODES_PER_APPLICATION;

use crate::logic::rewrite::{Rules, Shortcut, Strategy};
use crate::logic::signature::Signature;
use crate::logic::syntax::{Child, Expr, Form, Name, Sort, Spot};
use crate::logic::theory::{Ancestor, Definition, Section, TypingRules, Word, sections};
use crate::support::source::Diagnostic;
use std::sync::OnceLock;

const READS: &str = "a test reads each built-in theory";

pub struct Calculus {
    pub id: &'static str,
    /// Its name in the paper.
    pub name: &'static str,
    /// The file of a built-in.
    pub text: &'static str,
    /// Detection needs the forms of many calculi and the rules of one, so the two are read apart.
    signature: OnceLock<&'static Signature>,
    definition: OnceLock<Definition>,
    place_in_spectrum: OnceLock<Option<usize>>,
}

impl std::fmt::Debug for Calculus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.id)
    }
}

impl PartialEq for Calculus {
    fn eq(&self, other: &Calculus) -> bool {
        self.id == other.id
    }
}

impl Calculus {
    /// Reads an id or the paper's name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Calculus> {
        let spell = |name: &str| {
            let plain = name.to_lowercase().replace(['\u{304}', '\u{305}', '\u{303}', '\u{332}', '~', '-'], "");
            plain.replace(['λ', '𝜆'], "lambda").replace('ω', "w").replace("omega", "w").replace(['μ', 'µ'], "mu")
        };
        let name = spell(name);
        Calculus::built_in().find(|calculus| spell(calculus.id) == name || spell(calculus.name) == name)
    }

    pub fn built_in() -> impl Iterator<Item = &'static Calculus> {
        ALL.into_iter().chain(EXTENSIONS).chain(VARIANTS)
    }

    const fn unread(id: &'static str, name: &'static str, text: &'static str) -> Calculus {
        Calculus {
            id,
            name,
            text,
            signature: OnceLock::new(),
            definition: OnceLock::new(),
            place_in_spectrum: OnceLock::new(),
        }
    }

    /// The calculus of a section of a user's theory. `find` gives one that the section names.
    pub fn read(
        section: &Section,
        find: &dyn Fn(&str) -> Result<&'static Calculus, String>,
    ) -> Result<Calculus, Diagnostic> {
        let base = section.heading.base.as_ref().map(|base| base.look_up(find)).transpose()?;
        let signature = section.signature(base.map(Calculus::signature))?;
        let definition =
            section.definition(signature, &signatures(), &|id| id.look_up(find).map(Calculus::as_ancestor))?;
        let id = section.heading.id.name.as_str();
        Ok(Calculus { signature: signature.into(), definition: definition.into(), ..Calculus::unread(id, id, "") })
    }

    /// Whether it is one of the twelve, and so has the paper's rules.
    pub fn is_papers(&self) -> bool {
        ALL.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// Whether it comes with the program. Only such a calculus is known to keep the type of a term at each step.
    pub fn is_built_in(&self) -> bool {
        Calculus::built_in().any(|calculus| std::ptr::eq(calculus, self))
    }

    /// Whether this calculus is a built-in that a stored theory cannot have known.
    pub fn is_newer(&self) -> bool {
        built_in::NEWER.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// The lines of a built-in that give its forms, or else all the others. Each of the former is one line of the file.
    fn section(&self, gives_forms: bool) -> Section {
        let is_of_forms = |line: &str| line.starts_with("form ") || line == "domains";
        let is_wanted = |line: &&str| line.starts_with("calculus ") || is_of_forms(line) == gives_forms;
        sections(&self.text.lines().filter(is_wanted).collect::<Vec<&str>>().join("\n")).expect(READS).remove(0)
    }

    fn built_in_with(id: &Word) -> &'static Calculus {
        Calculus::built_in().find(|calculus| id.name == calculus.id).expect(READS)
    }

    #[inline]
    pub fn signature(&self) -> &'static Signature {
        self.signature.get_or_init(|| {
            let section = self.section(true);
            let base = section.heading.base.as_ref().map(|base| Calculus::built_in_with(base).signature());
            section.signature(base).expect(READS)
        })
    }

    #[inline]
    pub fn definition(&self) -> &Definition {
        self.definition.get_or_init(|| {
            // The lazy variant of a calculus extends it, and so cannot be read first.
            let find = |id: &Word| Ok(Ancestor { definition: Calculus::built_in_with(id).definition(), lazy: None });
            self.section(false).definition(self.signature(), &[], &find).expect(READS)
        })
    }

    fn lazy_variant(&self) -> Option<&'static Calculus> {
        built_in::LAZY.iter().find(|[eager, _]| std::ptr::eq(*eager, self)).map(|[_, lazy]| *lazy)
    }

    fn as_ancestor(&'static self) -> Ancestor {
        Ancestor { definition: self.definition(), lazy: self.lazy_variant().map(Calculus::definition) }
    }

    pub fn level(&self) -> Level {
        self.signature().level
    }

    pub fn rules(&self) -> Rules {
        self.definition().rules
    }

    pub fn typing(&self) -> &TypingRules {
        &self.definition().typing
    }

    /// The rules with the lazy π of §3.3 in the place of π. The error names the calculi that have it.
    pub fn lazy_rules(&self) -> Result<Rules, String> {
        self.lazy_variant().map(Calculus::rules).or(self.definition().lazy).ok_or_else(|| {
            let others = those_that(|other| other.lazy_variant().is_some());
            format!("{} has no lazy π; these calculi have it: {others}", self.id)
        })
    }

    /// With the lazy π if that is wanted and it has one.
    pub fn rules_with(&self, is_lazy: bool) -> Rules {
        is_lazy.then(|| self.lazy_rules().ok()).flatten().unwrap_or_else(|| self.rules())
    }

    /// Refuses a strategy that speaks of applications where there are none.
    pub fn admit(&self, strategy: Strategy) -> Result<Strategy, String> {
        if strategy.leaves().is_none() || self.signature().has(Form::App) {
            return Ok(strategy);
        }
        Err(format!(
            "the strategy `{}` is for the λ-calculi, and {} is none; use outermost or innermost",
            strategy.id(),
            self.id
        ))
    }

    /// `l @ l′`. In λJ and λJm, `l′` is `u :: l` for the generalised argument `(u, l)`.
    pub fn append(&self, l: &Expr, other: &Expr, is_lazy: bool) -> Expr {
        // λJ has no lists, so its clauses do not cover a generalised argument on the left.
        if let Some((u, rest)) = l.as_cons().filter(|_| !self.signature().has(Form::Cons)) {
            return Expr::new(Form::Cons, [u.clone(), self.append(rest, other, is_lazy)]);
        }
        let functions = &self.definition().alphabet.functions;
        let append = functions.get(&Name::from("@lazy")).filter(|_| is_lazy).or(functions.get(&Name::from("@")));
        let Some(append) = append else { return other.clone() };
        match other.as_cons().filter(|_| append.arity() == 3) {
            Some((u, rest)) => append.function.of(Sort::CoTerm, &[l, u, rest]),
            None => append.function.of(Sort::CoTerm, &[l, other]),
        }
    }

    /// What a reduction may skip if only its bare result is wanted.
    pub fn shortcut(&self) -> Shortcut {
        let schemas = |calculus: &Calculus| calculus.rules().iter().map(|rule| rule.schema).collect::<Vec<&str>>();
        // A short cut may see a cycle some steps later. The JSON of a variant promises the count without it.
        let is_variant = !self.is_papers() && ALL.iter().any(|other| std::ptr::eq(other.signature(), self.signature()));
        match self.rules().allow_freezing() && !is_variant {
            true if self.signature() == LAMBDA.signature() && schemas(self) == schemas(&LAMBDA) => Shortcut::PlainBeta,
            true => Shortcut::Bare,
            false => Shortcut::None,
        }
    }

    pub fn has_quantifiers(&self) -> bool {
        self.level() > Level::Simple
    }

    pub fn has_operators(&self) -> bool {
        self.level() >= Level::Omega
    }

    pub fn has_commands(&self) -> bool {
        self.signature().has_forms(Sort::Command)
    }

    pub fn has_covariables(&self) -> bool {
        self.signature().has_variables(Sort::CoTerm)
    }

    /// The sort of a whole expression that is no type.
    pub fn sort_of(&self, expr: &Expr) -> Sort {
        let sort = self.signature().sort_of(expr.form()).filter(|sort| *sort != Sort::Type);
        sort.unwrap_or(if expr.form().is_coterm() { Sort::CoTerm } else { Sort::Term })
    }

    /// The sort of the part at a path.
    pub fn sort_at(&self, expr: &Expr, path: &[Child]) -> Sort {
        self.sort_of_spot(&expr.spot(path))
    }

    pub fn sort_of_spot(&self, spot: &Spot) -> Sort {
        spot.parent.map_or_else(|| self.sort_of(&spot.part), |(parent, child)| self.sort_of_child(parent, child))
    }

    /// The sort of a child, which a variable does not show by itself.
    pub fn sort_of_child(&self, parent: Form, child: usize) -> Sort {
        self.signature().sort_of_child(parent, child)
    }
}

/// Tables that have between them each form of the paper, in each of its spellings.
pub fn signatures() -> [&'static Signature; 5] {
    [&JMSE, &JM, &J, &LMMT, &LAMBDA_W].map(Calculus::signature)
}

/// Rules under which a type takes its β0-steps.
pub fn operator_rules() -> Rules {
    LAMBDA_W.rules()
}

/// The ids of the calculi that pass a test, for a message.
pub fn those_that(test: impl Fn(&'static Calculus) -> bool) -> String {
    let mut calculi: Vec<&Calculus> = ALL.into_iter().filter(|calculus| test(calculus)).collect();
    calculi.sort_by_key(|calculus| calculus.rank());
    calculi.extend(EXTENSIONS.into_iter().filter(|calculus| test(calculus)));
    calculi.iter().map(|calculus| calculus.id).collect::<Vec<_>>().join(", ")
}
