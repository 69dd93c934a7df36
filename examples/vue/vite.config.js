import vue from '@vitejs/plugin-vue';

const compilerOptions = { isCustomElement: (tag) => tag === 'drr-viewer' };

export default { plugins: [vue({ template: { compilerOptions } })] };
