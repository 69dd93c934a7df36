// DICOM's positioner tags have no isocentre, free roll or detector offset. So the images that we write also carry
// their Geometry as JSON, in element 01 of this private block. Saved files depend on these two values.
export const PRIVATE_GROUP = 0x0009;
export const PRIVATE_CREATOR = 'SKIAGRAM';
