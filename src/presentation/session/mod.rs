//! A *session* is all that the user has done in the stepper: the terms visited, the settings, and the commands that
//! changed them.
//!
//! Keys, the prompt, replay and export all go through [`Session::apply`]. It logs each command, and the log written out
//! is the session file. A session does no I/O, and it is cheap to clone because the clones share their data.
//!
//! The *image* of a term is its translation, usually into the λ-calculus. The *witness* of a step is the list of
//! β-steps that lead from the image before the step to the image after it. A *goal* is a `?` in an unfinished proof.

mod action;
mod after_step;
mod arguments;
mod building;
mod chain;
mod command;
mod cursor;
mod deriving;
mod display;
mod draft;
mod error;
mod file;
mod filling;
mod history;
mod input;
mod inside_step;
mod key;
mod lemmas;
mod lesson;
mod lesson_line;
mod memo;
mod navigating;
mod perform;
mod recording;
mod reducts;
mod running;
mod saving;
mod scene;
mod settings;
mod source_to_open;
mod stepping;
pub mod table;
mod tactic;
mod talk;
mod task;
mod version1;
mod version2;

pub use action::{Action, WriteKind, WriteRequest};
pub use command::{Command, Run, RunLength};
pub use display::{Compared, DerivationView, Display, ImageView, Layout, List, Pane};
pub use draft::Draft;
pub use error::CommandError;
pub use file::{SessionFile, header, is_session};
pub use history::{Arrival, State, StateId};
pub use key::Key;
pub use lesson::{Lesson, Paragraph, Stop};
pub use lesson_line::{LessonLine, parse_numbers};
pub use recording::Recording;
pub use reducts::{Neighbour, ReductList};
pub use running::{ending_message, most_nodes_of_run};
pub use saving::Unsavable;
pub use scene::{Bound, SMALL_IMAGE, Scene};
pub use settings::Settings;
pub use source_to_open::SourceToOpen;
pub use tactic::Tactic;
pub use talk::{Cue, Moment};
pub use task::{TasksEnded, WaitPolicy, stop_tasks_past_budget};

use crate::logic::proving::KripkeModel;
use crate::logic::rewrite::{Redex, RedexName, Rules};
use crate::logic::syntax::{Expr, Path};
use crate::logic::translate::{Translation, TranslationError, Translator};
use crate::presentation::document::{ExprFormatter, Pen};
use crate::support::source::Diagnostic;
use history::History;
use lemmas::Lemmas;
use memo::Memo;
use std::sync::Arc;

/// The commands that a session has carried out. Omitted arguments are filled in, so a replay gives the same session.
pub type Log = rpds::VectorSync<Command>;

/// How far the user has played the witness of the chosen step.
#[derive(Clone)]
pub struct WitnessPlayback {
    /// The number of β-steps that have been played.
    pub played: usize,
    /// The image after those β-steps.
    pub image: Expr,
}

#[derive(Clone)]
pub struct Session {
    /// The tree of the terms that the user has visited, each of which is a *state*.
    pub history: History,
    pub current: StateId,
    pub settings: Settings,
    pub display: Display,
    /// The redex that the next step takes. There is none in a normal form, or while the term has goals.
    pub chosen_redex: Option<Redex>,
    /// The place of the cursor, if it is not on the chosen redex.
    cursor: Option<Path>,
    /// The progress through the chosen step's witness, or `None` if none of its β-steps has been played.
    pub witness_playback: Option<WitnessPlayback>,
    /// The message that the last command left for the user.
    pub notice: Option<String>,
    pub log: Log,
    /// The graph of reducts that was shown last.
    pub reducts: Option<ReductList>,
    /// A Kripke model that shows the chosen goal to be unprovable, if the last command found one.
    pub refutation: Option<Arc<KripkeModel>>,
    /// The proofs that the user has named.
    lemmas: Lemmas,
    /// The cache of slow results, which all clones of the session share.
    memo: Arc<Memo>,
}

impl Session {
    /// Starts a session at a term of a source text.
    pub fn open(to_open: SourceToOpen) -> Result<Session, Diagnostic> {
        let state = State::open(&to_open, "opened")?;
        let mut session = Session {
            history: History::new(state),
            current: 0,
            settings: Settings::default(),
            display: Display::default(),
            chosen_redex: None,
            cursor: None,
            witness_playback: None,
            notice: None,
            log: Log::new_sync().push_back(Command::Source(to_open)),
            reducts: None,
            refutation: None,
            lemmas: Lemmas::default(),
            memo: Arc::default(),
        };
        session.arrive_at(0);
        session.show_comment_and_warning();
        // A *chain* is a reduction that the source text writes out. If the term starts one, its steps are taken.
        session.follow_chain();
        Ok(session)
    }

    pub fn state(&self) -> &State {
        &self.history[self.current]
    }

    pub fn term(&self) -> &Expr {
        self.state().term()
    }

    pub fn rules(&self) -> Rules {
        self.state().calculus.rules_with_lazy_pi_if(self.settings.lazy_pi)
    }

    pub fn translation(&self) -> &'static Translation {
        self.settings.translation_for(self.state())
    }

    /// Returns the translator for the current term, or the reason why the term has no image.
    pub fn translator(&self) -> Result<Translator, TranslationError> {
        self.translator_of(self.current)
    }

    fn translator_of(&self, id: StateId) -> Result<Translator, TranslationError> {
        if !self.display.has_image {
            return Err(TranslationError::Unavailable("no translation is chosen; `t` chooses one".to_owned()));
        }
        let state = &self.history[id];
        if state.unfinished.is_some() {
            return Err(TranslationError::Unavailable("a term has an image only once its goals are filled".to_owned()));
        }
        // The variables that the translation adds must not clash with the names of the user's definitions.
        Ok(Translator::new(self.settings.translation_for(state), self.settings.successor, state.calculus)?
            .avoiding(&state.abbreviations))
    }

    /// How many β-steps of the chosen step's witness have been played.
    pub fn played_beta_step_count(&self) -> usize {
        self.witness_playback.as_ref().map_or(0, |playback| playback.played)
    }

    /// Returns the formatter for the current term. `pen` chooses the symbols, such as ASCII or Unicode.
    pub fn formatter(&self, pen: Pen) -> ExprFormatter<'_> {
        self.formatter_of(self.current, pen)
    }

    pub fn formatter_of(&self, id: StateId, pen: Pen) -> ExprFormatter<'_> {
        let State { calculus, abbreviations, .. } = &self.history[id];
        ExprFormatter { pen, calculus, abbreviations, uses_abbreviations: self.display.shows_names, binder_namer: None }
    }

    /// Returns the name by which a `step` command refers to a redex of the current term.
    pub fn redex_name_of(&self, redex: &Redex) -> RedexName {
        self.rules().name_of_redex(self.term(), redex)
    }

    /// Finds the redex of the current term that has the same path and the same rule name. `redex` may come from another
    /// set of rules, such as the rules before a change of settings.
    fn same_redex(&self, redex: &Redex) -> Option<Redex> {
        let mut redexes_at_path = self
            .rules()
            .redexes_at_root(self.term().at(&redex.path)?)
            .map(|found| Redex { path: redex.path.clone(), ..found });
        redexes_at_path.find(|found| found == redex)
    }

    /// Changes a setting that the images or the rules depend on. The same redex stays chosen.
    fn reconfigure(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.set_chosen(self.chosen_redex.as_ref().and_then(|redex| self.same_redex(redex)));
    }
}
