//! The WebAssembly binding. Arrays cross in bulk, through typed-array views on the module's memory.

mod detail;
mod diffusion;
mod kinds;
mod lines;
mod projector;
mod resample;
mod solver;
mod warp;
