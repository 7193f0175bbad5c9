import { cartogram } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { crsIsLonLat } from "../../ts/projection/crs.ts";
import { warningOf } from "../support/invariants.js";
import { box, mapOf, polygon } from "../support/maps.js";

it.each([
  ["urn:ogc:def:crs:EPSG::7683", true],
  ["urn:ogc:def:crs:EPSG:6.6:4326", true],
  ["http://www.opengis.net/def/crs/EPSG/0/4674", true],
  ["urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", true],
  ["EPSG:4269+5703", true],
  ["EPSG:9518", true],
  ["ESRI:104199", true],
  ['COMPD_CS["x",GEOGCS["WGS 84"],VERT_CS["EGM96"]]', true],
  ['COMPD_CS["x",PROJCS["UTM",GEOGCS["WGS 84"]],VERT_CS["EGM96"]]', false],
  ["EPSG:4087", false],
  ["EPSG:4647", false],
  ["EPSG:28992+5709", false],
  ["EPSG:900913", false],
  ["+proj=utm +zone=18", false],
  ["my own", undefined],
])("%s is lon/lat: %s", (name, expected) => expect(crsIsLonLat({ properties: { name } })).toBe(expected));

it("does not take what could be lon/lat for planar in silence", async () => {
  const map = { ...mapOf(polygon(box(0, 0, 9, 9))), crs: { properties: { name: "EPSG:19999" } } };
  expect(warningOf(await cartogram(map, [1]), "crs-ignored").message).toMatch(/"EPSG:19999".*option coordinates/);
  expect((await cartogram(map, [1], { coordinates: "planar" })).report.warnings).toEqual([]);
});
