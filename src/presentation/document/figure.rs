//! Figures that an author can edit: aligned equations, inference rules, and terms with arrows between them.

use super::line::Line;

/// A row of a figure whose signs stand under one another, such as `β  (λx. t) u  →  [u/x]t`.
#[derive(Clone, Default)]
pub struct FigureRow {
    pub name: Line,
    pub left: Line,
    pub sign: Line,
    pub right: Line,
}

pub struct InferenceRule {
    pub name: &'static str,
    pub premises: Vec<Line>,
    pub conclusion: Line,
}

pub struct Arrow {
    /// The indices of the arrow's two ends among all the nodes, which are counted row by row.
    pub ends: [usize; 2],
    pub label: Line,
    pub is_dashed: bool,
}

/// Terms in centred rows, with arrows between them.
pub struct Diagram {
    pub rows: Vec<Vec<Line>>,
    pub arrows: Vec<Arrow>,
}

/// A node of a diagram with the place of its centre, in ems to the right of the middle and down from the first row.
pub struct Placed<'a> {
    pub line: &'a Line,
    pub across: f32,
    pub down: f32,
}

impl Diagram {
    /// Places the nodes. The nodes of a row are evenly spaced. Rows with the same number of nodes have the same
    /// spacing, so their nodes stand under one another.
    pub fn placed(&self) -> Vec<Placed<'_>> {
        const EMS_OF_A_COLUMN: f32 = 0.5;
        const GAP: f32 = 4.0;
        const ROW: f32 = 5.0;
        let mut placed = Vec::new();
        for (number, row) in self.rows.iter().enumerate() {
            let alike = self.rows.iter().filter(|other| other.len() == row.len());
            let spacing = alike.flatten().map(Line::width).max().unwrap_or(0) as f32 * EMS_OF_A_COLUMN + GAP;
            for (place, line) in row.iter().enumerate() {
                let across = (place as f32 - (row.len() - 1) as f32 / 2.0) * spacing;
                placed.push(Placed { line, across, down: number as f32 * ROW });
            }
        }
        placed
    }
}
