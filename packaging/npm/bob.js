#!/usr/bin/env node
// The command `bob` of the npm package. The program itself is in one of the package's optional
// dependencies, of which npm installs the one for this system. This runs it, and ends as it does.

const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { name, optionalDependencies } = require("./package.json");

/** @type {NodeJS.Signals[]} */
const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** A shell reports a signal as its number plus this. */
const SIGNAL_OFFSET = 128;

/**
 * @param {string} cause
 * @param {string} hint
 * @returns {never}
 */
function fail(cause, hint) {
  console.error(`error: ${cause}\nhint: ${hint}`);
  process.exit(1);
}

/** @returns {string} */
function findProgram() {
  const system = `${process.platform}-${process.arch}`;
  const platformPackage = `${name}-${system}`;
  if (!(platformPackage in optionalDependencies)) {
    fail(`${name} has no program for ${system}`, "build bob from its source with Cargo");
  }

  const file = process.platform === "win32" ? "bob.exe" : "bob";
  try {
    return require.resolve(`${platformPackage}/${file}`);
  } catch {
    fail(
      `the package ${platformPackage}, which holds the program, is not installed`,
      `install ${name} again on this system, together with that package and without --omit=optional`,
    );
  }
}

/** @param {NodeJS.Signals} signal */
function endBy(signal) {
  // Node.js ignores some signals, and then the exit code has to do.
  process.exitCode = SIGNAL_OFFSET + constants.signals[signal];
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

const program = findProgram();

// The listeners come first, so that no signal can end this process and leave bob running.
for (const signal of FORWARDED_SIGNALS) {
  process.on(signal, () => bob.kill(signal));
}

const bob = spawn(program, process.argv.slice(2), { stdio: "inherit" });

bob.on("error", (error) => fail(`cannot run ${program}: ${error.message}`, `install ${name} again`));

bob.on("exit", (code, signal) => {
  if (signal) {
    endBy(signal);
  } else {
    process.exitCode = code ?? 1;
  }
});
