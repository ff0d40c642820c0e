//! The graph of reducts, one node to a row, with lanes for its edges.

use super::{Content, Size, pointer, window};
use crate::notation::text::{counted, width};
use crate::rewrite::NodeId;
use crate::session::{Reducts, Session};
use crate::syntax::Sort;
use crate::view::{Line, Pen, Target, Tone};
use renderdag::{Ancestor, GraphRowRenderer, Renderer};

/// The lanes of each line, and the row of the graph that it shows, if it is not just a link between two.
fn lanes(Reducts { graph, rows, .. }: &Reducts, here: Option<NodeId>, pen: Pen) -> Vec<(String, Option<usize>)> {
    let builder = GraphRowRenderer::new().output().with_min_row_height(1);
    let mut renderer: Box<dyn Renderer<NodeId, Output = String>> = if pen.ascii {
        Box::new(builder.build_ascii())
    } else {
        Box::new(builder.build_box_drawing().with_square_glyphs())
    };
    let (mut is_above, mut lines) = (vec![false; rows.len()], Vec::new());
    for (row, &node) in rows.iter().enumerate() {
        is_above[node] = true;
        let mut below: Vec<NodeId> = graph.edges(node).iter().map(|edge| edge.to).filter(|&to| !is_above[to]).collect();
        below.sort_unstable();
        below.dedup();
        let dot = if Some(node) == here { pen.pick("●", "@") } else { pen.pick("○", "o") };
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

pub fn graph(session: &Session, pen: Pen, [columns, rows]: Size, picked: usize) -> Content {
    let mut content = Content::titled(pen, "Graph");
    let Some(reducts @ Reducts { graph, .. }) = &session.reducts else { return content };
    let step = session.history[reducts.root].step;
    content.title += pen.plain(if step > 0 { format!(" from step {step}") } else { String::new() });
    let size = format!("{}, {}", counted(graph.nodes.len(), "reduct"), counted(graph.edge_count(), "step"));
    content.subtitle(pen, pen.plain(if graph.is_complete { size } else { format!("the first {size}") }));
    match (graph.shortest(), graph.longest()) {
        (Some(shortest), Some(longest)) => {
            content.subtitle(pen, pen.plain(format!("shortest {shortest}, longest {longest}")))
        }
        _ if graph.ranks().is_none() => content.subtitle(pen, pen.say("it has a cycle", Tone::Bad)),
        _ => {}
    }
    let lines = lanes(reducts, graph.find(session.term()), pen);
    let shown = window(lines.len(), lines.iter().position(|(_, row)| *row == Some(picked)).unwrap_or(0), rows);
    let gutter = lines[shown.clone()].iter().map(|(lanes, _)| width(lanes)).max().unwrap_or(0).min(columns / 3) + 1;
    for (lanes, row) in &lines[shown] {
        let mut line = pointer(pen, *row == Some(picked))
            + Line::of(lanes.clone(), Tone::Plain).cut(gutter - 1, "").padded(gutter);
        if let Some(row) = *row {
            line += node(session, pen, reducts, reducts.rows[row], columns.saturating_sub(line.width()));
            line = line.aimed(Target::Row(row));
        }
        content.lines.push(line);
    }
    content
}

/// `2  11 units  {{h …} (r :: [])}  π→3`
fn node(session: &Session, pen: Pen, Reducts { graph, .. }: &Reducts, node: NodeId, columns: usize) -> Line {
    let term = &graph.nodes[node];
    let units = session
        .translator()
        .ok()
        .and_then(|translator| translator.units(term).ok())
        .map(|units| counted(units, "unit"));
    let left = pen.say(format!("{node:>3}"), Tone::Strong)
        + pen.say(format!(" {:>9}  ", units.unwrap_or_default()), Tone::Garbage);
    let edges = graph
        .edges(node)
        .iter()
        .take(20)
        .map(|edge| pen.say(format!(" {}", edge.rule.symbol), Tone::Rule) + pen.plain(format!("→{}", edge.to)));
    let right = if graph.rules.count(term) == 0 {
        pen.say(" normal form", Tone::Good)
    } else {
        pen.cut(edges.fold(Line::default(), |all, edge| all + edge), columns / 3)
    };
    let room = columns.saturating_sub(left.width() + right.width());
    left + pen.brief(pen.printer(session.state().calculus), term, Sort::Term, room).padded(room.min(50)) + right
}
