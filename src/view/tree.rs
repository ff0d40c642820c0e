//! A derivation drawn as a proof tree. What does not fit stands above a dotted bar.

use super::line::{Emphasis, Line, Tone};
use super::sequent::Sequents;
use crate::typing::InferenceId;
use std::collections::VecDeque;
use std::ops::Range;

/// Columns between premises.
const GAP: usize = 2;
/// Columns for the longest name of a rule.
const LABEL: usize = 9;

/// An inference that is drawn.
pub struct Branch {
    pub id: InferenceId,
    pub sequent: Line,
    pub rule: &'static str,
    /// Indexes of branches.
    pub premises: Vec<usize>,
    /// It has premises that are not drawn.
    pub is_elided: bool,
    /// The number of the tree in which they are.
    pub continued: Option<usize>,
    level: usize,
}

/// The conclusion is branch 0.
pub struct ProofTree<'a> {
    sequents: Sequents<'a>,
    pub branches: Vec<Branch>,
}

/// The widths of a drawn branch: where its premises, its bar and its conclusion stand.
struct Measure {
    width: usize,
    premises: usize,
    bar: Range<usize>,
    conclusion: Range<usize>,
}

impl<'a> ProofTree<'a> {
    /// As much of the derivation above `root` as fits: first on the way to the node at `towards`, then level by level.
    pub fn fitted(
        sequents: Sequents<'a>,
        root: InferenceId,
        [columns, rows]: [usize; 2],
        towards: Option<usize>,
        is_folded: &dyn Fn(usize) -> bool,
    ) -> ProofTree<'a> {
        let derivation = &sequents.typing.derivation;
        let mut tree = ProofTree { sequents, branches: Vec::new() };
        tree.add(root, 0, columns.saturating_sub(LABEL));
        let mut queue = VecDeque::from([0]);
        while let Some(branch) = queue.pop_front() {
            let Branch { id, level, .. } = tree.branches[branch];
            let leads_on =
                |id: InferenceId| towards.is_some_and(|position| derivation[id].covers().contains(&position));
            // Sequents are shortened only for the premises that matter most.
            let narrowest = match level {
                _ if level == 0 || (level == 1 && tree.branches[0].premises.len() == 1) => 10,
                _ if leads_on(id) => 28,
                _ if towards.is_some() => 44,
                _ => columns,
            };
            if 2 * (level + 2) <= rows && !is_folded(derivation[id].position) && tree.expand(branch, columns, narrowest)
            {
                for &premise in &tree.branches[branch].premises {
                    if leads_on(tree.branches[premise].id) {
                        queue.push_front(premise)
                    } else {
                        queue.push_back(premise)
                    }
                }
            }
        }
        tree
    }

    /// The whole derivation of the node at `position`, as trees that each fit. The elided premises of one are continued in a later one.
    pub fn all(sequents: Sequents<'a>, position: usize, size: [usize; 2]) -> impl Iterator<Item = ProofTree<'a>> {
        let (mut roots, mut count) = (VecDeque::from_iter(sequents.typing.derivation.at(position)), 0);
        std::iter::from_fn(move || {
            let mut tree =
                ProofTree::fitted(sequents, roots.pop_front()?, [size[0].max(60) - 5, size[1]], None, &|_| false);
            for branch in tree.branches.iter_mut().skip(1).filter(|branch| branch.is_elided) {
                count += 1;
                branch.continued = Some(count);
                roots.push_back(branch.id);
            }
            Some(tree)
        })
    }

    fn add(&mut self, id: InferenceId, level: usize, columns: usize) {
        let derivation = &self.sequents.typing.derivation;
        let (sequent, rule) = (self.sequents.line(id, columns.max(8)), derivation[id].rule.unwrap_or_default());
        let is_elided = !derivation.premises(id).is_empty();
        self.branches.push(Branch { id, sequent, rule, premises: Vec::new(), is_elided, continued: None, level });
    }

    /// Adds a branch's premises if the tree then fits, with their sequents no narrower than `narrowest`.
    fn expand(&mut self, branch: usize, columns: usize, narrowest: usize) -> bool {
        let (first, level) = (self.branches.len(), self.branches[branch].level + 1);
        let premises = self.sequents.typing.derivation.premises(self.branches[branch].id);
        let mut each = columns.saturating_sub(LABEL);
        while !premises.is_empty() {
            premises.iter().for_each(|&id| self.add(id, level, each));
            (self.branches[branch].premises, self.branches[branch].is_elided) =
                ((first..self.branches.len()).collect(), false);
            let excess = self.measure(0).width.saturating_sub(columns);
            if excess == 0 {
                return true;
            }
            let widest = self.branches.drain(first..).map(|premise| premise.sequent.width()).max().unwrap_or(0);
            (self.branches[branch].premises, self.branches[branch].is_elided) = (Vec::new(), true);
            each = widest.min(each).saturating_sub(excess.div_ceil(premises.len()).max(2));
            if each < narrowest {
                break;
            }
        }
        false
    }

    /// The name of a branch's rule, with a cross if the term clashes there.
    pub fn rule(&self, branch: &Branch) -> Line {
        let Sequents { pen, typing, .. } = self.sequents;
        let clash = typing
            .failure
            .as_ref()
            .and_then(|failure| typing.derivation.at(typing.problem.expr.position(&failure.path)));
        pen.say(branch.rule, Tone::Rule)
            + if clash == Some(branch.id) { pen.say(" ✗", Tone::Bad) } else { Line::default() }
    }

    fn label(&self, branch: &Branch) -> Line {
        let continued = branch.continued.map(|tree| self.sequents.pen.dim(format!(" ({tree})")));
        Line::blank(1) + self.rule(branch) + continued.unwrap_or_default()
    }

    fn measure(&self, branch: usize) -> Measure {
        let branch = &self.branches[branch];
        let (mut width, mut above) = (0, 0..0);
        for (i, premise) in branch.premises.iter().map(|&premise| self.measure(premise)).enumerate() {
            let start = if i == 0 { 0 } else { width + GAP };
            above = if i == 0 { premise.conclusion.start } else { above.start }..start + premise.conclusion.end;
            width = start + premise.width;
        }
        // The conclusion is centred under its premises' conclusions, which move right if it is wider.
        let own = branch.sequent.width();
        let premises = (own / 2).saturating_sub(above.start + above.len() / 2);
        let start = (premises + above.start + above.len() / 2).saturating_sub(own / 2);
        let bar = if above.is_empty() {
            start..start + own
        } else {
            start.min(premises + above.start)..(start + own).max(premises + above.end)
        };
        Measure {
            width: (premises + width).max(bar.end + self.label(branch).width()),
            premises,
            bar,
            conclusion: start..start + own,
        }
    }

    /// Top line first. The inferences for the nodes at `chosen` get a double bar, and the one at `cursor` a mark.
    pub fn draw(&self, chosen: &Range<usize>, cursor: Option<InferenceId>) -> Vec<Line> {
        self.drawing(0, chosen, cursor).into_iter().rev().collect()
    }

    /// From the bottom up.
    fn drawing(&self, index: usize, chosen: &Range<usize>, cursor: Option<InferenceId>) -> Vec<Line> {
        let (branch, Measure { premises, bar, conclusion, .. }) = (&self.branches[index], self.measure(index));
        let (pen, inference) = (self.sequents.pen, &self.sequents.typing.derivation[branch.id]);
        let is_chosen = chosen.contains(&inference.position)
            || (branch.is_elided && !chosen.is_empty() && inference.covers().contains(&chosen.start));
        let stroke = match (branch.is_elided, is_chosen) {
            (false, false) => pen.pick("─", "-"),
            (false, true) => pen.pick("═", "="),
            (true, false) => pen.pick("┄", "."),
            (true, true) => pen.pick("┅", ":"),
        };
        let sequent = if cursor == Some(branch.id) {
            branch.sequent.clone().emphasised(Emphasis::Cursor)
        } else {
            branch.sequent.clone()
        };
        let stroke = Line::of(stroke.repeat(bar.len()), if is_chosen { Tone::Strong } else { Tone::Dim });
        let mut lines =
            vec![Line::blank(conclusion.start) + sequent, Line::blank(bar.start) + stroke + self.label(branch)];
        let mut column = premises;
        for &premise in &branch.premises {
            for (row, line) in self.drawing(premise, chosen, cursor).into_iter().enumerate() {
                lines.resize(lines.len().max(row + 3), Line::default());
                lines[row + 2] = std::mem::take(&mut lines[row + 2]).padded(column) + line;
            }
            column += self.measure(premise).width + GAP;
        }
        lines
    }
}
