// Compiles HLSL as wgpu does under D3D12, with FXC: fxc.exe d3dcompiler_47.dll FILE ENTRY. It prints its CPU time in seconds.
// scripts/other-systems.ts builds it for Wine.

#include <d3dcompiler.h>
#include <stdio.h>

int main(int count, char **words) {
  static char code[1 << 22];
  pD3DCompile compile = count == 4 ? (pD3DCompile)GetProcAddress(LoadLibraryA(words[1]), "D3DCompile") : NULL;
  FILE *file = compile ? fopen(words[2], "rb") : NULL;
  if (!file) return fprintf(stderr, "error: cannot load the compiler, or read the shader\n"), 2;
  size_t length = fread(code, 1, sizeof code, file);
  ID3DBlob *made = NULL, *report = NULL;
  HRESULT result = compile(code, length, words[2], NULL, NULL, words[3], "cs_5_1", D3DCOMPILE_ENABLE_STRICTNESS, 0, &made, &report);
  FILETIME unused, user;
  GetProcessTimes(GetCurrentProcess(), &unused, &unused, &unused, &user);
  printf("seconds: %f\n", (4294967296.0 * user.dwHighDateTime + user.dwLowDateTime) / 1e7);
  fflush(stdout);
  if (report) fputs(report->lpVtbl->GetBufferPointer(report), stderr);
  return FAILED(result);
}
