//! A line of a theory in the paper's notation.

use super::parse::{Node, Syn, Word};
use crate::source::text::subscript;
use crate::syntax::Form;

const GREEK: [(&str, &str); 10] = [
    ("mu-tilde", "μ̃"),
    ("beta", "β"),
    ("pi", "π"),
    ("sigma", "σ"),
    ("mu", "μ"),
    ("epsilon", "ε"),
    ("eta", "η"),
    ("delta", "δ"),
    ("theta", "θ"),
    ("rho", "ρ"),
];

/// `β₁` for `beta1`. An id that is no Greek letter is its own symbol.
pub fn symbol(id: &str) -> String {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    match GREEK.iter().find(|(name, _)| *name == stem) {
        Some((_, letter)) => format!("{letter}{}", id[stem.len()..].parse().map(subscript).unwrap_or_default()),
        None => id.to_owned(),
    }
}

pub fn letter(name: &str) -> String {
    name.replace('\'', "′")
}

fn list(nodes: &[Node]) -> String {
    nodes.iter().map(schema).collect::<Vec<String>>().join(", ")
}

pub fn schema(node: &Node) -> String {
    let infix = |sides: &[Node; 2], sign: &str| format!("{}{sign}{}", schema(&sides[0]), schema(&sides[1]));
    match &node.syn {
        Syn::Letter(name) => letter(name),
        Syn::Bot => "⊥".to_owned(),
        Syn::Top => "⊤".to_owned(),
        Syn::Binder(form, x, body) => {
            let sign = match form(x.name) {
                Form::TypeLam(_) => "Λ",
                Form::Forall(_) => "∀",
                Form::OpLam(_) => "⋋",
                Form::Sel(_) => "μ̃",
                Form::Mu(_) => "μ",
                _ => "λ",
            };
            format!("{sign}{}.{}", letter(&x.name), schema(body))
        }
        Syn::Dotted(x, body) => format!("{}.{}", letter(&x.name), schema(body)),
        // Things that touch in the file touch here, as in `t(u, l)` and `s(G)`.
        Syn::Row(row) => {
            let spaced = |pair: &[Node]| {
                if pair[0].span.end < pair[1].span.start { " " } else { "" }.to_owned() + &schema(&pair[1])
            };
            schema(&row[0]) + &row.windows(2).map(spaced).collect::<String>()
        }
        Syn::Group(parts) => format!("({})", list(parts)),
        Syn::Colon(parts) => format!("({} : {})", schema(&parts[0]), list(&parts[1..])),
        Syn::Bar(inside) => format!("⟦{}⟧", schema(inside)),
        Syn::Braces(inside) => format!("{{{}}}", schema(inside)),
        Syn::List(elements) => format!("[{}]", list(elements)),
        Syn::Command(sides) => format!("⟨{}⟩", infix(sides, " | ")),
        Syn::Cons(sides) => infix(sides, " :: "),
        Syn::Arrow(sides) => infix(sides, " → "),
        Syn::Append { sides, is_lazy } => infix(sides, if *is_lazy { " @lazy " } else { " @ " }),
        Syn::Drop(sides) => format!("[{}]", infix(sides, "; ")),
        Syn::Substitution(x, sides) => format!("[{}/{}]{}", schema(&sides[0]), letter(&x.name), schema(&sides[1])),
        Syn::Not(inside) => format!("¬{}", schema(inside)),
        Syn::Star(inside) => format!("{}*", schema(inside)),
    }
}

/// `, if x ∉ u, l`
pub fn conditions(conditions: &[[Word; 2]]) -> String {
    let of_one = |same: &[[Word; 2]]| {
        let parts: Vec<String> = same.iter().map(|[_, part]| letter(&part.name)).collect();
        format!("{} ∉ {}", letter(&same[0][0].name), parts.join(", "))
    };
    let all: Vec<String> = conditions.chunk_by(|one, next| one[0].name == next[0].name).map(of_one).collect();
    if all.is_empty() { String::new() } else { format!(", if {}", all.join(" and ")) }
}
