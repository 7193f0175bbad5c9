//! What the areas must be in one frame: a constraint for each region, or one for a pool of them.

#[derive(Clone)]
pub struct Constraints {
    /// The index of each region's constraint.
    pub of_region: Vec<u32>,
    /// The constraint that the pooled regions share.
    pub pool: Option<u32>,
    pub targets: Vec<f64>,
    /// Relative to the targets.
    pub tolerances: Vec<f64>,
    /// The constraints that could not be met. Their areas are held as they are, so that the others can be
    /// met.
    pub given_up: Vec<bool>,
}

impl Constraints {
    /// Each argument has one entry for each region. The pool gets the sum of its regions' targets, and the
    /// tolerance of the first of them.
    pub fn new(targets: &[f64], tolerances: &[f64], pooled: &[bool]) -> Self {
        let mut pool = None;
        let mut own_tolerances = Vec::new();
        let number = |(&is_pooled, &tolerance): (&bool, &f64)| {
            let next = own_tolerances.len() as u32;
            let constraint = if is_pooled { *pool.get_or_insert(next) } else { next };
            if constraint == next {
                own_tolerances.push(tolerance);
            }
            constraint
        };
        let of_region = pooled.iter().zip(tolerances).map(number).collect();
        let given_up = vec![false; own_tolerances.len()];
        let mut constraints =
            Self { of_region, pool, targets: Vec::new(), tolerances: own_tolerances, given_up };
        constraints.targets = constraints.totals(targets);
        constraints
    }

    pub fn count(&self) -> usize {
        self.tolerances.len()
    }

    /// Sums the regions' values for each constraint.
    pub fn totals(&self, by_region: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.count()];
        self.of_region
            .iter()
            .zip(by_region)
            .for_each(|(&constraint, value)| totals[constraint as usize] += value);
        totals
    }

    /// Gives each region its constraint's value.
    pub fn spread<T: Copy>(&self, by_constraint: &[T]) -> impl Iterator<Item = T> {
        self.of_region.iter().map(|&constraint| by_constraint[constraint as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pooled_regions_share_one_constraint() {
        let constraints =
            Constraints::new(&[1.0, 2.0, 4.0, 8.0], &[0.1, 0.3, 0.2, 0.3], &[false, true, false, true]);
        assert_eq!(constraints.of_region, [0, 1, 2, 1]);
        assert_eq!(constraints.pool, Some(1));
        assert_eq!(constraints.targets, [1.0, 10.0, 4.0]);
        assert_eq!(constraints.tolerances, [0.1, 0.3, 0.2]);
    }
}
