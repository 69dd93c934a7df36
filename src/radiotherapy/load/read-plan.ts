// Finds a plan among the files of an export, and by their references its structure set, its CT and its RT Images.
import type { DataSet } from 'dicom-parser';
import { refuseOption, SkiagramError, type PlanChoice } from '../../core/error.js';
import { withErrorPrefix } from '../../geometry/fields.js';
import { withReader } from '../../io/bytes/reader.js';
import type { Source } from '../../io/bytes/source.js';
import { parseFile } from '../../io/dicom/data-set.js';
import type { Instance } from '../../io/dicom/instance.js';
import { dicomCandidates } from '../../io/dicom/series.js';
import { corrupt, missing, quote, skippedFiles } from '../../io/errors.js';
import type { ReadContext } from '../../io/loader/candidate.js';
import { scanInputs } from '../../io/loader/scan-inputs.js';
import { parseStructureSet, type StructureSet } from '../../io/structure-set/structure-set.js';
import { rtImageAssumptions, rtImageViews } from '../../io/xray/rt-image.js';
import { rtItems, rtNumbers, rtString, type RtTag } from '../../io/xray/rt-tags.js';
import type { Warning } from '../../volume/volume.js';
import type { Plan, PlanImage } from '../plan.js';
import { otherFrame } from '../scan-warnings.js';
import { parseBeams, planLabel, rtText } from './parse-plan.js';

interface DicomFile {
  instance: Instance;
  content: Source;
}

/** Node 20 cannot send a File from a worker, so the page makes it. */
export type SentImage = Omit<PlanImage, 'file'> & { name: string; chunks: Uint8Array[] };
export type SentPlan = Omit<Plan, 'images'> & { images: SentImage[] };

const referenced = (set: DataSet, name: RtTag): string =>
  rtString(rtItems(set, name)[0], 'Referenced SOP Instance UID');
const only = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

async function readWhole({ content }: DicomFile, { assets }: ReadContext): Promise<DataSet> {
  const { attributes, isDamaged } = await withReader(content, true, (reader) => parseFile(reader, assets, true));
  if (isDamaged) throw corrupt(content.name, 'is cut short or damaged');
  return attributes;
}

/** A fault in a file beside the plan leaves that file out, with a warning. */
async function readEach<Result>(
  files: DicomFile[],
  warnings: Warning[],
  read: (file: DicomFile) => Promise<Result | undefined>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const file of files) {
    try {
      const result = await read(file);
      if (result) results.push(result);
    } catch (error) {
      if (!(error instanceof SkiagramError)) throw error;
      warnings.push(...skippedFiles([error.message]));
    }
  }
  return results;
}

/** The one that the plan names; or, since anonymisers break references, the only one of its frame or its patient. */
async function findStructureSet(
  plan: SentPlan,
  uid: string,
  files: DicomFile[],
  context: ReadContext,
): Promise<StructureSet | undefined> {
  const named = files.filter(({ instance }) => instance.uid === uid);
  const ofPatient = files.filter(({ instance }) => instance.identity.patientId === plan.dicom.patientId);
  const sets = await readEach(named.length ? named : files, plan.warnings, async (file) => ({
    file,
    ...parseStructureSet(file.content.name, await readWhole(file, context)),
  }));
  const frame = plan.dicom.frameOfReferenceUid;
  const set =
    only(sets.filter(({ frameOfReferenceUid }) => named.length || (frame && frameOfReferenceUid === frame))) ??
    only(sets.filter(({ file }) => ofPatient.includes(file)));
  const warn = (message: string): number => plan.warnings.push({ code: 'other-structure-set', message });
  if (!set && sets.length) warn("No structure set among the files is known to be the plan's, so none is shown.");
  if (set && !named.length)
    warn(
      `The plan does not name ${set.file.content.name} as its structure set. It may have been made with other structures.`,
    );
  if (set) plan.warnings.push(...otherFrame(frame, set.frameOfReferenceUid, 'structure set'));
  return set;
}

/** The series on which the structures were drawn, or else the only CT in the plan's frame of reference. */
function findSeries(plan: SentPlan, drawnOn: string | undefined, scans: Instance['identity'][]): string | undefined {
  const frame = plan.dicom.frameOfReferenceUid;
  const scan =
    scans.find(({ seriesUid }) => drawnOn && seriesUid === drawnOn) ??
    only(
      scans.filter(({ modality, frameOfReferenceUid }) => modality === 'CT' && frame && frameOfReferenceUid === frame),
    );
  if (!scan && scans.length) {
    plan.warnings.push({ code: 'other-scan', message: "No scan among the files is known to be the plan's." });
  }
  return scan?.seriesUid;
}

async function readImage(
  plan: SentPlan,
  file: DicomFile,
  context: ReadContext,
  isOnlyPlan: boolean,
): Promise<SentImage | undefined> {
  const { name } = file.content;
  const set = await readWhole(file, context);
  const planUid = referenced(set, 'Referenced RT Plan Sequence');
  const frame = file.instance.identity.frameOfReferenceUid;
  const image = withErrorPrefix(name, () => {
    const [number] = rtNumbers(set, 'Referenced Beam Number', 1);
    const beam = plan.beams.find((each) => each.number === number);
    if (planUid !== plan.uid) {
      if (!isOnlyPlan) return undefined;
      // Anonymisers break references. An image of the same frame that agrees with its beam is still taken.
      const [angle] = rtNumbers(set, 'Gantry Angle', 1);
      const agrees = !planUid || beam?.controlPoints.some(({ gantry }) => Math.abs(gantry - angle) < 0.5);
      if (!agrees || !frame || frame !== plan.dicom.frameOfReferenceUid)
        refuseOption('It is not an image of this plan.');
      const message = `${name} does not name this plan, but shares its frame of reference. It is taken to be of this plan.`;
      plan.warnings.push({ code: 'other-plan', message });
    }
    // An image of no one beam still has the plan's isocentre and position, if all beams agree on them.
    const places = plan.beams.map((each) => [each.patientPosition, each.controlPoints[0].isocenter].join());
    const like = beam ?? (new Set(places).size === 1 ? plan.beams[0] : undefined);
    if (!like && !rtString(set, 'Isocenter Position')) refuseOption('It names neither a beam nor an isocentre.');
    const { isocenter } = like?.controlPoints[0] ?? {};
    const { gantry, couch, travel } = beam?.controlPoints[0] ?? {};
    const { patientPosition } = like ?? {};
    const known = { isocenter, patientPosition, sourceToIsocenter: beam?.sourceToIsocenter, couch };
    const views = rtImageViews(set, { ...known, gantry: travel?.gantry ? undefined : gantry });
    for (const note of rtImageAssumptions(set, known))
      plan.warnings.push({ code: 'assumed-geometry', message: `${name}: ${note}` });
    return { name, label: rtText(set, 'RT Image Label'), beamNumber: beam?.number, views };
  });
  if (!image) return undefined;
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.content.open()) chunks.push(chunk.slice());
  return { ...image, chunks };
}

/** The only plan in the files, or the one whose UID is `wanted`. Where there are several, what to choose from. */
export async function readPlan(
  sources: Source[],
  context: ReadContext,
  wanted?: string,
): Promise<SentPlan | PlanChoice[]> {
  const files = await scanInputs(sources, context);
  const all = files.filter((file) => 'instance' in file);
  // An export may hold one object twice.
  const unique = [...new Map(all.map((file) => [file.instance.uid || file, file])).values()];
  const ofModality = (modality: string): DicomFile[] =>
    unique.filter(({ instance }) => instance.identity.modality === modality);
  const plans = ofModality('RTPLAN');
  if (!plans.length) {
    const cause =
      files.length > 1 ? `holds no radiotherapy plan among its ${files.length} files` : 'is no radiotherapy plan';
    throw (
      files.find((file) => 'failure' in file)?.failure ??
      missing(sources.length > 1 ? 'The input' : sources[0].name, cause, 'Open a DICOM RT Plan.')
    );
  }
  const chosen = only(plans.filter(({ instance }) => wanted === undefined || instance.uid === wanted));
  if (!chosen && wanted !== undefined) refuseOption(`plan ${quote(wanted)} is not in the input.`);
  if (!chosen) {
    return Promise.all(
      plans.map(async (file) => {
        const set = await readWhole(file, context).catch(() => undefined);
        const beams = rtItems(set, 'Beam Sequence').length + rtItems(set, 'Ion Beam Sequence').length;
        return { uid: file.instance.uid, label: (set && planLabel(set)) ?? '', file: file.content.name, beams };
      }),
    );
  }

  const set = await readWhole(chosen, context);
  const { uid, identity } = chosen.instance;
  const parsed = withErrorPrefix(chosen.content.name, () => parseBeams(set));
  const plan: SentPlan = { uid, label: planLabel(set), ...parsed, structures: [], images: [], dicom: { ...identity } };
  const structureSet = await findStructureSet(
    plan,
    referenced(set, 'Referenced Structure Set Sequence'),
    ofModality('RTSTRUCT'),
    context,
  );
  plan.structures = structureSet?.rois ?? [];
  plan.dicom.frameOfReferenceUid ??= structureSet?.frameOfReferenceUid;
  const seriesUids = new Set(
    dicomCandidates(all.map(({ instance }) => instance)).map((candidate) => candidate.uid.split('#')[0]),
  );
  const scans = [...seriesUids].flatMap(
    (seriesUid) => all.find(({ instance }) => instance.identity.seriesUid === seriesUid)?.instance.identity ?? [],
  );
  plan.series = findSeries(plan, structureSet?.seriesUid, scans);
  plan.images = await readEach(ofModality('RTIMAGE'), plan.warnings, (file) =>
    readImage(plan, file, context, plans.length === 1),
  );
  return plan;
}
