//! Each target climbs the ladder and runs the project's programs, which `cases.rs` runs through C.

use super::*;

fn passes(target: &str, more_options: &[&str]) {
    if has_tools(target) {
        mli(project(), &[&["port", "check", target], more_options].concat()).expect(0, &format!("{target} passes"));
        mli(project(), &["test", "tests/l/programs", "tests/lowl/programs", "-t", target]).expect(0, " 0 failed");
    }
}

#[test]
fn x86_64_passes_and_reaches_the_fixed_point() {
    passes("x86-64", &[]);
}

#[test]
fn aarch64_passes() {
    passes("aarch64", &["--no-bootstrap"]);
}

#[test]
fn i8080_passes() {
    passes("i8080", &["--no-bootstrap"]);
}

#[test]
#[ignore = "a hundred runs of the C compiler"]
fn c_climbs_the_ladder() {
    mli(project(), &["port", "check", "c", "--no-bootstrap"]).expect(0, "c passes");
}

#[test]
#[ignore = "slow under an emulator"]
fn aarch64_reaches_the_fixed_point() {
    if has_tools("aarch64") {
        mli(project(), &["bootstrap", "-t", "aarch64"]).expect(0, "fixed point: ");
    }
}

#[test]
fn ml1_com_has_16_kb_of_workspace_and_reads_and_writes_cpm_text() {
    let desk = TempDir::new().unwrap();
    let said = mli(desk.path(), &["bootstrap", "-t", "i8080", "-o", "ML1.COM"]).expect(0, "3 cases pass, and ").said;
    let free = said.split(" bytes of workspace").next().and_then(|before| before.rsplit(' ').next()).unwrap();
    assert!(free.parse::<u32>().unwrap() >= 16 * 1024, "{said}");

    let ml1 = |words: &[&str]| mli(desk.path(), &[&["sim", "ML1.COM", "--"], words].concat());
    let many = "many records \u{ff}\r\n".repeat(40);
    fs::write(desk.path().join("in.txt"), format!("MCDEF a AS b\r\n{many}a\ra\n\x1anot text")).unwrap();
    ml1(&["-o", "out.txt", "in.txt"]).expect(0, "");
    assert_eq!(fs::read_to_string(desk.path().join("OUT.TXT")).unwrap(), many + "b\r\nb\r\n");
    // CP/M would cut the first two short, and take the third for a pattern.
    fs::write(desk.path().join("nineletters.txt"), "").unwrap();
    for name in ["nineletters.txt", "out.txts", "o?t.txt", "absent.txt"] {
        ml1(&[name]).expect(1, &name.to_uppercase());
    }
}

#[test]
fn the_8080_refuses_what_it_cannot_hold() {
    let desk = TempDir::new().unwrap();
    let program = |code: String| format!(" PRGST 'Large'\n[BEGIN] LAL 0\n{code} GOSUB MDQUIT,X\n PRGEN\n");
    fs::write(desk.path().join("number.lwl"), program(" LAL 32768\n".into())).unwrap();
    mli(desk.path(), &["build", "number.lwl", "-t", "i8080"]).expect(1, "32768 is too large").expect(1, "number.lwl:3");
    let tables = |count| program("".into()).replace("[BEGIN]", &(" THASH\n".repeat(count) + "[BEGIN]"));
    let run = |count| {
        fs::write(desk.path().join("tables.lwl"), tables(count)).unwrap();
        mli(desk.path(), &["run", "tables.lwl", "-t", "i8080"])
    };
    run(1100).expect(1, "tables.lwl").expect(1, " bytes");
    // On the way there, a program fits but leaves too little room. A table has 64 bytes, and it needs 4096.
    let first_to_fail = (850..1100).step_by(50).map(run).find(|outcome| outcome.status != Some(0));
    first_to_fail.unwrap().expect(255, "Cannot get a workspace");
}
