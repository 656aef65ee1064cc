use super::*;

const START: &str = "CON - - A - N - S - - - NC - 5 -\n";
const READ: &str = "- - AC0 - - N - - READ - BMEM NC - - -\n";
const WRITE: &str = "- - PC - - N - - WRIT - BMEM NC - - -\n";

fn unpacked(text: &str, memory: &str) -> Result<Outcome, Stop> {
    run(&assemble(&format!("{text}{EXIT}"), false).bytes, memory)
}

#[test]
fn each_order_of_the_alu_and_the_shifter() {
    for (alu, shift, result) in [
        ("A", "FA", "8421"),
        ("AM1", "FA", "8420"),
        ("AP1", "FA", "8422"),
        ("NOT", "FA", "7BDE"),
        ("APB", "FA", "1424"),
        ("AMB", "FA", "F41E"),
        ("AND", "FA", "8001"),
        ("OR", "FA", "9423"),
        ("XOR", "FA", "1422"),
        ("A", "SL", "0842"),
        ("A", "SR", "4210"),
        ("A", "RL", "0843"),
        ("A", "RR", "C210"),
        ("AP1", "SW", "2284"),
    ] {
        let text = format!("{START}{READ}AR PC AC0 {alu} {shift} L - - - - - NC - - -\n");
        let printed = unpacked(&text, "5: 9003\npc: 8421").unwrap().printed;
        assert_eq!(printed, format!("0005: 9003\npc: {result}\n"), "{alu} {shift}");
    }
}

#[test]
fn a_word_reads_before_it_loads_and_latches_before_it_shifts() {
    let text = "AR PC - A SW L - S - - - NC - - -\nAR PC PC AP1 - L - - WRIT - BMEM NC - - -\n";
    assert_eq!(unpacked(text, "pc: 8012").unwrap().printed, "0012: 1280\npc: 1281\n");
}

#[test]
fn only_a_start_straight_after_a_write_waits() {
    let cycles = |text: String| unpacked(&text, "").unwrap().cycles;
    assert_eq!(cycles(format!("{START}{READ}{START}{READ}")), 5);
    assert_eq!(cycles(format!("{START}{WRITE}{START}{READ}")), 6);
    assert_eq!(cycles(format!("{START}{WRITE}- - - - - - - - - DCH - - - - -\n{START}{READ}")), 6);
}

#[test]
fn faults_name_their_line() {
    let reserved = "CON - - A - N - - - LSA - NC - 47 -\nZ - - A - N - - - WSP - NC - - -\n";
    for (text, why) in [
        (format!("{START}{START}"), "line 2: S while a memory access is open, at microword 001"),
        (READ.into(), "line 1: READ with no memory access open, at microword 000"),
        (format!("{START}{READ}{WRITE}"), "line 3: WRIT with no memory access open, at microword 002"),
        (reserved.into(), "line 2: a write to scratchpad word 47, which is reserved, at microword 001"),
    ] {
        let Err(Stop::Fault(fault)) = unpacked(&text, "") else { panic!("{text} ran") };
        assert_eq!(fault.to_string(), why);
    }
}

#[test]
fn an_endless_program_stops_at_the_limit() {
    let image = assemble("A: - - - - - - - - - - - - - - B\nB: - - - - - - - - - - - - - - A", true).bytes;
    assert!(matches!(run(&image, ""), Err(Stop::StepLimit(fault)) if fault.message.contains("after 5000 cycles")));
}

#[test]
fn the_trace_shows_what_each_word_changed() {
    let image = assemble(&format!("{START}{READ}{START}{WRITE}{EXIT}"), false).bytes;
    let trace = run_traced(&image, "5: 12AB\npc: 7", true).unwrap().trace;
    let effects: Vec<_> = trace.lines().map(|line| line.split_once("line ").unwrap().1).collect();
    assert_eq!(effects, ["1 MA=0005", "2 AC0=12AB", "3 MA=0005", "4 mem[0005]=0007", "5"]);
}

#[test]
fn memory_files_are_checked() {
    let printed = unpacked("", "; operands\n7ffe: 1 2 ; two\r\n\nPC: ff").unwrap().printed;
    assert_eq!(printed, "7FFE: 0001\n7FFF: 0002\npc: 00FF\n");
    for line in ["7FFF: 1 2", "8000: 1", "1: 10000", "1: x", "1 2", "1:", ": 1", "pc: 1 2"] {
        let stop = unpacked("", &format!("0: 0\n{line}")).unwrap_err();
        assert!(matches!(&stop, Stop::Memory(fault) if fault.line == Some(2)), "{line}: {stop:?}");
    }
}
