//! Timing that the benchmarks share.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

pub fn workload(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads").join(name)
}

/// The fastest of at least three runs and a second's worth. Neither making the input nor dropping the output counts.
pub fn fastest<I, O>(input: impl Fn() -> I, run: impl Fn(I) -> O) -> Duration {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || start.elapsed() < Duration::from_secs(1) {
        let (input, begun) = (input(), Instant::now());
        let output = std::hint::black_box(run(input));
        times.push(begun.elapsed());
        drop(output);
    }
    times.into_iter().min().unwrap()
}

/// A whole command with `--json`, whose `field` must add up to `expected`.
pub fn command(args: &[&str], file: &Path, field: &str, expected: u64) -> Duration {
    let run =
        |()| Command::new(env!("CARGO_BIN_EXE_cutstep")).args(args).arg("--json").arg(file).output().unwrap().stdout;
    let count = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()[field].as_u64().unwrap();
    assert_eq!(String::from_utf8(run(())).unwrap().lines().map(count).sum::<u64>(), expected);
    fastest(|| (), run)
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1000.0)
}
