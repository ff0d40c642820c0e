//! The quick reader against the grammar.

use super::{by_grammar, lay_out, quickly};
use fastrand::Rng;

const NAMES: [&str; 8] = ["x", "y1", "f'", "_", "4", "mu", "rec", "eval"];

/// Signs and words that the quick reader must leave alone, or could take for others.
const SLIPS: [&str; 40] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ".",
    "\\",
    "λ",
    "::",
    ":",
    ";",
    "\n",
    "\n ",
    "=",
    "=>",
    ":=",
    "->",
    "'4",
    "'",
    "let ",
    " in ",
    "def ",
    "type ",
    "letters\n",
    "calculus j\n",
    "lambda ",
    "Lambda ",
    "fun ",
    "Bot ",
    "forall ",
    "mu ",
    "\\{",
    "\\}",
    "-- c\n",
    "é",
    "Λ",
    "*",
    " ",
];

fn plain(rng: &mut Rng, depth: u32) -> String {
    let name = NAMES[rng.usize(..NAMES.len())];
    let (form, space) = (rng.u8(..if depth == 0 { 2 } else { 11 }), if rng.bool() { " " } else { "" });
    let mut part = || plain(rng, depth - 1);
    match form {
        0 => name.to_owned(),
        1 => format!("[{space}]"),
        2 => format!("\\{name}.{space}{}", part()),
        3 => format!("λ{space}{name} z{space}. {}", part()),
        4 => format!("({space}{}{space})", part()),
        5 => format!("{{{}}}", part()),
        6 => format!("[{},{space}{}]", part(), part()),
        7 => format!("{}{space}::{space}{}", part(), part()),
        _ => format!("{} {}", part(), part()),
    }
}

fn file(rng: &mut Rng) -> String {
    let headers = ["", "", "def k = ", "def k=", "let k = ", "assume f : A\n", "calculus jmse\n"];
    let item = |_| format!("{}{}{}", headers[rng.usize(..headers.len())], plain(rng, 3), [";", "\n"][rng.usize(..2)]);
    let mut text: String = (0..2).map(item).collect();
    for _ in 0..rng.u8(..3) {
        text.insert_str(text.floor_char_boundary(rng.usize(..=text.len())), SLIPS[rng.usize(..SLIPS.len())]);
    }
    text
}

#[test]
fn what_the_quick_reader_takes_the_grammar_reads_the_same() {
    let (mut rng, mut taken, mut left) = (Rng::with_seed(2009), 0, 0);
    for text in std::iter::repeat_with(|| file(&mut rng)).take(20_000) {
        let Ok(layout) = lay_out(&text, &text) else { continue };
        let Some(quick) = quickly(&text, &layout, &[]) else {
            left += 1;
            continue;
        };
        let full = by_grammar(&text, &layout, layout.text.len(), false, &[]).map(|builder| builder.surface);
        assert_eq!(format!("{:?}", Ok::<_, ()>(quick)), format!("{full:?}"), "{text}");
        taken += 1;
    }
    assert!(taken > 5_000 && left > 2_000, "{taken} taken, {left} left");
}
