// Each claim of docs/cluster.md about choosing a card, under both runtimes. The node is made up, and so are its identical
// cards. The Vulkan loader and Mesa's device-select layer are the real ones.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { newFolder, testWith } from "../support.js";
import { disguisedCards, printedUnder } from "./drivers.js";

/** Only the `open` cards have a file in /dev, as if a control group barred the others. */
function nodeWith(cards, open, models = [], vendors = {}) {
  const root = newFolder();
  for (const card of cards) {
    const address = `0000:0${card + 1}:00.0`;
    const files = {
      [`sys/bus/pci/devices/${address}/vendor`]: vendors[card] ?? "0x10de",
      [`sys/bus/pci/devices/${address}/class`]: "0x030200",
      [`sys/bus/pci/devices/${address}/device`]: models[card] ?? "0x20b0",
      [`proc/driver/nvidia/gpus/${address}/information`]: `GPU UUID: GPU-${card}abc\nDevice Minor: ${card}\n`,
      ...(open.includes(card) && { [`dev/nvidia${card}`]: "" }),
    };
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
  }
  return root;
}

const job = (gpus, more = {}) => ({ SLURM_JOB_ID: "7", SLURM_JOB_GPUS: gpus, ...more });
const visible = (CUDA_VISIBLE_DEVICES) => ({ CUDA_VISIBLE_DEVICES });
const NO_LAYER = { NODEVICE_SELECT: "1" };
const onCard = (card) => ({ kind: "hardware", card, said: "" });
const ends = (exitCode, cause) => ({ exitCode, said: expect.stringMatching(cause) });

/** `open` are the cards that the process may open, and `shown` those that have a Vulkan driver. */
const CLAIMS = {
  "a PCI address picks a card": [{ adapter: "03:00.0" }, onCard(2)],
  "the start of a UUID picks a card": [{ adapter: "GPU-1a" }, onCard(1)],
  "an index counts the cards that can be opened": [{ adapter: "0", open: [1, 2] }, onCard(1)],
  "an index counts a job's own cards": [{ adapter: "1", env: job("0,2") }, onCard(2)],
  "an index beyond those is bad usage": [{ adapter: "2", env: job("0,2") }, ends(2, /job has 2, counted from 0/)],
  "a barred card is refused": [{ adapter: "01:00.0", open: [2] }, ends(3, /may not open/)],
  "a name that several cards have picks the job's own": [{ adapter: "a100", env: job("1") }, onCard(1)],
  "CUDA_VISIBLE_DEVICES gives its first card": [{ env: visible("0,2") }, onCard(0)],
  "so does ROCR_VISIBLE_DEVICES, of AMD's": [
    { env: { ROCR_VISIBLE_DEVICES: "1", DISGUISE_VENDOR: "0x1002" }, vendors: ["0x8086", "0x1002", "0x1002"] },
    onCard(2),
  ],
  "an index among cards of different models is refused": [
    { env: visible("1"), models: ["0x1db4"], backend: "gpu" },
    ends(3, /CUDA_DEVICE_ORDER=PCI_BUS_ID/),
  ],
  "a job takes its first card": [{ env: job("0,1,2", { SLURM_STEP_GPUS: "1,2" }) }, onCard(1)],
  "in a job, CUDA_VISIBLE_DEVICES picks among its cards": [{ env: job("0,1,2", visible("2")) }, onCard(2)],
  "where the others are barred, it counts from 0": [{ env: job("1,2", visible("1")), open: [1, 2] }, onCard(2)],
  "it may not name another job's card": [{ env: job("1,2", visible("0")) }, ends(3, /not among this job's GPUs, 1,2/)],
  "an empty list hides every card, in a job too": [{ env: job("0", visible("")) }, { kind: "software", said: "" }],
  "a job that was allotted no GPU takes none": [
    { env: { SLURM_JOB_ID: "7" } },
    { kind: "software", said: expect.stringMatching(/allotted no GPU/) },
  ],
  "a MIG instance is refused, with the other cards barred too": [
    { env: job("1", visible("MIG-12")), open: [1] },
    ends(3, /MIG instance.*whole GPU/),
  ],
  "a job whose card has no Vulkan takes neither another nor software": [
    { env: job("1"), shown: [0, 2] },
    ends(3, /asked for a GPU, but found only a software/),
  ],
  "a job does not guess among cards that cannot be told apart": [
    { env: job("1", NO_LAYER) },
    ends(3, /Vulkan shows 3 GPUs.*for Mesa's device-select layer/),
  ],
  "outside a job, the CPU is then used, and the cause is given": [
    { env: { ...visible("1"), ...NO_LAYER } },
    { kind: "cpu", said: expect.stringMatching(/Vulkan shows 3 GPUs.*Using the CPU/) },
  ],
  "where the other cards are barred, no layer is needed": [{ env: job("2", NO_LAYER), open: [2] }, onCard(2)],
  "the second of four cards is found, or a newer Mesa is asked for": [
    { env: job("1"), cards: [0, 1, 2, 3] },
    expect.toBeOneOf([onCard(1), ends(3, /Vulkan shows 4 GPUs.*a newer Mesa/)]),
  ],
};

async function outcomesUnder(runtime) {
  const cases = Object.values(CLAIMS).map(([given]) => {
    const { env, cards = [0, 1, 2], open = cards, shown = cards, models, vendors, ...options } = given;
    const root = nodeWith(cards, open, models, vendors);
    return { root, open, options, env: { ...disguisedCards(runtime, shown), ISOTOV_SYSROOT: root, ...env } };
  });
  const outcomes = [];
  while (outcomes.length < cases.length)
    outcomes.push(...(await printedUnder(runtime, "open-card.js", [JSON.stringify(cases.slice(outcomes.length))])));
  return cases.map(({ root, open }, i) => {
    // Probes open devices too, but before the solver does.
    const latest = (card) =>
      Math.max(
        ...readFileSync(join(root, `dev/nvidia${card}`), "utf8")
          .split("\n")
          .map(Number),
      );
    const [card] = open.toSorted((a, b) => latest(b) - latest(a));
    return outcomes[i].kind === "hardware" ? { ...outcomes[i], card } : outcomes[i];
  });
}

for (const runtime of ["node", "deno"]) {
  let outcomes = null;
  for (const [i, [claim, [, expected]]] of Object.entries(CLAIMS).entries())
    testWith("linux python vulkan swiftshader", `under ${runtime}, ${claim}`, async () => {
      outcomes ??= outcomesUnder(runtime);
      expect((await outcomes)[i]).toEqual(expected);
    });
}
