//! How time grows: from a key to its frame in the real stepper, and for ten times the input or the steps.

mod timing;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use timing::{command, milliseconds, workload};

fn written(name: &str, text: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&file, text).unwrap();
    file
}

/// Ten nodes, which take three steps.
const SMALL: &str = "{{{a []} []} []}";
const NODES: usize = 800_000;
const STEPS: u32 = 3;

/// A typed term of λJmse with about this many nodes: one chain, with this at its far end.
fn chain(nodes: usize, end: &str) -> String {
    format!("{}{end}{}", "{g (b :: ".repeat(nodes / 7), " :: [])}".repeat(nodes / 7))
}

/// The same as a balanced tree of short chains.
fn balanced(nodes: usize) -> String {
    if nodes < 200 {
        chain(nodes - 7, "{a []}")
    } else {
        format!("{{g ({0} :: {0} :: [])}}", balanced((nodes - 6) / 2))
    }
}

/// From `Enter` to the frame with the new units, in a new stepper at 100×30: the mean of its first steps. Each waits
/// until the screen is complete, as a reader would.
fn step_time(file: &Path) -> Duration {
    let pair = native_pty_system().openpty(PtySize { rows: 30, cols: 100, ..PtySize::default() }).unwrap();
    let mut program = CommandBuilder::new(env!("CARGO_BIN_EXE_cutstep"));
    program.arg(file);
    let mut child = pair.slave.spawn_command(program).unwrap();
    let mut output = pair.master.try_clone_reader().unwrap();
    let mut keys = pair.master.take_writer().unwrap();
    let mut screen = vt100::Parser::new(30.try_into().unwrap(), 100.try_into().unwrap(), 0);
    let mut wait_for = |is_shown: &dyn Fn(&str) -> bool| {
        let mut bytes = [0; 1 << 16];
        while !is_shown(&screen.screen().contents()) {
            let count = output.read(&mut bytes).unwrap();
            screen.process(&bytes[..count]);
        }
    };
    let is_pending = |screen: &str| ["working", "building", "bound …"].iter().any(|word| screen.contains(word));
    let mut time = Duration::ZERO;
    for step in 1..=STEPS {
        wait_for(&|screen| screen.contains("q quit") && !is_pending(screen));
        let start = Instant::now();
        keys.write_all(b"\r").unwrap();
        // The footer names the step too, while its frame is still being drawn.
        wait_for(&|screen| screen.lines().take(1).any(|top| top.contains(&format!("step {step} ·"))));
        time += start.elapsed();
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    time / STEPS
}

/// A new stepper takes far longer to start than to step, so Criterion would ask for too many.
fn key_to_frame(term: &str) -> Duration {
    let file = written("stepped.cut", term);
    let mut times: Vec<Duration> = (0..5).map(|_| step_time(&file)).collect();
    times.sort();
    times[times.len() / 2]
}

fn main() {
    let small = key_to_frame(SMALL);
    let mut table = format!("{:34}{:>12}\n", "a step, 10 nodes", milliseconds(small));
    // A further redex keeps a step chosen, and so every pane at work.
    let redexes = format!("{{{SMALL} []}}");
    let near = format!("{{g ({redexes} :: {} :: [])}}", chain(NODES, "a"));
    for (shape, term) in [("balanced", balanced(NODES)), ("near", near), ("far", chain(NODES, &redexes))] {
        let time = key_to_frame(&term);
        let what = format!("a step, {NODES} nodes, {shape}");
        table += &format!("{what:34}{:>12}{:8.1}×\n", milliseconds(time), time.div_duration_f64(small));
    }
    let numeral = |n: usize| format!("(\\s. \\z. {}z{})", "{s (".repeat(n), " :: [])}".repeat(n));
    let times = |n: usize| format!("{{{} ({{{} (f :: [])}} :: x :: [])}}", numeral(n), numeral(100));
    let steps = |text: &str| cutstep::read(text, None).unwrap()[0].normalise(u64::MAX).unwrap().1;
    for (what, inputs) in
        [("input", [50_000, 500_000].map(|nodes| chain(nodes, "{a []}"))), ("steps", [times(1_000), times(10_000)])]
    {
        let [less, more] = [0, 1].map(|i| {
            command(&["reduce"], &written(&format!("{what}-{i}.cut"), &inputs[i]), "steps", steps(&inputs[i]))
        });
        table += &format!(
            "{:34}{:>12}{:8.1}×\n",
            format!("reduce, ten times the {what}"),
            milliseconds(more),
            more.div_duration_f64(less)
        );
    }
    let tower = workload("tower-jmse.cut");
    let (numeral, steps) =
        cutstep::read(&std::fs::read_to_string(&tower).unwrap(), None).unwrap()[0].normalise(u64::MAX).unwrap();
    assert_eq!(numeral.to_string().matches("::").count(), 65_536);
    let built_in = command(&["reduce"], &tower, "steps", steps);
    table += &format!("{:34}{:>12}\n", format!("tower-jmse.cut, {steps} steps"), milliseconds(built_in));
    let theory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/theories/jmse.theory");
    let loaded = command(&["reduce", "--load", theory, "-c", "my-jmse"], &tower, "steps", steps);
    let what = "the same in a loaded my-jmse";
    let ratio = loaded.div_duration_f64(built_in);
    println!("\n{table}{what:34}{:>12}{ratio:8.2}×", milliseconds(loaded));
}
