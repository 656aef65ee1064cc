//! The program file. It is text, with addresses and words in hexadecimal:
//!
//! ```text
//! emmy 1            the format and its version
//! source sum.empl   the file that the lines below belong to; empty if it is not known
//! origin 100        where loading begins
//! entry 101         where execution begins
//! words 2           how many follow, in decimal
//! 0000002A 2 2      a word, and the source lines of its T and A halves
//! CF000001 4 4
//! ```

use super::MICROMEMORY;
use super::instructions::Address;

const VERSION: &str = "1";

pub struct Image {
    pub source: Option<String>,
    pub origin: Address,
    pub entry: Address,
    pub words: Vec<Loaded>,
}

#[derive(Clone, Copy)]
pub struct Loaded {
    pub bits: u32,
    pub t_line: usize,
    pub a_line: usize,
}

impl Image {
    pub fn write(&self) -> Vec<u8> {
        let source = self.source.as_deref().unwrap_or("").replace(['\n', '\r'], " ");
        let (origin, entry, count) = (self.origin, self.entry, self.words.len());
        let mut text =
            format!("emmy {VERSION}\nsource {source}\norigin {origin:03X}\nentry {entry:03X}\nwords {count}\n");
        text.extend(self.words.iter().map(|word| format!("{:08X} {} {}\n", word.bits, word.t_line, word.a_line)));
        text.into_bytes()
    }

    pub fn read(bytes: &[u8]) -> Result<Image, String> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = text.lines();
        match lines.next().and_then(|line| line.strip_prefix("emmy ")) {
            Some(VERSION) => Self::after_version(lines).ok_or("the EMMY program is damaged or cut short".into()),
            Some(other) => Err(format!("the EMMY program is in format {other:.20}, and only {VERSION} can be read")),
            None => Err("this is not an EMMY program".into()),
        }
    }

    fn after_version<'a>(mut lines: impl Iterator<Item = &'a str>) -> Option<Image> {
        let mut value = |key: &str| Some(lines.next()?.strip_prefix(key)?.trim());
        let address = |text| Address::from_str_radix(text, 16).ok().filter(|&at| usize::from(at) < MICROMEMORY);
        let source = Some(value("source")?.to_owned()).filter(|name| !name.is_empty());
        let (origin, entry) = (address(value("origin")?)?, address(value("entry")?)?);
        let count: usize = value("words")?.parse().ok()?;
        let words: Vec<_> = lines.filter(|line| !line.trim().is_empty()).map(Loaded::read).collect::<Option<_>>()?;
        let whole = words.len() == count && usize::from(origin) + count <= MICROMEMORY;
        whole.then_some(Image { source, origin, entry, words })
    }

    pub fn word_at(&self, address: usize) -> Option<Loaded> {
        self.words.get(address.checked_sub(self.origin.into())?).copied()
    }
}

impl Loaded {
    fn read(line: &str) -> Option<Loaded> {
        let [bits, t_line, a_line] = line.split_whitespace().collect::<Vec<_>>()[..] else { return None };
        Some(Loaded {
            bits: u32::from_str_radix(bits, 16).ok()?,
            t_line: t_line.parse().ok()?,
            a_line: a_line.parse().ok()?,
        })
    }
}
