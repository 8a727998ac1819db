/** The same as in deno.json, which a module run from a URL does not have. */
export const VERSION = "0.1.0";
