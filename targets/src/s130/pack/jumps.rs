//! Shortening the ways between words.

use super::combine::combine;
use super::liveness::live_after;
use crate::s130::graph::{Node, reachable};
use crate::s130::word::State;

/// Leads every way past the words that do nothing, and drops the words that no way then reaches.
pub fn thread(mut nodes: Vec<Node>) -> Vec<Node> {
    let ends = ends_of_jumps(&nodes);
    for node in &mut nodes {
        node.redirect(|next| ends[next]);
        if node.word.state.is_test() && node.yes == node.no {
            node.word.state = State::Continue;
        }
    }
    reachable(&nodes, ends[0])
}

/// For each node, the first from there on that does something. A loop of empty words ends at one of them.
fn ends_of_jumps(nodes: &[Node]) -> Vec<usize> {
    let is_jump = |node: &Node| node.word.state == State::Continue && !node.word.has_effect();
    let mut ends: Vec<_> = (0..nodes.len()).collect();
    let mut seen = vec![false; nodes.len()];
    for start in 0..nodes.len() {
        let (mut path, mut at) = (Vec::new(), start);
        while is_jump(&nodes[at]) && !std::mem::replace(&mut seen[at], true) {
            path.push(at);
            at = nodes[at].no;
        }
        let end = ends[at];
        path.into_iter().for_each(|i| ends[i] = end);
    }
    ends
}

/// Lets the last word of a block do the first word of the next as well, where the two fit in one. That word stays
/// for the other ways to it, so this costs nothing and saves a cycle.
pub fn fold(nodes: &[Node]) -> Vec<Node> {
    let live = live_after(nodes);
    let folded = |node: &Node| match node.word.state {
        State::Continue => combine(node, &nodes[node.no], live[node.no]).unwrap_or(*node),
        _ => *node,
    };
    nodes.iter().map(folded).collect()
}

/// Where a test leads to the same test of the same values, goes straight to the outcome.
pub fn skip_settled_tests(old: &[Node]) -> Vec<Node> {
    let mut nodes = old.to_vec();
    for node in nodes.iter_mut().filter(|node| node.word.state.is_test()) {
        let word = node.word;
        let repeats = |next: &Node| {
            (next.word.alu, next.word.state) == (word.alu, word.state)
                && !next.word.has_effect()
                && word.writes() & word.alu.reads() == 0
        };
        if repeats(&old[node.yes]) {
            node.yes = old[node.yes].yes;
        }
        if repeats(&old[node.no]) {
            node.no = old[node.no].no;
        }
    }
    nodes
}
