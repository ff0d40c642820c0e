//! Works out what a student did wrong, when the term that they wrote does not follow by one step from the term before.
//!
//! The likely mistakes are tried in turn: the wrong rule's name, a captured variable, an ignored side condition,
//! several steps at once, a step backwards, and a slip in copying. In this file, `before` is the term that was to be
//! reduced, and `written` is the student's result.

use super::mistake::{Mistake, MistakeKind};
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::rewrite::search::{self, SearchOutcome, distance};
use crate::logic::rewrite::{
    Class, DefinedClass, EqualityCondition, MetavariableAddress, Pattern, Redex, Rule, Rules, Trace,
};
use crate::logic::syntax::{Expr, Form, Name, Path};
use crate::support::limit::with_stack_guard;

/// A message quotes at most this many nodes of a subexpression.
const MOST_QUOTED_NODES: usize = 14;
/// At most this many redexes, candidate redexes or differences are examined.
const MOST_PLACES: usize = 100;
/// The limit on the search for several steps that were written as one, in nodes.
const SEARCH_FUEL: usize = 50_000;

/// Lists the outermost paths at which two expressions differ.
pub fn differences(one: &Expr, other: &Expr) -> Vec<Path> {
    fn walk(one: &Expr, other: &Expr, path: &mut Path, found: &mut Vec<Path>) {
        if one == other || found.len() == MOST_PLACES {
            return;
        }
        // If the children are equal, the difference can only be in this node.
        if !one.form().eq_ignoring_names(other.form()) || one.children() == other.children() {
            return found.push(path.clone());
        }
        for (child_index, (one, other)) in (0..).zip(one.children().iter().zip(other.children())) {
            path.0.push(child_index);
            with_stack_guard(|| walk(one, other, path, found));
            path.0.pop();
        }
    }
    let mut found = Vec::new();
    walk(one, other, &mut Path::default(), &mut found);
    found
}

/// Returns the name and the de Bruijn index of the variable at a path. A free variable gets `usize::MAX`, as if its
/// binder were furthest away.
fn variable_at(term: &Expr, path: &Path) -> Option<(Name, usize)> {
    match term.at(path)?.form() {
        Form::Free(name) => Some((name, usize::MAX)),
        Form::Bound(index) => Some((*term.scope_at(path).iter().rev().nth(index as usize)?, index as usize)),
        _ => None,
    }
}

/// The rules by which steps are judged, and the printer with which the messages quote terms.
#[derive(Clone, Copy)]
pub struct StepChecker {
    pub rules: Rules,
    pub printer: Printer,
}

impl StepChecker {
    /// Prints the subexpression at a path for a message, abridged and in backticks.
    pub fn quote(self, term: &Expr, path: &Path) -> String {
        let part = self.printer.with_binders_renamed_apart(term).named_part_at(path).unwrap_or_else(|| term.clone());
        let sort = self.printer.calculus.sort_at(term, path);
        format!("`{}`", self.printer.text_of(&part.abridged(MOST_QUOTED_NODES), sort))
    }

    /// Returns the name of a rule for a message, such as `β` or `beta`.
    pub fn name(self, rule: &Rule) -> &'static str {
        if self.printer.syntax == OutputSyntax::Paper { rule.symbol } else { rule.id }
    }

    /// Prints a rule for a message, as in "β is …".
    pub fn statement(self, rule: &Rule) -> String {
        let text =
            if self.printer.syntax == OutputSyntax::Paper { rule.schema().to_string() } else { rule.text.to_owned() };
        format!("{} is `{text}`", self.name(rule))
    }

    /// Says which side condition keeps a rule from applying at a path. Returns `None` if the subexpression there does
    /// not have the shape of the rule's left side, or if no condition fails.
    pub fn failed_condition(self, rule: &Rule, term: &Expr, path: &Path) -> Option<String> {
        let part = term.at(path)?;
        let name = self.name(rule);
        // The left side may contain contexts, such as `C[t]`. `hole_paths` says where their holes are in `part`.
        let hole_paths = rule.holes_in(part)?;
        let path_in_part = |address: &MetavariableAddress| rule.left.path_of(address, &hole_paths);
        let quote = |address: &MetavariableAddress| self.quote(term, &path.join(&path_in_part(address)));
        // A metavariable may have matched something outside its class, as when `V` (values only) has matched a
        // non-value. Root 0 is the redex itself, so the metavariables inside the hole of a context are skipped.
        let mut redex_metavariables = rule.metavariables.iter().filter(|(_, address)| address.root == 0);
        let wrong_class = redex_metavariables.find_map(|(metavariable, address)| {
            let Pattern::Metavariable(class @ Class::Defined(defined)) = rule.pattern().at(&address.path)? else {
                return None;
            };
            let needed = self.describe_class(defined);
            (!class.has(part.at(&address.path)?)).then(|| {
                format!("{name} needs its `{metavariable}` to be {needed}, but that is {} here", quote(address))
            })
        });
        // A variable may occur where the rule forbids it, as when `x` is free in the `t` of η's `λx. t x`.
        let forbidden_occurrence = || {
            let condition = rule.violated_freshness_condition(part, &hole_paths)?;
            let (node, binder_index) = &condition.binder;
            let variable = *self
                .printer
                .with_binders_renamed_apart(term)
                .at(&path.join(&path_in_part(node)))?
                .binder_names()
                .get(*binder_index)?;
            Some(format!("{name} needs `{variable}` not to occur in {}, but it does", quote(&condition.part)))
        };
        // A metavariable that occurs twice on the left side may have matched two different expressions.
        let unequal_repeat = || {
            let EqualityCondition([(one, _), (other, _)]) = rule.violated_equality_condition(part, &hole_paths)?;
            Some(format!("{name} needs {} and {} to be the same", quote(one), quote(other)))
        };
        wrong_class.or_else(forbidden_occurrence).or_else(unequal_repeat)
    }

    /// Describes what a class of metavariables matches. The classes `E` (evaluation contexts) and `V` (values) of the
    /// paper that defines λJmse are described in words, and any other class by its patterns.
    fn describe_class(self, class: &DefinedClass) -> String {
        let paper_class = self
            .printer
            .calculus
            .paper_calculus_with_same_forms()
            .and_then(|paper| paper.definition().name_table.class(class.name));
        let is_from_paper = paper_class.is_some_and(|in_paper| in_paper.texts() == class.texts());
        match class.name.as_str() {
            // A selection is a co-term `(x) c`.
            "E" if is_from_paper => "a co-term that is no selection".to_owned(),
            "V" if is_from_paper => "a variable or an abstraction".to_owned(),
            _ => format!("of the form `{}`", class.texts().join("` or `")),
        }
    }

    /// Finds the most likely mistake, given that no step by the rules `claimed` leads from `before` to `written`.
    /// The mistake's `nearest` is a correct step from `before` whose result resembles `written`.
    pub fn diagnose(self, claimed: Rules, before: &Expr, written: &Expr) -> Mistake {
        let steps = |rules: Rules| {
            rules.redexes(before).take(MOST_PLACES).map(|redex| {
                let reduct = redex.contract(before);
                (redex, reduct)
            })
        };
        if let Some((redex, _)) = steps(self.rules).find(|(_, reduct)| reduct == written) {
            let statements: Vec<String> = claimed.iter().map(|rule| self.statement(rule)).collect();
            let message = format!(
                "the step is right, but its rule has another name than the one given, where {}",
                statements.join("; ")
            );
            return Mistake::new(MistakeKind::WrongRule, message).at_redex(before, &redex);
        }
        let claimed_steps: Vec<(Redex, Expr)> = steps(claimed).collect();
        let distance_from_written = |(_, reduct): &(Redex, Expr)| distance(reduct, written);
        let closest = claimed_steps.iter().cloned().min_by_key(distance_from_written);
        let capture_in_step = |step: &(Redex, Expr)| {
            let (_, reduct) = step;
            Some(Mistake { nearest: Some(step.clone()), ..self.capture_mistake(reduct, written)? })
        };
        let mistake = (before == written)
            .then(|| Mistake::new(MistakeKind::NoChange, "this is the term before, and no step has been taken"))
            .or_else(|| claimed_steps.iter().find_map(capture_in_step))
            .or_else(|| claimed.iter().find_map(|rule| self.side_condition_mistake(rule, before, written)))
            .or_else(|| self.several_steps_mistake(before, written))
            .or_else(|| self.backwards_mistake(before, written))
            .unwrap_or_else(|| match &closest {
                Some((redex, reduct)) => self.miscopied_mistake(redex, reduct, written),
                None => self.no_redex_mistake(claimed),
            });
        let nearest = mistake.nearest.or(closest).or_else(|| steps(self.rules).min_by_key(distance_from_written));
        Mistake { nearest, ..mistake }
    }

    /// Recognises a captured variable. That is the mistake if `written` differs from `expected` only in that some
    /// variables belong to a nearer binder of the same name.
    pub fn capture_mistake(self, expected: &Expr, written: &Expr) -> Option<Mistake> {
        let places = differences(expected, written);
        let captured = |path: &Path| {
            let (name, expected_index) = variable_at(expected, path)?;
            let (written_name, written_index) = variable_at(written, path)?;
            (name == written_name && written_index < expected_index).then_some(name)
        };
        let name = *places.iter().map(captured).collect::<Option<Vec<Name>>>()?.first()?;
        let message = format!(
            "`{name}` is captured: it has come under another binder of `{name}`; rename that binder before the step"
        );
        Some(Mistake::new(MistakeKind::Captured, message).highlighting(written, &places[0]))
    }

    /// Recognises a step that applies `rule` although one of its side conditions fails.
    fn side_condition_mistake(self, rule: &Rule, before: &Expr, written: &Expr) -> Option<Mistake> {
        // A step changes nothing outside its redex, so the redex lies at or above the first difference.
        let first_difference = differences(before, written).into_iter().next()?;
        (0..=first_difference.len()).take(MOST_PLACES).map(|levels| first_difference.up(levels)).find_map(|path| {
            let part = before.at(&path).filter(|part| !rule.matches(part))?;
            let forced_reduct = before.replace(&path, rule.try_to_contract(part, &rule.holes_in(part)?).ok()?);
            // Ignoring a condition such as "`x` does not occur in `l`" removes a binder whose variable is still used.
            // That variable has no right name, so a difference at a variable inside the redex is tolerated.
            let is_variable_in_redex =
                |place: &Path| place.starts_with(&path) && variable_at(&forced_reduct, place).is_some();
            let explains_written = differences(&forced_reduct, written).iter().all(is_variable_in_redex);
            if !explains_written {
                return None;
            }
            let condition = self.failed_condition(rule, before, &path)?;
            let message = format!("a side condition fails: {condition}");
            Some(Mistake::new(MistakeKind::SideCondition, message).highlighting(before, &path))
        })
    }

    fn several_steps_mistake(self, before: &Expr, written: &Expr) -> Option<Mistake> {
        let found = search::shortest_reduction(self.rules, before, written, SEARCH_FUEL)
            .or_else(|| search::find_reduction(self.rules, before, written, SEARCH_FUEL));
        let SearchOutcome::Yes(choices) = found else { return None };
        let first = Trace::along(self.rules, before, &choices).steps().first()?.clone();
        let message = format!("{} steps were taken as one; write each on a line of its own", choices.len());
        Some(Mistake::new(MistakeKind::SeveralSteps, message).at_redex(before, &first))
    }

    fn backwards_mistake(self, before: &Expr, written: &Expr) -> Option<Mistake> {
        let redex = self.rules.redexes(written).take(MOST_PLACES).find(|redex| redex.contract(written) == *before)?;
        let message = "the step goes the other way: this term reduces to the other";
        Some(Mistake::new(MistakeKind::Backwards, message).highlighting(written, &redex.path))
    }

    fn miscopied_mistake(self, redex: &Redex, reduct: &Expr, written: &Expr) -> Mistake {
        let place = differences(reduct, written).into_iter().next().unwrap_or_default();
        let part = self.quote(written, &place);
        let message = if place.starts_with(&redex.path) {
            format!("a part is wrong or was copied wrongly, at {part}; {}", self.statement(redex.rule))
        } else if redex.path.starts_with(&place) {
            format!("a part was copied wrongly, at {part}; all that is around the redex must stay")
        } else {
            format!("a part was copied wrongly: {part} is outside the redex, where nothing changes")
        };
        Mistake::new(MistakeKind::Miscopied, message).highlighting(written, &place)
    }

    fn no_redex_mistake(self, claimed: Rules) -> Mistake {
        let message = match Vec::from_iter(claimed.iter())[..] {
            [rule] => format!("the term has no redex of this rule: {}", self.statement(rule)),
            _ => "the term has no redex, so no step leads on from it".to_owned(),
        };
        Mistake::new(MistakeKind::NoRedex, message)
    }
}
