//! Turns the kind and the emphasis of a span of text into a terminal style. Each kind of emphasis is also bold, italic,
//! underlined or reversed, so that it shows without colour.

use crate::logic::notation::SymbolKind;
use crate::presentation::document::{Emphasis, Palette, TextKind, TextSpan};
use ratatui::style::{Color, Modifier, Style};

pub type Rgb = [u8; 3];

/// One colour in its four variants: for the two coloured themes, and for exported pictures with a dark or a white
/// background.
#[derive(Clone, Copy)]
pub struct ThemeColour {
    /// The colour in the theme `terminal`.
    pub terminal: Color,
    /// The colour in the theme `contrast`, as one of a terminal's 256 colours.
    pub contrast: u8,
    pub on_dark: Rgb,
    pub on_white: Rgb,
}

/// `on_dark` and `on_white` are written as `0xRRGGBB`.
const fn theme_colour(terminal: Color, contrast: u8, on_dark: u32, on_white: u32) -> ThemeColour {
    let [_, on_dark @ ..] = on_dark.to_be_bytes();
    let [_, on_white @ ..] = on_white.to_be_bytes();
    ThemeColour { terminal, contrast, on_dark, on_white }
}

const BAD: ThemeColour = theme_colour(Color::Red, 124, 0xff6f6f, 0xaf0000);
const GOOD: ThemeColour = theme_colour(Color::Green, 22, 0x7dd88f, 0x005f00);
const RULE: ThemeColour = theme_colour(Color::Yellow, 94, 0xf2c55c, 0x875f00);
const GARBAGE: ThemeColour = theme_colour(Color::Magenta, 90, 0xee8ce0, 0x870087);
const TYPE: ThemeColour = theme_colour(Color::Cyan, 23, 0x6fd3d8, 0x005f5f);
/// The colours for the metavariables of a rule, and for the subterms that they match. A terminal has too few named
/// colours, so these are mid tones from its 256, which show on both dark and light backgrounds.
const MATCHED: [ThemeColour; 5] = [
    theme_colour(Color::Indexed(33), 20, 0x6fa8ff, 0x0000d7),
    theme_colour(Color::Indexed(208), 166, 0xff9640, 0xd75f00),
    theme_colour(Color::Indexed(70), 28, 0x9be05a, 0x008700),
    theme_colour(Color::Indexed(168), 161, 0xff7fa0, 0xd7005f),
    theme_colour(Color::Indexed(99), 56, 0xb39bff, 0x5f00d7),
];
pub const THEME_COLOURS: [ThemeColour; 10] =
    [BAD, GOOD, RULE, GARBAGE, TYPE, MATCHED[0], MATCHED[1], MATCHED[2], MATCHED[3], MATCHED[4]];

impl Palette {
    /// Returns the style of the empty screen.
    pub fn base(self) -> Style {
        match self {
            Palette::Contrast => {
                Style::new().fg(Color::Indexed(16)).bg(Color::Indexed(231)).add_modifier(Modifier::BOLD)
            }
            _ => Style::new(),
        }
    }

    /// Returns the style of a span of text in this theme.
    pub fn style(self, span: &TextSpan) -> Style {
        let colour = match (span.emphasis, span.kind, span.part) {
            (Emphasis::Clash, ..) | (_, TextKind::Bad, _) => Some(BAD),
            // A translated term carries *garbage* `s(s(…))`. `TowerEnd` is the parenthesis that closes such a nest.
            (_, TextKind::Garbage | TextKind::Math(SymbolKind::Successor(..) | SymbolKind::TowerEnd), _) => {
                Some(GARBAGE)
            }
            // `Leaving` marks garbage that the step will remove.
            (Emphasis::Leaving, ..) => Some(GARBAGE),
            // `part` numbers the piece of the chosen redex that the text belongs to.
            (.., Some(part)) => Some(MATCHED[part % MATCHED.len()]),
            (_, TextKind::Good, _) => Some(GOOD),
            // `Bound` is the length of the translated term's longest β-reduction, and a `Domain` is a kind.
            (_, TextKind::Bound | TextKind::Math(SymbolKind::Type | SymbolKind::Domain), _) => Some(TYPE),
            (_, TextKind::Rule, _) => Some(RULE),
            _ => None,
        };
        let weight = match span.kind {
            TextKind::Dim if self != Palette::Contrast => Modifier::DIM,
            TextKind::Strong
            | TextKind::Rule
            | TextKind::Bad
            | TextKind::Math(SymbolKind::Placeholder | SymbolKind::Ellipsis) => Modifier::BOLD,
            _ => Modifier::empty(),
        };
        let emphasis = match span.emphasis {
            Emphasis::None => Modifier::empty(),
            Emphasis::Chosen | Emphasis::Clash => Modifier::BOLD | Modifier::UNDERLINED,
            Emphasis::Changed => Modifier::ITALIC,
            Emphasis::Cursor | Emphasis::JustAdded => Modifier::REVERSED,
            Emphasis::Leaving | Emphasis::CutFormula => Modifier::REVERSED | Modifier::BOLD,
        };
        let style = self.base().add_modifier(weight | emphasis);
        match (self, colour) {
            (Palette::Terminal, Some(colour)) => style.fg(colour.terminal),
            (Palette::Contrast, Some(colour)) => style.fg(Color::Indexed(colour.contrast)),
            _ => style,
        }
    }
}

/// Returns the ANSI escape sequence (SGR, "select graphic rendition") that resets a terminal's style and sets this one.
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
    // With the base 30, the codes 31 to 36 are the named colours, and `38;5;n` is colour `n` of the 256.
    for (colour, base) in [(style.fg, 30), (style.bg, 40)] {
        match colour {
            Some(Color::Indexed(index)) => codes.extend([base + 8, 5, index]),
            _ => codes
                .extend(named.iter().zip(base + 1..).find(|(known, _)| Some(**known) == colour).map(|(_, code)| code)),
        }
    }
    format!("\x1b[{}m", codes.iter().map(u8::to_string).collect::<Vec<_>>().join(";"))
}
