//! A model of the microprogrammed Eclipse S/130: a micro-assembler with a packer, and a simulator that counts cycles.
//! docs/s130.md describes the machine. It makes no claim to match the hardware.

mod fields;
mod graph;
mod image;
mod listing;
mod macromemory;
mod pack;
mod pages;
mod sim;
mod syntax;
mod word;

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};
use image::Image;

const CONTROL_STORE: usize = 1024;
const PAGE_SIZE: usize = 256;

pub struct S130;

impl Machine for S130 {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "s130",
            assembly_extension: "s130",
            object_extension: None,
            program_extension: "wcs",
            options: &["no-pack", "pc", "memory"],
            usual_steps: 200_000_000,
        }
    }

    fn assemble(&self, text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>> {
        let text = String::from_utf8_lossy(text);
        let text = syntax::read(&text, settings.source_name)?;
        let nodes = if settings.no_pack { text.nodes.clone() } else { pack::pack(&text.nodes) };
        let placed = pages::place(&nodes).map_err(|needed| {
            let over = needed - CONTROL_STORE;
            let message =
                format!("the control store is full: {needed} words are needed, {over} more than its {CONTROL_STORE}");
            // The first word that has no room.
            let line = nodes[CONTROL_STORE.min(nodes.len() - 1)].line;
            vec![fault_on(text.source_name, line, message).numbered(135)]
        })?;
        let mut stats = format!("words: {} before packing, {} after\n", text.nodes.len(), nodes.len());
        if placed.nodes.len() > nodes.len() {
            stats += &format!("page jumps added: {}\n", placed.nodes.len() - nodes.len());
        }
        if let Some(words) = text.scratchpad {
            stats += &format!("scratchpad words allocated: {words}\n");
        }
        let image = Image::new(placed, text.source_name);
        Ok(Made { bytes: image.write().into(), listing: listing::listing(&image, &text.lines).into(), stats })
    }

    fn run(&self, program: &[u8], run: Run<'_>) -> Result<u8, Stop> {
        sim::run(&Image::read(program).map_err(Stop::Load)?, run).map(|()| 0)
    }
}

/// A fault on a line of the compiler's source, if there is one, or else of the assembly text.
fn fault_on(source_name: Option<&str>, line: usize, message: String) -> Fault {
    match source_name {
        Some(name) => Fault::in_source(name, line, message),
        None => Fault::at(line, message),
    }
}
