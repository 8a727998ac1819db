const { arch, platform } = require("node:process");

const name = `@gitgauge/${platform}-${arch}`;

/** The executable in this platform's package. The error says why there is none. */
exports.locate = function () {
  const { optionalDependencies } = require("./package.json");
  if (!(name in optionalDependencies)) {
    throw new Error(`there is no executable for ${platform} on ${arch}`);
  }
  try {
    return require.resolve(`${name}/gitgauge${platform === "win32" ? ".exe" : ""}`);
  } catch {
    const libc = platform === "linux" ? ", on a system with glibc" : "";
    throw new Error(`${name} is missing; install gitgauge with its optional dependencies${libc}`);
  }
};
