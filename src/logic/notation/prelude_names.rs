//! The names that the prelude (the built-in definitions) defines. The names are found without parsing the prelude.

/// The text of the prelude for the λ-calculus.
pub const LAMBDA_PRELUDE: &str = include_str!("../../preludes/lambda.cut");

/// The name of the fixed-point combinator for reduction by value. Earlier releases did not define it, so an old file
/// may use `Z` as a free name, as in `n S Z`. To keep that meaning, `Z` is the combinator only where it is applied, or
/// is the whole term.
pub const Z_COMBINATOR: &str = "Z";

/// The names of the prelude's terms, which are the same in each calculus.
pub fn names() -> impl Iterator<Item = &'static str> {
    LAMBDA_PRELUDE.lines().filter_map(|line| line.strip_prefix("def ")?.split(' ').next())
}
