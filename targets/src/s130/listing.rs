//! The listing: each microword with its address, bits and fields, beside the line that it came from.

use std::collections::HashMap;

use super::fields::{FIELDS, columns, spell};
use super::image::{Image, bits};

pub fn listing(image: &Image, lines: &HashMap<usize, &str>) -> String {
    let mut listing = format!("ADR BITS           {}  LINE\n", columns(|i| FIELDS[i].name.into()));
    let mut previous = None;
    for (address, node) in image.words() {
        let is_new = previous.replace(node.line) != Some(node.line);
        let text = lines.get(&node.line).filter(|_| is_new).map_or("", |text| text.trim());
        let fields = spell(&node.word, node.yes, node.no);
        listing += format!("{address:03X} {:014X} {fields} {:5}  {text}", bits(node), node.line).trim_end();
        listing.push('\n');
    }
    listing
}
