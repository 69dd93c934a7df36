/** Maps `items` in order, with up to `width` calls under way. After a failure no further call starts. */
export async function inParallel<Item, Result>(
  items: Item[],
  width: number,
  work: (item: Item, lane: number) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  let next = 0;
  async function run(lane: number): Promise<void> {
    try {
      while (next < items.length) {
        const index = next++;
        results[index] = await work(items[index], lane);
      }
    } finally {
      next = items.length;
    }
  }
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, (_, lane) => run(lane)));
  return results;
}
