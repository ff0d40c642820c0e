//! Writes the HTML section for one term on a page of reducts. The section shows the term with its towers, its type, its
//! redexes, its image and its derivation.
//!
//! The *image* is the term's translation into the λ-calculus. The translation adds a dummy argument, the *garbage*, in
//! which each `s(…)` is a *unit*. A *tower* is the nest of units `s(…s(g))` that one node of the term contributes.

use super::{classes, line};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::typing::TypingVerdict;
use crate::presentation::document::{
    ClickTarget, DescribedStep, Excerpt, ExprFormatter, Highlight, TermWithTowers, TokenWithTowers, sentence,
};
use crate::presentation::export::block_writer::{BlockWriter, PageWidth};
use crate::presentation::export::svg::escaped;
use crate::presentation::export::{Export, ExportError, grid};
use crate::presentation::session::{Bound, Scene, Session, WaitPolicy};
use crate::support::source::text::count_with_noun;
use std::ops::Range;

/// The width of a redex in the list under a term, in columns.
const REDEX_COLUMNS: usize = 36;
const PAGE_WIDTH: PageWidth = PageWidth { columns: 100, is_typeset: false };
/// A term with more nodes than this is shown without its image and its derivation.
const LARGEST_WITH_FIGURES: usize = 150;

/// How much a page says of each term. The terms of a long reduction get less detail, so that all of them fit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// The term is plain text, with its type and its first redex.
    Text,
    /// The term has its towers, and its redexes can be clicked.
    Towers,
    /// The term has its image and its derivation too.
    Figures,
}

/// A redex in the list under a term.
pub struct ListedRedex {
    pub redex: Redex,
    /// The HTML on the redex's button.
    pub label: String,
    /// The step in words.
    pub title: String,
    /// The pre-order position of the redex's root in the term. Two redexes share a position if two rules match there.
    pub position: usize,
    /// The index in the list of the innermost redex that contains this one.
    pub enclosing_redex: Option<usize>,
}

/// The HTML of one term, in two pieces that go above and below the buttons for its redexes. The buttons are written
/// later, because their links depend on which terms fit on the page.
pub struct Section {
    pub above: String,
    pub redexes: Vec<ListedRedex>,
    pub below: String,
}

impl Section {
    /// Returns an upper estimate of the bytes that the section takes in the page.
    pub fn bytes(&self) -> usize {
        const MARKUP_BYTES: usize = 160;
        let redexes = self.redexes.iter().map(|listed| listed.label.len() + listed.title.len() + MARKUP_BYTES);
        MARKUP_BYTES + self.above.len() + self.below.len() + redexes.sum::<usize>()
    }
}

/// Writes the HTML attributes of one token of the term: its style, the innermost redex around it, and the height of its
/// tower.
fn attributes(
    export: &Export,
    redex_ranges: &[Range<usize>],
    TokenWithTowers { text, towers }: &TokenWithTowers,
) -> String {
    // Plain text has only the class `c0`, and needs no attribute.
    let class = Some(classes(export.palette.style(text))).filter(|class| class != "c0");
    let contains_token =
        |extent: &Range<usize>| matches!(text.target, Some(ClickTarget::Node(node)) if extent.contains(&node));
    // A token has one tower for each frame of an animation, and a page has only one frame.
    let height = towers.first().map(|tower| tower.height).filter(|height| *height > 0);
    let attributes = [
        class.map(|class| format!(" class=\"{class}\"")),
        redex_ranges.iter().rposition(contains_token).map(|redex| format!(" data-in=\"{redex}\"")),
        height.map(|height| format!(" data-tower=\"{height}\"")),
    ];
    attributes.into_iter().flatten().collect()
}

/// Writes the term as HTML with its towers. The browser may break a line only at a space.
fn term_with_towers_html(
    export: &Export,
    scene: &Scene,
    formatter: ExprFormatter,
    term: &Expr,
    redex_ranges: &[Range<usize>],
) -> String {
    let starts: Vec<usize> = redex_ranges.iter().map(|extent| extent.start).collect();
    let towers = if scene.has_garbage() { scene.towers() } else { &[] };
    // No abbreviation may hide the root of a listed redex.
    let shown = Excerpt::whole(formatter.abbreviated_except_at(term, &starts));
    let term_with_towers = TermWithTowers::new(formatter, term, &shown, &[towers], &|_| Highlight::default());
    let word = |word: &[TokenWithTowers]| {
        let tokens: Vec<(String, &str)> =
            word.iter().map(|token| (attributes(export, redex_ranges, token), &*token.text.text)).collect();
        // Neighbouring tokens with equal attributes share one `span`, but each tower needs a `span` of its own.
        let alike = tokens.chunk_by(|one, next| one.0 == next.0 && !one.0.contains("data-tower"));
        let html_span = |alike: &[(String, &str)]| {
            let text = escaped(&String::from_iter(alike.iter().map(|(_, text)| *text)));
            if alike[0].0.is_empty() { text } else { format!("<span{}>{text}</span>", alike[0].0) }
        };
        format!("<span>{}</span>", String::from_iter(alike.map(html_span)))
    };
    term_with_towers.0.split_inclusive(|token| token.text.text.ends_with(' ')).map(word).collect()
}

/// Writes a line with the term's type, its units, its bound and the number of its redexes. The *bound* is the length of
/// the image's longest β-reduction.
fn summary(export: &Export, scene: &Scene, formatter: ExprFormatter, detail: Detail) -> String {
    let typing = scene.typing_if_ready();
    let ty = match typing.map(|typing| (typing.verdict(), &typing.ty)) {
        Some((TypingVerdict::Typed, Some(ty))) => {
            Some(format!("type <code>{}</code>", line(export.palette, &formatter.one_line_within(ty, Sort::Type, 200))))
        }
        Some((TypingVerdict::Untypable, _)) => Some("untypable".to_owned()),
        Some((TypingVerdict::NeedsAnnotation, _)) => Some("its type needs an annotation".to_owned()),
        _ => None,
    };
    let unit_count = scene.garbage();
    // `has_bound` is false for a translation such as plain CPS, whose bound does not limit the term's own reductions.
    let has_quick_bound = detail == Detail::Figures && scene.term().size() <= LARGEST_WITH_FIGURES && scene.has_bound();
    let bound = (has_quick_bound && scene.state().is_typed).then(|| scene.bound(scene.current));
    let bound = bound.and_then(Bound::found).map(|bound| format!("bound {bound}"));
    let redexes = match scene.rules().redex_count(scene.term()) {
        0 => "normal form".to_owned(),
        count => count_with_noun(count, "redex"),
    };
    let units = unit_count
        .map(|count| format!("<strong class=\"units\">{}</strong> of garbage", count_with_noun(count, "unit")));
    Vec::from_iter([ty, units, bound, Some(redexes)].into_iter().flatten()).join(" · ")
}

/// Writes a collapsed `details` element that contains, as plain text, the blocks that `write` makes. The result is
/// empty if there are no blocks.
pub fn details_element(
    export: &Export,
    scene: &Scene,
    heading: &str,
    write: impl FnOnce(&mut BlockWriter) -> Result<(), ExportError>,
) -> String {
    let mut writer = BlockWriter::new(scene, export.pen, PAGE_WIDTH);
    if write(&mut writer).is_err() || writer.blocks.is_empty() {
        return String::new();
    }
    let text = grid::text(&writer.blocks, export.pen, PAGE_WIDTH.columns);
    format!("<details><summary>{}</summary><pre>{}</pre></details>", escaped(heading), escaped(text.trim_end()))
}

/// Writes the section for the session's current term.
pub fn section(export: &Export, session: &Session, detail: Detail) -> Section {
    let scene = session.scene(WaitPolicy::Waits);
    let formatter = session.formatter(export.pen);
    let term = &formatter.printer().with_binders_renamed_apart(session.term());
    let most_listed = if detail == Detail::Text { 1 } else { 20 };
    let redexes: Vec<Redex> = session.rules().redexes(term).take(most_listed).collect();
    let redex_ranges: Vec<Range<usize>> = redexes.iter().map(|redex| term.positions_at(&redex.path)).collect();
    let listed_redex = |(redex_index, redex): (usize, &Redex)| {
        let part = formatter.part_in_one_line(&term.locate(&redex.path), REDEX_COLUMNS, &|_| Highlight::default());
        let arrow = line(export.palette, &export.pen.arrow(redex.rule.symbol));
        let is_around = |outer: &Range<usize>| {
            outer.start < redex_ranges[redex_index].start && outer.contains(&redex_ranges[redex_index].start)
        };
        ListedRedex {
            redex: redex.clone(),
            label: format!("{arrow} <code>{}</code>", escaped(&part.text())),
            title: escaped(&sentence(&DescribedStep::new(formatter, term, redex), None).text()),
            position: redex_ranges[redex_index].start,
            enclosing_redex: redex_ranges[..redex_index].iter().rposition(is_around),
        }
    };
    let shown = match detail {
        Detail::Text => {
            let starts: Vec<usize> = redex_ranges.iter().map(|extent| extent.start).collect();
            let abbreviated = formatter.abbreviated_except_at(term, &starts);
            escaped(&export.pen.expr_line(formatter.printer(), &abbreviated, Sort::Term).text())
        }
        Detail::Towers | Detail::Figures => term_with_towers_html(export, &scene, formatter, term, &redex_ranges),
    };
    let unlisted_count = session.rules().redex_count(term) - redexes.len();
    let mut below =
        if unlisted_count > 0 { format!("<p><small>and {unlisted_count} more</small></p>") } else { String::new() };
    if detail == Detail::Figures && term.size() <= LARGEST_WITH_FIGURES {
        if let Ok(translator) = session.translator() {
            let heading = format!("Image under {}", translator.translation.name);
            below += &details_element(export, &scene, &heading, |writer| writer.image());
        }
        if session.state().is_typed {
            below += &details_element(export, &scene, "Derivation", |writer| writer.derivation());
        }
    }
    Section {
        above: format!("<p class=\"term\">{shown}</p><p>{}</p>", summary(export, &scene, formatter, detail)),
        redexes: redexes.iter().enumerate().map(listed_redex).collect(),
        below,
    }
}
