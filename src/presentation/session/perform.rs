//! Carries out the commands of the stepper. Every change to a session goes through [`Session::apply`].
//!
//! A command is first *resolved*: a missing argument is filled in from the screen, so that `step` becomes, say,
//! `step 0.1`. The resolved command is then performed and logged. A *run* is a command that takes many steps, such as
//! `normalise`.

use super::{Command, CommandError, Compared, LessonLine, List, Session};
use crate::logic::rewrite::RedexName;
use crate::logic::translate::{CGPS, Translator};

impl Session {
    /// Carries a command out, and logs it. The work is done on a copy of the session, so a command that fails or is
    /// stopped changes nothing.
    pub fn apply(&mut self, command: Command) -> Result<(), CommandError> {
        // A countermodel stays on the screen through captions, pauses and other remarks, and goes at any other command.
        let refutation = self.refutation.clone().filter(|_| command.is_remark());
        let mut next = Session { notice: None, refutation, ..self.clone() };
        let command = self.resolved(command)?;
        let logged = next.perform(&command)?.unwrap_or(command);
        next.log.push_back_mut(logged);
        *self = next;
        Ok(())
    }

    /// Applies a recorded command. A run is not allowed to end early here, because the later commands would then play
    /// on another term.
    pub fn replay(&mut self, command: &Command) -> Result<(), CommandError> {
        crate::support::work::run_to_end(|| self.apply(command.clone()))
    }

    /// Fills in a command's missing argument from the screen, so that the log does not depend on which redex was chosen
    /// or which list was shown.
    fn resolved(&self, command: Command) -> Result<Command, CommandError> {
        Ok(match (command, self.display.list) {
            // While a list is shown, a bare `step` goes to what the selected row of the list names.
            (Command::Step(None), Some((List::History, row))) => Command::Goto(self.history.rows()[row].0),
            (Command::Step(None), Some((List::Terms, row))) => Command::Term(row + 1),
            (Command::Step(None), Some((List::Graph, row))) => {
                Command::Node(self.reducts.as_ref().map_or(0, |reducts| reducts.shown[row].node))
            }
            // While the term is a proof with goals (`?`) left, a bare `step` applies the selected tactic.
            (Command::Step(None), None) if self.unfinished().is_some() => self.picked_tactic().into(),
            (Command::Step(None), None) => Command::Step(Some(self.redex_name_of(self.redex()?))),
            (Command::View(None), _) => {
                Command::View(Some(self.display.next_view().ok_or(CommandError::NoView)?.to_owned()))
            }
            (Command::Compare(None), _) => Command::Compare(Some(self.display.next_comparison(
                self.state().calculus,
                self.settings.strategy,
                self.strategy(),
            ))),
            // If the image (the translated term) is hidden, the command brings it back, and does not go on to the next
            // translation.
            (Command::Translation(None), _) if !self.display.has_image => {
                Command::Translation(Some(self.translation().id.to_owned()))
            }
            (Command::Translation(None), _) => Command::Translation(Some(
                self.settings.next_translation(self.state(), &self.state().library().all_translations())?.id.to_owned(),
            )),
            (Command::Layout(None), _) => Command::Layout(Some(self.display.next_layout())),
            (other, _) => other,
        })
    }

    /// Does what a resolved command says. For a run, this returns the command to log instead, which repeats exactly the
    /// steps that were taken.
    fn perform(&mut self, command: &Command) -> Result<Option<Command>, CommandError> {
        let library = self.state().library();
        let calculus = self.state().calculus;
        match command {
            Command::Step(redex_name) => self.step(redex_name.as_ref().unwrap_or(&RedexName::default()))?,
            Command::Forward => self.forward()?,
            Command::Back => self.back()?,
            Command::Undo => self.undo()?,
            Command::Redo => self.redo()?,
            Command::Goto(id) => self.goto(*id)?,
            Command::Node(node) => self.walk_to_node(*node)?,
            Command::Run(run) => return Ok(Some(Command::Run(self.run(run)?))),
            Command::Skip(names) => self.notice = Some(self.settings.skip(calculus, names)?),
            Command::Choose(redex_name) => self.choose(redex_name)?,
            Command::Down => self.move_by(1)?,
            Command::Up => self.move_by(-1)?,
            Command::Out => self.move_out()?,
            Command::In => self.move_in()?,
            Command::Scroll(rows) => self.scroll(*rows)?,
            Command::Fold => self.fold()?,
            Command::Unfold => self.history[self.current].folds.clear(),
            Command::Source(to_open) => self.load(to_open)?,
            Command::Term(number) => self.start(self.state().other_term(*number)?),
            Command::Calculus(name) => {
                let other = library.calculus(name).map_err(CommandError::unknown)?;
                self.load(&self.state().portable_draft().to_open(Some(other)))?;
            }
            Command::Convert(name) => {
                let other = library.calculus(name).map_err(CommandError::unknown)?;
                self.start(self.state().converted(other)?);
            }
            Command::Goal(text) => self.load(&self.source_for_goal(text)?)?,
            Command::Tactic(tactic) => self.apply_tactic(tactic)?,
            Command::Name(name) => self.name_proof(name)?,
            Command::Image => self.start(self.state().image(self.translator()?)?),
            Command::Translation(translation) => self.choose_translation(translation.as_deref().unwrap_or(CGPS.id))?,
            // The successor is the λ-term `s` that a translation wraps around its dummy argument, as in `s(G)`.
            Command::Successor(successor) => self.reconfigure(|settings| settings.successor = *successor),
            Command::LazyPi(is_lazy) => {
                // This refuses the lazy variant of the rule π in a calculus that has no such variant.
                if *is_lazy {
                    calculus.lazy_rules().map_err(CommandError::unknown)?;
                }
                self.reconfigure(|settings| settings.lazy_pi = *is_lazy);
                self.reducts = None;
                self.display.list = None;
            }
            Command::Strategy(strategy) => {
                self.settings.strategy = calculus.check_strategy(*strategy).map_err(CommandError::unknown)?;
                // Arriving at the same state again chooses the redex that the new strategy would take.
                self.arrive_at(self.current);
            }
            Command::Focus(pane) => self.display.focus(*pane),
            Command::Zoom => self.display.is_zoomed ^= true,
            Command::Layout(layout) => self.display.lay_out(layout.unwrap_or_default()),
            Command::Explain => self.display.shows_glossary ^= true,
            Command::View(name) => self.notice = Some(self.display.view(name.as_deref()).ok_or(CommandError::NoView)?),
            Command::Compare(compared) => self.compare(compared.unwrap_or_default())?,
            Command::Show(list) => self.show(*list),
            Command::Say(caption) => self.display.caption.clone_from(caption),
            Command::Chapter(title) => self.display.chapter.clone_from(title),
            // When a lesson is played as an ordinary recording, its task is shown as a caption.
            Command::Lesson(LessonLine::Task(task)) => self.display.caption.clone_from(task),
            Command::Lesson(_) | Command::Pause(_) | Command::Begin => {}
        }
        Ok(None)
    }

    /// Chooses the translation with this id. The id `none` hides the image.
    fn choose_translation(&mut self, id: &str) -> Result<(), CommandError> {
        let library = self.state().library();
        self.display.has_image = !library.means_no_translation(id);
        if !self.display.has_image {
            self.display.keep_focus_in_sight();
            // No setting changes here, but `reconfigure` also sets the chosen redex afresh.
            self.reconfigure(|_| ());
            return Ok(());
        }
        let translation = library.translation(id).map_err(CommandError::unknown)?;
        // A translation that does not apply to this calculus is refused, but the default translation, `CGPS`, can
        // always be chosen.
        if *translation != CGPS {
            Translator::new(translation, self.settings.successor, self.state().calculus)?;
        }
        self.reconfigure(|settings| settings.translation = Some(translation.id));
        Ok(())
    }

    fn compare(&mut self, compared: Compared) -> Result<(), CommandError> {
        if let Compared::Strategies(strategies) = compared {
            for strategy in strategies {
                self.state().calculus.check_strategy(strategy).map_err(CommandError::unknown)?;
            }
            self.display.scroll = Default::default();
        }
        self.display.compared = compared;
        Ok(())
    }
}
