// The package's types: only what the public names reach. A module's own declarations would also name its internal
// exports, and with those the bundled libraries, which a consumer does not have.
import { dts } from 'rollup-plugin-dts';

export default {
  input: {
    index: 'src/index.ts',
    conventions: 'src/conventions.ts',
    element: 'src/element.ts',
    lab: 'src/lab/index.ts',
    register: 'src/register.ts',
    radiotherapy: 'src/radiotherapy.ts',
  },
  output: { dir: 'dist/types', minifyInternalExports: false },
  treeshake: { moduleSideEffects: false },
  plugins: [dts()],
};
