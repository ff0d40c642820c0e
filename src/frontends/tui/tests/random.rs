//! Seeded storms of keys, clicks and resizes.

use super::*;
use crate::logic::calculus;
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{SessionFile, table};

/// Commands that touch no file and do not end the test.
fn command_lines(stepper: &Driver) -> Vec<String> {
    let lines = |entry: &'static table::Entry| {
        let arguments =
            (entry.choices)(stepper.app.model.session.state()).into_iter().chain(["", "0", "2", "0.1", "99999", "値"]);
        arguments.map(move |argument| format!("{} {argument}", entry.name))
    };
    table::entries()
        .filter(|entry| !entry.arguments.contains("FILE") && !["quit", "learn"].contains(&entry.name))
        .flat_map(lines)
        .chain(["open image".to_owned()])
        .collect()
}

fn has_goal_without_prover(stepper: &Driver) -> bool {
    let state = stepper.app.model.session.state();
    state.unfinished.is_some() && crate::logic::proving::Logic::of(state.calculus).is_none()
}

fn storm(stepper: &mut Driver, random: &mut fastrand::Rng, events: usize) {
    let keys: Vec<Key> = table::entries()
        .flat_map(|entry| &entry.keys)
        .map(|(key, _)| *key)
        .filter(|key| !["q", "Ctrl-C", "o", ":"].contains(&key.to_string().as_str()))
        .collect();
    for _ in 0..events {
        let at = (random.u16(..stepper.size.0), random.u16(..stepper.size.1));
        match random.u8(..20) {
            0 => stepper.size = (random.u16(1..=130), random.u16(1..=45)),
            1 => stepper.size = (random.u16(1..=12), random.u16(1..=6)),
            2 | 3 => drop(stepper.click_at(at)),
            4 => drop(stepper.wheel(if random.bool() { -1 } else { 1 }, at)),
            5 | 6 => drop(stepper.keys("<Esc>")),
            // An image of an image soon makes every frame slow.
            7 | 8 if stepper.app.model.session.term().size() > 150 => drop(stepper.keys("<Esc>").command("goto 0")),
            // Where no prover decides, a search for a proof that does not exist spends all its fuel, which takes
            // seconds.
            _ if has_goal_without_prover(stepper) => drop(stepper.keys("<Esc>").command("goto 0")),
            7 | 8 => {
                let line = random.choice(command_lines(stepper)).unwrap();
                stepper.keys("<Esc>").command(&line).keys("<Esc>");
            }
            _ => drop(stepper.event(Event::Key(*random.choice(&keys).unwrap()))),
        }
    }
}

/// All of a session but its notice.
fn essence(session: &Session) -> String {
    let history = &session.history;
    let state = |id: usize| {
        let crate::presentation::session::State { calculus, problem, step, folds, .. } = &history[id];
        let links = (history.parent(id), history.redo(id));
        format!("{} {} {step} {folds:?} {links:?}\n", calculus.id, problem.expr.fingerprint())
    };
    let states: String = (0..history.len()).map(state).collect();
    let graph = session
        .reducts
        .as_ref()
        .map(|reducts| (reducts.root, Vec::from_iter(reducts.shown.iter().map(|near| near.node))));
    let place = (
        session.current,
        session.chosen_redex.as_ref().map(|redex| &redex.path),
        session.cursor_off_redex(),
        session.played_beta_step_count(),
    );
    format!("{states}{graph:?} {place:?} {:?} {:?} {}", session.display, session.settings, session.log.len())
}

fn weather(calculi: &[&calculus::Calculus]) {
    for calculus in calculi {
        let mut random = fastrand::Rng::with_seed(calculus.id.bytes().map(u64::from).sum());
        let sample = SAMPLES
            .iter()
            .filter(|sample| sample.calculus() == calculus.id)
            .min_by_key(|sample| sample.text.len())
            .unwrap();
        let mut stepper = open(sample.source());
        storm(&mut stepper, &mut random, 2000);
        let session = &stepper.app.model.session;
        assert!(session.log.len() > 300 && session.history.len() > 1, "{}: too little happened", calculus.id);
        let file: String = session.log.iter().map(|command| format!("{command}\n")).collect();
        let script = SessionFile::read(&Source::new("log", &format!("cutstep session 3\n{file}"))).unwrap();
        assert_eq!(essence(&script.play(usize::MAX).unwrap()), essence(session), "{}", calculus.id);
    }
}

#[test]
fn simply_typed_calculi_never_panic_and_replay_to_the_same_state() {
    weather(&calculus::PAPER_CALCULI[..6]);
}

#[test]
fn calculi_with_quantifiers_never_panic_and_replay_to_the_same_state() {
    weather(&calculus::PAPER_CALCULI[6..]);
}
