//! `mli manuals`: man pages and shell completions, made from the two command lines.

#[expect(dead_code, reason = "only the description of the command line is wanted here")]
#[path = "../ml1/options.rs"]
mod ml1;

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::options::Options;

/// The files go where man and the shells look for them below a `share` folder.
pub fn write(share: &Path) -> Result<()> {
    let pages = share.join("man/man1");
    files::make_folder(&pages)?;
    for mut command in [Options::command(), ml1::Options::command()] {
        clap_mangen::generate_to(command.clone(), &pages).map_err(Failure::cannot("write in", &pages))?;
        let name = command.get_name().to_owned();
        for (shell, file) in [
            (Shell::Bash, format!("bash-completion/completions/{name}")),
            (Shell::Zsh, format!("zsh/site-functions/_{name}")),
            (Shell::Fish, format!("fish/vendor_completions.d/{name}.fish")),
        ] {
            let (file, mut script) = (share.join(file), Vec::new());
            clap_complete::generate(shell, &mut command, &name, &mut script);
            files::make_folder(files::folder_of(&file))?;
            files::write(&file, &script, Kind::Text)?;
        }
    }
    Ok(())
}
