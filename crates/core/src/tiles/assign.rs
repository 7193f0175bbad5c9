//! Gives each piece its number of cells at the least total cost, by shortest augmenting paths.
//!
//! Each piece has a price that it will pay for a cell. A cell belongs to the piece that gains most by it,
//! or to the sea if none gains. A piece that is short of a cell raises its price until it wins one, and so in
//! turn does the piece that lost it, until the sea gives one up. Dijkstra's search finds the cheapest such chain.

use super::lattice::SEA;
use std::collections::BinaryHeap;

/// Sorts by a cost that is not negative, and then by an index.
pub fn key(cost: f32, index: usize) -> u64 {
    u64::from(cost.to_bits()) << 32 | index as u64
}

fn unpack(key: u64) -> (f32, usize) {
    (f32::from_bits((key >> 32) as u32), key as u32 as usize)
}

/// How the search reached a piece: `taker` would take `cell` from it, at `cost`.
#[derive(Clone, Copy)]
struct Visit {
    distance: f32,
    taker: usize,
    cell: usize,
    cost: f32,
}

const UNVISITED: Visit = Visit { distance: f32::INFINITY, taker: 0, cell: 0, cost: 0.0 };

/// `candidates` has, for each piece, the `key`s of the cells that it may take. Returns each cell's owner, or
/// `None` if the candidates are too few.
pub fn assign(mut candidates: Vec<Vec<u64>>, counts: &[u32], cell_count: usize) -> Option<Vec<u32>> {
    let mut owners = vec![SEA; cell_count];
    // What each cell costs its owner.
    let mut paid = vec![0.0f32; cell_count];
    let mut bidders = vec![0u8; cell_count];
    let mut prices = vec![0.0f32; counts.len()];
    let mut lacking = counts.to_vec();
    let gain = |owners: &[u32], paid: &[f32], prices: &[f32], cell: usize| {
        prices.get(owners[cell] as usize).map_or(0.0, |price| price - paid[cell])
    };

    // Each piece starts at the price that would get it its count if it had no rivals.
    for (piece, own) in candidates.iter_mut().enumerate() {
        own.sort_unstable();
        let wanted = own.get(..counts[piece] as usize)?;
        prices[piece] = wanted.last().map_or(0.0, |&last| unpack(last).0);
        for (rank, &candidate) in own.iter().enumerate() {
            let (cost, cell) = unpack(candidate);
            bidders[cell] = bidders[cell].saturating_add(1);
            let is_won = owners[cell] == SEA || prices[piece] - cost > gain(&owners, &paid, &prices, cell);
            if rank < wanted.len() && is_won {
                if let Some(loser) = lacking.get_mut(owners[cell] as usize) {
                    *loser += 1;
                }
                lacking[piece] -= 1;
                owners[cell] = piece as u32;
                paid[cell] = cost;
            }
        }
    }
    // A cell that is taken and has no other bidder is settled. So searches pass only along the borders.
    for own in &mut candidates {
        own.retain(|&candidate| bidders[unpack(candidate).1] > 1 || owners[unpack(candidate).1] == SEA);
    }

    // The sea is visited as one more piece.
    let sea = counts.len();
    let mut visits = vec![UNVISITED; sea + 1];
    let mut reached = Vec::new();
    let mut queue = BinaryHeap::new();
    for start in 0..sea {
        for _ in 0..lacking[start] {
            visits[start].distance = 0.0;
            reached.push(start);
            queue.push(!key(0.0, start));
            loop {
                let (distance, piece) = unpack(!queue.pop()?);
                if piece == sea {
                    break;
                }
                if distance > visits[piece].distance {
                    continue;
                }
                for &candidate in &candidates[piece] {
                    let (cost, cell) = unpack(candidate);
                    let loss = cost - prices[piece];
                    if distance + loss >= visits[sea].distance {
                        break;
                    }
                    let owner = sea.min(owners[cell] as usize);
                    let further = distance + (loss + gain(&owners, &paid, &prices, cell)).max(0.0);
                    if further < visits[owner].distance {
                        visits[owner] = Visit { distance: further, taker: piece, cell, cost };
                        reached.push(owner);
                        queue.push(!key(further, owner));
                    }
                }
            }
            let longest = visits[sea].distance;
            let mut giver = sea;
            while giver != start {
                let Visit { taker, cell, cost, .. } = visits[giver];
                owners[cell] = taker as u32;
                paid[cell] = cost;
                giver = taker;
            }
            for piece in reached.drain(..) {
                if visits[piece].distance < longest {
                    prices[piece] += longest - visits[piece].distance;
                }
                visits[piece] = UNVISITED;
            }
            queue.clear();
        }
    }
    Some(owners)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Tries every owner for each cell from `cell` on.
    fn least_cost(costs: &[Vec<f32>], lacking: &mut [u32], cell: usize) -> f32 {
        if cell == costs[0].len() {
            return if lacking.iter().all(|&count| count == 0) { 0.0 } else { f32::INFINITY };
        }
        let mut least = least_cost(costs, lacking, cell + 1);
        for piece in 0..costs.len() {
            if lacking[piece] > 0 {
                lacking[piece] -= 1;
                least = least.min(costs[piece][cell] + least_cost(costs, lacking, cell + 1));
                lacking[piece] += 1;
            }
        }
        least
    }

    #[test]
    fn the_cost_is_the_least_of_all_assignments() {
        const CELLS: usize = 8;
        let mut random = Random(19);
        let mut refusals = 0;
        for _ in 0..400 {
            let counts: Vec<u32> = (0..1 + random.below(4)).map(|_| random.below(4) as u32).collect();
            // Few different costs, so that there are ties.
            let mut cost =
                || if random.below(4) == 0 { f32::INFINITY } else { random.below(12) as f32 / 4.0 };
            let costs: Vec<Vec<f32>> = counts.iter().map(|_| (0..CELLS).map(|_| cost()).collect()).collect();
            let keys = |own: &Vec<f32>| {
                (0..CELLS).filter(|&cell| own[cell].is_finite()).map(|cell| key(own[cell], cell)).collect()
            };
            let expected = least_cost(&costs, &mut counts.clone(), 0);
            let Some(owners) = assign(costs.iter().map(keys).collect(), &counts, CELLS) else {
                assert_eq!(expected, f32::INFINITY);
                refusals += 1;
                continue;
            };
            let mut total = 0.0;
            for (piece, &count) in counts.iter().enumerate() {
                let own: Vec<usize> = (0..CELLS).filter(|&cell| owners[cell] == piece as u32).collect();
                assert_eq!(own.len(), count as usize);
                total += own.iter().map(|&cell| costs[piece][cell]).sum::<f32>();
            }
            assert_eq!(total, expected);
        }
        assert!((1..200).contains(&refusals));
    }
}
