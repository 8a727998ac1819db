/** From the disk or the executable; or, when gitgauge is run from a URL, from beside that. */
export async function shellScript(shell: string): Promise<string> {
  const url = new URL(`./shell/init.${shell}`, import.meta.url);
  if (url.protocol === "file:") return await Deno.readTextFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return await response.text();
}
