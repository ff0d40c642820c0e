//! How time grows: from a key to its frame in the real stepper, and for ten times the input or the steps.

mod timing;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use timing::{command, median, milliseconds, workload};

fn written(name: &str, text: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&file, text).unwrap();
    file
}

/// A typed term of λJmse with about this many nodes, as a balanced tree of short chains.
fn bushy(nodes: usize) -> String {
    if nodes < 200 { deep(nodes) } else { format!("{{f ({0} :: {0} :: [])}}", bushy((nodes - 6) / 2)) }
}

/// The same as one chain, with its only redex at the far end.
fn deep(nodes: usize) -> String {
    format!("{}{{a []}}{}", "{g (".repeat(nodes / 5 - 1), " :: [])}".repeat(nodes / 5 - 1))
}

/// From the first `Enter` of a new stepper to its frame, at 100×30. A step taken again would find its results kept.
fn first_step(file: &Path) -> Duration {
    let pair = native_pty_system().openpty(PtySize { rows: 30, cols: 100, ..PtySize::default() }).unwrap();
    let mut program = CommandBuilder::new(env!("CARGO_BIN_EXE_cutstep"));
    program.arg(file);
    let mut child = pair.slave.spawn_command(program).unwrap();
    let (mut output, mut keys) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let mut screen = vt100::Parser::new(30.try_into().unwrap(), 100.try_into().unwrap(), 0);
    let mut press = |key: &str, shown: &str| {
        let start = Instant::now();
        keys.write_all(key.as_bytes()).unwrap();
        let mut bytes = [0; 1 << 16];
        while !screen.screen().rows(0, 100).next().unwrap().contains(shown) {
            let count = output.read(&mut bytes).unwrap();
            screen.process(&bytes[..count]);
        }
        start.elapsed()
    };
    press("", "step 0");
    let time = press("\r", "step 1");
    child.kill().and_then(|()| child.wait()).unwrap();
    time
}

fn key_to_frame(name: &str, term: &str) -> Duration {
    // A second redex keeps a step chosen, and so every pane at work, after the first is taken.
    let file = written(name, &format!("{{h ({term} :: {{a []}} :: [])}}"));
    median(name, |bencher| bencher.iter_custom(|steps| (0..steps).map(|_| first_step(&file)).sum()))
}

fn main() {
    let small = key_to_frame("step at 10 nodes", "{a []}");
    let mut table = format!("{:34}{:>12}\n", "a step, 14 nodes", milliseconds(small));
    for (shape, term) in [("bushy", bushy as fn(usize) -> String), ("deep", deep)] {
        for nodes in [10_000, 100_000] {
            let time = key_to_frame(&format!("step at {nodes} {shape} nodes"), &term(nodes));
            table += &format!(
                "{:34}{:>12}{:8.1}×\n",
                format!("a step, {nodes} nodes, {shape}"),
                milliseconds(time),
                time.div_duration_f64(small)
            );
        }
    }
    let numeral = |n: usize| format!("(\\s. \\z. {}z{})", "{s (".repeat(n), " :: [])}".repeat(n));
    let times = |n: usize| format!("{{{} ({{{} (f :: [])}} :: x :: [])}}", numeral(n), numeral(100));
    let steps = |text: &str| cutstep::read(text, None).unwrap()[0].normalise(u64::MAX).unwrap().1;
    for (what, inputs) in [("input", [deep(50_000), deep(500_000)]), ("steps", [times(1_000), times(10_000)])] {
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
    println!(
        "\n{table}{:34}{:>12}",
        format!("tower-jmse.cut, {steps} steps"),
        milliseconds(command(&["reduce"], &tower, "steps", steps))
    );
}
