//! Many short lists in one allocation.

use std::ops::{Index, Range};

#[derive(Clone)]
pub struct Lists<T> {
    pub items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T> Lists<T> {
    /// Ends a list with the items pushed since the last one.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    #[inline(always)]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    /// Empties the lists that are not to be kept.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool)
    where
        T: Copy,
    {
        let mut end = 0;
        for list in 0..self.len() {
            let range = self.range(list);
            self.starts[list] = end as u32;
            for index in range.filter(|_| is_kept(list)) {
                self.items[end] = self.items[index];
                end += 1;
            }
        }
        self.starts.pop();
        self.items.truncate(end);
        self.items.shrink_to(end + end / 4);
        self.close();
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        self.starts.windows(2).map(|range| &self.items[range[0] as usize..range[1] as usize])
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order within each.
    pub fn grouped(count: usize, pairs: &[(u32, T)]) -> Self {
        Self::grouped_from(count, || pairs.iter().copied())
    }

    /// Like `grouped`, for pairs that are cheaper to make twice than to store.
    #[inline(always)]
    pub fn grouped_from<Pairs: Iterator<Item = (u32, T)>>(count: usize, pairs: impl Fn() -> Pairs) -> Self {
        let mut starts = vec![0; count + 2];
        pairs().for_each(|(list, _)| starts[list as usize + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs().for_each(|(list, item)| {
            let next = &mut starts[list as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { items, starts }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];
    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_that_are_not_kept_stay_in_place_but_empty() {
        let mut lists = Lists::grouped(4, &[(3, 'd'), (1, 'b'), (0, 'a'), (3, 'e'), (1, 'c'), (2, 'x')]);
        lists.retain(|list| list % 2 == 1);
        assert_eq!(lists.iter().collect::<Vec<_>>(), [&[][..], &['b', 'c'], &[], &['d', 'e']]);
    }
}
