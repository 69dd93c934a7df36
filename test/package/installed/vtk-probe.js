// vtk.js reads .vti files itself, and medical formats through ITK-Wasm.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { niftiReadImageNode, nrrdReadImageNode } from '@itk-wasm/image-io';
import vtkITKHelper from '@kitware/vtk.js/Common/DataModel/ITKHelper.js';
import vtkXMLImageDataReader from '@kitware/vtk.js/IO/XML/XMLImageDataReader.js';
import { fromItkImage, fromVtkImage, importVolume } from 'skiagram';
import { compare } from './compare.js';

const found = {};
for (const path of process.argv.slice(2)) {
  const { image } = await (path.endsWith('.nii') ? niftiReadImageNode : nrrdReadImageNode)(resolve(path));
  const imageData = vtkITKHelper.convertItkToVtkImage(image);
  const volumes = { imported: await importVolume(imageData), wrapped: fromVtkImage(imageData) };
  if (path.endsWith('lps.nrrd')) {
    const reader = vtkXMLImageDataReader.newInstance();
    reader.parseAsArrayBuffer(new Uint8Array(readFileSync('ct.vti')).buffer);
    const vti = fromVtkImage(reader.getOutputData());
    Object.assign(volumes, { vti, itkImported: await importVolume(image), itkWrapped: fromItkImage(image) });
  }
  found[path] = await compare(readFileSync(path), volumes);
}
console.log(JSON.stringify(found));
