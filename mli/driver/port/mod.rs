//! `mli port`: starting a port, and checking one.

use clap::Subcommand;

use crate::failure::Result;
use crate::kit::Kit;

#[derive(Subcommand)]
pub enum Porting {}

pub fn port(_kit: &Kit, command: &Porting) -> Result<()> {
    match *command {}
}
