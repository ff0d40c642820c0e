//! Saving, reloading and recording.

use super::*;
use std::fs;
use std::time::{Duration, Instant};

#[test]
fn saving_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.cut");
    let (mut stepper, save) = (on("def id = \\x. x\n{y []}\nid"), format!("save {}", path.display()));
    stepper.command(&save).shows("saved").keys("<Enter>").command(&save).shows("exists").keys("n<Esc>");
    assert_eq!(fs::read_to_string(&path).unwrap(), "def id = \\x. x\n{y []}\nid\n");
    stepper.command(&save).keys("y").shows("saved");
    assert_eq!(fs::read_to_string(&path).unwrap(), "calculus jmse\ndef id = \\x. x\ny\nid\n");
    stepper.command(&format!("save {}/none/a.cut", folder.path().display())).shows("folder");
}

#[test]
fn the_prompt_exports() {
    let folder = tempfile::tempdir().unwrap();
    let (mut stepper, path) = (on("{y []}"), folder.path().join("a b.txt"));
    stepper.keys("<Enter>").command(&format!("export {} term", path.display())).shows("exported");
    assert_eq!(fs::read_to_string(&path).unwrap(), "y\n");
    stepper.command(&format!("export {}", path.display())).shows("exists").keys("y");
    assert!(fs::read_to_string(&path).unwrap().contains("→ε y"));
}

#[test]
fn a_saved_reduct_or_image_with_quantifiers_is_still_typed() {
    let folder = tempfile::tempdir().unwrap();
    for (name, keys) in [
        ("induction", "<Enter>"),
        ("induction", ":open image<Enter>"),
        ("leibniz", "<Enter>"),
        ("pairs", ":open image<Enter><Enter>"),
    ] {
        let path = folder.path().join(format!("{name}{}", keys.len()));
        sample(name).keys(keys).command(&format!("save {}", path.display()));
        on("x").command(&format!("open {}", path.display())).shows("Term · type");
    }
}

#[test]
fn a_file_that_changes_is_reloaded_and_the_history_stays() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "{y []}").unwrap();
    let mut stepper = on("x");
    stepper.command(&format!("open {}", file.path().display())).keys("<Enter>");
    for (text, shown) in [("{z [}", "not reloaded"), ("{z []}", "▸ ε {z []}")] {
        fs::write(&file, text).unwrap();
        stepper.app.file_changed();
        stepper.app.tick(Instant::now() + Duration::from_secs(1));
        stepper.shows(shown);
    }
    stepper.keys("u").shows("step 1").keys("u").shows("▸ ε {y []}");
}

#[test]
fn recording_starts_midway_and_is_written_at_each_action() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("demo.session");
    let mut stepper = on("{y []}");
    stepper
        .keys("<Enter>")
        .command(&format!("record {}", path.display()))
        .shows("● rec")
        .keys("u")
        .command("say 50% done");
    let written = "cutstep session 2\nsource name=-e\n| {y []}\nend\nstep root\nbegin\nundo\nsay 50% done\n";
    assert_eq!(fs::read_to_string(&path).unwrap(), written);
    stepper.command("record").lacks("● rec").keys("r");
    assert_eq!(fs::read_to_string(&path).unwrap(), written);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_the_stepper_goes_on() {
    let mut stepper = on(GARBAGE);
    stepper.app.recorder = Some(crate::session::Recorder::create("/dev/full".as_ref(), true).unwrap());
    stepper.keys("<Enter>").shows("the disk is full").keys("<Enter>").shows("step 2").shows("NOT recording");
}
