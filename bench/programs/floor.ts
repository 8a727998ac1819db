// The least that a Deno program can do: run git with these arguments, and pass its output on.
const { stdout } = await new Deno.Command("git", { args: Deno.args }).output();
for (let done = 0; done < stdout.length;) done += Deno.stdout.writeSync(stdout.subarray(done));
