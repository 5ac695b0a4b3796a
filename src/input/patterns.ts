// File names with wildcards, for where no shell expands them: a file of options, or a program.

import { InputError } from "../base/errors.js";
import { filesMatching, kindOf } from "../base/platform/files.js";
import { naturalOrder } from "./containers/contents.js";

/** The files of a pattern such as events/*.h5, in natural order, each with any #PART that follows it. Any other name stands for itself. */
export async function pathsMatching(name: string): Promise<string[]> {
  const [, pattern, part = ""] = /^([^#]*[*?][^#]*)(#.*)?$/s.exec(name) ?? [];
  if (!pattern || kindOf(name) || kindOf(pattern)) return [name];
  const paths = await filesMatching(pattern);
  if (paths.length === 0) throw new InputError(`no file matches ${pattern}. Check the path.`);
  return paths.sort(naturalOrder()).map((path) => path + part);
}
