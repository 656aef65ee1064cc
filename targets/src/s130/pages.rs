//! Gives each word its address. The only rule is that the two targets of a test share a page, so words fall into
//! groups that must stay together. A group that would grow too large is reached through a one-word jump instead.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::graph::Node;
use super::{CONTROL_STORE, PAGE_SIZE};

pub struct Placed {
    /// The program, followed by the jumps that were added.
    pub nodes: Vec<Node>,
    pub addresses: Vec<usize>,
}

/// Places the program, or says how many words it needs.
pub fn place(nodes: &[Node]) -> Result<Placed, usize> {
    // Smaller groups cost more jumps but fit more easily, and pairs fit whenever there is room.
    let mut largest = PAGE_SIZE;
    loop {
        let mut groups = Groups::of(nodes, largest);
        if groups.nodes.len() > CONTROL_STORE {
            return Err(groups.nodes.len());
        }
        if let Some(addresses) = groups.addresses(false).or_else(|| groups.addresses(true)) {
            return Ok(Placed { nodes: groups.nodes, addresses });
        }
        largest /= 2;
    }
}

/// Disjoint sets of nodes.
struct Groups {
    nodes: Vec<Node>,
    parent: Vec<usize>,
    size: Vec<usize>,
    largest: usize,
}

impl Groups {
    fn of(nodes: &[Node], largest: usize) -> Self {
        let (parent, size) = ((0..nodes.len()).collect(), vec![1; nodes.len()]);
        let mut groups = Self { nodes: nodes.to_vec(), parent, size, largest };
        // The latest jump to each word, which later tests share while its group has room.
        let mut jumps = HashMap::new();
        for (i, test) in nodes.iter().enumerate().filter(|(_, node)| node.word.state.is_test()) {
            let latest = |target| jumps.get(&target).copied().unwrap_or(target);
            let (mut yes, mut no) = (latest(test.yes), latest(test.no));
            while !groups.join(yes, no) {
                let (crowded, target) =
                    if groups.size_of(yes) >= groups.size_of(no) { (&mut yes, test.yes) } else { (&mut no, test.no) };
                *crowded = groups.add(Node::jump(target, test.line));
                jumps.insert(target, *crowded);
            }
            (groups.nodes[i].yes, groups.nodes[i].no) = (yes, no);
        }
        groups
    }

    fn add(&mut self, node: Node) -> usize {
        self.parent.push(self.nodes.len());
        self.size.push(1);
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn root(&mut self, mut i: usize) -> usize {
        while self.parent[i] != i {
            self.parent[i] = self.parent[self.parent[i]];
            i = self.parent[i];
        }
        i
    }

    fn size_of(&mut self, i: usize) -> usize {
        let root = self.root(i);
        self.size[root]
    }

    /// Puts two nodes in one group, unless that would be too large. A group's root is its first node.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        let size = self.size[a] + self.size[b];
        if a != b && size <= self.largest {
            self.parent[a.max(b)] = a.min(b);
            self.size[a.min(b)] = size;
        }
        a == b || size <= self.largest
    }

    /// Puts each group in the first page with room for it, in the program's order or the largest first.
    fn addresses(&mut self, largest_first: bool) -> Option<Vec<usize>> {
        let count = self.nodes.len();
        let mut roots: Vec<_> = (0..count).filter(|&i| self.parent[i] == i).collect();
        if largest_first {
            roots[1..].sort_by_key(|&root| Reverse(self.size[root]));
        }
        let mut room = [PAGE_SIZE; CONTROL_STORE / PAGE_SIZE];
        let mut pages = vec![0; count];
        for root in roots {
            pages[root] = room.iter().position(|&room| room >= self.size[root])?;
            room[pages[root]] -= self.size[root];
        }
        let mut used = [0; CONTROL_STORE / PAGE_SIZE];
        let address = |i| {
            let page = pages[self.root(i)];
            used[page] += 1;
            page * PAGE_SIZE + used[page] - 1
        };
        Some((0..count).map(address).collect())
    }
}
