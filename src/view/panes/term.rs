//! The Term pane: the term with the chosen redex marked, and what that step gives.

use super::excerpt::Excerpt;
use super::{Content, Size};
use crate::notation::Tag;
use crate::session::{Pane, Session};
use crate::syntax::{Expr, Form, Name, Path, Sort};
use crate::typing::Verdict;
use crate::view::{Emphasis, Line, Pen, Tone};

pub fn term(session: &Session, pen: Pen, [columns, rows]: Size) -> Content {
    let (state, mut content) = (session.state(), Content::titled(pen, "Term"));
    let printer = pen.printer(state.calculus);
    let typing = session.typing().and_then(|typing| typing.as_ref().ok());
    match typing.map(|typing| (typing.verdict(), &typing.ty)) {
        Some((Verdict::Typed, Some(ty))) => content.subtitle(
            pen,
            pen.dim("type ")
                + pen.brief(printer, &ty.abbreviated(columns, session.names()), Sort::Type, columns.saturating_sub(14)),
        ),
        Some((Verdict::Untypable, _)) => content.subtitle(pen, pen.say("untypable", Tone::Bad)),
        Some((Verdict::NeedsAnnotation, _)) => content.subtitle(pen, pen.say("needs an annotation", Tone::Bad)),
        _ => {}
    }
    let shown =
        excerpt(session, &session.named().expr, &session.cursor(), &state.folds, (columns * rows).clamp(400, 3000));
    let last = state.last_path();
    let marks = [
        (session.stray_cursor(), Emphasis::Cursor),
        (
            typing
                .and_then(|typing| typing.failure.as_ref())
                .map(|failure| &failure.path)
                .filter(|path| shown.extent(path).len() < 4),
            Emphasis::Clash,
        ),
        (session.chosen.as_ref().map(|redex| &redex.path), Emphasis::Chosen),
        (last, Emphasis::Changed),
    ];
    let marks = marks.map(|(path, emphasis)| (path.map_or(0..0, |path| shown.extent(path)), emphasis));
    let emphasis = |tag: &Tag| {
        marks.iter().find(|(extent, _)| tag.meets(extent)).map_or(Emphasis::None, |(_, emphasis)| *emphasis)
    };
    let lines = pen.block(printer, &shown.expr, Sort::Term, [columns, rows / 2], &emphasis);
    // A line under a short redex shows it even where styles are lost.
    let underline = |line: &Line| line.clone().underlined(Emphasis::Chosen, pen.pick("─", "-"), Tone::Rule);
    let underlined: Vec<Line> = lines.iter().flat_map(underline).collect();
    let has_room = underlined.len() <= lines.len() + 2 && underlined.len() + usize::from(lines.len() > 1) <= rows;
    let lines = if has_room { underlined } else { lines };
    content.scrolled(
        pen,
        lines,
        rows,
        &[Emphasis::Cursor, Emphasis::Chosen],
        &session.display.scroll[Pane::Term as usize],
    );
    if !shown.is_whole {
        content.subtitle(pen, pen.dim(format!("{} nodes", session.term().size())));
    }
    let left = rows - content.lines.len();
    content.lines.extend(preview(session, pen, [columns, left]));
    content
}

/// `→π` and the term after the chosen step.
fn preview(session: &Session, pen: Pen, [columns, rows]: Size) -> Vec<Line> {
    let (Some(redex), Some(reduct)) =
        (&session.chosen, session.reduct().filter(|reduct| rows > 0 && reduct.size() < 20_000))
    else {
        return Vec::new();
    };
    let (printer, arrow) =
        (pen.printer(session.state().calculus), pen.say(format!("→{} ", redex.rule.symbol), Tone::Rule));
    let (named, columns) = (printer.named(reduct), columns.saturating_sub(arrow.width()).max(4));
    let block =
        |expr: &Expr, columns: usize| pen.block(printer, expr, Sort::Term, [columns, rows], &|_| Emphasis::None);
    let whole = (reduct.size() <= columns * rows)
        .then(|| block(&excerpt(session, &named, &redex.path, &[], reduct.size()).expr, columns));
    // Without room for all of it, only what takes the redex's place is shown.
    let lines = whole.filter(|lines| lines.len() <= rows).unwrap_or_else(|| {
        let (part, mut budget) = (named.detached(&redex.path).unwrap_or_else(|| named.clone()), columns * rows);
        let around = || pen.dim(if redex.path.is_empty() { "" } else { "… " });
        loop {
            let mut lines = block(&part.abridged(budget), columns.saturating_sub(2 * around().width()).max(4));
            if lines.len() <= rows || budget < 4 {
                lines[0] = around() + std::mem::take(&mut lines[0]);
                lines.last_mut().into_iter().for_each(|last| *last += Line::blank(1) + around());
                break lines;
            }
            budget = budget.min(part.size()) * 2 / 3;
        }
    });
    let (indent, mut arrow) = (arrow.width(), Some(arrow));
    lines.into_iter().take(rows).map(|line| arrow.take().unwrap_or_default().padded(indent) + line.unaimed()).collect()
}

/// A whole term with names for its definitions and numerals.
pub fn with_names(session: &Session, term: &Expr, focus: Option<&Path>) -> Expr {
    excerpt(session, term, focus.unwrap_or(&Path::default()), &[], term.size()).expr
}

fn excerpt(session: &Session, whole: &Expr, focus: &Path, folds: &[Path], budget: usize) -> Excerpt {
    let at = whole.position(focus);
    let folded: Vec<usize> =
        folds.iter().filter(|fold| whole.at(fold).is_some()).map(|fold| whole.position(fold)).collect();
    let fold = |position: usize, part: &Expr| {
        let hides_focus = session.display.follows && position < at && at < position + part.size();
        let is_nameable = session.display.shows_names && !hides_focus && part.size() > 1 && part.loose() == 0;
        let defined = || part.name_among(session.names());
        let name =
            is_nameable.then(|| defined().or_else(|| numeral(part).map(|n| Name::from(&format!("#{n}"))))).flatten();
        name.or_else(|| folded.contains(&position).then(Name::default))
    };
    Excerpt::new(whole, focus, budget, &fold)
}

/// `n`, if this is `λs. λz. s (… (s z))` as some calculus writes it.
fn numeral(term: &Expr) -> Option<usize> {
    let mut body = term.as_binder(Form::TypeLam).unwrap_or(term).as_lam()?.as_lam()?;
    // Each μ puts s and z one binder further away.
    let (mut n, mut depth) = (0, 0);
    let returns = |l: &Expr| match (l.form(), l.as_sel()) {
        (Form::Nil | Form::Bound(0), _) => true,
        (_, Some(v)) => {
            v.form() == Form::Bound(0)
                || v.as_cut().is_some_and(|(x, l)| x.form() == Form::Bound(0) && l.form() == Form::Nil)
        }
        _ => false,
    };
    while body.form() != Form::Bound(depth) {
        depth += u32::from(matches!(body.form(), Form::Mu(_)));
        let call = if matches!(body.form(), Form::Braces | Form::Mu(_)) { body.body() } else { body };
        let (s, u) = match (call.form(), call.children()) {
            (Form::App, [s, u]) => (s, u),
            (Form::GApp, [s, u, l]) if returns(l) => (s, u),
            (Form::Cut, [s, l]) => (s, l.as_cons().filter(|(_, l)| returns(l))?.0),
            _ => return None,
        };
        (body, n) = (Some(u).filter(|_| s.form() == Form::Bound(depth + 1))?, n + 1);
    }
    Some(n)
}
