//! Marking a class: 300 files of 20 exercises, of which a tenth have a wrong step.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

const STUDENTS: usize = 300;

fn cutstep(folder: &Path, args: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_cutstep")).current_dir(folder).args(args).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// The solutions, with one step left out of every tenth exercise.
fn answers(solutions: &str, student: usize) -> String {
    let exercise = |(number, text): (usize, &str)| {
        let is_left_out = |line: usize| line == 3 && (number + student).is_multiple_of(10);
        Vec::from_iter(text.lines().enumerate().filter(|(line, _)| !is_left_out(*line)).map(|(_, line)| line))
            .join("\n")
    };
    Vec::from_iter(solutions.split("\n\n").enumerate().map(exercise)).join("\n\n")
}

fn median_of_five(work: impl Fn()) -> Duration {
    let mut times = [(); 5].map(|()| {
        let start = Instant::now();
        work();
        start.elapsed()
    });
    times.sort();
    times[2]
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    cutstep(folder, &["worksheet", "--count", "20", "--steps", "6", "-o", "sheet.cut", "--solutions", "solutions.cut"]);
    let solutions = std::fs::read_to_string(folder.join("solutions.cut")).unwrap();
    let files: Vec<String> = (0..STUDENTS).map(|student| format!("{student}.cut")).collect();
    (0..)
        .zip(&files)
        .for_each(|(student, file)| std::fs::write(folder.join(file), answers(&solutions, student)).unwrap());
    let args: Vec<&str> =
        ["grade", "--csv", "--against", "sheet.cut"].into_iter().chain(files.iter().map(String::as_str)).collect();
    let table = cutstep(folder, &args);
    let right = table.matches(",ok,").count();
    let wrong = table.matches(",invalid,").count();
    assert_eq!(right + wrong, 20 * STUDENTS);
    let time = median_of_five(|| drop(cutstep(folder, &args)));
    println!("{STUDENTS} files, {right} right and {wrong} wrong: {:.2} s", time.as_secs_f64());
}
