//! The image pane: the image with the chosen redex's part and its doomed units marked.

use super::derivation::centred;
use super::excerpt::Excerpt;
use super::{Content, Size, beside, chart, witness, working};
use crate::notation::text::counted;
use crate::notation::{Ink, Printer, Tag};
use crate::session::{Bound, ImageView, Pane, SMALL_IMAGE, Session};
use crate::syntax::build::free;
use crate::syntax::{Expr, Form, Path, Role, Sort};
use crate::translate::{Refusal, Simulation, Translator, Verdict};
use crate::view::{Emphasis, Line, Pen, ProofTree, Sequents, Tone, extent};
use std::ops::Range;

/// How many nodes of a large term have their image shown.
const NEAR_THE_CURSOR: usize = 160;
const FOLLOWED: [Emphasis; 4] = [Emphasis::Clash, Emphasis::Cursor, Emphasis::Doomed, Emphasis::Chosen];

pub fn image(session: &Session, pen: Pen, [columns, rows]: Size) -> Content {
    let (translation, display) = (session.settings.translation, &session.display);
    let mut content = Content::titled(pen, &format!("{} image", translation.name));
    let (translator, nodes) =
        match session.translator().and_then(|translator| Ok((translator, session.measure(session.current)?.0))) {
            Ok(found) => found,
            Err(refusal) => {
                return Content { lines: pen.plain(format!("No image: {refusal}.")).wrapped(columns), ..content };
            }
        };
    content.subtitle(pen, pen.say(counted(session.units().unwrap_or(0), "unit"), Tone::Garbage));
    match session.bound(session.current) {
        _ if !translation.has_garbage || session.inside.is_some() => {}
        Bound::Found(bound) => content.subtitle(pen, pen.plain(format!("bound {bound}"))),
        Bound::Working => content.subtitle(pen, pen.dim("bound …")),
        Bound::OutOfReach => content
            .subtitle(pen, pen.dim(if session.state().is_typed { "bound not counted" } else { "no bound found" })),
    }
    if nodes > SMALL_IMAGE {
        content.subtitle(pen, pen.dim("near the cursor"));
    }
    if display.image == ImageView::Typing {
        content.lines = typing(session, pen, translator, [columns, rows]);
        return content;
    }
    let view = View { session, pen, translator, nodes };
    let simulation = session.chosen.as_ref().and_then(|_| session.simulation());
    let scroll = &display.scroll[Pane::Image as usize];
    if display.compares {
        content.lines = view.compared([columns, rows]);
        return content;
    }
    let mut status = witness::status(session, pen, simulation).wrapped(columns);
    status.truncate(rows.saturating_sub(2).clamp(1, 3));
    let room = rows.saturating_sub(status.len()).max(1);
    match simulation {
        Some(Ok(simulation)) if !simulation.verdict.is_simulated() => {
            content.lines = view.parted(simulation, [columns, room])
        }
        _ => content.scrolled(
            pen,
            view.lines(simulation.and_then(|found| found.as_ref().ok()), [columns, room]),
            room,
            &FOLLOWED,
            scroll,
        ),
    }
    let spare = room.saturating_sub(content.lines.len());
    let tall = if spare > 3 { chart::tall(session, pen, columns) } else { Vec::new() };
    if content.corner.width() == 0 && tall.is_empty() {
        content.corner = chart::small(session, pen, columns.saturating_sub(content.title.width() + 6));
    }
    let ty = session
        .typing()
        .and_then(|typing| typing.as_ref().ok())
        .and_then(|typing| typing.ty.as_ref().filter(|ty| typing.failure.is_none() && ty.size() < 2000));
    if let Some(ty) = ty.filter(|_| spare > tall.len()) {
        content.lines.push(
            Line::of(": ", Tone::Sign)
                + pen.brief(pen.printer(translator.target()), &translation.bar(ty), Sort::Type, columns - 2),
        );
    }
    content.lines.resize(room.saturating_sub(tall.len()), Line::default());
    content.lines.extend(tall.into_iter().chain(status));
    content
}

#[derive(Clone, Copy)]
struct View<'a> {
    session: &'a Session,
    pen: Pen,
    translator: Translator,
    /// The size of the whole image.
    nodes: usize,
}

impl View<'_> {
    /// The colon notation has source text in it, so this prints the source's forms too.
    fn printer(self) -> Printer {
        Printer { compact: self.session.display.image != ImageView::Raw, ..self.pen.printer(self.translator.via()) }
    }

    fn lines(self, simulation: Option<&Simulation>, size: Size) -> Vec<Line> {
        match (&self.session.inside, simulation) {
            (Some(inside), Some(simulation)) => self.inside(&inside.image, simulation, inside.played, size),
            _ => self
                .of_term(simulation, size)
                .unwrap_or_else(|refusal| self.pen.plain(refusal.to_string()).wrapped(size[0])),
        }
    }

    /// The image of the term, or of the part near the cursor. Its nodes know which source node made them.
    fn of_term(self, simulation: Option<&Simulation>, size: Size) -> Result<Vec<Line>, Refusal> {
        let (session, state) = (self.session, self.session.state());
        let (whole, folds) = (self.translator.twin(&session.named().expr)?, &state.folds);
        let folded = state.folded();
        let budget = if self.nodes <= SMALL_IMAGE { usize::MAX / 8 } else { NEAR_THE_CURSOR };
        let source = Excerpt::new(&whole, &session.cursor(), budget, &|position, _| {
            folded.contains(&position).then(Default::default)
        });
        let translator = Translator { source: self.translator.via(), ..self.translator };
        let is_colon = session.display.image == ImageView::Colon;
        let image = if is_colon { self.unfolded(translator, &source.expr)? } else { translator.image(&source.expr)? };
        let image = if source.starts_at_root() { image } else { in_context(image, translator) };
        let is_exact = source.is_whole && folds.is_empty() && !is_colon;
        let doomed =
            simulation.filter(|_| is_exact).map(|simulation| doomed(&image, simulation, 0)).unwrap_or_default();
        let last = state.last_path();
        let marks = [
            (session.stray_cursor(), Emphasis::Cursor),
            (session.chosen.as_ref().map(|redex| &redex.path), Emphasis::Chosen),
            (last, Emphasis::Changed),
        ];
        let marks = marks.map(|(path, emphasis)| (path.map_or(0..0, |path| extent(&whole, path)), emphasis));
        let emphasis = |tag: &Tag| {
            let from = marks.iter().find(|(extent, _)| extent.contains(&(tag.origin as usize).wrapping_sub(1)));
            if is_doomed(tag, &doomed) {
                Emphasis::Doomed
            } else {
                from.map_or(Emphasis::None, |(_, emphasis)| *emphasis)
            }
        };
        Ok(self.pen.block(self.printer(), &image, Sort::Term, size, &emphasis))
    }

    fn unfolded(self, translator: Translator, source: &Expr) -> Result<Expr, Refusal> {
        let clauses = &self.session.display.clauses;
        let is_complete =
            |image: &Expr| image.find(|part, _| Some(matches!(part.form(), Form::Colon | Form::Bar))).is_empty();
        clauses.set(clauses.get().min(2 * source.size()));
        while clauses.get() > 0 && is_complete(&translator.unfolded(source, clauses.get() - 1)?) {
            clauses.set(clauses.get() - 1);
        }
        translator.unfolded(source, clauses.get())
    }

    /// An image that is no longer the image of a term, around the marked parts.
    fn marked(self, image: &Expr, marks: &[(&Path, Emphasis)], doomed: &[Range<usize>], size: Size) -> Vec<Line> {
        let printer = self.printer();
        let shown = Excerpt::new(
            &printer.named(image),
            marks.first().map_or(&[], |(path, _)| &path[..]),
            SMALL_IMAGE,
            &|_, _| None,
        );
        let marks: Vec<(Range<usize>, Emphasis)> =
            marks.iter().map(|(path, emphasis)| (shown.extent(path), *emphasis)).collect();
        let emphasis = |tag: &Tag| match marks.iter().find(|(extent, _)| tag.meets(extent)) {
            _ if shown.is_whole && is_doomed(tag, doomed) => Emphasis::Doomed,
            found => found.map_or(Emphasis::None, |(_, emphasis)| *emphasis),
        };
        self.pen.block(printer, &shown.expr, Sort::Term, size, &emphasis).into_iter().map(Line::unaimed).collect()
    }

    fn inside(self, image: &Expr, simulation: &Simulation, played: usize, size: Size) -> Vec<Line> {
        let marks = [
            (&simulation.steps[played].redex.path, Emphasis::Chosen),
            (&simulation.steps[played - 1].redex.path, Emphasis::Changed),
        ];
        // Only the unit that goes next is marked for a garbage step, or the eye would not find it.
        let next = simulation.steps[played].ledger.spent > 0;
        let doomed = if image.size() <= SMALL_IMAGE { doomed(image, simulation, played) } else { Vec::new() };
        self.marked(image, &marks, &doomed[..if next { 1 } else { usize::MAX }.min(doomed.len())], size)
    }

    /// Both images of a step that has no witness, each marked from where they part.
    fn parted(self, simulation: &Simulation, [columns, rows]: Size) -> Vec<Line> {
        let (parting, mut content) = (simulation.parting(), Content::default());
        for (label, image) in ["before", "after"].into_iter().zip(&simulation.images) {
            let (size, mut label) = ([columns.saturating_sub(7).max(4), (rows / 2).max(1)], Some(self.pen.dim(label)));
            let lines = self.marked(image, &[(&parting, Emphasis::Clash)], &[], size);
            let marked = |line: Line| line.underlined(Emphasis::Clash, "^", Tone::Bad);
            let lines = if 2 * lines.len() <= size[1] { lines.into_iter().flat_map(marked).collect() } else { lines };
            let first = content.lines.len();
            content.scrolled(
                self.pen,
                lines,
                size[1],
                &FOLLOWED,
                &self.session.display.scroll[Pane::Image as usize].clone(),
            );
            for line in &mut content.lines[first..] {
                *line = label.take().unwrap_or_default().padded(7) + std::mem::take(line);
            }
        }
        content.lines
    }

    /// This translation beside its counterpart, each with its verdict on the chosen step.
    fn compared(self, [columns, rows]: Size) -> Vec<Line> {
        let (session, pen, half) = (self.session, self.pen, columns.saturating_sub(3) / 2);
        let side = |translator: Translator, simulation: Option<&Result<Simulation, String>>| {
            let verdict = witness::verdict(session, pen, simulation);
            let mut content = Content {
                lines: vec![pen.cut(pen.say(translator.translation.name, Tone::Strong) + verdict, half)],
                ..Content::default()
            };
            let (view, size) = (View { translator, ..self }, [half.max(4), rows - 1]);
            let simulation = simulation.and_then(|found| found.as_ref().ok());
            let lines = if translator == self.translator {
                view.lines(simulation, size)
            } else {
                view.of_term(simulation, size).unwrap_or_default()
            };
            let own = &session.display.scroll[Pane::Image as usize];
            let borrowed = own.clone();
            content.scrolled(
                pen,
                lines,
                size[1],
                &FOLLOWED,
                if translator == self.translator { own } else { &borrowed },
            );
            if simulation.is_some_and(|simulation| simulation.verdict == Verdict::Collapsed)
                && content.lines.len() < rows
            {
                content.lines.push(pen.say("= the image after the step", Tone::Bad));
            }
            content.lines
        };
        let chosen = session.chosen.as_ref();
        let other = match self.translator.counterpart() {
            Ok(other) => side(other, chosen.and_then(|_| session.other_simulation())),
            Err(refusal) => pen.plain(refusal.to_string()).wrapped(half),
        };
        let divider = vec![Line::of(pen.pick("│", "|"), Tone::Dim); rows];
        beside(side(self.translator, chosen.and_then(|_| session.simulation())), half + 1, beside(divider, 2, other))
    }
}

/// `(T : G, K)` for the image `λgk.(T : g, k)` of an inner part, whose garbage and continuation come from what is not shown.
fn in_context(image: Expr, translator: Translator) -> Expr {
    let unknowns: &[&str] = if translator.translation.has_garbage { &["G", "K"] } else { &["K"] };
    unknowns
        .iter()
        .fold(image, |image, name| image.as_lam().map_or_else(|| image.clone(), |body| body.instantiate(&free(*name))))
}

fn is_doomed(tag: &Tag, doomed: &[Range<usize>]) -> bool {
    tag.ink != Ink::Barred && doomed.iter().any(|unit| tag.meets(unit))
}

/// The units of `image` that the rest of the witness spends, itself or in a copy: each as its application and its `s`.
fn doomed(image: &Expr, simulation: &Simulation, played: usize) -> Vec<Range<usize>> {
    let (mut labelled, mut doomed) = (image.numbered(), Vec::new());
    for step in simulation.steps[played..].iter().take(200) {
        if let Some(unit) = labelled.at(&step.redex.path).filter(|redex| redex.mark().role() == Role::Unit) {
            let position = unit.mark().origin() as usize - 1;
            doomed.push(position..position + 1 + unit.body().size());
        }
        labelled = step.redex.contract(&labelled);
    }
    doomed
}

/// The image's own derivation in the target.
fn typing(session: &Session, pen: Pen, translator: Translator, size: Size) -> Vec<Line> {
    match session.image_typing() {
        Some(Ok(typing)) => {
            let sequents = Sequents::new(pen, translator.target(), typing);
            let tree = typing
                .derivation
                .at(0)
                .map(|root| ProofTree::fitted(sequents, root, [size[0], size[1] - 1], None, &|_| false));
            let lines = centred(tree.map(|tree| tree.draw(&(0..0), None)).unwrap_or_default(), [size[0], size[1] - 1]);
            [sequents.legend(size[0])].into_iter().chain(lines.into_iter().map(Line::unaimed)).collect()
        }
        Some(Err(why)) => pen.plain(why).wrapped(size[0]),
        None => vec![working(pen)],
    }
}
