//! Which blocks of the factor are not zero. That depends on the mesh alone, so it is worked out once.
//!
//! Rows and columns are counted in blocks here, so node n is in row and column n / 4.

use crate::lists::Lists;

pub struct Pattern {
    /// The rows of each column's blocks, ascending from the diagonal. The blocks are stored in this order.
    pub columns: Lists<u32>,
    /// For each row, the eliminated columns in which it has a block left of the diagonal.
    pub rows: Lists<u32>,
    /// How many columns are eliminated. The rest are dense, and are left as the Schur complement.
    pub eliminated: usize,
}

impl Pattern {
    /// `links` has the row and the column of each block that the matrix has below its diagonal. They may
    /// repeat, and those of the dense columns may be left out.
    #[inline(never)]
    pub fn new(size: usize, eliminated: usize, links: &[(u32, u32)]) -> Self {
        // The parent of a column is the first row below its diagonal. A row that has a block in a column also
        // has one in that column's parent (Liu, 1990).
        let mut parents = vec![u32::MAX; size];
        let mut latest_rows = vec![u32::MAX; size];
        let mut rows = Lists::default();
        let mut blocks = Vec::with_capacity(4 * links.len() + size);
        rows.items.reserve(4 * links.len());
        for (row, links) in (0u32..).zip(Lists::grouped(size, links).iter()) {
            latest_rows[row as usize] = row;
            for &link in links {
                let mut column = link as usize;
                while column < eliminated && latest_rows[column] != row {
                    latest_rows[column] = row;
                    rows.items.push(column as u32);
                    blocks.push((column as u32, row));
                    parents[column] = parents[column].min(row);
                    column = parents[column] as usize;
                }
            }
            rows.close();
            blocks.extend((row.min(eliminated as u32)..=row).map(|column| (column, row)));
        }
        Self { columns: Lists::grouped(size, &blocks), rows, eliminated }
    }

    pub fn size(&self) -> usize {
        self.columns.len()
    }

    /// Where the entry that joins two nodes is: 16 times its block's index, plus its place in the block.
    #[inline(always)]
    pub fn entry(&self, a: u32, b: u32) -> u32 {
        let column = a.min(b);
        let row = a.max(b);
        let range = self.columns.range(column as usize / 4);
        // A full column needs no search.
        let rank = if column as usize / 4 + range.len() == self.size() {
            (row / 4 - column / 4) as usize
        } else {
            self.columns.items[range.clone()].partition_point(|&other| other < row / 4)
        };
        16 * (range.start + rank) as u32 + column % 4 * 4 + row % 4
    }

    /// The products of two blocks that a factor takes.
    pub fn products(&self) -> f64 {
        self.columns.iter().map(|rows| (rows.len() as f64).powi(2) / 2.0).sum()
    }
}
