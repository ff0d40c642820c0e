//! Writes a proof tree as LaTeX, either with plain arrays or with the commands of the package ebproof or bussproofs.

use crate::presentation::document::Line;
use crate::presentation::document::proof::{Above, Proof, Sequent};
use std::fmt;

/// The LaTeX package that derivations are written for. `Plain` needs none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofStyle {
    #[default]
    Plain,
    Ebproof,
    Bussproofs,
}

/// The error for a name that is not among `ProofStyle::NAMES`.
#[derive(Debug)]
pub struct UnknownProofStyle;

impl fmt::Display for UnknownProofStyle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "proofs are {}", ProofStyle::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownProofStyle {}

/// Writes the sequents, names and labels of a proof as LaTeX.
pub trait Speller {
    fn sequent(&mut self, sequent: &Sequent) -> String;
    /// Writes a formula, for use in math mode.
    fn line(&mut self, line: &Line) -> String;
    /// Writes running text, for use in text mode.
    fn words(&mut self, text: &str) -> String;
}

impl ProofStyle {
    pub const NAMES: [&str; 3] = ["plain", "ebproof", "bussproofs"];

    pub fn named(name: &str) -> Result<ProofStyle, UnknownProofStyle> {
        let all = ProofStyle::NAMES.into_iter().zip([ProofStyle::Plain, ProofStyle::Ebproof, ProofStyle::Bussproofs]);
        all.into_iter().find(|(known, _)| *known == name).map(|(_, proofs)| proofs).ok_or(UnknownProofStyle)
    }

    pub fn package(self) -> Option<&'static str> {
        (self != ProofStyle::Plain).then_some(ProofStyle::NAMES[self as usize])
    }

    /// Writes a whole derivation, for use in math mode.
    pub fn tree(self, proof: &Proof, speller: &mut impl Speller) -> String {
        let inferences = self.inference(proof, 1, speller);
        match self {
            ProofStyle::Plain => inferences,
            ProofStyle::Ebproof => format!("\\begin{{prooftree}}{inferences}\n\\end{{prooftree}}"),
            ProofStyle::Bussproofs => format!("\\mbox{{{inferences}\n\\DisplayProof}}"),
        }
    }

    /// Writes an inference with everything above it. Each premise starts a new line, indented by its depth.
    fn inference(self, proof: &Proof, depth: usize, speller: &mut impl Speller) -> String {
        let start = format!("\n{}", "  ".repeat(depth));
        let conclusion = speller.sequent(&proof.conclusion);
        let premises: Vec<String> =
            proof.premises().iter().map(|premise| self.inference(premise, depth + 1, speller)).collect();
        let label = speller.words(&proof.label());
        let premise_count = premises.len();
        let above = premises.concat();
        let name = if let Above::Named(name) = &proof.above { speller.line(name) } else { String::new() };
        match (self, &proof.above) {
            (ProofStyle::Plain, Above::Unshown) => format!("{start}{conclusion}"),
            (ProofStyle::Plain, Above::Named(_)) => {
                format!("{start}\\begin{{array}}[b]{{@{{}}c@{{}}}}{name}\\\\{{{conclusion}}}\\end{{array}}")
            }
            (ProofStyle::Plain, Above::Premises(_)) => format!(
                "{start}\\begin{{array}}[b]{{@{{}}c@{{}}l@{{}}}}{}&\\smash{{\\raisebox{{-1.2ex}}{{\\scriptsize\\,{label}}}}}\\\\\\cline{{1-1}}{{{conclusion}}}\\end{{array}}",
                premises.join("\\quad")
            ),
            (ProofStyle::Ebproof, Above::Unshown) => format!("{start}\\hypo{{{conclusion}}}"),
            (ProofStyle::Ebproof, Above::Named(_)) => {
                format!("{start}\\hypo{{{name}}}{start}\\infer[no rule]1{{{conclusion}}}")
            }
            (ProofStyle::Ebproof, Above::Premises(_)) => {
                format!("{above}{start}\\infer{premise_count}[{{\\scriptsize {label}}}]{{{conclusion}}}")
            }
            (ProofStyle::Bussproofs, Above::Unshown) => format!("{start}\\AxiomC{{${conclusion}$}}"),
            (ProofStyle::Bussproofs, Above::Named(_)) => {
                format!("{start}\\AxiomC{{${name}$}}\\noLine\\UnaryInfC{{${conclusion}$}}")
            }
            (ProofStyle::Bussproofs, Above::Premises(_)) => {
                // An axiom has no command of its own, so it is written as a unary inference from an empty premise.
                let arity = ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"][premise_count.min(5)];
                let above = if premise_count == 0 { format!("{start}\\AxiomC{{}}") } else { above };
                format!("{above}{start}\\RightLabel{{\\scriptsize {label}}}\\{arity}InfC{{${conclusion}$}}")
            }
        }
    }
}
