//! Showing how two texts differ.

use std::time::Duration;

use similar::TextDiff;

const MOST_LINES_SHOWN: usize = 200;

pub fn unified(old_name: &str, old: &[u8], new_name: &str, new: &[u8]) -> String {
    let (old, new) = (visible(old), visible(new));
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(&old, &new);
    let diff = diff.unified_diff().header(old_name, new_name).to_string();
    let mut lines = diff.split_inclusive('\n');
    let shown: String = lines.by_ref().take(MOST_LINES_SHOWN).collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}and {more} more lines\n"),
    }
}

/// Spells out control characters and bytes that are not UTF-8, so that every difference shows.
fn visible(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' => text.push(character),
                _ if character.is_control() || character == '\u{feff}' => text.extend(character.escape_default()),
                _ => text.push(character),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
