//! The messages that say why a term has no type, and why a reduction has ended.

use super::print::Printer;
use crate::logic::rewrite::{Outcome, Strategy};
use crate::logic::syntax::{Expr, Form, Sort};
use crate::logic::typing::{Cause, TypingFailure};
use crate::support::source::text::count_with_noun;

/// How many nodes of an expression or a type a message quotes.
const QUOTED_NODES: usize = 40;

/// The message for a typing failure. `expr` is the whole term that failed.
pub fn type_error_message(printer: Printer, expr: &Expr, failure: &TypingFailure) -> String {
    // The failing part is cut out of the term, with names for the variables that are bound outside it.
    let renamed = printer.with_binders_renamed_apart(expr);
    let part = renamed.named_part_at(&failure.path).unwrap_or(renamed);
    let sort = printer.calculus.sort_at(expr, &failure.path);
    let text = printer.text_of(&part.abridged(QUOTED_NODES / 4), sort);
    let x = part.binder_name();
    let [has, needed] = [&failure.has, &failure.needed].map(|ty| printer.type_text(&ty.abridged(QUOTED_NODES)));
    let clash = match (sort, part.form()) {
        (Sort::CoTerm, Form::Nil) => format!("`[]` passes on `{has}`, but `{needed}` is needed"),
        (Sort::CoTerm, _) => format!("`{text}` takes `{has}`, but is given `{needed}`"),
        _ => format!("`{text}` has type `{has}`, but `{needed}` is needed"),
    };
    let is_forall = |ty: &Expr| matches!(ty.form(), Form::Forall(_));
    // A co-term consumes a function, so for a co-term the two types of the failure swap roles.
    let (function, used_as) =
        if sort == Sort::CoTerm { (&failure.needed, &failure.has) } else { (&failure.has, &failure.needed) };
    let parent = expr.ancestors(&failure.path).last().map(|(parent, child)| (parent.form(), child));
    // The part is applied if it is child 0, the function, of an application, and has no ascription `(t : A)`.
    let is_applied = matches!(parent, Some((Form::App | Form::GeneralisedApp, 0))) && part.ascriptions().is_empty();
    // A polymorphic function is used at an arrow type, as in `id a` where `id A a` was needed.
    let lacks_instance =
        is_forall(function) && used_as.form() == Form::Arrow && !matches!(part.form(), Form::TypeLam(_));
    match failure.cause {
        Cause::Mismatch if lacks_instance && (is_applied || part.form() == Form::Cons) => {
            format!("a term is passed where a type must come: {clash}")
        }
        Cause::Mismatch
            if sort == Sort::Term
                && !part.ascriptions().is_empty()
                && is_forall(&failure.has) != is_forall(&failure.needed) =>
        {
            format!("{clash}; an annotation neither instantiates nor generalises a type")
        }
        Cause::Mismatch => clash,
        Cause::NoRule if printer.calculus.typing().is_empty() => {
            format!("{} is untyped: its theory has no `typing` line", printer.calculus.id)
        }
        Cause::NoRule => {
            format!("{} has no typing rule for the form `{}` of `{text}`", printer.calculus.id, part.form().id())
        }
        Cause::Infinite => format!("{clash}, and no type can contain itself"),
        Cause::Escape => format!("an eigenvariable would escape its scope: {clash}"),
        Cause::Annotation => format!("`{x}` is annotated with `{has}`, but has type `{needed}` here"),
        Cause::NotQuantified => format!(
            "a type is passed where a term must come: in `{text}` it goes to a term of type `{needed}`, which is not quantified"
        ),
        // The *domain* of a type is its kind, such as `Prop` or `Prop → Prop`.
        Cause::Domain => {
            format!("a type in `{text}` is ill-domained: it has domain `{has}` where `{needed}` is needed")
        }
        Cause::Assumption(name) => format!(
            "the type that is assumed of `{name}` is ill-domained: a part has domain `{has}` where `{needed}` is needed"
        ),
        // The checker had to guess a quantified type at this part, and the clash followed from that guess.
        Cause::Guess if matches!(part.form(), Form::TypeLam(_)) => {
            format!(
                "the type of `{text}` cannot be inferred; write `({text} : forall {x}. …)`, or annotate its binders as in `\\x : A. …`"
            )
        }
        Cause::Guess => format!(
            "nothing says which quantified type `{text}` instantiates; annotate the term that gets the type argument, as in `(t : forall X. …)`, `\\x : forall X. …. t` or `assume f : forall X. …`"
        ),
    }
}

/// Says why a strategy takes no more steps although `redex_count` redexes remain. Returns `None` if none remain, or if
/// the strategy never stops early.
pub fn stop_text(strategy: Strategy, redex_count: usize) -> Option<String> {
    let why = strategy.why_it_stops_early().filter(|_| redex_count > 0)?;
    Some(format!(
        "{why}, so {} left",
        count_with_noun(redex_count, "redex") + if redex_count == 1 { " is" } else { " are" }
    ))
}

/// Says how a reduction has ended, and after how many steps.
pub fn outcome_text(outcome: Outcome, step_count: u64) -> String {
    let steps = count_with_noun(step_count, "step");
    match outcome {
        Outcome::Normal => format!("normal form after {steps}"),
        Outcome::Cycle => format!("cycle: back at an earlier term after {steps}"),
        Outcome::Limit => format!("limit: no normal form after {steps}, at the limit on steps, size or work"),
        Outcome::Stopped => format!("stopped after {steps}"),
    }
}
