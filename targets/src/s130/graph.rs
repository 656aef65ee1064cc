//! A microprogram as a graph. Every word names its successors, so their order matters only to a reader.

use super::word::{State, Word};

/// A word and where it leads. A program starts at the first of its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub word: Word,
    /// The next node if the word's test holds. Without a test it means nothing.
    pub yes: usize,
    /// The next node otherwise. After EXIT it means nothing.
    pub no: usize,
    /// The line that faults and the listing give for it.
    pub line: usize,
}

impl Node {
    pub fn jump(to: usize, line: usize) -> Self {
        Self { word: Word::default(), yes: to, no: to, line }
    }

    fn ways_on(&self) -> usize {
        match self.word.state {
            State::Exit => 0,
            State::Continue => 1,
            State::IfZero | State::IfNegative => 2,
        }
    }

    pub fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        [self.no, self.yes].into_iter().take(self.ways_on())
    }

    pub fn redirect(&mut self, mut target: impl FnMut(usize) -> usize) {
        let ways = self.ways_on();
        for next in [&mut self.no, &mut self.yes].into_iter().take(ways) {
            *next = target(*next);
        }
    }
}

pub fn predecessors(nodes: &[Node]) -> Vec<Vec<usize>> {
    let mut before = vec![Vec::new(); nodes.len()];
    for (i, node) in nodes.iter().enumerate() {
        node.successors().for_each(|next| before[next].push(i));
    }
    before
}

/// The nodes that can be reached from `entry`, with that one first and the others in their order.
pub fn reachable(nodes: &[Node], entry: usize) -> Vec<Node> {
    let mut reached = vec![false; nodes.len()];
    let mut pending = vec![entry];
    while let Some(i) = pending.pop() {
        if !std::mem::replace(&mut reached[i], true) {
            pending.extend(nodes[i].successors());
        }
    }
    let order: Vec<_> = [entry].into_iter().chain((0..nodes.len()).filter(|&i| reached[i] && i != entry)).collect();
    let mut moved_to = vec![0; nodes.len()];
    order.iter().enumerate().for_each(|(new, &old)| moved_to[old] = new);
    let mut kept: Vec<_> = order.iter().map(|&old| nodes[old]).collect();
    kept.iter_mut().for_each(|node| node.redirect(|old| moved_to[old]));
    kept
}
