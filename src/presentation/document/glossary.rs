//! The help texts that explain the symbols on the screen to someone who has not read the paper on λJmse.
//!
//! Each `of_…` function returns the entries for one pane or topic. A *form* is a syntactic construct of a calculus,
//! such as `u :: l`. The *image* is the term's translation, and the *bound* is the length of the image's longest
//! β-reduction.

use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::signature::Production;
use crate::logic::syntax::{Form, Name, Sort};
use crate::logic::translate::{CGPS, Translation};

/// A symbol or a word, and its meaning.
pub type Entry = (&'static str, &'static str);

/// What is known of the longest β-reduction of the image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BoundStatus {
    /// No bound is shown for this translation.
    Absent,
    /// The term is typed, so the bound is sure to exist.
    OfTypedTerm,
    /// The term has no type, but a bound has been found.
    FoundWithoutType,
    /// The term has no type, and no bound has been found.
    InDoubt,
}

/// The facts about the screen that decide which entries are shown, and how they are worded.
#[derive(Clone, Copy)]
pub struct Circumstances {
    pub calculus: &'static Calculus,
    pub translation: Option<&'static Translation>,
    /// Whether the image has units of garbage, `s(g)`.
    pub has_units: bool,
    pub bound: BoundStatus,
    /// Whether the user is going through the β-steps that simulate one step.
    pub is_inside_step: bool,
    /// Whether the user is building a proof that still has goals (`?`).
    pub has_goals: bool,
}

/// Returns the entries for the forms of a calculus, and for the marks that show the next step.
pub fn of_terms(calculus: &Calculus) -> Vec<Entry> {
    let marks = [
        ("═══", "under the redex, the place of the next step; a letter marks each part that it moves"),
        ("→β", "the term after that step; each part keeps its colour"),
    ];
    of_forms(calculus).into_iter().chain(marks).collect()
}

/// Returns the entries for the forms of a calculus. The first entries are those of the calculus's spectrum base, which
/// is the calculus of the paper that it extends or resembles. The entries for any further forms follow.
pub fn of_forms(calculus: &Calculus) -> Vec<Entry> {
    let list = ("[a, b]", "a co-term: what waits for a term. This one, a :: b :: [], applies it to a and then to b");
    let selection = ("(x) c", "a selection: a co-term that calls its term x and goes on with c");
    let forms: Vec<Entry> = match calculus.spectrum_base() {
        Some(base) if *base == JMSE => vec![
            list,
            selection,
            ("t l", "a command, or cut: the term t meets the co-term l. Braces, {t l}, make it a term"),
        ],
        Some(base) if *base == LMMT => vec![
            ("u :: e", "a co-term: what waits for a term. This one applies it to u, and hands the result to e"),
            ("⟨t | e⟩", "a command, or cut: the term t meets the co-term e"),
            ("μa.c", "a term that calls the co-term that waits for it a, and runs c"),
            ("μ̃x.c", "a co-term that calls its term x, and runs c"),
        ],
        Some(base) if *base == LAMBDA => vec![("t u", "the function t applied to u")],
        Some(base) if *base == J => vec![("t(u, x.v)", "apply t to u, call the result x, and go on with v")],
        Some(base) if *base == JM => {
            vec![("t(u, l)", "apply t to u, and hand the result to the co-term l"), list, selection]
        }
        Some(base) if *base == JMS => vec![list, selection, ("t l", "a cut: the term t meets the co-term l")],
        _ => Vec::new(),
    };
    let needs_own_entry = |production: &&Production| {
        if production.sort() == Sort::Type {
            return false;
        }
        if !production.form.is_built_in_form() {
            return true;
        }
        let Some(base) = calculus.spectrum_base() else { return true };
        // The entries above cover the base's forms. The forms for quantifiers share the one entry `ΛX.t` below.
        let is_covered = base.signature().has(production.form) || calculus.has_quantifiers();
        !is_covered
    };
    let added_forms = calculus.signature().productions().filter(needs_own_entry).map(|production| {
        let extension_form =
            EXTENSION_FORMS.iter().find(|(id, sort, _)| *id == production.form.id() && *sort == production.sort());
        let generic_meaning = || {
            format!(
                "a {}: the form that the theory of {} calls {}",
                production.sort().noun(),
                calculus.id,
                production.form.id()
            )
        };
        // The texts in `EXTENSION_FORMS` are only for the built-in extensions, since a user's own form called `pair`
        // could mean anything. `may_be_shadowed` holds for those extensions, and for variants that add no forms.
        let meaning = extension_form
            .filter(|_| calculus.may_be_shadowed())
            .map_or_else(|| Name::from(generic_meaning()).as_str(), |(.., meaning)| meaning);
        // An entry needs `&'static str`s, which interning the text as a `Name` provides.
        (Name::from(production.written_with_metavariables(&production.paper_spelling)).as_str(), meaning)
    });
    let quantifiers = calculus.has_quantifiers().then_some(("ΛX.t", "a function that takes a type X"));
    let functions = ("λx.t", "a function of x; λx y. t takes two arguments, and ⌜2⌝ is the numeral λs z. s (s z)");
    forms.into_iter().chain(added_forms).chain(quantifiers).chain(calculus.spectrum_base().map(|_| functions)).collect()
}

/// The meanings of the forms for ∧, ∨, ⊥ and λμ, which built-in calculi add to those of the paper. Each meaning is
/// listed under the form's id and its sort.
const EXTENSION_FORMS: [(&str, Sort, &str); 13] = [
    ("pair", Sort::Term, "a pair, which proves A ∧ B"),
    ("inl", Sort::Term, "a proof of A ∨ B from the proof t of A"),
    ("inr", Sort::Term, "a proof of A ∨ B from the proof t of B"),
    ("fst", Sort::Term, "the first part of the pair t"),
    ("snd", Sort::Term, "the second part of the pair t"),
    ("case", Sort::Term, "u if t is inl x, and v if t is inr y"),
    ("abort", Sort::Term, "a proof of anything from the proof t of ⊥"),
    ("fst", Sort::CoTerm, "a co-term that takes a pair, and hands its first part to l"),
    ("snd", Sort::CoTerm, "a co-term that takes a pair, and hands its second part to l"),
    ("case", Sort::CoTerm, "a co-term that hands the t of inl t to l, and the t of inr t to l'"),
    ("abort", Sort::CoTerm, "a co-term that takes a proof of ⊥, and so can go on with any l"),
    ("mu", Sort::Term, "a term whose value is whatever the command c sends to a"),
    ("named", Sort::Command, "a command that sends t to a"),
];

/// The entries that replace those about redexes while the user builds a proof.
const GOAL_ENTRIES: [Entry; 5] = [
    ("?₁", "a goal: a part of the proof that is yet to be found"),
    ("needs", "the goals that a move leaves. A ⊢ B is to get B from one more hypothesis A"),
    ("use f", "goes from the hypothesis or the lemma f to the goal, by all the rules that this takes"),
    ("?A", "a formula that later moves will find, such as that of a cut; `:apply Cut A -> B` gives it at once"),
    (":exact", "fills the goal with a term that you type"),
];

pub fn of_redexes(circumstances: Circumstances) -> Vec<Entry> {
    if circumstances.has_goals {
        return GOAL_ENTRIES.to_vec();
    }
    let entries = [
        Some(("redex", "a place where a rule applies. A term with none is a normal form")),
        circumstances.has_units.then_some(("8 → 6", "the units of garbage before and after that step")),
        Some(("[u/x]t", "t with u put for x. In a rule, l @ E is the co-term l with E joined onto its end")),
    ];
    entries.into_iter().flatten().collect()
}

pub fn of_derivations(calculus: &Calculus) -> Vec<Entry> {
    // A command has a result type in λJmse, but none in λ̄μμ̃.
    let commands_have_types = calculus.typing().has_right(Sort::Command);
    let co_term = ("Γ | l : A ⊢ B", "the co-term l takes a term of type A, and gives a result of type B");
    let sequents: &[Entry] = match (calculus.has_commands(), commands_have_types) {
        (true, true) => &[("Γ ─ c ⟶ A", "the command c gives a result of type A"), co_term],
        (true, false) => &[
            ("c : (Γ ⊢ Δ)", "the command c is well typed; Δ has the types of the places that it may return to"),
            ("Γ | e : A ⊢ Δ", "the co-term e takes a term of type A"),
        ],
        _ if calculus.signature().has(Form::Cons) => &[co_term],
        _ => &[],
    };
    let term = ("Γ ⊢ t : A", "the term t has type A, or proves A, given the variables in the context Γ");
    let cut = [
        ("Cut", "the left premise proves the cut formula, and the right one uses it"),
        (
            "Cut in a normal form",
            "its left premise is an axiom, so it only says which hypothesis is used, and there is no lemma to remove",
        ),
    ];
    let marks = [
        ("───", "what is above the bar gives what is below; ═══ types the redex"),
        ("𝒟₁", "a derivation that is not drawn; the legend explains P and Γ"),
        ("x1", "an x that enters a context that has an x already"),
    ];
    let cut = cut.iter().filter(|_| calculus.signature().has(Form::Cut));
    [term].iter().chain(sequents).chain(cut).chain(&marks).copied().collect()
}

/// Says how to work out the height of a *tower*, which is the units of garbage that one node of the term contributes.
fn explain_tower_height(Circumstances { calculus, translation, .. }: Circumstances) -> &'static str {
    if translation == Some(&CGPS) && calculus.is_based_on(&JMSE) {
        "count the braces around a part, but start again in an argument, in the body of a λ and in the t of t (x) c. \
         A variable has one more unit than that. A λ, and a , or ] of a list, has just so many"
    } else {
        "the number of s in the s(…s(g)) that the clause of that part writes; the view colon shows the clauses"
    }
}

pub fn of_images(circumstances: Circumstances) -> Vec<Entry> {
    let Some(translation) = circumstances.translation else { return Vec::new() };
    // A translation with no `target` goes into the λ-calculus.
    let image = match translation.target() {
        Some(_) => "the term, translated into another calculus",
        None if translation.has_garbage => {
            "the term as a λ-term that passes on garbage g and a continuation k, which says what to do next"
        }
        None => "the term as a λ-term that passes on a continuation k, which says what to do next",
    };
    let bound = match circumstances.bound {
        BoundStatus::Absent => None,
        BoundStatus::OfTypedTerm => Some(
            "the most β-steps that the image can take. It is finite because the image is typed, as the term is. \
             Each step that moves the image lowers it, so the term cannot take such steps for ever",
        ),
        BoundStatus::FoundWithoutType => Some(
            "the most β-steps that the image can take. The term is not known to be typed, so nothing promised that \
             this is finite, but here it is",
        ),
        BoundStatus::InDoubt => Some(
            "the most β-steps that the image can take. Only a typed image is sure to have one. This term is not \
             known to be typed, so it may go on for ever",
        ),
    };
    let unit_entries = [
        ("s(g)", "a unit of garbage, (λx. x) g; written suc(g) if your term has an s"),
        (
            "tower",
            "the units ● that one part puts in the image. The step takes ○, and has just taken ×. 7−2 is seven units, of which it takes two",
        ),
        ("height", explain_tower_height(circumstances)),
    ];
    let beta_step_entry = (
        "β-steps",
        "come in four kinds: `garbage` spends a unit, `drop` throws G away, `key` does what the rule does, and `admin` only passes G or K on",
    );
    let signs = [
        Some(("⟦t⟧, x̄", "the image of t, or of x; K or C stands for a long continuation")),
        translation.has_garbage.then_some(("[t; G]", "t, once a β-step has dropped the garbage G")),
        circumstances.has_units.then_some(("units", "π and ε lower the count, but β, σ and μ may copy and raise it")),
    ];
    let mut entries = vec![("image", image)];
    entries.extend(unit_entries.into_iter().filter(|_| circumstances.has_units));
    entries.extend(bound.map(|bound| ("bound", bound)));
    entries.extend(signs.into_iter().flatten());
    // While the user goes through β-steps, their entry comes second, so that a small pane still has room for it.
    entries.insert(if circumstances.is_inside_step { 1 } else { entries.len() }, beta_step_entry);
    entries
}
