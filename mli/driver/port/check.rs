//! `mli port check`: the ladder's rungs, then whole programs, then the bootstrap.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

use super::ladder::{self, Piece, Role, Rung};
use super::trial::Trial;
use super::{CORE_LOWL, Checking};
use crate::bootstrap::bootstrap;
use crate::building;
use crate::engine::Engine;
use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::kit::{self, Kit, Place};
use crate::mapping::Mapper;
use crate::options::{Bootstrapping, Choice};
use crate::route::{Atlas, Route};
use crate::source::Source;
use crate::tools::Tool;

const PROGRAMS: &str = "mappings/lowl/ladder/programs";
/// Stands before each piece of a rung, so that its code can be picked out. The templates copy it.
const PIECE_MARK: &str = "?piece\n";
/// What the templates write, with its name, for a statement that they lack.
const MISSING_MARK: &str = "?missing ";
/// The status with which a rung's test reports a wrong result.
const TEST_FAILED: u8 = 103;
const MOST_STEPS_SHOWN: usize = 40;

struct Checker<'a> {
    options: &'a Checking,
    mapper: Mapper<'a>,
    /// From core LOWL to a program.
    route: Route,
}

enum Fault {
    Missing(Vec<String>),
    Unbuilt(Failure),
    Wrong(String),
}

pub fn check(kit: &Kit, options: &Checking) -> Result<()> {
    let choice = Choice { target: Some(options.target.clone()), lang: None };
    let atlas = Atlas::new(kit)?;
    let whole = atlas.route_to_program(Path::new("program.lwl"), &choice)?;
    if whole.builder().is_none() || whole.0.iter().all(|mapping| mapping.recipe.reads.is_none()) {
        let why = "is not a port: its recipe must read core-lowl or lowl, and have a [build]";
        return Err(Failure::Usage(format!("{} {why}", options.target.display())));
    }
    let route = Route(whole.0.into_iter().skip_while(|mapping| !mapping.reads(CORE_LOWL)).collect());
    let checker =
        Checker { options, mapper: Mapper { kit, engine: &Engine::default(), keep: None, stats: false }, route };
    if checker.route.0.is_empty() {
        files::print("This port does not read core LOWL, so its statements cannot be tried one by one.\n")?;
    } else {
        checker.climb(&ladder::rungs(kit)?)?;
    }
    for program in kit.place(PROGRAMS).files()?.iter().filter(|file| atlas.language_of(file.path()).is_some()) {
        checker.try_program(program, &atlas.route_to_program(program.path(), &choice)?)?;
    }
    if !options.no_bootstrap {
        let keep = options.keep.clone();
        bootstrap(kit, &Bootstrapping { target: choice.target, output: None, keep, stats: false })?;
        files::print("ok      the bootstrap\n")?;
    }
    files::print(format!("{} passes\n", options.target.display()))
}

impl Checker<'_> {
    fn climb(&self, rungs: &[Rung]) -> Result<()> {
        for (index, rung) in rungs.iter().enumerate() {
            let Some(fault) = self.try_rung(rung, rung.tests)? else {
                files::print(format!("ok      {}: {}\n", rung.names, rung.aim))?;
                continue;
            };
            files::print(format!("FAILED  {}: {}\n\n", rung.names, rung.aim))?;
            let verdict = self.explain(rung, index == 0, fault)?;
            return Err(Failure::Fault(format!("rung {} of {}: {verdict}", index + 1, rungs.len())));
        }
        Ok(())
    }

    /// Builds and runs a rung as far as one of its tests.
    fn try_rung(&self, rung: &Rung, tests: usize) -> Result<Option<Fault>> {
        let text = self.whole_text(rung, tests)?;
        let (mut missing, mut seen) = (Vec::new(), HashSet::new());
        for name in String::from_utf8_lossy(&text).lines().filter_map(|line| line.trim().strip_prefix(MISSING_MARK)) {
            missing.extend(seen.insert(name).then(|| name.to_owned()));
        }
        if !missing.is_empty() {
            return Ok(Some(Fault::Missing(missing)));
        }
        self.find_tools()?;
        Ok(match building::run_tools(&self.mapper, &self.route, &text) {
            Err(failure) => Some(Fault::Unbuilt(failure)),
            Ok(product) => self.judge(&rung.trial, &self.route, &product.path)?.map(Fault::Wrong),
        })
    }

    fn whole_text(&self, rung: &Rung, tests: usize) -> Result<Vec<u8>> {
        let (target, build) = building::builder(&self.route)?;
        let added = |paths| kit::joined(&target.places(self.mapper.kit, paths));
        Ok([added(&build.before)?, self.map(rung, tests, "")?, added(&build.after)?].concat())
    }

    /// The program and then the module, with a mark before each piece.
    fn map(&self, rung: &Rung, tests: usize, mark: &str) -> Result<Vec<u8>> {
        let mut mapped = Vec::new();
        for in_module in [false, true] {
            let pieces = pieces(rung, tests).filter(|piece| piece.in_module == in_module);
            // The blank line ends the last template, as it does in the text of any program.
            let text = pieces.fold("\n".to_owned(), |text, piece| text + mark + &piece.text);
            mapped.extend(self.mapper.map(&self.route, &Source::new("the ladder".into(), text.into_bytes()))?);
        }
        Ok(mapped)
    }

    /// A tool that is not installed is no fault of any statement.
    fn find_tools(&self) -> Result<()> {
        let (target, build) = building::builder(&self.route)?;
        let folders = std::env::var_os("PATH").unwrap_or_default();
        for step in build.steps.iter().chain(&target.recipe.run).filter(|step| build.applies(step)) {
            let tool = Tool::new(step, target, Path::new(&build.product))?;
            let name = Path::new(tool.command.get_program());
            if name.components().count() == 1 && !std::env::split_paths(&folders).any(|at| at.join(name).is_file()) {
                return Err(tool.not_started(ErrorKind::NotFound.into()));
            }
        }
        Ok(())
    }

    fn judge(&self, trial: &Trial, route: &Route, program: &Path) -> Result<Option<String>> {
        match trial.run(route, program, Duration::from_secs(self.options.timeout.into())) {
            Ok(ran) if ran.status == TEST_FAILED && trial.status != TEST_FAILED => {
                Ok(Some("a result was wrong".into()))
            }
            Ok(ran) => Ok(trial.fault(route, &ran)),
            Err(Failure::Fault(why)) => Ok(Some(why)),
            Err(other) => Err(other),
        }
    }

    /// Prints the evidence, and gives the verdict.
    fn explain(&self, rung: &Rung, is_first: bool, fault: Fault) -> Result<String> {
        let is_shown = |piece: &Piece| !piece.caption.is_empty() && (is_first || piece.role != Role::Frame);
        let (tests, why) = match fault {
            Fault::Missing(names) => {
                let others = if names.len() > 1 {
                    format!(" (this rung also needs {})", names[1..].join(", "))
                } else {
                    "".into()
                };
                return Ok(format!("{} is missing: write its template{others}", names[0]));
            }
            Fault::Unbuilt(failure) => {
                let is_named = |piece: &Piece| {
                    rung.names.split([' ', ',']).any(|name| piece.caption.split(' ').next() == Some(name))
                };
                let mut seen = HashSet::new();
                self.show(rung, rung.tests, |piece| {
                    is_shown(piece) && (is_first || is_named(piece)) && seen.insert(piece.caption.clone())
                })?;
                (rung.tests, if let Failure::Fault(why) = failure { why } else { "it could not be built".into() })
            }
            Fault::Wrong(why) => {
                let (test, why) = self.first_failing(rung, why)?;
                self.show(rung, test, |piece| is_shown(piece) && piece.test.is_none_or(|own| own == test))?;
                (test, why)
            }
        };
        self.keep(&self.route, &self.whole_text(rung, tests)?)?;
        Ok(format!("{} is wrong: {why}", rung.names))
    }

    /// Finds the test by halving, which works even if the program crashes.
    fn first_failing(&self, rung: &Rung, mut why: String) -> Result<(usize, String)> {
        let (mut passing, mut failing) = (0, rung.tests);
        while passing + 1 < failing {
            let tests = passing.midpoint(failing);
            match self.try_rung(rung, tests)? {
                Some(Fault::Wrong(earlier)) => (failing, why) = (tests, earlier),
                _ => passing = tests,
            }
        }
        Ok((failing, why))
    }

    /// Prints the chosen pieces, each statement with the code that it maps to.
    fn show(&self, rung: &Rung, tests: usize, mut is_chosen: impl FnMut(&Piece) -> bool) -> Result<()> {
        let mapped = String::from_utf8_lossy(&self.map(rung, tests, PIECE_MARK)?).into_owned();
        let with_code = pieces(rung, tests).zip(mapped.split(PIECE_MARK).skip(1));
        let mut listing = String::new();
        for (piece, code) in with_code.filter(|(piece, _)| is_chosen(piece)).take(MOST_STEPS_SHOWN) {
            if piece.role == Role::Note {
                listing += &format!("  ({})\n", piece.caption);
            } else if code.trim().is_empty() {
                listing += &format!("  {}\n      (no code)\n", piece.caption);
            } else {
                listing += &format!("  {}\n", piece.caption);
                listing.extend(code.lines().map(|line| format!("      {}\n", line.trim_start())));
            }
        }
        files::print(listing + "\n")
    }

    fn try_program(&self, program: &Place, route: &Route) -> Result<()> {
        let name = program.path().file_name().unwrap_or_default().to_string_lossy();
        let beside = |extension| {
            let file_name = Path::new(&*name).with_extension(extension);
            program.parent().join(&file_name.to_string_lossy()).bytes().unwrap_or_default()
        };
        let trial = Trial { input: beside("in"), output: beside("out"), messages: beside("err"), ..Trial::default() };
        let failed = |_: &Failure| drop(files::print(format!("FAILED  the program {name}\n")));
        let source = Source::new(program.to_string().into(), program.text()?);
        let text = building::whole_text(&self.mapper, route, &source).inspect_err(failed)?;
        let outcome = building::run_tools(&self.mapper, route, &text).and_then(|product| {
            let fault = self.judge(&trial, route, &product.path)?;
            fault.map_or(Ok(()), |why| Err(Failure::Fault(format!("{program} went wrong: {why}"))))
        });
        if outcome.is_err() {
            self.keep(route, &text)?;
        }
        outcome.inspect_err(failed)?;
        files::print(format!("ok      the program {name}\n"))
    }

    fn keep(&self, route: &Route, text: &[u8]) -> Result<()> {
        let Some(folder) = &self.options.keep else { return Ok(()) };
        let path = folder.join(&building::builder(route)?.1.text);
        files::check_output(&path, &route.inputs(self.mapper.kit))?;
        files::make_folder(folder)?;
        files::write(&path, text, Kind::Text)
    }
}

fn pieces(rung: &Rung, tests: usize) -> impl Iterator<Item = &Piece> {
    rung.pieces.iter().filter(move |piece| piece.test.is_none_or(|test| test <= tests))
}
