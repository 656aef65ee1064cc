//! The packer. It makes a program shorter and quicker, and keeps what can be seen of it: macromemory, the
//! scratchpad, the registers at EXIT, and the faults.

mod blocks;
mod combine;
mod constants;
mod copies;
mod flow;
mod jumps;
mod liveness;
mod resources;

use super::graph::Node;

type Step = fn(&[Node]) -> Vec<Node>;

/// In order. Each leaves empty words and needless jumps for `jumps::thread`, which follows it.
const STEPS: [Step; 13] = [
    constants::drop_repeats,
    copies::drop_recomputed,
    copies::bypass_scratchpad,
    copies::drop_recomputed,
    constants::drop_repeats,
    liveness::drop_dead_loads,
    blocks::fuse,
    constants::drop_repeats,
    liveness::drop_dead_loads,
    blocks::schedule,
    jumps::fold,
    jumps::skip_settled_tests,
    liveness::drop_dead_loads,
];

pub fn pack(nodes: &[Node]) -> Vec<Node> {
    STEPS.iter().fold(jumps::thread(nodes.to_vec()), |nodes, step| jumps::thread(step(&nodes)))
}
