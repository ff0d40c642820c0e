//! Playing a recording in the stepper.

use super::*;
use crate::session::Script;
use crate::tui::Player;
use std::time::{Duration, Instant};

fn playing(is_presenting: bool) -> Driver {
    let text = format!(
        "cutstep session 1\nsource\n| {GARBAGE}\nend\nforward\nbegin\nsay Watch\npause 3\nforward\nstep\nnormalise\n"
    );
    let script = Script::read(&Source::new("demo", &text)).unwrap();
    let mut stepper = on("x");
    stepper.app.model.session = script.play(script.prelude()).unwrap();
    stepper.app.model.player = Some(Player::new(script, 1.0, is_presenting));
    stepper
}

#[test]
fn it_plays_pauses_steps_either_way_and_is_taken_over() {
    let mut stepper = playing(false);
    stepper.shows("12 units").shows("replay 0/5");
    (1..=3).for_each(|beat| stepper.app.handle(Input::Beat(Instant::now() + Duration::from_secs(10 * beat))));
    stepper.shows("Watch").shows("11 units").keys("<Space>+").shows("paused 3/5 ×2");
    stepper.keys("<→>").shows("step 1").keys("<←><←>").shows("12 units").keys("<Home>").lacks("Watch");
    stepper.keys("<Esc>j<Enter>").shows("11 units").shows("step 1").lacks("paused");
}

#[test]
fn a_presenter_gets_one_action_for_each_key() {
    let mut stepper = playing(true);
    stepper.app.handle(Input::Beat(Instant::now() + Duration::from_secs(100)));
    stepper
        .lacks("Watch")
        .keys("x")
        .shows("Watch")
        .keys("<PgDn>")
        .shows("11 units")
        .keys("<Space><Enter>")
        .shows("normal form")
        .shows("end 5/5");
}
