//! This module states the limits on inputs and results, and keeps deep recursion from overflowing the stack. The size
//! of an expression is the number of nodes in its syntax tree.

use std::fmt;

/// A browser gives a page less memory and far less stack, so some limits are lower there.
pub const IS_IN_BROWSER: bool = cfg!(target_family = "wasm");

/// The maximum size of an input file.
pub const INPUT_BYTES: usize = if IS_IN_BROWSER { 1 << 20 } else { 64 << 20 };
/// A session file, which records a user's commands, may be larger than an input, because it holds every text that the
/// user opened.
pub const SESSION_BYTES: usize = if IS_IN_BROWSER { 2 << 20 } else { 1 << 30 };
/// The maximum depth to which the brackets of an input may nest.
pub const OPEN_BRACKETS: usize = if IS_IN_BROWSER { 300 } else { 250_000 };
/// The maximum size of an expression, a type or an image (the translation of a term).
pub const NODES: usize = if IS_IN_BROWSER { 1_000_000 } else { 20_000_000 };
/// The maximum size of the text that is printed for one term.
pub const OUTPUT_BYTES: usize = 1 << 30;
/// The type checker may visit this many nodes of types while it checks one term.
pub const TYPING_WORK: u64 = 40_000_000;

/// A limit that some input or result went past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Input,
    Session,
    Brackets,
    Expression,
    Type,
    Image,
    Output,
    Typing,
    /// The search for a witness, which is the β-steps by which a term's image simulates one step of the term.
    Witness,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Limit::Input if IS_IN_BROWSER => "the input is past the browser's limit of 1 MiB for an input file",
            Limit::Session if IS_IN_BROWSER => "the session is past the browser's limit of 2 MiB",
            Limit::Brackets if IS_IN_BROWSER => {
                "the input is past the browser's limit of 300 brackets open at one place"
            }
            Limit::Expression if IS_IN_BROWSER => "the expression is past the browser's limit of 1,000,000 nodes",
            Limit::Type if IS_IN_BROWSER => "the type is past the browser's limit of 1,000,000 nodes",
            Limit::Image if IS_IN_BROWSER => "the image is past the browser's limit of 1,000,000 nodes",
            Limit::Input => "the input is past the limit of 64 MiB for an input file",
            Limit::Session => "the session is past the limit of 1 GiB",
            Limit::Brackets => "the input is past the limit of 250,000 brackets open at one place",
            Limit::Expression => "the expression is past the size limit of 20,000,000 nodes",
            Limit::Type => "the type is past the size limit of 20,000,000 nodes",
            Limit::Image => "the image is past the size limit of 20,000,000 nodes",
            Limit::Output => "the output is past the limit of 1 GiB for one term",
            Limit::Witness => "the witness is past the work limit of 134,000,000 nodes",
            Limit::Typing => "typing is past the work limit of 40,000,000 visits to parts of types",
        })
    }
}

impl std::error::Error for Limit {}

impl Limit {
    /// Returns this limit as an error if `nodes` is above [`NODES`].
    pub fn check_node_count(self, nodes: usize) -> Result<(), Limit> {
        if nodes <= NODES { Ok(()) } else { Err(self) }
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full. If another thread has stopped this
/// thread's work, the function unwinds instead.
#[inline]
pub fn with_stack_guard<T>(level: impl FnOnce() -> T) -> T {
    crate::support::work::unwind_if_stopped();
    with_unstoppable_stack_guard(level)
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full. Unlike [`with_stack_guard`], it
/// never unwinds, so a destructor may call it.
#[inline]
pub fn with_unstoppable_stack_guard<T>(level: impl FnOnce() -> T) -> T {
    const NEEDED_BYTES: usize = 192 << 10;
    const SEGMENT_BYTES: usize = 8 << 20;
    with_stack(NEEDED_BYTES, SEGMENT_BYTES, level)
}

/// Runs some work with at least `needed` bytes of stack. If fewer are left, the work runs on a new stack segment of
/// `segment` bytes.
#[cfg(not(target_family = "wasm"))]
#[inline]
pub fn with_stack<T>(needed: usize, segment: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(needed, segment, work)
}

/// Just runs the work, because a browser's stack cannot grow. If that stack overflows, the web page restarts the
/// program in the state that it had before the last input event.
#[cfg(target_family = "wasm")]
#[inline]
pub fn with_stack<T>(_: usize, _: usize, work: impl FnOnce() -> T) -> T {
    work()
}

/// Runs one level of a recursion into an expression of `size` nodes. A small expression cannot be deep, so only a large
/// one pays for the checks of [`with_stack_guard`].
#[inline]
pub fn with_stack_guard_if_large<T>(size: usize, level: impl FnOnce() -> T) -> T {
    if size < 32 { level() } else { with_stack_guard(level) }
}
