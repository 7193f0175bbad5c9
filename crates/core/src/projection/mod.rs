//! Projects between lon/lat and the plane in which a map is solved.

mod angles;
mod guard;
mod planes;
mod resample;

pub use planes::{EARTH_RADIUS, MERCATOR_LIMIT, Plane, Projection, mercator_y, short_way};
pub use resample::{Direction, Resampled};
