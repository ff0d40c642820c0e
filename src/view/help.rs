//! The help screen, from the table of commands.

use super::line::{Line, Tone};
use super::pen::Pen;
use crate::session::table::{Entry, GROUPS};

const LEGEND: [(&str, &str); 8] = [
    ("s(G)", "one unit of garbage on top of G; a taller tower has its height on the s"),
    ("[t; G]", "(λd. t) G, which drops G"),
    ("x̄", "the image of the variable x: λg k. x s(g) k"),
    ("●●●○○", "the units; the chosen step leaves the full ones"),
    ("units", "π and ε lower the count, but β, σ and μ may copy and raise it"),
    ("bound", "the longest β-reduction of the image; every step lowers it"),
    ("═══ ┄┄┄", "an inference of the chosen redex; one with premises left out"),
    ("β-steps", "garbage: s(G) → G · drop: [t; G] → t · key: the rule's own work · admin: passes G or K on"),
];

fn row(pen: Pen, entry: &Entry) -> Line {
    let keys: Vec<&str> = entry.keys.iter().map(|(key, _)| *key).collect();
    let usage = pen.cut(pen.plain(format!(":{}", entry.usage())), 22);
    pen.say(keys.join(" "), Tone::Strong).padded(10) + usage.padded(23) + pen.plain(entry.help)
}

pub fn help(pen: Pen, columns: usize) -> Vec<Line> {
    let group = |(title, entries): &(&str, &[Entry])| {
        [pen.say(title, Tone::Rule)]
            .into_iter()
            .chain(entries.iter().map(|entry| row(pen, entry)))
            .chain([Line::default()])
            .collect::<Vec<Line>>()
    };
    let mut lines: Vec<Line> = GROUPS.iter().flat_map(group).collect();
    lines.push(pen.say("On the screen", Tone::Rule));
    let half = if columns >= 156 { columns / 2 } else { columns };
    for (sign, meaning) in LEGEND {
        let mut sign = Some(pen.say(sign, Tone::Strong));
        lines.extend(
            pen.plain(meaning)
                .wrapped(half.saturating_sub(11).max(10))
                .into_iter()
                .map(|line| sign.take().unwrap_or_default().padded(10) + line),
        );
    }
    if half == columns {
        return lines;
    }
    let middle = (lines.len() / 2..lines.len()).find(|&row| lines[row - 1].width() == 0).unwrap_or(lines.len());
    let right = lines.split_off(middle);
    super::panes::beside(lines, half, right)
}
