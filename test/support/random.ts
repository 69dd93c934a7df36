/** A seeded source of numbers in [low, high), by default [0, 1): a Weyl sequence through a multiply-and-shift mixer. */
export function seeded(seed: number) {
  let state = seed | 0;
  return (low = 0, high = 1) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return low + ((high - low) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  };
}
