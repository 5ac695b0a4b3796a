// A Vulkan driver that compiles for an AMD chip, and runs nothing. Mesa's RADV can pretend to be any chip (RADV_FORCE_FAMILY), but it then
// has no memory and no queue, and wgpu needs both to open a device. Here memory is the host's, and all work counts as done at once.

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

static PFN_vkGetDeviceProcAddr radvDeviceFunction;
static PFN_vkGetBufferMemoryRequirements radvRequirements;

static VkResult succeed(void) { return VK_SUCCESS; }

static void listMemory(VkPhysicalDevice chip, VkPhysicalDeviceMemoryProperties *memory) {
  VkMemoryPropertyFlags any = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  *memory = (VkPhysicalDeviceMemoryProperties){1, {{any, 0}}, 1, {{1ull << 33, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}};
}

static void requirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *needed) {
  radvRequirements(device, buffer, needed);
  needed->memoryTypeBits = 1;
}

static VkResult allocate(VkDevice device, const VkMemoryAllocateInfo *wanted, const void *allocator, char **memory) {
  *memory = malloc(wanted->allocationSize);
  return VK_SUCCESS;
}

static VkResult map(VkDevice device, char *memory, VkDeviceSize offset, VkDeviceSize size, VkMemoryMapFlags flags, char **start) {
  *start = memory + offset;
  return VK_SUCCESS;
}

static VkResult makeHandle(VkDevice device, const void *wanted, const void *allocator, uint64_t *handle) {
  *handle = 1;
  return VK_SUCCESS;
}

static VkResult countAll(VkDevice device, VkSemaphore semaphore, uint64_t *count) {
  *count = UINT32_MAX;
  return VK_SUCCESS;
}

// The first entry that is part of a function's name stands in for it.
static const struct { const char *part; void *function; } STAND_INS[] = {
    {"AllocateMemory", allocate}, {"vkMapMemory", map}, {"CreateSemaphore", makeHandle}, {"CreateFence", makeHandle},
    {"CreateDescriptorPool", makeHandle}, {"SemaphoreCounter", countAll}, {"Memory", succeed}, {"Semaphore", succeed},
    {"Fence", succeed}, {"DescriptorPool", succeed}, {"DescriptorSets", succeed}, {"vkQueue", succeed}, {"WaitIdle", succeed},
    {"vkCmd", succeed}, {"BeginCommandBuffer", succeed}, {"EndCommandBuffer", succeed},
};

static void *deviceFunction(VkDevice device, const char *name) {
  void *found = radvDeviceFunction(device, name);
  if (strcmp(name, "vkGetBufferMemoryRequirements") == 0) return radvRequirements = found, requirements;
  for (size_t i = 0; found && i < sizeof STAND_INS / sizeof *STAND_INS; i++)
    if (strstr(name, STAND_INS[i].part)) return STAND_INS[i].function;
  return found;
}

static void *radv(const char *name) { return dlsym(dlopen("libvulkan_radeon.so", RTLD_NOW), name); }

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
  if (*version > 3) *version = 3;
  return ((VkResult(*)(uint32_t *))radv("vk_icdNegotiateLoaderICDInterfaceVersion"))(version);
}

void *vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
  void *found = ((PFN_vkGetInstanceProcAddr)radv("vk_icdGetInstanceProcAddr"))(instance, name);
  if (found && strcmp(name, "vkGetPhysicalDeviceMemoryProperties") == 0) return listMemory;
  if (found && strcmp(name, "vkGetDeviceProcAddr") == 0) return radvDeviceFunction = found, deviceFunction;
  return found;
}
