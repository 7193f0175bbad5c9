import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { row } from "../support/maps.js";
import { islands, PAGE } from "../support/page.js";

const statusesOf = ({ report }) => report.regions.map(({ status }) => status);

it.each(["keep", "zero"])("tells a missing value from a zero, with missing: %s", async (missing) => {
  const { frames } = await cartogramSeries(
    row("a", "b", "c"),
    [
      [1, 0, null],
      [null, 2, 0],
    ],
    { missing },
  );
  expect(frames.map(statusesOf)).toEqual([
    ["sized", "zero", "missing"],
    ["missing", "sized", "zero"],
  ]);
  expect(frames[1].report.warnings).toContainEqual(
    expect.objectContaining({ code: "missing-values", frame: 1, keys: ["a"] }),
  );
});

it.each([{}, PAGE])("says which regions are neighbours (%j)", async (options) => {
  const { report } = await cartogram(islands(), [1, 2, 3], options);
  expect(report.regions.map(({ neighbours }) => neighbours)).toEqual([[1], [0], []]);
});
