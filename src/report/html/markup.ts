/** HTML that may be sent as it is. Only `markup` and `trusted` make it, so a plain string is always escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function markup(texts: TemplateStringsArray, ...holes: Content[]): Markup {
  return new Markup(texts.map((text, index) => text.replace(/\n\s*/g, " ") + render(holes[index])).join(""));
}

/** For our own style sheet and script. */
export function trusted(source: string): Markup {
  return new Markup(source);
}

function render(content: Content): string {
  if (content === false || content === undefined) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Our messages mark code with backticks. */
export function prose(text: string): Content {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? markup`<code>${part}</code>` : part));
}
