//! Trying the examples of one page, in order.

use std::path::Path;
use std::time::Duration;
use std::{env, fs, iter};

use assert_cmd::Command;
use tempfile::TempDir;

use crate::PROJECT;
use crate::page::{Block, Page};

const PATIENCE: Duration = Duration::from_secs(300);
const ANY_LINES: &str = "...";

pub fn faults(page: &Page) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let examples = Path::new(PROJECT).join("examples");
    Command::new("cp").arg("-R").arg(examples).arg(folder.path()).output().unwrap();
    let (mut faults, mut prelude) = (Vec::new(), "");
    for (index, block) in page.blocks.iter().enumerate() {
        if let Some(name) = block.setting("file") {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, &block.text).unwrap();
        }
        if block.is("prelude") {
            prelude = &block.text;
        }
        let outcome = if block.is("console") {
            try_session(block, folder.path())
        } else if block.is("output") {
            try_macros(prelude, page.blocks[..index].last(), block, folder.path())
        } else {
            block.setting("from").map_or(Ok(()), |path| find_excerpt(block, path))
        };
        faults.extend(outcome.err().map(|why| format!("{}:{}: {why}", page.name(), block.line)));
    }
    faults
}

fn try_session(block: &Block, folder: &Path) -> Result<(), String> {
    let steps: Vec<_> = block.text.strip_prefix("$ ").ok_or("a session starts with `$ `")?.split("\n$ ").collect();
    for (number, step) in (1..).zip(&steps) {
        let (command, wanted) = step.split_once('\n').unwrap_or((step, ""));
        let fails = block.is("fails") && number == steps.len();
        try_command(command, "", folder, wanted, fails)?;
    }
    Ok(())
}

fn try_macros(prelude: &str, macros: Option<&Block>, output: &Block, folder: &Path) -> Result<(), String> {
    let macros = macros.filter(|block| block.is("ml1")).ok_or("output must follow a block of ml1")?;
    try_command("ml1", &format!("{prelude}{}", macros.text), folder, &output.text, output.is("fails"))
}

fn try_command(command: &str, input: &str, folder: &Path, wanted: &str, fails: bool) -> Result<(), String> {
    let built = Path::new(env!("CARGO_BIN_EXE_mli")).parent().unwrap().to_owned();
    let path = env::join_paths(iter::once(built).chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}")).current_dir(folder).env("PATH", path);
    let done = shell.write_stdin(input).timeout(PATIENCE).output().unwrap();
    let got = String::from_utf8_lossy(&done.stdout);
    if done.status.success() == fails || !fits(&lines(wanted), &lines(&got)) {
        return Err(format!("`{command}` ended with {}, and printed\n{got}\nThe page shows\n{wanted}", done.status));
    }
    Ok(())
}

fn find_excerpt(block: &Block, path: &str) -> Result<(), String> {
    let text = fs::read_to_string(Path::new(PROJECT).join(path)).map_err(|error| format!("{path}: {error}"))?;
    let wanted = [&[ANY_LINES], &lines(&block.text)[..], &[ANY_LINES]].concat();
    fits(&wanted, &lines(&text)).then_some(()).ok_or(format!("this is not in {path}"))
}

/// A page cannot show blanks at the end of a line or of the text.
fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn fits(wanted: &[&str], got: &[&str]) -> bool {
    match wanted.split_first() {
        None => got.is_empty(),
        Some((line, rest)) if line.trim_start() == ANY_LINES => (0..=got.len()).any(|skip| fits(rest, &got[skip..])),
        Some((line, rest)) => got.first() == Some(line) && fits(rest, &got[1..]),
    }
}
