//! Words for the few faults that the grammar itself refuses. The layout pass has matched the brackets already.

use super::Rule;
use crate::limit::Limit;
use crate::notation::layout::KEYWORDS;
use crate::notation::marks::CHAIN;
use crate::source::Diagnostic;
use crate::source::text::shorten;
use pest::error::{Error, ErrorVariant, InputLocation};

pub const RESERVED: [&str; 7] = ["lambda", "fun", "forall", "let", "in", "Bot", "Top"];

/// How each declaration is written.
fn example(keyword: &str) -> &'static str {
    match keyword {
        "calculus" => "calculus jmse",
        "letters" => "letters",
        "domain" => "domain Nat",
        "assume" => "assume f : A -> B",
        "type" => "type N = A -> A",
        _ => "def id = \\x. x",
    }
}

fn first_word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').unwrap_or(text.len())]
}

/// `text` is the source after the layout pass.
pub fn in_words(error: &Error<Rule>, source: &str, text: &str) -> Diagnostic {
    if let ErrorVariant::CustomError { .. } = error.variant {
        return Diagnostic::nowhere(Limit::Brackets.to_string()).past_limit();
    }
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = text.len() - text[at..].trim_start().len();
    let (before, rest) = (text[..at].trim_end(), &text[at..]);
    let item = before[before.rfind(';').map_or(0, |end| end + 1)..].trim_start();
    let (word, keyword) = (first_word(rest), first_word(item));
    let sign = rest.chars().next().filter(|_| source.as_bytes().get(at) != Some(&b'\n'));
    let span = at..at + word.len().max(sign.map_or(0, char::len_utf8));
    let is_header = KEYWORDS.contains(&keyword) && !item.contains('=') && !(keyword == "assume" && item.contains(':'));
    let message = match sign {
        _ if before.ends_with('?') => "a `?` stands alone for an answer; put a remark after `--`".to_owned(),
        _ if word == "in" && !item.contains("let") && !before.ends_with(['\\', 'λ']) => {
            "this `in` has no `let`".to_owned()
        }
        _ if RESERVED.contains(&word) => format!("`{word}` is reserved, and cannot be a name here"),
        _ if is_header => {
            format!("at the start of an item `{keyword}` is a declaration, written as in `{}`", example(keyword))
        }
        Some('=') => return stray_equals(source, before, item, at),
        Some('.') if before.ends_with(['\\', 'λ', 'Λ', '∀', 'μ']) => {
            "the name that this binder binds is missing".to_owned()
        }
        Some('.') => "this `.` follows no binder; an abstraction is written `\\x. t`".to_owned(),
        Some(',') => "a `,` can stand only in `t(u, l)` and in `[a, b]`".to_owned(),
        Some('|') => "a `|` can stand only once in a command `<t | e>`".to_owned(),
        Some('>' | '⟩') => "a command in angle brackets has two sides, as in `<t | e>`".to_owned(),
        Some('⌜' | '⌝') => "a numeral is digits between corners, as in `⌜4⌝`, or in ASCII `'4`".to_owned(),
        Some('?') => "a `?` can stand only for the answer to an exercise".to_owned(),
        Some(mark) if mark.is_control() => "this cannot stand here".to_owned(),
        Some('⊥' | '⊤') => "a type constant cannot be bound".to_owned(),
        Some(';') | None => "the item ends here, but is not complete".to_owned(),
        Some(_) if !word.is_empty() => format!("`{}` cannot stand here", shorten(word, 30)),
        Some(sign) if sign.is_ascii() => format!("`{sign}` cannot stand here"),
        Some(sign) => format!("`{sign}` (U+{:04X}) is not a sign of any calculus here", u32::from(sign)),
    };
    Diagnostic::at(span, message)
}

/// An `=` inside an expression: the start of a definition has been misspelt, or the end of the last one left out.
fn stray_equals(source: &str, before: &str, item: &str, at: usize) -> Diagnostic {
    let (start, keyword) = (before.len() - item.len(), first_word(item));
    let line = source.as_bytes()[..at].iter().rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1);
    let line_before = before.get(..line).map(str::trim_end).filter(|_| line > start);
    if let Some(line_before) = line_before {
        let end = line_before.len();
        let next = shorten(before[line..].trim(), 30);
        let message = match KEYWORDS.contains(&first_word(&next)) {
            true => format!("the next line is indented, so `{next}` continues this one; end this line with `;`"),
            false => format!("a `;` is missing here, before the definition of `{next}`"),
        };
        return Diagnostic::at(end..end, message);
    }
    let message = if matches!(keyword, "eval" | "conf") || item.starts_with(char::from(CHAIN)) {
        "this starts no operator of a chain; one is written as in `=beta>`, with no space in it"
    } else {
        "an `=` can follow only a name and its parameters, at the start of an item; end the item before it with `;`"
    };
    Diagnostic::at(at..at + 1, message)
}
