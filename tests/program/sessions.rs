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
        (START.replace("session 1", "session 2"), "stdin:1:1", "newer cutstep"),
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
