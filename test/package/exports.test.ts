// A name that has been released stays for good: add to these lists, and never take from them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { CHECKOUT, ENTRIES, programWith } from './program.js';

const PINNED = {
  skiagram: {
    values: `SkiagramError cArm createProjector createVolume cropVolume cutStructure edgeLetters fillStructure fitView fromItkImage fromMatrix
      fromVtkImage importVolume linac loadLabels loadMesh loadVolume movePatient namedView pixelRay projectPoint projectStructure radiograph removeTable selectLabels
      toMatrix`,
    types: `Body FillOptions Material Pose Scene Box CArmOptions CameraOptions CutOptions DetailBand DetectorOptions EdgeLetters ErrorCode FitOptions Geometry GreyWindow Grid HostOptions ItkImage
      LabelNames LabelOptions LabelSelection Labels AirWaterLevels CornerstoneVolume ImportVolumeOptions NiivueImage StructureKey LinacOptions LoadOptions Look LookOptions MatrixOptions Mesh MeshOptions Method PatientMotion
      PatientPosition Picture Preset Progress ProjectOptions Projection Projector ProjectorInfo ProjectorOptions Ray
      SeriesChoice Structure TaskOptions Unit Vec2 Vec3 ViewName Volume VolumeInit VolumeInput Voxels VtkImage Warning`,
  },
  'skiagram/conventions': {
    values:
      'fromAstra fromDicomXray fromOpenCv fromPlastimatch fromRtk readGeometry toAstra toOpenCv toPlastimatch toRtk',
    types:
      'AstraGeometry AstraOptions FileContent OpenCvCamera PlastimatchOptions ReadGeometryOptions RtkFrame RtkOptions XrayOptions',
  },
  'skiagram/element': {
    values: 'DrrViewer',
    types: 'AlignOptions Alignment Control DrrViewerEventMap Landmark View ViewerBody ViewerStrings',
  },
  'skiagram/lab': {
    values: 'circularScan projectSheppLogan sart sheppLogan syntheticChest',
    types: 'AnalyticOptions SartGrid SartOptions',
  },
  'skiagram/radiotherapy': {
    values: 'beamView beamVolume fieldOutline loadPlan',
    types:
      'Beam BeamViewOptions BeamVolumeOptions ControlPoint ControlPointOptions Plan PlanChoice PlanImage PlanOptions',
  },
  'skiagram/register': {
    values: 'imageGeometry loadImage register toCsv toItkTransform track',
    types: `ImageGeometry ImageGeometryOptions ImageOptions PointPair RegisterOptions RegisterProgress Registration TrackOptions
      XrayImage XraySequence XrayView`,
  },
};

const words = (text: string) => text.split(/\s+/).sort();
const program = programWith();
const checker = program.getTypeChecker();
const exportsOf = (path: string) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!);
const targetOf = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

test('the package has these entries', () => {
  const entries = Object.keys(manifest.exports).map((path) => path.replace('.', 'skiagram'));
  const others = ['react', 'vue', 'custom-elements.json', 'strings.json', 'package.json'].map(
    (name) => `skiagram/${name}`,
  );
  expect(entries).toEqual([...Object.keys(PINNED), ...others]);
});

test.each(Object.keys(PINNED))('%s exports these names', async (entry) => {
  const { values, types } = PINNED[entry];
  expect(Object.keys(await import(ENTRIES[entry])).sort()).toEqual(words(values));
  expect(
    exportsOf(ENTRIES[entry])
      .map(({ name }) => name)
      .sort(),
  ).toEqual(words(`${values} ${types}`));
});

test('docs/api.md has each name of "skiagram", and each error code', () => {
  const symbols = exportsOf(ENTRIES.skiagram);
  const codes = checker.getDeclaredTypeOfSymbol(targetOf(symbols.find(({ name }) => name === 'ErrorCode')!));
  const names = [
    ...symbols.map(({ name }) => name),
    ...(codes as ts.UnionType).types.map((code) => (code as ts.StringLiteralType).value),
  ];
  const page = readFileSync(join(CHECKOUT, 'docs/api.md'), 'utf8');
  expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(page))).toEqual([]);
});
