//! Right chains are drawn in every calculus, and each kind of mistake is planted in them.

use super::mistake::MistakeKind;
use super::{ExerciseVerdict, Grader, Label, Solution, Worksheet};
use crate::logic::calculus::{Calculus, PAPER_CALCULI};
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read};
use crate::logic::syntax::build::{bound, free, lam};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::logic::verify::well_typed;
use crate::support::source::Source;

fn marked(calculus: &'static Calculus, solution: &Solution) -> (ExerciseVerdict, Option<(usize, MistakeKind)>, String) {
    let text = solution.text(Printer::new(calculus, OutputSyntax::Ascii));
    let source = Source::new("case", &text);
    let grader = Grader { syntax: OutputSyntax::Paper, needs_each_step: true, has_lazy_pi: false, fuel: 1 };
    let marks = grader.grade_without_sheet(&source, ReadOptions { calculus: Some(calculus), ..ReadOptions::default() });
    let mark = marks.unwrap_or_else(|error| panic!("{text}\n{}", error.message)).marks.remove(0);
    let found = mark
        .feedback
        .as_ref()
        .and_then(|feedback| Some((source.place(feedback.at?).0, feedback.mistake.as_ref()?.kind)));
    (mark.verdict(), found, text)
}

/// The link with this number is on the line after the heading, the first term and the links before it.
#[track_caller]
fn assert_found(calculus: &'static Calculus, solution: &Solution, link: usize, kind: MistakeKind) {
    let (verdict, found, text) = marked(calculus, solution);
    assert_eq!((verdict, found), (ExerciseVerdict::Invalid, Some((link + 3, kind))), "{}\n{text}", calculus.id);
}

fn drawn(calculus: &'static Calculus) -> Vec<Solution> {
    Worksheet { calculus, rules: calculus.rules(), steps: 3, seed: 17 }.draw(8).unwrap()
}

fn before(solution: &Solution, link: usize) -> &Expr {
    link.checked_sub(1).map_or(&solution.first, |last| &solution.links[last].1)
}

fn rules_that_lead(calculus: &Calculus, from: &Expr, to: &Expr) -> Vec<&'static str> {
    calculus.rules().redexes(from).filter(|redex| redex.contract(from) == *to).map(|redex| redex.rule.id).collect()
}

#[test]
fn a_wrong_name_a_leap_and_a_slip_in_copying_are_each_found_on_their_line() {
    for calculus in PAPER_CALCULI {
        let mut planted = [0; 3];
        for right in drawn(calculus) {
            assert_eq!(marked(calculus, &right).0, ExerciseVerdict::Ok);
            for (link, (_, term)) in right.links.iter().enumerate() {
                let mut plant = |which: usize, kind: MistakeKind, change: &dyn Fn(&mut Solution)| {
                    let mut wrong = right.clone();
                    change(&mut wrong);
                    assert_found(calculus, &wrong, link, kind);
                    planted[which] += 1;
                };
                let fitting = rules_that_lead(calculus, before(&right, link), term);
                for other in calculus.rules().iter().filter(|rule| !fitting.contains(&rule.id)) {
                    plant(0, MistakeKind::WrongRule, &|wrong| wrong.links[link].0 = Label::Step(other));
                }
                if right
                    .links
                    .get(link + 1)
                    .is_some_and(|(_, next)| rules_that_lead(calculus, before(&right, link), next).is_empty())
                {
                    plant(1, MistakeKind::SeveralSteps, &|wrong| wrong.links[link].1 = wrong.links.remove(link + 1).1);
                }
                let variables = term.find_outermost(|part, _| Some(part.is_variable()));
                if let Some(path) = variables.iter().rfind(|path| calculus.sort_at(term, path) == Sort::Term) {
                    plant(2, MistakeKind::Miscopied, &|wrong| wrong.links[link].1 = term.replace(path, free("slip")));
                }
            }
        }
        assert!(
            planted[1] > 0 && planted[2] > 0 && (planted[0] > 0 || calculus.id == "lambda"),
            "{}: {planted:?}",
            calculus.id
        );
    }
}

/// The free variable `q` goes to the nearest binder of its name.
fn with_capture(term: &Expr, scope: &mut Vec<Name>) -> Expr {
    if let Form::Free(name) = term.form()
        && name == "q"
    {
        return scope.iter().rev().position(|own| *own == name).map_or(term.clone(), |index| bound(index as u32));
    }
    let outer = scope.len();
    scope.extend(term.binder_names());
    let term = term.map_children(|_, child| with_capture(child, scope));
    scope.truncate(outer);
    term
}

#[test]
fn a_captured_variable_is_found() {
    for calculus in PAPER_CALCULI {
        for Solution { first: inner, .. } in drawn(calculus) {
            let first = calculus.apply(&lam("p", lam("q", calculus.apply(&bound(1), &inner))), &free("q"));
            let mut wrong = Solution { name: "capture".to_owned(), first, links: Vec::new() };
            loop {
                let redex = calculus.rules().nth_redex(wrong.last(), 0).unwrap();
                let reduct = redex.contract(wrong.last());
                let captured = with_capture(&reduct, &mut Vec::new());
                let is_planted = captured != reduct;
                wrong.links.push((Label::Step(redex.rule), captured));
                if is_planted {
                    break;
                }
            }
            assert_found(calculus, &wrong, wrong.links.len() - 1, MistakeKind::Captured);
        }
    }
}

#[test]
fn a_step_against_a_side_condition_is_found() {
    for calculus in
        PAPER_CALCULI.into_iter().chain(["lambda-eta", "lambda-value"].map(|id| Calculus::named(id).unwrap()))
    {
        let mut rng = fastrand::Rng::with_seed(17);
        let mut planted = 0;
        for _ in 0..1500 {
            let first = well_typed(&mut rng, calculus, 22).expr.without_annotations();
            if first.free_names().contains(&"X".into()) {
                continue;
            }
            let places = (0..first.size()).filter_map(|position| first.path_to(position));
            for (path, rule) in places.flat_map(|path| calculus.rules().iter().map(move |rule| (path.clone(), rule))) {
                let Some(part) = first.at(&path).filter(|part| rule.pattern().has_forms(part) && !rule.matches(part))
                else {
                    continue;
                };
                let loose = |part: &Expr, _| (part.form() == Form::Free("X".into())).then(|| free("loose"));
                let forced = first.replace(&path, rule.contract(part, &[]).rewrite(loose));
                // With quantifiers, a name may need a declaration, which a chain here has not.
                let reads_back = |term: &Expr| {
                    let text = Printer::new(calculus, OutputSyntax::Ascii).text(term);
                    let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
                    read(&Source::new("", &text), options)
                        .is_ok_and(|parsed_file| parsed_file.items[0].problem.expr == *term)
                };
                if planted < 20
                    && reads_back(&first)
                    && reads_back(&forced)
                    && rules_that_lead(calculus, &first, &forced).is_empty()
                {
                    let links = vec![(Label::Step(rule), forced)];
                    assert_found(
                        calculus,
                        &Solution { name: "side".to_owned(), first: first.clone(), links },
                        0,
                        MistakeKind::SideCondition,
                    );
                    planted += 1;
                }
            }
        }
        let has_condition =
            calculus.rules().iter().any(|rule| rule.text.contains(" if ") || rule.text.contains(['E', 'V']));
        assert_eq!(planted > 0, has_condition, "{}", calculus.id);
    }
}
