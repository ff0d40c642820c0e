//! The figures of an exported page: aligned equations, inference rules, and diagrams of terms joined by arrows.

use super::line::Line;

/// One row of aligned equations or rules, such as `β  (λx. t) u  →  [u/x]t`. The rows are aligned at `sign`, which is
/// `→` in this example.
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

/// An arrow between two nodes of a [`Diagram`].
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

/// A node of a diagram, and the coordinates of its centre.
pub struct Placed<'a> {
    pub line: &'a Line,
    /// The distance to the right of the diagram's middle, in ems.
    pub across: f32,
    /// The distance below the first row, in ems.
    pub down: f32,
}

impl Diagram {
    /// Places the nodes. The nodes of a row are evenly spaced. Rows with the same number of nodes have the same
    /// spacing, so their nodes stand under one another.
    pub fn placed(&self) -> Vec<Placed<'_>> {
        const EMS_OF_A_COLUMN: f32 = 0.5;
        const GAP_IN_EMS: f32 = 4.0;
        const ROW_HEIGHT_IN_EMS: f32 = 5.0;
        let mut placed = Vec::new();
        for (row_index, row) in self.rows.iter().enumerate() {
            let rows_of_same_length = self.rows.iter().filter(|other| other.len() == row.len());
            let spacing = Line::widest(rows_of_same_length.flatten()) as f32 * EMS_OF_A_COLUMN + GAP_IN_EMS;
            for (node_index, line) in row.iter().enumerate() {
                let across = (node_index as f32 - (row.len() - 1) as f32 / 2.0) * spacing;
                placed.push(Placed { line, across, down: row_index as f32 * ROW_HEIGHT_IN_EMS });
            }
        }
        placed
    }
}
