//! Programs in MPLS130, and the quality of their code.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::compilers::Language;
use crate::race::MLI;

pub const LANGUAGE: Language =
    Language { extension: "mpls", program: long_program, mark: " READ ", ten_lines: TEN_LINES };

const TEN_LINES: &str = "\
program sum;
var i, total : word$;
begin
  total := 0;
  for i := 0 to 9 do
    if mem[i] > 2 then
      total := total + mem[i]
    endif
  endfor
end.
";

/// The search and jump of the report's Appendix VI, with its declarations.
const SEARCH: &str = "program search;
var A, t1, t2, W, H : word$;
begin
  t1 := mem[H];
  H := H - 1;
  repeat
    t2 := mem[pc];
    pc := pc + 2;
    A := A - 1
  until (A = 0) or (t1 = t2);
  if t1 = t2 then pc := mem[pc - 1] else pc := W endif
end.
";

fn mli(arguments: &[&str], source: &Path) -> Command {
    let mut command = Command::new(MLI);
    command.args(arguments).arg(source);
    command
}

/// What a run printed, with its words and cycles.
struct Figures {
    printed: String,
    words: f64,
    cycles: f64,
}

fn figures(source: &Path, pack: bool, options: &[&str]) -> Figures {
    let mut command = mli(&["run", "--stats"], source);
    let done = command.args(options).args((!pack).then_some("--no-pack")).output().expect("mli runs");
    let stats = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "{stats}");
    let after = |label| {
        let (_, rest) = stats.split_once(label).expect("the figure is shown");
        rest.split([' ', ',']).next().and_then(|number| number.parse().ok()).expect("the figure is a number")
    };
    let printed = String::from_utf8_lossy(&done.stdout).into_owned();
    Figures { printed, words: after("before packing, "), cycles: after("cycles: ") }
}

fn appendix_vi(scratch: &Path) {
    let (source, memory) = (scratch.join("search.mpls"), scratch.join("search.mem"));
    fs::write(&source, SEARCH).expect("the scratch folder takes files");
    for (name, pack) in [("unpacked", false), ("packed", true)] {
        // The key, 7, is the second entry of the table, and then the third.
        let [second, third] = [0x12, 0x14].map(|entry| {
            fs::write(&memory, format!("0: 7\n{entry:X}: 7 55\npc: 10\n")).expect("the scratch folder takes files");
            let figures = figures(&source, pack, &["--memory", &memory.to_string_lossy()]);
            assert!(figures.printed.ends_with("pc: 0055\n"), "the search went wrong");
            figures
        });
        let pass = third.cycles - second.cycles;
        println!("Appendix VI, {name}: {} words with its EXIT, {pass} cycles round the loop", third.words);
        assert!(!pack || third.words <= 10.0 && pass <= 4.0, "that is worse than packing by hand");
    }
}

fn programs() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mpls130/programs");
    let files = fs::read_dir(folder).expect("the programs are there").map(|entry| entry.expect("it reads").path());
    let mut sources: Vec<PathBuf> = files.filter(|file| file.extension().is_some_and(|e| e == "mpls")).collect();
    sources.sort();
    let row = |name: &str, [words, packed_words, cycles, packed_cycles]: [f64; 4]| {
        let saved = |before: f64, after: f64| format!("{before:8}{after:8}{:6.0}%", 100.0 - 100.0 * after / before);
        println!("{name:14}{}{}", saved(words, packed_words), saved(cycles, packed_cycles));
    };
    println!("\n{:14}{:>8}{:>8}{:>7}{:>8}{2:>8}{3:>7}", "program", "words", "packed", "saved", "cycles");
    let mut total = [0.0; 4];
    for source in sources {
        let expected = fs::read_to_string(source.with_extension("out")).expect("it has its result");
        let [plain, packed] = [false, true].map(|pack| figures(&source, pack, &[]));
        assert!(plain.printed == expected && packed.printed == expected, "{} went wrong", source.display());
        let these = [plain.words, packed.words, plain.cycles, packed.cycles];
        row(&source.file_stem().unwrap_or_default().to_string_lossy(), these);
        total = std::array::from_fn(|i| total[i] + these[i]);
    }
    row("all", total);
}

/// So many procedures of 20 lines, all of them called. It is far too long for the control store, and is only mapped.
fn long_program(procedures: usize) -> String {
    let procedure = |n| {
        format!(
            "  -- Step {n}.
  procedure step{n}(in a, b : word$; out c : word);
  global total;
  const mask = #X{n:X} and #XFF;
  var i, sum : word$;
      t : array [0..7] of word;
  begin
    sum := 0;
    for i := 0 to 7 do
      t[i] := mem[a + i] and mask;
      if t[i] > b then
        sum := sum + (t[i] sll 2)
      else
        sum := sum - 1
      endif
    endfor;
    c := sum xor total
  end;

"
        )
    };
    let declarations: String = (0..procedures).map(procedure).collect();
    let calls: String = (0..procedures).map(|n| format!("  step{n}(pc, {n}, total);\n")).collect();
    format!("program long;\nvar total : word;\n{declarations}begin\n{calls}end.\n")
}

pub fn measure(scratch: &Path) {
    appendix_vi(scratch);
    programs();
}
