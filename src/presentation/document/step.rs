//! Relates a reduction step to its rule, so that the step can be coloured and explained.
//!
//! In the rule `(λx. t) u → [u/x]t`, a *part* is the subexpression that a metavariable, `t` or `u`, matches. The
//! *skeleton* is the remaining nodes, which the rule spells out: here the application and the λ. The *position* of a
//! node is its index in the pre-order of the whole term.

use super::formatter::ExprFormatter;
use super::line::{Emphasis, Highlight, Line, PartId, TextKind};
use crate::logic::notation::{SymbolKind, SymbolTag};
use crate::logic::print::SchemaPiece;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::build::leaf;
use crate::logic::syntax::{ChildIndex, Expr, Form, LocatedExpr, Name, Origin, Path, Provenance};
use crate::support::limit::with_stack_guard;
use std::ops::Range;

/// If a redex has more nodes than this, the places of its parts in the contractum are not worked out.
const LARGEST_FOLLOWED: usize = 20_000;

/// In a term with more nodes than this, the binders that a step renames are not tracked.
pub const LARGEST_RENAMED: usize = 1_000;

/// A binder that a step renames, because it would capture a variable of its old name.
#[derive(Clone, Copy)]
pub struct Renaming {
    pub old: Name,
    pub new: Name,
}

/// A part of a redex that a metavariable of its rule stands for.
pub struct MatchedPart {
    /// The metavariable's name, which gets primes if the user's term already uses that name.
    pub metavariable: Name,
    /// The path from the redex to the part.
    pub path: Path,
    /// The positions of the part's nodes.
    pub extent: Range<usize>,
}

/// A redex of a term, divided into its skeleton and its parts.
pub struct DescribedStep<'a> {
    pub formatter: ExprFormatter<'a>,
    /// The whole term. Its binders already have the names to display, unless `formatter.binder_namer` will choose the
    /// names later.
    pub term: &'a Expr,
    pub redex: &'a Redex,
    /// The redex as a subexpression, with its position and the binders around it.
    pub located_redex: LocatedExpr,
    pub parts: Vec<MatchedPart>,
}

/// Where the parts of a redex are in the term after the step.
#[derive(Default)]
pub struct PartsAfterStep {
    /// The position of the contractum in the reduct.
    start: usize,
    /// For each node of the contractum, in pre-order, the part that the node was copied from.
    parts: Vec<Option<PartId>>,
    /// The positions of the nodes that the rule's right-hand side spells out.
    pub skeleton: Vec<usize>,
}

impl PartsAfterStep {
    pub fn part_at(&self, position: usize) -> Option<PartId> {
        *self.parts.get(position.checked_sub(self.start)?)?
    }

    /// Gives a token of the reduct the colour of the part that it was copied from.
    pub fn highlight(&self, tag: &SymbolTag) -> Highlight {
        Highlight { part: tag.origin_position().and_then(|position| self.part_at(position)), ..Highlight::default() }
    }
}

/// Gives every node of an expression the same label. A label is the `origin` in a node's provenance, which the node's
/// copies keep during a step.
fn with_all_labels(expr: &Expr, origin: Origin) -> Expr {
    let provenance = Provenance::new(expr.provenance().role(), origin);
    with_stack_guard(|| {
        expr.rebuilt(expr.form(), expr.annotations().cloned(), provenance, |_, child| with_all_labels(child, origin))
    })
}

impl<'a> DescribedStep<'a> {
    pub fn new(formatter: ExprFormatter<'a>, term: &'a Expr, redex: &'a Redex) -> DescribedStep<'a> {
        DescribedStep::at(formatter, term, redex, term.locate(&redex.path))
    }

    /// Like [`DescribedStep::new`], for a caller that has already looked up the redex in the term.
    pub fn at(formatter: ExprFormatter<'a>, term: &'a Expr, redex: &'a Redex, located: LocatedExpr) -> Self {
        let mut parts: Vec<MatchedPart> = Vec::new();
        for (metavariable, address) in &redex.rule.metavariables {
            let path = redex.path_of(address);
            let mut metavariable = formatter.abbreviations.primed(metavariable);
            // Priming may turn `l` into `l'`, which can be another metavariable of the same rule.
            while parts.iter().any(|part| part.metavariable == metavariable) {
                metavariable = formatter.abbreviations.primed(&format!("{metavariable}'"));
            }
            let Range { start, end } = located.expr.positions_at(&path);
            let extent = located.position + start..located.position + end;
            parts.push(MatchedPart { metavariable, extent, path });
        }
        DescribedStep { formatter, term, redex, located_redex: located, parts }
    }

    pub fn part_at(&self, position: usize) -> Option<PartId> {
        self.parts.iter().position(|part| part.extent.contains(&position))
    }

    /// Returns the metavariable of the part whose root is at this position.
    pub fn metavariable_at(&self, position: usize) -> Option<Name> {
        self.parts.iter().find(|part| part.extent.start == position).map(|part| part.metavariable)
    }

    /// Whether the rule's left-hand side spells this node out.
    pub fn is_skeleton(&self, position: usize) -> bool {
        self.located_redex.node_positions().contains(&position) && self.part_at(position).is_none()
    }

    /// Gives each part its colour, and highlights nothing else.
    pub fn colouring(&self, tag: &SymbolTag) -> Highlight {
        Highlight { part: tag.origin_position().and_then(|position| self.part_at(position)), ..Highlight::default() }
    }

    /// Highlights the skeleton of the redex, and gives each part its colour.
    pub fn highlight(&self, tag: &SymbolTag) -> Highlight {
        let is_skeleton = tag.origin_position().is_some_and(|position| self.is_skeleton(position));
        Highlight { emphasis: if is_skeleton { Emphasis::Chosen } else { Emphasis::None }, ..self.colouring(tag) }
    }

    /// Writes the metavariable of a part, in that part's colour.
    pub fn metavariable(&self, part: PartId) -> Line {
        Line::of(self.parts[part].metavariable.as_str(), TextKind::Math(SymbolKind::Placeholder)).of_part(Some(part))
    }

    /// Writes the expression at a path below the redex. If it does not fit in `columns`, the rule's metavariables
    /// replace the parts, the largest part first.
    pub fn quoted(&self, below: &[ChildIndex], columns: usize) -> Line {
        let formatter = self.formatter;
        let located = self.located_redex.locate_below(below);
        let write_with_metavariables = |replaced_positions: &[usize]| {
            let abbreviate = |position: usize, part: &Expr| {
                let metavariable = self.metavariable_at(position).filter(|_| replaced_positions.contains(&position));
                metavariable.map(Form::Elided).or_else(|| formatter.abbreviation_of(part))
            };
            let node_budget = 40 * columns;
            let path_to_focus = &[];
            let excerpt = located.expr.excerpt(located.position, path_to_focus, node_budget, &abbreviate);
            let shown = formatter.with_loose_variables_named(&excerpt, &located.scope);
            let row = formatter.printer().row(&shown, formatter.calculus.sort_of_located(&located));
            formatter.pen.line_of_row(row, &|tag| self.colouring(tag)).without_click_targets()
        };
        let mut by_size: Vec<&MatchedPart> = self.parts.iter().collect();
        by_size.sort_by_key(|part| std::cmp::Reverse(part.extent.len()));
        let starts: Vec<usize> = by_size.iter().map(|part| part.extent.start).collect();
        let mut attempts = (0..starts.len()).map(|count| write_with_metavariables(&starts[..count]));
        attempts.find(|line| line.width() <= columns).unwrap_or_else(|| write_with_metavariables(&starts))
    }

    /// Whether the node at the path `below`, counted from the redex, is off the screen because a defined name or a
    /// numeral is shown in its place.
    pub fn is_hidden(&self, below: &[ChildIndex]) -> bool {
        let mut nodes =
            self.located_redex.expr.ancestors(below).map(|(node, _)| node).chain(self.located_redex.expr.at(below));
        nodes.any(|node| self.formatter.abbreviation_of(node).is_some())
    }

    /// Finds the first binder of the redex that the step renames. Binders that are not visible in the displayed reduct
    /// are ignored.
    pub fn renaming(&self) -> Option<Renaming> {
        if self.term.size() > LARGEST_RENAMED {
            return None;
        }
        let reduct = self.redex.contract(self.term);
        if reduct.size() > LARGEST_RENAMED {
            return None;
        }
        let is_bound_in_redex = |name: &Name| {
            !self.located_redex.expr.find_outermost(|node, _| Some(node.binder_names().contains(name))).is_empty()
        };
        // The printer does the renaming, so the reduct is compared node by node with its displayed version.
        let displayed =
            self.formatter.abbreviated_except_at(&self.formatter.printer().with_binders_renamed_apart(&reduct), &[]);
        let mut pending = vec![(&reduct, &displayed)];
        while let Some((original, renamed)) = pending.pop() {
            let mut names = original.binder_names().iter().zip(renamed.binder_names());
            if let Some((&old, &new)) = names.find(|(old, new)| old != new && is_bound_in_redex(old)) {
                return Some(Renaming { old, new });
            }
            pending.extend(original.children().iter().zip(renamed.children()).rev());
        }
        None
    }

    /// Returns the part of the redex that a piece of the rule stands for, if the piece is a metavariable.
    fn part_named_by(&self, piece: &SchemaPiece) -> Option<PartId> {
        self.redex.rule.metavariables.iter().position(|(name, _)| *piece == SchemaPiece::Metavariable(*name))
    }

    /// Writes the rule itself, such as `(λx. t) u → [u/x]t`, with each metavariable in the colour of its part.
    pub fn schema(&self) -> Line {
        let pen = self.formatter.pen;
        let mut line = Line::default();
        let mut pending_text = String::new();
        for piece in self.redex.rule.schema().pieces() {
            match self.part_named_by(piece) {
                Some(part) => line += pen.plain(std::mem::take(&mut pending_text)) + self.metavariable(part),
                None => pending_text += &piece.to_string(),
            }
        }
        line + pen.plain(pending_text)
    }

    /// Writes the rule itself as mathematics, with no colours.
    pub fn typeset_schema(&self) -> Line {
        let pen = self.formatter.pen;
        let write = |piece: &SchemaPiece| match self.part_named_by(piece) {
            Some(part) => pen.metavariable(&self.parts[part].metavariable),
            None => pen.schema_piece(piece),
        };
        self.redex.rule.schema().pieces().iter().fold(Line::default(), |line, piece| line + write(piece))
    }

    /// Finds where the parts are after the step. To do so, it labels each node with the index of its part, contracts
    /// the labelled redex, and reads the labels in the result.
    pub fn parts_after_step(&self) -> PartsAfterStep {
        if self.located_redex.expr.size() > LARGEST_FOLLOWED {
            return PartsAfterStep::default();
        }
        let start = self.located_redex.position;
        // Variables that are bound outside the redex get names first. Otherwise the step would shift their de Bruijn
        // indices, and a shifted variable loses its label.
        let redex = self.located_redex.expr.with_loose_variables_named(&self.located_redex.scope);
        let redex = with_all_labels(&redex, 0);
        let contract_with_parts = |part_for: &dyn Fn(&Expr, PartId) -> Expr| {
            let replace = |redex: Expr, (part, MatchedPart { path, .. }): (PartId, &MatchedPart)| match redex.at(path) {
                Some(old) => redex.replace(path, part_for(old, part)),
                None => redex,
            };
            let redex = self.parts.iter().enumerate().fold(redex.clone(), replace);
            self.redex.rule.try_to_contract(&redex, &self.redex.hole_paths).ok()
        };
        // The label 0 means "in no part", so a part's label is its index plus one.
        let contractum = contract_with_parts(&|old, part| with_all_labels(old, part as Origin + 1));
        let Some(contractum) = contractum.filter(|contractum| contractum.size() <= 10 * LARGEST_FOLLOWED) else {
            return PartsAfterStep::default();
        };
        let mut parts_after = PartsAfterStep { start, ..PartsAfterStep::default() };
        let mut pending = vec![&contractum];
        while let Some(node) = pending.pop() {
            parts_after.parts.push((node.provenance().origin() as usize).checked_sub(1));
            pending.extend(node.children().iter().rev());
        }
        // When each part is replaced by `…`, the contractum consists of those ellipses and of the nodes that the rule's
        // right-hand side spells out.
        let schematic = contract_with_parts(&|_, _| leaf(Form::Elided(Name::default())));
        let mut pending = Vec::from_iter(schematic.as_ref().map(|schematic| (schematic, &contractum, start)));
        while let Some((schematic, node, position)) = pending.pop() {
            if schematic.form().eq_ignoring_names(node.form()) {
                parts_after.skeleton.push(position);
                let child =
                    |(i, schematic)| (schematic, &node.children()[i], position + node.position(&[i as ChildIndex]));
                pending.extend(schematic.children().iter().enumerate().map(child));
            }
        }
        parts_after
    }
}
