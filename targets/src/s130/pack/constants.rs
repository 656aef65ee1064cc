//! Values that are the same however a word is reached. Above all they show when SA need not be loaded again.

use crate::s130::graph::Node;
use crate::s130::word::{Input, Memory, Random, State, Word};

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

    fn shared_with(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i].filter(|_| self.0[i] == other.0[i])))
    }

    /// Where a node leads, if it has a test whose outcome is known.
    fn outcome(&self, node: &Node) -> Option<usize> {
        let output = self.output(&node.word).filter(|_| node.word.state.is_test())?;
        Some(if node.word.state.holds(output) { node.yes } else { node.no })
    }
}

fn known_before(nodes: &[Node]) -> Vec<Known> {
    let mut known = vec![None; nodes.len()];
    known[0] = Some(Known::default());
    let mut pending = vec![(0, Known::default())];
    while let Some((i, before)) = pending.pop() {
        let after = before.after(&nodes[i].word);
        for next in nodes[i].successors() {
            let shared = known[next].map_or(after, |known| after.shared_with(known));
            if known[next].replace(shared) != Some(shared) {
                pending.push((next, shared));
            }
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}

/// Removes each load of a value that is there already, and each test whose outcome is known.
pub fn drop_repeats(old: &[Node]) -> Vec<Node> {
    let mut nodes = old.to_vec();
    for (node, before) in nodes.iter_mut().zip(known_before(old)) {
        let after = before.after(&node.word);
        let is_repeat = |i: usize| after.0[i].is_some() && after.0[i] == before.0[i];
        if let Some(next) = before.outcome(node) {
            (node.word.state, node.no) = (State::Continue, next);
        }
        node.word.load = node.word.load.filter(|&loaded| !is_repeat(loaded.into()));
        if node.word.random == Random::LoadAddress && is_repeat(SA) {
            node.word.random = Random::None;
        }
        // A test may be settled on one of the ways to it, as a loop's is on entry.
        node.redirect(|next| after.outcome(&old[next]).filter(|_| !old[next].word.has_effect()).unwrap_or(next));
    }
    nodes
}
