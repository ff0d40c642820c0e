//! `reduce` beside the `lambda_calculus` crate, each ratio from one run. It checks the counts first.
//!
//! The corpus is used where `../shared/corpora` is present. PLT Redex is used if `racket` is installed.

mod timing;

use criterion::BatchSize;
use lambda_calculus::{NOR, Term, Var, abs, app};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use timing::{command, median, milliseconds, workload};

/// Canonical text of a λ-term as the crate's term. Free names get indexes past the binders.
fn to_peer<'a>(words: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>, scope: &mut Vec<&'a str>) -> Term {
    let mut term: Option<Term> = None;
    while let Some(word) = words.next_if(|word| *word != ")") {
        let next = match word.strip_prefix('\\') {
            Some(binder) => {
                scope.push(binder.trim_end_matches('.'));
                let body = to_peer(words, scope);
                scope.pop();
                abs(body)
            }
            None if word == "(" => (to_peer(words, scope), words.next()).0,
            None => Var(scope.iter().rev().position(|name| *name == word).unwrap_or(scope.len()) + 1),
        };
        term = Some(term.into_iter().fold(next, |argument, function| app(function, argument)));
    }
    term.expect("canonical text has no empty brackets")
}

/// The times of the crate's reduction, of ours, and of our whole command.
fn lambda(file: &Path, expected: u64) -> [Duration; 3] {
    let ours = cutstep::read(&std::fs::read_to_string(file).unwrap(), Some("lambda")).unwrap();
    let spaced = |term: &cutstep::Term| term.to_string().replace('(', "( ").replace(')', " )");
    let theirs: Vec<Term> =
        ours.iter().map(|term| to_peer(&mut spaced(term).split(' ').peekable(), &mut Vec::new())).collect();
    let name = file.file_name().unwrap().display();
    let reduce = |terms: &mut Vec<Term>| {
        assert_eq!(terms.iter_mut().map(|term| term.reduce(NOR, 0) as u64).sum::<u64>(), expected)
    };
    let peer = median(&format!("the crate on {name}"), |bencher| {
        bencher.iter_batched_ref(|| theirs.clone(), reduce, BatchSize::PerIteration)
    });
    let normalise = |()| {
        let results: Vec<_> = ours.iter().map(|term| term.normalise(u64::MAX).unwrap()).collect();
        assert_eq!(results.iter().map(|(_, steps)| steps).sum::<u64>(), expected);
        results
    };
    let alone = median(&format!("cutstep on {name}"), |bencher| {
        bencher.iter_batched(|| (), normalise, BatchSize::PerIteration)
    });
    [peer, alone, command(&["reduce"], file, "steps", expected)]
}

/// The times of a Rust program that does nothing, and of our least command.
fn start() -> [Duration; 2] {
    let [source, nothing] = ["nothing.rs", "nothing"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    std::fs::write(&source, "fn main() {}").unwrap();
    assert!(Command::new("rustc").arg("-O").arg(source).arg("-o").arg(&nothing).status().unwrap().success());
    [("nothing", nothing), ("reduce -e x", env!("CARGO_BIN_EXE_cutstep").into())].map(|(name, program)| {
        let run = || assert!(Command::new(&program).args(["reduce", "-e", "x"]).output().unwrap().status.success());
        median(name, |bencher| bencher.iter(run))
    })
}

/// A λJmse term as the s-expression that the Redex model reads.
fn redex_seconds(task: &str, term: &str, expected: u64) -> Option<f64> {
    let script = format!("echo '{term}' | racket '{}' {task}", workload("jmse.rkt").display());
    let output = Command::new("sh").args(["-c", &script]).output().ok().filter(|output| output.status.success())?;
    let numbers: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert_eq!(numbers[0] as u64, expected);
    numbers.last().copied()
}

fn compare() {
    // Criterion reports as it goes, so the table waits until the end.
    let mut table = String::new();
    macro_rules! say {
        ($($line:tt)*) => { table += &(format!($($line)*) + "\n") };
    }
    let corpus =
        |name: &str| PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/corpora/lambda-n-ways").join(name);
    let files = [
        (corpus("lennart.lam"), 119_672),
        (corpus("random15.lam"), 3_439),
        (corpus("random20.lam"), 3_485),
        (workload("factorial.cut"), 283_316),
        (workload("tower.cut"), 192_756),
    ];
    say!("{:16}{:>12}{:>22}{:>22}", "workload", "the crate", "reduction alone", "whole command");
    let mut ratios: Vec<[f64; 2]> = Vec::new();
    for (file, steps) in files.iter().filter(|(file, _)| file.exists()) {
        let [peer, alone, whole] = lambda(file, *steps);
        let [first, second] = [alone, whole].map(|ours| peer.div_duration_f64(ours));
        let name = file.file_name().unwrap().to_string_lossy();
        say!(
            "{name:16}{:>12}{:>14}{first:7.1}×{:>14}{second:7.1}×",
            milliseconds(peer),
            milliseconds(alone),
            milliseconds(whole)
        );
        ratios.push([first, second]);
    }
    let [alone, whole] =
        [0, 1].map(|i| (ratios.iter().map(|ratio| ratio[i].ln()).sum::<f64>() / ratios.len() as f64).exp());
    say!("{:42}{alone:7.1}×{whole:21.1}×\n", "geometric mean");

    let [nothing, least] = start();
    let ratio = least.div_duration_f64(nothing);
    say!(
        "{:16}{:>12}  doing nothing {}, {ratio:.1} times as long\n",
        "reduce -e x",
        milliseconds(least),
        milliseconds(nothing)
    );

    let numeral = |n: usize| format!("(lam s (lam z {}z{}))", "(brace (cut s (cons ".repeat(n), " nil)))".repeat(n));
    for (name, task, field, count, [exponent, base]) in
        [("power-jmse.cut", "reduce", "steps", 510, [4, 4]), ("graph-jmse.cut", "graph", "nodes", 10_994, [2, 3])]
    {
        let ours = command(&[task], &workload(name), field, count);
        let peer =
            redex_seconds(task, &format!("(brace (cut {} (cons {} nil)))", numeral(exponent), numeral(base)), count);
        let beside = peer.map_or("PLT Redex is not installed".to_owned(), |peer| {
            format!("PLT Redex {peer:.1} s, {:.0}×", peer / ours.as_secs_f64())
        });
        say!("{name:16}{:>12}  {beside}", milliseconds(ours));
    }
    print!("\n{table}");
}

fn main() {
    // The crate recurses as deep as its result is.
    std::thread::Builder::new().stack_size(2 << 30).spawn(compare).unwrap().join().unwrap();
}
