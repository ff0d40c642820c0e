//! The recording keeps up, or says that it does not.

use super::*;
use crate::frontends::tui::Recorder;
use crate::support::disk::WriteFailure;
use std::fs;

const WRITTEN: &str = "cutstep session 3\nsource name=-e\n| {y []}\nend\nstep root\nbegin\nundo\nsay 50% done\n";

fn recording() -> (File, Driver) {
    let file = File::new("demo.session", "");
    let mut stepper = on("{y []}");
    stepper
        .keys("<Enter>")
        .command(&format!("record {}", file.name()))
        .keys("y")
        .shows("● rec")
        .keys("u")
        .command("say 50% done");
    (file, stepper)
}

#[test]
fn it_starts_midway_and_is_written_at_each_action() {
    let (file, mut stepper) = recording();
    assert_eq!(file.text(), WRITTEN);
    stepper.command("record").lacks("● rec").keys("r");
    assert_eq!(file.text(), WRITTEN);
}

#[test]
fn it_goes_on_in_a_file_that_an_editor_has_saved_or_that_was_deleted() {
    let (file, mut stepper) = recording();
    let edited = WRITTEN.replace("say 50% done\n", "# mine\nsay Half done\npause 2\n").replace("step root", "step");
    fs::write(file.beside("new"), &edited).and_then(|()| fs::rename(file.beside("new"), &file.path)).unwrap();
    stepper.keys("r").shows("● rec");
    assert_eq!(file.text(), edited + "redo\n");
    fs::remove_file(&file.path).unwrap();
    stepper.keys("u").shows("● rec");
    assert_eq!(file.text(), format!("{WRITTEN}redo\nundo\n"));
}

#[test]
fn it_leaves_alone_a_file_whose_steps_were_changed_and_says_so() {
    let (file, mut stepper) = recording();
    fs::write(&file.path, WRITTEN.replace("undo\n", "")).unwrap();
    stepper.keys("r").shows("NOT recording").says("another program has changed its steps");
    assert_eq!(file.text(), WRITTEN.replace("undo\n", ""));
    stepper.command(&format!("record {}", file.name())).keys("y").shows("● rec");
    assert_eq!(file.text(), format!("{WRITTEN}redo\nbegin\n"));
}

#[test]
fn only_one_stepper_records_to_a_file() {
    let (file, _first) = recording();
    assert!(Recorder::create(&file.path, true).is_err_and(|unwritten| matches!(unwritten.cause, WriteFailure::InUse)));
    on("a").command(&format!("record {}", file.name())).keys("y").says("another cutstep is recording");
    assert_eq!(file.text(), WRITTEN);
}

#[test]
fn with_nothing_to_record_no_file_is_touched() {
    let file = File::new("old.session", WRITTEN);
    for path in [file.name(), file.beside("new.session")] {
        let mut gallery = sample("rule-beta");
        gallery.app.model = gallery.app.model.in_gallery();
        gallery.app.record(Recorder::create(path.as_ref(), true).unwrap());
        gallery.keys("jq");
    }
    assert!(file.text() == WRITTEN && fs::read_dir(file.folder.path()).unwrap().count() == 1);
}

#[test]
fn carrying_on_a_session_of_version_1_keeps_its_comments() {
    let file = File::new("old.session", "cutstep session 1\nsource\n| {y []}\nend\n# Names now\nview\nnormalise");
    let script = crate::presentation::session::SessionFile::read(&Source::open(&file.path).unwrap()).unwrap();
    let mut stepper = on("x");
    stepper.app.model.session = script.play(usize::MAX).unwrap();
    stepper.app.record(Recorder::resume(&file.path, &stepper.app.model.session.log).unwrap());
    stepper.keys("u");
    let upgraded = "cutstep session 3\nsource\n| {y []}\nend\n# Names now\nview full\nbegin\nview names\nunbounded normalise\nundo\n";
    assert_eq!(file.text(), upgraded);
}

#[test]
fn an_upgraded_session_says_which_sources_are_uncorrected() {
    let sources = "source prelude\n| I a\nend\nsource prelude\n| Z f\nend\n";
    let file = Source::new("old.session", &format!("cutstep session 2\n{sources}"));
    let upgraded = file.edited(&crate::presentation::session::SessionFile::read(&file).unwrap().upgrade);
    assert_eq!(
        upgraded.text,
        "cutstep session 3\nsource prelude\n| I a\nend\nsource uncorrected prelude\n| Z f\nend\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_the_stepper_goes_on() {
    let mut stepper = on(GARBAGE);
    stepper.app.record(Recorder::create("/dev/full".as_ref(), true).unwrap());
    stepper.shows("the disk is full").keys("<Enter><Enter>").shows("step 2").shows("NOT recording");
}
