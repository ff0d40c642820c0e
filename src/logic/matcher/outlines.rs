//! The outlines that a text may have, as a tree of states that the nester walks sign by sign.

use super::Stance;
use crate::logic::signature::{Fixity, SLOT, SYNONYMS, Signature, Spelt};
use crate::logic::syntax::{Name, NameMap, Sort};
use crate::logic::tokens::{Token, is_word};

pub const PARENTHESES: &str = "( _ )";
pub const BRACKETS: &str = "[ _ ]";
pub const LET: &str = "let _ in";
pub const NEGATION: &str = "~";

pub(super) type StateId = usize;

/// The kind of text that is read. Each has some signs that belong to no form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Source,
    Theory,
}

impl Dialect {
    fn outlines(self) -> &'static [(&'static str, Stance)] {
        const SHARED: [(&str, Stance); 3] =
            [(BRACKETS, Stance::Atom), (NEGATION, Stance::Negation), ("Top", Stance::Atom)];
        match self {
            Dialect::Source => &[SHARED[0], SHARED[1], SHARED[2], (LET, Stance::Opener)],
            Dialect::Theory => &[
                SHARED[0],
                SHARED[1],
                SHARED[2],
                ("⟦ _ ⟧", Stance::Atom),
                ("@", Stance::Operator),
                ("@ lazy", Stance::Operator),
            ],
        }
    }

    /// The signs that stand alone, and divide a row.
    pub(super) fn punctuation(self) -> &'static [&'static str] {
        match self {
            Dialect::Source => &[",", ":", "=", "?", ";", "=>"],
            Dialect::Theory => &[",", ":", "=", ";", "=>", "/", "|"],
        }
    }
}

/// Some first signs of an outline have been read.
#[derive(Default)]
pub(super) struct State {
    /// The signs that may come at once, and those that may come after a slot.
    pub next: Vec<(Name, StateId)>,
    pub after_slot: Vec<(Name, StateId)>,
    /// The outline that ends here.
    pub end: Option<(Name, Stance)>,
    /// The slot that starts here holds the names of a binder.
    pub takes_names: bool,
    /// A form whose outline passes here, for messages.
    pub example: Option<Spelt>,
    /// Whether an expression can end with the outline that ends here, and whether one can begin with it.
    pub may_end: bool,
    pub may_begin: bool,
}

/// One outline is the start of another, which goes on with a slot. The nester could not tell where the first ends.
#[derive(Debug)]
pub struct Clash {
    pub spelt: Spelt,
    /// `None` for parentheses.
    pub other: Option<Spelt>,
}

pub struct Outlines {
    pub(super) dialect: Dialect,
    /// The first is the state before any sign.
    pub(super) states: Vec<State>,
    /// The sign that each known text is a spelling of.
    pub(super) signs: NameMap<Name>,
    /// `mu` is a sign only where it starts a binder.
    pub(super) has_soft_mu: bool,
}

pub(super) fn follow(edges: &[(Name, StateId)], sign: Name) -> Option<StateId> {
    edges.iter().find(|(own, _)| *own == sign).map(|(_, state)| *state)
}

/// Each sign of an outline, with whether a slot comes before it.
fn steps(outline: &str) -> Vec<(Name, bool)> {
    let words: Vec<&str> = outline.split(' ').collect();
    let signs = words.iter().enumerate().filter(|(_, word)| **word != SLOT);
    signs.map(|(place, word)| (Name::from(*word), place > 0 && words[place - 1] == SLOT)).collect()
}

impl Outlines {
    /// `own` are the tables that the text is to be read by. The forms of `others` are added where they are in nobody's
    /// way, so that an error can say whose they are.
    pub fn new(dialect: Dialect, own: &[&Signature], others: &[&Signature]) -> Result<Outlines, Clash> {
        let states = vec![State::default()];
        let mut outlines = Outlines { dialect, states, signs: NameMap::default(), has_soft_mu: false };
        outlines.add_plain(PARENTHESES, Stance::Atom);
        let own_spellings = own.iter().flat_map(|signature| signature.spellings());
        own_spellings.clone().try_for_each(|spelt| outlines.add_form(*spelt))?;
        let first_signs: Vec<Name> = own_spellings.clone().filter_map(|spelt| spelt.spelling.signs().next()).collect();
        let is_in_the_way = |outline: &str| {
            let is_taken = |(place, (sign, _)): (usize, (Name, bool))| match place {
                0 => is_word(&sign) && own.iter().any(|signature| signature.has_sign(sign)),
                _ => first_signs.contains(&sign),
            };
            steps(outline).into_iter().enumerate().any(is_taken)
        };
        for (outline, stance) in dialect.outlines().iter().filter(|(outline, _)| !is_in_the_way(outline)) {
            outlines.add_plain(outline, *stance);
        }
        for word in own_spellings.filter_map(|spelt| spelt.spelling.list_word()) {
            outlines.add_plain(&word, Stance::Atom);
        }
        for spelt in others.iter().flat_map(|signature| signature.spellings()) {
            let is_own = |outline: Name| own.iter().any(|signature| !signature.with_outline(outline).is_empty());
            if spelt.spelling.outline.is_some_and(|outline| !is_own(outline) && !is_in_the_way(&outline)) {
                outlines.add_form(*spelt).unwrap_or(());
            }
        }
        outlines.add_signs(own);
        Ok(outlines)
    }

    fn add_signs(&mut self, own: &[&Signature]) {
        let edges = self.states.iter().flat_map(|state| state.next.iter().chain(&state.after_slot));
        let punctuation = self.dialect.punctuation().iter().map(|sign| Name::from(*sign));
        self.signs = edges.map(|(sign, _)| *sign).chain(punctuation).map(|sign| (sign, sign)).collect();
        // `lazy` is a sign only just after `@`.
        self.signs.retain(|sign, _| *sign != "lazy" || own.iter().any(|signature| signature.has_sign(*sign)));
        for (sign, synonyms) in SYNONYMS {
            if let Some(&sign) = self.signs.get(&Name::from(sign)) {
                for synonym in synonyms {
                    self.signs.entry((*synonym).into()).or_insert(sign);
                }
            }
        }
        self.has_soft_mu = !own.iter().any(|signature| signature.is_keyword("mu".into()));
    }

    /// The error is the state at which an outline both ends and goes on with a slot. Nothing has been added then.
    fn add(&mut self, outline: Name, example: Option<Spelt>) -> Result<StateId, StateId> {
        let steps = steps(&outline);
        let mut known = Some(0);
        for (place, &(sign, is_after_slot)) in steps.iter().enumerate() {
            let Some(id) = known else { break };
            let state = &self.states[id];
            if is_after_slot && state.end.is_some() {
                return Err(id);
            }
            known = follow(if is_after_slot { &state.after_slot } else { &state.next }, sign);
            if let Some(last) =
                known.filter(|last| place + 1 == steps.len() && !self.states[*last].after_slot.is_empty())
            {
                return Err(last);
            }
        }
        let mut id = 0;
        for (sign, is_after_slot) in steps {
            let new = self.states.len();
            let state = &mut self.states[id];
            let edges = if is_after_slot { &mut state.after_slot } else { &mut state.next };
            id = follow(edges, sign).unwrap_or(new);
            if id == new {
                edges.push((sign, new));
                self.states.push(State { example, ..State::default() });
            }
        }
        Ok(id)
    }

    /// An outline that is no form gives way to the forms.
    fn add_plain(&mut self, outline: &str, stance: Stance) {
        let Ok(id) = self.add(outline.into(), None) else { return };
        let state = &mut self.states[id];
        if state.end.is_none() || stance == Stance::Atom && outline == BRACKETS {
            state.end = Some((outline.into(), stance));
            state.may_end |= stance == Stance::Atom;
            state.may_begin |= stance != Stance::Operator;
        }
    }

    fn add_form(&mut self, spelt @ Spelt { spelling, .. }: Spelt) -> Result<(), Clash> {
        let Some(outline) = spelling.outline else { return Ok(()) };
        let id = self.add(outline, Some(spelt)).map_err(|id| Clash { spelt, other: self.states[id].example })?;
        let stance = match spelling.fixity {
            Fixity::Binder => Stance::Opener,
            Fixity::Operator(_) => Stance::Operator,
            Fixity::Atom | Fixity::Prefix | Fixity::Application => Stance::Atom,
        };
        let state = &mut self.states[id];
        if state.end.is_none() || stance == Stance::Atom {
            state.end = Some((outline, stance));
        }
        state.may_end |= spelling.after.is_empty();
        state.may_begin |= spelling.before.is_empty();
        if let Some(first) = spelling.signs().next().filter(|_| spelling.has_names) {
            let first = follow(&self.states[0].next, first).unwrap_or(id);
            self.states[first].takes_names = true;
        }
        Ok(())
    }

    /// The state after a sign that begins some outline.
    pub(super) fn opened_by(&self, sign: Name) -> Option<StateId> {
        follow(&self.states[0].next, sign)
    }

    /// Whether a `let` here is the abbreviation that every calculus has, and no form.
    pub fn has_plain_let(&self) -> bool {
        self.states.iter().any(|state| state.end.is_some_and(|(outline, _)| outline == LET) && state.example.is_none())
    }

    /// The sign that a text is a spelling of, if it is one.
    pub fn sign(&self, text: Name) -> Option<Name> {
        self.signs.get(&text).copied()
    }

    /// Whether some tokens start with all the signs of a form that is no type, such as `t == u`.
    pub fn starts_with_form(&self, tokens: &[Token]) -> bool {
        let mut state = &self.states[0];
        let states = tokens.iter().map_while(|token| {
            state = &self.states[follow(&state.next, self.sign(token.text)?)?];
            Some(state)
        });
        states
            .filter(|state| state.end.is_some())
            .flat_map(|state| state.example)
            .any(|own| own.production.sort() != Sort::Type)
    }

    /// Whether a text is a sign that no expression can begin with, so that a line which starts with it goes on with the
    /// line before.
    pub fn is_infix(&self, text: Name) -> bool {
        let Some(sign) = self.sign(text) else { return false };
        let state = self.opened_by(sign).map(|id| &self.states[id]);
        state.map_or(matches!(sign.as_str(), ":" | "," | "=" | "|"), |state| {
            state.end.is_some() && !state.may_begin && sign != "."
        })
    }
}
