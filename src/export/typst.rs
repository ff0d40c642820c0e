//! Typst that imports nothing. A user's text is always inside a string.

use super::math::{Atom, atoms, of_sequent, of_skyline};
use crate::document::proof::{Above, Proof};
use crate::document::{Block, Line, Row};

const PREAMBLE: &str = "#set page(width: auto, height: auto, margin: 1cm)\n#set text(font: \"New Computer Modern\")\n";

const RULE: &str = "#let cutstep-rule(name, conclusion, ..premises) = box(grid(
  columns: 2, align: (center + bottom, left + top),
  grid(columns: calc.max(1, premises.pos().len()), column-gutter: 1em, align: bottom, ..premises.pos()), [],
  grid.hline(end: 1, stroke: 0.4pt),
  pad(y: 3pt, text(top-edge: \"bounds\", bottom-edge: -2pt, conclusion)), move(dx: 2pt, dy: -3pt, text(0.7em, name)),
))
";

fn string(text: &str) -> String {
    format!("\"{}\"", crate::source::text::inert(text).replace('\\', "\\\\").replace('"', "\\\""))
}

fn math(atoms: &[Atom]) -> String {
    atoms.iter().map(atom).collect::<Vec<_>>().join(" ")
}

fn atom(atom: &Atom) -> String {
    match atom {
        Atom::Name { stem, index, primes, is_barred } => {
            // A string in mathematics gets spaces around it unless it has a class.
            let is_letter = stem
                .parse::<char>()
                .is_ok_and(|letter| letter.is_ascii_alphabetic() || ('Α'..='ω').contains(&letter) || letter == '𝒟');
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
        Atom::Sign('●') => "bullet".to_owned(),
        Atom::Sign('○') => "compose".to_owned(),
        Atom::Sign('|') => "divides".to_owned(),
        Atom::Sign(sign @ ('⊥' | '⊤' | '⋋' | '¬' | '⌜' | '⌝')) => format!("class(\"normal\", {sign})"),
        Atom::Sign('*') => "class(\"normal\", *)".to_owned(),
        Atom::Sign(sign) if sign.is_ascii_punctuation() || "⟨⟩⟦⟧".contains(*sign) => format!("\\{sign}"),
        Atom::Sign(sign) => sign.to_string(),
        Atom::Successor(s, height) => {
            let height = height.map(|height| format!("^({height})")).unwrap_or_default();
            let letters: Vec<String> = s.chars().map(String::from).collect();
            format!("sans(upright({})){height}", letters.join(" "))
        }
        Atom::Tower(piece, rows) => {
            let rows: Vec<String> = rows.iter().map(|row| format!("${}$", math(row))).collect();
            format!("limits({})_#stack(spacing: 1pt, {})", math(piece), rows.join(", "))
        }
        Atom::Space => "thin".to_owned(),
        Atom::Below(rule) => format!("#h(0pt) _({})", math(rule)),
        Atom::Above(command) => format!("stretch(→)^({})", math(command)),
        Atom::Underlined(part) => format!("underline({})", math(part)),
        Atom::Boxed(part) => format!("thick #box(stroke: 0.4pt, outset: 2pt)[${}$] thick", math(part)),
    }
}

fn formula(indent: usize, atoms: &[Atom]) -> String {
    let formula = match atoms {
        [] => return "[]".to_owned(),
        [Atom::Sign('→'), Atom::Below(rule)] => format!("scripts(→)_({})", math(rule).replace(" #h(0pt) _", "_")),
        atoms => math(atoms),
    };
    if indent > 0 { format!("$#h({}em) {formula}$", indent as f32 / 2.0) } else { format!("${formula}$") }
}

fn line(line: &Line) -> String {
    let (indent, atoms) = atoms(line);
    formula(indent, &atoms)
}

fn proof(proof: &Proof, depth: usize) -> String {
    let indent = "  ".repeat(depth + 1);
    let conclusion = formula(0, &of_sequent(&proof.conclusion));
    match &proof.above {
        Above::Unshown => format!("pad(y: 3pt, {conclusion})"),
        Above::Named(name) => {
            format!("pad(y: 3pt, grid(align: center, row-gutter: 7pt, {}, {conclusion}))", line(name))
        }
        Above::Premises(premises) => {
            let premises: String =
                premises.iter().map(|premise| format!(",\n{indent}{}", self::proof(premise, depth + 1))).collect();
            format!("cutstep-rule({}, {conclusion}{premises})", string(&proof.label()))
        }
    }
}

fn rows(label: &Line, lines: impl Iterator<Item = String>, aside: &str) -> String {
    let mut margins = Some((line(label), format!("text(0.85em, {})", string(aside))));
    let row = |body: String| {
        let (label, aside) = margins.take().unwrap_or(("[]".to_owned(), "[]".to_owned()));
        format!("  {label}, {body}, {aside},\n")
    };
    lines.map(row).collect()
}

fn cells(block: &Block) -> String {
    match block {
        Block::Words(words) => format!("  grid.cell(colspan: 3, block(width: 32em, {})),\n", string(words)),
        Block::Row(Row { label, lines, aside }) => rows(label, lines.iter().map(line), aside),
        Block::Towers { label, skyline, aside } => {
            let hanging = |atoms: Vec<Atom>| format!("text(bottom-edge: \"bounds\", {})", formula(0, &atoms));
            rows(label, of_skyline(skyline).into_iter().map(hanging), aside)
        }
        Block::Inference { indent, sequent, rule } => {
            rows(&Line::default(), [formula(*indent, &of_sequent(sequent))].into_iter(), rule)
        }
        Block::Tree { name, proof: root } => format!("  {}, {}, [],\n", line(name), proof(root, 1)),
    }
}

pub fn write(blocks: &[Block], is_fragment: bool) -> String {
    let has_trees = blocks.iter().any(|block| matches!(block, Block::Tree { .. }));
    let cells: String = blocks.iter().map(cells).collect();
    let head = [(!is_fragment, PREAMBLE), (has_trees, RULE)]
        .map(|(is_needed, text)| if is_needed { text } else { "" })
        .concat();
    format!("{head}#grid(\n  columns: 3, column-gutter: 1em, row-gutter: 1em, align: (left, left, right),\n{cells})\n")
}
