import axe from 'axe-core';

/** Level AAA, and rules that axe-core has withdrawn. */
const LEFT_OUT = ['wcag2aaa', 'deprecated'];
const rules = Object.fromEntries(
  axe.getRules().map(({ ruleId, tags }) => [ruleId, { enabled: !tags.some((tag) => LEFT_OUT.includes(tag)) }]),
);

/** What axe-core finds in a page or a part of it, shadow trees included: one line for each element and rule. */
export async function axeFindings(page, selector = 'html'): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  return page.evaluate(
    async ([selector, rules]) => {
      const { violations } = await (window as any).axe.run(selector, { rules, resultTypes: ['violations'] });
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 140)} ${failureSummary.replace(/\s+/g, ' ')}`),
      );
    },
    [selector, rules],
  );
}
