import { readGrid, readPoints } from "diffusion-cartogram/files";
import { writeArrayBuffer } from "geotiff";
import { describe, expect, it } from "vitest";
import { crsOfGeoKeys } from "../../ts/files/grid/geokeys.ts";
import { box, mapOf, polygon } from "../support/maps.js";

const LON_LAT = [10, 47, 12, 49];
const METRES = [4e5, 52e5, 6e5, 54e5];
const AROUND_ORIGIN = [-2e6, -1e6, 2e6, 1e6];

const mapIn = (bounds, name) => ({ ...mapOf(polygon(box(...bounds))), ...(name && { crs: { properties: { name } } }) });
const layerOn = (map, layer, options) => readPoints(Buffer.from(JSON.stringify(layer)), { map, ...options });
const prj = (name, method, parameters, unit = 1) =>
  `PROJCS["${name}",GEOGCS["GCS",UNIT["Degree",0.01745]],PROJECTION["${method}"],${parameters.map((number) => `PARAMETER["p",${number}],`).join("")}UNIT["u",${unit}]]`;
const UTM_32 = prj("ETRS_1989_UTM_Zone_32N", "Transverse_Mercator", [500000, 0, 9, 0.9996, 0]);
const ALBERS = prj("USA_Albers", "Albers", [0, 0, -96, 29.5, 45.5, 37.5]);

describe("a layer", () => {
  it.each([
    [LON_LAT, undefined, LON_LAT, "EPSG:4258"],
    [METRES, "urn:ogc:def:crs:EPSG::25832", METRES, "EPSG:32632"],
    [METRES, "EPSG:25832", METRES, UTM_32],
    [METRES, "EPSG:25832", METRES, undefined],
    [METRES, "EPSG:3857", METRES, "EPSG:900913"],
    [METRES, "EPSG:28992", METRES, prj("RD_New", "Double_Stereographic", [155000])],
    [METRES, "EPSG:4326", METRES, "EPSG:25832"],
    [AROUND_ORIGIN, ALBERS, METRES, "ESRI:102003"],
    [[0, 0, 975, 610], undefined, LON_LAT, undefined],
    [LON_LAT, "EPSG:cartesian", LON_LAT, undefined],
  ])("is taken on a map at %j in %s, at %j in %s", async (mapBounds, mapCrs, bounds, crs) =>
    expect((await layerOn(mapIn(mapBounds, mapCrs), mapIn(bounds, crs))).features).toHaveLength(1),
  );

  it.each([
    [METRES, "EPSG:32633", LON_LAT, undefined, /in lon\/lat, and the map is in EPSG:32633.*-t_srs EPSG:32633/],
    [LON_LAT, undefined, METRES, UTM_32, /in "ETRS_1989_UTM_Zone_32N", and the map is in lon\/lat/],
    [METRES, "EPSG:25833", METRES, UTM_32, /Zone_32N", and the map is in EPSG:25833/],
    [METRES, "EPSG:25832", METRES, "EPSG:2056", /EPSG:2056, and/],
    [METRES, UTM_32.replace('"u",1', '"u",0.3048'), METRES, "EPSG:25832", /EPSG:25832, and/],
    [AROUND_ORIGIN, ALBERS, AROUND_ORIGIN, "EPSG:5070", /EPSG:5070, and the map is in "USA_Albers"/],
    [AROUND_ORIGIN, "ESRI:54030", AROUND_ORIGIN, "ESRI:54009", /ESRI:54009, and the map is in ESRI:54030/],
    [AROUND_ORIGIN, undefined, LON_LAT, undefined, /lon\/lat, and the map is in planar coordinates/],
    [[-57, 12, 957, 606], undefined, [-120, 30, -75, 45], undefined, /in lon\/lat/],
    [METRES, "EPSG:25832", [324e5, 52e5, 326e5, 54e5], undefined, /planar coordinates that span \[32400000/],
  ])("is refused on a map at %j in %s, at %j in %s", (mapBounds, mapCrs, bounds, crs, problem) =>
    expect(layerOn(mapIn(mapBounds, mapCrs), mapIn(bounds, crs))).rejects.toThrow(problem),
  );

  it("may leave the range of lon/lat, if the map is said to be planar", async () => {
    const layer = mapIn([0, 0, 100, 100]);
    await expect(layerOn(mapIn(LON_LAT), layer)).rejects.toThrow(/the map is in lon\/lat/);
    expect((await layerOn(mapIn(LON_LAT), layer, { coordinates: "planar" })).features).toHaveLength(1);
  });
});

describe("a grid", () => {
  const tiff = (left, top, step, keys) =>
    writeArrayBuffer([1, 2, 3, 4], {
      width: 2,
      height: 2,
      ModelPixelScale: [step, step, 0],
      ModelTiepoint: [0, 0, 0, left, top, 0],
      ...keys,
    });

  it("is held against the map by its GeoTIFF's keys", async () => {
    const utm = tiff(4e5, 54e5, 1e5, { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32632 });
    expect((await readGrid(utm, { map: mapIn(METRES, UTM_32) })).bbox).toEqual(METRES);
    await expect(readGrid(utm, { map: mapIn(METRES, "EPSG:32633") })).rejects.toThrow(/EPSG:32632.*EPSG:32633/);
    const pastThePole = tiff(10, 90.5, 30, { GTModelTypeGeoKey: 2, GeographicTypeGeoKey: 4326 });
    expect((await readGrid(pastThePole, { map: mapIn(LON_LAT) })).width).toBe(2);
    await expect(readGrid(pastThePole, { map: mapIn(AROUND_ORIGIN, ALBERS) })).rejects.toThrow(/4326.*USA_Albers/);
  });

  it("is held against the map by the .prj beside it", async () => {
    const files = [
      { name: "a.asc", bytes: Buffer.from("ncols 1\nnrows 1\nxllcorner 4e5\nyllcorner 52e5\ncellsize 2e5\n7") },
      { name: "a.prj", bytes: Buffer.from(UTM_32) },
    ];
    expect((await readGrid(files, { map: mapIn(METRES, "EPSG:25832") })).bbox).toEqual(METRES);
    await expect(readGrid(files, { map: mapIn(METRES, "EPSG:25833") })).rejects.toThrow(/Zone_32N/);
  });

  it("may define its own projection", async () => {
    const crs = crsOfGeoKeys({
      ProjectedCSTypeGeoKey: 32767,
      ProjCoordTransGeoKey: 11,
      ProjLinearUnitsGeoKey: 9001,
      ProjStdParallel1GeoKey: 29.5,
      ProjStdParallel2GeoKey: 45.5,
      ProjNatOriginLongGeoKey: -96,
      ProjNatOriginLatGeoKey: 23,
    });
    expect((await layerOn(mapIn(METRES, "EPSG:5070"), mapIn(METRES, crs))).features).toHaveLength(1);
    await expect(layerOn(mapIn(METRES, ALBERS), mapIn(METRES, crs))).rejects.toThrow(/"Albers", and/);
  });
});
