//! Draws characters as pixels. The glyphs come from the built-in font DejaVu Sans Mono, or from DejaVu Sans where the
//! mono font lacks one.

use super::box_drawing::{CELL, rectangles_of};
use ab_glyph::{Font, FontRef, PxScale, point};
use ratatui::style::Modifier;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use unicode_normalization::char::is_combining_mark;

/// The number of shades from the background to the full colour. Four shades compress well, and are enough to smooth an
/// edge.
pub const SHADES: u8 = 4;
/// The distance from the top of a cell to the baseline of its text, in pixels.
const BASELINE: f32 = 14.0;
/// The size at which a glyph of the mono font is one cell wide.
const FONT_SIZE: f32 = 17.4;

// These are the indexes of the fonts in `Glyphs::fonts`.
const REGULAR_FONT: usize = 0;
const BOLD_FONT: usize = 1;
const OBLIQUE_FONT: usize = 2;
const FALLBACK_FONT: usize = 3;

/// The shade of each pixel of a character's cells, row by row.
pub type Bitmap = Vec<u8>;

pub struct Glyphs {
    /// The regular, bold and oblique mono fonts, and then the fallback font.
    fonts: Vec<FontRef<'static>>,
    /// The bitmaps that have been drawn, by character and style.
    cache: FxHashMap<(String, Modifier), Bitmap>,
    /// The characters that no font has, for which an empty box was drawn.
    pub missing: BTreeSet<char>,
    /// How many times larger than `CELL` a cell is.
    pub scale: usize,
}

impl Glyphs {
    pub fn new(scale: usize) -> Glyphs {
        let files = [
            dejavu::sans_mono::regular(),
            dejavu::sans_mono::bold(),
            dejavu::sans_mono::oblique(),
            dejavu::sans::regular(),
        ];
        Glyphs {
            fonts: files.into_iter().flat_map(FontRef::try_from_slice).collect(),
            cache: FxHashMap::default(),
            missing: BTreeSet::new(),
            scale,
        }
    }

    /// Returns the bitmap of `symbol`, which is one character with any accents, and is `cells` cells wide.
    pub fn bitmap(&mut self, symbol: &str, cells: usize, modifier: Modifier) -> &Bitmap {
        let key = (symbol.to_owned(), modifier & (Modifier::BOLD | Modifier::ITALIC | Modifier::UNDERLINED));
        if !self.cache.contains_key(&key) {
            let bitmap = self.draw(symbol, cells * CELL[0], key.1);
            self.cache.insert(key.clone(), bitmap);
        }
        &self.cache[&key]
    }

    fn draw(&mut self, symbol: &str, width: usize, modifier: Modifier) -> Bitmap {
        // No built-in font has the script 𝒟 that names a derivation, so an oblique D is drawn instead.
        if symbol == "𝒟" {
            return self.draw("D", width, (modifier - Modifier::BOLD) | Modifier::ITALIC);
        }
        let mut bitmap = vec![0; width * CELL[1] * self.scale * self.scale];
        // A box-drawing character such as `─` is made of rectangles `[left, top, width, height]`, and needs no font.
        let mut rectangles = rectangles_of(symbol).unwrap_or_default();
        let font_index = if modifier.contains(Modifier::BOLD) {
            BOLD_FONT
        } else if modifier.contains(Modifier::ITALIC) {
            OBLIQUE_FONT
        } else {
            REGULAR_FONT
        };
        let mut top = BASELINE * self.scale as f32;
        for c in symbol.chars().filter(|c| rectangles_of(symbol).is_none() && !c.is_whitespace()) {
            // The font for the style is tried first, then the regular one, and then the fallback. Glyph 0 means "none".
            match [font_index, REGULAR_FONT, FALLBACK_FONT]
                .into_iter()
                .filter_map(|font_index| self.fonts.get(font_index))
                .find(|font| font.glyph_id(c).0 != 0)
            {
                Some(font) => top = top.min(outline(font, c, width * self.scale, self.scale, top, &mut bitmap)),
                None => {
                    self.missing.insert(c);
                    // These are the top, bottom, left and right sides of an empty box.
                    rectangles.extend([
                        [1, 3, width - 2, 1],
                        [1, 14, width - 2, 1],
                        [1, 3, 1, 12],
                        [width - 2, 3, 1, 12],
                    ]);
                }
            }
        }
        rectangles.extend(modifier.contains(Modifier::UNDERLINED).then_some([0, CELL[1] - 1, width, 1]));
        for [left, top, columns, rows] in rectangles.into_iter().map(|fill| fill.map(|pixels| pixels * self.scale)) {
            (top..top + rows).for_each(|row| bitmap[row * width * self.scale + left..][..columns].fill(SHADES - 1));
        }
        bitmap
    }
}

/// Draws a glyph in the middle of the bitmap, narrowed if it is too wide. An accent goes above the row `top`. Returns
/// the top row of the glyph, so that a further accent can go above that.
fn outline(font: &FontRef, c: char, width: usize, scale: usize, top: f32, bitmap: &mut Bitmap) -> f32 {
    let [size, baseline, lowest_accent_row] = [FONT_SIZE, BASELINE, BASELINE - 4.0].map(|pixels| pixels * scale as f32);
    let id = font.glyph_id(c);
    let advance = font.h_advance_unscaled(id) * size / font.height_unscaled();
    let squeeze = (width as f32 / advance.max(1.0)).min(1.0);
    let glyph = id.with_scale_and_position(
        PxScale { x: size * squeeze, y: size },
        point((width as f32 - advance * squeeze) / 2.0, baseline),
    );
    let Some(outline) = font.outline_glyph(glyph) else { return top };
    let bounds = outline.px_bounds();
    // An accent that reaches down to the baseline, such as a cedilla, stays at its own height.
    let is_above = is_combining_mark(c) && bounds.max.y < lowest_accent_row;
    let left = if is_combining_mark(c) { ((width as f32 - bounds.width()) / 2.0).round() } else { bounds.min.x };
    let upper = if is_above { (top - bounds.height()).max(0.0) } else { bounds.min.y };
    outline.draw(|x, y, coverage| {
        let column = left as isize + x as isize;
        let row = upper as isize + y as isize;
        if (0..width as isize).contains(&column) && (0..(CELL[1] * scale) as isize).contains(&row) {
            let pixel = &mut bitmap[row as usize * width + column as usize];
            // Adding 0.6 rounds to a shade, with a slight bias towards the full colour.
            *pixel = (*pixel).max((coverage.min(1.0) * f32::from(SHADES - 1) + 0.6) as u8);
        }
    });
    upper
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    fn symbols_in(folder: &Path, symbols: &mut BTreeSet<char>) {
        for path in std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| !path.ends_with("tests"))
        {
            if path.is_dir() {
                symbols_in(&path, symbols);
            } else {
                let text = std::fs::read_to_string(path).unwrap();
                symbols.extend(text.lines().filter(|line| !line.trim().starts_with("//")).flat_map(str::chars));
            }
        }
    }

    /// Whatever can reach the screen is in the code that draws it, in a rule's schema, or in a sample.
    #[test]
    fn the_fonts_have_every_sign_that_is_drawn() {
        let mut symbols = BTreeSet::new();
        let mut glyphs = Glyphs::new(1);
        for folder in [
            "src/presentation/document",
            "src/presentation/view",
            "src/presentation/session",
            "src/frontends/stepper",
            "src/frontends/tui",
            "src/logic/calculus",
            "src/theories",
            "src/logic/print",
            "samples",
            "tests/theories",
        ] {
            symbols_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut symbols);
        }
        symbols.extend(include_str!("../../logic/theory/shown.rs").chars());
        symbols.retain(|symbol| !symbol.is_whitespace() && *symbol != '𝜆');
        assert!(symbols.contains(&'⋋') && symbols.contains(&'𝒟') && symbols.len() > 150);
        for symbol in symbols {
            for modifier in [Modifier::empty(), Modifier::BOLD, Modifier::ITALIC] {
                assert!(
                    glyphs.bitmap(&symbol.to_string(), 1, modifier).iter().any(|shade| *shade > 0),
                    "{symbol} is blank"
                );
            }
        }
        assert_eq!(glyphs.missing, BTreeSet::new());
        glyphs.bitmap("値", 2, Modifier::empty());
        assert_eq!(glyphs.missing, BTreeSet::from(['値']));
    }

    #[test]
    fn box_lines_reach_the_edges_of_their_cells() {
        let mut glyphs = Glyphs::new(1);
        let [w, h] = CELL;
        let full = SHADES - 1;
        assert!(glyphs.bitmap("─", 1, Modifier::empty())[h / 2 * w..][..w].iter().all(|shade| *shade == full));
        assert!(glyphs.bitmap("│", 1, Modifier::BOLD).chunks(w).all(|row| row[w / 2] == full));
    }
}
