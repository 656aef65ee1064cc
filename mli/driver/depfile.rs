//! `--depfile`: a rule for make or ninja that says which files a command read.

use std::path::{Path, PathBuf};

/// Each input but the first also gets an empty rule, so that make goes on when one has been removed.
pub fn rule(output: &Path, inputs: &[PathBuf]) -> Vec<u8> {
    let mut words: Vec<Vec<u8>> = Vec::new();
    for word in inputs.iter().filter(|input| input.is_file()).map(|input| escaped(input)) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    let mut rule = [&escaped(output)[..], b":"].concat();
    rule.extend(words.iter().flat_map(|word| [b" \\\n  ", &word[..]].concat()));
    rule.push(b'\n');
    rule.extend(words.iter().skip(1).flat_map(|word| [&word[..], b":\n"].concat()));
    rule
}

fn escaped(path: &Path) -> Vec<u8> {
    let written = |&byte: &u8| match byte {
        b' ' | b'\t' | b'#' | b':' => vec![b'\\', byte],
        b'$' => vec![b'$', b'$'],
        _ => vec![byte],
    };
    path.as_os_str().as_encoded_bytes().iter().flat_map(written).collect()
}
