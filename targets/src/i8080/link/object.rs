//! A module as a file: lines of text, which docs/i8080.md describes.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{char, none_of, u16 as small_number, usize as number};
use nom::combinator::{all_consuming, value};
use nom::multi::{many0, many1};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::module::{AREAS, Address, Area, Base, Export, Fixup, Module, Part, Place};
use crate::i8080::MEMORY;

const MAGIC: &str = "mli-object i8080 ";
const VERSION: &str = "1";
const BYTES_IN_A_LINE: usize = 32;

type Parsed<'a, T> = IResult<&'a str, T, ()>;

pub fn write(module: &Module) -> Vec<u8> {
    let at = |place: &Place| format!("{}+{:04X}", place.area.name(), place.offset);
    let [code, data, work] = module.sizes;
    let mut lines = vec![format!("{MAGIC}{VERSION}"), format!("sizes {code} {data} {work}")];
    lines.extend(module.source.iter().map(|source| format!("source {}", quoted(source))));
    lines.extend(module.is_absolute.then(|| "absolute".into()));
    lines.extend(module.start.iter().map(|(start, line)| format!("start {} {}", at(start), line.unwrap_or(0))));
    lines.extend(module.entry.iter().map(|place| format!("entry {}", at(place))));
    for (start, bytes) in &module.bytes {
        for (offset, row) in (start.offset..).step_by(BYTES_IN_A_LINE).zip(bytes.chunks(BYTES_IN_A_LINE)) {
            let digits: String = row.iter().map(|byte| format!("{byte:02X}")).collect();
            lines.push(format!("bytes {} {digits}", at(&Place { offset, ..*start })));
        }
    }
    for Fixup { place, part, address } in &module.fixups {
        let base = match &address.base {
            Base::Own(area) => area.name().into(),
            Base::Other(name, Export::Start(area)) => format!("{}{}", quoted(name), area.name()),
            Base::Other(name, Export::Entry) => format!("{}entry", quoted(name)),
            Base::Other(name, Export::Parameter { number, of }) => format!("{}param{number}/{of}", quoted(name)),
        };
        let part = ["word", "high", "low"][*part as usize];
        lines.push(format!("fix {} {part} {base}+{:04X}", at(place), address.offset));
    }
    lines.extend(module.lines.iter().map(|(place, line)| format!("line {} {line}", at(place))));
    (lines.join("\n") + "\nend\n").into_bytes()
}

fn quoted(name: &str) -> String {
    let escaped =
        |c: char| if c.is_ascii_control() || "'%".contains(c) { format!("%{:02X}", c as u8) } else { c.into() };
    format!("'{}'", name.chars().map(escaped).collect::<String>())
}

/// The reason for a refusal reads on from the file's name.
pub fn read(bytes: &[u8]) -> Result<Module, String> {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.lines();
    match lines.next().and_then(|first| first.strip_prefix(MAGIC)) {
        Some(VERSION) => {}
        Some(other) => return Err(format!("has version {}, and this linker reads {VERSION}", other.escape_debug())),
        None => return Err("is not an 8080 object file".into()),
    }
    let mut module = Module::default();
    for (number, line) in (2..).zip(lines) {
        if line == "end" {
            return if is_sound(&module) { Ok(module) } else { Err("is damaged: its parts do not agree".into()) };
        }
        record(line, &mut module).ok_or(format!("is damaged at line {number}"))?;
    }
    Err("is cut short".into())
}

fn record(line: &str, module: &mut Module) -> Option<()> {
    fn whole<'a, T>(mut parser: impl Parser<&'a str, Output = T, Error = ()>, text: &'a str) -> Option<T> {
        all_consuming(|input| parser.parse(input)).parse(text).ok().map(|(_, found)| found)
    }
    let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
    let blank = || char(' ');
    match keyword {
        "sizes" => module.sizes = whole((number, preceded(blank(), number), preceded(blank(), number)), rest)?.into(),
        "source" => module.source = Some(whole(name, rest)?),
        "absolute" if rest.is_empty() => module.is_absolute = true,
        "start" => {
            module.start = Some(whole((place, preceded(blank(), number.map(|line| (line > 0).then_some(line)))), rest)?)
        }
        "entry" => module.entry.push(whole(place, rest)?),
        "bytes" => module.bytes.push(whole((place, preceded(blank(), many1(hex(2).map(|byte| byte as u8)))), rest)?),
        "fix" => {
            let part =
                alt((value(Part::Word, tag("word")), value(Part::High, tag("high")), value(Part::Low, tag("low"))));
            let (place, part, address) = whole((place, delimited(blank(), part, blank()), address), rest)?;
            module.fixups.push(Fixup { place, part, address });
        }
        "line" => module.lines.push(whole((place, preceded(blank(), number)), rest)?),
        _ => return None,
    }
    Some(())
}

/// Whether the linker can trust every place in it.
fn is_sound(module: &Module) -> bool {
    let holds =
        |place: &Place, size| place.area != Area::Work && place.offset + size <= module.sizes[place.area as usize];
    module.sizes.iter().all(|&size| size <= MEMORY)
        && module.bytes.iter().all(|(place, bytes)| holds(place, bytes.len()))
        && module.fixups.iter().all(|fixup| holds(&fixup.place, fixup.part.of(0).len()))
        && (!module.is_absolute || module.sizes[1..] == [0, 0])
}

fn hex<'a>(digits: usize) -> impl Parser<&'a str, Output = u16, Error = ()> {
    take_while_m_n(digits, digits, |c: char| c.is_ascii_hexdigit()).map_opt(|text| u16::from_str_radix(text, 16).ok())
}

fn name(input: &str) -> Parsed<'_, String> {
    let escape = preceded(char('%'), hex(2)).map(|code| char::from(code as u8));
    delimited(char('\''), many0(alt((escape, none_of("'%")))), char('\'')).map(String::from_iter).parse(input)
}

fn area(input: &str) -> Parsed<'_, Area> {
    AREAS.into_iter().find_map(|area| Some((input.strip_prefix(area.name())?, area))).ok_or(nom::Err::Error(()))
}

fn place(input: &str) -> Parsed<'_, Place> {
    (area, preceded(char('+'), hex(4))).map(|(area, offset)| Place { area, offset: offset.into() }).parse(input)
}

fn address(input: &str) -> Parsed<'_, Address> {
    let parameter = (preceded(tag("param"), small_number), preceded(char('/'), small_number))
        .map_opt(|(number, of)| (1..=of).contains(&number).then_some(Export::Parameter { number, of }));
    let export = alt((area.map(Export::Start), value(Export::Entry, tag("entry")), parameter));
    let base = alt((area.map(Base::Own), (name, export).map(|(name, export)| Base::Other(name, export))));
    (base, preceded(char('+'), hex(4))).map(|(base, offset)| Address { base, offset }).parse(input)
}
