//! Looking at the open file and at the terminal, a few times a second.
//!
//! A look at a path finds a change however it was made: in place, by a rename, in a folder that was made anew, or
//! through a link that now leads elsewhere. A system's notices of changes miss some of those.

use super::app::Input;
use crate::disk::Version;
use crate::work::locked;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(125);

/// The path, and the version that is there.
type Look = Option<(PathBuf, Version)>;

#[derive(Default)]
pub struct Changes {
    last: Look,
    told: Look,
}

impl Changes {
    /// Whether there is a version to tell of. It must be seen twice, since an editor may write a file in several goes.
    pub fn look(&mut self, path: Option<&Path>) -> bool {
        let look = path.and_then(|path| Some((path.to_owned(), Version::at(path)?)));
        let is_settled = std::mem::replace(&mut self.last, look.clone()) == look;
        is_settled && std::mem::replace(&mut self.told, look.clone()) != look && look.is_some()
    }
}

/// Gives the place for the path to watch. It goes on until `tell` fails.
pub fn start(tell: impl Fn(Input) -> bool + Send + 'static) -> Arc<Mutex<Option<PathBuf>>> {
    let watched: Arc<Mutex<Option<PathBuf>>> = Arc::default();
    let own = Arc::clone(&watched);
    std::thread::spawn(move || {
        let mut changes = Changes::default();
        // A terminal that is closed without a signal only stops being a terminal.
        while std::io::stdout().is_terminal() {
            let path = locked(&own).clone();
            if changes.look(path.as_deref()) && !tell(Input::FileChanged) {
                return;
            }
            std::thread::sleep(INTERVAL);
        }
        tell(Input::End);
    });
    watched
}
