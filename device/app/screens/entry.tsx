/** What makes one entry after another fast: the focus, and a Save that is always in sight. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";

function focusField(name: string): void {
  const input = document.getElementById(name);
  if (!(input instanceof HTMLInputElement)) return;
  input.focus({ preventScroll: true });
  input.select(); // What is typed or scanned takes the place of what was offered.
}

/** Focuses that field once it is named, and again for each new `entry`. */
export function useFocus(name: string | undefined, entry: unknown): void {
  useEffect(() => {
    if (name) focusField(name);
  }, [name, entry]);
}

/** A barcode reader ends with Enter. That moves on, and never saves a form that is half filled in. */
export function enterMovesOn({
  key,
  target,
  currentTarget,
}: JSX.TargetedKeyboardEvent<HTMLElement>): void {
  if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
  const inputs = [...currentTarget.querySelectorAll("input")];
  const following = target.id === "id" ? inputs[inputs.indexOf(target) + 1] : undefined;
  if (following) focusField(following.id);
  else target.blur();
}

/** It stays at the foot of the screen. `above` is what must be read before saving. */
export function SaveBar({
  above,
  children,
}: {
  above: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="save-bar">
      {above}
      <div class="choices">{children}</div>
    </div>
  );
}
