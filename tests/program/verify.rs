//! `verify`

use crate::support::{Output, json_of, list, run, text};
use serde_json::json;

fn verify(options: &str) -> Output {
    run(&["verify"].into_iter().chain(options.split(' ')).collect::<Vec<_>>())
}

#[test]
fn the_weaker_translations_fail_at_the_known_sizes_and_not_before() {
    for (claim, with, size, rule, verdict) in
        [("simulation", "cps", 5, "epsilon", "collapsed"), ("weak-simulation", "cps-simple", 8, "beta", "fails")]
    {
        let up_to = |size: usize| verify(&format!("{claim} -c jmse --with {with} --size {size} --json"));
        assert!(up_to(size - 1).code == 0 && up_to(size - 1).json()["holds"] != false);
        let (smallest, among_many) = (up_to(size), up_to(18).json());
        let found = &smallest.json()["counterexample"];
        assert_eq!((smallest.code, &among_many["holds"], &among_many["counterexample"]), (1, &json!(false), found));
        let term = text(&found["term"]);
        assert_eq!(found["command"], format!("cutstep -c jmse --with {with} -e '{term}'"));
        let step = json_of(&["simulate", "-c", "jmse", "--with", with], term)["redexes"][0].clone();
        assert_eq!([&step["rule"], &step["path"], &step["verdict"]], [&found["rule"], &found["path"], &json!(verdict)]);
        assert_eq!(found["rule"], rule);
    }
}

#[test]
fn a_row_counts_the_terms_and_the_steps_that_tested_it() {
    let terms: String =
        (1..=9).map(|size| run(&["enumerate", "-c", "jmse", "--size", &size.to_string()]).out).collect();
    let redexes: Vec<usize> = run(&["redexes", "-c", "jmse", "--json", "-e", &terms])
        .lines()
        .iter()
        .map(|line| list(&line["redexes"]).len())
        .collect();
    let row = verify("simulation -c jmse --size 9 --json").json();
    let expected = [redexes.len(), redexes.iter().filter(|count| **count > 0).count(), redexes.iter().sum(), 0];
    assert_eq!(json!([row["terms"], row["tested"], row["checks"], row["undecided"]]), json!(expected));
}

#[test]
fn a_row_says_what_it_skipped_and_which_cases_it_met() {
    let classical = verify("simulation -c lmmt --size 13 --json").json();
    assert_eq!([&classical["skipped"], &classical["scope"]], [&json!(1716), &json!("the intuitionistic fragment")]);
    let cases = classical["cases"].as_object().unwrap();
    assert_eq!(classical["checks"], cases.values().map(|count| count.as_u64().unwrap()).sum::<u64>());
    let untested = verify("simulation -c jmse --size 3 --json").json();
    assert!(untested["holds"].is_null() && untested["checks"] == 0);
    let small = verify("local-confluence -c j --size 12 --json").json();
    assert!(small["added"] == 0 && list(&small["unmet"]).contains(&json!("pi/pi")));
    assert!(verify("local-confluence -c j --size 12").out.contains("never met"));
}

#[test]
fn a_property_is_tried_on_given_terms_and_on_chosen_rules() {
    let given = |options: &[&str]| {
        json_of(&[&["verify", "simulation", "--with", "cps"], options].concat(), r"{(\x. {x []}) [a]}; y")
    };
    assert_eq!([&given(&[])["holds"], &given(&[])["counterexample"]["rule"]], [&json!(false), &json!("epsilon")]);
    let beta = given(&["--rules", "beta"]);
    assert_eq!([&beta["holds"], &beta["terms"], &beta["cases"]], [&json!(true), &json!(2), &json!({"beta": 1})]);
    assert_eq!(verify("confluence -c lmmt-free --size 14 --rules pi,beta --json").json()["holds"], true);
    assert_eq!(json_of(&["graph", "--rules", "epsilon"], r"{(\x. {x []}) [a]}")["nodes"], 2);
}

#[test]
fn the_shards_add_up_to_the_whole() {
    for sample in ["--size 10", "--random 40 --seed 7"] {
        let row = |shard: &str| verify(&format!("subject-reduction -c jmse {sample} --shard {shard} --json")).json();
        let (whole, shards) = (row("1/1"), ["1/3", "2/3", "3/3"].map(row));
        for field in ["terms", "tested", "checks"] {
            assert_eq!(whole[field], shards.iter().map(|shard| shard[field].as_u64().unwrap()).sum::<u64>());
        }
    }
}

#[test]
fn every_claim_comes_out_as_expected() {
    let output = verify("--size 6 --json");
    let rows = output.lines();
    assert_eq!((output.code, output.err.as_str()), (0, ""));
    assert!(
        rows.iter().all(|row| row["holds"] == if row["checks"] == 0 { json!(null) } else { row["expected"].clone() })
    );
    assert!(rows.iter().all(|row| row["counterexample"].is_object() == (row["expected"] == false)));
    assert_eq!(rows.iter().filter(|row| row["expected"] == false).count(), 14);
}

#[test]
fn the_append_of_j_takes_generalised_arguments() {
    let row = verify("append -c j --size 10 --json").json();
    assert!(row["holds"] == true && row["checks"].as_u64() > Some(100), "{row}");
}

#[test]
fn bad_input_gets_its_reason() {
    for (options, message) in [
        ("simulaton", "did you mean `simulation`?"),
        ("soundness", "the properties are simulation, weak-simulation,"),
        ("dagger -c jmse", "`dagger` does not apply to jmse; it applies to jms"),
        ("simulation -c lambda2", "does not apply to lambda2"),
        ("simulation -c jmse --with cgps-lean", "these calculi have it: lambda, j"),
        ("lemma --with cps-simple", "it applies to cgps, cps"),
        ("confluence --with cps", "speaks of no translation"),
        ("confluence -c jmse --lazy-pi", "jmse has no lazy π"),
        ("-c lambdah", "name a property"),
        ("--shard 0/4", "the shards are 1 to 4"),
        ("--shard 5/4", "the shards are 1 to 4"),
        ("--shard 1/0", "I from 1 to N"),
        ("--size 1000", "at most 64"),
        ("simulation -c jmse --size 45", "too many to try"),
        ("simulation --random 18446744073709551615", "too many to try"),
        ("--size 5 --random 5", "cannot be used with"),
        ("--rules pi", "name a property"),
        ("-e x", "name the property"),
        ("append --rules pi", "does not take --rules"),
        ("simulation -e x --size 3", "cannot be used with"),
    ] {
        let output = verify(options);
        assert!(output.code == 2 && output.out.is_empty() && output.err.contains(message), "{options}: {}", output.err);
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_the_time_left_and_ctrl_c_reports_how_far_it_got() {
    let script = r#"trap : INT; "$0" verify simulation -c jmse --size 24; echo "status $?""#;
    let mut terminal = crate::terminal::Terminal::shell(script, &[]);
    terminal.shows(" left").keys("\x03").shows("interrupted after").shows("status 130");
}

#[cfg(unix)]
#[test]
fn the_command_of_a_counterexample_opens_the_stepper() {
    let row = verify("append -c jm --lazy-pi --random 50 --json").json();
    let script = text(&row["counterexample"]["command"]).replacen("cutstep", r#""$0""#, 1);
    crate::terminal::Terminal::shell(&script, &[]).shows("λJm").keys("q").ends_well();
}

#[test]
#[cfg(unix)]
fn sigterm_still_gives_the_report() {
    use std::io::{BufRead, Read};
    let mut command = crate::support::program();
    let mut child = command
        .args(["verify", "simulation", "-c", "jmse", "--size", "30"])
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let (mut out, mut report) = (std::io::BufReader::new(child.stdout.take().unwrap()), String::new());
    out.read_line(&mut report).unwrap();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    out.read_to_string(&mut report).unwrap();
    assert!(child.wait().unwrap().code() == Some(143) && report.contains("simulation"), "{report}");
}
