//! Playing a recording in the stepper.

use super::*;
use crate::frontends::stepper::Player;
use crate::presentation::session::SessionFile;
use std::time::{Duration, Instant};

fn playing(is_presenting: bool) -> Driver {
    let text = format!(
        "cutstep session 1\nsource\n| {GARBAGE}\nend\nforward\nbegin\nsay Watch\npause 3\nforward\nstep\nnormalise\n"
    );
    let script = SessionFile::read(&Source::new("demo", &text)).unwrap();
    let mut stepper = on("x");
    stepper.app.model.session = script.play_to_first_moment().unwrap();
    stepper.app.model.player = Some(Player::new(script, 1.0, is_presenting));
    stepper
}

#[test]
fn it_plays_pauses_steps_either_way_and_is_taken_over() {
    let mut stepper = playing(false);
    stepper.shows("12 units").shows("replay 0/4");
    (1..=2).for_each(|beat| stepper.app.handle(Input::Beat(Instant::now() + Duration::from_secs(10 * beat))));
    stepper.shows("Watch").shows("11 units").keys("<Space>+").shows("paused 2/4 ×2");
    stepper.keys("<→>").shows("step 1").keys("<←>").shows("11 units").keys("<Home>").lacks("Watch");
    stepper.keys("<Esc>j<Enter>").shows("11 units").shows("step 1").lacks("paused");
}

#[test]
fn a_presenter_gets_one_action_for_each_key() {
    let mut stepper = playing(true);
    stepper.app.handle(Input::Beat(Instant::now() + Duration::from_secs(100)));
    stepper.lacks("Watch").keys("x").shows("Watch").shows("12 units").shows("next: forward");
    stepper.keys("x").shows("Watch").shows("11 units").shows("next: a π-step");
    stepper.keys("<PgDn><Space>").shows("normal form").shows("end 4/4");
}

const TALK: &str = "cutstep session 3\n# For Monday\nsource\n| {{{h [p]} [q]} [r]}\nend\nchapter One\nstep 0\nchapter Two\nsay Closer\nfocus image\nview towers\nzoom\n# The last\nstep 0\n";

fn presenting(file: &File) -> Driver {
    let source = Source::open(&file.path).unwrap();
    let script = SessionFile::read(&source).unwrap();
    let mut stepper = on("x");
    stepper.app.model.session = script.play_to_first_moment().unwrap();
    stepper.app.model.player = Some(Player::new(script, 1.0, true).of_file(source));
    stepper
}

#[test]
fn a_presenter_jumps_between_chapters_and_comes_back_after_a_question() {
    let mut stepper = presenting(&File::new("talk.session", TALK));
    stepper
        .shows("One")
        .keys(" ")
        .shows("replay 1/3")
        .shows("next: chapter Two, focus image, view towers, zoom, \"Closer\"");
    stepper.keys(" ").shows("[CGPS]").shows("Closer").keys("<Esc>zuu").shows("step 0").shows("R: talk");
    stepper
        .keys("R")
        .shows("[CGPS]")
        .shows("replay 2/3")
        .keys("[")
        .shows("replay 0/3")
        .keys("]")
        .shows("replay 2/3")
        .keys("]<End>")
        .shows("end 3/3");
}

#[test]
fn a_session_is_mended_in_its_file_and_keeps_its_comments() {
    let file = File::new("talk.session", TALK);
    let mut stepper = presenting(&file);
    stepper.keys("  M").shows("zoom").keys("d");
    assert_eq!(file.text(), TALK.replace("zoom\n", ""));
    stepper.keys("uc<Ctrl-U>Nearer<Enter>").shows("Nearer").keys("jtThree<Enter>");
    assert_eq!(file.text(), TALK.replace("Closer", "Nearer").replace("zoom\n", "zoom\nchapter Three\n"));
    stepper.keys("uu");
    assert_eq!(file.text(), TALK);
    stepper.keys("kkkkkr").shows("rec").keys("u");
    assert!(
        file.text().contains("step 0\n# chapter Two\n") && file.text().ends_with("# step 0\nundo\n"),
        "{}",
        file.text()
    );
}

#[test]
fn a_mend_never_replaces_a_file_that_has_changed_and_shows_what_no_longer_plays() {
    let file = File::new("talk.session", TALK.replace("step 0\nchapter Two", "step 0.1\nchapter Two"));
    let mut stepper = presenting(&file);
    stepper.keys(" M").keys("j").shows("✗").shows("no redex at 0.1");
    std::fs::write(&file.path, TALK).unwrap();
    stepper.keys("d").shows("has changed");
    assert_eq!(file.text(), TALK);
}
