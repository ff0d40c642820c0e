//! A sitting at the stepper: its history, its settings, and the commands that change them.
//!
//! Keys, the prompt, replay and export all go through [`Session::apply`], and what it logs is the session file.

mod analysis;
mod command;
mod cursor;
mod display;
mod file;
mod history;
mod input;
mod reducts;
mod running;
mod stepping;
pub mod table;
mod task;
mod version1;

pub use analysis::{Bound, SMALL_IMAGE};
pub use command::{Command, Opening};
pub use display::{DerivationView, Display, ImageView, Layout, List, Pane};
pub use file::{Recorder, Script, is_session};
pub use history::{State, StateId, Via};
pub use input::Draft;
pub use reducts::{Neighbour, Reducts};
pub use task::has_pending_tasks;

use crate::document::{Notation, Pen, Step};
use crate::notation::Diagnostic;
use crate::rewrite::{Redex, Rules, Strategy};
use crate::syntax::{Expr, Path};
use crate::translate::{self, CGPS, Refusal, Successor, Translation, Translator};
use analysis::Analysis;
use history::History;
use running::Run;

/// Why a command did nothing, in words for the user.
pub type Refused = String;

#[derive(Clone, Debug)]
pub struct Settings {
    pub translation: &'static Translation,
    pub successor: Successor,
    pub strategy: Strategy,
    pub lazy_pi: bool,
    /// The ids of the rules and of the kinds of β-step that are taken without a stop.
    pub skipped: Vec<&'static str>,
}

/// Part of the way through the chosen step's witness.
#[derive(Clone)]
pub struct Inside {
    pub played: usize,
    pub image: Expr,
}

pub struct Session {
    pub history: History,
    pub current: StateId,
    pub settings: Settings,
    pub display: Display,
    /// `None` in a normal form.
    pub chosen: Option<Redex>,
    /// Where the cursor is, if not on the chosen redex.
    cursor: Option<Path>,
    pub inside: Option<Inside>,
    /// What the last command has to say.
    pub notice: Option<String>,
    /// Whether slow work is waited for, so that what is shown does not depend on timing.
    pub is_patient: bool,
    /// The commands so far, in the form that plays them again.
    pub log: Vec<Command>,
    /// The graph that was last shown.
    pub reducts: Option<Reducts>,
    run: Option<Run>,
    analysis: Analysis,
}

impl Session {
    pub fn open(opening: Opening) -> Result<Session, Diagnostic> {
        let state = State::open(&opening, "opened")?;
        let settings = Settings {
            translation: &CGPS,
            successor: Successor::Identity,
            strategy: Strategy::Outermost,
            lazy_pi: false,
            skipped: Vec::new(),
        };
        let mut session = Session {
            history: History::new(state),
            current: 0,
            settings,
            display: Display::default(),
            chosen: None,
            cursor: None,
            inside: None,
            notice: None,
            is_patient: true,
            log: vec![Command::Source(opening)],
            reducts: None,
            run: None,
            analysis: Analysis::default(),
        };
        session.arrive(0);
        session.introduce();
        Ok(session)
    }

    pub fn state(&self) -> &State {
        &self.history[self.current]
    }

    pub fn term(&self) -> &Expr {
        &self.state().problem.expr
    }

    pub fn rules(&self) -> Rules {
        let calculus = self.state().calculus;
        self.settings.lazy_pi.then(|| calculus.lazy_rules().ok()).flatten().unwrap_or_else(|| calculus.rules())
    }

    pub fn translator(&self) -> Result<Translator, Refusal> {
        self.translator_of(self.current)
    }

    fn translator_of(&self, id: StateId) -> Result<Translator, Refusal> {
        let state = &self.history[id];
        Ok(Translator::new(self.settings.translation, self.settings.successor, state.calculus)?
            .avoiding(&state.written))
    }

    /// Whether the current term has an image with garbage in it.
    pub fn has_garbage(&self) -> bool {
        self.settings.translation.has_garbage && self.measure(self.current).is_ok()
    }

    pub fn notation(&self, pen: Pen) -> Notation<'_> {
        self.notation_of(self.current, pen)
    }

    pub fn notation_of(&self, id: StateId, pen: Pen) -> Notation<'_> {
        let State { calculus, written, .. } = &self.history[id];
        Notation { pen, calculus, written, is_short: self.display.shows_names }
    }

    /// The chosen step, as its rule sees it.
    pub fn chosen_step(&self, pen: Pen) -> Option<Step<'_>> {
        Some(Step::new(self.notation(pen), &self.named().expr, self.chosen.as_ref()?))
    }

    /// Carries a command out to its end.
    pub fn apply(&mut self, command: Command) -> Result<(), Refused> {
        self.begin(command)?;
        self.work(|| true);
        Ok(())
    }

    /// Carries a command out, or sets it running for [`Session::work`] to go on with. A refused one changes nothing.
    pub fn begin(&mut self, command: Command) -> Result<(), Refused> {
        if !matches!(
            command,
            Command::Focus(_) | Command::Zoom | Command::View(_) | Command::Layout(_) | Command::Explain
        ) {
            self.stop();
        }
        self.notice = None;
        let command = self.resolved(command)?;
        self.perform(&command)?;
        if !matches!(command, Command::Run { .. }) {
            self.log.push(command);
        }
        Ok(())
    }

    /// The same for a recorded command, which must not be refused only because a witness is not ready.
    pub fn begin_patiently(&mut self, command: Command) -> Result<(), Refused> {
        self.patiently(|session| session.begin(command))
    }

    fn patiently<T>(&mut self, act: impl FnOnce(&mut Session) -> T) -> T {
        let was_patient = std::mem::replace(&mut self.is_patient, true);
        let result = act(self);
        self.is_patient = was_patient;
        result
    }

    /// What a command means here, so that the log does not depend on what was chosen or listed.
    fn resolved(&self, command: Command) -> Result<Command, Refused> {
        Ok(match (command, self.display.list) {
            (Command::Step(None), Some((List::History, row))) => Command::Goto(self.history.rows()[row].0),
            (Command::Step(None), Some((List::Terms, row))) => Command::Term(row + 1),
            (Command::Step(None), Some((List::Graph, row))) => {
                Command::Node(self.reducts.as_ref().map_or(0, |reducts| reducts.shown[row].node))
            }
            (Command::Step(None), None) => Command::Step(Some(self.redex()?.path.clone())),
            (Command::Translation(None), _) => {
                Command::Translation(Some(self.next_translation(&Vec::from_iter(translate::ALL))?))
            }
            (Command::Layout(None), _) => Command::Layout(Some(self.display.next_layout())),
            (other, _) => other,
        })
    }

    fn perform(&mut self, command: &Command) -> Result<(), Refused> {
        match command {
            Command::Step(path) => self.step(path.as_ref().unwrap_or(&Path::default()))?,
            Command::Forward => self.forward()?,
            Command::Back => self.back()?,
            Command::Undo => self.undo()?,
            Command::Redo => self.redo()?,
            Command::Goto(id) => self.goto(*id)?,
            Command::Node(node) => self.walk(*node)?,
            Command::Run { steps, until } => self.start_run(*steps, until.as_deref())?,
            Command::Skip(names) => self.skip(names)?,
            Command::Choose(path) => self.choose(path)?,
            Command::Down => self.move_by(1)?,
            Command::Up => self.move_by(-1)?,
            Command::Out => self.move_out()?,
            Command::In => self.move_in()?,
            Command::Scroll(rows) => self.scroll(*rows)?,
            Command::Fold => self.fold()?,
            Command::Unfold => self.history[self.current].folds.clear(),
            Command::Source(opening) => self.load(opening)?,
            Command::Term(number) => self.switch_term(*number)?,
            Command::Calculus(calculus) => self.reread(calculus)?,
            Command::Convert(calculus) => self.convert(calculus)?,
            Command::Image => self.open_image()?,
            Command::Translation(translation) => {
                let translation = translation.unwrap_or(&CGPS);
                Translator::new(translation, self.settings.successor, self.state().calculus)
                    .map_err(|refusal| refusal.to_string())?;
                self.reconfigure(|settings| settings.translation = translation);
            }
            Command::Successor(successor) => self.reconfigure(|settings| settings.successor = *successor),
            Command::LazyPi(is_lazy) => {
                is_lazy.then(|| self.state().calculus.lazy_rules()).transpose()?;
                self.reconfigure(|settings| settings.lazy_pi = *is_lazy);
                (self.reducts, self.display.list) = (None, None);
            }
            Command::Strategy(strategy) => {
                self.settings.strategy = *strategy;
                self.arrive(self.current);
            }
            Command::Focus(pane) => self.display.focus(*pane),
            Command::Zoom => self.display.is_zoomed ^= true,
            Command::Layout(layout) => self.display.lay_out(layout.unwrap_or_default()),
            Command::Explain => self.display.explains ^= true,
            Command::View(name) => self.notice = Some(self.display.view(name.as_deref())?),
            Command::Compare => self.display.compares ^= true,
            Command::Show(list) => self.show(*list),
            Command::Say(caption) => {
                self.display.caption = caption.clone();
                self.history[self.current].said.extend(Some(caption.clone()).filter(|caption| !caption.is_empty()));
            }
            Command::Pause(_) | Command::Begin => {}
        }
        Ok(())
    }

    fn next_translation(&self, list: &[&'static Translation]) -> Result<&'static Translation, Refused> {
        let after = list.iter().skip_while(|translation| translation.id != self.settings.translation.id).skip(1);
        let calculus = self.state().calculus;
        let next = after
            .chain(list)
            .copied()
            .find(|translation| translation.covers(calculus) && translation.id != self.settings.translation.id);
        next.ok_or_else(|| format!("{} has no other translation", calculus.id))
    }

    /// Changes a setting that the images or the rules depend on. The same redex stays chosen.
    fn reconfigure(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.analysis = Analysis::default();
        self.set_chosen(self.chosen.as_ref().and_then(|redex| self.rules().at(self.term(), &redex.path)));
    }
}
