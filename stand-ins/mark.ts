// The stand-ins of the command import this, so a build that contains one shows it. `--version` prints the text,
// and a release looks for it in the bundle.
Reflect.set(globalThis, Symbol.for("gitgauge.buildNote"), "built with stand-ins for @std");
