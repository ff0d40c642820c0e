//! The other ways to write each symbol of cutstep's notation, such as `λ` for `\`. If a form of the calculus uses one
//! of these synonyms as a symbol of its own, the parser does not treat it as a synonym.

/// Each usual sign, with its synonyms.
pub const SYNONYMS: [(&str, &[&str]); 17] = [
    ("\\", &["λ", "𝜆", "lambda", "fun"]),
    ("/\\", &["Λ"]),
    ("forall", &["∀"]),
    ("mu", &["μ", "µ"]),
    ("mu~", &["μ\u{303}", "µ\u{303}", "mu\u{303}", "μ~", "µ~"]),
    ("::", &["∷", "·", "⋅"]),
    ("->", &["→", "⊃"]),
    ("=>", &["⇒"]),
    ("<", &["⟨"]),
    (">", &["⟩"]),
    ("|", &["||", "‖", "∣", "∥"]),
    ("{", &["\\{"]),
    ("}", &["\\}"]),
    ("~", &["¬"]),
    ("Bot", &["⊥"]),
    ("Top", &["⊤"]),
    ("=", &[":=", "≡", "≜", "≔"]),
];

/// Returns the usual sign for a synonym, such as `->` for `→`. Any other text is returned unchanged.
pub fn usual_sign(text: &str) -> &str {
    SYNONYMS.iter().find(|(_, others)| others.contains(&text)).map_or(text, |(sign, _)| sign)
}
