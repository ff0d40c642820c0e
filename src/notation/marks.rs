//! The bytes that a pass writes over a spelling that it has recognised, for the grammar to read. No text may hold a
//! control character, so none of these can come from a user.

/// The sign of a `\x` that has no dot.
pub const DOTLESS: u8 = 1;
/// A part of a name that is not in its spelling, such as the `\mathsf{` of `\mathsf{K}`.
pub const FILLER: u8 = 2;
/// The `as` of `t as T`.
pub const AS: u8 = 3;
/// `eval` or `conf`.
pub const CHAIN: u8 = 4;
/// An operator of a chain.
pub const OPERATOR: u8 = 5;
/// `All` or `Π`.
pub const FORALL: u8 = 6;
/// `prove`.
pub const PROOF: u8 = 7;
