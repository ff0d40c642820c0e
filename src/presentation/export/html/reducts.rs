//! The reducts of a term as a web page. The page has the leftmost reduction, and as many nearby branches as fit.

use super::section::{Detail, ListedRedex, Section, folded, section};
use super::{button, page};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Sort};
use crate::presentation::document::glossary::{self, Entry};
use crate::presentation::export::svg::escaped;
use crate::presentation::export::{Export, Unexportable};
use crate::presentation::session::{Command, Patience, Session};
use crate::support::source::text::counted;
use rustc_hash::FxHashMap;

/// The most bytes that the terms of a page may take. This keeps the whole page under 3 MB.
const MOST_BYTES: usize = 2_800_000;
const LARGEST_REDUCT: usize = 3_000;
/// A leftmost reduction is followed this far to see whether it ends.
const LONGEST_LEFTMOST_REDUCTION: usize = 3_000;
/// The number of steps that a page shows of a leftmost reduction that does not end.
const STEPS_IF_ENDLESS: usize = 40;
const MOST_BRANCHES: usize = 400;

/// The session after a step, unless its term is too large for a page.
fn session_after(session: &Session, redex: &Redex) -> Option<Session> {
    let mut next = session.clone();
    next.apply(Command::Step(Some(session.place_of(redex)))).ok()?;
    (next.term().size() <= LARGEST_REDUCT).then_some(next)
}

/// The leftmost reduction, up to its normal form or to the last term before it repeats itself.
fn leftmost_reduction(start: &Session) -> Vec<Session> {
    let mut line = vec![start.clone()];
    while let Some(last) = line.last()
        && let Some(redex) = last.rules().nth(last.term(), 0)
    {
        match session_after(last, &redex).filter(|_| line.len() <= LONGEST_LEFTMOST_REDUCTION) {
            Some(next) if line.iter().any(|earlier| earlier.term() == next.term()) => break,
            Some(next) => line.push(next),
            None => {
                line.truncate(STEPS_IF_ENDLESS + 1);
                break;
            }
        }
    }
    line
}

/// The terms of a page, numbered as they are added.
#[derive(Default)]
struct PageTerms {
    terms: Vec<(Session, Section)>,
    numbers: FxHashMap<Expr, usize>,
    bytes: usize,
}

impl PageTerms {
    /// Adds the term of a session. Returns false, and adds nothing, if the page has no room for it.
    fn add(&mut self, export: &Export, session: &Session, detail: Detail) -> bool {
        crate::support::work::check();
        let section = section(export, session, detail);
        let fits = self.bytes + section.bytes() <= MOST_BYTES;
        if fits {
            self.bytes += section.bytes();
            self.numbers.insert(session.term().clone(), self.terms.len());
            self.terms.push((session.clone(), section));
        }
        fits
    }

    /// The terms of the leftmost reduction, in as much detail as lets all of them fit. The first and the last term
    /// always have every detail.
    fn of_leftmost_reduction(export: &Export, line: &[Session]) -> (PageTerms, Detail) {
        let attempt = |detail: Detail| {
            let mut reducts = PageTerms::default();
            let is_whole = line.iter().enumerate().all(|(step, session)| {
                let is_end = step == 0 || step + 1 == line.len();
                reducts.add(export, session, if is_end { Detail::Figures } else { detail })
            });
            (reducts, is_whole)
        };
        for detail in [Detail::Figures, Detail::Towers] {
            if let (reducts, true) = attempt(detail) {
                return (reducts, detail);
            }
        }
        (attempt(Detail::Text).0, Detail::Text)
    }

    /// Adds the terms that are one step off the leftmost reduction, then those that are two steps off it, and so on.
    fn add_branches(&mut self, export: &Export, detail: Detail) {
        let most = self.terms.len() + MOST_BRANCHES;
        let mut number = 0;
        while let Some((session, section)) = self.terms.get(number) {
            let next: Vec<Session> =
                section.choices.iter().filter_map(|choice| session_after(session, &choice.redex)).collect();
            for next in next {
                let is_new = !self.numbers.contains_key(next.term());
                if is_new && (self.terms.len() == most || !self.add(export, &next, detail)) {
                    return;
                }
            }
            number += 1;
        }
    }

    fn choice(&self, from: &Session, ListedRedex { redex, label, title, place, around }: &ListedRedex) -> String {
        let (link, note) = match self.numbers.get(&redex.contract(from.term())) {
            Some(number) => {
                let scene = self.terms[*number].0.scene(Patience::Waits);
                let units = scene.units().filter(|_| scene.has_garbage());
                (format!("data-to=\"{number}\""), units.map(|units| format!("leaves {}", counted(units, "unit"))))
            }
            None => ("disabled".to_owned(), Some("past this page's limit".to_owned())),
        };
        let around = around.map(|around| format!(" data-around=\"{around}\"")).unwrap_or_default();
        let note = note.unwrap_or_default();
        format!(
            "<button class=\"redex\" {link} data-place=\"{place}\"{around} title=\"{title}\">{label} <small>{note}</small></button>"
        )
    }

    fn html(&self) -> String {
        let section = |(number, (session, section)): (usize, &(Session, Section))| {
            let choices: String = section.choices.iter().map(|choice| self.choice(session, choice)).collect();
            let hidden = if number > 0 { " hidden" } else { "" };
            format!("<section{hidden}>{}{choices}{}</section>\n", section.above, section.below)
        };
        self.terms.iter().enumerate().map(section).collect()
    }
}

/// The legend, which explains the dots of the towers, the defined names and the forms of the calculus.
fn legend(export: &Export, session: &Session) -> String {
    let scene = session.scene(Patience::Waits);
    let dots = "Each dot is a unit of garbage that the part above it puts into the image, which is the term translated \
                into the λ-calculus. A tall tower of dots is written as a number. The bound is the most β-steps that \
                the image can take.";
    let dots =
        if scene.has_garbage() { format!("<p><span class=\"units\">●</span> {dots}</p>") } else { String::new() };
    let names = folded(export, &scene, "What the names stand for", |writer| writer.definitions());
    let entry =
        |(sign, meaning): &Entry| format!("<dt><code>{}</code></dt><dd>{}</dd>", escaped(sign), escaped(meaning));
    let forms: String = glossary::of_forms(session.state().calculus).iter().map(entry).collect();
    let names = names.replacen("<details>", "<details open>", 1);
    format!("{dots}{names}<details><summary>How to read a term</summary><dl>{forms}</dl></details>")
}

pub fn of_term(export: &Export, session: &Session) -> Result<String, Unexportable> {
    if session.term().size() > LARGEST_REDUCT {
        return Err(Unexportable::TooLargeToClick);
    }
    let line = leftmost_reduction(session);
    let (mut reducts, detail) = PageTerms::of_leftmost_reduction(export, &line);
    if reducts.terms.is_empty() {
        return Err(Unexportable::TooLargeToClick);
    }
    let steps = reducts.terms.len() - 1;
    let is_ended = reducts.terms[steps].0.chosen.is_none();
    reducts.add_branches(export, detail);
    let is_closed = |(from, _): &(Session, Section)| {
        from.rules().each_step(from.term(), |reduct| reducts.numbers.contains_key(&reduct))
    };
    let extent = match reducts.terms.iter().all(is_closed) {
        true => format!("This page has all {} that it reduces to.", counted(reducts.terms.len(), "term")),
        false => format!(
            "This page has {} {} of the leftmost reduction, and the {} nearest to it; its limit is 3 MB.",
            if is_ended { "all" } else { "the first" },
            counted(steps, "step"),
            counted(reducts.terms.len() - steps - 1, "term")
        ),
    };
    let notation = session.notation(export.pen);
    let body = [
        format!("<p class=\"caption\">{}</p>\n", escaped(&session.display.caption)),
        reducts.html(),
        format!(
            "<footer>{}<p>A term of {}. Click a redex to take its step. {extent}</p></footer>\n",
            legend(export, session),
            escaped(notation.calculus.name)
        ),
    ];
    let controls =
        [button("back", "Back"), button("next", "Step"), button("start", "Start"), "<output></output>".to_owned()];
    Ok(page(export, &notation.brief(session.term(), Sort::Term, 60).text(), &controls.concat(), &body.concat()))
}
