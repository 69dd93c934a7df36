// The stacks among TIFF files: a file of many pages, numbered files, or the files that an OME description lists.
import { SkiagramError } from '../../core/error.js';
import { withReader } from '../bytes/reader.js';
import { textOf, type Source } from '../bytes/source.js';
import { cutShort, missing, notAVolume, quote } from '../errors.js';
import { dataFileFinder } from '../loader/data-files.js';
import type { RasterFile } from '../raster/read-raster.js';
import { MAX_TEXT_HEADER_BYTES } from '../raster/text-header.js';
import { xmlElements } from '../raster/xml.js';
import { describeStack, type StackDescription } from './description.js';
import { groupNumberedFiles } from './numbered-files.js';
import { readTiffPages, type TiffPage } from './pages.js';
import { stackRaster, type TiffStack } from './stack-raster.js';

interface DescribedFile {
  pages: TiffPage[];
  description: StackDescription;
}

/** Past 4 GB, ImageJ writes one directory, and all the images after one another. */
function pageAt(name: string, pages: TiffPage[], index: number): TiffPage {
  if (pages[index]) return pages[index];
  const [first] = pages;
  if (pages.length > 1 || !first.description.startsWith('ImageJ=')) throw cutShort(name);
  return { ...first, read: () => first.read(index) };
}

function whyNoStack(name: string, { channels, volumes }: StackDescription): SkiagramError {
  const what =
    channels > 1
      ? `${channels} channels of one picture`
      : volumes > 1
        ? `${volumes} separate pictures`
        : 'a single picture';
  return notAVolume(
    name,
    `is a TIFF with ${what}, not a volume`,
    'Open a whole stack: one file of many slices, or their folder.',
  );
}

/** `others` are the input's files in no known format, among which an OME companion file may be. */
export async function findTiffStacks(
  tiffs: Source[],
  others: Source[],
  geotiffUrl: string,
): Promise<{ stacks: RasterFile[]; failures: SkiagramError[] }> {
  const find = dataFileFinder([...tiffs, ...others], tiffs.length);
  /** Files that are part of a stack which another file described. */
  const claimed = new Set<Source>();

  async function describe(file: Source): Promise<DescribedFile> {
    const pages = await readTiffPages(file, geotiffUrl);
    const path = xmlElements(pages[0].description, 'BinaryOnly')[0]?.attributes.MetadataFile;
    const companion = path ? find(file, path) : undefined;
    const xml = !companion
      ? undefined
      : tiffs.includes(companion)
        ? (await readTiffPages(companion, geotiffUrl))[0].description
        : textOf(await withReader(companion, false, (reader) => reader.peek(MAX_TEXT_HEADER_BYTES)));
    return { pages, description: describeStack(file.name, pages, xml) };
  }

  function describedStack(file: Source, { pages, description }: DescribedFile): TiffStack {
    const fileCalled = (path: string): Source | undefined =>
      find(file, path) ?? (`/${file.name}`.toLowerCase().endsWith(`/${path.toLowerCase()}`) ? file : undefined);
    for (const path of description.fileNames ?? []) claimed.add(fileCalled(path) ?? file);
    let open = { file, pages };
    const slices = description.slices.map(({ page, fileName }): TiffStack['slices'][0] => {
      const holder = fileName ? fileCalled(fileName) : file;
      if (!holder)
        throw missing(file.name, `is part of a stack whose file ${quote(fileName!)} is missing`, 'Open their folder.');
      return async () => {
        if (open.file !== holder) open = { file: holder, pages: await readTiffPages(holder, geotiffUrl) };
        return [holder.name, pageAt(holder.name, open.pages, page)];
      };
    });
    return { file, first: pages[0], description, slices, warnings: [] };
  }

  async function onlySlice(file: Source): Promise<[string, TiffPage]> {
    const { pages, description } = await describe(file);
    if (isWholeStack(description, pages))
      throw notAVolume(file.name, 'has many slices, but the files beside it have one', 'Leave it out.');
    return [file.name, pages[0]];
  }

  const [stacks, failures]: [RasterFile[], SkiagramError[]] = [[], []];
  const keep = (failure: unknown): void => {
    if (!(failure instanceof SkiagramError)) throw failure;
    failures.push(failure);
  };
  for (const { files, warnings } of groupNumberedFiles(tiffs)) {
    for (const file of files) {
      if (claimed.has(file)) continue;
      try {
        const described = await describe(file);
        const { pages, description } = described;
        if (isWholeStack(description, pages) || (files.length === 1 && description.slices.length > 1)) {
          stacks.push(stackRaster(describedStack(file, described)));
          continue;
        }
        if (files.length === 1 || file !== files[0]) throw whyNoStack(file.name, description);
        const slices = files.map((each) => () => onlySlice(each));
        stacks.push(stackRaster({ file, first: pages[0], description, slices, warnings }));
        break;
      } catch (failure) {
        keep(failure);
        // Without its first file, numbered slices are no stack, and each of the others would fail in turn.
        if (file === files[0]) break;
      }
    }
  }
  return { stacks, failures };
}

/** A slice that was cut out of a stack may keep the stack's description, so that alone does not tell. */
const isWholeStack = ({ slices }: StackDescription, pages: TiffPage[]): boolean =>
  slices.length > 1 && (pages.length > 1 || slices.some(({ fileName }) => fileName));
