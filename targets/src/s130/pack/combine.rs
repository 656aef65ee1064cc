//! Making one word of two.
//!
//! They must not want one field for two things, and the second must not read what the first writes, since a word
//! reads before it writes. But there is one ALU, and its output goes on to later phases of the same cycle. So two
//! words that both use it can still be one, if the second only passes on the first's result, or the first only
//! fetches the second's operand.

use super::resources::{Resources, register};
use crate::s130::graph::Node;
use crate::s130::word::{Alu, Binary, Function, Input, Memory, Random, Register, Shift, State, Word};

/// One node that does `first` and then `second`, after which only what is `live` is wanted.
pub fn combine(first: &Node, second: &Node, live: Resources) -> Option<Node> {
    let mut forms = [first.word].into_iter().chain(doubling(first.word));
    let word = forms.find_map(|first| combine_words(first, second.word, live))?;
    // Of the two lines, keep that of the order which may fault.
    let weight = |word: &Word| (word.random == Random::WriteScratchpad, word.memory != Memory::None, word.uses_alu());
    let line = if weight(&second.word) > weight(&first.word) { second.line } else { first.line };
    Some(Node { word, line, ..*second })
}

/// A shift to the left as an addition, which leaves the shifter free and shows the result to a test.
fn doubling(word: Word) -> Option<Word> {
    let Input::Register(source) = passes(word.alu)? else { return None };
    let alu = Alu { a: Input::Register(source), function: Function::With(Binary::Add, source) };
    Some(Word { alu, shift: Shift::None, ..word }).filter(|_| word.shift == Shift::Left && !word.taps_alu())
}

fn combine_words(first: Word, second: Word, live: Resources) -> Option<Word> {
    let written = first.writes();
    if first.state != State::Continue || second.side_reads() & written != 0 {
        return None;
    }
    // Once the second has no need of the first's load, that may go, unless it is wanted later.
    let load = first.load.filter(|&loaded| live & !second.writes() & register(loaded) != 0);
    let trimmed = Word { load, ..first };
    let passed_on = if second.uses_alu() { second.alu.reads() & written } else { 0 };
    match first.load {
        _ if passed_on == 0 => overlay(trimmed, second),
        Some(loaded) if passed_on == register(loaded) => {
            let rewritten = [take_result(first, loaded, second), take_operand(first, loaded, second)];
            rewritten.into_iter().flatten().find_map(|second| overlay(trimmed, second))
        }
        _ => None,
    }
}

/// The second word, working out for itself the result that it would only have passed on.
fn take_result(first: Word, loaded: Register, second: Word) -> Option<Word> {
    if passes(second.alu)? != Input::Register(loaded) {
        return None;
    }
    let shift = match (first.shift, second.shift) {
        (Shift::None, shift) => shift,
        (shift, Shift::None) if !second.taps_alu() => shift,
        _ => return None,
    };
    Some(Word { alu: first.alu, shift, ..second })
}

/// The second word, taking an operand from where the first word copied it.
fn take_operand(first: Word, loaded: Register, second: Word) -> Option<Word> {
    let source = passes(first.alu).filter(|_| first.shift == Shift::None)?;
    let substitute = |Alu { a, function }| {
        let function = match (function, source) {
            (Function::With(binary, b), Input::Register(source)) if b == loaded => Function::With(binary, source),
            (Function::With(_, b), _) if b == loaded => return None,
            _ => function,
        };
        Some(Alu { a: if a == Input::Register(loaded) { source } else { a }, function })
    };
    spellings(second.alu).find_map(substitute).map(|alu| Word { alu, ..second })
}

/// The orders of two independent words in one, if the fields allow it.
fn overlay(first: Word, second: Word) -> Option<Word> {
    /// The one setting that is wanted, or `None` if there are two.
    fn agreed<T: PartialEq + Default>(first: Option<T>, second: Option<T>) -> Option<T> {
        match (first, second) {
            (Some(first), Some(second)) if first != second => None,
            (first, second) => Some(first.or(second).unwrap_or_default()),
        }
    }
    /// The one order in a field, or `None` if there are two.
    fn sole<T: PartialEq + Default>(first: T, second: T) -> Option<T> {
        if first == T::default() { Some(second) } else { Some(first).filter(|_| second == T::default()) }
    }
    let word = Word {
        alu: agreed(first.uses_alu().then_some(first.alu), second.uses_alu().then_some(second.alu))?,
        shift: agreed(first.uses_shifter().then_some(first.shift), second.uses_shifter().then_some(second.shift))?,
        load: sole(first.load, second.load)?,
        memory: sole(first.memory, second.memory)?,
        random: sole(first.random, second.random)?,
        state: second.state,
    };
    spellings(word.alu).map(|alu| Word { alu, ..word }).find(|word| word.clash().is_none())
}

/// The input that comes out of the ALU unchanged, if one does.
pub fn passes(alu: Alu) -> Option<Input> {
    match (alu.a, alu.function) {
        (a, Function::Pass) => Some(a),
        (Input::Zero, Function::With(Binary::Add | Binary::Or | Binary::Xor, b)) => Some(Input::Register(b)),
        _ => None,
    }
}

/// This setting, and any other with the same output. They differ in which of AREG and BREG they leave free.
pub fn spellings(alu: Alu) -> impl Iterator<Item = Alu> {
    let add = |a, b| Some(Alu { a, function: Function::With(Binary::Add, b) });
    let other = match (alu.a, alu.function) {
        (Input::Register(a), Function::Pass) => add(Input::Zero, a),
        (Input::Register(a), Function::Increment) => add(Input::Constant(1), a),
        (Input::Constant(1), Function::With(Binary::Add, b)) => {
            Some(Alu { a: Input::Register(b), function: Function::Increment })
        }
        (Input::Register(a), Function::With(binary, b)) if binary != Binary::Subtract => {
            Some(Alu { a: Input::Register(b), function: Function::With(binary, a) })
        }
        (_, Function::With(..)) => passes(alu).map(|a| Alu { a, function: Function::Pass }),
        _ => None,
    };
    [alu].into_iter().chain(other)
}
