//! Derivations in LaTeX: set with plain arrays, or as the source of a package, for an author to edit.

use crate::presentation::document::Line;
use crate::presentation::document::proof::{Above, Proof, Sequent};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Proofs {
    #[default]
    Plain,
    Ebproof,
    Bussproofs,
}

/// How the parts of a proof are spelt in LaTeX.
pub trait Speller {
    fn sequent(&mut self, sequent: &Sequent) -> String;
    fn line(&mut self, line: &Line) -> String;
    fn words(&mut self, text: &str) -> String;
}

impl Proofs {
    pub const NAMES: [&str; 3] = ["plain", "ebproof", "bussproofs"];

    pub fn named(name: &str) -> Result<Proofs, String> {
        let all = Proofs::NAMES.into_iter().zip([Proofs::Plain, Proofs::Ebproof, Proofs::Bussproofs]);
        all.into_iter()
            .find(|(known, _)| *known == name)
            .map(|(_, proofs)| proofs)
            .ok_or_else(|| format!("proofs are {}", Proofs::NAMES.join(", ")))
    }

    pub fn package(self) -> Option<&'static str> {
        (self != Proofs::Plain).then_some(Proofs::NAMES[self as usize])
    }

    /// A whole tree, to stand in mathematics.
    pub fn tree(self, proof: &Proof, speller: &mut impl Speller) -> String {
        let inferences = self.inference(proof, 1, speller);
        match self {
            Proofs::Plain => inferences,
            Proofs::Ebproof => format!("\\begin{{prooftree}}{inferences}\n\\end{{prooftree}}"),
            Proofs::Bussproofs => format!("\\mbox{{{inferences}\n\\DisplayProof}}"),
        }
    }

    /// Each premise starts a line, indented by its depth.
    fn inference(self, proof: &Proof, depth: usize, speller: &mut impl Speller) -> String {
        let start = format!("\n{}", "  ".repeat(depth));
        let conclusion = speller.sequent(&proof.conclusion);
        let premises: Vec<String> =
            proof.premises().iter().map(|premise| self.inference(premise, depth + 1, speller)).collect();
        let label = speller.words(&proof.label());
        let count = premises.len();
        let above = premises.concat();
        let name = if let Above::Named(name) = &proof.above { speller.line(name) } else { String::new() };
        match (self, &proof.above) {
            (Proofs::Plain, Above::Unshown) => format!("{start}{conclusion}"),
            (Proofs::Plain, Above::Named(_)) => {
                format!("{start}\\begin{{array}}[b]{{@{{}}c@{{}}}}{name}\\\\{{{conclusion}}}\\end{{array}}")
            }
            (Proofs::Plain, Above::Premises(_)) => format!(
                "{start}\\begin{{array}}[b]{{@{{}}c@{{}}l@{{}}}}{}&\\smash{{\\raisebox{{-1.2ex}}{{\\scriptsize\\,{label}}}}}\\\\\\cline{{1-1}}{{{conclusion}}}\\end{{array}}",
                premises.join("\\quad")
            ),
            (Proofs::Ebproof, Above::Unshown) => format!("{start}\\hypo{{{conclusion}}}"),
            (Proofs::Ebproof, Above::Named(_)) => {
                format!("{start}\\hypo{{{name}}}{start}\\infer[no rule]1{{{conclusion}}}")
            }
            (Proofs::Ebproof, Above::Premises(_)) => {
                format!("{above}{start}\\infer{count}[{{\\scriptsize {label}}}]{{{conclusion}}}")
            }
            (Proofs::Bussproofs, Above::Unshown) => format!("{start}\\AxiomC{{${conclusion}$}}"),
            (Proofs::Bussproofs, Above::Named(_)) => {
                format!("{start}\\AxiomC{{${name}$}}\\noLine\\UnaryInfC{{${conclusion}$}}")
            }
            (Proofs::Bussproofs, Above::Premises(_)) => {
                let arity = ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"][count.min(5)];
                let above = if count == 0 { format!("{start}\\AxiomC{{}}") } else { above };
                format!("{above}{start}\\RightLabel{{\\scriptsize {label}}}\\{arity}InfC{{${conclusion}$}}")
            }
        }
    }
}
