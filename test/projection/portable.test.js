import { expect, it } from "vitest";
import { atanh, cosDegrees, RADIANS, sinDegrees } from "../../ts/projection/portable.ts";

it("the sine and cosine agree with Math's over two turns", () => {
  for (let degrees = -360; degrees <= 360; degrees += 0.37) {
    expect(Math.abs(sinDegrees(degrees) - Math.sin(degrees * RADIANS))).toBeLessThan(2e-15);
    expect(Math.abs(cosDegrees(degrees) - Math.cos(degrees * RADIANS))).toBeLessThan(2e-15);
  }
});

it("atanh agrees with Math's up to Mercator's limit", () => {
  for (let x = -0.997; x <= 0.997; x += 0.0013) expect(Math.abs(atanh(x) / Math.atanh(x) - 1)).toBeLessThan(3e-15);
});
