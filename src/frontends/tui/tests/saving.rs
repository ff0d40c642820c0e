//! A save changes one term, reads back, and loses nothing.

use super::*;
use crate::frontends::tui::Recorder;
use crate::logic::notation::read;
use crate::logic::syntax::Expr;
use crate::presentation::session::SessionFile;
use std::fs;

const TALK: &str = "-- My talk\ncalculus jmse\ndef id = \\x. x\n\n-- First\n{id [a]}  -- here\n{y []}\n";

fn terms(name: &str) -> Vec<Expr> {
    let document = read(&Source::open(name.as_ref()).unwrap(), ReadOptions::default()).unwrap();
    document.items.into_iter().map(|item| item.problem.expr).collect()
}

#[test]
fn only_the_term_that_was_stepped_changes() {
    let file = File::new("talk.cut", TALK);
    let mut stepper = file.open();
    stepper.keys("<Enter>").command(&file.save()).keys("y").says("saved");
    assert_eq!(file.text(), TALK.replace("{id [a]}", "{a (x) x []}"));
    stepper.keys("]<Enter>").command(&file.save()).keys("y").input(Input::FileChanged).shows("step 1");
    assert_eq!(file.text(), TALK.replace("{id [a]}", "{a (x) x []}").replace("{y []}", "y"));
}

#[test]
fn a_term_that_has_no_place_in_the_file_is_refused_and_offered_another() {
    let ways = [
        (TALK, ":convert lmmt<Enter>"),
        (TALK, ":open image<Enter>"),
        (TALK, "e<Ctrl-U>f(a, z. z)<Enter>"),
        ("calculus jmse; {f [a]}", ":calculus 2jmse<Enter>"),
        ("def k = \\x. y; def y = \\z. z; k a", "<Enter>"),
    ];
    for (text, keys) in ways {
        let file = File::new("talk.cut", text);
        let mut stepper = file.open();
        let other = file.beside("talk-2.cut");
        stepper.keys(keys).command(&file.save()).says("not saved").says(&format!("`:save {other}`")).keys("<Esc>");
        stepper.command(&format!("save {other}")).says("saved");
        assert!(file.text() == text && terms(&other) == [stepper.app.model.session.term().clone()], "{keys}");
    }
}

#[test]
fn a_file_that_was_left_for_another_is_still_protected() {
    let file = File::new("talk.cut", TALK);
    file.open().command("open omega").command(&file.save()).says("not saved");
}

#[test]
fn an_edit_keeps_a_free_name_free() {
    let mut stepper = on("def k = \\x. y; def y = \\z. z; k a");
    let stepped = stepper.keys("<Enter>").app.model.session.term().clone();
    assert!(*stepper.keys("e<Enter>").app.model.session.term() == stepped);
}

#[test]
fn the_type_that_was_written_stays() {
    for (text, saved) in [
        ("type N = A -> A\n(\\x. x) (\\y. y) : N -> N\n", "type N = A -> A\nλy. y : N → N\n"),
        ("(\\x : (A -> A) -> A -> A. x) (\\y. y)\n", "λy. y : (A → A) → A → A\n"),
    ] {
        let file = File::new("a.cut", text);
        file.open().keys("<Enter>").command(&file.save()).keys("y");
        assert_eq!(file.text(), saved);
    }
}

#[test]
fn line_ends_and_the_encoding_stay() {
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str| windows(text).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let before = "-- é\na\n{y []}\nb\n";
    let after = "-- é\ncalculus jmse\na\ny\nb\n";
    for (before, after) in [(windows(before).into_bytes(), windows(after).into_bytes()), (utf16(before), utf16(after))]
    {
        let file = File::new("a.cut", before);
        file.open().keys("]<Enter>").command(&file.save()).keys("y");
        assert_eq!(fs::read(&file.path).unwrap(), after);
    }
}

#[test]
fn a_term_of_another_calculus_reads_from_a_lam_file() {
    let file = File::new("a.cut", "{f [a]}");
    let mut stepper = file.open();
    stepper.command(&format!("save {}", file.beside("a.lam")));
    assert!(terms(&file.beside("a.lam")) == [stepper.app.model.session.term().clone()]);
}

#[test]
fn an_outside_edit_is_never_overwritten() {
    for (edit, keys) in [("{z [} -- not finished", ""), ("{z []}", "u")] {
        let file = File::new("a.cut", "{y []}");
        let mut stepper = file.open();
        fs::write(&file.path, edit).unwrap();
        stepper.input(Input::FileChanged).keys(keys).command(&file.save()).says("not saved");
        assert_eq!(file.text(), edit);
    }
    let file = File::new("a.cut", "{y []}");
    let mut stepper = file.open();
    stepper.command(&file.save()).says("Replace it?");
    fs::write(&file.path, "{z []}").unwrap();
    stepper.keys("y").says("has changed since it was read");
}

#[test]
#[cfg(unix)]
fn a_file_keeps_its_links_owner_and_mode_and_a_read_only_one_its_text() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let file = File::new("a.cut", "calculus jmse\n{{y []} []}");
    // Only root can give a file away.
    std::os::unix::fs::chown(&file.path, Some(12345), Some(12345)).ok();
    fs::set_permissions(&file.path, fs::Permissions::from_mode(0o640)).unwrap();
    let looks = || file.path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = looks();
    let mut stepper = file.open();
    stepper.keys("<Enter>").command(&file.save()).keys("y");
    assert_eq!((looks(), file.text().as_str()), (before, "calculus jmse\n{y []}"));
    fs::hard_link(&file.path, file.beside("b.cut")).unwrap();
    stepper.keys("<Enter>").command(&file.save()).keys("y");
    assert_eq!(fs::read_to_string(file.beside("b.cut")).unwrap(), "calculus jmse\ny");
    fs::set_permissions(&file.path, fs::Permissions::from_mode(0o444)).unwrap();
    stepper.keys("u").command(&file.save()).says("read-only");
    assert!(file.text().ends_with("\ny") && fs::read_dir(file.folder.path()).unwrap().count() == 2);
}

/// Keys, saves, outside edits and kills, in a seeded order. A kill drops the stepper between two inputs.
#[test]
fn nothing_is_lost_in_a_storm() {
    let mut saves = 0;
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let file = File::new("talk.cut", TALK.replace("{y []}", "{{id [id]} [b]}"));
        let session = file.beside("talk.session");
        let mut notes = 0;
        let start = || {
            let mut stepper = file.open();
            stepper.app.record(Recorder::create(session.as_ref(), true).unwrap());
            stepper
        };
        let mut stepper = start();
        for _ in 0..120 {
            match random.u8(..14) {
                0 => {
                    notes += 1;
                    fs::write(&file.path, file.text().replace("(((\n", "") + &format!("-- note {notes}\n")).unwrap();
                }
                1 if random.u8(..4) == 0 => fs::write(&file.path, file.text() + "(((\n").unwrap(),
                1 | 2 => drop(stepper.input(Input::FileChanged)),
                3..=5 => {
                    let before = file.text();
                    stepper.command(&file.save());
                    if stepper.screen().contains("Replace it?") {
                        let model = &stepper.keys("y").app.model;
                        let mut others = terms(&file.name());
                        let term = model.session.state().input.to_open.term - 1;
                        assert!(others.remove(term) == *model.session.term());
                        let earlier = read(&Source::new("", &before), ReadOptions::default()).unwrap();
                        assert!(others == [earlier.items[1 - term].problem.expr.clone()]);
                        saves += 1;
                    } else {
                        assert_eq!(file.text(), before);
                        stepper.keys("<Esc>");
                    }
                }
                6 if random.bool() => fs::remove_file(&session).unwrap_or(()),
                6 => {
                    let Ok(text) = fs::read_to_string(&session) else { continue };
                    fs::write(file.beside("new"), text + "say Edited\n")
                        .and_then(|()| fs::rename(file.beside("new"), &session))
                        .unwrap();
                }
                7 if random.u8(..3) == 0 && !file.text().contains("(((") => {
                    let last = stepper.command("begin").app.model.session.clone();
                    drop(stepper);
                    let script = SessionFile::read(&Source::open(session.as_ref()).unwrap()).unwrap();
                    let played = script.play(usize::MAX).unwrap();
                    assert!(
                        (played.current, played.history.len()) == (last.current, last.history.len())
                            && played.term() == last.term()
                    );
                    stepper = start();
                }
                _ => drop(
                    stepper.keys(
                        random
                            .choice(["<Enter>", "<Enter>", "u", "]", "[", ".", "j", ":convert lmmt<Enter><Esc>"])
                            .unwrap(),
                    ),
                ),
            }
            let text = file.text();
            assert!(
                ["-- My talk\n", "def id = \\x. x\n", "-- First\n", "  -- here\n"]
                    .iter()
                    .all(|kept| text.contains(kept))
            );
            assert!((1..=notes).all(|note| text.contains(&format!("-- note {note}\n"))), "{text}");
            stepper.lacks("NOT recording");
        }
    }
    assert!(saves > 20, "{saves}");
}
