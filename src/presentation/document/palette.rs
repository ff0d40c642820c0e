//! The colour themes that a user can choose. Their actual styles are in `view/theme.rs`.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Palette {
    /// The terminal's own colours, dark or light.
    #[default]
    Terminal,
    /// Bold black text on white, for a lecture hall.
    Contrast,
    /// No colour.
    Plain,
}

impl Palette {
    pub const NAMES: [&str; 3] = ["terminal", "contrast", "plain"];

    pub fn named(name: &str) -> Result<Palette, UnknownPalette> {
        let found = Palette::NAMES
            .iter()
            .zip([Palette::Terminal, Palette::Contrast, Palette::Plain])
            .find(|(known, _)| **known == name);
        found.map(|(_, palette)| palette).ok_or(UnknownPalette)
    }
}

/// The error for a name that is not among `Palette::NAMES`.
#[derive(Clone, Copy, Debug)]
pub struct UnknownPalette;

impl std::fmt::Display for UnknownPalette {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the themes are {}", Palette::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownPalette {}
