//! The legend of a drawn derivation. It hands out letters that abbreviate long formulas and contexts, and lists their
//! meanings in lines such as `P = Nat → Nat` and `Γ = x : A, y : B`.

use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::presentation::document::{ExprFormatter, Line};
use crate::support::source::text::subscript;
use rustc_hash::FxHashMap;

const FORMULA_LETTERS: [&str; 7] = ["P", "Q", "R", "U", "V", "W", "M"];
/// A formula with more nodes than this is replaced whole by one letter, and the legend shows only its start. The limit
/// is needed because a type can be exponentially larger than its term.
const LARGEST_SPELT_OUT: usize = 2000;

/// What a letter stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum LegendMeaning {
    Formula(Expr),
    /// A context, given by its base letter (`Γ` or `Δ`) and its text.
    Context(&'static str, String),
}

struct Abbreviation {
    meaning: LegendMeaning,
    letter: Name,
    /// The meaning as the legend shows it.
    text: Line,
}

#[derive(Default)]
pub struct Legend {
    entries: Vec<Abbreviation>,
    entry_indices: FxHashMap<LegendMeaning, usize>,
    /// How many letters have been handed out in each family. The keys are `Γ`, `Δ`, and the empty string for formulas.
    counts: FxHashMap<&'static str, usize>,
}

impl LegendMeaning {
    fn family(&self) -> &'static str {
        match self {
            LegendMeaning::Formula(_) => "",
            LegendMeaning::Context(base_letter, _) => base_letter,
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
            self.entry_indices.remove(&entry.meaning);
        }
    }

    /// Writes a line such as `P = Nat → Nat` for each letter except the first `skipped`. Contexts come before formulas.
    pub fn lines(&self, formatter: ExprFormatter, skipped: usize) -> Vec<Line> {
        let mut entries: Vec<&Abbreviation> = self.entries[skipped..].iter().collect();
        entries.sort_by_key(|entry| matches!(entry.meaning, LegendMeaning::Formula(_)));
        let pen = formatter.pen;
        entries.iter().map(|entry| pen.metavariable(&entry.letter) + pen.sign(" = ") + entry.text.clone()).collect()
    }

    fn letter_of(&self, meaning: &LegendMeaning) -> Option<Name> {
        self.entry_indices.get(meaning).map(|index| self.entries[*index].letter)
    }

    /// Adds an entry, and returns its letter. `spell` makes the letter from the number of earlier letters in its
    /// family.
    fn add(&mut self, meaning: LegendMeaning, text: Line, spell: impl FnOnce(usize) -> Name) -> Name {
        let count = self.counts.entry(meaning.family()).or_default();
        let letter = spell(*count);
        *count += 1;
        self.entry_indices.insert(meaning.clone(), self.entries.len());
        self.entries.push(Abbreviation { meaning, letter, text });
        letter
    }

    /// Returns the letter for the context `text`, and adds one if the context is new: first `Γ`, then `Γ₁`, and so on.
    pub fn context(&mut self, formatter: ExprFormatter, base_letter: &'static str, text: Line) -> Line {
        let meaning = LegendMeaning::Context(base_letter, text.text());
        let spell =
            |count: usize| format!("{base_letter}{}", if count > 0 { subscript(count) } else { String::new() }).into();
        formatter.pen.metavariable(&self.letter_of(&meaning).unwrap_or_else(|| self.add(meaning, text, spell)))
    }

    /// Replaces subformulas by their letters, or by the names that the user's `type` definitions give them. With
    /// `keeps_connective`, the formula as a whole is not replaced, so its main connective stays visible.
    pub fn short(&self, formatter: ExprFormatter, formula: &Expr, keeps_connective: bool) -> Expr {
        let abbreviate = |position: usize, part: &Expr| {
            let is_kept_root = position == 0 && keeps_connective;
            if part.size() <= 1 || is_kept_root {
                return None;
            }
            let letter = || self.letter_of(&LegendMeaning::Formula(part.clone())).map(Form::Elided);
            formatter.abbreviation_of(part).or_else(letter)
        };
        let root_position = 0;
        let path_to_focus = &[];
        // `with_operators` brings in the user's `type` definitions that have parameters, as in `List A`.
        formatter.with_operators(formula).excerpt(root_position, path_to_focus, LARGEST_SPELT_OUT, &abbreviate)
    }

    /// Writes a formula with the letters that the legend has so far.
    pub fn formula(&self, formatter: ExprFormatter, formula: &Expr, keeps_connective: bool) -> Line {
        let short = self.short(formatter, formula, keeps_connective);
        formatter.pen.expr_line(formatter.printer(), &short, Sort::Type).without_click_targets()
    }

    /// Gives letters to parts of a formula, the longest first, until the formula fits in `columns` or no part is left.
    /// `is_taken` says which names the derivation uses already.
    pub fn shorten(
        &mut self,
        formatter: ExprFormatter,
        formula: &Expr,
        columns: usize,
        is_taken: &impl Fn(Name) -> bool,
    ) {
        let formula = &formatter.with_operators(formula);
        while self.formula(formatter, formula, false).width() > columns {
            let size = |part: &Expr| self.short(formatter, part, false).size();
            // A subformula gets no letter if it has a variable that an enclosing quantifier binds, since the legend
            // would show that variable without its binder.
            let candidates = formula.children().iter().filter(|part| part.needed_binder_count() == 0 && size(part) > 1);
            let longest = candidates.max_by_key(|part| size(part)).filter(|_| formula.size() <= LARGEST_SPELT_OUT);
            // If no subformula can get a letter, the whole formula gets one, unless it is a single symbol already.
            let Some(abbreviated) = longest.or((size(formula) > 1).then_some(formula)) else { return };
            let text = match formula.size() <= LARGEST_SPELT_OUT {
                true => self.formula(formatter, abbreviated, true),
                false => formatter.one_line_within(abbreviated, Sort::Type, 60),
            };
            // After the last of `FORMULA_LETTERS`, the letters start again at `P₁`. A letter that is taken gets primes.
            let spell = |count: usize| {
                let suffix = Some(count / FORMULA_LETTERS.len()).filter(|round| *round > 0).map(subscript);
                let letter = FORMULA_LETTERS[count % FORMULA_LETTERS.len()];
                let mut letter = formatter.pen.respelt(&format!("{letter}{}", suffix.unwrap_or_default()));
                while formatter.abbreviations.has_name(&letter) || is_taken(Name::from(&letter)) {
                    letter.push('\'');
                }
                letter.into()
            };
            self.add(LegendMeaning::Formula(abbreviated.clone()), text, spell);
        }
    }
}
