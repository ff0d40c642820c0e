//! Typst that imports nothing. A user's text is always inside a string.

use super::math::{Atom, atoms};
use super::sheet::{Block, Proof, Sheet};
use crate::view::Line;

const PREAMBLE: &str = "#set page(width: auto, height: auto, margin: 1cm)\n#set text(font: \"New Computer Modern\")\n";

const RULE: &str = "#let cutstep-rule(name, conclusion, ..premises) = box(grid(
  columns: 2, align: (center + bottom, left + top),
  grid(columns: calc.max(1, premises.pos().len()), column-gutter: 1em, align: bottom, ..premises.pos()), [],
  grid.hline(end: 1, stroke: 0.4pt),
  pad(y: 3pt, text(top-edge: \"bounds\", bottom-edge: -2pt, conclusion)), move(dx: 2pt, dy: -3pt, text(0.7em, name)),
))
";

fn string(text: &str) -> String {
    format!("\"{}\"", crate::notation::text::inert(text).replace('\\', "\\\\").replace('"', "\\\""))
}

fn math(atoms: &[Atom]) -> String {
    atoms.iter().map(atom).collect::<Vec<_>>().join(" ")
}

fn atom(atom: &Atom) -> String {
    match atom {
        Atom::Name { stem, index, primes, is_barred } => {
            // A string in mathematics gets spaces around it unless it has a class.
            let is_letter =
                stem.parse::<char>().is_ok_and(|letter| letter.is_ascii_alphabetic() || ('α'..='ω').contains(&letter));
            let stem = if is_letter { stem.clone() } else { format!("class(\"normal\", italic({}))", string(stem)) };
            let name = format!(
                "{stem}{}{}",
                "'".repeat(*primes),
                if index.is_empty() { String::new() } else { format!("_({index})") }
            );
            if *is_barred { format!("overline({name})") } else { name }
        }
        Atom::Word(word) => format!("class(\"normal\", sans({}))", string(word)),
        Atom::Sign('\u{303}') => "tilde(μ)".to_owned(),
        Atom::Sign('∷') => "class(\"relation\", \"::\")".to_owned(),
        Atom::Sign('|') => "divides".to_owned(),
        Atom::Sign(sign @ ('⊥' | '⊤' | '⋋' | '¬')) => format!("class(\"normal\", {sign})"),
        Atom::Sign('*') => "class(\"normal\", *)".to_owned(),
        Atom::Sign(sign) if sign.is_ascii_punctuation() || "⟨⟩⟦⟧".contains(*sign) => format!("\\{sign}"),
        Atom::Sign(sign) => sign.to_string(),
        Atom::Successor(height) => {
            format!("sans(upright(s)){}", if height.is_empty() { String::new() } else { format!("^({height})") })
        }
        Atom::Space => "thin".to_owned(),
        Atom::Below(rule) => format!("#h(0pt) _({})", math(rule)),
        Atom::Above(command) => format!("stretch(→)^({})", math(command)),
        Atom::Underlined(part) => format!("underline({})", math(part)),
        Atom::Boxed(part) => format!("thick #box(stroke: 0.4pt, outset: 2pt)[${}$] thick", math(part)),
    }
}

fn line(line: &Line) -> String {
    let (indent, atoms) = atoms(line);
    let formula = match &atoms[..] {
        [] => return "[]".to_owned(),
        [Atom::Sign('→'), Atom::Below(rule)] => format!("scripts(→)_({})", math(rule).replace(" #h(0pt) _", "_")),
        atoms => math(atoms),
    };
    if indent > 0 { format!("$#h({}em) {formula}$", indent as f32 / 2.0) } else { format!("${formula}$") }
}

fn proof(proof: &Proof, depth: usize) -> String {
    let indent = "  ".repeat(depth + 1);
    let premises = proof.premises.iter().map(|premise| format!(",\n{indent}{}", self::proof(premise, depth + 1)));
    let premises: String =
        premises.chain(proof.continued.map(|number| format!(", pad(y: 4pt, $dots.v med ({number})$)"))).collect();
    format!("cutstep-rule({}, {}{premises})", string(&proof.rule.text()), line(&proof.conclusion))
}

fn cells(block: &Block) -> String {
    match block {
        Block::Words(words) => format!("  grid.cell(colspan: 3, block(width: 32em, {})),\n", string(words)),
        Block::Row { label, lines, aside } => {
            let mut margins = Some((line(label), format!("text(0.85em, {})", string(aside))));
            let row = |body: &Line| {
                let (label, aside) = margins.take().unwrap_or(("[]".to_owned(), "[]".to_owned()));
                format!("  {label}, {}, {aside},\n", line(body))
            };
            lines.iter().map(row).collect()
        }
        Block::Tree { number, proof: root, .. } => {
            let number = if *number > 0 { format!("[({number})]") } else { "[]".to_owned() };
            format!("  {number}, {}, [],\n", proof(root, 1))
        }
    }
}

pub fn write(sheet: &Sheet, is_fragment: bool) -> String {
    let has_trees = sheet.0.iter().any(|block| matches!(block, Block::Tree { .. }));
    let cells: String = sheet.0.iter().map(cells).collect();
    let head = [(!is_fragment, PREAMBLE), (has_trees, RULE)]
        .map(|(is_needed, text)| if is_needed { text } else { "" })
        .concat();
    format!("{head}#grid(\n  columns: 3, column-gutter: 1em, row-gutter: 1em, align: (left, left, right),\n{cells})\n")
}
