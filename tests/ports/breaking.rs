//! `mli port check` must notice whatever is done to the templates of a good port, and name the statement.

use super::*;

/// A target's templates with one thing wrong.
struct Breakage {
    /// The name after `Map` or `Spell`.
    name: String,
    what: String,
    text: String,
}

/// Every template removed, emptied, and without each of its lines; and every condition spelt as the next.
fn breakages(good: &str) -> Vec<Breakage> {
    let lines: Vec<&str> = good.lines().collect();
    let second_word = |at: usize| lines[at].split_whitespace().nth(1).unwrap();
    let mut found = Vec::new();
    let mut replace = |head: usize, gone: std::ops::Range<usize>, what: &str, new: &[&str]| {
        let text = [&lines[..gone.start], new, &lines[gone.end..]].concat().join("\n") + "\n";
        found.push(Breakage { name: second_word(head).into(), what: what.into(), text });
    };
    let ends_template =
        |line: &&str| line.is_empty() || ["Map ", "Spell ", "//"].iter().any(|end| line.starts_with(end));
    for head in (0..lines.len()).filter(|&at| lines[at].starts_with("Map ")) {
        let end = head + 1 + lines[head + 1..].iter().take_while(|line| !ends_template(line)).count();
        replace(head, head..end, "removed", &[]);
        if end > head + 1 {
            replace(head, head + 1..end, "emptied", &[]);
        }
        let is_code =
            |at: &usize| end > head + 2 && !["When ", "Otherwise"].iter().any(|case| lines[*at].starts_with(case));
        for at in (head + 1..end).filter(is_code) {
            replace(head, at..at + 1, &format!("without {}", lines[at].trim().replace('\t', " ")), &[]);
        }
    }
    let first = lines.iter().position(|line| line.starts_with("Spell Equal")).unwrap();
    for condition in 0..10 {
        let (at, next) = (first + condition, first + (condition + 1) % 10);
        replace(at, at..at + 1, "misspelt", &[&lines[next].replacen(second_word(next), second_word(at), 1)]);
    }
    found
}

/// Tries every `stride`th breakage, and lists those that go unnoticed or are laid to another statement.
fn escapes(target: &str, stride: usize) -> Vec<String> {
    let desk = copy_of(target);
    let file = desk.path().join("mine/statements.ml1");
    let skeleton = fs::read_to_string(project().join("mappings/lowl/skeleton/statements.ml1")).unwrap();
    let mut escaped = Vec::new();
    for Breakage { name, what, text } in breakages(&fs::read_to_string(&file).unwrap()).into_iter().step_by(stride) {
        fs::write(&file, text).unwrap();
        let Outcome { status, said } = mli(desk.path(), &["port", "check", "mine", "--no-bootstrap", "--timeout", "3"]);
        let verdict = said.lines().find(|line| line.starts_with("mli: rung ")).unwrap_or_default();
        let is_named = verdict.split([' ', ',']).any(|word| word == name);
        // A helper or a condition is blamed on a statement that uses it, and the first rung shows the whole frame.
        let is_statement = skeleton.lines().any(|line| line.split(' ').take(2).eq(["Map", &name]));
        let is_in_frame = verdict.starts_with("mli: rung 1 ") && said.contains(&format!("\n  {name}"));
        if status == Some(0) {
            escaped.push(format!("{name} {what}: unnoticed"));
        } else if status != Some(1) || verdict.is_empty() || is_statement && !is_named && !is_in_frame {
            println!("{name} {what}: {}", said.lines().last().unwrap_or_default());
            escaped.push(format!("{name} {what}: misplaced"));
        }
    }
    escaped
}

#[test]
fn a_sample_of_breakages_is_noticed() {
    assert_eq!(escapes("i8080", 31), Vec::<String>::new());
}

#[test]
#[ignore = "takes minutes"]
fn every_breakage_of_i8080_is_noticed() {
    // Variables that lie on top of the code spoil whichever statement is there.
    assert_eq!(escapes("i8080", 1), ["NB emptied: unnoticed", "VARIABLES without DS 2 * Count: misplaced"]);
}

#[test]
#[ignore = "takes minutes"]
fn every_breakage_of_x86_64_is_noticed() {
    if has_tools("x86-64") {
        // These lose a comment, or change where something lies.
        let harmless = [
            "NB emptied",
            "VARIABLES without .balign 64",
            "TABLE without .balign 8",
            "GOADD without .section .rodata",
            "SUBR without .p2align 4",
        ];
        assert_eq!(escapes("x86-64", 1), harmless.map(|breakage| format!("{breakage}: unnoticed")));
    }
}
