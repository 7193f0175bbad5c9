//! Why the core refuses an input.

#[derive(Debug, PartialEq)]
pub enum Error {
    /// Regions that lie wholly on others, each with one that it lies on.
    Buried(Vec<[u32; 2]>),
    /// None of a density's mass is on the land.
    NoMass,
    /// The targets do not fit in a box that cannot grow.
    NoRoom,
}

/// Why stored bytes describe no fold-free warp.
#[derive(Debug, PartialEq)]
pub struct CorruptWarp(pub &'static str);
