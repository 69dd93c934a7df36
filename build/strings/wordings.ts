// The texts that an expression of the source can come to, with a named placeholder for each part that is not a literal.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** More conditions than this in one text are left as placeholders. */
const MAX_WORDINGS = 12;

export function parseFolder(root: string, folder: string): ts.SourceFile[] {
  const paths = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
  return paths
    .filter((path) => path.endsWith('.ts'))
    .map((path) => join(folder, path).replaceAll('\\', '/'))
    .sort()
    .map((path) => ts.createSourceFile(path, readFileSync(join(root, path), 'utf8'), ts.ScriptTarget.Latest, true));
}

export function visitAll(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  node.forEachChild((child) => visitAll(child, visit));
}

/** The name of the function or method that a node calls. */
export function calleeOf(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  return (ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression).getText();
}

/** The value of the nearest `const` of this name. */
function valueOf(name: ts.Identifier): ts.Expression | undefined {
  for (let scope: ts.Node = name; scope; scope = scope.parent) {
    if (ts.isFunctionLike(scope) && scope.parameters.some((each) => each.name.getText() === name.text)) break;
    if (!ts.isBlock(scope) && !ts.isSourceFile(scope)) continue;
    const lists = scope.statements.filter(ts.isVariableStatement).map((each) => each.declarationList);
    const constants = lists.filter(({ flags }) => flags & ts.NodeFlags.Const).flatMap((list) => list.declarations);
    const found = constants.find((each) => each.name.getText() === name.text);
    if (found) return found.pos <= name.pos && name.end <= found.end ? undefined : found.initializer;
  }
  return undefined;
}

/** What a translator would take the value for. */
function nameOf(node: ts.Node): string {
  if (ts.isIdentifier(node)) return node.text.replace(/\W/g, '');
  if (ts.isPropertyAccessExpression(node)) return node.name.text === 'length' ? 'count' : nameOf(node.name);
  if (ts.isBinaryExpression(node)) return nameOf(node.left);
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && !/^[A-Z]/.test(node.getText()))
    return nameOf(node.expression.expression);
  if (ts.isCallExpression(node) && node.arguments.length) return nameOf(node.arguments[0]);
  return 'expression' in node ? nameOf(node.expression as ts.Node) : 'value';
}

const isPlaceholder = (text: string): boolean => /^\{\w+\}$/.test(text);

function joined(parts: (string | ts.Expression)[]): string[] {
  return parts.reduce<string[]>(
    (starts, part) => {
      const all = typeof part === 'string' ? [part] : wordingsOf(part);
      const ends = starts.length * all.length > MAX_WORDINGS ? [`{${nameOf(part as ts.Node)}}`] : all;
      return starts.flatMap((start) => ends.map((end) => start + end));
    },
    [''],
  );
}

/** One for each way in which the conditions in it can fall. */
export function wordingsOf(node: ts.Expression): string[] {
  const either = (...branches: ts.Expression[]): string[] => [...new Set(branches.flatMap(wordingsOf))];
  let found: string[] = [];
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node))
    return joined([node.head.text, ...node.templateSpans.flatMap((span) => [span.expression, span.literal.text])]);
  if (ts.isParenthesizedExpression(node)) return wordingsOf(node.expression);
  if (ts.isConditionalExpression(node)) found = either(node.whenTrue, node.whenFalse);
  if (ts.isIdentifier(node) && valueOf(node)) found = wordingsOf(valueOf(node)!);
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (operator === '+') found = joined([node.left, node.right]).filter((text) => !/^(\{\w+\})+$/.test(text));
    if (operator === '&&') found = wordingsOf(node.right);
    if (operator === '??' || operator === '||') found = either(node.left, node.right);
  }
  return found.every(isPlaceholder) ? [`{${nameOf(node)}}`] : found;
}
