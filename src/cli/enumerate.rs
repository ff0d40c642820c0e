//! `enumerate`

use super::json::Object;
use super::verify::progress_bar;
use super::{Answer, complain};
use crate::calculus::Calculus;
use crate::notation::{Printer, Script};
use crate::source::text::counted;
use crate::typing::{Verdict, check};
use crate::verify::{Count, Shard, Terms, read_size};
use anyhow::{Result, anyhow};
use clap::Args;
use rayon::prelude::*;
use std::io::Write;

/// The terms that are in memory at one time.
const BATCH: Count = 4096;

#[derive(Args)]
pub struct Enumerate {
    /// The calculus
    #[arg(short, long, value_parser = super::choices::calculus())]
    calculus: super::choices::Id,
    #[command(flatten)]
    theories: super::args::Theories,
    /// The exact number of nodes
    #[arg(long, value_name = "N", value_parser = read_size, allow_negative_numbers = true)]
    size: usize,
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
}

pub fn enumerate(args: &Enumerate) -> Result<Answer> {
    let calculus = args.theories.library()?.calculus(args.calculus).map_err(|message| anyhow!(message))?;
    let terms = Terms::new(calculus, args.size).map_err(|message| anyhow!(message))?;
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let total = shard.share(terms.of_size(args.size));
    let (count, undecided) =
        if args.count && !args.typable { (total, 0) } else { generate(args, calculus, &terms, shard, total)? };
    if args.count && args.json {
        let mut json = Object::default();
        json.put("calculus", calculus.id).put("size", &args.size).put("count", &count).put("undecided", &undecided);
        std::io::stdout().write_all(&json.into_line())?;
    } else if args.count {
        writeln!(std::io::stdout(), "{count}")?;
    }
    if undecided > 0 {
        complain(&format!("warning: left out as undecided, for want of an annotation: {}", counted(undecided, "term")));
    }
    Ok(Answer::Yes)
}

/// Writes the terms, unless they are only to be counted. Gives their number, and the number left undecided.
fn generate(
    args: &Enumerate,
    calculus: &'static Calculus,
    terms: &Terms,
    shard: Shard,
    total: Count,
) -> Result<(Count, Count)> {
    let mut out = std::io::stdout().lock();
    // A list shows its own progress, and a bar would get in its way.
    let bar = args.count.then(|| progress_bar(u64::try_from(total).unwrap_or(u64::MAX)));
    let (mut done, mut count, mut undecided) = (0, 0, 0);
    while done < total {
        let batch = BATCH.min(total - done);
        let found: Vec<(Verdict, Vec<u8>)> = (done..done + batch)
            .into_par_iter()
            .map(|number| judged(args, calculus, terms, shard.number(number)))
            .collect();
        let mut bytes = Vec::new();
        for (verdict, line) in found {
            count += Count::from(verdict == Verdict::Typed);
            undecided += Count::from(verdict == Verdict::NeedsAnnotation);
            bytes.extend(line);
        }
        out.write_all(&bytes)?;
        done += batch;
        bar.iter().for_each(|bar| bar.inc(batch as u64));
    }
    Ok((count, undecided))
}

/// A term's verdict, which is `Typed` if types are not asked for, and what to write for it.
fn judged(args: &Enumerate, calculus: &'static Calculus, terms: &Terms, number: Count) -> (Verdict, Vec<u8>) {
    let term = terms.nth(args.size, number);
    let typing = args.typable.then(|| check(calculus, &term.clone().into()));
    let verdict =
        typing.map_or(Verdict::Typed, |typing| typing.map_or(Verdict::NeedsAnnotation, |typing| typing.verdict()));
    if args.count || verdict != Verdict::Typed {
        return (verdict, Vec::new());
    }
    let text = Printer::new(calculus, Script::Canonical).text(&term);
    if !args.json {
        return (verdict, (text + "\n").into_bytes());
    }
    let mut json = Object::default();
    json.put("calculus", calculus.id).put("term", &text);
    (verdict, json.into_line())
}
