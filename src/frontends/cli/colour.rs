//! Decides whether to use colour. This is done before clap parses the arguments, because clap's errors are coloured
//! too.

use std::ffi::OsString;

/// Finds the value of `--theme` among the process's arguments.
fn theme_argument() -> Option<OsString> {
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
    let environment_forbids_colour = || {
        std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb")
    };
    match theme_argument() {
        Some(theme) => theme != "plain",
        None => !environment_forbids_colour(),
    }
}
