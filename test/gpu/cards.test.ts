import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { allottedThreads } from "../../src/base/platform/machine.js";
import { allottedGpu, cardNamed, checkCard, listCards, meantCard } from "../../src/gpu/adapters/cards.js";
import { headlessAdvice } from "../../src/gpu/adapters/headless.js";
import { newFolder, testWith } from "../support.js";

/** The files that Linux shows for a node with a management display and two identical NVIDIA cards. */
function nodeWithCards() {
  const root = newFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [address, vendor] of [
    ["0000:02:00.0", "0x1a03"],
    ["0000:3b:00.0", "0x10de"],
    ["0000:af:00.0", "0x10de"],
  ]) {
    write(`sys/bus/pci/devices/${address}/vendor`, `${vendor}\n`);
    write(`sys/bus/pci/devices/${address}/class`, "0x030200\n");
    write(`sys/bus/pci/devices/${address}/device`, "0x20b0\n");
    write(
      `proc/driver/nvidia/gpus/${address}/information`,
      `Model: \t A100\nGPU UUID: \t GPU-${address.slice(5, 7)}\n`,
    );
  }
  return { root, write };
}

testWith("linux", "Slurm's allotment picks one of identical cards by its PCI address", () => {
  const cards = listCards(nodeWithCards().root);
  for (const env of [
    { SLURM_JOB_GPUS: "1", CUDA_VISIBLE_DEVICES: "0" },
    { SLURM_JOB_GPUS: "0,1", SLURM_STEP_GPUS: "1" },
    { SLURM_JOB_GPUS: "0", CUDA_VISIBLE_DEVICES: "GPU-af" },
  ]) {
    expect(meantCard(cards, env).address).toBe("0000:af:00.0");
  }
  expect([cardNamed("3B:00.0", cards), allottedGpu({ CUDA_VISIBLE_DEVICES: "1" })]).toEqual([cards[0], undefined]);
  expect(allottedThreads({ SLURM_CPUS_PER_TASK: "1" })).toBe(1);
});

testWith("linux", "doctor names the loader, driver and device that a headless node lacks", () => {
  const { root, write } = nodeWithCards();
  expect(headlessAdvice(true, root, {}).join("\n")).toMatch(
    /libvulkan1[\s\S]*nvidia-vulkan-icd[\s\S]*no kernel driver[\s\S]*\/dev\/nvidia/,
  );
  for (const path of ["usr/lib64/libvulkan.so.1", "etc/vulkan/icd.d/nvidia_icd.json"]) write(path, "x");
  for (const { address } of listCards(root)) symlinkSync(root, join(root, "sys/bus/pci/devices", address, "driver"));
  mkdirSync(join(root, "dev"));
  symlinkSync("unreachable", join(root, "dev/nvidia0"));
  expect(headlessAdvice(true, root, {})).toEqual([expect.stringMatching(/may not open \/dev\/nvidia0/)]);
});

const card = (address, more = {}) => ({
  address,
  vendor: "NVIDIA",
  model: 0x20b0,
  uuid: `GPU-${address}-uuid`,
  files: [`/dev/${address}`],
  ...more,
});
const [A, B, RADEON] = [card("a"), card("b"), card("c", { vendor: "AMD", model: 0x744c })];

test("outside Slurm, each vendor's variable picks among its own cards", () => {
  const meant = (env, cards = [RADEON, A, B]) => meantCard(cards, env);
  expect([
    meant({ CUDA_VISIBLE_DEVICES: "1,0" }),
    meant({ CUDA_VISIBLE_DEVICES: "GPU-b" }),
    meant({ ROCR_VISIBLE_DEVICES: "0" }),
  ]).toEqual([B, B, RADEON]);
  expect([meant({}), meant({ CUDA_VISIBLE_DEVICES: "" }), meant({ CUDA_VISIBLE_DEVICES: "0" }, [])]).toEqual([
    undefined,
    {},
    undefined,
  ]);
  expect(meant({ CUDA_VISIBLE_DEVICES: "0" }, [{ ...A, barred: true }, B])).toBe(B);
  expect(() => meant({ CUDA_VISIBLE_DEVICES: "2" })).toThrow(/names 2, which is no card/);
  expect(() => meant({ CUDA_VISIBLE_DEVICES: "MIG-1" })).toThrow(/no Vulkan/);
  expect(() => meant({ CUDA_VISIBLE_DEVICES: "0" }, [A, { ...B, model: 1 }])).toThrow(/PCI_BUS_ID/);
});

test("a card other than the one meant is refused, and one that cannot be told is a warning", () => {
  const check = (opened) => checkCard(B, [A, B, RADEON], { files: [], ...opened });
  expect(check({ vendor: "NVIDIA", files: ["/dev/b"] })).toBeUndefined();
  expect(check({ vendor: "NVIDIA", files: ["/dev/a", "/dev/b"] })).toMatch(/cannot be told/);
  for (const opened of [{ vendor: "AMD" }, { model: 0x1db4 }, { vendor: "NVIDIA", files: ["/dev/a"] }])
    expect(() => check(opened)).toThrow(/gave another/);
});

testWith("linux", "doctor sees an Instinct card, and asks for no driver", () => {
  const root = newFolder();
  const folder = join(root, "sys/bus/pci/devices/0000:0c:00.0");
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({ vendor: "0x1002", class: "0x120000", device: "0x74a1" }))
    writeFileSync(join(folder, name), text);
  expect(headlessAdvice(true, root, {})).toEqual([
    expect.stringMatching(/Instinct card at 0000:0c:00.0.*Mesa has no Vulkan/),
  ]);
});
