/** The lengths of a step to the next cell and of a diagonal one. 7 / 5 is within about 1% of √2. */
export const STRAIGHT = 5;
const DIAGONAL = 7;

/**
 * Roughly how far each cell is from the nearest marked one, with `STRAIGHT` to a cell, by two chamfer sweeps.
 * Distances are not found for unmarked cells on the grid's edge.
 */
export function distanceTransform(marked: Uint8Array, columns: number): Int32Array {
  const rows = marked.length / columns;
  const distances = new Int32Array(marked.length);
  for (let index = 0; index < marked.length; index++) if (!marked[index]) distances[index] = STRAIGHT * marked.length;
  for (let step = 1; step >= -1; step -= 2) {
    for (let row = 1; row < rows; row++) {
      let index = step > 0 ? row * columns + 1 : (rows - row) * columns - 2;
      for (let remaining = columns - 2; remaining > 0; remaining--, index += step) {
        if (distances[index] === 0) continue;
        const inLastRow = index - step * columns;
        const straight = Math.min(distances[index - step], distances[inLastRow]) + STRAIGHT;
        const diagonal = Math.min(distances[inLastRow - 1], distances[inLastRow + 1]) + DIAGONAL;
        distances[index] = Math.min(distances[index], straight, diagonal);
      }
    }
  }
  return distances;
}
