//! A sitting at the stepper: its history, its settings, and the commands that change them.
//!
//! Keys, the prompt, replay and export all go through [`Session::apply`], and what it logs is the session file.
//! A session does no I/O, and a copy of one costs next to nothing.

mod action;
mod arguments;
mod chain;
mod command;
mod cursor;
mod display;
mod file;
mod history;
mod input;
mod memo;
mod mending;
mod recorder;
mod reducts;
mod refused;
mod running;
mod saving;
mod scene;
mod stepping;
pub mod table;
mod talk;
mod task;
mod version1;

pub use action::{Action, Content, Writing};
pub use command::{Command, Extent, Opening};
pub use display::{DerivationView, Display, ImageView, Layout, List, Pane};
pub use file::{Script, is_session};
pub use history::{State, StateId, Via};
pub use mending::Recording;
pub use recorder::Recorder;
pub use reducts::{Neighbour, Reducts};
pub use refused::Refused;
pub use running::{ending, room_for};
pub use saving::{Draft, Unsavable};
pub use scene::{Bound, SMALL_IMAGE, Scene};
pub use task::{Patience, TasksEnded, stop_tasks_past_budget};

use crate::document::{Notation, Pen};
use crate::limit::NODES;
use crate::rewrite::{Place, Redex, Rules, Strategy};
use crate::source::Diagnostic;
use crate::syntax::{Expr, Path};
use crate::translate::{CGPS, CLASSICAL, Refusal, Successor, Translation, Translator};
use history::History;
use memo::Memo;
use std::sync::Arc;

/// The commands so far, in the form that plays them again.
pub type Log = rpds::VectorSync<Command>;

#[derive(Clone, Debug)]
pub struct Settings {
    /// Its id, if one has been chosen.
    pub translation: Option<&'static str>,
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

#[derive(Clone)]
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
    pub log: Log,
    /// The graph that was last shown.
    pub reducts: Option<Reducts>,
    memo: Arc<Memo>,
}

impl Session {
    pub fn open(opening: Opening) -> Result<Session, Diagnostic> {
        let state = State::open(&opening, "opened")?;
        let settings = Settings {
            translation: None,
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

            log: Log::new_sync().push_back(Command::Source(opening)),
            reducts: None,
            memo: Arc::default(),
        };
        session.arrive(0);
        session.introduce();
        session.follow_chain();
        Ok(session)
    }

    pub fn state(&self) -> &State {
        &self.history[self.current]
    }

    pub fn term(&self) -> &Expr {
        &self.state().problem.expr
    }

    pub fn rules(&self) -> Rules {
        self.state().calculus.rules_with(self.settings.lazy_pi)
    }

    pub fn translation(&self) -> &'static Translation {
        self.translation_of(self.current)
    }

    /// The chosen one as the state's own theories have it. Without one, CGPS wherever that gives an image.
    fn translation_of(&self, id: StateId) -> &'static Translation {
        let state = &self.history[id];
        let chosen = self.settings.translation.and_then(|chosen| state.library().translation(chosen).ok());
        chosen.unwrap_or_else(|| {
            if state.is_classical { &CLASSICAL } else { state.library().usual_translation(state.calculus) }
        })
    }

    pub fn translator(&self) -> Result<Translator, Refusal> {
        self.translator_of(self.current)
    }

    fn translator_of(&self, id: StateId) -> Result<Translator, Refusal> {
        let state = &self.history[id];
        Ok(Translator::new(self.translation_of(id), self.settings.successor, state.calculus)?.avoiding(&state.written))
    }

    /// How many β-steps of the chosen step have been played.
    pub fn played(&self) -> usize {
        self.inside.as_ref().map_or(0, |inside| inside.played)
    }

    pub fn notation(&self, pen: Pen) -> Notation<'_> {
        self.notation_of(self.current, pen)
    }

    pub fn notation_of(&self, id: StateId, pen: Pen) -> Notation<'_> {
        let State { calculus, written, .. } = &self.history[id];
        Notation { pen, calculus, written, is_short: self.display.shows_names, naming: None }
    }

    /// Carries a command out, and logs it. It works on a copy, so a command that is refused or stopped changes nothing.
    pub fn apply(&mut self, command: Command) -> Result<(), Refused> {
        let mut next = Session { notice: None, ..self.clone() };
        let command = self.resolved(command)?;
        let logged = next.perform(&command)?.unwrap_or(command);
        next.log.push_back_mut(logged);
        *self = next;
        Ok(())
    }

    /// The same for a recorded command. The rest would play on another term if a run ended early.
    pub fn replay(&mut self, command: &Command) -> Result<(), Refused> {
        crate::work::whole(|| self.apply(command.clone()))
    }

    /// What a command means here, so that the log does not depend on what was chosen or listed.
    fn resolved(&self, command: Command) -> Result<Command, Refused> {
        Ok(match (command, self.display.list) {
            (Command::Step(None), Some((List::History, row))) => Command::Goto(self.history.rows()[row].0),
            (Command::Step(None), Some((List::Terms, row))) => Command::Term(row + 1),
            (Command::Step(None), Some((List::Graph, row))) => {
                Command::Node(self.reducts.as_ref().map_or(0, |reducts| reducts.shown[row].node))
            }
            (Command::Step(None), None) => Command::Step(Some(self.place_of(self.redex()?))),
            (Command::Translation(None), _) => Command::Translation(Some(
                self.next_translation(&self.state().library().all_translations())?.id.to_owned(),
            )),
            (Command::Layout(None), _) => Command::Layout(Some(self.display.next_layout())),
            (other, _) => other,
        })
    }

    /// Gives what to log in the command's place, if it did only a part of what that says.
    fn perform(&mut self, command: &Command) -> Result<Option<Command>, Refused> {
        let library = self.state().library();
        match command {
            Command::Step(path) => self.step(path.as_ref().unwrap_or(&Place::default()))?,
            Command::Forward => self.forward()?,
            Command::Back => self.back()?,
            Command::Undo => self.undo()?,
            Command::Redo => self.redo()?,
            Command::Goto(id) => self.goto(*id)?,
            Command::Node(node) => self.walk(*node)?,
            Command::Run(extent) => return Ok(self.run(extent, room_for(self.term()))?.map(Command::Run)),
            Command::RunUnbounded(extent) => return Ok(self.run(extent, NODES)?.map(Command::RunUnbounded)),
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
            Command::Calculus(calculus) => self.reread(library.calculus(calculus).map_err(Refused::Unknown)?)?,
            Command::Convert(calculus) => self.convert(library.calculus(calculus).map_err(Refused::Unknown)?)?,
            Command::Image => self.open_image()?,
            Command::Translation(translation) => {
                let translation =
                    library.translation(translation.as_deref().unwrap_or(CGPS.id)).map_err(Refused::Unknown)?;
                if *translation != CGPS {
                    Translator::new(translation, self.settings.successor, self.state().calculus)?;
                }
                self.reconfigure(|settings| settings.translation = Some(translation.id));
            }
            Command::Successor(successor) => self.reconfigure(|settings| settings.successor = *successor),
            Command::LazyPi(is_lazy) => {
                is_lazy.then(|| self.state().calculus.lazy_rules()).transpose().map_err(Refused::Unknown)?;
                self.reconfigure(|settings| settings.lazy_pi = *is_lazy);
                (self.reducts, self.display.list) = (None, None);
            }
            Command::Strategy(strategy) => {
                self.settings.strategy = self.state().calculus.admit(*strategy).map_err(Refused::Unknown)?;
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
            Command::Chapter(_) | Command::Pause(_) | Command::Begin => {}
        }
        Ok(None)
    }

    fn next_translation(&self, list: &[&'static Translation]) -> Result<&'static Translation, Refused> {
        let after = list.iter().skip_while(|translation| translation.id != self.translation().id).skip(1);
        let calculus = self.state().calculus;
        let next = after
            .chain(list)
            .copied()
            .find(|translation| translation.covers(calculus) && translation.id != self.translation().id);
        next.ok_or(Refused::NoOtherTranslation(calculus))
    }

    pub fn place_of(&self, redex: &Redex) -> Place {
        self.rules().place_of(self.term(), redex)
    }

    /// The redex of the present rules that has this one's place and name.
    fn same_redex(&self, redex: &Redex) -> Option<Redex> {
        let mut there = self
            .rules()
            .matching(self.term().at(&redex.path)?)
            .map(|found| Redex { path: redex.path.clone(), ..found });
        there.find(|found| found == redex)
    }

    /// Changes a setting that the images or the rules depend on. The same redex stays chosen.
    fn reconfigure(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.set_chosen(self.chosen.as_ref().and_then(|redex| self.same_redex(redex)));
    }
}
