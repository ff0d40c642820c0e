//! Exports the reduction graph of a term as JSON, DOT, SVG, or a diagram to typeset. A node is labelled with its term,
//! and may also show a number of *units*. The term's translation has dummy arguments `s(…s(g))`, called *garbage*, and
//! each `s` in them is one unit.

use super::ExportError;
use super::box_drawing::CELL;
use super::colours::ExportColours;
use super::svg::{escaped, svg_header};
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::rewrite::{Graph, NodeId};
use crate::logic::syntax::Sort;
use crate::logic::translate::{Translator, UnitCount};
use crate::presentation::document::figure::{self, Diagram};
use crate::presentation::document::{ExprFormatter, Line};
use crate::support::source::text::{count_with_noun, width};
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::{base::Orientation, geometry::Point, style::StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use serde_json::json;
use std::collections::BTreeMap;

/// The largest graph that is drawn as SVG, in nodes. A larger one is slow to lay out, and cannot be read.
const LARGEST_PICTURE: usize = 300;
/// A graph with at most this many nodes has room for whole terms, and fits on a page.
const LARGEST_FIGURE: usize = 40;
/// The width of a term's label in a graph of at most `LARGEST_FIGURE` nodes.
const WIDE_LABEL: usize = 200;
/// The width of a term's label in a larger graph.
const NARROW_LABEL: usize = 48;

pub struct GraphDrawing<'a> {
    pub graph: &'a Graph,
    pub formatter: ExprFormatter<'a>,
    /// The translation whose units are counted, if there is one.
    pub translator: Option<Translator>,
}

impl GraphDrawing<'_> {
    fn units(&self, node: NodeId) -> Option<UnitCount> {
        self.translator?.units(&self.graph.nodes[node]).ok()
    }

    /// Writes the term of a node in one line. Node 0 is the starting term, which always gets a wide label.
    fn term(&self, node: NodeId) -> Line {
        let columns = if node == 0 || self.graph.nodes.len() <= LARGEST_FIGURE { WIDE_LABEL } else { NARROW_LABEL };
        self.formatter.one_line_within(&self.graph.nodes[node], Sort::Term, columns)
    }

    /// Lays the graph out as a diagram to typeset. Each term stands below all terms that reduce to it, unless there is
    /// a cycle.
    pub fn diagram(&self) -> Result<Diagram, ExportError> {
        let graph = self.graph;
        let node_count = graph.nodes.len();
        if node_count > LARGEST_FIGURE {
            return Err(ExportError::FigureTooLarge { nodes: node_count });
        }
        let mut depths: Vec<usize> = (0..node_count).map(|node| graph.reduction_to(node).len()).collect();
        // A node's depth starts as the length of the shortest reduction to it. If there is no cycle, `node_count`
        // passes over the edges are enough to raise it to the length of the longest.
        let is_acyclic = graph.longest_distances().is_some();
        let pass_count = if is_acyclic { node_count } else { 0 };
        for _ in 0..pass_count {
            for from in 0..node_count {
                graph.edges(from).iter().for_each(|edge| depths[edge.to] = depths[edge.to].max(depths[from] + 1));
            }
        }
        let mut order: Vec<NodeId> = (0..node_count).collect();
        order.sort_by_key(|node| depths[*node]);
        let rows = order.chunk_by(|one, next| depths[*one] == depths[*next]);
        let rows = rows.map(|row| row.iter().map(|node| self.term(*node)).collect()).collect();
        let index_in_diagram = |node: NodeId| order.iter().position(|other| *other == node).unwrap_or(0);
        let mut arrows = Vec::new();
        for from in 0..node_count {
            for (to, rules) in self.arrows(from) {
                let label = self.formatter.pen.plain(rules);
                arrows.push(figure::Arrow { ends: [from, to].map(index_in_diagram), label, is_dashed: false });
            }
        }
        Ok(Diagram { rows, arrows })
    }

    /// Returns the text of a node's box: its term, and on a second line any units.
    fn label(&self, node: NodeId) -> String {
        let term = self.term(node).text();
        let units = self.units(node).filter(|_| self.translator.is_some_and(Translator::shows_units));
        units.map_or_else(|| term.clone(), |units| format!("{term}\n{}", count_with_noun(units, "unit")))
    }

    /// Returns the label of the arrow from `node` to each of its reducts. All steps to the same reduct share one arrow,
    /// whose label lists their rules.
    fn arrows(&self, node: NodeId) -> BTreeMap<NodeId, String> {
        let mut arrows: BTreeMap<NodeId, String> = BTreeMap::new();
        for edge in self.graph.edges(node) {
            let rules = arrows.entry(edge.to).or_default();
            *rules += if rules.is_empty() { "" } else { " " };
            *rules += &self.formatter.pen.plain(edge.rule.symbol).text();
        }
        arrows
    }

    fn is_normal(&self, node: NodeId) -> bool {
        self.graph.rules.redex_count(&self.graph.nodes[node]) == 0
    }

    pub fn json(&self) -> String {
        let graph = self.graph;
        let canonical = Printer::new(self.formatter.calculus, OutputSyntax::Canonical);
        let node = |id: NodeId| {
            json!({"id": id, "term": canonical.text(&graph.nodes[id]), "units": self.units(id), "normal": self.is_normal(id)}).to_string()
        };
        let edges = |from: NodeId| {
            let steps = graph.edges(from).iter().zip(graph.rules.redexes(&graph.nodes[from]));
            steps.map(move |(edge, redex)| {
                json!({"from": from, "to": edge.to, "rule": edge.rule.id, "path": redex.path.0}).to_string()
            })
        };
        let all = || 0..graph.nodes.len();
        let nodes = all().map(node).collect::<Vec<_>>().join(",\n");
        let edges = all().flat_map(edges).collect::<Vec<_>>().join(",\n");
        format!(
            "{{\"calculus\":\"{}\",\"complete\":{},\n\"nodes\":[\n{nodes}],\n\"edges\":[\n{edges}]}}\n",
            self.formatter.calculus.id, graph.is_complete
        )
    }

    pub fn dot(&self) -> String {
        let quoted =
            |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"));
        let mut dot = "digraph reducts {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
        for node in 0..self.graph.nodes.len() {
            let border = if self.is_normal(node) { ", peripheries=2" } else { "" };
            dot += &format!("  {node} [label={}{border}];\n", quoted(&self.label(node)));
            for edge in self.graph.edges(node) {
                let label = quoted(&self.formatter.pen.plain(edge.rule.symbol).text());
                dot += &format!("  {node} -> {} [label={label}];\n", edge.to);
            }
        }
        dot + "}\n"
    }

    pub fn svg(&self) -> Result<String, ExportError> {
        let node_count = self.graph.nodes.len();
        if node_count > LARGEST_PICTURE || self.graph.edge_count() > 5 * LARGEST_PICTURE {
            return Err(ExportError::GraphTooLarge { nodes: node_count, edges: self.graph.edge_count() });
        }
        let mut visual = VisualGraph::new(Orientation::TopToBottom);
        let mut add = |node: NodeId| {
            let label = self.label(node);
            // `CELL` is the width and height of a character in pixels. The added numbers are padding.
            let size = Point::new(
                (label.lines().map(width).max().unwrap_or(0) * CELL[0] + 20) as f64,
                (label.lines().count() * CELL[1] + 12) as f64,
            );
            let style = StyleAttr { line_width: if self.is_normal(node) { 3 } else { 1 }, ..StyleAttr::simple() };
            visual.add_node(Element::create(ShapeKind::new_box(&label), style, Orientation::LeftToRight, size))
        };
        let boxes: Vec<_> = (0..node_count).map(&mut add).collect();
        for from in 0..node_count {
            self.arrows(from)
                .into_iter()
                .for_each(|(to, rules)| visual.add_edge(Arrow::simple(&rules), boxes[from], boxes[to]));
        }
        let mut picture = SvgBackend::default();
        // Optimising the layout takes seconds on a large graph, and improves it little.
        let skips_optimisation = node_count > 80;
        let is_debugging = false;
        let skips_layout = false;
        visual.do_it(is_debugging, skips_optimisation, skips_layout, &mut picture);
        let head = r#"<marker id="head" markerWidth="10" markerHeight="8" refX="10" refY="4" orient="auto-start-reverse"><path d="M0 0L10 4L0 8z"/></marker>"#;
        Ok(format!(
            "{}<defs>{head}</defs>\n{}{}</svg>\n",
            svg_header(picture.size.map(|side| side as usize + 30), ExportColours::on_white().background, 1),
            picture.shapes,
            picture.texts
        ))
    }
}

/// Writes the SVG for a layout. The `layout` crate's own writer uses a proportional font. This one uses a monospaced
/// font, so that the width of a box can be computed from the length of its text.
#[derive(Default)]
struct SvgBackend {
    shapes: String,
    texts: String,
    size: [f64; 2],
}

impl SvgBackend {
    /// Grows the picture to contain a point, and returns the point's coordinates as text.
    fn include_point(&mut self, point: Point) -> String {
        self.size = [self.size[0].max(point.x), self.size[1].max(point.y)];
        format!("{:.1} {:.1}", point.x, point.y)
    }
}

impl RenderBackend for SvgBackend {
    fn draw_rect(&mut self, at: Point, size: Point, style: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {
        self.include_point(at.add(size));
        let place = format!(r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#, at.x, at.y, size.x, size.y);
        self.shapes += &format!(
            "<rect {place} rx=\"5\" fill=\"white\" stroke=\"black\" stroke-width=\"{}\"/>\n",
            style.line_width
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        self.include_point(
            centre.add(Point::new((width(text.lines().next().unwrap_or_default()) * CELL[0] / 2) as f64, 0.0)),
        );
        let top = centre.y - (text.lines().count() * CELL[1]) as f64 / 2.0;
        for (row, line) in text.lines().enumerate() {
            let y = top + (row * CELL[1] + 14) as f64;
            // The second line counts the units, so it has the colour of garbage.
            let fill = if row > 0 { " fill=\"#870087\"" } else { "" };
            self.texts += &format!(
                "<text x=\"{:.1}\" y=\"{y:.1}\" text-anchor=\"middle\"{fill}>{}</text>\n",
                centre.x,
                escaped(line)
            );
        }
    }

    /// The first pair of `path` is the start and its control point. Each later pair is a control point and the point
    /// that the curve goes to.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        head: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut curve = String::new();
        for (i, (one, other)) in path.iter().enumerate() {
            let one = self.include_point(*one);
            let other = self.include_point(*other);
            curve += &if i == 0 {
                format!("M{one} C{other}")
            } else {
                format!(" {}{one} {other}", if i > 1 { "S" } else { "" })
            };
        }
        // `head` says whether the start and the end of the curve have an arrowhead.
        let marker = if head.0 { "marker-start" } else { "marker-end" };
        self.shapes += &format!("<path d=\"{curve}\" fill=\"none\" stroke=\"#555\" {marker}=\"url(#head)\"/>\n");
    }

    // Boxes and arrows are all that this graph has, so the layout never asks for the other shapes.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
