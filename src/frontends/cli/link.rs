//! The command `link`, which prints a URL that opens an input or a recorded session in the browser's stepper.
//!
//! Nothing is uploaded. The URL holds a *bookmark*, which is the whole state of the stepper, compressed.

use super::args::{AppearanceArgs, ImageArgs, InputArgs, LazyPiArgs};
use super::errors::{error_in, parse_error_in};
use super::exit_status::ExitStatus;
use super::stepper::{apply_settings, read_session};
use crate::frontends::stepper::Bookmark;
use crate::presentation::session::{Lesson, Session, is_session};
use crate::support::source::{Source, imports};
use anyhow::{Result, anyhow, bail};
use clap::Args;
use std::io::Write;

#[derive(Args)]
pub struct LinkArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The address of the folder that `web/build` wrote, where you have put it
    #[arg(long, value_name = "URL")]
    site: String,
    /// Link to this formula or sequent as a goal
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["file", "text"], allow_hyphen_values = true)]
    goal: Option<String>,
    /// Play a session from its start, rather than open it at its end
    #[arg(long, conflicts_with_all = ["with", "garbage", "lazy_pi"])]
    replay: bool,
    /// Present a session: each key plays its next moment
    #[arg(long, conflicts_with_all = ["with", "garbage", "lazy_pi"])]
    present: bool,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    pi: LazyPiArgs,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

impl LinkArgs {
    fn bookmark(&self) -> Result<Bookmark> {
        let source = match &self.goal {
            Some(goal) => self.input.goal_to_open(goal)?.source,
            None => self.input.required_source()?,
        };
        if is_session(&source) {
            return self.bookmark_of_session_file(&source);
        }
        if self.replay || self.present {
            bail!("only a recorded session can be played, and `{}` is none", source.name);
        }
        // The bookmark holds the input's path, which would reveal the sender's folders, so only the file's name is
        // kept. An input with imports keeps its path, because imports are resolved relative to that path.
        // `with_goals` makes each unfinished proof, `prove NAME : A = ?`, count as one of the input's terms.
        let mut to_open = self.input.to_open(source.clone())?.with_goals();
        if imports(&source.text).is_empty() {
            to_open.source.name = file_name(&source);
        }
        let session = Session::open(to_open).map_err(|error| parse_error_in(&source, error))?;
        let is_resumed = false;
        self.bookmark_with_settings(session, is_resumed)
    }

    /// Makes the bookmark for a recorded session. It opens as a replay if the options ask for one, as a lesson if the
    /// file sets tasks, and otherwise at the session's end.
    fn bookmark_of_session_file(&self, file: &Source) -> Result<Bookmark> {
        let (session_file, session) = read_session(file)?;
        let renamed = Source::new(&file_name(file), &file.text);
        if self.replay || self.present {
            Ok(Bookmark::of_talk(&renamed, self.present))
        } else if session_file.is_lesson() {
            Lesson::read(file).map(|_| Bookmark::of_lesson(&renamed)).map_err(|error| error_in(file, error))
        } else {
            let is_resumed = true;
            self.bookmark_with_settings(session, is_resumed)
        }
    }

    /// Applies the options to a session, and returns its bookmark. `is_resumed` says that the session came from a file.
    fn bookmark_with_settings(&self, mut session: Session, is_resumed: bool) -> Result<Bookmark> {
        apply_settings(&mut session, self.image, self.pi, is_resumed)?;
        Ok(Bookmark::of_session(&session))
    }
}

/// Returns the name of the source without its folders.
fn file_name(source: &Source) -> String {
    source.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

pub fn link(args: &LinkArgs) -> Result<ExitStatus> {
    let site = args.site.split('#').next().unwrap_or_default();
    let is_web_address = site.starts_with("https://") || site.starts_with("http://");
    if !is_web_address || site.contains(char::is_whitespace) {
        bail!("--site takes the address of your copy of the site, such as https://example.org/cutstep/");
    }
    let mut bookmark = args.bookmark()?;
    // The pen is the choice of characters, such as Unicode or ASCII.
    bookmark.pen = args.appearance.pen();
    bookmark.palette = args.appearance.theme.unwrap_or_default();
    // The bookmark's address is only the part of the URL after the `#`.
    let address = bookmark
        .address()
        .map_err(|error| anyhow!("this has no address: {error}; send the file, which can be dropped on the page"))?;
    writeln!(std::io::stdout(), "{}#{address}", crate::support::source::text::safe_to_print(site))?;
    Ok(ExitStatus::Yes)
}
