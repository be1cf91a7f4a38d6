/** The old way, which needs no secure context. The text goes through the event, as a text area would change line ends. */
function copyByCommand(text: string): boolean {
  let given = false;
  const give = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    given = event.clipboardData !== null;
  };
  // Safari runs the command only while something is selected.
  const decoy = Object.assign(document.createElement('span'), { textContent: '.' });
  Object.assign(decoy.style, { position: 'fixed', top: '0', opacity: '0' });
  document.body.append(decoy);
  getSelection()?.selectAllChildren(decoy);
  document.addEventListener('copy', give);
  try {
    return document.execCommand('copy') && given;
  } finally {
    document.removeEventListener('copy', give);
    decoy.remove();
  }
}

/** Says whether the browser took it. Call it from a click. Over plain http there is no `navigator.clipboard`. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text);
  }
}
