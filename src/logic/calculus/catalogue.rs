//! This file lists the built-in calculi, and reads a calculus from its theory. Each built-in calculus is a file in
//! `src/theories/`, which is read when it is first wanted and may extend another of the list.

use crate::logic::signature::Signature;
use crate::logic::theory::{Ancestor, CalculusDefinition, Section, Word, sections};
use crate::support::source::Diagnostic;
use std::fmt::Display;
use std::sync::OnceLock;

macro_rules! built_in {
    ($($constant:ident = $id:literal, $name:literal;)*) => {
        $(pub static $constant: Calculus =
            Calculus::unread($id, $name, include_str!(concat!("../../theories/", $id, ".theory")));)*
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
pub static ALL: [&Calculus; 12] =
    [&LAMBDA, &JMSE, &J, &JM, &JMS, &LMMT, &LAMBDA_2, &JMSE_2, &LAMBDA_W, &W_JMSE, &LAMBDA_H, &H_JMSE];

/// The spectrum of §3, from natural deduction to the classical sequent calculus.
pub static SPECTRUM: [&Calculus; 6] = [&LAMBDA, &J, &JM, &JMS, &JMSE, &LMMT];

/// Each variant has the forms of a calculus of the paper, but other rules. Detection never picks a variant.
pub static VARIANTS: [&Calculus; 7] =
    [&JMSE_IMPLICIT, &LAMBDA_ETA, &LAMBDA_VALUE, &LMMT_VALUE, &LMMT_FREE, &J_LAZY, &JM_LAZY];

/// Each calculus that has a lazy π (§3.3), paired with the variant that has the lazy π in the place of the eager one.
static LAZY: [[&Calculus; 2]; 2] = [[&J, &J_LAZY], [&JM, &JM_LAZY]];

/// The calculi with forms that the paper lacks. Detection tries them in order on a text that no calculus of the paper
/// can read.
pub static EXTENSIONS: [&Calculus; 3] = [&LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];

/// The built-in calculi whose ids a user's theory may already have taken, since the first release with theory files
/// lacked them. A loaded calculus may hide one of them.
static NEWER: [&Calculus; 5] = [&J_LAZY, &JM_LAZY, &LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];

const BUILT_INS_READ: &str = "a test reads each built-in theory";

pub struct Calculus {
    pub id: &'static str,
    /// The name of the calculus in the paper.
    pub name: &'static str,
    /// The theory file of a built-in calculus. It is empty for a loaded calculus.
    pub text: &'static str,
    /// Detection needs the forms of many calculi but the rules of only one, so forms and rules are read separately.
    signature: OnceLock<&'static Signature>,
    definition: OnceLock<CalculusDefinition>,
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

    /// Reads a calculus from a section of a user's theory. `find` looks up the other calculi that the section names.
    pub fn read<E: Display>(
        section: &Section,
        find: &dyn Fn(&str) -> Result<&'static Calculus, E>,
    ) -> Result<Calculus, Diagnostic> {
        let base = section.heading.base.as_ref().map(|base| base.look_up(find)).transpose()?;
        let signature = section.signature(base.map(Calculus::signature))?;
        let definition =
            section.definition(signature, &signatures(), &|id| id.look_up(find).map(Calculus::as_ancestor))?;
        let id = section.heading.id.name.as_str();
        Ok(Calculus { signature: signature.into(), definition: definition.into(), ..Calculus::unread(id, id, "") })
    }

    /// Whether this is one of the paper's twelve calculi, and so has the paper's rules.
    pub fn is_papers(&self) -> bool {
        ALL.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// Whether the calculus comes with the program. Only such a calculus is known to keep a term's type at each step.
    pub fn is_built_in(&self) -> bool {
        Calculus::built_in().any(|calculus| std::ptr::eq(calculus, self))
    }

    /// Whether this calculus is a built-in whose id a user's older theory may already use.
    pub fn is_newer(&self) -> bool {
        NEWER.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    /// The section of a built-in calculus, with only the lines that give its forms, or with only the other lines. This
    /// relies on each `form` taking one line of the file.
    fn section(&self, gives_forms: bool) -> Section {
        let is_of_forms = |line: &str| line.starts_with("form ") || line == "domains";
        let is_wanted = |line: &&str| line.starts_with("calculus ") || is_of_forms(line) == gives_forms;
        sections(&self.text.lines().filter(is_wanted).collect::<Vec<&str>>().join("\n"))
            .expect(BUILT_INS_READ)
            .remove(0)
    }

    fn built_in_with(id: &Word) -> &'static Calculus {
        Calculus::built_in().find(|calculus| id.name == calculus.id).expect(BUILT_INS_READ)
    }

    #[inline]
    pub fn signature(&self) -> &'static Signature {
        self.signature.get_or_init(|| {
            let section = self.section(true);
            let base = section.heading.base.as_ref().map(|base| Calculus::built_in_with(base).signature());
            section.signature(base).expect(BUILT_INS_READ)
        })
    }

    #[inline]
    pub fn definition(&self) -> &CalculusDefinition {
        self.definition.get_or_init(|| {
            // The lazy variant of a calculus extends that calculus, and so cannot be read before it.
            let find = |id: &Word| Ok(Ancestor { definition: Calculus::built_in_with(id).definition(), lazy: None });
            self.section(false).definition(self.signature(), &[], &find).expect(BUILT_INS_READ)
        })
    }

    pub(super) fn lazy_variant(&self) -> Option<&'static Calculus> {
        LAZY.iter().find(|[eager, _]| std::ptr::eq(*eager, self)).map(|[_, lazy]| *lazy)
    }

    fn as_ancestor(&'static self) -> Ancestor {
        Ancestor { definition: self.definition(), lazy: self.lazy_variant().map(Calculus::definition) }
    }
}

/// Five signatures that together have every form of the paper, in each of its spellings.
pub fn signatures() -> [&'static Signature; 5] {
    [&JMSE, &JM, &J, &LMMT, &LAMBDA_W].map(Calculus::signature)
}
