// Turns the plan of an ensemble's draws into the function that makes each batch of them, on whichever thread solves it.

import type { DrawBatch, DrawMaker, ListedSlice } from "./draws.js";

const MAKERS: Record<
  DrawMaker["kind"],
  () => Promise<(plan: never) => (slice: never) => DrawBatch | Promise<DrawBatch>>
> = {
  listed:
    async () =>
    () =>
    ({ matter, columns }: ListedSlice) => ({ matterOf: (row) => matter[row], columns }),
  model: async () => (await import("./model-draws.js")).modelMaker,
  tables: async () => (await import("./table-draws.js")).tableMaker,
  withColumns: async () => (maker: DrawMaker) => {
    const opened = openMaker(maker);
    return async ({ inner, columns }: { inner: unknown } & Pick<DrawBatch, "columns">) => {
      const batch = await (await opened)(inner);
      return { ...batch, columns: { ...batch.columns, ...columns } };
    };
  },
};

export async function openMaker({
  kind,
  plan,
}: DrawMaker): Promise<(slice: unknown) => DrawBatch | Promise<DrawBatch>> {
  return (await MAKERS[kind]())(plan as never) as (slice: unknown) => DrawBatch | Promise<DrawBatch>;
}
