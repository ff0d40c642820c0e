//! The table that says which signs belong together. The `TokenGrouper` uses the table to pair signs up like brackets.
//!
//! A *sign* is a symbol or a keyword. An *outline* is the signs of one form, with a `_` for each *slot* between them,
//! as in `if _ then _ else`. The outlines are stored as a trie, whose states the grouper walks sign by sign.

use super::DefaultFixity;
use crate::logic::signature::{Fixity, FormSpelling, SLOT, SYNONYMS, Signature};
use crate::logic::syntax::{Name, NameMap, Sort};
use crate::logic::tokens::{Token, is_word};

pub const PARENTHESES: &str = "( _ )";
pub const BRACKETS: &str = "[ _ ]";
pub const LET: &str = "let _ in";
pub const NEGATION: &str = "~";

/// An index into [`BracketTable::states`].
pub(super) type OutlineStateId = usize;

/// The kind of text that is parsed: a file of terms (`Source`) or a theory file. Each has some signs that belong to no
/// form, such as `let` in the first and the append operator `@` in the second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Source,
    Theory,
}

impl Dialect {
    /// The outlines that the dialect has in every calculus.
    fn common_outlines(self) -> &'static [(&'static str, DefaultFixity)] {
        const IN_BOTH: [(&str, DefaultFixity); 3] =
            [(BRACKETS, DefaultFixity::Atom), (NEGATION, DefaultFixity::Negation), ("Top", DefaultFixity::Atom)];
        match self {
            Dialect::Source => &[IN_BOTH[0], IN_BOTH[1], IN_BOTH[2], (LET, DefaultFixity::Opener)],
            Dialect::Theory => &[
                IN_BOTH[0],
                IN_BOTH[1],
                IN_BOTH[2],
                ("⟦ _ ⟧", DefaultFixity::Atom),
                ("@", DefaultFixity::Operator),
                ("@ lazy", DefaultFixity::Operator),
            ],
        }
    }

    /// The signs that stand alone, and divide a sequence of tokens.
    pub(super) fn punctuation(self) -> &'static [&'static str] {
        match self {
            Dialect::Source => &[",", ":", "=", "?", ";", "=>"],
            Dialect::Theory => &[",", ":", "=", ";", "=>", "/", "|"],
        }
    }
}

/// A state of the grouper within an outline, after some of the outline's signs have been read.
#[derive(Default)]
pub(super) struct OutlineState {
    /// The signs that may come next with no slot before them, each with the state that it leads to.
    pub next: Vec<(Name, OutlineStateId)>,
    /// The signs that may come after a slot, each with the state that it leads to.
    pub after_slot: Vec<(Name, OutlineStateId)>,
    /// The outline that ends here, if one does, with how it relates to its neighbours.
    pub end: Option<(Name, DefaultFixity)>,
    /// The slot that starts here holds the names of a binder.
    pub takes_names: bool,
    /// A form whose outline passes through this state, for use in error messages.
    pub example: Option<FormSpelling>,
    /// An expression can end with the outline that ends here, as it can with `( _ )` but not with `::`.
    pub may_end: bool,
    /// An expression can begin with the outline that ends here, as it can with `\ _ .` but not with `::`.
    pub may_begin: bool,
}

/// Two outlines clash if one is the start of the other, and the longer one goes on with a slot. An example is
/// `if _ then` with `if _ then _ else`. The grouper could not tell where the shorter outline ends.
#[derive(Debug)]
pub struct OutlineClash {
    pub form_spelling: FormSpelling,
    /// The spelling that the first one clashes with, or `None` if the clash is with parentheses.
    pub other: Option<FormSpelling>,
}

pub struct BracketTable {
    pub(super) dialect: Dialect,
    /// State 0 is the state before any sign.
    pub(super) states: Vec<OutlineState>,
    /// Maps each sign to itself, and each synonym to its sign, such as `→` to `->`.
    pub(super) signs: NameMap<Name>,
    /// `mu` is a sign only where it starts a binder, and is a name elsewhere.
    pub(super) is_mu_also_a_name: bool,
}

/// The state that a sign leads to, if one of the edges has that sign.
pub(super) fn follow(edges: &[(Name, OutlineStateId)], sign: Name) -> Option<OutlineStateId> {
    edges.iter().find(|(label, _)| *label == sign).map(|(_, state)| *state)
}

/// Splits an outline into its signs. The flag says that a slot comes before the sign.
fn signs_of_outline(outline: &str) -> Vec<(Name, bool)> {
    let words: Vec<&str> = outline.split(' ').collect();
    let signs = words.iter().enumerate().filter(|(_, word)| **word != SLOT);
    signs.map(|(index, word)| (Name::from(*word), index > 0 && words[index - 1] == SLOT)).collect()
}

impl BracketTable {
    /// Builds the table for a text that is in one of the calculi of `signatures`. The forms of `others` are added too,
    /// unless they conflict. If the text uses a form of `others`, the error can then say which calculus has it.
    pub fn new(
        dialect: Dialect,
        signatures: &[&Signature],
        others: &[&Signature],
    ) -> Result<BracketTable, OutlineClash> {
        let states = vec![OutlineState::default()];
        let mut table = BracketTable { dialect, states, signs: NameMap::default(), is_mu_also_a_name: false };
        table.add_formless(PARENTHESES, DefaultFixity::Atom);
        let main_spellings = signatures.iter().flat_map(|signature| signature.spellings());
        main_spellings.clone().try_for_each(|form_spelling| table.add_form(*form_spelling))?;
        let first_signs: Vec<Name> =
            main_spellings.clone().filter_map(|candidate| candidate.spelling.signs().next()).collect();
        // The dialect's common outlines and the outlines of `others` give way to the forms of `signatures`. Such an
        // outline is left out if it starts with a keyword of those forms, or if one of its later signs starts one of
        // them. For example, `let _ in` is left out if the calculus has its own `let`.
        let conflicts_with_forms = |outline: &str| {
            let is_taken = |(index, (sign, _)): (usize, (Name, bool))| match index {
                0 => is_word(&sign) && signatures.iter().any(|signature| signature.has_sign(sign)),
                _ => first_signs.contains(&sign),
            };
            signs_of_outline(outline).into_iter().enumerate().any(is_taken)
        };
        let common_outlines = dialect.common_outlines().iter().filter(|(outline, _)| !conflicts_with_forms(outline));
        for (outline, default_fixity) in common_outlines {
            table.add_formless(outline, *default_fixity);
        }
        // The `fst` of `fst :: l` may also stand alone, as in `[fst, u]`.
        for word in main_spellings.filter_map(|candidate| candidate.spelling.list_word()) {
            table.add_formless(&word, DefaultFixity::Atom);
        }
        for form_spelling in others.iter().flat_map(|signature| signature.spellings()) {
            let is_main_outline =
                |outline: Name| signatures.iter().any(|signature| !signature.with_outline(outline).is_empty());
            let is_addable = |outline: Name| !is_main_outline(outline) && !conflicts_with_forms(&outline);
            if form_spelling.spelling.outline.is_some_and(is_addable) {
                // A form that clashes is simply left out.
                table.add_form(*form_spelling).unwrap_or(());
            }
        }
        table.add_signs(signatures);
        Ok(table)
    }

    /// Fills the map of signs and synonyms, once all the outlines have been added.
    fn add_signs(&mut self, signatures: &[&Signature]) {
        let edges = self.states.iter().flat_map(|state| state.next.iter().chain(&state.after_slot));
        let punctuation = self.dialect.punctuation().iter().map(|sign| Name::from(*sign));
        self.signs = edges.map(|(sign, _)| *sign).chain(punctuation).map(|sign| (sign, sign)).collect();
        // The `lazy` of `@ lazy` is recognised from the `@` before it. Elsewhere it stays a name, unless a form uses
        // it.
        self.signs.retain(|sign, _| *sign != "lazy" || signatures.iter().any(|signature| signature.has_sign(*sign)));
        for (sign, synonyms) in SYNONYMS {
            if let Some(&sign) = self.signs.get(&Name::from(sign)) {
                for synonym in synonyms {
                    self.signs.entry((*synonym).into()).or_insert(sign);
                }
            }
        }
        self.is_mu_also_a_name = !signatures.iter().any(|signature| signature.is_keyword("mu".into()));
    }

    /// Adds an outline, and returns its last state. If the outline clashes with another, nothing is added, and the
    /// error is the last state of the shorter one.
    fn add(&mut self, outline: Name, example: Option<FormSpelling>) -> Result<OutlineStateId, OutlineStateId> {
        let steps = signs_of_outline(&outline);
        if let Some(shorter_end) = self.find_clash(&steps) {
            return Err(shorter_end);
        }
        let mut id = 0;
        for (sign, is_after_slot) in steps {
            let new = self.states.len();
            let state = &mut self.states[id];
            let edges = if is_after_slot { &mut state.after_slot } else { &mut state.next };
            id = follow(edges, sign).unwrap_or(new);
            if id == new {
                edges.push((sign, new));
                self.states.push(OutlineState { example, ..OutlineState::default() });
            }
        }
        Ok(id)
    }

    /// Checks a new outline, given as its signs, against the trie. If it clashes with a known outline, returns the last
    /// state of the shorter of the two.
    fn find_clash(&self, steps: &[(Name, bool)]) -> Option<OutlineStateId> {
        let mut id = 0;
        for &(sign, is_after_slot) in steps {
            let state = &self.states[id];
            if is_after_slot && state.end.is_some() {
                // The new outline goes on with a slot where a known one ends.
                return Some(id);
            }
            id = follow(if is_after_slot { &state.after_slot } else { &state.next }, sign)?;
        }
        // A known outline may go on with a slot where the new one ends.
        (!steps.is_empty() && !self.states[id].after_slot.is_empty()).then_some(id)
    }

    /// Adds an outline that belongs to no form. Where it conflicts with a form, the form wins.
    fn add_formless(&mut self, outline: &str, default_fixity: DefaultFixity) {
        let Ok(id) = self.add(outline.into(), None) else { return };
        let state = &mut self.states[id];
        // `[ _ ]` is the exception. It stays an atom even if a form such as `[a] t` uses it as a binder.
        let overrides_form = default_fixity == DefaultFixity::Atom && outline == BRACKETS;
        if state.end.is_none() || overrides_form {
            state.end = Some((outline.into(), default_fixity));
            state.may_end |= default_fixity == DefaultFixity::Atom;
            state.may_begin |= default_fixity != DefaultFixity::Operator;
        }
    }

    fn add_form(&mut self, form_spelling @ FormSpelling { spelling, .. }: FormSpelling) -> Result<(), OutlineClash> {
        let Some(outline) = spelling.outline else { return Ok(()) };
        let id = self
            .add(outline, Some(form_spelling))
            .map_err(|id| OutlineClash { form_spelling, other: self.states[id].example })?;
        let default_fixity = match spelling.fixity {
            Fixity::Binder => DefaultFixity::Opener,
            Fixity::Operator(_) => DefaultFixity::Operator,
            Fixity::Atom | Fixity::Prefix | Fixity::Application => DefaultFixity::Atom,
        };
        let state = &mut self.states[id];
        // If several forms share an outline, the first gives the default fixity, unless a later one is an atom.
        if state.end.is_none() || default_fixity == DefaultFixity::Atom {
            state.end = Some((outline, default_fixity));
        }
        // A hole is the place of a part. `\x. t` has one after its last sign, so no expression ends with `\ _ .`.
        state.may_end |= spelling.holes_after.is_empty();
        state.may_begin |= spelling.holes_before.is_empty();
        if let Some(first) = spelling.signs().next().filter(|_| spelling.allows_several_names) {
            let after_first_sign = self.opened_by(first).unwrap_or(id);
            self.states[after_first_sign].takes_names = true;
        }
        Ok(())
    }

    /// The state after a sign that begins some outline.
    pub(super) fn opened_by(&self, sign: Name) -> Option<OutlineStateId> {
        follow(&self.states[0].next, sign)
    }

    /// Whether `let` is the abbreviation that every calculus has, and not a form of this calculus.
    pub fn has_plain_let(&self) -> bool {
        self.states.iter().any(|state| state.end.is_some_and(|(outline, _)| outline == LET) && state.example.is_none())
    }

    /// The sign that a token's text stands for, or `None` if the text is neither a sign nor a synonym of one.
    pub fn sign(&self, text: Name) -> Option<Name> {
        self.signs.get(&text).copied()
    }

    /// Whether the first tokens spell a whole outline, such as the `==` of a form `t == u`. The forms of types do not
    /// count.
    pub fn starts_with_form(&self, tokens: &[Token]) -> bool {
        let mut state = &self.states[0];
        let states = tokens.iter().map_while(|token| {
            state = &self.states[follow(&state.next, self.sign(token.text)?)?];
            Some(state)
        });
        states
            .filter(|state| state.end.is_some())
            .flat_map(|state| state.example)
            .any(|candidate| candidate.production.sort() != Sort::Type)
    }

    /// Whether a text is a sign that no expression can begin with. A line that starts with such a sign continues the
    /// line before.
    pub fn is_infix(&self, text: Name) -> bool {
        let Some(sign) = self.sign(text) else { return false };
        let state = self.opened_by(sign).map(|id| &self.states[id]);
        // A sign that begins no outline is infix if it is punctuation that separates two parts. Any other infix sign
        // must be a whole operator, such as `::`.
        state.map_or(matches!(sign.as_str(), ":" | "," | "=" | "|"), |state| {
            state.end.is_some() && !state.may_begin && sign != "."
        })
    }
}
