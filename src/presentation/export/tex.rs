//! Writes a page or a deck of slides as LaTeX. The output needs only `amsmath`, `amssymb` and `graphicx`, and `tikz`
//! for a diagram. It is pure ASCII, so it compiles with any engine and font encoding.
//!
//! A *row* is a displayed term with a label in the left margin and a note in the right margin. An *atom* is a piece of
//! a formula, such as a name, a sign or a space.

use super::Exported;
use super::math::{MathAtom, Phrase, atoms, of_figure, of_sequent, of_term_with_towers, phrases};
use super::proof_style::ProofStyle;
use crate::logic::print::greek;
use crate::presentation::document::figure::{Arrow, Diagram, FigureRow, InferenceRule, Placed};
use crate::presentation::document::proof::{Above, Proof};
use crate::presentation::document::{Block, DisplayedMath, Line, Slide};
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

const PAGE_SETUP: &str = r"\addtolength{\textwidth}{5cm}\addtolength{\oddsidemargin}{-2.5cm}
\addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2.5cm}
\pagestyle{empty}
";

const DECK_SETUP: &str = r"\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamersize{text margin left=6mm,text margin right=6mm}
";

/// The definition of `\cutsteprow{label}{term}{margin note}`. A row is a paragraph, so TeX breaks it to any width. The
/// definition may be pasted into a beamer frame, where `#1` would be taken for a parameter of the frame. So the macro
/// has no parameters, and reads its arguments into token registers.
const ROW_MACRO: &str = r"\providecommand{\cutsteprow}{\par\begingroup\afterassignment\cutstepterm\toks2=}
\providecommand{\cutstepterm}{\afterassignment\cutstepremark\toks4=}
\providecommand{\cutstepremark}{\afterassignment\cutstepset\toks6=}
\providecommand{\cutstepset}{\sbox2{\small\the\toks6}\leftskip2.6em\rightskip\dimexpr\ifdim\wd2>0pt 4.9em\else0pt\fi\relax plus 1fil\lineskip3pt\lineskiplimit3pt\def\,{\mskip3mu\allowbreak}\noindent\llap{\makebox[2.6em][l]{$\the\toks2$}}\rlap{\makebox[\dimexpr\linewidth-2.6em][r]{\usebox2}}$\the\toks4$\par\endgroup\smallskip}
";

/// TeX keeps a whole row in memory, so a term with more atoms than this is split into several rows.
const LONGEST_ROW: usize = 400;
/// The maximum number of equations in one array. TeX cannot break an array over two pages.
const LONGEST_ARRAY: usize = 30;
/// The widest label, such as `→β`, that fits into the margin of a row, in columns.
const WIDEST_LABEL: usize = 4;

/// Centres box 0, which holds a tree or a diagram, and shrinks it if it is wider than the line.
const FITTED_TREE: &str =
    r"\begin{center}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\end{center}";

/// Typesets box 4, which holds the body of a slide, and shrinks it if it is too tall.
const FITTED_SLIDE: &str =
    r"\ifdim\dimexpr\ht4+\dp4>.8\textheight\resizebox*{!}{.8\textheight}{\usebox4}\else\usebox4\fi";

/// A table of symbols, each followed by its LaTeX command for math mode. The Greek letters that may occur in names are
/// in `print::greek`.
const SIGNS: &str = r"λ \lambda Λ \Lambda ⋋ \leftthreetimes μ \mu µ \mu ∀ \forall → \to ⊃ \supset ¬ \neg ⊥ \bot ⊤ \top ⊢ \vdash | \mid ∷ \mathrel{::}
    ⟨ \langle ⟩ \rangle ⟦ [\![ ⟧ ]\!] … \ldots ⟶ \longrightarrow ─ - − - ∉ \notin ✗ \times × \times · \cdot † \dagger § \mathsection ° {}^\circ ′ {}' ← \leftarrow
    ⌜ \ulcorner ⌝ \urcorner 𝒟 \mathcal{D} ● \bullet ○ \circ { \{ } \} < < > > \ \backslash ~ \sim ^ {}^\wedge $ \mathdollar
    ∧ \wedge ∨ \vee ⊕ \oplus ⊗ \otimes ⊸ \multimap ⇒ \Rightarrow ↔ \leftrightarrow ↦ \mapsto ↑ \uparrow ↓ \downarrow ∃ \exists ∘ \circ
    ≡ \equiv ≠ \neq ≤ \leq ≥ \geq ∩ \cap ∪ \cup ⊓ \sqcap ⊔ \sqcup □ \square ◇ \lozenge ⋆ \star ∈ \in ℕ \mathbb{N} ∅ \emptyset
    ‹ \langle › \rangle « \ll » \gg ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil
    Π \Pi ₀ {}_0 ₁ {}_1 ₂ {}_2";

/// The combining accents, each with the name of its LaTeX command.
const ACCENTS: [(char, &str); 9] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{308}', "\""),
    ('\u{30a}', "r"),
    ('\u{30c}', "v"),
    ('\u{327}', "c"),
];

/// Returns the command that writes a symbol or a Greek letter in math mode.
fn math_command(sign: char) -> Option<String> {
    let words: Vec<&str> = SIGNS.split_whitespace().collect();
    let listed = words.chunks(2).find(|pair| pair[0].starts_with(sign)).map(|pair| pair[1].to_owned());
    listed.or_else(|| greek::command_of(sign).map(|name| format!("\\{name}")))
}

fn row_macro_if_used(body: &str) -> &'static str {
    if body.contains("\\cutsteprow") { ROW_MACRO } else { "" }
}

#[derive(Default)]
struct LatexWriter {
    /// The characters that have no LaTeX spelling here, and were written as their code points.
    missing: BTreeSet<char>,
    proofs: ProofStyle,
    has_diagram: bool,
}

impl LatexWriter {
    /// Writes one character of running text, with its accents.
    fn character(&mut self, grapheme: &str) -> String {
        let mut parts = grapheme.nfd();
        let first = parts.next().unwrap_or(' ');
        // `accents` is `None` if some combining mark is not in `ACCENTS`.
        let accents: Option<Vec<&str>> =
            parts.map(|mark| ACCENTS.iter().find(|(known, _)| *known == mark).map(|(_, accent)| *accent)).collect();
        let only_char = grapheme.parse::<char>().ok();
        let symbol_command = only_char.and_then(math_command);
        match (first, symbol_command, accents) {
            (_, Some(command), _) => format!("${command}$"),
            ('#' | '%' | '&' | '_', ..) => format!("\\{first}"),
            ('"' | '”', ..) => "''".to_owned(),
            ('“', ..) => "``".to_owned(),
            ('`' | '’', ..) => "{'}".to_owned(),
            ('–' | '—', ..) => "--".to_owned(),
            ('ß', ..) => "\\ss{}".to_owned(),
            (' '..='~', _, Some(accents)) => {
                accents.iter().fold(first.to_string(), |letter, accent| format!("\\{accent}{{{letter}}}"))
            }
            // This is a Greek letter with a tilde or a bar, as in the name λ̄μμ̃.
            (_, _, Some(accents))
                if let (Some(command), &[accent @ ("~" | "=")]) = (math_command(first), &accents[..]) =>
            {
                format!("$\\{}{{{command}}}$", if accent == "~" { "tilde" } else { "bar" })
            }
            _ => {
                self.missing.extend(grapheme.chars());
                grapheme.chars().map(|c| format!("\\texttt{{[U+{:04X}]}}", u32::from(c))).collect()
            }
        }
    }

    fn text(&mut self, text: &str) -> String {
        // Two formulas side by side would give `$$`, which starts display math, so they are joined into one.
        text.graphemes(true).map(|grapheme| self.character(grapheme)).collect::<String>().replace("$$", " ")
    }

    fn sentence(&mut self, sentence: &Line) -> String {
        let phrase = |phrase: Phrase| match phrase {
            Phrase::Text(text) => self.text(&text),
            Phrase::Italic(text) => format!("\\textit{{{}}}", self.text(&text)),
            Phrase::Math(atoms) => format!("\\({}\\)", self.math(&atoms)),
        };
        phrases(sentence).into_iter().map(phrase).collect()
    }

    fn math(&mut self, atoms: &[MathAtom]) -> String {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, atom: &MathAtom) -> String {
        match atom {
            MathAtom::Name { stem, index, primes, is_barred } => {
                let stem = match stem.parse::<char>().ok() {
                    Some(letter) if letter.is_ascii_alphanumeric() => stem.clone(),
                    Some(letter) if let Some(command) = math_command(letter) => format!("{command} "),
                    _ => format!("\\textit{{{}}}", self.text(stem)),
                };
                let index = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
                let name = stem + &"'".repeat(*primes) + &index;
                if *is_barred { format!("\\overline{{{name}}}") } else { name }
            }
            MathAtom::Word(word) => format!("\\textsf{{{}}}", self.text(word)),
            // The combining tilde stands for the whole of `μ̃`.
            MathAtom::Sign('\u{303}') => "\\tilde\\mu ".to_owned(),
            MathAtom::Sign('⊥') => "{\\bot}".to_owned(),
            MathAtom::Sign('*') => "{*}".to_owned(),
            MathAtom::Sign(sign) => match math_command(*sign) {
                Some(command) => format!("{command}{}", if command.ends_with(char::is_alphabetic) { " " } else { "" }),
                None if sign.is_ascii_graphic() && !"#%&_\"`".contains(*sign) => sign.to_string(),
                // A user's theory may use any sign in a form, and that sign must not become markup.
                None => format!("\\text{{{}}}", self.character(&sign.to_string())),
            },
            // This is the `s` of `s(G)` in a translated term. The height, if any, says how often `s` is applied.
            MathAtom::Successor(s, None) => format!("\\mathsf{{{s}}}"),
            MathAtom::Successor(s, Some(height)) => format!("\\mathsf{{{s}}}^{{{height}}}"),
            // A tower is a column under a token of a term. It pictures a nest `s(…s(g))` in the translation.
            MathAtom::Tower(token, rows) => {
                let rows: Vec<String> = rows.iter().map(|row| self.math(row)).collect();
                format!("\\underset{{\\substack{{{}}}}}{{\\strut {}}}", rows.join("\\\\"), self.math(token))
            }
            MathAtom::Space => "\\,".to_owned(),
            MathAtom::Below(rule) => format!("_{{{}}}", self.math(rule)),
            MathAtom::Above(command) => format!("\\xrightarrow{{{}}}", self.math(command)),
            // Without `\null`, TeX would drop the space after a relation that ends the underlined piece. `\mathstrut`
            // gives every piece the same depth, so that the underlines line up.
            MathAtom::Underlined(part) => format!("\\underline{{\\mathstrut {}\\null}}", self.math(part)),
            MathAtom::Star => "{}^{*}".to_owned(),
            MathAtom::Overlined(part) => format!("\\overline{{{}}}", self.math(part)),
            MathAtom::Gap => "\\qquad ".to_owned(),
            MathAtom::Boxed(part) => format!("\\boxed{{{}}}", self.math(part)),
        }
    }

    fn indented(&mut self, indent: usize, atoms: &[MathAtom]) -> String {
        let space = if indent > 0 { format!("\\hspace*{{{}em}}", indent as f32 / 2.0) } else { String::new() };
        space + &self.breakable(atoms)
    }

    fn line(&mut self, line: &Line) -> String {
        let (_indent, atoms) = atoms(line);
        self.math(&atoms)
    }

    /// Writes atoms so that TeX can break the line after each word. TeX can already break after a space or a relation,
    /// so only words with other endings get `\allowbreak`.
    fn breakable(&mut self, atoms: &[MathAtom]) -> String {
        let needs_explicit_break = |atom: &MathAtom| {
            atom.ends_word()
                && matches!(atom, MathAtom::Underlined(_) | MathAtom::Tower(..) | MathAtom::Sign(',' | ';'))
        };
        atoms
            .iter()
            .map(|atom| self.atom(atom) + if needs_explicit_break(atom) { "\\allowbreak " } else { "" })
            .collect()
    }

    /// Writes a `\cutsteprow` for each line. Only the first line has the label and the margin note. A label that is too
    /// wide for the margin becomes the start of the first line.
    fn rows(&mut self, label: &Line, mut lines: Vec<String>, margin_note: &str) -> String {
        let mut margin = self.line(label);
        if let Some(first) = lines.first_mut().filter(|_| label.width() > WIDEST_LABEL) {
            *first = format!("\\hspace*{{-2.6em}}{{{}}}\\quad {first}", std::mem::take(&mut margin));
        }
        let mut margins = Some((margin, self.text(margin_note)));
        let row = |line: String| {
            let (label, margin_note) = margins.take().unwrap_or_default();
            format!("\\cutsteprow{{{label}}}{{{line}}}{{{margin_note}}}\n")
        };
        lines.into_iter().map(row).collect()
    }

    fn of_figure(&mut self, line: &Line) -> String {
        self.math(&of_figure(line))
    }

    fn array(&mut self, equations: &[FigureRow]) -> String {
        let row = |FigureRow { name, left, sign, right }: &FigureRow| {
            format!("  {} \\\\[2pt]\n", [name, left, sign, right].map(|part| self.of_figure(part)).join(" & "))
        };
        let rows: String = equations.iter().map(row).collect();
        format!("\\[\n\\begin{{array}}{{lrcl}}\n{rows}\\end{{array}}\n\\]\n")
    }

    fn rule(&mut self, InferenceRule { name, premises, conclusion }: &InferenceRule) -> String {
        let premises = Vec::from_iter(premises.iter().map(|premise| self.of_figure(premise))).join("\\qquad ");
        format!("$\\dfrac{{{premises}}}{{{}}}\\;\\textsf{{{}}}$", self.of_figure(conclusion), self.text(name))
    }

    fn diagram(&mut self, diagram: &Diagram) -> String {
        self.has_diagram = true;
        let mut picture = "\\sbox0{\\begin{tikzpicture}[x=1em, y=-1em]\n".to_owned();
        for (number, Placed { line, across, down }) in diagram.placed().into_iter().enumerate() {
            picture += &format!("  \\node (n{number}) at ({across:.1}, {down:.1}) {{${}$}};\n", self.of_figure(line));
        }
        for Arrow { ends: [from, to], label, is_dashed } in &diagram.arrows {
            let style = if *is_dashed { "->, dashed" } else { "->" };
            let edge = if from == to { "to[loop right]" } else { "--" };
            let label = self.text(&label.text());
            picture += &format!("  \\draw[{style}] (n{from}) {edge} node[auto, font=\\small] {{{label}}} (n{to});\n");
        }
        format!("{picture}\\end{{tikzpicture}}}}\n{FITTED_TREE}\n")
    }

    /// Writes a whole derivation, for use in math mode.
    fn tree(&mut self, proof: &Proof) -> String {
        let inferences = self.inference(proof, 1);
        match self.proofs {
            ProofStyle::Plain => inferences,
            ProofStyle::Ebproof => format!("\\begin{{prooftree}}{inferences}\n\\end{{prooftree}}"),
            ProofStyle::Bussproofs => format!("\\mbox{{{inferences}\n\\DisplayProof}}"),
        }
    }

    /// Writes an inference with everything above it. Each premise starts a new line, indented by its depth.
    fn inference(&mut self, proof: &Proof, depth: usize) -> String {
        let start = format!("\n{}", "  ".repeat(depth));
        let conclusion = self.math(&of_sequent(&proof.conclusion));
        let premises: Vec<String> = proof.premises().iter().map(|premise| self.inference(premise, depth + 1)).collect();
        let label = self.text(&proof.label());
        let premise_count = premises.len();
        let above = premises.concat();
        let name = if let Above::Named(name) = &proof.above { self.line(name) } else { String::new() };
        match (self.proofs, &proof.above) {
            (ProofStyle::Plain, Above::Unshown) => format!("{start}{conclusion}"),
            (ProofStyle::Plain, Above::Named(_)) => {
                format!("{start}\\begin{{array}}[b]{{@{{}}c@{{}}}}{name}\\\\{{{conclusion}}}\\end{{array}}")
            }
            (ProofStyle::Plain, Above::Premises(_)) => format!(
                "{start}\\begin{{array}}[b]{{@{{}}c@{{}}l@{{}}}}{}&\\smash{{\\raisebox{{-1.2ex}}{{\\scriptsize\\,{label}}}}}\\\\\\cline{{1-1}}{{{conclusion}}}\\end{{array}}",
                premises.join("\\quad")
            ),
            (ProofStyle::Ebproof, Above::Unshown) => format!("{start}\\hypo{{{conclusion}}}"),
            (ProofStyle::Ebproof, Above::Named(_)) => {
                format!("{start}\\hypo{{{name}}}{start}\\infer[no rule]1{{{conclusion}}}")
            }
            (ProofStyle::Ebproof, Above::Premises(_)) => {
                format!("{above}{start}\\infer{premise_count}[{{\\scriptsize {label}}}]{{{conclusion}}}")
            }
            (ProofStyle::Bussproofs, Above::Unshown) => format!("{start}\\AxiomC{{${conclusion}$}}"),
            (ProofStyle::Bussproofs, Above::Named(_)) => {
                format!("{start}\\AxiomC{{${name}$}}\\noLine\\UnaryInfC{{${conclusion}$}}")
            }
            (ProofStyle::Bussproofs, Above::Premises(_)) => {
                // An axiom has no command of its own, so it is written as a unary inference from an empty premise.
                let arity = ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"][premise_count.min(5)];
                let above = if premise_count == 0 { format!("{start}\\AxiomC{{}}") } else { above };
                format!("{above}{start}\\RightLabel{{\\scriptsize {label}}}\\{arity}InfC{{${conclusion}$}}")
            }
        }
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Equations(equations) => equations.chunks(LONGEST_ARRAY).map(|chunk| self.array(chunk)).collect(),
            Block::Rules(rules) => {
                let rules: Vec<String> = rules.iter().map(|rule| self.rule(rule)).collect();
                format!("\\begin{{center}}\\lineskip=3ex\n{}\n\\end{{center}}\n", rules.join("\\qquad\n"))
            }
            Block::Diagram(diagram) => self.diagram(diagram),
            Block::Heading(title) => format!("\\section*{{{}}}\n", self.text(title)),
            Block::Prose(words) => {
                format!("\\par\\smallskip{{\\raggedright\\noindent {}\\par}}\\medskip\n", self.sentence(words))
            }
            Block::Row(DisplayedMath { label, lines, margin_note }) => {
                let lines = lines.iter().map(atoms).map(|(indent, atoms)| self.indented(indent, &atoms)).collect();
                self.rows(label, lines, margin_note)
            }
            Block::Towers { label, term_with_towers, margin_note } => {
                let lines = of_term_with_towers(term_with_towers)
                    .chunks(LONGEST_ROW)
                    .map(|atoms| self.breakable(atoms))
                    .collect();
                self.rows(label, lines, margin_note)
            }
            Block::Inference { indent, sequent, rule } => {
                let line = self.indented(*indent, &of_sequent(sequent));
                self.rows(&Line::default(), vec![line], rule)
            }
            // This is a bar chart with a bar for each step. The value `most` gets the full height of 4 em.
            Block::Bars { name, values, most } => {
                let height = |value: u64| 4.0 * value as f32 / (*most).max(1) as f32;
                let bar = |(step, value): &(u64, u64)| {
                    format!("\\shortstack{{{value}\\\\\\rule{{1em}}{{{:.2}em}}\\\\{step}}}", height(*value))
                };
                let bars: Vec<String> = values.iter().map(bar).collect();
                format!(
                    "\\par\\medskip{{\\raggedright\\small\\makebox[4em][l]{{\\shortstack[l]{{{name}\\\\[1em]step}}}}{}\\par}}\\medskip\n",
                    bars.join("\n")
                )
            }
            Block::Tree { name, proof } => {
                let name = if name.is_empty() { String::new() } else { format!("{} =\\quad", self.line(name)) };
                format!("\\sbox0{{${name}{}$}}\n{FITTED_TREE}\n", self.tree(proof))
            }
        }
    }

    fn blocks(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    /// Lists the packages that the output so far needs, separated by commas.
    fn packages(&self) -> String {
        let mut packages = vec!["amsmath", "amssymb", "graphicx"];
        packages.extend(self.proofs.package());
        packages.extend(self.has_diagram.then_some("tikz"));
        packages.join(",")
    }

    fn document(self, class: &str, setup: &str, body: &str) -> Exported {
        let packages = self.packages();
        let row = row_macro_if_used(body);
        let text = format!(
            "\\documentclass{class}\n\\usepackage{{{packages}}}\n{setup}{row}\\begin{{document}}\n{body}\\end{{document}}\n"
        );
        Exported { bytes: text.into_bytes(), missing: self.missing }
    }
}

/// Writes one line as LaTeX, for use in math mode.
pub fn formula(line: &Line) -> String {
    LatexWriter::default().line(line).trim_end().to_owned()
}

/// Writes a page. A fragment has no preamble, and names the packages that it needs in a comment.
pub fn write(blocks: &[Block], is_fragment: bool, proofs: ProofStyle) -> Exported {
    let mut writer = LatexWriter { proofs, ..LatexWriter::default() };
    let body = writer.blocks(blocks);
    if !is_fragment {
        return writer.document("{article}", PAGE_SETUP, &body);
    }
    let row = row_macro_if_used(&body);
    Exported { bytes: format!("% Needs {}.\n{row}{body}", writer.packages()).into_bytes(), missing: writer.missing }
}

/// Writes slides as a beamer document.
pub fn deck(slides: &[Slide], proofs: ProofStyle) -> Exported {
    let mut writer = LatexWriter { proofs, ..LatexWriter::default() };
    let frame = |slide: &Slide| {
        let title = writer.text(&slide.title);
        let (large, rest) = slide.parts();
        let large =
            if large.is_empty() { String::new() } else { format!("{{\\Large\n{}}}\\bigskip\n", writer.blocks(large)) };
        let body = large + &writer.blocks(rest);
        format!(
            "\\begin{{frame}}{{{title}}}\n\\sbox4{{\\parbox{{\\linewidth}}{{\\raggedright\n{body}}}}}%\n{FITTED_SLIDE}\n\\end{{frame}}\n\n"
        )
    };
    let body: String = slides.iter().map(frame).collect();
    writer.document("[aspectratio=169,10pt]{beamer}", DECK_SETUP, &body)
}
