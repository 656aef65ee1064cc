//! The listing: the source in its own order, with each word beside the line that began it.

use std::collections::BTreeMap;

use super::{Cell, Contents};
use crate::emmy::instructions::Address;
use crate::emmy::notation::{HALVES_WIDTH, halves};

pub fn listing(origin: Address, cells: &[Cell], source: BTreeMap<usize, &str>) -> String {
    let mut words: BTreeMap<usize, Vec<String>> = source.keys().map(|&line| (line, Vec::new())).collect();
    for (index, cell) in cells.iter().enumerate() {
        let meaning = match cell.contents {
            Contents::Instructions(word) => halves(word, cells.get(index + 1).map_or(0, Cell::bits)),
            Contents::Constant(_) => "(constant)".into(),
            Contents::Space(0) => continue,
            Contents::Data(_) | Contents::Space(1) => "(data)".into(),
            Contents::Space(size) => format!("(data, {size} words)"),
        };
        let address = usize::from(origin) + index;
        words.entry(cell.t_place.shown()).or_default().push(format!("{address:03X}  {:08X}  {meaning}", cell.bits()));
    }
    let mut text = row(&format!("AT   WORD      {:26}A HALF", "T HALF"), " LINE  SOURCE");
    for (line, words) in words {
        let beside = format!("{line:5}  {}", source.get(&line).unwrap_or(&""));
        text += &row(words.first().map_or("", String::as_str), &beside);
        text.extend(words.iter().skip(1).map(|word| row(word, "")));
    }
    text
}

fn row(word: &str, source: &str) -> String {
    format!("{word:width$}{source}", width = "000  00000000  ".len() + HALVES_WIDTH).trim_end().to_owned() + "\n"
}
