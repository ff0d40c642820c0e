//! The command `graph`, which finds all the reducts of a term. The reducts are the nodes of the graph, and each
//! reduction step is an edge.

use super::args::{CommonArgs, ImageArgs, RuleChoiceArgs};
use super::destination::{Destination, typeset};
use super::errors::print_to_stderr;
use super::exit_status::ExitStatus;
use super::job::Job;
use super::output::check_output_size;
use crate::logic::rewrite::{self, MAX_NODES};
use crate::presentation::document::{Block, ExprFormatter, Pen};
use crate::presentation::export::graph::GraphDrawing;
use crate::support::source::text::count_with_noun;
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct GraphArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Stop at this many reducts
    #[arg(long, value_name = "N", default_value_t = MAX_NODES as u64, value_parser = clap::value_parser!(u64).range(1..))]
    max_nodes: u64,
    /// Write the graph itself, as .json, .dot, .svg, .tex or .typ
    #[arg(short, long, value_name = "FILE", value_parser = parse_graph_file)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    rule_choice: RuleChoiceArgs,
    #[command(flatten)]
    image: ImageArgs,
}

fn lowercase_extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn parse_graph_file(name: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(name))
        .filter(|file| matches!(lowercase_extension(file).as_str(), "json" | "dot" | "svg" | "tex" | "typ"))
        .ok_or("a graph is written as .json, .dot, .svg, .tex or .typ")
}

/// Explores the reducts of the job's term, and writes a summary. With `-o`, it also writes the graph to a file.
pub fn graph(job: &mut Job, args: &GraphArgs) -> Result<ExitStatus> {
    if args.output.is_some() && !job.is_only_term {
        bail!("a file holds the graph of one term, and the input has several; give one with -e");
    }
    let needs_translator = args.output.is_some() || args.image.with.is_some();
    let translator = if needs_translator { args.image.optional_translator(job)? } else { None };
    let graph = rewrite::Graph::explore(
        args.rule_choice.rules(job.calculus)?,
        job.problem.expr.clone(),
        args.max_nodes as usize,
    );
    let node_count = graph.nodes.len();
    let edge_count = graph.edge_count();
    let normal_form_count = graph.normal_forms().count();
    // These are the lengths of the shortest and the longest reduction to a normal form.
    let shortest = graph.shortest();
    let longest = graph.longest();
    if let Some(file) = &args.output {
        // Every output format walks through each reduct, even if it does not print the term. So the limit on output is
        // applied to the total size of the reducts.
        let estimated_bytes: usize = graph.nodes.iter().map(|term| 4 * term.size()).sum();
        check_output_size(estimated_bytes)?;
        let drawing = GraphDrawing { graph: &graph, formatter: job.formatter(), translator };
        let bytes = match lowercase_extension(file).as_str() {
            "json" => drawing.json().into_bytes(),
            "dot" => drawing.dot().into_bytes(),
            "svg" => drawing.svg()?.into_bytes(),
            _ => {
                let diagram = |pen: Pen| {
                    GraphDrawing { formatter: ExprFormatter { pen, ..drawing.formatter }, ..drawing }.diagram()
                };
                let is_fragment = false;
                typeset(file, args.common.appearance, is_fragment, |pen| Ok(vec![Block::Diagram(diagram(pen)?)]))?
            }
        };
        let input_files = args.common.input.files_of(job.source)?;
        Destination::new(file, &input_files)?.write(&bytes)?;
    }
    if !graph.is_complete {
        let why = if node_count as u64 >= args.max_nodes {
            "the limit that --max-nodes sets"
        } else {
            "where its terms had grown past the limit on work, which --max-nodes also raises"
        };
        print_to_stderr(&format!(
            "warning: the graph is not complete: it stops at {}, {why}",
            count_with_noun(node_count, "node")
        ));
    }
    if let Some(json) = &mut job.json {
        json.put("complete", &graph.is_complete)
            .put("nodes", &node_count)
            .put("edges", &edge_count)
            .put("normal_forms", &normal_form_count);
        json.put("shortest", &shortest).put("longest", &longest);
    } else {
        let underlined_path = None;
        job.heading(underlined_path);
        let pen = job.page.pen;
        let text_if_no_length = if graph.is_complete { "none" } else { "not known" };
        let length = |steps: Option<usize>, otherwise: &str| {
            pen.plain(steps.map_or_else(|| otherwise.to_owned(), |steps| count_with_noun(steps, "step")))
        };
        let so_far = if graph.is_complete { "" } else { " so far" };
        job.page.entry(
            "graph",
            pen.plain(format!(
                "{}, {}, {}{so_far}",
                count_with_noun(node_count, "node"),
                count_with_noun(edge_count, "edge"),
                count_with_noun(normal_form_count, "normal form")
            )),
        );
        job.page.entry("shortest", length(shortest, text_if_no_length));
        let has_cycle = graph.longest_distances().is_none();
        job.page.entry(
            "longest",
            length(longest, if has_cycle { "no bound: there is a cycle" } else { text_if_no_length }),
        );
    }
    job.drop_or_leak(graph);
    Ok(ExitStatus::yes_if(normal_form_count > 0))
}
