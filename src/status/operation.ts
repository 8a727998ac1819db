import type { Git } from "../git/git.ts";
import { type Operation, readOperation } from "../git/operation.ts";

/** The details cost nothing, not even their module, unless an operation is under way. */
export async function readDetailedOperation(git: Git, gitDir: string): Promise<Operation | null> {
  const operation = await readOperation(git, gitDir);
  return operation &&
    await (await import("../git/operation_details.ts")).withOperationDetails(
      git,
      gitDir,
      operation,
    );
}
