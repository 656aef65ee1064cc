//! The rungs of the ladder, as the macro text in `mappings/lowl/ladder/rungs/` writes them.
//!
//! Lines that start with `?` are read here. All others are core LOWL, and are passed on unread.
//!
//! | Line | Means |
//! |---|---|
//! | `?rung NAMES: aim` | a rung starts, with its program. It tries the statements that are named |
//! | `?module` | its module starts |
//! | `?test`, `?rest` | a test starts, which needs none of those after it; the tests are over |
//! | `?step text`, `?frame text` | the lines below are a statement of the rung's own; of the frame |
//! | `?note text` | the lines below are scaffolding, which the text describes |
//! | `?Argument`, `?Input`, `?Status`, `?Output`, `?Messages` | what the rung is given, and must give |

use super::trial::Trial;
use crate::engine::Engine;
use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::{self, Kit};

const FOLDER: &str = "mappings/lowl/ladder/rungs";

#[derive(Default)]
pub struct Rung {
    pub names: String,
    pub aim: String,
    pub trial: Trial,
    pub tests: usize,
    pub pieces: Vec<Piece>,
}

/// A few statements, and what a report says of them.
#[derive(Clone, Default)]
pub struct Piece {
    pub role: Role,
    pub caption: String,
    pub text: String,
    /// The test that it belongs to, counting from 1.
    pub test: Option<usize>,
    pub in_module: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    Step,
    Frame,
    #[default]
    Note,
}

pub fn rungs(kit: &Kit) -> Result<Vec<Rung>> {
    let mut sources = kit.place(FOLDER).files()?;
    sources.retain(|source| files::has_extension(source.path(), "ml1"));
    let written = Engine::default().run(vec![kit::joined(&sources)?], 1, None)?;
    let damaged = |why: &str| Failure::Fault(format!("the ladder in {} is damaged: {why}", kit.place(FOLDER)));
    if written.status != 0 {
        return Err(damaged(&String::from_utf8_lossy(&written.messages)));
    }
    let mut rungs: Vec<Rung> = Vec::new();
    for line in String::from_utf8_lossy(&written.outputs[0]).lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Some((names, aim)) = line.strip_prefix("?rung ").and_then(|title| title.split_once(": ")) {
            rungs.push(Rung {
                names: names.into(),
                aim: aim.into(),
                pieces: vec![Piece::default()],
                ..Rung::default()
            });
        } else {
            rungs.last_mut().and_then(|rung| rung.take(line)).ok_or_else(|| damaged(line))?;
        }
    }
    if rungs.is_empty() { Err(damaged("it has no rungs")) } else { Ok(rungs) }
}

impl Rung {
    fn take(&mut self, line: &str) -> Option<()> {
        let last = self.pieces.last_mut()?;
        let Some(directive) = line.strip_prefix('?') else {
            last.text += &format!("{line}\n");
            return Some(());
        };
        let (word, value) = directive.split_once(' ').unwrap_or((directive, ""));
        let next = Piece { test: last.test, in_module: last.in_module, ..Piece::default() };
        let captioned = |role| Piece { role, caption: value.into(), ..next.clone() };
        let text = || value.replace('$', "\n").into_bytes();
        match word {
            "step" => self.pieces.push(captioned(Role::Step)),
            "frame" => self.pieces.push(captioned(Role::Frame)),
            "note" => self.pieces.push(captioned(Role::Note)),
            "test" => {
                self.tests += 1;
                self.pieces.push(Piece { test: Some(self.tests), ..next });
            }
            "rest" => self.pieces.push(Piece { test: None, ..next }),
            "module" => self.pieces.push(Piece { in_module: true, ..next }),
            "Argument" => self.trial.arguments.push(value.into()),
            "Input" => self.trial.input = text(),
            "Status" => self.trial.status = value.parse().ok()?,
            "Output" => self.trial.output = text(),
            "Messages" => self.trial.messages = text(),
            _ => return None,
        }
        Some(())
    }
}
