//! The example files and the lessons that are built into the program, from the folder `samples/`.

use crate::support::source::Source;

/// A file that is built into the program.
pub struct Sample {
    /// The name of the sample's file in `samples/`.
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal)*) => {
        &[$(Sample { file: concat!($name, ".cut"), text: include_str!(concat!("../../samples/", $name, ".cut")) }),*]
    };
}

macro_rules! lessons {
    ($($name:literal)*) => {
        &[$(Sample { file: concat!($name, ".session"), text: include_str!(concat!("../../samples/course/", $name, ".session")) }),*]
    };
}

/// The lessons of `cutstep learn`, from `samples/course/`.
pub static COURSE: &[Sample] = lessons! { "steps" "lists" "proofs" "continuations" "garbage" "why-it-stops" };

/// The samples from the paper that defines λJmse, in the paper's order, and then the samples of the calculi that the
/// paper lacks.
pub static SAMPLES: &[Sample] = samples! {
    "rule-beta" "rule-pi" "rule-sigma" "rule-mu" "rule-epsilon"
    "pair-pi-pi" "pair-pi-beta" "pair-pi-sigma" "pair-pi-epsilon" "pair-mu-sigma" "church" "omega"
    "peirce" "fragment" "classical-by-value" "classical-free" "lambda" "eta" "j" "jm" "jms" "dagger-needs-lazy-pi"
    "cps-loses-steps" "by-value" "garbage" "count-rises" "no-unit-at-variable" "no-unit-at-braces"
    "simple-cps-fails" "swapped-cps-fails" "implicit-beta" "simple-cgps-in-j"
    "polymorphic-identity" "polymorphic-numerals" "existentials" "system-f"
    "pairs" "leibniz" "left-conversion" "induction" "system-f-omega" "higher-order-logic"
    "commuting-conversion" "distributivity" "de-morgan" "vacuous-mu" "peirce-mu"
};

impl Sample {
    /// Finds a sample by the name of its file, with or without `.cut`.
    pub fn named(name: &str) -> Option<&'static Sample> {
        SAMPLES.iter().find(|sample| sample.file == name || sample.name() == name)
    }

    pub fn name(&self) -> &'static str {
        self.file.trim_end_matches(".cut")
    }

    pub fn source(&self) -> Source {
        Source::new(self.file, self.text)
    }

    /// Returns the section of the paper and the title, which the first line gives as `-- §2 · Title`.
    pub fn heading(&self) -> (&'static str, &'static str) {
        let line = self.text.lines().next().unwrap_or_default().trim_start_matches("-- ");
        line.split_once(" · ").unwrap_or(("", line))
    }

    /// The id on the sample's `calculus` line, or an empty string if it has no such line.
    pub fn calculus(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix("calculus ")).unwrap_or_default().trim()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sample_file_is_built_in() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap();
        let files: Vec<String> = folder
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .filter(|file| file.ends_with(".cut"))
            .collect();
        assert_eq!(files.len(), SAMPLES.len());
        assert!(files.iter().all(|file| Sample::named(file).is_some()));
    }
}
