// Files that the user picks or drops.
import type { Context } from '../state.js';
import { h } from '../ui/dom.js';

async function open(context: Context, files: File[] | Promise<File[]>, areLabels = false): Promise<void> {
  try {
    const [{ openAll }, list] = await Promise.all([import('./claims.js'), files]);
    await openAll(context, list, areLabels);
  } catch (error) {
    if ((error as Error)?.name !== 'AbortError') context.fail(error);
  }
}

export function pickFiles(context: Context, kind: 'files' | 'folder' | 'labels'): void {
  // No `accept`: DICOM files often have no extension.
  const input = h('input', { type: 'file', multiple: true, webkitdirectory: kind === 'folder', hidden: true });
  input.addEventListener('change', () => open(context, [...input.files!], kind === 'labels'));
  // Safari drops the choice of an input that is not on the page.
  context.host.shadowRoot!.querySelector('input[type=file]')?.remove();
  context.host.shadowRoot!.append(input);
  input.click();
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    // As the folder picker gives it: a header finds its data by path.
    return [Object.defineProperty(file, 'webkitRelativePath', { value: entry.fullPath.slice(1) })];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[][] = [];
  // Each call gives at most a hundred entries.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return files.flat();
    files.push(...(await Promise.all(batch.map(filesIn))));
  }
}

/** The items can be read only while the event lasts. */
async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const lists = [...items].map((item) => {
    const entry = item.webkitGetAsEntry?.();
    return entry?.isDirectory ? filesIn(entry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(lists)).flat();
}

/** What covers the viewer while files are held over it. */
export function createDropZone(context: Context): HTMLElement {
  const { host, state, t, watch, signal } = context;
  const cover = h('div', { class: 'cover drop', hidden: true });
  watch(['strings'], () => (cover.textContent = t('Drop a scan, an X-ray, a segmentation, a mesh or a geometry')));
  const on = (type: 'dragover' | 'dragleave' | 'drop', run: (data: DataTransfer) => unknown): void =>
    host.addEventListener(
      type,
      (event) => {
        if (!state.controls.includes('open') || !event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        cover.hidden = type !== 'dragover';
        run(event.dataTransfer);
      },
      { signal },
    );
  on('dragover', (data) => (data.dropEffect = 'copy'));
  on('dragleave', () => undefined);
  on('drop', (data) => open(context, droppedFiles(data)));
  return cover;
}
