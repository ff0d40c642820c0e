//! A line as mathematics: the parts that LaTeX and Typst each spell in their own way.
//!
//! A name is only ever handed over as a name, so nothing in it can become markup.

use crate::view::{Emphasis, Line, Run, Tone};
use unicode_normalization::UnicodeNormalization;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

pub enum Atom {
    /// A name's letters, then the digits and the primes that end it.
    Name {
        stem: String,
        index: String,
        primes: usize,
        is_barred: bool,
    },
    /// An upright word, such as `Prop`.
    Word(String),
    /// One of our own signs. `::` is `∷`, and `μ̃` is the tilde.
    Sign(char),
    /// `s`, with the height of its tower if that is written.
    Successor(String),
    Space,
    /// The rule of a step, under the arrow before it.
    Below(Vec<Atom>),
    /// The command of a sequent, over a long arrow.
    Above(Vec<Atom>),
    Underlined(Vec<Atom>),
    Boxed(Vec<Atom>),
}

/// The signs that a typesetter puts its own space around.
fn spaces_itself(atom: Option<&Atom>) -> bool {
    matches!(atom, Some(Atom::Sign('→' | '⊃' | '⊢' | '|' | ':' | '∷' | '=' | ',' | ';') | Atom::Above(_) | Atom::Space))
}

fn digit(c: char, digits: [char; 10]) -> Option<char> {
    digits.iter().zip('0'..).find(|(known, _)| **known == c).map(|(_, digit)| digit)
}

fn name(text: &str, is_barred: bool) -> Atom {
    let text: String =
        text.nfd().filter(|c| !is_barred || *c != '\u{304}').nfc().map(|c| digit(c, SUBSCRIPTS).unwrap_or(c)).collect();
    let unprimed = text.trim_end_matches('\'');
    let stem = Some(unprimed.trim_end_matches(|c: char| c.is_ascii_digit()))
        .filter(|stem| !stem.is_empty())
        .unwrap_or(unprimed);
    Atom::Name {
        stem: stem.to_owned(),
        index: unprimed[stem.len()..].to_owned(),
        primes: text.len() - unprimed.len(),
        is_barred,
    }
}

fn push(atoms: &mut Vec<Atom>, atom: Atom) {
    if spaces_itself(Some(&atom)) {
        atoms.pop_if(|last| matches!(last, Atom::Space));
    }
    if !matches!(atom, Atom::Space) || !spaces_itself(atoms.last()) {
        atoms.push(atom);
    }
}

fn push_signs(atoms: &mut Vec<Atom>, text: &str) {
    for c in text.replace("::", "∷").replace("μ\u{303}", "\u{303}").chars() {
        let atom = match (c, digit(c, SUBSCRIPTS)) {
            (' ', _) => Atom::Space,
            ('⟶', _) if let Some(start) = atoms.iter().rposition(|atom| matches!(atom, Atom::Sign('─'))) => {
                let command = atoms.split_off(start).into_iter().skip(1).skip_while(|atom| matches!(atom, Atom::Space));
                let mut command: Vec<Atom> = command.collect();
                command.pop_if(|last| matches!(last, Atom::Space));
                Atom::Above(command)
            }
            (_, Some(digit)) => Atom::Below(vec![Atom::Sign(digit)]),
            _ => Atom::Sign(c),
        };
        push(atoms, atom);
    }
}

fn push_run(atoms: &mut Vec<Atom>, Run { text, tone, .. }: &Run) {
    let word = text.trim_end();
    match tone {
        Tone::Type if word == "Prop" => atoms.push(Atom::Word(word.to_owned())),
        Tone::Variable | Tone::Barred | Tone::Type if !matches!(word, "⊥" | "⊤" | "*" | "") => {
            atoms.push(name(word, *tone == Tone::Barred))
        }
        Tone::Hole if word != "…" => atoms.push(Atom::Word(word.trim_start_matches('#').to_owned())),
        Tone::Garbage if word.starts_with('s') => atoms
            .extend([Atom::Successor(word.chars().filter_map(|c| digit(c, SUPERSCRIPTS)).collect()), Atom::Sign('(')]),
        Tone::Rule => {
            let mut rule = Vec::new();
            push_signs(&mut rule, word);
            atoms.push(Atom::Below(rule));
        }
        _ => push_signs(atoms, text),
    }
}

/// The line's indentation in columns, and its atoms.
pub fn atoms(line: &Line) -> (usize, Vec<Atom>) {
    let blank = line.0.iter().take_while(|run| run.text.trim().is_empty()).count();
    let mut atoms = Vec::new();
    for runs in line.0[blank..].chunk_by(|one, next| one.emphasis == next.emphasis) {
        let mut marked = Vec::new();
        runs.iter()
            .for_each(|run| push_run(if run.emphasis == Emphasis::None { &mut atoms } else { &mut marked }, run));
        atoms.extend((!marked.is_empty()).then(|| {
            if runs[0].emphasis == Emphasis::Doomed { Atom::Boxed(marked) } else { Atom::Underlined(marked) }
        }));
    }
    (line.0[..blank].iter().map(|run| run.text.len()).sum(), atoms)
}
