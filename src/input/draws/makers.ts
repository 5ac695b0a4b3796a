// Turns the plan of an ensemble's draws into the function that makes each batch of them, on whichever thread solves it.

import type { Drawn, Maker } from "./draws.js";

const MAKERS: Record<Maker["kind"], () => Promise<(plan: never) => (slice: never) => Drawn | Promise<Drawn>>> = {
  listed: async () => () => (slice: Drawn) => slice,
  model: async () => (await import("./model-draws.js")).modelMaker,
  tables: async () => (await import("./table-draws.js")).tableMaker,
};

export async function openMaker({ kind, plan }: Maker): Promise<(slice: unknown) => Drawn | Promise<Drawn>> {
  return (await MAKERS[kind]())(plan as never) as (slice: unknown) => Drawn | Promise<Drawn>;
}
