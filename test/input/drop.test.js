import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { expectRefusal, warningOf } from "../support/invariants.js";
import { collection, feature, point, row } from "../support/maps.js";

describe('missing: "drop"', () => {
  const ids = ({ features }) => features.map(({ id }) => id);

  it("leaves out regions with no value, and keeps points", async () => {
    const map = collection(...row("a", "b", "c").features, feature(point(5, 5), "town"));
    const result = await cartogram(map, { a: 1, c: 3 }, { missing: "drop" });
    expect(ids(result)).toEqual(["a", "c", "town"]);
    expect(result.report).toMatchObject({ regionOfFeature: [0, 1, -1], areaPerValue: 5000 });
    expect(warningOf(result, "missing-values").keys).toEqual(["b"]);
  });

  it("keeps all parts of a region of which one has the value", async () =>
    expect(ids(await cartogram(row("a", "b", "a"), [null, null, 1], { key: "id", missing: "drop" }))).toEqual([
      "a",
      "a",
    ]));

  it("gives all frames the same features", async () => {
    const series = await cartogramSeries(
      row("a", "b", "c"),
      [
        { a: 1, b: 1, c: 1 },
        { a: 1, c: 2 },
      ],
      { missing: "drop" },
    );
    expect([...series.frames, series.at(0.5)].map(ids)).toEqual(new Array(3).fill(["a", "c"]));
    await expectRefusal(
      cartogramSeries(row("a", "b"), [{ a: 1 }, { b: 1 }], { missing: "drop" }),
      "missing-value",
      /every frame/,
    );
  });
});
