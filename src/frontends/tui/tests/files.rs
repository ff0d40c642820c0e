//! Opening, reloading, and what may replace what.

use super::*;
use std::fs;

#[test]
fn saving_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.cut");
    let mut stepper = on("def id = \\x. x\n{y []}\nid");
    let save = format!("save {}", path.display());
    stepper.command(&save).shows("saved").keys("<Enter>").command(&save).shows("exists").keys("n<Esc>");
    assert_eq!(fs::read_to_string(&path).unwrap(), "def id = \\x. x\n{y []}\nid\n");
    stepper.command(&save).keys("y").shows("saved");
    assert_eq!(fs::read_to_string(&path).unwrap(), "calculus jmse\ndef id = \\x. x\ny\nid\n");
    stepper.command(&format!("save {}/none/a.cut", folder.path().display())).shows("folder");
}

#[test]
fn the_prompt_exports() {
    let folder = tempfile::tempdir().unwrap();
    let mut stepper = on("{y []}");
    let path = folder.path().join("a b.txt");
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
        stepper.input(Input::FileChanged).shows(shown);
    }
    stepper.keys("u").shows("step 1").keys("u").shows("▸ ε {y []}");
}

#[test]
#[cfg(unix)]
fn a_change_is_seen_in_a_folder_made_anew_and_through_a_replaced_link() {
    let file = File::new("first.cut", "a");
    let folder = file.folder.path().join("in");
    let link = file.folder.path().join("link.cut");
    let mut changes = crate::frontends::tui::watch::Changes::default();
    let mut is_told = || (0..3).filter(|_| changes.poll(std::slice::from_ref(&link))).count() == 1;
    std::os::unix::fs::symlink(&file.path, &link).unwrap();
    assert!(is_told() && !is_told());
    for text in ["bb", "ccc"] {
        fs::remove_dir_all(&folder).ok();
        fs::create_dir(&folder).and_then(|()| fs::write(folder.join("a.cut"), text)).unwrap();
        fs::remove_file(&link).and_then(|()| std::os::unix::fs::symlink("in/a.cut", &link)).unwrap();
        assert!(is_told() && !is_told());
    }
}

#[test]
fn no_export_or_recording_replaces_the_source_and_no_save_the_recording() {
    let file = File::new("a.txt", "{y []}");
    let alias = file.beside("alias.txt");
    let session = file.beside("a.session");
    fs::hard_link(&file.path, &alias).unwrap();
    let mut stepper = file.open();
    for line in [format!("export {}", file.name()), format!("record {}", file.name()), format!("export {alias}")] {
        stepper.command(&line).says("is the open source").keys("<Esc>");
    }
    stepper.command(&format!("record {session}")).command(&format!("save {session}")).says("is the recording");
    assert!(file.text() == "{y []}" && fs::read_to_string(session).unwrap().starts_with("cutstep session"));
}

#[test]
fn the_prompt_completes_the_name_of_a_file() {
    let file = File::new("lecture.cut", "{y []}");
    on("x").keys(":").event(Event::Paste(format!("open {}", file.beside("le")))).keys("<Tab><Enter>").shows("▸ ε");
}
