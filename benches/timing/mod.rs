//! Timing that the benchmarks share.

use criterion::{Bencher, Criterion, SamplingMode};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub fn workload(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads").join(name)
}

/// Criterion's median for a benchmark. It keeps its estimates in files, and a ratio needs them back.
pub fn median(name: &str, benchmark: impl FnMut(&mut Bencher)) -> Duration {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("criterion");
    let criterion = Criterion::default().output_directory(&folder).sample_size(10);
    let mut criterion = criterion.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    let mut group = criterion.benchmark_group("cutstep");
    group.sampling_mode(SamplingMode::Flat).bench_function(name, benchmark);
    group.finish();
    let estimates = std::fs::read_to_string(folder.join("cutstep").join(name).join("new/estimates.json")).unwrap();
    let estimates: serde_json::Value = serde_json::from_str(&estimates).unwrap();
    Duration::from_secs_f64(estimates["median"]["point_estimate"].as_f64().unwrap() / 1e9)
}

/// A whole command with `--json`, whose `field` must add up to `expected`.
pub fn command(args: &[&str], file: &Path, field: &str, expected: u64) -> Duration {
    let run =
        || Command::new(env!("CARGO_BIN_EXE_cutstep")).args(args).arg("--json").arg(file).output().unwrap().stdout;
    let count = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()[field].as_u64().unwrap();
    assert_eq!(String::from_utf8(run()).unwrap().lines().map(count).sum::<u64>(), expected);
    median(&format!("{} {}", args[0], file.file_name().unwrap().display()), |bencher| bencher.iter(run))
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1000.0)
}
