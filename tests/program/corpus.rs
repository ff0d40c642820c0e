//! The λ-terms of Stephanie Weirich's lambda-n-ways, which lie outside the repository.

use crate::support::{assert_same, run};
use serde_json::Value;
use std::path::{Path, PathBuf};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpora/lambda-n-ways")
}

/// The step counts that a file states in its comments.
fn stated_steps(file: &Path) -> Vec<u64> {
    let text = std::fs::read_to_string(file).unwrap();
    text.lines().filter_map(|line| line.strip_prefix("-- numSubsts:")).map(|n| n.trim().parse().unwrap()).collect()
}

fn reduced(file: &Path) -> Vec<Value> {
    let output = run(&["reduce", "--json", file.to_str().unwrap()]);
    assert_eq!(output.code, 0, "{}: {}", file.display(), output.err);
    output.lines()
}

#[test]
#[ignore = "needs ../shared/corpora/lambda-n-ways"]
fn every_term_reaches_its_normal_form_in_the_stated_steps() {
    let (mut terms, mut counts) = (0, 0);
    for entry in std::fs::read_dir(folder()).unwrap() {
        let normal_file = entry.unwrap().path();
        let Some(name) = normal_file.file_name().unwrap().to_str().unwrap().strip_suffix(".nf.lam") else { continue };
        let file = folder().join(format!("{name}.lam"));
        let (results, normal_forms) = (reduced(&file), reduced(&normal_file));
        assert_eq!(results.len(), normal_forms.len(), "{name}");
        for (result, normal) in results.iter().zip(&normal_forms) {
            assert_same("lambda", &result["result"], &normal["term"]);
        }
        // The comment of lennart.lam also counts its 25 `let`s, which cost no step here.
        let stated =
            if name == "lennart" { vec![119_672] } else { [stated_steps(&file), stated_steps(&normal_file)].concat() };
        if !stated.is_empty() {
            let steps: Vec<u64> = results.iter().map(|result| result["steps"].as_u64().unwrap()).collect();
            assert_eq!(steps, stated, "{name}");
        }
        (terms, counts) = (terms + results.len(), counts + stated.len());
    }
    assert!(terms >= counts && counts > 400, "only {terms} terms and {counts} step counts");
}

#[test]
#[ignore = "needs ../shared/corpora/lambda-n-ways"]
fn a_missing_semicolon_is_pointed_at() {
    let output = run(&["reduce", folder().join("fact5.lam").to_str().unwrap()]);
    assert_eq!(output.code, 2);
    assert!(output.err.contains("`;` is missing") && output.err.contains("fact5.lam:4:19"), "{}", output.err);
}

/// The tests of Ranjit Jhala's elsa. A file's folder gives the verdict of each of its chains.
#[test]
#[ignore = "needs ../shared/corpora"]
fn elsas_files_get_elsas_verdicts() {
    let folders = [
        ("ok", "ok"),
        ("invalid", "invalid"),
        ("further", "unfinished"),
        ("dupdefn", "unreadable"),
        ("dupeval", "unreadable"),
    ];
    let verdicts = |file: &Path| -> Vec<Value> {
        run(&["grade", "--json", file.to_str().unwrap()]).lines().iter().map(|line| line["verdict"].clone()).collect()
    };
    let (corpus, mut chains) = (folder().with_file_name("elsa"), 0);
    for (folder, verdict) in folders {
        for file in std::fs::read_dir(corpus.join(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            let got = verdicts(&file);
            assert!(!got.is_empty() && got.iter().all(|got| got == verdict), "{}: {got:?}", file.display());
            chains += got.len();
        }
    }
    assert!(chains > 40);
    // The steps of the first are right, but it is an `eval` that ends in a redex.
    assert_eq!(verdicts(&corpus.join("timeout/diverge.lc")), ["unfinished", "invalid"]);
}
