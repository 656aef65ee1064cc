//! `mli port new`: a folder to start from.

use std::path::Path;

use super::CORE_LOWL;
use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::kit::{Kit, Place};
use crate::recipe::{self, Mapping};
use crate::route::Atlas;
use crate::tools;

const SKELETON: &str = "mappings/lowl/skeleton";
/// The skeleton's recipe goes by another name in the kit, where it would be taken for a target.
const SKELETON_RECIPE: &str = "skeleton.toml";

pub fn start(kit: &Kit, folder: &Path, from: Option<&Path>) -> Result<()> {
    let (original, mut sources) = match from {
        None => ("skeleton".to_owned(), kit.place(SKELETON).files()?),
        Some(name) => built_in_port(kit, name)?,
    };
    sources.sort_by_key(|source| source.path().file_name().map(ToOwned::to_owned));
    if folder.exists() && !files::entries(folder)?.is_empty() {
        return Err(Failure::Fault(format!("{} is not empty, so nothing is written", folder.display())));
    }
    let name = tools::absolute(folder)?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let renamings = [
        (format!("writes = \"{original}\""), format!("writes = {}", toml::Value::from(name))),
        (format!("kit:md-logic/{original}/"), String::new()),
        (format!("md-logic/{original}/"), String::new()),
        (format!("mappings/lowl/{original}/"), String::new()),
    ];
    files::make_folder(folder)?;
    for source in &sources {
        let text = String::from_utf8_lossy(&source.bytes()?).into_owned();
        let text = renamings.iter().fold(text, |text, (old, new)| text.replace(old, new));
        let file_name = source.path().file_name().filter(|name| *name != SKELETON_RECIPE);
        let copy = folder.join(file_name.unwrap_or(recipe::FILE_NAME.as_ref()));
        files::write(&copy, text.as_bytes(), Kind::Text)?;
        files::print(format!("wrote {}\n", copy.display()))?;
    }
    let here = if folder.components().count() == 1 && Atlas::new(kit)?.named(folder).is_some() { "./" } else { "" };
    files::print(format!("`mli port check {here}{}` says what to do next\n", folder.display()))
}

/// A target's name, and the files that are its own.
fn built_in_port(kit: &Kit, name: &Path) -> Result<(String, Vec<Place>)> {
    let atlas = Atlas::new(kit)?;
    let ports = atlas.0.iter().filter(|mapping| mapping.reads(CORE_LOWL));
    let ports: Vec<(&str, &Mapping)> = ports.filter_map(|port| Some((port.recipe.writes.as_deref()?, port))).collect();
    let Some((name, port)) = ports.iter().find(|(known, _)| name.as_os_str().eq_ignore_ascii_case(known)) else {
        let known: Vec<_> = ports.iter().map(|(known, _)| *known).collect();
        return Err(Failure::Usage(format!("--from takes one of {}, not {}", known.join(", "), name.display())));
    };
    Ok((name.to_string(), [port.folder.files()?, kit.place(&format!("md-logic/{name}")).files()?].concat()))
}
