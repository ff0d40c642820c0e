//! This file measures, shortens and respells text that is shown to people.

use std::borrow::Cow;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// The number of columns that a text takes on a terminal.
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Whether the character is unsafe to print: a control character, a Unicode line or paragraph separator, or a character
/// that changes the direction of the text.
pub fn is_unsafe_to_print(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// Makes a user's text safe to print. A tab becomes a space, `\n` stays, and any other unsafe character becomes `?`.
pub fn safe_to_print(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| c != '\n' && is_unsafe_to_print(c);
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|c| {
            if c == '\t' {
                ' '
            } else if is_harmful(c) {
                '?'
            } else {
                c
            }
        })
        .collect()
}

/// Splits `text` after its longest prefix that fits in `columns`.
pub fn split_at_width(text: &str, columns: usize) -> (&str, &str) {
    let mut used_columns = 0;
    let first_that_overflows = text.grapheme_indices(true).find(|(_, grapheme)| {
        used_columns += width(grapheme);
        used_columns > columns
    });
    text.split_at(first_that_overflows.map_or(text.len(), |(offset, _)| offset))
}

/// Cuts a text to at most `columns` columns, with `…` where it was cut.
pub fn shorten(text: &str, columns: usize) -> String {
    match split_at_width(text, columns) {
        (all, "") => all.to_owned(),
        _ if columns == 0 => String::new(),
        _ => format!("{}…", split_at_width(text, columns - 1).0),
    }
}

/// Writes a count with its noun, as in `1 unit`, `2 units` and `2 redexes`.
pub fn count_with_noun(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = if count == "1" {
        ""
    } else if noun.ends_with(['x', 'h']) {
        "es"
    } else {
        "s"
    };
    format!("{count} {noun}{ending}")
}

/// Writes a number as a subscript, as in `₁₂`.
pub fn subscript(number: usize) -> String {
    number.to_string().bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))).collect()
}

/// The message for a name that is not among `known`. It suggests a similar name if there is one, and otherwise lists
/// the known names. `noun` and `plural` say what the names stand for, such as "property" and "properties".
pub fn unknown_name_message(name: &str, noun: &str, plural: &str, known: &[&str]) -> String {
    let advice = match near_miss(name, known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the {plural} are {}", known.join(", ")),
    };
    format!("there is no {noun} `{}`; {advice}", shorten(name, 30))
}

/// Finds the word among `words` that a misspelt `word` probably means. Of two equally near words, one with the same
/// letters in another order is preferred.
pub fn near_miss<'a>(word: &str, words: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(40).flat_map(char::to_lowercase).collect();
    let sorted_letters = |word: &str| {
        let mut letters: Vec<char> = word.chars().collect();
        letters.sort_unstable();
        letters
    };
    let candidates = words.into_iter().map(|known| {
        let lower = known.to_lowercase();
        let distance = strsim::damerau_levenshtein(&word, &lower);
        let has_other_letters = sorted_letters(&lower) != sorted_letters(&word);
        (distance, has_other_letters, known)
    });
    // A known word is near enough if it takes at most one edit for every four of its letters, rounded up.
    candidates.filter(|(distance, _, known)| *distance <= known.len().div_ceil(4)).min().map(|(_, _, known)| known)
}

/// Returns the ASCII spelling of a symbol that the program's own messages use, if it has one.
fn ascii_spelling(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        'λ' | '⋋' => "\\",
        'Λ' => "/\\",
        'β' => "beta",
        'π' => "pi",
        'σ' => "sigma",
        'μ' => "mu",
        'ε' => "epsilon",
        'η' => "eta",
        'δ' => "delta",
        'θ' => "theta",
        'ρ' => "rho",
        'ω' => "w",
        'Γ' => "G",
        'Δ' => "D",
        'Ω' => "Omega",
        '→' | '⊃' => "->",
        '⟶' => "-->",
        '←' => "<-",
        '↑' => "^",
        '↓' => "v",
        '∀' => "forall ",
        // U+0303 and U+0304 are the combining tilde and bar, as in `μ̃` and `t̄`.
        '¬' | '\u{303}' => "~",
        '\u{304}' => "^",
        '⊥' => "Bot",
        '⊤' => "Top",
        '⊢' => "|-",
        '⟨' => "<",
        '⟩' | '▸' | '▹' => ">",
        '✓' => "*",
        '⟦' => "[[",
        '⟧' => "]]",
        '∉' => "not in",
        '…' => "...",
        '′' | '’' => "'",
        '₀'..='₉' => {
            let digit = symbol as usize - '₀' as usize;
            &"0123456789"[digit..=digit]
        }
        '𝒟' => "Der",
        '⌜' => "'",
        '⌝' => "",
        '−' | '·' | '─' | '–' => "-",
        '━' | '═' => "=",
        '│' => "|",
        '●' => "#",
        '○' => "o",
        '┄' => ".",
        '§' => "section ",
        '∧' => "&",
        '∨' => "+",
        '†' => "dagger",
        '°' => "circle",
        '✗' | '×' => "x",
        _ => return None,
    })
}

/// Spells one of the program's own messages in ASCII. It must not be used on a printed expression, because it would
/// also change a variable's name, such as `β`.
pub fn ascii(text: &str) -> String {
    let text = text.replace("λ̄μμ̃", "lmmt").replace("μ̃x", "mu~ x").replace("μa", "mu a");
    // In the name of a calculus, `λ` is spelt `lambda`. Elsewhere it is a binder, and becomes a backslash.
    let calculus_names = ["λJ", "λ2", "λω", "λH", "λ-"];
    let text = calculus_names.iter().fold(text, |text, name| text.replace(name, &name.replace('λ', "lambda")));
    let text = if text == "λ" { "lambda".to_owned() } else { text };
    text.chars().fold(String::new(), |mut out, c| {
        match ascii_spelling(c) {
            Some(spelling) => out.push_str(spelling),
            None => out.push(c),
        }
        out
    })
}
