//! The source text: up to five streams, read as if one character at a time.
//!
//! In fact the rest of a line is taken at once. When a variable that steers the reading changes,
//! whatever the scan has not looked at is given back to its stream.

use std::io::{self, ErrorKind, Read, Seek};

use crate::scan::{Place, Scanned};
use crate::text::{Char, NEWLINE, STARTLINE, count_newlines};
use crate::variables::{S, System, element};

const BLOCK: usize = 1 << 16;

pub(crate) trait Rewindable: Read + Seek {}
impl<T: Read + Seek> Rewindable for T {}

pub(crate) enum Reader<'io> {
    Once(Box<dyn Read + 'io>),
    Rewindable(Box<dyn Rewindable + 'io>),
}

pub(crate) enum InputFault {
    NoSuchStream(i64),
    CannotRewind,
    Unreadable(usize, io::Error),
    Storage,
}

struct Stream<'io> {
    reader: Reader<'io>,
    block: Vec<u8>,
    pos: usize,
    len: usize,
    after_carriage_return: bool,
    ended: bool,
    /// All that has been read, while that is wanted for a snapshot.
    record: Option<Vec<u8>>,
}

impl Stream<'_> {
    fn read(&mut self, start: usize) -> io::Result<usize> {
        match &mut self.reader {
            Reader::Once(reader) => reader.read(&mut self.block[start..]),
            Reader::Rewindable(reader) => reader.read(&mut self.block[start..]),
        }
    }

    /// The bytes at hand, which are none only at the end.
    fn bytes(&mut self) -> io::Result<&[u8]> {
        loop {
            if self.pos < self.len && std::mem::take(&mut self.after_carriage_return) && self.block[self.pos] == b'\n' {
                self.pos += 1;
            }
            if self.pos < self.len || self.ended {
                return Ok(&self.block[self.pos..self.len]);
            }
            self.block.resize(BLOCK, 0);
            match self.read(0) {
                Ok(len) => {
                    (self.pos, self.len, self.ended) = (0, len, len == 0);
                    self.record.iter_mut().for_each(|record| record.extend_from_slice(&self.block[..len]));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn rewind(&mut self) -> Result<(), InputFault> {
        let Reader::Rewindable(reader) = &mut self.reader else { return Err(InputFault::CannotRewind) };
        reader.rewind().map_err(|_| InputFault::CannotRewind)?;
        (self.pos, self.len, self.after_carriage_return, self.ended) = (0, 0, false, false);
        self.record = None;
        Ok(())
    }
}

pub(crate) struct Input<'io> {
    streams: Vec<Stream<'io>>,
    /// Text that has been read and is still wanted.
    pub chars: Vec<Char>,
    /// How much of it has been looked at.
    seen: usize,
    /// The stream that gave the latest characters, and where they start in `chars`.
    latest: (usize, usize),
    pub at_line_start: bool,
    ended: bool,
    /// Where the latest line starts in `chars`, and its number.
    line_start: usize,
    line: i64,
    /// The most that `chars` may hold.
    limit: usize,
    pub fault: Option<InputFault>,
}

impl<'io> Input<'io> {
    pub fn new(readers: Vec<Reader<'io>>, workspace: usize) -> Self {
        let stream = |reader| Stream {
            reader,
            block: Vec::new(),
            pos: 0,
            len: 0,
            after_carriage_return: false,
            ended: false,
            record: None,
        };
        Input {
            streams: readers.into_iter().map(stream).collect(),
            chars: Vec::new(),
            seen: 0,
            latest: (0, 0),
            at_line_start: true,
            ended: false,
            line_start: 0,
            line: 1,
            limit: workspace / size_of::<Char>(),
            fault: None,
        }
    }

    /// Forgets the text before `pos` where that is cheap, and returns what `pos` has become.
    #[inline]
    pub fn forget(&mut self, pos: usize) -> usize {
        let passed = if pos == self.chars.len() { pos } else { pos.min(self.line_start).min(self.latest.1) };
        if passed > 0 {
            self.line = self.line_at(passed.max(self.line_start));
            self.line_start = self.line_start.saturating_sub(passed);
            self.latest.1 = self.latest.1.saturating_sub(passed);
            self.seen = self.seen.saturating_sub(passed);
            self.chars.drain(..passed);
        }
        pos - passed
    }

    /// The line count with the text before `pos` consumed.
    #[inline]
    pub fn line_at(&self, pos: usize) -> i64 {
        // The latest line can hold a newline only at its end.
        self.line.wrapping_add(match pos > self.line_start {
            true => i64::from(self.chars[pos - 1] == NEWLINE),
            false => -count_newlines(&self.chars[pos..self.line_start]),
        })
    }

    pub fn is_after_newline(&self, pos: usize) -> bool {
        self.chars[..pos].last().map_or(self.at_line_start, |&last| last == NEWLINE)
    }

    /// Whether reading on might have to wait.
    #[inline]
    pub fn is_drained(&self) -> bool {
        self.chars.is_empty() && self.streams.get(self.latest.0).is_none_or(|stream| stream.pos == stream.len)
    }

    /// The bytes at hand, if nothing before them is still wanted and they are read as they are.
    #[inline]
    pub fn untouched(&self, system: &System) -> &[u8] {
        let is_plain = system[S::Startlines] == 0 && u8::try_from(system[S::TranslateFrom]).is_err();
        match element(system[S::Stream], self.streams.len()).map(|place| &self.streams[place]) {
            Some(stream) if self.chars.is_empty() && !self.ended && is_plain => {
                let bytes = &stream.block[stream.pos..stream.len];
                if stream.after_carriage_return { bytes.strip_prefix(b"\n").unwrap_or(bytes) } else { bytes }
            }
            _ => &[],
        }
    }

    /// The first `len` of those have been dealt with. They hold no CR but before a newline.
    pub fn pass_untouched(&mut self, len: usize, system: &mut System) {
        let waiting = self.untouched(system);
        let Some((&last, before_last)) = waiting[..len].split_last() else { return };
        let (left, newlines) = (waiting.len() - len, memchr::memchr_iter(b'\n', before_last).count() as i64);
        let place = system[S::Stream] as usize - 1;
        let stream = &mut self.streams[place];
        (stream.pos, stream.after_carriage_return) = (stream.len - left, false);
        let lines_begun = newlines + i64::from(self.at_line_start);
        system.add(S::SourceLine, lines_begun);
        // Within a line the count is its own, since S2 may have been set.
        let line = if lines_begun > 0 { system[S::SourceLine] } else { self.line };
        self.at_line_start = last == b'\n';
        (self.latest, self.line_start) = ((place, 0), 0);
        self.line = line.wrapping_add(self.at_line_start.into());
    }

    /// Gives back the characters that have not been looked at.
    pub fn unread(&mut self) {
        let keep = self.seen.max(self.latest.1 + 1);
        if keep < self.chars.len() {
            let stream = &mut self.streams[self.latest.0];
            stream.pos -= self.chars.len() - keep;
            stream.after_carriage_return = false;
            self.chars.truncate(keep);
            self.at_line_start = false;
        }
    }

    /// The stream that has the next character, or `None` if the input has ended.
    fn select(&mut self, system: &mut System) -> Result<Option<usize>, InputFault> {
        while system[S::Stream] != 0 {
            let asked = system[S::Stream];
            let rewind = (101..=105).contains(&asked);
            let number = if rewind { asked - 100 } else { asked };
            let place = element(number, self.streams.len()).ok_or(InputFault::NoSuchStream(asked))?;
            if place > 0 {
                self.streams[0].record = None;
            }
            let stream = &mut self.streams[place];
            if rewind {
                stream.rewind()?;
                system[S::Stream] = number;
            }
            if !stream.bytes().map_err(|error| InputFault::Unreadable(place + 1, error))?.is_empty() {
                return Ok(Some(place));
            }
            if number == system[S::NextStream] || (rewind && asked == system[S::NextStream]) {
                break;
            }
            system[S::Stream] = system[S::NextStream];
        }
        Ok(None)
    }

    /// Adds at least one character, unless the input has ended.
    fn read_on(&mut self, system: &mut System) -> Result<(), InputFault> {
        if self.chars.len() > self.limit || self.chars.try_reserve(BLOCK + 1).is_err() {
            return Err(InputFault::Storage);
        }
        let place = self.select(system)?;
        if self.at_line_start {
            system.add(S::SourceLine, 1);
            (self.line_start, self.line) = (self.chars.len(), system[S::SourceLine]);
            self.ended = place.is_none();
            if !self.ended && system[S::Startlines] != 0 {
                self.chars.push(STARTLINE);
            }
        }
        self.latest = (place.unwrap_or(0), self.chars.len());
        match place {
            Some(place) => self.take_line(place, system),
            None if self.ended => {}
            None => self.chars.push(NEWLINE),
        }
        self.at_line_start = self.chars.last() == Some(&NEWLINE);
        Ok(())
    }

    fn take_line(&mut self, place: usize, system: &System) {
        let stream = &mut self.streams[place];
        let translated = u8::try_from(system[S::TranslateFrom]).ok().map(Char::from);
        // A translation can make or unmake a newline, so it goes a character at a time.
        let end = if translated.is_some() { stream.pos + 1 } else { stream.len };
        let bytes = &stream.block[stream.pos..end];
        let line_end = memchr::memchr2(b'\n', b'\r', bytes);
        self.chars.extend(bytes[..line_end.unwrap_or(bytes.len())].iter().map(|&b| Char::from(b)));
        stream.pos += line_end.map_or(bytes.len(), |at| at + 1);
        if let Some(at) = line_end {
            stream.after_carriage_return = bytes[at] == b'\r';
            self.chars.push(NEWLINE);
        }
        if let Some(last) = self.chars.last_mut().filter(|last| Some(**last) == translated) {
            *last = Char::from(system[S::TranslateTo] as u8);
        }
    }
}

/// For snapshots.
impl Input<'_> {
    pub fn record(&mut self) {
        if let Some(first) = self.streams.first_mut() {
            first.record = Some(first.block[..first.len].to_vec());
        }
    }

    /// Whether nothing but stream 1 has been read, and the scan is not yet done with that.
    pub fn is_within_first_stream(&mut self, system: &System) -> bool {
        let Some(first) = self.streams.first_mut().filter(|first| first.record.is_some()) else { return false };
        !self.chars.is_empty() || (system[S::Stream] == 1 && first.bytes().is_ok_and(|bytes| !bytes.is_empty()))
    }

    /// What has been passed of stream 1, if that is whole lines and no other stream has been touched.
    pub fn take_record(&mut self) -> Option<Vec<u8>> {
        let first = self.streams.first_mut()?;
        let mut record = first.record.take()?;
        record.truncate(record.len() - (first.len - first.pos));
        (self.at_line_start && !self.ended && record.ends_with(b"\n")).then_some(record)
    }

    /// Passes the start of stream 1, if it is `start`. The line count is then `line`.
    pub fn skip_start(&mut self, start: &[u8], line: i64) -> bool {
        let Some(first) = self.streams.first_mut() else { return false };
        first.block.resize(start.len(), 0);
        while let Ok(len @ 1..) = first.read(first.len) {
            first.len += len;
        }
        let matches = first.block[..first.len] == *start;
        if matches {
            (first.pos, self.line) = (first.len, line);
        }
        matches
    }
}

/// The input as the scan sees it.
pub(crate) struct Source<'s, 'io> {
    pub input: &'s mut Input<'io>,
    pub system: &'s mut System,
}

impl Source<'_, '_> {
    #[inline(never)]
    fn look_further(&mut self, pos: usize) -> Option<Char> {
        while pos >= self.input.chars.len() && !self.input.ended {
            if let Err(fault) = self.input.read_on(self.system) {
                (self.input.fault, self.input.ended) = (Some(fault), true);
            }
        }
        self.input.chars.get(pos).copied()
    }
}

impl Scanned for Source<'_, '_> {
    const IS_SOURCE: bool = true;

    fn chars(&self) -> &[Char] {
        &self.input.chars
    }

    #[inline]
    fn look(&mut self, pos: usize) -> Option<Char> {
        self.input.seen = self.input.seen.max(pos + 1);
        self.input.chars.get(pos).copied().or_else(|| self.look_further(pos))
    }

    #[inline]
    fn place(&self, pos: usize) -> Place {
        Place { pos: 0, lines: self.input.line_at(pos) }
    }

    fn count_extra_line(&mut self) {
        self.input.line = self.input.line.wrapping_add(1);
    }
}
