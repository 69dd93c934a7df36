// As it is imported, uPlot hands `navigator.language` to Intl, which throws unless that is a valid tag. On a system
// without a locale, browsers say "C" or "en-US@posix". Import this first.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en' });
}
