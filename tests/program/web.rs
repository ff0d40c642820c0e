//! `link`, and the site that `web/build` writes, in Chromium.

use crate::support::{chromium, run};
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

const SITE: &str = "https://example.org/cutstep/";
/// A window of this size has 80 columns and 24 rows.
const AS_A_TERMINAL: &str = "784x500";
const PHONE: &str = "390x750";

/// What follows the `#` in the address that `link` prints.
fn address(args: &[&str]) -> String {
    let output = run(&[&["link", "--site", SITE], args].concat());
    assert_eq!(output.code, 0, "{}", output.err);
    output.out.trim().strip_prefix(&format!("{SITE}#")).unwrap().to_owned()
}

/// What the page shows after each action of `tests/browser/visitor.js`.
fn visit(size: &str, actions: Value) -> Vec<Value> {
    let mut node = Command::new("node");
    node.current_dir(env!("CARGO_MANIFEST_DIR"))
        .arg("tests/browser/visitor.js")
        .arg(chromium())
        .args(["target/web", size]);
    let mut node = node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    node.stdin.take().unwrap().write_all(actions.to_string().as_bytes()).unwrap();
    let report: Value = serde_json::from_slice(&node.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(report["faults"], json!([]));
    let seen = report["seen"].as_array().unwrap().clone();
    assert!(seen.iter().all(|seen| seen["fits"] == true && seen["elements"] == json!(["div", "span"])), "{seen:?}");
    seen
}

fn screen(seen: &Value) -> String {
    seen["rows"].as_array().unwrap().iter().map(|row| row.as_str().unwrap().trim_end().to_owned() + "\n").collect()
}

#[track_caller]
fn assert_shows(seen: &Value, text: &str) {
    let all = format!("{}{}", seen["problem"].as_str().unwrap_or_default(), screen(seen));
    assert!(all.contains(text), "no `{text}` in\n{all}");
}

#[test]
fn link_refuses_what_would_not_open() {
    let folder = tempfile::tempdir().unwrap();
    let (large, mut random) = (folder.path().join("large.cut"), fastrand::Rng::with_seed(1));
    std::fs::write(&large, format!("x -- {}", String::from_iter((0..90_000).map(|_| random.alphanumeric())))).unwrap();
    let deep = format!("{}x{}", "f (".repeat(400), ")".repeat(400));
    for (args, cause) in [
        (&["--site", "javascript:x", "-e", "x"][..], "--site takes the address"),
        (&["--site", SITE, "-e", "{x"], "never closed"),
        (&["--site", SITE, "-e", "x", "--replay"], "only a recorded session"),
        (&["--site", SITE, large.to_str().unwrap()], "60,000 characters"),
    ] {
        let output = run(&[&["link"], args].concat());
        assert!(output.code == 2 && output.out.is_empty() && output.err.contains(cause), "{cause}: {}", output.err);
    }
    assert!(address(&["-e", &deep]).starts_with("s="));
}

#[cfg(unix)]
#[test]
#[ignore = "needs chromium, playwright-core and web/build"]
fn on_the_site_seeded_keys_give_the_screens_of_the_terminal() {
    let named = [
        ("Enter", "\r"),
        ("Enter", "\r"),
        ("Enter", "\r"),
        ("Escape", "\x1b[27u"),
        ("Escape", "\x1b[27u"),
        ("Tab", "\t"),
        ("Shift+Tab", "\x1b[Z"),
        ("ArrowUp", "\x1b[A"),
        ("ArrowDown", "\x1b[B"),
        ("ArrowRight", "\x1b[C"),
        ("ArrowLeft", "\x1b[D"),
        ("PageDown", "\x1b[6~"),
        ("Backspace", "\x7f"),
    ];
    let letters = "jkur.,vtczxLhgfFl][ap?eQ:n";
    let keys: Vec<(&str, &str)> =
        (0..letters.len()).map(|place| &letters[place..=place]).map(|key| (key, key)).chain(named).collect();
    let inputs: [&[&str]; 6] = [
        &["-e", include_str!("../../samples/garbage.cut")],
        &["-e", r"(\f x. f (f x)) (\y. y) a"],
        &["-e", r"/\X. \x:X. {(/\Y. \y:Y. y) (X :: x :: [])}"],
        &["-e", r"mu a. <\x. x | y :: a>", "--with", "classical"],
        &["--goal", "(A -> B) -> (B -> C) -> A -> C"],
        &["--goal", "A & (B + C) -> A & B + A & C", "--ascii"],
    ];
    for (input, seed) in inputs.into_iter().zip(1..) {
        let mut random = fastrand::Rng::with_seed(seed);
        let pressed: Vec<(&str, &str)> = (0..80).map(|_| *random.choice(&keys).unwrap()).collect();
        let actions =
            [json!(["visit", address(input)])].into_iter().chain(pressed.iter().map(|key| json!(["key", key.0])));
        let seen = visit(AS_A_TERMINAL, actions.collect());
        let mut terminal = crate::terminal::Terminal::start(input);
        terminal.shows_just(&screen(&seen[0]));
        for ((_, bytes), seen) in pressed.iter().zip(&seen[1..]) {
            terminal.keys(bytes).shows_just(&screen(seen));
        }
        terminal.keys("\x03").ends_well();
    }
}

#[test]
#[ignore = "needs chromium, playwright-core and web/build"]
fn on_the_site_the_address_is_the_session() {
    let actions = json!([
        ["visit", "e={{f [a]} [{b []}]}"],
        ["click", "ε {b"],
        ["key", "Enter"],
        ["reload"],
        ["type", "e x"],
        ["reload"],
        ["visit", address(&["samples/demo.session", "--replay"])],
        ["until", "replay 2/"],
        ["visit", "learn"],
        ["type", "\n??"],
        ["visit", "learn"],
        ["select", "cutstep"]
    ]);
    let seen = visit("1366x640", actions);
    assert_shows(&seen[2], "{{f [a]} [b]}");
    assert_eq!([screen(&seen[3]), screen(&seen[5])], [screen(&seen[2]), screen(&seen[4])]);
    assert_ne!(screen(&seen[10]), screen(&seen[8]), "the progress in the course is kept");
    assert!(seen[11]["selected"].as_str().unwrap().starts_with("cutstep"), "{}", seen[11]);
    assert_eq!(screen(&visit("1366x640", json!([["visit", seen[2]["address"]]]))[0]), screen(&seen[2]));
}

#[test]
#[ignore = "needs chromium, playwright-core and web/build"]
fn on_the_site_files_are_picked_dropped_and_downloaded() {
    let markup = "<img src=x onerror=alert(1)>";
    let actions = json!([
        ["visit", ""],
        ["pick", ["samples/garbage.cut", "garbage.cut ·"]],
        ["drop", [[["<b>.cut", "{y []}"]], "<b>.cut"]],
        ["type", format!(":say {markup}\n\n")],
        ["download", ":save mine.cut\n"],
        ["type", "u:record talk.session\n\n"],
        ["download", ":record\n"],
        ["drop", [[[markup, "{y"]], "does not open"]],
        ["type", ":export a.png\n"]
    ]);
    let seen = visit("1366x640", actions);
    assert_shows(&seen[3], markup);
    assert_shows(&seen[8], "only the terminal's cutstep writes PNG");
    assert_eq!(seen[4]["download"], json!(["mine.cut", "calculus jmse\ny\n"]));
    let recorded = crate::support::run_on(&["replay", "-", "--json"], seen[6]["download"][1].as_str().unwrap());
    assert!(recorded.out.contains(r#""term":"y","steps":1"#), "{}{}", recorded.out, recorded.err);
}

#[test]
#[ignore = "needs chromium, playwright-core and web/build"]
fn on_the_site_long_work_can_be_stopped_and_each_limit_ends_in_a_message() {
    let whole = address(&["-e", "x"]);
    let actions = json!([
        ["visit", "e=exp 9 9 I a"],
        ["key", "Enter"],
        ["type", ":unbounded run 99999999"],
        ["interrupt", "Enter"],
        ["key", "Enter"],
        ["visit", whole[..whole.len() - 3]],
        ["visit", "e=x".repeat(30_000)],
        ["visit", "v9=x"],
        ["visit", format!("e={}x{}", "(".repeat(301), ")".repeat(301))],
        ["drop", [[["large.cut", " ".repeat(1_100_000)]], "1 MiB"]],
        ["visit", "e={y []}"],
        ["drop", [[["deep.cut", r"\x. ".repeat(100_000) + "x"]], "too deeply"]],
        ["key", "Enter"]
    ]);
    let seen = visit("1366x640", actions);
    let shown = [(3, "stopped"), (3, "step 1 "), (4, "step 2 "), (5, "cut off"), (6, "past the limit"), (7, "newer")];
    for (action, text) in shown.into_iter().chain([(8, "300 brackets"), (12, "normal form")]) {
        assert_shows(&seen[action], text);
    }
}

#[test]
#[ignore = "needs chromium, playwright-core and web/build"]
fn on_the_site_a_phone_has_tabs_and_builds_a_proof_by_touch() {
    let actions = json!([
        ["visit", ""],
        ["button", "type"],
        ["compose", "A -> B -> A"],
        ["button", "done"],
        ["button", "apply"],
        ["button", "auto"],
        ["tap", "Derivation"]
    ]);
    let seen = visit(PHONE, actions);
    assert_shows(&seen[3], "[Term]");
    assert_shows(&seen[5], "normal form");
    assert_shows(&seen[6], "[Derivation]");
}
