//! The witnesses of the simulation theorems of §4 and §5, and how CPS stands to CGPS.

use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, Problem, Role};
use crate::logic::translate::{NoImage, SimulationVerdict, Translator, soon_reduces};
use crate::logic::verify::cases::{Case, forms_in};
use crate::logic::verify::evidence::{CheckResult, Evidence, Flaw};
use crate::logic::verify::subject::Subject;
use crate::support::limit::deep;

/// A μ-step whose images are equal.
pub const MU_COLLAPSED: Case = Case::Other("mu-collapsed");

/// A step, with the images of the term and of its reduct.
struct TranslatedStep<'a> {
    translator: Translator,
    term: &'a Expr,
    redex: Redex,
    images: [&'a Expr; 2],
}

fn each_step(
    subject: &Subject,
    term: &Expr,
    evidence: &mut Evidence,
    check: impl Fn(&TranslatedStep, &mut Evidence) -> CheckResult,
) -> CheckResult {
    let Some(translator) = subject.translator.filter(|_| subject.chosen().count(term) > 0) else { return Ok(()) };
    let before = match translator.image(term) {
        Ok(image) => image,
        Err(NoImage::Outside(_)) => return evidence.skip_classical(),
        Err(_) => return evidence.give_up(),
    };
    subject.steps(term).try_for_each(|(redex, reduct)| match translator.image(&reduct) {
        Ok(after) => check(&TranslatedStep { translator, term, redex, images: [&before, &after] }, evidence),
        Err(_) => evidence.give_up(),
    })
}

impl TranslatedStep<'_> {
    /// The verdict on the step, with the words to show if it is not simulated strictly. `may_collapse` says that equal
    /// images are acceptable, so that no search is made between them.
    fn verdict(&self, may_collapse: bool) -> (SimulationVerdict, &'static str) {
        let [before, after] = self.images;
        // Few steps need the whole witness, with its paths and its ledger.
        if before != after && self.translator.is_into_lambda() && soon_reduces(before, after) {
            return (SimulationVerdict::Strict, "");
        }
        let simulation = (before != after || !may_collapse).then(|| self.translator.simulate(self.term, &self.redex));
        match simulation {
            Some(Ok(simulation)) if simulation.verdict != SimulationVerdict::Collapsed => {
                (simulation.verdict, simulation.failure())
            }
            Some(Err(_)) => (SimulationVerdict::Unknown, ""),
            _ => (SimulationVerdict::Collapsed, "the two images are equal"),
        }
    }
}

/// The β-steps that the proof gives for `t → u` lead from `t̄` to `ū`, and with garbage there is at least one.
pub fn witness(subject: &Subject, Problem { expr: t, .. }: &Problem, evidence: &mut Evidence) -> CheckResult {
    each_step(subject, t, evidence, |TranslatedStep { translator, redex, images: [before, after], .. }, evidence| {
        let replays = (subject.definitions.witness)(*translator, t, redex).ok().map(|paths| {
            let mut trace = Trace::new(translator.target().rules(), Expr::clone(before));
            let is_enough = !paths.is_empty() || !translator.translation.has_garbage;
            is_enough && paths.into_iter().all(|path| trace.take(&path.into()).is_some()) && trace.end() == *after
        });
        let flaw = || Flaw::in_step(redex, "the witness does not lead from the first image to the second");
        evidence.check(subject.cases_of_step(t, redex), replays, flaw)
    })
}

/// §4.1: CPS identifies the two sides of π and of ε. It sends μ to zero or more β-steps, and each other rule to one or
/// more.
pub fn collapse(subject: &Subject, Problem { expr: t, .. }: &Problem, evidence: &mut Evidence) -> CheckResult {
    each_step(subject, t, evidence, |step, evidence| {
        let rule = step.redex.rule.id;
        let is_identified = matches!(rule, "pi" | "epsilon");
        let (verdict, reason) = step.verdict(is_identified || rule == "mu");
        let (holds, case) = match verdict {
            SimulationVerdict::Collapsed if rule == "mu" => (true, MU_COLLAPSED),
            _ => (
                verdict == if is_identified { SimulationVerdict::Collapsed } else { SimulationVerdict::Strict },
                Case::Rule(rule),
            ),
        };
        let flaw = || Flaw::in_step(&step.redex, if is_identified { "the two images differ" } else { reason });
        evidence.check([case], (verdict != SimulationVerdict::Unknown).then_some(holds), flaw)
    })
}

/// An image without each `λg`, each garbage argument, and the `G` of each `[t; G]`.
fn without_garbage(image: &Expr) -> Expr {
    // No text can spell this name, so it is not a variable of the term.
    let garbage = free("#g");
    let is_garbage = |part: &Expr| *part == garbage || part.mark().role() == Role::Unit;
    deep(|| match (image.mark().role(), image.form(), image.children()) {
        (Role::Bar, _, [body]) => without_garbage(&body.instantiate(&garbage)),
        (Role::Drop, _, [function, dropped]) if is_garbage(dropped) => without_garbage(&function.body().unshift()),
        (_, Form::App, [function, argument]) if is_garbage(argument) => without_garbage(function),
        _ => image.map_children(|_, child| without_garbage(child)),
    })
}

/// §4.2: without its garbage, the CGPS image is the CPS image.
pub fn erasure(subject: &Subject, Problem { expr: t, .. }: &Problem, evidence: &mut Evidence) -> CheckResult {
    let Some(translator) = subject.translator else { return Ok(()) };
    let plain = translator.counterpart().and_then(|plain| plain.image(t)).ok();
    let erased = (subject.definitions.image)(translator, t).ok().map(|image| without_garbage(&image));
    let agree = plain.zip(erased).map(|(plain, erased)| plain == erased);
    evidence.check(forms_in(t), agree, || Flaw::in_term("without its garbage, the image is not the CPS image"))
}
