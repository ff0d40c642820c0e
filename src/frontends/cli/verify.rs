//! The command `verify`, which tests statements about calculi by looking for a counterexample among many terms.
//!
//! A *property* is a general statement, such as confluence, and a *claim* is a statement that the paper or a theory
//! file makes. A *trial* tests one property of one `SystemUnderTest` (a calculus with its rules and translation) on a
//! sample of terms, and gives one row of the output. A `Variant` holds the options that choose the rules and the
//! translation.

mod json;
mod row;
mod table;

use super::args::{AppearanceArgs, ImageArgs, InputArgs, RuleChoiceArgs, TheoryFileArgs};
use super::choices::Id;
use super::errors::print_to_stderr;
use super::exit_status::ExitStatus;
use super::output::Output;
use super::page::Page;
use super::progress::progress_bar;
use super::signals::{SIGNAL_EXIT_BASE, stop_at_a_signal};
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::ParsedFile;
use crate::logic::theory::{SectionKind, sections};
use crate::logic::verify::{
    Claim, Property, Sample, Shard, SystemUnderTest, Trial, Variant, Watcher, claims, read_size,
};
use crate::support::source::Source;
use crate::support::source::text::{count_with_noun, near_miss, shorten};
use crate::support::work::WorkHandle;
use anyhow::{Result, anyhow, bail};
use clap::Args;
use indicatif::ProgressBar;
use json::json_line;
use row::{TrialRow, system_ids};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

#[derive(Args)]
pub struct VerifyArgs {
    /// The property to try, or a claim of a loaded theory. It is tried on the terms of FILE or -e if they are given.
    /// Otherwise it is tried in the calculus of -c, or in every calculus that it applies to [default: every claim of
    /// the paper]
    #[arg(value_parser = super::choices::property())]
    property: Option<Id>,
    /// Try each claim of this theory file, and each property that applies to what it defines
    #[arg(long, value_name = "FILE", conflicts_with_all = ["property", "file", "text", "calculus", "with"])]
    theory: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    rule_choice: RuleChoiceArgs,
    /// Try every closed term of at most N nodes [default: a size that is quick to try]
    #[arg(long, value_name = "N", value_parser = read_size, conflicts_with_all = ["file", "text"], allow_negative_numbers = true)]
    size: Option<usize>,
    /// Try this many random terms, and shrink a counterexample
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["size", "file", "text"])]
    random: Option<u64>,
    /// The seed of the random terms [default: 0]
    #[arg(long, value_name = "N", requires = "random", conflicts_with = "size")]
    seed: Option<u64>,
    /// Divide the terms into N parts, and try only part number I; the first part is 1
    #[arg(long, value_name = "I/N", value_parser = Shard::read)]
    shard: Option<Shard>,
    /// Write one line of JSON for each row
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

impl VerifyArgs {
    /// Whether the user has named no property and no theory file, so that all the paper's claims are tested.
    fn tests_all_paper_claims(&self) -> bool {
        self.property.is_none() && self.theory.is_none()
    }

    /// Lists what `--theory` tests: the file's own claims, and then each built-in property that applies to a calculus
    /// or a translation that the file defines.
    fn properties_of_theory(
        &self,
        library: &Library,
        file: &Path,
        variant: Variant,
    ) -> Result<Vec<(Property, SystemUnderTest)>> {
        let theory = Source::open(file)?;
        // The library keeps one copy of each text. If this text was first loaded under another file name, its claims
        // carry that name.
        let loaded_name = library
            .loaded_files
            .iter()
            .find(|loaded| loaded.text == theory.text)
            .map_or(&theory.name, |loaded| &loaded.name);
        let claims = library.claims.iter().filter(|claim| claim.file == *loaded_name);
        let mut properties: Vec<(Property, SystemUnderTest)> =
            claims.map(|claim| Property::of_claim(library, claim, None, variant)).collect::<Result<_, _>>()?;
        for heading in sections(&theory.text).iter().flatten().map(|section| &section.heading) {
            let (calculus, translation) = match heading.kind {
                SectionKind::About => continue,
                SectionKind::Calculus => (Some(library.calculus(&heading.id.name)?), None),
                SectionKind::Translation => {
                    let translation = library.translation(&heading.id.name)?;
                    (translation.sources().next(), Some(translation))
                }
            };
            let variant = Variant { translation, ..variant };
            properties.extend(
                Property::all().filter_map(|property| Some((*property, property.system_in(calculus?, variant).ok()?))),
            );
        }
        Ok(properties)
    }

    /// Makes a trial on the terms that the options ask for. `given_terms` holds the user's own terms, if there are any.
    fn trial(&self, property: &Property, system: SystemUnderTest, given_terms: Option<&ParsedFile>) -> Result<Trial> {
        // A shard is one of several parts of the sample, so that several machines can share the work.
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let sample = match (given_terms, self.size, self.random) {
            (Some(file), ..) => Sample::given(file.items.iter().map(|item| item.problem.clone()).collect())?,
            (_, Some(size), _) => Sample::UpTo(size),
            (.., Some(count)) => Sample::Random { count, seed: self.seed.unwrap_or(0) },
            _ if self.tests_all_paper_claims() => return Ok(Trial::usual(property, system, shard)?),
            _ => return Ok(Trial::usual(property, system, shard)?.with_more_random_terms()),
        };
        Ok(Trial::new(property, system, sample, shard)?)
    }

    /// Makes the trials that the options ask for. `theories` are the files that the library was loaded from, and
    /// `given_terms` holds the user's own terms, if there are any.
    fn rows(&self, library: &Library, theories: &[PathBuf], given_terms: Option<&ParsedFile>) -> Result<Vec<TrialRow>> {
        let translation = self.image.translation(library)?;
        let variant = Variant {
            rules: &self.rule_choice.rules,
            translation,
            // `--garbage` chooses the *successor*, the λ-term that a translation wraps around its dummy argument.
            successor: self.image.garbage,
            is_lazy: self.rule_choice.pi.lazy_pi,
        };
        let calculus = self.input.calculus.map(|id| library.calculus(id)).transpose()?;
        let calculus = given_terms.map(|file| file.calculus).or(calculus);
        let paper_claims = claims()?;
        let row_expected_to_hold = |(property, system): (Property, SystemUnderTest)| -> Result<TrialRow> {
            let trial = self.trial(&property, system, given_terms)?;
            Ok(TrialRow { trial, section: None, expected: true, theories: theories.to_vec() })
        };
        if let Some(file) = &self.theory {
            return self.properties_of_theory(library, file, variant)?.into_iter().map(row_expected_to_hold).collect();
        }
        let Some(name) = self.property else { return self.rows_of_paper(paper_claims, calculus, variant) };
        if let Some(claim) = library.claim(name) {
            return Ok(vec![row_expected_to_hold(Property::of_claim(library, claim, calculus, variant)?)?]);
        }
        let loaded_claim_names = library.claims.iter().map(|claim| claim.name.name.as_str());
        let property = Property::named(name).map_err(|unknown| match near_miss(name, loaded_claim_names) {
            Some(meant) => anyhow!("there is no claim `{}`; did you mean `{meant}`?", shorten(name, 30)),
            None => unknown.into(),
        })?;
        // Without `-c`, a translation that is not the paper's is tested only on the first calculus that it translates
        // from, provided that the property applies to that calculus.
        let first_source_calculus = translation
            .filter(|translation| !translation.is_from_paper())
            .and_then(|translation| translation.sources().next());
        let applies_to = |calculus: &&'static Calculus| property.system_in(calculus, variant).is_ok();
        let systems = match calculus.or(first_source_calculus.filter(applies_to)) {
            Some(calculus) => vec![property.system_in(calculus, variant)?],
            None => property.systems(variant)?,
        };
        let row = |system: SystemUnderTest| {
            // If the paper makes the same claim, the row cites its section.
            let is_same_claim =
                |claim: &&Claim| claim.property.id == property.id && system_ids(&claim.system) == system_ids(&system);
            let section = paper_claims.iter().find(is_same_claim).and_then(|claim| claim.section);
            Ok(TrialRow { section, ..row_expected_to_hold((*property, system))? })
        };
        systems.into_iter().map(row).collect()
    }

    /// Makes a trial for each of the paper's claims that matches the options.
    fn rows_of_paper(
        &self,
        claims: Vec<Claim>,
        calculus: Option<&Calculus>,
        variant: Variant,
    ) -> Result<Vec<TrialRow>> {
        if !variant.rules.is_empty() {
            bail!("the paper's claims are about all the rules; with --rules, name a property");
        }
        // Each of `-c`, `--with` and `--lazy-pi`, if it is given, keeps only the claims about such a system.
        let is_selected = |Claim { system, .. }: &Claim| {
            calculus.is_none_or(|calculus| calculus == system.calculus)
                && variant
                    .translation
                    .is_none_or(|with| system.translator.is_some_and(|translator| translator.translation == with))
                && (system.is_lazy || !variant.is_lazy)
        };
        let row = |Claim { property, mut system, section, refuted_on }| {
            if let Some(translator) = &mut system.translator {
                translator.successor = variant.successor.unwrap_or_default();
            }
            // A claim that the paper refutes comes with terms that include a counterexample. `--size` and `--shard` are
            // ignored for such a claim, since they would usually leave the counterexample out.
            let expected = Option::is_none(&refuted_on);
            let trial = match refuted_on {
                Some(sample) => Trial::new(property, system, sample, Shard::WHOLE)?,
                None => self.trial(property, system, None)?,
            };
            Ok(TrialRow { trial, section, expected, theories: Vec::new() })
        };
        let rows = claims.into_iter().filter(is_selected).map(row).collect::<Result<Vec<TrialRow>>>()?;
        if rows.is_empty() {
            bail!("the paper makes no claim for these options; name a property, as in `cutstep verify confluence`");
        }
        Ok(rows)
    }
}

/// Shows a trial's progress on a bar, and lets a signal stop the trial.
struct ProgressWatcher {
    bar: ProgressBar,
    handle: Arc<WorkHandle>,
}

impl Watcher for ProgressWatcher {
    fn advance(&self, terms: u64) {
        self.bar.inc(terms);
    }

    fn handle(&self) -> &Arc<WorkHandle> {
        &self.handle
    }
}

pub fn verify(args: &VerifyArgs) -> Result<ExitStatus> {
    let rows = if args.input.file.is_some() || args.input.text.is_some() {
        if args.property.is_none() {
            bail!("name the property to try on these terms, as in `cutstep verify simulation -e …`");
        }
        let to_open = args.input.terms_to_open()?;
        let file = super::input::parse_input(&to_open)?;
        args.rows(to_open.library, &args.input.theories_of(&to_open.source)?, Some(&file))
    } else {
        let theories = TheoryFileArgs { load: args.input.theories.load.iter().chain(&args.theory).cloned().collect() };
        args.rows(theories.library()?, &theories.load, None)
    }?;
    let total = rows.iter().map(|row| row.trial.total).fold(0, u64::saturating_add);
    let progress = ProgressWatcher { bar: progress_bar(total), handle: Arc::default() };
    let signal = stop_at_a_signal(Arc::clone(&progress.handle))?;
    let mut output = Output::default();
    let mut write = |bytes: Vec<u8>| progress.bar.suspend(|| output.write_all(&bytes));
    let blank_page = Page::new(args.appearance);
    let mut reports = Vec::new();
    if !args.json {
        write(table::heading(blank_page.clone()))?;
    }
    for row in &rows {
        progress.bar.set_message(format!("{} {} ", row.trial.property.id, row.trial.system.calculus.id));
        let report = row.trial.run(&progress);
        // A trial ends early at a counterexample, so the terms that it did not reach are taken off the bar. Terms that
        // the trial added beyond its sample were never on the bar.
        let reached_count = report.terms - report.added;
        progress.bar.dec_length(row.trial.total - reached_count);
        write(if args.json {
            json_line(row, &report, args.tests_all_paper_claims())
        } else {
            table::row(blank_page.clone(), row, &report)
        })?;
        reports.push(report);
        if progress.handle.is_stopped() {
            break;
        }
    }
    progress.bar.finish_and_clear();
    if !args.json {
        write(table::counterexamples_and_summary(blank_page, &rows, &reports, args.tests_all_paper_claims()))?;
    }
    if progress.handle.is_stopped() {
        let done: u64 = reports.iter().map(|report| report.terms).sum();
        print_to_stderr(&format!("interrupted after {done} of {}", count_with_noun(total, "term")));
        std::process::exit(SIGNAL_EXIT_BASE + signal.load(SeqCst) as i32);
    }
    Ok(ExitStatus::yes_if(
        rows.iter().zip(&reports).all(|(row, report)| report.holds() == Some(row.expected) || report.is_untested()),
    ))
}
