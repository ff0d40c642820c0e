//! `verify`

use super::args::{Image, Input, Look, Only};
use super::json::Object;
use super::output::Output;
use super::page::Page;
use super::signals::{KILLED, stop_at_a_signal};
use super::{Answer, complain};
use crate::calculus::Calculus;
use crate::library::Library;
use crate::notation::Document;
use crate::notation::{Printer, Script};
use crate::source::text::counted;
use crate::translate::Successor;
use crate::verify::{
    Case, Claim, Counterexample, Property, Report, Sample, Shard, Subject, Trial, Variant, Watcher, claims,
    opening_text, read_size,
};
use crate::work::Control;
use anyhow::{Result, anyhow, bail};
use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

#[derive(Args)]
pub struct Verify {
    /// What to try: on the terms of FILE or -e, or else in the calculus of -c, or else in each [default: every claim of the paper]
    #[arg(value_parser = super::choices::one_of(Property::ids(), Property::named))]
    property: Option<&'static Property>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    image: Image,
    #[command(flatten)]
    only: Only,
    /// Try every closed term of at most N nodes [default: a size that takes a moment]
    #[arg(long, value_name = "N", value_parser = read_size, conflicts_with_all = ["file", "text"], allow_negative_numbers = true)]
    size: Option<usize>,
    /// Try this many random terms, and shrink a counterexample
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["size", "file", "text"])]
    random: Option<u64>,
    /// The seed of the random terms [default: 0]
    #[arg(long, value_name = "N", requires = "random", conflicts_with = "size")]
    seed: Option<u64>,
    /// Try only part I of N, from 1
    #[arg(long, value_name = "I/N", value_parser = Shard::read)]
    shard: Option<Shard>,
    /// Write one line of JSON for each row
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    look: Look,
}

/// A trial, with the paper's word on it if it has one.
struct Row {
    trial: Trial,
    section: Option<&'static str>,
    /// What counts as success.
    expected: bool,
    /// The files that its counterexample needs.
    theories: Vec<PathBuf>,
}

impl Verify {
    fn trial(&self, property: &Property, subject: Subject, given: Option<&Document>) -> Result<Trial, String> {
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let sample = match (given, self.size, self.random) {
            (Some(document), ..) => Sample::given(document.items.iter().map(|item| item.problem.clone()).collect())?,
            (_, Some(size), _) => Sample::UpTo(size),
            (.., Some(count)) => Sample::Random { count, seed: self.seed.unwrap_or(0) },
            _ => return Trial::usual(property, subject, shard),
        };
        Trial::new(property, subject, sample, shard)
    }

    /// `theories` are the files that the library was loaded from.
    fn rows(&self, library: &Library, theories: &[PathBuf], given: Option<&Document>) -> Result<Vec<Row>, String> {
        let translation = self.image.translation(library)?;
        let variant = Variant {
            rules: &self.only.rules,
            translation,
            successor: self.image.garbage,
            is_lazy: self.only.pi.lazy_pi,
        };
        let calculus = self.input.calculus.map(|id| library.calculus(id)).transpose()?;
        let calculus = given.map(|document| document.calculus).or(calculus);
        let claims = claims()?;
        let Some(property) = self.property else { return self.table(claims, calculus, variant) };
        // A translation that is not the paper's is tried where it was written for, if the property applies there.
        let home = translation.filter(|with| !with.is_papers()).and_then(|with| with.sources().next());
        let subjects = match calculus.or(home.filter(|home| property.subject(home, variant).is_ok())) {
            Some(calculus) => vec![property.subject(calculus, variant)?],
            None => property.subjects(variant)?,
        };
        let row = |subject: Subject| {
            let is_same =
                |claim: &&Claim| claim.property.id == property.id && name_of(&claim.subject) == name_of(&subject);
            let section = claims.iter().find(is_same).and_then(|claim| claim.section);
            Ok(Row {
                trial: self.trial(property, subject, given)?,
                section,
                expected: true,
                theories: theories.to_vec(),
            })
        };
        subjects.into_iter().map(row).collect()
    }

    /// The paper's claims, as far as the options select them.
    fn table(&self, claims: Vec<Claim>, calculus: Option<&Calculus>, variant: Variant) -> Result<Vec<Row>, String> {
        if !variant.rules.is_empty() {
            return Err("the paper's claims are about all the rules; with --rules, name a property".into());
        }
        let is_selected = |Claim { subject, .. }: &Claim| {
            calculus.is_none_or(|calculus| calculus == subject.calculus)
                && variant.translation.is_none_or(|with| subject.translator.is_some_and(|own| own.translation == with))
                && (subject.is_lazy || !variant.is_lazy)
        };
        let row = |Claim { property, mut subject, section, refuted_on }| {
            subject.translator.iter_mut().for_each(|own| own.successor = variant.successor.unwrap_or_default());
            // A counterexample would be missing from most shards and from a small size, so these rows keep their terms.
            let expected = Option::is_none(&refuted_on);
            let trial = match refuted_on {
                Some(sample) => Trial::new(property, subject, sample, Shard::WHOLE),
                None => self.trial(property, subject, None),
            };
            Ok(Row { trial: trial?, section, expected, theories: Vec::new() })
        };
        let rows = claims.into_iter().filter(is_selected).map(row).collect::<Result<Vec<Row>, String>>()?;
        if rows.is_empty() {
            return Err(
                "the paper makes no claim for these options; name a property, as in `cutstep verify confluence`".into(),
            );
        }
        Ok(rows)
    }
}

/// The calculus, the translation and whether π is lazy.
fn name_of(subject: &Subject) -> (&'static str, Option<&'static str>, bool) {
    (subject.calculus.id, subject.translator.map(|translator| translator.translation.id), subject.is_lazy)
}

/// On standard error, and only if that is a terminal.
pub fn progress_bar(terms: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg}{wide_bar} {human_pos}/{human_len} terms, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(terms).with_style(style).with_finish(ProgressFinish::AndClear)
}

struct Progress {
    bar: ProgressBar,
    control: Arc<Control>,
}

impl Watcher for Progress {
    fn advance(&self, terms: u64) {
        self.bar.inc(terms);
    }

    fn control(&self) -> &Arc<Control> {
        &self.control
    }
}

pub fn verify(args: &Verify) -> Result<Answer> {
    let rows = if args.input.file.is_some() || args.input.text.is_some() {
        if args.property.is_none() {
            bail!("name the property to try on these terms, as in `cutstep verify simulation -e …`");
        }
        let opening = args.input.terms()?;
        let Some(document) = super::input::document(&opening) else { return Ok(Answer::Refused) };
        args.rows(opening.library, &args.input.theories_of(&opening.source)?, Some(&document))
    } else {
        args.rows(args.input.theories.library()?, &args.input.theories.load, None)
    };
    let rows = rows.map_err(|message| anyhow!(message))?;
    let total = rows.iter().map(|row| row.trial.total).fold(0, u64::saturating_add);
    let progress = Progress { bar: progress_bar(total), control: Arc::default() };
    let signal = stop_at_a_signal(Arc::clone(&progress.control))?;
    let mut output = Output::default();
    let mut write = |bytes: Vec<u8>| progress.bar.suspend(|| output.write_all(&bytes));
    let (blank, mut reports) = (Page::new(args.look), Vec::new());
    if !args.json {
        write(table::heading(blank.clone()))?;
    }
    for row in &rows {
        progress.bar.set_message(format!("{} {} ", row.trial.property.id, row.trial.subject.calculus.id));
        let report = row.trial.run(&progress);
        progress.bar.dec_length(row.trial.total - (report.terms - report.added));
        write(if args.json {
            json_line(row, &report, args.property.is_none())
        } else {
            table::row(blank.clone(), row, &report)
        })?;
        reports.push(report);
        if progress.control.is_stopped() {
            break;
        }
    }
    progress.bar.finish_and_clear();
    if !args.json {
        write(table::ending(blank, &rows, &reports, args.property.is_none()))?;
    }
    if progress.control.is_stopped() {
        let done: u64 = reports.iter().map(|report| report.terms).sum();
        complain(&format!("interrupted after {done} of {}", counted(total, "term")));
        std::process::exit(KILLED + signal.load(SeqCst) as i32);
    }
    Ok(Answer::yes_if(
        rows.iter().zip(&reports).all(|(row, report)| report.holds() == Some(row.expected) || report.is_untested()),
    ))
}

/// The shell command that opens a counterexample in the stepper.
fn opening_command(Row { trial, theories, .. }: &Row, found: &Counterexample) -> String {
    let subject = &trial.subject;
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let loads: String =
        theories.iter().map(|file| format!(" --load {}", quoted(&file.display().to_string()))).collect();
    let mut command = format!("cutstep{loads} -c {}", subject.calculus.id);
    if let Some(translator) = subject.translator {
        command += &format!(" --with {}", translator.translation.id);
        if translator.successor != Successor::default() {
            command += &format!(" --garbage {}", translator.successor.id());
        }
    }
    if subject.is_lazy {
        command += " --lazy-pi";
    }
    format!("{command} -e {}", quoted(&opening_text(subject.calculus, &found.problem)))
}

fn json_line(row @ Row { trial, section, expected, .. }: &Row, report: &Report, is_table: bool) -> Vec<u8> {
    let (mut json, (calculus, with, is_lazy)) = (Object::default(), name_of(&trial.subject));
    json.put("property", trial.property.id).put("calculus", calculus).put("with", &with).put("lazy_pi", &is_lazy);
    json.put("section", section);
    trial.subject.only.map(|rules| json.put("rules", &Vec::from_iter(rules.iter().map(|rule| rule.id))));
    match &trial.sample {
        Sample::UpTo(size) => json.put("size", size),
        Sample::Random { seed, .. } => json.put("seed", seed),
        Sample::Given(_) => json.put("size", &()),
    };
    let names = |cases: &[Case]| Vec::from_iter(cases.iter().map(Case::to_string));
    let cases = report.evidence.cases.iter().map(|(case, count)| (case.to_string(), (*count).into()));
    json.put("shard", &[trial.shard.index, trial.shard.count])
        .put("terms", &report.terms)
        .put("added", &report.added)
        .put("tested", &report.tested)
        .put("skipped", &report.evidence.skipped())
        .put("scope", &report.evidence.scope())
        .put("checks", &report.evidence.checks)
        .put("undecided", &report.evidence.undecided)
        .put("cases", &cases.collect::<serde_json::Map<String, serde_json::Value>>())
        .put("needs", &names(&trial.needs))
        .put("unmet", &names(&report.unmet))
        .put("interrupted", &report.is_interrupted)
        .put("holds", &report.holds());
    if is_table {
        json.put("expected", expected);
    }
    if let Some(found @ Counterexample { problem, flaw }) = &report.counterexample {
        let counterexample = super::entries::Counterexample {
            term: Printer::new(trial.subject.calculus, Script::Canonical).text(&problem.expr),
            rule: flaw.rule,
            path: &flaw.path,
            reason: &flaw.reason,
            command: opening_command(row, found),
        };
        json.put("counterexample", &counterexample);
    }
    json.into_line()
}

mod table;
