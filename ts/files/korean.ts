/**
 * Code page 949 is EUC-KR with the 8,822 Hangul syllables that it lacks, which Node's decoder does not know. They were
 * added in Unicode's order, so they can be counted out, and need no table.
 */

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** By their two bytes, as one number. */
let additions: Map<number, string> | undefined;

function listAdditions(eucKr: TextDecoder): Map<number, string> {
  const oldCodes = range(0xb0, 0xc8).flatMap((lead) => range(0xa1, 0xfe).flatMap((trail) => [lead, trail]));
  const old = new Set(eucKr.decode(Uint8Array.from(oldCodes)));
  const syllables = range(0xac00, 0xd7a3)
    .map((code) => String.fromCharCode(code))
    .filter((syllable) => !old.has(syllable));
  const freeCodes = range(0x81, 0xc6).flatMap((lead) =>
    [...range(0x41, 0x5a), ...range(0x61, 0x7a), ...range(0x81, lead < 0xa1 ? 0xfe : 0xa0)].map(
      (trail) => 256 * lead + trail,
    ),
  );
  return new Map(syllables.map((syllable, i) => [freeCodes[i], syllable])).set(0xa2e6, "€").set(0xa2e7, "®");
}

export function decodeKorean(bytes: Uint8Array, eucKr: TextDecoder): string {
  additions ??= listAdditions(eucKr);
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length; at += bytes[at] > 0x80 ? 2 : 1) {
    const added = bytes[at] > 0x80 && additions.get(256 * bytes[at] + bytes[at + 1]);
    if (!added) continue;
    text += eucKr.decode(bytes.subarray(start, at)) + added;
    start = at + 2;
  }
  return text + eucKr.decode(bytes.subarray(start));
}
