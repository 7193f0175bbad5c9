//! Where the factor's entries are. It depends on the mesh alone, so it is worked out once.

use super::panel;
use crate::lists::Lists;
use std::ops::Range;

/// Consecutive nodes that are eliminated together, as one dense panel.
pub struct Supernode {
    pub pivots: Range<usize>,
    /// In quads.
    pub panel: Range<usize>,
}

/// Where one column of a supernode's update goes.
#[derive(Clone, Copy)]
pub struct Destination {
    /// The column's offset in the factor.
    pub column: u32,
    /// Where the offsets of the supernode's boundary rows within that column start, in `rows`.
    pub rows: u32,
}

pub struct Structure {
    /// The last one holds the nodes on the box's perimeter.
    pub supernodes: Vec<Supernode>,
    /// The later nodes that each supernode touches, ascending.
    pub boundaries: Lists<u32>,
    /// One for each boundary node.
    pub destinations: Vec<Destination>,
    pub rows: Vec<u32>,
    owners: Vec<u32>,
}

impl Structure {
    /// `ends` has the end of every supernode but the last, which is the perimeter's. Nodes from
    /// `node_count` on are pinned.
    #[inline(never)]
    pub fn new(node_count: usize, ends: &[u32], triangles: &[[u32; 3]]) -> Self {
        let ends = || ends.iter().map(|&end| end as usize).chain([node_count]);
        let mut owners = Vec::with_capacity(node_count);
        for (supernode, end) in (0..).zip(ends()) {
            owners.resize(end, supernode);
        }
        let count = ends().count();
        // Each triangle is listed under the supernode that eliminates the first of its nodes.
        let first_owner = |&[a, b, c]: &[u32; 3]| {
            owners.get(a.min(b).min(c) as usize).map_or(count as u32 - 1, |&owner| owner)
        };
        let links = Lists::grouped(
            count,
            &triangles.iter().map(|nodes| (first_owner(nodes), *nodes)).collect::<Vec<_>>(),
        );

        let mut supernodes = Vec::<Supernode>::with_capacity(count);
        let mut boundaries = Lists::<u32>::default();
        let mut last_child = vec![None; count];
        let mut sibling = vec![None; count];
        let mut seen_by = vec![u32::MAX; node_count];
        boundaries.items.reserve(4 * node_count);
        let mut boundary = Vec::new();
        for (index, end) in ends().enumerate() {
            let children = std::iter::successors(last_child[index], |&child: &usize| sibling[child]);
            for &node in children.flat_map(|child| &boundaries[child]).chain(links[index].as_flattened()) {
                if (end..node_count).contains(&(node as usize))
                    && std::mem::replace(&mut seen_by[node as usize], index as u32) != index as u32
                {
                    boundary.push(node);
                }
            }
            boundary.sort_unstable();
            if let Some(&next) = boundary.first() {
                sibling[index] = last_child[owners[next as usize] as usize].replace(index);
            }
            let (start, offset) = supernodes.last().map_or((0, 0), |last| (last.pivots.end, last.panel.end));
            let row_blocks = (end - start).div_ceil(4) + boundary.len().div_ceil(4);
            supernodes
                .push(Supernode { pivots: start..end, panel: offset..offset + row_blocks * (end - start) });
            boundaries.items.append(&mut boundary);
            boundaries.close();
        }
        let mut structure =
            Self { supernodes, boundaries, destinations: Vec::new(), rows: Vec::new(), owners };
        structure.plan_updates();
        structure
    }

    /// The offset in the factor of the entry that joins two nodes. Pinned nodes get a spare entry after the
    /// factor's end.
    #[inline(always)]
    pub fn entry(&self, a: u32, b: u32) -> u32 {
        let column = a.min(b);
        let row = a.max(b);
        if row as usize >= self.owners.len() {
            return 4 * self.supernodes[self.supernodes.len() - 1].panel.end as u32;
        }
        let owner = self.owners[column as usize] as usize;
        let is_pivot = (row as usize) < self.supernodes[owner].pivots.end;
        let position = if is_pivot { 0 } else { self.boundaries[owner].partition_point(|&node| node < row) };
        self.column_offset(column) + self.row_offset(owner, row, position)
    }

    fn column_offset(&self, node: u32) -> u32 {
        let owner = &self.supernodes[self.owners[node as usize] as usize];
        4 * (owner.panel.start + node as usize - owner.pivots.start) as u32
    }

    /// `position` is the node's place in the supernode's boundary, if it is no pivot.
    fn row_offset(&self, supernode: usize, node: u32, position: usize) -> u32 {
        let pivots = &self.supernodes[supernode].pivots;
        let is_pivot = (node as usize) < pivots.end;
        let row =
            if is_pivot { node as usize - pivots.start } else { pivots.len().next_multiple_of(4) + position };
        panel::offset(pivots.len(), row, 0) as u32
    }

    #[inline(never)]
    fn plan_updates(&mut self) {
        let mut destinations = Vec::with_capacity(self.boundaries.items.len());
        let mut rows = Vec::with_capacity(4 * self.boundaries.items.len());
        for boundary in self.boundaries.iter() {
            let mut done = 0;
            for columns in boundary.chunk_by(|&a, &b| self.owners[a as usize] == self.owners[b as usize]) {
                let owner = self.owners[columns[0] as usize] as usize;
                let start = (rows.len() - done) as u32;
                destinations.extend(
                    columns.iter().map(|&node| Destination { column: self.column_offset(node), rows: start }),
                );
                let outer = &self.boundaries[owner];
                let mut position = 0;
                for &node in &boundary[done..] {
                    while outer.get(position).is_some_and(|&other| other < node) {
                        position += 1;
                    }
                    rows.push(self.row_offset(owner, node, position));
                }
                done += columns.len();
            }
        }
        self.destinations = destinations;
        self.rows = rows;
    }
}
