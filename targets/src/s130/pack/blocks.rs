//! Packing within blocks: runs of words that are entered only at the first and left only at the last.

use std::collections::VecDeque;

use super::combine::combine;
use super::liveness::live_after;
use super::resources::{EVERYTHING, Resources};
use crate::s130::graph::{Node, predecessors};
use crate::s130::word::{Memory, State};

/// How far a word may move, which keeps the time linear in a block's length.
const WINDOW: usize = 16;

/// Replaces each block by what `rewrite` makes of it, given what is live after each of its words.
fn rewrite_blocks(nodes: &[Node], rewrite: impl Fn(&[(Node, Resources)]) -> Vec<Node>) -> Vec<Node> {
    let (before, live) = (predecessors(nodes), live_after(nodes));
    let leads = |i: usize| i == 0 || !matches!(before[i][..], [only] if nodes[only].word.state == State::Continue);
    let (mut rewritten, mut moved_to, mut lasts) = (Vec::new(), vec![0; nodes.len()], Vec::new());
    for first in (0..nodes.len()).filter(|&i| leads(i)) {
        let next =
            |&i: &usize| Some(nodes[i].no).filter(|&next| nodes[i].word.state == State::Continue && !leads(next));
        let block: Vec<_> = std::iter::successors(Some(first), next).map(|i| (nodes[i], live[i])).collect();
        moved_to[first] = rewritten.len();
        for node in rewrite(&block) {
            rewritten.push(Node { no: rewritten.len() + 1, ..node });
        }
        lasts.push((rewritten.len() - 1, block[block.len() - 1].0));
    }
    for (i, mut last) in lasts {
        last.redirect(|next| moved_to[next]);
        (rewritten[i].yes, rewritten[i].no) = (last.yes, last.no);
    }
    rewritten
}

/// Joins each word that can share its use of the ALU with the earlier word that it depends on.
pub fn fuse(nodes: &[Node]) -> Vec<Node> {
    rewrite_blocks(nodes, |block| {
        let mut done = Vec::new();
        for &(mut node, live) in block {
            while let Some((i, fused)) = fused_here(&done, &node, live) {
                done.remove(i);
                node = fused;
            }
            match fused_earlier(&done, &node, live) {
                Some((i, fused)) => done[i] = fused,
                None => done.push(node),
            }
        }
        done
    })
}

/// The latest words first, of those whose result `node` takes into the ALU.
fn producers<'a>(done: &'a [Node], node: &'a Node) -> impl Iterator<Item = usize> + 'a {
    let feeds = |i: &usize| {
        node.word.uses_alu() && done[*i].word.uses_alu() && done[*i].word.writes() & node.word.alu.reads() != 0
    };
    (0..done.len()).rev().take(WINDOW).filter(feeds)
}

/// An earlier word that can come down to `node` and join it.
fn fused_here(done: &[Node], node: &Node, live: Resources) -> Option<(usize, Node)> {
    let can_sink = |i: &usize| done[i + 1..].iter().all(|between| between.word.commutes_with(&done[*i].word));
    producers(done, node).filter(can_sink).find_map(|i| Some((i, combine(&done[i], node, live)?)))
}

/// An earlier word to which `node` can go up.
fn fused_earlier(done: &[Node], node: &Node, live: Resources) -> Option<(usize, Node)> {
    let can_rise = |i: &usize| done[i + 1..].iter().all(|between| between.word.commutes_with(&node.word));
    producers(done, node).filter(can_rise).find_map(|i| {
        let live = done[i + 1..].iter().fold(live, |live, between| live | between.word.reads());
        Some((i, combine(&done[i], node, live)?))
    })
}

/// Orders each block so that a READ or WRIT shares its word with other work, and no S has to wait.
pub fn schedule(nodes: &[Node]) -> Vec<Node> {
    rewrite_blocks(nodes, |block| {
        let [plain, eager] = [false, true].map(|alu_first| {
            let mut pending: VecDeque<_> = block.iter().map(|(node, _)| *node).collect();
            let mut done: Vec<Node> = Vec::new();
            while !pending.is_empty() {
                done.push(next_word(&mut pending, done.last(), alu_first));
            }
            done
        });
        let cost = |block: &[Node]| (block.len(), block.windows(2).filter(|pair| waits(&pair[0], &pair[1])).count());
        if cost(&eager) < cost(&plain) { eager } else { plain }
    })
}

fn waits(previous: &Node, node: &Node) -> bool {
    matches!(previous.word.memory, Memory::Write(_)) && node.word.memory == Memory::Start
}

/// Takes the next word from those pending: two of them in one if it can. Failing that, `alu_first` puts off a READ
/// or WRIT in the hope of a partner later.
fn next_word(pending: &mut VecDeque<Node>, previous: Option<&Node>, alu_first: bool) -> Node {
    let window = pending.len().min(WINDOW);
    let is_ready = |i: usize, partner: Option<usize>| {
        (0..i).all(|earlier| Some(earlier) == partner || pending[earlier].word.commutes_with(&pending[i].word))
    };
    let ready = || (0..window).filter(|&i| is_ready(i, None));
    let pairs = ready().flat_map(|i| (i + 1..window).map(move |j| (i, j))).filter(|&(i, j)| is_ready(j, Some(i)));
    let pairs = pairs.filter_map(|(i, j)| Some((combine(&pending[i], &pending[j], EVERYTHING)?, i, Some(j))));
    let singles = ready().map(|i| (pending[i], i, None));
    let rank = |(node, _, partner): &(Node, usize, Option<usize>)| {
        let must_wait = previous.is_some_and(|previous| waits(previous, node));
        (partner.is_none(), must_wait, alu_first && !node.word.uses_alu(), node.word.memory != Memory::Start)
    };
    let (node, i, partner) = pairs.chain(singles).min_by_key(rank).expect("the first pending word is ready");
    if let Some(j) = partner {
        pending.remove(j);
    }
    pending.remove(i);
    node
}
