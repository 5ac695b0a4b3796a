// A Vulkan driver for tests: the software driver that REAL_DRIVER names, shown as an A100 of NVIDIA, or of DISGUISE_VENDOR.
//
// A copy of the library whose name ends in N.so is card N, on PCI bus N + 1. With ISOTOV_SYSROOT, it holds that folder's
// dev/nvidiaN while it has a device, adds the time to it, and is absent if it cannot open it.
// While the file that HOLD_COMPILE or HOLD_WAIT names exists, a compile or a wait does not return, and that file is not empty.
// With DROP_SUBMIT=N, the Nth submission since that variable last changed does nothing, and is reported as done.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

static PFN_vkGetPhysicalDeviceProperties realProperties;
static PFN_vkGetPhysicalDeviceProperties2 realProperties2;
static PFN_vkEnumerateDeviceExtensionProperties realExtensions;
static PFN_vkCreateDevice realCreateDevice;
static PFN_vkCreateComputePipelines realCompile;
static PFN_vkQueueSubmit realSubmit;
static PFN_vkWaitSemaphores realWait;
static PFN_vkGetDeviceProcAddr realDeviceFunction;

static void *real(const char *name) { return dlsym(dlopen(getenv("REAL_DRIVER"), RTLD_NOW), name); }

static int cardNumber(void) {
  Dl_info self;
  dladdr(cardNumber, &self);
  return self.dli_fname[strlen(self.dli_fname) - 4] - '0';
}

static int openCard(void) {
  char path[4096];
  snprintf(path, sizeof path, "%s/dev/nvidia%d", getenv("ISOTOV_SYSROOT"), cardNumber());
  return open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static void hold(const char *variable) {
  int file = getenv(variable) ? open(getenv(variable), O_WRONLY) : -1;
  if (file < 0) return;
  write(file, "x", 1);
  close(file);
  while (!access(getenv(variable), F_OK)) usleep(2000);
}

static void disguise(VkPhysicalDeviceProperties *found) {
  found->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  found->vendorID = getenv("DISGUISE_VENDOR") ? strtol(getenv("DISGUISE_VENDOR"), NULL, 0) : 0x10de;
  found->deviceID = 0x20b0;
  strcpy(found->deviceName, "Disguised A100");
}

static void properties(VkPhysicalDevice device, VkPhysicalDeviceProperties *found) {
  realProperties(device, found);
  disguise(found);
}

static void properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *found) {
  realProperties2(device, found);
  disguise(&found->properties);
  for (VkBaseOutStructure *next = found->pNext; next; next = next->pNext) {
    if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PCI_BUS_INFO_PROPERTIES_EXT)
      *(VkPhysicalDevicePCIBusInfoPropertiesEXT *)next =
          (VkPhysicalDevicePCIBusInfoPropertiesEXT){next->sType, next->pNext, .pciBus = cardNumber() + 1};
    if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES)
      strcpy(((VkPhysicalDeviceDriverProperties *)next)->driverName, "Disguised");
  }
}

static VkResult extensions(VkPhysicalDevice device, const char *layer, uint32_t *count, VkExtensionProperties *found) {
  VkResult result = realExtensions(device, layer, count, found);
  if (found) found[*count] = (VkExtensionProperties){VK_EXT_PCI_BUS_INFO_EXTENSION_NAME, 2};
  ++*count;
  return result;
}

static VkResult createDevice(VkPhysicalDevice card, const VkDeviceCreateInfo *info, const void *allocator, VkDevice *device) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  if (getenv("ISOTOV_SYSROOT")) dprintf(openCard(), "%ld.%09ld\n", now.tv_sec, now.tv_nsec);
  return realCreateDevice(card, info, allocator, device);
}

static VkResult compile(VkDevice device, VkPipelineCache cache, uint32_t count, const void *info, const void *allocator, VkPipeline *made) {
  hold("HOLD_COMPILE");
  return realCompile(device, cache, count, info, allocator, made);
}

static VkResult submit(VkQueue queue, uint32_t count, const VkSubmitInfo *work, VkFence fence) {
  static int dropped, calls;
  int asked = getenv("DROP_SUBMIT") ? atoi(getenv("DROP_SUBMIT")) : 0;
  if (asked != dropped) dropped = asked, calls = 0;
  if (++calls != dropped) return realSubmit(queue, count, work, fence);
  VkSubmitInfo nothing = *work;
  nothing.commandBufferCount = 0;
  return realSubmit(queue, 1, &nothing, fence);
}

static VkResult waitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *wait, uint64_t timeout) {
  hold("HOLD_WAIT");
  return realWait(device, wait, timeout);
}

static PFN_vkVoidFunction deviceFunction(VkDevice device, const char *name);

static PFN_vkVoidFunction replaced(const char *name, PFN_vkVoidFunction found) {
  struct { const char *name; void *real, *ours; } calls[] = {
      {"vkGetPhysicalDeviceProperties", &realProperties, properties},
      {"vkGetPhysicalDeviceProperties2", &realProperties2, properties2},
      {"vkGetPhysicalDeviceProperties2KHR", &realProperties2, properties2},
      {"vkEnumerateDeviceExtensionProperties", &realExtensions, extensions},
      {"vkCreateDevice", &realCreateDevice, createDevice},
      {"vkCreateComputePipelines", &realCompile, compile},
      {"vkQueueSubmit", &realSubmit, submit},
      {"vkWaitSemaphores", &realWait, waitSemaphores},
      {"vkWaitSemaphoresKHR", &realWait, waitSemaphores},
      {"vkGetDeviceProcAddr", &realDeviceFunction, deviceFunction},
  };
  for (size_t i = 0; found && i < sizeof calls / sizeof *calls; i++) {
    if (strcmp(name, calls[i].name)) continue;
    *(PFN_vkVoidFunction *)calls[i].real = found;
    return calls[i].ours;
  }
  return found;
}

static PFN_vkVoidFunction deviceFunction(VkDevice device, const char *name) {
  return replaced(name, realDeviceFunction(device, name));
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
  return replaced(name, ((PFN_vkGetInstanceProcAddr)real("vk_icdGetInstanceProcAddr"))(instance, name));
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
  if (getenv("ISOTOV_SYSROOT") && close(openCard())) return VK_ERROR_INCOMPATIBLE_DRIVER;
  if (*version > 5) *version = 5;
  return ((VkResult (*)(uint32_t *))real("vk_icdNegotiateLoaderICDInterfaceVersion"))(version);
}
