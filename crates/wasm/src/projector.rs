use cartogram_core::Point;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A custom projection. A call can return only one number cheaply, so `x` projects a point, and
    /// `y` then returns that point's second coordinate.
    #[wasm_bindgen(typescript_type = "{ x(longitude: number, latitude: number): number; y(): number }")]
    pub type Projector;

    #[wasm_bindgen(method)]
    fn x(this: &Projector, longitude: f64, latitude: f64) -> f64;
    #[wasm_bindgen(method)]
    fn y(this: &Projector) -> f64;
}

impl Projector {
    pub fn project(&self, point: Point) -> Point {
        Point::new(self.x(point.x(), point.y()), self.y())
    }
}
