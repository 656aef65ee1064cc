//! The listing. A compiler may read its source ahead of the code that it makes, so each row is filed under a source
//! line, and the rows are sorted at the end. A text that gives no source lines is listed as it stands.

use crate::m32s::module::{Kind, Module, hex};

enum Row<'a> {
    Source { text: &'a [u8], numbered: bool },
    Statement { index: usize, text: &'a str, wanted: bool },
    Note(&'a [u8]),
    Page,
}

pub struct Listing<'a> {
    rows: Vec<(u32, Row<'a>)>,
    /// The latest source line given.
    last_source: Option<u32>,
    source: bool,
    numbers: bool,
    code: bool,
    records: bool,
    /// Whether `records` was on at any statement.
    records_wanted: bool,
}

impl Default for Listing<'_> {
    fn default() -> Self {
        let (rows, last_source) = (Vec::new(), None);
        Self { rows, last_source, source: true, numbers: true, code: false, records: false, records_wanted: false }
    }
}

impl<'a> Listing<'a> {
    pub fn switch(&mut self, name: &str) -> Option<&mut bool> {
        match name {
            "source" => Some(&mut self.source),
            "numbers" => Some(&mut self.numbers),
            "code" => Some(&mut self.code),
            "records" => Some(&mut self.records),
            _ => None,
        }
    }

    pub fn source(&mut self, line: u32, text: &'a [u8]) {
        self.last_source = Some(line);
        if self.source {
            self.rows.push((line, Row::Source { text, numbered: self.numbers }));
        }
    }

    pub fn statement(&mut self, line: u32, index: usize, text: &'a str) {
        self.records_wanted |= self.records;
        self.rows.push((line, Row::Statement { index, text, wanted: self.code }));
    }

    pub fn note(&mut self, line: u32, text: &'a [u8]) {
        self.rows.push((line, Row::Note(text)));
    }

    /// Starts a new page before the next source line.
    pub fn page(&mut self) {
        self.rows.push((self.last_source.map_or(0, |line| line.saturating_add(1)), Row::Page));
    }

    pub fn print(&mut self, module: &Module, addresses: &[usize]) -> Vec<u8> {
        let has_source = self.last_source.is_some();
        if has_source {
            self.rows.sort_by_key(|(line, row)| (*line, matches!(row, Row::Statement { .. } | Row::Note(_))));
        }
        let mut page = Vec::new();
        let mut print = |margin: &str, text: &[u8]| page.extend([margin.as_bytes(), text, b"\n"].concat());
        for (line, row) in &self.rows {
            match *row {
                Row::Source { text: b"", numbered: true } => print(&format!("{line:5}"), b""),
                Row::Source { text, numbered: true } => print(&format!("{line:5}  "), text),
                Row::Source { text, numbered: false } => print("", text),
                Row::Statement { index, text, wanted } => {
                    let (start, end) = (addresses[index], addresses[index + 1]);
                    if start < end && (wanted || !has_source) {
                        print(&format!("       {start:06X}  {:10}  ", hex(&module.code[start..end])), text.as_bytes());
                    }
                }
                Row::Note(text) => print("       ", text),
                Row::Page => print("\x0C", b""),
            }
        }
        if self.records_wanted {
            page.extend(module.write(Kind::Object).bytes());
        }
        page
    }
}
