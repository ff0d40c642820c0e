//! The command `enumerate`, which lists or counts the terms of a size, or picks some of them at random.
//!
//! The terms of each size are numbered, so any term can be built from its number. A *shard* is one of N parts of those
//! numbers, so that N machines can share the work. With `--type`, the command instead searches for the proofs of a
//! formula.

use super::args::InputArgs;
use super::errors::print_to_stderr;
use super::exit_status::ExitStatus;
use super::input::parse_input;
use super::json::Object;
use super::progress::progress_bar;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::proving::{Inhabitants, PartialProof};
use crate::logic::syntax::{Expr, Path, Sort};
use crate::logic::typing::{TypingVerdict, check};
use crate::logic::verify::{Count, MAX_FREE_VARIABLES, Shard, Terms, read_size};
use crate::support::source::text::count_with_noun;
use anyhow::{Result, bail};
use clap::Args;
use rayon::prelude::*;
use std::io::Write;
use std::ops::ControlFlow;

/// The number of terms that are in memory at one time.
const BATCH_SIZE: Count = 4096;
/// How many random terms are tried in search of one that is typable.
const MAX_RANDOM_TRIES: u32 = 200_000;
/// Without `--size`, proofs are listed one size at a time, until at least this many have been listed.
const ENOUGH_PROOFS: Count = 20;
/// The largest size of proof, in nodes, that is searched for without `--size`.
const MAX_PROOF_NODES: usize = 64;
/// The limit on the work of the search for proofs without `--size`.
const PROOF_FUEL: u64 = 4_000_000;

#[derive(Args)]
pub struct EnumerateArgs {
    /// The calculus [default with --type: jmse]
    #[arg(short, long, value_parser = super::choices::calculus(), required_unless_present = "formula")]
    calculus: Option<super::choices::Id>,
    #[command(flatten)]
    theories: super::args::TheoryFileArgs,
    /// The exact number of nodes
    #[arg(long, value_name = "N", value_parser = read_size, allow_negative_numbers = true, required_unless_present = "formula")]
    size: Option<usize>,
    /// Only the proofs of this formula or sequent. Without --size, the smallest ones
    #[arg(long = "type", value_name = "A", conflicts_with_all = ["free", "random", "shard", "typable"], allow_hyphen_values = true)]
    formula: Option<String>,
    /// Only the normal ones among those proofs
    #[arg(long, requires = "formula")]
    normal: bool,
    /// Let the terms use the free variables x1 to xN
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=MAX_FREE_VARIABLES as i64))]
    free: u8,
    /// Draw this many of the terms, each as likely as any other
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["count", "shard"])]
    random: Option<u64>,
    /// The seed of that draw
    #[arg(long, value_name = "N", default_value_t = 0, requires = "random")]
    seed: u64,
    /// Only the terms that `check` types
    #[arg(long)]
    typable: bool,
    /// Give only their number
    #[arg(long)]
    count: bool,
    /// Take only part I of N, from 1
    #[arg(long, value_name = "I/N", value_parser = Shard::read)]
    shard: Option<Shard>,
    /// Write each line as JSON
    #[arg(long)]
    json: bool,
    /// With --json, give each term as a tree too
    #[arg(long, requires = "json")]
    ast: bool,
}

impl EnumerateArgs {
    fn size(&self) -> usize {
        self.size.unwrap_or_default()
    }

    /// Makes the line of output for one term, as text or as JSON.
    fn line_for(&self, calculus: &'static Calculus, term: &Expr) -> Vec<u8> {
        let printer = Printer::new(calculus, OutputSyntax::Canonical);
        if !self.json {
            return (printer.text(term) + "\n").into_bytes();
        }
        let mut json = Object::new(self.ast);
        // `expr` fails only if its output is too large. An enumerated term has at most 64 nodes, so that cannot happen.
        json.put("calculus", calculus.id).expr("term", printer, term, Sort::Term).map(drop).unwrap_or(());
        json.into_line()
    }

    /// Writes the answer of `--count`. `undecided_count` is how many terms the type checker could not decide.
    fn write_count(
        &self,
        calculus: &Calculus,
        size: usize,
        count: Count,
        undecided_count: Count,
    ) -> std::io::Result<()> {
        if !self.json {
            return writeln!(std::io::stdout(), "{count}");
        }
        let mut json = Object::default();
        json.put("calculus", calculus.id).put("size", &size).put("count", &count).put("undecided", &undecided_count);
        std::io::stdout().write_all(&json.into_line())
    }
}

/// Lists the proofs of `formula` that have the size `--size`. Without that option, it lists each size in turn, until
/// there are enough proofs or the search has done `PROOF_FUEL` work.
fn list_proofs(args: &EnumerateArgs, formula: &str) -> Result<ExitStatus> {
    let input = InputArgs { calculus: args.calculus, theories: args.theories.clone(), ..InputArgs::default() };
    let file = parse_input(&input.goal_to_open(formula)?)?;
    let calculus = file.calculus;
    let Some(goal) = PartialProof::new(calculus, &file.items[0].problem) else {
        bail!("this formula cannot be typed in {}", calculus.id);
    };
    let fuel = if args.size.is_some() { u64::MAX } else { PROOF_FUEL };
    // The search fills the hole at the root, and so builds whole terms.
    let mut search = Inhabitants { path: Path::default(), wants_only_normal_terms: args.normal, fuel };
    let mut count: Count = 0;
    let mut last_finished_size = 0;
    for size in args.size.map_or(1..=MAX_PROOF_NODES, |size| size..=size) {
        let mut write_result = Ok(());
        let mut lines: Vec<Vec<u8>> = Vec::new();
        let flow = search.each(&goal, size, &mut |proof| {
            let line = if args.count { Vec::new() } else { args.line_for(calculus, &proof.with_names_by_type()) };
            // With `--size`, the search has no limit on work, so each proof can be written at once. Otherwise the
            // proofs are held back until their size is finished, so that no size is listed only in part.
            match args.size {
                Some(_) => {
                    write_result = std::io::stdout().write_all(&line);
                    count += 1;
                }
                None => lines.push(line),
            }
            if write_result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        write_result?;
        // The search has run out of fuel before the end of this size.
        if flow.is_break() {
            break;
        }
        std::io::stdout().write_all(&lines.concat())?;
        count += lines.len() as Count;
        last_finished_size = size;
        if count >= ENOUGH_PROOFS {
            break;
        }
    }
    if args.count {
        // The search builds only typed terms, so the count of undecided terms is 0.
        args.write_count(calculus, last_finished_size, count, 0)?;
    }
    if args.size.is_none() {
        print_to_stderr(&format!(
            "note: that is all of them up to {last_finished_size} nodes; `--size N` gives those of a larger size"
        ));
    }
    Ok(ExitStatus::Yes)
}

pub fn enumerate(args: &EnumerateArgs) -> Result<ExitStatus> {
    if let Some(formula) = &args.formula {
        return list_proofs(args, formula);
    }
    let calculus = args.theories.library()?.calculus(args.calculus.unwrap_or_default())?;
    let terms = Terms::with_free_variables(calculus, args.size(), args.free.into())?;
    if let Some(count) = args.random {
        return write_random_terms(args, calculus, &terms, count);
    }
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let total = shard.share(terms.of_size(args.size()));
    let (count, undecided_count) =
        if args.count && !args.typable { (total, 0) } else { write_all_terms(args, calculus, &terms, shard, total)? };
    if args.count {
        args.write_count(calculus, args.size(), count, undecided_count)?;
    }
    if undecided_count > 0 {
        print_to_stderr(&format!(
            "warning: left out as undecided, for want of an annotation: {}",
            count_with_noun(undecided_count, "term")
        ));
    }
    Ok(ExitStatus::Yes)
}

/// Writes `count` random terms. With `--typable`, it discards untypable terms and tries again, so all typable terms are
/// equally likely.
fn write_random_terms(
    args: &EnumerateArgs,
    calculus: &'static Calculus,
    terms: &Terms,
    count: u64,
) -> Result<ExitStatus> {
    let total = terms.of_size(args.size());
    let mut random = fastrand::Rng::with_seed(args.seed);
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for _ in 0..count {
        let max_tries = if total == 0 { 0 } else { MAX_RANDOM_TRIES };
        let mut random_terms = (0..max_tries).map(|_| verdict_and_line(args, calculus, terms, random.u128(..total)));
        let Some((_, line)) = random_terms.find(|(verdict, _)| *verdict == TypingVerdict::Typed) else {
            let what = if total == 0 {
                "has no term".to_owned()
            } else {
                format!("gave no typable term in {MAX_RANDOM_TRIES} draws")
            };
            bail!("{} {what} at size {}; try another size", calculus.id, args.size());
        };
        out.write_all(&line)?;
    }
    out.flush()?;
    Ok(ExitStatus::Yes)
}

/// Goes through all the terms of the shard, and writes them unless `--count` is given. Returns how many terms passed
/// the `--typable` filter, and how many the type checker could not decide.
fn write_all_terms(
    args: &EnumerateArgs,
    calculus: &'static Calculus,
    terms: &Terms,
    shard: Shard,
    total: Count,
) -> Result<(Count, Count)> {
    let mut out = std::io::stdout().lock();
    // Only `--count` gets a progress bar. Otherwise the terms are being printed, and a bar would get in their way.
    let bar = args.count.then(|| progress_bar(u64::try_from(total).unwrap_or(u64::MAX)));
    let mut done_count = 0;
    let mut count = 0;
    let mut undecided_count = 0;
    while done_count < total {
        let batch_size = BATCH_SIZE.min(total - done_count);
        let found: Vec<(TypingVerdict, Vec<u8>)> = (done_count..done_count + batch_size)
            .into_par_iter()
            .map(|index_in_shard| verdict_and_line(args, calculus, terms, shard.number(index_in_shard)))
            .collect();
        let mut bytes = Vec::new();
        for (verdict, line) in found {
            count += Count::from(verdict == TypingVerdict::Typed);
            undecided_count += Count::from(verdict == TypingVerdict::NeedsAnnotation);
            bytes.extend(line);
        }
        out.write_all(&bytes)?;
        done_count += batch_size;
        bar.iter().for_each(|bar| bar.inc(batch_size as u64));
    }
    Ok((count, undecided_count))
}

/// Builds the term with this number, and returns the type checker's verdict with the term's line of output. Without
/// `--typable`, nothing is checked and the verdict is `Typed`.
fn verdict_and_line(
    args: &EnumerateArgs,
    calculus: &'static Calculus,
    terms: &Terms,
    number: Count,
) -> (TypingVerdict, Vec<u8>) {
    let term = terms.nth(args.size(), number);
    let verdict = if args.typable {
        // A check that reaches a size limit counts as undecided, as one that needs an annotation does.
        check(calculus, &term.clone().into()).map_or(TypingVerdict::NeedsAnnotation, |typing| typing.verdict())
    } else {
        TypingVerdict::Typed
    };
    if args.count || verdict != TypingVerdict::Typed {
        return (verdict, Vec::new());
    }
    (verdict, args.line_for(calculus, &term))
}
