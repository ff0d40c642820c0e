//! Exports the reducts of a term as a web page, on which a click on a redex takes that step.
//!
//! The page cannot reduce terms itself, so every term that it can reach is computed here. The page has the terms of the
//! leftmost reduction, and as many nearby terms as fit. Each term is held in a `Session`, which is the stepper's state
//! at that term.

use super::section::{Detail, ListedRedex, Section, details_element, section};
use super::{button, page};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Sort};
use crate::presentation::document::glossary::{self, Entry};
use crate::presentation::export::svg::escaped;
use crate::presentation::export::{Export, ExportError};
use crate::presentation::session::{Command, Session, WaitPolicy};
use crate::support::source::text::count_with_noun;
use rustc_hash::FxHashMap;

/// The maximum size of all the terms on a page, in bytes. This keeps the whole page under 3 MB.
const MOST_BYTES: usize = 2_800_000;
/// The largest term that a page can show, in nodes.
const LARGEST_REDUCT: usize = 3_000;
/// A leftmost reduction is followed this far to see whether it ends.
const LONGEST_LEFTMOST_REDUCTION: usize = 3_000;
/// The number of steps that a page shows of a leftmost reduction that does not end.
const STEPS_IF_ENDLESS: usize = 40;
/// The maximum number of terms on a page that are not on the leftmost reduction.
const MOST_TERMS_OFF_LEFTMOST: usize = 400;

/// Returns the session after the step at `redex`, unless the reduct is too large for a page.
fn session_after(session: &Session, redex: &Redex) -> Option<Session> {
    let mut next = session.clone();
    next.apply(Command::Step(Some(session.redex_name_of(redex)))).ok()?;
    (next.term().size() <= LARGEST_REDUCT).then_some(next)
}

/// Follows the leftmost reduction to its normal form, or until a term repeats. If the reduction is too long, or a term
/// too large, only its first steps are kept.
fn leftmost_reduction(start: &Session) -> Vec<Session> {
    let mut reduction = vec![start.clone()];
    while let Some(last) = reduction.last()
        && let Some(redex) = last.rules().nth_redex(last.term(), 0)
    {
        match session_after(last, &redex).filter(|_| reduction.len() <= LONGEST_LEFTMOST_REDUCTION) {
            Some(next) if reduction.iter().any(|earlier| earlier.term() == next.term()) => break,
            Some(next) => reduction.push(next),
            None => {
                reduction.truncate(STEPS_IF_ENDLESS + 1);
                break;
            }
        }
    }
    reduction
}

/// The terms of a page, numbered as they are added.
#[derive(Default)]
struct PageTerms {
    terms: Vec<(Session, Section)>,
    index_of_term: FxHashMap<Expr, usize>,
    /// The estimated size of all the sections so far.
    bytes: usize,
}

impl PageTerms {
    /// Adds the term of a session. Returns false, and adds nothing, if the page has no room for it.
    fn add(&mut self, export: &Export, session: &Session, detail: Detail) -> bool {
        crate::support::work::unwind_if_stopped();
        let section = section(export, session, detail);
        let fits = self.bytes + section.bytes() <= MOST_BYTES;
        if fits {
            self.bytes += section.bytes();
            self.index_of_term.insert(session.term().clone(), self.terms.len());
            self.terms.push((session.clone(), section));
        }
        fits
    }

    /// Collects the terms of the leftmost reduction, at the highest level of detail at which all of them fit. The first
    /// and the last term always have full detail.
    fn of_leftmost_reduction(export: &Export, reduction: &[Session]) -> (PageTerms, Detail) {
        let attempt = |detail: Detail| {
            let mut reducts = PageTerms::default();
            let all_fit = reduction.iter().enumerate().all(|(step, session)| {
                let is_end = step == 0 || step + 1 == reduction.len();
                reducts.add(export, session, if is_end { Detail::Figures } else { detail })
            });
            (reducts, all_fit)
        };
        // `Figures` shows a term with its translation and its derivation. `Towers` leaves those out, but still draws
        // the term's garbage as towers of dots. `Text` is plain text.
        for detail in [Detail::Figures, Detail::Towers] {
            if let (reducts, true) = attempt(detail) {
                return (reducts, detail);
            }
        }
        (attempt(Detail::Text).0, Detail::Text)
    }

    /// Adds the terms that are one step off the leftmost reduction, then those that are two steps off it, and so on.
    fn add_branches(&mut self, export: &Export, detail: Detail) {
        let max_term_count = self.terms.len() + MOST_TERMS_OFF_LEFTMOST;
        let mut term_index = 0;
        while let Some((session, section)) = self.terms.get(term_index) {
            let reducts: Vec<Session> =
                section.redexes.iter().filter_map(|listed| session_after(session, &listed.redex)).collect();
            for next in reducts {
                let is_new = !self.index_of_term.contains_key(next.term());
                if is_new && (self.terms.len() == max_term_count || !self.add(export, &next, detail)) {
                    return;
                }
            }
            term_index += 1;
        }
    }

    /// Writes the button for a redex of the term `from`. It is disabled if the reduct is not on the page.
    fn redex_button(
        &self,
        from: &Session,
        ListedRedex { redex, label, title, position, enclosing_redex }: &ListedRedex,
    ) -> String {
        let (link, outcome) = match self.index_of_term.get(&redex.contract(from.term())) {
            Some(number) => {
                let scene = self.terms[*number].0.scene(WaitPolicy::Waits);
                // The button says how many units of garbage the translation of the reduct has, if it has garbage.
                let units = scene.garbage();
                (
                    format!("data-to=\"{number}\""),
                    units.map(|units| format!("leaves {}", count_with_noun(units, "unit"))),
                )
            }
            None => ("disabled".to_owned(), Some("past this page's limit".to_owned())),
        };
        let around = enclosing_redex.map(|index| format!(" data-around=\"{index}\"")).unwrap_or_default();
        let outcome = outcome.unwrap_or_default();
        format!(
            "<button class=\"redex\" {link} data-place=\"{position}\"{around} title=\"{title}\">{label} <small>{outcome}</small></button>"
        )
    }

    fn html(&self) -> String {
        let section = |(number, (session, section)): (usize, &(Session, Section))| {
            let redexes: String = section.redexes.iter().map(|listed| self.redex_button(session, listed)).collect();
            let hidden = if number > 0 { " hidden" } else { "" };
            format!("<section{hidden}>{}{redexes}{}</section>\n", section.above, section.below)
        };
        self.terms.iter().enumerate().map(section).collect()
    }
}

/// Writes the legend, which explains the dots that draw garbage, the defined names and the syntax of the calculus.
fn legend(export: &Export, session: &Session) -> String {
    let scene = session.scene(WaitPolicy::Waits);
    let dots = "Each dot is a unit of garbage that the part above it puts into the image, which is the term translated \
                into the λ-calculus. A tall tower of dots is written as a number. The bound is the most β-steps that \
                the image can take.";
    let dots =
        if scene.has_garbage() { format!("<p><span class=\"units\">●</span> {dots}</p>") } else { String::new() };
    let names = details_element(export, &scene, "What the names stand for", |writer| writer.definitions());
    let entry =
        |(sign, meaning): &Entry| format!("<dt><code>{}</code></dt><dd>{}</dd>", escaped(sign), escaped(meaning));
    let forms: String = glossary::of_forms(session.state().calculus).iter().map(entry).collect();
    let names = names.replacen("<details>", "<details open>", 1);
    format!("{dots}{names}<details><summary>How to read a term</summary><dl>{forms}</dl></details>")
}

/// Writes the page for the session's current term.
pub fn of_term(export: &Export, session: &Session) -> Result<String, ExportError> {
    if session.term().size() > LARGEST_REDUCT {
        return Err(ExportError::TooLargeToClick);
    }
    let reduction = leftmost_reduction(session);
    let (mut reducts, detail) = PageTerms::of_leftmost_reduction(export, &reduction);
    if reducts.terms.is_empty() {
        return Err(ExportError::TooLargeToClick);
    }
    let step_count = reducts.terms.len() - 1;
    let (last_session, _) = &reducts.terms[step_count];
    let reaches_normal_form = last_session.chosen_redex.is_none();
    reducts.add_branches(export, detail);
    let has_all_reducts = |(from, _): &(Session, Section)| {
        // `for_each_reduct` returns true if the closure returns true for every reduct.
        from.rules().for_each_reduct(from.term(), |reduct| reducts.index_of_term.contains_key(&reduct))
    };
    let coverage_note = match reducts.terms.iter().all(has_all_reducts) {
        true => format!("This page has all {} that it reduces to.", count_with_noun(reducts.terms.len(), "term")),
        false => format!(
            "This page has {} {} of the leftmost reduction, and the {} nearest to it; its limit is 3 MB.",
            if reaches_normal_form { "all" } else { "the first" },
            count_with_noun(step_count, "step"),
            count_with_noun(reducts.terms.len() - step_count - 1, "term")
        ),
    };
    let formatter = session.formatter(export.pen);
    let body = [
        format!("<p class=\"caption\">{}</p>\n", escaped(&session.display.caption)),
        reducts.html(),
        format!(
            "<footer>{}<p>A term of {}. Click a redex to take its step. {coverage_note}</p></footer>\n",
            legend(export, session),
            escaped(formatter.calculus.name)
        ),
    ];
    let controls =
        [button("back", "Back"), button("next", "Step"), button("start", "Start"), "<output></output>".to_owned()];
    let title = formatter.one_line_within(session.term(), Sort::Term, 60).text();
    Ok(page(export, &title, &controls.concat(), &body.concat()))
}
