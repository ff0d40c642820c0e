//! The Redexes pane: the list, and the chosen step's rule with what its letters stand for.

use super::{Content, Size, pointer, window};
use crate::rewrite::Redex;
use crate::session::{SMALL_IMAGE, Session};
use crate::syntax::Child;
use crate::view::{Emphasis, Line, Pen, Target, Tone};

pub fn redexes(session: &Session, pen: Pen, [columns, rows]: Size) -> Content {
    let mut content = Content::titled(pen, "Redexes");
    let Some(chosen) = &session.chosen else {
        content.lines = (pen.say("None: this is a normal form.", Tone::Good)).wrapped(columns);
        return content;
    };
    let (rules, row) = (session.rules(), session.chosen_row());
    let count = rules.count(session.term());
    let mut explanation = pen.say(chosen.rule.schema, Tone::Rule).wrapped(columns);
    let listed = window(count, row, count.min(rows.saturating_sub(explanation.len() + 1).max(rows.min(2))));
    if listed.len() < count {
        content.subtitle(pen, pen.plain(format!("{} of {count}", row + 1)));
    }
    if session.settings.translation.has_garbage && session.translator().is_ok() {
        content.corner = pen.dim("units");
    }
    content.lines.extend(
        listed
            .filter_map(|n| rules.nth(session.term(), n))
            .map(|redex| entry(session, pen, columns, &redex, redex.path == chosen.path)),
    );
    explanation.extend(letters(
        session,
        pen,
        [columns, rows.saturating_sub(content.lines.len() + explanation.len()).max(1)],
        chosen,
    ));
    if content.lines.len() + explanation.len() < rows {
        content.lines.push(Line::default());
    }
    content.lines.extend(explanation);
    content
}

fn part(session: &Session, pen: Pen, path: &[Child], columns: usize) -> Line {
    let (term, calculus) = (&session.named().expr, session.state().calculus);
    let Some(part) = term.at(path) else { return Line::default() };
    let (scope, sort) = (term.scope_at(path), calculus.sort_at(term, path));
    pen.brief(pen.printer(calculus), &part.abbreviated(columns, session.names()).in_scope(&scope), sort, columns)
}

/// `▸ π {f (a :: [])} (b :: [])   8 → 6`
fn entry(session: &Session, pen: Pen, columns: usize, redex: &Redex, is_chosen: bool) -> Line {
    let is_quick = session.term().size() <= SMALL_IMAGE / 4;
    let after = || session.translator().ok().filter(|_| is_quick)?.units(&redex.contract(session.term())).ok();
    let units = session
        .measure(session.current)
        .ok()
        .filter(|_| session.settings.translation.has_garbage)
        .zip(if is_chosen { session.units_after() } else { after() });
    let units =
        units.map(|((_, before), after)| pen.say(format!(" {before} → {after}"), Tone::Garbage)).unwrap_or_default();
    let rule = pointer(pen, is_chosen) + pen.say(format!("{} ", redex.rule.symbol), Tone::Rule);
    let room = columns.saturating_sub(rule.width() + units.width());
    let text =
        part(session, pen, &redex.path, room).emphasised(if is_chosen { Emphasis::Chosen } else { Emphasis::None });
    (rule + text.padded(room) + units).aimed(Target::Node(session.term().position(&redex.path)))
}

/// `t = f   l = a :: []   E = b :: []`, shortened until it fits.
fn letters(session: &Session, pen: Pen, [columns, rows]: Size, redex: &Redex) -> Vec<Line> {
    let packed = |each: usize| {
        let mut lines = vec![Line::default()];
        for (letter, path) in redex.rule.letters {
            let meaning =
                pen.say(letter, Tone::Rule) + pen.dim(" = ") + part(session, pen, &redex.path.join(path), each);
            match lines.last_mut() {
                Some(line) if line.width() == 0 => *line = meaning,
                Some(line) if line.width() + 2 + meaning.width() <= columns => *line += Line::blank(2) + meaning,
                _ => lines.push(meaning),
            }
        }
        lines
    };
    let widths = [columns.saturating_sub(5), columns / 2, columns / 3, columns / 4, columns / 6];
    widths.into_iter().map(packed).find(|lines| lines.len() <= rows).unwrap_or_else(|| packed(3))
}
