//! A *spelling* is one way to write a form of a calculus, such as `if t then u else v`.
//!
//! Its *signs* are the fixed symbols and keywords, here `if`, `then` and `else`. Its *holes* are the places of the
//! children and the bound variables, here `t`, `u` and `v`. A *slot* is the gap between two signs, and may hold several
//! holes.

use super::usual_sign;
use crate::logic::syntax::{BinderIndex, Name};
use crate::logic::tokens::is_word;

/// A place in a spelling where a child or a bound variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    /// A child, by its index.
    Part(usize),
    /// A bound variable, by its index among the variables that the form binds.
    Binder(BinderIndex),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpellingItem {
    Sign(Name),
    Hole(Hole),
}

/// How tightly an operator holds its operands. A higher number is tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precedence {
    pub number: u8,
    /// Whether `a + b + c` means `(a + b) + c`. Among operators with the same number, those that group to the left bind
    /// more tightly.
    pub groups_left: bool,
}

/// How a spelling is parsed in relation to the text on its left and right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `<t, u>`, `zero`
    Atom,
    /// `inl t`
    Prefix,
    /// `t u`, `t(u, l)`
    Application,
    /// `\x. t`, `if t then u else v`
    Binder,
    /// `A -> B`
    Operator(Precedence),
}

/// Where a hole lies in its spelling, which decides what needs parentheses there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HolePosition {
    /// The spelling begins with the hole, as `u :: l` begins with `u`.
    Left,
    /// The hole is alone between two signs, as `t` is in `<t | e>`.
    Slot,
    /// The hole is alone after the last sign of a binder or an operator, as `t` is in `\x. t`.
    Right,
    /// The hole is an argument, as `u` is in `t u`, or stands next to other holes with no sign between them.
    Argument,
}

/// One step of the printer in writing a spelling.
#[derive(Clone, Copy, Debug)]
pub enum PrintInstruction {
    /// Consecutive symbols, with the spaces before and between them. No line may break at those spaces.
    Signs(Name),
    /// A keyword, such as `inl`.
    Word(Name),
    Space,
    Hole(Hole, HolePosition),
}

#[derive(Clone, Debug)]
pub struct Spelling {
    /// The signs and holes in order, each with whether a space comes before it.
    pub items: Vec<(SpellingItem, bool)>,
    pub fixity: Fixity,
    /// The signs of the spelling, with a `_` for each slot between two of them, as in `if _ then _ else`. A spelling
    /// with no sign, such as `t u`, has no outline.
    pub outline: Option<Name>,
    /// The holes before the first sign. In a spelling with no sign, such as `t u`, this is the first hole.
    pub holes_before: Vec<Hole>,
    /// The holes in each slot.
    pub slots: Vec<Vec<Hole>>,
    /// The holes after the last sign. In a spelling with no sign, these are all the holes but the first.
    pub holes_after: Vec<Hole>,
    /// The steps that the printer takes to write the spelling.
    pub instructions: Vec<PrintInstruction>,
    /// The spelling has the shape `SIGN x. t`, so it may also be written with several names, as in `\x y. t`.
    pub allows_several_names: bool,
}

/// The word that stands for a slot in an outline.
pub const SLOT: &str = "_";

impl Spelling {
    /// Makes a spelling from its signs and holes, of which there must be at least one. `precedence` matters only for a
    /// spelling that begins with a hole.
    pub fn new(items: Vec<(SpellingItem, bool)>, precedence: Option<Precedence>) -> Spelling {
        let mut outline: Vec<&str> = Vec::new();
        let mut holes_before: Vec<Hole> = Vec::new();
        let mut slots: Vec<Vec<Hole>> = Vec::new();
        let mut holes_after: Vec<Hole> = Vec::new();
        // `holes_after` collects the holes since the last sign. If another sign follows, those holes turn out to be a
        // slot.
        for (item, _) in &items {
            match *item {
                SpellingItem::Hole(hole) if outline.is_empty() => holes_before.push(hole),
                SpellingItem::Hole(hole) => holes_after.push(hole),
                SpellingItem::Sign(sign) => {
                    if !holes_after.is_empty() {
                        slots.push(std::mem::take(&mut holes_after));
                        outline.push(SLOT);
                    }
                    outline.push(sign.as_str());
                }
            }
        }
        if outline.is_empty() {
            holes_after = holes_before.split_off(1);
        }
        let fixity = match precedence {
            _ if holes_before.is_empty() && holes_after.is_empty() => Fixity::Atom,
            _ if holes_before.is_empty() && outline.len() == 1 => Fixity::Prefix,
            _ if holes_before.is_empty() => Fixity::Binder,
            Some(precedence) if !outline.is_empty() => {
                // A postfix operator has no right operand, so it can only group to the left.
                Fixity::Operator(Precedence {
                    groups_left: precedence.groups_left || holes_after.is_empty(),
                    ..precedence
                })
            }
            _ => Fixity::Application,
        };
        let outline = (!outline.is_empty()).then(|| outline.join(" ").into());
        let spelling = Spelling {
            items,
            fixity,
            outline,
            holes_before,
            slots,
            holes_after,
            instructions: Vec::new(),
            allows_several_names: false,
        };
        let spelling = Spelling { allows_several_names: spelling.has_shape_of_lambda(), ..spelling };
        Spelling { instructions: spelling.print_instructions(), ..spelling }
    }

    pub fn is_atom(&self) -> bool {
        self.fixity == Fixity::Atom
    }

    pub fn position_of_hole(&self, hole: Hole) -> HolePosition {
        match self.fixity {
            _ if self.holes_before.first() == Some(&hole) => HolePosition::Left,
            _ if self.slots.iter().any(|slot| *slot == [hole]) => HolePosition::Slot,
            Fixity::Binder | Fixity::Operator(_) if self.holes_after == [hole] => HolePosition::Right,
            _ => HolePosition::Argument,
        }
    }

    fn print_instructions(&self) -> Vec<PrintInstruction> {
        let mut instructions: Vec<PrintInstruction> = Vec::new();
        for &(item, is_spaced) in &self.items {
            let space = if is_spaced { " " } else { "" };
            match (item, instructions.last_mut()) {
                (SpellingItem::Sign(word), _) if is_word(&word) => {
                    instructions.extend(is_spaced.then_some(PrintInstruction::Space));
                    instructions.push(PrintInstruction::Word(word));
                }
                (SpellingItem::Sign(sign), Some(PrintInstruction::Signs(signs))) => {
                    *signs = format!("{signs}{space}{sign}").into()
                }
                (SpellingItem::Sign(sign), _) => {
                    instructions.push(PrintInstruction::Signs(format!("{space}{sign}").into()))
                }
                // The space in `forall X. A` is joined to the sign before it, so that no line can break there.
                (
                    SpellingItem::Hole(hole @ Hole::Binder(_)),
                    Some(PrintInstruction::Signs(sign) | PrintInstruction::Word(sign)),
                ) if self.allows_several_names => {
                    *sign = format!("{sign}{space}").into();
                    instructions.push(PrintInstruction::Hole(hole, HolePosition::Slot));
                }
                (SpellingItem::Hole(hole), _) => {
                    instructions.extend(is_spaced.then_some(PrintInstruction::Space));
                    instructions.push(PrintInstruction::Hole(hole, self.position_of_hole(hole)));
                }
            }
        }
        instructions
    }

    /// Whether this spelling differs from the other only by synonyms of its signs, as `λx. t` does from `\x. t`.
    pub(super) fn is_synonym_of(&self, other: &Spelling) -> bool {
        let is_same = |((ours, _), (theirs, _)): (&(SpellingItem, bool), &(SpellingItem, bool))| match (ours, theirs) {
            (SpellingItem::Sign(ours), SpellingItem::Sign(theirs)) => ours == theirs || *theirs == usual_sign(ours),
            _ => ours == theirs,
        };
        self.items.len() == other.items.len() && self.items.iter().zip(&other.items).all(is_same)
    }

    /// Whether the spelling begins with a variable that the form binds, as `x. v` does.
    pub fn begins_with_binder(&self) -> bool {
        matches!(self.holes_before[..], [Hole::Binder(_)])
    }

    pub fn signs(&self) -> impl Iterator<Item = Name> {
        self.items.iter().filter_map(|(item, _)| if let SpellingItem::Sign(sign) = item { Some(*sign) } else { None })
    }

    /// Whether the spelling is `SIGN x. t`.
    fn has_shape_of_lambda(&self) -> bool {
        self.fixity == Fixity::Binder
            && self.slots == [[Hole::Binder(0)]]
            && self.holes_after.len() == 1
            && self.signs().count() == 2
            && self.signs().last().is_some_and(|sign| sign == ".")
    }

    /// The word of a spelling `WORD :: l`, such as the `fst` of `fst :: l`. Such a word may also be an element of a
    /// list in brackets, as in `[fst, u]`.
    pub fn list_word(&self) -> Option<Name> {
        match self.items[..] {
            [(SpellingItem::Sign(word), _), (SpellingItem::Sign(sign), _), (SpellingItem::Hole(Hole::Part(_)), _)]
                if sign == "::" =>
            {
                Some(word)
            }
            _ => None,
        }
    }
}
