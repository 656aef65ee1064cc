use super::*;

/// The search and jump of the report's Appendix VI, one template a word.
const SEARCH: &str = "
      AR  GR2 -   A   -  N CLR S -    - -    NC   - -  -
      -   -   AC1 -   -  N CLR - READ - BMEM NC   - -  -
      AR  GR2 -   AM1 FA L CLR - -    - -    NC   - -  -
L1:   AR  PC  -   A   -  N CLR S -    - -    NC   - -  -
      -   -   AC2 -   -  N CLR - READ - BMEM NC   - -  -
      CON PC  PC  APB FA L CLR - -    - -    NC   - 2  -
      AR  AC0 -   AM1 FA L CLR - -    - -    NC   - -  -
      AR  AC0 -   A   -  N CLR - -    - -    ALUZ - L4 L2
L2:   AR  AC1 AC2 AMB -  N CLR - -    - -    ALUZ - L4 L3
L3:   -   -   -   -   -  N CLR - -    - -    NC   - -  L1
L4:   AR  AC1 AC2 AMB -  N CLR - -    - -    ALUZ - L5 L6
L5:   AR  PC  -   AM1 -  N CLR S -    - -    NC   - -  -
      -   -   PC  -   -  N CLR - READ - BMEM NC   - -  -
      -   -   -   -   -  N CLR - -    - -    NC   - -  L7
L6:   Z   PC  AC3 APB FA L CLR - -    - -    NC   - -  -
L7:   -   -   -   -   -  N CLR - -    - -    EXIT - -  -
";

#[test]
fn the_search_packs_into_ten_words_with_a_loop_of_four_cycles() {
    let key_at = |entry: u16| format!("0: 7\n{:X}: 7 55\npc: 10", 0x10 + 2 * entry);
    for (pack, size, pass) in [(false, 16, 7), (true, 10, 4)] {
        let made = assemble(SEARCH, pack);
        let [second, third] = [1, 2].map(|entry| run(&made.bytes, &key_at(entry)).unwrap());
        assert!(second.printed.ends_with("pc: 0055\n") && third.printed.ends_with("pc: 0055\n"));
        assert_eq!((words(&made), third.cycles - second.cycles), (size, pass));
    }
}

#[test]
fn jumps_are_threaded_and_dead_words_dropped() {
    let text = "
        -   -   - -   - - - - - -   - NC   - -  A
        AR  PC  - NOT - L - - - -   - NC   - -  -   ; never reached
     B: CON PC  - A   - L - - - -   - NC   - 9  -   ; never read
        CON -   - A   - N - - - LSA - NC   - 50 -   ; never used
        Z   PC  - AP1 - L - - - -   - NC   - -  C
     A: -   -   - -   - - - - - -   - NC   - -  B
     C: -   -   - -   - - - - - -   - EXIT - -  -";
    let made = assemble(text, true);
    assert_eq!((words(&made), &*run(&made.bytes, "").unwrap().printed), (1, "pc: 0001\n"));
}

#[test]
fn work_moves_into_the_wait_after_a_write() {
    let store = "AR PC - A - N - S - - - NC - - -\n- - AC0 - - N - - WRIT - BMEM NC - - -\n";
    let text = format!("{store}{store}AR AC1 AC2 APB - L - - - - - NC - - -\n{EXIT}");
    let cycles = |pack| run(&assemble(&text, pack).bytes, "").unwrap().cycles;
    assert_eq!((cycles(false), cycles(true)), (7, 5));
}

/// The words and cycles of the packed text, and what it leaves. Its operand is at pc.
fn packed(text: &str, operand: &str) -> (usize, u64, String) {
    let fetch = "AR PC - A - N - S - - - NC - - -\n- - AC0 - - N - - READ - BMEM NC - - -\n";
    let made = assemble(&format!("{fetch}{text}\n{EXIT}"), true);
    let outcome = run(&made.bytes, &format!("0: {operand}")).unwrap();
    (words(&made), outcome.cycles, outcome.printed)
}

#[test]
fn a_word_that_would_do_nothing_on_one_way_is_left_out_of_it() {
    // pc := pc or ((AC0 = 0) and 4)
    let text = "
        AR  AC0 -   A   - N - - - - - ALUZ - -   No
        CON GR0 -   NOT - L - - - - - NC   - 0   On
    No: Z   GR0 -   A   - L - - - - - NC   - -   -
    On: CON GR0 GR0 AND - L - - - - - NC   - 4   -
        AR  PC  GR0 OR  - L - - - - - NC   - -   -
        Z   GR0 AC0 APB - L - - - - - NC   - -   -";
    assert_eq!(packed(text, "0"), (5, 5, "pc: 0004\n".into()));
    assert_eq!(packed(text, "1"), (5, 4, "0000: 0001\npc: 0000\n".into()));
}

#[test]
fn what_is_at_hand_is_not_fetched_or_worked_out_again() {
    let text = "
        CON  -   AC0 APB - N - - - LSA - NC - 48 -
        CON  -   AC0 APB - N - - - LSA - NC - 48 -   ; SA has that already
        AR   AC0 -   A   - N - - - WSP - NC - -  -
        CON  -   -   A   - N - - - LSA - NC - 60 -
        AR   AC0 -   A   - N - - - WSP - NC - -  -
        CON  -   -   A   - N - - - LSA - NC - 61 -
        Z    -   -   A   - N - - - WSP - NC - -  -
        CON  -   -   A   - N - - - LSA - NC - 60 -   ; not needed, as AC0 has that word
        SPAD PC  -   A   - L - - - -   - NC - -  -";
    assert_eq!(packed(text, "3"), (9, 9, "0000: 0003\npc: 0003\n".into()));
}

#[test]
fn two_shifts_to_the_left_take_one_word() {
    let text = "Z PC AC0 APB - L - - - - - NC - - -\n".to_owned() + &"AR PC - A SL L - - - - - NC - - -\n".repeat(3);
    assert_eq!(packed(&text, "3"), (4, 4, "0000: 0003\npc: 0018\n".into()));
}

const REGISTERS: [&str; 8] = ["AC0", "AC1", "AC2", "AC3", "GR0", "GR1", "GR2", "PC"];

/// Random hand-written microcode. It keeps to a few registers, so that its words depend on each other.
struct Writer {
    random: fastrand::Rng,
    registers: Vec<&'static str>,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    /// A legal word with the given fields MA and MBUS, which may test and jump to `label`.
    fn word(&mut self, memory: &str, label: &str) -> String {
        let [a, b] = [(); 2].map(|()| self.registers[self.random.usize(..self.registers.len())]);
        let mut ain = self.pick(&["AR", "AR", "AR", "Z", "CON", "SPAD"]);
        let alu = self.pick(&["A", "A", "A", "APB", "APB", "AM1", "AP1", "NOT", "AMB", "AND", "OR", "XOR"]);
        let shift = self.pick(&["FA", "FA", "FA", "FA", "FA", "FA", "SL", "SR", "RL", "RR", "SW"]);
        let is_busy = if memory == "- -" { self.random.u8(..5) > 0 } else { self.random.u8(..4) == 0 };
        let load = if is_busy && (memory != "- READ" || a != b) { "L" } else { "N" };
        let bmem = if memory.len() > 3 { "BMEM" } else { "-" };
        let random = self.pick(&["-", "-", "-", "-", "-", "-", "WSP"]);
        let state = if label == "-" { "NC" } else { self.pick(&["NC", "ALUZ", "ALUN"]) };
        let (yes, no) = match (state, ain) {
            ("NC", "CON") => (self.random.u8(..3).to_string(), label),
            ("NC", _) => ("-".into(), label),
            _ => {
                ain = if ain == "CON" { "AR" } else { ain };
                (label.into(), "-")
            }
        };
        format!("{ain} {a} {b} {alu} {shift} {load} - {memory} {random} {bmem} {state} - {yes} {no}\n")
    }

    fn program(&mut self) -> String {
        const PIECES: usize = 30;
        let select = |cell| format!("CON - - A - N - - - LSA - NC - {cell} -\n");
        let mut text = select(48);
        for (address, register) in REGISTERS.iter().enumerate() {
            text +=
                &format!("CON - - A - N - S - - - NC - {address} -\n- - {register} - - N - - READ - BMEM NC - - -\n");
        }
        for piece in 0..PIECES {
            text += &format!("P{piece}: ");
            // One jump in twenty goes back, so that some programs loop.
            let first = if self.random.u8(..20) == 0 { 0 } else { piece + 1 };
            let label = format!("P{}", self.random.usize(first..=PIECES.min(piece + 4)));
            text += &match self.random.u8(..11) {
                0 => select(self.random.u8(48..50)),
                1 | 2 => self.word("- -", &label),
                3 | 4 => {
                    let close = self.pick(&["- READ", "- WRIT"]);
                    self.word("S -", "-")
                        + &self.word("- -", "-").repeat(self.random.usize(..2))
                        + &self.word(close, "-")
                }
                5 => {
                    // A computed address, and then perhaps the same one again.
                    let r = self.registers[0];
                    let index = format!("CON - {r} APB - N - - - LSA - NC - 48 -\n");
                    let between = self.word("- -", "-");
                    format!(
                        "CON {r} {r} AND - L - - - - - NC - 1 -\n{index}{between}{}",
                        index.repeat(self.random.usize(..2))
                    )
                }
                _ => self.word("- -", "-"),
            };
        }
        let show = |address, register| {
            format!("CON - - A - N - S - - - NC - {address} -\n- - {register} - - N - - WRIT - BMEM NC - - -\n")
        };
        text += &format!("P{PIECES}: ");
        text.extend((0..4).map(|n| show(100 + n, REGISTERS[n])));
        text.extend(
            [48, 49].map(|cell| select(cell) + "SPAD GR0 - A - L - - - - - NC - - -\n" + &show(cell.into(), "GR0")),
        );
        text + EXIT
    }
}

#[test]
fn random_microcode_does_the_same_packed() {
    let mut finished = 0;
    for seed in 0..3000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let memory: String =
            (0..8).map(|address| format!("{address}: {:X}\n", random.u16(..) >> random.u8(..16))).collect();
        let registers = random.choose_multiple(REGISTERS, 2 + seed as usize % 4);
        let text = Writer { random, registers }.program();
        let [plain, packed] = [false, true].map(|pack| assemble(&text, pack));
        assert!(words(&packed) <= words(&plain), "seed {seed}:\n{text}");
        match (run(&plain.bytes, &memory), run(&packed.bytes, &memory)) {
            (Ok(plain), Ok(packed)) => {
                assert_eq!(plain.printed, packed.printed, "seed {seed}:\n{text}");
                finished += 1;
            }
            (Err(Stop::StepLimit(_)), _) | (Err(Stop::Fault(_)), Err(Stop::Fault(_))) => {}
            other => panic!("seed {seed}: {other:?}\n{text}"),
        }
    }
    assert!(finished > 2000, "only {finished} programs finished");
}
