import type { Surface } from '../surface.js';

/** A box is its least x, y and z, and then its greatest. */
type TreeNode = { box: number[] } & ({ children: TreeNode[] } | { items: number[] });

const LEAF_SIZE = 8;

/** Makes a function that lists the triangles whose bounds come within `margin` of those of a given triangle. */
export function neighbourFinder({ positions, triangles }: Surface, margin: number): (triangle: number) => number[] {
  const boxes = new Float64Array(2 * triangles.length).map((_, i) => {
    const first = 3 * Math.floor(i / 6);
    const at = (corner: number): number => positions[3 * triangles[first + corner] + (i % 3)];
    return i % 6 < 3 ? Math.min(at(0), at(1), at(2)) - margin : Math.max(at(0), at(1), at(2));
  });

  function build(items: number[]): TreeNode {
    const box = [0, 1, 2, 3, 4, 5].map((side) =>
      items.reduce(
        (most, item) => (side < 3 ? Math.min : Math.max)(most, boxes[6 * item + side]),
        boxes[6 * items[0] + side],
      ),
    );
    if (items.length <= LEAF_SIZE) return { box, items };
    const extents = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const axis = extents.indexOf(Math.max(...extents));
    const middleOf = (item: number): number => boxes[6 * item + axis] + boxes[6 * item + axis + 3];
    items.sort((a, b) => middleOf(a) - middleOf(b));
    return { box, children: [items.splice(items.length >> 1), items].map(build) };
  }
  const root = build(Array.from({ length: triangles.length / 3 }, (_, triangle) => triangle));

  return (triangle) => {
    const meets = (box: ArrayLike<number>, at: number): boolean => {
      for (let axis = 0; axis < 3; axis++) {
        if (box[at + axis] > boxes[6 * triangle + axis + 3] || box[at + axis + 3] < boxes[6 * triangle + axis])
          return false;
      }
      return true;
    };
    const found: number[] = [];
    for (let stack = [root], node; (node = stack.pop());) {
      if (!meets(node.box, 0)) continue;
      if ('children' in node) stack.push(...node.children);
      else for (const item of node.items) if (item !== triangle && meets(boxes, 6 * item)) found.push(item);
    }
    return found;
  };
}
