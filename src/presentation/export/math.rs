//! Splits a styled line into *atoms*: names, symbols and decorated groups, which the LaTeX and Typst writers each spell
//! in their own way.
//!
//! A user's name always becomes a `MathAtom::Name`, which the writers escape, so no character in it can become markup.
//! A *tower* is the column of dots under a token of a term. The term's translation into the λ-calculus has some redexes
//! `s(…)` that compute nothing, the *units* of garbage, and each dot is a unit that comes from that token.

use crate::logic::notation::SymbolKind;
use crate::logic::translate::{Tower, UnitCount};
use crate::presentation::document::proof::Sequent;
use crate::presentation::document::{Emphasis, Line, TermWithTowers, TextKind, TextSpan};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// A tower with more units than this is written as a number.
const TALLEST_TOWER: UnitCount = 6;
/// An underlined part is drawn in pieces of at least this many atoms, so that a line can break between them.
const UNDERLINED_PIECE: usize = 12;

pub enum MathAtom {
    /// A name, split into its letters, its final digits and its primes, as in `x12'`.
    Name {
        stem: String,
        index: String,
        primes: usize,
        /// Whether the name has a line over it, as in `x̄`, the translation of the variable `x`.
        is_barred: bool,
    },
    /// An upright word, such as `Prop`.
    Word(String),
    /// An operator or a punctuation mark. `::` is stored as `∷`, and `μ̃` as its combining tilde alone.
    Sign(char),
    /// The `s` of a unit of garbage. The number, if any, is an exponent that says how often `s` is applied.
    Successor(&'static str, Option<usize>),
    /// A token of a term, and the rows of the tower under it.
    Tower(Vec<MathAtom>, Vec<Vec<MathAtom>>),
    Space,
    /// Spaces that set two formulas apart.
    Gap,
    /// A subscript of the previous atom, such as the rule's name in `→β`.
    Below(Vec<MathAtom>),
    /// A long arrow with these atoms above it, as in the sequent that types a command of λJmse.
    Above(Vec<MathAtom>),
    Underlined(Vec<MathAtom>),
    Boxed(Vec<MathAtom>),
    /// A term with a line over it, which is the paper's notation for its translation.
    Overlined(Vec<MathAtom>),
    /// The raised star of `A*`.
    Star,
}

/// Whether a typesetter puts space around this atom by itself.
fn has_automatic_spacing(atom: Option<&MathAtom>) -> bool {
    matches!(
        atom,
        Some(
            MathAtom::Sign('→' | '⊃' | '∧' | '∨' | '⊢' | '|' | ':' | '∷' | '=' | ',' | ';')
                | MathAtom::Above(_)
                | MathAtom::Space
        )
    )
}

/// Converts a subscript such as `₃` to its ASCII digit.
fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}

/// Splits a name such as `x₁₂'` into its stem `x`, its index `12` and its primes.
fn name(text: &str, is_barred: bool) -> MathAtom {
    let text: String = text.nfc().map(|c| subscript_digit(c).unwrap_or(c)).collect();
    let unprimed = text.trim_end_matches('\'');
    let without_digits = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    // A name that has only digits is all stem.
    let stem = if without_digits.is_empty() { unprimed } else { without_digits };
    MathAtom::Name {
        stem: stem.to_owned(),
        index: unprimed[stem.len()..].to_owned(),
        primes: text.len() - unprimed.len(),
        is_barred,
    }
}

/// Adds an atom. A space is dropped if it stands beside an atom that the typesetter spaces by itself.
fn push(atoms: &mut Vec<MathAtom>, atom: MathAtom) {
    // TeX refuses two subscripts in a row, so they are merged.
    let atom = match (atoms.last_mut(), atom) {
        (Some(MathAtom::Below(earlier)), MathAtom::Below(more)) => return earlier.extend(more),
        (_, atom) => atom,
    };
    if has_automatic_spacing(Some(&atom)) {
        atoms.pop_if(|last| matches!(last, MathAtom::Space));
    }
    let is_needless_space = matches!(atom, MathAtom::Space) && has_automatic_spacing(atoms.last());
    if !is_needless_space {
        atoms.push(atom);
    }
}

/// Adds an atom for each character of `text`. A text of three or more spaces becomes one gap.
fn push_signs(atoms: &mut Vec<MathAtom>, text: &str) {
    if text.len() > 2 && text.trim().is_empty() {
        return atoms.push(MathAtom::Gap);
    }
    for c in text.replace("::", "∷").replace("μ\u{303}", "\u{303}").chars() {
        let atom = match (c, subscript_digit(c)) {
            (' ', _) => MathAtom::Space,
            (_, Some(digit)) => MathAtom::Below(vec![MathAtom::Sign(digit)]),
            _ => MathAtom::Sign(c),
        };
        push(atoms, atom);
    }
}

/// Adds the atoms for a span of text.
fn push_span(atoms: &mut Vec<MathAtom>, TextSpan { text, kind, .. }: &TextSpan) {
    let word = text.trim_end();
    match *kind {
        TextKind::Math(SymbolKind::Domain | SymbolKind::Defined | SymbolKind::Keyword) => {
            atoms.push(MathAtom::Word(word.to_owned()))
        }
        TextKind::Math(SymbolKind::Variable | SymbolKind::Type | SymbolKind::Placeholder)
            if !matches!(word, "⊥" | "⊤" | "*" | "") =>
        {
            atoms.push(name(word, false))
        }
        TextKind::Math(SymbolKind::Barred(variable)) => atoms.push(name(&variable, true)),
        TextKind::Math(SymbolKind::Successor(s, height)) => {
            atoms.extend([MathAtom::Successor(s.as_str(), height), MathAtom::Sign('(')])
        }
        // A rule's name is a subscript of its arrow. It may be a word (`fst`), an indexed letter (`β₁`) or one symbol.
        TextKind::Rule if word.len() > 1 && word.is_ascii() => {
            atoms.push(MathAtom::Below(vec![MathAtom::Word(word.to_owned())]))
        }
        TextKind::Rule if word.graphemes(true).count() > 1 => atoms.push(MathAtom::Below(vec![name(word, false)])),
        TextKind::Rule => {
            let mut rule = Vec::new();
            push_signs(&mut rule, word);
            atoms.push(MathAtom::Below(rule));
        }
        _ => push_signs(atoms, text),
    }
}

pub fn of_sequent(sequent: &Sequent) -> Vec<MathAtom> {
    match sequent {
        Sequent::Turnstile(line) => atoms(line).1,
        Sequent::Command { context, command, ty } => {
            atoms(context).1.into_iter().chain([MathAtom::Above(atoms(command).1)]).chain(atoms(ty).1).collect()
        }
    }
}

/// Returns the rows of a tower: `●` for each unit that stays, and `○` for each that the step removes. A tall tower is
/// one row such as `7-2`.
fn tower_rows(tower: Tower) -> Vec<Vec<MathAtom>> {
    if tower.height > TALLEST_TOWER {
        let leaving = if tower.leaving > 0 { format!("-{}", tower.leaving) } else { String::new() };
        return vec![format!("{}{leaving}", tower.height).chars().map(MathAtom::Sign).collect()];
    }
    let rows = |(sign, count): (char, UnitCount)| (0..count).map(move |_| vec![MathAtom::Sign(sign)]);
    [('●', tower.height - tower.leaving), ('○', tower.leaving)].into_iter().flat_map(rows).collect()
}

/// Returns the atoms of a term with its towers.
pub fn of_term_with_towers(term_with_towers: &TermWithTowers) -> Vec<MathAtom> {
    let mut line = Vec::new();
    for tokens in term_with_towers.0.chunk_by(|one, next| one.text.emphasis == next.text.emphasis) {
        let is_highlighted = tokens[0].text.emphasis != Emphasis::None;
        // A tower must hang below the underline. So a token with a tower is underlined separately, and the tower is put
        // under the result.
        let underlined_if_highlighted = |atoms: Vec<MathAtom>| if is_highlighted { underlined(atoms) } else { atoms };
        let mut atoms_without_tower = Vec::new();
        for token in tokens {
            let Some(tower) = token.towers.first().filter(|tower| tower.height > 0) else {
                push_span(&mut atoms_without_tower, &token.text);
                continue;
            };
            let mut token_atoms = Vec::new();
            push_span(&mut token_atoms, &token.text);
            line.extend(underlined_if_highlighted(std::mem::take(&mut atoms_without_tower)));
            line.push(MathAtom::Tower(underlined_if_highlighted(token_atoms), tower_rows(*tower)));
        }
        line.extend(underlined_if_highlighted(atoms_without_tower));
    }
    line
}

impl MathAtom {
    /// Whether a line may break after this atom.
    pub fn ends_word(&self) -> bool {
        match self {
            MathAtom::Underlined(atoms) | MathAtom::Tower(atoms, _) => atoms.last().is_some_and(MathAtom::ends_word),
            atom => matches!(atom, MathAtom::Space | MathAtom::Gap | MathAtom::Sign(',' | ';' | '∷' | '|' | '→' | '⊃')),
        }
    }
}

/// Underlines atoms, in several pieces if there are many.
fn underlined(atoms: Vec<MathAtom>) -> Vec<MathAtom> {
    let mut pieces = Vec::new();
    let mut piece = Vec::new();
    for atom in atoms {
        let ends_piece = piece.len() >= UNDERLINED_PIECE && atom.ends_word();
        piece.push(atom);
        if ends_piece {
            pieces.push(MathAtom::Underlined(std::mem::take(&mut piece)));
        }
    }
    if !piece.is_empty() {
        pieces.push(MathAtom::Underlined(piece));
    }
    pieces
}

/// Returns the line's indentation in columns, and its atoms.
pub fn atoms(line: &Line) -> (usize, Vec<MathAtom>) {
    let blank_span_count = line.0.iter().take_while(|span| span.text.trim().is_empty()).count();
    let mut atoms = Vec::new();
    // A highlighted cut formula is boxed, and any other highlighted text is underlined.
    for spans in line.0[blank_span_count..].chunk_by(|one, next| one.emphasis == next.emphasis) {
        let mut highlighted = Vec::new();
        spans.iter().for_each(|span| {
            push_span(if span.emphasis == Emphasis::None { &mut atoms } else { &mut highlighted }, span)
        });
        atoms.extend(if spans[0].emphasis == Emphasis::CutFormula {
            vec![MathAtom::Boxed(highlighted)]
        } else {
            underlined(highlighted)
        });
    }
    (line.0[..blank_span_count].iter().map(|span| span.text.len()).sum(), atoms)
}

/// A part of a sentence.
pub enum Phrase {
    Text(String),
    Italic(String),
    Math(Vec<MathAtom>),
}

/// Splits a sentence into prose and the formulas within it.
pub fn phrases(sentence: &Line) -> Vec<Phrase> {
    let spans = &sentence.0;
    let has_math_kind = |index: usize| spans.get(index).is_some_and(|span| matches!(span.kind, TextKind::Math(_)));
    // The spaces inside an expression are not tagged as mathematics, so a space counts as mathematics if the spans on
    // both sides of it are mathematics.
    let is_inner_space = |index: usize| {
        spans[index].text.trim().is_empty() && index > 0 && has_math_kind(index - 1) && has_math_kind(index + 1)
    };
    let is_math = |index: usize| has_math_kind(index) || is_inner_space(index);
    let indices: Vec<usize> = (0..spans.len()).collect();
    let phrase = |indices: &[usize]| {
        let line = Line(indices.iter().map(|index| spans[*index].clone()).collect()).emphasised(Emphasis::None);
        if is_math(indices[0]) {
            Phrase::Math(atoms(&line).1)
        } else if line.0.iter().all(|span| span.kind == TextKind::Strong) {
            Phrase::Italic(line.text())
        } else {
            Phrase::Text(line.text())
        }
    };
    indices.chunk_by(|one, next| is_math(*one) == is_math(*next)).map(phrase).collect()
}

/// Returns the atoms of a line in a figure of rules or equations. There `⟦t⟧` becomes `t` with a line over it, and `A*`
/// gets a raised star.
pub fn of_figure(line: &Line) -> Vec<MathAtom> {
    // For each `⟦` that is still open, this stack holds the atoms that came before it.
    let mut before_open_brackets: Vec<Vec<MathAtom>> = Vec::new();
    let mut current: Vec<MathAtom> = Vec::new();
    for atom in atoms(line).1 {
        match atom {
            MathAtom::Sign('⟦') => before_open_brackets.push(std::mem::take(&mut current)),
            MathAtom::Sign('⟧') if let Some(before) = before_open_brackets.pop() => {
                let inside = std::mem::replace(&mut current, before);
                current.push(MathAtom::Overlined(inside));
            }
            MathAtom::Sign('*') if current.last().is_some_and(|last| !matches!(last, MathAtom::Space)) => {
                current.push(MathAtom::Star)
            }
            other => current.push(other),
        }
    }
    // A user's calculus may use `⟦` without a matching `⟧`. Such a bracket is put back as an ordinary symbol.
    before_open_brackets
        .into_iter()
        .flat_map(|before| before.into_iter().chain([MathAtom::Sign('⟦')]))
        .chain(current)
        .collect()
}
