//! The session file, through `replay --json`.

use crate::support::{run, run_on};
use serde_json::json;

const START: &str = "cutstep session 1\nsource\n| {{{h (p :: [])} (q :: [])} (r :: [])}\nend\n";

fn replay(text: impl AsRef<[u8]>) -> crate::support::Output {
    run_on(&["replay", "--json", "-"], text)
}

#[test]
fn a_stored_file_of_format_version_1_plays() {
    let end = run(&["replay", "--json", "tests/sessions/version-1.session"]).json();
    assert_eq!((&end["calculus"], &end["term"]), (&json!("jmse"), &json!("{f (a :: (x) g (x :: b :: []))}")));
    assert_eq!(end["steps"], 3);
}

#[test]
fn a_stored_file_of_format_version_2_plays() {
    let end = run(&["replay", "--json", "tests/sessions/version-2.session"]).json();
    assert_eq!((&end["term"], &end["steps"]), (&json!(r"\s. \z. {s ({s (z :: [])} :: [])}"), &json!(3)));
}

#[test]
fn a_source_of_format_version_2_keeps_the_term_that_its_steps_were_taken_on() {
    assert_eq!(run(&["replay", "--json", "tests/sessions/version-2-prelude.session"]).json()["term"], "then else b");
    let recursive = "source name=go.lam\n| let go = a; go = \\n. n go in go\nend\n";
    let term = |version| run_on(&["replay", "--json", "-"], format!("cutstep session {version}\n{recursive}")).json();
    assert_eq!(term(2)["term"], r"\n. n a");
    assert!(!crate::support::text(&term(3)["term"]).contains('a'));
}

#[test]
fn a_stored_file_of_format_version_3_plays() {
    assert_eq!(run(&["replay", "--json", "tests/sessions/version-3.session"]).json()["term"], "<hole, here>");
}

/// The last screen of a session of version 1 with these commands.
fn old_screen(commands: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("screen.txt");
    let args = ["export", "-", "--what", "screen", "-o", file.to_str().unwrap()];
    assert_eq!(run_on(&args, format!("{START}{}\n", commands.replace(';', "\n"))).code, 0);
    std::fs::read_to_string(file).unwrap()
}

#[test]
fn in_version_1_a_bare_view_or_translation_goes_through_the_list_that_it_did() {
    let seen = [
        ("view", "view names"),
        ("view;view", "view full"),
        ("focus image;view", "view colon"),
        ("focus image;view;view", "view raw"),
        ("focus image;in;view;view", "view typing"),
        ("focus image;view typing;view", "view compact"),
        ("focus derivation;view;view;view", "view cut"),
        ("translation;translation", "CPS-simple image"),
        ("translation cgps-simple;translation", "CGPS image"),
    ];
    for (commands, text) in seen {
        assert!(old_screen(commands).contains(text), "{commands}");
    }
}

#[test]
fn in_version_1_the_derivation_is_entered_at_its_root_and_the_graph_lists_every_node() {
    assert_eq!(replay(format!("{START}focus derivation\ndown\ndown\ndown\nstep\n")).json()["units"], 11);
    assert_eq!(replay(format!("{START}focus derivation\ndown\ndown\nstep\n")).json()["units"], 10);
    let two_plus_two = std::fs::read_to_string("tests/cases/lecture/arithmetic.cut").unwrap().replace('\n', "\n| ");
    let end = replay(format!("cutstep session 1\nsource\n| {two_plus_two}\nend\ngraph\nscroll 200\nup\nstep\n")).json();
    assert_eq!((&end["steps"], &end["units"]), (&json!(11), &json!(18)));
}

#[test]
fn a_session_that_is_cut_off_plays_up_to_the_cut() {
    let whole = format!("{START}step 0.0.0\nsource\n| {{y []}}\nend\nstep root\n");
    for length in START.len() - 1..=whole.len() {
        let (text, output) = (&whole[..length], replay(&whole[..length]));
        let steps = usize::from(text.contains("0.0.0\n") && !text.contains("[]}\nend") || text.ends_with("root\n"));
        assert_eq!((output.code, &output.json()["steps"]), (0, &json!(steps)), "{text}");
        assert_eq!(
            output.err.contains("cut off"),
            !["end", "end\n", "0.0.0\n", "root\n"].iter().any(|end| text.ends_with(end)),
            "{text}"
        );
    }
    assert!(replay(&START[..30]).err.contains("nothing to play"));
}

#[test]
fn a_wrong_session_is_refused_with_the_line_and_the_cause() {
    let wrong = [
        (format!("{START}stpe\n"), "stdin:5:1", "did you mean `step`"),
        (format!("{START}\nstep 1.1\n"), "stdin:6:1", "no redex at 1.1"),
        (format!("{START}pause soon\n"), "stdin:5:1", "pause SECONDS"),
        (format!("{START}save a.cut\n"), "stdin:5:1", "only at the prompt"),
        (format!("{START}open a.cut\n"), "stdin:5:1", "`source`"),
        (START.replace("session 1", "session 4"), "stdin:1:1", "newer cutstep"),
        (START.replace("| {{{", "| {{"), "stdin:2:1", "does not read"),
        (START.replace("end\n", "step\n"), "stdin:4:1", "`end`"),
        (START.replace("source", "source term=2"), "stdin:2:1", "terms 1 to 1"),
        ("{y []}".to_owned(), "stdin", "not a session"),
    ];
    for (text, place, cause) in wrong {
        let output = replay(&text);
        assert!(output.code == 2 && output.err.contains(place) && output.err.contains(cause), "{text}\n{}", output.err);
    }
}

#[test]
fn an_editor_may_change_its_spacing_and_line_ends() {
    let text = format!("{START}# a note\n\n  step\t0.0.0  \n");
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [text.clone().into_bytes(), format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(), utf16] {
        assert_eq!(replay(saved).json()["units"], 11);
    }
}

#[test]
fn a_session_may_be_larger_than_an_input() {
    let reload = format!("source\n| -- {}\n| {{y []}}\nend\n", "x".repeat(7 << 20));
    assert_eq!(replay(format!("cutstep session 2\n{}step\n", reload.repeat(10))).json()["term"], "y");
}
