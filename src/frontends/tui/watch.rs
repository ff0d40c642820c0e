//! Looking at the open files and at the terminal, a few times a second.
//!
//! A look at a path finds a change however it was made: in place, by a rename, in a folder that was made anew, or
//! through a link that now leads elsewhere. A system's notices of changes miss some of those.

use super::app::Input;
use crate::support::disk::Version;
use crate::support::work::{self, locked};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(125);

/// Each path with the version that is there, for those that have one.
type Look = Vec<(PathBuf, Version)>;

#[derive(Default)]
pub struct Changes {
    last: Look,
    told: Look,
}

impl Changes {
    /// Whether there is a version to tell of. It must be seen twice, since an editor may write a file in several goes.
    pub fn look(&mut self, paths: &[PathBuf]) -> bool {
        let look: Look = paths.iter().filter_map(|path| Some((path.clone(), Version::at(path)?))).collect();
        let is_settled = std::mem::replace(&mut self.last, look.clone()) == look;
        is_settled && std::mem::replace(&mut self.told, look.clone()) != look && !look.is_empty()
    }
}

/// Gives the place for the paths to watch. It goes on until `tell` fails.
pub fn start(tell: impl Fn(Input) -> bool + Send + 'static) -> io::Result<Arc<Mutex<Vec<PathBuf>>>> {
    let watched: Arc<Mutex<Vec<PathBuf>>> = Arc::default();
    let own = Arc::clone(&watched);
    work::spawn(move || {
        let mut changes = Changes::default();
        // A terminal that is closed without a signal only stops being a terminal.
        while std::io::stdout().is_terminal() {
            let paths = locked(&own).clone();
            if changes.look(&paths) && !tell(Input::FileChanged) {
                return;
            }
            std::thread::sleep(INTERVAL);
        }
        tell(Input::End);
    })?;
    Ok(watched)
}
