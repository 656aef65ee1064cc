//! The bus: main memory and the lights.

use std::io::Write;

use super::Trouble;
use crate::Fault;

const MAIN_MEMORY: usize = 0x1_0000;
const LIGHTS: u32 = 0xFE_0001;
const ADDRESS_BITS: u32 = 0xFF_FFFF;

pub struct Bus<'a> {
    memory: Vec<u32>,
    lights: u32,
    output: &'a mut dyn Write,
    pub cycles: u64,
}

impl<'a> Bus<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self { memory: vec![0; MAIN_MEMORY], lights: 0, output, cycles: 0 }
    }

    /// Fills main memory from hexadecimal words. `ADDRESS:` says where the next goes, and `;` starts a comment.
    pub fn load(&mut self, file: &[u8]) -> Result<(), Fault> {
        let mut address = 0;
        for (line, number) in String::from_utf8_lossy(file).trim_start_matches('\u{FEFF}').lines().zip(1..) {
            let before_comment = line.split(';').next().unwrap_or("");
            for item in before_comment.split_inclusive(':').flat_map(str::split_whitespace) {
                let place = item.strip_suffix(':');
                let value = hexadecimal(place.unwrap_or(item)).ok_or_else(|| {
                    let shown = item.replace(char::is_control, "?");
                    Fault::at(number, format!("`{shown:.20}` is not a hexadecimal number of up to 32 bits"))
                })?;
                if place.is_some() {
                    address = value as usize;
                }
                let cell = self.memory.get_mut(address).ok_or_else(|| {
                    Fault::at(number, format!("address {address:X} is beyond main memory, which ends at FFFF"))
                })?;
                if place.is_none() {
                    *cell = value;
                    address += 1;
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn read(&mut self, address: u32) -> Result<u32, Trouble> {
        self.cycles += 1;
        match address & ADDRESS_BITS {
            LIGHTS => Ok(self.lights),
            address => self.memory.get(address as usize).copied().ok_or(Trouble::Bus("read from", address)),
        }
    }

    #[inline]
    pub fn write(&mut self, address: u32, value: u32) -> Result<(), Trouble> {
        self.cycles += 1;
        match address & ADDRESS_BITS {
            LIGHTS => {
                self.lights = value;
                writeln!(self.output, "{value:08X}").map_err(Trouble::Io)?;
            }
            address => *self.memory.get_mut(address as usize).ok_or(Trouble::Bus("write to", address))? = value,
        }
        Ok(())
    }
}

fn hexadecimal(item: &str) -> Option<u32> {
    let digits = item.strip_prefix('#').unwrap_or(item);
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
