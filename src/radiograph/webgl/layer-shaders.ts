// The shaders that only a scene needs.
export { default as add } from '../../../glsl/radiograph/add.frag.glsl';
export { default as harden } from '../../../glsl/radiograph/harden.frag.glsl';
