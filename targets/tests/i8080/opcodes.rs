//! Every instruction, against iz80's decoder, which speaks Zilog's mnemonics.

use crate::com;
use iz80::{Cpu, Machine, PlainMachine};
use mli_targets::i8080::Cpm;
use std::collections::BTreeSet;

const FIXED: &str = "NOP=NOP; HLT=HALT; RLC=RLCA; RRC=RRCA; RAL=RLA; RAR=RRA; DAA=DAA; CMA=CPL; STC=SCF; CMC=CCF; \
    DI=DI; EI=EI; RET=RET; PCHL=JP HL; SPHL=LD SP, HL; XCHG=EX DE, HL; XTHL=EX (SP), HL; JMP 1234H=JP 1234h; \
    CALL 1234H=CALL 1234h; LDA 1234H=LD A, (1234h); STA 1234H=LD (1234h), A; LHLD 1234H=LD HL, (1234h); \
    SHLD 1234H=LD (1234h), HL; IN 56H=IN A, (56h); OUT 56H=OUT (56h), A; LDAX B=LD A, (BC); LDAX D=LD A, (DE); \
    STAX B=LD (BC), A; STAX D=LD (DE), A";
const REGISTERS: &str = "B=B; C=C; D=D; E=E; H=H; L=L; M=(HL); A=A";

fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("; ").map(|pair| pair.split_once('=').unwrap())
}

/// Each instruction as Intel and as Zilog write it.
fn instructions() -> Vec<(String, String)> {
    let mut all = vec![FIXED.to_owned()];
    for (r, zr) in pairs(REGISTERS) {
        all.push(format!("INR {r}=INC {zr}; DCR {r}=DEC {zr}; MVI {r},56H=LD {zr}, 56h"));
        let sources = pairs(REGISTERS).filter(|&(s, _)| (r, s) != ("M", "M"));
        all.extend(sources.map(|(s, zs)| format!("MOV {r},{s}=LD {zr}, {zs}")));
        let operations = pairs("ADD=ADD; ADC=ADC; SUB=SUB; SBB=SBC; ANA=AND; XRA=XOR; ORA=OR; CMP=CP");
        all.extend(operations.map(|(op, zop)| format!("{op} {r}={zop} A, {zr}")));
    }
    for (op, zop) in pairs("ADI=ADD; ACI=ADC; SUI=SUB; SBI=SBC; ANI=AND; XRI=XOR; ORI=OR; CPI=CP") {
        all.push(format!("{op} 56H={zop} A, 56h"));
    }
    for (p, zp) in pairs("B=BC; D=DE; H=HL; SP=SP") {
        all.push(format!("LXI {p},1234H=LD {zp}, 1234h; INX {p}=INC {zp}; DCX {p}=DEC {zp}; DAD {p}=ADD HL, {zp}"));
    }
    for (p, zp) in pairs("B=BC; D=DE; H=HL; PSW=AF") {
        all.push(format!("PUSH {p}=PUSH {zp}; POP {p}=POP {zp}"));
    }
    for (c, zc) in pairs("NZ=NZ; Z=Z; NC=NC; C=C; PO=PO; PE=PE; P=P; M=N") {
        all.push(format!("J{c} 1234H=JP {zc}, 1234h; C{c} 1234H=CALL {zc}, 1234h; R{c}=RET {zc}"));
    }
    all.extend((0..8).map(|n| format!("RST {n}=RST {:02x}h", 8 * n)));
    all.iter().flat_map(|text| pairs(text)).map(|(intel, zilog)| (intel.into(), zilog.into())).collect()
}

#[test]
fn all_244_opcodes_decode_as_they_were_written() {
    let (mut cpu, mut memory) = (Cpu::new_8080(), PlainMachine::new());
    let mut opcodes = BTreeSet::new();
    for (intel, zilog) in instructions() {
        let bytes = com(&intel);
        (0..).zip(&bytes).for_each(|(address, &byte)| memory.poke(address, byte));
        cpu.registers().set_pc(0);
        assert_eq!(cpu.disasm_instruction(&mut memory), zilog, "{intel}");
        assert_eq!(bytes.len(), 1 + usize::from(intel.contains("56H")) + 2 * usize::from(intel.contains("1234H")));
        opcodes.insert(bytes[0]);
    }
    assert_eq!(opcodes.len(), 244);
}

#[test]
fn the_trace_shows_each_instruction_as_it_was_written() {
    for (intel, _) in instructions() {
        let mut trace = Vec::new();
        let _ = Cpm::new(&b""[..], Vec::new()).step_limit(1).trace(&mut trace).run(&com(&intel));
        let wanted = format!("0100  {intel:14} A=00 BC=0000 DE=0000 HL=0000 SP=FFFE -----\n");
        assert_eq!(String::from_utf8(trace).unwrap(), wanted);
    }
}
