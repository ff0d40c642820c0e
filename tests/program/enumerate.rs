//! `enumerate`

use crate::support::{program, run, run_on, text};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

fn enumerate(options: &str) -> crate::support::Output {
    run(&["enumerate"].into_iter().chain(options.split(' ')).collect::<Vec<_>>())
}

fn count(options: &str) -> u128 {
    enumerate(&format!("{options} --count")).out.trim().parse().unwrap()
}

#[test]
fn the_counts_are_the_known_ones() {
    let by_size = |options: &str| (1..=12).map(|size| count(&format!("{options} --size {size}"))).collect::<Vec<_>>();
    assert_eq!(by_size("-c lambda"), [0, 1, 2, 4, 13, 42, 139, 506, 1915, 7558, 31092, 132170]);
    assert_eq!(by_size("-c lambda --typable"), [0, 1, 2, 3, 10, 34, 98, 339, 1263, 4626, 18099, 73782]);
    assert_eq!([count("-c jmse --size 11"), count("-c jmse --size 18")], [694, 1_635_129]);
    assert_eq!((0..=18).map(|size| count(&format!("-c jmse --size {size}"))).sum::<u128>(), 2_377_731);
}

#[test]
fn the_typable_terms_are_those_that_check_types() {
    let checked = run_on(&["check", "-c", "jmse", "--json", "-"], enumerate("-c jmse --size 10").out).lines();
    let typed: Vec<&str> =
        checked.iter().filter(|line| line["verdict"] == "typed").map(|line| text(&line["term"])).collect();
    assert_eq!(checked.len() as u128, count("-c jmse --size 10"));
    assert_eq!(enumerate("-c jmse --size 10 --typable").out.lines().collect::<Vec<_>>(), typed);
    assert_eq!(
        enumerate("-c jmse --size 10 --typable --json").lines().last().map(|line| text(&line["term"])),
        typed.last().copied()
    );
}

#[test]
fn a_term_that_needs_an_annotation_is_reported_and_not_counted() {
    let output = enumerate("-c lambda2 --size 7 --typable --count --json");
    let undecided = output.json()["undecided"].as_u64().unwrap();
    assert!(undecided > 0 && output.err.contains(&format!("{undecided} term")), "{}", output.err);
}

#[test]
fn the_shards_together_are_the_whole() {
    let sorted = |out: String| {
        let mut lines: Vec<String> = out.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let shards = (1..=3).map(|index| enumerate(&format!("-c jms --size 8 --shard {index}/3")).out).collect();
    assert_eq!(sorted(shards), sorted(enumerate("-c jms --size 8").out));
}

#[test]
fn it_streams_and_ends_quietly_when_the_reader_does() {
    let mut command = program();
    command.args(["enumerate", "-c", "jmse", "--size", "40"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(first.starts_with('\\'));
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn an_absurd_size_is_refused() {
    for (size, message) in
        [("64", "too many terms"), ("65", "at most 64"), ("-1", "at most 64"), ("99999999999999999999", "at most 64")]
    {
        let output = enumerate(&format!("-c lambda --size {size} --count"));
        assert!(output.code == 2 && output.err.contains(message), "{}", output.err);
    }
}

#[test]
fn open_terms_use_their_free_variables_and_random_ones_are_seeded() {
    assert_eq!(enumerate("-c lambda --size 2 --free 2").out, "\\x. x\n\\x. x1\n\\x. x2\n");
    let abstractions = enumerate("-c lambda --size 8").out.lines().filter(|term| term.starts_with('\\')).count();
    assert_eq!(count("-c lambda --size 7 --free 1"), abstractions as u128);
    let drawn = |seed: u8| enumerate(&format!("-c jmse --size 30 --free 1 --typable --random 8 --seed {seed}")).out;
    let checked = run_on(&["check", "-c", "jmse", "--json", "-"], drawn(1));
    assert_eq!((checked.code, checked.lines().len()), (0, 8));
    assert!(drawn(1) == drawn(1) && drawn(1) != drawn(2));
    assert!(enumerate("-c lambda --size 1 --random 1").err.contains("has no term"));
}
