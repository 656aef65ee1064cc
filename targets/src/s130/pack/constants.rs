//! Values that are the same however a word is reached. Above all they show when SA need not be loaded again.

use super::combine::passes;
use super::flow::{Facts, facts_before, shared};
use crate::s130::graph::Node;
use crate::s130::word::{Alu, Binary, Function, Input, Memory, Random, Register, Shift, State, Word};

/// The eight registers and then SA, where they are known.
#[derive(Clone, Copy, Default, PartialEq)]
struct Known([Option<u16>; 9]);
const SA: usize = 8;

impl Known {
    fn output(&self, word: &Word) -> Option<u16> {
        let a = match word.alu.a {
            Input::Zero => 0,
            Input::Constant(constant) => constant.into(),
            Input::Register(a) => self.0[usize::from(a)]?,
            Input::Scratchpad => return None,
        };
        Some(word.alu.output(a, word.alu.b().map_or(Some(0), |b| self.0[usize::from(b)])?))
    }

    fn after(mut self, word: &Word) -> Self {
        let output = self.output(word);
        if let Some(loaded) = word.load {
            self.0[usize::from(loaded)] = output.map(|output| word.shift.apply(output));
        }
        if let Memory::Read(data) = word.memory {
            self.0[usize::from(data)] = None;
        }
        if word.random == Random::LoadAddress {
            self.0[SA] = output.map(|output| output & 0xFF);
        }
        self
    }

    /// Where a node leads, if that is known.
    fn outcome(&self, node: &Node) -> Option<usize> {
        let holds = node.word.state.is_test() && node.word.state.holds(self.output(&node.word)?);
        Some(if holds { node.yes } else { node.no })
    }

    /// The word without its loads of a value that is there already.
    fn trim(&self, mut word: Word) -> Word {
        let after = self.after(&word);
        let is_repeat = |i: usize| after.0[i].is_some() && after.0[i] == self.0[i];
        word.load = word.load.filter(|&loaded| !is_repeat(loaded.into()) && !self.leaves_alone(&word, loaded));
        if word.random == Random::LoadAddress && is_repeat(SA) {
            word.random = Random::None;
        }
        word
    }

    /// Whether the word only adds zero to the register, or the like.
    fn leaves_alone(&self, word: &Word, register: Register) -> bool {
        let Function::With(binary, b) = word.alu.function else { return false };
        let neutral = if binary == Binary::And { 0xFFFF } else { 0 };
        (word.alu.a, word.shift) == (Input::Register(register), Shift::None) && self.0[usize::from(b)] == Some(neutral)
    }

    /// The word with a known result spelt as a constant, so that it needs no other word's. One that only passes a
    /// value on is left for fusing.
    fn fold(&self, word: Word) -> Option<Word> {
        if word.taps_alu() || word.reads() == word.side_reads() || passes(word.alu).is_some() {
            return None;
        }
        let result = word.shift.apply(self.output(&word)?);
        let forms = [Shift::None, Shift::Swap].map(|shift| [(Function::Pass, shift), (Function::Not, shift)]);
        forms.into_iter().flatten().find_map(|(function, shift)| {
            // Each of these forms undoes itself.
            let byte = shift.apply(Alu { a: Input::Zero, function }.output(result, 0)).try_into().ok()?;
            Some(Word { alu: Alu { a: Input::Constant(byte), function }, shift, ..word })
        })
    }

    /// The first word from `start` on that may do something, as a loop's test does not on entry.
    fn first_useful(&self, nodes: &[Node], start: usize) -> usize {
        // The idle words may form a loop.
        const MOST_SKIPPED: usize = 8;
        let next = |&i: &usize| self.outcome(&nodes[i]).filter(|_| !self.trim(nodes[i].word).has_effect());
        std::iter::successors(Some(start), next).take(1 + MOST_SKIPPED).last().unwrap_or(start)
    }
}

impl Facts for Known {
    fn shared_with(self, other: Self) -> Self {
        Self(shared(self.0, other.0))
    }
}

fn known_before(nodes: &[Node]) -> Vec<Known> {
    facts_before(nodes, |known: Known, i| known.after(&nodes[i].word))
}

/// What SA holds before each node, where that is known.
pub fn addresses(nodes: &[Node]) -> Vec<Option<u16>> {
    known_before(nodes).iter().map(|known| known.0[SA]).collect()
}

/// Removes each load of a value that is there already, and each test whose outcome is known. A word that would do
/// nothing on one of the ways to it is left out of that way.
pub fn drop_repeats(old: &[Node]) -> Vec<Node> {
    let mut nodes = old.to_vec();
    for (node, before) in nodes.iter_mut().zip(known_before(old)) {
        let after = before.after(&node.word);
        if let Some(next) = before.outcome(node).filter(|_| node.word.state.is_test()) {
            (node.word.state, node.no) = (State::Continue, next);
        }
        node.word = before.trim(node.word);
        node.word = before.fold(node.word).unwrap_or(node.word);
        node.redirect(|next| after.first_useful(old, next));
    }
    nodes
}
