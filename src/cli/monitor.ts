import type { SingleBar } from "cli-progress";
import type { Progress } from "../support/progress.js";

/** The user's side of a run: its progress bar and its warnings. */
export class Monitor {
  readonly warnings: string[] = [];
  private shown?: Progress;
  private began = { time: 0, done: 0 };

  private constructor(private readonly bar?: SingleBar) {}

  static async open(quiet = false): Promise<Monitor> {
    if (quiet || !process.stderr.isTTY || process.env.TERM === "dumb") return new Monitor();
    const { SingleBar, Presets } = await import("cli-progress");
    const options = {
      format: "{bar} {value}/{total} {stage}{left}",
      barsize: 24,
      clearOnComplete: true,
      // The terminal's state is left alone, so no way of ending the process can spoil it.
      hideCursor: false,
      linewrap: true,
      gracefulExit: false,
    };
    return new Monitor(new SingleBar(options, Presets.shades_classic));
  }

  /** Says each warning once, on standard error. */
  readonly onWarning = (message: string): void => {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.clearBar();
    process.stderr.write(`resolvent: warning: ${message}\n`);
  };

  readonly onProgress = (progress: Progress): void => {
    const { stage, done, total } = progress;
    if (!this.bar) return;
    if (stage !== this.shown?.stage || done < this.shown.done) {
      this.clearBar();
      this.began = { time: performance.now(), done };
      this.bar.start(total, done, { stage, left: "" });
    }
    this.shown = progress;
    const pace = (performance.now() - this.began.time) / (done - this.began.done);
    const left = done > this.began.done ? `, ${duration(pace * (total - done))} left` : "";
    this.bar.setTotal(total);
    this.bar.update(done, { left });
  };

  clearBar(): void {
    if (this.shown) this.bar?.stop();
    this.shown = undefined;
  }
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
