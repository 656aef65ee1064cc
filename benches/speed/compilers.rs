//! Each compiler: on a large program, on a ten-line one, and under the ML/I that is written in L.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::race::{MLI, command, race, race_often};
use crate::report::{at_least, at_most, noted, times};
use crate::{emmypl, l, ml80, mpl, mpls130};

pub struct Language {
    pub extension: &'static str,
    /// A program of so many like parts, each of about twenty lines.
    pub program: fn(usize) -> String,
    /// What the mapped text holds once for each part.
    pub mark: &'static str,
    pub ten_lines: &'static str,
}

const LANGUAGES: [Language; 5] = [l::LANGUAGE, ml80::LANGUAGE, mpl::LANGUAGE, mpls130::LANGUAGE, emmypl::LANGUAGE];

const TEN_LINES_OF_C: &str = "\
static int total;

int sum(const int *table, int count) {
    int i;
    total = 0;
    for (i = 0; i < count; i++) {
        total += table[i];
    }
    return total;
}
";

fn written(scratch: &Path, name: &str, text: &str) -> PathBuf {
    fs::write(scratch.join(name), text).expect("the scratch folder takes files");
    scratch.join(name)
}

/// `mli map`, with a cache of its own or with none.
fn map(source: &Path, cached: bool) -> Command {
    let mut map = command(MLI, [Path::new("map"), source]);
    map.env("MLI_CACHE", if cached { source.with_file_name("cache") } else { PathBuf::new() });
    map
}

pub fn measure(scratch: &Path) {
    let child = scratch.join("child");
    assert!(command(MLI, ["bootstrap", "-o"]).arg(&child).output().is_ok_and(|done| done.status.success()));
    let output = |i| fs::read_to_string(scratch.join(format!("output{i}"))).expect("the output was written");
    for Language { extension, program, mark, ten_lines } in LANGUAGES {
        let [large, small] =
            [1000, 100].map(|parts| written(scratch, &format!("{parts}.{extension}"), &program(parts)));
        let [large_time, small_time] = race([map(&large, false), map(&small, false)], scratch);
        assert_eq!([0, 1].map(|i| output(i).matches(mark).count()), [1000, 100], "each part is mapped");
        let lines = program(1000).lines().count();
        at_least(10_000.0, lines as f64 / large_time, &format!(".{extension}: lines a second, on {lines}"));
        let growth = format!(".{extension}: ten times the source {}", times(large_time, small_time));
        at_most(12.0, large_time / small_time, &growth);

        let mut on_child = map(&small, false);
        on_child.arg("--ml1").arg(&child);
        let [slow, fast] = race_often(3, [on_child, map(&small, false)], scratch);
        assert!(output(0) == output(1), "the two ML/Is differ");
        at_least(5.0, slow / fast, &format!(".{extension}: bootstrapped ML/I / engine {}", times(slow, fast)));

        let short = written(scratch, &format!("ten.{extension}"), ten_lines);
        let mut cc = command("cc", ["-O2", "-c", "-o"]);
        cc.arg(scratch.join("ten.o")).arg(written(scratch, "ten.c", TEN_LINES_OF_C));
        let [cached, first, cc] = race_often(20, [map(&short, true), map(&short, false), cc], scratch);
        assert!(output(0) == output(1), "the cache changes the text");
        at_most(1.0, cached / cc, &format!(".{extension}: ten lines, mli map / cc -O2 -c {}", times(cached, cc)));
        noted(first / cc, &format!(".{extension}: the same with no cache {}", times(first, cc)));
    }
}
