//! Checks a few times a second whether an open file has changed, and whether the terminal has been closed.
//!
//! Polling a path finds a change however it was made: in place, by a rename, in a folder that was made anew, or through
//! a link that now leads elsewhere. The system's notifications miss some of those changes.

use super::app::Input;
use crate::support::disk::Version;
use crate::support::work::{self, locked};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(125);

/// Each path that exists, with the version of its file: metadata such as its length and its time of modification.
type Versions = Vec<(PathBuf, Version)>;

/// What has been seen of the watched files, so that each change is reported once.
#[derive(Default)]
pub struct Changes {
    /// The versions at the last poll.
    last: Versions,
    /// The versions that were last reported.
    reported: Versions,
}

impl Changes {
    /// Polls the files, and returns whether one has a new version to report. A version must be seen twice in a row,
    /// since an editor may write a file in several steps.
    pub fn poll(&mut self, paths: &[PathBuf]) -> bool {
        let versions: Versions = paths.iter().filter_map(|path| Some((path.clone(), Version::at(path)?))).collect();
        let is_settled = versions == self.last;
        self.last = versions.clone();
        if !is_settled {
            return false;
        }
        let is_new = versions != self.reported;
        self.reported = versions.clone();
        // If all the files have gone, there is nothing to reload.
        is_new && !versions.is_empty()
    }
}

/// Starts the thread that polls, and returns the shared list of paths to watch. The thread ends when `send` returns
/// false.
pub fn start(send: impl Fn(Input) -> bool + Send + 'static) -> io::Result<Arc<Mutex<Vec<PathBuf>>>> {
    let watched: Arc<Mutex<Vec<PathBuf>>> = Arc::default();
    let shared = Arc::clone(&watched);
    work::spawn(move || {
        let mut changes = Changes::default();
        // A terminal may be closed without a signal. Standard output then stops being a terminal.
        while std::io::stdout().is_terminal() {
            let paths = locked(&shared).clone();
            if changes.poll(&paths) && !send(Input::FileChanged) {
                return;
            }
            std::thread::sleep(INTERVAL);
        }
        send(Input::End);
    })?;
    Ok(watched)
}
