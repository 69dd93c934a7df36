// The element's interface, read from the package's own declarations.
import ts from 'typescript';

export interface Member {
  name: string;
  description?: string;
  /** Of a property as it is read, of a method's result, or of an event. */
  type: string;
}

export interface Property extends Member {
  /** What may be assigned. A property without it is read-only. */
  setterType?: string;
}

export interface Method extends Member {
  parameters: { name: string; type: string; optional: boolean }[];
}

export interface ElementMembers {
  description?: string;
  properties: Property[];
  methods: Method[];
  events: Member[];
}

const textOf = (type?: ts.TypeNode): string => type?.getText().replace(/\s+/g, ' ') ?? 'unknown';

/** `declarations` is the path of the .d.ts file that exports `DrrViewer` and `DrrViewerEventMap`. */
export function readMembers(declarations: string): ElementMembers {
  // Without the DOM's library, nothing that HTMLElement gives is among the members.
  const program = ts.createProgram([declarations], { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations)!)!);
  const [element, eventMap] = ['DrrViewer', 'DrrViewerEventMap'].map((wanted) =>
    checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === wanted)!),
  );
  const describe = (symbol: ts.Symbol): string | undefined =>
    ts.displayPartsToString(symbol.getDocumentationComment(checker)) || undefined;
  function memberOf(symbol: ts.Symbol): Member {
    const declaration = symbol.declarations!.find((each) => !ts.isSetAccessor(each)) as ts.PropertySignature;
    return { name: symbol.name, description: describe(symbol), type: textOf(declaration.type) };
  }

  const members: ElementMembers = {
    description: describe(element.symbol),
    properties: [],
    methods: [],
    events: eventMap.getProperties().map(memberOf),
  };
  // The browser calls the …Callback methods; a host does not.
  for (const symbol of element.getProperties().filter(({ name }) => !/^(__)?#|Callback$/.test(name))) {
    const [method, setter] = [
      symbol.declarations!.find(ts.isMethodDeclaration),
      symbol.declarations!.find(ts.isSetAccessor),
    ];
    if (method) {
      const parameters = method.parameters.map(({ name, type, questionToken }) => ({
        name: name.getText(),
        type: textOf(type),
        optional: Boolean(questionToken),
      }));
      members.methods.push({ ...memberOf(symbol), parameters });
    } else members.properties.push({ ...memberOf(symbol), setterType: setter && textOf(setter.parameters[0].type) });
  }
  return members;
}
