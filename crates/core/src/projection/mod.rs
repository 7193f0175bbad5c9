//! Projects between lon/lat and the plane in which a map is solved.

mod angles;
mod guard;
mod planes;
mod resample;
mod sags;

pub use angles::sines_of_degrees;
pub use planes::{Bending, EARTH_RADIUS, MERCATOR_LIMIT, Plane, Projection, mercator_y, short_way};
pub use resample::{Direction, Resampled};
