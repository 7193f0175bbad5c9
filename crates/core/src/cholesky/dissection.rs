//! Orders the nodes by nested dissection. The lines that split the mesh are the separators.

use crate::mesh::Mesh;

/// A triangle with up to this many nodes inside is one supernode: a little fill buys longer loops.
const MERGED: usize = 8;

pub struct Dissection {
    /// The mesh's node at each position.
    pub order: Vec<u32>,
    /// Where each supernode ends. The wall nodes follow the last one.
    pub ends: Vec<u32>,
}

struct Builder<'a> {
    mesh: &'a Mesh,
    claimed: Vec<bool>,
    separators: Vec<u32>,
    result: Dissection,
}

impl Dissection {
    pub fn new(mesh: &Mesh) -> Self {
        let on_wall: Vec<bool> =
            (0..mesh.nodes.len()).map(|node| mesh.freedom(node).to_array() != [1.0; 2]).collect();
        let result = Self { order: Vec::with_capacity(on_wall.len()), ends: Vec::new() };
        let mut builder = Builder { mesh, claimed: on_wall.clone(), separators: Vec::new(), result };
        builder.claim(4);
        builder.claim_leg(0, 1);
        builder.claim_leg(2, 1);
        for (first, second) in [(0, 1), (2, 3)] {
            let start = builder.separators.len();
            builder.claim_leg(first, 2);
            builder.join([first, second], start);
        }
        builder.close();
        builder.result.order.append(&mut builder.separators);
        builder.close();
        let mut result = builder.result;
        result.order.extend((0..).zip(on_wall).filter_map(|(node, on_wall)| on_wall.then_some(node)));
        result
    }

    /// The position of each of the mesh's nodes.
    pub fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.order.len()];
        (0..).zip(&self.order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        ranks
    }

    /// The leaves' nodes, as positions in this order.
    pub fn triangles(&self, mesh: &Mesh, leaves: &[u32]) -> Vec<[u32; 3]> {
        let ranks = self.ranks();
        leaves.iter().map(|&leaf| mesh.triangle(leaf).nodes.map(|node| ranks[node as usize])).collect()
    }
}

impl Builder<'_> {
    fn claim(&mut self, node: u32) {
        if !std::mem::replace(&mut self.claimed[node as usize], true) {
            self.separators.push(node);
        }
    }

    /// Claims the nodes inside the edge from a triangle's right angle to its corner 1 or 2.
    fn claim_leg(&mut self, triangle: u32, corner: usize) {
        let Some(children) = self.mesh.triangle(triangle).children() else { return };
        // The leg is that child's hypotenuse, whose halves are legs of its own children.
        if let Some([first, second]) = self.mesh.triangle(children[corner - 1]).children() {
            self.claim_leg(first, 2);
            self.claim(self.mesh.triangle(first).nodes[0]);
            self.claim_leg(second, 1);
        }
    }

    /// Orders the insides of two triangles, then the separator between them, claimed from `start`.
    fn join(&mut self, halves: [u32; 2], start: usize) {
        let before = self.result.order.len();
        let ends_before = self.result.ends.len();
        for half in halves {
            if let Some(children) = self.mesh.triangle(half).children() {
                let start = self.separators.len();
                self.claim_leg(children[0], 1);
                self.join(children, start);
            }
        }
        self.result.order.extend(self.separators.drain(start..));
        if self.result.order.len() - before <= MERGED {
            self.result.ends.truncate(ends_before);
        }
        self.close();
    }

    fn close(&mut self) {
        let end = self.result.order.len() as u32;
        if end > self.result.ends.last().copied().unwrap_or(0) {
            self.result.ends.push(end);
        }
    }
}
