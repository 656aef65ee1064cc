//! Macromemory and pc as text: `ADDR: VALUE` for each word that is not zero, then `pc: XXXX`, all in hexadecimal.
//! What one run prints, another can load.

use std::io::{self, Write};

use crate::Fault;

pub const WORDS: usize = 0x8000;

pub fn print(memory: &[u16], pc: u16, output: &mut dyn Write) -> io::Result<()> {
    let words = memory.iter().enumerate().filter(|(_, value)| **value != 0);
    let lines: String = words.map(|(address, value)| format!("{address:04X}: {value:04X}\n")).collect();
    writeln!(output, "{lines}pc: {pc:04X}")
}

/// Besides what `print` writes, a line may have several values, for the words from its address on, and a comment.
pub fn load(text: &[u8], memory: &mut [u16], pc: &mut u16) -> Result<(), Fault> {
    let text = String::from_utf8_lossy(text);
    for (number, line) in (1..).zip(text.trim_start_matches('\u{FEFF}').lines()) {
        let line = line.split(';').next().unwrap_or_default().trim();
        if !line.is_empty() {
            load_line(line, memory, pc).map_err(|why| Fault::at(number, why))?;
        }
    }
    Ok(())
}

fn load_line(line: &str, memory: &mut [u16], pc: &mut u16) -> Result<(), String> {
    const USAGE: &str = "a line must be ADDRESS: VALUE... or pc: VALUE, in hexadecimal";
    let (place, values) = line.split_once(':').ok_or(USAGE)?;
    let values = values.split_whitespace().map(word).collect::<Result<Vec<_>, _>>()?;
    match (&*place.trim().to_ascii_lowercase(), &values[..]) {
        ("pc", &[value]) => *pc = value,
        ("pc" | "", _) | (_, []) => return Err(USAGE.into()),
        _ => {
            let start = usize::from(word(place.trim())?);
            let beyond = || format!("macromemory ends at {:04X}", WORDS - 1);
            memory.get_mut(start..start + values.len()).ok_or_else(beyond)?.copy_from_slice(&values);
        }
    }
    Ok(())
}

fn word(text: &str) -> Result<u16, String> {
    u16::from_str_radix(text, 16).map_err(|_| format!("{text} is not a hexadecimal number from 0 to FFFF"))
}
