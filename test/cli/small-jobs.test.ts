// A small job does not wait for a device.

import { expect } from "vitest";
import { printedBy, runHere } from "../in-process.js";
import { testWith } from "../support.js";

testWith(
  "adapter",
  "a summary of a few EOSs is solved on the CPU, and one with a curve or a grid on the device",
  async () => {
    const adapterOf = async (...words) =>
      JSON.parse(await printedBy([...words, "--format=json"])).provenance.adapters[0].kind;
    expect(await adapterOf("summary", "sly", "h4")).toBe("cpu");
    expect(await adapterOf("summary", "sly", "--curve=4")).not.toBe("cpu");
    expect(await adapterOf("summary", ...Array(12).fill("sly"))).not.toBe("cpu");
    expect(await adapterOf("grid", "sly", "--stars=3")).not.toBe("cpu");
    expect((await runHere(["summary", "sly", "--adapter=none such"])).stderr).toMatch(
      /there is no adapter "none such"/,
    );
  },
);
