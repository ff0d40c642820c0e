//! A line of text in runs, each with a meaning that a theme turns into a style.

use crate::notation::text::{split_at_width, width};
use std::borrow::Cow;
use std::ops::{Add, AddAssign};

/// What a run of text is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Variable,
    /// The image `x̄` of a variable
    Barred,
    Type,
    Binder,
    Sign,
    Garbage,
    Hole,
    Dim,
    Rule,
    Strong,
    Good,
    Bad,
}

/// Why a run of text is marked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    #[default]
    None,
    /// It is the chosen redex, or comes from it.
    Chosen,
    /// The last step made it.
    Changed,
    /// The cursor is on it, and it is no redex.
    Cursor,
    /// A unit that the chosen step will spend, or the formula that it cuts on.
    Doomed,
    Clash,
}

/// What a click on a run means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The source node with this many before it, in pre-order.
    Node(usize),
    /// This row of a list.
    Row(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub text: Cow<'static, str>,
    pub tone: Tone,
    pub emphasis: Emphasis,
    pub target: Option<Target>,
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Run>);

impl Line {
    pub fn of(text: impl Into<Cow<'static, str>>, tone: Tone) -> Line {
        Line(vec![Run { text: text.into(), tone, ..Run::default() }])
    }

    pub fn blank(columns: usize) -> Line {
        Line::of(" ".repeat(columns), Tone::Plain)
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|run| width(&run.text)).sum()
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|run| run.text.as_ref()).collect()
    }

    pub fn emphasised(mut self, emphasis: Emphasis) -> Line {
        self.0.iter_mut().for_each(|run| run.emphasis = emphasis);
        self
    }

    pub fn aimed(mut self, target: Target) -> Line {
        self.0.iter_mut().for_each(|run| run.target = Some(target));
        self
    }

    pub fn unaimed(mut self) -> Line {
        self.0.iter_mut().for_each(|run| run.target = None);
        self
    }

    pub fn toned(mut self, tone: Tone) -> Line {
        self.0.iter_mut().for_each(|run| run.tone = tone);
        self
    }

    pub fn padded(self, columns: usize) -> Line {
        let missing = columns.saturating_sub(self.width());
        self + Line::blank(missing)
    }

    /// At most `columns` wide, ending in `ellipsis` if it had to be cut.
    pub fn cut(self, columns: usize, ellipsis: &'static str) -> Line {
        if self.width() <= columns {
            return self;
        }
        let ellipsis = if width(ellipsis) > columns { "" } else { ellipsis };
        let (mut left, mut runs) = (columns - width(ellipsis), Vec::new());
        for run in self.0 {
            let (kept, lost) = split_at_width(&run.text, left);
            let is_last = !lost.is_empty();
            left -= width(kept).min(left);
            runs.push(Run { text: kept.to_owned().into(), ..run });
            if is_last {
                break;
            }
        }
        Line(runs) + Line::of(ellipsis, Tone::Dim)
    }

    /// A line with `stroke` under each run that has this emphasis, if any has.
    fn underlining(&self, emphasis: Emphasis, stroke: &str, tone: Tone) -> Option<Line> {
        let under = |run: &Run| if run.emphasis == emphasis { stroke } else { " " }.repeat(width(&run.text));
        self.0
            .iter()
            .any(|run| run.emphasis == emphasis)
            .then(|| Line::of(self.0.iter().map(under).collect::<String>(), tone))
    }

    /// The line, and then its underlining if it has any.
    pub fn underlined(self, emphasis: Emphasis, stroke: &str, tone: Tone) -> impl Iterator<Item = Line> + use<> {
        let under = self.underlining(emphasis, stroke, tone);
        [self].into_iter().chain(under)
    }

    /// Broken at spaces into lines of at most `columns`.
    pub fn wrapped(self, columns: usize) -> Vec<Line> {
        let (mut lines, mut line, mut used) = (Vec::new(), Line::default(), 0);
        for run in self.0 {
            for mut word in run.text.split_inclusive(' ') {
                while !word.is_empty() {
                    if used > 0 && used + width(word.trim_end()) > columns {
                        lines.push(std::mem::take(&mut line));
                        used = 0;
                    }
                    let split =
                        Some(split_at_width(word, columns)).filter(|(start, rest)| !start.is_empty() && *rest != " ");
                    let (start, rest) = split.unwrap_or((word, ""));
                    line.0.push(Run {
                        text: start.to_owned().into(),
                        tone: run.tone,
                        emphasis: run.emphasis,
                        target: run.target,
                    });
                    (used, word) = (used + width(start), rest);
                }
            }
        }
        lines.push(line);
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
