// The package's main file is CommonJS in a package of ES modules, so the module build is imported by name.
declare module "wgsl_reflect/wgsl_reflect.module.js" {
  export * from "wgsl_reflect";
}
