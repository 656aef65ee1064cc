//! `mli test`: text-diff regression tests. docs/mli.md says what a case is.
//!
//! `find` lists the cases, `observe` runs one and gives the files that would describe its results, and `compare`
//! holds those against the files that are there.

mod compare;
mod find;
mod observe;
mod stage;

use std::num::NonZeroUsize;
use std::sync::PoisonError;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use crate::engine::Engine;
use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::Kit;
use crate::options::Testing;
use crate::progress::Progress;
use crate::route::Atlas;
use find::Case;
use observe::Bench;
pub use stage::Stage;

enum Verdict {
    Passed,
    /// With the files that were written or removed.
    Blessed(String),
    Failed(String),
    /// A source with no expected results.
    Skipped,
}

pub fn test(kit: &Kit, testing: &Testing) -> Result<()> {
    let atlas = Atlas::new(kit)?;
    let cases = find::cases(kit, &atlas, testing)?;
    let engine = &Engine::chosen(testing.ml1.as_deref())?;
    let timeout = Duration::from_secs(testing.timeout.into());
    let bench = Bench { kit, atlas: &atlas, engine, timeout, read: Default::default() };
    let progress = Progress::counting("cases", cases.len());
    let judge = |case: &Case| {
        let verdict = verdict(&bench, case, testing.bless).unwrap_or_else(|failure| match failure {
            Failure::Usage(why) | Failure::Fault(why) => Verdict::Failed(why),
            Failure::Reported | Failure::ClosedPipe => Verdict::Failed(String::new()),
        });
        progress.advance();
        verdict
    };
    // A source with no results of its own is no case if it turns out to be a module of one.
    let (mut cases, mut others): (Vec<_>, Vec<_>) = cases.into_iter().partition(Case::has_expectations);
    let mut verdicts = in_parallel(&cases, judge);
    others.retain(|case| !case.is_among(&bench.read.lock().unwrap_or_else(PoisonError::into_inner)));
    verdicts.extend(in_parallel(&others, judge));
    cases.extend(others);
    drop(progress);

    let mut report = String::new();
    let (mut passed, mut blessed, mut failed, mut skipped) = (0, 0, 0, 0);
    for (case, verdict) in cases.iter().zip(verdicts) {
        let name = case.source.display();
        let (count, lines) = match verdict {
            Verdict::Passed => (&mut passed, String::new()),
            Verdict::Blessed(changes) => (&mut blessed, changes),
            Verdict::Failed(why) => (&mut failed, format!("FAIL {name}\n{}\n\n", why.trim_end_matches('\n'))),
            Verdict::Skipped => (&mut skipped, format!("skipped {name}: no expected results; --bless records them\n")),
        };
        *count += 1;
        report += &lines;
    }
    report += &format!("{passed} passed, {failed} failed");
    for (count, word) in [(blessed, "blessed"), (skipped, "skipped")].into_iter().filter(|(count, _)| *count > 0) {
        report += &format!(", {count} {word}");
    }
    files::print(report + "\n")?;
    match (failed, passed + blessed) {
        (0, 0) => Err(Failure::Fault("no case was run".into())),
        (0, _) => Ok(()),
        _ => Err(Failure::Reported),
    }
}

fn verdict(bench: &Bench, case: &Case, bless: bool) -> Result<Verdict> {
    if !bless && !case.has_expectations() {
        return Ok(Verdict::Skipped);
    }
    let mut results = bench.observe(case)?;
    results.retain(|result| !result.is_as_expected());
    Ok(match (results.is_empty(), bless) {
        (true, _) => Verdict::Passed,
        (false, true) => Verdict::Blessed(results.iter().map(compare::Observed::bless).collect::<Result<_>>()?),
        (false, false) => Verdict::Failed(results.iter().map(compare::Observed::difference).collect()),
    })
}

/// Like `map`, on all processors.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let processors = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let mut results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..processors).map(|_| scope.spawn(share)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a case is judged without a panic")).collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
