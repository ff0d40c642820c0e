//! A page or slides as Typst source that imports nothing. A user's text is always put inside a string, so it cannot
//! become markup.

use super::math::{MathAtom, Phrase, atoms, of_figure, of_sequent, of_term_with_towers, phrases};
use crate::presentation::document::figure::{Arrow, Diagram, FigureRow, InferenceRule, Placed};
use crate::presentation::document::proof::{Above, Proof};
use crate::presentation::document::{Block, DisplayedMath, Line, Slide};

const FONT: &str = "#set text(font: \"New Computer Modern\", size: 10pt)\n";
const PAGE: &str = "#set page(paper: \"a4\", margin: 1.8cm)\n";
const DECK: &str = "#set page(width: 160mm, height: 90mm, margin: 6mm)\n";

/// The definition of `cutstep-slide`, which shrinks a slide that is too tall.
const SLIDE: &str = "#let cutstep-slide(title, body) = page(grid(
  rows: (auto, 1fr), row-gutter: 1em, text(1.4em, fill: rgb(\"3333b3\"), title),
  align(horizon, layout(room => {
    let body = block(width: room.width, breakable: false, body)
    let height = measure(body).height
    if height > room.height { scale(room.height / height * 100%, reflow: true, body) } else { body }
  })),
))
";

/// An invisible box of fixed height. With it, underlines and the dots under a term start at the same depth whether or
/// not the text has descenders.
const STRUT: &str = "class(\"normal\", #box(width: 0pt, height: 1em, baseline: 0.25em))";

fn string_literal(text: &str) -> String {
    format!("\"{}\"", crate::support::source::text::safe_to_print(text).replace('\\', "\\\\").replace('"', "\\\""))
}

fn math(atoms: &[MathAtom]) -> String {
    atoms.iter().map(atom).collect::<Vec<_>>().join(" ")
}

fn atom(atom: &MathAtom) -> String {
    match atom {
        MathAtom::Name { stem, index, primes, is_barred } => {
            // In math mode, Typst puts spaces around a quoted string. Wrapping the string in `class("normal", …)`
            // prevents that.
            let is_letter = stem
                .parse::<char>()
                .is_ok_and(|letter| letter.is_ascii_alphabetic() || ('Α'..='ω').contains(&letter) || letter == '𝒟');
            let stem =
                if is_letter { stem.clone() } else { format!("class(\"normal\", italic({}))", string_literal(stem)) };
            let index = if index.is_empty() { String::new() } else { format!("_({index})") };
            let name = stem + &"'".repeat(*primes) + &index;
            if *is_barred { format!("overline({name})") } else { name }
        }
        MathAtom::Word(word) => format!("class(\"normal\", sans({}))", string_literal(word)),
        // The combining tilde stands for the whole of `μ̃`.
        MathAtom::Sign('\u{303}') => "tilde(μ)".to_owned(),
        MathAtom::Sign('∷') => "class(\"relation\", \"::\")".to_owned(),
        MathAtom::Sign('●') => "bullet".to_owned(),
        MathAtom::Sign('○') => "compose".to_owned(),
        MathAtom::Sign('|') => "divides".to_owned(),
        MathAtom::Sign(corner @ ('⌜' | '⌝')) => format!("class(\"normal\", \\{corner})"),
        MathAtom::Sign(sign @ ('⊥' | '⊤' | '⋋' | '¬')) => format!("class(\"normal\", {sign})"),
        MathAtom::Sign('*') => "class(\"normal\", *)".to_owned(),
        MathAtom::Sign(sign) if sign.is_ascii_punctuation() || "⟨⟩⟦⟧".contains(*sign) => format!("\\{sign}"),
        MathAtom::Sign(sign) => sign.to_string(),
        // This is the `s` of the translation's garbage `s(G)`. `height` says how often `s` is applied, as in `s³(G)`.
        MathAtom::Successor(s, height) => {
            let height = height.map(|height| format!("^({height})")).unwrap_or_default();
            // Typst would take `suc` for one identifier, so the letters are written apart.
            let letters: Vec<String> = s.chars().map(String::from).collect();
            format!("sans(upright({})){height}", letters.join(" "))
        }
        // A tower is a column of dots under a token, with one dot for each `s(…)` that the token's translation has.
        MathAtom::Tower(token, rows) => {
            let rows: Vec<String> = rows.iter().map(|row| format!("${}$", math(row))).collect();
            format!("limits({STRUT} {})_#stack(spacing: 1pt, {})", math(token), rows.join(", "))
        }
        MathAtom::Space => "thin".to_owned(),
        MathAtom::Star => "\"\"^ast".to_owned(),
        MathAtom::Overlined(part) => format!("overline({} #h(0pt))", math(part)),
        MathAtom::Gap => "wide".to_owned(),
        MathAtom::Below(rule) => format!("#h(0pt) _({})", math(rule)),
        // In the sequent that types a command of λJmse, the command stands above a long arrow.
        MathAtom::Above(command) => format!("stretch(→)^({})", math(command)),
        MathAtom::Underlined(part) => format!("underline({STRUT} {} #h(0pt))", math(part)),
        MathAtom::Boxed(part) => format!("thick #box(stroke: 0.4pt, outset: 2pt)[${}$] thick", math(part)),
    }
}

/// Writes atoms as one inline equation, indented by `indent` columns.
fn formula(indent: usize, atoms: &[MathAtom]) -> String {
    let formula = match atoms {
        [] => return "[]".to_owned(),
        // This is the arrow of a step, such as `→β`. `scripts` puts the rule's name beside the arrow, not under it.
        [MathAtom::Sign('→'), MathAtom::Below(rule)] => {
            format!("scripts(→)_({})", math(rule).replace(" #h(0pt) _", "_"))
        }
        atoms => math(atoms),
    };
    if indent > 0 { format!("$#h({}em) {formula}$", indent as f32 / 2.0) } else { format!("${formula}$") }
}

/// Writes atoms as a separate inline equation for each *word*, so that Typst can break the line between the words. A
/// word is a run of atoms up to a space, a comma or a semicolon.
fn breakable(indent: usize, atoms: &[MathAtom]) -> String {
    // Typst can break a line at these operators by itself, so they need not end an equation.
    let words =
        atoms.split_inclusive(|atom| atom.ends_word() && !matches!(atom, MathAtom::Sign('∷' | '|' | '→' | '⊃')));
    let word = |(i, word): (usize, &[MathAtom])| {
        let space = if matches!(word.last(), Some(MathAtom::Sign(',' | ';'))) { "#h(0.17em)" } else { "" };
        formula(if i == 0 { indent } else { 0 }, word) + space
    };
    format!("[{}]", Vec::from_iter(words.enumerate().map(word)).join("#sym.zws;"))
}

fn line(line: &Line) -> String {
    let (indent, atoms) = atoms(line);
    formula(indent, &atoms)
}

fn sentence(sentence: &Line) -> String {
    let phrase = |phrase: Phrase| match phrase {
        Phrase::Text(text) => format!("#{};", string_literal(&text)),
        Phrase::Italic(text) => format!("#emph({});", string_literal(&text)),
        Phrase::Math(atoms) => format!("#{{{}}};", formula(0, &atoms)),
    };
    format!("[{}]", String::from_iter(phrases(sentence).into_iter().map(phrase)))
}

/// Writes a proof tree as nested calls of `cutstep-rule`, which `proof.typ` defines. `depth` only indents the source.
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
            format!("cutstep-rule({}, {conclusion}{premises})", string_literal(&proof.label()))
        }
    }
}

/// Writes three grid cells for each line. Only the first line has the label and the margin note.
fn rows(label: &Line, lines: impl Iterator<Item = String>, margin_note: &str) -> String {
    let mut margins = Some((line(label), format!("text(0.85em, {})", string_literal(margin_note))));
    let row = |body: String| {
        let (label, margin_note) = margins.take().unwrap_or(("[]".to_owned(), "[]".to_owned()));
        format!("  {label}, {body}, {margin_note},\n")
    };
    lines.map(row).collect()
}

fn equations(equations: &[FigureRow]) -> String {
    let row = |FigureRow { name, left, sign, right }: &FigureRow| {
        format!("    {},\n", [name, left, sign, right].map(|part| formula(0, &of_figure(part))).join(", "))
    };
    let rows: String = equations.iter().map(row).collect();
    format!("grid(columns: 4, gutter: 0.9em, align: (left, right, center, left),\n{rows}  )")
}

fn rule(InferenceRule { name, premises, conclusion }: &InferenceRule) -> String {
    let premises = Vec::from_iter(premises.iter().map(|premise| math(&of_figure(premise)))).join(" wide ");
    let fraction = format!("frac({premises} #h(0pt), {})", math(&of_figure(conclusion)));
    format!("    #box(inset: 1em, $display({fraction}) thick sans({})$)\n", string_literal(name))
}

fn diagram(diagram: &Diagram) -> String {
    let node = |Placed { line, across, down }: Placed| {
        format!("    ({across:.1}, {down:.1}, {}),\n", formula(0, &of_figure(line)))
    };
    let arrow = |Arrow { ends: [from, to], label, is_dashed }: &Arrow| {
        format!("    ({from}, {to}, {}, {is_dashed}),\n", string_literal(&label.text()))
    };
    let nodes: String = diagram.placed().into_iter().map(node).collect();
    format!("cutstep-diagram((\n{nodes}  ), (\n{}  ))", String::from_iter(diagram.arrows.iter().map(arrow)))
}

/// Writes a block as cells of the page's grid, whose three columns hold a label, the content and a margin note.
fn cells(block: &Block) -> String {
    let centred = |body: String| format!("  grid.cell(colspan: 3, align: center, block(width: 100%, {body})),\n");
    match block {
        Block::Equations(figure) => centred(equations(figure)),
        Block::Rules(rules) => centred(format!("[\n{}  ]", String::from_iter(rules.iter().map(rule)))),
        Block::Diagram(figure) => centred(diagram(figure)),
        Block::Heading(title) => {
            format!("  grid.cell(colspan: 3, inset: (top: 1em), heading({})),\n", string_literal(title))
        }
        Block::Prose(words) => format!("  grid.cell(colspan: 3, block(width: 100%, {})),\n", sentence(words)),
        Block::Row(DisplayedMath { label, lines, margin_note }) => {
            rows(label, lines.iter().map(atoms).map(|(indent, atoms)| breakable(indent, &atoms)), margin_note)
        }
        Block::Towers { label, term_with_towers, margin_note } => {
            let hanging =
                format!("text(bottom-edge: \"bounds\", {})", breakable(0, &of_term_with_towers(term_with_towers)));
            rows(label, [hanging].into_iter(), margin_note)
        }
        Block::Inference { indent, sequent, rule } => {
            rows(&Line::default(), [breakable(*indent, &of_sequent(sequent))].into_iter(), rule)
        }
        Block::Bars { name, values, most } => {
            let bar = |(step, value): &(u64, u64)| {
                let height = 4.0 * *value as f32 / (*most).max(1) as f32;
                format!(
                    "#box(grid(align: center, row-gutter: 3pt, \"{value}\", rect(width: 1em, height: {height:.2}em, fill: black), \"{step}\"))"
                )
            };
            let bars: Vec<String> = values.iter().map(bar).collect();
            format!(
                "  grid.cell(align: bottom, [{name}\\ step]), grid.cell(colspan: 2, text(0.9em)[{}]),\n",
                bars.join(" ")
            )
        }
        Block::Tree { name, proof: root } => {
            format!("  {}, grid.cell(colspan: 2, breakable: false, cutstep-fit({})),\n", line(name), proof(root, 1))
        }
    }
}

fn grid(blocks: &[Block]) -> String {
    let cells: String = blocks.iter().map(cells).collect();
    format!(
        "grid(\n  columns: (auto, 1fr, auto), column-gutter: 1em, row-gutter: 1em, align: (left, left, right),\n{cells})"
    )
}

/// Returns the definitions of those helper functions that `body` calls.
fn definitions(body: &str) -> String {
    let all = [("cutstep-fit(", include_str!("proof.typ")), ("cutstep-diagram(", include_str!("diagram.typ"))];
    all.into_iter().filter(|(call, _)| body.contains(call)).map(|(_, definition)| definition).collect()
}

/// Writes a page. A fragment sets neither the paper nor the font, so that it can be pasted into a document.
pub fn write(blocks: &[Block], is_fragment: bool) -> String {
    let setup = if is_fragment { String::new() } else { [PAGE, FONT].concat() };
    let body = grid(blocks);
    format!("{setup}{}#{body}\n", definitions(&body))
}

pub fn deck(slides: &[Slide]) -> String {
    let slide = |slide: &Slide| {
        // `large` is the term with towers at the top of the slide, if there is one. It is set in larger type.
        let (large, rest) = slide.parts();
        let large =
            if large.is_empty() { String::new() } else { format!("text(1.4em, {}) + v(0.5em) + ", grid(large)) };
        format!("\n#cutstep-slide({}, {large}{})\n", string_literal(&slide.title), grid(rest))
    };
    let body: String = slides.iter().map(slide).collect();
    format!("{DECK}{FONT}{SLIDE}{}{body}", definitions(&body))
}
