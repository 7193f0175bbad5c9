const SINGLE_PRECISION = 2 ** -24;
/** Empty cells often hold the largest 32-bit float, printed with few digits, as in 3.40282e+38. */
const FEW_DIGITS = 1e-3;
/** No real count or density is so large. */
const HUGE = 1e30;
const LARGEST_SINGLE = 3.4028235e38;

/** Tells whether a cell is empty. A header gives NODATA as text, and often with other digits than the cells have. */
export function nodataTest(nodata: number): (value: number) => boolean {
  // A grid that was saved again in single precision may still name the largest double.
  const inSingleRange = (value: number): number => Math.max(-LARGEST_SINGLE, Math.min(value, LARGEST_SINGLE));
  const mark = inSingleRange(nodata);
  const slack = Math.abs(mark) * (Math.abs(mark) > HUGE ? FEW_DIGITS : SINGLE_PRECISION);
  return (value) => Math.abs(inSingleRange(value) - mark) <= slack;
}
