const TYPES = {
  ascii: [2, 1, "setUint8"],
  short: [3, 2, "setUint16"],
  long: [4, 4, "setUint32"],
  double: [12, 8, "setFloat64"],
};
const SAMPLES = { Uint8Array: [1, "setUint8"], Int16Array: [2, "setInt16"], Float32Array: [3, "setFloat32"] };
const WIDTH = 2;

/** A GeoTIFF of images that are two cells wide, with a strip to a row. geotiff's own writer has one image and one byte order. */
export function tiffOf(images, isLittleEndian = true) {
  const view = new DataView(new ArrayBuffer(2 ** 16));
  let end = 0;
  const append = (numbers, size, setter) => {
    const start = end;
    for (const number of numbers) {
      view[setter](end, number, isLittleEndian);
      end += size;
    }
    return start;
  };
  append([isLittleEndian ? 0x4949 : 0x4d4d, 42], 2, "setUint16");
  let link = append([0], 4, "setUint32");

  for (const { cells, subfileType = 0, predictor = 1, metadata, nodata } of images) {
    const [format, setter] = SAMPLES[cells.constructor.name];
    const size = cells.BYTES_PER_ELEMENT;
    const first = append(cells, size, setter);
    const strips = Array.from({ length: cells.length / WIDTH }, (_, row) => first + row * WIDTH * size);
    const text = (own) => own && [...Buffer.from(`${own}\0`)];
    const tags = [
      [254, "long", [subfileType]],
      [256, "long", [WIDTH]],
      [257, "long", [strips.length]],
      [258, "short", [8 * size]],
      [273, "long", strips],
      [278, "long", [1]],
      [279, "long", strips.map(() => WIDTH * size)],
      [317, "short", [predictor]],
      [339, "short", [format]],
      [33550, "double", [1, 1, 0]],
      [33922, "double", [0, 0, 0, 0, 0, 0]],
      [42112, "ascii", text(metadata)],
      [42113, "ascii", text(nodata)],
    ].filter(([, , values]) => values);
    const places = tags.map(([, type, values]) => append(values, ...TYPES[type].slice(1)));

    view.setUint32(link, append([tags.length], 2, "setUint16"), isLittleEndian);
    tags.forEach(([tag, type, values], i) => {
      const [code, width, setValue] = TYPES[type];
      append([tag, code], 2, "setUint16");
      const slot = append([values.length], 4, "setUint32") + 4;
      if (width * values.length <= 4) append(values, width, setValue);
      else append([places[i]], 4, "setUint32");
      end = slot + 4;
    });
    link = append([0], 4, "setUint32");
  }
  return new Uint8Array(view.buffer, 0, end);
}
