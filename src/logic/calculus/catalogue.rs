//! This file lists the built-in calculi, and reads a calculus from its theory.
//!
//! A *theory* is a text that declares the *forms* of a calculus (the constructors of its syntax) and its rules. Each
//! built-in calculus has a theory file in `src/theories/`, which is parsed on first use and may extend another.
//! *Detection* is the choice of a calculus for an input that names none: the calculi are tried in turn until one parses
//! the input.

use crate::logic::signature::Signature;
use crate::logic::theory::{Ancestor, CalculusDefinition, Section, SpannedName, sections};
use crate::support::source::Diagnostic;
use std::fmt::Display;
use std::sync::OnceLock;

/// Declares a static for each line `CONSTANT = id, name;`. The text of its theory comes from `src/theories/ID.theory`.
macro_rules! built_in {
    ($($constant:ident = $id:literal, $name:literal;)*) => {
        $(pub static $constant: Calculus =
            Calculus::unparsed($id, $name, include_str!(concat!("../../theories/", $id, ".theory")));)*
    };
}

built_in! {
    LAMBDA = "lambda", "λ";
    J = "j", "λJ";
    JM = "jm", "λJm";
    JMS = "jms", "λJms";
    JMSE = "jmse", "λJmse";
    LMMT = "lmmt", "λ̄μμ̃";
    LAMBDA_2 = "lambda2", "λ2";
    JMSE_2 = "2jmse", "λ2Jmse";
    LAMBDA_W = "lambdaw", "λω";
    W_JMSE = "wjmse", "λωJmse";
    LAMBDA_H = "lambdah", "λH";
    H_JMSE = "hjmse", "λHJmse";
    JMSE_IMPLICIT = "jmse-implicit", "implicit λJmse";
    LAMBDA_ETA = "lambda-eta", "λη";
    LAMBDA_VALUE = "lambda-value", "λv";
    LMMT_VALUE = "lmmt-value", "λ̄μμ̃ by value";
    LMMT_FREE = "lmmt-free", "free λ̄μμ̃";
    J_LAZY = "j-lazy", "lazy λJ";
    JM_LAZY = "jm-lazy", "lazy λJm";
    LAMBDA_SUMS = "lambda-sums", "λ∧∨";
    JMSE_SUMS = "jmse-sums", "λJmse∧∨";
    LAMBDA_MU = "lambda-mu", "λμ";
}

/// The calculi of the paper, in the order in which detection tries them.
pub static PAPER_CALCULI: [&Calculus; 12] =
    [&LAMBDA, &JMSE, &J, &JM, &JMS, &LMMT, &LAMBDA_2, &JMSE_2, &LAMBDA_W, &W_JMSE, &LAMBDA_H, &H_JMSE];

/// The *spectrum* (§3 of the paper) is this series of calculi, from natural deduction to the classical sequent
/// calculus.
pub static SPECTRUM: [&Calculus; 6] = [&LAMBDA, &J, &JM, &JMS, &JMSE, &LMMT];

/// Each variant has the forms of a calculus of the paper, but other rules. Detection never picks a variant.
pub static VARIANTS: [&Calculus; 7] =
    [&JMSE_IMPLICIT, &LAMBDA_ETA, &LAMBDA_VALUE, &LMMT_VALUE, &LMMT_FREE, &J_LAZY, &JM_LAZY];

/// Each pair is a calculus and its variant with the lazy π of §3.3. That rule appends arguments without going inside
/// the body `c` of a binder `(x) c`, which is called a *selection*.
static LAZY_VARIANTS: [[&Calculus; 2]; 2] = [[&J, &J_LAZY], [&JM, &JM_LAZY]];

/// The calculi with forms that the paper lacks. Detection tries them in order on an input that no calculus of the paper
/// can parse.
pub static EXTENSIONS: [&Calculus; 3] = [&LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];

/// These calculi were added after users could first write theories, so a user's theory may already use their ids. A
/// user's calculus may therefore take one of these ids, and then hides the built-in calculus.
static SHADOWABLE: [&Calculus; 5] = [&J_LAZY, &JM_LAZY, &LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];

const BUILT_INS_ARE_VALID: &str = "a test reads each built-in theory";

/// A built-in calculus, or one that a user has loaded.
pub struct Calculus {
    /// The name of the calculus on the command line and in theory files, such as `jmse`.
    pub id: &'static str,
    /// The name of the calculus in the paper.
    pub name: &'static str,
    /// The theory file of a built-in calculus. It is empty for a loaded calculus.
    pub text: &'static str,
    /// Detection needs the forms of many calculi but the rules of only one, so forms and rules are read separately.
    signature: OnceLock<&'static Signature>,
    definition: OnceLock<CalculusDefinition>,
    /// The cached result of the method `place_in_spectrum`.
    pub(super) place_in_spectrum: OnceLock<Option<usize>>,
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
    /// Finds a built-in calculus by its id or by its name in the paper, in any letter case.
    pub fn named(name: &str) -> Option<&'static Calculus> {
        // Hyphens, bars and tildes are dropped and Greek letters are spelt out, so `λω` and `lambda-omega` both become
        // `lambdaw`.
        let normalised = |name: &str| {
            let plain = name.to_lowercase().replace(['\u{304}', '\u{305}', '\u{303}', '\u{332}', '~', '-'], "");
            plain.replace(['λ', '𝜆'], "lambda").replace('ω', "w").replace("omega", "w").replace(['μ', 'µ'], "mu")
        };
        let name = normalised(name);
        Calculus::built_in().find(|calculus| normalised(calculus.id) == name || normalised(calculus.name) == name)
    }

    pub fn built_in() -> impl Iterator<Item = &'static Calculus> {
        PAPER_CALCULI.into_iter().chain(EXTENSIONS).chain(VARIANTS)
    }

    const fn unparsed(id: &'static str, name: &'static str, text: &'static str) -> Calculus {
        Calculus {
            id,
            name,
            text,
            signature: OnceLock::new(),
            definition: OnceLock::new(),
            place_in_spectrum: OnceLock::new(),
        }
    }

    /// Reads a calculus from a section of a user's theory. `find` looks up the other calculi that the section names.
    pub fn read<E: Display>(
        section: &Section,
        find: &dyn Fn(&str) -> Result<&'static Calculus, E>,
    ) -> Result<Calculus, Diagnostic> {
        // The base is the calculus that this one extends.
        let base = section.heading.base.as_ref().map(|base| base.look_up(find)).transpose()?;
        let signature = section.signature(base.map(Calculus::signature))?;
        // `signatures()` lets an error message name a form of the paper that this calculus lacks.
        let definition =
            section.definition(signature, &signatures(), &|id| id.look_up(find).map(Calculus::as_ancestor))?;
        let id = section.heading.id.name.as_str();
        Ok(Calculus { signature: signature.into(), definition: definition.into(), ..Calculus::unparsed(id, id, "") })
    }

    /// Whether this is one of the paper's twelve calculi, and so has the paper's rules.
    pub fn is_from_paper(&self) -> bool {
        PAPER_CALCULI.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// Whether the calculus comes with the program. Only such a calculus is known to have subject reduction.
    pub fn is_built_in(&self) -> bool {
        Calculus::built_in().any(|calculus| std::ptr::eq(calculus, self))
    }

    /// Whether this is a built-in calculus whose id a user's calculus may take over.
    pub fn may_be_shadowed(&self) -> bool {
        SHADOWABLE.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// Parses only the lines of a built-in theory that declare its forms.
    fn section_of_forms(&self) -> Section {
        self.section_of_lines(declares_forms)
    }

    /// Parses the other lines of a built-in theory.
    fn section_of_rules(&self) -> Section {
        self.section_of_lines(|line| !declares_forms(line))
    }

    /// Parses the heading of a built-in theory, and the lines of its file that `keep` accepts.
    fn section_of_lines(&self, keep: fn(&str) -> bool) -> Section {
        let is_wanted = |line: &&str| line.starts_with("calculus ") || keep(line);
        sections(&self.text.lines().filter(is_wanted).collect::<Vec<&str>>().join("\n"))
            .expect(BUILT_INS_ARE_VALID)
            .remove(0)
    }

    fn built_in_with_id(id: &SpannedName) -> &'static Calculus {
        Calculus::built_in().find(|calculus| id.name == calculus.id).expect(BUILT_INS_ARE_VALID)
    }

    #[inline]
    pub fn signature(&self) -> &'static Signature {
        self.signature.get_or_init(|| {
            let section = self.section_of_forms();
            let base = section.heading.base.as_ref().map(|base| Calculus::built_in_with_id(base).signature());
            section.signature(base).expect(BUILT_INS_ARE_VALID)
        })
    }

    /// Returns the syntactic classes (such as values), functions, reduction rules and typing rules. A built-in calculus
    /// parses them on first use.
    #[inline]
    pub fn definition(&self) -> &CalculusDefinition {
        self.definition.get_or_init(|| {
            // `lazy` is `None` here. A lazy variant extends its base, so looking up the lazy variant of that base would
            // mean parsing the variant again, without end.
            let find =
                |id: &SpannedName| Ok(Ancestor { definition: Calculus::built_in_with_id(id).definition(), lazy: None });
            self.section_of_rules().definition(self.signature(), &[], &find).expect(BUILT_INS_ARE_VALID)
        })
    }

    /// Returns the built-in calculus that is this one with the lazy π, if there is one.
    pub(super) fn lazy_variant(&self) -> Option<&'static Calculus> {
        LAZY_VARIANTS.iter().find(|[eager, _]| std::ptr::eq(*eager, self)).map(|[_, lazy]| *lazy)
    }

    /// Returns what a user's calculus can inherit or copy from this one.
    fn as_ancestor(&'static self) -> Ancestor {
        Ancestor { definition: self.definition(), lazy: self.lazy_variant().map(Calculus::definition) }
    }
}

/// Whether a line of a built-in theory declares forms. This relies on each `form` taking one line of the file. The line
/// `domains` says that the calculus has kinds.
fn declares_forms(line: &str) -> bool {
    line.starts_with("form ") || line == "domains"
}

/// Returns the signatures (the lists of forms) of five calculi. Together they have every form of the paper, in each way
/// that it is written.
pub fn signatures() -> [&'static Signature; 5] {
    [&JMSE, &JM, &J, &LMMT, &LAMBDA_W].map(Calculus::signature)
}
