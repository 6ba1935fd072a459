import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside the screens, and redraws those that use it. */
export class Observable<T> {
  private readonly listeners = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }

  /** A hook. */
  use(): T {
    const [, redraw] = useState(0);
    useLayoutEffect(() => {
      const listener = (): void => redraw((count) => count + 1);
      this.listeners.add(listener);
      return () => this.listeners.delete(listener);
    }, []);
    return this.value;
  }
}
