//! The other ways to write our signs. A sign that some form of the calculus uses is never taken for a synonym.

/// Each sign, and what else people write for it.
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

/// The sign that a text is a spelling of, or else the text itself.
pub fn usual_sign(text: &str) -> &str {
    SYNONYMS.iter().find(|(_, others)| others.contains(&text)).map_or(text, |(sign, _)| sign)
}
