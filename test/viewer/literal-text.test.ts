// Text that skips `t` cannot be translated. This finds the usual ways; strings.slow.test.ts looks at the screen itself.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { calleeOf, parseFolder, visitAll, wordingsOf } from '../../build/strings/wordings.js';
import { CHECKOUT } from '../package/program.js';

/** The expressions at a node whose text goes on the screen as it is. */
function shownAt(node: ts.Node): readonly ts.Expression[] {
  const from = {
    h: [2],
    svg: [2],
    append: [0],
    replaceChildren: [0],
    button: [0, 1],
    iconButton: [1, 2],
    fillText: [0, 1],
  };
  if (ts.isCallExpression(node) && Object.hasOwn(from, calleeOf(node)!))
    return node.arguments.slice(...from[calleeOf(node)!]);
  if (ts.isPropertyAssignment(node) && /^'?(aria-label|aria-valuetext|title|placeholder)'?$/.test(node.name.getText()))
    return [node.initializer];
  if (
    ts.isBinaryExpression(node) &&
    node.operatorToken.getText() === '=' &&
    /\.(textContent|title|ariaLabel)$/.test(node.left.getText())
  )
    return [node.right];
  const isMenuItem =
    ts.isArrayLiteralExpression(node) && node.elements.length === 2 && ts.isArrowFunction(node.elements[1]);
  return isMenuItem ? [node.elements[0]] : [];
}

test('the viewer puts no literal text on the screen', () => {
  const found: string[] = [];
  for (const file of parseFolder(CHECKOUT, 'src/viewer')) {
    visitAll(file, (node) => {
      const texts = shownAt(node)
        .flatMap(wordingsOf)
        .filter((text) => /[A-Za-z]{2}/.test(text.replace(/\{\w+\}/g, '')));
      found.push(...texts.map((text) => `${file.fileName}: ${text}`));
    });
  }
  expect(found).toEqual([]);
});
