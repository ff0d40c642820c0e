//! The Graph list, which shows the reducts near the current term, one to a row. The steps between them are drawn as
//! lines in the left margin, called *lanes*, like the branches in `git log --graph`.

use super::{PaneContent, selection_marker, visible_row_range};
use crate::logic::rewrite::NodeId;
use crate::logic::syntax::Sort;
use crate::presentation::document::{ClickTarget, Line, Pen, Size, TextKind};
use crate::presentation::session::{Neighbour, ReductList, Scene};
use crate::support::source::text::{count_with_noun, width};
use renderdag::{Ancestor, GraphRowRenderer, Renderer};

/// Draws the lanes, line by line. Each line comes with the index in `shown` of its node, or with `None` if the line
/// only connects nodes. `current` is the node of the current term.
fn lanes(shown: &[Neighbour], current: Option<NodeId>, pen: Pen) -> Vec<(String, Option<usize>)> {
    let builder = GraphRowRenderer::new().output().with_min_row_height(1);
    let mut renderer: Box<dyn Renderer<NodeId, Output = String>> = if pen.ascii {
        Box::new(builder.build_ascii())
    } else {
        Box::new(builder.build_box_drawing().with_square_glyphs())
    };
    let mut lines = Vec::new();
    for (row, &Neighbour { node, ref edges, .. }) in shown.iter().enumerate() {
        // Only steps to lower rows get a lane. The renderer is made for commits, so it calls the reducts "parents".
        let lower = shown[row + 1..].iter().map(|lower| lower.node);
        let below: Vec<NodeId> = lower.filter(|lower| edges.iter().any(|edge| edge.to == *lower)).collect();
        let dot =
            if Some(node) == current { pen.unicode_or_ascii("●", "@") } else { pen.unicode_or_ascii("○", "o") };
        let drawn =
            renderer.next_row(node, below.into_iter().map(Ancestor::Parent).collect(), dot.to_owned(), String::new());
        lines.extend(
            drawn
                .lines()
                .map(|line| (line.trim_end().to_owned(), line.contains(dot).then_some(row)))
                .filter(|(line, _)| !line.is_empty()),
        );
    }
    lines
}

/// Fills the pane with the list. `picked` is the index of the selected reduct.
pub fn graph(scene: &Scene, pen: Pen, [columns, rows]: Size, picked: usize) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Graph");
    let Some(reducts @ ReductList { graph, shown: nearby_reducts, .. }) = &scene.reducts else { return content };
    // The graph starts at `root`, a state of the history, which may be earlier than the current state.
    let step = scene.history[reducts.root].step;
    content.title += pen.plain(if step > 0 { format!(" from step {step}") } else { String::new() });
    let size =
        format!("{}, {}", count_with_noun(graph.nodes.len(), "reduct"), count_with_noun(graph.edge_count(), "step"));
    content.add_subtitle(pen, pen.plain(if graph.is_complete { size } else { format!("the first {size}") }));
    // The subtitle gives the lengths of the shortest and the longest reduction to a normal form, if both are known.
    match (graph.shortest(), graph.longest()) {
        (Some(shortest), Some(longest)) => {
            content.add_subtitle(pen, pen.plain(format!("shortest {shortest}, longest {longest}")))
        }
        _ if graph.longest_distances().is_none() => {
            content.add_subtitle(pen, pen.text("it has a cycle", TextKind::Bad))
        }
        _ => {}
    }
    if nearby_reducts.len() < graph.nodes.len() {
        content.corner = pen.dim(format!("the {} nearest", nearby_reducts.len()));
    }
    let lines = lanes(nearby_reducts, graph.find(scene.term()), pen);
    let picked_line = lines.iter().position(|(_, row)| *row == Some(picked)).unwrap_or(0);
    let visible_lines = &lines[visible_row_range(lines.len(), picked_line, rows)];
    let widest_lanes = visible_lines.iter().map(|(lanes, _)| width(lanes)).max().unwrap_or(0);
    // The lanes get at most a third of the pane, and one blank column follows them.
    let lane_columns = widest_lanes.min(columns / 3) + 1;
    for (lanes, row) in visible_lines {
        let mut line = selection_marker(pen, *row == Some(picked))
            + Line::of(lanes.clone(), TextKind::Plain).truncated(lane_columns - 1, "").padded(lane_columns);
        if let Some(row) = *row {
            line += node_row(scene, pen, reducts, &nearby_reducts[row], columns.saturating_sub(line.width()));
            line = line.with_click_target(ClickTarget::Row(row));
        }
        content.lines.push(line);
    }
    content
}

/// Writes the row of a node. From the left, the row has the arrow of the step from the current term (if there is one),
/// the node's number, its units of garbage, its term, and the steps that leave it.
fn node_row(
    scene: &Scene,
    pen: Pen,
    ReductList { graph, shown, .. }: &ReductList,
    neighbour: &Neighbour,
    columns: usize,
) -> Line {
    let Neighbour { node, term, edges } = neighbour;
    // A unit is one piece of garbage, an extra argument that the term's translation passes along.
    let units = scene
        .translator()
        .ok()
        .filter(|translator| translator.shows_units())
        .and_then(|translator| translator.units(term).ok())
        .map(|units| count_with_noun(units, "unit"));
    let current = shown.iter().find(|current| current.term == *scene.term());
    let step_from_current = current.and_then(|current| current.edges.iter().find(|edge| edge.to == *node));
    let arrow_columns = graph.rules.iter().map(|rule| pen.arrow(rule.symbol).width()).max().unwrap_or(0);
    let left = step_from_current.map(|edge| pen.arrow(edge.rule.symbol)).unwrap_or_default().padded(arrow_columns)
        + pen.text(format!("{node:>4}"), TextKind::Strong)
        + pen.text(format!(" {:>9}  ", units.unwrap_or_default()), TextKind::Garbage);
    let edges = edges
        .iter()
        .take(20)
        .map(|edge| pen.text(format!(" {}", edge.rule.symbol), TextKind::Rule) + pen.plain(format!("→{}", edge.to)));
    let is_normal = graph.rules.redex_count(term) == 0;
    let right =
        if is_normal { pen.text(" normal form", TextKind::Good) } else { Line::joined(edges, &Line::default()) };
    // The list of steps is dropped if a long term needs its columns, since the lanes show the steps too. Columns are
    // always reserved for the words "normal form".
    let free_columns = columns.saturating_sub(left.width());
    let reserved_columns = if is_normal { right.width() } else { 0 };
    let term = scene.formatter(pen).one_line_within(term, Sort::Term, free_columns.saturating_sub(reserved_columns));
    let right = if term.width() + right.width() <= free_columns { right } else { Line::default() };
    left + term.padded(free_columns.saturating_sub(right.width()).min(50)) + right
}
