let numeric: Intl.Collator | undefined;

/** The same order in every locale, with 9 before 10. It is slow to make, so that waits for the first comparison. */
export const collator = {
  compare: (a: string, b: string): number => (numeric ??= new Intl.Collator('en', { numeric: true })).compare(a, b),
};
