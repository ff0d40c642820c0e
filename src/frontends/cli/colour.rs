//! Whether to use colour. Errors in the arguments need to know before those have been read.

use std::ffi::OsString;

/// What follows `--theme` among the arguments.
fn theme() -> Option<OsString> {
    let mut arguments = std::env::args_os().take_while(|argument| argument != "--");
    while let Some(argument) = arguments.next() {
        match argument.to_str().and_then(|argument| argument.strip_prefix("--theme")) {
            Some("") => return arguments.next(),
            Some(joined) if let Some(theme) = joined.strip_prefix('=') => return Some(theme.into()),
            _ => {}
        }
    }
    None
}

/// A theme that is asked for decides. Without one, `NO_COLOR` and `TERM=dumb` say no.
pub fn is_wanted() -> bool {
    let is_refused = || {
        std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb")
    };
    theme().map_or_else(|| !is_refused(), |theme| theme != "plain")
}
