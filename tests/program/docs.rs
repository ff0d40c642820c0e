//! Every `console` block of the README and the manual, run as a reader would run it.
//!
//! A line that starts with `$ ` is a command for `sh`. The lines up to the next one are what it
//! writes, standard output and then standard error. A line `…` stands for any lines.

use crate::support::{run, run_on};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Example<'a> {
    line: usize,
    command: &'a str,
    expected: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut examples, mut block_start) = (Vec::new(), None);
    for (line, text) in (1..).zip(page.lines()) {
        match (block_start, text.strip_prefix("$ ")) {
            (None, _) => block_start = (text == "```console").then_some(examples.len()),
            _ if text == "```" => block_start = None,
            (_, Some(command)) => examples.push(Example { line, command, expected: Vec::new() }),
            (Some(start), None) => {
                let example = examples[start..].last_mut();
                example
                    .unwrap_or_else(|| panic!("line {line} is output with no command"))
                    .expected
                    .push(text.trim_end());
            }
        }
    }
    examples
}

fn matches(expected: &[&str], got: &[&str]) -> bool {
    match expected.split_first() {
        None => got.is_empty(),
        Some((&"…", rest)) => (0..=got.len()).any(|skipped| matches(rest, &got[skipped..])),
        Some((line, rest)) => got.first() == Some(line) && matches(rest, &got[1..]),
    }
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn shell(command: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_cutstep")).parent().unwrap().to_owned();
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([programs].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let mut sh = Command::new("sh");
    sh.args(["-c", command]).current_dir(folder).env("PATH", path).env_remove("NO_COLOR").env_remove("COLUMNS");
    let output = sh.stdin(Stdio::null()).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// What stands between backticks.
fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn each_part_of_the_paper_leads_to_a_file_and_a_command() {
    let theory = page("docs/theory.md");
    let rows: Vec<Vec<&str>> = theory
        .lines()
        .filter(|line| line.contains(".rs`") || line.contains(".theory`"))
        .map(|line| line.split(" | ").collect())
        .collect();
    assert!(rows.len() > 20);
    for row in rows {
        quoted(row[2]).for_each(|file| assert!(!page(&format!("src/{file}")).is_empty()));
        for command in quoted(row[3]) {
            let small: &[&str] = if command.starts_with("verify") { &["--size", "5"] } else { &[] };
            let output = run(&[&command.split(' ').collect::<Vec<_>>(), small].concat());
            assert_eq!((output.code, output.err.as_str()), (i32::from(command.contains("fails")), ""), "{command}");
        }
    }
}

#[test]
fn the_sample_files_of_the_manual_read() {
    let block = |name: &str, start: &str| {
        start.to_owned() + page(name).split(start).nth(1).unwrap().split("```").next().unwrap()
    };
    assert_eq!(run_on(&["check", "--json", "-"], block("docs/language.md", "-- Church")).json()["type"], "A -> A");
    assert_eq!(
        run_on(&["replay", "--json", "-"], block("docs/recording.md", "cutstep session 3\n")).json()["steps"],
        1
    );
}

/// The lines of `sh` blocks that open the stepper, each on a terminal.
#[test]
#[cfg(unix)]
fn every_interactive_example_opens() {
    let (folder, mut tried) = (tempfile::tempdir().unwrap(), 0);
    std::os::unix::fs::symlink(concat!(env!("CARGO_MANIFEST_DIR"), "/samples"), folder.path().join("samples")).unwrap();
    for text in ["README.md", "docs/tutorial.md", "docs/stepper.md", "docs/recording.md"].map(page) {
        let lines = text.split("```sh\n").skip(1).flat_map(|block| block.split("```").next().unwrap().lines());
        for line in lines
            .map(|line| line.replace("cargo run --release --", "cutstep"))
            .filter(|line| !line.starts_with("cargo"))
        {
            let script = format!("cd \"$1\"; {}", line.replacen("cutstep", "\"$0\"", 1));
            crate::terminal::Terminal::shell(&script, &[folder.path().to_str().unwrap()])
                .shows("q quit")
                .keys("q")
                .ends_well();
            tried += 1;
        }
    }
    assert!(tried > 10);
}

#[test]
#[cfg(unix)]
fn the_tutorials_keys_show_what_it_says() {
    let (tutorial, mut terminal) =
        (page("docs/tutorial.md"), crate::terminal::Terminal::start(&["samples/garbage.cut"]));
    terminal.shows("13 units");
    for (keys, seen) in
        tutorial.lines().filter(|line| line.starts_with("| `")).filter_map(|line| line.split_once(" | "))
    {
        for key in quoted(keys) {
            // An escape that is followed at once by a letter would be that letter with Alt.
            match key {
                "Esc" => terminal.keys("\x1b").shows("Redexes"),
                key => terminal.keys(&key.replace("Enter", "\r")),
            };
        }
        terminal.shows(quoted(seen).next().unwrap());
    }
    terminal.shows("collapsed").keys("e\x15{(\\x. x) [a]}\r").shows("▸ β").keys("q").ends_well();
}

#[test]
fn every_example_prints_what_its_page_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = files_in(&root.join("docs")).filter(|file| file.extension().is_some_and(|extension| extension == "md"));
    let (mut tried, mut wrong) = (0, Vec::new());
    for page in pages.chain([root.join("README.md")]) {
        // The examples of one page share a folder, so that one may read what another wrote.
        let folder = tempfile::tempdir().unwrap();
        let samples = folder.path().join("samples");
        std::fs::create_dir_all(samples.join("course")).unwrap();
        let originals = ["samples", "samples/course"].into_iter().flat_map(|own| files_in(&root.join(own)));
        for sample in originals.filter(|sample| sample.is_file()) {
            std::fs::copy(&sample, folder.path().join(sample.strip_prefix(root).unwrap())).unwrap();
        }
        for Example { line, command, expected } in examples(&std::fs::read_to_string(&page).unwrap()) {
            let got = shell(command, folder.path());
            if !matches(&expected, &got.lines().map(str::trim_end).collect::<Vec<_>>()) {
                wrong.push(format!("{}:{line}: `{command}` prints\n{got}", page.display()));
            }
            tried += 1;
        }
    }
    assert!(tried > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_ellipsis_skips_lines_and_nothing_else_does() {
    let page = "$ prose\n```console\n$ one\na\n…\nd\n$ two\n```\n```sh\n$ not run\n```";
    let [one, two] = &examples(page)[..] else { panic!("the page has two examples") };
    assert_eq!((one.line, one.command, two.command), (3, "one", "two"));
    assert!(matches(&one.expected, &["a", "b", "c", "d"]) && matches(&one.expected, &["a", "d"]));
    assert!(!matches(&one.expected, &["a", "d", "e"]) && !matches(&two.expected, &["a"]));
}
