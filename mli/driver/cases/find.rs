//! Telling cases from the files that go with them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::{Kit, Place};
use crate::options::{Choice, Testing};
use crate::recipe::{self, Mapping};
use crate::route::Atlas;
use crate::source::Source;

const SETTINGS: &str = "cases.toml";
const COMPANIONS: [&str; 7] = ["in", "out", "err", "args", "options", "status", "toml"];

pub struct Case {
    pub source: PathBuf,
    pub kind: Kind,
    pub settings: Settings,
}

#[derive(PartialEq)]
pub enum Kind {
    /// Input for ML/I itself.
    Macros,
    /// A source that is mapped and, if its target makes programs, run.
    Program,
    /// A source in a folder named `errors`.
    Refusal,
}

/// What holds for a folder and those below it.
#[derive(Clone, Default)]
pub struct Settings {
    pub choice: Choice,
    /// Macro text that goes before and after each `.ml1` case.
    pub prelude: Vec<Place>,
    pub postlude: Vec<Place>,
    /// Words for `mli`, before those of the case itself.
    pub options: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SettingsFile {
    #[serde(rename = "version")]
    _version: u32,
    target: Option<PathBuf>,
    lang: Option<PathBuf>,
    prelude: Option<Vec<String>>,
    postlude: Option<Vec<String>>,
    options: Option<Vec<String>>,
}

impl Case {
    pub fn file(&self, extension: &str) -> PathBuf {
        self.source.with_extension(extension)
    }

    /// NAME.2.EXTENSION and so on, for as long as they exist.
    pub fn further_files(&self, extension: &str, last: usize) -> Vec<PathBuf> {
        (2..=last).map(|number| self.file(&format!("{number}.{extension}"))).take_while(|file| file.exists()).collect()
    }

    /// The options and further sources for `mli`, which runs in the case's folder.
    pub fn options(&self) -> Result<Vec<String>> {
        let own = lines_of(&self.file("options"))?;
        let own = own.iter().flat_map(|line| line.split_whitespace()).map(str::to_owned);
        Ok(self.settings.options.iter().cloned().chain(own).collect())
    }

    pub fn is_among(&self, files: &HashSet<PathBuf>) -> bool {
        self.source.canonicalize().is_ok_and(|source| files.contains(&source))
    }

    pub fn has_expectations(&self) -> bool {
        self.kind == Kind::Refusal || self.has_results()
    }

    fn has_results(&self) -> bool {
        self.file("out").exists() || self.file("err").exists()
    }
}

pub fn cases(kit: &Kit, atlas: &Atlas, testing: &Testing) -> Result<Vec<Case>> {
    let mut finder = Finder { kit, atlas, chosen: &testing.choice, cases: Vec::new() };
    for path in &testing.paths {
        let real = path.canonicalize().map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))?;
        // A case gives the same result whichever folder above it was named.
        let mut settings = Settings::default();
        for folder in real.ancestors().skip(1).collect::<Vec<_>>().into_iter().rev() {
            settings = finder.settings_in(folder, settings)?;
        }
        finder.visit(path, &settings)?;
    }
    let mut parts = HashSet::new();
    for case in &finder.cases {
        let folder = files::folder_of(&case.source);
        parts.extend(case.options()?.iter().filter_map(|word| folder.join(word).canonicalize().ok()));
    }
    finder.cases.retain(|case| !case.is_among(&parts) || case.has_results());
    Ok(finder.cases)
}

/// None, if there is no such file.
pub fn lines_of(path: &Path) -> Result<Vec<String>> {
    let text = if path.exists() { Source::read(path)?.text } else { Vec::new() };
    Ok(String::from_utf8_lossy(&text).lines().map(str::to_owned).collect())
}

struct Finder<'a> {
    kit: &'a Kit,
    atlas: &'a Atlas,
    /// The command line overrides any settings file.
    chosen: &'a Choice,
    cases: Vec<Case>,
}

impl Finder<'_> {
    fn visit(&mut self, path: &Path, outer: &Settings) -> Result<()> {
        if path.is_dir() {
            let settings = self.settings_in(path, outer.clone())?;
            let mut inner = files::entries(path)?;
            inner.retain(|entry| !(entry.is_symlink() && entry.is_dir()));
            return inner.iter().try_for_each(|entry| self.visit(entry, &settings));
        }
        let mut settings = outer.clone();
        settings.choice.target = self.chosen.target.clone().or(settings.choice.target);
        settings.choice.lang = self.chosen.lang.clone().or(settings.choice.lang);
        if let Some(kind) = self.kind_of(path, &settings.choice)? {
            self.cases.push(Case { source: path.to_owned(), kind, settings });
        }
        Ok(())
    }

    fn settings_in(&self, folder: &Path, mut settings: Settings) -> Result<Settings> {
        let file = Place::Disk(folder.join(SETTINGS));
        if file.path().exists() {
            let read: SettingsFile = recipe::read_toml(&file)?;
            let end = |name: PathBuf| if self.atlas.named(&name).is_some() { name } else { folder.join(name) };
            settings.choice.target = read.target.map(end).or(settings.choice.target);
            settings.choice.lang = read.lang.map(end).or(settings.choice.lang);
            let places = |paths: Vec<String>| paths.iter().map(|path| self.kit.resolve(&file.parent(), path)).collect();
            settings.prelude = read.prelude.map_or(settings.prelude, places);
            settings.postlude = read.postlude.map_or(settings.postlude, places);
            settings.options = read.options.unwrap_or(settings.options);
        }
        Ok(settings)
    }

    fn kind_of(&self, file: &Path, choice: &Choice) -> Result<Option<Kind>> {
        let folder = files::folder_of(file);
        let is_companion = COMPANIONS.iter().any(|extension| files::has_extension(file, extension));
        let own_folders =
            [&choice.lang, &choice.target].into_iter().flatten().filter(|end| self.atlas.named(end).is_none());
        let own_folders: Vec<_> = own_folders.filter(|end| end.is_dir()).collect();
        let in_mapping = folder.join(recipe::FILE_NAME).exists()
            || own_folders.iter().any(|own| same_file::is_same_file(own, folder).unwrap_or(false));
        if is_companion {
            return Ok(None);
        }
        if files::has_extension(file, "ml1") {
            let stem = file.with_extension("");
            let is_further_stream = ["2", "3", "4", "5"].iter().any(|number| files::has_extension(&stem, number));
            let is_pass = in_mapping && !file.with_extension("out").exists();
            return Ok((!is_further_stream && !is_pass).then_some(Kind::Macros));
        }

        let mut is_source = self.atlas.language_of(file).is_some();
        for own in own_folders {
            let mapping = Mapping::in_folder(own)?;
            let takes_any_text = mapping.recipe.reads.is_none();
            is_source |= mapping.claims(file) || (takes_any_text && !files::has_extension(file, "md"));
        }
        let in_errors = folder.canonicalize().is_ok_and(|folder| folder.ends_with("errors"));
        Ok(is_source.then_some(if in_errors { Kind::Refusal } else { Kind::Program }))
    }
}
