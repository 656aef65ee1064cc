//! Which registers hold a value that is still wanted.

use super::resources::{Resources, SA, register};
use crate::s130::graph::{Node, predecessors};
use crate::s130::word::{Random, State, Word};

/// The next macro-instruction may want any register, the hidden ones too.
const REGISTERS: Resources = 0xFF;

/// What is wanted after each node.
pub fn live_after(nodes: &[Node]) -> Vec<Resources> {
    let before = predecessors(nodes);
    let mut live: Vec<_> =
        nodes.iter().map(|node| if node.word.state == State::Exit { REGISTERS } else { 0 }).collect();
    let mut pending: Vec<_> = (0..nodes.len()).collect();
    while let Some(i) = pending.pop() {
        let word = nodes[i].word;
        let wanted = live[i] & !word.writes() | word.reads();
        for &earlier in &before[i] {
            if wanted & !live[earlier] != 0 {
                live[earlier] |= wanted;
                pending.push(earlier);
            }
        }
    }
    live
}

/// Removes the loads, of a register or of SA, that nothing reads. One may have been all that read another.
pub fn drop_dead_loads(nodes: &[Node]) -> Vec<Node> {
    const ROUNDS: usize = 4;
    let mut nodes = nodes.to_vec();
    for _ in 0..ROUNDS {
        let live = live_after(&nodes);
        nodes.iter_mut().zip(live).for_each(|(node, live)| node.word = without_dead_loads(node.word, live));
    }
    nodes
}

fn without_dead_loads(word: Word, live: Resources) -> Word {
    let load = word.load.filter(|&loaded| live & register(loaded) != 0);
    let random = if word.random == Random::LoadAddress && live & SA == 0 { Random::None } else { word.random };
    Word { load, random, ..word }
}
