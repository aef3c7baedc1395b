import { find } from "./dom.js";

/** Fills an element with an `output` and a button to copy it. Where there is no command, a text says why. */
export function showCommand(holder: Element, text: string, isCommand: boolean): void {
  const [output, copy] = [find("output", HTMLOutputElement, holder), find("button", HTMLButtonElement, holder)];
  output.value = text;
  output.classList.toggle("waiting", !isCommand);
  copy.disabled = !isCommand;
  copy.textContent = "Copy";
}

export async function copyCommand(button: HTMLButtonElement): Promise<void> {
  const output = find("output", HTMLOutputElement, button.parentElement ?? document);
  getSelection()?.selectAllChildren(output);
  try {
    await navigator.clipboard.writeText(output.value);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Press Ctrl-C";
  }
}
