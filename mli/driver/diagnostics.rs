//! Turning a pass's notes, `LINE:COL: error: message`, into diagnostics that show the user's line.

use std::io::{self, IsTerminal};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet, Title};
use mli_targets::Fault;

use crate::failure::tell;
use crate::origins::Origins;
use crate::source::Source;

/// ML/I breaks a line of the debugging file after this many characters.
const LINE_WIDTH: usize = 72;
const MOST_SHOWN: usize = 100;

#[derive(Debug, PartialEq)]
struct Diagnostic {
    line: usize,
    column: Option<usize>,
    is_error: bool,
    number: Option<String>,
    message: String,
}

/// A debugging file, taken apart.
#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    /// ML/I's own messages, and notes that are not diagnostics.
    other: Vec<u8>,
}

/// The text that diagnostics are drawn on, and the way back to it from the text that a later step reads.
#[derive(Clone)]
pub struct Blame {
    pub source: Source,
    pub origins: Vec<Rc<Origins>>,
}

impl From<Source> for Blame {
    fn from(source: Source) -> Blame {
        Blame { source, origins: Vec::new() }
    }
}

impl Blame {
    pub fn name(&self) -> String {
        self.source.path.to_string_lossy().into_owned()
    }

    pub fn own_line(&self, line: usize) -> usize {
        self.origins.iter().rev().fold(line, |line, origins| origins.trace(line, None).0)
    }

    pub fn show(&self, mut report: Report) {
        self.origins.iter().rev().for_each(|origins| report.trace(origins));
        report.show(&self.source);
    }
}

/// For a fault in a file as a whole, or in one that is not to hand.
pub fn show_without_text(file: &Path, fault: &Fault) {
    let (diagnostic, file) = (Diagnostic::from(fault), file.to_string_lossy());
    let origin = fault.line.into_iter().fold(Origin::path(&*file), Origin::line);
    tell(renderer().render(&[diagnostic.title().element(origin)]) + "\n\n");
}

fn renderer() -> Renderer {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|set| set.is_empty());
    if coloured { Renderer::styled() } else { Renderer::plain() }
}

impl From<&Fault> for Diagnostic {
    fn from(fault: &Fault) -> Diagnostic {
        let (line, number) = (fault.line.unwrap_or(1), fault.number.map(|number| number.to_string()));
        Diagnostic { line, column: fault.column, is_error: true, number, message: fault.message.clone() }
    }
}

impl Report {
    pub fn read(messages: &[u8]) -> Report {
        let mut report = Report::default();
        let lines: Vec<_> = messages.split(|&byte| byte == b'\n').collect();
        for paragraph in lines.split(|line| line.is_empty()).filter(|paragraph| !paragraph.is_empty()) {
            match Diagnostic::parse(&readable(&unbroken(paragraph))) {
                Some(diagnostic) => report.diagnostics.push(diagnostic),
                None => report.other.extend(paragraph.iter().flat_map(|line| line.iter().chain(b"\n"))),
            }
        }
        report.diagnostics.sort_by_key(|diagnostic| (diagnostic.line, diagnostic.column));
        report.diagnostics.dedup();
        report
    }

    pub fn of_faults(faults: &[Fault]) -> Report {
        Report { diagnostics: faults.iter().map(Diagnostic::from).collect(), other: Vec::new() }
    }

    /// Moves each diagnostic from a preprocessor's output to its input.
    fn trace(&mut self, origins: &Origins) {
        for diagnostic in &mut self.diagnostics {
            (diagnostic.line, diagnostic.column) = origins.trace(diagnostic.line, diagnostic.column);
        }
        self.diagnostics.dedup();
    }

    pub fn without_raw_messages(self) -> Report {
        Report { other: Vec::new(), ..self }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.is_error)
    }

    pub fn show(&self, source: &Source) {
        if !self.diagnostics.is_empty() {
            let renderer = renderer();
            let lines: Vec<_> = source.text.split_inclusive(|&byte| byte == b'\n').collect();
            for diagnostic in self.diagnostics.iter().take(MOST_SHOWN) {
                tell(diagnostic.draw(&renderer, source, &lines) + "\n\n");
            }
        }
        if self.diagnostics.len() > MOST_SHOWN {
            tell(format!("mli: and {} more\n", self.diagnostics.len() - MOST_SHOWN));
        }
        tell(&self.other);
    }
}

impl Diagnostic {
    fn parse(note: &str) -> Option<Diagnostic> {
        let (place, rest) = note.split_once(": ")?;
        let (kind, message) = rest.split_once(": ")?;
        let (line, column) = match place.split_once(':') {
            Some((line, column)) => (line, Some(column.parse().ok()?)),
            None => (place, None),
        };
        let (level, number) = match kind.split_once('[') {
            Some((level, number)) => (level, Some(number.strip_suffix(']')?.to_owned())),
            None => (kind, None),
        };
        let is_error = level == "error";
        let diagnostic = Diagnostic { line: line.parse().ok()?, column, is_error, number, message: message.into() };
        (is_error || level == "warning").then_some(diagnostic)
    }

    fn draw(&self, renderer: &Renderer, source: &Source, lines: &[&[u8]]) -> String {
        // A fault found at the end of the text is shown on its last line.
        let number = self.line.min(lines.len()).max(1);
        let line = lines.get(number - 1).copied().unwrap_or(b"\n");
        let (path, number) = source.origin(number);
        let path = path.to_string_lossy();
        let (text, span) = (readable(line), marked(line, self.column));
        let offset = |byte: usize| match str::from_utf8(line) {
            Ok(line) => (byte..line.len()).find(|&at| line.is_char_boundary(at)).unwrap_or(line.len()),
            Err(_) => line[..byte].iter().map(|&byte| char::from(byte).len_utf8()).sum(),
        };
        let mark = AnnotationKind::Primary.span(offset(span.start)..offset(span.end));
        renderer.render(&[self.title().element(Snippet::source(&text).line_start(number).path(&path).annotation(mark))])
    }

    fn title(&self) -> Title<'_> {
        let title = if self.is_error { Level::ERROR } else { Level::WARNING }.primary_title(&self.message);
        self.number.iter().fold(title, Title::id)
    }
}

/// The bytes to underline: the atom at the column, or else all that is on the line.
fn marked(line: &[u8], column: Option<usize>) -> Range<usize> {
    let end = line.trim_ascii_end().len();
    let Some(column) = column else { return end - line.trim_ascii().len()..end };
    let start = column.saturating_sub(1).min(end);
    let length = line[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    start..end.min(start + length.max(1))
}

/// Undoes ML/I's line breaks.
fn unbroken(paragraph: &[&[u8]]) -> Vec<u8> {
    let pieces = paragraph.iter().flat_map(|line| [*line, if line.len() == LINE_WIDTH { b"" } else { b" " }]);
    pieces.collect::<Vec<_>>().concat().trim_ascii_end().to_vec()
}

/// Text that is not UTF-8 is taken to be Latin-1.
fn readable(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned)
}
