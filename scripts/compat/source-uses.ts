// The platform's features in our own source. Only types tell an iterator's `map`, which is new, from an array's.
import { relative } from 'node:path';
import ts from 'typescript';
import { featuresOf, type Use } from './compat-data.js';

/** TypeScript's names for what the platform calls otherwise. */
const platformName = (name: string): string =>
  name.replace(/Constructor$|^Readonly(?=Array|Map|Set)/, '').replace(/^IteratorObject$/, 'Iterator');

export function sourceUses(files: string[]): Use[] {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, '.').options);
  const checker = program.getTypeChecker();
  const platformDeclaration = (symbol?: ts.Symbol): ts.Declaration | undefined =>
    symbol?.declarations?.find((each) => program.isSourceFileDefaultLibrary(each.getSourceFile()));

  /** The data lists a member of a mixin under each class that has it, so the object's classes are tried too. */
  function classesOf(type: ts.Type): string[] {
    if (type.isUnionOrIntersection()) return type.types.flatMap(classesOf);
    return [type.symbol?.name ?? [], ...(type.getBaseTypes() ?? []).map(classesOf)].flat();
  }

  function memberFeatures(type: ts.Type, member: string): string[] {
    const object = checker.getApparentType(type.getNonNullableType());
    const parent = platformDeclaration(object.getProperty(member))?.parent;
    if (!parent) return [];
    // A static member is declared in the type of a variable, and a global at the top of a file.
    const declaring = ts.getNameOfDeclaration(
      (ts.isTypeLiteralNode(parent) ? parent.parent : parent) as ts.Declaration,
    );
    const owners = [declaring?.getText() ?? [], classesOf(object)].flat().map(platformName);
    const found = owners.map((owner) => featuresOf(owner, member)).find((features) => features.length);
    return found ?? (owners.includes('globalThis') ? featuresOf(member) : []);
  }

  function featuresAt(node: ts.Node): string[] {
    if (ts.isPropertyAccessExpression(node))
      return memberFeatures(checker.getTypeAtLocation(node.expression), node.name.text);
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent))
      return memberFeatures(checker.getTypeAtLocation(node.parent), (node.propertyName ?? node.name).getText());
    if (ts.isForOfStatement(node) && node.awaitModifier)
      return classesOf(checker.getTypeAtLocation(node.expression)).flatMap((owner) =>
        featuresOf(owner, '@@asyncIterator'),
      );
    if (!ts.isIdentifier(node)) return [];
    const declaration = platformDeclaration(checker.getSymbolAtLocation(node));
    const isGlobal =
      declaration &&
      !ts.isPropertySignature(declaration) &&
      !ts.isMethodSignature(declaration) &&
      !ts.isAccessor(declaration);
    return isGlobal ? featuresOf(node.text) : [];
  }

  return files.flatMap((file) => {
    const features: string[] = [];
    function visit(node: ts.Node): void {
      const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
      if (isType || ts.isInterfaceDeclaration(node) || ts.isImportDeclaration(node)) return;
      features.push(...featuresAt(node));
      ts.forEachChild(node, visit);
    }
    visit(program.getSourceFile(file)!);
    return features.map((feature): Use => [feature, relative('.', file)]);
  });
}
