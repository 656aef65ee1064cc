//! Reading `recipe.toml`. docs/recipes.md defines the format.

use std::collections::BTreeMap;
use std::env::consts::{ARCH, OS};
use std::path::Path;

use mli_targets::machine::Machine;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::{Kit, Place};
use crate::machines;
use crate::settings::FOR_COMMANDS;

pub const FILE_NAME: &str = "recipe.toml";
/// The word of a command that stands for the options that it takes.
pub const OPTIONS: &str = "{options}";
const VERSION: u32 = 1;

/// A recipe and the folder that it lies in.
#[derive(Clone)]
pub struct Mapping {
    pub folder: Place,
    pub recipe: Recipe,
}

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Recipe {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    pub description: String,
    pub reads: Option<String>,
    #[serde(default)]
    pub extensions: Vec<String>,
    pub default_target: Option<String>,
    pub writes: Option<String>,
    pub passes: Vec<Vec<String>>,
    #[serde(default)]
    pub keeps_lines: bool,
    #[serde(default)]
    pub origins: bool,
    pub build: Option<Build>,
    #[serde(default)]
    pub run: Vec<Step>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Build {
    machine: Option<String>,
    pub text: String,
    #[serde(default)]
    pub before: Vec<String>,
    #[serde(default)]
    pub modules: Vec<String>,
    #[serde(default)]
    pub after: Vec<String>,
    #[serde(default)]
    pub steps: Vec<Step>,
    pub product: String,
    /// The program has one console for its output and its messages, whose lines may end in CR LF.
    #[serde(default)]
    pub console: bool,
    host: Option<String>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub command: Vec<String>,
    pub package: Option<String>,
    /// The words that pass on each option of `mli` that it takes.
    #[serde(default)]
    pub options: BTreeMap<String, Vec<String>>,
    on: Option<Host>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Host {
    Native,
    Cross,
}

impl Build {
    /// The machine of the kit that does the work, if commands do not.
    pub fn machine(&self) -> Option<&'static dyn Machine> {
        machines::named(self.machine.as_ref()?).ok()
    }

    pub fn adds_text(&self) -> bool {
        [&self.before, &self.modules, &self.after].iter().any(|files| !files.is_empty())
    }

    /// Whether a command is meant for the machine that `mli` is running on.
    pub fn applies(&self, step: &Step) -> bool {
        let native = self.host.as_ref().is_none_or(|host| *host == format!("{ARCH}-{OS}"));
        step.on.is_none_or(|on| native == (on == Host::Native))
    }
}

impl Mapping {
    pub fn built_in(kit: &Kit) -> Result<Vec<Mapping>> {
        let all = kit.place("mappings").files()?;
        all.iter()
            .filter(|file| file.path().ends_with(FILE_NAME))
            .map(|file| Mapping::load(file.parent(), file))
            .collect()
    }

    /// A user's folder. Without a recipe, its macro text is one pass.
    pub fn in_folder(path: &Path) -> Result<Mapping> {
        let folder = Place::Disk(path.to_owned());
        let file = folder.join(FILE_NAME);
        if file.path().exists() {
            return Mapping::load(folder, &file);
        }
        let macros = files::entries(path)?.into_iter().filter(|file| files::has_extension(file, "ml1"));
        let pass: Vec<_> = macros.filter_map(|file| Some(file.file_name()?.to_string_lossy().into_owned())).collect();
        if pass.is_empty() {
            return Err(Failure::Usage(format!("the folder {folder} has neither a {FILE_NAME} nor a .ml1 file")));
        }
        Ok(Mapping { folder, recipe: Recipe { passes: vec![pass], ..Recipe::default() } })
    }

    fn load(folder: Place, file: &Place) -> Result<Mapping> {
        let recipe: Recipe = read_toml(file)?;
        match recipe.fault().map(str::to_owned).or_else(|| recipe.unknown_name()) {
            Some(fault) => Err(Failure::Fault(format!("{file}: {fault}"))),
            None => Ok(Mapping { folder, recipe }),
        }
    }

    pub fn places(&self, kit: &Kit, paths: &[String]) -> Vec<Place> {
        paths.iter().map(|path| kit.resolve(&self.folder, path)).collect()
    }

    pub fn reads(&self, language: &str) -> bool {
        self.recipe.reads.as_deref() == Some(language)
    }

    pub fn claims(&self, source: &Path) -> bool {
        self.recipe.extensions.iter().any(|extension| files::has_extension(source, extension.trim_start_matches('.')))
    }
}

impl Recipe {
    fn commands(&self) -> impl Iterator<Item = &Step> {
        self.build.iter().flat_map(|build| &build.steps).chain(&self.run)
    }

    fn unknown_name(&self) -> Option<String> {
        let mut options = self.commands().flat_map(|step| step.options.keys());
        match options.find(|option| !FOR_COMMANDS.contains(&option.as_str())) {
            Some(option) => Some(format!("`{option}` is not one of the options {}", FOR_COMMANDS.join(", "))),
            None => machines::named(self.build.as_ref()?.machine.as_ref()?).err(),
        }
    }

    fn fault(&self) -> Option<&'static str> {
        let commands = || self.commands();
        let is_path = |name: &String| Path::new(name).file_name().is_none_or(|last| last != name.as_str());
        match &self.build {
            _ if self.passes.is_empty() || self.passes.iter().any(Vec::is_empty) => {
                Some("`passes` needs at least one pass, and each pass a file")
            }
            _ if commands().any(|step| step.command.iter().all(|word| word == OPTIONS)) => Some("a `command` is empty"),
            _ if commands().any(|step| !step.options.is_empty() && !step.command.contains(&OPTIONS.into())) => {
                Some("a command with `options` needs the word {options}, to say where they go")
            }
            Some(build) if build.machine.is_some() && commands().next().is_some() => {
                Some("a `machine` does the work of `steps` and [[run]], so they cannot go with it")
            }
            None if !self.run.is_empty() => Some("[[run]] needs a [build]"),
            Some(build) if is_path(&build.text) || is_path(&build.product) => {
                Some("`text` and `product` must be file names with no folder")
            }
            Some(build) if build.host.is_none() && commands().any(|step| step.on.is_some()) => {
                Some("`on` needs a `host` in [build]")
            }
            _ => None,
        }
    }
}

/// Looks at the version first, since a later one will have keys that this one refuses.
pub fn read_toml<T: DeserializeOwned>(file: &Place) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = file.text()?;
    let text = String::from_utf8_lossy(&bytes);
    let fault = |error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        Failure::Fault(format!("{file}:{}: {}", before.matches('\n').count() + 1, error.message()))
    };
    match toml::from_str::<Versioned>(&text).map_err(fault)?.version {
        VERSION => toml::from_str(&text).map_err(fault),
        other => Err(Failure::Fault(format!("{file} has version {other}, and this mli reads version {VERSION}"))),
    }
}
