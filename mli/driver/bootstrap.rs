//! `mli bootstrap`: ML/I builds ML/I, and the result must map its own source just as its parent did.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::building;
use crate::difference;
use crate::engine::Engine;
use crate::failure::{Failure, Result, tell};
use crate::files::{self, Kind};
use crate::keep::Keep;
use crate::kit::Kit;
use crate::mapping::{Mapper, timed};
use crate::options::{Bootstrapping, Choice};
use crate::port::CORE_LOWL;
use crate::port::trial::Trial;
use crate::route::{Atlas, Route};
use crate::source::Source;
use crate::tools::Tool;

/// The joined source goes by this name.
const SOURCE: &str = "ml1.l";
/// An ML/I needs numbers of 32 bits to run the L and LOWL mappings.
const LARGEST_IN_MAPPINGS: u64 = i32::MAX as u64;
/// What a smaller one is given in their place.
const CASES: &str = "mappings/lowl/ladder/bootstrap";
const CASE_TIME: Duration = Duration::from_secs(60);

pub fn bootstrap(kit: &Kit, options: &Bootstrapping) -> Result<()> {
    let choice = Choice { target: options.target.clone(), lang: None };
    let route = Atlas::new(kit)?.route_to_program(Path::new(SOURCE), &choice)?;
    let (target, build) = building::builder(&route)?;
    let mut parts = kit.place("l-source").files()?;
    parts.retain(|part| files::has_extension(part.path(), "l"));
    if parts.is_empty() {
        return Err(Failure::Fault(format!("{} holds no .l file", kit.place("l-source"))));
    }
    let mut inputs = route.inputs(kit);
    inputs.extend(parts.iter().filter_map(|part| part.on_disk()));
    if let Some(output) = &options.output {
        files::check_output(output, &inputs)?;
    }
    let source = Source::joined(SOURCE.into(), &parts)?;
    let keep = options.keep.as_deref().map(|folder| Keep::new(folder, inputs));

    let parent = Mapper { kit, engine: &Engine::default(), keep: keep.as_ref(), stats: options.stats };
    let first =
        step("the built-in engine maps l-source and the MD-logic", || building::whole_text(&parent, &route, &source))?;
    let product = step("that text is built, giving generation 1", || building::run_tools(&parent, &route, &first))?;

    if let Some(number_size) = small_number_size(kit, &route)? {
        let small = SmallMl1 { route: &route, program: &product.path };
        let cases = step("generation 1 runs a few cases", || small.try_cases(kit))?;
        let workspace = small.most_variables()? * number_size;
        tell("its numbers are too small to run the mappings, so no fixed point is sought\n");
        tell(format!("{cases} cases pass, and {workspace} bytes of workspace are free\n"));
    } else {
        let engine = &Engine::Other(Tool::runner(target, build, &product.path)?.words());
        let child = Mapper { engine, keep: None, ..parent };
        let second = step("generation 1 maps the same source", || building::whole_text(&child, &route, &source))?;
        if first != second {
            tell(difference::unified("by the built-in engine", &first, "by generation 1", &second));
            return Err(Failure::Fault("no fixed point: the two mapped texts differ".into()));
        }
        tell(format!("fixed point: the two mapped texts are the same {} bytes\n", first.len()));
    }
    options.output.iter().try_for_each(|output| files::write(output, &files::read(&product.path)?, Kind::Program))
}

/// The storage units in a number, if the target's numbers are too small for the mappings.
fn small_number_size(kit: &Kit, route: &Route) -> Result<Option<u64>> {
    let Some(templates) = route.0.iter().find(|mapping| mapping.reads(CORE_LOWL)) else { return Ok(None) };
    let mapper = Mapper { kit, engine: &Engine::default(), keep: None, stats: false };
    let question = Source::new("the sizes".into(), b"\nLNM LargestNumber\n".to_vec());
    let answer = mapper.map(&Route(vec![templates.clone()]), &question)?;
    let sizes: Vec<u64> = String::from_utf8_lossy(&answer).split_whitespace().flat_map(str::parse).collect();
    Ok(match sizes[..] {
        [size, largest] if largest < LARGEST_IN_MAPPINGS => Some(size),
        _ => None,
    })
}

/// A generation 1 that can only be tried on small texts.
struct SmallMl1<'a> {
    route: &'a Route,
    program: &'a Path,
}

impl SmallMl1<'_> {
    /// Each case must come out as it does on the built-in engine. Gives their number.
    fn try_cases(&self, kit: &Kit) -> Result<usize> {
        let cases = kit.place(CASES).files()?;
        for case in &cases {
            let mut wanted = Engine::default().run(vec![case.text()?], 1, Some(CASE_TIME))?;
            let (status, output, messages) = (wanted.status, wanted.outputs.swap_remove(0), wanted.messages);
            let trial = Trial { status, output, messages, ..on_file(case.text()?) };
            if let Some(fault) = trial.fault(self.route, &trial.run(self.route, self.program, CASE_TIME)?) {
                return Err(Failure::Fault(format!("generation 1 went wrong on {case}: {fault}")));
            }
        }
        Ok(cases.len())
    }

    /// Measures the free workspace as a user would meet it: in P variables, which take a number each.
    fn most_variables(&self) -> Result<u64> {
        let (mut fitting, mut too_many) = (0, LARGEST_IN_MAPPINGS);
        while fitting + 1 < too_many {
            let count = fitting.midpoint(too_many);
            let trial = on_file(format!("MCPVAR {count}\n").into_bytes());
            match trial.run(self.route, self.program, CASE_TIME)?.status {
                0 => fitting = count,
                _ => too_many = count,
            }
        }
        Ok(fitting)
    }
}

/// A run of ML/I on one file, whose name suits any system.
fn on_file(text: Vec<u8>) -> Trial {
    Trial { arguments: vec!["CASE.ML1".into()], files: vec![("CASE.ML1".into(), text)], ..Trial::default() }
}

fn step<T>(what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let started = Instant::now();
    let result = work();
    tell(timed(started, &format!("{what}{}", if result.is_ok() { "" } else { ": failed" })));
    result
}
