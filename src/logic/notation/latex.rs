//! Parsing LaTeX, as it is pasted from a paper or exported by cutstep.
//!
//! Each command is overwritten in place with cutstep's own spelling, so `\to` becomes `→`. The new spelling is never
//! longer than the command, and the bytes that are left over become spaces or are dropped. So the span of every token
//! still points into the original text.

use crate::logic::print::greek;
use crate::logic::tokens::{BraceDashes, Token, TokenKind, tokens};
use std::ops::Range;

/// A replacement that is shorter than its command is padded to the same length, either with `SPACE` or with `None`,
/// which writes nothing.
const SPACE: Option<u8> = Some(b' ');

/// The words of this table come in pairs: a command, and then the symbol that it stands for.
const SYMBOL_COMMANDS: &str = r"Lambda Λ leftthreetimes ⋋ Pi ∀ mu μ to → rightarrow → longrightarrow → supset ⊃ Rightarrow => mapsto .
    neg ¬ lnot ¬ bot ⊥ top ⊤ mid | vert | Vert || parallel || | || cdot · colon : star * ast * equiv ≡ triangleq ≜ coloneqq :=
    langle ⟨ rangle ⟩ lbrack [ rbrack ] lparen ( rparen ) lbrace { rbrace } { { } }";
/// These commands only add space, or set the size of what follows them.
const SPACING_COMMANDS: &str = r", ; : ! \ quad qquad enspace thinspace left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr
    displaystyle textstyle strut mathstrut null allowbreak noindent par";
/// The argument of each of these commands is a name.
const FONT_COMMANDS: &str = "operatorname mathsf mathrm mathit mathbf mathtt mathcal boldsymbol text textsf textit textbf texttt textrm textsc mbox";
/// The argument of each of these commands is read as if it stood alone.
const WRAPPING_COMMANDS: &str = "mathrel mathbin mathord underline boxed tilde widetilde";
/// These commands are dropped together with their first argument.
const SKIPPED_COMMANDS: &str = "hspace begin end label";
/// These commands are dropped together with the rest of their line.
const PREAMBLE_COMMANDS: &str = "documentclass usepackage addtolength pagestyle providecommand newcommand";
/// Each accent command, with the combining character that it adds to a letter.
const ACCENTS: [(&str, char); 6] =
    [("`", '\u{300}'), ("'", '\u{301}'), ("^", '\u{302}'), ("~", '\u{303}'), ("=", '\u{304}'), ("\"", '\u{308}')];

/// The symbol for a command, in a table whose words come in pairs.
fn look_up(table: &'static str, command: &str) -> Option<&'static str> {
    let mut words = table.split_whitespace();
    std::iter::from_fn(|| words.next().zip(words.next())).find(|(known, _)| *known == command).map(|(_, symbol)| symbol)
}

fn is_listed(table: &str, command: &str) -> bool {
    table.split_whitespace().any(|known| known == command)
}

/// The kind of a group `{…}`, which decides what takes the place of its `}`.
#[derive(Clone, Copy, PartialEq)]
enum LatexGroup {
    /// The braces belong to the calculus.
    Kept,
    /// The braces only group, and become spaces.
    Blank,
    /// The group holds a name.
    Name,
    /// The group holds the annotation in `\lambda x^{A}`.
    Superscript,
}

struct LatexRewriter<'a> {
    text: &'a str,
    /// The output byte for each offset of the text. `None` drops a byte inside a name, where a space would split the
    /// name. The braces of `x_{1}` are an example.
    out: Vec<Option<u8>>,
    /// The groups `{…}` that are open, outermost first.
    groups: Vec<LatexGroup>,
    /// The text writes the braces of a term as `\{` and `\}`, so plain braces are only LaTeX's grouping.
    has_escaped_braces: bool,
    /// The text encloses its mathematics in `\(…\)` or `\[…\]`.
    has_delimiters: bool,
    /// Some syntax that only LaTeX has was found in the text. A `\` before a space does not count, since it could be a
    /// λ.
    is_latex: bool,
    /// The current offset lies between an opening `$` and its closing `$`.
    is_in_dollars: bool,
}

impl LatexRewriter<'_> {
    /// Writes `replacement` over a span and fills the rest of the span with `padding`. Returns the end of the span.
    fn overwrite(&mut self, span: Range<usize>, replacement: &str, padding: Option<u8>) -> usize {
        self.out[span.clone()].fill(padding);
        // A closing bracket is written at the end of the span. The bracketed expression then covers all of `\rangle`,
        // when an error underlines it.
        let start =
            if matches!(replacement, "⟩" | "]" | ")" | "}") { span.end - replacement.len() } else { span.start };
        self.out[start..].iter_mut().zip(replacement.bytes()).for_each(|(out, byte)| *out = Some(byte));
        span.end
    }

    /// Whether the output just before an offset is part of a name. Any byte outside ASCII counts as a letter.
    fn follows_name(&self, at: usize) -> bool {
        at > 0 && self.out[at - 1].is_none_or(|byte| byte.is_ascii_alphanumeric() || byte == b'\'' || byte > 127)
    }

    /// Starts a name with `letter`, and separates it from a name that comes just before it.
    fn start_name(&mut self, span: Range<usize>, letter: &str) -> usize {
        let needs_space = self.follows_name(span.start) && self.groups.last() != Some(&LatexGroup::Name);
        self.out[span.start] = SPACE;
        self.overwrite(span.start + usize::from(needs_space)..span.end, letter, None)
    }

    /// The end of the `{…}` at an offset, if such an argument starts there and has no group inside it.
    fn argument_end(&self, at: usize) -> Option<usize> {
        let rest = self.text[at..].strip_prefix('{')?;
        let length = rest.find(['{', '}', '\n'])?;
        rest[length..].starts_with('}').then_some(at + length + "{}".len())
    }

    /// Records a group whose `{` ends at the offset `end`, and returns that offset.
    fn open_group(&mut self, group: LatexGroup, end: usize) -> usize {
        self.groups.push(group);
        end
    }

    /// Rewrites the command at an offset, and returns the offset after it.
    fn rewrite_command(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 1..];
        // The name of a command is a run of letters, as in `\to`, or one other character, as in `\,`.
        let letter_count = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
        let name_length =
            if letter_count > 0 { letter_count } else { usize::from(rest.starts_with(|c: char| c.is_ascii())) };
        let name = &rest[..name_length];
        let end = at + 1 + name.len();
        let after = &self.text[end..];
        // A known command shows that the text is LaTeX. The last arm below restores the flag for an unknown command.
        let was_latex = std::mem::replace(&mut self.is_latex, true);
        let tilde_mu =
            ["{\\mu}", "\\mu", " \\mu"].into_iter().find(|mu| name.ends_with("tilde") && after.starts_with(mu));
        match name {
            _ if let Some(mu) = tilde_mu => self.overwrite(at..end + mu.len(), "μ~", SPACE),
            "ulcorner" if let Some(end) = self.rewrite_numeral(at) => end,
            "cutsteprow" if let Some(label_end) = self.argument_end(end) => self.rewrite_exported_row(at..label_end),
            "(" | ")" | "[" | "]" if self.has_delimiters => self.overwrite(at..end, "", SPACE),
            "left" | "right" if after.starts_with('.') => self.overwrite(at..end + 1, "", SPACE),
            "_" => self.overwrite(at..end, "_", None),
            _ if let Some(end) = self.rewrite_accent(at, name) => end,
            _ if let Some(symbol) = look_up(SYMBOL_COMMANDS, name) => self.overwrite(at..end, symbol, SPACE),
            // In `\alpha '`, the space only ends the command. It is dropped, so that the prime stays a part of the
            // name. The same holds for a space before a subscript.
            _ if let Some(letter) = greek::letter_of(name).or((name == "ell").then_some("ℓ")) => {
                let drops_space = after.starts_with(" '") || after.starts_with(" _");
                self.start_name(at..end + usize::from(drops_space), letter)
            }
            _ if is_listed(SPACING_COMMANDS, name) => self.overwrite(at..end, "", SPACE),
            _ if is_listed(FONT_COMMANDS, name) && after.starts_with('{') => {
                self.start_name(at..end + 1, "");
                self.open_group(LatexGroup::Name, end + 1)
            }
            _ if is_listed(WRAPPING_COMMANDS, name) && after.starts_with('{') => {
                self.overwrite(at..end + 1, "", SPACE);
                self.open_group(LatexGroup::Blank, end + 1)
            }
            _ if is_listed(SKIPPED_COMMANDS, name)
                && let Some(end) = self.argument_end(end + usize::from(after.starts_with('*'))) =>
            {
                self.overwrite(at..end, "", SPACE)
            }
            _ if is_listed(PREAMBLE_COMMANDS, name) => self.skip_line(at),
            _ => {
                // The `\x` of `\x. t` is left unchanged, as are `\lambda` and `\forall`, which the parser knows itself.
                self.is_latex = was_latex || matches!(name, "lambda" | "forall");
                if matches!(name, " " | "\n") { self.overwrite(at..at + 1, "", SPACE) } else { end }
            }
        }
    }

    /// Blanks the rest of the line, and returns the offset of its end.
    fn skip_line(&mut self, at: usize) -> usize {
        self.overwrite(at..self.text[at..].find('\n').map_or(self.text.len(), |end| at + end), "", SPACE)
    }

    /// Rewrites `\cutsteprow{label}{term}{remark}`, a line of cutstep's own export, so that only the term remains.
    /// `label` is the span of `\cutsteprow{label}`. A line with an empty label continues the line before it.
    fn rewrite_exported_row(&mut self, label: Range<usize>) -> usize {
        if self.text[label.clone()].ends_with("{}") && label.start > 0 && self.out[label.start - 1] == Some(b'\n') {
            self.out[label.start - 1] = SPACE;
        }
        let line = self.text[label.end..].split('\n').next().unwrap_or_default();
        let remark_start = line.rfind("}{").map_or(line.len(), |end| end + 1);
        self.overwrite(label.end + remark_start..label.end + line.len(), "", SPACE);
        self.has_escaped_braces = true;
        self.overwrite(label, "", SPACE)
    }

    /// Rewrites a numeral such as `\ulcorner 4\urcorner`.
    fn rewrite_numeral(&mut self, at: usize) -> Option<usize> {
        let rest = self.text[at..].strip_prefix("\\ulcorner")?.trim_start_matches(' ');
        let (digits, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        let end = self.text.len() - rest.trim_start_matches(' ').strip_prefix("\\urcorner")?.len();
        Some(self.overwrite(at..end, &format!("⌜{digits}⌝"), SPACE))
    }

    /// Rewrites an accented letter such as `\'{e}`.
    fn rewrite_accent(&mut self, at: usize, name: &str) -> Option<usize> {
        let (_, accent) = ACCENTS.into_iter().find(|(command, _)| *command == name)?;
        // The whole command has five bytes, so its argument is one ASCII letter.
        let end = self.argument_end(at + 2).filter(|end| *end == at + 5)?;
        Some(self.overwrite(at..end, &format!("{}{accent}", &self.text[at + 3..at + 4]), None))
    }

    /// Rewrites `x_1` and `x_{1}` to `x1`. cutstep exports the name `x1'` as `x'_{1}`, so primes are moved back after
    /// the index.
    fn rewrite_subscript(&mut self, at: usize) -> usize {
        let prime_count = self.out[..at].iter().rev().take_while(|byte| **byte == Some(b'\'')).count();
        let end = self.argument_end(at + 1).unwrap_or(at + 1);
        let index = self.text[at + 1..end].trim_matches(['{', '}', ' ']);
        let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let has_braces = end > at + 1;
        let is_plain_index = index.bytes().all(|byte| byte.is_ascii_alphanumeric());
        // With no braces and no digit, the `_` is part of an ordinary name such as `is_zero`.
        let is_subscript = is_plain_index && (has_braces || starts_with_digit(&self.text[end..]));
        if !is_subscript {
            return at + 1;
        }
        self.is_latex |= has_braces;
        // An index of letters keeps its underscore, so `x_{a}` becomes `x_a`.
        let separator = if index.is_empty() || starts_with_digit(index) { "" } else { "_" };
        self.overwrite(at - prime_count..end, &format!("{separator}{index}{}", "'".repeat(prime_count)), None)
    }

    /// Drops a `$` that opens or closes mathematics. An opening `$` has no space after it unless it starts its line, so
    /// Haskell's `f $ g $ x` is not taken for LaTeX.
    fn rewrite_dollar(&mut self, at: usize) -> usize {
        let end = self.text.len() - self.text[at..].trim_start_matches('$').len();
        let starts_line = self.text[..at].trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n');
        let opens =
            || (starts_line || !self.text[end..].starts_with(char::is_whitespace)) && self.text[end..].contains('$');
        if !self.is_in_dollars && !opens() {
            return end;
        }
        self.is_in_dollars = !self.is_in_dollars;
        self.is_latex = true;
        self.overwrite(at..end, "", SPACE)
    }

    /// Rewrites the `}` at an offset, according to the group that it ends.
    fn close_group(&mut self, at: usize) -> usize {
        let rest = self.text[at + 1..].trim_start_matches(' ');
        self.out[at] = match self.groups.pop() {
            Some(LatexGroup::Name) if !self.text[at + 1..].starts_with(char::is_alphanumeric) => None,
            // In `\lambda x^{A} \lambda y^{B}. t`, the first binder has no dot of its own.
            Some(LatexGroup::Superscript) if rest.starts_with("\\lambda") || rest.starts_with("\\Lambda") => Some(b'.'),
            Some(LatexGroup::Kept) | None => Some(b'}'),
            Some(_) => SPACE,
        };
        at + 1
    }

    /// Rewrites what starts at an offset, and returns the offset at which to go on.
    fn rewrite_next(&mut self, at: usize) -> usize {
        let rest = &self.text.as_bytes()[at..];
        // The braces of these groups belong to LaTeX, even in a text that writes the braces of a term unescaped.
        let is_grouping = || {
            [&b"{\\displaystyle"[..], b"{\\textstyle", b"{\\bot}", b"{*}", b"{}"]
                .iter()
                .any(|group| rest.starts_with(group))
        };
        match rest {
            // An earlier command has rewritten this byte already.
            _ if self.out[at] != Some(rest[0]) => at + 1,
            [b'\\', ..] => self.rewrite_command(at),
            [b'$', ..] => self.rewrite_dollar(at),
            [b'%', ..] => self.skip_line(at),
            [b'_', ..] if self.follows_name(at) => self.rewrite_subscript(at),
            // A superscript is a type annotation, so `x^{A}` becomes `x : A`.
            [b'^', b'{', ..] => {
                self.overwrite(at..at + 2, ":", SPACE);
                self.open_group(LatexGroup::Superscript, at + 2)
            }
            [b'^', ..] => self.overwrite(at..at + 1, ":", SPACE),
            [b'{', ..] if self.has_escaped_braces || is_grouping() => {
                self.overwrite(at..at + 1, "", SPACE);
                self.open_group(LatexGroup::Blank, at + 1)
            }
            [b'{', ..] => self.open_group(LatexGroup::Kept, at + 1),
            [b'}', ..] => self.close_group(at),
            [b'&', ..] => self.overwrite(at..at + 1, "", SPACE),
            // A `~` after a name is LaTeX's space. Elsewhere a `~` is the ASCII spelling of ¬, or a part of `mu~`.
            [b'~', ..]
                if self.text[..at].ends_with(|c: char| c.is_alphanumeric() || ").}".contains(c))
                    && !["mu", "μ", "µ"].iter().any(|mu| self.text[..at].ends_with(mu)) =>
            {
                self.overwrite(at..at + 1, "", SPACE)
            }
            _ => at + 1,
        }
    }
}

/// The tokens of a text that is read as LaTeX, or `None` if the text is not LaTeX.
pub fn tokens_of_latex(text: &str) -> Option<Vec<Token>> {
    let mut rewriter = text.contains(['\\', '$', '_']).then(|| LatexRewriter {
        text,
        out: text.bytes().map(Some).collect(),
        groups: Vec::new(),
        has_escaped_braces: text.contains("\\{") || text.contains("\\lbrace"),
        has_delimiters: text.contains("\\)") || text.contains("\\]"),
        is_latex: false,
        is_in_dollars: false,
    })?;
    let mut at = 0;
    while at < text.len() {
        at = rewriter.rewrite_next(at);
    }
    // `offsets` maps each byte of the rewritten text back to its offset in the original text.
    let kept = (0..).zip(rewriter.out).filter_map(|(offset, byte)| Some((offset, byte?)));
    let (mut offsets, bytes): (Vec<u32>, Vec<u8>) = kept.unzip();
    offsets.push(text.len() as u32);
    let rewritten = String::from_utf8(bytes).ok().filter(|rewritten| rewriter.is_latex && rewritten != text)?;
    let with_original_span = |token: Token| {
        let first = token.start as usize;
        let after = token.end as usize;
        let (start, end) = match token.kind {
            // A name also covers the bytes that were dropped around it, such as the `}` of `x_{1}`.
            TokenKind::Word => (first.checked_sub(1).map_or(0, |before| offsets[before] + 1), offsets[after]),
            _ => (offsets[first], offsets[after - 1] + 1),
        };
        Token { start, end, ..token }
    };
    Some(tokens(&rewritten, BraceDashes::BlockComment).into_iter().map(with_original_span).collect())
}
