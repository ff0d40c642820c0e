//! A styled line of text, which is a list of spans.
//!
//! A span stores what its text means (a variable, a rule's name, part of the chosen redex), and the theme later turns
//! that meaning into a colour. A *part* of a redex is a subexpression that a metavariable of the rule matches, such as
//! `u` in `(λx. t) u`. The translation into the λ-calculus passes along an extra argument, the *garbage*, which does
//! not affect the result. A *unit* is one piece of it.

use crate::logic::notation::{SymbolKind, SymbolTag};
use crate::logic::syntax::{Expr, Path};
use crate::support::source::text::{split_at_width, width};
use std::borrow::Cow;
use std::ops::{Add, AddAssign, Range};

/// The index of a metavariable in its rule. It decides the colour of the part that the metavariable matches.
pub type PartId = usize;

/// A formula that is wider than this many columns may be broken at its spaces.
const LONGEST_UNBROKEN: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextKind {
    #[default]
    Plain,
    /// A piece of an expression or of a sequent.
    Math(SymbolKind),
    Dim,
    Strong,
    /// The name of a rule, or a heading.
    Rule,
    /// Units of garbage, drawn or counted.
    Garbage,
    /// The length of the longest β-reduction of the translated term.
    Bound,
    /// A success, such as a normal form.
    Good,
    /// A failure, such as a typing error.
    Bad,
}

/// The reason why a span is highlighted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    #[default]
    None,
    /// The text belongs to the chosen redex, or comes from it.
    Chosen,
    /// The last step made the text.
    Changed,
    /// The cursor is on the text, and away from the chosen redex.
    Cursor,
    /// The text is a unit that the step will remove.
    Leaving,
    /// The text is a unit that has just been added.
    JustAdded,
    /// The text is the cut formula of the chosen redex.
    CutFormula,
    /// The text is where typing fails, or where two translated terms differ.
    Clash,
}

/// How a token of an expression is highlighted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Highlight {
    pub emphasis: Emphasis,
    /// The part of the chosen redex that the token belongs to, or was copied from.
    pub part: Option<PartId>,
}

impl Highlight {
    /// Gives `emphasis` to the tokens of the subexpression of `expr` at `path`, if a path is given.
    pub fn at_path(expr: &Expr, path: Option<&Path>, emphasis: Emphasis) -> impl Fn(&SymbolTag) -> Highlight + use<> {
        let positions = path.map_or(0..0, |path| expr.positions_at(path));
        move |tag| if tag.meets(&positions) { emphasis } else { Emphasis::None }.into()
    }

    /// Highlights the tokens whose *origin* is at one of these pre-order positions. A node's origin is the node that it
    /// came from, for example by translation.
    pub fn chosen_at(positions: Range<usize>) -> impl Fn(&SymbolTag) -> Highlight {
        move |tag| match tag.origin_position() {
            Some(position) if positions.contains(&position) => Emphasis::Chosen.into(),
            _ => Highlight::default(),
        }
    }
}

impl From<Emphasis> for Highlight {
    fn from(emphasis: Emphasis) -> Highlight {
        Highlight { emphasis, part: None }
    }
}

/// What a click on a span means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClickTarget {
    /// The click chooses the node of the term that has this index in pre-order.
    Node(usize),
    /// The click chooses this row of a list.
    Row(usize),
}

/// A stretch of text that has one style throughout.
#[derive(Clone, Debug, Default)]
pub struct TextSpan {
    pub text: Cow<'static, str>,
    pub kind: TextKind,
    pub emphasis: Emphasis,
    /// The part of the chosen redex whose colour the text has.
    pub part: Option<PartId>,
    pub target: Option<ClickTarget>,
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<TextSpan>);

impl Line {
    /// Makes a line of one span.
    pub fn of(text: impl Into<Cow<'static, str>>, kind: TextKind) -> Line {
        Line(vec![TextSpan { text: text.into(), kind, ..TextSpan::default() }])
    }

    pub fn blank(columns: usize) -> Line {
        Line::of(" ".repeat(columns), TextKind::Plain)
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|span| width(&span.text)).sum()
    }

    pub fn widest<'a>(lines: impl IntoIterator<Item = &'a Line>) -> usize {
        lines.into_iter().map(Line::width).max().unwrap_or(0)
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|span| span.text.as_ref()).collect()
    }

    pub fn emphasised(mut self, emphasis: Emphasis) -> Line {
        self.0.iter_mut().for_each(|span| span.emphasis = emphasis);
        self
    }

    /// Gives the whole line the colour of a part of the redex.
    pub fn of_part(mut self, part: Option<PartId>) -> Line {
        self.0.iter_mut().for_each(|span| span.part = part);
        self
    }

    /// Removes the blank spans at the start of the line.
    pub fn trimmed(self) -> Line {
        Line(self.0.into_iter().skip_while(|span| span.text.trim().is_empty()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|span| span.text.is_empty())
    }

    /// Joins lines into one, with a separator between each two.
    pub fn joined(lines: impl IntoIterator<Item = Line>, separator: &Line) -> Line {
        lines.into_iter().reduce(|all, next| all + separator.clone() + next).unwrap_or_default()
    }

    pub fn joined_without_empty(lines: impl IntoIterator<Item = Line>, separator: &Line) -> Line {
        Line::joined(lines.into_iter().filter(|line| !line.is_empty()), separator)
    }

    /// Uses this line as a label for `lines`. The label goes in front of the first line, and the other lines are
    /// indented by its width.
    pub fn hanging_before(self, lines: impl IntoIterator<Item = Line>) -> impl Iterator<Item = Line> {
        let indent = self.width();
        let mut label = Some(self);
        lines.into_iter().map(move |line| label.take().unwrap_or_default().padded(indent) + line)
    }

    /// Makes a click anywhere on the line mean `target`.
    pub fn with_click_target(mut self, target: ClickTarget) -> Line {
        self.0.iter_mut().for_each(|span| span.target = Some(target));
        self
    }

    pub fn without_click_targets(mut self) -> Line {
        self.0.iter_mut().for_each(|span| span.target = None);
        self
    }

    /// Gives every span the same kind.
    pub fn with_kind(mut self, kind: TextKind) -> Line {
        self.0.iter_mut().for_each(|span| span.kind = kind);
        self
    }

    /// Adds spaces at the end until the line is `columns` wide. A wider line keeps its width.
    pub fn padded(self, columns: usize) -> Line {
        let missing = columns.saturating_sub(self.width());
        self + Line::blank(missing)
    }

    /// Cuts the line to at most `columns`. If anything is lost, the line ends in `ellipsis`.
    pub fn truncated(self, columns: usize, ellipsis: &'static str) -> Line {
        if self.width() <= columns {
            return self;
        }
        let ellipsis = if width(ellipsis) > columns { "" } else { ellipsis };
        let mut columns_left = columns - width(ellipsis);
        let mut spans = Vec::new();
        for span in self.0 {
            let (kept, lost) = split_at_width(&span.text, columns_left);
            let is_last = !lost.is_empty();
            columns_left -= width(kept).min(columns_left);
            spans.push(TextSpan { text: kept.to_owned().into(), ..span });
            if is_last {
                break;
            }
        }
        Line(spans) + Line::of(ellipsis, TextKind::Dim)
    }

    /// Yields the line. If some spans have this emphasis, a second line follows, which underlines them with `symbol`.
    pub fn underlined(self, emphasis: Emphasis, symbol: &str, kind: TextKind) -> impl Iterator<Item = Line> + use<> {
        let under = |span: &TextSpan| if span.emphasis == emphasis { symbol } else { " " }.repeat(width(&span.text));
        let has_emphasis = self.0.iter().any(|span| span.emphasis == emphasis);
        let underline = has_emphasis.then(|| Line::of(self.0.iter().map(under).collect::<String>(), kind));
        [self].into_iter().chain(underline)
    }

    /// Splits the line into words, each with the space that ends it. A word may be made of several spans, and a short
    /// formula is one word.
    fn words(self) -> Vec<Line> {
        let mut words = Vec::new();
        let mut word = Line::default();
        for span in self.0 {
            for piece in span.text.split_inclusive(' ') {
                word.0.push(TextSpan { text: piece.to_owned().into(), ..span });
                let is_formula = matches!(span.kind, TextKind::Math(_));
                if piece.ends_with(' ') && (!is_formula || word.width() > LONGEST_UNBROKEN) {
                    words.push(std::mem::take(&mut word));
                }
            }
        }
        words.push(word);
        words
    }

    /// Breaks the line at spaces into lines of at most `columns`. A word is broken only if it is longer than a whole
    /// line.
    pub fn wrapped(self, columns: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut line = Line::default();
        let mut used_columns = 0;
        for word in self.words() {
            // A word starts on this line only if all of it fits. Once the word has started, `needed_columns` is 0.
            let mut needed_columns = width(word.text().trim_end());
            for span in word.0 {
                let mut rest: &str = &span.text;
                while !rest.is_empty() {
                    let (_, overflow) = split_at_width(rest.trim_end(), columns.saturating_sub(used_columns));
                    let overflows = used_columns + needed_columns > columns || !overflow.is_empty();
                    // A lone space never starts a new line. It may stick out, and is then cut off.
                    if used_columns > 0 && overflows && rest != " " {
                        lines.push(std::mem::take(&mut line).truncated(columns.max(2), ""));
                        used_columns = 0;
                    }
                    needed_columns = 0;
                    // A span that is wider than a line is split, unless no character fits or only a space would remain.
                    let (start, after) = split_at_width(rest, columns);
                    let (start, after) = if start.is_empty() || after == " " { (rest, "") } else { (start, after) };
                    line.0.push(TextSpan { text: start.to_owned().into(), ..span });
                    used_columns += width(start);
                    rest = after;
                }
            }
        }
        lines.push(line.truncated(columns.max(2), ""));
        lines
    }
}

impl AddAssign for Line {
    fn add_assign(&mut self, other: Line) {
        self.0.extend(other.0);
    }
}

impl Add for Line {
    type Output = Line;

    fn add(mut self, other: Line) -> Line {
        self += other;
        self
    }
}
