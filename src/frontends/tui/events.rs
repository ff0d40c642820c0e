//! The event loop. Its thread only passes messages and paints, so it can always answer.
//!
//! One worker makes the next state from a copy of the last, and another draws a copy. To stop either, the loop forgets
//! it and takes a new one, so work that is stuck in the system holds nothing up.

use super::app::{App, Input};
use super::busy::{Busy, Doing};
use crate::frontends::stepper::{Event, Frame, Mode, Seen};
use crate::logic::syntax::Expr;
use crate::presentation::session::{Key, Patience, TasksEnded, stop_tasks_past_budget};
use crate::support::work::{Control, Progress, Worker};
use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

/// Work that takes longer than this is shown, and can be stopped. The screen is also drawn this often while keys pour
/// in, or while a pane waits for a result.
const GLANCE: Duration = Duration::from_millis(50);
/// How long the end of the program waits for a run to keep its steps.
const GRACE: Duration = Duration::from_millis(30);

const LONGEST_WRITE: Duration = Duration::from_secs(10);

type JobId = u64;

pub enum Wake {
    Input(Input),
    Suspend,
    Updated(JobId, Box<App>),
    Drawn(JobId, Frame),
}

struct Job {
    id: JobId,
    control: Arc<Control>,
    started: Instant,
}

struct Drawing {
    job: Job,
    /// The term that it draws.
    term: Expr,
    /// It answers a key, and is no mere second look.
    is_answer: bool,
    tasks: TasksEnded,
}

pub struct Events {
    pub app: App,
    sender: Sender<Wake>,
    /// Each with the time at which it came.
    queue: VecDeque<(Input, Instant)>,
    updater: Worker,
    painter: Worker,
    jobs: JobId,
    updating: Option<Job>,
    drawing: Option<Drawing>,
    /// Since when the state has been newer than every frame that has been begun.
    stale: Option<Instant>,
    second_look: Option<Instant>,
    pub frame: Frame,
    /// The frame has not been painted yet.
    pub is_fresh: bool,
}

fn key_of(input: &Input) -> Option<Key> {
    if let Input::Event(Event::Key(key)) = input { Some(*key) } else { None }
}

fn is_end(input: &Input) -> bool {
    matches!(input, Input::End) || key_of(input) == Some(Key::Ctrl('c'))
}

impl Events {
    pub fn new(app: App, sender: Sender<Wake>) -> io::Result<Events> {
        Ok(Events {
            app,
            sender,
            queue: VecDeque::new(),
            updater: Worker::new()?,
            painter: Worker::new()?,
            jobs: 0,
            updating: None,
            drawing: None,
            stale: Some(Instant::now()),
            second_look: None,
            frame: Frame::default(),
            is_fresh: false,
        })
    }

    pub fn receive(&mut self, wake: Wake) {
        let now = Instant::now();
        match wake {
            Wake::Input(input) => self.queue.push_back((input, now)),
            Wake::Updated(id, app) => {
                let Some(job) = self.updating.take_if(|job| job.id == id) else { return };
                let seen = Seen { is_current: false, ..self.app.model.seen.clone() };
                self.app = *app;
                self.app.model.seen = seen;
                self.stale.get_or_insert(job.started);
            }
            Wake::Drawn(id, frame) => {
                let Some(drawing) = self.drawing.take_if(|drawing| drawing.job.id == id) else { return };
                let size = (frame.buffer.area.width, frame.buffer.area.height);
                let is_current = self.stale.is_none() && self.updating.is_none();
                self.app.model.seen = Seen { drawn: Arc::clone(&frame.drawn), size, is_current };
                self.second_look = drawing.tasks.may_have_missed_one().then(|| now + GLANCE);
                self.frame = frame;
                self.is_fresh = true;
            }
            Wake::Suspend => {}
        }
    }

    fn start<T: Send + 'static>(
        &mut self,
        is_update: bool,
        work: impl FnOnce() -> T + Send + 'static,
        wake: fn(JobId, T) -> Wake,
    ) -> Job {
        self.jobs += 1;
        let id = self.jobs;
        let sender = self.sender.clone();
        let worker = if is_update { &self.updater } else { &self.painter };
        // If no one receives it, the program is ending.
        let control = worker.start(work, move |done| done.map_or((), |done| sender.send(wake(id, done)).unwrap_or(())));
        Job { id, control, started: Instant::now() }
    }

    /// Starts and stops what is due. `size` is the window's.
    pub fn advance(&mut self, size: (u16, u16)) -> io::Result<()> {
        let now = Instant::now();
        self.interrupt(now)?;
        stop_tasks_past_budget();
        // A step is played only once the last has been seen.
        let is_seen = self.stale.is_none() && self.drawing.is_none();
        let beat = self.app.next_beat().filter(|due| *due <= now && is_seen).map(|_| Input::Beat(now));
        if self.updating.is_none()
            && !self.app.model.has_quit
            && let Some(input) = self.queue.pop_front().map(|(input, _)| input).or(beat)
        {
            let mut app = Box::new(self.app.clone());
            let work = move || {
                app.handle(input);
                app
            };
            self.updating = Some(self.start(true, work, Wake::Updated));
        }
        self.draw(size, now)
    }

    fn draw(&mut self, size: (u16, u16), now: Instant) -> io::Result<()> {
        let term = self.app.model.session.term().clone();
        let is_useless = |drawing: &mut Drawing| !drawing.term.is(&term) && now - drawing.job.started > 4 * GLANCE;
        if let Some(useless) = self.drawing.take_if(is_useless) {
            useless.job.control.stop();
            self.painter = Worker::new()?;
        }
        let is_answer = self.stale.is_some_and(|since| self.updating.is_none() || now - since > GLANCE);
        if self.drawing.is_none() && (is_answer || self.second_look.is_some_and(|due| due <= now)) {
            let model = self.app.model.clone();
            let tasks = TasksEnded::now();
            let job = self.start(false, move || model.draw(size, Patience::LooksAgain), Wake::Drawn);
            let job = Job { started: self.stale.take().unwrap_or(now), ..job };
            self.drawing = Some(Drawing { job, term, is_answer, tasks });
            self.second_look = None;
        }
        Ok(())
    }

    /// Lets a key that waits stop the work that it waits for.
    fn interrupt(&mut self, now: Instant) -> io::Result<()> {
        let Some(job) = self.updating.as_ref().filter(|job| now - job.started >= GLANCE) else { return Ok(()) };
        let progress = job.control.progress();
        // A `q` that was typed ahead means "afterwards". Nor does one throw away a file that is being made.
        let means_quit = |(input, came): &(Input, Instant)| {
            let is_impatient = *came > job.started + GLANCE && progress == Progress::Unknown;
            let is_key = !matches!(self.app.model.mode, Mode::Editor(_));
            is_key && key_of(input) == Some(Key::Char('q')) && (is_impatient || matches!(progress, Progress::Step(_)))
        };
        if self.queue.front().is_some_and(means_quit) {
            self.queue[0] = (Input::End, now);
        }
        let is_stop = |input: &Input| is_end(input) || key_of(input) == Some(Key::Esc);
        let Some(place) = self.queue.iter().position(|(input, _)| is_stop(input)) else { return Ok(()) };
        let is_end = is_end(&self.queue[place].0);
        let came = self.queue[place].1.max(job.started + GLANCE);
        let is_run = matches!(progress, Progress::Step(_));
        let lets_it_end = is_run && (job.control.ask_to_end() || is_end && now - came < GRACE);
        let is_stopped = !lets_it_end && job.control.stop();
        if !lets_it_end && !is_stopped {
            return Ok(());
        }
        // The keys before it were meant for what the work would have led to.
        let later = self.queue.split_off(place + usize::from(!is_end));
        self.queue.retain(|(input, _)| matches!(input, Input::FileChanged));
        self.queue.extend(later);
        if is_stopped {
            self.updating = None;
            self.updater = Worker::new()?;
            self.app.model.note_stop();
            self.stale.get_or_insert(now);
        }
        Ok(())
    }

    /// At the end: stops the work that is under way, or waits for it if it has begun to write a file.
    pub fn finish(&mut self, wakes: &Receiver<Wake>) {
        while self.updating.as_ref().is_some_and(|job| !job.control.stop()) {
            let Ok(wake) = wakes.recv_timeout(LONGEST_WRITE) else { return };
            self.receive(wake);
        }
    }

    /// What the footer says in place of the frame's own, if anything has kept a key waiting.
    pub fn busy(&self) -> Option<Busy> {
        let waiting = self.queue.iter().filter(|(input, _)| key_of(input).is_some()).count();
        let action = self.updating.as_ref().map(|job| match job.control.progress() {
            Progress::Step(_) if job.control.is_asked_to_end() => (Doing::Ending, job.started),
            progress => (Doing::Action(progress), job.started),
        });
        let answer = self.drawing.as_ref().filter(|drawing| drawing.is_answer).map(|drawing| drawing.job.started);
        let frame = answer.or(self.stale).filter(|_| self.updating.is_none()).map(|since| (Doing::Frame, since));
        let (doing, since) = action.or(frame).filter(|(_, since)| since.elapsed() >= GLANCE)?;
        Some(Busy::new(doing, since.elapsed(), waiting))
    }

    /// How long nothing needs doing unless something comes. `None` is for ever.
    pub fn patience(&self) -> Option<Duration> {
        if self.updating.is_some() || self.drawing.is_some() {
            return Some(GRACE / 2);
        }
        let due = self.app.next_beat().into_iter().chain(self.second_look).min()?;
        Some(due.saturating_duration_since(Instant::now()))
    }
}
