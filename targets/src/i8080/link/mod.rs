//! The linker: all the code areas, then all the initialised data, then the work areas.
//!
//! `module` is what it takes, `object` is that as a file, and `image` writes the result.

mod image;
pub mod module;
pub mod object;

use std::path::Path;

use super::{BDOS, MEMORY, TPA, check_size};
use crate::Fault;
use crate::machine::{Linking, Made};
use image::Image;
use module::{AREAS, Address, Area, Base, Export, Module, Place};

/// Modules that have been given their addresses.
pub struct Program<'a> {
    members: Vec<Member<'a>>,
    origin: usize,
    /// The first address after the last work area.
    end: usize,
    as_hex: bool,
}

struct Member<'a> {
    file: &'a str,
    module: &'a Module,
    starts: [usize; 3],
}

impl Member<'_> {
    fn name(&self) -> &str {
        Path::new(self.file).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    fn address(&self, place: Place) -> usize {
        self.starts[place.area as usize] + place.offset
    }

    fn fault(&self, place: Place, message: String) -> Fault {
        self.module.fault(self.file, self.module.line(place), message)
    }
}

impl<'a> Program<'a> {
    /// Each module comes with the name of its file, and the first is the main one.
    pub fn lay_out(modules: &'a [(&'a str, Module)], settings: &Linking) -> Result<Self, Fault> {
        let origin = u16::try_from(settings.origin.unwrap_or(TPA.into()))
            .map_err(|_| Fault::overall("the 8080 has no address above 0FFFFH"))?
            .into();
        let absolute = modules.iter().find(|(_, module)| module.is_absolute);
        if let Some((file, _)) = absolute.filter(|_| modules.len() > 1 || settings.origin.is_some()) {
            let message = format!("{file} has fixed addresses, so it cannot be moved or joined: begin it with CSEG");
            return Err(Fault::overall(message));
        }
        let mut members: Vec<_> =
            modules.iter().map(|(file, module)| Member { file, module, starts: [0; 3] }).collect();
        let mut end = if absolute.is_some() { 0 } else { origin };
        for area in AREAS {
            for member in &mut members {
                member.starts[area as usize] = end;
                end += member.module.sizes[area as usize];
            }
        }
        for (index, member) in members.iter().enumerate() {
            if let Some(twin) = members[..index].iter().find(|earlier| earlier.name() == member.name()) {
                let message = format!("{} and {} are both the module {}", twin.file, member.file, member.name());
                return Err(Fault::overall(message));
            }
        }
        Ok(Program { members, origin, end, as_hex: settings.hex })
    }

    pub fn link(&self) -> Result<Made, Vec<Fault>> {
        self.check_room().map_err(|fault| vec![fault])?;
        let image = self.image()?;
        let bytes = match self.as_hex {
            true => image.hex(self.start().map(|start| start as u16)).into_bytes(),
            false => self.binary(&image).map_err(|fault| vec![fault])?,
        };
        let total = |area: Area| self.members.iter().map(|member| member.module.sizes[area as usize]).sum::<usize>();
        let stats = match self.members.iter().any(|member| member.module.is_absolute) {
            true => {
                format!("{} bytes filled, and the last address used is {:04X}H\n", image.filled(), self.end.max(1) - 1)
            }
            false => format!(
                "{} bytes of code, {} of data, {} of work area\n",
                total(Area::Code),
                total(Area::Data),
                total(Area::Work)
            ),
        };
        Ok(Made { bytes, listing: self.map().into_bytes(), stats })
    }

    /// A fault on the line that an address came from.
    pub fn fault_at(&self, address: usize, message: String) -> Fault {
        let holder =
            self.members.iter().flat_map(|member| AREAS.map(|area| (member, area))).find_map(|(member, area)| {
                let offset = address.checked_sub(member.starts[area as usize])?;
                (offset < member.module.sizes[area as usize]).then_some((member, Place { area, offset }))
            });
        match holder {
            Some((member, place)) => member.fault(place, message),
            None => Fault::overall(message),
        }
    }

    /// The operand of the main module's END.
    fn start(&self) -> Option<usize> {
        self.members.first().and_then(|main| Some(main.address(main.module.start?.0)))
    }

    fn check_room(&self) -> Result<(), Fault> {
        let (size, origin) = (self.end.saturating_sub(self.origin), self.origin);
        if !self.as_hex && origin == TPA.into() {
            return check_size(size).map_err(|why| self.fault_at(BDOS.into(), why));
        }
        if self.end > MEMORY {
            return Err(self.fault_at(MEMORY, super::beyond_memory(origin, self.end)));
        }
        Ok(())
    }

    fn image(&self) -> Result<Image, Vec<Fault>> {
        let (mut image, mut faults) = (Image::new(), Vec::<Fault>::new());
        for member in &self.members {
            for (place, bytes) in &member.module.bytes {
                image.fill(member.address(*place), bytes);
            }
            for fixup in &member.module.fixups {
                match self.resolve(member, &fixup.address) {
                    Ok(address) => image.fill(member.address(fixup.place), &fixup.part.of(address)),
                    // A missing module is one fault, however often it is named.
                    Err(why) if faults.iter().any(|fault| fault.message.starts_with(&why)) => {}
                    Err(why) => faults.push(member.fault(fixup.place, why)),
                }
            }
        }
        if faults.is_empty() { Ok(image) } else { Err(faults) }
    }

    fn resolve(&self, user: &Member, address: &Address) -> Result<u16, String> {
        let base = match &address.base {
            Base::Own(area) => user.starts[*area as usize],
            Base::Other(name, export) => self.export(name, *export)?,
        };
        Ok((base as u16).wrapping_add(address.offset))
    }

    fn export(&self, name: &str, export: Export) -> Result<usize, String> {
        let member = (self.members.iter().find(|member| member.name() == name))
            .or_else(|| self.members.iter().find(|member| member.name().eq_ignore_ascii_case(name)))
            .ok_or_else(|| format!("the module {name} is missing: put its file beside this one, or give -I DIR"))?;
        let entry = &member.module.entry;
        let cells = entry.get(1..).unwrap_or_default();
        match export {
            Export::Start(area) => Ok(member.starts[area as usize]),
            Export::Entry => Ok(entry.first().map_or(member.starts[0], |place| member.address(*place))),
            Export::Parameter { number, of } if usize::from(of) == cells.len() => {
                Ok(member.address(cells[usize::from(number) - 1]))
            }
            Export::Parameter { of, .. } => {
                let takes = match cells.len() {
                    0 => "no arguments".into(),
                    1 => "1 argument".into(),
                    count => format!("{count} arguments"),
                };
                Err(format!("the module {name} takes {takes}, and this call gives {of}"))
            }
        }
    }

    /// The memory from the origin on, which is what CP/M loads.
    fn binary(&self, image: &Image) -> Result<Vec<u8>, Fault> {
        let first = image.first().ok_or_else(|| Fault::overall("the program has no code"))?;
        if first < self.origin {
            let message = format!("this is at {first:04X}H, but CP/M loads a program at 100H: write ORG 100H");
            return Err(self.fault_at(first, message));
        }
        if let Some(start) = self.start().filter(|&start| start != self.origin) {
            let Member { file, module, .. } = self.members[0];
            let message = format!("CP/M starts a program at {:X}H, not at {start:04X}H", self.origin);
            return Err(module.fault(file, module.start.and_then(|(_, line)| line), message));
        }
        Ok(image.bytes_from(self.origin))
    }

    fn map(&self) -> String {
        let mut map = String::from("area  first last   size  module\n");
        for area in AREAS {
            for member in self.members.iter().filter(|member| member.module.sizes[area as usize] > 0) {
                let (first, size) = (member.starts[area as usize], member.module.sizes[area as usize]);
                map +=
                    &format!("{}  {first:04X}  {:04X}  {size:5}  {}\n", area.name(), first + size - 1, member.name());
            }
        }
        map
    }
}
