// Work that any thread can do. A plan, which is plain data, is sent to a thread once and opened there. Each task of that
// plan then takes a small input.

/** What only the main thread can do for a task, such as to run a command on the GPU. */
export interface Service {
  /** Plain data. A worker sees it as it was when the task began. */
  readonly state: unknown;
  /** The arrays in `handedOver`, a part of the request, are moved between the threads and not copied. */
  ask(request: unknown, handedOver?: unknown): Promise<unknown>;
}

export type Task<Input, Output> = (input: Input, service: Service) => Output | Promise<Output>;

/** A worker finds a kind of work by its name, in the list of the workers' entry. */
export interface WorkKind<Plan, Input, Output> {
  readonly name: string;
  open(plan: Plan): Task<Input, Output>;
}

export interface Work<Plan = unknown, Input = unknown, Output = unknown> {
  readonly kind: WorkKind<Plan, Input, Output>;
  readonly plan: Plan;
  readonly service?: Service;
}
