//! Where each stretch of a preprocessor's output came from, so that later passes can blame the user's own line.
//! docs/recipes.md defines the table.

pub struct Origins {
    text: Vec<u8>,
    line_starts: Vec<usize>,
    stretches: Vec<Stretch>,
}

struct Stretch {
    /// The bytes of output before it.
    offset: usize,
    copied: bool,
    line: usize,
    column: usize,
}

impl Stretch {
    fn parse(entry: &str) -> Option<Stretch> {
        let [offset, kind, place] = entry.split(' ').collect::<Vec<_>>()[..] else { return None };
        let (line, column) = place.split_once(':')?;
        let copied = kind == "copied";
        let stretch =
            Stretch { offset: offset.parse().ok()?, copied, line: line.parse().ok()?, column: column.parse().ok()? };
        (copied || kind == "made").then_some(stretch)
    }
}

impl Origins {
    /// `None` if the table is malformed.
    pub fn read(table: &[u8], text: &[u8]) -> Option<Origins> {
        let stretches: Vec<_> = str::from_utf8(table).ok()?.lines().map(Stretch::parse).collect::<Option<_>>()?;
        // The next pass reads a lone CR as a newline.
        let ends_line = |at: usize| text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
        let line_starts = (0..text.len()).filter(|&at| at == 0 || ends_line(at - 1)).collect();
        let in_order = stretches.is_sorted_by_key(|stretch| stretch.offset);
        in_order.then(|| Origins { text: text.to_vec(), line_starts, stretches })
    }

    /// The place in the input that gave a place in the output.
    pub fn trace(&self, line: usize, column: Option<usize>) -> (usize, Option<usize>) {
        let offset = self.offset(line, column);
        let begun = self.stretches.partition_point(|stretch| stretch.offset <= offset);
        let Some(stretch) = self.stretches[..begun].last() else { return (line, column) };
        if !stretch.copied {
            return (stretch.line, Some(stretch.column));
        }
        let lines_up_to = |offset| self.line_starts.partition_point(|&start| start <= offset);
        match lines_up_to(offset) - lines_up_to(stretch.offset) {
            0 => (stretch.line, column.map(|_| stretch.column.saturating_add(offset - stretch.offset))),
            further => (stretch.line.saturating_add(further), column),
        }
    }

    /// With no column, a place is the first thing on its line. One past the end is the last byte.
    fn offset(&self, line: usize, column: Option<usize>) -> usize {
        let start_of = |index: usize| self.line_starts.get(index).copied().unwrap_or(self.text.len());
        let (start, end) = (start_of(line.saturating_sub(1)), start_of(line));
        let indent = self.text[start..end].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        start.saturating_add(column.map_or(indent, |column| column.saturating_sub(1))).min(end.saturating_sub(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copied_text_keeps_its_place_and_made_text_takes_the_call_s() {
        let origins = Origins::read(b"4 made 2:2\n9 copied 5:7\n", b"ab\n 1\r2\r\ncd\nef\n").unwrap();
        assert_eq!(origins.trace(1, Some(2)), (1, Some(2)));
        assert_eq!(origins.trace(2, None), (2, Some(2)));
        assert_eq!(origins.trace(3, Some(1)), (2, Some(2)));
        assert_eq!(origins.trace(4, Some(2)), (5, Some(8)));
        assert_eq!(origins.trace(5, Some(2)), (6, Some(2)));
        assert_eq!(origins.trace(99, None), (6, None));
    }

    #[test]
    fn a_malformed_table_is_refused() {
        for table in ["4 made\n", "4 moved 1:1\n", "x made 1:1\n", "4 made 1:1\n3 made 1:1\n"] {
            assert!(Origins::read(table.as_bytes(), b"some text").is_none(), "{table}");
        }
    }
}
