/** Snapshots share what an edit leaves alone, so many cost little. */
const DEPTH = 200;

/** Undo and redo over states that are never changed in place. */
export class History<T> {
  private readonly past: T[] = [];
  private future: T[] = [];
  private topic: string | undefined;

  constructor(private state: T) {}

  get present(): T {
    return this.state;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** States in a row with the same topic, such as the keys typed into one field, are undone as one. */
  push(state: T, topic?: string): void {
    if (topic === undefined || topic !== this.topic) this.past.push(this.state);
    if (this.past.length > DEPTH) this.past.shift();
    this.state = state;
    this.future = [];
    this.topic = topic;
  }

  /** Makes the present state one that undo comes back to. */
  mark(): void {
    this.topic = undefined;
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private move(from: T[], to: T[]): void {
    const state = from.pop();
    if (state === undefined) return;
    to.push(this.state);
    this.state = state;
    this.mark();
  }
}
