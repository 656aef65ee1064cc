//! Finding what holds at a word however it is reached.

use crate::s130::graph::Node;

/// What is known at one point. The default is nothing.
pub trait Facts: Copy + Default + PartialEq {
    fn shared_with(self, other: Self) -> Self;
}

/// The items on which two tables agree.
pub fn shared<T: Copy + PartialEq, const N: usize>(a: [Option<T>; N], b: [Option<T>; N]) -> [Option<T>; N] {
    std::array::from_fn(|i| a[i].filter(|_| a[i] == b[i]))
}

/// The facts before each node, given what each node makes of them.
pub fn facts_before<F: Facts>(nodes: &[Node], after: impl Fn(F, usize) -> F) -> Vec<F> {
    let mut facts = vec![None; nodes.len()];
    facts[0] = Some(F::default());
    let mut pending = vec![(0, F::default())];
    while let Some((i, before)) = pending.pop() {
        let after = after(before, i);
        for next in nodes[i].successors() {
            let shared = facts[next].map_or(after, |facts| after.shared_with(facts));
            if facts[next].replace(shared) != Some(shared) {
                pending.push((next, shared));
            }
        }
    }
    facts.into_iter().map(Option::unwrap_or_default).collect()
}
