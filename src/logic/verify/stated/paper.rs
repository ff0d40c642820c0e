//! This file tests the claims of the built-in file `paper.theory` on one term.
//!
//! A metavariable of a claim, such as `l` in `l @ [] = l`, stands for the whole term, or for each suitable part of the
//! term in turn. The *lemma* is the one in §4.2 of the paper, and its numbered statements are its *items*.

use super::judge::{Judge, try_claim};
use super::value::Instance;
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, TypeLevel};
use crate::logic::library::{EMPTY, Library, ReadClaim, WrittenClaim};
use crate::logic::syntax::{Form, Name, Sort, TypingProblem};
use crate::logic::theory::claim::ClaimMetavariable;
use crate::logic::verify::cases::CoveredCase;
use crate::logic::verify::claims::append::cases_of_appending_to;
use crate::logic::verify::parts::{DistinctParts, Subexpression};
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Violation};
use crate::support::source::{Diagnostic, Source};
use fastrand::Rng;
use std::sync::LazyLock;

static PAPER_THEORY: LazyLock<&Library> = LazyLock::new(|| {
    let text = Source::new("paper.theory", include_str!("../../../theories/paper.theory"));
    EMPTY.with([text]).unwrap_or_else(|error| panic!("a test reads each built-in theory: {error}"))
});

/// For one claim and one term, at most this many assignments of parts to metavariables are tried.
const MAX_CHOICES: usize = 216;
/// Translating is slow, so a claim about a translation gets at most this many checks on one term.
const MAX_CHECKS_WITH_TRANSLATION: u64 = 6;

/// The names of the lemma's items. Each name is used for the item's `CoveredCase`, and for the claims in `paper.theory`
/// that state the item.
const ITEMS: [&str; 12] = [
    "item-1", "item-2", "item-3", "item-4", "item-5", "item-6", "item-7", "item-8", "item-9", "item-10", "beta0",
    "domains",
];

/// Returns the items that apply to a calculus. The later items are about quantifiers and type operators.
fn items(calculus: &Calculus) -> &'static [&'static str] {
    match calculus.level() {
        TypeLevel::Simple => &ITEMS[..7],
        TypeLevel::Second => &ITEMS[..10],
        TypeLevel::Omega | TypeLevel::Higher => &ITEMS,
    }
}

pub fn cases_for_items(system: &SystemUnderTest) -> Vec<CoveredCase> {
    items(system.calculus).iter().copied().map(CoveredCase::Other).collect()
}

/// Returns the names of the claims that make up the lemma. A translation that passes no dummy argument, like plain CPS,
/// has its own versions of them.
pub fn lemma(system: &SystemUnderTest) -> Vec<Name> {
    let has_garbage = system.translator.is_none_or(|translator| translator.translation.has_garbage);
    let prefix = if has_garbage { "" } else { "cps-" };
    items(system.calculus).iter().map(|item| format!("{prefix}{item}").into()).collect()
}

/// Returns the names of the laws of `@`, which appends co-terms. The law `l @ [] = l` is left out for the lazy version
/// of `@`, where it fails.
pub fn append(system: &SystemUnderTest) -> Vec<Name> {
    match system.calculus {
        // λJ and λJm append a generalised argument `(u, l)`, and not a co-term.
        calculus if calculus.signature().has(Form::GeneralisedApp) => vec!["append-argument".into()],
        calculus if calculus.is_based_on(&JMSE) && !system.is_lazy => vec!["append".into(), "append-nil".into()],
        _ => vec!["append".into()],
    }
}

/// Returns the name of the claim about the embedding of the tested calculus in the next one of the chain λ, λJ, λJm,
/// λJms, λJmse.
pub fn embedding(system: &SystemUnderTest) -> Vec<Name> {
    let embeddings = [(&LAMBDA, "embed-j"), (&J, "embed-m"), (&JM, "embed-s"), (&JMS, "embed-e")];
    embeddings.into_iter().filter(|(from, _)| system.calculus.is_based_on(from)).map(|(_, name)| name.into()).collect()
}

/// Parses the claims with these names for the tested calculus and translation. A name such as `item-3` also selects
/// `item-3'`.
pub fn read(names: &[Name], system: &SystemUnderTest) -> Result<Vec<ReadClaim>, Diagnostic> {
    let translation = system.translator.map(|translator| translator.translation);
    let successor = system.translator.map(|translator| translator.successor).unwrap_or_default();
    let read = |claim: &WrittenClaim| claim.read(&PAPER_THEORY, system.calculus, translation, successor);
    let named = |name: &Name| {
        let name = *name;
        PAPER_THEORY.claims.iter().filter(move |claim| name == claim.name.name.trim_end_matches('\''))
    };
    names.iter().flat_map(named).map(read).collect()
}

/// Tests each claim on a term. A claim about the steps of a single term `t` gets the whole term as `t`. Any other claim
/// is tested on the term's parts.
pub fn try_on(
    claims: &[ReadClaim],
    system: &SystemUnderTest,
    problem: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    let mut distinct_parts: Option<DistinctParts> = None;
    for claim in claims {
        if claim.formula.is_about_steps_of_a_term() {
            try_claim(claim, system, std::slice::from_ref(problem), tally).map_err(|mut violation| {
                // In these claims `u` is the reduct of `t`, and a report already shows both. Only a second reduct `v`
                // is added.
                violation.labelled_exprs.retain(|shown| shown.label != "u");
                violation
                    .labelled_exprs
                    .extend(violation.metavariables.drain(..).filter(|metavariable| metavariable.label == "v"));
                violation
            })?;
        } else {
            let distinct_parts =
                distinct_parts.get_or_insert_with(|| DistinctParts::of(system.calculus, &problem.expr));
            try_on_parts(claim, system, distinct_parts, tally)?;
        }
    }
    Ok(())
}

/// Returns the cases that a check of the claim meets, when `first` is the value of the claim's first metavariable. A
/// *case* is what coverage is counted by: an item of the lemma, or a clause of the definition of `@`.
fn cases_met(claim: &ReadClaim, system: &SystemUnderTest, first: &Subexpression) -> Vec<CoveredCase> {
    if !claim.name.starts_with("append") {
        return vec![CoveredCase::Other(claim.name.as_str().trim_start_matches("cps-").trim_end_matches('\''))];
    }
    // In λJ and λJm the right operand of `@` is a generalised argument `(u, l)`, which is represented as `u :: l`. So
    // each check there also meets the case of `::`.
    let mut cases = cases_of_appending_to(&first.expr);
    let cons_case = CoveredCase::of_form(Form::Cons);
    if system.calculus.signature().has(Form::GeneralisedApp) && !cases.contains(&cons_case) {
        cases.push(cons_case);
    }
    cases
}

/// Lists the tuples whose element `i` is below `option_counts[i]`, shuffled by the seed. If there are too many tuples,
/// it lists a random sample of them.
fn choices(option_counts: &[usize], seed: u64) -> impl Iterator<Item = Vec<usize>> {
    let total = option_counts.iter().copied().fold(1, usize::saturating_mul);
    let mut rng = Rng::with_seed(seed);
    let mut numbers: Vec<usize> = match total {
        ..=MAX_CHOICES => (0..total).collect(),
        _ => (0..MAX_CHOICES).map(|_| rng.usize(..total)).collect(),
    };
    rng.shuffle(&mut numbers);
    // A number is read as a tuple of digits, where digit `i` has the base `option_counts[i]`.
    let digits = |mut number: usize| {
        let next_digit = |count: &usize| {
            let digit = number % count;
            number /= count;
            digit
        };
        option_counts.iter().map(next_digit).collect()
    };
    numbers.into_iter().map(digits)
}

/// Tests a claim with parts of the term as the values of its metavariables, in many combinations.
fn try_on_parts(
    claim: &ReadClaim,
    system: &SystemUnderTest,
    distinct_parts: &DistinctParts,
    tally: &mut CheckTally,
) -> CheckResult {
    let formula = &claim.formula;
    let parts_for = |metavariable: &ClaimMetavariable| {
        // `all` lists the parts that pass the test. A metavariable without a sort takes any part but a type.
        distinct_parts.all(|part| metavariable.sort.map_or(part.sort != Sort::Type, |sort| sort == part.sort))
    };
    // A variable of the claim, such as `x`, stands for each variable of the term in turn. It also stands for its own
    // name, which need not occur in the term.
    let names_for = |(own_name, sort): &(Name, Sort)| {
        let variables = distinct_parts.all(|part| part.sort == *sort && part.expr.is_variable());
        variables.iter().flat_map(|variable| variable.expr.free_names()).chain([*own_name]).collect()
    };
    let parts: Vec<Vec<&Subexpression>> = formula.metavariables.iter().map(parts_for).collect();
    let names: Vec<Vec<Name>> = formula.variables.iter().map(names_for).collect();
    let option_counts: Vec<usize> = parts.iter().map(Vec::len).chain(names.iter().map(Vec::len)).collect();
    let earlier_check_count = tally.checks + tally.undecided;
    for choice in choices(&option_counts, distinct_parts.seed()) {
        let check_count = tally.checks + tally.undecided - earlier_check_count;
        if formula.needs_translation && check_count >= MAX_CHECKS_WITH_TRANSLATION {
            break;
        }
        // A choice has an index for each metavariable, followed by an index for each variable.
        let chosen: Vec<&Subexpression> = parts.iter().zip(&choice).map(|(parts, index)| parts[*index]).collect();
        let chosen_names = names.iter().zip(&choice[parts.len()..]).map(|(names, index)| names[*index]);
        let instance = Instance {
            values: formula
                .metavariables
                .iter()
                .zip(&chosen)
                .map(|(metavariable, part)| (metavariable, part.expr.clone()))
                .collect(),
            variables: formula.variables.iter().map(|(name, _)| *name).zip(chosen_names).collect(),
            ..Instance::default()
        };
        let cases = &cases_met(claim, system, chosen[0]);
        Judge { claim, system, cases, tally }.instance(instance).map_err(|violation| Violation {
            labelled_exprs: [violation.metavariables, violation.labelled_exprs].concat(),
            ..Violation::at(&chosen[0].path, format!("{} fails on parts of the term: {}", claim.name, violation.reason))
        })?;
    }
    Ok(())
}
