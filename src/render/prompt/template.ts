// The language of GITGAUGE_FORMAT: `{part}`, `[a group]` and `\` to escape.

export type Template = readonly TemplateNode[];
export type TemplateNode = string | { readonly part: string } | { readonly group: Template };

/** Gives what is wrong with it, if anything is. The names of the parts are not checked. */
export function parseTemplate(text: string): Template | { problem: string } {
  const outer: TemplateNode[][] = [];
  let nodes: TemplateNode[] = [];
  for (const [token, escaped, part] of text.matchAll(/\\([^])|\{([^{}]*)\}|[^\\{}[\]]+|[^]/gu)) {
    const parent = token === "]" && outer.pop();
    if (part !== undefined) nodes.push({ part });
    else if (token === "[") {
      outer.push(nodes);
      nodes = [];
    } else if (parent) {
      parent.push({ group: nodes });
      nodes = parent;
    } else if (token === "\\") return { problem: "it ends in a backslash" };
    else if (/^[{}\]]$/.test(token)) {
      return { problem: `a '${token}' has no partner; write '\\${token}' for the character` };
    } else nodes.push(escaped ?? token);
  }
  return outer.length ? { problem: "a '[' has no partner; write '\\[' for the character" } : nodes;
}

export function partsOf(template: Template): string[] {
  return template.flatMap((node) =>
    typeof node === "string" ? [] : "part" in node ? node.part : partsOf(node.group)
  );
}

/** `part` gives the finished text of a part, and `literal` that of the template's own text. */
export function fillTemplate(
  template: Template,
  part: (name: string) => string,
  literal: (text: string) => string,
): string {
  return template.map((node) => {
    if (typeof node === "string") return literal(node);
    if ("part" in node) return part(node.part);
    return partsOf(node.group).some(part) ? fillTemplate(node.group, part, literal) : "";
  }).join("");
}
