//! Lists in one allocation, each of which is replaced by two when its triangle is split.

/// A list's range in the arena, and the end of the space that is reserved for it.
#[derive(Clone, Copy, Default)]
pub struct Span {
    start: u32,
    end: u32,
    limit: u32,
}

pub struct Arena<T>(Vec<T>);

impl<T: Copy + Default> Arena<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    /// The number of items, including the unused space between the lists.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn get(&self, span: Span) -> &[T] {
        &self.0[span.start as usize..span.end as usize]
    }

    /// Stores two lists in the space of `old`. One that does not fit goes to the end of the arena.
    pub fn replace(&mut self, old: Span, lists: [&[T]; 2]) -> [Span; 2] {
        let room = old.limit - old.start;
        let [first, second] = lists.map(|list| list.len() as u32);
        let first_room = match first + second <= room {
            true => (u64::from(room) * u64::from(first) / u64::from(first + second).max(1)) as u32,
            false if first <= room && (first >= second || second > room) => room,
            false => 0,
        };
        let middle = old.start + first_room;
        [self.put(lists[0], old.start, middle), self.put(lists[1], middle, old.limit)]
    }

    #[inline(always)]
    fn put(&mut self, list: &[T], mut start: u32, mut limit: u32) -> Span {
        let length = list.len() as u32;
        if length > limit - start {
            // Clipping adds a few items each time, so some room is left for them.
            start = self.0.len() as u32;
            limit = self.0.len() as u32 + length + length / 4 + 1;
            self.0.resize(limit as usize, T::default());
        }
        let place = &mut self.0[start as usize..][..list.len()];
        place.copy_from_slice(list);
        Span { start, end: start + length, limit }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn no_list_overwrites_another_and_room_is_used_again() {
        let mut arena = Arena::with_capacity(0);
        let mut random = Random(31);
        let whole: Vec<u32> = (0..5000).collect();
        let mut lists = vec![(arena.replace(Span::default(), [&whole, &[]])[0], whole)];
        for mark in 0..1000 {
            let (span, list) = lists.remove(0);
            let (first, second) = list.split_at((random.unit() * list.len() as f64) as usize);
            let halves = [first, second].map(|half| [half, &[mark]].concat());
            lists.extend(arena.replace(span, [&halves[0], &halves[1]]).into_iter().zip(halves));
        }
        assert!(lists.iter().all(|(span, list)| arena.get(*span) == list));
        assert!(arena.0.len() < 2 * lists.iter().map(|list| list.1.len()).sum::<usize>());
    }
}
