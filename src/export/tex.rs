//! LaTeX that needs only `amsmath`, `amssymb` and `graphicx`. The file is ASCII, so no engine or font setting can trip on it.

use super::Exported;
use super::math::{Atom, atoms, of_sequent, of_skyline};
use crate::document::proof::{Above, Proof};
use crate::document::{Block, Line, Row};
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb,graphicx}
\addtolength{\textwidth}{5cm}\addtolength{\oddsidemargin}{-2.5cm}
\addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2.5cm}
\pagestyle{empty}
\begin{document}
";

/// `\cutstepfit` shrinks a formula that is wider than its place.
const FIT: &str =
    r"\providecommand{\cutstepfit}[2]{{\sbox0{$#2$}\ifdim\wd0>#1\resizebox{#1}{!}{\usebox0}\else\usebox0\fi}}";
const ROW: &str = r"\providecommand{\cutsteprow}[3]{\par\noindent\makebox[2.6em][l]{$#1$}\cutstepfit{\dimexpr\linewidth-7.5em\relax}{#2}\hfill{\small #3}\par\smallskip}";
const RULE: &str = r"\providecommand{\cutsteprule}[3]{\vbox{\offinterlineskip\halign{\hfil$##$\hfil&##\hfil\cr#2&\cr\noalign{\kern2pt}\omit\hrulefill&\smash{\lower2pt\hbox{\scriptsize\,#1}}\cr\noalign{\kern2pt}\strut#3&\cr}}}";
const NAMED: &str = r"\providecommand{\cutstepnamed}[2]{\vbox{\offinterlineskip\halign{\hfil$##$\hfil\cr#1\cr\noalign{\kern2pt}\strut#2\cr}}}";

/// Signs and Greek letters, with their commands in mathematics.
const SIGNS: &str = r"λ \lambda Λ \Lambda ⋋ \leftthreetimes μ \mu µ \mu ∀ \forall → \to ⊃ \supset ¬ \neg ⊥ \bot ⊤ \top ⊢ \vdash | \mid ∷ \mathrel{::}
    ⟨ \langle ⟩ \rangle ⟦ [\![ ⟧ ]\!] … \ldots ⟶ \longrightarrow ─ - − - ∉ \notin ✗ \times × \times · \cdot † \dagger § \mathsection ° {}^\circ ′ {}' ← \leftarrow
    ⌜ \ulcorner ⌝ \urcorner 𝒟 \mathcal{D} ● \bullet ○ \circ { \{ } \} < < > > \ \backslash ~ \sim ^ {}^\wedge $ \mathdollar
    α \alpha β \beta γ \gamma δ \delta ε \epsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa ν \nu ξ \xi π \pi ρ \rho σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega
    Γ \Gamma Δ \Delta Θ \Theta Ξ \Xi Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega ₀ {}_0 ₁ {}_1 ₂ {}_2";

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

fn command(sign: char) -> Option<&'static str> {
    let words: Vec<&str> = SIGNS.split_whitespace().collect();
    words.chunks(2).find(|pair| pair[0].starts_with(sign)).map(|pair| pair[1])
}

#[derive(Default)]
struct Writer {
    missing: BTreeSet<char>,
}

impl Writer {
    /// One letter of running text, with its accents.
    fn letter(&mut self, grapheme: &str) -> String {
        let mut parts = grapheme.nfd();
        let first = parts.next().unwrap_or(' ');
        let accents: Option<Vec<&str>> =
            parts.map(|mark| ACCENTS.iter().find(|(known, _)| *known == mark).map(|(_, accent)| *accent)).collect();
        let whole = grapheme.chars().next().filter(|c| c.len_utf8() == grapheme.len()).and_then(command);
        match (first, whole, accents) {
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
            (_, _, Some(accents)) if let (Some(command), &[accent @ ("~" | "=")]) = (command(first), &accents[..]) => {
                format!("$\\{}{{{command}}}$", if accent == "~" { "tilde" } else { "bar" })
            }
            _ => {
                self.missing.extend(grapheme.chars());
                grapheme.chars().map(|c| format!("\\texttt{{[U+{:04X}]}}", u32::from(c))).collect()
            }
        }
    }

    fn words(&mut self, text: &str) -> String {
        // Two formulas side by side would read as `$$`.
        text.graphemes(true).map(|letter| self.letter(letter)).collect::<String>().replace("$$", " ")
    }

    fn math(&mut self, atoms: &[Atom]) -> String {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, atom: &Atom) -> String {
        match atom {
            Atom::Name { stem, index, primes, is_barred } => {
                let stem = match stem.parse::<char>().ok() {
                    Some(letter) if letter.is_ascii_alphanumeric() => stem.clone(),
                    Some(letter) if let Some(command) = command(letter) => format!("{command} "),
                    _ => format!("\\textit{{{}}}", self.words(stem)),
                };
                let name = format!(
                    "{stem}{}{}",
                    "'".repeat(*primes),
                    if index.is_empty() { String::new() } else { format!("_{{{index}}}") }
                );
                if *is_barred { format!("\\overline{{{name}}}") } else { name }
            }
            Atom::Word(word) => format!("\\textsf{{{}}}", self.words(word)),
            Atom::Sign('\u{303}') => "\\tilde\\mu ".to_owned(),
            Atom::Sign('⊥') => "{\\bot}".to_owned(),
            Atom::Sign('*') => "{*}".to_owned(),
            Atom::Sign(sign) => command(*sign).map_or_else(
                || sign.to_string(),
                |command| format!("{command}{}", if command.ends_with(char::is_alphabetic) { " " } else { "" }),
            ),
            Atom::Successor(s, None) => format!("\\mathsf{{{s}}}"),
            Atom::Successor(s, Some(height)) => format!("\\mathsf{{{s}}}^{{{height}}}"),
            Atom::Tower(piece, rows) => {
                let rows: Vec<String> = rows.iter().map(|row| self.math(row)).collect();
                format!("\\underset{{\\substack{{{}}}}}{{\\strut {}}}", rows.join("\\\\"), self.math(piece))
            }
            Atom::Space => "\\,".to_owned(),
            Atom::Below(rule) => format!("_{{{}}}", self.math(rule)),
            Atom::Above(command) => format!("\\xrightarrow{{{}}}", self.math(command)),
            Atom::Underlined(part) => format!("\\underline{{{}}}", self.math(part)),
            Atom::Boxed(part) => format!("\\boxed{{{}}}", self.math(part)),
        }
    }

    fn indented(&mut self, indent: usize, atoms: &[Atom]) -> String {
        let space = if indent > 0 { format!("\\hspace*{{{}em}}", indent as f32 / 2.0) } else { String::new() };
        space + &self.math(atoms)
    }

    fn line(&mut self, line: &Line) -> String {
        let (indent, atoms) = atoms(line);
        self.indented(indent, &atoms)
    }

    fn proof(&mut self, proof: &Proof, depth: usize) -> String {
        let indent = "  ".repeat(depth + 1);
        let conclusion = self.math(&of_sequent(&proof.conclusion));
        match &proof.above {
            Above::Unshown => format!("\\strut {conclusion}"),
            Above::Named(name) => format!("\\cutstepnamed{{{}}}{{{conclusion}}}", self.line(name)),
            Above::Premises(premises) => {
                let premises: Vec<String> =
                    premises.iter().map(|premise| format!("\n{indent}{}", self.proof(premise, depth + 1))).collect();
                format!(
                    "\\cutsteprule{{{}}}{{{}}}{{{conclusion}}}",
                    self.words(&proof.label()),
                    premises.join("\\quad")
                )
            }
        }
    }

    fn rows(&mut self, label: &Line, lines: Vec<String>, aside: &str) -> String {
        let mut margins = Some((self.line(label), self.words(aside)));
        let row = |line: String| {
            let (label, aside) = margins.take().unwrap_or_default();
            format!("\\cutsteprow{{{label}}}{{{line}}}{{{aside}}}\n")
        };
        lines.into_iter().map(row).collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Words(words) => format!("\\par\\smallskip\\noindent {}\\par\\medskip\n", self.words(words)),
            Block::Row(Row { label, lines, aside }) => {
                let lines = lines.iter().map(|line| self.line(line)).collect();
                self.rows(label, lines, aside)
            }
            Block::Towers { label, skyline, aside } => {
                let lines = of_skyline(skyline).iter().map(|line| self.math(line)).collect();
                self.rows(label, lines, aside)
            }
            Block::Inference { indent, sequent, rule } => {
                let line = self.indented(*indent, &of_sequent(sequent));
                self.rows(&Line::default(), vec![line], rule)
            }
            Block::Tree { name, proof } => {
                let name = if name.is_empty() { String::new() } else { format!("{} =\\quad", self.line(name)) };
                format!(
                    "\\begin{{center}}\\cutstepfit{{\\linewidth}}{{{name}{}}}\\end{{center}}\n",
                    self.proof(proof, 0)
                )
            }
        }
    }
}

/// One line, to stand in mathematics.
pub fn formula(line: &Line) -> String {
    Writer::default().line(line).trim_end().to_owned()
}

pub fn write(blocks: &[Block], is_fragment: bool) -> Exported {
    let mut writer = Writer::default();
    let body: String = blocks.iter().map(|block| writer.block(block)).collect();
    let needed = [("\\cutstep", FIT), ("\\cutsteprow", ROW), ("\\cutsteprule", RULE), ("\\cutstepnamed", NAMED)]
        .into_iter()
        .filter(|(name, _)| body.contains(name));
    let macros: String = needed.map(|(_, definition)| format!("{definition}\n")).collect();
    let text = match is_fragment {
        true => format!("% Needs amsmath, amssymb and graphicx.\n{macros}{body}"),
        false => format!("{PREAMBLE}{macros}{body}\\end{{document}}\n"),
    };
    Exported { bytes: text.into_bytes(), missing: writer.missing }
}
