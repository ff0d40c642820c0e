//! Deep input works, and input past a limit is refused by the limit's name.

use crate::support::{Output, run_on, text};

const LEVELS: usize = 200_000;

fn nested(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(LEVELS), close.repeat(LEVELS))
}

fn on(command: &str, input: &str) -> Output {
    run_on(&[command, "--json", "-"], input)
}

/// The input reads, prints, types and reduces in so many steps.
#[track_caller]
fn works(input: &str, steps: usize) {
    assert_eq!(on("check", input).json()["verdict"], "typed");
    let reduced = on("reduce", input).json();
    assert_eq!((text(&reduced["outcome"]), reduced["steps"].as_u64()), ("normal", Some(steps as u64)));
}

#[test]
fn parentheses() {
    let input = nested("(", "x", ")");
    assert_eq!(on("redexes", &input).json()["term"], "x");
    assert_eq!(on("translate", &nested("let a = ", "x", " in a")).json()["units"], 1);
}

#[test]
fn binders() {
    works(&nested("\\x. ", "(\\y. y) x", ""), 1);
    works(&nested("/\\X. ", "\\x. x", ""), 0);
    assert_eq!(on("simulate", &nested("\\x. ", "{x []}", "")).json()["redexes"][0]["verdict"], "strict");
}

#[test]
fn braces() {
    works(&nested("{", "f", " (a :: [])}"), LEVELS - 1);
}

#[test]
fn arguments() {
    works(&nested("(\\x. x) ", "a", ""), LEVELS);
    assert_eq!(run_on(&["convert", "--to", "lmmt", "--json", "-"], nested("f (", "a", ")")).code, 0);
}

#[test]
fn list_elements() {
    works(&format!("\\y. {{a {}(y :: [])}}", "(x) x ".repeat(LEVELS)), LEVELS);
    assert_eq!(on("graph", &format!("{{f ({}(x) x [])}}", "a :: ".repeat(LEVELS))).json()["nodes"], 2);
}

#[test]
fn a_long_untypable_row_is_called_untypable() {
    let identities = "(\\x. x) ".repeat(30_000);
    for input in [format!("{identities} (\\x. x x)"), format!("(\\x. x x) {identities}")] {
        assert_eq!(on("check", &input).json()["verdict"], "untypable");
    }
}

#[test]
fn a_deep_term_that_loses_its_type_is_printed_without_annotations() {
    let theory = tempfile::Builder::new().suffix(".theory").tempfile().unwrap();
    std::fs::write(theory.path(), "calculus mine extends lambda\nwithout beta\nrule lose: (\\x. t) u => u u").unwrap();
    let command = ["reduce", "--annotated", "--json", "-c", "mine", "--load", theory.path().to_str().unwrap(), "-"];
    let output = run_on(&command, format!("{}(\\y. y) x", "\\x. ".repeat(300_000)));
    assert!(output.code == 0 && output.err.contains("lost the term's type"), "{}", output.err);
    assert!(output.out.contains("\\x. x x\""));
}

#[test]
fn a_long_run_of_steps_under_an_inner_binder_reaches_its_normal_form() {
    let chain = format!("(\\z. z) ({}x :: [])", "(\\z. z) :: ".repeat(20_000));
    let cases = [
        (format!("{{y ((\\x. {{{chain}}}) :: [])}}"), "{y ((\\x. x) :: [])}"),
        (format!("{{y (a :: (x) {chain})}}"), "{y (a :: [])}"),
    ];
    let variant = tempfile::Builder::new().suffix(".theory").tempfile().unwrap();
    std::fs::write(variant.path(), "calculus mine extends jmse\nwithout epsilon\nrule empty: {t []} => t").unwrap();
    let in_the_variant = ["reduce", "--json", "-c", "mine", "--load", variant.path().to_str().unwrap(), "-"];
    for (input, normal) in cases {
        for reduced in [on("reduce", &input).json(), run_on(&in_the_variant, &input).json()] {
            assert_eq!((text(&reduced["result"]), reduced["steps"].as_u64()), (normal, Some(40_003)));
        }
    }
}

#[test]
fn the_bound_of_nested_redexes_is_found_though_it_is_quadratic() {
    for n in [10, 20_000] {
        let input = format!("{}x{}", "{(\\z. z) (".repeat(n), " :: [])}".repeat(n));
        assert_eq!(run_on(&["translate", "--bound", "--json", "-"], input).json()["bound"], n * n + 11 * n + 1);
    }
}

#[test]
#[cfg(unix)]
fn the_stepper_counts_an_image_that_it_could_never_write() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, nested("{", "f", " (a :: [])}")).unwrap();
    let units = |n: usize| format!("{} units", n * (n + 1) / 2 + 2 * n + 1);
    let mut terminal = crate::terminal::Terminal::start(&[file.path().to_str().unwrap()]);
    terminal
        .shows(&units(LEVELS))
        .keys("\r")
        .shows("step 1")
        .shows("RSel")
        .keys("k\r")
        .shows("step 2")
        .keys("q")
        .ends_well();
}

#[test]
fn many_terms_each_have_their_own_declarations() {
    let input: String = (0..20_000).map(|i| format!("assume a{i} : T{i}x\na{i}\n")).collect();
    let lines = on("check", &input).lines();
    assert!(lines.len() == 20_000 && lines.iter().enumerate().all(|(i, line)| line["type"] == format!("T{i}x")));
}

#[test]
fn each_refusal_names_its_limit() {
    let doubling = |keyword: &str, between: &str| {
        (0..40).map(|i| format!("{keyword} A{} = A{i} {between} A{i}\n", i + 1)).collect::<String>()
    };
    let open: String = (0..40).map(|i| format!("let a{} = \\z. a{i} a{i} in ", i + 1)).collect();
    let braces = |levels: usize| format!("{}f{}", "{".repeat(levels), " (a :: [])}".repeat(levels));
    let refused = [
        ("check", " ".repeat(64 << 20) + "x", "64 MiB"),
        ("check", "(".repeat(250_001), "250,000 brackets"),
        ("check", doubling("def", "") + "A40", "expression is past the size limit"),
        ("check", format!("\\a0. {open}a40"), "expression is past the size limit"),
        ("check", doubling("type", "->") + "x : A40", "type is past the size limit"),
        ("check", format!("{}y{}", "(\\x. \\p. p x x) (".repeat(40), ")".repeat(40)), "type is past the size limit"),
        ("check", (0..101).fold("x".to_owned(), |term, i| format!("({term} : A{i})")), "100 different types"),
        ("translate", braces(5000), "image is past the size limit"),
        ("redexes", braces(30_000), "1 GiB"),
        ("simulate", braces(1000), "work limit"),
    ];
    for (command, input, limit) in refused {
        let output = on(command, &input);
        assert!(output.code == 2 && output.out.is_empty() && output.err.contains(limit), "{limit}: {}", output.err);
    }
}

#[test]
fn a_term_that_outgrows_the_limit_ends_with_the_last_that_fits() {
    let doubling =
        format!("{{y {}x []}}", "(x) {x (x :: x :: x :: x :: x :: x :: x :: x :: x :: [])} ".repeat(12) + "(x) ");
    let output = run_on(&["reduce", "-"], doubling);
    assert!(output.code == 1 && output.out.contains("limit: no normal form after 6 steps"), "{}", output.out);
}
