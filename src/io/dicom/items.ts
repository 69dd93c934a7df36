// The items of a sequence. Apart from data-set.ts, so that code which only reads tags does not bundle the parser's loader.
import type { DataSet } from 'dicom-parser';

export const itemsOf = (set: DataSet | undefined, tag: string): DataSet[] =>
  set?.elements[tag]?.items?.flatMap(({ dataSet }) => dataSet ?? []) ?? [];

export const itemOf = (set: DataSet | undefined, tag: string, index = 0): DataSet | undefined =>
  set?.elements[tag]?.items?.[index]?.dataSet;
