//! The prelude, imports and the strategies of a first course in the stepper.

use super::*;
use std::fs;

#[test]
fn a_term_typed_in_from_the_gallery_has_the_prelude() {
    let mut stepper = sample("rule-beta");
    stepper.app.model = stepper.app.model.in_gallery();
    stepper.keys("eadd 2 2").shows("reads in lambda, with the prelude").keys("<Enter>").shows("add ⌜2⌝ ⌜2⌝");
    stepper.keys("n").shows("⌜4⌝");
}

#[test]
fn the_editor_offers_the_calculus_in_which_the_text_reads() {
    let mut stepper = on("{f [a]}");
    stepper.keys("e<Ctrl-U>f (g a)").shows("It reads in lambda: Tab").keys("<Tab>");
    assert_eq!(stepper.app.model.session.state().calculus.id, "lambda");
}

#[test]
fn a_weak_strategy_says_why_it_stopped() {
    on(r"(\x. \y. (\z. z) x) a").command("strategy name").keys("n").shows("step 1").says("call by name");
}

#[test]
fn a_recording_plays_without_the_files_that_were_imported() {
    let file = File::new("main.cut", "import \"more.cut\"\ntwice 2");
    let more = file.beside("more.cut");
    let recording = file.beside("talk.session");
    fs::write(&more, "import \"prelude\"\ntwice n = add n n").unwrap();
    let mut stepper = on("x");
    stepper.command(&format!("record {recording}")).command(&format!("open {}", file.name()));
    stepper.keys("n").shows("⌜4⌝").command("record");
    fs::remove_file(more).unwrap();
    let script = crate::presentation::session::SessionFile::read(&Source::open(recording.as_ref()).unwrap()).unwrap();
    assert_eq!(script.play(script.commands.len()).unwrap().term(), stepper.app.model.session.term());
}
