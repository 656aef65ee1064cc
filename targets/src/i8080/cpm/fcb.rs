//! File control blocks, and the names in them.
//!
//! ```text
//! 0 drive   1 name   9 type   12 extent   14 module   15 records in the extent   32 record   33 random record
//! ```

pub const EXTENT: u16 = 12;
pub const MODULE: u16 = 14;
pub const RECORD_COUNT: u16 = 15;
/// Where renaming finds the new name, after a drive byte of its own.
pub const SECOND_NAME: u16 = 16;
pub const RECORD: u16 = 32;
pub const RANDOM_RECORD: u16 = 33;

/// Eight characters and three, in capitals and padded with spaces. A question mark matches any.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(pub [u8; 11]);

impl Name {
    /// The name in an FCB, if that is on drive A.
    pub fn in_fcb([drive, name @ ..]: [u8; 12]) -> Option<Self> {
        // The top bits are attributes.
        matches!(drive, 0 | 1 | b'?').then(|| Self(name.map(|byte| (byte & 0x7F).to_ascii_uppercase())))
    }

    /// The name by which CP/M knows a file of the host, if it can spell it.
    pub fn of_file(file: &str) -> Option<Self> {
        Self::in_fcb(parse(file.as_bytes()))
            .filter(|name| name.file().is_some_and(|own| own.eq_ignore_ascii_case(file)))
    }

    /// The host's name for a new file. No name that could lead out of the folder has one.
    pub fn file(&self) -> Option<String> {
        let is_plain = |byte: &u8| byte.is_ascii_graphic() && !br#"<>.,;:=?*[]/\|""#.contains(byte);
        let [stem, extension] = [&self.0[..8], &self.0[8..]].map(<[u8]>::trim_ascii_end);
        let file = [stem, extension].join(&b'.');
        (!stem.is_empty() && stem.iter().chain(extension).all(is_plain))
            .then(|| String::from_utf8_lossy(&file).trim_end_matches('.').to_owned())
    }

    pub fn matches(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(&wanted, found)| wanted == b'?' || wanted == found)
    }
}

/// The drive and name that CP/M's command processor makes of a word.
pub fn parse(word: &[u8]) -> [u8; 12] {
    let mut fcb = [b' '; 12];
    let (drive, word) = match word {
        [letter @ b'A'..=b'P', b':', rest @ ..] => (letter - b'A' + 1, rest),
        _ => (0, word),
    };
    fcb[0] = drive;
    let word = word.split(|byte| b"=,:;<>".contains(byte)).next().unwrap_or_default();
    let (stem, extension) = fcb[1..].split_at_mut(8);
    for (field, text) in [stem, extension].into_iter().zip(word.split(|&byte| byte == b'.')) {
        let spread = text.iter().flat_map(|&byte| if byte == b'*' { vec![b'?'; 8] } else { vec![byte] });
        field.iter_mut().zip(spread).for_each(|(place, byte)| *place = byte);
    }
    fcb
}
