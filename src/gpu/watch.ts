// Tells a stalled device from one whose driver is compiling, and tells the user of a long compile.

/** What a device is doing. Pipelines are given by their names. */
export interface Activity {
  readonly compiling?: string;
  /** A pipeline that is running for the first time. Some drivers compile only then. */
  readonly starting?: string;
  /** Whether a submission is under way. */
  readonly isWaiting?: boolean;
}

/** The longest silence at a pipeline's first use, and while the device is neither compiling nor running anything. */
const PATIENT_SECONDS = 180;
const NOTABLE_COMPILE_SECONDS = 5;

export interface Watcher {
  /** The longest silence while a submission is under way. */
  readonly waitSeconds: number;
  onStall(cause: string): void;
  warn?(message: string): void;
}

/** It counts ticks of a timer, so that time for which this process did not run is not held against the device. */
export class Watch {
  private activity: Activity = {};
  private timer: ReturnType<typeof setInterval> | undefined;
  private silentSeconds = 0;
  private compileSeconds = 0;

  constructor(private readonly watcher: Watcher) {}

  /** The pipeline that the driver is compiling, or may be. */
  get pipeline(): string | undefined {
    return this.activity.compiling ?? this.activity.starting;
  }

  /** Each call is a sign of life. */
  see(activity: Activity): void {
    if ((activity.compiling ?? activity.starting) !== this.pipeline) this.compileSeconds = 0;
    this.activity = activity;
    this.silentSeconds = 0;
    this.timer ??= setInterval(() => this.tick(), 1000);
  }

  /** Nothing is expected of the device until the next `see`. */
  rest(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.activity = {};
  }

  private tick(): void {
    const { compiling, starting, isWaiting } = this.activity;
    const { waitSeconds, onStall, warn } = this.watcher;
    if (this.pipeline && ++this.compileSeconds === NOTABLE_COMPILE_SECONDS)
      warn?.(`the GPU's driver is still compiling the pipeline ${this.pipeline}, which can take minutes`);
    const limit = compiling ? Infinity : isWaiting && !starting ? waitSeconds : PATIENT_SECONDS;
    if (++this.silentSeconds < limit) return;
    this.rest();
    onStall(`it stalled, with no answer in ${limit} s`);
  }
}
