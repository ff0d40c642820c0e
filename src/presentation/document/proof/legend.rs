//! The letters that stand for long formulas and for contexts, and what each means.

use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::presentation::document::{Line, Notation};
use crate::support::source::text::subscript;
use rustc_hash::FxHashMap;

const FORMULA_LETTERS: [&str; 7] = ["P", "Q", "R", "U", "V", "W", "M"];
/// A formula with more nodes than this goes by a letter at once, and the legend gives only its start. The limit is
/// needed because types can double at each node of a term.
const LARGEST_SPELT: usize = 2000;

#[derive(Clone, PartialEq, Eq, Hash)]
enum LegendMeaning {
    Formula(Expr),
    /// A context, given by its sign (`Γ` or `Δ`) and its text.
    Context(&'static str, String),
}

struct Abbreviation {
    meaning: LegendMeaning,
    letter: Name,
    text: Line,
}

#[derive(Default)]
pub struct Legend {
    entries: Vec<Abbreviation>,
    places: FxHashMap<LegendMeaning, usize>,
    /// How many letters of each family are taken. The families are `Γ`, `Δ`, and the empty string for the formulas.
    counts: FxHashMap<&'static str, usize>,
}

impl LegendMeaning {
    fn family(&self) -> &'static str {
        match self {
            LegendMeaning::Formula(_) => "",
            LegendMeaning::Context(sign, _) => sign,
        }
    }
}

impl Legend {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Forgets all but the first `len` letters.
    pub fn truncate(&mut self, len: usize) {
        for entry in self.entries.drain(len..) {
            self.counts.entry(entry.meaning.family()).and_modify(|count| *count -= 1);
            self.places.remove(&entry.meaning);
        }
    }

    /// A line such as `P = Nat → Nat` for each letter but the first `skipped`. Contexts come before formulas.
    pub fn lines(&self, notation: Notation, skipped: usize) -> Vec<Line> {
        let mut entries: Vec<&Abbreviation> = self.entries[skipped..].iter().collect();
        entries.sort_by_key(|entry| entry.meaning.family().is_empty());
        let pen = notation.pen;
        entries.iter().map(|entry| pen.letter(&entry.letter) + pen.sign(" = ") + entry.text.clone()).collect()
    }

    fn letter_of(&self, meaning: &LegendMeaning) -> Option<Name> {
        self.places.get(meaning).map(|place| self.entries[*place].letter)
    }

    fn add(&mut self, meaning: LegendMeaning, text: Line, spell: impl FnOnce(usize) -> Name) -> Name {
        let count = self.counts.entry(meaning.family()).or_default();
        let letter = spell(*count);
        *count += 1;
        self.places.insert(meaning.clone(), self.entries.len());
        self.entries.push(Abbreviation { meaning, letter, text });
        letter
    }

    /// The letter of a context: `Γ`, then `Γ₁`, and so on.
    pub fn context(&mut self, notation: Notation, sign: &'static str, text: Line) -> Line {
        let meaning = LegendMeaning::Context(sign, text.text());
        let spell = |count: usize| format!("{sign}{}", if count > 0 { subscript(count) } else { String::new() }).into();
        notation.pen.letter(&self.letter_of(&meaning).unwrap_or_else(|| self.add(meaning, text, spell)))
    }

    /// Replaces the parts of a formula by the names of their `type` definitions or by their letters. With `is_open`,
    /// the formula itself is not replaced, so its outer connective stays in sight.
    pub fn short(&self, notation: Notation, formula: &Expr, is_open: bool) -> Expr {
        notation.with_operators(formula).excerpt(0, &[], LARGEST_SPELT, &|position, part| {
            let letter = || self.letter_of(&LegendMeaning::Formula(part.clone())).map(Form::Hole);
            (part.size() > 1 && (position > 0 || !is_open)).then(|| notation.stand_in(part).or_else(letter)).flatten()
        })
    }

    pub fn formula(&self, notation: Notation, formula: &Expr, is_open: bool) -> Line {
        notation.pen.inline(notation.printer(), &self.short(notation, formula, is_open), Sort::Type).unaimed()
    }

    /// Gives letters to parts of a formula, the longest first, until the formula fits in `columns` or no part is left.
    /// `is_taken` says which names the derivation uses already.
    pub fn shorten(&mut self, notation: Notation, formula: &Expr, columns: usize, is_taken: &impl Fn(Name) -> bool) {
        let formula = &notation.with_operators(formula);
        while self.formula(notation, formula, false).width() > columns {
            let size = |part: &Expr| self.short(notation, part, false).size();
            // A part that mentions the variable of a quantifier around it means nothing by itself.
            let closed = formula.children().iter().filter(|part| part.loose() == 0 && size(part) > 1);
            let longest = closed.max_by_key(|part| size(part)).filter(|_| formula.size() <= LARGEST_SPELT);
            let Some(named) = longest.or((size(formula) > 1).then_some(formula)) else { return };
            let text = match formula.size() <= LARGEST_SPELT {
                true => self.formula(notation, named, true),
                false => notation.brief(named, Sort::Type, 60),
            };
            let spell = |count: usize| {
                let index = Some(count / FORMULA_LETTERS.len()).filter(|round| *round > 0).map(subscript);
                let letter = FORMULA_LETTERS[count % FORMULA_LETTERS.len()];
                let mut letter = notation.pen.spelt(&format!("{letter}{}", index.unwrap_or_default()));
                while notation.written.has_name(&letter) || is_taken(Name::from(&letter)) {
                    letter.push('\'');
                }
                letter.into()
            };
            self.add(LegendMeaning::Formula(named.clone()), text, spell);
        }
    }
}
