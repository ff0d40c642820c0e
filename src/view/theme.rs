//! From meanings to styles. Every mark has a weight, an underline or a reversal, so colour never carries it alone.

use super::line::{Emphasis, Run, Tone};
use ratatui::style::{Color, Modifier, Style};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Palette {
    /// The terminal's own colours, dark or light.
    #[default]
    Terminal,
    /// Black on white and in bold, for a lecture hall.
    Contrast,
    /// No colour.
    Plain,
}

impl Palette {
    pub const NAMES: [&str; 3] = ["terminal", "contrast", "plain"];

    pub fn named(name: &str) -> Result<Palette, String> {
        let found = Palette::NAMES
            .iter()
            .zip([Palette::Terminal, Palette::Contrast, Palette::Plain])
            .find(|(known, _)| **known == name);
        found.map(|(_, palette)| palette).ok_or_else(|| format!("the themes are {}", Palette::NAMES.join(", ")))
    }

    /// The style of the empty screen.
    pub fn base(self) -> Style {
        match self {
            Palette::Contrast => {
                Style::new().fg(Color::Indexed(16)).bg(Color::Indexed(231)).add_modifier(Modifier::BOLD)
            }
            _ => Style::new(),
        }
    }

    pub fn style(self, run: &Run) -> Style {
        let colours = match (run.emphasis, run.tone) {
            (Emphasis::Clash, _) | (_, Tone::Bad) => Some((Color::Red, 124)),
            (_, Tone::Garbage) | (Emphasis::Doomed, _) => Some((Color::Magenta, 90)),
            (Emphasis::Changed, _) | (_, Tone::Good) => Some((Color::Green, 22)),
            (_, Tone::Type) => Some((Color::Cyan, 19)),
            (_, Tone::Rule) => Some((Color::Yellow, 94)),
            _ => None,
        };
        let weight = match run.tone {
            Tone::Dim if self != Palette::Contrast => Modifier::DIM,
            Tone::Strong | Tone::Rule | Tone::Bad | Tone::Hole => Modifier::BOLD,
            _ => Modifier::empty(),
        };
        let mark = match run.emphasis {
            Emphasis::None => Modifier::empty(),
            Emphasis::Chosen | Emphasis::Clash => Modifier::BOLD | Modifier::UNDERLINED,
            Emphasis::Changed => Modifier::ITALIC,
            Emphasis::Cursor => Modifier::REVERSED,
            Emphasis::Doomed => Modifier::REVERSED | Modifier::BOLD,
        };
        let style = self.base().add_modifier(weight | mark);
        match (self, colours) {
            (Palette::Terminal, Some((colour, _))) => style.fg(colour),
            (Palette::Contrast, Some((_, index))) => style.fg(Color::Indexed(index)),
            _ => style,
        }
    }
}

/// The escape sequence that resets a terminal's style and sets this one.
pub fn sgr(style: Style) -> String {
    let modifiers = [
        (Modifier::BOLD, 1),
        (Modifier::DIM, 2),
        (Modifier::ITALIC, 3),
        (Modifier::UNDERLINED, 4),
        (Modifier::REVERSED, 7),
    ];
    let mut codes: Vec<u8> = vec![0];
    codes.extend(modifiers.iter().filter(|(modifier, _)| style.add_modifier.contains(*modifier)).map(|(_, code)| code));
    let named = [Color::Red, Color::Green, Color::Yellow, Color::Blue, Color::Magenta, Color::Cyan];
    for (colour, base) in [(style.fg, 30), (style.bg, 40)] {
        match colour {
            Some(Color::Indexed(index)) => codes.extend([base + 8, 5, index]),
            _ => codes
                .extend(named.iter().zip(base + 1..).find(|(known, _)| Some(**known) == colour).map(|(_, code)| code)),
        }
    }
    format!("\x1b[{}m", codes.iter().map(u8::to_string).collect::<Vec<_>>().join(";"))
}
