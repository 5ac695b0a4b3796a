// Asks Linux's Vulkan loader which GPUs it shows. WebGPU tells no card's address, and Deno's does not even count them.

import { addressOf, loadLibrary } from "./ffi.js";

interface Loader {
  vkCreateInstance(info: BigUint64Array, allocator: null, instance: BigUint64Array): number;
  vkEnumeratePhysicalDevices(instance: bigint, count: Uint32Array, devices: BigUint64Array): number;
  vkGetPhysicalDeviceProperties2(device: bigint, properties: Uint32Array): void;
}

// From vulkan_core.h, for a 64-bit system. A struct begins with its type, and a pointer to the next.
const STRUCT_TYPES = { application: 0, instance: 1n, properties: 1000059001, pciBus: 1000212000 };
const [API_VERSION_WORD, DEVICE_TYPE_WORD, PCI_DOMAIN_WORD] = [11, 8, 4];
const VERSION_1_1 = (1 << 22) | (1 << 12);
const TYPE_CPU = 4;
const [STRUCT_WORDS, MOST_DEVICES] = [256, 64];
/** A driver that does not know a card's address leaves this in its place. */
const UNKNOWN = 0xffffffff;

/** They last as long as the process, since the loader is given their addresses. */
const [application, properties, pciBus] = [0, 1, 2].map(() => new Uint32Array(new ArrayBuffer(4 * STRUCT_WORDS)));

/**
 * The PCI address of each GPU, or null where its driver does not tell. It is for a process of its own, since it leaves its
 * instance open, and a driver may crash.
 */
export function vulkanGpus(): (string | null)[] {
  const loader = loadLibrary<Loader>("libvulkan.so.1", {
    vkCreateInstance: { parameters: ["buffer", "buffer", "buffer"], result: "i32" },
    vkEnumeratePhysicalDevices: { parameters: ["u64", "buffer", "buffer"], result: "i32" },
    vkGetPhysicalDeviceProperties2: { parameters: ["u64", "buffer"], result: "void" },
  });
  application[0] = STRUCT_TYPES.application;
  application[API_VERSION_WORD] = VERSION_1_1;
  const info = BigUint64Array.of(STRUCT_TYPES.instance, 0n, 0n, addressOf(application), 0n, 0n, 0n, 0n);
  const [instance, devices] = [new BigUint64Array(1), new BigUint64Array(MOST_DEVICES)];
  const count = Uint32Array.of(MOST_DEVICES);
  if (loader.vkCreateInstance(info, null, instance) < 0) return [];
  if (loader.vkEnumeratePhysicalDevices(instance[0], count, devices) < 0) return [];
  return [...devices.subarray(0, count[0])].flatMap((device) => {
    pciBus.set([STRUCT_TYPES.pciBus, 0, 0, 0, UNKNOWN]);
    properties[0] = STRUCT_TYPES.properties;
    new BigUint64Array(properties.buffer)[1] = addressOf(pciBus);
    loader.vkGetPhysicalDeviceProperties2(device, properties);
    if (properties[DEVICE_TYPE_WORD] === TYPE_CPU) return [];
    const hex = (word: number, digits: number): string =>
      pciBus[PCI_DOMAIN_WORD + word].toString(16).padStart(digits, "0");
    return [pciBus[PCI_DOMAIN_WORD] === UNKNOWN ? null : `${hex(0, 4)}:${hex(1, 2)}:${hex(2, 2)}.${hex(3, 1)}`];
  });
}
