//! The event loop. Its thread only passes messages and paints finished frames, so it always responds to a key.
//!
//! One worker thread does the *updates*: it handles an input on a copy of the state, and sends back the new state.
//! Another worker draws frames from a copy. To stop either worker, the loop abandons it and starts a new one, so work
//! that is stuck in a system call holds nothing up.
//!
//! A *run* is an update that takes many reduction steps, such as `normalise`. A run can be asked to end early and keep
//! its steps so far. A *task* computes a slow result for a part of the screen, on a thread of its own.

use super::app::{App, Input};
use super::busy::{Activity, Busy};
use crate::frontends::stepper::{Event, Frame, Mode, SeenFrame};
use crate::logic::syntax::Expr;
use crate::presentation::session::{Key, TasksEnded, WaitPolicy, stop_tasks_past_budget};
use crate::support::work::{Progress, WorkHandle, Worker};
use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

/// Work that takes longer than this is shown in the footer, and can be stopped. This is also the time between frames
/// while keys keep coming, or while the screen waits for a task.
const NOTICEABLE_DELAY: Duration = Duration::from_millis(50);
/// When the user quits during a run, the run has this long to finish with its steps so far. Then it is abandoned.
const WAIT_FOR_RUN_AT_EXIT: Duration = Duration::from_millis(30);

/// How often the loop wakes while a worker is busy.
const POLL_INTERVAL: Duration = Duration::from_millis(15);
/// When the user quits while an update is writing a file, the update has this long to finish.
const WAIT_FOR_WRITE_AT_EXIT: Duration = Duration::from_secs(10);

/// The number of an update or a frame. It distinguishes the awaited result from the late result of an abandoned worker.
type JobId = u64;

/// A message that wakes the event loop.
pub enum LoopMessage {
    Input(Input),
    /// The user has pressed Ctrl-Z. The caller of the loop handles this, since it owns the terminal.
    Suspend,
    Updated(JobId, Box<App>),
    Drawn(JobId, Frame),
}

enum WorkerKind {
    Updater,
    Drawer,
}

/// An update or a frame that a worker is busy with.
struct WorkerJob {
    id: JobId,
    handle: Arc<WorkHandle>,
    started: Instant,
}

struct DrawJob {
    job: WorkerJob,
    /// The term that is being drawn.
    term: Expr,
    /// Whether the frame shows a new state. Otherwise it redraws the same state, with the results of any tasks that
    /// have ended.
    shows_new_state: bool,
    /// How many tasks had ended when the frame was begun.
    tasks_ended: TasksEnded,
}

pub struct EventLoop {
    pub app: App,
    sender: Sender<LoopMessage>,
    /// The inputs that wait to be handled, each with the time at which it came.
    queue: VecDeque<(Input, Instant)>,
    updater: Worker,
    drawer: Worker,
    last_job_id: JobId,
    updating: Option<WorkerJob>,
    drawing: Option<DrawJob>,
    /// When the state first changed after the last frame was begun. It is `None` if no new frame is needed.
    stale_since: Option<Instant>,
    /// When to draw the same state again, because the last frame lacked the result of a task.
    redraw_due: Option<Instant>,
    /// The latest finished frame.
    pub frame: Frame,
    /// Whether `frame` has yet to be painted on the terminal.
    pub needs_painting: bool,
}

fn key_of(input: &Input) -> Option<Key> {
    if let Input::Event(Event::Key(key)) = input { Some(*key) } else { None }
}

fn is_quit(input: &Input) -> bool {
    matches!(input, Input::End) || key_of(input) == Some(Key::Ctrl('c'))
}

impl EventLoop {
    pub fn new(app: App, sender: Sender<LoopMessage>) -> io::Result<EventLoop> {
        Ok(EventLoop {
            app,
            sender,
            queue: VecDeque::new(),
            updater: Worker::new()?,
            drawer: Worker::new()?,
            last_job_id: 0,
            updating: None,
            drawing: None,
            stale_since: Some(Instant::now()),
            redraw_due: None,
            frame: Frame::default(),
            needs_painting: false,
        })
    }

    /// Queues an input, or takes in a worker's result. The result of an abandoned job is ignored.
    pub fn receive(&mut self, message: LoopMessage) {
        let now = Instant::now();
        match message {
            LoopMessage::Input(input) => self.queue.push_back((input, now)),
            LoopMessage::Updated(id, app) => {
                let Some(job) = self.updating.take_if(|job| job.id == id) else { return };
                // A frame may have been shown since the update copied the state, so the loop's own record of the shown
                // frame is kept.
                let seen = SeenFrame { is_current: false, ..self.app.model.seen.clone() };
                self.app = *app;
                self.app.model.seen = seen;
                self.stale_since.get_or_insert(job.started);
            }
            LoopMessage::Drawn(id, frame) => {
                let Some(drawing) = self.drawing.take_if(|drawing| drawing.job.id == id) else { return };
                let size = (frame.buffer.area.width, frame.buffer.area.height);
                let is_current = self.stale_since.is_none() && self.updating.is_none();
                self.app.model.seen = SeenFrame { drawn: Arc::clone(&frame.drawn), size, is_current };
                self.redraw_due = drawing.tasks_ended.may_have_missed_one().then(|| now + NOTICEABLE_DELAY);
                self.frame = frame;
                self.needs_painting = true;
            }
            LoopMessage::Suspend => {}
        }
    }

    /// Starts `work` on a worker. `to_message` makes the message that brings the result back to the loop.
    fn start_job<T: Send + 'static>(
        &mut self,
        worker: WorkerKind,
        work: impl FnOnce() -> T + Send + 'static,
        to_message: fn(JobId, T) -> LoopMessage,
    ) -> WorkerJob {
        self.last_job_id += 1;
        let id = self.last_job_id;
        let sender = self.sender.clone();
        let worker = match worker {
            WorkerKind::Updater => &self.updater,
            WorkerKind::Drawer => &self.drawer,
        };
        // Sending fails only if the program is ending, so the error is ignored.
        let handle = worker
            .start(work, move |result| result.map_or((), |result| sender.send(to_message(id, result)).unwrap_or(())));
        WorkerJob { id, handle, started: Instant::now() }
    }

    /// Starts the update and the frame that are due, and stops work that a key has interrupted. `size` is the window's
    /// columns and rows.
    pub fn advance(&mut self, size: (u16, u16)) -> io::Result<()> {
        let now = Instant::now();
        self.interrupt(now)?;
        stop_tasks_past_budget();
        // A *beat* is the input that says that the stepper's timer is due. It is held back until the current state has
        // been drawn, so that no automatic step goes unseen.
        let is_state_drawn = self.stale_since.is_none() && self.drawing.is_none();
        let beat = self.app.next_beat().filter(|due| *due <= now && is_state_drawn).map(|_| Input::Beat(now));
        if self.updating.is_none()
            && !self.app.model.has_quit
            && let Some(input) = self.queue.pop_front().map(|(input, _)| input).or(beat)
        {
            let mut app = Box::new(self.app.clone());
            let work = move || {
                app.handle(input);
                app
            };
            self.updating = Some(self.start_job(WorkerKind::Updater, work, LoopMessage::Updated));
        }
        self.draw(size, now)
    }

    /// Starts to draw a frame if one is due. A slow frame of a term that is no longer the current one is abandoned
    /// first.
    fn draw(&mut self, size: (u16, u16), now: Instant) -> io::Result<()> {
        let term = self.app.model.session.term().clone();
        let is_outdated = |drawing: &mut DrawJob| {
            !drawing.term.is_same_node(&term) && now - drawing.job.started > 4 * NOTICEABLE_DELAY
        };
        if let Some(outdated) = self.drawing.take_if(is_outdated) {
            outdated.job.handle.stop();
            self.drawer = Worker::new()?;
        }
        // While one update follows another, as when a key is held down, a frame is begun only now and then.
        let shows_new_state =
            self.stale_since.is_some_and(|since| self.updating.is_none() || now - since > NOTICEABLE_DELAY);
        if self.drawing.is_none() && (shows_new_state || self.redraw_due.is_some_and(|due| due <= now)) {
            let model = self.app.model.clone();
            let tasks_ended = TasksEnded::now();
            // With `Polls`, the frame is drawn without waiting for the tasks that have not ended.
            let work = move || model.draw(size, WaitPolicy::Polls);
            let job = self.start_job(WorkerKind::Drawer, work, LoopMessage::Drawn);
            // The frame's time counts from the change that it shows, since the user has been waiting from then.
            let job = WorkerJob { started: self.stale_since.take().unwrap_or(now), ..job };
            self.drawing = Some(DrawJob { job, term, shows_new_state, tasks_ended });
            self.redraw_due = None;
        }
        Ok(())
    }

    /// Stops the running update if `Esc` or a key that quits is waiting in the queue.
    fn interrupt(&mut self, now: Instant) -> io::Result<()> {
        let Some(job) = self.updating.as_ref().filter(|job| now - job.started >= NOTICEABLE_DELAY) else {
            return Ok(());
        };
        let progress = job.handle.progress();
        let is_run = matches!(progress, Progress::Step(_));
        let is_other_work = progress == Progress::Unknown;
        let busy_line_since = job.started + NOTICEABLE_DELAY;
        // A `q` at the front of the queue quits at once during a run. During other work, a `q` quits at once only if it
        // was pressed after the busy line appeared; an earlier `q` was typed ahead, and waits its turn. A `q` never
        // interrupts an export, and in the editor it is only a letter.
        let means_quit = |(input, arrival): &(Input, Instant)| {
            let is_pressed_while_busy = *arrival > busy_line_since;
            let q_is_a_command = !matches!(self.app.model.mode, Mode::Editor(_));
            let quits_at_once = is_run || (is_other_work && is_pressed_while_busy);
            q_is_a_command && key_of(input) == Some(Key::Char('q')) && quits_at_once
        };
        if self.queue.front().is_some_and(means_quit) {
            self.queue[0] = (Input::End, now);
        }
        let is_interruption = |input: &Input| is_quit(input) || key_of(input) == Some(Key::Esc);
        let Some(interruption_index) = self.queue.iter().position(|(input, _)| is_interruption(input)) else {
            return Ok(());
        };
        let wants_to_quit = is_quit(&self.queue[interruption_index].0);
        let interrupted_at = self.queue[interruption_index].1.max(busy_line_since);
        let is_waiting_at_exit = wants_to_quit && now - interrupted_at < WAIT_FOR_RUN_AT_EXIT;
        // The first interruption only asks a run to end with its steps so far. For a second interruption `ask_to_end`
        // is false, so the run is abandoned, unless the user is quitting and the run still has time to finish.
        let lets_run_finish = is_run && (job.handle.ask_to_end() || is_waiting_at_exit);
        // `stop` fails if the update has begun to write a file.
        let is_stopped = !lets_run_finish && job.handle.stop();
        if !lets_run_finish && !is_stopped {
            return Ok(());
        }
        // The keys before the interrupting key were meant for the result of the stopped work, so they are dropped. An
        // `Esc` is dropped too, whereas a request to quit stays in the queue.
        let later_inputs = self.queue.split_off(interruption_index + usize::from(!wants_to_quit));
        self.queue.retain(|(input, _)| matches!(input, Input::FileChanged));
        self.queue.extend(later_inputs);
        if is_stopped {
            self.updating = None;
            self.updater = Worker::new()?;
            self.app.model.note_interruption();
            self.stale_since.get_or_insert(now);
        }
        Ok(())
    }

    /// Stops the running update before the program ends, or waits for it if it has begun to write a file.
    pub fn finish(&mut self, messages: &Receiver<LoopMessage>) {
        while self.updating.as_ref().is_some_and(|job| !job.handle.stop()) {
            let Ok(message) = messages.recv_timeout(WAIT_FOR_WRITE_AT_EXIT) else { return };
            self.receive(message);
        }
    }

    /// Returns the line that replaces the footer, if an update or a frame has taken a noticeable time.
    pub fn busy(&self) -> Option<Busy> {
        let waiting_key_count = self.queue.iter().filter(|(input, _)| key_of(input).is_some()).count();
        let update_activity = self.updating.as_ref().map(|job| match job.handle.progress() {
            Progress::Step(_) if job.handle.is_asked_to_end() => (Activity::Ending, job.started),
            progress => (Activity::Action(progress), job.started),
        });
        let new_state_since =
            self.drawing.as_ref().filter(|drawing| drawing.shows_new_state).map(|drawing| drawing.job.started);
        let frame_activity = new_state_since.or(self.stale_since).map(|since| (Activity::Frame, since));
        let (activity, since) = update_activity.or(frame_activity)?;
        if since.elapsed() < NOTICEABLE_DELAY {
            return None;
        }
        Some(Busy::new(activity, since.elapsed(), waiting_key_count))
    }

    /// How long the loop may sleep if no message comes. `None` means that it may sleep for ever.
    pub fn idle_timeout(&self) -> Option<Duration> {
        if self.updating.is_some() || self.drawing.is_some() {
            return Some(POLL_INTERVAL);
        }
        let due = self.app.next_beat().into_iter().chain(self.redraw_due).min()?;
        Some(due.saturating_duration_since(Instant::now()))
    }
}
