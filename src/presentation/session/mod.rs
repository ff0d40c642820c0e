//! A sitting at the stepper: its history, its settings, and the commands that change them.
//!
//! Keys, the prompt, replay and export all go through [`Session::apply`], and what it logs is the session file.
//! A session does no I/O, and a copy of one costs next to nothing.

mod action;
mod arguments;
mod building;
mod chain;
mod command;
mod cursor;
mod display;
mod file;
mod history;
mod input;
mod key;
mod lesson;
mod lesson_line;
mod memo;
mod mending;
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
mod version2;

pub use action::{Action, Content, Writing};
pub use building::Tactic;
pub use command::{Command, Extent, Opening};
pub use display::{Compared, DerivationView, Display, ImageView, Layout, List, Pane};
pub use file::{Script, header, is_session};
pub use history::{State, StateId, Via};
pub use key::Key;
pub use lesson::{Lesson, Paragraph, Stop};
pub use lesson_line::{LessonLine, numbers};
pub use mending::Recording;
pub use reducts::{Neighbour, Reducts};
pub use refused::Refused;
pub use running::{ending, room_for};
pub use saving::{Draft, Unsavable};
pub use scene::{Bound, SMALL_IMAGE, Scene};
pub use talk::{Cue, Moment};
pub use task::{Patience, TasksEnded, stop_tasks_past_budget};

use crate::logic::proving::Model;
use crate::logic::rewrite::{Place, Redex, Rules, Strategy};
use crate::logic::syntax::{Expr, Path};
use crate::logic::translate::{CGPS, CLASSICAL, Refusal, Successor, Translation, Translator};
use crate::presentation::document::{Notation, Pen};
use crate::support::limit::NODES;
use crate::support::source::Diagnostic;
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
    /// The model that the last command has found against the chosen goal.
    pub refutation: Option<Arc<Model>>,
    lemmas: rpds::VectorSync<building::Lemma>,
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
            refutation: None,
            lemmas: rpds::VectorSync::new_sync(),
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
        if !self.display.has_image {
            return Err(Refusal::Unavailable("no translation is chosen; `t` chooses one".to_owned()));
        }
        let state = &self.history[id];
        if state.unfinished.is_some() {
            return Err(Refusal::Unavailable("a term has an image only once its goals are filled".to_owned()));
        }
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
        let refutation = self.refutation.clone().filter(|_| command.is_remark());
        let mut next = Session { notice: None, refutation, ..self.clone() };
        let command = self.resolved(command)?;
        let logged = next.perform(&command)?.unwrap_or(command);
        next.log.push_back_mut(logged);
        *self = next;
        Ok(())
    }

    /// The same for a recorded command. The rest would play on another term if a run ended early.
    pub fn replay(&mut self, command: &Command) -> Result<(), Refused> {
        crate::support::work::whole(|| self.apply(command.clone()))
    }

    /// What a command means here, so that the log does not depend on what was chosen or listed.
    fn resolved(&self, command: Command) -> Result<Command, Refused> {
        Ok(match (command, self.display.list) {
            (Command::Step(None), Some((List::History, row))) => Command::Goto(self.history.rows()[row].0),
            (Command::Step(None), Some((List::Terms, row))) => Command::Term(row + 1),
            (Command::Step(None), Some((List::Graph, row))) => {
                Command::Node(self.reducts.as_ref().map_or(0, |reducts| reducts.shown[row].node))
            }
            (Command::Step(None), None) if self.unfinished().is_some() => self.picked_tactic().into(),
            (Command::Step(None), None) => Command::Step(Some(self.place_of(self.redex()?))),
            (Command::View(None), _) => Command::View(Some(self.display.next_view()?.to_owned())),
            (Command::Compare(None), _) => Command::Compare(Some(self.next_comparison())),
            (Command::Translation(None), _) if !self.display.has_image => {
                Command::Translation(Some(self.translation().id.to_owned()))
            }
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
            Command::Goal(text) => self.load(&self.opening_of_goal(text)?)?,
            Command::Tactic(tactic) => self.carry_out(tactic)?,
            Command::Name(name) => self.name_proof(name)?,
            Command::Image => self.open_image()?,
            Command::Translation(translation) => self.choose_translation(translation.as_deref().unwrap_or(CGPS.id))?,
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
            Command::Compare(compared) => self.compare(compared.unwrap_or_default())?,
            Command::Show(list) => self.show(*list),
            Command::Say(caption) => self.display.caption.clone_from(caption),
            Command::Chapter(title) => self.display.chapter.clone_from(title),
            // Played as a talk, a lesson shows its task as a caption.
            Command::Lesson(LessonLine::Task(task)) => self.display.caption.clone_from(task),
            Command::Lesson(_) | Command::Pause(_) | Command::Begin => {}
        }
        Ok(None)
    }

    fn choose_translation(&mut self, id: &str) -> Result<(), Refused> {
        let library = self.state().library();
        self.display.has_image = !library.means_no_translation(id);
        if !self.display.has_image {
            self.display.keep_focus_in_sight();
            self.reconfigure(|_| ());
            return Ok(());
        }
        let translation = library.translation(id).map_err(Refused::Unknown)?;
        if *translation != CGPS {
            Translator::new(translation, self.settings.successor, self.state().calculus)?;
        }
        self.reconfigure(|settings| settings.translation = Some(translation.id));
        Ok(())
    }

    /// Two translations where an image is in sight, unless a strategy has been chosen. Otherwise two strategies: by
    /// name and by value where the calculus has them.
    fn next_comparison(&self) -> Compared {
        let display = &self.display;
        let is_about_image = display.panes().contains(&Pane::Image)
            && (self.settings.strategy == Strategy::Outermost || display.focused == Pane::Image);
        let has_both = self.state().calculus.admit(Strategy::Name).is_ok();
        Compared::Strategies(match self.strategy() {
            _ if display.compared != Compared::Nothing => return Compared::Nothing,
            _ if is_about_image => return Compared::Translations,
            Strategy::Outermost | Strategy::Name | Strategy::Value if has_both => [Strategy::Name, Strategy::Value],
            Strategy::Outermost => [Strategy::Outermost, Strategy::Innermost],
            chosen => [Strategy::Outermost, chosen.seeded(0)],
        })
    }

    fn compare(&mut self, compared: Compared) -> Result<(), Refused> {
        if let Compared::Strategies(strategies) = compared {
            for strategy in strategies {
                self.state().calculus.admit(strategy).map_err(Refused::Unknown)?;
            }
            self.display.scroll = Default::default();
        }
        self.display.compared = compared;
        Ok(())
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
