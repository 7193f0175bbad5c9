import { cartogram } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { expectRefusal } from "../support/invariants.js";
import { box, mapOf, polygon, row } from "../support/maps.js";

function paint(width, height, bbox, colourAt) {
  const data = Uint8ClampedArray.from(
    { length: 4 * width * height },
    (_, i) => colourAt((i >> 2) % width, Math.floor((i >> 2) / width))[i % 4],
  );
  return { data, width, height, bbox };
}

function pixelAt({ data, width, height, bbox }, [x, y]) {
  const [column, line] = [
    ((x - bbox[0]) / (bbox[2] - bbox[0])) * width,
    ((bbox[3] - y) / (bbox[3] - bbox[1])) * height,
  ].map(Math.floor);
  return [...data.subarray(4 * (line * width + column), 4 * (line * width + column + 1))];
}

it.each([
  ["planar", [0, 0, 200, 100]],
  ["lon/lat", [0, 40, 20, 50]],
  ["across the antimeridian", [170, 40, 190, 50]],
])("lies where the vectors do, and is transparent outside (%s)", async (_, bbox) => {
  const at = (u, v) => [bbox[0] + u * (bbox[2] - bbox[0]), bbox[1] + v * (bbox[3] - bbox[1])];
  const { warp } = await cartogram(
    mapOf(polygon(box(...at(0, 0), ...at(0.5, 1))), polygon(box(...at(0.5, 0), ...at(1, 1)))),
    [1, 4],
  );
  const warped = warp.image(paint(200, 100, bbox, (x, y) => [x < 100 ? 255 : 0, y < 50 ? 255 : 0, 9, 255]));
  for (const [u, v] of [
    [0.46, 0.53],
    [0.52, 0.53],
    [0.46, 0.47],
    [0.97, 0.04],
  ]) {
    expect(pixelAt(warped, warp.forward(at(u, v)))).toEqual([u < 0.5 ? 255 : 0, v > 0.5 ? 255 : 0, 9, 255]);
  }
  expect(warped.data[3]).toBe(0);
});

it("is unchanged by a warp that moves nothing", async () => {
  const image = paint(20, 10, [0, 0, 200, 100], (x, y) => [12 * x, 25 * y, x * y, 255]);
  expect((await cartogram(row("a", "b"), [1, 1])).warp.image(image)).toEqual(image);
});

it("averages where the map shrinks, and takes no colour from transparent pixels", async () => {
  const { warp } = await cartogram(row("a", "b"), [1, 40]);
  const warped = warp.image(
    paint(200, 100, [0, 0, 200, 100], (x, y) => ((x + y) % 2 ? [0, 200, 0, 255] : [255, 0, 0, 0])),
  );
  const [red, green, , alpha] = pixelAt(warped, warp.forward([50, 50]));
  expect([red, green]).toEqual([0, 200]);
  expect(Math.abs(alpha - 128)).toBeLessThan(20);
  await expectRefusal(
    () => warp.image({ data: [0], width: 2, height: 2, bbox: [0, 0, 1, 1] }),
    "invalid-map",
    /need 16/,
  );
});
