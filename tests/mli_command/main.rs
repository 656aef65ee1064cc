//! The `mli` command, tried on small mappings that are written here.

#![cfg(unix)]

mod bootstrap;
mod building;
mod cache;
mod limits;
mod machines;
mod manners;
mod mapping;
mod modules;
mod testing;

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

const ML1: &str = env!("CARGO_BIN_EXE_ml1");

/// A language with one statement, `SAY text`, mapped to a shell script. `BAD` and `ODD` draw diagnostics.
const SAY_MACROS: &str = "\
MCINS %.
MCSKIP MT,<>
MCSET S4 = 1
MCDEF SAY NL AS <echo %A1.
>
MCDEF BAD ; AS <MCNOTE %A1.
MCSET S5 = S5 + 1
>
MCDEF ODD ; AS <MCNOTE %A1.
>
";

const SAY_RECIPE: &str = r#"version = 1
reads = "say"
extensions = ["say"]
writes = "script"
passes = [["say.ml1"]]

[build]
text = "text.sh"
before = ["head.sh"]
modules = ["module"]
after = ["tail.sh"]
product = "program.sh"
steps = [{ command = ["cp", "text.sh", "program.sh"] }]

[[run]]
command = ["sh", "{program}"]
"#;

/// A scratch folder to work in, which holds the mapping `say`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        desk.write("say/say.ml1", SAY_MACROS).write("say/recipe.toml", SAY_RECIPE);
        desk.write("say/head.sh", "#!/bin/sh\n").write("say/module/a.say", "").write("say/tail.sh", "");
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Desk {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn change_recipe(&self, old: &str, new: &str) {
        assert!(SAY_RECIPE.contains(old));
        self.write("say/recipe.toml", SAY_RECIPE.replace(old, new));
    }

    /// The words are separated by spaces.
    fn command(&self, words: &str) -> Command {
        let mut command = cargo_bin_cmd!("mli");
        command.current_dir(self.0.path()).args(words.split(' '));
        command
    }

    fn mli(&self, words: &str) -> Assert {
        self.command(words).assert()
    }
}

trait Says {
    /// Whether either stream holds the text.
    fn says(self, text: &str) -> Self;
}

impl Says for Assert {
    #[track_caller]
    fn says(self, text: &str) -> Self {
        let all = [&self.get_output().stdout[..], &self.get_output().stderr].concat();
        let all = String::from_utf8_lossy(&all);
        assert!(all.contains(text), "{text:?} is not in\n{all}");
        self
    }
}
