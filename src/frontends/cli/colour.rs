//! Whether to use colour. This is decided without clap, because an error in the arguments is coloured too.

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

/// Whether colour is wanted. `--theme` decides if it is given. Otherwise `NO_COLOR` or `TERM=dumb` turns colour off.
pub fn is_wanted() -> bool {
    let is_refused = || {
        std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb")
    };
    theme().map_or_else(|| !is_refused(), |theme| theme != "plain")
}
