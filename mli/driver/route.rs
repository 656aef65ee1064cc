//! Finding the chain of recipes from a source's language to a target.
//!
//! Languages are the nodes of a graph, and recipes its edges. A user's folder is put at one end of the route.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result, did_you_mean};
use crate::kit::Kit;
use crate::options::Choice;
use crate::recipe::{self, Build, Mapping};

#[derive(Clone, Default)]
pub struct Route(pub Vec<Mapping>);

impl Route {
    /// The last mapping and its way of making a program, if it has one.
    pub fn builder(&self) -> Option<(&Mapping, &Build)> {
        self.0.last().and_then(|last| Some((last, last.recipe.build.as_ref()?)))
    }

    /// The files on disk that following the route reads.
    pub fn inputs(&self, kit: &Kit) -> Vec<PathBuf> {
        let mut places = Vec::new();
        for mapping in &self.0 {
            let added = mapping.recipe.build.iter().flat_map(|build| [&build.before, &build.modules, &build.after]);
            places.extend(mapping.recipe.passes.iter().chain(added).flat_map(|paths| mapping.places(kit, paths)));
            places.push(mapping.folder.join(recipe::FILE_NAME));
        }
        places.iter().flat_map(|place| place.files().unwrap_or_default()).filter_map(|file| file.on_disk()).collect()
    }
}

/// The built-in mappings.
pub struct Atlas(pub Vec<Mapping>);

/// One end of a route, as the command line gives it.
enum End {
    Language(String),
    Folder(Box<Mapping>),
}

impl Atlas {
    pub fn new(kit: &Kit) -> Result<Atlas> {
        Mapping::built_in(kit).map(Atlas)
    }

    pub fn route(&self, source: &Path, choice: &Choice) -> Result<Route> {
        let from = choice.lang.as_deref().map(|name| self.end(name, "language")).transpose()?;
        let to = choice.target.as_deref().map(|name| self.end(name, "target")).transpose()?;
        let mut route = Vec::new();
        let language = match from {
            Some(End::Language(language)) => Some(language),
            Some(End::Folder(first)) => {
                route.push(*first);
                route[0].recipe.writes.clone()
            }
            None => self.language_of(source).map(str::to_owned),
        };
        let unknown = || match route.first() {
            Some(first) => Failure::Usage(format!("the recipe in {} does not say what it `writes`", first.folder)),
            None => Failure::Usage(format!(
                "cannot tell the language of {}: give --lang, or -t with a folder of macros (see `mli list`)",
                source.display()
            )),
        };
        let rest = match to {
            Some(End::Folder(last)) => self.ending_with(*last, source, language.as_deref())?,
            Some(End::Language(target)) => self.chain(&language.ok_or_else(unknown)?, &target)?,
            None => {
                let own_default = route.first().and_then(|first| first.recipe.default_target.as_deref());
                match language {
                    Some(language) => self.onward(&language, own_default)?,
                    None if route.is_empty() => return Err(unknown()),
                    None => Vec::new(),
                }
            }
        };
        route.extend(rest);
        Ok(Route(route))
    }

    /// Like `route`, but a user's folder that stops short of a program is followed by built-in mappings.
    pub fn route_to_program(&self, source: &Path, choice: &Choice) -> Result<Route> {
        let mut route = self.route(source, choice)?;
        let ends_in_folder = choice.target.as_deref().is_some_and(|target| self.named(target).is_none());
        if let Some(last) = route.0.last().map(|last| &last.recipe)
            && let (true, None, Some(language)) = (ends_in_folder, &last.build, &last.writes)
        {
            let rest = self.onward(language, last.default_target.as_deref())?;
            route.0.extend(rest);
        }
        Ok(route)
    }

    /// The route that takes a module to the same target as the program.
    pub fn route_through(&self, module: &Path, target: &Mapping) -> Result<Route> {
        self.ending_with(target.clone(), module, self.language_of(module)).map(Route)
    }

    pub fn language_of(&self, source: &Path) -> Option<&str> {
        self.0.iter().find(|mapping| mapping.claims(source))?.recipe.reads.as_deref()
    }

    /// The mapping that takes in the files of a language.
    pub fn reader_of(&self, language: &str) -> Option<&Mapping> {
        self.0.iter().find(|mapping| mapping.reads(language) && !mapping.recipe.extensions.is_empty())
    }

    pub fn default_target(&self, language: &str) -> Option<&str> {
        self.0.iter().filter(|mapping| mapping.reads(language)).find_map(|one| one.recipe.default_target.as_deref())
    }

    /// The built-in language or target of that name. It wins over a folder, which can be written `./NAME`.
    pub fn named(&self, name: &Path) -> Option<&str> {
        let names = self.0.iter().flat_map(|mapping| [&mapping.recipe.reads, &mapping.recipe.writes]).flatten();
        names.map(String::as_str).find(|known| name.as_os_str().eq_ignore_ascii_case(known))
    }

    /// What a language can be mapped to, nearest first, each with the shortest chain that leads there.
    pub fn reachable<'a>(&'a self, language: &'a str) -> Vec<(&'a str, Vec<&'a Mapping>)> {
        let mut found: Vec<(&str, Vec<&Mapping>)> = Vec::new();
        let mut queue = VecDeque::from([(language, Vec::new())]);
        while let Some((here, chain)) = queue.pop_front() {
            for mapping in self.0.iter().filter(|mapping| mapping.reads(here)) {
                if let Some(next) = mapping.recipe.writes.as_deref()
                    && found.iter().all(|(known, _)| *known != next)
                {
                    let longer = [&chain[..], &[mapping]].concat();
                    found.push((next, longer.clone()));
                    queue.push_back((next, longer));
                }
            }
        }
        found
    }

    /// The targets worth offering: those that build, and languages that have files of their own.
    pub fn targets<'a>(&'a self, language: &'a str) -> Vec<(&'a str, &'a Mapping)> {
        let ends = self.reachable(language).into_iter().filter_map(|(name, chain)| Some((name, *chain.last()?)));
        ends.filter(|(name, last)| last.recipe.build.is_some() || self.has_files(name)).collect()
    }

    fn end(&self, name: &Path, what: &str) -> Result<End> {
        match self.named(name) {
            Some(language) => Ok(End::Language(language.to_owned())),
            None if name.is_dir() => Ok(End::Folder(Box::new(Mapping::in_folder(name)?))),
            None => {
                let name = name.to_string_lossy();
                let targets = self.0.iter().flat_map(|one| &one.recipe.writes).filter(|_| what == "target");
                let ends = self.0.iter().flat_map(|one| &one.recipe.reads).chain(targets);
                let hint = did_you_mean(&name, ends.map(String::as_str));
                Err(Failure::Usage(format!("there is no {what} or folder {name}{hint}; see `mli list`")))
            }
        }
    }

    fn ending_with(&self, last: Mapping, source: &Path, language: Option<&str>) -> Result<Vec<Mapping>> {
        let mut chain = match (language, &last.recipe.reads) {
            (Some(language), Some(wanted)) if !last.claims(source) => self.chain(language, wanted)?,
            // A text of no known language is in the one that the mapping reads, and is checked as such.
            (None, Some(wanted)) if !last.claims(source) => self.checker_of(wanted).into_iter().cloned().collect(),
            _ => Vec::new(),
        };
        chain.push(last);
        Ok(chain)
    }

    /// The mapping that makes `language` from source files, where it has no files of its own.
    fn checker_of(&self, language: &str) -> Option<&Mapping> {
        let writer = self.0.iter().find(|mapping| mapping.recipe.writes.as_deref() == Some(language));
        writer.filter(|_| !self.has_files(language))
    }

    fn has_files(&self, language: &str) -> bool {
        self.reader_of(language).is_some()
    }

    fn onward(&self, language: &str, target: Option<&str>) -> Result<Vec<Mapping>> {
        target.or(self.default_target(language)).map_or(Ok(Vec::new()), |target| self.chain(language, target))
    }

    fn chain(&self, from: &str, to: &str) -> Result<Vec<Mapping>> {
        match self.reachable(from).into_iter().find(|(name, _)| *name == to) {
            _ if from == to => Ok(Vec::new()),
            Some((_, chain)) => Ok(chain.into_iter().cloned().collect()),
            None => Err(Failure::Usage(format!("no route leads from {from} to {to} (see `mli list`)"))),
        }
    }
}
