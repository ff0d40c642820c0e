//! The Greek letters and their LaTeX commands. The parser of LaTeX and the export to LaTeX share this table.

/// Pairs each LaTeX command with its Greek letter. If a letter has two commands, the export uses the first. The letters
/// `λ`, `Λ`, `μ` and `Π` are left out, because they start binders and cannot be names.
const GREEK_LETTERS: [(&str, &str); 31] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("varphi", "φ"),
    ("phi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Xi", "Ξ"),
    ("Sigma", "Σ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
];

/// The letter that a command stands for, such as `α` for `alpha`.
pub fn letter_of(command: &str) -> Option<&'static str> {
    GREEK_LETTERS.iter().find(|(known, _)| *known == command).map(|(_, letter)| *letter)
}

/// The command that writes a letter, such as `alpha` for `α`.
pub fn command_of(letter: char) -> Option<&'static str> {
    GREEK_LETTERS.iter().find(|(_, known)| known.starts_with(letter)).map(|(command, _)| *command)
}
