//! The names that the prelude defines, which are known without reading the prelude.

/// The text of the prelude for the λ-calculus.
pub const LAMBDA_PRELUDE: &str = include_str!("../../preludes/lambda.cut");

/// The first prelude lacked the name `Z`, so a stored file may pass it around as a free name, as in `n S Z`. The name
/// means the combinator only where it is applied, or stands alone.
pub const Z_COMBINATOR: &str = "Z";

/// The names of the prelude's terms, which are the same in each calculus.
pub fn names() -> impl Iterator<Item = &'static str> {
    LAMBDA_PRELUDE.lines().filter_map(|line| line.strip_prefix("def ")?.split(' ').next())
}
