/**
 * Functions that give the same bits in every JavaScript engine, which `Math.sin` and `Math.log` do
 * not. A result's coordinates depend only on these, arithmetic and square roots, or on values that are rounded first.
 */

export const RADIANS = Math.PI / 180;

/** Taylor's series, which is exact to rounding within a quarter turn. */
export function sinDegrees(degrees: number): number {
  let angle = degrees;
  if (Math.abs(angle) > 90) {
    angle -= 360 * Math.round(angle / 360);
    if (Math.abs(angle) > 90) angle = 180 * Math.sign(angle) - angle;
  }
  const x = angle * RADIANS;
  const s = x * x;
  const tail =
    1 / 6227020800 -
    s * (1 / 1307674368e3 - s * (1 / 355687428096e3 - s * (1 / 121645100408832e3 - s / 5109094217170944e4)));
  return x - x * s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880 - s * (1 / 39916800 - s * tail)))));
}

export const cosDegrees = (degrees: number): number => sinDegrees(90 - Math.abs(degrees));

/** For |x| < 1. Halving the argument a few times makes the series short. */
export function atanh(x: number): number {
  let half = x;
  let factor = 1;
  for (; Math.abs(half) > 0.125 && factor < 1024; factor *= 2) half /= 1 + Math.sqrt((1 - half) * (1 + half));
  let series = 0;
  for (let power = 19; power > 0; power -= 2) series = 1 / power + half * half * series;
  return factor * half * series;
}
