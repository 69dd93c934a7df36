import type { GraphImage, Pass } from './passes.js';

interface Made {
  /** The pass's uniforms and size, and the versions of its inputs. */
  recipe: string;
  version: number;
  /** A run that is aborted leaves half an image. */
  isDone: boolean;
}

export interface RunPlan {
  /** In an order in which they can run. */
  passes: Pass[];
  /** To be called once they have. */
  commit(): void;
}

/** Remembers what each image was last made from, so that a change of look runs only the passes that it touches. */
export function createScheduler(): (output: Pass) => RunPlan {
  const made = new Map<string, Made>();
  let clock = 0;
  return (output) => {
    const [passes, entries]: [Pass[], Made[]] = [[], []];
    const versions = new Map<GraphImage, string>();

    function visit(image: GraphImage): string {
      if ('id' in image) return `input ${image.id}`;
      if (versions.has(image)) return versions.get(image)!;
      const { name, uniforms, width, height, inputs } = image;
      const recipe = JSON.stringify([uniforms, width, height, Object.values(inputs).map(visit)]);
      let entry = made.get(name);
      if (!entry?.isDone || entry.recipe !== recipe) {
        made.set(name, (entry = { recipe, version: ++clock, isDone: false }));
        passes.push(image);
        entries.push(entry);
      }
      return versions.set(image, `pass ${entry.version}`).get(image)!;
    }

    visit(output);
    return { passes, commit: () => entries.forEach((entry) => (entry.isDone = true)) };
  };
}
