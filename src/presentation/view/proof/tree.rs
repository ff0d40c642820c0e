//! Draws a proof tree as rows of text. Each conclusion is centred under its premises, with a bar between them.

use crate::logic::typing::InferenceId;
use crate::presentation::document::proof::{Above, Proof};
use crate::presentation::document::{Emphasis, Line, Pen, TextKind};
use std::ops::Range;

/// The number of columns between two premises.
const GAP: usize = 3;

/// Which inferences have the name of their rule beside their bar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    All,
    Cuts,
    None,
}

#[derive(Clone, Copy)]
pub struct TreeStyle {
    pub pen: Pen,
    pub labels: Labels,
    /// The level, counted from 0 at the conclusion, at which the tree is cut off to save a row. Nothing is drawn above
    /// a sequent at this level, so the name of its subderivation, such as `𝒟₁`, goes on its left.
    pub crop_level: Option<usize>,
    /// The inference whose sequent is highlighted as the cursor.
    pub cursor: Option<InferenceId>,
}

/// A drawn branch.
struct Branch {
    /// The rows of the branch, from the bottom up.
    rows: Vec<Line>,
    /// The columns that the conclusion takes. For joined branches, the range spans all their conclusions.
    conclusion: Range<usize>,
}

impl Branch {
    /// Puts another branch on the right of this one, as close as all their rows allow.
    fn join(mut self, other: Branch) -> Branch {
        let indent = |row: &Line| row.text().chars().take_while(|c| *c == ' ').count();
        // In each row, the right branch must start far enough along for its text to be `GAP` clear of the left one.
        let needed = |(left, right): (&Line, &Line)| (left.width() + GAP).saturating_sub(indent(right));
        let start = self.rows.iter().zip(&other.rows).map(needed).max().unwrap_or(0);
        self.rows.resize(self.rows.len().max(other.rows.len()), Line::default());
        for (row, right) in self.rows.iter_mut().zip(other.rows) {
            *row = std::mem::take(row).padded(start + indent(&right)) + right.trimmed();
        }
        Branch { rows: self.rows, conclusion: self.conclusion.start..start + other.conclusion.end }
    }
}

impl TreeStyle {
    pub fn new(pen: Pen) -> TreeStyle {
        TreeStyle { pen, labels: Labels::All, crop_level: None, cursor: None }
    }

    /// Draws a proof, with its top row first.
    pub fn draw(self, proof: &Proof) -> Vec<Line> {
        self.branch(proof, 0).rows.into_iter().rev().collect()
    }

    /// Writes the name of an inference's rule, followed by `✗` if the typing fails there.
    fn label(self, proof: &Proof) -> Line {
        let has_label = self.labels == Labels::All || self.labels == Labels::Cuts && proof.is_cut;
        let rule = if has_label { Line::blank(1) + self.pen.text(proof.rule, TextKind::Rule) } else { Line::default() };
        rule + if proof.is_clash { self.pen.text(" ✗", TextKind::Bad) } else { Line::default() }
    }

    /// Draws an inference and everything above it. `level` counts the inferences below it.
    fn branch(self, proof: &Proof, level: usize) -> Branch {
        let pen = self.pen;
        let mut sequent = proof.conclusion.line(pen);
        if self.cursor == Some(proof.id) {
            sequent = sequent.emphasised(Emphasis::Cursor);
        }
        if self.crop_level == Some(level) {
            let name =
                if let Above::Named(name) = &proof.above { name.clone() + pen.dim(" ▹ ") } else { Line::default() };
            let row = name + sequent;
            return Branch { conclusion: 0..row.width(), rows: vec![row] };
        }
        let above = match &proof.above {
            Above::Unshown => None,
            Above::Named(name) => Some(Branch { rows: vec![name.clone()], conclusion: 0..name.width() }),
            Above::Premises(premises) => {
                premises.iter().map(|premise| self.branch(premise, level + 1)).reduce(Branch::join)
            }
        };
        let Branch { rows: upper_rows, conclusion: premise_columns } =
            above.unwrap_or(Branch { rows: Vec::new(), conclusion: 0..0 });
        // The premises move right if the conclusion is wider.
        let middle = premise_columns.start + premise_columns.len() / 2;
        let shift = (sequent.width() / 2).saturating_sub(middle);
        let start = (shift + middle) - sequent.width() / 2;
        let conclusion = start..start + sequent.width();
        let mut rows = vec![Line::blank(start) + sequent];
        if matches!(proof.above, Above::Premises(_)) {
            let bar = start.min(shift + premise_columns.start)..conclusion.end.max(shift + premise_columns.end);
            // The inferences of the chosen redex get a double bar.
            let bar_line = match proof.is_chosen {
                true => Line::of(pen.unicode_or_ascii("═", "=").repeat(bar.len()), TextKind::Strong),
                false => Line::of(pen.unicode_or_ascii("─", "-").repeat(bar.len()), TextKind::Dim),
            };
            rows.push(Line::blank(bar.start) + bar_line + self.label(proof));
        }
        rows.extend(upper_rows.into_iter().map(|row| Line::blank(shift) + row));
        Branch { rows, conclusion }
    }
}
