//! `map`, `build`, `run` and `list`.

use std::path::{Path, PathBuf};

use mli_targets::machine::{MACHINES, Machine};

use crate::building;
use crate::cases::Stage;
use crate::failure::{CLOSED_PIPE, Failure, INTERRUPTED, Result, tell};
use crate::files::{self, Kind};
use crate::kit::Kit;
use crate::options::{Building, Launching, MappingOnly, Program};
use crate::route::Atlas;
use crate::sim::{Loaded, Simulator};
use crate::source::Source;
use crate::task::Task;
use crate::tools::{Tool, shell_status};
use crate::workshop::{Wanted, Workshop};

pub fn map(kit: &Kit, options: &MappingOnly) -> Result<()> {
    let output = options.output.as_deref().unwrap_or(Path::new("-"));
    if options.depfile.is_some() && files::is_standard(output) {
        return Err(Failure::Usage("--depfile needs -o, to name what was made".into()));
    }
    let task = Task::to_text(kit, &options.job)?;
    task.guard([output].into_iter().chain(options.depfile.as_deref()))?;
    let source = Source::read(&options.job.source)?;
    let text = task.mapper().map(&task.route, &source)?;
    task.check_unmapped(&source)?;
    task.deliver(vec![(output, &text)], options.depfile.as_deref(), Kind::Text)
}

pub fn build(kit: &Kit, options: &Building) -> Result<()> {
    let Building { program: Program { job, further, making }, object, output, depfile } = options;
    let task = Task::to_program(kit, job, further)?;
    let guarded = |extension: &str| {
        let output = output.clone().unwrap_or_else(|| task.default_output(extension));
        task.guard(making.outputs().chain(depfile.as_deref()).chain([&*output])).map(|()| output)
    };
    let Some(machine) = task.machine()? else {
        let (target, build) = building::builder(&task.route)?;
        building::check_options(target, build, &making.given(), &[], *object || !further.is_empty())?;
        let output = guarded(&Path::new(&build.product).extension().unwrap_or_default().to_string_lossy())?;
        let product = by_commands(&task, &options.program)?;
        return task.deliver(vec![(&output, &files::read(&product.path)?)], depfile.as_deref(), Kind::Program);
    };
    let wanted = Wanted::of(machine, making, 1 + further.len(), *object, output.as_deref())?;
    let output = guarded(wanted.extension(machine))?;
    let (workshop, made) = by_machine(&task, machine, &options.program, wanted)?;
    task.deliver([workshop.reports(), vec![(&output, &made)]].concat(), depfile.as_deref(), Kind::Text)
}

/// Gives the program's exit status.
pub fn run(kit: &Kit, options: &Launching) -> Result<u8> {
    let Program { job, further, making } = &options.program;
    let task = Task::to_program(kit, job, further)?;
    task.also_reads(options.running.memory.clone());
    task.guard(making.outputs())?;
    let Some(machine) = task.machine()? else { return run_by_commands(&task, options) };
    let wanted = Wanted::of(machine, making, 1 + further.len(), false, None)?;
    if making.origin.is_some() {
        return Err(Failure::Usage(
            "a program is run at its machine's usual address: give --origin to `mli build`".into(),
        ));
    }
    let simulator = Simulator::new(machine, &options.running, job.stats)?;
    let (workshop, bytes) = by_machine(&task, machine, &options.program, wanted)?;
    task.deliver(workshop.reports(), None, Kind::Text)?;
    enter_stage(&task, options)?;
    simulator.run(&Loaded {
        name: &job.source,
        bytes: &bytes,
        objects: &workshop.objects(),
        sources: &workshop.sources,
    })
}

fn run_by_commands(task: &Task, options: &Launching) -> Result<u8> {
    let Launching { program, running, .. } = options;
    let (target, build) = building::builder(&task.route)?;
    building::check_options(target, build, &program.making.given(), &running.given(), !program.further.is_empty())?;
    let product = by_commands(task, program)?;
    let mut runner = Tool::runner_with(target, build, &product.path, &running.given())?;
    runner.command.args(&running.arguments);
    enter_stage(task, options)?;
    let status = runner.wait(None)?;
    if status.code().is_none() && ![INTERRUPTED, CLOSED_PIPE].contains(&shell_status(status)) {
        tell(format!("mli: the program was ended by {status}\n"));
    }
    Ok(shell_status(status))
}

fn enter_stage(task: &Task, options: &Launching) -> Result<()> {
    options.as_case.as_deref().map_or(Ok(()), |folder| Stage(folder).enter(&task.inputs()))
}

fn by_commands(task: &Task, program: &Program) -> Result<building::Product> {
    let (mapper, route) = (task.mapper(), &task.route);
    let text = building::whole_text(&mapper, route, &Source::read(&program.job.source)?)?;
    building::run_steps(&mapper, route, &text, &program.making.given())
}

fn by_machine<'a>(
    task: &'a Task,
    machine: &'static dyn Machine,
    program: &'a Program,
    wanted: Wanted,
) -> Result<(Workshop<'a>, Vec<u8>)> {
    let Program { further, making, .. } = program;
    let links = wanted == Wanted::Object || !further.is_empty() || making.origin.is_some();
    if let Some((target, _)) = task.route.builder().filter(|(_, build)| links && build.adds_text()) {
        return Err(building::no_linking(target));
    }
    let mut workshop = Workshop::new(machine, making, program.job.stats, Some(task));
    [&program.job.source].into_iter().chain(further).try_for_each(|file: &PathBuf| workshop.add(file))?;
    let made = wanted.make(&mut workshop)?;
    task.also_reads(workshop.files());
    Ok((workshop, made))
}

pub fn list(kit: &Kit) -> Result<()> {
    let atlas = Atlas::new(kit)?;
    let mut text = String::new();
    for recipe in atlas.0.iter().map(|mapping| &mapping.recipe).filter(|recipe| !recipe.extensions.is_empty()) {
        let language = recipe.reads.as_deref().unwrap_or_default();
        text += &format!("{language} (.{})\n", recipe.extensions.join(", ."));
        for (target, last) in atlas.targets(language) {
            let default = if atlas.default_target(language) == Some(target) { " (the default)" } else { "" };
            text += &format!("  -t {target:10} {}{default}\n", last.recipe.description);
        }
    }
    text += "\nmachines for asm, link and sim\n";
    for facts in MACHINES.iter().map(|machine| machine.facts()) {
        let object = facts.object_extension.map(|extension| format!(" object .{extension},")).unwrap_or_default();
        let (name, assembly, program) = (facts.name, facts.assembly_extension, facts.program_extension);
        text += &format!("  -t {name:10} assembly .{assembly},{object} program .{program}\n");
    }
    files::print(text)
}
