//! The problems of the ILTP library that lie in `../shared/corpora/iltp`, at ten seconds each. It fails if a verdict
//! contradicts the library's.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The verdict of the whole command, which includes writing and checking the term or the model.
fn verdict(problem: &Path) -> String {
    let output = tempfile::NamedTempFile::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutstep"));
    command.args(["prove", "--json", "--fuel", "3"]).arg(problem).stdout(Stdio::from(output.reopen().unwrap()));
    let mut child = command.spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > TIME_LIMIT {
            child.kill().unwrap();
            child.wait().unwrap();
            return "unknown".to_owned();
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    let answer: serde_json::Value = std::fs::read_to_string(output.path()).unwrap().parse().unwrap();
    answer["verdict"].as_str().unwrap().to_owned()
}

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpora/iltp");
    let Ok(entries) = std::fs::read_dir(&folder) else { return println!("there is no {}", folder.display()) };
    let mut problems: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    problems.retain(|path| path.extension().is_some_and(|ending| ending == "cut"));
    problems.sort();
    let mut decided = 0;
    for problem in &problems {
        let text = std::fs::read_to_string(problem).unwrap();
        let stated = text.lines().next().unwrap().rsplit(' ').next().unwrap();
        let start = Instant::now();
        let verdict = verdict(problem);
        println!(
            "{:16} {stated:12} {verdict:8} {:6.2} s",
            problem.file_name().unwrap().display(),
            start.elapsed().as_secs_f64()
        );
        assert!(!matches!((stated, verdict.as_str()), ("Theorem", "refuted") | ("Non-Theorem", "proved")));
        decided += usize::from(verdict != "unknown");
    }
    println!("{decided} of {} decided", problems.len());
}
